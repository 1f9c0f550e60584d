//! Frames a figure: chooses an observer that sees the whole figure in every sampled state.

use egui::Rect;
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Aabb, Camera, CameraError, Lens, Pose, Viewport};

use super::outline::{AngleOutline, TEXT_LINE, direction_of};
use crate::formula::{Evaluator, Symbols, Value};
use crate::lesson::StepState;
use crate::lesson::figure::{
    Figure, FigureView, FlatView, MAX_FRAMED_ASIDE, Mark, MarkKind, PlacedMark,
};
use crate::ui::widgets::to_dvec2;

/// The space that is left on each side of the figure for labels and camera icons, in points.
const MARGIN: f32 = 46.0;
/// The minimum distance between an offset mark and the edge of the view, in points.
const MIN_CLEARANCE: f32 = 6.0;
/// The view is not enlarged to contain the scene if it would have to grow by this factor or more,
/// because the marks would then be too small to read.
const MAX_SCENE_FACTOR: f64 = 3.0;

/// The region that a figure must show. All boxes are aligned with the observer's initial axes.
#[derive(Clone)]
pub struct Extent {
    view: FigureView,
    /// The observer's initial orientation.
    pose: Pose,
    observer_from_figure: DMat3,
    marks: Option<Aabb>,
    scene: Option<Aabb>,
    offset_marks: Vec<OffsetMark>,
}

/// A mark that `aside` moves away from its points. The offset is a distance on screen, so it does not
/// shrink when the observer zooms out.
#[derive(Clone)]
struct OffsetMark {
    /// Contains the points that the offsets start from.
    anchors: Aabb,
    /// Contains the offsets. They are in points, with y pointing up.
    offsets: Aabb,
}

/// The free space on each side of a figure, in points.
#[derive(Clone, Copy)]
struct Margins {
    left_bottom: DVec2,
    right_top: DVec2,
}

/// The mapping from a figure to its view.
struct Fit {
    /// The point that appears at the centre of the view, in the observer's axes.
    center: DVec3,
    /// The number of points on screen for one unit along each axis.
    zoom: DVec3,
}

impl OffsetMark {
    fn union(self, other: Option<&Self>) -> Self {
        let Some(other) = other else { return self };
        Self {
            anchors: self.anchors.union(other.anchors),
            offsets: self.offsets.union(other.offsets),
        }
    }

    fn is_visible(&self, fit: &Fit, view_size: DVec2, scale: f32) -> bool {
        let to_screen = |point: DVec3| (point - fit.center) * fit.zoom;
        let anchors = Aabb::new(to_screen(self.anchors.min()), to_screen(self.anchors.max()));
        let min = anchors.min() + self.offsets.min() * f64::from(scale);
        let max = anchors.max() + self.offsets.max() * f64::from(scale);
        let limit = view_size / 2.0 - f64::from(MIN_CLEARANCE * scale);
        min.truncate().cmpge(-limit).all() && max.truncate().cmple(limit).all()
    }
}

/// The information that is collected about one mark while the samples are visited.
struct MarkRecord<'a> {
    mark: &'a Mark,
    /// The names that a curve is computed from. For other marks this is `None`, because evaluating them
    /// is about as fast as comparing their inputs.
    input_names: Option<Vec<&'a str>>,
    /// The values that `input_names` had in the earlier samples.
    seen_inputs: Vec<Vec<Value>>,
    offset: Option<OffsetMark>,
}

impl<'a> MarkRecord<'a> {
    fn new(mark: &'a Mark, symbols: &'a Symbols) -> Self {
        let input_names = (mark.kind == MarkKind::Curve).then(|| symbols.inputs(mark.formulas()));
        Self { mark, input_names, seen_inputs: Vec::new(), offset: None }
    }

    /// Records a sample, and returns whether an earlier sample gave the mark the same position.
    fn is_repetition(&mut self, evaluator: &Evaluator<'_>) -> bool {
        let Some(names) = &self.input_names else { return false };
        let inputs: Vec<Value> =
            names.iter().filter_map(|name| evaluator.value_of(name).ok()).collect();
        let is_seen = self.seen_inputs.contains(&inputs);
        if !is_seen {
            self.seen_inputs.push(inputs);
        }
        is_seen
    }
}

impl Extent {
    /// Returns the extent that contains the figure in each of the given states of its step.
    pub fn of_samples(figure: &Figure, samples: &[StepState]) -> Option<Self> {
        let [polar, azimuth] = figure.view.angles().map(f64::to_radians);
        let pose =
            Camera::look_at(DVec3::Z, DVec3::ZERO).ok()?.pose().with_angles(polar, azimuth).ok()?;
        let observer_from_figure = pose.axes().transpose();
        let mut extent = Self {
            view: figure.view,
            pose,
            observer_from_figure,
            marks: None,
            scene: None,
            offset_marks: Vec::new(),
        };
        let symbols = &samples.first()?.step().symbols;
        let framed_marks = figure.marks.iter().filter(|mark| mark.framed);
        let mut records: Vec<_> = framed_marks.map(|mark| MarkRecord::new(mark, symbols)).collect();
        for state in samples {
            let evaluator = state.evaluator();
            for record in &mut records {
                if record.is_repetition(&evaluator) {
                    continue;
                }
                let mark = record.mark;

                for placed in (0..mark.repeat).filter_map(|index| mark.place(&evaluator, index)) {
                    extent.add(mark.kind, &placed, state.view().scene().bounds);
                    if let Some(copy) = extent.offset_mark(mark, &placed) {
                        record.offset = Some(copy.union(record.offset.as_ref()));
                    }
                }
            }
        }
        extent.offset_marks = records.into_iter().filter_map(|record| record.offset).collect();
        Some(extent)
    }

    fn add(&mut self, kind: MarkKind, placed: &PlacedMark, scene_bounds: Aabb) {
        match kind {
            MarkKind::Scene => {
                let matrix = placed.matrix();
                let corners = scene_bounds.corners().map(|corner| matrix * corner.extend(1.0));
                self.scene = self.enlarged(self.scene, &corners);
            }
            // Leave out the apex, which is very far away if the frustum is nearly a box.
            MarkKind::Volume | MarkKind::Picture => {
                self.marks = self.enlarged(self.marks, &placed.points[..8]);
            }
            _ => self.marks = self.enlarged(self.marks, &placed.points),
        }
    }

    /// Returns how `aside` moves a mark on screen, or `None` if the view needs no extra space for
    /// that.
    fn offset_mark(&self, mark: &Mark, placed: &PlacedMark) -> Option<OffsetMark> {
        if mark.aside == 0.0 || mark.aside.abs() > MAX_FRAMED_ASIDE {
            return None;
        }
        match mark.kind {
            MarkKind::Span => {
                let offset = to_dvec2(direction_of(mark.side?) * TEXT_LINE) * mark.aside;
                let offset = DVec3::new(offset.x, -offset.y, 0.0);
                let anchors = self.enlarged(None, &placed.points)?;
                Some(OffsetMark { anchors, offsets: Aabb::new(offset, offset) })
            }
            MarkKind::Angle | MarkKind::RightAngle => {
                let outline = AngleOutline::new(mark, &placed.points)?;
                let mut offsets = Aabb::new(DVec3::ZERO, DVec3::ZERO);
                for vector in outline.vectors {
                    let offset = self.direction_on_screen(vector) * f64::from(outline.size);
                    offsets = offsets.union(Aabb::new(offset, offset));
                }
                Some(OffsetMark { anchors: self.enlarged(None, &placed.points[1..2])?, offsets })
            }
            _ => None,
        }
    }

    /// Converts a direction in the figure to the axes of the screen, with y pointing up.
    fn direction_on_screen(&self, direction: DVec3) -> DVec3 {
        let direction = self.observer_from_figure * direction;
        match self.view {
            FigureView::Flat(FlatView::Pixels) => direction.with_y(-direction.y),
            // The scales of a plot's axes are not known yet, so assume the largest possible result.
            FigureView::Flat(FlatView::Plot) => direction.signum() * direction.length(),
            _ => direction,
        }
    }

    /// Returns `bounds` enlarged to contain `points`. Points at infinity are ignored.
    fn enlarged(&self, mut bounds: Option<Aabb>, points: &[DVec4]) -> Option<Aabb> {
        for point in points {
            let position = point.project();
            if point.w > 1e-12 && position.is_finite() {
                let position = self.observer_from_figure * position;
                let point_box = Aabb::new(position, position);
                bounds = Some(bounds.map_or(point_box, |bounds| bounds.union(point_box)));
            }
        }
        bounds
    }

    /// Returns an orthographic observer for `rect`, and the transform from the figure to display
    /// space. One unit in display space is one point on screen.
    pub(super) fn observer(&self, rect: Rect, scale: f32) -> Result<(Camera, DMat4), CameraError> {
        let bounds = self.bounds();
        let view_size = to_dvec2(rect.size());
        let usual_margin = DVec2::splat(f64::from(MARGIN * scale)).min(view_size / 4.0);
        let usual_margins = Margins { left_bottom: usual_margin, right_top: usual_margin };
        let mut fit = self.fit(view_size, usual_margins);
        if !self.offset_marks.iter().all(|mark| mark.is_visible(&fit, view_size, scale)) {
            fit = self.fit(view_size, self.widened(usual_margins, view_size, scale));
        }

        let zoom = fit.zoom;
        let center = self.pose.axes() * fit.center;

        let display_from_figure = DMat4::from_scale(zoom) * DMat4::from_translation(-center);
        // The depth range is generous, so that nothing is clipped when the learner rotates the view.
        let depth = 30.0 * view_size.length() + bounds.size().z * zoom.z;
        let lens = Lens::orthographic(view_size.y, -depth, depth)?;
        let viewport =
            Viewport::new(view_size.x, view_size.y)?.with_origin(to_dvec2(rect.min.to_vec2()))?;
        Ok((Camera::new(self.pose, lens).with_viewport(viewport), display_from_figure))
    }

    /// Returns the mapping that makes the figure as large as possible between the margins.
    fn fit(&self, view_size: DVec2, margins: Margins) -> Fit {
        let bounds = self.bounds();
        // Avoid a division by zero for a figure that has no width or no height.
        let size = bounds.size().truncate();
        let size = size.max(DVec2::splat((size.max_element() * 1e-6).max(1e-12)));
        let available = view_size - (margins.left_bottom + margins.right_top);
        let zoom = self.axis_scales(available / size);
        let shift_on_screen = (margins.right_top - margins.left_bottom) / 2.0;
        Fit { center: bounds.center() + shift_on_screen.extend(0.0) / zoom, zoom }
    }

    /// Returns margins that are wider by the largest offset toward each side.
    fn widened(&self, usual: Margins, view_size: DVec2, scale: f32) -> Margins {
        let mut offsets = Aabb::new(DVec3::ZERO, DVec3::ZERO);
        for mark in &self.offset_marks {
            offsets = offsets.union(mark.offsets);
        }
        let left_bottom = usual.left_bottom - offsets.min().truncate() * f64::from(scale);
        let right_top = usual.right_top + offsets.max().truncate() * f64::from(scale);
        // In a small view, keep at least a quarter of the width and the height for the figure.
        let factor = (0.75 * view_size / (left_bottom + right_top)).min(DVec2::ONE);
        Margins { left_bottom: left_bottom * factor, right_top: right_top * factor }
    }

    /// Returns the scale of each axis of the figure, given the largest scales that fit horizontally
    /// and vertically.
    fn axis_scales(&self, largest: DVec2) -> DVec3 {
        match self.view {
            FigureView::Flat(FlatView::Plot) => largest.extend(1.0),
            FigureView::Flat(FlatView::Pixels) => {
                DVec3::new(1.0, -1.0, 1.0) * largest.min_element()
            }
            _ => DVec3::splat(largest.min_element()),
        }
    }

    /// Returns the box to show.
    fn bounds(&self) -> Aabb {
        let has_size = |bounds: &Aabb| bounds.size() != DVec3::ZERO;
        match (self.marks.filter(has_size), self.scene.filter(has_size)) {
            (Some(marks), Some(scene)) => {
                let both = marks.union(scene);
                if both.size().length() < MAX_SCENE_FACTOR * marks.size().length() {
                    both
                } else {
                    marks
                }
            }
            (marks, scene) => marks.or(scene).unwrap_or(Aabb::new(-DVec3::ONE, DVec3::ONE)),
        }
    }
}
