//! The camera that a session starts from and resets to: the scene's own, a step's or a file's.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use glam::{DVec2, DVec3};
use orbitlens::camera::{Camera, Viewport};
use orbitlens::controls::Controller;

use crate::lesson::step::Step;
use crate::scene::{CameraSpec, Controls, FileCamera, Scene};

#[derive(Clone, Copy, Default)]
pub struct InitialView {
    pub step: Option<usize>,
    pub file_camera: Option<usize>,
    /// An axis that the user chose in place of the scene's up.
    pub up: Option<DVec3>,
}

impl InitialView {
    pub fn step<'a>(&self, scene: &'a Scene) -> Option<&'a Step> {
        scene.steps.get(self.step?)
    }

    /// What is drawn of the loaded scene, before any object moves.
    pub fn drawn<'a>(&self, loaded: &'a Arc<Scene>) -> &'a Arc<Scene> {
        self.step(loaded).and_then(|step| step.solids.as_ref()).unwrap_or(loaded)
    }

    /// As near as another version of the scene allows.
    pub fn within(self, scene: &Scene) -> Self {
        let step = self.step.min(scene.steps.len().checked_sub(1));
        let file_camera = self.file_camera.filter(|index| *index < scene.file_cameras.len());
        Self { step, file_camera, ..self }
    }

    pub fn stated_camera(&self, scene: &Scene) -> CameraSpec {
        self.step(scene).map_or(scene.camera, |step| step.camera)
    }

    /// With the chosen axis up.
    pub fn camera(&self, scene: &Scene) -> CameraSpec {
        let stated = self.stated_camera(scene);
        self.up.map_or(stated, |up| CameraSpec { up: Some(up), real_up: None, ..stated })
    }

    pub fn controls(&self, scene: &Scene) -> Controls {
        self.step(scene).map_or(scene.controls, |step| step.controls)
    }

    pub fn controller(&self, scene: &Scene, size: DVec2) -> Result<Controller> {
        let whole = Viewport::new(size.x, size.y)?;
        let camera = match self.file_camera {
            None => build(&self.camera(scene), scene, whole)?,
            Some(index) => {
                let found = scene.file_cameras.get(index);
                let FileCamera { name, spec } =
                    found.context(format!("the scene has no camera {index}"))?;
                let spec = CameraSpec { real_up: Some(self.camera(scene).real_up()), ..*spec };
                look_through(&spec, scene, whole).context(format!("camera `{name}`"))?
            }
        };
        let mut controller = Controller::new(camera);
        if self.file_camera.is_some() {
            controller.set_viewport(camera.viewport());
        }
        controller.set_scene_bounds(scene.objects.bounds);
        self.controls(scene).give_to(&mut controller);
        Ok(controller)
    }
}

pub fn build(spec: &CameraSpec, scene: &Scene, viewport: Viewport) -> Result<Camera> {
    spec.build(scene.objects.bounds, viewport)
        .map_err(|(key, cause)| anyhow!("camera.{key}: {cause}"))
}

/// A file's camera, orbiting about the scene's depth, with bars where it has its own aspect ratio.
fn look_through(spec: &CameraSpec, scene: &Scene, whole: Viewport) -> Result<Camera> {
    let shape = spec.bounds.map_or(whole.size(), |bounds| bounds.size());
    let size = (shape * (whole.size() / shape).min_element()).min(whole.size());
    let viewport = Viewport::new(size.x, size.y)?.with_origin((whole.size() - size) / 2.0)?;
    let camera = build(spec, scene, viewport)?;
    let (pose, bounds) = (camera.pose(), scene.objects.bounds);
    let depth = pose.depth_of(bounds.center()).max(bounds.size().length() / 10.0).max(1e-9);
    let target = pose.eye() - pose.axes().z_axis * depth;
    Ok(camera.with_pose(pose.with_target(target)?.with_distance(depth)?))
}
