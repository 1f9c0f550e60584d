//! A lesson's formulas. The same text is typeset, worked out against the live camera, and used to
//! place the marks of a figure, so the three cannot disagree. `docs/lesson-file.md` has the grammar.

mod evaluate;
mod functions;
mod parse;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub use evaluate::{Counters, Evaluator};
pub use parse::{parse, parse_after, parse_list, starts_with_relation};
pub use syntax::{Formula, Function, Operator, Relation, Symbol, SymbolColor};
pub use value::Value;
