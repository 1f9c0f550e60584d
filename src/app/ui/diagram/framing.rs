//! Frames a figure: chooses an observer that sees the whole figure in every sampled state.

use egui::Rect;
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Aabb, Camera, CameraError, Lens, Pose, Viewport};

use crate::lesson::StepState;
use crate::lesson::figure::{Figure, FigureView, FlatView, MarkKind, PlacedMark};
use crate::ui::widgets::to_dvec2;

/// The space that is left on each side of the figure for labels and camera icons, in points.
const MARGIN: f32 = 46.0;
/// The scene is left out of the framing if it would make the figure this many times larger, because
/// the marks would then be too small to read.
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
}

impl Extent {
    /// Returns the extent that contains the figure in each of the given states of its step.
    pub fn of_samples(figure: &Figure, samples: &[StepState]) -> Option<Self> {
        let [polar, azimuth] = figure.view.angles().map(f64::to_radians);
        let pose =
            Camera::look_at(DVec3::Z, DVec3::ZERO).ok()?.pose().with_angles(polar, azimuth).ok()?;
        let observer_from_figure = pose.axes().transpose();
        let mut extent =
            Self { view: figure.view, pose, observer_from_figure, marks: None, scene: None };
        for state in samples {
            let evaluator = state.evaluator();
            for mark in figure.marks.iter().filter(|mark| mark.framed) {
                for placed in (0..mark.repeat).filter_map(|index| mark.place(&evaluator, index)) {
                    extent.add(mark.kind, &placed, state.view().scene().bounds);
                }
            }
        }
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
        let available = (view_size - f64::from(2.0 * MARGIN * scale)).max(view_size / 2.0);
        // Avoid a division by zero for a figure that has no width or no height.
        let size = bounds.size().truncate();
        let size = size.max(DVec2::splat((size.max_element() * 1e-6).max(1e-12)));
        let zoom = self.axis_scales(available / size);

        let center = self.pose.axes() * bounds.center();
        let display_from_figure = DMat4::from_scale(zoom) * DMat4::from_translation(-center);
        // The depth range is generous, so that nothing is clipped when the learner rotates the view.
        let depth = 30.0 * view_size.length() + bounds.size().z * zoom.z;
        let lens = Lens::orthographic(view_size.y, -depth, depth)?;
        let viewport =
            Viewport::new(view_size.x, view_size.y)?.with_origin(to_dvec2(rect.min.to_vec2()))?;
        Ok((Camera::new(self.pose, lens).with_viewport(viewport), display_from_figure))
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
