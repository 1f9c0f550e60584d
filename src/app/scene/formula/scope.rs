//! Working a formula out: what each name means at one moment.

use std::cell::{Cell, RefCell};

use anyhow::{Context, Result, ensure};

use super::syntax::{Formula, Function, Symbol};
use super::value::Value;
use crate::text::excerpt;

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

pub struct Scope<'a> {
    pub symbols: &'a [Symbol],
    facts: Facts<'a>,
    /// As the step began, for `start(…)`. `None` in that scope itself.
    pub start: Option<&'a Scope<'a>>,
    /// Each name is worked out once, when it is first needed.
    known: RefCell<Vec<(String, Value)>>,
    counters: Cell<Option<Counters>>,
    depth: Cell<usize>,
}

impl<'a> Scope<'a> {
    pub fn new(symbols: &'a [Symbol], facts: impl Fn(&str) -> Result<Value> + 'a) -> Self {
        let (known, counters, depth) = Default::default();
        Self { symbols, facts: Box::new(facts), start: None, known, counters, depth }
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
        let before = self.counters.replace(counters);
        let value = self.value(formula);
        self.counters.set(before);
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
                start.with_counters(self.counters.get(), &inner[0])
            }
            Formula::Call(function, arguments) => function.apply(&self.values(arguments)?),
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

    fn values<'f>(&self, formulas: impl IntoIterator<Item = &'f Formula>) -> Result<Vec<Value>> {
        formulas.into_iter().map(|formula| self.value(formula)).collect()
    }

    fn matrix(&self, rows: &[Vec<Formula>]) -> Result<Value> {
        let column = |index| Value::joined(&self.values(rows.iter().map(|row| &row[index]))?);
        Value::from_columns(&(0..rows[0].len()).map(column).collect::<Result<Vec<_>>>()?)
    }

    fn look_up(&self, name: &str) -> Result<Value> {
        if let Some((_, value)) = self.known.borrow().iter().find(|(known, _)| known == name) {
            return Ok(*value);
        }
        let definition = Symbol::find(self.symbols, name).and_then(|it| it.definition.as_ref());
        let value = match (definition, name) {
            // A definition has one value, so it may not count.
            (Some(formula), _) => self.with_counters(None, formula)?,
            (None, "index" | "along") => {
                let only = || format!("`{}` has a value only within a mark", excerpt(name));
                let Counters { index, along } = self.counters.get().with_context(only)?;
                return Ok(if name == "index" { index } else { along }.into());
            }
            (None, _) => (self.facts)(name)?,
        };
        self.known.borrow_mut().push((name.to_owned(), value));
        Ok(value)
    }
}
