//! Buttons, keys, presets and locks.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

#[test]
fn the_left_arrow_moves_the_camera_left_and_with_shift_orbits() {
    let mut controller = controller();
    controller.handle(key(Key::ArrowLeft, Modifiers::NONE));
    close(controller.camera().project(DVec3::ZERO).unwrap(), MIDDLE + dvec2(7.0, 0.0));
    controller.handle(key(Key::ArrowLeft, Modifiers::SHIFT));
    close(controller.angles(), dvec2(90.0, -4.2));
}

#[test]
fn digits_look_along_the_axes_and_ctrl_or_cmd_from_the_other_side() {
    for (digit, axis) in [('1', DVec3::Z), ('3', DVec3::X), ('7', DVec3::Y)] {
        for (modifiers, side) in
            [(Modifiers::NONE, 10.0), (Modifiers::CTRL, -10.0), (Modifiers::META, -10.0)]
        {
            let mut controller = Controller::new(turned(50.0, 20.0));
            // A named view also undoes a trackball's roll.
            controller.key('t');
            controller.drag(Button::Left, dvec2(80.0, 50.0));
            controller.handle(key(Key::Character(digit), modifiers));
            controller.finish_motion();
            assert_eq!(controller.camera().pose().eye(), axis * side);
        }
    }
}

#[test]
fn a_double_click_recenters_and_two_slow_clicks_do_not() {
    let point = dvec3(1.0, 2.0, 3.0);
    for (pause, target) in [(0.1, point), (1.0, DVec3::ZERO)] {
        let mut controller = controller();
        for _ in 0..2 {
            controller.update(pause);
            controller.press(Button::Left, MIDDLE);
            controller.handle_with_pick(Input::Up(Button::Left), |_| Some(point));
        }
        controller.finish_motion();
        assert_eq!(controller.camera().pose().target(), target);
    }
}

#[test]
fn bindings_can_be_changed_and_freed() {
    let mut controller = controller();
    let bindings = controller.bindings_mut();
    bindings.bind_drag(Button::Left, Modifiers::NONE, None);
    bindings.bind_drag(Button::Right, Modifiers::NONE, Some(Drag::Orbit));
    bindings.bind_key(Key::Character('O'), Modifiers::NONE, None);
    bindings.bind_key(Key::Character('q'), Modifiers::NONE, Some(Action::Reset));
    bindings.wheel = None;
    controller.drag(Button::Left, dvec2(50.0, 0.0));
    controller.wheel(1.0, MIDDLE);
    controller.key('o');
    assert_eq!(controller.camera(), &camera());
    controller.drag(Button::Right, DVec2::X * pixels(30.0));
    close(controller.angles(), dvec2(90.0, -30.0));
    controller.key('q');
    assert_eq!(controller.camera(), &camera());
}

#[test]
fn a_held_key_repeats_a_step_but_not_a_switch() {
    let mut controller = controller();
    for character in [' ', '+'] {
        controller.handle(Input::Key {
            key: Key::Character(character),
            modifiers: Modifiers::NONE,
            repeat: true,
        });
    }
    assert_eq!(controller.destination().lens().projection(), Projection::Perspective);
    close(controller.destination().pose().distance(), 9.5);
}

#[test]
fn a_disabled_controller_ignores_everything_except_its_size() {
    let mut controller = controller();
    controller.configure(|settings| settings.enabled = false);
    controller.drag(Button::Left, dvec2(50.0, 20.0));
    controller.key('o');
    assert_eq!(controller.camera(), &camera());
    assert!(controller.handle(Input::Resize(dvec2(300.0, 300.0))));
}

#[test]
fn losing_focus_ends_a_drag() {
    let mut controller = controller();
    controller.press(Button::Left, MIDDLE);
    controller.handle(Input::Move(MIDDLE + DVec2::X * pixels(10.0)));
    controller.handle(Input::Blur);
    controller.handle(Input::Move(MIDDLE + 200.0));
    close(controller.angles(), dvec2(90.0, -10.0));
}

fn effect(controller: &Controller, button: Button, modifiers: Modifiers) -> Option<Drag> {
    let (mut after, before) = (controller.clone(), controller.camera().pose());
    after.handle(Input::Down { button, position: MIDDLE, modifiers });
    after.handle(Input::Move(MIDDLE + 20.0));
    match after.camera().pose() {
        pose if pose.azimuth() != before.azimuth() => Some(Drag::Orbit),
        pose if pose.distance() != before.distance() => Some(Drag::Zoom),
        pose => (pose != before).then_some(Drag::Pan),
    }
}

#[test]
fn each_preset_binds_its_buttons() {
    use {Button::*, Drag::*};
    let [plain, shift, ctrl, alt] =
        [Modifiers::NONE, Modifiers::SHIFT, Modifiers::CTRL, Modifiers::ALT];
    for (preset, moves, free) in [
        (Preset::Three, [(Left, plain), (Right, plain), (Middle, plain)], None),
        (Preset::Blender, [(Middle, plain), (Middle, shift), (Middle, ctrl)], Some(Left)),
        (Preset::Maya, [(Left, alt), (Middle, alt), (Right, alt)], Some(Right)),
        (Preset::Map, [(Right, plain), (Left, plain), (Middle, plain)], None),
    ] {
        let mut controller = Controller::new(turned(60.0, 0.0));
        controller.set_preset(preset);
        assert_eq!(
            moves.map(|(button, held)| effect(&controller, button, held)),
            [Orbit, Pan, Zoom].map(Some)
        );
        assert_eq!(free.and_then(|button| effect(&controller, button, plain)), None);
        controller.set_preset(Preset::Cad);
        assert_eq!(
            [Left, Middle, Right].map(|button| effect(&controller, button, plain)),
            [None, Some(Pan), Some(Orbit)]
        );
        assert_eq!(*controller.settings(), Preset::Cad.settings());
    }
}

#[test]
fn what_was_freed_does_nothing_and_hinders_nothing() {
    let mut controller = controller();
    controller.bindings_mut().bind_drag(Button::Left, Modifiers::SHIFT, None);
    controller.bindings_mut().bind_key(Key::ArrowUp, Modifiers::SHIFT, None);
    assert_eq!(
        [Modifiers::SHIFT, Modifiers::ALT].map(|held| effect(&controller, Button::Left, held)),
        [None, Some(Drag::Orbit)]
    );
    assert!(!controller.handle(key(Key::ArrowUp, Modifiers::SHIFT)));

    controller.bindings_mut().bind_drag(Button::Left, Modifiers::NONE, None);
    controller.press(Button::Left, MIDDLE);
    assert_eq!(effect(&controller, Button::Right, Modifiers::NONE), Some(Drag::Pan));
}

#[test]
fn a_binding_ignores_letter_case_in_any_script() {
    for (bound, typed) in [('Ö', 'ö'), ('ж', 'Ж'), ('Q', 'q')] {
        let mut controller = controller();
        let zoom = Some(Action::Zoom(1.0));
        controller.bindings_mut().bind_key(Key::Character(bound), Modifiers::NONE, zoom);
        controller.key(typed);
        close(controller.camera().pose().distance(), 9.5);
    }
}

#[test]
fn a_scroll_with_nan_on_either_axis_is_ignored() {
    for delta in [dvec2(f64::NAN, 10.0), dvec2(10.0, f64::NAN)] {
        let mut controller = controller();
        let before = *controller.camera();
        controller.handle(Input::Scroll { delta, modifiers: Modifiers::NONE, position: None });
        assert_eq!(*controller.camera(), before);
    }
}

/// docs/library.md gives `Axes::None` for `enableRotate = false`.
#[test]
fn a_key_does_not_undo_the_applications_lock_on_rotation() {
    let mut controller = looking_at([0.0, 10.0, 0.0], [0.0; 3]);
    controller.configure(|settings| settings.rotate_axes = Axes::None);
    press_key(&mut controller, 'x');
    drag_over_frames(&mut controller, Button::Left, [400.0, 300.0], [400.0, 200.0], 5);
    assert_eq!(pose(&controller).polar().to_degrees().round(), 0.0);
}

/// In Maya a dolly is a sideways drag, and to the right goes in.
#[test]
fn in_the_maya_preset_a_drag_to_the_right_zooms_in() {
    let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    controller.set_preset(Preset::Maya);
    let position = dvec2(300.0, 300.0);
    controller.handle(Input::Down { button: Button::Right, position, modifiers: Modifiers::ALT });
    controller.handle(Input::Move(dvec2(500.0, 300.0)));
    assert!(pose(&controller).distance() < 10.0);
}
