//! Saving the view, always under a new name in the working folder. Each returns what to tell.

use std::path::Path;

use anyhow::{Result, ensure};
use glam::UVec2;

use super::display::Display;
use crate::document;
use crate::platform::save;
use crate::session::Session;

pub fn scene(session: &Session) -> Result<String> {
    let (camera, from, to) = (
        session.destination(),
        session.source().folder(),
        save::target_folder(session.source().folder()),
    );
    let text = document::text_with_view(session.document(), camera, session.controls(), from, to)?;
    write(session, "toml", text.as_bytes())
}

/// The camera's picture alone, at the screen's resolution.
pub fn picture(session: &Session, display: &mut Display, scale: f64) -> Result<String> {
    let size = (session.window_size() * scale).round().as_uvec2().max(UVec2::ONE);
    write(
        session,
        "png",
        &display.picture(session.scene(), &session.view_params(), size)?.to_png()?,
    )
}

fn write(session: &Session, extension: &str, bytes: &[u8]) -> Result<String> {
    ensure!(session.scene().object_count() > 0, "nothing has loaded yet; save once it has");
    let name = session.source().name();
    let stem = Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
    save::new_file(&stem, extension, bytes)
}
