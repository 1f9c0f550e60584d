//! All that can happen to a session. This enum is the replay format: a variant is a line's `event`,
//! and its fields are the line's others. `docs/controls.md` lists them for users. Even a variant with
//! no fields has braces, or serde would let it have any.

use std::num::NonZeroUsize;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, DVec3};
use orbitlens::controls::{Action, Button, Input, Modifiers, Scroll, TouchPhase};
use serde::{Deserialize, Serialize};

use super::fields::{KeyName, NotNegative, Phase, Setting};
use crate::document::Source;
use crate::lesson::step::Placement;
use crate::scene::{CameraSpec, Controls};

/// A number that may be left out.
type Optional = Option<f64>;
type Held = Option<Modifiers>;
/// A field that a line may have, and that means nothing.
type Unused = Option<Box<serde_json::Value>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "snake_case", deny_unknown_fields)]
#[rustfmt::skip]
pub enum Event {
    // The controller's input. See `Input`.
    Down { button: Button, x: f64, y: f64, modifiers: Held },
    Move { x: f64, y: f64, modifiers: Unused },
    Up { button: Button, x: Unused, y: Unused, modifiers: Unused },
    Wheel { notches: Optional, pixels: Optional, x: Optional, y: Optional, modifiers: Unused },
    Pinch { scale: f64, x: Optional, y: Optional },
    Scroll { dx: Optional, dy: Optional, x: Optional, y: Optional, modifiers: Held },
    Twist { degrees: f64, x: Unused, y: Unused },
    DoubleTap { x: f64, y: f64 },
    Touch { id: u64, #[serde(with = "Phase")] phase: TouchPhase, x: Optional, y: Optional },
    Key { key: KeyName, modifiers: Held, repeat: Option<bool> },
    Resize { width: NotNegative, height: NotNegative },
    Blur {},

    Wait { seconds: NotNegative },
    /// Any move runs to its end.
    Settle {},
    Open { scene: Source },
    /// An edit in the inspector.
    Set { toml: Setting },
    /// The scene's camera, with this axis up.
    UpAxis { up: DVec3 },
    /// One of the scene's steps, or with `None` the scene by itself.
    Step { number: Option<NonZeroUsize> },
    /// A new place for the step's object.
    Place { position: DVec3, rotation: DVec3, scale: DVec3, turn_last: bool },
    /// A slider's new value. `symbol` may also be a quantity's word.
    Slide { symbol: String, value: f64 },
    /// One of a model's own cameras, or with `None` the scene's.
    Camera { index: Option<usize> },
    /// What a button asks of the controller.
    Action { action: Action },
}

impl Event {
    pub fn set_camera(spec: CameraSpec) -> Self {
        Self::Set { toml: Setting::Camera(Box::new(spec)) }
    }

    pub fn set_controls(controls: Controls) -> Self {
        Self::Set { toml: Setting::Controls(Box::new(controls)) }
    }

    /// `index` counts from 0.
    pub fn step(index: usize) -> Self {
        Self::Step { number: NonZeroUsize::new(index + 1) }
    }

    pub fn place(Placement { position, rotation, scale, turn_last }: Placement) -> Self {
        Self::Place { position, rotation, scale, turn_last: turn_last > 0.5 }
    }

    pub fn from_input(input: Input) -> Option<Self> {
        let (x, y) = input.position().map(<(f64, f64)>::from).unzip();
        let held = |modifiers| Some(modifiers).filter(|held| *held != Modifiers::NONE);
        Some(match input {
            Input::Down { button, modifiers, .. } => {
                Self::Down { button, x: x?, y: y?, modifiers: held(modifiers) }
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
                modifiers: held(modifiers),
            },
            Input::Twist(angle) => Self::Twist { degrees: angle.to_degrees(), x: None, y: None },
            Input::DoubleTap(_) => Self::DoubleTap { x: x?, y: y? },
            Input::Touch { id, phase, .. } => Self::Touch { id, phase, x, y },
            Input::Key { key, modifiers, repeat } => Self::Key {
                key: KeyName(key),
                modifiers: held(modifiers),
                repeat: repeat.then_some(true),
            },
            Input::Resize(DVec2 { x, y }) => {
                Self::Resize { width: NotNegative(x), height: NotNegative(y) }
            }
            Input::Blur => Self::Blur {},
            _ => return None,
        })
    }

    /// The input that it stands for, if it is one. Fields that do not go together are an error.
    pub fn input(&self) -> Result<Option<Input>> {
        let held = Option::unwrap_or_default;
        Ok(Some(match *self {
            Self::Down { button, x, y, modifiers } => {
                Input::Down { button, position: DVec2::new(x, y), modifiers: held(modifiers) }
            }
            Self::Move { x, y, .. } => Input::Move(DVec2::new(x, y)),
            Self::Up { button, .. } => Input::Up(button),
            Self::Wheel { notches, pixels, x, y, .. } => {
                // A wheel zooms, whatever a trackpad is set to do.
                let Some(notches) = notches.xor(pixels.map(|pixels| pixels / 100.0)) else {
                    bail!("a wheel event needs either `notches` or `pixels`");
                };
                Input::Wheel {
                    scroll: Scroll::Notches(notches),
                    position: optional_position(x, y)?,
                }
            }
            Self::Pinch { scale, x, y } => {
                Input::Pinch { scale, position: optional_position(x, y)? }
            }
            Self::Scroll { dx, dy, x, y, modifiers } => {
                ensure!(dx.or(dy).is_some(), "a scroll event needs `dx` or `dy`");
                let delta = DVec2::new(dx.unwrap_or(0.0), dy.unwrap_or(0.0));
                Input::Scroll {
                    delta,
                    modifiers: held(modifiers),
                    position: optional_position(x, y)?,
                }
            }
            Self::Twist { degrees, .. } => Input::Twist(degrees.to_radians()),
            Self::DoubleTap { x, y } => Input::DoubleTap(DVec2::new(x, y)),
            // A finger that lifts need not say where.
            Self::Touch { id, phase: phase @ (TouchPhase::End | TouchPhase::Cancel), x, y } => {
                Input::Touch { id, phase, position: optional_position(x, y)?.unwrap_or_default() }
            }
            Self::Touch { id, phase, x, y } => {
                Input::Touch { id, phase, position: position(x, y)? }
            }
            Self::Key { key: KeyName(key), modifiers, repeat } => {
                Input::Key { key, modifiers: held(modifiers), repeat: repeat == Some(true) }
            }
            Self::Resize { width, height } => Input::Resize(DVec2::new(width.0, height.0)),
            Self::Blur {} => Input::Blur,
            _ => return Ok(None),
        }))
    }
}

fn position(x: Optional, y: Optional) -> Result<DVec2> {
    let missing = |name: &str| format!("`{name}` is missing; add it as a number");
    Ok(DVec2::new(x.with_context(|| missing("x"))?, y.with_context(|| missing("y"))?))
}

fn optional_position(x: Optional, y: Optional) -> Result<Option<DVec2>> {
    x.or(y).map(|_| position(x, y)).transpose()
}
