//! Writing a scene file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use orbitlens::camera::Camera;
use toml::{Table, Value};

use crate::scene::file::{camera, controls};
use crate::scene::{CameraSpec, Controls, Scene};
use crate::{files, model};

pub fn camera_text(spec: &CameraSpec) -> String {
    lines("[camera]", camera::write(spec))
}

pub fn controls_text(controls: &Controls) -> String {
    lines("[controls]", controls::write(controls))
}

/// One table of a TOML file, a key to a line.
fn lines(header: &str, table: impl IntoIterator<Item = (String, Value)>) -> String {
    let line = |text: String, (key, value)| text + &format!("{key} = {value}\n");
    table.into_iter().fold(format!("{header}\n"), line)
}

/// The scene's file with this camera and these controls. The scene's paths start from `from`,
/// and the new file will be in `to`.
pub fn with_view(
    scene: &Scene,
    camera: &Camera,
    controls: Controls,
    from: &Path,
    to: &Path,
) -> Result<String> {
    let (from, to) = (absolute(from)?, absolute(to)?);
    let source = scene.text.parse::<Table>()?.into_iter();
    let source: Table = source.map(|(key, value)| (key.to_ascii_lowercase(), value)).collect();
    let listed = |key: &str| {
        let items = source.get(key).and_then(Value::as_array).into_iter().flatten();
        items.filter_map(Value::as_table).cloned()
    };
    let head = ["title", "note", "background", "symbols"].into_iter();
    let head = head.filter_map(|key| Some((key.to_owned(), source.get(key)?.clone())));
    let view = CameraSpec::of(camera);
    let mut tables = vec![lines("version = 1", head), camera_text(&view), controls_text(&controls)];
    for mut object in listed("object") {
        for (_, name) in object.iter_mut().filter(|(key, _)| key.eq_ignore_ascii_case("model")) {
            let path = model::beside(&from, name.as_str().unwrap_or_default())?;
            *name = moved_path(&path, &to)?.into();
        }
        tables.push(lines("[[object]]", object));
    }
    for (mut table, step) in listed("step").zip(&scene.steps) {
        // Its keys were laid over the old camera and controls, so now it must state all of both.
        let built = step.camera.build(scene.objects.bounds, camera.viewport());
        let own_camera = built.map_or(step.camera, |built| CameraSpec::of(&built));
        let mut own_controls = controls::write(&step.controls);
        own_controls.insert("preset".into(), step.controls.preset.name().into());
        replace(&mut table, "camera", camera::write_over(&own_camera, &view));
        replace(&mut table, "controls", own_controls);
        tables.push(lines("[[step]]", table));
    }
    Ok(tables.join("\n"))
}

/// The old key may be in any letter case.
fn replace(table: &mut Table, key: &str, value: Table) {
    table.retain(|old, _| !old.eq_ignore_ascii_case(key));
    table.insert(key.into(), value.into());
}

/// The folder from its root. In Windows' canonical form, `..` and `/` would mean nothing.
fn absolute(folder: &Path) -> Result<PathBuf> {
    let folder = folder.canonicalize()?;
    Ok(folder
        .to_str()
        .filter(|_| cfg!(windows))
        .map_or(folder.clone(), |text| files::slashed(text).into()))
}

/// Relative to the new file where the model lies below it, and absolute otherwise.
fn moved_path(model: &Path, folder: &Path) -> Result<String> {
    let path = model.strip_prefix(folder).unwrap_or(model).to_str().filter(|_| model.exists());
    let lost =
        || format!("{} is gone, or its name is not Unicode; restore or rename it", model.display());
    path.map(files::slashed).with_context(lost)
}
