//! Several views in one window.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2};

use crate::support::*;

#[test]
fn two_controllers_share_a_window() {
    let mut pair = [0.0, 400.0].map(|left| {
        let mut controller = controller();
        controller.set_viewport(
            Viewport::new(400.0, 300.0).unwrap().with_origin(dvec2(left, 0.0)).unwrap(),
        );
        controller
    });
    for controller in &mut pair {
        controller.handle(Input::Resize(dvec2(800.0, 300.0)));
        controller.wheel(1.0, dvec2(600.0, 100.0));
        // It begins on the left and ends on the right.
        controller.press(Button::Left, dvec2(350.0, 100.0));
        controller.handle(Input::Move(dvec2(425.0, 100.0)));
    }
    let state = |controller: &Controller| {
        dvec2(controller.angles().y, controller.camera().pose().distance())
    };
    close(state(&pair[0]), dvec2(-90.0, 10.0));
    close(state(&pair[1]), dvec2(0.0, 9.5));
    close(pair[1].camera().project(DVec3::ZERO).unwrap(), dvec2(600.0, 150.0));
}

#[test]
fn in_a_shared_window_a_key_moves_only_the_view_under_the_pointer() {
    let angles = [0.0, 400.0].map(|x| {
        let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
        controller
            .set_viewport(Viewport::new(400.0, 600.0).unwrap().with_origin(dvec2(x, 0.0)).unwrap());
        controller.handle(Input::Move(dvec2(100.0, 100.0)));
        press_key(&mut controller, '7');
        settle(&mut controller);
        pose(&controller).polar().to_degrees().round()
    });
    assert_eq!(angles, [0.0, 90.0]);
}

/// Returns the controllers of the left and the right half of a window of 800 × 600 pixels.
fn halves() -> [Controller; 2] {
    [0.0, 400.0].map(|x| {
        let mut controller = controller();
        let half = Viewport::new(400.0, 600.0).unwrap().with_origin(dvec2(x, 0.0));
        controller.set_viewport(half.unwrap());
        controller
    })
}

/// Passes `input` to both views, and returns which of them wanted it.
fn send(views: &mut [Controller; 2], input: Input) -> [bool; 2] {
    views.each_mut().map(|view| {
        let is_wanted = view.wants(input);
        view.handle(input);
        is_wanted
    })
}

const ON_THE_RIGHT: DVec2 = dvec2(600.0, 300.0);
const WHEEL: Input = Input::Wheel { scroll: Scroll::Notches(1.0), position: None };

#[test]
fn input_before_any_pointer_movement_goes_to_one_view() {
    let pinch = Input::Pinch { scale: 2.0, position: None };
    for input in [key(Key::Character('7'), Modifiers::NONE), WHEEL, pinch, Input::Twist(1.0)] {
        assert_eq!(send(&mut halves(), input), [true, false]);
    }
}

#[test]
fn keys_go_to_the_view_that_was_touched_last() {
    let mut views = halves();
    send(&mut views, Input::Move(DVec2::ONE));
    for phase in [TouchPhase::Start, TouchPhase::End] {
        send(&mut views, Input::Touch { id: 1, phase, position: ON_THE_RIGHT });
    }
    assert_eq!(send(&mut views, key(Key::Character('7'), Modifiers::NONE)), [false, true]);
}

#[test]
fn a_disabled_view_still_notices_that_the_pointer_has_left() {
    let mut views = halves();
    views[0].configure(|settings| settings.enabled = false);
    send(&mut views, Input::Move(ON_THE_RIGHT));
    views[0].configure(|settings| settings.enabled = true);
    assert_eq!(send(&mut views, WHEEL), [false, true]);
}

#[test]
fn the_wheel_and_other_buttons_stay_with_a_drag_that_crosses_into_the_other_view() {
    let down = |button, position| Input::Down { button, position, modifiers: Modifiers::NONE };
    let mut views = halves();
    send(&mut views, down(Button::Left, dvec2(100.0, 300.0)));
    send(&mut views, Input::Move(ON_THE_RIGHT));
    assert_eq!(send(&mut views, WHEEL), [true, false]);
    assert_eq!(send(&mut views, down(Button::Right, ON_THE_RIGHT)), [false, false]);

    // If the release is lost, the drag is assumed to have ended after a pause.
    let mut without_release = views.clone();
    without_release[1].update(3.0);
    assert!(without_release[1].wants(WHEEL));
    send(&mut views, Input::Up(Button::Left));
    assert_eq!(send(&mut views, WHEEL), [false, true]);
}
