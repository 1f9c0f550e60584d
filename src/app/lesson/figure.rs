//! The definition of a step's figure, which is the diagram that is shown next to the step's text.
//!
//! A figure is a list of *marks*. A mark is one element of the diagram, such as a point, an arrow
//! or a view volume. Its position is given by formulas, so the mark moves when the camera or a
//! slider changes. [`Mark::place`] evaluates those formulas. A figure is either *flat* (a 2D view
//! along one axis) or a 3D view that the learner can rotate.

use std::ops::RangeInclusive;

use anyhow::Result;
use glam::{DMat4, DVec4};

use super::prose::Prose;
use crate::formula::{Counters, Evaluator, Formula, SymbolColor};
use crate::text::named_enum;

/// The number of straight segments that approximate a curve.
const CURVE_SEGMENTS: usize = 48;

/// The default polar angle and azimuth from which a 3D figure is seen, in degrees. With these
/// angles, a camera that is drawn on the z axis is seen from its side, and slightly from above and
/// behind.
pub const DEFAULT_VIEW_ANGLES: [f64; 2] = [67.3, 54.7];

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub view: FigureView,
    pub caption: Prose,
    /// The names of the horizontal and vertical axes of a flat figure. The defaults are x, y or z.
    pub axes: Option<[Prose; 2]>,
    /// The marks in drawing order, from back to front.
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FigureView {
    /// A 3D view that the learner can rotate, with its initial polar angle and azimuth in degrees.
    Rotatable([f64; 2]),
    Flat(FlatView),
}

impl Default for FigureView {
    fn default() -> Self {
        Self::Rotatable(DEFAULT_VIEW_ANGLES)
    }
}

impl FigureView {
    pub fn is_flat(self) -> bool {
        matches!(self, Self::Flat(_))
    }

    /// Returns the polar angle and the azimuth from which the figure is seen, in degrees.
    pub fn angles(self) -> [f64; 2] {
        match self {
            Self::Rotatable(angles) => angles,
            Self::Flat(FlatView::Front | FlatView::Pixels | FlatView::Plot) => [90.0, 0.0],
            Self::Flat(FlatView::Side) => [90.0, 90.0],
            Self::Flat(FlatView::Above) => [0.0, 0.0],
            Self::Flat(FlatView::AboveSideways) => [0.0, 90.0],
        }
    }
}

named_enum! {
    /// A view along one coordinate axis.
    enum FlatView {
        Front: "front",
        Side: "side",
        Above: "above",
        AboveSideways: "above-sideways",
        /// Like `Front`, but with y pointing down.
        Pixels: "pixels",
        /// Like `Front`, but each axis has its own scale.
        Plot: "plot",
    }
}

named_enum! {
    /// The kinds of mark. `docs/lesson-file.md` describes what each one draws.
    enum MarkKind {
        Point: "point",
        Note: "note",
        Line: "line",
        Arrow: "arrow",
        Span: "span",
        Fill: "fill",
        Angle: "angle",
        RightAngle: "square",
        Curve: "curve",
        Grid: "grid",
        Invisible: "room",
        Camera: "camera",
        Volume: "volume",
        Picture: "picture",
        Scene: "scene",
    }
}

impl MarkKind {
    /// Returns how many formulas a mark of this kind may have.
    pub fn argument_counts(self) -> RangeInclusive<usize> {
        match self {
            Self::Line | Self::Fill | Self::Invisible => 2..=64,
            Self::Arrow | Self::Span | Self::Grid => 2..=2,
            Self::Angle | Self::RightAngle => 3..=3,
            _ => 1..=1,
        }
    }

    /// Returns whether the mark is defined by a matrix, rather than by points.
    pub fn takes_matrix(self) -> bool {
        matches!(self, Self::Camera | Self::Volume | Self::Picture | Self::Scene)
    }
}

named_enum! {
    enum LabelSide { Above: "above", Below: "below", Left: "left", Right: "right", On: "on" }
}

/// The largest offset ([`Mark::aside`]) for which a figure reserves space, in lines of text. For a
/// larger offset, no space is reserved, so the mark may be outside the visible region.
pub const MAX_FRAMED_ASIDE: f64 = 12.0;

/// One element of a figure, such as a point, an arrow or a view volume.
#[derive(Clone, Debug)]
pub struct Mark {
    pub kind: MarkKind,
    /// The formulas for the mark's points, or for its single matrix.
    pub arguments: Vec<Formula>,
    /// A matrix that transforms the mark into the figure's space.
    pub through: Option<Formula>,
    /// A condition. The mark is drawn only while it is true.
    pub when: Option<Formula>,
    /// The number of times that the mark is drawn. In its formulas, `index` is the number of the
    /// current repetition.
    pub repeat: usize,
    pub label: Prose,
    /// The preferred position of the label. For a length marker (`span`), this is also the
    /// direction of the offset `aside`.
    pub side: Option<LabelSide>,
    /// The sideways offset of a length marker (`span`), or the extra radius of an angle's arc. The
    /// unit is the height of one line of text.
    pub aside: f64,
    pub color: SymbolColor,
    pub dashed: bool,
    /// Whether a faint copy stays at the position that the mark had at the start of the step.
    pub ghost: bool,
    /// Whether the view of the figure is made large enough to always contain this mark.
    pub framed: bool,
    /// The indices of the sliders that change when the mark is dragged.
    pub drag: Vec<usize>,
}

/// The computed position of a mark, or of one repetition of a mark that has `repeat`.
#[derive(Clone, Debug)]
pub struct PlacedMark {
    /// For a view volume, or a picture (the camera's image on the near plane), these are the four
    /// near corners, the four far corners and the apex. For a camera mark or a scene mark, they are
    /// the four columns of the mark's matrix.
    pub points: Vec<DVec4>,
    /// The value of [`Mark::through`]. It has already been applied to `points`.
    pub through: DMat4,
}

impl PlacedMark {
    /// Returns the matrix of a camera mark or a scene mark.
    pub fn matrix(&self) -> DMat4 {
        DMat4::from_cols(self.points[0], self.points[1], self.points[2], self.points[3])
    }

    /// Returns whether any point differs from that of `other` by more than a rounding error.
    pub fn differs_from(&self, other: &Self) -> bool {
        std::iter::zip(&self.points, &other.points).any(|(a, b)| a.distance(*b) > 1e-6 * a.length())
    }
}

impl Mark {
    /// Computes the position of the mark. `index` selects one repetition if the mark has `repeat`,
    /// and is otherwise 0. Returns `None` if the `when` condition is false.
    pub fn place(&self, evaluator: &Evaluator<'_>, index: usize) -> Option<PlacedMark> {
        // Evaluation cannot fail, because the formulas were checked when the file was loaded.
        let counters = Counters::for_copy(index);
        if let Some(condition) = &self.when
            && !evaluator.evaluate_at(condition, counters).ok()?.is_true().ok()?
        {
            return None;
        }
        let mut points = self.untransformed_points(evaluator, counters).ok()?;
        let Some(through) = &self.through else {
            return Some(PlacedMark { points, through: DMat4::IDENTITY });
        };
        let (through, _) = evaluator.evaluate_at(through, counters).ok()?.matrix().ok()?;
        for point in &mut points {
            *point = through * *point;
        }
        Some(PlacedMark { points, through })
    }

    /// Returns how many times each of `arguments` is evaluated to draw the mark once.
    pub fn evaluations_per_argument(&self) -> usize {
        if self.kind == MarkKind::Curve { CURVE_SEGMENTS + 1 } else { 1 }
    }

    /// Returns the total number of points, or matrices, in all repetitions of the mark.
    pub fn point_count(&self) -> usize {
        self.repeat * self.arguments.len() * self.evaluations_per_argument()
    }

    /// Returns the formulas that determine the position and the visibility of the mark.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.arguments.iter().chain(&self.through).chain(&self.when)
    }

    fn untransformed_points(
        &self,
        evaluator: &Evaluator<'_>,
        counters: Counters,
    ) -> Result<Vec<DVec4>> {
        let first = &self.arguments[0];
        let mut points = Vec::new();
        match self.kind {
            MarkKind::Curve => {
                for index in 0..=CURVE_SEGMENTS {
                    let along = index as f64 / CURVE_SEGMENTS as f64;
                    let value = evaluator.evaluate_at(first, Counters { along, ..counters })?;
                    points.push(value.point()?);
                }
            }
            MarkKind::Camera | MarkKind::Scene => {
                let (matrix, _) = evaluator.evaluate_at(first, counters)?.matrix()?;
                points.extend([matrix.x_axis, matrix.y_axis, matrix.z_axis, matrix.w_axis]);
            }
            MarkKind::Volume | MarkKind::Picture => {
                let (matrix, _) = evaluator.evaluate_at(first, counters)?.matrix()?;
                points = volume_points(matrix);
            }
            _ => {
                for argument in &self.arguments {
                    points.push(evaluator.evaluate_at(argument, counters)?.point()?);
                }
            }
        }
        Ok(points)
    }
}

/// Returns the near corners, the far corners and the apex of the volume that a matrix maps to NDC.
///
/// Each face is listed clockwise from the top left. The apex of an orthographic volume is at
/// infinity, so its w is 0.
fn volume_points(clip_from_local: DMat4) -> Vec<DVec4> {
    let local_from_clip = clip_from_local.inverse();
    let face_at_depth = |z| {
        let corners = [(-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)];
        corners.map(|(x, y)| local_from_clip * DVec4::new(x, y, z, 1.0))
    };
    let mut faces = [face_at_depth(0.0), face_at_depth(1.0)];
    // For a perspective matrix, the w of each corner is 1 / distance from the eye. If w is larger
    // at depth 1 than at depth 0, depth 1 is the nearer face, so the matrix uses reversed Z.
    if faces[1][0].w > faces[0][0].w * (1.0 + 1e-9) {
        faces.reverse();
    }
    let mut points = faces.concat();
    points.push(local_from_clip.z_axis * local_from_clip.z_axis.w.signum());
    for point in &mut points {
        point.w = point.w.max(0.0);
    }
    points
}
