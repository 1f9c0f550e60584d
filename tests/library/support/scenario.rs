//! A controller with a seeded mixture of every feature, and gestures for it on every device.

use std::ops::Range;

use fastrand::Rng;
use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DQuat, DVec2, DVec3, dvec2};

use crate::support::*;

pub const SIZE: DVec2 = dvec2(800.0, 600.0);
pub const DRAGS: [Drag; 3] = [Drag::Orbit, Drag::Pan, Drag::Zoom];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    Mouse,
    Finger,
    Trackpad,
    Wheel,
}

pub const DEVICES: [Device; 4] = [Device::Mouse, Device::Finger, Device::Trackpad, Device::Wheel];

#[derive(Clone)]
pub struct Scenario {
    pub controller: Controller,
    pub random: Rng,
    pub up: DVec3,
    /// The radius of a dome round the origin that picking finds from inside, if there is one.
    pub dome: Option<f64>,
}

/// Runs `check` on `count` random scenarios.
///
/// The check returns whether it applied to the scenario. It must apply to at least a tenth of them,
/// so that it cannot pass by skipping everything.
pub fn for_scenarios(count: u64, check: impl Fn(Scenario) -> bool) {
    let mut seeds = Rng::with_seed(seed());
    let mut applicable = 0;
    for index in 0..count {
        let scenario = Scenario::new(seeds.u64(..));
        let description = format!(
            "scenario {index}: polar {:.1}°, {:?}, {:?}",
            scenario.pose().polar().to_degrees(),
            scenario.controller.camera().lens().projection(),
            scenario.settings()
        );
        let run = std::panic::AssertUnwindSafe(|| check(scenario));
        let applies = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{description}"));
        applicable += u64::from(applies);
    }
    assert!(applicable * 10 >= count, "the check applied to only {applicable} scenarios");
}

impl Scenario {
    /// The eye is 10 from the origin, with a 45° lens.
    fn new(seed: u64) -> Self {
        let controller = controller();
        let mut scenario =
            Self { controller, random: Rng::with_seed(seed), up: DVec3::Y, dome: None };
        let slanted = scenario.point(1.0).normalize();
        scenario.up = scenario.one_of(&[DVec3::Y, DVec3::Z, DVec3::NEG_Y, slanted]);
        scenario.dome = scenario.random.bool().then(|| scenario.number(15.0..40.0));
        // Half of them have the horizon in view.
        let polar = if scenario.random.bool() {
            scenario.number(65.0..92.0)
        } else {
            scenario.number(2.0..178.0)
        };
        let pose = Pose::look_at(DVec3::X * 10.0, DVec3::ZERO, scenario.up).unwrap();
        let pose = pose.with_angles(polar.to_radians(), scenario.number(-3.0..3.0)).unwrap();
        let camera = camera().with_pose(pose).with_lens(scenario.any_lens());
        scenario.controller =
            Controller::new(camera.with_projection(scenario.one_of(&PROJECTIONS)));
        scenario.controller.set_scene_bounds(Aabb::new(DVec3::splat(-1.0), DVec3::splat(2.0)));
        let preset = scenario.one_of(Preset::ALL);
        let settings = scenario.any_settings(preset);
        scenario.controller.configure(|own| *own = settings);
        *scenario.controller.bindings_mut() = preset.bindings();
        scenario.controller.set_home(*scenario.controller.camera());
        scenario.events();
        scenario
    }

    /// Returns one of several lenses that all give the same image.
    fn any_lens(&mut self) -> Lens {
        let quick = Camera::look_at(DVec3::X * 10.0, DVec3::ZERO).unwrap();
        let volume = camera().with_lens(quick.lens()).volume();
        let across = FieldOfView::Horizontal(2.0 * (volume.bounds_at(1.0).right).atan());
        self.one_of(&[
            quick.lens(),
            Lens::perspective(across, 0.1, f64::INFINITY).unwrap(),
            Lens::from_volume(volume),
            Lens::from_volume(volume).with_viewport_aspect(),
        ])
    }

    fn any_settings(&mut self, preset: Preset) -> Settings {
        let mut settings = preset.settings();
        settings.smoothing = self.one_of(&[0.0, 0.05, 0.32]);
        settings.inertia = self.one_of(&[0.0, 0.3]);
        settings.rotate =
            self.one_of(&[RotateMode::Orbit, RotateMode::Orbit, RotateMode::Trackball]);
        settings.pan = self.one_of(&[settings.pan, settings.pan, PanMode::Ground, PanMode::Grab]);
        settings.invert_axes = self.one_of(&[Axes::None, Axes::None, Axes::X, Axes::Y]);
        settings.zoom_to_cursor |= self.random.bool();
        (settings.orbit_about_cursor, settings.zoom_through) =
            (self.random.bool(), self.random.bool());
        settings.surface_anchor = self.random.u8(..3) == 0;
        let (from, floor) = (self.number(-3.0..3.0), self.number(-4.0..1.0));
        let limits: [&dyn Fn(Limits) -> Result<Limits, CameraError>; 7] = [
            &|limits| limits.with_distance(6.0, 14.0),
            &|limits| limits.with_zoom(0.5, 4.0),
            &|limits| limits.with_polar(0.3, 2.0),
            &|limits| limits.with_azimuth(from, from + 4.0),
            &|limits| limits.with_floor(floor),
            &|limits| limits.with_max_pan(5.0),
            &|limits| limits.with_target_box(Aabb::new(DVec3::splat(-4.0), DVec3::splat(6.0))),
        ];
        for limit in limits {
            if self.random.u8(..4) == 0 {
                settings.limits = limit(settings.limits).unwrap();
            }
        }
        settings
    }

    pub fn number(&mut self, range: Range<f64>) -> f64 {
        range.start + self.random.f64() * (range.end - range.start)
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.random.choice(choices).unwrap()
    }

    pub fn point(&mut self, reach: f64) -> DVec3 {
        DVec3::from([(); 3].map(|()| self.number(-reach..reach)))
    }

    pub fn pixel(&mut self) -> DVec2 {
        dvec2(self.number(0.01..0.99), self.number(0.01..0.99)) * SIZE
    }

    pub fn settings(&self) -> Settings {
        *self.controller.settings()
    }

    pub fn pose(&self) -> Pose {
        self.controller.camera().pose()
    }

    pub fn orientation(&self) -> DQuat {
        DQuat::from_mat3(&self.pose().axes())
    }

    /// Returns whether a limit on the position of the eye or the target can deflect the camera.
    pub fn has_walls(&self) -> bool {
        let limits = self.settings().limits;
        limits.floor().or(limits.max_pan()).is_some() || limits.target_box().is_some()
    }

    pub fn events(&mut self) -> Vec<Event> {
        std::iter::from_fn(|| self.controller.poll_event()).collect()
    }

    pub fn pick(&self) -> impl Fn(Ray) -> Option<DVec3> + Copy + use<> {
        let dome = self.dome;
        move |ray| {
            let along = -ray.origin.dot(ray.direction);
            let beyond = (dome?.powi(2) - ray.at(along).length_squared()).sqrt();
            (along + beyond > 0.0).then(|| ray.at(along + beyond))
        }
    }

    pub fn give(&mut self, input: Input) {
        self.controller.handle_with_pick(input, self.pick());
    }

    /// Sends the inputs, one frame apart.
    pub fn play(&mut self, inputs: &[Input]) {
        for input in inputs {
            self.controller.update(FRAME);
            self.give(*input);
        }
    }

    /// Returns an idle copy that has received `inputs`. No time passes, so there is no inertia.
    pub fn after(&self, inputs: &[Input]) -> Self {
        let mut scenario = self.clone();
        inputs.iter().for_each(|input| scenario.give(*input));
        scenario.controller.finish_motion();
        scenario
    }

    /// Binds a device to a drag if the preset has not, and returns a straight gesture with it. A
    /// wheel has only y, and for a zoom every device goes up to go in.
    pub fn gesture(
        &mut self,
        device: Device,
        drag: Drag,
        from: DVec2,
        by: DVec2,
        pieces: u32,
    ) -> Vec<Input> {
        let bindings = self.controller.bindings_mut();
        let (position, modifiers) = (Some(from), Modifiers::NONE);
        let places = (1..=pieces).map(|piece| from + by * f64::from(piece) / f64::from(pieces));
        let delta = by / f64::from(pieces) * if drag == Drag::Zoom { -1.0 } else { 1.0 };
        match device {
            Device::Mouse => {
                if !bindings.drags().any(|row| row.2 == drag) {
                    bindings.bind_drag(Button::Left, modifiers, Some(drag));
                }
                let (button, modifiers, _) = bindings.drags().find(|row| row.2 == drag).unwrap();
                let down = Input::Down { button, position: from, modifiers };
                [down]
                    .into_iter()
                    .chain(places.map(Input::Move))
                    .chain([Input::Up(button)])
                    .collect()
            }
            Device::Finger => {
                bindings.one_finger = Some(drag);
                let moves = places.map(|place| finger(1, TouchPhase::Move, place));
                let [start, end] = [(TouchPhase::Start, from), (TouchPhase::End, from + by)]
                    .map(|(phase, place)| finger(1, phase, place));
                [start].into_iter().chain(moves).chain([end]).collect()
            }
            Device::Trackpad => {
                bindings.trackpad_scroll = Some(drag);
                vec![Input::Scroll { delta, modifiers, position }; pieces as usize]
            }
            Device::Wheel => {
                bindings.wheel = Some(drag);
                vec![
                    Input::Wheel { scroll: Scroll::Notches(delta.y / 100.0), position };
                    pieces as usize
                ]
            }
        }
    }

    /// Returns a random camera that has the same world up and viewport.
    pub fn any_view(&mut self) -> Camera {
        let camera = Camera::look_at_with_up(self.point(12.0), self.point(3.0), self.up).unwrap();
        let camera =
            camera.with_lens(self.any_lens()).with_viewport(self.controller.camera().viewport());
        camera.with_projection(self.one_of(&PROJECTIONS))
    }

    /// Returns a random complete gesture or key press.
    pub fn any_gesture(&mut self) -> Vec<Input> {
        let (from, to) = (self.pixel(), self.pixel());
        match self.random.u8(..10) {
            0..5 => {
                let (device, drag) = (self.one_of(&DEVICES), self.one_of(&DRAGS));
                self.gesture(device, drag, from, to - from, 3)
            }
            5 => two_fingers([from, to], [self.pixel(), self.pixel()], 3),
            6 => {
                let pinch = Input::Pinch { scale: self.number(0.5..2.0), position: Some(from) };
                let twist = Input::Twist(self.number(-1.0..1.0));
                vec![self.one_of(&[pinch, twist, Input::DoubleTap(from)])]
            }
            _ => vec![self.any_key()],
        }
    }

    pub fn any_key(&mut self) -> Input {
        let keys: Vec<_> = self.controller.bindings().keys().collect();
        let (which, modifiers, _) = self.one_of(&keys);
        key(which, modifiers)
    }

    /// Performs random gestures and key presses, and leaves the controller idle.
    pub fn wander(&mut self) {
        for _ in 0..self.random.u8(..6) {
            let gesture = self.any_gesture();
            self.play(&gesture);
        }
        self.controller.configure(|settings| settings.auto_rotate = false);
        self.controller.finish_motion();
        self.events();
    }
}

pub fn finger(id: u64, phase: TouchPhase, position: DVec2) -> Input {
    Input::Touch { id, phase, position }
}

/// Returns a two-finger gesture. The fingers move alternately, as systems report them.
pub fn two_fingers(from: [DVec2; 2], to: [DVec2; 2], pieces: u32) -> Vec<Input> {
    let both = |phase, fraction: f64| {
        [0, 1].map(|i| finger(i as u64, phase, from[i].lerp(to[i], fraction)))
    };
    let moves =
        (1..=pieces).map(|piece| both(TouchPhase::Move, f64::from(piece) / f64::from(pieces)));
    let all = [both(TouchPhase::Start, 0.0)].into_iter().chain(moves);
    all.chain([both(TouchPhase::End, 1.0)]).flatten().collect()
}

/// Asserts that two scenarios show the same view, to within 1e-6.
#[track_caller]
pub fn same_view(found: &Scenario, wanted: &Scenario) {
    within(found.pose().target(), wanted.pose().target(), 1e-6);
    within(found.pose().eye(), wanted.pose().eye(), 1e-6);
    within(found.pose().axes().y_axis, wanted.pose().axes().y_axis, 1e-6);
    let [found, wanted] =
        [found, wanted].map(|scenario| scenario.controller.camera().visible_height());
    within(found, wanted, 1e-6);
}
