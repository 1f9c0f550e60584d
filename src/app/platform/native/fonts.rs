//! An installed font for a character that egui's own lack, such as a Chinese one.
//!
//! egui's `SystemFontProvider` would do, but it makes the first build longer and lists the system's
//! fonts at every start. Here they are not listed until one is needed.

use std::sync::OnceLock;

use egui::epaint::text::{FallbackRequest, FontInsert};

pub fn system_font(request: &FallbackRequest<'_>) -> Option<FontInsert> {
    static INSTALLED: OnceLock<fontdb::Database> = OnceLock::new();
    let installed = INSTALLED.get_or_init(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_system_fonts();
        fonts
    });
    let character = request.cluster.chars().next()?;
    let mut upright = installed.faces().filter(|face| {
        face.style == fontdb::Style::Normal && face.weight <= fontdb::Weight::MEDIUM
    });
    upright.find_map(|face| {
        installed.with_face_data(face.id, |bytes, index| {
            skrifa::MetadataProvider::charmap(&skrifa::FontRef::from_index(bytes, index).ok()?)
                .map(character)?;
            let data = egui::FontData { index, ..egui::FontData::from_owned(bytes.to_vec()) };
            Some(FontInsert::new(&face.post_script_name, data, Vec::new()))
        })?
    })
}
