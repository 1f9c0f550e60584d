//! Starts and stops the rig's animations.

use glam::DVec3;

use super::curve::Curve;
use super::fit::Fit;
use super::transition::Transition;
use super::{ProjectionSwitch, Rig};
use crate::camera::{Aabb, Camera, DollyZoom, Projection};
use crate::controls::action::NamedView;

impl Rig {
    /// Returns whether the camera is being animated to another view. Smoothing and a projection
    /// switch do not count.
    #[inline]
    pub fn is_animating_view(&self) -> bool {
        self.transition.as_ref().is_some_and(Transition::is_animation)
    }

    /// Returns whether an animation has been requested since the previous call.
    #[inline]
    pub fn take_new_animation(&mut self) -> bool {
        std::mem::take(&mut self.has_new_animation)
    }

    /// Animates to a camera that the application provided.
    pub fn animate_to(&mut self, camera: Camera) {
        let camera = self.adopt(camera);
        self.fit = None;
        self.start_animation(camera);
    }

    pub fn animate_to_home(&mut self) {
        self.fit = None;
        self.start_animation(self.home);
    }

    /// Animates until `bounds` fills the fraction `fill` of the viewport.
    pub fn fit(&mut self, bounds: Aabb, fill: f64) {
        let fit = Fit::new(self.destination, bounds, fill, &self.limiter);
        self.start_animation(fit.result());
        self.fit = Some(fit);
    }

    /// Animates to an untilted view of the target along an axis.
    pub fn look_from(&mut self, view: NamedView) {
        let mut camera = self.destination;
        (camera.pose.polar, camera.pose.azimuth) = view.angles();
        camera.pose.up_frame = camera.pose.world_up_frame();
        self.start_animation(camera);
    }

    /// Animates sideways until `point` is the target. The point keeps its depth from the eye.
    pub fn center_on(&mut self, point: DVec3) {
        let mut camera = self.destination;
        if let Ok(pose) = camera.pose.with_distance(camera.pose.depth_of(point)) {
            camera.pose = pose;
        }
        camera.pose.target = point;
        self.fit = None;
        self.start_animation(camera);
    }

    /// Switches to `projection` with a dolly zoom.
    ///
    /// The destination changes immediately, so input during the dolly zoom already acts on the new
    /// projection.
    pub fn switch_projection(&mut self, projection: Projection) {
        if projection == self.destination.lens.projection {
            return;
        }
        let curve = Curve::ease_in_out(self.settings.transition);
        // The switch may also change the pose, because of the floor or because it undoes an earlier
        // switch. A transition animates that change.
        if self.transition.is_none()
            && let Some(curve) = curve
        {
            let limits = &self.settings.limits;
            self.transition = Some(Transition::animation(self.destination, curve, limits));
        }
        let history = &mut self.projection_history;
        self.destination = history.switch(&self.destination, projection, &self.limiter);
        if let Some(transition) = &mut self.transition {
            *transition.start_mut() =
                history.convert(transition.start(), projection, &self.limiter);
        }
        self.drop_empty_transition();
        self.projection_switch = curve.map(|curve| ProjectionSwitch {
            dolly_zoom: DollyZoom::new(&self.displayed, &self.transition_camera()),
            curve,
        });
    }

    /// Stops inertia, and stops an animation at its current position, because the user has taken
    /// control. Smoothing and a projection switch continue.
    ///
    /// If no time has passed since an animation was requested, it is completed instead. Commands
    /// in a script then have the same result with or without pauses between them.
    #[inline]
    pub fn interrupt(&mut self) {
        self.inertia = None;
        if let Some(transition) = &self.transition
            && transition.is_animation()
        {
            if transition.curve().has_started() {
                self.destination = self.limited(self.transition_camera());
                self.fit = None;
            }
            self.transition = None;
        }
    }

    /// Animates from the current position to `camera`, within the limits.
    pub(super) fn start_animation(&mut self, camera: Camera) {
        let destination = self.limited(camera);
        self.switch_projection(destination.lens.projection);
        let start = self.transition_camera();
        self.destination = destination;
        let start = self.with_nearest_azimuth(start);
        self.transition = Curve::ease_in_out(self.settings.transition)
            .map(|curve| Transition::animation(start, curve, &self.settings.limits));
        self.drop_empty_transition();
        self.inertia = None;
        self.has_new_animation = true;
    }

    /// Updates the destination and a running transition after the limits have changed.
    pub(super) fn reapply_limits(&mut self) {
        let current = self.transition_camera();
        let start = self.limited(current);
        let destination = self.limited(self.destination);
        if start == current && destination == self.destination {
            return;
        }
        self.destination = destination;
        if let Some(transition) = &self.transition {
            let start = self.with_nearest_azimuth(start);
            self.transition = Some(transition.restarted_at(start, &self.settings.limits));
        }
    }

    /// Returns `start` with its azimuth within π of the destination's, so that a transition takes
    /// the shorter direction. With an azimuth limit, it must stay on the allowed arc instead.
    fn with_nearest_azimuth(&self, mut start: Camera) -> Camera {
        if self.settings.limits.azimuth().is_none() {
            start.pose.wrap_azimuth_near(self.destination.pose.azimuth);
        }
        start
    }
}
