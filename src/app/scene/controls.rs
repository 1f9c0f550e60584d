//! The configuration of a controller, as a scene file describes it.

use orbitlens::controls::{Controller, Drag, Preset, Settings};

/// The contents of a `[controls]` table: a preset, and settings that may override it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controls {
    pub preset: Preset,
    /// The effect of a two-finger scroll.
    pub trackpad: Drag,
    pub settings: Settings,
}

impl Default for Controls {
    fn default() -> Self {
        Self::from_preset(Preset::default())
    }
}

impl Controls {
    pub fn from_preset(preset: Preset) -> Self {
        let trackpad = preset.bindings().trackpad_scroll.unwrap_or(Drag::Zoom);
        Self { preset, trackpad, settings: preset.settings() }
    }

    /// Returns a controller's current configuration. The caller supplies the preset, because a
    /// controller does not remember which preset its bindings came from.
    pub fn from_controller(controller: &Controller, preset: Preset) -> Self {
        let trackpad = controller.bindings().trackpad_scroll.unwrap_or(Drag::Zoom);
        Self { preset, trackpad, settings: *controller.settings() }
    }

    /// Replaces a controller's bindings and settings.
    pub fn apply_to(&self, controller: &mut Controller) {
        *controller.bindings_mut() = self.preset.bindings();
        controller.bindings_mut().trackpad_scroll = Some(self.trackpad);
        controller.configure(|settings| *settings = self.settings);
    }
}
