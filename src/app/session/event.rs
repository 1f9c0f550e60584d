//! All that can happen to a session.

use glam::DVec3;
use orbitlens::camera::Projection;
use orbitlens::controls::{Input, Key, Modifiers};

use crate::scene::step::Placement;
use crate::scene::{CameraSpec, Controls, Source};

/// One line of a replay.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Input(Input),
    /// Seconds pass.
    Wait(f64),
    /// Any move runs to its end.
    Settle,
    Open(Source),
    /// An edit in the inspector.
    Camera(Box<CameraSpec>),
    Controls(Box<Controls>),
    /// One of a model's own cameras, or with `None` the scene's.
    FileCamera(Option<usize>),
    /// The scene's camera, with this axis up.
    Up(DVec3),
    /// One of the scene's steps, from 0, or with `None` the scene by itself.
    Step(Option<usize>),
    /// A new place for the step's object.
    Place(Box<Placement>),
}

impl Event {
    pub fn key(character: char) -> Self {
        Self::Input(Input::Key {
            key: Key::Character(character),
            modifiers: Modifiers::NONE,
            repeat: false,
        })
    }

    pub fn projection(projection: Projection) -> Self {
        Self::key(if projection == Projection::Orthographic { 'o' } else { 'p' })
    }
}
