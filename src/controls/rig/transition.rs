//! The way from the camera on screen to the camera that input asked for.
//!
//! Every curve here is a function of the time since it began, and ends at a fixed time. So the
//! frame rate and the scene's scale cannot change it, and it truly stops.

use glam::{DMat3, DQuat, FloatExt};

use super::Limits;
use super::moves::Turn;
use crate::camera::{Camera, Lens, Pose, wrap_angle};

/// A decay ends after this many time constants, with 0.03% of the way left to spread over it.
const DECAY_LENGTH: f64 = 8.0;
/// A height that changes by less than this share is too nearly constant to measure progress by.
const LEAST_ZOOM: f64 = 1e-6;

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

    pub fn restarted(self) -> Self {
        Self { elapsed: 0.0, ..self }
    }

    /// Returns whether there is more to come.
    pub fn advance(&mut self, seconds: f64) -> bool {
        self.elapsed = (self.elapsed + seconds).min(self.duration);
        self.elapsed < self.duration
    }

    /// Whether no time has passed on it.
    pub fn is_fresh(&self) -> bool {
        self.elapsed == 0.0
    }

    pub fn progress(&self) -> f64 {
        let t = self.elapsed / self.duration;
        if self.decays {
            (-DECAY_LENGTH * t).exp_m1() / (-DECAY_LENGTH).exp_m1()
        } else {
            t.smoothstep(0.0, 1.0)
        }
    }
}

/// The camera catching up with its goal, in the goal's projection: an animation, or the lag of
/// smoothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Glide {
    pub from: Camera,
    pub curve: Curve,
    /// How input turned the goal. The camera takes the same way, even where there is a shorter.
    pub turn: Turn,
    /// Whether there was a floor when it set out. The way must not change under the camera.
    pub has_floor: bool,
}

impl Glide {
    pub fn new(from: Camera, curve: Curve, limits: &Limits) -> Self {
        Self { from, curve, turn: Turn::default(), has_floor: limits.floor.is_some() }
    }

    pub fn turn_to_come(&self) -> Turn {
        Turn { spin: self.turn.spin * (1.0 - self.curve.progress()), ..self.turn }
    }

    /// Whether this is an animation that the user has seen begin, and so can interrupt.
    pub fn is_under_way(&self) -> bool {
        self.is_animation() && !self.curve.is_fresh()
    }

    /// An animation, as against the lag of smoothing.
    pub fn is_animation(&self) -> bool {
        !self.curve.decays
    }

    pub fn toward(&self, goal: &Camera) -> Camera {
        let (from, t) = (self.from.with_viewport(goal.viewport), self.curve.progress());
        let mut camera = *goal;
        camera.pose = self.turned_toward(goal.pose, t);
        camera.pose.distance = by_ratio(from.pose.distance, goal.pose.distance, t);
        if from.lens != goal.lens {
            camera.lens = lens_between(&from, goal, t);
        }
        // The target keeps pace with the height, which holds a zoom's focus under the cursor.
        let (start, end) = (from.visible_height(), goal.visible_height());
        let zooms = (end / start - 1.0).abs() > LEAST_ZOOM;
        let share = if zooms { (by_ratio(start, end, t) - start) / (end - start) } else { t };
        camera.pose.target = match self.turn.pivot {
            None => from.pose.target.lerp(goal.pose.target, share),
            // The target goes round the pivot, whose place in the picture goes straight.
            Some(pivot) => {
                let seen = |pose: Pose| pose.axes().transpose() * (pivot - pose.target);
                pivot - camera.pose.axes() * seen(from.pose).lerp(seen(goal.pose), share)
            }
        };
        camera
    }

    /// The goal's pose, facing as the camera does at progress `t`.
    fn turned_toward(&self, goal: Pose, t: f64) -> Pose {
        let (from, mut pose) = (self.from.pose, goal);
        if self.is_animation() && (from.is_tilted() || goal.is_tilted()) {
            let way = if self.has_floor { by_level_angles } else { by_shortest_turn };
            return goal.with_axes(way(from, goal, t));
        }
        pose.polar = from.polar.lerp(goal.polar, t);
        pose.azimuth = from.azimuth.lerp(goal.azimuth, t);
        if from.up_frame != goal.up_frame {
            // Turns do not quite add up, and a slerp makes up the difference.
            let [whole, part] = [1.0, t].map(|t| DQuat::from_scaled_axis(self.turn.spin * t));
            pose.up_frame =
                (from.up_frame.slerp(goal.up_frame * whole.inverse(), t) * part).normalize();
        }
        pose
    }
}

fn by_shortest_turn(from: Pose, to: Pose, t: f64) -> DMat3 {
    let [start, end] = [from, to].map(|pose| DQuat::from_mat3(&pose.axes()));
    DMat3::from_quat(start.slerp(end, t))
}

/// Goes by the angles about the real up, and a roll. The shortest turn might pass under the floor.
fn by_level_angles(from: Pose, to: Pose, t: f64) -> DMat3 {
    let [(start, first_roll), (end, last_roll)] = [from, to].map(|pose| {
        let (level, right) = (pose.leveled(), pose.axes().x_axis);
        let seen = level.axes().transpose() * right;
        (level, seen.y.atan2(seen.x))
    });
    let swing = wrap_angle(end.azimuth - start.azimuth);
    // Toward a pole a swing rolls the picture too, and the two together take the short way.
    let rolled = swing * (start.polar.cos() + end.polar.cos()) / 2.0;
    let roll = first_roll + (wrap_angle(last_roll - first_roll + rolled) - rolled) * t;
    let (polar, azimuth) = (start.polar.lerp(end.polar, t), start.azimuth + swing * t);
    Pose { polar, azimuth, ..end }.axes() * DMat3::from_rotation_z(roll)
}

/// Sizes change by equal ratios, not equal steps, so that a zoom looks even.
fn by_ratio(from: f64, to: f64, t: f64) -> f64 {
    from * (to / from).powf(t)
}

/// It keeps the goal's form where it can, so that a move which is interrupted leaves a lens that
/// still follows the viewport.
fn lens_between(from: &Camera, goal: &Camera, t: f64) -> Lens {
    let (old, mut lens) = (from.lens, goal.lens);
    let [start, end] = [from, goal].map(|camera| camera.section_at(1.0));
    let size = start.size * (end.size / start.size).powf(t);
    lens.zoom = by_ratio(old.zoom, lens.zoom, t);
    if (old.section, old.follows_viewport, old.tile)
        == (lens.section, lens.follows_viewport, lens.tile)
    {
        lens.film_offset = old.film_offset.lerp(lens.film_offset, t);
        let factor = size.y / lens.section_at(1.0, &goal.viewport).size.y;
        // Rounding must not change a lens that only zooms.
        if (factor - 1.0).abs() > 1e-12 {
            lens.scale_size(factor);
        }
    } else {
        let mut section = end;
        (section.center, section.size) = (start.center.lerp(end.center, t), size * lens.zoom);
        lens.set_section(section);
    }
    let plane = |from: f64, to: f64| match from + to {
        _ if from == to => to,
        f64::INFINITY => f64::INFINITY,
        _ if old.near.min(lens.near) > 0.0 => by_ratio(from, to, t),
        _ => from.lerp(to, t),
    };
    (lens.near, lens.far) = (plane(old.near, lens.near), plane(old.far, lens.far));
    lens
}
