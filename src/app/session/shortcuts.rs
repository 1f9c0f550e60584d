//! The application's own keyboard shortcuts, and the keys that behave differently in a step.

use orbitlens::controls::{Action, Input, Key, Modifiers};

use crate::lesson::{StepState, Switch};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shortcut {
    Inspector,
    Help,
    /// Opens the next (1) or the previous (-1) lesson.
    Lesson(isize),
    /// Goes to the next (1) or the previous (-1) step.
    Step(isize),
    SaveScene,
    SavePicture,
    Close,
}

/// Returns every shortcut with its key and its modifiers. Earlier entries take priority.
pub fn all() -> [(Key, Modifiers, Shortcut); 10] {
    [
        (Key::Character('i'), Modifiers::NONE, Shortcut::Inspector),
        (Key::Character('h'), Modifiers::NONE, Shortcut::Help),
        (Key::Function(1), Modifiers::NONE, Shortcut::Help),
        (Key::PageUp, Modifiers::NONE, Shortcut::Step(-1)),
        (Key::PageDown, Modifiers::NONE, Shortcut::Step(1)),
        (Key::Character('['), Modifiers::NONE, Shortcut::Lesson(-1)),
        (Key::Character(']'), Modifiers::NONE, Shortcut::Lesson(1)),
        (Key::Character('s'), Modifiers::CTRL | Modifiers::SHIFT, Shortcut::SavePicture),
        (Key::Character('s'), Modifiers::CTRL, Shortcut::SaveScene),
        (Key::Escape, Modifiers::NONE, Shortcut::Close),
    ]
}

impl Shortcut {
    /// Returns the shortcut that an input triggers.
    ///
    /// Cmd counts as Ctrl. An extra Shift or Alt is ignored, because some keyboard layouts need one
    /// of them to type `[` or `]`.
    pub fn from_input(input: Input) -> Option<Self> {
        let Input::Key { key, modifiers, repeat: false } = input else { return None };
        let has_ctrl = modifiers.contains(Modifiers::CTRL) || modifiers.contains(Modifiers::META);
        let held = if has_ctrl { modifiers | Modifiers::CTRL } else { modifiers };
        for (shortcut_key, required, shortcut) in all() {
            let needs_ctrl = required.contains(Modifiers::CTRL);
            if shortcut_key == key && held.contains(required) && needs_ctrl == has_ctrl {
                return Some(shortcut);
            }
        }
        None
    }

    /// Returns whether the window handles this shortcut. The session handles the others.
    pub fn needs_window(self) -> bool {
        !matches!(self, Self::Lesson(_) | Self::Step(_))
    }
}

/// A key that a step handles, instead of passing it to the controller.
pub enum StepKey {
    /// The Reset key restarts the whole step at this index, and not only the camera.
    Reset { step: usize },
    /// The key would change a switch that the step locks, so it is ignored.
    Locked,
}

impl StepKey {
    pub fn from_input(input: Input, state: &StepState) -> Option<Self> {
        let Input::Key { key, modifiers, repeat } = input else { return None };
        let step = state.step();
        // Like the controller, ignore an extra Shift.
        let matches = |required| modifiers == required || modifiers == required | Modifiers::SHIFT;
        let mut bindings = state.view().controller().bindings().keys();
        let (_, _, action) =
            bindings.find(|(bound, required, _)| *bound == key && matches(*required))?;
        if action == Action::Reset && step.has_prose && !repeat {
            return Some(Self::Reset { step: step.index });
        }
        let switch = Switch::changed_by(action)?;
        step.locks(switch).then_some(Self::Locked)
    }
}
