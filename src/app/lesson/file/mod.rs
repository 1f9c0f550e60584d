//! Reads the `[symbols]`, `[glossary]` and `[[step]]` tables of a lesson file. See `docs/lesson-file.md`.
//!
//! Every formula is checked while it is read, so evaluating it later cannot fail.

mod budget;
mod controls;
mod cost;
mod figure;
mod formulas;
mod glossary;
mod legacy;
mod links;
mod markdown;
mod markdown_source;
mod page;
mod pitfalls;
mod setup;
mod step;
mod symbols;
mod task;

pub use setup::Inherited;
pub use step::read_steps;
