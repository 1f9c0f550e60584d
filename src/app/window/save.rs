//! Saves the current view under a new name. Each function returns a confirmation for the user.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::document;
use crate::platform::save;
use crate::render::Picture;
use crate::session::Session;

/// Saves a scene file that has the current camera and controls.
pub fn scene(session: &Session) -> Result<String> {
    let old_folder = session.source().folder();
    let text = document::text_with_view(
        session.document(),
        session.destination(),
        session.controls(),
        old_folder,
        save::target_folder(old_folder),
    )?;
    write(session, "toml", text.as_bytes())
}

pub fn picture(session: &Session, picture: &Picture) -> Result<String> {
    write(session, "png", &picture.to_png()?)
}

fn write(session: &Session, extension: &str, bytes: &[u8]) -> Result<String> {
    ensure!(session.scene().object_count() > 0, "nothing has loaded yet; wait, and save again");
    let name = session.source().name();
    let stem = Path::new(&name).file_stem().unwrap_or_default().to_string_lossy();
    save::new_file(&stem, extension, bytes)
}
