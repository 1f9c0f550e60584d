//! Writing a replay file as things happen.

use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, bail};
use glam::DVec2;
use orbitlens::controls::{Input, Modifiers, Scroll};
use serde_json::{Value, json};

use super::Event;
use super::keys::{self, BUTTONS, PHASES};
use crate::files::unwritable;
use crate::scene::file;

/// Each event goes out unbuffered in one write, so the file is whole whenever the program dies.
pub struct Recorder {
    path: PathBuf,
    /// `None` after a failed write.
    file: Option<File>,
    written: u64,
    error: Option<Error>,
}

impl Recorder {
    /// Refuses a file that already holds something.
    pub fn create(path: &Path) -> Result<Self> {
        if path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
            bail!(
                "{} exists, and --record never overwrites; remove it or choose another name",
                path.display()
            );
        }
        let file = OpenOptions::new().create(true).append(true).open(path);
        let file = Some(file.map_err(|error| unwritable(path, &error))?);
        Ok(Self { path: path.to_owned(), file, written: 0, error: None })
    }

    pub fn write(&mut self, event: &Event) {
        let (Some(file), Some(line)) = (&mut self.file, line(event)) else {
            return;
        };
        match file.write_all(line.as_bytes()) {
            Ok(()) => self.written += line.len() as u64,
            Err(error) => {
                // Takes back half a line. A pipe or a device cannot, and has nothing to keep whole.
                let _ = file.set_len(self.written);
                self.file = None;
                self.error = Some(unwritable(&self.path, &error).context("the recording stopped"));
            }
        }
    }

    pub fn take_error(&mut self) -> Option<Error> {
        self.error.take()
    }
}

type Fields = Vec<(&'static str, Value)>;

pub fn line(event: &Event) -> Option<String> {
    let (name, fields): (&str, Fields) = match event {
        Event::Input(input) => input_fields(input)?,
        Event::Wait(seconds) => ("wait", vec![("seconds", json!(seconds))]),
        Event::Settle => ("settle", vec![]),
        Event::Open(source) => ("open", vec![("scene", json!(source.argument()))]),
        Event::Camera(spec) => ("set", vec![("toml", json!(file::camera_text(spec)))]),
        Event::Controls(controls) => ("set", vec![("toml", json!(file::controls_text(controls)))]),
        Event::Up(up) => ("up_axis", vec![("up", json!(up.to_array()))]),
        Event::Step(index) => {
            ("step", index.iter().map(|index| ("number", json!(index + 1))).collect())
        }
        Event::Place(to) => {
            let vectors =
                [("position", to.position), ("rotation", to.rotation), ("scale", to.scale)];
            let vectors = vectors.into_iter().map(|(key, vector)| (key, json!(vector.to_array())));
            ("place", vectors.chain([("turn_last", json!(to.turn_last > 0.5))]).collect())
        }
        Event::FileCamera(index) => {
            ("camera", index.iter().map(|index| ("index", json!(index))).collect())
        }
    };
    // JSON has no NaN, and the controller ignored the input that held one.
    if fields.iter().any(|(_, value)| value.is_null()) {
        return None;
    }
    let fields: String = fields.iter().map(|(key, value)| format!(r#","{key}":{value}"#)).collect();
    Some(format!("{{\"event\":\"{name}\"{fields}}}\n"))
}

fn input_fields(input: &Input) -> Option<(&'static str, Fields)> {
    let held = |modifiers: Modifiers| {
        (modifiers != Modifiers::NONE)
            .then(|| ("modifiers", keys::held(modifiers).collect::<Value>()))
    };
    let button_field = |button| Some(("button", json!(keys::word(BUTTONS, button))));
    let (name, fields) = match *input {
        Input::Down { button, modifiers, .. } => {
            ("down", vec![button_field(button), held(modifiers)])
        }
        Input::Move(_) => ("move", vec![]),
        Input::Up(button) => ("up", vec![button_field(button)]),
        Input::Wheel { scroll: Scroll::Notches(notches), .. } => {
            ("wheel", vec![Some(("notches", json!(notches)))])
        }
        Input::Scroll { delta, modifiers, .. } => (
            "scroll",
            vec![Some(("dx", json!(delta.x))), Some(("dy", json!(delta.y))), held(modifiers)],
        ),
        Input::Twist(angle) => ("twist", vec![Some(("degrees", json!(angle.to_degrees())))]),
        Input::DoubleTap(_) => ("double_tap", vec![]),
        Input::Pinch { scale, .. } => ("pinch", vec![Some(("scale", json!(scale)))]),
        Input::Touch { id, phase, .. } => (
            "touch",
            vec![Some(("id", json!(id))), Some(("phase", json!(keys::word(PHASES, phase))))],
        ),
        Input::Key { key, modifiers, repeat } => {
            let key = Some(("key", json!(keys::key_word(key))));
            ("key", vec![key, held(modifiers), repeat.then_some(("repeat", json!(true)))])
        }
        Input::Resize(size) => {
            ("resize", vec![Some(("width", json!(size.x))), Some(("height", json!(size.y)))])
        }
        Input::Blur => ("blur", vec![]),
        _ => return None,
    };
    let position = input.position().map(|DVec2 { x, y }| [("x", json!(x)), ("y", json!(y))]);
    Some((name, fields.into_iter().flatten().chain(position.into_iter().flatten()).collect()))
}
