//! The built-in lessons: lesson files that are embedded in the executable.

pub struct Lesson {
    pub name: &'static str,
    /// A one-line description, for `orbitlens lessons` and the contents page.
    pub summary: &'static str,
    /// The contents of the lesson's file in `assets/`.
    pub text: &'static str,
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
pub const LESSONS: [Lesson; 14] = lessons! {
    "orbit": "The eye, the target and the view volume",
    "trackball": "Rotation with no fixed up",
    "model": "How a matrix moves, turns and scales, and why order matters",
    "look-at": "The view matrix: the inverse of the camera's frame",
    "view-volume": "The orthographic matrix: a move, then a scale",
    "homogeneous": "What w is for: points, directions and vanishing points",
    "perspective": "Why perspective divides by distance, and the matrix that does it",
    "cube": "The two projections compared, and a negative near",
    "dolly": "Moving the eye against changing the lens",
    "controls": "From a drag to the shader: write your own orbit control",
    "off-axis": "Frustums that are not centred",
    "depth": "Z-fighting, and its two cures",
    "culling": "Planes from the PV matrix, and picking",
    "broken": "Four broken cameras: find the cause",
};
