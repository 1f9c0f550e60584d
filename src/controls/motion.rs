//! The way from the camera on screen to the camera that input asked for.
//!
//! Every curve here is a function of the time since it began, and ends at a fixed time. So the
//! frame rate and the scene's scale cannot change it, and it truly stops.

use glam::{DVec2, FloatExt};

use crate::camera::{Camera, Projection};

/// A decay ends after this many time constants, with 0.03% of the way left to spread over it.
const DECAY_LENGTH: f64 = 8.0;

/// Progress from 0 to 1 over time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve {
    elapsed: f64,
    duration: f64,
    /// Fast at first and then ever slower, instead of slow at both ends.
    decays: bool,
}

impl Curve {
    /// `None` if it would take no time.
    pub fn ease(seconds: f64) -> Option<Self> {
        (seconds > 0.0).then_some(Self { elapsed: 0.0, duration: seconds, decays: false })
    }

    pub fn decay(time_constant: f64) -> Option<Self> {
        let curve = Self::ease(time_constant * DECAY_LENGTH)?;
        Some(Self { decays: true, ..curve })
    }

    /// Returns whether there is more to come.
    pub fn advance(&mut self, seconds: f64) -> bool {
        self.elapsed = (self.elapsed + seconds).min(self.duration);
        self.elapsed < self.duration
    }

    pub fn progress(&self) -> f64 {
        let t = self.elapsed / self.duration;
        if self.decays {
            (-DECAY_LENGTH * t).exp_m1() / (-DECAY_LENGTH).exp_m1()
        } else {
            t * t * (3.0 - 2.0 * t)
        }
    }
}

/// The camera catching up with its goal, in the goal's projection.
#[derive(Clone, Copy, Debug)]
pub(super) struct Glide {
    pub from: Camera,
    pub curve: Curve,
}

impl Glide {
    /// Whether this is an animated move that the user has seen begin, and so can interrupt.
    pub fn is_under_way(&self) -> bool {
        self.is_move() && self.curve.elapsed > 0.0
    }

    /// An animated move, as against the lag of smoothing.
    pub fn is_move(&self) -> bool {
        !self.curve.decays
    }

    pub fn toward(&self, goal: &Camera) -> Camera {
        let (from, t) = (self.from.with_viewport(goal.viewport), self.curve.progress());
        // Sizes change by equal ratios, not equal steps, so that a zoom looks even.
        let by_ratio = |from: f64, to: f64| from * (to / from).powf(t);
        let mut camera = *goal;
        camera.pose.polar = from.pose.polar.lerp(goal.pose.polar, t);
        camera.pose.azimuth = from.pose.azimuth.lerp(goal.pose.azimuth, t);
        if from.pose.frame != goal.pose.frame {
            camera.pose.frame = from.pose.frame.slerp(goal.pose.frame, t).normalize();
        }
        camera.pose.distance = by_ratio(from.pose.distance, goal.pose.distance);
        let (start, end) = (from.visible_height(), goal.visible_height());
        let height = by_ratio(start, end);
        if goal.lens.projection == Projection::Orthographic {
            camera.lens.zoom = by_ratio(from.lens.zoom, goal.lens.zoom);
            camera.lens.scale_box(height / camera.visible_height());
        }
        // The target keeps pace with the height, which holds a zoom's focus under the cursor.
        let zooms = (end / start - 1.0).abs() > 1e-6;
        let share = if zooms { (height - start) / (end - start) } else { t };
        camera.pose.target = from.pose.target.lerp(goal.pose.target, share);
        camera
    }
}

/// A projection switch, shown as a dolly zoom: a box is a frustum whose eye has gone to infinity.
#[derive(Clone, Copy, Debug)]
pub(super) struct DollyZoom {
    from: Shape,
    pub curve: Curve,
}

/// A view volume as the target sees it, in terms that a box and a frustum share.
#[derive(Clone, Copy, Debug)]
struct Shape {
    /// Visible height over distance; 0 for a box.
    spread: f64,
    /// The picture's middle, in visible heights.
    center: DVec2,
    /// The near and far planes, as distances past the target.
    planes: DVec2,
}

impl Shape {
    fn of(camera: &Camera) -> Self {
        let distance = camera.pose.distance;
        let window = camera.window_at(distance);
        let spread = match camera.lens.projection {
            Projection::Orthographic => 0.0,
            Projection::Perspective => window.size.y / distance,
        };
        Self {
            spread,
            center: window.center / window.size.y,
            planes: DVec2::from(camera.clip_planes()) - distance,
        }
    }
}

impl DollyZoom {
    pub fn new(shown: &Camera, curve: Curve) -> Self {
        let from = Shape::of(shown);
        Self { from, curve }
    }

    /// The frustum on the way to `camera`, with the same visible height at the target.
    pub fn toward(&self, camera: &Camera) -> Camera {
        let (from, to, t) = (self.from, Shape::of(camera), self.curve.progress());
        // Flat enough to pass for a box, yet near enough for the precision of `f32`.
        let flattest = from.spread.max(to.spread).max(1e-6) * 1e-3;
        let spread = from.spread.lerp(to.spread, t).max(flattest);
        let mut window = camera.window_at(camera.pose.distance);
        let distance = window.size.y / spread;
        window.center = from.center.lerp(to.center, t) * window.size.y;
        let near = (distance + from.planes.x.lerp(to.planes.x, t)).max(distance * 1e-4);
        let endless = !(from.planes + to.planes).is_finite();
        let far =
            if endless { f64::INFINITY } else { distance + from.planes.y.lerp(to.planes.y, t) };

        let mut shown = *camera;
        shown.pose.distance = distance;
        let lens = &mut shown.lens;
        lens.projection = Projection::Perspective;
        lens.window = Some(window.scaled(1.0 / distance));
        (lens.zoom, lens.film_offset, lens.tile) = (1.0, 0.0, None);
        (lens.near, lens.far) = (near, far.max(near * (1.0 + 1e-9)));
        shown
    }
}
