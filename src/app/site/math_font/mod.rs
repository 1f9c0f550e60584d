//! Generates a small TrueType font with stretchy delimiters and an OpenType `MATH` table.
//!
//! Browsers read the spacing of fractions, subscripts and superscripts, and the taller forms of
//! delimiters, from the `MATH` table of the first font in a formula's CSS `font-family`. The site
//! uses the fonts of the KaTeX library, which have no such table, and a full maths font is a large
//! download. The generated font is therefore listed first, and every character that it lacks falls
//! back to KaTeX's fonts.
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
/// The height of the *maths axis* above the baseline in the Computer Modern font, in font units. A
/// minus sign lies on this axis, and delimiters such as brackets are centred on it.
const AXIS_HEIGHT: i16 = 250;
/// The height of a lowercase letter such as x in the Computer Modern font, in font units.
const X_HEIGHT: i16 = 431;
/// The height of a capital letter in the Computer Modern font, in font units.
const CAP_HEIGHT: i16 = 683;
/// The thickness of a fraction bar and of the bar of a square root, in font units. This is more
/// than TeX's value of 40, which is less than one pixel in text of ordinary size.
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
