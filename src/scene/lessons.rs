//! The built-in lessons: scene files that are embedded in the binary.

pub struct Lesson {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! lessons {
    ($($name:literal),*) => {
        [$(Lesson { name: $name, text: include_str!(concat!("../../assets/", $name, ".toml")) }),*]
    };
}

/// In teaching order. The first is the default scene.
pub const LESSONS: [Lesson; 11] = lessons![
    "orbit",
    "trackball",
    "perspective",
    "look-at",
    "dolly",
    "view-volume",
    "cube",
    "homogeneous",
    "off-axis",
    "depth",
    "culling"
];
