//! The events that can happen to a session.
//!
//! [`Event`] also defines the replay file format: the variant is a line's `event` field, and the
//! variant's fields are the other fields of the line. `docs/controls.md` lists them for users.

use std::num::NonZeroUsize;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, DVec3};
use orbitlens::controls::{Action, Button, Input, Modifiers, Scroll, TouchPhase};
use serde::{Deserialize, Serialize};

use super::fields::{KeyName, NotNegative, Phase, Setting};
use crate::document::Source;
use crate::lesson::task::Answer;
use crate::lesson::{Edit, SliderTarget};
use crate::scene::{CameraSpec, Controls};

/// A wheel event that is given in pixels counts this many pixels as one notch.
const PIXELS_PER_NOTCH: f64 = 100.0;

/// A field that the format accepts, but whose value is not used.
type Ignored = Option<Box<serde_json::Value>>;

// A variant without fields is written with braces, because serde would otherwise not reject unknown
// fields for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "snake_case", deny_unknown_fields)]
#[rustfmt::skip]
pub enum Event {
    // These variants correspond to the controller's `Input`.
    Down { button: Button, x: f64, y: f64, modifiers: Option<Modifiers> },
    Move { x: f64, y: f64, modifiers: Ignored },
    Up { button: Button, x: Ignored, y: Ignored, modifiers: Ignored },
    Wheel {
        notches: Option<f64>,
        pixels: Option<f64>,
        x: Option<f64>,
        y: Option<f64>,
        modifiers: Ignored,
    },
    Pinch { scale: f64, x: Option<f64>, y: Option<f64> },
    Scroll {
        dx: Option<f64>,
        dy: Option<f64>,
        x: Option<f64>,
        y: Option<f64>,
        modifiers: Option<Modifiers>,
    },
    Twist { degrees: f64, x: Ignored, y: Ignored },
    DoubleTap { x: f64, y: f64 },
    Touch { id: u64, #[serde(with = "Phase")] phase: TouchPhase, x: Option<f64>, y: Option<f64> },
    Key { key: KeyName, modifiers: Option<Modifiers>, repeat: Option<bool> },
    Resize { width: NotNegative, height: NotNegative },
    Blur {},

    /// Advances time.
    Wait { seconds: NotNegative },
    /// Skips to the end of any smoothing, inertia or animation.
    Settle {},
    /// Opens another document.
    Open { scene: Source },
    /// Replaces the camera or the controls. The inspector's edits use this event.
    Set { toml: Setting },
    /// Resets the camera, with a different up axis.
    UpAxis { up: DVec3 },
    /// Starts the step with this number, counting from 1. `None` returns to the plain scene.
    Step { number: Option<NonZeroUsize> },
    /// Moves the step's object.
    Place { position: DVec3, rotation: DVec3, scale: DVec3, turn_last: bool },
    /// Sets a slider. `symbol` is the name of a symbol or of a quantity.
    Slide { symbol: String, value: f64 },
    /// Answers the step's question, with the number of a `choice` (from 1) or with a typed `value`.
    Answer { choice: Option<NonZeroUsize>, value: Option<f64> },
    /// Switches to a camera from a model file. `None` returns to the document's own camera.
    Camera { index: Option<usize> },
    /// Performs a controller action. Buttons use this event.
    Action { action: Action },
}

impl Event {
    pub fn set_camera(spec: CameraSpec) -> Self {
        Self::Set { toml: Setting::Camera(Box::new(spec)) }
    }

    pub fn set_controls(controls: Controls) -> Self {
        Self::Set { toml: Setting::Controls(Box::new(controls)) }
    }

    /// Returns the event that starts the step at `index`, counting from 0.
    pub fn step(index: usize) -> Self {
        Self::Step { number: NonZeroUsize::new(index + 1) }
    }

    pub fn slide(target: &SliderTarget, value: f64) -> Self {
        Self::Slide { symbol: target.name().to_owned(), value }
    }

    pub fn answer(answer: Answer) -> Self {
        match answer {
            Answer::Choice(index) => {
                Self::Answer { choice: NonZeroUsize::new(index + 1), value: None }
            }
            Answer::Number(value) => Self::Answer { choice: None, value: Some(value) },
        }
    }

    /// Returns whether the event uses one of a step's own controls.
    pub fn depends_on_step(&self) -> bool {
        match self {
            Self::Slide { .. } | Self::Place { .. } => true,
            // Without exactly one of the two fields, the event is invalid in every step.
            Self::Answer { choice, value } => choice.is_some() != value.is_some(),
            _ => false,
        }
    }

    pub fn from_edit(edit: Edit) -> Self {
        match edit {
            Edit::Camera(spec) => Self::Set { toml: Setting::Camera(spec) },
            Edit::Action(action) => Self::Action { action },
            Edit::Placement(placement) => Self::Place {
                position: placement.position,
                rotation: placement.rotation,
                scale: placement.scale,
                turn_last: placement.rotates_last(),
            },
        }
    }

    /// Converts an input to an event. Returns `None` for an input that the format cannot store.
    pub fn from_input(input: Input) -> Option<Self> {
        let x = input.position().map(|position| position.x);
        let y = input.position().map(|position| position.y);
        let unless_none =
            |modifiers: Modifiers| (modifiers != Modifiers::NONE).then_some(modifiers);
        Some(match input {
            Input::Down { button, modifiers, .. } => {
                Self::Down { button, x: x?, y: y?, modifiers: unless_none(modifiers) }
            }
            Input::Move(_) => Self::Move { x: x?, y: y?, modifiers: None },
            Input::Up(button) => Self::Up { button, x: None, y: None, modifiers: None },
            Input::Wheel { scroll: Scroll::Notches(notches), .. } => {
                Self::Wheel { notches: Some(notches), pixels: None, x, y, modifiers: None }
            }
            Input::Pinch { scale, .. } => Self::Pinch { scale, x, y },
            Input::Scroll { delta, modifiers, .. } => Self::Scroll {
                dx: Some(delta.x),
                dy: Some(delta.y),
                x,
                y,
                modifiers: unless_none(modifiers),
            },
            Input::Twist(angle) => Self::Twist { degrees: angle.to_degrees(), x: None, y: None },
            Input::DoubleTap(_) => Self::DoubleTap { x: x?, y: y? },
            Input::Touch { id, phase, .. } => Self::Touch { id, phase, x, y },
            Input::Key { key, modifiers, repeat } => Self::Key {
                key: KeyName(key),
                modifiers: unless_none(modifiers),
                repeat: repeat.then_some(true),
            },
            Input::Resize(size) => {
                Self::Resize { width: NotNegative(size.x), height: NotNegative(size.y) }
            }
            Input::Blur => Self::Blur {},
            _ => return None,
        })
    }

    /// Converts the event to an input for the controller. Returns `None` for any other event, and an
    /// error for an invalid combination of fields.
    pub fn to_input(&self) -> Result<Option<Input>> {
        Ok(Some(match *self {
            Self::Down { button, x, y, modifiers } => Input::Down {
                button,
                position: DVec2::new(x, y),
                modifiers: modifiers.unwrap_or_default(),
            },
            Self::Move { x, y, .. } => Input::Move(DVec2::new(x, y)),
            Self::Up { button, .. } => Input::Up(button),
            Self::Wheel { notches, pixels, x, y, .. } => Input::Wheel {
                scroll: Scroll::Notches(wheel_notches(notches, pixels)?),
                position: optional_position(x, y)?,
            },
            Self::Pinch { scale, x, y } => {
                Input::Pinch { scale, position: optional_position(x, y)? }
            }
            Self::Scroll { dx, dy, x, y, modifiers } => {
                ensure!(dx.is_some() || dy.is_some(), "a scroll event needs `dx` or `dy`");
                Input::Scroll {
                    delta: DVec2::new(dx.unwrap_or(0.0), dy.unwrap_or(0.0)),
                    modifiers: modifiers.unwrap_or_default(),
                    position: optional_position(x, y)?,
                }
            }
            Self::Twist { degrees, .. } => Input::Twist(degrees.to_radians()),
            Self::DoubleTap { x, y } => Input::DoubleTap(DVec2::new(x, y)),
            // The position is optional when a finger is lifted.
            Self::Touch { id, phase: phase @ (TouchPhase::End | TouchPhase::Cancel), x, y } => {
                Input::Touch { id, phase, position: optional_position(x, y)?.unwrap_or_default() }
            }
            Self::Touch { id, phase, x, y } => {
                Input::Touch { id, phase, position: required_position(x, y)? }
            }
            Self::Key { key: KeyName(key), modifiers, repeat } => Input::Key {
                key,
                modifiers: modifiers.unwrap_or_default(),
                repeat: repeat.unwrap_or(false),
            },
            Self::Resize { width, height } => Input::Resize(DVec2::new(width.0, height.0)),
            Self::Blur {} => Input::Blur,
            _ => return Ok(None),
        }))
    }
}

/// Returns the size of a wheel event in notches. Pixels are converted to notches so that a wheel
/// event always zooms, even if trackpad scrolling is set to orbit or pan.
fn wheel_notches(notches: Option<f64>, pixels: Option<f64>) -> Result<f64> {
    match (notches, pixels) {
        (Some(notches), None) => Ok(notches),
        (None, Some(pixels)) => Ok(pixels / PIXELS_PER_NOTCH),
        _ => bail!("a wheel event needs either `notches` or `pixels`"),
    }
}

fn required_position(x: Option<f64>, y: Option<f64>) -> Result<DVec2> {
    let x = x.context("`x` is missing; add it as a number")?;
    let y = y.context("`y` is missing; add it as a number")?;
    Ok(DVec2::new(x, y))
}

fn optional_position(x: Option<f64>, y: Option<f64>) -> Result<Option<DVec2>> {
    if x.is_none() && y.is_none() {
        return Ok(None);
    }
    required_position(x, y).map(Some)
}
