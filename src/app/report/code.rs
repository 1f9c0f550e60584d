//! A camera as source code. Only numbers and fixed words go in, never a user's text.

use glam::{DMat4, DVec3};
use orbitlens::camera::{Bounds, Camera, Convention, Projection};

use crate::text::{self, words};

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

words! { Language { Glam: "glam", Three: "three.js", Glm: "GLM", Wgsl: "WGSL" } }

impl Language {
    pub fn code(self, camera: &Camera) -> String {
        let terms = Terms::of(camera);
        match self {
            Self::Glam => glam(&terms),
            Self::Three => three(&terms),
            Self::Glm => glm(&terms),
            Self::Wgsl => format!(
                "// WebGPU, depth 0..1. One column a line.\nconst projection_view = mat4x4<f32>(\n{}\n);",
                columns(camera.clip_from_world(Convention::WebGpu), "")
            ),
        }
    }
}

/// The usual constructor that can make this projection.
enum Form {
    Box,
    /// The field of view in degrees, and the aspect.
    Centered(f64, f64),
    OffCenter,
    /// No library here has one for every infinite frustum, so the cells are spelled out.
    Cells,
}

struct Terms {
    camera: Camera,
    form: Form,
    /// On the first of the two planes, which is where a frustum's constructor measures them.
    bounds: Bounds,
    /// Near and far. Reversed Z is the same matrix with the two swapped.
    planes: [f64; 2],
    /// Eye, target and up.
    look: [DVec3; 3],
}

impl Terms {
    fn of(camera: &Camera) -> Self {
        let (pose, volume) = (camera.pose(), camera.volume());
        let (bounds, near, far) = (volume.bounds(), volume.near(), volume.far());
        let size = bounds.size();
        let form = match volume.projection() {
            Projection::Orthographic => Form::Box,
            _ if far.is_infinite() => Form::Cells,
            _ if bounds.center().length() > 1e-12 * size.y => Form::OffCenter,
            _ => Form::Centered(2.0 * (size.y / 2.0 / near).atan().to_degrees(), size.x / size.y),
        };
        // Other libraries' look-at fails along up, so near a pole they get the camera's own v axis.
        let up = if pose.polar().sin() < 0.01 { pose.axes().y_axis } else { pose.up() };
        let planes = if volume.reversed_z() { [far, near] } else { [near, far] };
        let bounds = volume.bounds_at(planes[0]);
        Self { camera: *camera, form, bounds, planes, look: [pose.eye(), pose.target(), up] }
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

fn glam(terms: &Terms) -> String {
    let module = "glam::camera::rh::proj::directx";
    let projection = match terms.form {
        Form::Box => format!("{module}::orthographic({})", list(&terms.six(), "")),
        Form::OffCenter => format!("{module}::frustum({})", list(&terms.six(), "")),
        Form::Centered(fov, aspect) => {
            format!(
                "{module}::perspective({}_f32.to_radians(), {}, {})",
                literal(fov),
                literal(aspect),
                list(&terms.planes, "")
            )
        }
        Form::Cells => format!(
            "glam::Mat4::from_cols_array(&[\n{},\n])",
            columns(terms.camera.clip_from_view(Convention::WebGpu), "")
        ),
    };
    format!(
        "// glam 0.34, for wgpu: depth 0..1.{}\nlet view = glam::camera::rh::view::look_at_mat4(\n{},\n);\n\
         let projection = {projection};\nlet projection_view = projection * view;",
        terms.remark(),
        terms.vectors("glam::Vec3::new", "")
    )
}

fn glm(terms: &Terms) -> String {
    let projection = match terms.form {
        Form::Box => format!("glm::orthoRH_ZO({})", list(&terms.six(), "f")),
        Form::OffCenter => format!("glm::frustumRH_ZO({})", list(&terms.six(), "f")),
        Form::Centered(fov, aspect) => {
            format!(
                "glm::perspectiveRH_ZO(glm::radians({}f), {}f, {})",
                literal(fov),
                literal(aspect),
                list(&terms.planes, "f")
            )
        }
        Form::Cells => format!(
            "glm::mat4(\n{})",
            columns(terms.camera.clip_from_view(Convention::WebGpu), "f")
        ),
    };
    format!(
        "// GLM, from <glm/gtc/matrix_transform.hpp>: depth 0..1.{}\nglm::mat4 view = glm::lookAtRH(\n{});\n\
         glm::mat4 projection = {projection};\nglm::mat4 projection_view = projection * view;",
        terms.remark(),
        terms.vectors("glm::vec3", "f")
    )
}

fn three(terms: &Terms) -> String {
    let [left, right, bottom, top, near, far] = terms.six();
    // three.js takes top before bottom.
    let six = list(&[left, right, top, bottom, near, far], "");
    let by_hand = |call: String| {
        format!(
            "PerspectiveCamera();\n// updateProjectionMatrix() would undo these two lines.\n\
             camera.projectionMatrix.{call};\ncamera.projectionMatrixInverse.copy(camera.projectionMatrix).invert()"
        )
    };
    let lens = match terms.form {
        Form::Box => format!("OrthographicCamera({six})"),
        Form::Centered(fov, aspect) if near < far => {
            format!("PerspectiveCamera({})", list(&[fov, aspect, near, far], ""))
        }
        Form::Cells => by_hand(format!(
            "fromArray([\n{},\n])",
            columns(terms.camera.clip_from_view(Convention::OpenGl), "")
        )),
        _ => by_hand(format!("makePerspective({six})")),
    };
    let [eye, target, up] = terms.look.map(|vector| list(&vector.to_array(), ""));
    format!(
        "// three.js, for WebGL: depth -1..1.{}\nconst camera = new THREE.{lens};\ncamera.position.set({eye});\n\
         camera.up.set({up});\ncamera.lookAt({target});\ncamera.updateMatrixWorld();",
        terms.remark()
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
