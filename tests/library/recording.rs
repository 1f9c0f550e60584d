//! Compares the controller with a recording of its own behaviour on seeded random sequences.
//!
//! The recording has one digest for each sequence. A digest covers every matrix, event, pick ray
//! and return value, bit for bit. Set `ORBITLENS_RECORD` to a path to write a new recording.

use std::fmt::Write;

use fastrand::Rng;
use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2};

const SEQUENCES: u64 = 4000;
const STEPS: usize = 120;

struct Sequence {
    random: Rng,
    controller: Controller,
    pointer: DVec2,
    saved: Camera,
    log: String,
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
        12 => settings.enabled = random.u8(..6) > 0,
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
        let saved = any_camera(&mut random);
        let mut controller = Controller::new(saved);
        controller.set_preset(one_of(&mut random, Preset::ALL));
        for _ in 0..random.u8(..14) {
            controller.configure(|settings| change_a_setting(&mut random, settings));
        }
        Self { random, controller, pointer: dvec2(400.0, 300.0), saved, log: String::new() }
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

    fn handle(&mut self, input: Input) {
        let is_wanted = self.controller.wants(input);
        let redraw = self.controller.handle_with_pick(input, |ray| {
            write!(self.log, "pick {ray:?} ").unwrap();
            hit_sphere(ray)
        });
        write!(self.log, "{input:?} wanted {is_wanted} redraw {redraw}").unwrap();
    }

    fn call_the_api(&mut self) {
        let Self { random, controller, .. } = self;
        let call = random.u8(..17);
        write!(self.log, "call {call}").unwrap();
        let camera = if random.bool() { self.saved } else { any_camera(random) };
        let bounds = Aabb::new(point(random, 4.0), point(random, 4.0));
        let drag = one_of(random, &[None, Some(Drag::Orbit), Some(Drag::Pan), Some(Drag::Zoom)]);
        match call {
            0 => controller.set_camera(camera),
            1 => controller.animate_to(camera),
            2 => controller.set_home(camera),
            3 => controller.look_at(point(random, 10.0), point(random, 2.0)),
            4 => controller.fit(bounds, random.f64()),
            5 => controller.set_target(point(random, 2.0)),
            6 => controller.set_scene_bounds(bounds),
            7 => controller.finish_motion(),
            8 => controller.set_preset(one_of(random, Preset::ALL)),
            9 => {
                let origin = dvec2(one_of(random, &[0.0, 200.0]), 0.0);
                let viewport = Viewport::new(500.0, 600.0).unwrap().with_origin(origin);
                controller.set_viewport(viewport.unwrap());
            }
            10 => self.saved = *controller.destination(),
            11 => {
                let actions: Vec<_> = Bindings::default().keys().map(|row| row.2).collect();
                controller.perform(one_of(random, &actions));
            }
            12 => controller.bindings_mut().trackpad_scroll = drag,
            13 => {
                controller.bindings_mut().one_finger = drag;
                controller.bindings_mut().two_fingers = random.u8(..4) > 0;
            }
            _ => controller.configure(|settings| change_a_setting(random, settings)),
        }
    }

    fn log_state(&mut self) {
        let Self { controller, log, .. } = self;
        for camera in [controller.camera(), controller.destination(), controller.home()] {
            let matrix = camera.clip_from_world(Convention::WebGpu).to_cols_array();
            let pose = camera.pose();
            write!(log, "\n  {matrix:?} {} {}", pose.target(), pose.real_up()).unwrap();
        }
        // Adding zero turns -0 into 0.
        let uniform = controller.projection_view().to_cols_array().map(|cell| cell + 0.0);
        let flags = (controller.needs_frame(), controller.is_dragging());
        write!(log, "\n  {uniform:?} {flags:?}").unwrap();
        // Events that are not collected immediately are merged, so that is recorded too.
        if self.random.u8(..4) > 0 {
            while let Some(event) = controller.poll_event() {
                write!(log, " {event:?}").unwrap();
            }
        }
        log.push('\n');
    }

    fn run(mut self) -> String {
        let mut device = 0;
        for _ in 0..STEPS {
            if self.random.u8(..8) == 0 {
                device = self.random.u8(..3);
            }
            match self.random.u8(..20) {
                0..2 => self.call_the_api(),
                2..8 => {
                    let seconds = one_of(&mut self.random, &[0.016, 0.016, 0.016, 0.016, 0.1, 2.5]);
                    let changed = self.controller.update(seconds);
                    write!(self.log, "update {seconds} {changed}").unwrap();
                }
                choice => {
                    let input = self.any_input(if choice < 10 { 3 } else { device });
                    self.handle(input);
                }
            }
            self.log_state();
        }
        self.log
    }
}

/// Returns the 32-bit FNV-1a hash of `text`.
fn digest(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[test]
fn the_controller_behaves_as_recorded() {
    let logs = (0..SEQUENCES).map(|seed| Sequence::new(seed).run());
    if let Some(path) = std::env::var_os("ORBITLENS_RECORD") {
        let lines: String = logs.map(|log| format!("{:08x}\n", digest(&log))).collect();
        return std::fs::write(path, lines).unwrap();
    }
    let recording: Vec<&str> = include_str!("../data/controller-recording.txt").lines().collect();
    assert_eq!(recording.len() as u64, SEQUENCES);
    for (seed, (log, recorded)) in logs.zip(recording).enumerate() {
        assert_eq!(format!("{:08x}", digest(&log)), recorded, "sequence {seed}:\n{log}");
    }
}
