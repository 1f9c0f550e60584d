//! The controls as a scene file states them: a preset, and what may differ from it.

use orbitlens::controls::{Controller, Drag, Preset, Settings};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controls {
    pub preset: Preset,
    pub trackpad: Drag,
    pub settings: Settings,
}

impl Default for Controls {
    fn default() -> Self {
        Self::of(Preset::default())
    }
}

impl Controls {
    pub fn of(preset: Preset) -> Self {
        let trackpad = preset.bindings().trackpad_scroll.unwrap_or(Drag::Zoom);
        Self { preset, trackpad, settings: preset.settings() }
    }

    /// What a controller has now, given the preset that it began with.
    pub fn now(controller: &Controller, preset: Preset) -> Self {
        let trackpad = controller.bindings().trackpad_scroll.unwrap_or(Drag::Zoom);
        Self { preset, trackpad, settings: *controller.settings() }
    }

    pub fn give_to(&self, controller: &mut Controller) {
        *controller.bindings_mut() = self.preset.bindings();
        controller.bindings_mut().trackpad_scroll = Some(self.trackpad);
        controller.configure(|settings| *settings = self.settings);
    }
}
