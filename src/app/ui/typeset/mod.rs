//! Formulas and prose, set in type. All of it is blocks put beside and over one another, as in TeX.

mod block;
mod delimiters;
mod lines;
mod maths;
mod numbers;
mod typesetter;

pub use block::Block;
pub use lines::{derivation, paragraph};
pub use maths::formula;
pub use numbers::short;
pub use typesetter::{Typesetter, add_fonts};
