//! Typesets formulas, prose and source code: converts them to positioned shapes that egui can
//! paint.
//!
//! As in TeX, everything is built from boxes that are placed beside or above each other. Here, a
//! box is called a [`Block`]. The size of a block is in points. Most spacing in a formula is given
//! in *ems*, which are multiples of the formula's font size.

mod block;
mod code;
mod delimiters;
mod derivation;
mod maths;
mod paragraph;
mod typesetter;

pub use block::{Block, LinkArea};
pub use code::{code, wrap_code};
pub use derivation::derivation;
pub use maths::formula;
pub use paragraph::paragraph;
pub use typesetter::{ITALIC_BYTES, Typesetter, UPRIGHT_BYTES, add_fonts};
