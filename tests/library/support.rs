//! A standard camera, gestures in one line, and comparisons.

use orbitlens::camera::{Camera, Convention, FieldOfView, Lens, Pose, Projection, Viewport};
use orbitlens::controls::{Button, Controller, Input, Key, Modifiers, Scroll, TouchPhase};
use orbitlens::glam::{DMat4, DVec2, DVec3, dvec2};
use proptest::test_runner::{Config, RngSeed};

pub const CONVENTIONS: [Convention; 4] =
    [Convention::WebGpu, Convention::OpenGl, Convention::Vulkan, Convention::Direct3d];
pub const PROJECTIONS: [Projection; 2] = [Projection::Perspective, Projection::Orthographic];
pub const FRAME: f64 = 1.0 / 60.0;
pub const MIDDLE: DVec2 = dvec2(400.0, 300.0);

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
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

/// The pixels of drag that turn the standard camera so far.
pub fn pixels(degrees: f64) -> f64 {
    degrees / 360.0 * 600.0
}

pub trait Hands {
    fn press(&mut self, button: Button, position: DVec2);
    fn drag(&mut self, button: Button, by: DVec2);
    fn key(&mut self, character: char);
    fn wheel(&mut self, notches: f64, position: DVec2);
    fn touch(&mut self, id: u64, phase: TouchPhase, position: DVec2);
    /// Polar and azimuth, in degrees.
    fn angles(&self) -> DVec2;
}

impl Hands for Controller {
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

/// Equal but for rounding.
#[track_caller]
pub fn close<T: Numbers>(found: T, wanted: T) {
    within(found, wanted, 1e-9);
}
