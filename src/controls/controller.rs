//! From input to the camera: a press starts a drag, and each move of the pointer changes two angles.
//!
//! This file follows a mouse drag. `mod.rs` says what each of its neighbours holds.

use std::f64::consts::TAU;

use glam::{DQuat, DVec2, DVec3};

use super::events::Events;
use super::gesture::{Clicks, Gesture, Grab};
use super::inertia::Coast;
use super::limiter::{Cause, Limiter};
use super::motion::Motion;
use super::moves::{CameraMove, Turn, pan, turn_about, twist};
use super::pinch::HalfPinch;
use super::stream::ScrollStream;
use super::zoom::zoom;
use super::{Bindings, Button, Input, Modifiers, PanMode, RotateMode, Settings};
use crate::camera::{Aabb, Camera, Ray};

/// No screen is this many pixels across. Input beyond it is noise, and would cost digits.
pub(super) const FARTHEST_PIXEL: f64 = 1e9;

/// Asks the host for the surface point that a ray hits.
pub(super) type Pick<'a> = &'a mut dyn FnMut(Ray) -> Option<DVec3>;

/// Orbit controls. [`Self::handle`] and [`Self::update`] never allocate, and no input makes its
/// matrix infinite.
///
/// ```
/// use orbitlens::camera::Camera;
/// use orbitlens::controls::{Button, Controller, Input, Modifiers};
/// use orbitlens::glam::DVec2;
///
/// let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
/// controller.handle(Input::Resize(DVec2::new(800.0, 600.0)));
///
/// let (button, modifiers) = (Button::Left, Modifiers::NONE);
/// controller.handle(Input::Down { button, position: DVec2::new(400.0, 300.0), modifiers });
/// controller.handle(Input::Move(DVec2::new(550.0, 300.0)));
/// controller.handle(Input::Up(button));
/// controller.update(1.0 / 60.0);
///
/// assert_eq!(controller.camera().pose().azimuth().to_degrees().round(), -90.0);
/// let uniform: [[f32; 4]; 4] = controller.projection_view_array();
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Controller {
    pub(super) motion: Motion,
    pub(super) settings: Settings,
    /// What a key switches to from the screen pan.
    pub(super) ground_pan: PanMode,
    pub(super) bindings: Bindings,
    pub(super) scene: Option<Aabb>,
    /// Whether the viewport follows the window's size.
    pub(super) fills_window: bool,

    // What the hand is doing, or has left running.
    pub(super) gesture: Gesture,
    pub(super) clicks: Clicks,
    pub(super) half_pinch: Option<HalfPinch>,
    pub(super) stream: Option<ScrollStream>,
    pub(super) pointer: Option<DVec2>,
    pub(super) coast: Option<Coast>,

    pub(super) events: Events,
    #[cfg(feature = "winit")]
    pub(super) winit: Option<LastCall<super::WinitInput, super::Instant>>,
    #[cfg(feature = "egui")]
    pub(super) egui: Option<LastCall<super::EguiInput, f64>>,
}

/// What one call of an adapter leaves for the next.
#[cfg(any(feature = "winit", feature = "egui"))]
#[derive(Clone, Debug)]
pub(super) struct LastCall<Adapter, Time> {
    pub adapter: Adapter,
    pub time: Time,
    /// Whether it asked for the next frame of a move.
    pub was_drawing: bool,
}

impl Controller {
    /// Controls for this camera, which also becomes the home view.
    pub fn new(mut camera: Camera) -> Self {
        camera.pose.world_up_frame.0 = Some(camera.pose.world_up_frame());
        Self {
            motion: Motion::at_rest(camera),
            settings: Settings::default(),
            ground_pan: PanMode::Ground,
            bindings: Bindings::default(),
            scene: camera.auto_clip,
            fills_window: true,
            gesture: Gesture::Idle,
            clicks: Clicks::default(),
            half_pinch: None,
            stream: None,
            pointer: None,
            coast: None,
            events: Events::default(),
            #[cfg(feature = "winit")]
            winit: None,
            #[cfg(feature = "egui")]
            egui: None,
        }
    }

    /// Takes one input, and returns whether to draw again.
    ///
    /// Pass on every release and every move, even over your own interface. To keep a gesture from
    /// starting there, hold back only the press or the scroll.
    pub fn handle(&mut self, input: Input) -> bool {
        self.handle_with_pick(input, |_| None)
    }

    /// As [`Self::handle`], for a host that can say which point of its scene a ray hits.
    ///
    /// `pick` is called only when the answer matters: for zoom to the cursor, orbit about the
    /// cursor, and a double click.
    pub fn handle_with_pick(
        &mut self,
        input: Input,
        mut pick: impl FnMut(Ray) -> Option<DVec3>,
    ) -> bool {
        self.dispatch(input, &mut pick)
    }

    fn dispatch(&mut self, input: Input, pick: Pick<'_>) -> bool {
        match input {
            Input::Resize(size) => return self.fills_window && self.resize(size),
            Input::Blur => self.gesture = Gesture::Idle,
            _ if !self.accepts(&input) => {}
            Input::Down { button, position, modifiers } => {
                self.press(button, position, modifiers, pick)
            }
            Input::Move(position) => self.move_to(position),
            Input::Up(button) => self.release(button, pick),
            Input::Touch { id, phase, position } => self.touch(id, phase, position, pick),
            Input::Key { key, modifiers, repeat } => self.press_key(key, modifiers, repeat),
            _ => self.scroll(input, pick),
        }
        self.refresh() | self.needs_frame()
    }

    fn press(&mut self, button: Button, position: DVec2, modifiers: Modifiers, pick: Pick<'_>) {
        self.pointer = Some(position);
        let drag = self.drag_for(self.bindings.drag(button, modifiers));
        let is_taken =
            self.owns(position) && (drag.is_some() || self.bindings.clicks_with(button, modifiers));
        if !self.gesture.yields_to(button, position) || (self.gesture.is_touch() && !is_taken) {
            return;
        }
        self.gesture = Gesture::Idle;
        if is_taken {
            let zooms_sideways = self.bindings.zooms_sideways(button, modifiers);
            let grab = Grab { zooms_sideways, ..self.grab(drag, position, pick) };
            self.begin(Gesture::Mouse(button, grab));
        }
    }

    fn move_to(&mut self, position: DVec2) {
        self.pointer = Some(position);
        if let Gesture::Mouse(_, grab) = &mut self.gesture
            && let Some(camera_move) = grab.drag_to(position, &self.settings)
        {
            self.move_camera(camera_move);
        }
    }

    fn release(&mut self, button: Button, pick: Pick<'_>) {
        if let Gesture::Mouse(held, grab) = self.gesture
            && held == button
        {
            self.let_go(&grab, Some(button), pick);
        }
    }

    pub(super) fn begin(&mut self, gesture: Gesture) {
        if gesture.is_dragging() {
            self.report_start();
        }
        (self.gesture, self.half_pinch) = (gesture, None);
    }

    /// The user starts something, which is news even if the camera was moving already.
    pub(super) fn report_start(&mut self) {
        if !self.is_dragging() {
            self.events.restart();
        }
    }

    /// Ends a drag with this button, or with a finger. It may be a throw, or a double click.
    pub(super) fn let_go(&mut self, grab: &Grab, button: Option<Button>, pick: Pick<'_>) {
        self.gesture = Gesture::Idle;
        if let Some(coast) = grab.thrown(&self.motion.goal, &self.settings) {
            self.coast = Some(coast).filter(|coast| self.has_room_for(coast));
        }
        if self.recenters(button) && self.clicks.release(grab) {
            self.recenter(grab.last, pick);
        }
    }

    /// Applies a move of the user's to the goal. Without smoothing, that is the camera on screen.
    #[inline]
    pub(super) fn move_camera(&mut self, camera_move: CameraMove) {
        self.interrupt();
        // The smooth way would do for both, but it copies a camera for every pointer move.
        if self.settings.smoothing > 0.0 {
            return self.move_smoothly(camera_move);
        }
        self.motion.end_glide();
        self.move_goal(camera_move);
    }

    fn move_smoothly(&mut self, camera_move: CameraMove) {
        self.motion.lag_from_here(&self.settings);
        self.move_goal(camera_move);
        self.motion.end_idle_glide();
    }

    #[inline]
    pub(super) fn move_goal(&mut self, camera_move: CameraMove) {
        let limiter = self.motion.limiter(&self.settings);
        if let Some(turn) = apply(camera_move, &mut self.motion.goal, &self.settings, &limiter) {
            self.motion.note_turn(turn);
        }
    }

    /// The user takes over from a coast or an animation.
    #[inline]
    pub(super) fn interrupt(&mut self) {
        self.coast = None;
        self.motion.interrupt(&self.settings);
    }

    /// Brings the shown camera and the events up to date, and returns whether the camera changed.
    #[inline]
    pub(super) fn refresh(&mut self) -> bool {
        let changed = self.motion.refresh(&self.settings);
        self.events.note(changed, self.is_dragging() || self.needs_frame());
        changed
    }

    /// As [`Self::refresh`], for a change that is no activity of its own.
    pub(super) fn refresh_quietly(&mut self) {
        if self.motion.refresh(&self.settings) {
            self.events.note_change();
        }
    }
}

/// Makes one move, within the limits, and says how it turned the camera if it did.
#[inline(always)]
pub(super) fn apply(
    camera_move: CameraMove,
    camera: &mut Camera,
    settings: &Settings,
    limiter: &Limiter<'_>,
) -> Option<Turn> {
    let before;
    let (shift, cause) = match camera_move {
        CameraMove::Orbit { drag, pivot } => {
            return Some(turn_about(pivot, camera, limiter, |camera| {
                orbit(camera, drag, settings)
            }));
        }
        CameraMove::Twist { angle, pixel } => {
            return Some(twist(camera, angle, pixel, limiter));
        }
        CameraMove::Pan { drag, from } => (pan(camera, drag, from, settings), Cause::Pan),
        CameraMove::Slide(shift) => (shift, Cause::Pan),
        CameraMove::Zoom { factor, focus } => {
            before = camera.pose;
            (zoom(camera, factor, focus, settings, limiter), Cause::Zoom(&before))
        }
    };
    camera.pose.target += shift;
    limiter.clamp(camera, cause);
    None
}

/// What [`CameraMove::Orbit`] does: a drag as long as the viewport is high makes one whole turn.
/// Returns a trackball's spin.
#[inline]
fn orbit(camera: &mut Camera, drag: DVec2, settings: &Settings) -> DVec3 {
    let per_pixel = TAU * settings.rotate_speed / camera.viewport.size().y;
    let angles = settings.invert_axes.reverse(settings.rotate_axes.keep(drag)) * per_pixel;
    let pose = &mut camera.pose;
    match settings.rotate {
        RotateMode::Orbit => {
            pose.azimuth -= angles.x;
            pose.polar -= angles.y;
            DVec3::ZERO
        }
        RotateMode::Trackball => {
            let axes = pose.axes();
            let along = axes.x_axis * angles.x - axes.y_axis * angles.y;
            let spin = pose.up_frame.inverse() * along.cross(axes.z_axis);
            pose.up_frame = (pose.up_frame * DQuat::from_scaled_axis(spin)).normalize();
            spin
        }
    }
}
