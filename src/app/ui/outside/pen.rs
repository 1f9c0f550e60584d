//! Lines and labels in a view from outside, placed by their positions in space.

use std::cell::RefCell;

use egui::{Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, Vec2};
use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::{Aabb, Camera, Convention, Ray};

use super::labels::{Label, Labels};
use crate::ui::typeset::Block;
use crate::ui::widgets;

/// An observer never looks at the world itself, but at a copy of it about the origin, of a size that
/// fills its view.
#[derive(Clone, Copy, Debug)]
pub struct DisplayTransform {
    pub display_from_world: DMat4,
    /// A plane in the world. What is on its negative side is too near the eye to be drawn.
    pub horizon: DVec4,
}

impl DisplayTransform {
    /// It draws all that keeps a positive w.
    pub fn of(display_from_world: DMat4) -> Self {
        Self { display_from_world, horizon: display_from_world.row(3) }
    }

    /// The world ray that a ray in the miniature is the copy of.
    pub fn world_ray(&self, ray: Ray) -> Option<Ray> {
        let world_from_display = self.display_from_world.inverse();
        let start = world_from_display * ray.origin.extend(1.0);
        let way = world_from_display * ray.direction.extend(0.0);
        // Skip ahead to where the line shows something: past the horizon, and short of infinity.
        let entry = |plane: DVec4| {
            let inside = plane.dot(start);
            if inside < 0.0 { -inside / plane.dot(way) * (1.0 + 1e-9) } else { 0.0 }
        };
        let (a, b) = (entry(self.horizon), entry(DVec4::W));
        let origin = start + way * a.max(b);
        let direction = (way.xyz() * origin.w - origin.xyz() * way.w).try_normalize()?;
        (a.min(b) >= 0.0 && origin.project().is_finite())
            .then(|| Ray { origin: origin.project(), direction })
    }
}

/// It takes points with their w, so that they may lie at infinity.
pub struct Pen {
    pub painter: Painter,
    pub rect: Rect,
    /// Sizes on screen are multiplied by this.
    pub unit: f32,
    pub labels: RefCell<Labels>,
    miniature: DisplayTransform,
    observer: Camera,
    clip_from_world: DMat4,
}

impl Pen {
    /// It draws within the observer's viewport.
    pub fn new(
        painter: &Painter,
        &observer: &Camera,
        miniature: DisplayTransform,
        unit: f32,
    ) -> Self {
        let clip_from_world =
            observer.clip_from_world(Convention::WebGpu) * miniature.display_from_world;
        let [corner, size] =
            [observer.viewport().origin(), observer.viewport().size()].map(widgets::point);
        let rect = Rect::from_min_size(corner, size.to_vec2());
        let (painter, labels) = (painter.with_clip_rect(rect), RefCell::default());
        Self { painter, rect, unit, labels, miniature, observer, clip_from_world }
    }

    /// Paints the labels.
    pub fn finish(self) {
        self.labels.into_inner().paint(&self.painter, self.rect.shrink(3.0));
    }

    pub fn pixel_of(&self, point: DVec4) -> Option<DVec2> {
        let clip = self.clip_from_world * point;
        (self.miniature.horizon.dot(point) >= 0.0 && clip.w > 0.0)
            .then(|| self.to_pixel(clip))
            .filter(|pixel| pixel.is_finite() && pixel.abs().max_element() < 1e5)
    }

    pub fn place_of(&self, point: DVec4) -> Option<Pos2> {
        self.pixel_of(point).map(widgets::point)
    }

    /// The part of the view that a box may show in, after a matrix. `None` if it reaches out of sight.
    pub fn covered_by(&self, bounds: Aabb, through: DMat4) -> Option<Rect> {
        let corners = bounds.corners().into_iter().map(|corner| through * corner.extend(1.0));
        let places: Option<Vec<Pos2>> = corners.map(|corner| self.place_of(corner)).collect();
        places.map(|places| Rect::from_points(&places))
    }

    /// A direction at a point, as a unit vector along the observer's right, up and backward axes.
    pub fn as_seen(&self, from: DVec4, direction: DVec4) -> DVec3 {
        let [tail, way] = [from, direction].map(|point| self.miniature.display_from_world * point);
        let small = (way.xyz() * tail.w - tail.xyz() * way.w).normalize_or_zero();
        self.observer.pose().axes().transpose() * small
    }

    /// The ends of what shows of a line. It is cut in homogeneous space, before the divide, so an
    /// end behind either eye does no harm.
    pub fn visible(&self, mut a: DVec4, mut b: DVec4) -> Option<[Pos2; 2]> {
        let [x, y, w] = [0, 1, 3].map(|row| self.clip_from_world.row(row));
        for plane in [self.miniature.horizon, w - x, w + x, w - y, w + y] {
            let (inside_a, inside_b) = (plane.dot(a), plane.dot(b));
            let crossing = a.lerp(b, inside_a / (inside_a - inside_b));
            match (inside_a >= 0.0, inside_b >= 0.0) {
                (false, false) => return None,
                (false, true) => a = crossing,
                (true, false) => b = crossing,
                (true, true) => {}
            }
        }
        let ends = [a, b].map(|end| widgets::point(self.to_pixel(self.clip_from_world * end)));
        ends.iter().all(|end| self.rect.expand(2.0).contains(*end)).then_some(ends)
    }

    pub fn line(&self, a: DVec4, b: DVec4, stroke: Stroke) {
        if let Some(ends) = self.visible(a, b) {
            self.stroke(ends.into(), stroke, false);
        }
    }

    pub fn dashes(&self, a: DVec4, b: DVec4, stroke: Stroke) {
        if let Some(ends) = self.visible(a, b) {
            self.stroke(ends.into(), stroke, true);
        }
    }

    /// Through many points that lie close together.
    pub fn curve(&self, points: impl Iterator<Item = DVec4>, stroke: Stroke, dashed: bool) {
        // Dashes far out of sight would be many thousands.
        let near = self.rect.expand2(self.rect.size());
        let places: Vec<_> =
            points.map(|point| self.place_of(point).filter(|at| near.contains(*at))).collect();
        for run in places.split(Option::is_none) {
            self.stroke(run.iter().flatten().copied().collect(), stroke, dashed);
        }
    }

    /// A line on screen, which labels keep off.
    pub fn stroke(&self, path: Vec<Pos2>, stroke: Stroke, dashed: bool) {
        if stroke.color.a() == 0 {
            return;
        }
        self.labels.borrow_mut().lines.extend(path.array_windows());
        if dashed {
            self.painter.extend(Shape::dashed_line(
                &path,
                stroke,
                5.0 * self.unit,
                4.0 * self.unit,
            ));
        } else {
            self.painter.line(path, stroke);
        }
    }

    /// A convex shape.
    pub fn fill(&self, corners: &[DVec4], color: Color32) {
        let places: Option<Vec<Pos2>> =
            corners.iter().map(|corner| self.place_of(*corner)).collect();
        widgets::fill(&self.painter, &places.unwrap_or_default(), color);
    }

    pub fn arrow(&self, [tail, tip]: [Pos2; 2], stroke: Stroke, dashed: bool) {
        let head = (tip - tail).normalized() * (4.0 * stroke.width + 2.0).min(tip.distance(tail));
        self.stroke(vec![tail, tip - head * 0.8], stroke, dashed);
        let corners = vec![tip, tip - head + head.rot90() * 0.42, tip - head - head.rot90() * 0.42];
        self.painter.add(Shape::convex_polygon(corners, stroke.color, Stroke::NONE));
    }

    pub fn dot(&self, at: Pos2, radius: f32, color: Color32) {
        self.painter.circle_filled(at, radius, color);
        self.labels.borrow_mut().solids.push(Rect::from_pos(at).expand(radius));
    }

    /// Plain words beside a place.
    pub fn label(&self, at: Pos2, text: &str, color: Color32, toward: Option<Vec2>) {
        let block = Block::text(&self.painter, text, FontId::proportional(13.0), color);
        if color.a() > 0 {
            self.labels.borrow_mut().waiting.push(Label {
                block,
                color,
                at,
                clearance: 6.0,
                toward,
            });
        }
    }

    fn to_pixel(&self, clip: DVec4) -> DVec2 {
        self.observer.viewport().screen_from_ndc(clip.xyz() / clip.w, Convention::WebGpu).truncate()
    }
}
