//! Decides which movements the settings allow.
//!
//! A movement is *locked* if its speed setting is 0, or if the settings exclude its axis. Both the
//! application and the user can lock a rotation axis. The user does this by pressing a key. A key
//! press never removes a lock that the application has set.

use glam::DVec2;

use super::action::{Action, Drag};
use super::settings::{Axes, Settings};

impl Settings {
    /// Returns whether a drag by `delta` pixels would move the camera. `Settings::limits` is not
    /// checked.
    pub(super) fn allows_drag_by(&self, drag: Drag, delta: DVec2) -> bool {
        let unlocked_part = match drag {
            Drag::Orbit => self.rotate_axes.filter(delta) * self.rotate_speed,
            Drag::Pan => self.pan_axes.filter(delta) * self.pan_speed,
            Drag::Zoom => delta.with_x(0.0) * self.zoom_speed,
        };
        delta.is_finite() && unlocked_part != DVec2::ZERO
    }

    /// Returns whether `drag` is unlocked in at least one direction.
    pub(super) fn allows_drag(&self, drag: Drag) -> bool {
        self.allows_drag_by(drag, DVec2::ONE)
    }

    /// Returns whether twisting two fingers by `angle` radians would change the azimuth.
    pub(super) fn allows_twist(&self, angle: f64) -> bool {
        self.allows_drag_by(Drag::Orbit, DVec2::X * angle)
    }

    /// Returns whether the user may move the target in every direction.
    pub(super) fn allows_free_pan(&self) -> bool {
        self.pan_axes == Axes::Both && self.pan_speed != 0.0
    }

    /// Returns whether a key may perform `action` without changing anything that is locked.
    pub(super) fn allows_key(&self, action: Action) -> bool {
        let rotate_axes =
            if self.rotate_speed == 0.0 { Axes::None } else { self.application_rotate_axes() };
        match action {
            Action::Orbit(delta) => self.allows_drag_by(Drag::Orbit, delta),
            Action::Pan(delta) => self.allows_drag_by(Drag::Pan, delta),
            Action::Zoom(notches) => self.allows_drag_by(Drag::Zoom, DVec2::Y * notches),
            Action::LookFrom(_) | Action::CycleAxisLock => rotate_axes == Axes::Both,
            Action::ToggleAutoRotate => matches!(rotate_axes, Axes::Both | Axes::X),
            // With `Axes::X`, only horizontal rotation is allowed, so the polar angle must not
            // change. But in trackball mode, even a horizontal drag changes the polar angle. So
            // `Axes::X` disables the key that toggles trackball mode.
            Action::ToggleTrackball => rotate_axes != Axes::X,
            Action::Fit => self.allows_free_pan() && self.zoom_speed != 0.0,
            _ => true,
        }
    }

    /// Changes the allowed rotation axes to the next value in the cycle `Both`, `X`, `Y`. Does
    /// nothing if the application has locked a rotation axis.
    pub(super) fn cycle_axis_lock(&mut self) {
        if self.application_rotate_axes() == Axes::Both {
            self.rotate_axes = match self.rotate_axes {
                Axes::Both => Axes::X,
                Axes::X => Axes::Y,
                Axes::Y | Axes::None => Axes::Both,
            };
            self.key_axes.0 = self.rotate_axes;
        }
    }

    /// Records who set the rotation lock (`rotate_axes`): the user or the application. Call this
    /// after the application has changed the settings.
    ///
    /// After such a change, the lock normally counts as set by the application. It still counts as
    /// set by the user in two cases:
    ///
    /// - The user set the lock with a key, and the application did not change the lock.
    /// - The application restored saved settings that contained a lock set by the user.
    pub(super) fn update_lock_owner(&mut self, previous: &Settings) {
        let is_users_lock =
            self.key_axes.0 == self.rotate_axes || previous.key_axes.0 == self.rotate_axes;
        self.key_axes.0 = if is_users_lock { self.rotate_axes } else { Axes::Both };
    }

    /// Returns the rotation axes that the application allows. A lock that the user set with a key
    /// does not affect the result.
    fn application_rotate_axes(&self) -> Axes {
        if self.rotate_axes == self.key_axes.0 { Axes::Both } else { self.rotate_axes }
    }
}
