//! The habits of other programs.

use super::bindings::DEFAULT_DRAGS;
use super::{Bindings, Button, Drag, Limits, Modifiers, PanMode, Settings};

/// A map stops short of the horizon, where its ground would be seen edge on.
const MAP_POLAR: (f64, f64) = (0.0, 85_f64.to_radians());

/// The bindings and modes that the users of another program expect. The keys are the same in all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Preset {
    /// three.js's OrbitControls: Left orbits, Right pans and Middle zooms.
    #[default]
    Three,
    /// Middle orbits, with Shift it pans, and with Ctrl it zooms. A trackpad orbits. Left is free.
    Blender,
    /// With Alt, Left orbits, Middle pans and Right zooms. Plain buttons are free.
    Maya,
    /// Right orbits and Middle pans, with zoom to the cursor. Left is free.
    Cad,
    /// Left or one finger grabs the ground, Right orbits and Middle zooms. Two fingers also twist,
    /// zoom is to the cursor, and the polar angle is at most 85°.
    Map,
}

impl Preset {
    /// Every preset, for a menu.
    pub const ALL: &[Self] = &[Self::Three, Self::Blender, Self::Maya, Self::Cad, Self::Map];

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Three => "three",
            Self::Blender => "blender",
            Self::Maya => "maya",
            Self::Cad => "cad",
            Self::Map => "map",
        }
    }

    /// Which input does what.
    pub fn bindings(self) -> Bindings {
        let mut bindings = Bindings::default();
        bindings.set_drags(self.drags());
        if self == Self::Blender {
            bindings.trackpad_scroll = Some(Drag::Orbit);
        }
        match self {
            Self::Three => {}
            Self::Blender | Self::Cad => bindings.double_click = Some(Button::Middle),
            Self::Maya => bindings.double_click = None,
            Self::Map => (bindings.one_finger, bindings.two_finger_twist) = (Some(Drag::Pan), true),
        }
        bindings
    }

    /// The default settings, with this preset's modes.
    pub fn settings(self) -> Settings {
        let mut settings = Settings {
            zoom_to_cursor: matches!(self, Self::Cad | Self::Map),
            ..Settings::default()
        };
        if self == Self::Map {
            settings.pan = PanMode::Grab;
            settings.limits = Limits { polar: Some(MAP_POLAR), ..settings.limits };
        }
        settings
    }

    pub(super) fn give_modes_to(self, settings: &mut Settings) {
        let modes = self.settings();
        (settings.pan, settings.zoom_to_cursor) = (modes.pan, modes.zoom_to_cursor);
        let limits = &mut settings.limits;
        // Limits may have been stored without `own_polar`, so the value counts too.
        let own = limits.polar.filter(|polar| limits.own_polar.0 || *polar != MAP_POLAR);
        limits.polar = own.or(modes.limits.polar);
    }

    fn drags(self) -> &'static [(Button, Modifiers, Drag)] {
        use {Button::*, Drag::*};
        const PLAIN: Modifiers = Modifiers::NONE;
        const SHIFT: Modifiers = Modifiers::SHIFT;
        const CTRL: Modifiers = Modifiers::CTRL;
        const ALT: Modifiers = Modifiers::ALT;
        match self {
            Self::Three => DEFAULT_DRAGS,
            Self::Blender => &[(Middle, PLAIN, Orbit), (Middle, SHIFT, Pan), (Middle, CTRL, Zoom)],
            Self::Maya => &[(Left, ALT, Orbit), (Middle, ALT, Pan), (Right, ALT, Zoom)],
            Self::Cad => &[(Right, PLAIN, Orbit), (Middle, PLAIN, Pan)],
            Self::Map => &[(Right, PLAIN, Orbit), (Left, PLAIN, Pan), (Middle, PLAIN, Zoom)],
        }
    }
}
