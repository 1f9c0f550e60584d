//! The host puts the camera somewhere. Only this can change the real up.

use glam::DVec3;

use super::fit::Fit;
use super::glide::{Curve, Glide};
use super::limiter::Cause;
use super::projection_history::ProjectionHistory;
use super::stream::ScrollStream;
use super::{Controller, RotateMode};
use crate::camera::{Aabb, Camera, Pose};

impl Controller {
    /// Shows this camera at once, within the limits. The viewport stays the controller's, and the
    /// camera's [real up](crate::camera::Pose::real_up) becomes the controller's. An up that is
    /// only the trackball's tilt, handed back, does not.
    pub fn set_camera(&mut self, camera: Camera) {
        (self.glide, self.dolly_zoom, self.coast, self.fit) = (None, None, None, None);
        let camera = self.adopt_up(camera);
        self.history.note_box(&self.goal);
        self.goal = self.limited(camera);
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
        if let Ok(pose) = Pose::look_at_in(self.goal.pose.real_up_frame(), eye, target) {
            self.animate_to(self.goal.with_pose(pose));
        }
    }

    /// Moves until this box fills 1 - `margin` of the viewport's tighter side, from the present
    /// angle and within the limits. The scene's bounds stay. The margin counts from 0 to 0.99, and
    /// for a box or a margin that is not finite, nothing happens.
    pub fn fit(&mut self, selection: Aabb, margin: f64) {
        if selection.is_usable() && margin.is_finite() {
            // A margin of 1 would put the eye at infinity.
            self.start_fit(selection, 1.0 - margin.clamp(0.0, 0.99));
            self.refresh();
        }
    }

    /// Moves the target there at once, within the limits, and the eye with it. Call it in every
    /// frame to follow something: a drag, smoothing, inertia and an animated turn all go on, and
    /// it reports a change without a start or an end. A point that is not finite is ignored.
    pub fn set_target(&mut self, target: DVec3) {
        let Ok(pose) = self.goal.pose.with_target(target) else { return };
        let (mut moved, before) = (self.goal.with_pose(pose), self.goal.pose.target);
        self.limiter().clamp(&mut moved, Cause::Host);
        self.goal = moved;
        if let Some(glide) = &mut self.glide {
            (glide.from.pose.target, glide.turn.pivot) = (moved.pose.target, None);
        }
        let shift = moved.pose.target - before;
        self.gesture.carry(shift);
        self.coast.iter_mut().for_each(|coast| coast.carry(shift));
        self.show_quietly();
    }

    /// The view that [`Action::Reset`](super::Action::Reset) returns to. Its target is the centre of
    /// the pan limit.
    pub fn home(&self) -> &Camera {
        &self.home
    }

    /// Changes the home view. Its real up becomes the controller's.
    pub fn set_home(&mut self, camera: Camera) {
        self.home = self.adopt_up(camera);
        // It may be of a scene of quite another size.
        self.history = ProjectionHistory::default();
        self.history.note_box(&camera);
        self.reapply_limits();
        self.refresh();
    }

    /// Says what [`Action::Fit`](super::Action::Fit) frames. Where the camera clips automatically,
    /// it does so round this box from now on. A box that is not finite is ignored.
    pub fn set_scene_bounds(&mut self, scene: Aabb) {
        if !scene.is_usable() {
            return;
        }
        self.scene = Some(scene);
        for camera in [&mut self.goal, &mut self.home] {
            *camera = camera.with_auto_clip(camera.auto_clip.and(Some(scene)));
        }
        self.refresh();
    }

    /// Gives all the controller's cameras this one's real up, or it theirs if its own is a tilt.
    fn adopt_up(&mut self, mut camera: Camera) -> Camera {
        if self.is_only_tilted(&camera.pose) {
            camera.pose.real_up_frame = self.goal.pose.real_up_frame;
        }
        let on_its_way = self.glide.iter_mut().map(|glide| &mut glide.from);
        for own in on_its_way.chain([&mut self.goal, &mut self.home]) {
            own.pose.real_up_frame = camera.pose.real_up_frame;
        }
        camera
    }

    /// Whether a pose has lost its real up. One that was built again from an eye, a target and
    /// `Pose::up` takes its tilt for the real up, so two signs of three must say otherwise.
    fn is_only_tilted(&self, pose: &Pose) -> bool {
        let signs = [
            self.settings.rotate == RotateMode::Trackball,
            pose.up().abs_diff_eq(self.goal.pose.up(), 1e-9),
            // Worlds nearly always have an axis for up.
            pose.up().abs().max_element() < 1.0 - 1e-9,
        ];
        pose.real_up_frame.0.is_none()
            || !pose.is_tilted() && signs.iter().filter(|is| **is).count() >= 2
    }

    /// The limits have changed. A move that they cut into starts again from where it is.
    pub(super) fn reapply_limits(&mut self) {
        let ends = [self.gliding(), self.goal];
        let held @ [from, goal] = ends.map(|camera| self.limited(camera));
        if held != ends {
            self.goal = goal;
            self.glide = self.glide.map(|glide| self.way_from(from, glide.curve.restarted()));
        }
    }

    pub(super) fn start_fit(&mut self, scene: Aabb, fill: f64) {
        let fit = Fit::new(self.goal, scene, fill, &self.limiter());
        self.glide_to(fit.result);
        self.fit = Some(fit);
    }

    /// Starts an animated move to a place of its own, which no earlier fit has a say in.
    pub(super) fn start_animation(&mut self, camera: Camera) {
        self.fit = None;
        self.glide_to(camera);
    }

    pub(super) fn glide_to(&mut self, camera: Camera) {
        let goal = self.limited(camera);
        self.switch_to(goal.lens.projection);
        let from = self.gliding();
        (self.goal, self.coast) = (goal, None);
        let glide = Curve::ease(self.settings.transition).map(|curve| self.way_from(from, curve));
        self.glide = glide.filter(|glide| glide.from != goal);
        if self.glide.is_some() {
            self.stream.iter_mut().for_each(ScrollStream::overtake);
        }
    }

    /// The short way to the goal.
    fn way_from(&self, mut from: Camera, curve: Curve) -> Glide {
        // Under an azimuth limit both ends lie on its arc, and the way between them must too.
        if self.settings.limits.azimuth().is_none() {
            from.pose.wrap_near(self.goal.pose.azimuth);
        }
        Glide::new(from, curve, &self.settings.limits)
    }
}
