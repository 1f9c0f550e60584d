//! The table that maps buttons, keys and gestures to camera movements.

use glam::DVec2;

use super::types::{Button, Key, Modifiers};
use crate::camera::Projection;
use crate::controls::action::{Action, Drag, NamedView};

/// One press of an arrow key equals a drag by this many pixels. three.js pans by the same amount.
const ARROW_KEY_PIXELS: f64 = 7.0;

/// The mouse bindings of three.js's `OrbitControls`.
pub const DEFAULT_DRAGS: &[(Button, Modifiers, Drag)] = &[
    (Button::Left, Modifiers::NONE, Drag::Orbit),
    (Button::Right, Modifiers::NONE, Drag::Pan),
    (Button::Left, Modifiers::SHIFT, Drag::Pan),
    (Button::Left, Modifiers::CTRL, Drag::Pan),
    (Button::Middle, Modifiers::NONE, Drag::Zoom),
];

/// The drag direction of each arrow key. The camera moves in the direction of the arrow, so the
/// scene is dragged in the opposite direction.
const ARROW_KEYS: [(Key, DVec2); 4] = [
    (Key::ArrowLeft, DVec2::X),
    (Key::ArrowRight, DVec2::NEG_X),
    (Key::ArrowUp, DVec2::Y),
    (Key::ArrowDown, DVec2::NEG_Y),
];

const CHARACTER_KEYS: &[(char, Modifiers, Action)] = &[
    ('+', Modifiers::NONE, Action::Zoom(1.0)),
    ('=', Modifiers::NONE, Action::Zoom(1.0)),
    ('-', Modifiers::NONE, Action::Zoom(-1.0)),
    ('o', Modifiers::NONE, Action::SetProjection(Projection::Orthographic)),
    ('p', Modifiers::NONE, Action::SetProjection(Projection::Perspective)),
    (' ', Modifiers::NONE, Action::ToggleProjection),
    ('r', Modifiers::NONE, Action::Reset),
    ('f', Modifiers::NONE, Action::Fit),
    ('1', Modifiers::NONE, Action::LookFrom(NamedView::Front)),
    ('3', Modifiers::NONE, Action::LookFrom(NamedView::Right)),
    ('7', Modifiers::NONE, Action::LookFrom(NamedView::Top)),
    ('1', Modifiers::CTRL, Action::LookFrom(NamedView::Back)),
    ('3', Modifiers::CTRL, Action::LookFrom(NamedView::Left)),
    ('7', Modifiers::CTRL, Action::LookFrom(NamedView::Bottom)),
    ('t', Modifiers::NONE, Action::ToggleTrackball),
    ('x', Modifiers::NONE, Action::CycleAxisLock),
    ('g', Modifiers::NONE, Action::ToggleGroundPan),
    ('z', Modifiers::NONE, Action::ToggleZoomToCursor),
    ('a', Modifiers::NONE, Action::ToggleAutoRotate),
];

/// The table that maps buttons, keys and gestures to camera movements.
///
/// Change it through [`Controller::bindings_mut`](crate::controls::Controller::bindings_mut), or
/// start from a [`Preset`](crate::controls::Preset).
///
/// # Examples
///
/// ```
/// # use orbitlens::{camera::*, controls::*, glam::*};
/// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
/// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
/// let bindings = controller.bindings_mut();
/// // Leave the left button to the application, and orbit with the middle button.
/// bindings.bind_drag(Button::Left, Modifiers::NONE, None);
/// bindings.bind_drag(Button::Middle, Modifiers::NONE, Some(Drag::Orbit));
/// bindings.trackpad_scroll = Some(Drag::Pan);
/// # Ok::<(), CameraError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "mouseButtons", alias = "keymap", alias = "shortcuts")]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Bindings {
    drags: Vec<Binding<Button, Drag>>,
    keys: Vec<Binding<Key, Action>>,
    /// The effect of dragging one finger on a touch screen. Default: orbit.
    #[cfg_attr(feature = "serde", serde(with = "crate::controls::stored::name_or_none"))]
    pub one_finger: Option<Drag>,
    /// Whether two fingers on a touch screen zoom and pan. Default: `true`.
    pub two_fingers: bool,
    /// Whether twisting two fingers on a touch screen also changes the azimuth. This needs
    /// [`Self::two_fingers`]. Default: `false`.
    pub two_finger_twist: bool,
    /// The effect of the mouse wheel. Default: zoom.
    #[cfg_attr(feature = "serde", serde(with = "crate::controls::stored::name_or_none"))]
    pub wheel: Option<Drag>,
    /// The effect of scrolling on a trackpad. Default: zoom.
    ///
    /// If this field is set to orbit or pan, an [`Input::Scroll`](super::Input::Scroll) pans while
    /// Shift is held, and zooms while Ctrl is held.
    #[cfg_attr(feature = "serde", serde(with = "crate::controls::stored::name_or_none"))]
    pub trackpad_scroll: Option<Drag>,
    /// Whether a pinch on a trackpad zooms. Default: `true`.
    pub trackpad_pinch: bool,
    /// Whether a twist on a trackpad changes the azimuth. Default: `true`.
    pub trackpad_twist: bool,
    /// The button that is used for double clicks. A double click moves the target to the
    /// [picked](crate::controls::Controller::handle_with_pick) point. A double tap does the same.
    /// `None` disables both double clicks and double taps. Default: the left button.
    #[cfg_attr(feature = "serde", serde(with = "crate::controls::stored::name_or_none"))]
    pub double_click: Option<Button>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename = "Row"))]
struct Binding<T, E> {
    input: T,
    #[cfg_attr(feature = "serde", serde(default))]
    modifiers: Modifiers,
    /// The effect of the input, or `None` to disable this combination of input and modifiers.
    /// Removing the binding would not disable the combination, because a binding for the same input
    /// with fewer modifiers could then match.
    effect: Option<E>,
}

impl Default for Bindings {
    fn default() -> Self {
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
        bindings.set_drags(DEFAULT_DRAGS);
        for (key, direction) in ARROW_KEYS {
            let pan = Action::Pan(direction * ARROW_KEY_PIXELS);
            bindings.bind_key(key, Modifiers::NONE, Some(pan));
        }
        for (key, direction) in ARROW_KEYS {
            let orbit = Action::Orbit(direction * ARROW_KEY_PIXELS);
            bindings.bind_key(key, Modifiers::SHIFT, Some(orbit));
        }
        for &(character, modifiers, action) in CHARACTER_KEYS {
            bindings.bind_key(Key::Character(character), modifiers, Some(action));
        }
        bindings
    }
}

impl Bindings {
    /// Sets the effect of dragging with `button` while `modifiers` are held. `None` unbinds this
    /// combination.
    ///
    /// A binding matches if all of its modifiers are held. If several bindings match, the binding
    /// with the most modifiers is used, even if its effect was set to `None`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// // Reserve Shift with the left button for the application's own selection tool.
    /// let (button, modifiers) = (Button::Left, Modifiers::SHIFT);
    /// controller.bindings_mut().bind_drag(button, modifiers, None);
    /// assert!(!controller.wants(Input::Down { button, position: dvec2(9.0, 9.0), modifiers }));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn bind_drag(&mut self, button: Button, modifiers: Modifiers, drag: Option<Drag>) {
        rebind(&mut self.drags, Binding { input: button, modifiers, effect: drag });
    }

    /// Sets the action of `key` while `modifiers` are held. `None` unbinds this combination.
    ///
    /// The held modifiers must match `modifiers` exactly, with one exception: an extra Shift is
    /// ignored. This is because many keyboard layouts need Shift to type `+` or a digit.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// let bindings = controller.bindings_mut();
    /// bindings.bind_key(Key::Home, Modifiers::NONE, Some(Action::Reset));
    /// bindings.bind_key(Key::Character('r'), Modifiers::NONE, None);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn bind_key(&mut self, key: Key, modifiers: Modifiers, action: Option<Action>) {
        rebind(&mut self.keys, Binding { input: key.to_lowercase(), modifiers, effect: action });
    }

    /// Unbinds every key.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// # let mut controller = Controller::new(Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?);
    /// # controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    /// controller.bindings_mut().clear_keys();
    /// assert_eq!(controller.bindings().keys().count(), 0);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn clear_keys(&mut self) {
        self.keys.clear();
    }

    /// Returns every bound mouse drag, for example to build a help text.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// for (button, modifiers, drag) in Preset::Cad.bindings().drags() {
    ///     println!("{drag:?}: {button:?} with {modifiers:?}");
    /// }
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn drags(&self) -> impl Iterator<Item = (Button, Modifiers, Drag)> + '_ {
        self.drags.iter().filter_map(|row| Some((row.input, row.modifiers, row.effect?)))
    }

    /// Returns every bound key, for example to build a help text.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let bindings = Bindings::default();
    /// let (key, _, _) = bindings.keys().find(|(_, _, action)| *action == Action::Fit).unwrap();
    /// assert_eq!(key.to_string(), "F");
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn keys(&self) -> impl Iterator<Item = (Key, Modifiers, Action)> + '_ {
        self.keys.iter().filter_map(|row| Some((row.input, row.modifiers, row.effect?)))
    }

    pub(in crate::controls) fn set_drags(&mut self, drags: &[(Button, Modifiers, Drag)]) {
        self.drags.clear();
        for &(button, modifiers, drag) in drags {
            self.bind_drag(button, modifiers, Some(drag));
        }
    }

    /// Replaces all bindings except the keys with those of `other`.
    pub(in crate::controls) fn replace_except_keys(&mut self, other: Self) {
        *self = Self { keys: std::mem::take(&mut self.keys), ..other };
    }

    pub(super) fn drag(&self, button: Button, held: Modifiers) -> Option<Drag> {
        self.find_drag(button, held)?.effect
    }

    /// Returns whether a zoom drag also responds to horizontal movement. See [`Drag::Zoom`].
    pub(super) fn zooms_horizontally(&self, button: Button, held: Modifiers) -> bool {
        self.find_drag(button, held).is_some_and(|row| row.modifiers.contains(Modifiers::ALT))
    }

    /// Returns whether this press can be part of a double click.
    pub(super) fn can_double_click(&self, button: Button, held: Modifiers) -> bool {
        let is_disabled = self.find_drag(button, held).is_some_and(|row| row.effect.is_none());
        self.double_click == Some(button) && !is_disabled
    }

    pub(super) fn action(&self, key: Key, held: Modifiers) -> Option<Action> {
        let key = key.to_lowercase();
        let find = |modifiers: Modifiers| {
            let mut rows = self.keys.iter();
            rows.find(|row| row.input.to_lowercase() == key && row.modifiers == modifiers)
        };
        let unshifted = held.without(Modifiers::SHIFT);
        let candidates = [held, held.with_meta_as_ctrl(), unshifted, unshifted.with_meta_as_ctrl()];
        candidates.into_iter().find_map(find)?.effect
    }

    fn find_drag(&self, button: Button, held: Modifiers) -> Option<&Binding<Button, Drag>> {
        let held = held | held.with_meta_as_ctrl();
        let matching =
            self.drags.iter().filter(|row| row.input == button && held.contains(row.modifiers));
        matching.max_by_key(|row| (row.modifiers.count(), row.effect.is_none()))
    }
}

fn rebind<T: PartialEq, E>(table: &mut Vec<Binding<T, E>>, binding: Binding<T, E>) {
    table.retain(|row| row.input != binding.input || row.modifiers != binding.modifiers);
    if binding.effect.is_some() || binding.modifiers != Modifiers::NONE {
        table.push(binding);
    }
}
