//! Methods that let the application change the rig immediately, such as setting its camera.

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
            // The rotation mode has changed. Trackball mode may have left the camera tilted
            // (rolled). Orbit mode does not allow a tilt if there is an angle limit. If the tilt is
            // no longer allowed, start an animation that removes it.
            if self.limited(self.destination).pose.up_frame != self.destination.pose.up_frame {
                self.start_animation(self.destination, settings.transition);
            }
        }
    }

    /// Replaces the destination camera, which is the camera that the displayed camera moves toward.
    /// This also stops any animation and any inertia.
    pub fn set_camera(&mut self, camera: Camera) {
        let camera = self.adopt(camera);
        self.end_motion();
        self.forget_subject();
        self.projection_history.remember_height(&self.destination);
        self.destination = self.limited(camera);
    }

    /// Moves the camera's target as close to `target` as the limits allow. The eye moves together
    /// with the target. Returns the translation that was applied.
    ///
    /// A running animation or smoothing continues, and uses the new target.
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

    /// Replaces the lens, and ends any running projection switch. Other motion continues:
    /// smoothing, inertia and any animation to another view.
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
        // `self.fit` holds the last request to fit a box into the view. The rig repeats that
        // request when the viewport changes. Repeating it would overwrite the zoom of the new
        // orthographic lens, so discard the request.
        if lens.projection == Projection::Orthographic {
            self.fit = None;
        }
    }

    pub fn set_home(&mut self, camera: Camera) {
        self.home = self.adopt(camera);
        self.limiter = Limiter::new(&self.settings, &self.home);
        // A new home view often means that the scene has changed. The projection history stores
        // cameras and an orthographic view height from the old scene, so reset the history.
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

    /// Sets the viewport. If a request to fit a box into the view is still active, the box is
    /// fitted again for the new viewport.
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
            // The application may have saved the result of the previous fit as its home view. In
            // that case, the result of the new fit becomes the home view.
            if is_at_home {
                self.home = self.destination;
                self.limiter = Limiter::new(&self.settings, &self.home);
            }
        }
    }

    /// Prepares a camera from the application for use in the rig.
    ///
    /// The world up direction of `camera` is copied to all the rig's cameras.
    ///
    /// If `camera` has automatic clip planes, it stores a bounding box from which they are
    /// computed. This method updates that box so that it contains the current scene bounds.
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
                // The bounding box that is stored in `camera` describes the previous scene. This
                // happens when the application saves a camera, changes the scene, and then restores
                // the camera. Use the bounding box of the current scene instead.
                Some(scene) if self.replaced_bounds == Some(own_bounds) => scene,
                // The two bounding boxes may differ, and we cannot tell which one is newer. So the
                // clip planes must enclose both.
                Some(scene) => scene.union(own_bounds),
                None => own_bounds,
            });
        }
        camera
    }

    /// Returns the coordinate frame that defines the world up direction for `pose`.
    ///
    /// The result is normally the frame that is stored in `pose`. But the application may have
    /// copied the pose's up vector from a tilted (rolled) camera. A tilted up vector must not
    /// become the world up. So if the vector seems to be tilted, this method returns the frame that
    /// the rig already uses.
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

    /// Returns all the cameras that the rig stores for later use:
    ///
    /// - the destination camera
    /// - the camera of the home view
    /// - the cameras of the running animation
    /// - the cameras of the last request to fit a box into the view
    /// - the cameras that were saved when the projection was last switched
    fn cameras_mut(&mut self) -> impl Iterator<Item = &mut Camera> {
        [&mut self.destination, &mut self.home]
            .into_iter()
            .chain(self.transition.iter_mut().flat_map(Transition::cameras_mut))
            .chain(self.fit.iter_mut().flat_map(Fit::cameras_mut))
            .chain(self.projection_history.cameras_mut())
    }
}
