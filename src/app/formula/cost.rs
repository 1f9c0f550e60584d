//! Estimates the work of evaluating and displaying formulas, without doing that work.

use std::collections::{BTreeMap, BTreeSet};

use super::evaluate::Counters;
use super::symbols::Symbols;
use super::syntax::{Formula, Function};

/// Counts the operations that one [`Evaluator`](super::Evaluator) needs for a series of formulas.
///
/// An operation is the evaluation of one node of a syntax tree. A symbol that uses `index` or
/// `along` is evaluated again for each point of a mark. Any other symbol is evaluated only once.
pub struct CostEstimator<'a> {
    symbols: &'a Symbols,
    /// For each name that has been reached, whether its value depends on the counters.
    uses_counters: BTreeMap<&'a str, bool>,
    one_time_cost: usize,
}

impl<'a> CostEstimator<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        Self { symbols, uses_counters: BTreeMap::new(), one_time_cost: 0 }
    }

    /// Returns the operations that are needed each time `formulas` are evaluated with new counters.
    pub fn repeated_cost(&mut self, formulas: impl Iterator<Item = &'a Formula>) -> usize {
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
                && let Some(symbol) = self.symbols.get(name)
            {
                cost += symbol.node_count();
                pending.extend(symbol.dependencies().iter().map(String::as_str));
            }
        }
        cost
    }

    /// Returns the operations for all symbols so far that are evaluated only once.
    pub fn one_time_cost(&self) -> usize {
        self.one_time_cost
    }

    fn depends_on_counters(&mut self, name: &'a str) -> bool {
        if let Some(known) = self.uses_counters.get(name) {
            return *known;
        }
        let mut depends = Counters::NAMES.contains(&name);
        if let Some(symbol) = self.symbols.get(name)
            && symbol.definition().is_some()
        {
            depends = false;
            for dependency in symbol.dependencies() {
                depends |= self.depends_on_counters(dependency);
            }
            if !depends {
                self.one_time_cost += symbol.node_count();
            }
        }
        self.uses_counters.insert(name, depends);
        depends
    }
}

/// Returns the approximate size of a formula when it is typeset, including the definitions that
/// `show(…)` displays. See [`Formula::display_size`] for the unit.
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
