//! The built-in lessons: lesson files that are embedded in the executable.

pub struct Lesson {
    pub name: &'static str,
    /// A one-line description, for `orbitlens lessons` and the contents page.
    pub summary: &'static str,
    /// The contents of the lesson's file in `assets/`.
    pub text: &'static str,
}

impl Lesson {
    /// Counts the steps without parsing the file.
    pub fn step_count(&self) -> usize {
        self.text.matches("\n[[step]]").count()
    }
}

macro_rules! lessons {
    ($($name:literal: $summary:literal,)*) => {
        [$(Lesson {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../../assets/", $name, ".toml")),
        }),*]
    };
}

/// The lessons in teaching order. The first one is also the default scene.
pub const LESSONS: [Lesson; 15] = lessons! {
    "orbit": "Introduction: where the course leads, and the camera",
    "vectors": "Length, the dot and cross products, and handedness",
    "model": "Matrices for translation, rotation and scaling",
    "look-at": "The view matrix: the world as the camera sees it",
    "view-volume": "The orthographic matrix, NDC and the viewport",
    "homogeneous": "What the fourth coordinate, w, is for",
    "perspective": "The perspective matrix, from a vertex to its pixel",
    "cube": "The two projections compared on a solid",
    "dolly": "Moving the camera, compared with changing its lens",
    "controls": "From a drag to the shader: your own orbit control",
    "trackball": "Rotation with no fixed up, and quaternions",
    "off-axis": "Frustums that are not centred",
    "depth": "The depth buffer, z-fighting and reversed Z",
    "culling": "Planes, frustum culling and picking",
    "broken": "Four broken cameras: find the cause",
};
