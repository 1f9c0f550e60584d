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
            text: include_str!(concat!("../../assets/", $name, ".toml")),
        }),*]
    };
}

/// In teaching order. The first is the default scene.
pub const LESSONS: [Lesson; 11] = lessons! {
    "orbit": "Orbit, pan and zoom, on a sphere about the target",
    "trackball": "Rotation with no fixed up",
    "perspective": "The projection matrix alone: the view is the identity",
    "look-at": "The view matrix, and the camera's u, v and n axes",
    "dolly": "Moving the eye against changing the lens",
    "view-volume": "The six bounds, and what each plane cuts",
    "cube": "The two projections compared, and a negative near",
    "homogeneous": "Points against directions, and vanishing points",
    "off-axis": "Frustums that are not centred: bounds, tiles and film offset",
    "depth": "Z-fighting, and its two cures",
    "culling": "Planes from the PV matrix, and picking",
};
