//! Generates a small TrueType font with stretchy delimiters and an OpenType `MATH` table.
//!
//! Browsers read the spacing of fractions and scripts, and the taller forms of delimiters, from
//! the `MATH` table of a formula's first font. KaTeX's fonts have no such table, and a full maths
//! font is a large download. This font is therefore listed first, and every character that it
//! lacks falls back to KaTeX's fonts.
//!
//! All lengths are in font units, with y up and the baseline at y = 0.

mod glyphs;
mod math_table;
mod outlines;
#[cfg(test)]
mod tests;
mod truetype;

/// The number of font units in one em. KaTeX's fonts use the same number.
const UNITS_PER_EM: i16 = 1000;
/// The height of the *maths axis* in Computer Modern, which is the level of a minus sign.
/// Delimiters are centred on this axis.
const AXIS_HEIGHT: i16 = 250;
/// The height of a lowercase letter such as x in Computer Modern.
const X_HEIGHT: i16 = 431;
/// The height of Computer Modern's capital letters.
const CAP_HEIGHT: i16 = 683;
/// The thickness of fraction bars and of the bar over a radicand. TeX uses 40, which is less than
/// a pixel in text of ordinary size.
const RULE_THICKNESS: i16 = 48;

/// Returns the bytes of the font file. Every call returns the same bytes.
pub fn build() -> Vec<u8> {
    truetype::font_file(&glyphs::all(), math_table::build())
}

/// Encodes 16-bit fields in big-endian order. Unsigned fields can also be written this way,
/// because their values in this font are all below 32,768.
fn encode(fields: &[i16]) -> Vec<u8> {
    fields.iter().flat_map(|field| field.to_be_bytes()).collect()
}
