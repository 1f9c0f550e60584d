//! A slider. egui's own follows only a held button, so it misses a tap that falls within one frame.

use egui::{Color32, CursorIcon, EventFilter, Key, Rect, Response, Sense, Ui, WidgetInfo, pos2};

use super::{style, widgets};
use crate::lesson::slider::SliderRange;

/// It fills `rect`, whose height sets the size of its parts.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    value: &mut f64,
    track: SliderRange,
    color: Color32,
) -> Response {
    let response = ui.allocate_rect(rect, Sense::click_and_drag());
    let radius = rect.height() * 0.28;
    let range = rect.x_range().shrink(radius);
    if let Some(pointer) = widgets::held_at(&response) {
        *value = track.value_at(((pointer.x - range.min) / range.span()).into());
        response.request_focus();
    }
    if response.has_focus() {
        *value = after_keys(ui, &response, *value, track);
    }

    let at = |share: f64| pos2(egui::lerp(range, share as f32), rect.center().y);
    let (painter, handle) = (ui.painter(), at(track.share_of(*value)));
    painter.line_segment([at(0.0), at(1.0)], (radius / 2.0, style::TRACK));
    painter.line_segment([at(0.0), handle], (radius / 2.0, color));
    painter.circle_filled(handle, radius, color);
    if response.has_focus() {
        painter.circle_stroke(handle, radius * 1.45, (1.0, color));
    }
    response.widget_info(|| WidgetInfo::slider(true, *value, ""));
    response.on_hover_cursor(CursorIcon::PointingHand)
}

fn after_keys(ui: &Ui, response: &Response, value: f64, track: SliderRange) -> f64 {
    let arrows =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
    let presses = |keys: [Key; 2]| ui.input(|input| keys.map(|key| input.num_presses(key) as f64));
    let [left, right] = presses([Key::ArrowLeft, Key::ArrowRight]);
    let [down, up] = presses([Key::ArrowDown, Key::ArrowUp]);
    let [home, end] = presses([Key::Home, Key::End]);
    match right + up - left - down {
        _ if home > 0.0 => track.ends[0],
        _ if end > 0.0 => track.ends[1],
        0.0 => value,
        notches => track.nudged(value, notches),
    }
}
