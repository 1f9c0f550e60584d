//! Gestures on a touch screen.

use TouchPhase::{End, Move, Start};
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2};

use crate::support::*;

#[test]
fn both_fingers_stay_on_their_points() {
    for projection in PROJECTIONS {
        let mut controller = Controller::new(turned(60.0, 30.0).with_projection(projection));
        let (starts, ends) = (
            [dvec2(300.0, 200.0), dvec2(400.0, 250.0)],
            [dvec2(200.0, 150.0), dvec2(600.0, 350.0)],
        );
        let points = starts.map(|pixel| controller.camera().unproject(pixel, 10.0));
        for (phase, places) in [(TouchPhase::Start, starts), (TouchPhase::Move, ends)] {
            (0..).zip(places).for_each(|(id, place)| controller.touch(id, phase, place));
        }
        for (point, end) in points.into_iter().zip(ends) {
            close(controller.camera().project(point).unwrap(), end);
        }
    }
}

#[test]
fn nothing_jumps_when_one_of_two_fingers_lifts() {
    let mut controller = controller();
    controller.touch(1, TouchPhase::Start, dvec2(100.0, 100.0));
    controller.touch(2, TouchPhase::Start, dvec2(500.0, 400.0));
    controller.touch(1, TouchPhase::End, dvec2(100.0, 100.0));
    controller.touch(2, TouchPhase::Move, dvec2(501.0, 400.0));
    close(controller.angles(), dvec2(90.0, -0.6));
}

#[test]
fn a_third_finger_waits_and_then_takes_the_place_of_one_that_lifts() {
    let mut controller = controller();
    for (id, x) in [(1, 100.0), (2, 300.0), (3, 700.0)] {
        controller.touch(id, TouchPhase::Start, dvec2(x, 300.0));
    }
    controller.touch(3, TouchPhase::Move, dvec2(500.0, 300.0));
    assert_eq!(*controller.camera(), camera());
    controller.touch(1, TouchPhase::End, DVec2::ZERO);
    controller.touch(3, TouchPhase::Move, dvec2(700.0, 300.0));
    assert!((controller.camera().pose().distance() - 5.0).abs() < 1e-9);
    controller.touch(2, TouchPhase::End, DVec2::ZERO);
    controller.touch(3, TouchPhase::Move, dvec2(701.0, 300.0));
    close(controller.angles(), dvec2(90.0, -0.6));
}

#[test]
fn a_copy_of_the_first_finger_as_a_mouse_spoils_no_pinch() {
    let pinch = |press_at: Option<usize>| {
        let mut controller = controller();
        for (index, (id, phase, x)) in
            [(1, Start, 300.0), (2, Start, 500.0), (1, Move, 250.0), (2, Move, 600.0)]
                .into_iter()
                .enumerate()
        {
            if press_at == Some(index) {
                controller.press(Button::Left, dvec2(300.0, 200.0));
            }
            controller.touch(id, phase, dvec2(x, 200.0));
            controller.handle(Input::Move(dvec2(300.0 - index as f64 * 10.0, 200.0)));
        }
        *controller.camera()
    };
    assert!(pinch(None).pose().distance() < 6.0);
    assert_eq!([0, 1, 2].map(|index| pinch(Some(index))), [pinch(None); 3]);
}

#[test]
fn two_fingers_on_a_map_keep_their_points_as_they_twist() {
    let mut controller = Controller::new(turned(0.0, 0.0));
    controller.set_preset(Preset::Map);
    let [a, b, moved] = [dvec2(300.0, 300.0), dvec2(500.0, 300.0), dvec2(500.0, 100.0)];
    let points = [a, b].map(|pixel| controller.camera().unproject(pixel, 10.0));
    for (id, phase, at) in [(1, Start, a), (2, Start, b), (2, Move, moved)] {
        controller.touch(id, phase, at);
    }
    close(controller.angles().y, -45.0);
    close(controller.camera().project(points[0]).unwrap(), a);
    close(controller.camera().project(points[1]).unwrap(), moved);
}

#[test]
fn a_double_tap_does_what_a_double_click_does() {
    let tap =
        |id, x| [Start, End].map(|phase| Input::Touch { id, phase, position: dvec2(x, 300.0) });
    for (inputs, target) in [
        ([tap(1, 400.0), tap(2, 408.0)].concat(), DVec3::X),
        (vec![Input::DoubleTap(MIDDLE)], DVec3::X),
        ([tap(1, 400.0), tap(2, 600.0)].concat(), DVec3::ZERO),
    ] {
        let mut controller = controller();
        inputs
            .into_iter()
            .for_each(|input| _ = controller.handle_with_pick(input, |_| Some(DVec3::X)));
        assert_eq!(controller.destination().pose().target(), target);
    }
}

/// Two fingers never leave in the same frame.
#[test]
fn the_end_of_a_pinch_is_not_a_throw() {
    let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    controller.configure(|settings| settings.inertia = 0.3);
    send_touch(&mut controller, 1, TouchPhase::Start, [380.0, 300.0]);
    send_touch(&mut controller, 2, TouchPhase::Start, [420.0, 300.0]);
    for frame in 1..=10 {
        controller.update(FRAME);
        let half = 20.0 + 12.0 * f64::from(frame);
        send_touch(&mut controller, 1, TouchPhase::Move, [400.0 - half, 300.0]);
        send_touch(&mut controller, 2, TouchPhase::Move, [400.0 + half, 300.0]);
    }
    send_touch(&mut controller, 1, TouchPhase::End, [260.0, 300.0]);
    controller.update(FRAME);
    send_touch(&mut controller, 2, TouchPhase::Move, [552.0, 300.0]);
    send_touch(&mut controller, 2, TouchPhase::End, [552.0, 300.0]);
    settle(&mut controller);
    let turned = pose(&controller).azimuth().to_degrees();
    assert!(turned.abs() < 8.0, "12 px are 7.2 degrees, but it turned {turned:.0}");
}

#[test]
fn two_fingers_that_cannot_move_the_camera_are_not_claimed() {
    let ways: [fn(&mut Controller); 2] = [
        |controller| controller.bindings_mut().two_fingers = false,
        |controller| {
            controller.configure(|settings| {
                settings.pan_axes = Axes::None;
                settings.zoom_speed = 0.0;
            });
        },
    ];
    for disable in ways {
        let mut controller = controller();
        disable(&mut controller);
        controller.touch(1, Start, dvec2(300.0, 300.0));
        for (phase, x) in [(Start, 500.0), (Move, 600.0)] {
            let input = Input::Touch { id: 2, phase, position: dvec2(x, 300.0) };
            assert!(!controller.wants(input));
            controller.handle(input);
            assert!(!controller.is_dragging());
        }
        assert_eq!(*controller.camera(), camera());
    }
}
