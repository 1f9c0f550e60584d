//! The geometry of marks that have a fixed size on screen. Drawing and framing both use it.

use egui::Vec2;
use glam::{DQuat, DVec3, DVec4};

use crate::lesson::figure::{LabelSide, Mark, MarkKind};

// These sizes are in points, before they are multiplied by the page's scale.
const ARC_RADIUS: f32 = 44.0;
const RIGHT_ANGLE_SIZE: f32 = 15.0;
/// The size of one line of text in a figure, which is the unit of a mark's `aside`.
pub const TEXT_LINE: f32 = 17.0;

const ARC_SEGMENTS: u32 = 24;

/// The arc of an angle, or the sign for a right angle.
pub struct AngleOutline {
    /// The vectors from the vertex to the points of the outline, for a `size` of 1. They are in the
    /// figure's space.
    pub vectors: Vec<DVec3>,
    /// The radius of the arc, or the side of the sign, in points.
    pub size: f32,
}

impl AngleOutline {
    /// Returns the outline of the angle at the second of three points. An arc between two parallel
    /// directions has no plane, so the result for it is `None`.
    pub fn new(mark: &Mark, points: &[DVec4]) -> Option<Self> {
        let vertex = points[1].project();
        let from = (points[0].project() - vertex).normalize_or_zero();
        let to = (points[2].project() - vertex).normalize_or_zero();
        let extra_size = mark.aside as f32 * TEXT_LINE;
        if mark.kind == MarkKind::RightAngle {
            return Some(Self {
                vectors: vec![from, from + to, to],
                size: RIGHT_ANGLE_SIZE + extra_size,
            });
        }
        let axis = from.cross(to).try_normalize()?;
        let total_angle = from.angle_between(to);
        let mut vectors = Vec::new();
        for index in 0..=ARC_SEGMENTS {
            let angle = total_angle * f64::from(index) / f64::from(ARC_SEGMENTS);
            vectors.push(DQuat::from_axis_angle(axis, angle) * from);
        }
        Some(Self { vectors, size: ARC_RADIUS + extra_size })
    }
}

/// Returns the direction of a side on screen, where y increases downward.
pub fn direction_of(side: LabelSide) -> Vec2 {
    match side {
        LabelSide::Above => Vec2::UP,
        LabelSide::Below => Vec2::DOWN,
        LabelSide::Left => Vec2::LEFT,
        LabelSide::Right => Vec2::RIGHT,
        LabelSide::On => Vec2::ZERO,
    }
}
