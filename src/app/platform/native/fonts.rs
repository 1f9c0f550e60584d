//! Finds an installed font for a character that the built-in fonts lack, such as a Chinese one.
//!
//! egui has a `SystemFontProvider` for this, but it makes compiling slower, and lists the
//! installed fonts at every start. Here they are listed only when a character is missing.

use std::sync::LazyLock;

use egui::FontData;
use egui::epaint::text::{FallbackRequest, FontInsert};
use skrifa::{FontRef, MetadataProvider};

static INSTALLED: LazyLock<fontdb::Database> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    fonts
});

/// Returns the first installed font that has the requested character and is neither bold nor italic.
pub fn fallback_font(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    let character = request.cluster.chars().next()?;
    for face in INSTALLED.faces() {
        if face.style != fontdb::Style::Normal || face.weight > fontdb::Weight::MEDIUM {
            continue;
        }
        let load = |bytes: &[u8], index| load_if_supported(bytes, index, character);
        if let Some(Some(data)) = INSTALLED.with_face_data(face.id, load) {
            return Some(FontInsert::new(&face.post_script_name, data, Vec::new()));
        }
    }
    None
}

/// Copies the font at `index` in a font file, if it has a glyph for `character`.
fn load_if_supported(bytes: &[u8], index: u32, character: char) -> Option<FontData> {
    FontRef::from_index(bytes, index).ok()?.charmap().map(character)?;
    Some(FontData { index, ..FontData::from_owned(bytes.to_vec()) })
}
