//! A loaded document, with its controller and its current step.
//!
//! The window, `render` and `inspect` each run one [`Session`]. Every change to the camera is an
//! [`Event`], so everything that happens in the window can be recorded and replayed.

mod effects;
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

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use glam::{DVec2, DVec3};
use orbitlens::camera::{Camera, Convention};
use orbitlens::controls::{Controller, Input};

use crate::document::{Document, Source};
use crate::lesson::{Mistake, StepState, camera_matrices};
use crate::render::ViewParams;
use crate::report::{Report, ReportOptions};
use crate::scene::{CameraSpec, Controls, Scene, SceneView};
use initial_view::InitialView;
use mode::Mode;
use navigation::{Navigation, StepChange};
use replay::NotNegative;
pub use replay::{Event, Recorder};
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
    pub fn new(
        source: Source,
        document: impl Into<Arc<Document>>,
        window_size: DVec2,
    ) -> Result<Self> {
        let document = document.into();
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
}
