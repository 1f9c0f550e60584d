//! Drives a controller from an egui widget.

use egui::{MouseWheelSource, Response};
use glam::DVec3;

use super::Controller;
use crate::camera::Ray;
use crate::controls::adapters::{EguiInput, widget_viewport};

/// The state that is kept between calls to [`Controller::handle_response`].
#[derive(Clone, Debug)]
pub(super) struct EguiState {
    adapter: EguiInput,
    /// egui's time at the last call, in seconds.
    last_call: f64,
    /// Whether the previous call to `handle_response` requested another frame because the camera
    /// was still moving.
    was_drawing: bool,
}

impl Controller {
    /// Handles this frame's input for an egui widget, advances the time, and requests a repaint
    /// while the camera moves.
    ///
    /// Call this once per frame, before you draw. It replaces both [`Self::handle`] and
    /// [`Self::update`].
    ///
    /// - The widget's rectangle becomes the viewport, so
    ///   [`Camera::project`](crate::camera::Camera::project) returns positions in egui's points.
    /// - Input that belongs to another widget is ignored. A drag continues when the pointer leaves
    ///   the rectangle.
    /// - Keys act while the pointer is over the widget and no other widget has the keyboard focus.
    /// - If the controller does not use a scroll, the surrounding scroll area receives it.
    ///
    /// # Examples
    ///
    /// ```
    /// fn show(ui: &mut egui::Ui, controller: &mut orbitlens::controls::Controller) {
    ///     let response = ui.allocate_response(ui.available_size(), egui::Sense::click_and_drag());
    ///     controller.handle_response(&response);
    ///     let uniform = controller.projection_view_array();
    ///     // Upload `uniform`, and draw into `response.rect`.
    /// }
    /// ```
    pub fn handle_response(&mut self, response: &Response) {
        self.handle_response_with_pick(response, |_| None);
    }

    /// Handles this frame's input like [`Self::handle_response`], and uses `pick` to find the
    /// surface under the pointer. See [`Self::handle_with_pick`].
    ///
    /// # Examples
    ///
    /// ```
    /// fn show(ui: &mut egui::Ui, controller: &mut orbitlens::controls::Controller) {
    ///     let response = ui.allocate_response(ui.available_size(), egui::Sense::click_and_drag());
    ///     // The scene is the plane y = 0.
    ///     controller.handle_response_with_pick(&response, |ray| {
    ///         let distance = -ray.origin.y / ray.direction.y;
    ///         (distance > 0.0).then(|| ray.at(distance))
    ///     });
    /// }
    /// ```
    pub fn handle_response_with_pick(
        &mut self,
        response: &Response,
        mut pick: impl FnMut(Ray) -> Option<DVec3>,
    ) {
        if let Some(viewport) = widget_viewport(response) {
            self.set_viewport(viewport);
        }
        let now = response.ctx.input(|input| input.time);
        let frame_seconds = response.ctx.input(|input| f64::from(input.stable_dt));
        let mut state = self.egui.take().unwrap_or(EguiState {
            adapter: EguiInput::default(),
            last_call: now,
            was_drawing: false,
        });
        let was_drawing = state.was_drawing && !state.adapter.was_hidden(&response.ctx);
        let mut has_changed = self.catch_up(now - state.last_call, was_drawing, frame_seconds);

        state.adapter.offer(response, self.settings().enabled, |input, source| {
            self.note_scroll_source(source);
            let is_used = self.wants(input);
            has_changed |= self.handle_with_pick(input, &mut pick);
            is_used
        });
        // Widgets that egui laid out before this call still show the old camera. If the camera has
        // changed, request one more frame to update those widgets.
        if has_changed || self.needs_frame() {
            response.ctx.request_repaint();
        }
        state.last_call = now;
        state.was_drawing = self.needs_frame();
        self.egui = Some(state);
    }

    /// Tells the recogniser whether the next scroll event is a momentum event, which a trackpad
    /// sends after the fingers are lifted. This does nothing if `source` is unknown.
    ///
    /// If a momentum event would interrupt an animation, the recogniser ignores it and the momentum
    /// events that follow it.
    fn note_scroll_source(&mut self, source: MouseWheelSource) {
        match source {
            MouseWheelSource::Unknown => {}
            MouseWheelSource::Momentum => {
                if self.rig.is_animating_view() {
                    self.recognizer.set_ignores_momentum(true);
                }
            }
            _ => self.recognizer.set_ignores_momentum(false),
        }
    }
}
