//! Interpolation between any two cameras.

use super::dolly_zoom::DollyZoom;
use super::path::{CameraPath, Route};
use super::{Camera, Viewport};

impl Camera {
    /// Returns the camera at the fraction `t` of the way from this camera to `other`.
    ///
    /// [`Controller::animate_to`](crate::controls::Controller::animate_to) moves through the same
    /// cameras if there are no limits, but this function applies no easing. Use this function to
    /// apply your own easing, or to drive the camera from a timeline or a scroll position.
    ///
    /// - The camera orbits in the shorter direction while its target moves in a straight line.
    /// - The distance and the zoom change by equal ratios, so they appear to have a constant speed.
    /// - If the projections differ, the result is a perspective camera that performs a dolly zoom:
    ///   the eye moves back as the field of view narrows, or forward as it widens. When the result
    ///   is close to the orthographic camera, its eye is up to 1000 times as far away as usual. A
    ///   controller's distance limit would change such a camera, so remove that limit while you
    ///   display the result.
    /// - The world up, automatic clipping and reversed Z are taken from `other`.
    ///
    /// The result is exactly this camera if `t` is at most 0 or is NaN, and exactly `other` if `t`
    /// is at least 1.
    ///
    /// # Examples
    ///
    /// ```
    /// # use orbitlens::{camera::*, controls::*, glam::*};
    /// let front = Camera::look_at([0.0, 0.0, 1.0], [0.0; 3])?;
    /// let side = Camera::look_at([100.0, 0.0, 0.0], [0.0; 3])?;
    /// let halfway = front.interpolate(&side, 0.5).pose();
    /// assert_eq!(halfway.azimuth().to_degrees(), 45.0);
    /// assert_eq!(halfway.distance(), 10.0);
    /// # Ok::<(), CameraError>(())
    /// ```
    #[doc(alias = "lerp", alias = "slerp", alias = "tween", alias = "blend")]
    #[must_use = "this returns a new camera"]
    pub fn interpolate(&self, other: &Camera, t: f64) -> Camera {
        if t <= 0.0 || t.is_nan() {
            return *self;
        }
        if t >= 1.0 {
            return *other;
        }
        let viewport = Viewport::lerp(&self.viewport, &other.viewport, t);
        let end = other.with_viewport(viewport);
        let mut start = self.with_viewport(viewport);
        start.pose.world_up = end.pose.world_up;
        start.pose.wrap_azimuth_near(end.pose.azimuth);

        let converted = start.with_projection(end.lens.projection);
        let camera = CameraPath::new(converted, Route::Shortest).sample(&end, t);
        if start.lens.projection == end.lens.projection {
            camera
        } else {
            DollyZoom::new(&start, &converted, None).sample(&camera, t, 0.0, f64::INFINITY)
        }
    }
}
