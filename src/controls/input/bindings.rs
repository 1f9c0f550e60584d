//! Which input does what.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec2;

use super::{Button, Key, Modifiers};
use crate::camera::Projection;

/// An arrow key counts as a drag of this many pixels, as in three.js.
const ARROW_PIXELS: f64 = 7.0;

/// As in three.js.
pub(super) const DEFAULT_DRAGS: &[(Button, Modifiers, Drag)] = &[
    (Button::Left, Modifiers::NONE, Drag::Orbit),
    (Button::Right, Modifiers::NONE, Drag::Pan),
    (Button::Left, Modifiers::SHIFT, Drag::Pan),
    (Button::Left, Modifiers::CTRL, Drag::Pan),
    (Button::Middle, Modifiers::NONE, Drag::Zoom),
];

/// What a drag does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Drag {
    /// Turns the camera about the target.
    Orbit,
    /// Slides the camera and its target.
    Pan,
    /// Zooms in when the pointer goes up. Bound with Alt, as in Maya, it also zooms in when the
    /// pointer goes right.
    Zoom,
}

/// A view along an axis. The axes named here are for +Y up; they turn with another up axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum NamedView {
    /// From +Z.
    Front,
    /// From -Z.
    Back,
    /// From +X.
    Right,
    /// From -X.
    Left,
    /// From straight above.
    Top,
    /// From straight below.
    Bottom,
}

impl NamedView {
    /// The polar angle and the azimuth.
    pub(super) fn angles(self) -> (f64, f64) {
        match self {
            Self::Front => (FRAC_PI_2, 0.0),
            Self::Back => (FRAC_PI_2, PI),
            Self::Right => (FRAC_PI_2, FRAC_PI_2),
            Self::Left => (FRAC_PI_2, -FRAC_PI_2),
            Self::Top => (0.0, 0.0),
            Self::Bottom => (PI, 0.0),
        }
    }
}

/// What a key does. A program can do the same with
/// [`Controller::perform`](super::Controller::perform).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Action {
    /// Orbits as a drag of these pixels would.
    Orbit(DVec2),
    /// Pans as a drag of these pixels would.
    Pan(DVec2),
    /// Zooms in by this many notches, about the target.
    Zoom(f64),
    /// Switches to this projection.
    SetProjection(Projection),
    /// Switches to the other projection.
    ToggleProjection,
    /// Goes back to the home view.
    Reset,
    /// Frames the box given to
    /// [`Controller::set_scene_bounds`](super::Controller::set_scene_bounds).
    Fit,
    /// Looks at the target along an axis.
    LookFrom(NamedView),
    /// Switches between orbit and trackball.
    ToggleTrackball,
    /// Steps the rotation through both axes, x only and y only, unless the host has locked it.
    CycleAxisLock,
    /// Switches between screen pan and the ground or grab pan.
    ToggleGroundPan,
    /// Switches zoom to the cursor.
    ToggleZoomToCursor,
    /// Switches auto-rotation.
    ToggleAutoRotate,
}

/// The table from input to effect. All of it can be changed.
///
/// ```
/// use orbitlens::controls::{Action, Bindings, Button, Drag, Key, Modifiers};
///
/// let mut bindings = Bindings::default();
/// bindings.bind_drag(Button::Left, Modifiers::NONE, None); // free for selecting
/// bindings.bind_drag(Button::Middle, Modifiers::NONE, Some(Drag::Orbit));
/// bindings.clear_keys();
/// bindings.bind_key(Key::Home, Modifiers::NONE, Some(Action::Reset));
/// assert_eq!(bindings.keys().count(), 1);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Bindings {
    drags: Vec<Row<Button, Drag>>,
    pub(super) keys: Vec<Row<Key, Action>>,
    /// What one finger does. Default: orbit.
    #[cfg_attr(feature = "serde", serde(with = "super::stored::word"))]
    pub one_finger: Option<Drag>,
    /// Whether two fingers pinch and pan. Default: yes.
    pub two_fingers: bool,
    /// Whether two fingers also turn the scene about up. Default: no.
    pub two_finger_twist: bool,
    /// What the wheel does. Default: zoom.
    #[cfg_attr(feature = "serde", serde(with = "super::stored::word"))]
    pub wheel: Option<Drag>,
    /// What scrolling on a trackpad does. Default: zoom. Where it orbits or pans, Shift makes an
    /// [`Input::Scroll`](super::Input::Scroll) pan and Ctrl makes it zoom.
    #[cfg_attr(feature = "serde", serde(with = "super::stored::word"))]
    pub trackpad_scroll: Option<Drag>,
    /// Whether a pinch on a trackpad zooms. Default: yes.
    pub trackpad_pinch: bool,
    /// Whether a twist on a trackpad turns the scene about up. Default: yes.
    pub trackpad_twist: bool,
    /// The button whose double click makes the point under it the target. With any, a double tap
    /// does so too. Default: left.
    #[cfg_attr(feature = "serde", serde(with = "super::stored::word"))]
    pub double_click: Option<Button>,
}

/// A row with no effect keeps its modifiers from falling back to the plain binding.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Row<T, E> {
    input: T,
    #[cfg_attr(feature = "serde", serde(default))]
    modifiers: Modifiers,
    effect: Option<E>,
}

impl Default for Bindings {
    fn default() -> Self {
        let (plain, shift, ctrl) = (Modifiers::NONE, Modifiers::SHIFT, Modifiers::CTRL);
        // The camera goes the arrow's way, so the scene is dragged the other way.
        let arrows = [
            (Key::ArrowLeft, DVec2::X),
            (Key::ArrowRight, DVec2::NEG_X),
            (Key::ArrowUp, DVec2::Y),
            (Key::ArrowDown, DVec2::NEG_Y),
        ];
        let characters = [
            ('+', plain, Action::Zoom(1.0)),
            ('=', plain, Action::Zoom(1.0)),
            ('-', plain, Action::Zoom(-1.0)),
            ('o', plain, Action::SetProjection(Projection::Orthographic)),
            ('p', plain, Action::SetProjection(Projection::Perspective)),
            (' ', plain, Action::ToggleProjection),
            ('r', plain, Action::Reset),
            ('f', plain, Action::Fit),
            ('1', plain, Action::LookFrom(NamedView::Front)),
            ('3', plain, Action::LookFrom(NamedView::Right)),
            ('7', plain, Action::LookFrom(NamedView::Top)),
            ('1', ctrl, Action::LookFrom(NamedView::Back)),
            ('3', ctrl, Action::LookFrom(NamedView::Left)),
            ('7', ctrl, Action::LookFrom(NamedView::Bottom)),
            ('t', plain, Action::ToggleTrackball),
            ('x', plain, Action::CycleAxisLock),
            ('g', plain, Action::ToggleGroundPan),
            ('z', plain, Action::ToggleZoomToCursor),
            ('a', plain, Action::ToggleAutoRotate),
        ];
        let mut keys = Vec::new();
        keys.extend(arrows.map(|(key, way)| (key, plain, Action::Pan(way * ARROW_PIXELS))));
        keys.extend(arrows.map(|(key, way)| (key, shift, Action::Orbit(way * ARROW_PIXELS))));
        keys.extend(characters.map(|(key, held, action)| (Key::Character(key), held, action)));
        let mut bindings = Self {
            drags: Vec::new(),
            keys: Vec::new(),
            one_finger: Some(Drag::Orbit),
            two_fingers: true,
            two_finger_twist: false,
            wheel: Some(Drag::Zoom),
            trackpad_scroll: Some(Drag::Zoom),
            trackpad_pinch: true,
            trackpad_twist: true,
            double_click: Some(Button::Left),
        };
        keys.into_iter().for_each(|(key, held, action)| bindings.bind_key(key, held, Some(action)));
        bindings.set_drags(DEFAULT_DRAGS);
        bindings
    }
}

impl Bindings {
    /// Binds a drag, or frees it with `None`. Of the bindings whose modifiers are all held, the
    /// one with the most wins, and one that was freed counts: free Shift and a button, and that
    /// drag does nothing.
    pub fn bind_drag(&mut self, button: Button, modifiers: Modifiers, drag: Option<Drag>) {
        rebind(&mut self.drags, button, modifiers, drag);
    }

    /// Binds a key, or frees it with `None`. Modifiers must match, but a spare Shift is forgiven,
    /// since many layouts need it to type `+` or a digit.
    pub fn bind_key(&mut self, key: Key, modifiers: Modifiers, action: Option<Action>) {
        rebind(&mut self.keys, key.lower_case(), modifiers, action);
    }

    /// Frees every key.
    pub fn clear_keys(&mut self) {
        self.keys.clear();
    }

    /// Every bound drag, for a help text.
    pub fn drags(&self) -> impl Iterator<Item = (Button, Modifiers, Drag)> + '_ {
        self.drags.iter().filter_map(|row| Some((row.input, row.modifiers, row.effect?)))
    }

    /// Every bound key, for a help text.
    pub fn keys(&self) -> impl Iterator<Item = (Key, Modifiers, Action)> + '_ {
        self.keys.iter().filter_map(|row| Some((row.input, row.modifiers, row.effect?)))
    }

    pub(super) fn set_drags(&mut self, drags: &[(Button, Modifiers, Drag)]) {
        self.drags.clear();
        drags.iter().for_each(|&(button, held, drag)| self.bind_drag(button, held, Some(drag)));
    }

    pub(super) fn drag(&self, button: Button, held: Modifiers) -> Option<Drag> {
        self.drag_row(button, held)?.effect
    }

    /// See [`Drag::Zoom`].
    pub(super) fn zooms_sideways(&self, button: Button, held: Modifiers) -> bool {
        self.drag_row(button, held).is_some_and(|row| row.modifiers.contains(Modifiers::ALT))
    }

    /// Whether this press may be half of a double click.
    pub(super) fn clicks_with(&self, button: Button, held: Modifiers) -> bool {
        let freed = self.drag_row(button, held).is_some_and(|row| row.effect.is_none());
        self.double_click == Some(button) && !freed
    }

    pub(super) fn action(&self, key: Key, held: Modifiers) -> Option<Action> {
        let rows = self.keys.iter().filter(|row| row.input.lower_case() == key.lower_case());
        let unshifted = held.without(Modifiers::SHIFT);
        let tries = [held, held.meta_as_ctrl(), unshifted, unshifted.meta_as_ctrl()];
        tries.into_iter().find_map(|held| rows.clone().find(|row| row.modifiers == held))?.effect
    }

    fn drag_row(&self, button: Button, held: Modifiers) -> Option<&Row<Button, Drag>> {
        let held = held | held.meta_as_ctrl();
        let rows =
            self.drags.iter().filter(|row| row.input == button && held.contains(row.modifiers));
        rows.max_by_key(|row| (row.modifiers.count(), row.effect.is_none()))
    }
}

fn rebind<T: PartialEq, E>(
    table: &mut Vec<Row<T, E>>,
    input: T,
    modifiers: Modifiers,
    effect: Option<E>,
) {
    table.retain(|row| row.input != input || row.modifiers != modifiers);
    if effect.is_some() || modifiers != Modifiers::NONE {
        table.push(Row { input, modifiers, effect });
    }
}
