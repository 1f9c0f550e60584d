//! A step's figure as data: marks, whose places are formulas.

use anyhow::{Result, ensure};
use glam::{DMat4, DVec4};

use super::prose::Prose;
use crate::formula::{Counters, Evaluator, Formula, SymbolColor, Value};
use crate::text::{NamedEnum, named_enum};

/// The straight pieces of a curve.
const PIECES: u32 = 48;

/// From the side, and a little above and behind.
pub const DEFAULT_VIEW_ANGLES: [f64; 2] = [67.3, 54.7];

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub view: View,
    pub caption: Prose,
    /// The names of a flat figure's axes, across and up, where they are not x, y or z.
    pub axes: Option<[Prose; 2]>,
    /// From the back.
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    /// From this polar angle and azimuth, in degrees. The learner may turn it.
    Outside([f64; 2]),
    Flat(Flat),
}

impl Default for View {
    fn default() -> Self {
        Self::Outside(DEFAULT_VIEW_ANGLES)
    }
}

named_enum! {
    /// `Pixels` has y downward. `Plot` alone gives each axis a scale of its own.
    enum Flat {
        Front: "front", Side: "side", Above: "above", AboveSideways: "above-sideways",
        Pixels: "pixels", Plot: "plot",
    }
}

named_enum! {
    enum MarkKind {
        Point: "point", Note: "note", Line: "line", Arrow: "arrow", Span: "span", Fill: "fill",
        Angle: "angle", Square: "square", Curve: "curve", Grid: "grid", Room: "room",
        Camera: "camera", Volume: "volume", Picture: "picture", Scene: "scene",
    }
}

named_enum! {
    enum LabelSide { Above: "above", Below: "below", Left: "left", Right: "right", On: "on", }
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub kind: MarkKind,
    /// Its points, or its one matrix.
    pub parts: Vec<Formula>,
    /// A matrix that takes those into the figure.
    pub through: Option<Formula>,
    pub when: Option<Formula>,
    pub repeat: usize,
    pub label: Prose,
    /// Where the label would best be. A span stands aside that way by `aside` lines of text.
    pub side: Option<LabelSide>,
    pub aside: f64,
    pub hue: SymbolColor,
    pub dashed: bool,
    /// Whether it is also drawn faintly where it began.
    pub ghost: bool,
    /// Whether the figure makes room for it.
    pub framed: bool,
    /// The sliders that move when it is dragged.
    pub drag: Vec<usize>,
}

/// A mark at one moment.
#[derive(Clone, Debug)]
pub struct PlacedMark {
    /// In the figure, with their w. A volume has its near face, its far face and its apex. A camera
    /// and the scene have the columns of their matrix.
    pub points: Vec<DVec4>,
    pub through: DMat4,
}

impl PlacedMark {
    pub fn matrix(&self) -> DMat4 {
        DMat4::from_cols(self.points[0], self.points[1], self.points[2], self.points[3])
    }

    pub fn differs_from(&self, other: &Self) -> bool {
        std::iter::zip(&self.points, &other.points).any(|(a, b)| a.distance(*b) > 1e-6 * a.length())
    }
}

impl Mark {
    /// `None` while it is not shown.
    pub fn place(&self, scope: &Evaluator<'_>, index: usize) -> Result<Option<PlacedMark>> {
        let counters = Counters { index: index as f64, along: 0.0 };
        let value = |formula: &Formula| scope.value_at(formula, counters);
        let through = self.through.as_ref().map(|matrix| value(matrix)?.matrix()).transpose()?;
        let through = through.map_or(DMat4::IDENTITY, |(matrix, _)| matrix);
        let points = self.points(scope, counters)?.into_iter().map(|point| through * point);
        let is_shown = self.when.as_ref().map_or(Ok(true), |when| value(when)?.is_true())?;
        Ok(is_shown.then(|| PlacedMark { points: points.collect(), through }))
    }

    /// How many formulas drawing it works out.
    pub fn count_places(&self) -> usize {
        self.repeat
            * if self.kind == MarkKind::Curve { PIECES as usize + 1 } else { self.parts.len() }
    }

    fn points(&self, scope: &Evaluator<'_>, counters: Counters) -> Result<Vec<DVec4>> {
        let (least, most) = match self.kind {
            MarkKind::Line | MarkKind::Fill | MarkKind::Room => (2, 64),
            MarkKind::Arrow | MarkKind::Span | MarkKind::Grid => (2, 2),
            MarkKind::Angle | MarkKind::Square => (3, 3),
            _ => (1, 1),
        };
        let counts =
            || if least == most { least.to_string() } else { format!("{least} to {most}") };
        let given = self.parts.len();
        ensure!(
            (least..=most).contains(&given),
            "`{}` takes {} with commas between, and this has {given}",
            self.kind.name(),
            counts()
        );
        let first = |along| scope.value_at(&self.parts[0], Counters { along, ..counters });
        match self.kind {
            MarkKind::Curve => {
                (0..=PIECES).map(|n| first(f64::from(n) / f64::from(PIECES))?.point()).collect()
            }
            MarkKind::Camera | MarkKind::Scene => {
                Ok(first(0.0)?.matrix()?.0.to_cols_array_2d().map(DVec4::from).into())
            }
            MarkKind::Volume | MarkKind::Picture => Ok(corners(first(0.0)?.matrix()?.0)),
            _ => self
                .parts
                .iter()
                .map(|part| scope.value_at(part, counters).and_then(Value::point))
                .collect(),
        }
    }
}

/// The points that a matrix takes to the corners of NDC, from the top left and round, with the face
/// that is nearer to the apex first. Last comes the apex, which for a box is at infinity.
fn corners(clip_from_here: DMat4) -> Vec<DVec4> {
    let undo = clip_from_here.inverse();
    let face = |z| {
        [(-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)]
            .map(|(x, y)| undo * DVec4::new(x, y, z, 1.0))
    };
    let mut faces = [face(0.0), face(1.0)];
    // w is 1 / distance, so with reversed Z it grows from the first face to the second.
    if faces[1][0].w > faces[0][0].w * (1.0 + 1e-9) {
        faces.reverse();
    }
    let apex = undo.z_axis * undo.z_axis.w.signum();
    faces.concat().into_iter().chain([apex]).map(|point| point.with_w(point.w.max(0.0))).collect()
}
