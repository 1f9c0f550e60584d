//! The application's own keys, and the help that is made from them and the controller's bindings.

use orbitlens::controls::{Action, Bindings, Button, Drag, Input, Key, Modifiers, NamedView};

use crate::text::NamedEnum;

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

const PLAIN: Modifiers = Modifiers::NONE;

fn shortcuts() -> [(Key, Modifiers, Shortcut); 10] {
    [
        (Key::Character('i'), PLAIN, Shortcut::Inspector),
        (Key::Character('h'), PLAIN, Shortcut::Help),
        (Key::Function(1), PLAIN, Shortcut::Help),
        (Key::PageUp, PLAIN, Shortcut::Step(-1)),
        (Key::PageDown, PLAIN, Shortcut::Step(1)),
        (Key::Character('['), PLAIN, Shortcut::Lesson(-1)),
        (Key::Character(']'), PLAIN, Shortcut::Lesson(1)),
        (Key::Character('s'), Modifiers::CTRL | Modifiers::SHIFT, Shortcut::SavePicture),
        (Key::Character('s'), Modifiers::CTRL, Shortcut::SaveScene),
        (Key::Escape, PLAIN, Shortcut::Close),
    ]
}

impl Shortcut {
    pub fn of(input: Input) -> Option<Self> {
        let Input::Key { key, modifiers, repeat: false } = input else { return None };
        let ctrl = modifiers.contains(Modifiers::CTRL) || modifiers.contains(Modifiers::META);
        let held = if ctrl { modifiers | Modifiers::CTRL } else { modifiers };
        // A spare Shift or Alt is forgiven, so the first row that fits wins.
        shortcuts().into_iter().find_map(|(own, needed, shortcut)| {
            let fits = held.contains(needed) && needed.contains(Modifiers::CTRL) == ctrl;
            (own == key && fits).then_some(shortcut)
        })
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
    let mut add = |effect, input: String| match rows.iter_mut().find(|(own, _)| *own == effect) {
        Some((_, inputs)) if inputs.contains(&input) => {}
        Some((_, inputs)) => inputs.push(input),
        None => rows.push((effect, vec![input])),
    };
    for (button, modifiers, drag) in bindings.drags() {
        add(drag_effect(drag), chord(modifiers, &format!("{button:?} drag")));
    }
    for (drag, gesture) in gestures(bindings) {
        drag.into_iter().for_each(|drag| add(drag_effect(drag), gesture.to_owned()));
    }
    if let Some(button) = bindings.double_click {
        let click = format!("Double {} click", button_word(button)).replace("left ", "");
        for input in [click, "Double tap".to_owned()] {
            add("Make that point the target", input);
        }
    }
    for (key, modifiers, action) in bindings.keys() {
        let arrows = [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
        let name = if arrows.contains(&key) { "Arrows".to_owned() } else { key.to_string() };
        add(action_effect(action), chord(modifiers, &name));
    }
    for (key, modifiers, shortcut) in shortcuts() {
        add(shortcut.effect(), chord(modifiers, &key.to_string()));
    }
    rows
}

fn gestures(bindings: &Bindings) -> [(Option<Drag>, &'static str); 8] {
    let scroll = bindings.trackpad_scroll;
    [
        (bindings.wheel, "Wheel"),
        (scroll, "Trackpad scroll"),
        (scroll.filter(|drag| *drag == Drag::Orbit).and(Some(Drag::Pan)), "Shift+scroll"),
        (scroll.filter(|drag| *drag != Drag::Zoom).and(Some(Drag::Zoom)), "Ctrl+scroll"),
        ((bindings.trackpad_twist || bindings.two_finger_twist).then_some(Drag::Orbit), "Twist"),
        (bindings.trackpad_pinch.then_some(Drag::Zoom), "Pinch"),
        (bindings.one_finger, "One finger"),
        (bindings.two_fingers.then_some(Drag::Pan), "Two fingers"),
    ]
}

/// The first way to orbit and the first to pan, for the status line.
pub fn hint(bindings: &Bindings) -> String {
    let first = |wanted: Drag| {
        let (button, modifiers, _) = bindings.drags().find(|(.., drag)| *drag == wanted)?;
        let input = chord(modifiers, &format!("{}-drag", button_word(button)));
        Some(format!("{} to {} · ", input.strip_prefix("left-").unwrap_or(&input), wanted.name()))
    };
    [Drag::Orbit, Drag::Pan].into_iter().filter_map(first).collect::<String>() + "scroll to zoom"
}

fn button_word(button: Button) -> String {
    format!("{button:?}").to_lowercase()
}

fn chord(held: Modifiers, input: &str) -> String {
    let names = [
        (Modifiers::CTRL, if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" }),
        (Modifiers::SHIFT, "Shift+"),
        (Modifiers::META, "Meta+"),
        (Modifiers::ALT, "Alt+"),
    ];
    names.map(|(modifier, name)| if held.contains(modifier) { name } else { "" }).concat() + input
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
