//! Lines and labels in the observer's view, placed by their world positions.

use std::cell::RefCell;

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};
use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::{Aabb, Camera, Convention, Ray};

use super::morph::Morph;
use super::{style, widgets};

/// It takes world points with their w, so that they may lie at infinity.
pub struct Pen {
    pub painter: Painter,
    pub morph: Morph,
    pub rect: Rect,
    observer: Camera,
    clip_from_world: DMat4,
    /// Where labels already are.
    taken: RefCell<Vec<Rect>>,
    /// Objects, which a label covers only if it has no other place.
    pub scenery: Vec<Rect>,
}

impl Pen {
    pub fn new(painter: Painter, rect: Rect, &observer: &Camera, morph: Morph) -> Self {
        let clip_from_world = observer.clip_from_world(Convention::WebGpu) * morph.stage_from_world;
        let (taken, scenery) = Default::default();
        Self { painter, morph, rect, observer, clip_from_world, taken, scenery }
    }

    pub fn pixel_of(&self, point: DVec4) -> Option<DVec2> {
        let clip = self.clip_from_world * point;
        (self.morph.horizon.dot(point) >= 0.0 && clip.w > 0.0)
            .then(|| self.to_pixel(clip))
            .filter(|pixel| pixel.abs().max_element() < 1e5)
    }

    pub fn place_of(&self, point: DVec4) -> Option<Pos2> {
        self.pixel_of(point).map(widgets::point)
    }

    /// The part of the view that a box may show in. `None` if it reaches out of sight.
    pub fn covered_by(&self, bounds: Aabb) -> Option<Rect> {
        let corners: Option<Vec<Pos2>> =
            bounds.corners().into_iter().map(|corner| self.place_of(corner.extend(1.0))).collect();
        corners.map(|corners| Rect::from_points(&corners))
    }

    /// The world ray under a pixel of the view.
    pub fn ray(&self, pixel: DVec2) -> Option<Ray> {
        self.morph.unmorph(self.observer.ray(pixel))
    }

    /// The ends of what shows of a line. It is cut in homogeneous space, before the divide, so an
    /// end behind either eye does no harm.
    fn visible(&self, mut a: DVec4, mut b: DVec4) -> Option<[Pos2; 2]> {
        let [x, y, w] = [0, 1, 3].map(|row| self.clip_from_world.row(row));
        for plane in [self.morph.horizon, w - x, w + x, w - y, w + y] {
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
        if let Some(ends) = self.visible(a, b).filter(|_| stroke.color.a() > 0) {
            self.painter.line_segment(ends, stroke);
        }
    }

    pub fn dashes(&self, a: DVec4, b: DVec4, stroke: Stroke) {
        if let Some(ends) = self.visible(a, b) {
            self.painter.extend(Shape::dashed_line(&ends, stroke, 4.0, 4.0));
        }
    }

    /// A curve through `point_at(0)` to `point_at(1)`.
    pub fn curve(&self, point_at: impl Fn(f64) -> DVec4, stroke: Stroke) {
        const PIECES: u32 = 48;
        let points = (0..=PIECES).map(|end| point_at(f64::from(end) / f64::from(PIECES)));
        let places: Vec<_> = points.map(|point| self.place_of(point)).collect();
        for run in places.split(Option::is_none) {
            self.painter.line(run.iter().flatten().copied().collect(), stroke);
        }
    }

    pub fn fill(&self, corners: [DVec4; 4], color: Color32) {
        if let [Some(a), Some(b), Some(c), Some(d)] = corners.map(|corner| self.place_of(corner)) {
            widgets::fill(&self.painter, &[a, b, c, d], color);
        }
    }

    pub fn arrow(&self, from: DVec4, to: DVec3, name: &str, stroke: Stroke) {
        if let [Some(tail), Some(tip)] = [from, to.extend(1.0)].map(|end| self.place_of(end)) {
            self.flat_arrow(tail, tip, name, stroke);
        }
    }

    /// A world direction, drawn from the view's bottom left corner.
    pub fn compass_needle(&self, direction: DVec4, name: &str, stroke: Stroke) {
        let seen = self.as_seen((self.morph.stage_from_world * direction).xyz(), 22.0);
        let tail = self.rect.left_bottom() + vec2(38.0, -38.0);
        self.flat_arrow(tail, tail + seen, name, stroke);
    }

    /// A direction from a point, at a length that does not depend on the scale.
    pub fn needle(&self, from: DVec4, direction: DVec4, name: &str, stroke: Stroke) {
        let [tail, way] = [from, direction].map(|point| self.morph.stage_from_world * point);
        let seen = self.as_seen(way.xyz() * tail.w - tail.xyz() * way.w, 48.0);
        if let Some(tail) = self.place_of(from).filter(|_| seen.length() > 4.0) {
            self.flat_arrow(tail, tail + seen, name, stroke);
        }
    }

    /// A direction on the stage, `length` points long where it lies across the view.
    fn as_seen(&self, direction: DVec3, length: f64) -> Vec2 {
        let seen = self.observer.pose().axes().transpose() * direction.normalize_or_zero() * length;
        vec2(seen.x as f32, -seen.y as f32)
    }

    fn flat_arrow(&self, tail: Pos2, tip: Pos2, name: &str, stroke: Stroke) {
        let along = (tip - tail).normalized();
        self.painter.line_segment([tail, tip - along * 3.0], stroke);
        let (base, side) = (tip - along * 7.0, along.rot90() * 3.0);
        let head = vec![tip, base + side, base - side];
        self.painter.add(Shape::convex_polygon(head, stroke.color, Stroke::NONE));
        let places = [along * 8.0, along * 6.0 + side * 3.0, along * 6.0 - side * 3.0];
        self.write(name, stroke.color, places.map(|offset| (tip + offset, Align2::CENTER_CENTER)));
    }

    pub fn dot(&self, point: DVec4, name: Option<&str>, color: Color32) {
        let Some(at) = self.place_of(point) else { return };
        self.painter.circle_filled(at, 3.0, color);
        if let Some(name) = name {
            self.label(point, name, color);
        }
    }

    /// Writes beside a point, on the first side that is free. Where all are taken it stands
    /// further off, at the end of a thin line.
    pub fn label(&self, point: DVec4, text: &str, color: Color32) {
        let Some(at) = self.place_of(point) else { return };
        let mut sides =
            [Align2::LEFT_BOTTOM, Align2::RIGHT_BOTTOM, Align2::LEFT_TOP, Align2::RIGHT_TOP];
        // Outward first, where the picture is emptier.
        let inwardness = |side: &Align2| side.to_sign().dot(at - self.rect.center());
        sides.sort_by(|a, b| inwardness(a).total_cmp(&inwardness(b)));
        let rings = [vec2(5.0, 4.0), vec2(8.0, 26.0), vec2(30.0, 44.0), vec2(50.0, 70.0)];
        let places =
            rings.into_iter().flat_map(|away| sides.map(|side| (at - side.to_sign() * away, side)));
        let Some(rect) = self.write(text, color, places) else { return };
        if rect.distance_to_pos(at) > 10.0 {
            self.painter.line_segment([at, rect.clamp(at)], (1.0, color.gamma_multiply(0.4)));
        }
    }

    fn write(
        &self,
        text: &str,
        color: Color32,
        places: impl IntoIterator<Item = (Pos2, Align2)>,
    ) -> Option<Rect> {
        let words = self.painter.layout_no_wrap(text.to_owned(), FontId::proportional(13.0), color);
        let mut taken = self.taken.borrow_mut();
        let avoids = |all: &[Rect], rect: &Rect| !all.iter().any(|other| other.intersects(*rect));
        let rect = places
            .into_iter()
            .map(|(at, side)| side.anchor_size(at, words.size()))
            .filter(|rect| color.a() > 0 && self.rect.contains_rect(*rect) && avoids(&taken, rect))
            .min_by_key(|rect| !avoids(&self.scenery, rect))?;
        let paper = style::PANEL.gamma_multiply(0.7 * f32::from(color.a()) / 255.0);
        self.painter.rect_filled(rect.expand2(vec2(2.0, 0.0)), 3.0, paper);
        self.painter.galley(rect.min, words, color);
        taken.push(rect);
        Some(rect)
    }

    fn to_pixel(&self, clip: DVec4) -> DVec2 {
        self.observer.viewport().screen_from_ndc(clip.xyz() / clip.w, Convention::WebGpu).truncate()
    }
}
