//! Changes that the application makes to the rig, and that take effect immediately.

use glam::{DQuat, DVec3};

use super::Rig;
use super::fit::Fit;
use super::limiter::Limiter;
use super::projection_history::ProjectionHistory;
use super::transition::Transition;
use crate::camera::{Aabb, Camera, Lens, Pose, Projection, Viewport};
use crate::compatibility::{TiltEvidence, WorldUp, is_probably_tilt};
use crate::controls::settings::{RotateMode, Settings};

impl Rig {
    pub fn set_settings(&mut self, settings: Settings) {
        let previous = std::mem::replace(&mut self.settings, settings);
        self.limiter = Limiter::new(&self.settings, &self.home);
        if !settings.surface_anchor {
            self.surface_depth_ratio = None;
        }
        if settings.limits != previous.limits {
            self.reapply_limits();
        } else if settings.rotate != previous.rotate {
            // A trackball can tilt (roll) the camera. In orbit mode, no tilt is allowed if there is
            // an angle limit. In that case, start an animation that removes the tilt.
            if self.limited(self.destination).pose.up_frame != self.destination.pose.up_frame {
                self.start_animation(self.destination, settings.transition);
            }
        }
    }

    /// Replaces the destination camera, and ends all motion.
    pub fn set_camera(&mut self, camera: Camera) {
        let camera = self.adopt(camera);
        self.end_motion();
        self.forget_subject();
        self.projection_history.remember_height(&self.destination);
        self.destination = self.limited(camera);
    }

    /// Moves the target to `target` as far as the limits allow, and moves the eye with it. Returns
    /// the translation that was applied. A running animation or smoothing continues around the new
    /// target.
    pub fn set_target(&mut self, target: DVec3) -> DVec3 {
        let previous_target = self.destination.pose.target;
        self.destination.pose.target = target;
        self.destination = self.limited(self.destination);
        let offset = self.destination.pose.target - previous_target;
        if let Some(transition) = &mut self.transition {
            transition.set_target(self.destination.pose.target);
        }
        if let Some(inertia) = &mut self.inertia {
            inertia.translate(offset);
        }
        offset
    }

    /// Replaces the lens. Smoothing, an animation to another view and inertia continue, but a
    /// running projection switch ends.
    pub fn set_lens(&mut self, lens: Lens) {
        let old = self.destination;
        self.projection_switch = None;
        if lens.projection != old.lens.projection {
            self.surface_depth_ratio = None;
        }
        self.projection_history.remember_height(&old);
        self.destination = self.limited(old.with_lens(lens));
        if let Some(transition) = &mut self.transition {
            transition.set_lens(self.destination.lens, &old);
        }
        self.drop_empty_transition();
        // The last fit of a box is repeated when the viewport changes. That would overwrite the
        // zoom of the new orthographic lens, so forget the fit.
        if lens.projection == Projection::Orthographic {
            self.fit = None;
        }
    }

    pub fn set_home(&mut self, camera: Camera) {
        self.home = self.adopt(camera);
        self.limiter = Limiter::new(&self.settings, &self.home);
        // A new home view often means that the scene has changed. The cameras and the orthographic
        // height in the projection history belong to the old scene, so discard them.
        self.projection_history = ProjectionHistory::default();
        self.projection_history.remember_height(&self.home);
        self.reapply_limits();
    }

    pub fn set_scene_bounds(&mut self, bounds: Aabb) {
        if self.scene_bounds() != Some(&bounds) {
            self.replaced_bounds = self.scene_bounds().copied();
        }
        self.scene_bounds = Some(bounds);
        for camera in self.cameras_mut() {
            if camera.auto_clip.is_some() {
                camera.auto_clip = Some(bounds);
            }
        }
    }

    /// Sets the viewport. If a box is still being fitted into the view, the fit is repeated for the
    /// new viewport.
    pub fn set_viewport(&mut self, viewport: Viewport) {
        self.has_viewport = true;
        if viewport == self.destination.viewport {
            return;
        }
        let is_at_home = self.destination == self.home;
        self.destination.viewport = viewport;
        if let Some(fit) = &mut self.fit {
            self.destination = fit.repeat(viewport, &self.destination, &self.limiter);
            if let Some(transition) = &mut self.transition
                && transition.requested().is_some()
            {
                transition.set_requested(self.destination);
            }
            // If the application saved the fitted view as its home view, update the home view too.
            if is_at_home {
                self.home = self.destination;
                self.limiter = Limiter::new(&self.settings, &self.home);
            }
        }
    }

    /// Prepares a camera from the application for use in the rig.
    ///
    /// All the rig's cameras are given the world up of `camera`. If `camera` has automatic clip
    /// planes, the box from which they are computed is updated to contain the current scene bounds.
    pub(super) fn adopt(&mut self, mut camera: Camera) -> Camera {
        let world_up = WorldUp::Known(self.choose_world_up_frame(&camera.pose));
        camera.pose.world_up.0 = world_up;
        for own_camera in self.cameras_mut() {
            own_camera.pose.world_up.0 = world_up;
        }
        self.has_been_tilted |= camera.pose.is_tilted();
        if let Some(own_bounds) = camera.auto_clip {
            self.camera_bounds = Some(own_bounds);
            camera.auto_clip = Some(match self.scene_bounds {
                // The camera's box is the bounding box of the previous scene. The application
                // therefore saved this camera before the scene changed. Use the current box.
                Some(scene) if self.replaced_bounds == Some(own_bounds) => scene,
                // The camera's box may be older or newer than the scene's box. The clip planes must
                // therefore enclose both boxes.
                Some(scene) => scene.union(own_bounds),
                None => own_bounds,
            });
        }
        camera
    }

    /// Returns the coordinate frame that defines the world up for `pose`.
    ///
    /// This is normally the pose's own frame. But the pose's up vector may come from a tilted
    /// (rolled) camera, and such a vector must not become the world up. If that seems to be the
    /// case, this returns the rig's current frame instead.
    fn choose_world_up_frame(&self, pose: &Pose) -> DQuat {
        let evidence = TiltEvidence {
            current_up: self.destination.pose.up(),
            is_trackball: self.settings.rotate == RotateMode::Trackball,
            has_been_tilted: self.has_been_tilted,
        };
        match pose.world_up.0 {
            WorldUp::Known(frame) => frame,
            WorldUp::Assumed(frame) if !is_probably_tilt(pose.up(), &evidence) => frame,
            _ => self.destination.pose.world_up_frame(),
        }
    }

    /// Returns every camera that may be displayed later.
    fn cameras_mut(&mut self) -> impl Iterator<Item = &mut Camera> {
        [&mut self.destination, &mut self.home]
            .into_iter()
            .chain(self.transition.iter_mut().flat_map(Transition::cameras_mut))
            .chain(self.fit.iter_mut().flat_map(Fit::cameras_mut))
            .chain(self.projection_history.cameras_mut())
    }
}
