//! Exports a camera as source code for other libraries.
//!
//! The output contains only numbers and fixed text, never text from the user, so nothing in it
//! needs escaping. The generated comments have short lines, because the inspector shows them in a
//! narrow space.

use glam::{DMat4, DVec3};
use orbitlens::camera::{Bounds, Camera, Convention, Projection, ViewVolume};

use crate::text::{self, named_enum};

/// Nine significant digits identify any `f32` exactly.
const F32_DIGITS: usize = 9;
/// Seventeen significant digits identify any `f64` exactly.
const F64_DIGITS: usize = 17;

// The doc comments on these variants are the text of `--help`.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Language {
    /// Rust with glam 0.34, for wgpu
    Glam,
    /// JavaScript with three.js, for WebGL (always with standard depth)
    Three,
    /// C++ with GLM, for a depth range of 0 to 1
    Glm,
    /// The projection-view matrix as a WGSL constant
    Wgsl,
}

named_enum! { Language { Glam: "glam", Three: "three.js", Glm: "GLM", Wgsl: "WGSL" } }

impl Language {
    /// Returns source code in this language that recreates `camera`.
    pub fn code(self, camera: &Camera) -> String {
        let lines = match self {
            Self::Glam => glam_code(camera),
            Self::Three => three_code(camera),
            Self::Glm => glm_code(camera),
            Self::Wgsl => wgsl_code(camera),
        };
        lines.join("\n")
    }
}

fn glam_code(camera: &Camera) -> Vec<String> {
    const MODULE: &str = "glam::camera::rh::proj::directx";
    let volume = camera.volume();
    let projection = match Constructor::for_volume(&volume) {
        Constructor::Orthographic(planes) => {
            format!("{MODULE}::orthographic({})", literals(&planes, ""))
        }
        Constructor::Frustum(planes) => format!("{MODULE}::frustum({})", literals(&planes, "")),
        Constructor::Perspective { fov_y, aspect, near, far } => {
            let fov_y = literal(fov_y, F32_DIGITS);
            let rest = literals(&[aspect, near, far], "");
            format!("{MODULE}::perspective({fov_y}_f32.to_radians(), {rest})")
        }
        Constructor::Matrix(matrix) => {
            format!("glam::Mat4::from_cols_array(&[\n{},\n])", columns(matrix, ""))
        }
    };
    let look_at = LookAt::new(camera).arguments("glam::Vec3::new", "");
    vec![
        "// glam 0.34, for wgpu: depth 0..1.".to_owned(),
        depth_comment(&volume).to_owned(),
        format!("let view = glam::camera::rh::view::look_at_mat4(\n{look_at},\n);"),
        format!("{}let projection = {projection};", swapped_planes_comment(&volume)),
        "let projection_view = projection * view;".to_owned(),
    ]
}

fn glm_code(camera: &Camera) -> Vec<String> {
    let volume = camera.volume();
    let projection = match Constructor::for_volume(&volume) {
        Constructor::Orthographic(planes) => format!("orthoRH_ZO({})", literals(&planes, "f")),
        Constructor::Frustum(planes) => format!("frustumRH_ZO({})", literals(&planes, "f")),
        Constructor::Perspective { fov_y, aspect, near, far } => {
            let fov_y = literal(fov_y, F32_DIGITS);
            let rest = literals(&[aspect, near, far], "f");
            format!("perspectiveRH_ZO(glm::radians({fov_y}f), {rest})")
        }
        Constructor::Matrix(matrix) => format!("mat4(\n{})", columns(matrix, "f")),
    };
    let look_at = LookAt::new(camera).arguments("glm::vec3", "f");
    vec![
        "// GLM: depth 0..1. Needs the header".to_owned(),
        "// <glm/gtc/matrix_transform.hpp>.".to_owned(),
        depth_comment(&volume).to_owned(),
        format!("glm::mat4 view = glm::lookAtRH(\n{look_at});"),
        format!("{}glm::mat4 projection = glm::{projection};", swapped_planes_comment(&volume)),
        "glm::mat4 projection_view = projection * view;".to_owned(),
    ]
}

fn wgsl_code(camera: &Camera) -> Vec<String> {
    let matrix = camera.clip_from_world(Convention::WebGpu);
    vec![
        "// WebGPU: depth 0..1.".to_owned(),
        depth_comment(&camera.volume()).to_owned(),
        "// Each line is one column.".to_owned(),
        format!("const projection_view = mat4x4<f32>(\n{}\n);", columns(matrix, "")),
    ]
}

/// Returns a three.js camera that has standard depth, even if `camera` has reversed Z.
///
/// In three.js the renderer owns the depth test, and by default it keeps the smaller depth. A
/// reversed matrix would make it draw far surfaces over near ones.
fn three_code(camera: &Camera) -> Vec<String> {
    let volume = camera.volume();
    let mut lines = vec!["// three.js, for WebGL: depth -1..1.".to_owned()];
    if volume.reversed_z() {
        lines.push("// Converted from reversed Z to standard".to_owned());
        lines.push("// depth. To reverse it, create the".to_owned());
        lines.push("// WebGLRenderer with the option".to_owned());
        lines.push("// reversedDepthBuffer: true.".to_owned());
        // With `reversedDepthBuffer`, three.js recomputes the projection matrix, and its formula
        // gives NaN for an infinite far plane.
        if volume.far().is_infinite() {
            lines.push("// That option needs a finite far plane.".to_owned());
        }
    }
    match volume.projection() {
        Projection::Orthographic => {
            let Bounds { left, right, bottom, top } = volume.bounds();
            // Unlike glam and GLM, three.js takes top before bottom.
            let planes = literals(&[left, right, top, bottom, volume.near(), volume.far()], "");
            lines.push(format!("const camera = new THREE.OrthographicCamera({planes});"));
        }
        Projection::Perspective => lines.extend(three_perspective_camera(&volume)),
    }
    let LookAt { eye, target, up } = LookAt::new(camera);
    lines.push(format!("camera.position.set({});", three_position(eye, camera)));
    lines.push(format!("camera.up.set({});", literals(&up.to_array(), "")));
    lines.push(format!("camera.lookAt({});", three_position(target, camera)));
    lines.push("camera.updateMatrixWorld();".to_owned());
    lines
}

fn three_perspective_camera(volume: &ViewVolume) -> Vec<String> {
    let size = volume.bounds().size();
    let aspect = size.x / size.y;
    let lens = literals(&[fov_y_degrees(volume), aspect, volume.near()], "");
    let is_infinite = volume.far().is_infinite();
    let far = if is_infinite { "Infinity".to_owned() } else { literal(volume.far(), F32_DIGITS) };
    let mut lines = vec![format!("const camera = new THREE.PerspectiveCamera({lens}, {far});")];
    if is_off_center(volume) {
        // A view offset may be in any unit. Here the unit is the image height, and y points down.
        let offset = volume.bounds().center() / size.y;
        let arguments = literals(&[aspect, 1.0, offset.x, -offset.y, aspect, 1.0], "");
        lines.push("// Shifts the frustum off centre.".to_owned());
        lines.push(format!("camera.setViewOffset({arguments});"));
    }
    if is_infinite {
        // three.js computes these two elements as infinity divided by infinity, which is NaN.
        lines.push("// Sets the infinite far plane. Repeat".to_owned());
        lines.push("// this after updateProjectionMatrix().".to_owned());
        lines.push("camera.projectionMatrix.elements[10] = -1;".to_owned());
        lines.push("camera.projectionMatrix.elements[14] = -2 * camera.near;".to_owned());
        lines.push(
            "camera.projectionMatrixInverse.copy(camera.projectionMatrix).invert();".to_owned(),
        );
    }
    lines
}

/// Formats a world-space position for three.js, which computes its matrices in `f64`.
///
/// A position gets extra digits if its coordinates are large compared with the visible area,
/// because rounding would then visibly shift the image.
fn three_position(position: DVec3, camera: &Camera) -> String {
    let view_size = camera.visible_height().min(camera.pose().distance());
    let extra_digits = (position.abs().max_element() / view_size).max(1.0).log10() as usize;
    let digits = F32_DIGITS.saturating_add(extra_digits).min(F64_DIGITS);
    position.to_array().map(|coordinate| literal(coordinate, digits)).join(", ")
}

/// Returns a comment with the pipeline settings that a matrix with a depth range of 0 to 1 needs.
fn depth_comment(volume: &ViewVolume) -> &'static str {
    if volume.reversed_z() {
        "// Reversed Z: near is 1 and far is 0.\n// Depth test: greater. Clear depth to 0."
    } else {
        "// Depth test: less. Clear depth to 1."
    }
}

/// Returns a comment line if the [`Constructor`] gets near and far swapped, or else nothing.
fn swapped_planes_comment(volume: &ViewVolume) -> &'static str {
    if volume.reversed_z() && volume.far().is_finite() {
        "// Swapping near and far reverses Z.\n"
    } else {
        ""
    }
}

/// The function of glam or GLM that builds a projection matrix, with its arguments.
enum Constructor {
    /// The arguments are left, right, bottom, top, near and far.
    Orthographic([f64; 6]),
    /// An off-centre frustum, with the same arguments as `Orthographic`.
    Frustum([f64; 6]),
    /// A centred frustum. `fov_y` is in degrees.
    Perspective { fov_y: f64, aspect: f64, near: f64, far: f64 },
    /// The 16 elements of the matrix. This is used whenever the far plane is at infinity, because
    /// glam and GLM have functions for only some infinite frustums.
    Matrix(DMat4),
}

impl Constructor {
    fn for_volume(volume: &ViewVolume) -> Self {
        if volume.far().is_infinite() {
            return Self::Matrix(volume.clip_from_view(Convention::WebGpu));
        }
        let mut near = volume.near();
        let mut far = volume.far();
        // A reversed-Z matrix is the standard matrix with near and far swapped.
        if volume.reversed_z() {
            std::mem::swap(&mut near, &mut far);
        }
        // The `frustum` functions of glam and GLM expect left, right, bottom and top on the plane
        // that is passed as `near`. After the swap, that is the far plane.
        let Bounds { left, right, bottom, top } = volume.bounds_at(near);
        let planes = [left, right, bottom, top, near, far];
        match volume.projection() {
            Projection::Orthographic => Self::Orthographic(planes),
            Projection::Perspective if is_off_center(volume) => Self::Frustum(planes),
            Projection::Perspective => {
                let size = volume.bounds().size();
                let aspect = size.x / size.y;
                Self::Perspective { fov_y: fov_y_degrees(volume), aspect, near, far }
            }
        }
    }
}

/// Returns whether the view volume is off centre by more than a rounding error.
fn is_off_center(volume: &ViewVolume) -> bool {
    let bounds = volume.bounds();
    bounds.center().length() > 1e-12 * bounds.size().y
}

/// Returns the vertical field of view that a frustum of this size has when it is centred.
fn fov_y_degrees(volume: &ViewVolume) -> f64 {
    let half_height = volume.bounds().size().y / 2.0;
    2.0 * (half_height / volume.near()).atan().to_degrees()
}

/// The arguments of a look-at function, in world space.
struct LookAt {
    eye: DVec3,
    target: DVec3,
    up: DVec3,
}

impl LookAt {
    fn new(camera: &Camera) -> Self {
        let pose = camera.pose();
        // A look-at function fails if the view direction is parallel to `up`. When the camera looks
        // almost straight up or down, its own up axis is therefore used instead of world up.
        let is_near_pole = pose.polar().sin() < 0.01;
        let up = if is_near_pole { pose.axes().y_axis } else { pose.up() };
        Self { eye: pose.eye(), target: pose.target(), up }
    }

    /// Formats the three vectors as calls of `constructor`, one per line.
    fn arguments(&self, constructor: &str, suffix: &str) -> String {
        let line = |vector: DVec3| {
            let coordinates = literals(&vector.to_array(), suffix);
            format!("    {constructor}({coordinates})")
        };
        [self.eye, self.target, self.up].map(line).join(",\n")
    }
}

/// Formats the elements of a matrix with one column per line.
fn columns(matrix: DMat4, suffix: &str) -> String {
    let line = |column: [f64; 4]| format!("    {}", literals(&column, suffix));
    matrix.to_cols_array_2d().map(line).join(",\n")
}

/// Formats a comma-separated list of literals. Each ends in `suffix`, which is `f` for C++.
fn literals(values: &[f64], suffix: &str) -> String {
    let items: Vec<String> =
        values.iter().map(|value| literal(*value, F32_DIGITS) + suffix).collect();
    items.join(", ")
}

/// Formats a floating-point literal, which needs a decimal point or an exponent in Rust and C++.
fn literal(value: f64, digits: usize) -> String {
    let number = text::number(value, digits);
    if number.contains(['.', 'e']) { number } else { number + ".0" }
}
