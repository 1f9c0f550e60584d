//! The controller's state, and how input and time reach it.

use glam::{DQuat, DVec2, DVec3, Mat4};

use super::events::Events;
use super::gesture::{Clicks, Gesture};
use super::inertia::Coast;
use super::motion::{Curve, DollyZoom, Glide};
use super::steps::Step;
use super::{Action, Bindings, Event, Input, Settings};
use crate::camera::{Aabb, Camera, Ray, Viewport};

/// No screen is this many pixels across. Input beyond it is noise, and would cost digits.
pub(super) const FARTHEST_PIXEL: f64 = 1e9;

/// Asks the host for the surface point that a ray hits.
pub(super) type Pick<'a> = &'a mut dyn FnMut(Ray) -> Option<DVec3>;

/// Orbit controls. It never allocates after it is made, and no input makes its matrix infinite.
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
    /// Where input has taken the camera. The one on screen may still be on its way here.
    pub(super) goal: Camera,
    pub(super) shown: Camera,
    pub(super) home: Camera,
    pub(super) settings: Settings,
    pub(super) bindings: Bindings,
    pub(super) scene: Option<Aabb>,
    /// Whether the viewport follows the window's size.
    pub(super) fills_window: bool,

    pub(super) gesture: Gesture,
    pub(super) clicks: Clicks,
    pub(super) pointer: Option<DVec2>,

    pub(super) glide: Option<Glide>,
    pub(super) dolly_zoom: Option<DollyZoom>,
    pub(super) coast: Option<Coast>,
    events: Events,
    #[cfg(feature = "winit")]
    pub(super) winit: Option<(super::WinitInput, std::time::Instant)>,
}

impl Controller {
    /// Controls for this camera, which also becomes the home view.
    pub fn new(camera: Camera) -> Self {
        Self {
            goal: camera,
            shown: camera,
            home: camera,
            settings: Settings::default(),
            bindings: Bindings::default(),
            scene: camera.auto_clip,
            fills_window: true,
            gesture: Gesture::Idle,
            clicks: Clicks::default(),
            pointer: None,
            glide: None,
            dolly_zoom: None,
            coast: None,
            events: Events::default(),
            #[cfg(feature = "winit")]
            winit: None,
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
            _ if !self.settings.enabled => {}
            Input::Key { key, modifiers, repeat } => {
                let repeats = |action: &Action| {
                    matches!(action, Action::Orbit(_) | Action::Pan(_) | Action::Zoom(_))
                };
                let action = self.bindings.action(key, modifiers);
                if let Some(action) = action.filter(|action| !repeat || repeats(action)) {
                    self.act(action);
                }
            }
            _ => self.point(input, pick),
        }
        self.refresh() | self.needs_frame()
    }

    /// Lets time pass, and returns whether the camera changed.
    ///
    /// Call it before each frame. After a pause, call it before the next input too, so that the
    /// pause is not counted into a move that the input starts.
    pub fn update(&mut self, seconds: f64) -> bool {
        if !(seconds > 0.0 && seconds.is_finite()) {
            return false;
        }
        self.clicks.advance(seconds);
        if let Gesture::Mouse(_, grab) | Gesture::OneFinger(_, grab) = &mut self.gesture {
            grab.speed.advance(seconds);
        }
        if self.is_spinning() {
            self.goal.pose.azimuth = self.spun_azimuth(seconds.min(1e9));
        }
        self.advance_motion(seconds)
    }

    /// Ends every move at its destination, at once. Auto-rotation has none, and stays on.
    pub fn finish_motion(&mut self) {
        self.advance_motion(f64::INFINITY);
    }

    /// Whether the camera will move without more input. When it is false, stop drawing.
    pub fn needs_frame(&self) -> bool {
        self.is_moving() || self.is_spinning()
    }

    /// Whether a drag is in progress, for choosing the cursor.
    pub fn is_dragging(&self) -> bool {
        self.gesture.is_dragging()
    }

    /// The next start, change or end. Call it until it gives `None`. Changes that were not
    /// collected in between are reported as one.
    pub fn poll_event(&mut self) -> Option<Event> {
        self.events.poll()
    }

    /// The camera to draw with now.
    pub fn camera(&self) -> &Camera {
        &self.shown
    }

    /// The camera that any move in progress will end on. Keep it to save the view.
    pub fn destination(&self) -> &Camera {
        &self.goal
    }

    /// The PV matrix for wgpu. Far from the origin, use [`Camera::projection_view_about`].
    pub fn projection_view(&self) -> Mat4 {
        self.shown.projection_view_about(DVec3::ZERO)
    }

    /// [`Self::projection_view`] as four columns: a WGSL `mat4x4<f32>`, or any glam's
    /// `Mat4::from_cols_array_2d`.
    pub fn projection_view_array(&self) -> [[f32; 4]; 4] {
        self.projection_view().to_cols_array_2d()
    }

    /// The modes, speeds and limits.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings. New limits hold at once.
    ///
    /// ```
    /// # use orbitlens::{camera::Camera, controls::Controller};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// let limits = orbitlens::controls::Limits::default().with_distance(2.0, 6.0)?;
    /// controller.configure(|settings| {
    ///     settings.zoom_to_cursor = true;
    ///     settings.limits = limits;
    /// });
    /// assert_eq!(controller.camera().pose().distance(), 6.0);
    /// # Ok::<(), orbitlens::camera::CameraError>(())
    /// ```
    pub fn configure(&mut self, change: impl FnOnce(&mut Settings)) {
        let limits = self.settings.limits;
        change(&mut self.settings);
        self.settings.sanitize();
        if !self.settings.enabled {
            self.gesture = Gesture::Idle;
        }
        if self.settings.limits != limits {
            self.glide = None;
            self.goal = self.allowed(self.goal);
        }
        self.refresh();
    }

    /// Which input does what.
    pub fn bindings(&self) -> &Bindings {
        &self.bindings
    }

    /// The bindings, to change them.
    pub fn bindings_mut(&mut self) -> &mut Bindings {
        &mut self.bindings
    }

    /// Gives the controller one part of the window, in logical pixels. Gestures then start only
    /// inside it, and [`Input::Resize`] no longer changes it.
    pub fn set_viewport(&mut self, viewport: Viewport) {
        self.fills_window = false;
        self.use_viewport(viewport);
    }

    fn resize(&mut self, size: DVec2) -> bool {
        Viewport::new(size.x, size.y).is_ok_and(|viewport| self.use_viewport(viewport))
    }

    fn use_viewport(&mut self, viewport: Viewport) -> bool {
        let changed = viewport != self.goal.viewport;
        if changed {
            self.goal.viewport = viewport;
            self.shown = self.on_screen();
            self.events.note_change();
        }
        changed
    }

    /// Applies a step of the user's to the goal.
    pub(super) fn step(&mut self, step: Step) {
        self.interrupt();
        match Curve::decay(self.settings.smoothing) {
            Some(curve) => self.glide = Some(Glide { from: self.gliding(), curve }),
            None => self.glide = None,
        }
        step.apply(&mut self.goal, &self.settings, self.home.pose.target);
    }

    /// The user takes over: coasting stops, and an animated move stops where it is. A move that no
    /// time has passed on is completed, so that a script's steps add up.
    pub(super) fn interrupt(&mut self) {
        self.coast = None;
        if self.glide.as_ref().is_some_and(Glide::is_under_way) {
            self.goal = self.gliding();
        }
        if self.glide.as_ref().is_some_and(Glide::is_move) {
            self.glide = None;
        }
    }

    /// A camera from elsewhere, made to fit this controller's viewport and limits.
    pub(super) fn allowed(&self, mut camera: Camera) -> Camera {
        camera.viewport = self.goal.viewport;
        self.settings.limits.apply(&mut camera, self.home.pose.target);
        camera
    }

    /// The frame that named views are measured in, which no trackball has turned.
    pub(super) fn level_frame(&self) -> DQuat {
        self.home.pose.frame
    }

    /// The camera on its way to the goal, leaving a projection switch aside.
    pub(super) fn gliding(&self) -> Camera {
        self.glide.as_ref().map_or(self.goal, |glide| glide.toward(&self.goal))
    }

    fn on_screen(&self) -> Camera {
        match &self.dolly_zoom {
            Some(dolly_zoom) => dolly_zoom.toward(&self.gliding()),
            None => self.gliding(),
        }
    }

    /// Brings the shown camera and the events up to date, and returns whether the camera changed.
    pub(super) fn refresh(&mut self) -> bool {
        // A plain drag shows the goal itself, and copying cameras would be a tenth of its cost.
        let shown = if self.is_moving() { &self.on_screen() } else { &self.goal };
        let changed = *shown != self.shown;
        self.shown = *shown;
        self.events.note(changed, self.is_dragging() || self.needs_frame());
        changed
    }

    fn advance_motion(&mut self, seconds: f64) -> bool {
        if let Some(mut coast) = self.coast.take() {
            let (step, goes_on) = coast.advance(seconds);
            step.apply(&mut self.goal, &self.settings, self.home.pose.target);
            self.coast = goes_on.then_some(coast);
        }
        self.glide.take_if(|glide| !glide.curve.advance(seconds));
        self.dolly_zoom.take_if(|zoom| !zoom.curve.advance(seconds));
        self.refresh()
    }

    fn is_moving(&self) -> bool {
        self.glide.is_some() || self.dolly_zoom.is_some() || self.coast.is_some()
    }

    /// Auto-rotation rests during a drag, and at an azimuth limit.
    fn is_spinning(&self) -> bool {
        self.settings.auto_rotate
            && !self.is_dragging()
            && self.spun_azimuth(1.0) != self.goal.pose.azimuth
    }

    fn spun_azimuth(&self, seconds: f64) -> f64 {
        let turned = self.goal.pose.azimuth - self.settings.auto_rotate_speed * seconds;
        self.settings.limits.clamp_azimuth(turned)
    }
}
