//! Converts a camera between the perspective and the orthographic projection.

use super::{Camera, FieldOfView, Projection};

impl Camera {
    /// Returns the camera converted to the given projection. Objects at the depth of the target
    /// keep their size and position on screen.
    ///
    /// Switching to orthographic does not move the eye. Switching to perspective moves the eye to
    /// the distance at which `visible_height = 2 · distance · tan(fov_y / 2)`, where `fov_y` is the
    /// vertical field of view.
    ///
    /// A [film offset](super::Lens::with_film_offset) applies only in perspective, so the image
    /// moves sideways if the lens has such an offset.
    ///
    /// # Examples
    ///
    /// ```
    /// use orbitlens::camera::{Camera, Projection};
    ///
    /// let camera = Camera::look_at([0.0, 0.0, 10.0], [0.0; 3])?;
    /// let flat = camera.with_projection(Projection::Orthographic);
    /// assert!((flat.visible_height() - camera.visible_height()).abs() < 1e-12);
    /// # Ok::<(), orbitlens::camera::CameraError>(())
    /// ```
    #[must_use = "this returns a changed copy"]
    pub fn with_projection(mut self, projection: Projection) -> Self {
        if projection == self.lens.projection {
            return self;
        }
        let before = self;
        let lens = &mut self.lens;
        lens.projection = projection;
        std::mem::swap(&mut lens.zoom, &mut lens.other_zoom);
        if let Some(section) = lens.section {
            match projection {
                Projection::Orthographic => {
                    // Store the frustum's field of view, because converting back to perspective
                    // needs it.
                    lens.set_field_of_view(FieldOfView::of_section(section));
                }
                Projection::Perspective => {
                    let side = match lens.fov {
                        FieldOfView::Vertical(_) => section.size.y,
                        FieldOfView::Horizontal(_) => section.size.x,
                    };
                    lens.section = Some(section.scaled(2.0 * lens.tan_half_fov / side));
                }
            }
        }
        let scale = before.visible_height() / self.visible_height();
        match projection {
            Projection::Orthographic => self.lens.scale_size(scale),
            Projection::Perspective => {
                let (min, max) = self.pose.distance_range();
                self.pose.distance = (self.pose.distance * scale).clamp(min, max);
            }
        }
        // The code above makes the size of the visible rectangle match, but not its centre. The
        // reason is that each projection has its own zoom, and zoom scales only the size. Convert
        // the centre separately.
        let center = before.lens.bounds_at(before.pose.distance);
        if let (Some(section), Some(bounds)) = (&mut self.lens.section, center) {
            section.center = match projection {
                Projection::Orthographic => bounds.center(),
                Projection::Perspective => bounds.center() / self.pose.distance,
            };
        }
        self
    }
}
