//! Writes a TrueType file. Field names in comments are those of the OpenType specification.

use super::glyphs::{DELIMITERS, SPACE_ID, base_id};
use super::outlines::Glyph;
use super::{AXIS_HEIGHT, CAP_HEIGHT, RULE_THICKNESS, UNITS_PER_EM, X_HEIGHT, encode};

/// The extent of a line of text above and below its baseline, in font units. These values cover
/// only the smallest delimiters, because values that covered the tallest delimiter would enlarge
/// every line that contains a formula.
const ASCENT: i16 = AXIS_HEIGHT + UNITS_PER_EM / 2;
const DESCENT: i16 = UNITS_PER_EM - ASCENT;
/// The OpenType platform ID for Windows, and that platform's encoding ID for UTF-16. All operating
/// systems support this combination.
const WINDOWS: i16 = 3;
const UTF_16: i16 = 1;

/// Returns a font file that contains `glyphs` and the given `MATH` table.
pub fn font_file(glyphs: &[Glyph], math: Vec<u8>) -> Vec<u8> {
    let mut glyf = Vec::new();
    let mut loca = vec![0];
    let mut hmtx = Vec::new();
    for glyph in glyphs {
        glyf.extend(glyph_data(glyph));
        loca.push((glyf.len() / 2) as i16); // `loca` offsets are in 16-bit words.
        hmtx.extend([glyph.advance, Bounds::of(std::slice::from_ref(glyph)).x_min]);
    }
    // The tables are sorted by tag, because font parsers use a binary search.
    assemble(&[
        (b"MATH", math),
        (b"OS/2", os2()),
        (b"cmap", cmap()),
        (b"glyf", glyf),
        (b"head", head(glyphs)),
        (b"hhea", hhea(glyphs)),
        (b"hmtx", encode(&hmtx)),
        (b"loca", encode(&loca)),
        (b"maxp", maxp(glyphs)),
        (b"name", name()),
        (b"post", post()),
    ])
}

/// Concatenates the tables after a table directory, and fills in the checksums.
fn assemble(tables: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    const RECORD_BYTES: i16 = 16;
    /// The specification requires this checksum for the whole file.
    const FILE_CHECKSUM: u32 = 0xB1B0_AFBA;
    /// The byte offset of the `checksumAdjustment` field in the `head` table.
    const ADJUSTMENT_OFFSET: usize = 8;

    let count = tables.len() as i16;
    let log2 = count.ilog2() as i16;
    let search_range = RECORD_BYTES << log2;
    let range_shift = RECORD_BYTES * count - search_range;
    let mut file = encode(&[1, 0, count, search_range, log2, range_shift]);
    let body_offset = file.len() + (RECORD_BYTES * count) as usize;
    let mut body = Vec::new();
    let mut adjustment_at = 0;
    for (tag, table) in tables {
        let start = body.len();
        if *tag == b"head" {
            adjustment_at = body_offset + start + ADJUSTMENT_OFFSET;
        }
        body.extend(table);
        body.resize(body.len().next_multiple_of(4), 0);
        file.extend(*tag);
        file.extend(checksum(&body[start..]).to_be_bytes());
        file.extend(((body_offset + start) as u32).to_be_bytes());
        file.extend((table.len() as u32).to_be_bytes());
    }
    file.extend(body);
    let adjustment = FILE_CHECKSUM.wrapping_sub(checksum(&file));
    file[adjustment_at..adjustment_at + 4].copy_from_slice(&adjustment.to_be_bytes());
    file
}

/// Returns the wrapping sum of 32-bit words. The length of `bytes` must be a multiple of 4.
fn checksum(bytes: &[u8]) -> u32 {
    let (words, _) = bytes.as_chunks::<4>();
    words.iter().fold(0, |sum, word| sum.wrapping_add(u32::from_be_bytes(*word)))
}

struct Bounds {
    x_min: i16,
    y_min: i16,
    x_max: i16,
    y_max: i16,
}

impl Bounds {
    /// Returns the bounding box of all the glyphs' points, or zeros if there are no points.
    fn of(glyphs: &[Glyph]) -> Self {
        let points = || glyphs.iter().flat_map(|glyph| &glyph.contour);
        Self {
            x_min: points().map(|point| point.x).min().unwrap_or(0),
            y_min: points().map(|point| point.y).min().unwrap_or(0),
            x_max: points().map(|point| point.x).max().unwrap_or(0),
            y_max: points().map(|point| point.y).max().unwrap_or(0),
        }
    }

    fn encode(&self) -> Vec<u8> {
        encode(&[self.x_min, self.y_min, self.x_max, self.y_max])
    }
}

/// Returns a glyph's entry in the `glyf` table. A blank glyph has an empty entry.
fn glyph_data(glyph: &Glyph) -> Vec<u8> {
    if glyph.contour.is_empty() {
        return Vec::new();
    }
    let mut data = encode(&[1]); // numberOfContours
    data.extend(Bounds::of(std::slice::from_ref(glyph)).encode());
    // The index of the contour's last point, and the length of the hinting instructions (none).
    data.extend(encode(&[glyph.contour.len() as i16 - 1, 0]));
    let mut x_deltas = Vec::new();
    let mut y_deltas = Vec::new();
    let mut previous = (0, 0);
    for point in &glyph.contour {
        // This flags byte has only the on-curve bit, which means that each coordinate is stored as
        // a 16-bit difference from the previous point.
        data.push(u8::from(point.on_curve));
        x_deltas.push(point.x - previous.0);
        y_deltas.push(point.y - previous.1);
        previous = (point.x, point.y);
    }
    data.extend(encode(&x_deltas));
    data.extend(encode(&y_deltas));
    data.resize(data.len().next_multiple_of(2), 0);
    data
}

/// Returns the `cmap` table, which maps characters to glyph IDs. The table uses format 4, which
/// stores ranges of characters ("segments"). Here, each range contains one character.
fn cmap() -> Vec<u8> {
    /// The specification requires the last character range to map U+FFFF to glyph 0.
    const LAST_CODE: i16 = 0xFFFF_u16.cast_signed();
    /// The byte offset of the format 4 subtable from the start of the `cmap` table. The subtable
    /// follows a 4-byte header and one 8-byte encoding record.
    const SUBTABLE_OFFSET: i16 = 12;

    let mut codes = vec![' ' as i16];
    let mut id_deltas = vec![SPACE_ID - ' ' as i16];
    for (index, delimiter) in DELIMITERS.iter().enumerate() {
        codes.push(delimiter.character as i16);
        id_deltas.push(base_id(index) - delimiter.character as i16);
    }
    codes.push(LAST_CODE);
    id_deltas.push(-LAST_CODE);

    let count = codes.len() as i16;
    let log2 = count.ilog2() as i16;
    let search_range = 2 << log2;
    // The subtable's size in bytes. It has eight 16-bit fields, and four arrays of `count` 16-bit
    // values each.
    let length = 2 * (8 + 4 * count);
    let mut fields = vec![0, 1, WINDOWS, UTF_16, 0, SUBTABLE_OFFSET];
    fields.extend([4, length, 0, 2 * count, search_range, log2, 2 * count - search_range]);
    fields.extend(&codes); // endCode
    fields.push(0); // reservedPad
    fields.extend(&codes); // startCode
    fields.extend(id_deltas);
    fields.extend(vec![0; codes.len()]); // idRangeOffset
    encode(&fields)
}

fn head(glyphs: &[Glyph]) -> Vec<u8> {
    const MAGIC_NUMBER: u32 = 0x5F0F_3CF5;
    /// Bit 0 declares that the baseline is at y = 0. Bit 1 declares that the left side bearing
    /// point is at x = 0.
    const FLAGS: i16 = 0b11;
    let mut table = encode(&[1, 0, 1, 0, 0, 0]); // Version, fontRevision, checksumAdjustment.
    table.extend(MAGIC_NUMBER.to_be_bytes());
    table.extend(encode(&[FLAGS, UNITS_PER_EM]));
    table.extend([0; 16]); // Zero creation and modification dates keep builds reproducible.
    table.extend(Bounds::of(glyphs).encode());
    // macStyle, lowestRecPPEM, fontDirectionHint, indexToLocFormat, glyphDataFormat
    table.extend(encode(&[0, 8, 2, 0, 0]));
    table
}

fn hhea(glyphs: &[Glyph]) -> Vec<u8> {
    let bounds = Bounds::of(glyphs);
    let mut max_advance = 0;
    let mut min_right_bearing = i16::MAX;
    for glyph in glyphs {
        max_advance = max_advance.max(glyph.advance);
        for point in &glyph.contour {
            min_right_bearing = min_right_bearing.min(glyph.advance - point.x);
        }
    }
    let mut fields = vec![1, 0, ASCENT, -DESCENT, 0]; // Version and line metrics.
    fields.extend([max_advance, bounds.x_min, min_right_bearing, bounds.x_max]);
    fields.extend([1, 0, 0]); // The caret is vertical and has no offset.
    fields.extend([0; 5]); // Reserved fields and metricDataFormat.
    fields.push(glyphs.len() as i16);
    encode(&fields)
}

fn maxp(glyphs: &[Glyph]) -> Vec<u8> {
    let max_points = glyphs.iter().map(|glyph| glyph.contour.len()).max().unwrap_or(0);
    let mut fields = vec![1, 0, glyphs.len() as i16, max_points as i16];
    fields.extend([1, 0, 0, 1]); // maxContours, two limits for composite glyphs, maxZones
    fields.extend([0; 8]); // Limits for hinting and composite glyphs, which are not used.
    encode(&fields)
}

fn name() -> Vec<u8> {
    const US_ENGLISH: i16 = 0x409;
    const HEADER_BYTES: i16 = 6;
    const RECORD_BYTES: i16 = 12;
    /// Pairs of an OpenType name ID and its text. The IDs are 1 for the family, 2 for the style, 4
    /// for the full name and 6 for the PostScript name.
    const NAMES: [(i16, &str); 4] = [
        (1, "orbitlens delimiters"),
        (2, "Regular"),
        (4, "orbitlens delimiters"),
        (6, "orbitlens-delimiters"),
    ];
    let count = NAMES.len() as i16;
    let mut table = encode(&[0, count, HEADER_BYTES + RECORD_BYTES * count]);
    let mut strings = Vec::new();
    for (id, text) in NAMES {
        let offset = strings.len() as i16;
        strings.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        let length = strings.len() as i16 - offset;
        table.extend(encode(&[WINDOWS, UTF_16, US_ENGLISH, id, length, offset]));
    }
    table.extend(strings);
    table
}

fn os2() -> Vec<u8> {
    /// Version 4 of the `OS/2` table is the first that defines `USE_TYPO_METRICS`.
    const VERSION: i16 = 4;
    const REGULAR: i16 = 1 << 6;
    const USE_TYPO_METRICS: i16 = 1 << 7;
    const NORMAL_WEIGHT: i16 = 400;
    const NORMAL_WIDTH: i16 = 5;
    /// The average character width, in font units. This is the width of a digit in Computer Modern,
    /// the font that provides most of the glyphs in a formula.
    const AVERAGE_WIDTH: i16 = 500;

    let last_character = DELIMITERS[DELIMITERS.len() - 1].character;
    let mut fields = vec![VERSION, AVERAGE_WIDTH, NORMAL_WEIGHT, NORMAL_WIDTH];
    fields.push(0); // fsType: embedding is not restricted.
    fields.extend([0; 8]); // Subscript and superscript metrics. `MATH` provides them instead.
    fields.extend([RULE_THICKNESS, AXIS_HEIGHT]); // Strikeout size and position.
    fields.extend([0; 16]); // Family class, PANOSE, Unicode ranges and vendor are unspecified.
    fields.extend([REGULAR | USE_TYPO_METRICS, ' ' as i16, last_character as i16]);
    fields.extend([ASCENT, -DESCENT, 0]); // Typographic line metrics.
    fields.extend([ASCENT, DESCENT]); // Windows line metrics.
    fields.extend([0, 1, 0, 0]); // The only code page is Latin 1.
    fields.extend([X_HEIGHT, CAP_HEIGHT]);
    fields.extend([0, ' ' as i16, 0]); // usDefaultChar, usBreakChar, usMaxContext
    encode(&fields)
}

fn post() -> Vec<u8> {
    let mut fields = vec![3, 0, 0, 0]; // Version 3 has no glyph names. The italic angle is zero.
    fields.extend([-DESCENT / 2, RULE_THICKNESS]); // Underline position and thickness.
    fields.extend([0; 10]); // isFixedPitch and memory hints.
    encode(&fields)
}
