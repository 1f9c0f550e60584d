//! A scene and the controller that looks at it. The window, `render` and `inspect` each run one,
//! and every change to the camera is an [`Event`], so that anything can be recorded and replayed.

mod facts;
mod initial_view;
mod moving;
mod opening;
mod quantity;
mod replay;
pub mod shortcuts;
mod sliders;
mod startup;
mod steps;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use glam::{DVec2, DVec3};
use orbitlens::camera::{Camera, Convention, Viewport};
use orbitlens::controls::{Controller, Input, Preset};

use crate::document::Source;
use crate::lesson::step::{Mistake, Placement};
use crate::model::Progress;
use crate::render::Shot;
use crate::scene::{Controls, Scene};
pub use facts::Markers;
use initial_view::InitialView;
use moving::MovingObject;
use opening::own_lesson;
pub use replay::{Event, Recorder};
use replay::{NotNegative, Setting};
use shortcuts::Shortcut;
use sliders::SliderValues;
pub use startup::Startup;

/// Its methods for steps, sliders and opening scenes are in the files of those names.
pub struct Session {
    source: Source,
    /// The scene as its file has it. A step may draw it otherwise: see [`Self::scene`].
    loaded: Arc<Scene>,
    /// While a step has an object in another place.
    moving: Option<MovingObject>,
    controller: Controller,
    /// The controller keeps a preset's bindings, but not its name.
    preset: Preset,
    home: InitialView,
    /// Of the picture, in logical pixels.
    size: DVec2,
    recorder: Option<Recorder>,
    /// The step that was left for the bare scene, to go back to.
    left_step: Option<usize>,
    /// How often a step has been begun, so that a page knows when to start anew.
    steps_begun: u64,
    slider_values: SliderValues,
    /// The session as its step began, if something in that step follows a formula.
    at_step_start: Option<Arc<Session>>,
    /// The last file that had steps, for the way back from the built-in lessons.
    own_lesson: Option<(Source, Arc<Scene>)>,
}

impl Session {
    pub fn new(source: Source, scene: Scene, size: DVec2) -> Result<Self> {
        let (home, preset) = (InitialView::default(), scene.controls.preset);
        let controller = home.controller(&scene, size)?;
        let loaded = Arc::new(scene);
        Ok(Self {
            own_lesson: own_lesson(&source, &loaded),
            source,
            loaded,
            moving: None,
            controller,
            preset,
            home,
            size,
            recorder: None,
            left_step: None,
            steps_begun: 0,
            slider_values: SliderValues::default(),
            at_step_start: None,
        })
    }

    /// A copy to try things on. It records nothing.
    pub fn fork(&self) -> Self {
        Self {
            source: self.source.clone(),
            loaded: self.loaded.clone(),
            moving: self.moving.clone(),
            controller: self.controller.clone(),
            slider_values: self.slider_values.clone(),
            at_step_start: self.at_step_start.clone(),
            recorder: None,
            own_lesson: None,
            ..*self
        }
    }

    pub fn load(source: Source, size: DVec2) -> Result<Self> {
        Self::new(source.clone(), source.load(&Progress::default())?, size)
    }

    /// Stands in while the first scene loads.
    pub fn empty(size: DVec2) -> Result<Self> {
        Self::new(Source::File(PathBuf::new()), Scene::default(), size)
    }

    pub fn record_to(&mut self, recorder: Recorder) {
        self.recorder = Some(recorder);
        let [width, height] = self.size.to_array().map(NotNegative);
        self.record(&Event::Resize { width, height });
    }

    /// For a recording that begins on another scene than the one that its replay will be given.
    pub fn record_opening(&mut self) {
        self.record(&Event::Open { scene: self.source.clone() });
    }

    /// Takes one input from the window or a replay, and returns whether to draw again.
    pub fn input(&mut self, input: Input) -> Result<bool> {
        match Shortcut::of(input) {
            Some(Shortcut::Lesson(count)) => return self.change_lesson(count),
            Some(Shortcut::Step(count)) => return self.change_step(count),
            Some(_) => return Ok(false),
            None => {}
        }
        if let Some(outcome) = self.key_in_step(input) {
            return outcome;
        }
        let redraw = match input {
            Input::Resize(size) if size == self.size => return Ok(false),
            Input::Resize(size) => self.resize(size)?,
            _ => self.give_to_controller(input),
        };
        if let Some(event) = Event::from_input(input) {
            self.conclude(&event);
        }
        Ok(redraw)
    }

    /// Lets seconds pass.
    pub fn wait(&mut self, seconds: f64) {
        self.advance(seconds);
        self.conclude(&Event::Wait { seconds: NotNegative(seconds) });
    }

    /// Does what a line of a replay or a button asks, and records it unless it is refused.
    pub fn apply(&mut self, event: Event) -> Result<()> {
        match event.input()? {
            Some(input) => self.input(input).map(drop),
            None => self.perform(&event).map(|()| self.conclude(&event)),
        }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// What there is to draw: the loaded scene, with the step's solids and its object's place.
    pub fn scene(&self) -> &Arc<Scene> {
        self.moving.as_ref().map_or(self.home.drawn(&self.loaded), |moving| &moving.scene)
    }

    /// The scene as its file has it. Only this one has the steps.
    pub fn loaded(&self) -> &Arc<Scene> {
        &self.loaded
    }

    /// What the picture is taken with: the camera, and the step's mistake if it has one.
    pub fn shot(&self) -> Shot {
        self.shot_with(self.step().and_then(|step| step.mistake))
    }

    pub fn shot_with(&self, mistake: Option<Mistake>) -> Shot {
        let (camera, shot) = (self.camera(), Shot::of(self.camera(), self.scene(), self.size));
        if mistake.is_none() {
            return shot;
        }
        let [p, v] = Mistake::matrices(mistake, camera, Convention::WebGpu);
        shot.through(p * v, camera.lens().reversed_z(), self.scene())
    }

    pub fn controller(&self) -> &Controller {
        &self.controller
    }

    pub fn controls(&self) -> Controls {
        Controls::now(&self.controller, self.preset)
    }

    pub fn camera(&self) -> &Camera {
        self.controller.camera()
    }

    /// The camera that any move will end on.
    pub fn destination(&self) -> &Camera {
        self.controller.destination()
    }

    pub fn needs_frame(&self) -> bool {
        self.controller.needs_frame()
            || self.moving.as_ref().is_some_and(MovingObject::is_on_its_way)
    }

    pub fn size(&self) -> DVec2 {
        self.size
    }

    pub fn file_camera(&self) -> Option<usize> {
        self.home.file_camera
    }

    pub fn up(&self) -> DVec3 {
        self.home.camera(&self.loaded).real_up()
    }

    /// Why the recording stopped, once.
    pub fn take_recording_error(&mut self) -> Option<anyhow::Error> {
        self.recorder.as_mut()?.take_error()
    }

    fn give_to_controller(&mut self, input: Input) -> bool {
        let (scene, camera) = (self.scene().clone(), *self.destination());
        // The controller heeds keys only while the pointer is in its viewport. The bars beside a
        // file's camera are no other view, so a pointer over them counts as in the middle.
        let has_bars = self.home.file_camera.is_some();
        let is_unheeded_key = matches!(input, Input::Key { .. }) && !self.controller.wants(input);
        if has_bars && is_unheeded_key && !self.controller.is_dragging() {
            let viewport = camera.viewport();
            self.controller.handle(Input::Move(viewport.origin() + viewport.size() / 2.0));
        }
        let pick = |ray| Some(scene.objects.pick_in_view(&camera, ray)?.point);
        self.controller.handle_with_pick(input, pick)
    }

    /// The effect of an event that is no input, and nothing more.
    fn perform(&mut self, event: &Event) -> Result<()> {
        match *event {
            Event::Wait { seconds: NotNegative(seconds) } => self.advance(seconds),
            Event::Settle {} => {
                self.controller.finish_motion();
                self.advance_object(f64::INFINITY);
            }
            Event::Open { ref scene } => {
                self.show(scene.clone(), scene.load(&Progress::default())?)?
            }
            Event::Set { toml: Setting::Camera(ref spec) } => {
                let camera = initial_view::build(spec, self.scene(), self.camera().viewport())?;
                self.controller.set_camera(camera);
            }
            Event::Set { toml: Setting::Controls(ref controls) } => self.take_controls(controls),
            Event::UpAxis { up } => {
                let controls = self.controls();
                self.start_from(InitialView { up: Some(up), file_camera: None, ..self.home })?;
                self.take_controls(&controls);
            }
            Event::Step { number } => self.enter_step(number.map(|number| number.get() - 1))?,
            Event::Place { position, rotation, scale, turn_last } => {
                self.place(Placement { position, rotation, scale, turn_last: turn_last.into() })?
            }
            Event::Camera { index } => {
                self.start_from(InitialView { file_camera: index, ..self.home })?
            }
            Event::Slide { ref symbol, value } => self.set_knob(symbol, value)?,
            Event::Action { action } => self.controller.perform(action),
            // They are input.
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

    /// What comes after every event that was not refused.
    fn conclude(&mut self, event: &Event) {
        self.record(event);
        // What cannot follow stays where it is.
        let _ = self.follow();
    }

    fn record(&mut self, event: &Event) {
        if let Some(recorder) = &mut self.recorder {
            recorder.write(event);
        }
    }

    fn advance(&mut self, seconds: f64) {
        self.advance_object(seconds);
        self.controller.update(seconds);
    }

    fn advance_object(&mut self, seconds: f64) {
        if let Some(moving) = self.moving.as_mut().filter(|moving| moving.is_on_its_way()) {
            moving.advance(seconds, self.home.drawn(&self.loaded));
            self.controller.set_scene_bounds(moving.scene.objects.bounds);
        }
    }

    fn take_controls(&mut self, controls: &Controls) {
        controls.give_to(&mut self.controller);
        self.preset = controls.preset;
    }

    /// Makes a new controller, with that home's camera and controls.
    fn start_from(&mut self, home: InitialView) -> Result<()> {
        self.controller = home.controller(&self.loaded, self.size)?;
        (self.home, self.preset) = (home, home.controls(&self.loaded).preset);
        Ok(())
    }

    fn resize(&mut self, size: DVec2) -> Result<bool> {
        if Viewport::new(size.x, size.y).is_err() {
            return Ok(false);
        }
        self.size = size;
        let home = *self.home.controller(&self.loaded, size)?.home();
        let (now, old_home) = (self.destination(), self.controller.home());
        let is_at_home = now.pose() == old_home.pose() && now.lens() == old_home.lens();
        match self.home.file_camera {
            Some(_) => self.controller.set_viewport(home.viewport()),
            None => drop(self.controller.handle(Input::Resize(size))),
        }
        // A camera that was fitted stays fitted, until the user moves it.
        if self.home.camera(&self.loaded).eye.is_none() {
            self.controller.set_home(home);
            if is_at_home {
                self.controller.set_camera(home);
            }
        }
        Ok(true)
    }
}
