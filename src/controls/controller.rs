//! The controller, which is the public interface to the parts of this module.
//!
//! This file contains the methods that take an input and apply it to the camera. The files in
//! `controller/` contain the other public methods. Every method that changes the camera does so
//! inside [`Controller::change`].

mod commands;
mod configure;
mod output;
mod placing;
mod time;
#[cfg(feature = "egui")]
mod with_egui;
#[cfg(feature = "winit")]
mod with_winit;

use glam::DVec3;

use super::events::{Activity, Event, PendingEvents};
use super::input::{Context, Gesture, Input, Recognizer};
use super::manipulator::{Manipulator, Pick};
use super::rig::Rig;
use super::settings::PanMode;
use crate::camera::{Camera, Ray};

/// Orbit controls: converts input and elapsed time into a camera.
///
/// The controller does not read a clock, and has no access to the scene. It does not allocate
/// memory while it handles input or time. Its matrices are finite for any input.
///
/// | Task | Methods |
/// |---|---|
/// | Pass input and time | [`handle`](Self::handle) and [`update`](Self::update), or `handle_window_event` (winit), or `handle_response` (egui) |
/// | Draw | [`projection_view`](Self::projection_view), [`camera`](Self::camera), [`needs_frame`](Self::needs_frame) |
/// | Move the camera immediately | [`set_camera`](Self::set_camera), [`set_target`](Self::set_target), [`set_lens`](Self::set_lens) |
/// | Animate the camera | [`animate_to`](Self::animate_to), [`look_at`](Self::look_at), [`fit`](Self::fit), [`perform`](Self::perform), [`is_animating`](Self::is_animating), [`stop`](Self::stop) |
/// | Change the behaviour | [`configure`](Self::configure), [`set_preset`](Self::set_preset), [`bindings_mut`](Self::bindings_mut) |
///
/// # Examples
///
/// The examples of the methods below all start with the controller that is created in this example.
///
/// ```
/// use orbitlens::camera::Camera;
/// use orbitlens::controls::{Button, Controller, Input, Modifiers};
/// use orbitlens::glam::dvec2;
///
/// let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
/// controller.handle(Input::Resize(dvec2(800.0, 600.0)));
///
/// // Dragging by a quarter of the viewport's height orbits by a quarter of a revolution.
/// let (button, modifiers) = (Button::Left, Modifiers::NONE);
/// controller.handle(Input::Down { button, position: dvec2(400.0, 300.0), modifiers });
/// controller.handle(Input::Move(dvec2(550.0, 300.0)));
/// controller.handle(Input::Up(button));
/// controller.update(1.0 / 60.0);
///
/// assert_eq!(controller.camera().pose().azimuth().to_degrees().round(), -90.0);
/// let uniform: [[f32; 4]; 4] = controller.projection_view_array();
/// # Ok::<(), orbitlens::camera::CameraError>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "OrbitControls", alias = "CameraControls", alias = "arcball")]
pub struct Controller {
    recognizer: Recognizer,
    manipulator: Manipulator,
    rig: Rig,
    events: PendingEvents,
    /// The mode that `Action::ToggleGroundPan` selects when the current mode is `PanMode::Screen`.
    ground_pan_mode: PanMode,
    /// See [`Self::has_user_taken_control`].
    has_user_taken_control: bool,
    #[cfg(feature = "winit")]
    winit: Option<with_winit::WinitState>,
    #[cfg(feature = "egui")]
    egui: Option<with_egui::EguiState>,
}

/// The reason why the camera changed. The controller uses this reason to decide which events to
/// emit.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// The user's input caused the change. The change is reported between a `Start` event and an
    /// `End` event.
    User,
    /// A call from the application, or the passing of time, caused the change. The change is
    /// reported between a `Start` event and an `End` event.
    Application,
    /// The change does not count as a separate camera movement. A resize is an example. Only a
    /// `Change` event is emitted, without `Start` and `End`.
    Adjustment,
}

impl Controller {
    /// Creates a controller for `camera`, which also becomes the [home view](Self::home).
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let controller = Controller::new(Camera::look_at([3.0, 2.0, 5.0], [0.0; 3])?);
    /// assert_eq!(controller.camera(), controller.home());
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn new(camera: Camera) -> Self {
        Self {
            recognizer: Recognizer::new(),
            manipulator: Manipulator::default(),
            rig: Rig::new(camera),
            events: PendingEvents::default(),
            ground_pan_mode: PanMode::Ground,
            has_user_taken_control: false,
            #[cfg(feature = "winit")]
            winit: None,
            #[cfg(feature = "egui")]
            egui: None,
        }
    }

    /// Handles one input, and returns whether a new frame should be drawn.
    ///
    /// Pass every pointer movement and every release, even while the pointer is over your own user
    /// interface. To prevent a gesture from starting over your user interface, leave out only the
    /// press or the scroll event.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let needs_redraw = controller.handle(Input::Wheel {
    ///     scroll: Scroll::Notches(1.0),
    ///     position: Some(dvec2(400.0, 300.0)),
    /// });
    /// assert!(needs_redraw);
    /// assert_eq!(controller.camera().pose().distance(), 9.5);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn handle(&mut self, input: Input) -> bool {
        self.handle_with_pick(input, |_| None)
    }

    /// Handles one input like [`Self::handle`], and uses `pick` to find the surface under the
    /// pointer.
    ///
    /// `pick` receives a ray in world space. It must return the nearest point of your scene that
    /// the ray hits, or `None` if the ray hits nothing. `pick` is called only when a gesture needs
    /// the result: for a double click, and for the settings
    /// [`surface_anchor`](super::Settings::surface_anchor),
    /// [`zoom_to_cursor`](super::Settings::zoom_to_cursor) and
    /// [`orbit_about_cursor`](super::Settings::orbit_about_cursor).
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// // The scene is a wall in the plane z = 2.
    /// let pick = |ray: Ray| {
    ///     let distance = (2.0 - ray.origin.z) / ray.direction.z;
    ///     (distance > 0.0).then(|| ray.at(distance))
    /// };
    /// controller.handle_with_pick(Input::DoubleTap(dvec2(400.0, 300.0)), pick);
    /// assert!(controller.destination().pose().target().abs_diff_eq(dvec3(0.0, 0.0, 2.0), 1e-9));
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "raycast")]
    pub fn handle_with_pick(
        &mut self,
        input: Input,
        mut pick: impl FnMut(Ray) -> Option<DVec3>,
    ) -> bool {
        self.handle_input(input, &mut pick)
    }

    /// Returns whether the controller would use `input` now.
    ///
    /// The controller does not use an input in these cases:
    ///
    /// - The input has no binding.
    /// - The settings disable the movement that the input asks for.
    /// - The input is outside the viewport.
    ///
    /// The application can use such an input for something else.
    ///
    /// Once the controller has accepted a gesture, all events of that gesture count as used. This
    /// is true even if a limit stops the camera. It is also true for momentum scroll events that
    /// the controller ignores. The system sends those events after the fingers leave a trackpad.
    ///
    /// Call this before [`Self::handle`]. Then call `handle` even if the result was `false`,
    /// because the controller also needs unused inputs. An unused movement tells the controller
    /// where the pointer is. An unused press may be the start of a double click or a pinch.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.set_preset(Preset::Cad);
    /// let position = dvec2(400.0, 300.0);
    /// let press = Input::Down { button: Button::Left, position, modifiers: Modifiers::NONE };
    ///
    /// let selects_part = !controller.wants(press);
    /// controller.handle(press);
    /// assert!(selects_part);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn wants(&self, input: Input) -> bool {
        self.recognizer.wants(input, input_context(&self.rig))
    }

    /// Returns whether a mouse button or fingers are controlling the camera, for example to choose
    /// a cursor icon.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let (button, modifiers) = (Button::Left, Modifiers::NONE);
    /// controller.handle(Input::Down { button, position: dvec2(400.0, 300.0), modifiers });
    /// assert!(controller.is_dragging());
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn is_dragging(&self) -> bool {
        self.recognizer.is_dragging()
    }

    /// Returns whether the user has taken control of the camera since the application last chose a
    /// view.
    ///
    /// This becomes `true` when the user starts a drag, scrolls, or uses a key or a double click to
    /// move the camera. It becomes `false` when the application calls [`Self::set_camera`] or
    /// starts an animation. Use this method to find out whether an animation reached its end or the
    /// user interrupted it.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.look_at(dvec3(8.0, 6.0, 0.0), DVec3::ZERO);
    /// controller.update(0.1);
    /// assert!(!controller.has_user_taken_control());
    ///
    /// controller.handle(Input::Wheel { scroll: Scroll::Notches(1.0), position: None });
    /// assert!(controller.has_user_taken_control());
    /// assert!(!controller.is_animating());
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "interrupted", alias = "arrived")]
    pub fn has_user_taken_control(&self) -> bool {
        self.has_user_taken_control
    }

    /// Returns the next event, or `None` if there are no more.
    ///
    /// In each frame, call this repeatedly until it returns `None`. If several changes or gestures
    /// have happened since the previous frame, their events are merged. Animations are not merged:
    /// each animation has its own `Start` and `End`.
    ///
    /// Uncollected events use no memory, so you do not have to call this method at all.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.perform(Action::Zoom(1.0));
    /// let events: Vec<Event> = std::iter::from_fn(|| controller.poll_event()).collect();
    /// assert_eq!(events, [Event::Start, Event::Change, Event::End]);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn poll_event(&mut self) -> Option<Event> {
        self.events.poll()
    }

    fn handle_input(&mut self, input: Input, pick: Pick<'_>) -> bool {
        let gesture = self.recognizer.recognize(input, input_context(&self.rig));
        let is_resize = matches!(input, Input::Resize(_));
        let origin = if is_resize { Origin::Adjustment } else { Origin::User };
        let has_changed = self.change(origin, |controller| {
            if let Some(gesture) = gesture {
                controller.has_user_taken_control |= gesture.stops_animation();
                controller.apply_gesture(gesture, pick);
            }
        });
        has_changed || (!is_resize && self.needs_frame())
    }

    #[inline(always)]
    fn apply_gesture(&mut self, gesture: Gesture, pick: Pick<'_>) {
        let Self { manipulator, rig, .. } = self;
        match gesture {
            Gesture::DragStart { drag, position } => {
                manipulator.start_drag(rig, drag, position, pick);
            }
            Gesture::Drag(step) => manipulator.drag(rig, step),
            Gesture::Fling(fling) => manipulator.fling(rig, fling),
            Gesture::FingersChanged { single } => manipulator.restart_fingers(rig, single, pick),
            Gesture::TwoFingers { moved_finger, from, to } => {
                let twists = self.recognizer.bindings().two_finger_twist;
                manipulator.move_two_fingers(rig, moved_finger, from, to, twists, pick);
            }
            Gesture::Scroll { drag, position, step, is_continuation } => {
                manipulator.scroll(rig, drag, position, step, is_continuation, pick);
            }
            Gesture::Pinch { scale, position } => {
                Manipulator::trackpad_pinch(rig, scale, position, pick);
            }
            Gesture::Twist { angle, position } => {
                Manipulator::trackpad_twist(rig, angle, position, pick)
            }
            Gesture::DoubleClick(position) => {
                self.has_user_taken_control |= Manipulator::double_click(rig, position, pick);
            }
            Gesture::Key { action, pointer } => self.apply_key(action, pointer, pick),
            Gesture::Resize(viewport) => rig.set_viewport(viewport),
        }
    }

    /// Runs `operation`, and then updates the displayed camera and the events. Returns whether the
    /// displayed camera changed.
    #[inline(always)]
    fn change(&mut self, origin: Origin, operation: impl FnOnce(&mut Self)) -> bool {
        operation(self);
        // Do not record a `Start` event for a new gesture while an animation is still running. Such
        // a gesture has not moved the camera yet, because moving the camera would have stopped the
        // animation.
        if self.recognizer.take_new_gesture() && !self.rig.is_animating_view() {
            self.events.record_gesture();
        }
        if self.rig.take_new_animation() {
            self.events.record_animation();
            if origin == Origin::Application {
                self.has_user_taken_control = false;
            }
            if self.rig.is_animating_view() {
                self.recognizer.note_animation();
            }
        }
        let has_changed = self.rig.update_displayed();
        if has_changed {
            self.events.record_change(origin != Origin::Adjustment);
        }
        self.events.record_state(self.activity());
        has_changed
    }

    #[inline]
    fn activity(&self) -> Activity {
        if self.is_animating() {
            Activity::Animation
        } else if self.is_dragging() || self.is_moving() {
            Activity::Other
        } else {
            Activity::Idle
        }
    }
}

#[inline]
fn input_context(rig: &Rig) -> Context<'_> {
    Context {
        settings: rig.settings(),
        viewport: &rig.destination().viewport,
        has_scene_bounds: rig.scene_bounds().is_some(),
        is_animating_view: rig.is_animating_view(),
    }
}
