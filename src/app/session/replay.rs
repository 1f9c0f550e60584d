//! Reading a replay file: JSON Lines, one event a line. `docs/controls.md` describes it.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::{DVec2, DVec3};
use orbitlens::controls::{Input, Modifiers, Scroll};
use serde_json::{Map, Value};

use super::Event;
use super::keys::{self, BUTTONS, MODIFIERS, PHASES, Words};
use crate::files::{self, MIB};
use crate::scene::step::Placement;
use crate::scene::{Source, file};
use crate::text::{self, excerpt};

const MAX_BYTES: u64 = 256 * MIB;

type Reader = fn(&Line) -> Result<Event>;

/// Each event's fields, and how they are read.
const EVENTS: Words<(&[&str], Reader)> = &[
    (
        "down",
        (&["button", "x", "y", "modifiers"], |line| {
            let (button, position, modifiers) =
                (line.word("button", BUTTONS)?, line.position()?, line.modifiers()?);
            Ok(Event::Input(Input::Down { button, position, modifiers }))
        }),
    ),
    ("move", (&["x", "y", "modifiers"], |line| Ok(Event::Input(Input::Move(line.position()?))))),
    (
        "up",
        (&["button", "x", "y", "modifiers"], |line| {
            Ok(Event::Input(Input::Up(line.word("button", BUTTONS)?)))
        }),
    ),
    ("wheel", (&["notches", "pixels", "x", "y", "modifiers"], wheel)),
    (
        "pinch",
        (&["scale", "x", "y"], |line| {
            let (scale, position) = (line.number("scale")?, line.optional_position()?);
            Ok(Event::Input(Input::Pinch { scale, position }))
        }),
    ),
    (
        "scroll",
        (&["dx", "dy", "x", "y", "modifiers"], |line| {
            let along = |axis| if line.has(axis) { line.number(axis) } else { Ok(0.0) };
            ensure!(line.has("dx") || line.has("dy"), "a scroll event needs `dx` or `dy`");
            let (delta, modifiers) = (DVec2::new(along("dx")?, along("dy")?), line.modifiers()?);
            Ok(Event::Input(Input::Scroll {
                delta,
                modifiers,
                position: line.optional_position()?,
            }))
        }),
    ),
    (
        "twist",
        (&["degrees", "x", "y"], |line| {
            Ok(Event::Input(Input::Twist(line.number("degrees")?.to_radians())))
        }),
    ),
    ("double_tap", (&["x", "y"], |line| Ok(Event::Input(Input::DoubleTap(line.position()?))))),
    ("touch", (&["id", "phase", "x", "y"], touch)),
    (
        "key",
        (&["key", "modifiers", "repeat"], |line| {
            let (key, modifiers) = (keys::key(line.text("key")?)?, line.modifiers()?);
            let repeat =
                line.has("repeat") && line.get("repeat", "true or false", Value::as_bool)?;
            Ok(Event::Input(Input::Key { key, modifiers, repeat }))
        }),
    ),
    (
        "resize",
        (&["width", "height"], |line| {
            Ok(Event::Input(Input::Resize(DVec2::new(
                line.not_negative("width")?,
                line.not_negative("height")?,
            ))))
        }),
    ),
    ("blur", (&[], |_| Ok(Event::Input(Input::Blur)))),
    ("wait", (&["seconds"], |line| line.not_negative("seconds").map(Event::Wait))),
    ("settle", (&[], |_| Ok(Event::Settle))),
    (
        "open",
        (&["scene"], |line| Source::find_near(line.text("scene")?, line.folder).map(Event::Open)),
    ),
    (
        "set",
        (&["toml"], |line| match file::parse_view(line.text("toml")?, "toml")? {
            (Some(camera), None) => Ok(Event::Camera(Box::new(camera))),
            (None, Some(controls)) => Ok(Event::Controls(Box::new(controls))),
            _ => bail!("`toml` must hold either [camera] or [controls]"),
        }),
    ),
    ("up_axis", (&["up"], |line| line.vector("up").map(Event::Up))),
    (
        "step",
        (&["number"], |line| {
            let index = |value: &Value| Some(value.as_u64()?.checked_sub(1)? as usize);
            line.has("number")
                .then(|| line.get("number", "a whole number from 1 up", index))
                .transpose()
                .map(Event::Step)
        }),
    ),
    (
        "place",
        (&["position", "rotation", "scale", "turn_last"], |line| {
            let [position, rotation, scale] =
                ["position", "rotation", "scale"].map(|key| line.vector(key));
            let turn_last = line.get("turn_last", "true or false", Value::as_bool)?.into();
            Ok(Event::Place(Box::new(Placement {
                position: position?,
                rotation: rotation?,
                scale: scale?,
                turn_last,
            })))
        }),
    ),
    (
        "camera",
        (&["index"], |line| {
            let index = line.has("index").then(|| line.whole("index")).transpose()?;
            Ok(Event::FileCamera(index.map(|index| index as usize)))
        }),
    ),
];

/// The file's events, each with its line number.
pub fn read(path: &Path) -> Result<Vec<(usize, Event)>> {
    let name = path.display().to_string();
    let bytes = files::read(path, "replay", MAX_BYTES)?;
    let text = text::decode_strictly(&bytes, &name)?;
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    lines
        .map(|(number, line)| {
            Ok((
                number,
                parse(line, files::folder_of(path))
                    .with_context(|| format!("{name}, line {number}"))?,
            ))
        })
        .collect()
}

fn parse(text: &str, folder: &Path) -> Result<Event> {
    let fields = serde_json::from_str(text).map_err(|_| {
        anyhow!(
            r#"`{}` is not a JSON object; write one a line, such as {{"event":"blur"}}"#,
            excerpt(text)
        )
    })?;
    let line = Line { fields, folder };
    let (fields, read) = line.word("event", EVENTS)?;
    match line.fields.keys().find(|key| *key != "event" && !fields.contains(&key.as_str())) {
        Some(key) if fields.is_empty() => {
            bail!("unknown field `{}`; this event has none", excerpt(key))
        }
        Some(key) => bail!("unknown field `{}`; {}", excerpt(key), text::suggestion(key, fields)),
        None => read(&line),
    }
}

fn wheel(line: &Line) -> Result<Event> {
    ensure!(
        line.has("notches") != line.has("pixels"),
        "a wheel event needs either `notches` or `pixels`"
    );
    // A wheel zooms, whatever a trackpad is set to do.
    let notches =
        if line.has("notches") { line.number("notches")? } else { line.number("pixels")? / 100.0 };
    let scroll = Scroll::Notches(notches);
    Ok(Event::Input(Input::Wheel { scroll, position: line.optional_position()? }))
}

fn touch(line: &Line) -> Result<Event> {
    let (id, phase) = (line.whole("id")?, line.word("phase", PHASES)?);
    // A finger that lifts need not say where.
    let lifts = matches!(keys::word(PHASES, phase), Some("end" | "cancel"));
    let position =
        if lifts { line.optional_position()?.unwrap_or_default() } else { line.position()? };
    Ok(Event::Input(Input::Touch { id, phase, position }))
}

struct Line<'f> {
    fields: Map<String, Value>,
    /// The replay's own.
    folder: &'f Path,
}

impl Line<'_> {
    fn has(&self, field: &str) -> bool {
        self.fields.get(field).is_some_and(|value| !value.is_null())
    }

    fn get<'a, T>(
        &'a self,
        field: &str,
        kind: &str,
        read: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<T> {
        let value = self
            .fields
            .get(field)
            .with_context(|| format!("`{field}` is missing; add it as {kind}"))?;
        read(value).with_context(|| {
            format!("`{field}` must be {kind}, not {}", excerpt(&value.to_string()))
        })
    }

    fn number(&self, field: &str) -> Result<f64> {
        self.get(field, "a number", Value::as_f64)
    }

    fn not_negative(&self, field: &str) -> Result<f64> {
        self.get(field, "a number from 0 up", |value| {
            value.as_f64().filter(|number| *number >= 0.0)
        })
    }

    fn whole(&self, field: &str) -> Result<u64> {
        let with_point = |number: &f64| *number >= 0.0 && number.fract() == 0.0;
        self.get(field, "a whole number from 0 up", |value| {
            value.as_u64().or(value.as_f64().filter(with_point).map(|number| number as u64))
        })
    }

    fn vector(&self, field: &str) -> Result<DVec3> {
        self.get(field, "a list of three numbers", |list| serde_json::from_value(list.clone()).ok())
    }

    fn text(&self, field: &str) -> Result<&str> {
        self.get(field, "text", Value::as_str)
    }

    fn word<T: Copy>(&self, field: &str, words: Words<T>) -> Result<T> {
        keys::meaning(words, field, self.text(field)?)
    }

    fn position(&self) -> Result<DVec2> {
        Ok(DVec2::new(self.number("x")?, self.number("y")?))
    }

    fn optional_position(&self) -> Result<Option<DVec2>> {
        (self.has("x") || self.has("y")).then(|| self.position()).transpose()
    }

    fn modifiers(&self) -> Result<Modifiers> {
        if !self.has("modifiers") {
            return Ok(Modifiers::NONE);
        }
        let words: Vec<&str> = self.get("modifiers", "a list of words", |list| {
            list.as_array()?.iter().map(Value::as_str).collect()
        })?;
        words.into_iter().try_fold(Modifiers::NONE, |held, word| {
            Ok(held | keys::meaning(MODIFIERS, "modifier", word)?)
        })
    }
}
