//! The observer that has all of a figure in view, wherever its controls take it.

use egui::Rect;
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Aabb, Camera, CameraError, Lens, Viewport};

use crate::formula::Evaluator;
use crate::lesson::figure::{Figure, Flat, MarkKind, View};
use crate::ui::widgets::vector;

/// For labels and for a camera's body, in points on every side.
const MARGIN: f32 = 46.0;
/// A scene that is this many times as large as the marks would leave them a dot.
const LARGE_SCENE: f64 = 3.0;

/// The points that must show.
#[derive(Default)]
pub struct Extent {
    marks: Vec<DVec3>,
    scene: Vec<DVec3>,
}

impl Extent {
    /// Makes room for the figure as it is in this scope.
    pub fn add(&mut self, figure: &Figure, scope: &Evaluator<'_>, scene: Aabb) {
        let finite =
            |point: DVec4| Some(point.project()).filter(|at| point.w > 1e-12 && at.is_finite());
        for mark in figure.marks.iter().filter(|mark| mark.framed) {
            for placed in (0..mark.repeat).filter_map(|index| mark.place(scope, index).ok()?) {
                let points = placed.points.iter().copied();
                match mark.kind {
                    MarkKind::Scene => {
                        let corners =
                            scene.corners().map(|corner| placed.matrix() * corner.extend(1.0));
                        self.scene.extend(corners.into_iter().filter_map(finite))
                    }
                    // The apex of a frustum that is nearly a box is very far away.
                    MarkKind::Volume | MarkKind::Picture => {
                        self.marks.extend(points.take(8).filter_map(finite))
                    }
                    _ => self.marks.extend(points.filter_map(finite)),
                }
            }
        }
    }

    /// An orthographic observer for `rect`, and the matrix that takes the figure before it.
    pub(super) fn observer(
        &self,
        view: View,
        rect: Rect,
        unit: f32,
    ) -> Result<(Camera, DMat4), CameraError> {
        let [polar, azimuth] = angles(view).map(f64::to_radians);
        let camera = Camera::look_at(DVec3::Z, DVec3::ZERO)?;
        let pose = camera.pose().with_angles(polar, azimuth)?;
        let seen = self.as_seen(pose.axes());
        let (whole, size) = (vector(rect.size()), seen.size().truncate());
        let room = (whole - f64::from(2.0 * MARGIN * unit)).max(whole / 2.0);
        let fit = room / size.max(DVec2::splat((size.max_element() * 1e-6).max(1e-12)));
        let per_unit = match view {
            View::Flat(Flat::Plot) => fit.extend(1.0),
            View::Flat(Flat::Pixels) => DVec3::new(1.0, -1.0, 1.0) * fit.min_element(),
            _ => DVec3::splat(fit.min_element()),
        };
        // In the miniature a unit is a point on screen, and the middle of the figure is the origin.
        let middle = pose.axes() * seen.center();
        let display_from_figure = DMat4::from_scale(per_unit) * DMat4::from_translation(-middle);
        let depth = 30.0 * whole.length() + seen.size().z * per_unit.z;
        let viewport = Viewport::new(whole.x, whole.y)?.with_origin(vector(rect.min.to_vec2()))?;
        let lens = Lens::orthographic(whole.y, -depth, depth)?;
        Ok((Camera::new(pose, lens).with_viewport(viewport), display_from_figure))
    }

    fn as_seen(&self, axes: DMat3) -> Aabb {
        let round = |points: &[DVec3]| {
            let all = Aabb::from_points(points.iter().map(|point| axes.transpose() * point));
            all.filter(|all| all.size() != DVec3::ZERO)
        };
        match (round(&self.marks), round(&self.scene)) {
            (Some(marks), Some(scene)) => {
                let is_small =
                    marks.union(scene).size().length() < LARGE_SCENE * marks.size().length();
                if is_small { marks.union(scene) } else { marks }
            }
            (marks, scene) => marks.or(scene).unwrap_or(Aabb::new(-DVec3::ONE, DVec3::ONE)),
        }
    }
}

/// The polar angle and the azimuth.
fn angles(view: View) -> [f64; 2] {
    match view {
        View::Outside(angles) => angles,
        View::Flat(Flat::Front | Flat::Pixels | Flat::Plot) => [90.0, 0.0],
        View::Flat(Flat::Side) => [90.0, 90.0],
        View::Flat(Flat::Above) => [0.0, 0.0],
        View::Flat(Flat::AboveSideways) => [0.0, 90.0],
    }
}
