//! A scene and the controller that looks at it. The window, `render` and `inspect` each run one,
//! and every change to the camera is an [`Event`], so that anything can be recorded and replayed.

mod event;
mod home;
mod keys;
mod opening;
mod record;
mod replay;
pub mod shortcuts;
mod stepping;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use glam::{DVec2, DVec3};
use orbitlens::camera::{Camera, Viewport};
use orbitlens::controls::{Controller, Input, Preset};

use crate::model::Progress;
use crate::render::Shot;
use crate::scene::{CameraSpec, Controls, Scene, Source};
pub use event::Event;
use home::Home;
pub use opening::Opening;
pub use record::Recorder;
use shortcuts::Shortcut;
use stepping::Moved;

pub struct Session {
    source: Source,
    /// As it was loaded.
    scene: Arc<Scene>,
    /// The same, while a step has an object in another place.
    moved: Option<Moved>,
    controller: Controller,
    preset: Preset,
    home: Home,
    /// Of the picture, in logical pixels.
    size: DVec2,
    recorder: Option<Recorder>,
}

impl Session {
    pub fn new(source: Source, scene: Scene, size: DVec2) -> Result<Self> {
        let (home, preset) = (Home::default(), scene.controls.preset);
        let controller = home.controller(&scene, size)?;
        Ok(Self {
            source,
            scene: Arc::new(scene),
            moved: None,
            controller,
            preset,
            home,
            size,
            recorder: None,
        })
    }

    /// Stands in while the first scene loads.
    pub fn empty(size: DVec2) -> Result<Self> {
        Self::new(Source::File(PathBuf::new()), Scene::default(), size)
    }

    pub fn record_to(&mut self, mut recorder: Recorder) {
        recorder.write(&Event::Input(Input::Resize(self.size)));
        self.recorder = Some(recorder);
    }

    /// Takes one event, and returns whether to draw again.
    pub fn apply(&mut self, event: Event) -> Result<bool> {
        let mut redraw = true;
        match &event {
            Event::Input(Input::Resize(size)) if *size == self.size => return Ok(false),
            Event::Input(Input::Resize(size)) => redraw = self.resize(*size)?,
            Event::Input(input) => match Shortcut::of(&event) {
                Some(Shortcut::Lesson(count)) => return self.change_lesson(count),
                Some(Shortcut::Step(count)) => return self.change_step(count),
                Some(_) => return Ok(false),
                None => redraw = self.steer(*input),
            },
            Event::Wait(seconds) => return Ok(self.wait(*seconds)),
            Event::Settle => {
                self.controller.finish_motion();
                self.advance_object(f64::INFINITY);
            }
            Event::Open(source) => {
                return self
                    .open(source.clone(), source.load(&Progress::default())?)
                    .map(|()| true);
            }
            Event::Camera(spec) => self.controller.set_camera(home::build(
                spec,
                self.scene(),
                self.camera().viewport(),
            )?),
            Event::Controls(new) => self.take_controls(new),
            Event::FileCamera(choice) => {
                self.start_from(Home { file_camera: *choice, ..self.home })?
            }
            Event::Up(up) => {
                let controls = self.controls();
                self.start_from(Home { up: Some(*up), file_camera: None, ..self.home })?;
                self.take_controls(&controls);
            }
            Event::Step(index) => self.enter_step(*index)?,
            Event::Place(placement) => self.place(placement)?,
        }
        self.record(&event);
        Ok(redraw)
    }

    fn steer(&mut self, input: Input) -> bool {
        let (scene, camera) = (self.scene().clone(), *self.controller.destination());
        self.controller
            .handle_with_pick(input, |ray| Some(scene.objects.pick_in_view(&camera, ray)?.point))
    }

    /// Lets seconds pass: [`Event::Wait`], which cannot fail.
    pub fn wait(&mut self, seconds: f64) -> bool {
        self.record(&Event::Wait(seconds));
        self.advance_object(seconds) | self.controller.update(seconds)
    }

    /// Shows another scene, from its own camera. An axis that was chosen as up stays for models.
    pub fn open(&mut self, source: Source, scene: Scene) -> Result<()> {
        let home = Home {
            up: self.home.up.filter(|_| scene.camera.for_model && scene.camera.up.is_none()),
            ..Home::default()
        };
        self.controller = home.controller(&scene, self.size)?;
        self.record(&Event::Open(source.clone()));
        (self.preset, self.home, self.moved) = (scene.controls.preset, home, None);
        (self.source, self.scene) = (source, Arc::new(scene));
        Ok(())
    }

    /// Shows a new version of the same file. The camera, the modes and the step stay, unless it
    /// changed them.
    pub fn reload(&mut self, scene: Scene) -> Result<()> {
        let controls =
            if scene.controls == self.scene.controls { self.controls() } else { scene.controls };
        let lost_camera =
            self.home.file_camera.is_some_and(|index| index >= scene.file_cameras.len());
        if let Some(step) = self.home.step {
            let step = scene.steps.len().checked_sub(1).map(|last| step.min(last));
            self.open(self.source.clone(), scene)?;
            return self.apply(Event::Step(step)).and_then(|_| self.apply(Event::Settle)).map(drop);
        } else if scene.camera != self.scene.camera || lost_camera {
            self.open(self.source.clone(), scene)?;
        } else {
            self.controller.set_scene_bounds(scene.objects.bounds);
            self.controller.set_home(*self.home.controller(&scene, self.size)?.home());
            (self.scene, self.moved) = (Arc::new(scene), None);
            // A replay will find the file as it was saved last, so it needs the camera spelled out.
            self.record(&Event::Camera(Box::new(CameraSpec::of(self.controller.destination()))));
        }
        self.apply(Event::Controls(Box::new(controls))).map(drop)
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// What there is to draw.
    pub fn scene(&self) -> &Arc<Scene> {
        self.moved.as_ref().map_or(&self.scene, |moved| &moved.scene)
    }

    /// The scene as its file has it.
    pub fn loaded(&self) -> &Arc<Scene> {
        &self.scene
    }

    /// What the picture is taken with.
    pub fn shot(&self) -> Shot {
        let shot = Shot::of(self.camera(), self.scene(), self.size);
        let broken = self
            .step()
            .and_then(|step| step.1.mistake)
            .map(|mistake| mistake.matrices(self.camera()));
        broken.map_or(shot, |[p, v]| {
            shot.through(p * v, self.camera().lens().reversed_z(), self.scene())
        })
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

    pub fn needs_frame(&self) -> bool {
        self.controller.needs_frame() || self.moved.as_ref().is_some_and(Moved::is_on_its_way)
    }

    pub fn size(&self) -> DVec2 {
        self.size
    }

    pub fn file_camera(&self) -> Option<usize> {
        self.home.file_camera
    }

    pub fn up(&self) -> DVec3 {
        self.home.stated(&self.scene).0.up.unwrap_or(DVec3::Y)
    }

    /// Why the recording stopped, once.
    pub fn take_recording_error(&mut self) -> Option<anyhow::Error> {
        self.recorder.as_mut()?.take_error()
    }

    fn record(&mut self, event: &Event) {
        if let Some(recorder) = &mut self.recorder {
            recorder.write(event);
        }
    }

    fn take_controls(&mut self, controls: &Controls) {
        controls.give_to(&mut self.controller);
        self.preset = controls.preset;
    }

    fn start_from(&mut self, home: Home) -> Result<()> {
        self.controller = home.controller(&self.scene, self.size)?;
        (self.home, self.preset) = (home, home.stated(&self.scene).1.preset);
        Ok(())
    }

    fn resize(&mut self, size: DVec2) -> Result<bool> {
        if Viewport::new(size.x, size.y).is_err() {
            return Ok(false);
        }
        self.size = size;
        let home = *self.home.controller(&self.scene, size)?.home();
        let (now, before) = (self.controller.destination(), self.controller.home());
        let untouched = now.pose() == before.pose() && now.lens() == before.lens();
        match self.home.file_camera {
            Some(_) => self.controller.set_viewport(home.viewport()),
            None => drop(self.controller.handle(Input::Resize(size))),
        }
        // A camera that was fitted stays fitted, until the user moves it.
        if self.home.stated(&self.scene).0.eye.is_none() {
            self.controller.set_home(home);
            if untouched {
                self.controller.set_camera(home);
            }
        }
        Ok(true)
    }
}
