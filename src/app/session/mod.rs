//! A loaded document, with its controller and its current step.
//!
//! The window, `render` and `inspect` each run one [`Session`]. Every change to the camera is an
//! [`Event`], so everything that happens in the window can be recorded and replayed.

pub mod help;
mod initial_view;
mod mode;
mod navigation;
mod replay;
pub mod shortcuts;
mod startup;
#[cfg(test)]
mod tests;
mod transition;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, DVec3};
use orbitlens::camera::{Camera, Convention, Viewport};
use orbitlens::controls::{Controller, Input};

use crate::document::{Document, Source};
use crate::lesson::task::Answer;
use crate::lesson::{Edit, Mistake, StepState, camera_matrices};
use crate::render::ViewParams;
use crate::report::{Report, ReportOptions};
use crate::scene::{CameraSpec, Controls, Placement, Scene, SceneView};
use crate::text::excerpt;
use initial_view::InitialView;
use mode::Mode;
use navigation::{Navigation, StepChange};
pub use replay::{Event, Recorder};
use replay::{NotNegative, Setting};
use shortcuts::{Shortcut, StepKey};
pub use startup::Startup;
use transition::Transition;

pub struct Session {
    source: Source,
    document: Arc<Document>,
    /// The choices that select the starting camera, such as the step and the up axis.
    initial_view: InitialView,
    /// The controller and the scene, either on their own or as part of a step.
    mode: Mode,
    /// The animation from the previous step. It changes only what is drawn.
    transition: Option<Transition>,
    navigation: Navigation,
    recorder: Option<Recorder>,
}

impl Session {
    /// Creates a session. `window_size` is in logical pixels.
    pub fn new(source: Source, document: Document, window_size: DVec2) -> Result<Self> {
        let document = Arc::new(document);
        let initial_view = InitialView::default();
        let mode = Mode::new(&initial_view, &document, window_size)?;
        let mut navigation = Navigation::default();
        navigation.open_document(&source, &document);
        Ok(Self {
            source,
            document,
            initial_view,
            mode,
            transition: None,
            navigation,
            recorder: None,
        })
    }

    pub fn load(source: Source, window_size: DVec2) -> Result<Self> {
        let document = source.load()?;
        Self::new(source, document, window_size)
    }

    /// Creates a session with an empty scene, to use while the first document is loading.
    pub fn empty(window_size: DVec2) -> Result<Self> {
        Self::new(Source::File(PathBuf::new()), Document::default(), window_size)
    }

    // Input and events.

    /// Handles one input from the window or a replay, and returns whether a new frame is needed.
    pub fn input(&mut self, input: Input) -> Result<bool> {
        match Shortcut::from_input(input) {
            Some(Shortcut::Lesson(offset)) => return self.change_lesson(offset),
            Some(Shortcut::Step(offset)) => return self.change_step(offset),
            Some(_) => return Ok(false),
            None => {}
        }
        match self.step_state().and_then(|state| StepKey::from_input(input, state)) {
            Some(StepKey::Reset { step }) => return self.apply(Event::step(step)).map(|()| true),
            Some(StepKey::Locked) => return Ok(false),
            None => {}
        }
        let needs_frame = match input {
            Input::Resize(size) if size == self.window_size() => return Ok(false),
            Input::Resize(size) => self.resize(size)?,
            _ => self.mode.view_mut().handle_input(input),
        };
        if let Some(event) = Event::from_input(input) {
            self.finish_event(&event);
        }
        Ok(needs_frame)
    }

    /// Advances time by `seconds`.
    pub fn wait(&mut self, seconds: f64) {
        self.advance(seconds);
        self.finish_event(&Event::Wait { seconds: NotNegative(seconds) });
    }

    /// Performs an event from a replay or a widget. The event is recorded if it succeeds.
    pub fn apply(&mut self, event: Event) -> Result<()> {
        if let Some(input) = event.to_input()? {
            self.input(input)?;
        } else {
            self.perform(&event)?;
            self.finish_event(&event);
        }
        Ok(())
    }

    /// Goes to the next step (`offset` = 1) or the previous step (`offset` = -1), which may be in
    /// another lesson. Returns whether there was such a step.
    pub fn change_step(&mut self, offset: isize) -> Result<bool> {
        let current = self.initial_view.step;
        let index = match self.navigation.step_change(&self.source, &self.document, current, offset)
        {
            None => return Ok(false),
            Some(StepChange::SameLesson(index)) => index,
            Some(StepChange::OtherLesson(scene)) => {
                self.apply(Event::Open { scene })?;
                if offset > 0 { 0 } else { self.document.steps.len() - 1 }
            }
        };
        self.apply(Event::step(index))?;
        Ok(true)
    }

    /// Goes to the step at `index` of a lesson.
    ///
    /// A file can take a long time to load. Unless it is open already, it is therefore only
    /// requested here, and the window loads it in the background.
    pub fn go_to_lesson(&mut self, source: Source, index: usize) -> Result<()> {
        if source.is_built_in() {
            self.apply(Event::Open { scene: source })?;
        } else if source != self.source {
            self.navigation.requested_file = Some((source, index));
            return Ok(());
        }
        self.apply(Event::step(index))
    }

    /// Returns the file and the step index that [`Self::go_to_lesson`] has requested, only once.
    pub fn take_requested_file(&mut self) -> Option<(Source, usize)> {
        self.navigation.requested_file.take()
    }

    /// Replaces the document with another one, and shows it from its own camera.
    pub fn open(&mut self, source: Source, document: Document) -> Result<()> {
        self.replace_document(source.clone(), document)?;
        self.finish_event(&Event::Open { scene: source });
        Ok(())
    }

    /// Replaces the document with a new version of the same file.
    ///
    /// The current step, the camera and the controls are kept, unless the new version changes them.
    pub fn reload(&mut self, document: Document) -> Result<()> {
        let old = self.initial_view;
        let new = old.clamped_to(&document);
        let keeps_camera = new.file_camera == old.file_camera
            && new.written_camera(&document) == old.written_camera(&self.document);
        let keeps_controls = new.controls(&document) == old.controls(&self.document);
        let controls = if keeps_controls { self.controls() } else { new.controls(&document) };
        let set_camera = Event::set_camera(CameraSpec::from_camera(self.destination()));

        if !keeps_camera {
            self.reopen(
                document,
                InitialView { step: new.step, ..InitialView::default() },
                controls,
            )
        } else if old.step.is_some() {
            self.reopen(document, new, controls)?;
            self.apply(set_camera)
        } else {
            // The controller is kept here, so that a drag in progress is not interrupted.
            let reloaded = old.build(&document, self.window_size())?;
            self.mode.view_mut().reload(&reloaded);
            self.document = Arc::new(document);
            self.transition = None;
            self.navigation.reload_document(&self.source, &self.document);
            // A replay loads only the final version of the file, so it needs the camera explicitly.
            self.record(&set_camera);
            self.apply(Event::set_controls(controls))
        }
    }

    // Recording.

    pub fn record_to(&mut self, recorder: Recorder) {
        self.recorder = Some(recorder);
        let size = self.window_size();
        self.record(&Event::Resize { width: NotNegative(size.x), height: NotNegative(size.y) });
    }

    /// Records an `open` event for the current document. This is needed if the recording starts on a
    /// different document from the one on the command line.
    pub fn record_opening(&mut self) {
        self.record(&Event::Open { scene: self.source.clone() });
    }

    /// Returns a short replay that restores the document, the step, the controls and the camera.
    pub fn restoring_replay(&self) -> String {
        let mut events = vec![Event::Open { scene: self.source.clone() }];
        events.extend(self.initial_view.events());
        events.push(Event::set_controls(self.controls()));
        events.push(Event::set_camera(CameraSpec::from_camera(self.destination())));
        replay::write(&events)
    }

    /// Returns the error that stopped the recording. Later calls return `None`.
    pub fn take_recording_error(&mut self) -> Option<anyhow::Error> {
        self.recorder.as_mut()?.take_error()
    }

    // What to draw.

    /// Returns the scene to draw now.
    pub fn scene(&self) -> &Arc<Scene> {
        self.transition.as_ref().and_then(Transition::scene).unwrap_or(self.view().scene())
    }

    /// Returns the camera to draw with now.
    pub fn camera(&self) -> &Camera {
        self.transition.as_ref().and_then(Transition::camera).unwrap_or(self.controller().camera())
    }

    /// Returns the renderer's parameters for the camera, including the step's mistake if it has one.
    pub fn view_params(&self) -> ViewParams {
        self.view_params_with(
            self.step_state().and_then(|state| state.step().setup.markers.mistake),
        )
    }

    pub fn view_params_with(&self, mistake: Option<Mistake>) -> ViewParams {
        let camera = self.camera();
        let params = ViewParams::for_camera(camera, self.scene(), self.window_size());
        if mistake.is_none() {
            return params;
        }
        let matrices = camera_matrices(camera, mistake, Convention::WebGpu);
        params.with_matrix(matrices.projection_view(), camera.lens().reversed_z(), self.scene())
    }

    /// Returns whether the picture will change without further input.
    pub fn needs_frame(&self) -> bool {
        self.controller().needs_frame() || self.transition.is_some()
    }

    // Other state.

    /// Returns the description of the camera, the scene and the step that `inspect` prints.
    pub fn report(&self, options: &ReportOptions) -> Report {
        Report::new(&self.document, self.scene(), self.camera(), self.step_state(), options)
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn document(&self) -> &Arc<Document> {
        &self.document
    }

    pub fn navigation(&self) -> &Navigation {
        &self.navigation
    }

    pub fn step_state(&self) -> Option<&StepState> {
        self.mode.step_state()
    }

    /// Returns the step's state, for changes that are not recorded, such as tracing a point.
    /// Change the camera and the sliders with [`Self::apply`] instead.
    pub fn step_state_mut(&mut self) -> Option<&mut StepState> {
        self.mode.step_state_mut()
    }

    /// Returns the index of the open step, counting from 0.
    pub fn step_index(&self) -> Option<usize> {
        self.initial_view.step
    }

    pub fn view(&self) -> &SceneView {
        self.mode.view()
    }

    pub fn controller(&self) -> &Controller {
        self.view().controller()
    }

    pub fn controls(&self) -> Controls {
        self.view().controls()
    }

    /// Returns the camera as it will be once any smoothing or animation has finished.
    pub fn destination(&self) -> &Camera {
        self.view().destination()
    }

    pub fn window_size(&self) -> DVec2 {
        self.view().window_size()
    }

    /// Returns the index of the model's camera that is in use, if there is one.
    pub fn file_camera(&self) -> Option<usize> {
        self.initial_view.file_camera
    }

    pub fn world_up(&self) -> DVec3 {
        self.initial_view.camera(&self.document).world_up()
    }

    // The effect of each event.

    /// Performs an event that is not an input for the controller.
    fn perform(&mut self, event: &Event) -> Result<()> {
        match *event {
            Event::Wait { seconds: NotNegative(seconds) } => self.advance(seconds),
            Event::Settle {} => {
                self.transition = None;
                self.mode.view_mut().finish_motion();
            }
            Event::Open { ref scene } => {
                self.replace_document(scene.clone(), scene.load()?)?;
            }
            Event::Set { toml: Setting::Camera(ref spec) } => {
                self.mode.view_mut().set_camera(spec)?
            }
            Event::Set { toml: Setting::Controls(ref controls) } => {
                self.mode.view_mut().set_controls(controls);
            }
            Event::UpAxis { up } => {
                let controls = self.controls();
                self.restart_camera(InitialView {
                    up: Some(up),
                    file_camera: None,
                    ..self.initial_view
                })?;
                self.mode.view_mut().set_controls(&controls);
            }
            Event::Camera { index } => {
                self.restart_camera(InitialView { file_camera: index, ..self.initial_view })?;
            }
            Event::Step { number } => self.enter_step(number.map(|number| number.get() - 1))?,
            Event::Place { position, rotation, scale, turn_last } => {
                self.place(Placement { position, rotation, scale, rotate_last: turn_last.into() })?;
            }
            Event::Slide { ref symbol, value } => self.slide(symbol, value)?,
            Event::Answer { choice, value } => self.answer(choice, value)?,
            Event::Action { action } => self.mode.view_mut().perform(action),
            // `apply` converts these events to an `Input`, so they do not arrive here.
            Event::Down { .. }
            | Event::Move { .. }
            | Event::Up { .. }
            | Event::Wheel { .. }
            | Event::Pinch { .. }
            | Event::Scroll { .. }
            | Event::Twist { .. }
            | Event::DoubleTap { .. }
            | Event::Touch { .. }
            | Event::Key { .. }
            | Event::Resize { .. }
            | Event::Blur {} => {}
        }
        Ok(())
    }

    /// Records a successful event, and updates everything that depends on the camera.
    fn finish_event(&mut self, event: &Event) {
        self.record(event);
        if let Some(state) = self.mode.step_state_mut() {
            state.apply_follow();
        }
        if let Some(transition) = &mut self.transition {
            transition.update(&self.mode);
        }
    }

    fn record(&mut self, event: &Event) {
        if let Some(recorder) = &mut self.recorder {
            recorder.write(event);
        }
    }

    fn advance(&mut self, seconds: f64) {
        self.mode.view_mut().advance(seconds);
        self.transition = self.transition.take().and_then(|transition| transition.advance(seconds));
    }

    /// Returns false if the size is invalid, as it is for a minimised window.
    fn resize(&mut self, size: DVec2) -> Result<bool> {
        if Viewport::new(size.x, size.y).is_err() {
            return Ok(false);
        }
        self.mode.resize(self.initial_view.build(&self.document, size)?)?;
        Ok(true)
    }

    fn restart_camera(&mut self, initial_view: InitialView) -> Result<()> {
        self.mode.restart_camera(initial_view.build(&self.document, self.window_size())?)?;
        self.initial_view = initial_view;
        self.transition = None;
        Ok(())
    }

    /// Starts the step at `index`, or returns to the plain scene if `index` is `None`.
    fn enter_step(&mut self, index: Option<usize>) -> Result<()> {
        if let Some(index) = index {
            let name = self.source.name();
            let count = self.document.steps.len();
            let number = index + 1;
            ensure!(count > 0, "{name} has no steps; omit --step, or add a [[step]]");
            ensure!(number <= count, "{name} has no step {number}; choose one from 1 to {count}");
        }
        let initial_view = InitialView { step: index, file_camera: None, ..self.initial_view };
        let mode = Mode::new(&initial_view, &self.document, self.window_size())?;
        self.transition = Transition::between(&self.mode, self.transition.as_ref(), &mode);
        self.navigation.leave_step(self.initial_view.step);
        self.initial_view = initial_view;
        self.mode = mode;
        Ok(())
    }

    fn change_lesson(&mut self, offset: isize) -> Result<bool> {
        let was_in_step = self.step_state().is_some();
        self.apply(Event::Open { scene: self.source.cycle_lessons(offset) })?;
        if was_in_step {
            self.apply(Event::step(0))?;
        }
        Ok(true)
    }

    fn replace_document(&mut self, source: Source, document: Document) -> Result<()> {
        let initial_view = self.initial_view.for_next_document(&document);
        self.mode = Mode::new(&initial_view, &document, self.window_size())?;
        self.source = source;
        self.document = Arc::new(document);
        self.initial_view = initial_view;
        self.transition = None;
        self.navigation.open_document(&self.source, &self.document);
        Ok(())
    }

    /// Opens a new version of the current file, and goes directly to `view`.
    fn reopen(&mut self, document: Document, view: InitialView, controls: Controls) -> Result<()> {
        self.open(self.source.clone(), document)?;
        for event in view.events() {
            self.apply(event)?;
        }
        self.apply(Event::set_controls(controls))
    }

    fn slide(&mut self, name: &str, value: f64) -> Result<()> {
        let has_slider = self.mode.slide(name, value)?;
        // The built-in lessons change between releases, so an old replay may name a removed slider.
        ensure!(
            has_slider || self.source.is_built_in(),
            "no slider sets `{}` here; `inspect --json` lists the `symbol` of each slider in a step",
            excerpt(name)
        );
        Ok(())
    }

    fn answer(&mut self, choice: Option<NonZeroUsize>, value: Option<f64>) -> Result<()> {
        let answer = match (choice, value) {
            (Some(number), None) => Answer::Choice(number.get() - 1),
            (None, Some(value)) => Answer::Number(value),
            _ => bail!("an answer event needs either `choice` or `value`"),
        };
        let state = self.mode.step_state_mut();
        state.context("no step is open; add a `step` event, or use --step")?.answer(answer)
    }

    /// Moves the step's object. Nothing moves if the step has no object.
    fn place(&mut self, placement: Placement) -> Result<()> {
        let has_any_object = self.document.steps.iter().any(|step| step.setup.object.is_some());
        ensure!(
            has_any_object || self.source.is_built_in(),
            "no step of this file has an `object` to place; remove this event"
        );
        match self.mode.step_state_mut() {
            Some(state) => state.apply(&Edit::Placement(placement)),
            None => Ok(()),
        }
    }
}
