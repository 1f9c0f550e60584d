//! Small pieces of interface.

use std::collections::BTreeMap;

use egui::emath::GuiRounding;
use egui::{
    Align2, CursorIcon, DragValue, Event, FontId, Id, Pos2, Rect, Response, Sense, Ui, vec2,
};
use glam::DVec2;

use super::style;
use super::typeset::Block;
use crate::text::{NamedEnum, denoised, number};

/// The middles of named widgets, so that a test can click on them.
pub type Landmarks = BTreeMap<String, [f32; 2]>;

pub trait Named {
    /// Adds the widget to the [`Landmarks`] in egui's memory.
    fn named(self, name: &str) -> Self;
}

impl Named for Response {
    fn named(self, name: &str) -> Self {
        self.ctx.data_mut(|data| {
            data.get_temp_mut_or_default::<Landmarks>(Id::NULL)
                .insert(name.to_owned(), self.rect.center().into())
        });
        self
    }
}

/// A number to drag or type. `speed` is its change for each pixel dragged.
pub fn field(ui: &mut Ui, value: &mut f64, speed: f64, suffix: &str) -> Response {
    // Rounding noise about zero would fill the field with an exponent.
    let show = move |value: f64, _| number(denoised(value, speed * 1e-9), 4);
    let before = *value;
    let drag = DragValue::new(value).speed(speed).custom_formatter(show).suffix(suffix);
    let response = ui.add(drag.update_while_editing(false).min_size(vec2(62.0, 0.0)));
    // Clicking into a field and out again must not round its value to what it shows.
    if !was_typed_in(&response) && show(before, 0..=0).parse() == Ok(*value) {
        *value = before;
    }
    response
}

/// Since the field last took the focus.
fn was_typed_in(field: &Response) -> bool {
    let is_text = |event: &Event| matches!(event, Event::Text(_) | Event::Paste(_));
    let is_typing = (field.has_focus() || field.lost_focus())
        && field.ctx.input(|input| input.events.iter().any(is_text));
    let is_entered = field.clicked() || field.gained_focus();
    field.ctx.data_mut(|data| {
        let typed = data.get_temp_mut_or_default::<bool>(field.id.with("typed"));
        *typed = is_typing || (*typed && !is_entered);
        *typed
    })
}

/// A field that drags in proportion to its own size.
pub fn scale_field(ui: &mut Ui, value: &mut f64, least_speed: f64) -> Response {
    field(ui, value, (value.abs() / 100.0).max(least_speed), "")
}

/// A label, then widgets, as one row of a two-column grid.
pub fn row<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) {
    ui.weak(label);
    ui.horizontal(contents);
    ui.end_row();
}

pub fn grid(ui: &mut Ui, id: &str, contents: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(70.0).show(ui, contents);
}

pub fn choice<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(&str, T)]) {
    for (label, option) in options {
        ui.selectable_value(value, *option, *label);
    }
}

pub fn word_choice<T: NamedEnum>(ui: &mut Ui, value: &mut T) {
    choice(ui, value, &T::variants());
}

pub fn point(position: DVec2) -> Pos2 {
    Pos2::new(position.x as f32, position.y as f32)
}

pub fn vector(vector: egui::Vec2) -> DVec2 {
    DVec2::new(vector.x.into(), vector.y.into())
}

pub const GAP: f32 = 8.0;
/// The room that a view needs above it.
pub const CAPTION: f32 = 20.0;
/// All of a texture.
pub const WHOLE: Rect = Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));

/// On whole pixels, so that a texture in it is not blurred.
pub fn snapped(ui: &Ui, rect: Rect) -> Rect {
    let size = rect.size().max(vec2(1.0, 1.0)).round_to_pixels(ui.pixels_per_point());
    Rect::from_min_size(rect.min.round_to_pixels(ui.pixels_per_point()), size)
}

pub fn within(ui: &mut Ui, area: Rect, contents: impl FnOnce(&mut Ui)) {
    if area.is_positive() {
        let mut child = ui.new_child(egui::UiBuilder::new().max_rect(area));
        child.shrink_clip_rect(area.expand(2.0));
        contents(&mut child);
    }
}

/// As the next widget.
pub fn block(ui: &mut Ui, block: Block) {
    let (rect, _) = ui.allocate_exact_size(block.size(), Sense::hover());
    block.paint(ui.painter(), rect.min);
}

/// A convex shape, with no soft edge.
pub fn fill(painter: &egui::Painter, corners: &[Pos2], color: egui::Color32) {
    let mut mesh = egui::Mesh::default();
    corners.iter().for_each(|corner| mesh.colored_vertex(*corner, color));
    (2..corners.len() as u32).for_each(|last| mesh.add_triangle(0, last - 1, last));
    painter.add(mesh);
}

pub fn caption(ui: &Ui, view: Rect, title: &str, detail: &str) {
    let (lift, font) = (vec2(0.0, -4.0), FontId::proportional(13.0));
    let corner = view.left_top() + lift;
    let title = ui.painter().text(corner, Align2::LEFT_BOTTOM, title, font.clone(), style::TEXT);
    let detail = ui.painter().layout_no_wrap(detail.to_owned(), font, style::FAINT);
    if title.width() + GAP + detail.size().x <= view.width() {
        ui.painter().galley(view.right_top() + lift - detail.size(), detail, style::FAINT);
    }
}

/// Claims a view's drags, so that no widget takes them.
pub fn view(ui: &Ui, rect: Rect, id: &str, dragging: bool) -> Response {
    let response = ui.interact(rect, Id::unique(id), Sense::CLICK | Sense::DRAG);
    if dragging {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        return response;
    }
    response.on_hover_cursor(CursorIcon::Grab)
}

/// Where the pointer holds the widget, or let go of it. In that frame it may have moved on since.
pub fn held_at(response: &Response) -> Option<Pos2> {
    let latest = response.interact_pointer_pos()?;
    let release = |event: &Event| match event {
        Event::PointerButton { pos, pressed: false, .. } => Some(*pos),
        _ => None,
    };
    Some(response.ctx.input(|input| input.events.iter().rev().find_map(release)).unwrap_or(latest))
}

pub fn clicked_at(response: &Response) -> Option<DVec2> {
    let position = held_at(response).filter(|_| response.clicked())?;
    Some(vector(position.to_vec2()))
}

#[cfg(test)]
mod tests {
    use egui::{PointerButton, RawInput, pos2};

    use super::*;

    #[test]
    fn a_widget_is_held_where_it_was_let_go_not_where_the_pointer_went() {
        let (context, mut held) = (egui::Context::default(), None);
        let (button, modifiers) = (PointerButton::Primary, egui::Modifiers::NONE);
        let at =
            |x, pressed| Event::PointerButton { pos: pos2(x, 9.0), button, pressed, modifiers };
        let to = |x| Event::PointerMoved(pos2(x, 9.0));
        for events in
            [vec![to(9.0)], vec![at(9.0, true)], vec![to(50.0)], vec![at(60.0, false), to(200.0)]]
        {
            let mut output = context.run_ui(RawInput { events, ..Default::default() }, |ui| {
                held = held_at(&ui.allocate_response(vec2(300.0, 20.0), Sense::drag()));
            });
            output.textures_delta.clear();
        }
        assert_eq!(held, Some(pos2(60.0, 9.0)));
    }
}
