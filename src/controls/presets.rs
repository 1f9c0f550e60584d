//! Bindings and modes that imitate other programs.

use super::action::Drag;
use super::input::{Bindings, Button, DEFAULT_DRAGS, Modifiers};
use super::settings::{PanMode, Settings};
use crate::compatibility::is_preset_polar_limit;

/// The range of polar angles that the map preset allows. At 90° the camera would look exactly along
/// the ground, so the ground would appear as a line.
const MAP_POLAR_LIMIT: (f64, f64) = (0.0, 85_f64.to_radians());

/// The mouse bindings and modes that users of another program expect.
///
/// Apply a preset with [`Controller::set_preset`](super::Controller::set_preset). All presets have
/// the same keyboard bindings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Preset {
    /// The left button orbits, the right button pans and the middle button zooms, as in three.js's
    /// `OrbitControls`.
    #[default]
    #[doc(alias = "OrbitControls")]
    Three,
    /// The middle button orbits. The same button pans while Shift is held, and zooms while Ctrl is
    /// held. Scrolling on a trackpad orbits. The left button is not used.
    Blender,
    /// While Alt is held, the left button orbits, the middle button pans and the right button
    /// zooms. Buttons without Alt are not used.
    Maya,
    /// The right button orbits, the middle button pans, and the wheel zooms to the cursor. The left
    /// button is not used.
    Cad,
    /// The left button or one finger drags the ground, the right button orbits, and the middle
    /// button zooms. Two fingers also rotate the map.
    ///
    /// Unlike three.js's `MapControls`, this preset zooms to the cursor and limits the polar angle
    /// to 85°. The left button pans even while Shift or Ctrl is held, instead of orbiting. Twisting
    /// two fingers rotates the map, but two fingers cannot change the polar angle.
    #[doc(alias = "MapControls")]
    Map,
}

impl Preset {
    /// All presets, for example to fill a menu.
    pub const ALL: &[Self] = &[Self::Three, Self::Blender, Self::Maya, Self::Cad, Self::Map];

    /// Returns the preset's name in lower case.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let names: Vec<&str> = Preset::ALL.iter().map(|preset| preset.name()).collect();
    /// assert!(names.contains(&"blender"));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::Three => "three",
            Self::Blender => "blender",
            Self::Maya => "maya",
            Self::Cad => "cad",
            Self::Map => "map",
        }
    }

    /// Returns the preset's bindings, including the default keys.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// assert_eq!(Preset::Map.bindings().one_finger, Some(Drag::Pan));
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn bindings(self) -> Bindings {
        let mut bindings = Bindings::default();
        bindings.set_drags(self.drags());
        match self {
            Self::Three => {}
            Self::Blender => {
                bindings.trackpad_scroll = Some(Drag::Orbit);
                bindings.double_click = Some(Button::Middle);
            }
            Self::Maya => bindings.double_click = None,
            Self::Cad => bindings.double_click = Some(Button::Middle),
            Self::Map => {
                bindings.one_finger = Some(Drag::Pan);
                bindings.two_finger_twist = true;
            }
        }
        bindings
    }

    /// Returns the default settings with the preset's modes applied.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// assert_eq!(Preset::Map.settings().pan, PanMode::Grab);
    /// # Ok::<(), CameraError>(())
    /// ```
    pub fn settings(self) -> Settings {
        let mut settings = Settings::default();
        self.apply_modes(&mut settings);
        settings
    }

    /// Sets the pan mode, the `zoom_to_cursor` flag and the polar limit to this preset's values. A
    /// polar limit that the application has set is kept.
    pub(super) fn apply_modes(self, settings: &mut Settings) {
        settings.pan = if self == Self::Map { PanMode::Grab } else { PanMode::Screen };
        settings.zoom_to_cursor = matches!(self, Self::Cad | Self::Map);
        let limits = &mut settings.limits;
        let is_replaceable = limits.polar.is_none_or(|limit| {
            is_preset_polar_limit(limit, MAP_POLAR_LIMIT, limits.has_custom_polar.0)
        });
        if is_replaceable {
            limits.polar = (self == Self::Map).then_some(MAP_POLAR_LIMIT);
        }
    }

    fn drags(self) -> &'static [(Button, Modifiers, Drag)] {
        match self {
            Self::Three => DEFAULT_DRAGS,
            Self::Blender => &[
                (Button::Middle, Modifiers::NONE, Drag::Orbit),
                (Button::Middle, Modifiers::SHIFT, Drag::Pan),
                (Button::Middle, Modifiers::CTRL, Drag::Zoom),
            ],
            Self::Maya => &[
                (Button::Left, Modifiers::ALT, Drag::Orbit),
                (Button::Middle, Modifiers::ALT, Drag::Pan),
                (Button::Right, Modifiers::ALT, Drag::Zoom),
            ],
            Self::Cad => &[
                (Button::Right, Modifiers::NONE, Drag::Orbit),
                (Button::Middle, Modifiers::NONE, Drag::Pan),
            ],
            Self::Map => &[
                (Button::Right, Modifiers::NONE, Drag::Orbit),
                (Button::Left, Modifiers::NONE, Drag::Pan),
                (Button::Middle, Modifiers::NONE, Drag::Zoom),
            ],
        }
    }
}
