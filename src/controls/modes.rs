//! What keys may do to the host's settings: change a mode, and never lift a lock.

use super::{Action, Axes, PanMode, RotateMode, Settings};

/// The settings that keys change too, as the host last set them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HostModes {
    pub rotate_axes: Axes,
    pub pan: PanMode,
}

impl HostModes {
    /// Notes what the host has changed. What it hands back as it was may be a key's doing.
    pub fn note(&mut self, before: &Settings, after: &Settings) {
        if after.rotate_axes != before.rotate_axes {
            self.rotate_axes = after.rotate_axes;
        }
        if after.pan != before.pan {
            self.pan = after.pan;
        }
    }

    /// Whether a key may do this. It may not if that would move what the host has locked.
    pub fn allow(&self, action: Action, settings: &Settings) -> bool {
        let turns = if settings.rotate_speed == 0.0 { Axes::None } else { self.rotate_axes };
        match action {
            Action::LookFrom(_) | Action::CycleAxisLock => turns == Axes::Both,
            Action::ToggleAutoRotate => matches!(turns, Axes::Both | Axes::X),
            // A trackball's sideways drag changes the polar angle too.
            Action::ToggleTrackball => turns != Axes::X,
            Action::Fit => settings.pans_freely() && settings.zoom_speed != 0.0,
            _ => true,
        }
    }

    /// Does an action that changes a mode.
    pub fn toggle(&self, action: Action, settings: &mut Settings) {
        match action {
            Action::ToggleTrackball => {
                settings.rotate = match settings.rotate {
                    RotateMode::Orbit => RotateMode::Trackball,
                    RotateMode::Trackball => RotateMode::Orbit,
                };
            }
            Action::CycleAxisLock if self.rotate_axes == Axes::Both => {
                settings.rotate_axes = match settings.rotate_axes {
                    Axes::Both => Axes::X,
                    Axes::X => Axes::Y,
                    Axes::Y | Axes::None => Axes::Both,
                };
            }
            Action::ToggleGroundPan => {
                settings.pan = match (settings.pan, self.pan) {
                    (PanMode::Screen, PanMode::Screen) => PanMode::Ground,
                    (PanMode::Screen, over_ground) => over_ground,
                    _ => PanMode::Screen,
                };
            }
            Action::ToggleZoomToCursor => settings.zoom_to_cursor ^= true,
            Action::ToggleAutoRotate => settings.auto_rotate ^= true,
            _ => {}
        }
    }
}
