//! A standard camera, helpers that send input, and approximate comparisons.

#[cfg(feature = "egui")]
pub mod egui_screen;
pub mod scenario;

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DMat4, DVec2, DVec3, dvec2};
use proptest::test_runner::{Config, RngSeed};

pub const CONVENTIONS: [Convention; 4] =
    [Convention::WebGpu, Convention::OpenGl, Convention::Vulkan, Convention::Direct3d];
pub const PROJECTIONS: [Projection; 2] = [Projection::Perspective, Projection::Orthographic];
pub const FRAME: f64 = 1.0 / 60.0;
pub const MIDDLE: DVec2 = dvec2(400.0, 300.0);

/// Returns the seed of all property tests. The variable `ORBITLENS_SEED` overrides the default.
pub fn seed() -> u64 {
    match std::env::var("ORBITLENS_SEED") {
        Ok(text) => text.parse().expect("ORBITLENS_SEED must be a whole number"),
        Err(_) => 1,
    }
}

pub fn seeded(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(seed());
    Config { cases, rng_seed, failure_persistence: None, ..Config::default() }
}

pub fn fov(degrees: f64) -> FieldOfView {
    FieldOfView::Vertical(degrees.to_radians())
}

/// 800×600, fov 60, from (0, 0, 10) to the origin.
pub fn camera() -> Camera {
    let pose = Pose::look_at(DVec3::Z * 10.0, DVec3::ZERO, DVec3::Y).unwrap();
    Camera::new(pose, Lens::perspective(fov(60.0), 0.1, 100.0).unwrap())
        .with_viewport(Viewport::new(800.0, 600.0).unwrap())
}

pub fn turned(polar: f64, azimuth: f64) -> Camera {
    camera()
        .with_pose(camera().pose().with_angles(polar.to_radians(), azimuth.to_radians()).unwrap())
}

pub fn controller() -> Controller {
    Controller::new(camera())
}

/// Returns the length of the drag that orbits the standard camera by `degrees`.
pub fn pixels(degrees: f64) -> f64 {
    degrees / 360.0 * 600.0
}

pub trait SendInput {
    fn press(&mut self, button: Button, position: DVec2);
    fn drag(&mut self, button: Button, by: DVec2);
    fn key(&mut self, character: char);
    fn wheel(&mut self, notches: f64, position: DVec2);
    fn touch(&mut self, id: u64, phase: TouchPhase, position: DVec2);
    /// Polar and azimuth, in degrees.
    fn angles(&self) -> DVec2;
}

impl SendInput for Controller {
    fn press(&mut self, button: Button, position: DVec2) {
        self.handle(Input::Down { button, position, modifiers: Modifiers::NONE });
    }

    fn drag(&mut self, button: Button, by: DVec2) {
        self.press(button, MIDDLE);
        self.handle(Input::Move(MIDDLE + by));
        self.handle(Input::Up(button));
    }

    /// Runs whatever the key starts to its end.
    fn key(&mut self, character: char) {
        self.handle(key(Key::Character(character), Modifiers::NONE));
        self.finish_motion();
    }

    fn wheel(&mut self, notches: f64, position: DVec2) {
        self.handle(Input::Wheel { scroll: Scroll::Notches(notches), position: Some(position) });
    }

    fn touch(&mut self, id: u64, phase: TouchPhase, position: DVec2) {
        self.handle(Input::Touch { id, phase, position });
    }

    fn angles(&self) -> DVec2 {
        let pose = self.camera().pose();
        dvec2(pose.polar().to_degrees(), pose.azimuth().to_degrees())
    }
}

pub fn key(key: Key, modifiers: Modifiers) -> Input {
    Input::Key { key, modifiers, repeat: false }
}

pub trait Numbers: std::fmt::Debug + Copy {
    fn numbers(self) -> Vec<f64>;
}

impl Numbers for f64 {
    fn numbers(self) -> Vec<f64> {
        vec![self]
    }
}

impl Numbers for DVec2 {
    fn numbers(self) -> Vec<f64> {
        self.to_array().to_vec()
    }
}

impl Numbers for DVec3 {
    fn numbers(self) -> Vec<f64> {
        self.to_array().to_vec()
    }
}

impl Numbers for DMat4 {
    fn numbers(self) -> Vec<f64> {
        self.to_cols_array().to_vec()
    }
}

impl Numbers for &Camera {
    fn numbers(self) -> Vec<f64> {
        self.clip_from_world(Convention::WebGpu).numbers()
    }
}

/// The tolerance is relative to the larger of 1 and the value.
#[track_caller]
pub fn within<T: Numbers>(found: T, wanted: T, tolerance: f64) {
    let mut pairs = found.numbers().into_iter().zip(wanted.numbers());
    let close = pairs.all(|(a, b)| (a - b).abs() <= tolerance * b.abs().max(1.0));
    assert!(close, "found {found:?}\nwanted {wanted:?}");
}

/// Asserts that two values are equal apart from rounding.
#[track_caller]
pub fn close<T: Numbers>(found: T, wanted: T) {
    within(found, wanted, 1e-9);
}

pub fn events(controller: &mut Controller) -> Vec<Event> {
    std::iter::from_fn(|| controller.poll_event()).collect()
}

pub fn limited(camera: Camera, limits: Result<Limits, CameraError>) -> Controller {
    let mut controller = Controller::new(camera);
    controller.configure(|settings| settings.limits = limits.unwrap());
    controller
}

/// Runs the current motion to its end, and returns the visible height in each frame.
pub fn heights(controller: &mut Controller) -> Vec<f64> {
    let mut heights = vec![controller.camera().visible_height()];
    while controller.needs_frame() {
        controller.update(0.01);
        heights.push(controller.camera().visible_height());
    }
    heights
}

/// 800 x 600, with the lens of `Camera::look_at`.
pub fn sized(camera: Camera) -> Controller {
    let mut controller = Controller::new(camera);
    controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    controller
}

pub fn looking_at(eye: [f64; 3], target: [f64; 3]) -> Controller {
    sized(Camera::look_at(eye, target).unwrap())
}

/// The map preset, 10 from the origin, at this polar angle.
pub fn map_view(degrees: f64) -> Controller {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let mut controller = looking_at([0.0, 10.0 * cos, 10.0 * sin], [0.0; 3]);
    controller.set_preset(Preset::Map);
    controller
}

pub fn set_limits(controller: &mut Controller, limits: Result<Limits, CameraError>) {
    controller.configure(|settings| settings.limits = limits.unwrap());
}

pub fn settle(controller: &mut Controller) {
    (0..2000).take_while(|_| (controller.update(FRAME), controller.needs_frame()).1).count();
}

/// Drags with one movement per frame.
pub fn drag_over_frames(
    controller: &mut Controller,
    button: Button,
    from: [f64; 2],
    to: [f64; 2],
    moves: u32,
) {
    let (from, to) = (DVec2::from(from), DVec2::from(to));
    controller.handle(Input::Down { button, position: from, modifiers: Modifiers::NONE });
    for i in 1..=moves {
        controller.update(FRAME);
        controller.handle(Input::Move(from.lerp(to, f64::from(i) / f64::from(moves))));
    }
    controller.handle(Input::Up(button));
}

pub fn turn_wheel(controller: &mut Controller, notches: f64, at: [f64; 2]) {
    controller.handle(Input::Wheel { scroll: Scroll::Notches(notches), position: Some(at.into()) });
}

pub fn press_key(controller: &mut Controller, character: char) {
    let key = Key::Character(character);
    controller.handle(Input::Key { key, modifiers: Modifiers::NONE, repeat: false });
}

pub fn send_touch(controller: &mut Controller, id: u64, phase: TouchPhase, at: [f64; 2]) {
    controller.handle(Input::Touch { id, phase, position: at.into() });
}

pub fn pose(controller: &Controller) -> Pose {
    controller.camera().pose()
}

/// A wall across the z axis, as a `pick`.
pub fn wall(z: f64) -> impl Fn(Ray) -> Option<DVec3> + Copy {
    move |ray| Some((z - ray.origin.z) / ray.direction.z).filter(|t| *t > 0.0).map(|t| ray.at(t))
}

/// Returns the seconds that it took.
pub fn run_to_rest(controller: &mut Controller, hertz: f64) -> f64 {
    let mut frames = 0.0;
    while controller.needs_frame() {
        controller.update(1.0 / hertz);
        frames += 1.0;
        assert!(frames < 10.0 * hertz, "it never stops");
    }
    assert!(!controller.update(1.0), "it moved after saying that it would not");
    frames / hertz
}

pub fn run_frames(controller: &mut Controller, frames: usize) {
    for _ in 0..frames {
        controller.update(FRAME);
    }
}

pub fn cube(center: DVec3, half_size: f64) -> Aabb {
    Aabb::new(center - half_size, center + half_size)
}
