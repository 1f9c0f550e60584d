//! From one projection to the other, with the framing kept.

use super::{Camera, FieldOfView, Projection};

impl Camera {
    /// The same view of the plane through the target, in the given projection.
    ///
    /// Going to orthographic keeps the eye. Going to perspective moves it to where
    /// height = 2 · distance · tan(fov_y / 2).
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
                    // The way back needs the frustum's angle, which the box will not show.
                    lens.set_field_of_view(FieldOfView::of_section(section));
                }
                Projection::Perspective => {
                    let side = match lens.fov {
                        FieldOfView::Vertical(_) => section.size.y,
                        FieldOfView::Horizontal(_) => section.size.x,
                    };
                    lens.section = Some(section.scaled(2.0 * lens.half_slope / side));
                }
            }
        }
        let scale = before.visible_height() / self.visible_height();
        match projection {
            Projection::Orthographic => self.lens.scale_size(scale),
            Projection::Perspective => {
                let (shortest, longest) = self.pose.distance_range();
                self.pose.distance = (self.pose.distance * scale).clamp(shortest, longest);
            }
        }
        // Each zoom scales the bounds about their own centre, so the centre is carried over apart.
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
