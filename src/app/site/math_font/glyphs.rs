//! Lists the font's glyphs and assigns their IDs.
//!
//! A *delimiter* is a sign that grows with its contents, such as a bracket. A *size variant* is a
//! glyph of a delimiter at one particular height.

use super::outlines::{self, Glyph};

/// A character that stretches vertically.
pub struct Delimiter {
    pub character: char,
    /// The heights of the size variants, starting with the base size.
    pub heights: [i16; VARIANT_COUNT],
    /// Whether a browser can also build the delimiter from three parts. Firefox needs the parts,
    /// because it uses another font if no size variant is within 5 pt of the required height.
    pub has_parts: bool,
    /// Returns the glyph of a given height.
    draw: fn(i16) -> Glyph,
}

/// The delimiters of the font. They are sorted by code point, because the `cmap` table requires
/// that order.
pub const DELIMITERS: [Delimiter; 6] = [
    fence('(', outlines::left_parenthesis),
    fence(')', |height| outlines::left_parenthesis(height).mirrored()),
    fence('[', outlines::left_bracket),
    fence(']', |height| outlines::left_bracket(height).mirrored()),
    fence('|', outlines::vertical_bar),
    Delimiter {
        character: '√',
        heights: RADICAL_HEIGHTS,
        has_parts: false,
        draw: outlines::radical,
    },
];

/// Chromium reads only the first 20 variants of a glyph.
pub const VARIANT_COUNT: usize = 20;
/// The heights of the size variants of brackets. The largest fits a 4×4 matrix of fractions, and a
/// browser builds any taller bracket from parts.
const FENCE_HEIGHTS: [i16; VARIANT_COUNT] = [
    1000, 1100, 1250, 1500, 1800, 2100, 2400, 2750, 3150, 3600, 4050, 4500, 5000, 5550, 6150, 6800,
    7500, 8250, 9100, 10000,
];
/// A radical sign cannot be built from parts. Its size variants therefore cover a larger range of
/// heights, with larger differences between them.
const RADICAL_HEIGHTS: [i16; VARIANT_COUNT] = [
    1000, 1100, 1250, 1500, 1800, 2100, 2400, 2750, 3150, 3600, 4150, 4800, 5500, 6300, 7300, 8500,
    10000, 11700, 13700, 16000,
];

/// The height of the bottom part and of the top part of a tall delimiter. Together they are shorter
/// than any delimiter that is built from parts.
pub const END_HEIGHT: i16 = 1250;
/// A very tall delimiter is built from a top, a bottom and a repeated middle part. This is the
/// height of the middle part. It is small, so that the delimiter can be built at any height.
pub const EXTENDER_HEIGHT: i16 = 600;
/// The number of parts from which a tall delimiter is built: the bottom, the middle and the top.
const PART_COUNT: usize = 3;

/// Glyph 0 is reserved for `.notdef`, so the space comes second.
pub const SPACE_ID: i16 = 1;
/// The width of the space character. A browser takes the space from the generated font instead of
/// from KaTeX Main, so the width must be the same in both fonts.
const SPACE_WIDTH: i16 = 250;

const fn fence(character: char, draw: fn(i16) -> Glyph) -> Delimiter {
    Delimiter { character, heights: FENCE_HEIGHTS, has_parts: true, draw }
}

/// Returns the glyph ID of the base size of `DELIMITERS[index]`. The taller variants follow that
/// ID, and the parts follow the variants.
pub fn base_id(index: usize) -> i16 {
    let with_parts = DELIMITERS[..index].iter().filter(|delimiter| delimiter.has_parts).count();
    SPACE_ID + 1 + (index * VARIANT_COUNT + with_parts * PART_COUNT) as i16
}

/// Returns every glyph, in the order of the glyph IDs.
pub fn all() -> Vec<Glyph> {
    let not_defined = Glyph { advance: SPACE_WIDTH, contour: Vec::new() };
    let space = Glyph { advance: SPACE_WIDTH, contour: Vec::new() };
    let mut glyphs = vec![not_defined, space];
    for delimiter in DELIMITERS {
        glyphs.extend(delimiter.heights.map(delimiter.draw));
        if delimiter.has_parts {
            let whole = (delimiter.draw)(2 * END_HEIGHT);
            glyphs.extend(whole.split(EXTENDER_HEIGHT));
        }
    }
    glyphs
}
