//! Text utilities: decoding files, quoting user text safely, and formatting numbers.

mod encoding;
mod messages;
mod named_enum;
mod numbers;
pub mod pasted;
pub mod values;

pub use encoding::{decode, decode_strictly, is_utf16, line_at};
pub use messages::{excerpt, nearest, printable, printable_code, shortened, suggestion};
pub(crate) use named_enum::{AXES, NamedEnum, find_by_name, named_enum};
pub use numbers::{cell, degrees, denoised, number, round_below};
