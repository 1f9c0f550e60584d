//! Views that show a camera and its scene from outside.

pub mod camera_parts;
pub mod labels;
pub mod pen;
