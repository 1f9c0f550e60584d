//! Writes the OpenType `MATH` table: layout constants and the size variants of the delimiters.

use super::glyphs::{DELIMITERS, END_HEIGHT, EXTENDER_HEIGHT, VARIANT_COUNT, base_id};
use super::{AXIS_HEIGHT, CAP_HEIGHT, RULE_THICKNESS, X_HEIGHT, encode};

/// The font size of subscripts and superscripts, and of nested ones, as a percentage of the normal
/// size. TeX uses 70% and 50%, but slightly larger sizes are easier to read on a screen.
const SCRIPT_PERCENT: i16 = 72;
const SCRIPT_SCRIPT_PERCENT: i16 = 58;
/// The minimum height of a subformula between delimiters such as brackets, in font units. This is
/// the value of TeX's parameter `delim2`.
const DELIMITED_SUB_FORMULA_MIN_HEIGHT: i16 = 1010;
/// The height of a summation sign (∑) in TeX's display style, in font units.
const DISPLAY_OPERATOR_MIN_HEIGHT: i16 = 1400;
/// TeX raises the degree of a root, such as the 3 in ∛, by 60% of the radical sign's height.
const RADICAL_DEGREE_RAISE_PERCENT: i16 = 60;

/// The `MathValueRecord` fields of `MathConstants`, in the order of the OpenType specification.
///
/// The values follow Donald Knuth's parameters for Computer Modern and the layout rules in
/// appendix G of The TeXbook. TeX's name for a parameter is in parentheses.
const LENGTHS: [i16; 51] = [
    150,                           // mathLeading
    AXIS_HEIGHT,                   // axisHeight
    X_HEIGHT,                      // accentBaseHeight
    CAP_HEIGHT,                    // flattenedAccentBaseHeight
    150,                           // subscriptShiftDown (sub1)
    X_HEIGHT * 4 / 5,              // subscriptTopMax
    50,                            // subscriptBaselineDropMin (sub_drop)
    363,                           // superscriptShiftUp (sup2)
    289,                           // superscriptShiftUpCramped (sup3)
    X_HEIGHT / 4,                  // superscriptBottomMin
    386,                           // superscriptBaselineDropMax (sup_drop)
    4 * RULE_THICKNESS,            // subSuperscriptGapMin
    X_HEIGHT * 4 / 5,              // superscriptBottomMaxWithSubscript
    50,                            // spaceAfterScript (\scriptspace)
    111,                           // upperLimitGapMin (big_op_spacing1)
    200,                           // upperLimitBaselineRiseMin (big_op_spacing3)
    167,                           // lowerLimitGapMin (big_op_spacing2)
    600,                           // lowerLimitBaselineDropMin (big_op_spacing4)
    444,                           // stackTopShiftUp (num3)
    677,                           // stackTopDisplayStyleShiftUp (num1)
    345,                           // stackBottomShiftDown (denom2)
    686,                           // stackBottomDisplayStyleShiftDown (denom1)
    3 * RULE_THICKNESS,            // stackGapMin
    7 * RULE_THICKNESS,            // stackDisplayStyleGapMin
    200,                           // stretchStackTopShiftUp (big_op_spacing3)
    600,                           // stretchStackBottomShiftDown (big_op_spacing4)
    111,                           // stretchStackGapAboveMin (big_op_spacing1)
    167,                           // stretchStackGapBelowMin (big_op_spacing2)
    394,                           // fractionNumeratorShiftUp (num2)
    677,                           // fractionNumeratorDisplayStyleShiftUp (num1)
    345,                           // fractionDenominatorShiftDown (denom2)
    686,                           // fractionDenominatorDisplayStyleShiftDown (denom1)
    INLINE_BAR_GAP,                // fractionNumeratorGapMin
    3 * RULE_THICKNESS,            // fractionNumDisplayStyleGapMin
    RULE_THICKNESS,                // fractionRuleThickness
    INLINE_BAR_GAP,                // fractionDenominatorGapMin
    3 * RULE_THICKNESS,            // fractionDenomDisplayStyleGapMin
    350,                           // skewedFractionHorizontalGap: unused by MathML Core
    100,                           // skewedFractionVerticalGap: unused by MathML Core
    3 * RULE_THICKNESS,            // overbarVerticalGap
    RULE_THICKNESS,                // overbarRuleThickness
    RULE_THICKNESS,                // overbarExtraAscender
    3 * RULE_THICKNESS,            // underbarVerticalGap
    RULE_THICKNESS,                // underbarRuleThickness
    RULE_THICKNESS,                // underbarExtraDescender
    INLINE_BAR_GAP,                // radicalVerticalGap
    RULE_THICKNESS + X_HEIGHT / 4, // radicalDisplayStyleVerticalGap
    RULE_THICKNESS,                // radicalRuleThickness
    RULE_THICKNESS,                // radicalExtraAscender
    278,                           // radicalKernBeforeDegree (5 mu)
    -556,                          // radicalKernAfterDegree (-10 mu)
];

/// The minimum vertical gap, in font units, between the bar of an inline fraction or square root
/// and its contents. TeX's gap is only about as large as the bar's thickness, and can round to 0
/// pixels on a screen.
const INLINE_BAR_GAP: i16 = 2 * RULE_THICKNESS;

/// Returns the bytes of the table.
pub fn build() -> Vec<u8> {
    /// The size in bytes of the header, which has a 32-bit version and three offsets.
    const HEADER_BYTES: i16 = 10;
    let constants = constants();
    // The `MathGlyphInfo` subtable is required, but each of its four offsets may be null.
    let glyph_info = encode(&[0; 4]);
    let glyph_info_offset = HEADER_BYTES + constants.len() as i16;
    let variants_offset = glyph_info_offset + glyph_info.len() as i16;
    let header = encode(&[1, 0, HEADER_BYTES, glyph_info_offset, variants_offset]);
    [header, constants, glyph_info, variants()].concat()
}

fn constants() -> Vec<u8> {
    let mut fields = vec![
        SCRIPT_PERCENT,
        SCRIPT_SCRIPT_PERCENT,
        DELIMITED_SUB_FORMULA_MIN_HEIGHT,
        DISPLAY_OPERATOR_MIN_HEIGHT,
    ];
    for length in LENGTHS {
        fields.extend([length, 0]); // The offset to a device table is null.
    }
    fields.push(RADICAL_DEGREE_RAISE_PERCENT);
    encode(&fields)
}

/// Returns the `MathVariants` subtable: a header, a coverage table, and one `MathGlyphConstruction`
/// table for each delimiter.
fn variants() -> Vec<u8> {
    /// The size in bytes of the header, which has five fields and one offset for each delimiter.
    const HEADER_BYTES: i16 = 2 * (5 + DELIMITERS.len() as i16);
    /// A tall delimiter is assembled from several glyphs. Adjacent glyphs overlap by at least this
    /// many font units, so that rounding to pixels leaves no gap.
    const MIN_OVERLAP: i16 = 40;
    /// The size in bytes of one `MathGlyphConstruction` table without its `GlyphAssembly`. It has
    /// two fields, followed by two for each size variant.
    const ASSEMBLY_OFFSET: i16 = 2 * (2 + 2 * VARIANT_COUNT as i16);

    let count = DELIMITERS.len() as i16;
    let mut header = vec![
        MIN_OVERLAP,  // minConnectorOverlap
        HEADER_BYTES, // vertGlyphCoverageOffset
        0,            // horizGlyphCoverageOffset
        count,        // vertGlyphCount
        0,            // horizGlyphCount
    ];
    let mut body = vec![1, count]; // Coverage format 1 is a sorted list of glyph IDs.
    body.extend((0..DELIMITERS.len()).map(base_id));
    for (index, delimiter) in DELIMITERS.iter().enumerate() {
        header.push(HEADER_BYTES + 2 * body.len() as i16);
        body.push(if delimiter.has_parts { ASSEMBLY_OFFSET } else { 0 });
        body.push(VARIANT_COUNT as i16);
        for (id, height) in (base_id(index)..).zip(delimiter.heights) {
            body.extend([id, height]);
        }
        if delimiter.has_parts {
            body.extend(assembly(base_id(index) + VARIANT_COUNT as i16));
        }
    }
    encode(&[header, body].concat())
}

/// Returns the fields of a `GlyphAssembly` table, which builds a tall delimiter from a bottom, a
/// middle and a top glyph. The three glyphs have consecutive IDs, starting at `bottom_id`.
fn assembly(bottom_id: i16) -> Vec<i16> {
    /// The maximum overlap of two adjacent glyphs, in font units. A parenthesis is almost straight
    /// within this distance of its middle, so the overlap is not visible.
    const CONNECTOR: i16 = 200;
    const EXTENDER_FLAG: i16 = 1;
    let mut fields = vec![0, 0, 3]; // italicsCorrection (value and device offset), partCount
    fields.extend([bottom_id, 0, CONNECTOR, END_HEIGHT, 0]);
    fields.extend([bottom_id + 1, CONNECTOR, CONNECTOR, EXTENDER_HEIGHT, EXTENDER_FLAG]);
    fields.extend([bottom_id + 2, CONNECTOR, 0, END_HEIGHT, 0]);
    fields
}
