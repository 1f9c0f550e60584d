//! Writing a scene file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use orbitlens::camera::{Camera, Pose};
use orbitlens::controls::Limits;
use toml::Value;

pub use super::camera::write as camera_text;
pub use super::controls::write as controls_text;
use crate::scene::{CameraSpec, Controls, Scene};
use crate::{files, model};

/// One table of a TOML file, a key to a line.
pub struct Lines(String);

impl Lines {
    pub fn under(header: &str) -> Self {
        Self(format!("{header}\n"))
    }

    pub fn add(mut self, key: &str, value: Option<impl Into<Value>>) -> Self {
        if let Some(value) = value {
            self.0 += &format!("{key} = {}\n", value.into());
        }
        self
    }

    pub fn finish(self) -> String {
        self.0
    }
}

/// The scene's file with this camera and these controls. The scene's paths start from `from`,
/// and the new file will be in `to`.
pub fn with_view(
    scene: &Scene,
    camera: &Camera,
    mut controls: Controls,
    from: &Path,
    to: &Path,
) -> Result<String> {
    let source: toml::Table = scene.text.parse()?;
    let (from, to) = (ordinary(from)?, ordinary(to)?);
    let get = |key: &str| {
        source.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)).map(|entry| entry.1)
    };
    let head = ["title", "note", "background"]
        .into_iter()
        .fold(Lines::under("version = 1"), |lines, key| lines.add(key, get(key).cloned()));
    let spec = CameraSpec::of(camera);
    controls.settings.limits = limits_for(&spec, camera.pose(), controls.settings.limits)?;
    let mut tables = vec![head.finish(), camera_text(&spec), controls_text(&controls)];
    let listed = |key: &str| {
        get(key).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_table)
    };
    for object in listed("object") {
        let mut lines = Lines::under("[[object]]");
        for (key, value) in object {
            let value = match value.as_str().filter(|_| key.eq_ignore_ascii_case("model")) {
                Some(name) => moved_path(&model::beside(&from, name)?, &to)?.into(),
                None => value.clone(),
            };
            lines = lines.add(key, Some(value));
        }
        tables.push(lines.finish());
    }
    // A step's keys were laid over the old camera and controls, so it is written with its own whole.
    for (table, step) in listed("step").zip(&scene.steps) {
        let is_view =
            |key: &str| ["camera", "controls"].iter().any(|view| key.eq_ignore_ascii_case(view));
        let others = table.iter().filter(|entry| !is_view(entry.0));
        let lines = others.fold(Lines::under("[[step]]"), |lines, (key, value)| {
            lines.add(key, Some(value.clone()))
        });
        let whole = step
            .camera
            .build(scene.objects.bounds, camera.viewport())
            .map_or(step.camera, |built| CameraSpec::of(&built));
        let mut view: toml::Table =
            (camera_text(&whole) + &controls_text(&step.controls)).parse()?;
        view["controls"]
            .as_table_mut()
            .map(|controls| controls.insert("preset".into(), step.controls.preset.name().into()));
        tables.push(
            view.into_iter()
                .fold(lines, |lines, (key, value)| lines.add(&key, Some(value)))
                .finish(),
        );
    }
    Ok(tables.join("\n"))
}

/// A trackball turns the frame, and a file's `up` restarts the azimuth from a new zero. The
/// azimuth limit moves with it, or it would push the reopened camera elsewhere.
fn limits_for(spec: &CameraSpec, pose: Pose, limits: Limits) -> Result<Limits> {
    let Some((from, to)) = limits.azimuth() else {
        return Ok(limits);
    };
    let reopened = match spec.pole_azimuth {
        Some(degrees) => degrees.to_radians(),
        None => Pose::look_at(pose.eye(), pose.target(), pose.up())?.azimuth(),
    };
    let shift = Some(reopened - pose.azimuth()).filter(|shift| shift.abs() > 1e-9).unwrap_or(0.0);
    Ok(limits.with_azimuth(from + shift, to + shift)?)
}

/// The folder from its root. In Windows' canonical form, `..` and `/` would mean nothing.
fn ordinary(folder: &Path) -> Result<PathBuf> {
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
