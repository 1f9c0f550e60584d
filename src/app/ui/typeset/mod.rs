//! Typesets formulas and prose.
//!
//! As in TeX, everything is built from boxes, called [`Block`]s here, that are placed beside or above
//! each other. Most lengths are in *ems*: multiples of the font size of the formula.

mod block;
mod delimiters;
mod lines;
mod maths;
mod numbers;
mod typesetter;

pub use block::Block;
pub use lines::{derivation, paragraph};
pub use maths::formula;
pub use typesetter::{Typesetter, add_fonts};
