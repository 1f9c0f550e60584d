//! Selects the camera and the controls that a session starts with, and that Reset returns to.

use std::sync::Arc;

use anyhow::{Context, Result};
use glam::{DVec2, DVec3};

use super::replay::Event;
use crate::document::Document;
use crate::lesson::Step;
use crate::scene::{CameraSpec, Controls, SceneView};

/// The user's choices that determine the starting camera. By default it is the document's own.
#[derive(Clone, Copy, Default)]
pub struct InitialView {
    /// The index of the open step.
    pub step: Option<usize>,
    /// The index of a camera in a model file, which replaces the document's or the step's camera.
    pub file_camera: Option<usize>,
    /// An up axis that replaces the document's.
    pub up: Option<DVec3>,
}

impl InitialView {
    pub fn step<'a>(&self, document: &'a Document) -> Option<&'a Arc<Step>> {
        document.steps.get(self.step?)
    }

    /// Returns the camera of the step or the document, exactly as the file describes it.
    pub fn written_camera(&self, document: &Document) -> CameraSpec {
        self.step(document).map_or(document.camera, |step| step.setup.camera)
    }

    /// Returns the camera of the step or the document, with the chosen up axis.
    pub fn camera(&self, document: &Document) -> CameraSpec {
        let camera = self.written_camera(document);
        match self.up {
            Some(up) => CameraSpec { up: Some(up), world_up: None, ..camera },
            None => camera,
        }
    }

    pub fn controls(&self, document: &Document) -> Controls {
        self.step(document).map_or(document.controls, |step| step.setup.controls)
    }

    /// Creates a view of the document's scene, with a new controller.
    pub fn build(&self, document: &Document, window_size: DVec2) -> Result<SceneView> {
        let mut file_camera = None;
        if let Some(index) = self.file_camera {
            let camera = document.file_cameras.get(index);
            file_camera = Some(camera.with_context(|| format!("the scene has no camera {index}"))?);
        }
        let scene = document.scene.clone();
        SceneView::new(
            scene,
            &self.camera(document),
            file_camera,
            &self.controls(document),
            window_size,
        )
    }

    /// Adapts the choices to a new version of the document, which may have fewer steps or cameras.
    pub fn clamped_to(self, document: &Document) -> Self {
        let last_step = document.steps.len().checked_sub(1);
        Self {
            step: self.step.min(last_step),
            file_camera: self.file_camera.filter(|index| *index < document.file_cameras.len()),
            up: self.up,
        }
    }

    /// Returns the choices for opening a different document.
    ///
    /// The up axis is kept for a model that does not specify one, because a user who opens several
    /// models usually gets them from the same program.
    pub fn for_next_document(self, document: &Document) -> Self {
        let keeps_up = document.camera.for_model && document.camera.up.is_none();
        Self { up: if keeps_up { self.up } else { None }, ..Self::default() }
    }

    /// Returns the events that make these choices in a newly opened document, without animation.
    pub fn events(&self) -> Vec<Event> {
        let mut events = Vec::new();
        if let Some(up) = self.up {
            events.push(Event::UpAxis { up });
        }
        if let Some(index) = self.step {
            events.push(Event::step(index));
        }
        events.push(Event::Settle {});
        if self.file_camera.is_some() {
            events.push(Event::Camera { index: self.file_camera });
        }
        events
    }
}
