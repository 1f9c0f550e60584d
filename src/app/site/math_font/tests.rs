//! Reads the font back with an independent parser.

use skrifa::instance::{LocationRef, Size};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider};

use super::build;

#[test]
fn the_file_is_small_and_has_the_required_checksum() {
    let bytes = build();
    assert!(bytes.len() < 20_000, "{} bytes", bytes.len());
    let (words, remainder) = bytes.as_chunks::<4>();
    assert!(remainder.is_empty());
    let sum: u64 = words.iter().map(|word| u64::from(u32::from_be_bytes(*word))).sum();
    assert_eq!(sum as u32, 0xB1B0_AFBA);
}

#[test]
fn other_characters_fall_back_to_the_next_font() {
    let bytes = build();
    let charmap = FontRef::new(&bytes).unwrap().charmap();
    let mapped: String = ('\0'..'\u{FFFF}').filter(|&code| charmap.map(code).is_some()).collect();
    assert_eq!(mapped, " ()[]|√");
}

#[test]
fn a_line_is_one_em_high() {
    let bytes = build();
    let metrics = FontRef::new(&bytes).unwrap().metrics(Size::unscaled(), LocationRef::default());
    assert_eq!((metrics.ascent, metrics.descent, metrics.leading), (750.0, -250.0, 0.0));
    assert_eq!(metrics.x_height, Some(431.0));
}

#[test]
fn constants_are_in_the_order_of_the_specification() {
    let bytes = build();
    let constants = FontRef::new(&bytes).unwrap().math().unwrap().math_constants().unwrap();
    assert_eq!(constants.script_percent_scale_down(), 72);
    assert_eq!(constants.axis_height().value().to_i16(), 250);
    assert_eq!(constants.superscript_shift_up().value().to_i16(), 363);
    assert_eq!(constants.fraction_numerator_shift_up().value().to_i16(), 394);
    assert_eq!(constants.radical_kern_after_degree().value().to_i16(), -556);
    assert_eq!(constants.radical_degree_bottom_raise_percent(), 60);
}

#[test]
fn variants_and_parts_have_their_declared_heights() {
    let bytes = build();
    let font = FontRef::new(&bytes).unwrap();
    let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
    let variants = font.math().unwrap().math_variants().unwrap();
    for character in "()[]|√".chars() {
        let base = font.charmap().map(character).unwrap();
        let index = variants.vert_glyph_coverage().unwrap().unwrap().get(base).unwrap();
        let construction = variants.vert_glyph_constructions().get(index as usize).unwrap();
        let records = construction.math_glyph_variant_records();
        assert!(records.len() <= 20, "Chromium ignores further variants");
        assert_eq!(base, records[0].variant_glyph());

        let mut heights = Vec::new();
        for record in records {
            let bounds = metrics.bounds(record.variant_glyph().into()).unwrap();
            let height = f32::from(record.advance_measurement().to_u16());
            assert_eq!(bounds.y_max, 250.0 + height / 2.0, "{character}");
            assert_eq!(bounds.y_min, 250.0 - height / 2.0, "{character}");
            heights.push(height);
        }
        assert_eq!(heights.first(), Some(&1000.0));
        for pair in heights.windows(2) {
            assert!(pair[0] < pair[1] && pair[1] / pair[0] < 1.21, "{character}: {pair:?}");
        }

        let Some(assembly) = construction.glyph_assembly() else {
            assert_eq!(heights.last(), Some(&16000.0));
            continue;
        };
        let parts = assembly.unwrap().part_records();
        assert_eq!(parts.len(), 3);
        for part in parts {
            let bounds = metrics.bounds(part.glyph_id().into()).unwrap();
            assert_eq!(bounds.y_min, 0.0, "{character}");
            assert_eq!(bounds.y_max, f32::from(part.full_advance().to_u16()), "{character}");
        }
    }
}
