//! Properties of the controller under random input.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3};
use proptest::prelude::*;
use proptest::sample::select;

use crate::camera_properties::{any_camera, fraction, point};
use crate::support::*;

const EXTREME_VALUES: &[f64] =
    &[0.0, -1.0, 1e-300, 1e-12, 9e8, -9e8, 1e17, 1e300, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

/// An input, the seconds after it, and the distance along its ray at which picking finds a surface.
type Moment = (Input, f64, Option<f64>);

fn moments(hostile: bool) -> impl Strategy<Value = Vec<Moment>> {
    let number = move |range: std::ops::Range<f64>| {
        if hostile {
            prop_oneof![3 => range, 1 => select(EXTREME_VALUES)].boxed()
        } else {
            range.boxed()
        }
    };
    let place = || prop::array::uniform2(number(1.0..800.0)).prop_map(DVec2::from);
    let button = || select(&[Button::Left, Button::Middle, Button::Right][..]);
    let modifiers =
        || select(&[Modifiers::NONE, Modifiers::NONE, Modifiers::SHIFT, Modifiers::CTRL][..]);
    let phases = &[
        TouchPhase::Start,
        TouchPhase::Move,
        TouchPhase::Move,
        TouchPhase::End,
        TouchPhase::Cancel,
    ];
    let keys: Vec<Key> = Bindings::default().keys().map(|row| row.0).collect();
    let input = prop_oneof![
        2 => (button(), place(), modifiers()).prop_map(|(button, position, modifiers)| Input::Down { button, position, modifiers }),
        4 => place().prop_map(Input::Move),
        2 => button().prop_map(Input::Up),
        2 => (number(-30.0..30.0), place()).prop_map(|(notches, at)| Input::Wheel { scroll: Scroll::Notches(notches), position: Some(at) }),
        1 => number(0.2..5.0).prop_map(|scale| Input::Pinch { scale, position: None }),
        3 => (0..3_u64, select(&phases[..]), place()).prop_map(|(id, phase, position)| Input::Touch { id, phase, position }),
        4 => (select(keys), modifiers()).prop_map(|(which, modifiers)| key(which, modifiers)),
        1 => place().prop_map(Input::Resize),
        1 => Just(Input::Blur),
        1 => (place(), modifiers()).prop_map(|(at, modifiers)| Input::Scroll { delta: at - 400.0, modifiers, position: None }),
        1 => number(-2.0..2.0).prop_map(Input::Twist),
        1 => place().prop_map(Input::DoubleTap),
    ];
    prop::collection::vec((input, number(0.0..0.1), prop::option::of(number(0.1..30.0))), 60)
}

fn with_modes(
    camera: Camera,
    [smoothing, inertia, about_cursor, clips, anchors]: [bool; 5],
) -> Controller {
    let scene = Aabb::new(DVec3::splat(-3.0), DVec3::splat(4.0));
    let mut controller = Controller::new(camera.with_auto_clip(clips.then_some(scene)));
    controller.set_scene_bounds(scene);
    controller.configure(|settings| {
        settings.smoothing = if smoothing { 0.05 } else { 0.0 };
        settings.inertia = if inertia { 0.3 } else { 0.0 };
        (settings.orbit_about_cursor, settings.zoom_to_cursor) = (about_cursor, about_cursor);
        settings.surface_anchor = anchors;
    });
    controller
}

fn play(controller: &mut Controller, (input, seconds, hit): Moment) {
    controller.handle_with_pick(input, |ray| Some(ray.at(hit?)));
    controller.update(seconds);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_matrices_are_always_finite(camera in any_camera(), modes in any::<[bool; 5]>(), moments in moments(true)) {
        let mut controller = with_modes(camera, modes);
        for moment in moments {
            play(&mut controller, moment);
            let exact = controller.camera().clip_from_world(Convention::OpenGl);
            prop_assert!(exact.is_finite() && controller.projection_view().is_finite(), "{:?}", controller.camera());
        }
    }

    #[test]
    fn the_matrices_stay_finite_and_nothing_is_allocated_when_the_application_interferes(
        camera in any_camera(), modes in any::<[bool; 5]>(), moments in moments(true),
        calls in prop::collection::vec((0..16, any_camera(), select(EXTREME_VALUES), 0.0..2.0), 60),
    ) {
        let mut controller = with_modes(camera, modes);
        let counted = allocation_counter::measure(|| {
            for (moment, &(call, other, extreme, seconds)) in moments.iter().zip(&calls) {
                let far_pose = other.pose().with_distance(extreme.abs()).unwrap_or(other.pose());
                match call {
                    0 => controller.animate_to(other.with_pose(far_pose)),
                    1 => controller.animate_to_with_duration(other, extreme),
                    2 => controller.animate_to_with_duration(other, seconds),
                    3 => controller.set_lens(other.lens()),
                    4 => controller.fit_in_area(cube(other.pose().eye(), extreme), other.viewport()),
                    5 => controller.set_target(other.pose().target() * extreme),
                    6 => set_limits(&mut controller, Limits::default().with_floor(seconds)),
                    7 => controller.stop(),
                    _ => {}
                }
                play(&mut controller, *moment);
                let exact = controller.camera().clip_from_world(Convention::OpenGl);
                assert!(exact.is_finite() && controller.projection_view().is_finite(), "{:?}", controller.camera());
            }
        });
        prop_assert_eq!(counted.count_total, 0);
    }

    #[test]
    fn the_limits_always_hold(camera in any_camera(), modes in any::<[bool; 5]>(), moments in moments(true), from in -4.0..4.0_f64) {
        let mut controller = with_modes(camera, modes);
        let limits = Limits::default().with_distance(2.0, 12.0)?.with_zoom(0.5, 4.0)?;
        let limits = limits.with_polar(0.5, 1.8)?.with_azimuth(from, from + 4.0)?.with_max_pan(1.5)?;
        controller.configure(|settings| settings.limits = limits);
        let holds = |value: f64, low: f64, high: f64| (low - 1e-9..=high + 1e-9).contains(&value);
        for moment in moments {
            play(&mut controller, moment);
            for pose in [controller.camera().pose(), controller.destination().pose()] {
                prop_assert!(holds(pose.polar(), 0.5, 1.8));
                prop_assert!(holds((pose.azimuth() - from + 1.0).rem_euclid(std::f64::consts::TAU), 1.0, 5.0));
                prop_assert!(holds(pose.target().distance(camera.pose().target()), 0.0, 1.5));
            }
            // On screen, a projection switch carries the eye far out for a moment.
            let goal = controller.destination();
            let scale_holds = match goal.lens().projection() {
                Projection::Perspective => holds(goal.pose().distance(), 2.0, 12.0),
                Projection::Orthographic => holds(goal.lens().zoom(), 0.5, 4.0),
            };
            prop_assert!(scale_holds);
        }
    }

    #[test]
    fn the_floor_and_the_box_always_hold(
        camera in any_camera(), modes in any::<[bool; 5]>(), moments in moments(true),
        preset in select(Preset::ALL), floor in -3.0..3.0, other in any_camera(),
    ) {
        let mut controller = with_modes(camera, modes);
        let room = Aabb::new(DVec3::new(-5.0, -1.0, -4.0), DVec3::new(5.0, 2.0, 3.0));
        let limits = Limits::default().with_floor(floor)?.with_target_box(room)?.with_distance(8.0, 1e4)?;
        controller.configure(|settings| (settings.limits, settings.zoom_through) = (limits, true));
        controller.set_preset(preset);
        let up = camera.pose().up();
        controller.animate_to(other.with_pose(Pose::look_at(other.pose().eye(), other.pose().target(), up)?));
        for moment in moments {
            play(&mut controller, moment);
            for pose in [controller.camera().pose(), controller.destination().pose()] {
                prop_assert!(pose.eye().dot(up) >= floor - 1e-9 * pose.distance() - 1e-12, "{pose:?}");
                within(pose.target().clamp(room.min(), room.max()), pose.target(), 1e-6);
            }
            prop_assert!(controller.projection_view().is_finite());
        }
    }

    #[test]
    fn a_grabbed_ground_point_stays_under_the_pointer(camera in any_camera(), from in fraction(), to in fraction()) {
        let mut controller = Controller::new(camera);
        controller.configure(|settings| settings.pan = PanMode::Grab);
        let (pose, [from, to]) = (camera.pose(), [from, to].map(|fraction| fraction * camera.viewport().size()));
        let ground = |pixel| {
            let ray = camera.ray(pixel);
            let point = ray.at((pose.target() - ray.origin).dot(pose.up()) / ray.direction.dot(pose.up()));
            // `PanMode::Grab` is exact where the ground is seen at a slope of at least 1/25.
            let steep = ray.direction.dot(pose.up()).abs() > 0.04;
            (steep && (0.01..50.0).contains(&(pose.depth_of(point) / pose.distance()))).then_some(point)
        };
        if let (Some(point), Some(_)) = (ground(from), ground(to)) {
            controller.press(Button::Right, from);
            controller.handle(Input::Move(to));
            within(controller.camera().project(point).unwrap(), to, 1e-6);
            within(controller.camera().pose().target().dot(pose.up()), pose.target().dot(pose.up()), 1e-8);
        }
    }

    #[test]
    fn starts_and_ends_alternate_and_nothing_is_allocated(modes in any::<[bool; 5]>(), moments in moments(false)) {
        let mut controller = with_modes(camera(), modes);
        let mut open = 0;
        let counted = allocation_counter::measure(|| {
            for moment in &moments {
                play(&mut controller, *moment);
                std::hint::black_box(controller.projection_view_array());
                while let Some(event) = controller.poll_event() {
                    open += i32::from(event == Event::Start) - i32::from(event == Event::End);
                    assert!(open == 0 || open == 1);
                }
            }
        });
        prop_assert_eq!(counted.count_total, 0);
    }

    #[test]
    fn a_panned_point_stays_under_the_pointer(camera in any_camera(), from in fraction(), to in fraction(), notches in -40.0..80.0) {
        let mut controller = Controller::new(camera);
        controller.wheel(notches, DVec2::ONE);
        let [from, to] = [from, to].map(|fraction| fraction * camera.viewport().size());
        let point = controller.camera().unproject(from, controller.camera().pose().distance());
        controller.press(Button::Right, from);
        controller.handle(Input::Move(to));
        within(controller.camera().project(point).unwrap(), to, 1e-7);
    }

    #[test]
    fn a_zoomed_point_stays_under_the_cursor(
        camera in any_camera(), at in fraction(), notches in -40.0..40.0, depth in prop::option::of(2.5..19.0), smoothing in 0.0..0.2
    ) {
        let mut controller = Controller::new(camera);
        controller.configure(|settings| (settings.zoom_to_cursor, settings.smoothing) = (true, smoothing));
        let pixel = at * camera.viewport().size();
        let point = camera.unproject(pixel, depth.unwrap_or(camera.pose().distance()));
        let wheel = Input::Wheel { scroll: Scroll::Notches(notches), position: Some(pixel) };
        controller.handle_with_pick(wheel, |_| depth.map(|_| point));
        for _ in 0..40 {
            controller.update(0.05);
            within(controller.camera().project(point).unwrap(), pixel, 1e-6);
        }
        close(controller.camera().visible_height() / camera.visible_height(), 0.95_f64.powf(notches));
    }

    #[test]
    fn a_reset_returns_home_from_anywhere(camera in any_camera(), moments in moments(false), target in point(5.0)) {
        let home = camera.with_pose(camera.pose().with_target(target)?);
        let mut controller = Controller::new(camera);
        controller.set_home(home);
        moments.into_iter().for_each(|moment| play(&mut controller, moment));
        controller.handle(Input::Resize(camera.viewport().size()));
        controller.key('r');
        prop_assert_eq!(controller.camera(), &home);
    }
}
