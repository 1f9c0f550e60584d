//! The observer's camera and its controls.

use std::sync::Arc;

use egui::{Rect, Ui, Vec2};
use glam::{DMat4, DVec2, DVec3};
use orbitlens::camera::Camera;
use orbitlens::controls::Controller;

use super::transform::DisplayTransform;
use crate::lesson::TracedPoint;
use crate::render::ViewParams;
use crate::scene::Scene;
use crate::ui::{trace, widgets};

/// A view from outside, which the user can orbit, pan and zoom independently of the main camera.
pub struct OutsideView {
    pub controller: Controller,
    /// The position of the view on screen.
    pub rect: Rect,
    /// The transform with which the scene is drawn, or `None` if the view does not show the scene.
    pub scene_transform: Option<DisplayTransform>,
}

impl OutsideView {
    pub fn new(observer: Camera, rect: Rect) -> Self {
        let mut controller = Controller::new(observer);
        controller.configure(|settings| settings.zoom_to_cursor = true);
        // The keyboard always controls the main camera.
        controller.bindings_mut().clear_keys();
        Self { controller, rect, scene_transform: None }
    }

    pub fn observer(&self) -> &Camera {
        self.controller.camera()
    }

    /// Moves the observer according to the pointer. Returns the position of a click, if there is one.
    pub fn interact(&mut self, ui: &Ui, id: &str) -> Option<DVec2> {
        let response = widgets::draggable_view(ui, self.rect, id, self.controller.is_dragging());
        self.controller.handle_response(&response);
        widgets::clicked_at(&response)
    }

    /// Returns the vertex or the surface point of the scene that is shown at `pixel`.
    pub fn pick(&self, scene: &Scene, pixel: DVec2) -> Option<TracedPoint> {
        let transform = self.scene_transform?;
        let hit_at = |pixel| scene.pick(transform.world_ray(self.observer().ray(pixel))?);
        let project = |point: DVec3| transform.project(self.observer(), point.extend(1.0));
        trace::pick(scene, pixel, hit_at, project)
    }

    /// Returns the size of the view, and the parameters with which the renderer draws the scene in it.
    ///
    /// If `dim_outside` is a camera's PV matrix, the parts outside that camera's view are dimmed.
    pub fn view_params(
        &self,
        scene: &Arc<Scene>,
        dim_outside: Option<DMat4>,
    ) -> Option<(Vec2, ViewParams)> {
        let DisplayTransform { display_from_world, clip_plane } = self.scene_transform?;
        let params = ViewParams::for_observer(
            scene,
            self.observer(),
            display_from_world,
            clip_plane,
            dim_outside,
        );
        Some((self.rect.size(), params))
    }
}
