//! The host puts the camera somewhere. Only this can change the real up.

use glam::DVec3;

use super::{Controller, RotateMode};
use crate::camera::{Aabb, Camera, DIRECTION_TOLERANCE, Pose};

impl Controller {
    /// Shows this camera at once, within the limits. The viewport stays the controller's, and the
    /// camera's [real up](crate::camera::Pose::real_up) becomes the controller's. An up that is
    /// only the trackball's tilt, handed back, does not.
    pub fn set_camera(&mut self, camera: Camera) {
        let camera = self.adopt_up(camera);
        self.motion.jump_to(camera, &self.settings);
        self.coast = None;
        self.refresh();
    }

    /// Moves to this camera with its lens and its real up, the short way round and within the
    /// limits. Input interrupts the move.
    pub fn animate_to(&mut self, camera: Camera) {
        let camera = self.adopt_up(camera);
        self.start_animation(camera);
        self.refresh();
    }

    /// Moves to look from `eye` at `target`, as [`Self::animate_to`] does. The lens and the real up
    /// stay. If they are one point, or not finite, nothing happens.
    pub fn look_at(&mut self, eye: DVec3, target: DVec3) {
        if let Ok(pose) = Pose::look_at_in(self.motion.goal.pose.world_up_frame(), eye, target) {
            self.animate_to(self.motion.goal.with_pose(pose));
        }
    }

    /// Moves until this box fills 1 - `margin` of the viewport's tighter side, from the present
    /// angle and within the limits. The scene's bounds stay. The margin counts from 0 to 0.99, and
    /// for a box or a margin that is not finite, nothing happens.
    pub fn fit(&mut self, selection: Aabb, margin: f64) {
        if selection.is_valid() && margin.is_finite() {
            // A margin of 1 would put the eye at infinity.
            self.start_fit(selection, 1.0 - margin.clamp(0.0, 0.99));
            self.refresh();
        }
    }

    /// Moves the target there at once, within the limits, and the eye with it. Call it in every
    /// frame to follow something: a drag, smoothing, inertia and an animated turn all go on, and
    /// it reports a change without a start or an end. A point that is not finite is ignored.
    pub fn set_target(&mut self, target: DVec3) {
        let Ok(pose) = self.motion.goal.pose.with_target(target) else { return };
        let shift = self.motion.set_target(pose.target, &self.settings);
        self.gesture.carry(shift);
        self.coast.iter_mut().for_each(|coast| coast.carry(shift));
        self.refresh_quietly();
    }

    /// The view that [`Action::Reset`](super::Action::Reset) returns to. Its target is the centre of
    /// the pan limit.
    pub fn home(&self) -> &Camera {
        &self.motion.home
    }

    /// Changes the home view. Its real up becomes the controller's.
    pub fn set_home(&mut self, camera: Camera) {
        let home = self.adopt_up(camera);
        self.motion.set_home(home, &self.settings);
        self.refresh();
    }

    /// Says what [`Action::Fit`](super::Action::Fit) frames. Where the camera clips automatically,
    /// it does so round this box from now on. A box that is not finite is ignored.
    pub fn set_scene_bounds(&mut self, scene: Aabb) {
        if !scene.is_valid() {
            return;
        }
        self.scene = Some(scene);
        for camera in [&mut self.motion.goal, &mut self.motion.home] {
            *camera = camera.with_auto_clip(camera.auto_clip.and(Some(scene)));
        }
        self.refresh();
    }

    /// Makes this camera's real up that of all the controller's cameras. If it has only a tilt for
    /// one, it takes theirs instead.
    fn adopt_up(&mut self, mut camera: Camera) -> Camera {
        if self.has_lost_real_up(&camera.pose) {
            camera.pose.world_up_frame = self.motion.goal.pose.world_up_frame;
        }
        let before_pinch = self.half_pinch.as_mut().map(|half| &mut half.before);
        for own in self.motion.cameras_mut().chain(before_pinch) {
            own.pose.world_up_frame = camera.pose.world_up_frame;
        }
        camera
    }

    /// Whether a pose has lost its real up. A host may build a tilted pose again from its eye, its
    /// target and `Pose::up`, and then the tilt looks like a new real up. No one sign tells the two
    /// apart, so two of three must agree.
    fn has_lost_real_up(&self, pose: &Pose) -> bool {
        if pose.world_up_frame.0.is_none() {
            return true;
        }
        let is_trackball = self.settings.rotate == RotateMode::Trackball;
        let is_present_up = pose.up().abs_diff_eq(self.motion.goal.pose.up(), DIRECTION_TOLERANCE);
        // Worlds nearly always have an axis for up.
        let is_slanted = pose.up().abs().max_element() < 1.0 - DIRECTION_TOLERANCE;
        let signs = u8::from(is_trackball) + u8::from(is_present_up) + u8::from(is_slanted);
        !pose.is_tilted() && signs >= 2
    }
}
