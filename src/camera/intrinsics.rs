//! A camera as computer vision states it: intrinsics K in pixels, and extrinsics in OpenCV's axes
//! (x right, y down, z ahead). Pixels count from the top left corner, so add 0.5 to a principal
//! point that counts from the first pixel's centre.

use glam::{DMat3, DMat4, DVec2, DVec3};

use super::{
    Bounds, Camera, CameraError, Convention, Lens, Pose, Projection, ViewVolume, Viewport,
};

/// Between OpenCV's view space and ours. It is its own inverse.
fn half_turn() -> DMat4 {
    DMat4::from_scale(DVec3::new(1.0, -1.0, -1.0))
}

impl Lens {
    /// The frustum in which K shows a picture of `size` pixels. K has no planes, so give them.
    pub fn from_intrinsics(
        k: DMat3,
        size: DVec2,
        near: f64,
        far: f64,
    ) -> Result<Self, CameraError> {
        let k = k / k.z_axis.z;
        let (focal, center) = (DVec2::new(k.x_axis.x, k.y_axis.y), k.z_axis.truncate());
        if [k.x_axis.y, k.x_axis.z, k.y_axis.x, k.y_axis.z] != [0.0; 4] {
            return Err(CameraError::WrongMatrix(
                "a K without skew, whose rows are (fx, 0, cx), (0, fy, cy) and (0, 0, 1)",
            ));
        }
        CameraError::check_positive("each focal length", focal.min_element())?;
        // Pixel = focal · (x, y) / z + centre, solved at the picture's corners on the near plane.
        let [first, last] = [DVec2::ZERO, size].map(|pixel| (pixel - center) / focal * near);
        let bounds = Bounds { left: first.x, right: last.x, bottom: -last.y, top: -first.y };
        ViewVolume::new(Projection::Perspective, bounds, near, far).map(Self::from_volume)
    }
}

impl Camera {
    /// The camera with intrinsics K and these extrinsics, which take the world to OpenCV's view
    /// space. See [`Lens::from_intrinsics`] and [`Pose::from_view`] for the rest.
    pub fn from_intrinsics(
        k: DMat3,
        extrinsics: DMat4,
        viewport: Viewport,
        (near, far): (f64, f64),
        distance: f64,
        up: DVec3,
    ) -> Result<Self, CameraError> {
        let pose = Pose::from_view(half_turn() * extrinsics, Convention::WebGpu, distance, up)?;
        Ok(Self::new(pose, Lens::from_intrinsics(k, viewport.size(), near, far)?)
            .with_viewport(viewport))
    }

    /// K, in pixels from the viewport's top left corner. An orthographic camera has none.
    pub fn intrinsics(&self) -> Option<DMat3> {
        let (section, size) = (self.section_at(1.0), self.viewport.size());
        let focal = size / section.size;
        let center = size / 2.0 - focal * section.center * DVec2::new(1.0, -1.0);
        let k = DMat3::from_cols(DVec3::X * focal.x, DVec3::Y * focal.y, center.extend(1.0));
        (self.lens.projection == Projection::Perspective).then_some(k)
    }

    /// From the world to OpenCV's view space.
    pub fn extrinsics(&self) -> DMat4 {
        half_turn() * self.view_from_world(Convention::WebGpu)
    }
}
