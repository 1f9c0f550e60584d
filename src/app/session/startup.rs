//! What the command line asks of a session before its first picture.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use glam::DVec3;
use orbitlens::camera::Projection;
use orbitlens::controls::{Action, Input};

use super::shortcuts::Shortcut;
use super::{Event, Session, replay};
use crate::text;

#[derive(Clone, Default)]
pub struct Startup {
    /// A file camera's name or number.
    pub camera: Option<String>,
    pub projection: Option<Projection>,
    pub up: Option<DVec3>,
    /// From 1.
    pub step: Option<usize>,
    pub replay: Option<PathBuf>,
}

impl Session {
    /// Plays the opening to rest, and returns the shortcuts in it that only a window can obey.
    pub fn open_with(&mut self, opening: &Startup) -> Result<Vec<Shortcut>> {
        opening.up.map(|up| self.apply(Event::UpAxis { up })).transpose()?;
        if let Some(number) = opening.step {
            self.apply(Event::step(number - 1))?;
            self.apply(Event::Settle)?;
        }
        if let Some(name) = &opening.camera {
            self.apply(Event::Camera { index: Some(self.find_file_camera(name)?) })?;
        }
        if let Some(projection) = opening.projection {
            self.apply(Event::Action { action: Action::SetProjection(projection) })?;
            self.apply(Event::Settle)?;
        }
        let mut shortcuts = Vec::new();
        if let Some(path) = &opening.replay {
            for (line, event) in replay::read(path)? {
                let settings = self.controller.settings();
                if settings.zoom_to_cursor || settings.orbit_about_cursor {
                    self.scene.objects.prepare_picking();
                }
                let shortcut = event.input()?.and_then(Shortcut::of);
                shortcuts.extend(shortcut.filter(|shortcut| shortcut.needs_window()));
                self.apply(event).with_context(|| format!("{}, line {line}", path.display()))?;
            }
            self.input(Input::Blur)?;
            self.apply(Event::Settle)?;
        }
        Ok(shortcuts)
    }

    fn find_file_camera(&self, word: &str) -> Result<usize> {
        let names: Vec<&str> =
            self.scene.file_cameras.iter().map(|camera| camera.name.as_str()).collect();
        let by_number = word.parse().ok().filter(|index| *index < names.len());
        by_number.or(names.iter().position(|name| name.eq_ignore_ascii_case(word))).ok_or_else(
            || match names.len() {
                0 => anyhow!("{} has no glTF cameras; leave out --camera", self.source.name()),
                count => anyhow!(
                    "there is no camera `{word}` among numbers 0 to {}; {}",
                    count - 1,
                    text::suggestion(word, &names)
                ),
            },
        )
    }
}
