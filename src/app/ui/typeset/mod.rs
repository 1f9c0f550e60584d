//! Typesets formulas and prose.
//!
//! As in TeX, everything is built from boxes, called [`Block`]s here, that are placed beside or above
//! each other. Most lengths are in *ems*: multiples of the font size of the formula.

mod block;
mod code;
mod delimiters;
mod derivation;
mod maths;
mod numbers;
mod paragraph;
mod typesetter;

pub use block::{Block, LinkArea};
pub use code::{code, wrap_code};
pub use derivation::derivation;
pub use maths::formula;
pub use paragraph::paragraph;
pub use typesetter::{Typesetter, add_fonts};
