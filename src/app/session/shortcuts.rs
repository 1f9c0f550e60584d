//! The application's own keys, and the help that is made from them and the controller's bindings.

use orbitlens::controls::{Action, Bindings, Drag, Input, Key, Modifiers, NamedView};

use super::Event;
use super::keys::{self, BUTTONS};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shortcut {
    Inspector,
    Help,
    /// Goes through the lessons.
    Lesson(isize),
    /// And through the steps of one.
    Step(isize),
    SaveScene,
    SavePicture,
    Close,
}

/// The key, whether it takes Ctrl, and whether it takes Shift. The first row that fits wins.
const SHORTCUTS: [(Key, bool, bool, Shortcut); 10] = [
    (Key::Character('i'), false, false, Shortcut::Inspector),
    (Key::Character('h'), false, false, Shortcut::Help),
    (Key::Function(1), false, false, Shortcut::Help),
    (Key::PageUp, false, false, Shortcut::Step(-1)),
    (Key::PageDown, false, false, Shortcut::Step(1)),
    (Key::Character('['), false, false, Shortcut::Lesson(-1)),
    (Key::Character(']'), false, false, Shortcut::Lesson(1)),
    (Key::Character('s'), true, true, Shortcut::SavePicture),
    (Key::Character('s'), true, false, Shortcut::SaveScene),
    (Key::Escape, false, false, Shortcut::Close),
];

impl Shortcut {
    pub fn of(event: &Event) -> Option<Self> {
        let Event::Input(Input::Key { key, modifiers, repeat: false }) = *event else {
            return None;
        };
        let ctrl = modifiers.contains(Modifiers::CTRL) || modifiers.contains(Modifiers::META);
        let shift = modifiers.contains(Modifiers::SHIFT);
        SHORTCUTS
            .iter()
            .find(|row| row.0 == key && row.1 == ctrl && (shift || !row.2))
            .map(|row| row.3)
    }

    pub fn needs_window(self) -> bool {
        !matches!(self, Self::Lesson(_) | Self::Step(_))
    }

    fn effect(self) -> &'static str {
        match self {
            Self::Inspector => "Inspector",
            Self::Help => "Help",
            Self::Lesson(_) => "Previous, next lesson",
            Self::Step(_) => "Previous, next step",
            Self::SaveScene => "Save the view as a new scene file",
            Self::SavePicture => "Save the view as a PNG",
            Self::Close => "Close what is open, or quit",
        }
    }
}

/// Each effect, with the inputs that have it.
pub fn help(bindings: &Bindings) -> Vec<(&'static str, Vec<String>)> {
    let mut rows: Vec<(&str, Vec<String>)> = Vec::new();
    let mut add =
        |effect: &'static str, input: String| match rows.iter_mut().find(|row| row.0 == effect) {
            Some(row) if row.1.contains(&input) => {}
            Some(row) => row.1.push(input),
            None => rows.push((effect, vec![input])),
        };
    for (button, modifiers, drag) in bindings.drags() {
        let button = capitalized(keys::word(BUTTONS, button).unwrap_or_default());
        add(drag_effect(drag), chord(modifiers, &format!("{button} drag")));
    }
    let gestures = [
        (bindings.wheel, "Wheel"),
        (bindings.trackpad_scroll, "Trackpad scroll"),
        (
            bindings.trackpad_scroll.filter(|drag| *drag == Drag::Orbit).and(Some(Drag::Pan)),
            "Shift+scroll",
        ),
        (
            bindings.trackpad_scroll.filter(|drag| *drag != Drag::Zoom).and(Some(Drag::Zoom)),
            "Ctrl+scroll",
        ),
        ((bindings.trackpad_twist || bindings.two_finger_twist).then_some(Drag::Orbit), "Twist"),
        (bindings.trackpad_pinch.then_some(Drag::Zoom), "Pinch"),
        (bindings.one_finger, "One finger"),
        (bindings.two_fingers.then_some(Drag::Pan), "Two fingers"),
    ];
    for (drag, gesture) in gestures {
        drag.into_iter().for_each(|drag| add(drag_effect(drag), gesture.to_owned()));
    }
    if let Some(button) = bindings.double_click.and_then(|button| keys::word(BUTTONS, button)) {
        let click = format!("Double {button} click").replace("left ", "");
        [click, "Double tap".to_owned()]
            .into_iter()
            .for_each(|input| add("Make that point the target", input));
    }
    for (key, modifiers, action) in bindings.keys() {
        let is_arrow =
            matches!(key, Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown);
        add(
            action_effect(action),
            chord(modifiers, &if is_arrow { "Arrows".to_owned() } else { key.to_string() }),
        );
    }
    for (key, ctrl, shift, shortcut) in SHORTCUTS {
        let flag = |on: bool, modifier: Modifiers| if on { modifier } else { Modifiers::NONE };
        add(
            shortcut.effect(),
            chord(flag(ctrl, Modifiers::CTRL) | flag(shift, Modifiers::SHIFT), &key.to_string()),
        );
    }
    rows
}

/// The first way to orbit and the first to pan, for the status line.
pub fn hint(bindings: &Bindings) -> String {
    let first = |wanted: Drag| {
        let (button, modifiers, _) = bindings.drags().find(|row| row.2 == wanted)?;
        let input = chord(modifiers, &format!("{}-drag", keys::word(BUTTONS, button)?));
        let input = input.strip_prefix("left-").unwrap_or(&input);
        Some(format!("{input} to {} · ", drag_effect(wanted).to_lowercase()))
    };
    [Drag::Orbit, Drag::Pan].into_iter().filter_map(first).collect::<String>() + "scroll to zoom"
}

fn chord(modifiers: Modifiers, input: &str) -> String {
    let name = |word: &str| {
        if word == "ctrl" && cfg!(target_os = "macos") {
            "Cmd".to_owned()
        } else {
            capitalized(word)
        }
    };
    keys::held(modifiers).map(|word| name(word) + "+").collect::<String>() + input
}

fn capitalized(word: &str) -> String {
    word.chars()
        .enumerate()
        .map(|(place, c)| if place == 0 { c.to_ascii_uppercase() } else { c })
        .collect()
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
