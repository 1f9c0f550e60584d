//! Evaluates formulas.
//!
//! A name in a formula is one of these:
//!
//! - A *symbol*, which the lesson defines by another formula.
//! - A *built-in* name such as `near`, whose value the caller supplies.
//! - One of the loop variables `index` and `along`, which are called [`Counters`]. Only the
//!   formulas of a *mark* can use them. A mark is one shape in a figure, such as a point or a
//!   curve.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};

use super::functions::{MAX_ARGUMENTS, check_index};
use super::symbols::Symbols;
use super::syntax::{Formula, Function, Relation};
use super::value::{Value, only_typeset};

/// Returns the value of a name that has no definition, or an error if the name is unknown.
type BuiltIns<'a> = Box<dyn Fn(&str) -> Result<Value> + 'a>;

/// The values of the loop variables `index` and `along`. Only the formulas in a figure can use
/// them.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Counters {
    /// The number of the current copy, starting at 0. A mark is drawn several times if it has the
    /// `repeat` key in the lesson file.
    pub index: f64,
    /// The position on a curve, from 0 to 1.
    pub along: f64,
}

impl Counters {
    pub const NAMES: [&str; 2] = ["index", "along"];

    pub fn for_copy(index: usize) -> Self {
        Self { index: index as f64, along: 0.0 }
    }
}

#[derive(Clone, Copy)]
struct CachedValue {
    value: Value,
    /// The values of `index` and `along` that were used, or `None` if the value does not depend on
    /// them.
    counters: Option<Counters>,
}

/// Evaluates formulas for one fixed state of the camera and the sliders.
///
/// The value of each name is cached, so a symbol that is used many times is evaluated only once.
/// The cache affects only the speed: results do not depend on the order of evaluation.
pub struct Evaluator<'a> {
    symbols: Arc<Symbols>,
    built_ins: BuiltIns<'a>,
    /// The evaluator for the state at the start of the step. `start(a)` is the value of `a` in that
    /// state. If this is `None`, `start(a)` is the same as `a`.
    start: Option<Box<Evaluator<'a>>>,
    cache: RefCell<BTreeMap<String, CachedValue>>,
    operations: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    /// Creates an evaluator. It calls `built_ins` for each name that `symbols` does not define.
    pub fn new(symbols: Arc<Symbols>, built_ins: impl Fn(&str) -> Result<Value> + 'a) -> Self {
        Self {
            symbols,
            built_ins: Box::new(built_ins),
            start: None,
            cache: RefCell::default(),
            operations: Cell::new(0),
        }
    }

    /// Sets the evaluator that `start(…)` uses.
    pub fn with_start(self, start: Self) -> Self {
        Self { start: Some(Box::new(start)), ..self }
    }

    /// Gives a name a fixed value in place of its definition. Call this before evaluating anything.
    pub fn set(&mut self, name: &str, value: Value) {
        self.cache.get_mut().insert(name.to_owned(), CachedValue { value, counters: None });
    }

    pub fn symbols(&self) -> &Arc<Symbols> {
        &self.symbols
    }

    /// Returns the number of syntax tree nodes that have been evaluated so far. Callers use this
    /// count to limit the time that they spend on formulas.
    pub fn operations(&self) -> usize {
        self.operations.get() + self.start.as_ref().map_or(0, |start| start.operations())
    }

    /// Evaluates a formula. Returns an error if the formula uses the loop variable `index` or
    /// `along`.
    pub fn evaluate(&self, formula: &Formula) -> Result<Value> {
        self.evaluate_node(formula, None)
    }

    /// Evaluates a formula that may use `index` and `along`.
    pub fn evaluate_at(&self, formula: &Formula, counters: Counters) -> Result<Value> {
        self.evaluate_node(formula, Some(counters))
    }

    /// Returns the value of a name, with the loop variables `index` and `along` set to 0.
    pub fn value_of(&self, name: &str) -> Result<Value> {
        Ok(self.look_up(name, Some(Counters::default()))?.value)
    }

    /// Returns whether a condition is true. A condition that cannot be evaluated counts as false.
    pub fn is_true(&self, condition: &Formula) -> bool {
        self.evaluate(condition).and_then(Value::is_true).unwrap_or(false)
    }

    fn evaluate_node(&self, formula: &Formula, counters: Option<Counters>) -> Result<Value> {
        self.operations.set(self.operations.get() + 1);
        match formula {
            Formula::Number(number) => Ok(Value::Number(*number)),
            Formula::Name(name) => Ok(self.look_up(name, counters)?.value),
            Formula::Negative(inner) => Ok(self.evaluate_node(inner, counters)?.scaled(-1.0)),
            Formula::PlusOrMinus(_) => Err(only_typeset("±")),
            Formula::Binary(left, operator, right) => {
                let left = self.evaluate_node(left, counters)?;
                let right = self.evaluate_node(right, counters)?;
                left.combine(*operator, right)
            }
            Formula::Comparison(first, rest) => self.comparison(first, rest, counters),
            Formula::Call(function, arguments) => self.call(*function, arguments, counters),
            Formula::Tuple(items) if items.len() == 1 => self.evaluate_node(&items[0], counters),
            Formula::Tuple(items) => self.vector(items.iter(), counters),
            Formula::Matrix(rows) => self.matrix(rows, counters),
            Formula::Component(vector, index) => self.component(vector, *index, counters),
            Formula::Degrees(inner) | Formula::Live(inner, _) => {
                self.evaluate_node(inner, counters)
            }
        }
    }

    fn comparison(
        &self,
        first: &Formula,
        rest: &[(Relation, Formula)],
        counters: Option<Counters>,
    ) -> Result<Value> {
        let mut left = self.evaluate_node(first, counters)?;
        let mut all_true = true;
        for (relation, operand) in rest {
            let right = self.evaluate_node(operand, counters)?;
            all_true &= left.compare(*relation, right)?;
            left = right;
        }
        Ok(all_true.into())
    }

    fn call(
        &self,
        function: Function,
        arguments: &[Formula],
        counters: Option<Counters>,
    ) -> Result<Value> {
        if function == Function::Start
            && let Some(start) = &self.start
        {
            return start.evaluate_node(&arguments[0], counters);
        }
        let mut values = [Value::Number(0.0); MAX_ARGUMENTS];
        for (index, argument) in arguments.iter().enumerate() {
            values[index] = self.evaluate_node(argument, counters)?;
        }
        if matches!(function, Function::Row | Function::Column)
            && let Some(index) = arguments[1].constant()
        {
            check_index(values[0], index)?;
        }
        function.apply(&values)
    }

    fn vector<'f>(
        &self,
        items: impl Iterator<Item = &'f Formula>,
        counters: Option<Counters>,
    ) -> Result<Value> {
        let mut values = Vec::new();
        for item in items {
            values.push(self.evaluate_node(item, counters)?);
        }
        Value::concatenate(&values)
    }

    fn matrix(&self, rows: &[Vec<Formula>], counters: Option<Counters>) -> Result<Value> {
        let mut columns = Vec::new();
        for column in 0..rows[0].len() {
            columns.push(self.vector(rows.iter().map(|row| &row[column]), counters)?);
        }
        Value::from_columns(&columns)
    }

    fn component(
        &self,
        vector: &Formula,
        index: usize,
        counters: Option<Counters>,
    ) -> Result<Value> {
        let (components, size) = self.evaluate_node(vector, counters)?.vector()?;
        ensure!(index < size, "this vector has only {size} components");
        Ok(components[index].into())
    }

    fn look_up(&self, name: &str, counters: Option<Counters>) -> Result<CachedValue> {
        if let Some(cached) = self.cache.borrow().get(name)
            && (cached.counters.is_none() || cached.counters == counters)
        {
            return Ok(*cached);
        }
        let computed = self.compute(name, counters)?;
        self.cache.borrow_mut().insert(name.to_owned(), computed);
        Ok(computed)
    }

    fn compute(&self, name: &str, counters: Option<Counters>) -> Result<CachedValue> {
        if let Some(symbol) = self.symbols.get(name)
            && let Some(definition) = symbol.definition()
        {
            // First evaluate and cache the symbols that this definition uses. Otherwise, a long
            // chain of symbols could overflow the stack. This also finds out whether they use
            // `index` or `along`.
            let mut used_counters = None;
            for dependency in symbol.dependencies() {
                used_counters = used_counters.or(self.look_up(dependency, counters)?.counters);
            }
            let value = self.evaluate_node(definition, counters)?;
            return Ok(CachedValue { value, counters: used_counters });
        }
        match (name, counters) {
            ("index", Some(given)) => Ok(CachedValue { value: given.index.into(), counters }),
            ("along", Some(given)) => Ok(CachedValue { value: given.along.into(), counters }),
            ("index" | "along", None) => bail!("`{name}` has a value only within a mark"),
            _ => Ok(CachedValue { value: (self.built_ins)(name)?, counters: None }),
        }
    }
}
