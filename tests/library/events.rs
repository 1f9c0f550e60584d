//! The `Start`, `Change` and `End` events.

use orbitlens::controls::*;

use crate::support::*;

#[test]
fn events_bracket_a_gesture_and_the_motion_after_it() {
    let mut controller = controller();
    controller.configure(|settings| settings.smoothing = 0.1);
    controller.handle(Input::Move(MIDDLE));
    assert_eq!(events(&mut controller), []);
    controller.press(Button::Left, MIDDLE);
    assert_eq!(events(&mut controller), [Event::Start]);
    controller.handle(Input::Move(MIDDLE + 20.0));
    controller.handle(Input::Up(Button::Left));
    controller.update(0.1);
    assert_eq!(events(&mut controller), [Event::Change]);
    controller.update(10.0);
    assert_eq!(events(&mut controller), [Event::Change, Event::End]);

    let mut controller = self::controller();
    controller.wheel(1.0, MIDDLE);
    assert_eq!(events(&mut controller), [Event::Start, Event::Change, Event::End]);
}

/// A host stops its auto-rotation at the user's first `Start`.
#[test]
fn a_drag_during_auto_rotation_reports_its_start() {
    let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    controller.configure(|settings| settings.auto_rotate = true);
    controller.update(FRAME);
    while controller.poll_event().is_some() {}
    drag_over_frames(&mut controller, Button::Left, [400.0, 300.0], [450.0, 300.0], 5);
    let events: Vec<Event> = std::iter::from_fn(|| controller.poll_event()).collect();
    assert!(events.contains(&Event::Start), "{events:?}");
}
