//! A scene together with the controller of the camera that looks at it.

use std::sync::Arc;

use anyhow::{Context, Result};
use glam::DVec2;
use orbitlens::camera::{Aabb, Camera, Viewport};
use orbitlens::controls::{Action, Controller, Input, Preset};

use super::{CameraSpec, Controls, FileCamera, Scene};

/// A scene, and the controller that moves the camera in it. Cloning does not copy the geometry.
#[derive(Clone)]
pub struct SceneView {
    scene: Arc<Scene>,
    controller: Controller,
    /// The controller stores the bindings of a preset, but not which preset they came from.
    preset: Preset,
    /// The size of the window in logical pixels.
    window_size: DVec2,
    /// Whether the home camera was fitted to the scene, and so depends on the size of the window.
    is_fitted: bool,
    /// Whether the camera comes from a model file. Such a camera may have a fixed aspect ratio, so
    /// its viewport may cover only part of the window.
    uses_file_camera: bool,
    /// Whether any input has had a position.
    knows_pointer: bool,
}

impl SceneView {
    /// Creates a view from the camera `spec`, or from `file_camera` if that is given.
    pub fn new(
        scene: Arc<Scene>,
        spec: &CameraSpec,
        file_camera: Option<&FileCamera>,
        controls: &Controls,
        window_size: DVec2,
    ) -> Result<Self> {
        let window = Viewport::new(window_size.x, window_size.y)?;
        let mut controller = match file_camera {
            None => Controller::new(spec.build(scene.bounds, window)?),
            Some(file_camera) => {
                let spec = CameraSpec { world_up: Some(spec.world_up()), ..file_camera.spec };
                let camera = build_file_camera(&spec, scene.bounds, window)
                    .with_context(|| format!("camera `{}`", file_camera.name))?;
                let mut controller = Controller::new(camera);
                controller.set_viewport(camera.viewport());
                controller
            }
        };
        controller.set_scene_bounds(scene.bounds);
        controls.apply_to(&mut controller);
        Ok(Self {
            scene,
            controller,
            preset: controls.preset,
            window_size,
            is_fitted: spec.eye.is_none(),
            uses_file_camera: file_camera.is_some(),
            knows_pointer: false,
        })
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    pub fn controller(&self) -> &Controller {
        &self.controller
    }

    /// Returns the camera as it will be once any smoothing or animation has finished.
    pub fn destination(&self) -> &Camera {
        self.controller.destination()
    }

    pub fn controls(&self) -> Controls {
        Controls::from_controller(&self.controller, self.preset)
    }

    pub fn window_size(&self) -> DVec2 {
        self.window_size
    }

    /// Passes one input to the controller, and returns whether a new frame is needed.
    pub fn handle_input(&mut self, input: Input) -> bool {
        let camera = *self.destination();
        // The controller ignores input while the pointer is outside its viewport, or has not been
        // seen. Keys should still work over the empty bars beside a file camera's viewport, and so
        // should a replay's wheel without a position. Pretend that the pointer is in the centre.
        self.knows_pointer |= input.position().is_some() && !matches!(input, Input::Touch { .. });
        if self.uses_file_camera
            && (matches!(input, Input::Key { .. }) || !self.knows_pointer)
            && !self.controller.wants(input)
            && !self.controller.is_dragging()
        {
            let viewport = camera.viewport();
            self.controller.handle(Input::Move(viewport.origin() + viewport.size() / 2.0));
        }
        let pick = |ray| self.scene.pick_in_view(&camera, ray).map(|hit| hit.point);
        self.controller.handle_with_pick(input, pick)
    }

    pub fn perform(&mut self, action: Action) {
        self.controller.perform(action);
    }

    /// Advances smoothing, inertia and animations by `seconds`.
    pub fn advance(&mut self, seconds: f64) {
        self.controller.update(seconds);
    }

    /// Skips to the end of any smoothing, inertia or animation.
    pub fn finish_motion(&mut self) {
        self.controller.finish_motion();
    }

    /// Replaces the camera immediately. If `spec` is invalid, the camera does not change.
    pub fn set_camera(&mut self, spec: &CameraSpec) -> Result<()> {
        let camera = spec.build(self.scene.bounds, self.controller.camera().viewport())?;
        self.controller.set_camera(camera);
        Ok(())
    }

    pub fn set_controls(&mut self, controls: &Controls) {
        controls.apply_to(&mut self.controller);
        self.preset = controls.preset;
    }

    /// Replaces the scene. Automatic clip planes and the Fit action use its bounds from now on.
    pub fn set_scene(&mut self, scene: Arc<Scene>) {
        self.controller.set_scene_bounds(scene.bounds);
        self.scene = scene;
    }

    /// Replaces the scene, but keeps the old bounds for automatic clip planes and the Fit action.
    pub fn set_scene_keeping_bounds(&mut self, scene: Arc<Scene>) {
        self.scene = scene;
    }

    /// Takes the scene and the home camera from `reloaded`. The camera and any drag continue.
    pub fn reload(&mut self, reloaded: &Self) {
        self.set_scene(reloaded.scene.clone());
        self.controller.set_home(*reloaded.controller.home());
    }

    /// Changes the size of the window. `resized` is a newly created view that has the new size.
    pub fn resize(&mut self, resized: &Self) {
        let old_home = self.controller.home();
        let new_home = *resized.controller.home();
        let camera = self.destination();
        let is_at_home = camera.pose() == old_home.pose() && camera.lens() == old_home.lens();

        self.window_size = resized.window_size;
        if self.uses_file_camera {
            self.controller.set_viewport(new_home.viewport());
        } else {
            self.controller.handle(Input::Resize(self.window_size));
        }
        // A fitted camera is fitted again for the new size, unless the user has moved it.
        if self.is_fitted {
            self.controller.set_home(new_home);
            if is_at_home {
                self.controller.set_camera(new_home);
            }
        }
    }
}

/// Creates a camera from a model file, with a viewport that is centred in the window.
fn build_file_camera(spec: &CameraSpec, scene: Aabb, window: Viewport) -> Result<Camera> {
    let shape = spec.bounds.map_or(window.size(), |bounds| bounds.size());
    let scale = (window.size() / shape).min_element();
    let size = (shape * scale).min(window.size());
    let viewport = Viewport::new(size.x, size.y)?.with_origin((window.size() - size) / 2.0)?;
    let camera = spec.build(scene, viewport)?;

    // A file camera has no target to orbit around, so put one at the depth of the scene's centre.
    let pose = camera.pose();
    let min_distance = (scene.size().length() / 10.0).max(1e-9);
    let distance = pose.depth_of(scene.center()).max(min_distance);
    let target = pose.eye() - pose.axes().z_axis * distance;
    Ok(camera.with_pose(pose.with_target(target)?.with_distance(distance)?))
}
