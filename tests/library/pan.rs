//! Panning on the screen and over the ground.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

#[test]
fn a_modifier_turns_a_left_drag_into_a_pan() {
    let mut wanted = controller();
    wanted.drag(Button::Right, dvec2(30.0, 40.0));
    assert_ne!(wanted.camera(), &camera());
    for modifiers in [Modifiers::SHIFT, Modifiers::CTRL, Modifiers::META] {
        let mut controller = controller();
        controller.handle(Input::Down { button: Button::Left, position: MIDDLE, modifiers });
        controller.handle(Input::Move(MIDDLE + dvec2(30.0, 40.0)));
        assert_eq!(controller.camera(), wanted.camera());
    }
}

#[test]
fn a_locked_pan_axis_does_not_move() {
    for (axes, moved) in
        [(Axes::X, dvec2(30.0, 0.0)), (Axes::Y, dvec2(0.0, 40.0)), (Axes::None, DVec2::ZERO)]
    {
        let mut controller = controller();
        controller.configure(|settings| settings.pan_axes = axes);
        controller.drag(Button::Right, dvec2(30.0, 40.0));
        close(controller.camera().project(DVec3::ZERO).unwrap(), MIDDLE + moved);
    }
}

#[test]
fn a_pan_accounts_for_the_zoom() {
    let lens = Lens::orthographic(12.0, 0.1, 100.0).unwrap().with_zoom(20.0).unwrap();
    let mut controller = Controller::new(camera().with_lens(lens));
    controller.drag(Button::Right, dvec2(100.0, 0.0));
    close(controller.camera().pose().target(), dvec3(-0.1, 0.0, 0.0));
}

/// The bound of 10 distances is a judgement: at 70 degrees the same drag goes 37.
#[test]
fn a_map_drag_across_the_horizon_does_not_throw_the_camera_out_of_sight() {
    let travel = [1, 10, 350].map(|moves| {
        let mut controller = map_view(85.0);
        drag_over_frames(&mut controller, Button::Left, [400.0, 450.0], [400.0, 100.0], moves);
        pose(&controller).target().length()
    });
    assert!(travel.iter().all(|way| *way < 100.0), "in 1, 10 and 350 moves: {travel:.0?}");
}
