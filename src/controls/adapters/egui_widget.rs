//! Queries about the position of an egui widget.

use egui::{Id, LayerId, Pos2, Response};

use super::egui_events::convert_position;
use crate::camera::Viewport;

/// Returns the widget's rectangle as a viewport, or `None` if it has no area.
pub fn widget_viewport(response: &Response) -> Option<Viewport> {
    let origin = convert_position(response.rect.min);
    let size = convert_position(response.rect.size().to_pos2());
    Viewport::new(size.x, size.y).and_then(|viewport| viewport.with_origin(origin)).ok()
}

/// Converts a position on the screen to the coordinates of the widget's layer. The two differ if
/// the layer is transformed, as in an `egui::Scene`.
pub fn to_layer(response: &Response, position: Pos2) -> Pos2 {
    response.ctx.layer_transform_from_global(response.layer_id).unwrap_or_default() * position
}

/// Returns whether the widget is at `position`, and is not covered there by a window, a menu or
/// another interactive widget.
pub fn is_uncovered_at(response: &Response, position: Pos2) -> bool {
    response.enabled()
        && response.interact_rect.contains(to_layer(response, position))
        && is_in_top_layer(response, position)
        && !is_covered_by_widget(response, position)
}

fn is_in_top_layer(response: &Response, position: Pos2) -> bool {
    let context = &response.ctx;
    let Some(top_layer) = context.layer_id_at(position) else { return true };
    // The widget may be inside an `egui::Scene`, which has its own layer. `layer_id_at` never
    // returns that layer. So compare `top_layer` with the widget's layer and with all its parent
    // layers.
    let parent = |layer: &LayerId| context.memory(|memory| memory.areas().parent_layer(*layer));
    std::iter::successors(Some(response.layer_id), parent).any(|layer| layer == top_layer)
}

fn is_covered_by_widget(response: &Response, position: Pos2) -> bool {
    let context = &response.ctx;
    let candidates: Vec<Id> = context.interaction_snapshot(|snapshot| {
        let active = [snapshot.clicked, snapshot.dragged, snapshot.drag_stopped];
        snapshot.hovered.iter().copied().chain(active.into_iter().flatten()).collect()
    });
    let other_ids = candidates.into_iter().filter(|id| *id != response.id);
    other_ids.filter_map(|id| context.read_response(id)).any(|other| {
        other.sense.interactive() && other.interact_rect.contains(to_layer(&other, position))
    })
}
