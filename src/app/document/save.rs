//! Writes scene files.

use std::path::Path;

use anyhow::{Result, bail};
use orbitlens::camera::Camera;
use toml::{Table, Value};

use super::Document;
use crate::model::LoadContext;
use crate::platform::files::{self, FileSource};
use crate::scene::file::{camera, controls};
use crate::scene::{CameraSpec, Controls};

/// Returns the text of a `[camera]` table.
pub fn camera_text(spec: &CameraSpec) -> String {
    table_text("[camera]", &camera::write(spec))
}

/// Returns the text of a `[controls]` table.
pub fn controls_text(controls: &Controls) -> String {
    table_text("[controls]", &controls::write(controls))
}

/// Returns the text of a scene file that is a copy of `document` with a new camera and controls.
///
/// The document's paths are relative to `old_folder`. They are rewritten for a file in `new_folder`.
pub fn text_with_view(
    document: &Document,
    camera: &Camera,
    controls: Controls,
    old_folder: &Path,
    new_folder: &Path,
) -> Result<String> {
    let context = LoadContext::blocking();
    let old_folder = context.files.canonicalize(old_folder)?;
    let new_folder = context.files.canonicalize(new_folder)?;
    let original: Table = document.text.parse()?;
    let spec = CameraSpec::from_camera(camera);

    let mut header = Table::new();
    for key in ["title", "note", "background", "symbols", "glossary"] {
        if let Some(value) = get(&original, key) {
            header.insert(key.to_owned(), value.clone());
        }
    }
    // The text of the steps is copied unchanged, and its meaning depends on the version.
    let version = get(&original, "version").unwrap_or(&Value::Integer(1));
    let mut sections = vec![
        table_text(&format!("version = {version}"), &header),
        camera_text(&spec),
        controls_text(&controls),
    ];

    for mut object in array_of_tables(&original, "object") {
        for (key, value) in object.iter_mut() {
            if key.eq_ignore_ascii_case("model") {
                let path = context.resolve(&old_folder, value.as_str().unwrap_or_default())?;
                *value = path_from(&new_folder, &path, &*context.files)?.into();
            }
        }
        sections.push(table_text("[[object]]", &object));
    }

    for (mut table, step) in array_of_tables(&original, "step").zip(&document.steps) {
        // A step inherits the file's camera and controls, which are changing. To keep the step the
        // same, write out all of its values.
        let step_camera = match step.setup.camera.build(document.scene.bounds, camera.viewport()) {
            Ok(camera) => CameraSpec::from_camera(&camera),
            Err(_) => step.setup.camera,
        };
        let mut step_controls = controls::write(&step.setup.controls);
        step_controls.insert("preset".into(), step.setup.controls.preset.name().into());
        replace(&mut table, "camera", camera::write_overriding(&step_camera, &spec));
        replace(&mut table, "controls", step_controls);
        sections.push(table_text("[[step]]", &table));
    }
    Ok(sections.join("\n"))
}

/// Formats `first_line`, followed by one line for each key of `table`.
fn table_text(first_line: &str, table: &Table) -> String {
    let mut text = format!("{first_line}\n");
    for (key, value) in table {
        text += &format!("{key} = {value}\n");
    }
    text
}

/// Looks up a key, ignoring letter case.
fn get<'a>(table: &'a Table, key: &str) -> Option<&'a Value> {
    let (_, value) = table.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))?;
    Some(value)
}

/// Returns a copy of each table that is written as `[[key]]`.
fn array_of_tables(root: &Table, key: &str) -> impl Iterator<Item = Table> {
    let items = get(root, key).and_then(Value::as_array).into_iter().flatten();
    items.filter_map(Value::as_table).cloned()
}

/// Sets a key, and removes any spelling of it in a different letter case.
fn replace(table: &mut Table, key: &str, value: Table) {
    table.retain(|name, _| !name.eq_ignore_ascii_case(key));
    table.insert(key.into(), value.into());
}

/// Returns the path of `model` relative to `folder` if it is inside it, and otherwise unchanged.
fn path_from(folder: &Path, model: &Path, user_files: &dyn FileSource) -> Result<String> {
    match model.strip_prefix(folder).unwrap_or(model).to_str() {
        Some(path) if user_files.exists(model) => Ok(files::slashed(path)),
        _ => bail!(
            "{} no longer exists, or its name is not valid Unicode; restore or rename it",
            model.display()
        ),
    }
}
