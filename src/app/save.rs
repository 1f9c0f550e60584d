//! Saving the view, always under a new name in the working folder.

use std::path::{Path, PathBuf};

use anyhow::Result;
use glam::UVec2;

use super::viewer::Viewer;
use crate::files;
use crate::render::{PICTURE_FORMAT, Shot};
use crate::scene::file;
use crate::session::Session;

impl Viewer {
    pub fn save_scene(&mut self) {
        let Some(session) = &self.session else { return };
        let controller = session.controller();
        let text = file::with_view(
            session.scene(),
            controller.destination(),
            controller.settings(),
            session.source().folder(),
            Path::new("."),
        );
        self.report_saved(text.and_then(|text| write(session, "toml", text.as_bytes())));
    }

    /// The camera's picture alone, at the screen's resolution.
    pub fn save_picture(&mut self) {
        let (Some(session), Some((_, display))) = (&self.session, &mut self.graphics) else {
            return;
        };
        let shot = Shot::of(session.camera(), session.scene(), session.size());
        let size = (session.size() * self.window.scale_factor()).round().as_uvec2().max(UVec2::ONE);
        let picture =
            display.renderer.picture(&display.gpu, session.scene(), &shot, size, PICTURE_FORMAT);
        self.report_saved(picture.and_then(|picture| write(session, "png", &picture.to_png()?)));
    }

    fn report_saved(&mut self, saved: Result<PathBuf>) {
        match saved {
            Ok(path) => self.hud.announce(&format!(
                "saved {}",
                std::path::absolute(&path).unwrap_or(path).display()
            )),
            Err(error) => self.hud.report(Err(error)),
        }
    }
}

fn write(session: &Session, extension: &str, bytes: &[u8]) -> Result<PathBuf> {
    let name = session.source().name();
    let stem = Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
    files::write_new(Path::new("."), &stem, extension, bytes)
}
