//! Reads a scene file. `docs/scene-file.md` describes the format.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, bail};
use orbitlens::camera::Viewport;

use super::Document;
use crate::lesson::course::LESSONS;
use crate::lesson::file::{Inherited, read_steps};
use crate::model::LoadContext;
use crate::scene::file::objects::{self, LoadedObjects};
use crate::scene::file::table::{Field, Table, TomlFile};
use crate::scene::file::{camera, controls};
use crate::scene::{CameraSpec, Controls};
use crate::text::pasted;

/// The newest version of the format that this program can read.
const VERSION: f64 = 2.0;
const KEYS: &[&str] = &[
    "version",
    "title",
    "note",
    "background",
    "camera",
    "controls",
    "object",
    "symbols",
    "glossary",
    "step",
];

/// Parses the text of a scene file. `name` is used in messages, and paths are relative to `folder`.
pub async fn parse(
    text: &str,
    name: &str,
    folder: &Path,
    context: &LoadContext,
) -> Result<Document> {
    let text = pasted::normalize(text);
    let file = TomlFile::parse(&text, name)?;
    let root = checked_root(&file)?;
    let (camera, controls) = read_view(&root)?;
    let title = root.optional("title", Field::text)?.unwrap_or_default().to_owned();
    let note = root.optional("note", Field::text)?.unwrap_or_default().to_owned();
    let background = root.optional("background", Field::color)?.unwrap_or_default();

    let mut objects = read_objects_or_default(&root, folder, context).await?;
    objects.scene.background = background;
    let scene = Arc::new(objects.scene);

    let camera = CameraSpec { for_model: objects.has_model, ..camera.unwrap_or_default() };
    camera::check(&root, &camera, scene.bounds)?;
    let mut notices = file.take_notices();
    notices.extend(objects.omissions.notices);

    let controls = controls.unwrap_or_default();
    if let Some(field) = root.get("controls") {
        controls::report_unused_keys(&field, &controls)?;
    }
    let inherited = Inherited { scene: &scene, objects: &objects.named, camera, controls };
    let steps = read_steps(&root, &inherited)?;
    notices.extend(file.take_notices());

    Ok(Document {
        title,
        note,
        scene,
        camera,
        controls,
        file_cameras: objects.file_cameras,
        steps,
        left_out: objects.omissions.features,
        notices,
        text: text.clone(),
    })
}

#[cfg(test)]
pub fn try_parse_for_test(text: &str) -> Result<Document> {
    pollster::block_on(parse(text, "test", Path::new("."), &LoadContext::blocking()))
}

#[cfg(test)]
pub fn parse_for_test(text: &str) -> Document {
    try_parse_for_test(text).unwrap_or_else(|error| panic!("{error:#}\n{text}"))
}

/// Parses only the `[camera]` and `[controls]` tables of a scene file.
pub fn parse_view(text: &str, name: &str) -> Result<(Option<CameraSpec>, Option<Controls>)> {
    let file = TomlFile::parse(text, name)?;
    read_view(&checked_root(&file)?)
}

/// Loads a model file as a document that has this one object and default settings.
pub async fn load_model(path: &Path, context: &LoadContext) -> Result<Document> {
    let objects = objects::load_model(path, context).await?;
    let camera = CameraSpec { for_model: true, ..CameraSpec::default() };
    if let Err(error) = camera.build(objects.scene.bounds, Viewport::default()) {
        bail!("{}: no camera fits this model ({}); rescale it", path.display(), error.cause);
    }
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    Ok(Document {
        scene: Arc::new(objects.scene),
        camera,
        file_cameras: objects.file_cameras,
        left_out: objects.omissions.features,
        notices: objects.omissions.notices,
        text: format!("[[object]]\nmodel = {}\n", toml::Value::from(file_name.as_ref())),
        ..Document::default()
    })
}

/// Returns the root table, after checking the version and then the keys.
///
/// The order matters: a file from a newer version may have new keys, and those should not be
/// reported as misspellings.
fn checked_root<'a>(file: &'a TomlFile<'a>) -> Result<Table<'a>> {
    let root = file.root();
    if let Some(field) = root.get("version") {
        let version = field.number()?;
        if version > VERSION {
            return Err(field.error(format!(
                "this file is version {version}, which is newer than this program's version \
                 {VERSION}; upgrade orbitlens to open it"
            )));
        }
        if version < 1.0 || version.fract() != 0.0 {
            let cause =
                format!("there is no version {version}; write version = 1 or version = {VERSION}");
            return Err(field.error(cause));
        }
    }
    if root.contains("task") {
        return Err(
            root.error_at("task", "a task belongs to a step; write [step.task] after its [[step]]")
        );
    }
    root.check_keys(KEYS)?;
    Ok(root)
}

fn read_view(root: &Table<'_>) -> Result<(Option<CameraSpec>, Option<Controls>)> {
    let camera = root.optional("camera", |field| camera::read(field, CameraSpec::default()))?;
    let controls = root.optional("controls", |field| controls::read(field, Controls::default()))?;
    Ok((camera, controls))
}

/// Reads the file's objects. A file without objects gets the four triangles of the first lesson.
async fn read_objects_or_default(
    root: &Table<'_>,
    folder: &Path,
    context: &LoadContext,
) -> Result<LoadedObjects> {
    if root.array_of_tables("object")?.is_empty() {
        let demo = TomlFile::parse(LESSONS[0].text, LESSONS[0].name)?;
        return objects::read(&demo.root(), folder, context).await;
    }
    objects::read(root, folder, context).await
}
