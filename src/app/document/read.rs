//! The scene file: TOML, version 1. `docs/scene-file.md` describes it.

use std::path::Path;

use anyhow::{Result, anyhow};
use orbitlens::camera::Viewport;

use crate::lesson::course::LESSONS;
use crate::lesson::file::steps;
use crate::model::Progress;
use crate::scene::file::objects::Builder;
use crate::scene::file::table::{Document, Table};
use crate::scene::file::{camera, controls};
use crate::scene::{CameraSpec, Controls, Scene};
use crate::text::pasted;

const VERSION: f64 = 1.0;
const KEYS: &[&str] =
    &["version", "title", "note", "background", "camera", "controls", "object", "symbols", "step"];

/// Reads a scene file's text. `name` is for messages, and paths start from `folder`.
pub fn parse(text: &str, name: &str, folder: &Path, progress: &Progress) -> Result<Scene> {
    let text = pasted::normalize(text);
    let document = Document::parse(&text, name)?;
    let root = root_of(&document)?;
    let (spec, controls) = view_of(&root)?;
    let title = root.read("title", |field| field.text())?.unwrap_or_default().to_owned();
    let note = root.read("note", |field| field.text())?.unwrap_or_default().to_owned();
    let background = root.read("background", |field| field.color())?.unwrap_or_default();

    let mut builder = Builder::default();
    let has_objects = builder.add_all(&root, folder, progress)?;
    if !has_objects {
        let demo = Document::parse(LESSONS[0].text, LESSONS[0].name)?;
        builder.add_all(&demo.root(), folder, progress)?;
    }
    let (geometry, named) = builder.finish();
    let camera = CameraSpec { for_model: geometry.camera.for_model, ..spec.unwrap_or_default() };
    let controls = controls.unwrap_or_default();
    let mut notices = camera::check(&root, &camera, geometry.objects.bounds)?;
    notices.extend_from_slice(&geometry.notices);
    notices.extend(root.read("controls", |field| controls::idle_key(field, &controls))?.flatten());
    let mut scene = Scene {
        title,
        note,
        background,
        camera,
        controls,
        text: text.clone(),
        notices,
        ..geometry
    };
    steps::read(&root, &mut scene, &named)?;
    Ok(scene)
}

/// Reads only `[camera]` and `[controls]`.
pub fn parse_view(text: &str, name: &str) -> Result<(Option<CameraSpec>, Option<Controls>)> {
    view_of(&root_of(&Document::parse(text, name)?)?)
}

/// The scene that a model file stands for: that one model, and every default.
pub fn wrap_model(path: &Path, progress: &Progress) -> Result<Scene> {
    let mut builder = Builder::default();
    builder.add_lone_model(path, progress)?;
    let (scene, _) = builder.finish();
    if let Err((_, cause)) = scene.camera.build(scene.objects.bounds, Viewport::default()) {
        return Err(anyhow!("{}: no camera fits this model ({cause}); rescale it", path.display()));
    }
    let name = toml::Value::from(path.file_name().unwrap_or_default().to_string_lossy().as_ref());
    let text = format!("[[object]]\nmodel = {name}\n");
    Ok(Scene { text, ..scene })
}

/// The version is checked first: a later file's new keys are not misspellings.
fn root_of<'a>(document: &'a Document<'a>) -> Result<Table<'a>> {
    let root = document.root();
    if let Some(field) = root.get("version") {
        match field.number()? {
            VERSION => {}
            later if later > VERSION => {
                return Err(field.error(format!(
                    "this file is version {later}, which is newer than this program's version \
                     {VERSION}; upgrade orbitlens to open it"
                )));
            }
            _ => return Err(field.error(format!("the first version is {VERSION}; write that"))),
        }
    }
    root.check_keys(KEYS)?;
    Ok(root)
}

fn view_of(root: &Table<'_>) -> Result<(Option<CameraSpec>, Option<Controls>)> {
    let camera = root.read("camera", |field| camera::read(field, CameraSpec::default()))?;
    Ok((camera, root.read("controls", |field| controls::read(field, Controls::default()))?))
}
