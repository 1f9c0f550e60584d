//! Inertia, which keeps the camera moving at a decreasing speed after a drag is released.

use glam::DVec3;

use super::apply::apply_move;
use super::curve::Curve;
use super::limiter::Limiter;
use crate::camera::Camera;
use crate::controls::moves::CameraMove;
use crate::controls::settings::Settings;

/// Inertia ends early if it can no longer move the image, for example at a limit. To detect this, a
/// drag of one pixel is applied to a copy of the camera. Inertia ends unless the image moves by
/// more than this number of pixels.
const MIN_MOVEMENT_PIXELS: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub struct Inertia {
    /// The effect of one pixel of drag. It is either an orbit or a translation.
    move_per_pixel: CameraMove,
    /// The total distance that inertia adds to the drag, in pixels. This equals the pointer's speed
    /// when the drag was released, multiplied by `Settings::inertia` (a time in seconds).
    total_pixels: f64,
    curve: Curve,
}

impl Inertia {
    /// Creates the inertia for a drag that was released at a speed of `pixels_per_second`.
    ///
    /// The speed decays exponentially: it decreases by 63% every `time_constant` seconds. Returns
    /// `None` if `time_constant` is 0.
    pub fn new(
        move_per_pixel: CameraMove,
        pixels_per_second: f64,
        time_constant: f64,
    ) -> Option<Self> {
        let curve = Curve::decay(time_constant)?;
        Some(Self { move_per_pixel, total_pixels: pixels_per_second * time_constant, curve })
    }

    /// Advances by `seconds`, and returns the move that happens in that time.
    pub fn advance(&mut self, seconds: f64) -> CameraMove {
        let progress_before = self.curve.progress();
        self.curve.advance(seconds);
        let pixels = self.total_pixels * (self.curve.progress() - progress_before);
        match self.move_per_pixel {
            CameraMove::Orbit { delta, pivot } => {
                CameraMove::Orbit { delta: delta * pixels, pivot }
            }
            CameraMove::Translate(offset) => CameraMove::Translate(offset * pixels),
            other => other,
        }
    }

    /// Returns whether this inertia can still move `camera`.
    ///
    /// Inertia ends when it reaches a limit, because it would otherwise request frames in which
    /// nothing moves.
    pub fn can_move(&self, camera: &Camera, settings: &Settings, limiter: &Limiter) -> bool {
        if self.curve.is_finished() {
            return false;
        }
        let mut moved = *camera;
        apply_move(&mut moved, self.move_per_pixel, settings, limiter);
        let min_fraction = MIN_MOVEMENT_PIXELS / camera.viewport.size().y;
        let rotates = !camera.pose.axes().abs_diff_eq(moved.pose.axes(), min_fraction);
        let translation = camera.pose.target.distance(moved.pose.target);
        rotates || translation > min_fraction * camera.visible_height()
    }

    /// Moves the point that the inertia orbits around, if there is such a point. Call this after
    /// the application has moved the camera by `offset`.
    pub fn translate(&mut self, offset: DVec3) {
        if let CameraMove::Orbit { pivot: Some(pivot), .. } = &mut self.move_per_pixel {
            *pivot += offset;
        }
    }
}
