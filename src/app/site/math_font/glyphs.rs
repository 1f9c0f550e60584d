//! Lists the font's glyphs and assigns their IDs.
//!
//! A *delimiter* is a character that grows with the formula that it encloses, such as a bracket. A
//! *size variant* is a glyph of a delimiter at one particular height.

use super::outlines::{self, Glyph};

/// A character that stretches vertically.
pub struct Delimiter {
    pub character: char,
    /// The heights at which the font has a glyph for this character, in font units, starting with
    /// the normal size.
    pub heights: [i16; VARIANT_COUNT],
    /// Whether a browser can also assemble the delimiter from a bottom, a middle and a top glyph.
    /// Firefox needs these glyphs. Without them, it uses another font if no single glyph is within
    /// 5 pt of the required height.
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

/// The number of sizes in which each delimiter is drawn. Chromium reads only the first 20 size
/// variants of a glyph.
pub const VARIANT_COUNT: usize = 20;
/// The heights at which brackets are drawn, in font units. The largest fits a 4×4 matrix of
/// fractions. A browser assembles any taller bracket from a bottom, a middle and a top glyph.
const FENCE_HEIGHTS: [i16; VARIANT_COUNT] = [
    1000, 1100, 1250, 1500, 1800, 2100, 2400, 2750, 3150, 3600, 4050, 4500, 5000, 5550, 6150, 6800,
    7500, 8250, 9100, 10000,
];
/// The heights at which the radical sign (√) is drawn, in font units. They cover a larger range
/// than `FENCE_HEIGHTS`, because this font cannot assemble a taller radical sign from several
/// glyphs.
const RADICAL_HEIGHTS: [i16; VARIANT_COUNT] = [
    1000, 1100, 1250, 1500, 1800, 2100, 2400, 2750, 3150, 3600, 4150, 4800, 5500, 6300, 7300, 8500,
    10000, 11700, 13700, 16000,
];

/// The height, in font units, of the bottom glyph and of the top glyph from which a tall delimiter
/// is assembled. Twice this height is less than the height of any assembled delimiter.
pub const END_HEIGHT: i16 = 1250;
/// A very tall delimiter is built from a top, a bottom and a repeated middle part. This is the
/// height of the middle part, in font units. The value is small, so that the delimiter can be built
/// at any height.
pub const EXTENDER_HEIGHT: i16 = 600;
/// The number of parts from which a tall delimiter is built: the bottom, the middle and the top.
const PART_COUNT: usize = 3;

/// The glyph ID of the space character. ID 0 is reserved for `.notdef`, the glyph for missing
/// characters.
pub const SPACE_ID: i16 = 1;
/// The width of the space character, in font units. The value must match the space in the fallback
/// font, KaTeX Main, because a browser uses this font's space instead of that one.
const SPACE_WIDTH: i16 = 250;

const fn fence(character: char, draw: fn(i16) -> Glyph) -> Delimiter {
    Delimiter { character, heights: FENCE_HEIGHTS, has_parts: true, draw }
}

/// Returns the glyph ID of the smallest size of `DELIMITERS[index]`. The next IDs belong to its
/// taller sizes, followed by its bottom, middle and top glyphs, if it has them.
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
