//! The `Start`, `Change` and `End` events.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::dvec2;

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

/// An application may stop its auto-rotation at the user's first `Start`.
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

/// The two cameras compare equal, but only the first moves its far plane to keep the target visible.
#[test]
fn set_camera_emits_change_whenever_the_matrix_changes() {
    let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3]).unwrap();
    let far_away = camera.with_pose(camera.pose().with_distance(5000.0).unwrap());
    let mut controller = sized(far_away);
    events(&mut controller);
    let before = controller.projection_view();
    controller.set_camera(far_away.with_lens(Lens::perspective(fov(45.0), 0.1, 1000.0).unwrap()));
    assert_ne!(controller.projection_view(), before);
    assert!(events(&mut controller).contains(&Event::Change));
}

#[test]
fn an_animation_ends_while_a_trackpads_momentum_is_still_being_ignored() {
    let mut controller = controller();
    let scroll =
        Input::Scroll { delta: dvec2(0.0, 5.0), modifiers: Modifiers::NONE, position: None };
    controller.handle(scroll);
    controller.update(FRAME);
    controller.perform(Action::LookFrom(NamedView::Top));
    events(&mut controller);
    for _ in 0..30 {
        controller.update(FRAME);
        controller.handle(scroll);
    }
    assert_eq!(events(&mut controller), [Event::Change, Event::End]);
}
