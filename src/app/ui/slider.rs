//! A slider widget.
//!
//! egui's own slider reacts only while a button is held down. It misses a quick tap whose press and
//! release arrive in the same frame, which is common on a slow renderer.

use egui::{Color32, CursorIcon, EventFilter, Key, Rect, Response, Sense, Ui, WidgetInfo, pos2};

use super::{style, widgets};
use crate::lesson::SliderRange;

/// Shows a slider that fills `rect`. The size of its handle depends on the height of `rect`.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    value: &mut f64,
    range: SliderRange,
    color: Color32,
) -> Response {
    let response = ui.allocate_rect(rect, Sense::click_and_drag());
    let radius = rect.height() * 0.28;
    let track = rect.x_range().shrink(radius);
    if let Some(pointer) = widgets::pointer_on(&response) {
        *value = range.value_at(((pointer.x - track.min) / track.span()).into());
        response.request_focus();
    }
    if response.has_focus() {
        *value = apply_keys(ui, &response, *value, range);
    }

    let position = |fraction: f64| pos2(egui::lerp(track, fraction as f32), rect.center().y);
    let handle = position(range.fraction_of(*value));
    let painter = ui.painter();
    painter.line_segment([position(0.0), position(1.0)], (radius / 2.0, style::TRACK));
    painter.line_segment([position(0.0), handle], (radius / 2.0, color));
    painter.circle_filled(handle, radius, color);
    if response.has_focus() {
        painter.circle_stroke(handle, radius * 1.45, (1.0, color));
    }
    response.widget_info(|| WidgetInfo::slider(true, *value, ""));
    response.on_hover_cursor(CursorIcon::PointingHand)
}

/// Returns the value after this frame's presses of the arrow keys, `Home` and `End`.
fn apply_keys(ui: &Ui, response: &Response, value: f64, range: SliderRange) -> f64 {
    // Stop egui from using the arrow keys to move the focus to another widget.
    let filter =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));

    let presses = |key: Key| ui.input(|input| input.num_presses(key) as i32);
    if presses(Key::Home) > 0 {
        return range.min;
    }
    if presses(Key::End) > 0 {
        return range.max;
    }
    let increases = presses(Key::ArrowRight) + presses(Key::ArrowUp);
    let decreases = presses(Key::ArrowLeft) + presses(Key::ArrowDown);
    range.step_by(value, increases - decreases)
}
