//! Presets, trackpads, limits, and the faults that host programs met.

use TouchPhase::{End, Move, Start};
use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

fn limited(camera: Camera, limits: Result<Limits, CameraError>) -> Controller {
    let mut controller = Controller::new(camera);
    controller.configure(|settings| settings.limits = limits.unwrap());
    controller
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

/// The visible height in each frame of what is under way.
fn heights(controller: &mut Controller) -> Vec<f64> {
    let mut heights = vec![controller.camera().visible_height()];
    while controller.needs_frame() {
        controller.update(0.01);
        heights.push(controller.camera().visible_height());
    }
    heights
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
fn a_fit_shows_a_scene_of_any_size() {
    for (projection, size) in
        PROJECTIONS.into_iter().flat_map(|kind| [(kind, 3000.0), (kind, 1e-3)])
    {
        let scene = Aabb::new(DVec3::splat(-size / 2.0), DVec3::splat(size / 2.0));
        let mut controller = Controller::new(
            Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap().with_projection(projection),
        );
        controller.set_scene_bounds(scene);
        controller.key('f');
        let camera = controller.camera();
        assert!(scene.corners().iter().all(|corner| camera.frustum().contains_point(*corner)));
        assert!(camera.visible_height() < 3.0 * size);
    }
}

#[test]
fn after_the_trackball_a_limit_is_about_the_real_up_again() {
    for by_key in [true, false] {
        let mut controller =
            limited(turned(60.0, 0.0), Limits::default().with_polar(0.0, 80_f64.to_radians()));
        controller.key('t');
        controller.drag(Button::Left, dvec2(70.0, -150.0));
        assert!(controller.camera().pose().eye().y < 0.0);
        if by_key {
            controller.perform(Action::ToggleTrackball)
        } else {
            controller.configure(|settings| settings.rotate = RotateMode::Orbit)
        }
        controller.update(0.1);
        for _ in 0..20 {
            controller.drag(Button::Left, dvec2(40.0, -40.0));
            assert!(controller.camera().pose().eye().y > 10.0 * 80.01_f64.to_radians().cos());
        }
    }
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
fn a_zoom_low_in_the_window_stays_above_the_ground() {
    for (projection, fingers) in
        PROJECTIONS.into_iter().flat_map(|kind| [(kind, false), (kind, true)])
    {
        let camera = turned(80.0, 0.0).with_projection(projection);
        let mut controller =
            limited(camera, Limits::default().with_polar(0.0, 88_f64.to_radians()));
        controller.configure(|settings| {
            (settings.pan, settings.zoom_to_cursor) = (PanMode::Ground, true)
        });
        if fingers {
            for (id, phase, x) in
                [(1, Start, 390.0), (2, Start, 410.0), (1, Move, 200.0), (2, Move, 600.0)]
            {
                controller.touch(id, phase, dvec2(x, 560.0));
            }
        } else {
            controller.wheel(60.0, dvec2(400.0, 560.0));
        }
        close(controller.camera().pose().target().y, 0.0);
        assert!(
            controller.camera().visible_height() < 1.0 && controller.camera().pose().eye().y > 0.0
        );
    }
}

#[test]
fn a_switch_glides_into_a_limit_even_when_it_is_interrupted() {
    let flat = camera().with_lens(Lens::orthographic(100.0, 0.1, 100.0).unwrap());
    let mut controller = limited(flat, Limits::default().with_distance(2.0, 10.0));
    controller.perform(Action::ToggleProjection);
    close(controller.camera().visible_height(), 100.0);
    controller.update(0.01);
    controller.drag(Button::Left, DVec2::X);
    let heights = heights(&mut controller);
    assert!(
        heights[0] > 90.0
            && heights.windows(2).all(|pair| (0.85..=1.0).contains(&(pair[1] / pair[0])))
    );
    close(controller.camera().pose().distance(), 10.0);
}

#[test]
fn a_lens_is_animated_with_the_rest() {
    let bounds = Bounds { left: -0.1, right: 0.5, bottom: 0.0, top: 0.3 };
    for lens in [
        Lens::perspective(fov(20.0), 1.0, f64::INFINITY),
        Lens::perspective(FieldOfView::Horizontal(0.4), 0.1, 100.0),
        camera().lens().with_zoom(3.0),
        ViewVolume::new(Projection::Perspective, bounds, 1.0, 50.0).map(Lens::from_volume),
    ] {
        let (mut controller, goal) = (controller(), camera().with_lens(lens.unwrap()));
        controller.animate_to(goal);
        close(
            controller.camera().project(DVec3::ONE).unwrap(),
            camera().project(DVec3::ONE).unwrap(),
        );
        assert!(
            heights(&mut controller)
                .windows(2)
                .all(|pair| (0.9..1.000_001).contains(&(pair[1] / pair[0])))
        );
        assert_eq!(*controller.camera(), goal);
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
fn a_throw_into_a_limit_comes_to_rest() {
    let none = Limits::default();
    for (button, limits) in [
        (Button::Left, none.with_polar(0.0, 1.7)),
        (Button::Left, none.with_floor(-1.0)),
        (Button::Right, none.with_floor(-1.0)),
        (Button::Right, none.with_max_pan(1.0)),
        (Button::Right, none.with_target_box(Aabb::new(-DVec3::ONE, DVec3::ONE))),
    ] {
        let mut controller = limited(camera(), limits);
        controller.configure(|settings| settings.inertia = 1.0);
        controller.press(button, MIDDLE);
        controller.update(0.01);
        controller.handle(Input::Move(MIDDLE - DVec2::Y * 5.0));
        controller.handle(Input::Up(button));
        assert!(controller.needs_frame());
        while controller.needs_frame() {
            assert!(controller.update(0.01), "a frame in which nothing moved: {limits:?}");
        }
    }
}

#[test]
fn at_the_floor_an_orbit_slides_along_it_and_a_zoom_stops() {
    let mut controller = limited(turned(60.0, 0.0), Limits::default().with_floor(0.5));
    controller.wheel(200.0, MIDDLE);
    close(controller.camera().pose().distance(), 1.0);
    controller.drag(Button::Left, dvec2(pixels(-30.0), -200.0));
    close(controller.angles(), dvec2(60.0, 30.0));
    close(controller.camera().pose().target(), DVec3::ZERO);
}

#[test]
fn zoom_through_carries_on_at_the_least_distance() {
    for pieces in [1, 4] {
        let mut controller = limited(camera(), Limits::default().with_distance(10.0, 20.0));
        controller.configure(|settings| settings.zoom_through = true);
        (0..pieces).for_each(|_| controller.wheel(4.0 / f64::from(pieces), MIDDLE));
        close(controller.camera().pose().eye(), dvec3(0.0, 0.0, 8.0));
        close(controller.camera().pose().distance(), 10.0);
    }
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

#[test]
fn with_the_trackball_on_only_its_drag_is_free_of_the_polar_limit() {
    let height_after = |make: fn(&mut Controller)| {
        let mut controller = limited(turned(60.0, 0.0), Limits::default().with_polar(0.5, 1.5));
        controller.key('t');
        make(&mut controller);
        controller.finish_motion();
        controller.camera().pose().axes().z_axis.y
    };
    let bottom = height_after(|controller| controller.perform(Action::LookFrom(NamedView::Bottom)));
    assert!((bottom - 1.5_f64.cos()).abs() < 1e-9, "{bottom}");
    assert!(
        height_after(|controller| {
            let (position, modifiers) = (dvec2(400.0, 400.0), Modifiers::NONE);
            controller.handle(Input::Down { button: Button::Left, position, modifiers });
            controller.handle(Input::Move(dvec2(400.0, 250.0)));
        }) < -0.4
    );
}

#[test]
fn a_hosts_polar_limit_outlasts_every_preset_even_if_it_equals_the_maps() {
    let limits = Limits::default().with_polar(0.0, 85_f64.to_radians());
    let mut controller = limited(camera(), limits);
    for preset in [Preset::Cad, Preset::Map, Preset::Three] {
        controller.set_preset(preset);
        assert_eq!(Ok(controller.settings().limits), limits, "{preset:?}");
    }
}

#[test]
fn scene_bounds_that_are_not_finite_are_ignored() {
    let scene = Aabb::new(-DVec3::ONE, DVec3::ONE);
    let mut controller = Controller::new(camera().with_auto_clip(Some(scene)));
    controller.set_scene_bounds(Aabb::new(DVec3::ZERO, DVec3::INFINITY));
    assert_eq!(controller.camera().auto_clip(), Some(scene));
    controller.key('f');
    close(controller.camera(), &camera().fitted_to(scene));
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
