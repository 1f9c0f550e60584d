//! A camera as source code. Only numbers and fixed words go in, never a user's text.

use glam::{DMat4, DVec3};
use orbitlens::camera::{Bounds, Camera, Convention, Projection};

use crate::text::{self, named_enum};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Language {
    /// Rust with glam 0.34, for wgpu
    Glam,
    /// JavaScript with three.js, for WebGL
    Three,
    /// C++ with GLM, depth 0..1
    Glm,
    /// The PV matrix as a WGSL constant
    Wgsl,
}

named_enum! { Language { Glam: "glam", Three: "three.js", Glm: "GLM", Wgsl: "WGSL" } }

impl Language {
    pub fn code(self, camera: &Camera) -> String {
        let arguments = Arguments::of(camera);
        match self {
            Self::Glam => glam(&arguments),
            Self::Three => three(&arguments),
            Self::Glm => glm(&arguments),
            Self::Wgsl => format!(
                "// WebGPU, depth 0..1. One column a line.\nconst projection_view = mat4x4<f32>(\n{}\n);",
                columns(camera.clip_from_world(Convention::WebGpu), "")
            ),
        }
    }
}

/// The usual constructor that can make this projection.
enum Constructor {
    Box,
    /// The angle is in degrees.
    Centered {
        fov_y: f64,
        aspect: f64,
    },
    OffCenter,
    /// No library here has one for every infinite frustum, so the cells are spelled out.
    Cells,
}

struct Arguments {
    camera: Camera,
    constructor: Constructor,
    /// On the first of the two planes, which is where a frustum's constructor measures them.
    bounds: Bounds,
    /// Near and far. Reversed Z is the same matrix with the two swapped.
    planes: [f64; 2],
    /// Eye, target and up.
    look: [DVec3; 3],
}

impl Arguments {
    fn of(camera: &Camera) -> Self {
        let (pose, volume) = (camera.pose(), camera.volume());
        let (bounds, near, far) = (volume.bounds(), volume.near(), volume.far());
        let size = bounds.size();
        let (fov_y, aspect) = (2.0 * (size.y / 2.0 / near).atan().to_degrees(), size.x / size.y);
        let constructor = match volume.projection() {
            Projection::Orthographic => Constructor::Box,
            _ if far.is_infinite() => Constructor::Cells,
            _ if bounds.center().length() > 1e-12 * size.y => Constructor::OffCenter,
            _ => Constructor::Centered { fov_y, aspect },
        };
        // Other libraries' look-at fails along up, so near a pole they get the camera's own v axis.
        let up = if pose.polar().sin() < 0.01 { pose.axes().y_axis } else { pose.up() };
        let planes = if volume.reversed_z() { [far, near] } else { [near, far] };
        let bounds = volume.bounds_at(planes[0]);
        Self { camera: *camera, constructor, bounds, planes, look: [pose.eye(), pose.target(), up] }
    }

    fn six(&self) -> [f64; 6] {
        let Bounds { left, right, bottom, top } = self.bounds;
        [left, right, bottom, top, self.planes[0], self.planes[1]]
    }

    fn vectors(&self, constructor: &str, suffix: &str) -> String {
        self.look
            .map(|vector| format!("    {constructor}({})", list(&vector.to_array(), suffix)))
            .join(",\n")
    }

    fn remark(&self) -> &'static str {
        if self.camera.lens().reversed_z() {
            " Reversed Z: near and far have changed places."
        } else {
            ""
        }
    }
}

/// The call that makes P. `names` are of a box, a frustum and a centred one, and `suffix` marks a float.
fn projection(
    given: &Arguments,
    names: [&str; 3],
    suffix: &str,
    radians: fn(String) -> String,
) -> Option<String> {
    let [boxed, frustum, centered] = names;
    Some(match given.constructor {
        Constructor::Box => format!("{boxed}({})", list(&given.six(), suffix)),
        Constructor::OffCenter => format!("{frustum}({})", list(&given.six(), suffix)),
        Constructor::Centered { fov_y, aspect } => {
            let rest = list(&[aspect, given.planes[0], given.planes[1]], suffix);
            format!("{centered}({}, {rest})", radians(literal(fov_y)))
        }
        Constructor::Cells => return None,
    })
}

fn glam(given: &Arguments) -> String {
    let names = ["orthographic", "frustum", "perspective"];
    let cells = columns(given.camera.clip_from_view(Convention::WebGpu), "");
    let projection = match projection(given, names, "", |fov| fov + "_f32.to_radians()") {
        Some(call) => format!("glam::camera::rh::proj::directx::{call}"),
        None => format!("glam::Mat4::from_cols_array(&[\n{cells},\n])"),
    };
    let (remark, look) = (given.remark(), given.vectors("glam::Vec3::new", ""));
    format!(
        "// glam 0.34, for wgpu: depth 0..1.{remark}\nlet view = glam::camera::rh::view::look_at_mat4(\n{look},\n);\n\
         let projection = {projection};\nlet projection_view = projection * view;"
    )
}

fn glm(given: &Arguments) -> String {
    let names = ["orthoRH_ZO", "frustumRH_ZO", "perspectiveRH_ZO"];
    let cells = columns(given.camera.clip_from_view(Convention::WebGpu), "f");
    let call = projection(given, names, "f", |fov| format!("glm::radians({fov}f)"));
    let projection = call.unwrap_or(format!("mat4(\n{cells})"));
    let (remark, look) = (given.remark(), given.vectors("glm::vec3", "f"));
    format!(
        "// GLM, from <glm/gtc/matrix_transform.hpp>: depth 0..1.{remark}\nglm::mat4 view = glm::lookAtRH(\n{look});\n\
         glm::mat4 projection = glm::{projection};\nglm::mat4 projection_view = projection * view;"
    )
}

fn three(given: &Arguments) -> String {
    let [left, right, bottom, top, near, far] = given.six();
    // three.js takes top before bottom.
    let six = list(&[left, right, top, bottom, near, far], "");
    let by_hand = |call: String| {
        format!(
            "PerspectiveCamera();\n// updateProjectionMatrix() would undo these two lines.\n\
             camera.projectionMatrix.{call};\ncamera.projectionMatrixInverse.copy(camera.projectionMatrix).invert()"
        )
    };
    let lens = match given.constructor {
        Constructor::Box => format!("OrthographicCamera({six})"),
        Constructor::Centered { fov_y, aspect } if near < far => {
            format!("PerspectiveCamera({})", list(&[fov_y, aspect, near, far], ""))
        }
        Constructor::Cells => by_hand(format!(
            "fromArray([\n{},\n])",
            columns(given.camera.clip_from_view(Convention::OpenGl), "")
        )),
        _ => by_hand(format!("makePerspective({six})")),
    };
    let [eye, target, up] = given.look.map(|vector| list(&vector.to_array(), ""));
    format!(
        "// three.js, for WebGL: depth -1..1.{}\nconst camera = new THREE.{lens};\ncamera.position.set({eye});\n\
         camera.up.set({up});\ncamera.lookAt({target});\ncamera.updateMatrixWorld();",
        given.remark()
    )
}

fn columns(matrix: DMat4, suffix: &str) -> String {
    matrix.to_cols_array_2d().map(|column| format!("    {}", list(&column, suffix))).join(",\n")
}

fn list(values: &[f64], suffix: &str) -> String {
    values.iter().map(|value| literal(*value) + suffix).collect::<Vec<_>>().join(", ")
}

/// Nine digits fix an `f32`. Rust and C++ need a point or an exponent to see a float.
fn literal(value: f64) -> String {
    let digits = text::number(value, 9);
    if digits.contains(['.', 'e']) { digits } else { digits + ".0" }
}
