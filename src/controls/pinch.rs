//! Two fingers, which systems report one at a time.
//!
//! Taken alone, each finger's half of a pan would be a zoom, and near a limit or a distant surface
//! the two zooms would not cancel. So when the second finger's move comes, the first one's is taken
//! back, and both are made as one.

use glam::DVec2;

use super::zoom::Focus;
use crate::camera::Camera;

/// One finger's move, which the other's may still join.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPinch {
    /// Which of the two moved: 0 or 1.
    pub finger: usize,
    /// Where both were before it.
    pub from: [DVec2; 2],
    pub focus: Focus,
    /// The goal before it and after it.
    pub before: Camera,
    pub after: Camera,
}
