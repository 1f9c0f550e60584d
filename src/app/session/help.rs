//! Describes the controller's bindings and the application's shortcuts for the user.

use orbitlens::controls::{Action, Axes, Bindings, Button, Drag, Key, Modifiers, NamedView};

use super::shortcuts::{self, Shortcut};
use crate::lesson::{StepState, Switch};
use crate::platform::{self, window::is_reserved};
use crate::text::NamedEnum;

/// One row of the help table.
pub struct HelpRow {
    pub effect: &'static str,
    /// The names of all inputs that have this effect.
    pub inputs: Vec<String>,
}

/// Returns the rows of the help table. If a `step` is open, inputs that do nothing in it are omitted.
pub fn rows(bindings: &Bindings, step: Option<&StepState>) -> Vec<HelpRow> {
    let allows = |drag: Drag| step.is_none_or(|state| state.allows(drag));
    let mut rows = Vec::new();
    for (button, modifiers, drag) in bindings.drags().filter(|(_, _, drag)| allows(*drag)) {
        add(&mut rows, drag_effect(drag), with_modifiers(modifiers, &format!("{button:?} drag")));
    }
    for (drag, gesture) in gestures(bindings).into_iter().filter(|(drag, _)| allows(*drag)) {
        add(&mut rows, drag_effect(drag), gesture.to_owned());
    }
    if let Some(button) = bindings.double_click
        && step.is_none_or(pans_freely)
    {
        let click = format!("Double {} click", button_name(button)).replace("left ", "");
        for input in [click, "Double tap".to_owned()] {
            add(&mut rows, "Make that point the target", input);
        }
    }
    for (key, modifiers, action) in bindings.keys() {
        if step.is_some_and(|state| !has_effect(action, state)) || is_reserved(key, modifiers) {
            continue;
        }
        let is_arrow =
            matches!(key, Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown);
        let name = if is_arrow { "Arrows".to_owned() } else { key.to_string() };
        add(&mut rows, action_effect(action), with_modifiers(modifiers, &name));
    }
    for (key, modifiers, shortcut) in shortcuts::all() {
        if is_reserved(key, modifiers) {
            continue;
        }
        let effect = match shortcut {
            Shortcut::Close if step.is_some() => "Close what is open, or leave the lesson",
            _ => shortcut_effect(shortcut),
        };
        add(&mut rows, effect, with_modifiers(modifiers, &key.to_string()));
    }
    rows
}

/// Returns whether the key for an action does anything in a step.
fn has_effect(action: Action, state: &StepState) -> bool {
    if Switch::changed_by(action).is_some_and(|switch| state.step().locks(switch)) {
        return false;
    }
    let rotate_axes = state.view().controller().settings().rotate_axes;
    let can_orbit = state.allows(Drag::Orbit);
    match action {
        Action::Orbit(_) => can_orbit,
        Action::LookFrom(_) | Action::CycleAxisLock => can_orbit && rotate_axes == Axes::Both,
        Action::ToggleAutoRotate => can_orbit && rotate_axes != Axes::Y,
        Action::Pan(_) | Action::ToggleGroundPan => state.allows(Drag::Pan),
        Action::Zoom(_) => state.allows(Drag::Zoom),
        Action::ToggleZoomToCursor => state.allows(Drag::Zoom) && state.allows(Drag::Pan),
        Action::Fit => pans_freely(state),
        _ => true,
    }
}

fn pans_freely(state: &StepState) -> bool {
    state.allows(Drag::Pan) && state.view().controller().settings().pan_axes == Axes::Both
}

/// Returns a short hint for the status line, with one way each to orbit, pan and zoom.
pub fn status_hint(bindings: &Bindings) -> String {
    let mut hints = Vec::new();
    for wanted in [Drag::Orbit, Drag::Pan] {
        if let Some(input) = mouse_input_for(wanted, bindings) {
            hints.push(format!("{input} to {}", wanted.name()));
        }
    }
    hints.push("scroll to zoom".to_owned());
    hints.join(" · ")
}

/// Returns the name of a mouse drag that has the given effect, such as "right-drag".
pub fn mouse_input_for(drag: Drag, bindings: &Bindings) -> Option<String> {
    let (button, modifiers, _) = bindings.drags().find(|(_, _, effect)| *effect == drag)?;
    let input = with_modifiers(modifiers, &format!("{}-drag", button_name(button)));
    Some(input.strip_prefix("left-").unwrap_or(&input).to_owned())
}

/// Adds an input to the row for its effect, and creates that row if necessary.
fn add(rows: &mut Vec<HelpRow>, effect: &'static str, input: String) {
    match rows.iter_mut().find(|row| row.effect == effect) {
        Some(row) if row.inputs.contains(&input) => {}
        Some(row) => row.inputs.push(input),
        None => rows.push(HelpRow { effect, inputs: vec![input] }),
    }
}

/// Returns the enabled wheel, trackpad and touch gestures, each with its effect.
fn gestures(bindings: &Bindings) -> Vec<(Drag, &'static str)> {
    let mut gestures = Vec::new();
    if let Some(drag) = bindings.wheel {
        gestures.push((drag, "Wheel"));
    }
    if let Some(drag) = bindings.trackpad_scroll {
        gestures.push((drag, "Trackpad scroll"));
        if drag == Drag::Orbit {
            gestures.push((Drag::Pan, "Shift+scroll"));
        }
        if drag != Drag::Zoom {
            gestures.push((Drag::Zoom, "Ctrl+scroll"));
        }
    }
    if bindings.trackpad_twist || bindings.two_finger_twist {
        gestures.push((Drag::Orbit, "Twist"));
    }
    if bindings.trackpad_pinch {
        gestures.push((Drag::Zoom, "Pinch"));
    }
    if let Some(drag) = bindings.one_finger {
        gestures.push((drag, "One finger"));
    }
    if bindings.two_fingers {
        gestures.push((Drag::Pan, "Two fingers"));
    }
    gestures
}

fn button_name(button: Button) -> String {
    format!("{button:?}").to_lowercase()
}

/// Returns text such as `Ctrl+Shift+S`.
fn with_modifiers(modifiers: Modifiers, input: &str) -> String {
    let prefixes = [
        (Modifiers::CTRL, platform::COMMAND_KEY_PREFIX),
        (Modifiers::SHIFT, "Shift+"),
        (Modifiers::META, "Meta+"),
        (Modifiers::ALT, "Alt+"),
    ];
    let mut text = String::new();
    for (modifier, prefix) in prefixes {
        if modifiers.contains(modifier) {
            text += prefix;
        }
    }
    text + input
}

fn drag_effect(drag: Drag) -> &'static str {
    match drag {
        Drag::Orbit => "Orbit",
        Drag::Pan => "Pan",
        _ => "Zoom",
    }
}

fn action_effect(action: Action) -> &'static str {
    match action {
        Action::Orbit(_) => "Orbit",
        Action::Pan(_) => "Pan",
        Action::Zoom(_) => "Zoom",
        Action::SetProjection(_) | Action::ToggleProjection => "Orthographic, perspective, toggle",
        Action::Reset => "Reset",
        Action::Fit => "Fit the scene",
        Action::LookFrom(NamedView::Front | NamedView::Right | NamedView::Top) => {
            "Look from +Z, +X, above"
        }
        Action::LookFrom(_) => "Look from -Z, -X, below",
        Action::ToggleTrackball => "Trackball",
        Action::CycleAxisLock => "Lock a rotation axis",
        Action::ToggleGroundPan => "Ground pan",
        Action::ToggleZoomToCursor => "Zoom to the cursor",
        Action::ToggleAutoRotate => "Auto-rotate",
        _ => "Other",
    }
}

fn shortcut_effect(shortcut: Shortcut) -> &'static str {
    match shortcut {
        Shortcut::Inspector => "Inspector",
        Shortcut::Help => "Help",
        Shortcut::Lesson(_) => "Previous, next lesson",
        Shortcut::Step(_) => "Previous, next step",
        Shortcut::SaveScene => "Save the view as a new scene file",
        Shortcut::SavePicture => "Save the view as a PNG",
        Shortcut::Close if platform::window::CAN_QUIT => "Close what is open, or quit",
        Shortcut::Close => "Close what is open",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg_attr(target_os = "macos", ignore = "the help says Cmd there")]
    fn the_manual_lists_every_row_of_the_help() {
        let manual = include_str!("../../../docs/controls.md").replace('`', "");
        for HelpRow { effect, inputs } in rows(&Bindings::default(), None) {
            let row = format!("| {effect} | {} |", inputs.join(", "));
            assert!(manual.contains(&row), "docs/controls.md lacks {row}");
        }
    }

    #[test]
    fn the_help_of_a_step_omits_inputs_that_do_nothing_there() {
        let effects = |keys: &str| {
            let state = crate::lesson::tests::begin(&format!("[[step]]\nprose = ''\n{keys}"));
            let rows = rows(&Bindings::default(), Some(&state));
            rows.into_iter().map(|row| row.effect).collect::<Vec<_>>()
        };
        let free = effects("switches = ['projection']");
        let locked = effects("controls = { rotate_axes = 'none', pan_axes = 'none' }");
        for effect in ["Orbit", "Pan", "Fit the scene", "Orthographic, perspective, toggle"] {
            assert!(free.contains(&effect) && !locked.contains(&effect), "{effect}");
        }
        assert!(locked.contains(&"Zoom") && locked.contains(&"Reset"));
    }
}
