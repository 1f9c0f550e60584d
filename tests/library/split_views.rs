//! Several views in one window.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec3, dvec2};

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

/// docs/library.md, "Share a winit window": every event goes to every controller.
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
