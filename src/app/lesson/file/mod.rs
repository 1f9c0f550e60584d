//! Reads the `[symbols]`, `[glossary]` and `[[step]]` tables of a lesson file, which is a TOML
//! file. `docs/lesson-file.md` describes the format, and [`read_steps`] is the entry point.
//!
//! A lesson is a sequence of *steps*. Each step is one page with text, a figure and controls. A
//! *symbol* is a name that the author of the lesson defines for use in formulas.
//!
//! Every formula that needs a value is checked while the file is read, so evaluating it later
//! cannot fail. A problem in the file is reported either as an error, which stops the file from
//! opening, or as a *notice*, which is a warning for the author.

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

use crate::formula::Grammar;
use crate::scene::file::table::Field;

/// The keys that a `[[step]]` table may contain.
#[rustfmt::skip]
const STEP_KEYS: &[&str] = &[
    "title", "text", "prose", "formulas", "working", "light", "task", "code", "spaces",
    "symbols",
    "camera", "controls", "object", "solid", "trace", "pixel", "mistake",
    "sliders", "switches", "follow",
    "view", "caption", "axes", "draw", "overlay", "picture",
    "show", "numbers", "stage", "look",
];

/// Returns the grammar of the file that contains `field`.
fn grammar_of(field: &Field<'_>) -> Grammar {
    if field.format_version() >= 2 { Grammar::Version2 } else { Grammar::Version1 }
}
