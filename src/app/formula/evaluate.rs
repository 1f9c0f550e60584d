//! Working a formula out: what each name means at one moment.

use std::cell::{Cell, RefCell};

use anyhow::{Context, Result, ensure};

use super::functions::check_index;
use super::syntax::{Formula, Function, Symbol};
use super::value::Value;

/// Formulas and definitions within one another. A symbol that names itself runs into this.
const DEEPEST: usize = 100;

/// What a name means if no symbol has it. An error says what to write.
type Facts<'a> = Box<dyn Fn(&str) -> Result<Value> + 'a>;

/// The two names that only a mark has.
#[derive(Clone, Copy, Default)]
pub struct Counters {
    /// Of a mark that is repeated, from 0.
    pub index: f64,
    /// From 0 to 1 along a curve.
    pub along: f64,
}

impl Counters {
    pub const NAMES: [&str; 2] = ["index", "along"];
}

pub struct Evaluator<'a> {
    pub symbols: &'a [Symbol],
    facts: Facts<'a>,
    /// As the step began, for `start(…)`. `None` in that scope itself.
    pub start: Option<&'a Evaluator<'a>>,
    /// Each name is worked out once, when it is first needed.
    known: RefCell<Vec<(String, Value)>>,
    /// Those that depend on the counters, and so hold only until they change.
    for_this_copy: RefCell<Vec<(String, Value)>>,
    counters: Cell<Option<Counters>>,
    /// It rises whenever a counter is used. If it rose while a name was worked out, that name
    /// depends on them.
    counter_reads: Cell<usize>,
    depth: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(symbols: &'a [Symbol], facts: impl Fn(&str) -> Result<Value> + 'a) -> Self {
        let (known, for_this_copy, counters, counter_reads, depth) = Default::default();
        let facts = Box::new(facts);
        Self { symbols, facts, start: None, known, for_this_copy, counters, counter_reads, depth }
    }

    pub fn after(self, start: &'a Self) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Gives a name this value, whatever it was defined as.
    pub fn fix(&mut self, name: &str, value: Value) {
        self.known.get_mut().push((name.to_owned(), value));
    }

    pub fn value_at(&self, formula: &Formula, counters: Counters) -> Result<Value> {
        self.with_counters(Some(counters), formula)
    }

    pub fn value(&self, formula: &Formula) -> Result<Value> {
        let circle = "a symbol is defined by itself, or the formula is too long; simplify it";
        ensure!(self.depth.get() < DEEPEST, circle);
        self.depth.update(|depth| depth + 1);
        let value = self.work_out(formula);
        self.depth.update(|depth| depth - 1);
        value
    }

    /// False also where it cannot be worked out.
    pub fn holds(&self, condition: &Formula) -> bool {
        self.value(condition).and_then(Value::is_true).unwrap_or(false)
    }

    fn with_counters(&self, counters: Option<Counters>, formula: &Formula) -> Result<Value> {
        self.counters.set(counters);
        let value = self.value(formula);
        self.counters.set(None);
        self.for_this_copy.borrow_mut().clear();
        value
    }

    fn work_out(&self, formula: &Formula) -> Result<Value> {
        match formula {
            Formula::Number(number) => Ok(Value::Number(*number)),
            Formula::Name(name) => self.look_up(name),
            Formula::Negative(inner) => Ok(self.value(inner)?.scaled(-1.0)),
            Formula::Binary(left, sign, right) => {
                self.value(left)?.combine(*sign, self.value(right)?)
            }
            Formula::Comparison(first, rest) => {
                let (mut left, mut all_hold) = (self.value(first)?, true);
                for (relation, side) in rest {
                    let right = self.value(side)?;
                    all_hold &= std::mem::replace(&mut left, right).compare(*relation, right)?;
                }
                Ok(all_hold.into())
            }
            Formula::Call(Function::Start, inner) if let Some(start) = self.start => {
                let before = start.counter_reads.get();
                let value = start.with_counters(self.counters.get(), &inner[0]);
                self.counter_reads.update(|reads| reads + start.counter_reads.get() - before);
                value
            }
            Formula::Call(function, arguments) => self.call(*function, arguments),
            Formula::Tuple(items) => Value::joined(&self.values(items)?),
            Formula::Matrix(rows) => self.matrix(rows),
            Formula::Component(vector, axis) => {
                let (cells, size) = self.value(vector)?.vector()?;
                ensure!(*axis < size, "this vector has only {size} numbers");
                Ok(cells[*axis].into())
            }
            Formula::Degrees(inner) | Formula::Live(inner, _) => self.value(inner),
        }
    }

    fn call(&self, function: Function, arguments: &[Formula]) -> Result<Value> {
        let values = self.values(arguments)?;
        if matches!(function, Function::Row | Function::Column)
            && let Some(index) = arguments[1].constant()
        {
            check_index(values[0], index)?;
        }
        function.apply(&values)
    }

    fn values<'f>(&self, formulas: impl IntoIterator<Item = &'f Formula>) -> Result<Vec<Value>> {
        formulas.into_iter().map(|formula| self.value(formula)).collect()
    }

    fn matrix(&self, rows: &[Vec<Formula>]) -> Result<Value> {
        let column = |index| Value::joined(&self.values(rows.iter().map(|row| &row[index]))?);
        Value::from_columns(&(0..rows[0].len()).map(column).collect::<Result<Vec<_>>>()?)
    }

    fn look_up(&self, name: &str) -> Result<Value> {
        let find = |among: &RefCell<Vec<(String, Value)>>| {
            among.borrow().iter().find(|(known, _)| known == name).map(|(_, value)| *value)
        };
        if let Some(value) = find(&self.known) {
            return Ok(value);
        } else if let Some(value) = find(&self.for_this_copy) {
            self.counter_reads.update(|reads| reads + 1);
            return Ok(value);
        }
        let definition = Symbol::find(self.symbols, name).and_then(|it| it.definition.as_ref());
        let before = self.counter_reads.get();
        let value = match (definition, name) {
            (Some(formula), _) => self.value(formula)?,
            (None, "index") => self.read_counters(name)?.index.into(),
            (None, "along") => self.read_counters(name)?.along.into(),
            (None, _) => (self.facts)(name)?,
        };
        let among =
            if self.counter_reads.get() == before { &self.known } else { &self.for_this_copy };
        among.borrow_mut().push((name.to_owned(), value));
        Ok(value)
    }

    fn read_counters(&self, name: &str) -> Result<Counters> {
        self.counter_reads.update(|reads| reads + 1);
        self.counters.get().with_context(|| format!("`{name}` has a value only within a mark"))
    }
}
