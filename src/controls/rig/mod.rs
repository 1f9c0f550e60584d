//! The rig, which owns the cameras and everything that moves or limits them.
//!
//! The rig has two main cameras. Input and commands change the *destination* camera immediately.
//! The *displayed* camera is the one to draw with. It equals the destination, except during a
//! *transition* (smoothing or an animation) or a switch between the two projections.
//!
//! The rig's fields are private, so no other code can write to a camera. It keeps these invariants:
//!
//! - The destination is within the limits.
//! - Every camera that may be displayed later has the same world up.
//! - A transition starts in the same projection as the destination. A change of projection is
//!   displayed separately, by a dolly zoom.
//!
//! This file has the rig's state, and the methods that apply the user's moves. `animation.rs`,
//! `placing.rs` and `time.rs` have the other methods of [`Rig`].

mod animation;
mod apply;
mod curve;
mod fit;
mod inertia;
mod limiter;
mod placing;
mod projection_history;
mod projection_switch;
mod time;
mod transition;
mod velocity;

use glam::DVec3;

use super::moves::CameraMove;
use super::settings::{RotateMode, Settings};
use crate::camera::{Aabb, Camera, Viewport, is_valid_point};
use crate::compatibility::WorldUp;
use apply::apply_move;
use curve::Curve;
use fit::Fit;
use inertia::Inertia;
use limiter::{Cause, Limiter};
use projection_history::ProjectionHistory;
use projection_switch::ProjectionSwitch;
use transition::Transition;

#[derive(Clone, Debug)]
pub(super) struct Rig {
    settings: Settings,
    /// Derived from `settings` and `home`.
    limiter: Limiter,

    destination: Camera,
    /// The camera to draw with, as of the last call to [`Self::update_displayed`].
    displayed: Camera,
    home: Camera,
    /// The box that the application passed to `set_scene_bounds`.
    scene_bounds: Option<Aabb>,
    /// The scene's bounding box before `set_scene_bounds` last changed it.
    replaced_bounds: Option<Aabb>,
    /// The scene's bounding box, copied from a camera's `auto_clip` field. This box is updated
    /// whenever the application provides a camera that uses automatic clipping.
    camera_bounds: Option<Aabb>,
    /// Whether the destination camera has ever been tilted (rolled, for example by a trackball
    /// drag). [`is_probably_tilt`] needs to know this.
    ///
    /// [`is_probably_tilt`]: crate::compatibility::is_probably_tilt
    has_been_tilted: bool,
    /// Whether the application has provided a viewport. Until it does, the cameras use a default
    /// viewport size.
    has_viewport: bool,

    transition: Option<Transition>,
    projection_switch: Option<ProjectionSwitch>,
    inertia: Option<Inertia>,
    /// The most recent request to fit a box into the view. If the viewport changes, the rig repeats
    /// this request for the new viewport.
    ///
    /// The request is discarded once its animation has ended and the application has provided a
    /// viewport.
    fit: Option<Fit>,
    projection_history: ProjectionHistory,
    /// The depth of the last picked surface, divided by the target's depth. This ratio is stored
    /// only while `Settings::surface_anchor` is on.
    ///
    /// When a perspective camera zooms toward the surface, both depths are multiplied by the same
    /// factor. The ratio therefore stays correct, while a stored depth would not.
    surface_depth_ratio: Option<f64>,
    /// Whether an animation has been requested since the last call to `take_new_animation`.
    has_new_animation: bool,
    /// An animation pauses auto-rotation. This is the remaining time of that pause, in seconds.
    auto_rotation_pause: f64,
}

impl Rig {
    pub fn new(mut camera: Camera) -> Self {
        camera.pose.world_up.0 = WorldUp::Known(camera.pose.world_up_frame());
        let settings = Settings::default();
        Self {
            settings,
            limiter: Limiter::new(&settings, &camera),
            destination: camera,
            displayed: camera,
            home: camera,
            scene_bounds: None,
            replaced_bounds: None,
            camera_bounds: camera.auto_clip,
            has_been_tilted: camera.pose.is_tilted(),
            has_viewport: camera.viewport != Viewport::default(),
            transition: None,
            projection_switch: None,
            inertia: None,
            fit: None,
            projection_history: ProjectionHistory::default(),
            surface_depth_ratio: None,
            has_new_animation: false,
            auto_rotation_pause: 0.0,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn destination(&self) -> &Camera {
        &self.destination
    }

    pub fn displayed(&self) -> &Camera {
        &self.displayed
    }

    pub fn home(&self) -> &Camera {
        &self.home
    }

    /// Returns the box that `Action::Fit` fits into the viewport.
    #[inline]
    pub fn scene_bounds(&self) -> Option<&Aabb> {
        self.scene_bounds.as_ref().or(self.camera_bounds.as_ref())
    }

    /// Returns the depth of the last picked surface divided by the target's depth, if it is known.
    pub fn surface_depth_ratio(&self) -> Option<f64> {
        self.surface_depth_ratio
    }

    /// Returns whether the next projection switch would undo the previous switch, by restoring the
    /// camera exactly as it was before.
    pub fn can_undo_switch(&self) -> bool {
        self.projection_history.can_undo_switch(&self.destination)
    }

    /// Records a surface `point` that the application has just picked.
    pub fn record_pick(&mut self, point: DVec3) {
        self.remember_surface(point);
        // `point` must stay at the same screen position when the projection changes. So forget the
        // camera that was saved at the last change of projection. Otherwise, changing back would
        // restore that camera, and `point` would move.
        if self.settings.surface_anchor {
            self.projection_history.forget_last_switch();
        }
    }

    /// Remembers the depth of a surface `point`, if `Settings::surface_anchor` is on.
    pub fn remember_surface(&mut self, point: DVec3) {
        if self.settings.surface_anchor && self.destination.can_project(point) {
            let pose = &self.destination.pose;
            self.surface_depth_ratio = Some(pose.depth_of(point) / pose.distance);
        }
    }

    /// Applies one of the user's moves to the destination camera. This stops any animation and
    /// inertia.
    #[inline]
    pub fn apply(&mut self, camera_move: CameraMove) {
        self.interrupt();
        self.restart_smoothing();
        self.move_destination(camera_move);
        self.drop_empty_transition();
    }

    /// Undoes the user's most recent moves, by setting the destination camera back to `earlier`.
    pub fn restore_destination(&mut self, mut earlier: Camera) {
        self.restart_smoothing();
        earlier.pose.world_up = self.destination.pose.world_up;
        self.destination = earlier;
    }

    /// Starts inertia after the user releases a drag, if the settings enable inertia.
    pub fn start_inertia(&mut self, move_per_pixel: CameraMove, pixels_per_second: f64) {
        // Each movement of a drag stops any animation. So if an animation is running now, it was
        // requested after the drag's last movement. Inertia must not disturb that newer animation.
        if self.has_requested_animation() {
            return;
        }
        self.inertia = Inertia::new(move_per_pixel, pixels_per_second, self.settings.inertia);
        self.drop_finished_inertia();
    }

    /// Recomputes the displayed camera, and returns whether it changed.
    #[inline]
    pub fn update_displayed(&mut self) -> bool {
        let camera = if self.is_interpolating() { &self.interpolated() } else { &self.destination };
        let has_changed = !camera.is_identical_to(&self.displayed);
        self.displayed = *camera;
        has_changed
    }

    /// Returns whether the displayed camera is still moving toward the destination camera.
    #[inline]
    fn is_interpolating(&self) -> bool {
        self.transition.is_some() || self.projection_switch.is_some()
    }

    /// Returns the camera to display while smoothing, an animation or a projection switch is
    /// running.
    fn interpolated(&self) -> Camera {
        let mut camera = self.transition_camera();
        if let Some(switch) = &self.projection_switch {
            let max_distance = self.limiter.distance_to_floor(&camera.pose);
            camera = switch.sample(&camera, max_distance);
        }
        self.limiter.clamp(&mut camera, Cause::Interpolation);
        camera
    }

    /// Returns the camera that the running animation or smoothing has reached. The effect of a
    /// running projection switch is not included.
    fn transition_camera(&self) -> Camera {
        let Some(transition) = &self.transition else { return self.destination };
        let mut camera = transition.sample(&self.destination);
        // When an animation replaces another animation, the camera keeps its velocity. Because of
        // that velocity, the distance or zoom may leave the range between its start and end values.
        // The value may then exceed a limit, so clamp it.
        self.limiter.clamp_scale(&mut camera);
        camera
    }

    #[inline]
    fn move_destination(&mut self, camera_move: CameraMove) {
        let rotation =
            apply_move(&mut self.destination, camera_move, &self.settings, &self.limiter);
        let Some(rotation) = rotation else { return };
        self.has_been_tilted |= self.settings.rotate == RotateMode::Trackball;
        if let Some(transition) = &mut self.transition {
            transition.add_rotation(rotation);
        }
    }

    /// Starts smoothing from the camera's current position. Call this before moving the
    /// destination.
    #[inline]
    fn restart_smoothing(&mut self) {
        if let Some(curve) = Curve::decay(self.settings.smoothing) {
            let start = self.transition_camera();
            self.transition = Some(Transition::smoothing(start, curve, self.transition.as_ref()));
        } else {
            self.transition = None;
        }
    }

    /// Removes the animation or smoothing if its start and end cameras are equal. Otherwise, the
    /// application would be asked to draw frames in which nothing moves.
    #[inline]
    fn drop_empty_transition(&mut self) {
        if let Some(transition) = &self.transition
            && *transition.start() == self.destination
        {
            self.transition = None;
        }
    }

    fn drop_finished_inertia(&mut self) {
        if let Some(inertia) = &self.inertia
            && !inertia.can_move(&self.destination, &self.settings, &self.limiter)
        {
            self.inertia = None;
        }
    }

    /// Returns the point on the camera's line of sight that is at the same depth as the last picked
    /// surface.
    fn surface_on_line_of_sight(&self) -> Option<DVec3> {
        let pose = &self.destination.pose;
        let toward_eye = pose.distance * (1.0 - self.surface_depth_ratio?);
        let point = pose.target + pose.axes().z_axis * toward_eye;
        is_valid_point(point).then_some(point)
    }

    /// Returns a copy of `camera` that has the rig's viewport and is clamped to the limits.
    fn limited(&self, mut camera: Camera) -> Camera {
        camera.viewport = self.destination.viewport;
        self.limiter.clamp(&mut camera, Cause::Replacement);
        camera
    }
}
