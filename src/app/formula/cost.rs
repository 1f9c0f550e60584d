//! Estimates how expensive formulas are to evaluate and to display, without evaluating them.
//!
//! The estimates are used to enforce limits, so that a lesson file cannot make the program hang.
//!
//! A *symbol* is a name that the lesson defines by a formula. The *counters* are the loop variables
//! `index` and `along`. A figure uses `index` to number the copies of a repeated shape, and `along`
//! for the position on a curve.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::evaluate::Counters;
use super::symbols::Symbols;
use super::syntax::{Formula, Function};

/// Counts the operations that one [`Evaluator`](super::Evaluator) needs for a series of formulas.
///
/// An operation is the evaluation of one node of a syntax tree. A symbol that depends on `index` or
/// `along` is evaluated again whenever one of those two changes. Any other symbol is evaluated only
/// once, because the evaluator caches its value.
pub struct CostEstimator {
    symbols: Arc<Symbols>,
    /// The built-in names whose values are expensive to compute, each with its cost.
    built_in_costs: Vec<(&'static str, usize)>,
    /// For each name that has been visited, whether its value depends on `index` or `along`.
    uses_counters: BTreeMap<String, bool>,
    one_time_cost: usize,
}

impl CostEstimator {
    pub fn new(symbols: Arc<Symbols>, built_in_costs: Vec<(&'static str, usize)>) -> Self {
        Self { symbols, built_in_costs, uses_counters: BTreeMap::new(), one_time_cost: 0 }
    }

    pub fn symbols(&self) -> &Arc<Symbols> {
        &self.symbols
    }

    /// Returns the number of operations that `formulas` need each time `index` or `along` changes.
    pub fn repeated_cost<'a>(&mut self, formulas: impl Iterator<Item = &'a Formula>) -> usize {
        let symbols = self.symbols.clone();
        let mut cost = 0;
        let mut pending = Vec::new();
        for formula in formulas {
            cost += formula.nodes().len();
            pending.extend(formula.names());
        }
        let mut visited = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if visited.insert(name)
                && self.depends_on_counters(name)
                && let Some(symbol) = symbols.get(name)
            {
                cost += symbol.node_count();
                pending.extend(symbol.dependencies().iter().map(String::as_str));
            }
        }
        cost
    }

    /// Returns the total number of operations for the names that are evaluated only once. This
    /// covers the names that the calls of [`Self::repeated_cost`] have found so far.
    pub fn one_time_cost(&self) -> usize {
        self.one_time_cost
    }

    fn depends_on_counters(&mut self, name: &str) -> bool {
        if let Some(known) = self.uses_counters.get(name) {
            return *known;
        }
        let mut depends = Counters::NAMES.contains(&name);
        let symbols = self.symbols.clone();
        if let Some(symbol) = symbols.get(name)
            && symbol.definition().is_some()
        {
            depends = false;
            for dependency in symbol.dependencies() {
                depends |= self.depends_on_counters(dependency);
            }
            if !depends {
                self.one_time_cost += symbol.node_count();
            }
        } else if let Some((_, cost)) = self.built_in_costs.iter().find(|(known, _)| *known == name)
        {
            self.one_time_cost += cost;
        }
        self.uses_counters.insert(name.to_owned(), depends);
        depends
    }
}

/// Estimates how much text a formula produces when it is typeset. `show(a)` is displayed as the
/// definition of the symbol `a`, so the size of that definition is included. See
/// [`Formula::display_size`] for the unit.
pub fn display_size(formula: &Formula, symbols: &Symbols) -> usize {
    let mut size = formula.display_size();
    for node in formula.nodes() {
        if let Formula::Call(Function::Show, arguments) = node
            && let Formula::Name(name) = &arguments[0]
            && let Some(symbol) = symbols.get(name)
        {
            size += symbol.display_size();
        }
    }
    size
}
