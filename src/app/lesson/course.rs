//! The built-in lessons: scene files that are embedded in the binary.

pub struct Lesson {
    pub name: &'static str,
    /// For the list that `orbitlens lessons` prints.
    pub shows: &'static str,
    pub text: &'static str,
}

macro_rules! lessons {
    ($($name:literal: $shows:literal,)*) => {
        [$(Lesson {
            name: $name,
            shows: $shows,
            text: include_str!(concat!("../../../assets/", $name, ".toml")),
        }),*]
    };
}

/// In teaching order. The first is the default scene.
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
