//! Colours and type.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, TextStyle};

use crate::formula::SymbolColor;

/// The window is cleared to this, and nothing paints a background over it: in software, that would
/// be much of a frame. It is lighter than black, so that a black picture shows on it.
pub const BACKDROP: [u8; 3] = [27, 30, 36];
pub const PANEL: Color32 = Color32::from_rgb(BACKDROP[0], BACKDROP[1], BACKDROP[2]);

pub const TEXT: Color32 = Color32::from_rgb(205, 210, 218);
pub const BRIGHT: Color32 = Color32::from_gray(235);
pub const FAINT: Color32 = Color32::from_rgb(135, 143, 156);
pub const NOTE: Color32 = Color32::from_rgb(160, 168, 181);
pub const CARD: Color32 = Color32::from_rgb(36, 40, 49);
pub const ACCENT: Color32 = Color32::from_rgb(16, 104, 150);
pub const TRACK: Color32 = Color32::from_rgb(62, 69, 83);
/// A flat figure's grid, and the lines of any grid that pass through 0.
pub const PAPER: Color32 = Color32::from_rgb(41, 46, 56);
pub const AXIS: Color32 = Color32::from_rgb(84, 92, 107);
pub const GRID: Color32 = Color32::from_rgb(54, 61, 73);
pub const VOLUME: Color32 = Color32::from_rgb(130, 200, 255);
pub const AZIMUTH: Color32 = Color32::from_rgb(255, 184, 108);
pub const POLAR: Color32 = Color32::from_rgb(200, 160, 255);
pub const TRACE: Color32 = Color32::from_rgb(255, 120, 220);
pub const RIGHT: Color32 = AXES[1];
pub const CHANGED: Color32 = Color32::from_rgb(150, 110, 20);
pub const WARNING: Color32 = Color32::from_rgb(255, 180, 150);
/// For x, y and z, and for u, v and n.
pub const AXES: [Color32; 3] = [
    Color32::from_rgb(255, 115, 115),
    Color32::from_rgb(115, 220, 130),
    Color32::from_rgb(115, 155, 255),
];

pub fn color_of(hue: SymbolColor) -> Color32 {
    match hue {
        SymbolColor::Blue => VOLUME,
        SymbolColor::Orange => AZIMUTH,
        SymbolColor::Green => AXES[1],
        SymbolColor::Violet => POLAR,
        SymbolColor::Pink => TRACE,
        SymbolColor::Red => AXES[0],
        SymbolColor::Teal => Color32::from_rgb(80, 225, 210),
        SymbolColor::Yellow => Color32::from_rgb(245, 225, 110),
        SymbolColor::White => BRIGHT,
        SymbolColor::Grey => FAINT,
    }
}

pub fn label(painter: &Painter, at: Pos2, side: Align2, text: impl ToString, color: Color32) {
    painter.text(at, side, text, FontId::proportional(14.0), color);
}

pub fn outline(painter: &Painter, view: Rect) {
    painter.rect_stroke(view, 0.0, (1.0, GRID), egui::StrokeKind::Inside);
}

pub fn set_style(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    // Ctrl and + would scale the interface, and move the views from under their input.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill) = (Color32::TRANSPARENT, PANEL);
        visuals.widgets.noninteractive.fg_stroke.color = TEXT;
        visuals.widgets.inactive.fg_stroke.color = TEXT;
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(46, 52, 63);
        visuals.widgets.inactive.bg_fill = Color32::from_rgb(56, 63, 76);
        visuals.selection.bg_fill = ACCENT;
        visuals.selection.stroke.color = BRIGHT;
        visuals.weak_text_color = Some(FAINT);
        visuals.indent_has_left_vline = false;
        // A blinking cursor would draw frames for ever.
        visuals.text_cursor.blink = false;
        style.interaction.selectable_labels = false;
        style.spacing.indent = 14.0;
        style.spacing.item_spacing = egui::vec2(6.0, 4.0);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(11.5));
        style.text_styles.insert(TextStyle::Heading, FontId::proportional(17.0));
    });
}
