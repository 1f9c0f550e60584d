//! Small helpers for egui that the lesson page and the inspector share.

use std::collections::BTreeMap;

use egui::emath::GuiRounding;
use egui::{CursorIcon, Event, Id, Pos2, Rect, Response, Sense, Ui, UiBuilder, Vec2, vec2};
use glam::DVec2;

use super::typeset::Block;

/// The texture coordinates of a whole texture.
pub const FULL_UV: Rect = Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));

/// The centre of each named widget. The window tests use these positions to click on widgets.
pub type Landmarks = BTreeMap<String, [f32; 2]>;

pub trait Landmark {
    /// Records the widget's position under `name` in the [`Landmarks`] of the current frame.
    fn landmark(self, name: &str) -> Self;
}

impl Landmark for Response {
    fn landmark(self, name: &str) -> Self {
        self.ctx.data_mut(|data| {
            let landmarks = data.get_temp_mut_or_default::<Landmarks>(Id::NULL);
            landmarks.insert(name.to_owned(), self.rect.center().into());
        });
        self
    }
}

/// Removes and returns the landmarks that have been recorded in the current frame.
pub fn take_landmarks(ui: &Ui) -> Landmarks {
    ui.data_mut(|data| data.remove_temp(Id::NULL)).unwrap_or_default()
}

pub fn to_pos2(position: DVec2) -> Pos2 {
    Pos2::new(position.x as f32, position.y as f32)
}

pub fn to_dvec2(vector: Vec2) -> DVec2 {
    DVec2::new(vector.x.into(), vector.y.into())
}

/// Aligns a rectangle with physical pixels, so that a texture that is drawn in it stays sharp.
pub fn snap_to_pixels(ui: &Ui, rect: Rect) -> Rect {
    let size = rect.size().max(vec2(1.0, 1.0)).round_to_pixels(ui.pixels_per_point());
    Rect::from_min_size(rect.min.round_to_pixels(ui.pixels_per_point()), size)
}

/// Shows `contents` inside `area`, and clips them to it. Does nothing if the area is empty.
pub fn within(ui: &mut Ui, area: Rect, contents: impl FnOnce(&mut Ui)) {
    if area.is_positive() {
        let mut child = ui.new_child(UiBuilder::new().max_rect(area));
        child.shrink_clip_rect(area.expand(2.0));
        contents(&mut child);
    }
}

/// Adds typeset text to the layout, like any other widget.
pub fn add_block(ui: &mut Ui, block: Block) {
    let (rect, _) = ui.allocate_exact_size(block.size(), Sense::hover());
    block.paint(ui.painter(), rect.min);
}

/// Makes the rectangle of a 3D view receive clicks and drags, and shows a hand cursor over it.
pub fn draggable_view(ui: &Ui, rect: Rect, id: &str, is_dragging: bool) -> Response {
    let response = ui.interact(rect, Id::unique(id), Sense::CLICK | Sense::DRAG);
    if is_dragging {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        return response;
    }
    response.on_hover_cursor(CursorIcon::Grab)
}

/// Returns the position at which the pointer is pressing a widget, or has just released it.
///
/// egui reports the pointer's latest position, but the pointer may have moved after the release and
/// before the frame. In that case this returns the position of the release.
pub fn pointer_on(response: &Response) -> Option<Pos2> {
    let latest = response.interact_pointer_pos()?;
    let release_position = |event: &Event| match event {
        Event::PointerButton { pos, pressed: false, .. } => Some(*pos),
        _ => None,
    };
    let released = response.ctx.input(|input| input.events.iter().rev().find_map(release_position));
    Some(released.unwrap_or(latest))
}

/// Scrolls to a widget that has just received the keyboard focus, if it is not fully visible.
///
/// Call this inside a scroll area, after its contents.
pub fn scroll_to_focused_widget(ui: &Ui) {
    let Some(id) = ui.memory(|memory| memory.focused()) else { return };
    let Some(widget) = ui.ctx().read_response(id) else { return };
    // A widget outside the scroll area is not clipped by it, even if it overlaps the hidden contents.
    let is_clipped = !widget.interact_rect.contains_rect(widget.rect);
    if widget.gained_focus() && is_clipped && ui.min_rect().intersects(widget.rect) {
        ui.scroll_to_rect(widget.rect, None);
    }
}

/// Returns the position of a click on a widget in this frame.
pub fn clicked_at(response: &Response) -> Option<DVec2> {
    if !response.clicked() {
        return None;
    }
    Some(to_dvec2(pointer_on(response)?.to_vec2()))
}

#[cfg(test)]
mod tests {
    use egui::{Modifiers, PointerButton, RawInput, pos2};

    use super::*;

    #[test]
    fn a_release_is_reported_where_it_happened_even_if_the_pointer_moved_on() {
        let button = |x, pressed| Event::PointerButton {
            pos: pos2(x, 9.0),
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let move_to = |x| Event::PointerMoved(pos2(x, 9.0));
        let frames = [
            vec![move_to(9.0)],
            vec![button(9.0, true)],
            vec![move_to(50.0)],
            vec![button(60.0, false), move_to(200.0)],
        ];
        let context = egui::Context::default();
        let mut position = None;
        for events in frames {
            let mut output = context.run_ui(RawInput { events, ..Default::default() }, |ui| {
                position = pointer_on(&ui.allocate_response(vec2(300.0, 20.0), Sense::drag()));
            });
            output.textures_delta.clear();
        }
        assert_eq!(position, Some(pos2(60.0, 9.0)));
    }
}
