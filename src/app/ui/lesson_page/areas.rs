//! Divides the window into the rectangles of the lesson page, and computes the factor by which the
//! page is scaled for the window's size.

use egui::{FontId, Rect, TextStyle, Ui, Vec2, vec2};

/// All sizes on the page are in points for a window of this size. They scale with the window.
const REFERENCE_WINDOW: Vec2 = vec2(1280.0, 720.0);
/// In a small window, the page is not scaled below this factor, so that the text stays readable.
const MIN_SCALE: f32 = 0.8;

/// The rectangles of the parts of the page.
pub struct Areas {
    pub window: Rect,
    /// The factor by which all sizes on the page are multiplied.
    pub scale: f32,
    pub top_bar: Rect,
    /// Everything below the top bar. It contains `column`, `buttons` and `figure`.
    pub body: Rect,
    pub column: Rect,
    pub buttons: Rect,
    pub figure: Rect,
}

impl Areas {
    const SIDE_MARGIN: f32 = 20.0;
    const TOP_BAR_HEIGHT: f32 = 50.0;
    const BODY_MARGIN: f32 = 14.0;
    /// This width gives lines of about 60 characters, which is comfortable to read.
    const COLUMN_WIDTH: f32 = 500.0;
    /// In a narrow window, the column takes at most this fraction of the width.
    const MAX_COLUMN_FRACTION: f32 = 0.46;
    const COLUMN_GAP: f32 = 18.0;
    const BUTTON_HEIGHT: f32 = 36.0;

    pub fn new(window: Rect) -> Self {
        let scale = (window.size() / REFERENCE_WINDOW).min_elem().max(MIN_SCALE);
        let inner = window.shrink2(vec2(Self::SIDE_MARGIN * scale, 0.0));
        let (top_bar, body) =
            inner.split_top_bottom_at_y(window.top() + Self::TOP_BAR_HEIGHT * scale);
        let body = body.shrink2(vec2(0.0, Self::BODY_MARGIN * scale));
        let column_width =
            (Self::COLUMN_WIDTH * scale).min(Self::MAX_COLUMN_FRACTION * body.width());
        let (left, right) = body.split_left_right_at_x(body.left() + column_width);
        let (column, buttons) =
            left.split_top_bottom_at_y(left.bottom() - Self::BUTTON_HEIGHT * scale);
        let column =
            column.with_min_y(column.top() + 4.0 * scale).with_max_y(column.bottom() - 8.0 * scale);
        let figure = right.with_min_x(right.left() + Self::COLUMN_GAP * scale);
        Self { window, scale, top_bar, body, column, buttons, figure }
    }
}

/// Scales egui's own widgets, such as buttons, to match the rest of the page.
pub fn scale_widgets(ui: &mut Ui, scale: f32) {
    let style = ui.style_mut();
    for text_style in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text_style, FontId::proportional((15.0 * scale).round()));
    }
    style.spacing.button_padding = vec2(14.0, 5.0) * scale;
    style.spacing.item_spacing = vec2(8.0, 4.0) * scale;
    let corner_radius = (5.0 * scale).into();
    let widgets = &mut style.visuals.widgets;
    widgets.inactive.corner_radius = corner_radius;
    widgets.hovered.corner_radius = corner_radius;
    widgets.active.corner_radius = corner_radius;
    widgets.noninteractive.corner_radius = corner_radius;
}
