//! The formula language of lessons: its parser, its evaluator and its values. `docs/lesson-file.md`
//! describes the grammar.
//!
//! The same parsed formula can be displayed in mathematical notation, evaluated with the current
//! camera, and used to position the *marks* of a figure (its points, lines and other shapes). The
//! text, the numbers and the figure therefore always agree.
//!
//! A name in a formula is either built in, such as `near`, or is a *symbol* that the lesson
//! defines.

mod cost;
mod display;
mod evaluate;
mod functions;
pub mod notation;
mod parse;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub use cost::{CostEstimator, display_size};
pub use display::{format_live_number, plain_list};
pub use evaluate::{Counters, Evaluator};
#[cfg(test)]
pub use parse::parse;
pub use parse::{Grammar, LATEX_ADVICE, VERSION_2_WORDS, starts_with_relation};
pub use symbols::{Cycle, Symbol, SymbolColor, Symbols};
#[cfg(test)]
pub use syntax::Relation;
pub use syntax::{Formula, Function, Operator};
pub use value::Value;
