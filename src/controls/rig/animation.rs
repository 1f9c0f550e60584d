//! Starts and stops the rig's animations.

use glam::DVec3;

use super::Rig;
use super::curve::Curve;
use super::fit::Fit;
use super::limiter::Cause;
use super::projection_history::Conversion;
use super::projection_switch::ProjectionSwitch;
use super::transition::Transition;
use crate::camera::{Aabb, Camera, DollyZoom, FitArea, Projection};
use crate::controls::action::NamedView;

/// Auto-rotation resumes this many seconds after an animation ends.
///
/// An animation usually ends between two frames. The next frame must show exactly the requested
/// view, so auto-rotation must still be paused in that frame. This delay is long enough if the
/// frame rate is at least 20 frames per second.
pub(super) const AUTO_ROTATION_DELAY_SECONDS: f64 = 0.05;

impl Rig {
    /// Returns whether an animation to another view or a projection switch is running.
    #[inline]
    pub fn is_animating(&self) -> bool {
        self.is_animating_view() || self.projection_switch.is_some()
    }

    /// Returns whether an animation to another view is running.
    #[inline]
    pub fn is_animating_view(&self) -> bool {
        self.transition.as_ref().is_some_and(Transition::is_animation)
    }

    /// Returns whether an animation is running to a view that the user or the application
    /// requested.
    ///
    /// A projection switch may start its own animation to adjust the pose. This method returns
    /// `false` for such an animation.
    pub(super) fn has_requested_animation(&self) -> bool {
        self.transition.as_ref().is_some_and(|transition| transition.requested().is_some())
    }

    /// Returns whether an animation or a projection switch has been requested since the previous
    /// call to this method. A request counts even if the camera already shows the requested view.
    #[inline]
    pub fn take_new_animation(&mut self) -> bool {
        std::mem::take(&mut self.has_new_animation)
    }

    /// Animates to a camera that the application provided.
    pub fn animate_to(&mut self, camera: Camera, seconds: f64) {
        let camera = self.adopt(camera);
        self.forget_subject();
        self.start_animation(camera, seconds);
    }

    pub fn animate_to_home(&mut self) {
        self.forget_subject();
        self.start_animation(self.home, self.settings.transition);
    }

    /// Starts an animation to a view in which the box `bounds` fills `area` of the viewport.
    pub fn fit(&mut self, bounds: Aabb, area: FitArea) {
        let fit = Fit::new(self.destination, bounds, area, &self.limiter);
        self.forget_subject();
        self.start_animation(fit.result(), self.settings.transition);
        self.fit = Some(fit);
    }

    /// Animates to a view of the target along a coordinate axis, with no tilt (roll).
    pub fn look_from(&mut self, view: NamedView) {
        let mut camera = self.destination;
        (camera.pose.polar, camera.pose.azimuth) = view.angles();
        camera.pose.up_frame = camera.pose.world_up_frame();
        // The camera will see a different surface from the new direction, so the remembered surface
        // depth no longer applies.
        self.surface_depth_ratio = None;
        self.start_animation(camera, self.settings.transition);
    }

    /// Starts an animation that moves the camera sideways, until `point` is in the centre of the
    /// view. `point` becomes the target. The camera does not move forward or backward, so the depth
    /// of `point` stays the same.
    pub fn center_on(&mut self, point: DVec3) {
        let mut camera = self.interrupted_destination();
        if let Ok(pose) = camera.pose.with_distance(camera.pose.depth_of(point)) {
            camera.pose = pose;
        }
        camera.pose.target = point;
        self.forget_subject();
        self.start_animation(camera, self.settings.transition);
    }

    /// Starts an animated switch to `projection`. If an animation to another view is running, that
    /// animation continues.
    pub fn switch_projection(&mut self, projection: Projection) {
        self.start_projection_switch(projection, self.settings.transition);
        self.has_new_animation = true;
    }

    /// Stops inertia and any animation to another view, because the user has taken control.
    /// Smoothing and any projection switch continue.
    ///
    /// The camera normally stops where it is. But if no time has passed since the animation was
    /// requested, the camera jumps to the end of the animation. This helps a script that sends a
    /// second command immediately after the first. The script gets the same result as if it had
    /// waited for the first command's animation to end.
    #[inline]
    pub fn interrupt(&mut self) {
        self.inertia = None;
        if let Some(transition) = &self.transition
            && transition.is_animation()
        {
            if transition.has_started() {
                self.stop_transition();
            }
            self.transition = None;
            self.auto_rotation_pause = 0.0;
            // An animation can start a projection switch, and both then have the same duration.
            // That duration may be long. Shorten the switch, so that the user does not have to wait
            // for it.
            self.end_projection_switch_within(self.settings.transition);
        }
    }

    /// Returns the destination camera as it would be after a call to [`Self::interrupt`]. During an
    /// animation, the result is the view that the animation has reached.
    pub fn interrupted_destination(&self) -> Camera {
        match &self.transition {
            Some(transition) if transition.is_animation() && transition.has_started() => {
                self.limited(self.transition_camera())
            }
            _ => self.destination,
        }
    }

    /// Stops all motion at the camera's current position.
    ///
    /// During a projection switch, the lens is between perspective and orthographic. Such a lens is
    /// not suitable for normal use. The camera therefore jumps to the projection that looks more
    /// like the current image.
    pub fn stop(&mut self) {
        if self.projection_switch.is_some() {
            let perspective = self.transition_camera().with_projection(Projection::Perspective);
            let fov_fraction =
                self.displayed.section_at(1.0).size.y / perspective.section_at(1.0).size.y;
            let nearest =
                if fov_fraction > 0.5 { Projection::Perspective } else { Projection::Orthographic };
            self.start_projection_switch(nearest, 0.0);
        }
        if self.transition.is_some() {
            self.stop_transition();
        }
        self.end_motion();
    }

    /// Ends all motion without changing the destination camera.
    pub(super) fn end_motion(&mut self) {
        self.transition = None;
        self.projection_switch = None;
        self.inertia = None;
        self.auto_rotation_pause = 0.0;
    }

    /// Discards the last request to fit a box into the view, and the depth of the last picked
    /// surface. Call this before moving to a different view, because both values apply only to the
    /// old view.
    pub(super) fn forget_subject(&mut self) {
        self.fit = None;
        self.surface_depth_ratio = None;
    }

    /// Clamps `camera` to the limits, and starts an animation from the current view to that camera.
    pub(super) fn start_animation(&mut self, camera: Camera, seconds: f64) {
        let destination = self.limited(camera);
        self.start_projection_switch(destination.lens.projection, seconds);
        self.end_projection_switch_within(seconds);

        let start = self.with_nearest_azimuth(self.transition_camera(), &destination);
        let mut transition = Curve::ease_in_out(seconds)
            .map(|curve| Transition::animation(start, curve, &self.settings.limits));
        if let Some(transition) = &mut transition {
            transition.set_requested(camera);
        }
        self.replace_transition(transition, destination);
        self.drop_empty_transition();

        self.inertia = None;
        self.auto_rotation_pause =
            if self.is_animating() { seconds + AUTO_ROTATION_DELAY_SECONDS } else { 0.0 };
        self.has_new_animation = true;
    }

    /// Updates the destination camera, and any running animation or smoothing, after the limits
    /// have changed.
    pub(super) fn reapply_limits(&mut self) {
        let requested = self.transition.as_ref().and_then(Transition::requested);
        let destination = self.limited(requested.unwrap_or(self.destination));
        let current = self.transition_camera();
        let mut start = current;
        if self.is_animating_view() && current.pose.is_tilted() {
            // The camera is tilted (rolled), and the animation should remove the tilt gradually.
            // `self.limited` would remove the tilt immediately if there is an angle limit. So clamp
            // with `Cause::Interpolation` instead, which keeps the tilt.
            self.limiter.clamp(&mut start, Cause::Interpolation);
        } else {
            start = self.limited(current);
        }
        if start.is_identical_to(&current) && destination.is_identical_to(&self.destination) {
            return;
        }
        let start = self.with_nearest_azimuth(start, &destination);
        let transition =
            self.transition.map(|old| old.continued_from(start, &self.settings.limits));
        self.replace_transition(transition, destination);
    }

    /// Starts an animated switch to `projection` that lasts for `seconds`. Does nothing if the
    /// destination camera already has that projection. The animation is a dolly zoom: the eye moves
    /// while the field of view changes.
    ///
    /// The destination camera gets the new projection immediately. Any input during the dolly zoom
    /// therefore uses the new projection.
    fn start_projection_switch(&mut self, projection: Projection, seconds: f64) {
        if projection == self.destination.lens.projection {
            return;
        }
        let curve = Curve::ease_in_out(seconds);
        let slope_rate = match &self.projection_switch {
            Some(switch) => switch.slope_rate(&self.transition_camera()),
            None => 0.0,
        };
        // The projection switch may also change the pose. For example, the eye must be raised if
        // the switch would put it below its minimum height. Start an animation, so that the pose
        // changes gradually too.
        if self.transition.is_none()
            && let Some(curve) = curve
        {
            let limits = &self.settings.limits;
            self.transition = Some(Transition::animation(self.destination, curve, limits));
        }
        // The anchor is a point that stays fixed on screen while the projection changes. It has the
        // depth of the surface that the user last pointed at. No anchor is used during an animation
        // to another view, because the camera is moving away from that surface.
        let is_anchored = self.settings.allows_free_pan() && !self.has_requested_animation();
        let anchor = if is_anchored { self.surface_on_line_of_sight() } else { None };
        self.surface_depth_ratio = None;
        let may_move_target = anchor.is_some_and(|point| self.limiter.allows_target(point));
        let conversion = Conversion { projection, anchor, may_move_target };
        let history = &mut self.projection_history;
        self.destination = history.switch(&self.destination, conversion, &self.limiter);
        for camera in self.transition.iter_mut().flat_map(Transition::cameras_mut) {
            *camera = history.convert(camera, conversion, &self.limiter);
        }
        if let Some(point) = anchor {
            self.remember_surface(point);
        }
        self.drop_empty_transition();
        let end = self.transition_camera();
        let dolly_zoom = DollyZoom::new(&self.displayed, &end, anchor);
        self.projection_switch =
            curve.map(|curve| ProjectionSwitch::new(dolly_zoom, curve, slope_rate, &end));
    }

    fn end_projection_switch_within(&mut self, seconds: f64) {
        if let Some(switch) = self.projection_switch {
            self.projection_switch = switch.ending_within(seconds);
        }
    }

    /// Sets a new transition (an animation or smoothing) and a new destination camera. If the old
    /// and the new transition are both animations, the new animation starts with the camera's
    /// current velocity.
    fn replace_transition(&mut self, mut transition: Option<Transition>, destination: Camera) {
        if let Some(transition) = &mut transition
            && let Some(previous) = &self.transition
        {
            transition.inherit_velocity(&destination, previous, &self.destination);
        }
        self.transition = transition;
        self.destination = destination;
    }

    /// Stops the running animation or smoothing. The view at which the camera stops becomes the new
    /// destination.
    fn stop_transition(&mut self) {
        self.destination = self.limited(self.transition_camera());
        self.transition = None;
        self.fit = None;
    }

    /// Returns `start` with its azimuth adjusted, so that an animation to `destination` rotates in
    /// the shorter direction. The adjustment adds a multiple of 2π, until the two azimuths differ
    /// by at most π.
    ///
    /// If there is an azimuth limit, a rotation in the shorter direction could take the camera
    /// outside the allowed range. In that case, `start` is returned unchanged.
    fn with_nearest_azimuth(&self, mut start: Camera, destination: &Camera) -> Camera {
        if self.settings.limits.azimuth().is_none() {
            start.pose.wrap_azimuth_near(destination.pose.azimuth);
        }
        start
    }
}
