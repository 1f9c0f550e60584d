//! Looks up fallback fonts. The browser version has no fallback fonts.

use egui::epaint::text::{FallbackRequest, FontInsert};

/// Returns `None`, because a page may not read the installed fonts. A character that the built-in
/// fonts lack is drawn as a box.
pub fn fallback_font(_request: &FallbackRequest<'_>) -> Option<FontInsert> {
    None
}
