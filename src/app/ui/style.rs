//! The colours of the window's interface, and the style of egui's widgets. `palette.rs` has the
//! colours that depend on the theme.

use egui::{Color32, FontId, TextStyle};

/// The colour that the window is cleared to behind the lesson page and the inspector.
///
/// Panels do not paint their own backgrounds, because filling large areas is slow on a software
/// rasteriser. The colour is lighter than black, so that the edge of a black picture is visible.
pub const PANEL: Color32 = Color32::from_rgb(27, 30, 36);

// The text colours, from the most prominent to the least prominent.
pub const BRIGHT: Color32 = Color32::from_gray(235);
pub const TEXT: Color32 = Color32::from_rgb(205, 210, 218);
pub const NOTE: Color32 = Color32::from_rgb(160, 168, 181);
pub const FAINT: Color32 = Color32::from_rgb(135, 143, 156);

pub const CARD: Color32 = Color32::from_rgb(36, 40, 49);
/// The background of popups and choices. It is lighter than [`CARD`], because it can lie on one.
pub const POPUP: Color32 = Color32::from_rgb(46, 52, 63);
pub const LINK: Color32 = VOLUME;
/// The colour of code inside a paragraph.
pub const CODE: Color32 = Color32::from_rgb(225, 205, 170);
pub const ACCENT: Color32 = Color32::from_rgb(16, 104, 150);
pub const TRACK: Color32 = Color32::from_rgb(62, 69, 83);
pub const SUCCESS: Color32 = AXES[1];
pub const WARNING: Color32 = Color32::from_rgb(255, 180, 150);
/// The highlight behind a matrix element that has just changed.
pub const CHANGED: Color32 = Color32::from_rgb(150, 110, 20);

pub const GRID: Color32 = Color32::from_rgb(54, 61, 73);
/// The grid lines that pass through 0.
pub const GRID_AXIS: Color32 = Color32::from_rgb(84, 92, 107);

pub const VOLUME: Color32 = Color32::from_rgb(130, 200, 255);
pub const AZIMUTH: Color32 = Color32::from_rgb(255, 184, 108);
pub const POLAR: Color32 = Color32::from_rgb(200, 160, 255);
pub const TRACE: Color32 = Color32::from_rgb(255, 120, 220);
/// The colours of the x, y and z axes, and also of the camera's u, v and n axes.
pub const AXES: [Color32; 3] = [
    Color32::from_rgb(255, 115, 115),
    Color32::from_rgb(115, 220, 130),
    Color32::from_rgb(115, 155, 255),
];

/// Applies the application's style to egui's widgets.
pub fn set_style(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    // Disable egui's zoom shortcuts. With a zoomed interface, egui's coordinates would no longer
    // match the pointer positions that the controller receives.
    context.options_mut(|options| options.zoom_with_keyboard = false);
    context.all_styles_mut(|style| {
        let visuals = &mut style.visuals;
        // egui draws thinner letters in its light theme, which makes this font hard to read.
        visuals.text_options = egui::Visuals::dark().text_options;
        // Hinting barely changes these fonts, but it takes a third of the time to open a step.
        visuals.text_options.font_hinting = false;
        visuals.panel_fill = Color32::TRANSPARENT;
        visuals.window_fill = PANEL;
        visuals.widgets.noninteractive.fg_stroke.color = TEXT;
        visuals.widgets.inactive.fg_stroke.color = TEXT;
        visuals.widgets.inactive.weak_bg_fill = POPUP;
        visuals.widgets.inactive.bg_fill = Color32::from_rgb(56, 63, 76);
        visuals.selection.bg_fill = ACCENT;
        visuals.selection.stroke.color = BRIGHT;
        visuals.weak_text_color = Some(FAINT);
        visuals.indent_has_left_vline = false;
        // A blinking cursor would keep the window drawing frames while it is idle.
        visuals.text_cursor.blink = false;
        style.interaction.selectable_labels = false;
        style.spacing.indent = 14.0;
        style.spacing.item_spacing = egui::vec2(6.0, 4.0);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(11.5));
        style.text_styles.insert(TextStyle::Heading, FontId::proportional(17.0));
    });
}
