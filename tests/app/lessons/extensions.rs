//! The code of the later lessons, which goes beyond `examples/from_scratch.rs`. It is repeated here
//! word for word, so that it is compiled and tested.

use std::f32::consts::TAU;

use glam::{Mat4, Quat, Vec2, Vec3, vec3, vec4};

use super::from_scratch::perspective;

/// Returns the camera's orientation after a drag in pixels.
pub fn trackball(orientation: Quat, drag: Vec2, window_height: f32) -> Quat {
    // A drag of length 0 has no axis.
    if drag == Vec2::ZERO {
        return orientation;
    }
    let drag = vec3(drag.x, -drag.y, 0.0);
    let axis = drag.cross(Vec3::Z).normalize();
    let angle = TAU * drag.length() / window_height;
    (orientation * Quat::from_axis_angle(axis, angle)).normalize()
}

/// Returns the eye and the up vector to pass to `look_at`.
pub fn eye_and_up(orientation: Quat, target: Vec3, d: f32) -> (Vec3, Vec3) {
    let back = orientation * Vec3::Z;
    (target + d * back, orientation * Vec3::Y)
}

/// Returns the projection matrix for any frustum.
/// `l`, `r`, `b` and `t` are measured on the near plane.
pub fn frustum(l: f32, r: f32, b: f32, t: f32, n: f32, f: f32) -> Mat4 {
    Mat4::from_rows(
        vec4(2.0 * n / (r - l), 0.0, (r + l) / (r - l), 0.0),
        vec4(0.0, 2.0 * n / (t - b), (t + b) / (t - b), 0.0),
        vec4(0.0, 0.0, -f / (f - n), -f * n / (f - n)),
        vec4(0.0, 0.0, -1.0, 0.0),
    )
}

/// Maps the near plane to depth 1, and the far plane to depth 0.
pub fn reversed_z(fov_y: f32, aspect: f32, n: f32, f: f32) -> Mat4 {
    perspective(fov_y, aspect, f, n)
}

/// The depth buffer must hold floats.
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

/// Each frame starts with the depth of the far plane.
pub const CLEAR_DEPTH: f32 = 0.0;

/// A nearer surface now has a greater depth.
pub const KEEP: wgpu::CompareFunction = wgpu::CompareFunction::GreaterEqual;

/// Returns whether a sphere is completely outside one of the six planes.
pub fn is_culled(pv: Mat4, centre: Vec3, radius: f32) -> bool {
    let [r0, r1, r2, r3] = [pv.row(0), pv.row(1), pv.row(2), pv.row(3)];
    for plane in [r3 + r0, r3 - r0, r3 + r1, r3 - r1, r2, r3 - r2] {
        // The first three numbers are the normal N, and the fourth is D.
        let normal = vec3(plane.x, plane.y, plane.z);
        let distance = (normal.dot(centre) + plane.w) / normal.length();
        if distance < -radius {
            return true;
        }
    }
    false
}

/// Returns the point in the world that has this pixel and this depth.
pub fn unproject(pv: Mat4, pixel: Vec2, window: Vec2, depth: f32) -> Vec3 {
    let x = 2.0 * pixel.x / window.x - 1.0;
    let y = 1.0 - 2.0 * pixel.y / window.y;
    let point = pv.inverse() * vec4(x, y, depth, 1.0);
    vec3(point.x, point.y, point.z) / point.w
}

/// Says whether a point in the world is drawn, and if not, why.
pub fn diagnose(pv: Mat4, point: Vec3) -> &'static str {
    let clip = pv * vec4(point.x, point.y, point.z, 1.0);
    if clip.is_nan() {
        "a matrix contains NaN"
    } else if clip.w <= 0.0 {
        "behind the camera"
    } else if clip.x.abs() > clip.w || clip.y.abs() > clip.w {
        "beside the image"
    } else if clip.z < 0.0 {
        "nearer than the near plane"
    } else if clip.z > clip.w {
        "beyond the far plane"
    } else {
        "visible"
    }
}
