//! A document is the result of loading a scene file, a lesson or a model.

mod read;
mod save;
mod source;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::lesson::Step;
use crate::model::UnsupportedFeature;
use crate::scene::{CameraSpec, Controls, FileCamera, Scene};
use crate::text::NamedEnum;
pub use read::parse_view;
#[cfg(test)]
pub use read::{parse_for_test, try_parse_for_test};
pub use save::{camera_text, controls_text, text_with_view};
pub use source::Source;

/// The contents of a file. A document never changes: reloading the file creates a new one.
#[derive(Default)]
pub struct Document {
    pub title: String,
    pub note: String,
    pub scene: Arc<Scene>,
    pub camera: CameraSpec,
    pub controls: Controls,
    /// The cameras that are stored in the document's models.
    pub file_cameras: Vec<FileCamera>,
    /// The steps of a lesson. A plain scene file or a model has none.
    pub steps: Vec<Arc<Step>>,
    /// The features of the models, such as textures, that are not drawn.
    pub left_out: BTreeSet<UnsupportedFeature>,
    /// Problems that did not stop the file from opening, such as a key that has no effect.
    notices: Vec<String>,
    /// The TOML text of the file. Saving a view copies the objects and steps from it.
    text: String,
}

impl Document {
    /// Returns the messages to show to the user when the document opens.
    pub fn notices(&self) -> Vec<String> {
        let mut notices = self.notices.clone();
        if !self.left_out.is_empty() {
            let names: Vec<&str> = self.left_out.iter().map(|feature| feature.name()).collect();
            notices.push(format!("not shown: {}", names.join(", ")));
        }
        notices
    }

    /// Builds the picking trees of every scene that the document can show.
    pub fn prepare_picking(&self) {
        self.scene.prepare_picking();
        for step in &self.steps {
            step.setup.scene.prepare_picking();
        }
    }
}
