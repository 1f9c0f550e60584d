//! Going from one scene to another, or to a new version of the same.

use std::sync::Arc;

use anyhow::Result;

use super::{Event, InitialView, Session};
use crate::document::Source;
use crate::scene::{CameraSpec, Controls, Scene};

/// A file with steps, which the contents list beside the built-in lessons.
pub fn own_lesson(source: &Source, scene: &Arc<Scene>) -> Option<(Source, Arc<Scene>)> {
    (source.path().is_some() && !scene.steps.is_empty()).then(|| (source.clone(), scene.clone()))
}

impl Session {
    /// Shows another scene, from its own camera.
    pub fn open(&mut self, source: Source, scene: Scene) -> Result<()> {
        self.show(source.clone(), scene)?;
        self.conclude(&Event::Open { scene: source });
        Ok(())
    }

    /// Shows a new version of the same file. The camera, the modes and the step stay, unless it
    /// changed them.
    pub fn reload(&mut self, scene: Scene) -> Result<()> {
        let (old, new) = (self.home, self.home.within(&scene));
        let keeps_camera = new.file_camera == old.file_camera
            && new.stated_camera(&scene) == old.stated_camera(&self.loaded);
        let keeps_controls = new.controls(&scene) == old.controls(&self.loaded);
        let controls = if keeps_controls { self.controls() } else { new.controls(&scene) };
        let camera = Event::set_camera(CameraSpec::of(self.destination()));
        if !keeps_camera {
            self.reopen(scene, InitialView { step: new.step, ..InitialView::default() }, controls)
        } else if old.step.is_some() {
            self.reopen(scene, new, controls)?;
            self.apply(camera)
        } else {
            self.swap_scene(scene)?;
            // A replay will find the file as it was saved last, so it needs the camera spelled out.
            self.record(&camera);
            self.apply(Event::set_controls(controls))
        }
    }

    /// As [`Self::open`], with no record. An axis that was chosen as up stays for models.
    pub(super) fn show(&mut self, source: Source, scene: Scene) -> Result<()> {
        let up = self.home.up.filter(|_| scene.camera.for_model && scene.camera.up.is_none());
        let home = InitialView { up, ..InitialView::default() };
        self.controller = home.controller(&scene, self.size)?;
        (self.source, self.preset, self.home) = (source, scene.controls.preset, home);
        (self.left_step, self.at_step_start) = (None, None);
        self.set_loaded(scene);
        Ok(())
    }

    /// Opens the file anew, and goes to `home` at once.
    fn reopen(&mut self, scene: Scene, home: InitialView, controls: Controls) -> Result<()> {
        self.open(self.source.clone(), scene)?;
        let events = [
            home.up.map(|up| Event::UpAxis { up }),
            home.step.map(Event::step),
            Some(Event::Settle {}),
            home.file_camera.map(|index| Event::Camera { index: Some(index) }),
            Some(Event::set_controls(controls)),
        ];
        events.into_iter().flatten().try_for_each(|event| self.apply(event))
    }

    /// The controller goes on as it was, with any drag or move.
    fn swap_scene(&mut self, scene: Scene) -> Result<()> {
        self.controller.set_scene_bounds(scene.objects.bounds);
        self.controller.set_home(*self.home.controller(&scene, self.size)?.home());
        self.left_step = self.left_step.min(scene.steps.len().checked_sub(1));
        self.set_loaded(scene);
        Ok(())
    }

    fn set_loaded(&mut self, scene: Scene) {
        (self.loaded, self.moving) = (Arc::new(scene), None);
        self.own_lesson = own_lesson(&self.source, &self.loaded).or(self.own_lesson.take());
    }
}
