//! The camera that a session starts from and resets to: the scene's own, a step's or a file's.

use anyhow::{Context, Result, anyhow};
use glam::{DVec2, DVec3};
use orbitlens::camera::{Camera, Viewport};
use orbitlens::controls::Controller;

use crate::scene::{CameraSpec, Controls, Scene};

#[derive(Clone, Copy, Default)]
pub struct Home {
    pub step: Option<usize>,
    pub file_camera: Option<usize>,
    /// In place of the scene's.
    pub up: Option<DVec3>,
}

impl Home {
    /// The camera and the controls as the file states them.
    pub fn stated(&self, scene: &Scene) -> (CameraSpec, Controls) {
        let step = self.step.and_then(|index| scene.steps.get(index));
        let (camera, controls) =
            step.map_or((scene.camera, scene.controls), |step| (step.camera, step.controls));
        (CameraSpec { up: self.up.or(camera.up), ..camera }, controls)
    }

    pub fn controller(&self, scene: &Scene, size: DVec2) -> Result<Controller> {
        let (whole, (spec, controls)) = (Viewport::new(size.x, size.y)?, self.stated(scene));
        let mut controller = match self.file_camera {
            None => Controller::new(build(&spec, scene, whole)?),
            Some(index) => {
                let found = scene
                    .file_cameras
                    .get(index)
                    .with_context(|| format!("the scene has no camera {index}"))?;
                let camera = look_through(&found.spec, scene, whole)
                    .with_context(|| format!("camera `{}`", found.name))?;
                let mut controller = Controller::new(camera);
                controller.set_viewport(camera.viewport());
                controller
            }
        };
        controller.set_scene_bounds(scene.objects.bounds);
        controls.give_to(&mut controller);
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
    let camera = build(
        spec,
        scene,
        Viewport::new(size.x, size.y)?.with_origin((whole.size() - size) / 2.0)?,
    )?;
    let (pose, bounds) = (camera.pose(), scene.objects.bounds);
    let depth = pose.depth_of(bounds.center()).max(bounds.size().length() / 10.0).max(1e-9);
    Ok(camera.with_pose(
        pose.with_target(pose.eye() - pose.axes().z_axis * depth)?.with_distance(depth)?,
    ))
}
