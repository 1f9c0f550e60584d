//! What keys may do to the host's settings: change a mode, and never lift a lock.

use super::{Action, Axes, PanMode, RotateMode, Settings};

impl Settings {
    /// The directions of rotation that the host allows, whatever the user has locked.
    fn host_axes(&self) -> Axes {
        if self.rotate_axes == self.key_axes.0 { Axes::Both } else { self.rotate_axes }
    }

    /// After a change by the host. A lock stays the user's if the host leaves it alone, or puts it
    /// back with the copy of the settings that it was in.
    pub(super) fn keep_key_axes(&mut self, before: &Settings) {
        let is_users = |settings: &Settings| settings.key_axes.0 == self.rotate_axes;
        let stays = is_users(self) || is_users(before);
        self.key_axes.0 = if stays { self.rotate_axes } else { Axes::Both };
    }

    /// Whether a key may do this. It may not if that would move what the host has locked.
    pub(super) fn allows_key(&self, action: Action) -> bool {
        let turns = if self.rotate_speed == 0.0 { Axes::None } else { self.host_axes() };
        match action {
            Action::LookFrom(_) | Action::CycleAxisLock => turns == Axes::Both,
            Action::ToggleAutoRotate => matches!(turns, Axes::Both | Axes::X),
            // A trackball's sideways drag changes the polar angle too.
            Action::ToggleTrackball => turns != Axes::X,
            Action::Fit => self.pans_freely() && self.zoom_speed != 0.0,
            _ => true,
        }
    }

    pub(super) fn pans_freely(&self) -> bool {
        self.pan_axes == Axes::Both && self.pan_speed != 0.0
    }

    pub(super) fn toggle_trackball(&mut self) {
        self.rotate = match self.rotate {
            RotateMode::Orbit => RotateMode::Trackball,
            RotateMode::Trackball => RotateMode::Orbit,
        };
    }

    pub(super) fn cycle_axis_lock(&mut self) {
        if self.host_axes() == Axes::Both {
            self.rotate_axes = match self.rotate_axes {
                Axes::Both => Axes::X,
                Axes::X => Axes::Y,
                Axes::Y | Axes::None => Axes::Both,
            };
            self.key_axes.0 = self.rotate_axes;
        }
    }

    /// `ground_pan` keeps the mode that the screen pan took the place of.
    pub(super) fn toggle_ground_pan(&mut self, ground_pan: &mut PanMode) {
        match self.pan {
            PanMode::Screen => self.pan = *ground_pan,
            _ => *ground_pan = std::mem::replace(&mut self.pan, PanMode::Screen),
        }
    }
}
