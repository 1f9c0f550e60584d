//! Checks that the user's input ends on the same camera as it did in release 3f1bbf2.
//!
//! Stored replays depend on this. `tests/data/released-cameras.txt` has the eye, the target and the
//! visible height in which that release ended each of these seeded sequences. The seeds are
//! therefore fixed, and the generator must not change.
//!
//! The sequences avoid the cases in which that release was wrong: they do not use auto-rotation,
//! and only the wheel interrupts an animation.

use fastrand::Rng;
use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2};

use crate::support::within;

const SEQUENCES: u64 = 500;
const STEPS: usize = 60;

struct Sequence {
    random: Rng,
    controller: Controller,
    pointer: DVec2,
}

fn number(random: &mut Rng, min: f64, max: f64) -> f64 {
    min + random.f64() * (max - min)
}

fn one_of<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.u32(..choices.len() as u32) as usize]
}

fn point(random: &mut Rng, extent: f64) -> DVec3 {
    DVec3::from([(); 3].map(|()| number(random, -extent, extent)))
}

fn any_camera(random: &mut Rng) -> Camera {
    let slanted = point(random, 1.0);
    let up = one_of(random, &[DVec3::Y, DVec3::Y, DVec3::Z, slanted]);
    let (eye, target) = (point(random, 10.0), point(random, 2.0));
    let camera = Camera::look_at(eye, target).unwrap();
    let lenses = [
        camera.lens(),
        camera.lens().with_film_offset(4.0).unwrap(),
        Lens::perspective(FieldOfView::Horizontal(1.0), 0.1, f64::INFINITY).unwrap(),
        Lens::orthographic(8.0, -5.0, 100.0).unwrap(),
        Lens::from_volume(camera.volume()),
    ];
    let bounds = Aabb::new(DVec3::splat(-2.0), DVec3::splat(3.0));
    Camera::new(Pose::look_at(eye, target, up).unwrap(), one_of(random, &lenses))
        .with_auto_clip(random.bool().then_some(bounds))
}

fn any_limits(random: &mut Rng) -> Limits {
    let mut limits = Limits::default();
    for _ in 0..random.u8(..4) {
        let value = number(random, -3.0, 1.0);
        let changed = match random.u8(..7) {
            0 => limits.with_distance(4.0, 14.0),
            1 => limits.with_zoom(0.5, 4.0),
            2 => limits.with_polar(0.3, 2.0),
            3 => limits.with_azimuth(value, value + 4.0),
            4 => limits.with_floor(value),
            5 => limits.with_max_pan(5.0),
            _ => limits.with_target_box(Aabb::new(DVec3::splat(-4.0), DVec3::splat(6.0))),
        };
        limits = changed.unwrap();
    }
    limits
}

fn change_a_setting(random: &mut Rng, settings: &mut Settings) {
    let axes = one_of(random, &[Axes::Both, Axes::Both, Axes::X, Axes::Y, Axes::None]);
    match random.u8(..15) {
        0 => settings.smoothing = one_of(random, &[0.0, 0.05, 0.3]),
        1 => settings.inertia = one_of(random, &[0.0, 0.3, 0.3]),
        2 => settings.transition = one_of(random, &[0.0, 0.3, 1.0]),
        3 => settings.rotate = one_of(random, &[RotateMode::Orbit, RotateMode::Trackball]),
        4 => settings.pan = one_of(random, &[PanMode::Screen, PanMode::Ground, PanMode::Grab]),
        5 => settings.zoom_to_cursor = random.bool(),
        6 => settings.orbit_about_cursor = random.bool(),
        7 => settings.zoom_through = random.bool(),
        8 => settings.rotate_axes = axes,
        9 => settings.pan_axes = axes,
        10 => settings.invert_axes = axes,
        11 => settings.zoom_speed = one_of(random, &[1.0, 1.0, -2.0, 0.0]),
        _ => settings.limits = any_limits(random),
    }
}

/// Returns the first point where `ray` hits a sphere of radius 3 at the origin.
fn hit_sphere(ray: Ray) -> Option<DVec3> {
    let closest = -ray.origin.dot(ray.direction);
    let distance = closest - (9.0 - ray.at(closest).length_squared()).sqrt();
    (distance > 0.0).then(|| ray.at(distance))
}

impl Sequence {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut controller = Controller::new(any_camera(&mut random));
        controller.set_scene_bounds(Aabb::new(DVec3::splat(-2.0), DVec3::splat(3.0)));
        controller.bindings_mut().bind_key(Key::Character('a'), Modifiers::NONE, None);
        controller.set_preset(one_of(&mut random, Preset::ALL));
        for _ in 0..random.u8(..14) {
            controller.configure(|settings| change_a_setting(&mut random, settings));
        }
        Self { random, controller, pointer: dvec2(400.0, 300.0) }
    }

    fn next_position(&mut self) -> DVec2 {
        let reach = one_of(&mut self.random, &[0.0, 0.0, 2.0, 30.0, 30.0, 300.0]);
        let moved = self.pointer + point(&mut self.random, reach).truncate();
        self.pointer = moved.clamp(DVec2::ZERO, dvec2(800.0, 600.0));
        if self.random.u8(..) == 0 { DVec2::NAN } else { self.pointer }
    }

    /// Returns an input from `device`, which is the mouse, the touch screen, the trackpad or a key.
    fn any_input(&mut self, device: u8) -> Input {
        let position = self.next_position();
        let random = &mut self.random;
        let button = one_of(random, &[Button::Left, Button::Left, Button::Middle, Button::Right]);
        let held = one_of(random, &[Modifiers::SHIFT, Modifiers::CTRL, Modifiers::ALT]);
        let modifiers = one_of(random, &[Modifiers::NONE, Modifiers::NONE, held]);
        let optional = random.bool().then_some(position);
        let amount = number(random, -1.0, 1.0);
        let id = one_of(random, &[0, 0, 0, 0, 1, 1, 1, 2]);
        let touch = |phase| Input::Touch { id, phase, position: position + id as f64 * 40.0 };
        match (device, random.u8(..12)) {
            (0, 0..3) => Input::Down { button, position, modifiers },
            (0, 3..6) => Input::Up(button),
            (0, _) => Input::Move(position),
            (1, 0..3) => touch(TouchPhase::Start),
            (1, 3..5) => touch(TouchPhase::End),
            (1, 5) => touch(one_of(random, &[TouchPhase::Cancel, TouchPhase::End])),
            (1, _) => touch(TouchPhase::Move),
            (2, 0..2) => Input::Wheel { scroll: Scroll::Notches(amount * 5.0), position: optional },
            (2, 2) => Input::Wheel { scroll: Scroll::Pixels(amount * 90.0), position: optional },
            (2, 3) => Input::Pinch { scale: 1.0 + amount / 2.0, position: optional },
            (2, 4) => Input::Twist(amount),
            (2, 5) => Input::DoubleTap(position),
            (2, 6) => Input::Scroll { delta: DVec2::ZERO, modifiers, position: optional },
            (2, _) => {
                let delta = point(random, 80.0).truncate();
                Input::Scroll { delta, modifiers, position: optional }
            }
            (_, 0) => Input::Blur,
            (_, 1) => Input::Resize(dvec2(700.0 + amount * 300.0, 600.0)),
            _ => {
                let keys: Vec<_> = self.controller.bindings().keys().collect();
                let (key, modifiers, _) = one_of(random, &keys);
                Input::Key { key, modifiers, repeat: amount > 0.8 }
            }
        }
    }

    /// Plays the sequence, and returns the final eye, target and visible height.
    fn run(mut self) -> Vec<f64> {
        let mut device = 0;
        for _ in 0..STEPS {
            if self.random.u8(..8) == 0 {
                device = self.random.u8(..3);
            }
            let is_key = self.random.u8(..6) == 0;
            let input = self.any_input(if is_key { 3 } else { device });
            let may_animate = is_key || input_may_double_click(input);
            self.controller.handle_with_pick(input, hit_sphere);
            self.controller.update(one_of(&mut self.random, &[0.016, 0.016, 0.1]));
            if may_animate {
                self.end_animation();
            }
        }
        self.controller.finish_motion();
        let camera = self.controller.camera();
        let mut numbers =
            [camera.pose().eye().to_array(), camera.pose().target().to_array()].concat();
        numbers.push(camera.visible_height());
        numbers
    }

    fn end_animation(&mut self) {
        if self.random.bool() {
            self.controller.handle(Input::Wheel { scroll: Scroll::Notches(1.0), position: None });
        }
        self.controller.finish_motion();
    }
}

fn input_may_double_click(input: Input) -> bool {
    matches!(
        input,
        Input::Up(_) | Input::DoubleTap(_) | Input::Touch { phase: TouchPhase::End, .. }
    )
}

#[test]
fn input_ends_on_the_same_camera_as_in_the_release() {
    let recorded: Vec<&str> = include_str!("../data/released-cameras.txt").lines().collect();
    assert_eq!(recorded.len() as u64, SEQUENCES);
    for (seed, line) in (0..).zip(recorded) {
        println!("sequence {seed}");
        let wanted: Vec<f64> = line.split(' ').map(|number| number.parse().unwrap()).collect();
        let found = Sequence::new(seed).run();
        assert_eq!(found.len(), wanted.len());
        for (found, wanted) in found.into_iter().zip(wanted) {
            within(found, wanted, 1e-6);
        }
    }
}
