//! Each kind of mark, painted.

use egui::{Color32, Pos2, Rect, Stroke, TextureId, Vec2};
use glam::{DMat4, DQuat, DVec3, DVec4};
use orbitlens::camera::{Camera, Lens, Viewport};

use super::grid;
use crate::formula::{Counters, SymbolColor};
use crate::lesson::figure::{LabelSide, Mark, MarkKind, PlacedMark};
use crate::session::Session;
use crate::ui::outside::camera_parts;
use crate::ui::outside::labels::Label;
use crate::ui::outside::pen::{DisplayTransform, Pen};
use crate::ui::typeset::{self, Typesetter};
use crate::ui::widgets::vector;
use crate::ui::{Views, style};

/// How much of its colour a ghost has.
const GHOST: f32 = 0.32;
/// The radius of a ring that can be dragged, in points.
pub const HANDLE: f32 = 9.0;

/// What marks are painted with, besides the pen.
#[derive(Clone, Copy)]
pub struct Canvas<'a> {
    pub setter: Typesetter<'a>,
    pub session: &'a Session,
    pub textures: Views<TextureId>,
    pub unit: f32,
}

/// Marks whose places are NDC, on the picture.
pub fn overlay(marks: &[Mark], picture: Rect, canvas: &Canvas<'_>) -> Option<()> {
    let (corner, size) = (vector(picture.min.to_vec2()), vector(picture.size()));
    let viewport = Viewport::new(size.x, size.y).ok()?.with_origin(corner).ok()?;
    let camera = Camera::look_at(DVec3::Z, DVec3::ZERO).ok()?.with_viewport(viewport);
    let observer = camera.with_lens(Lens::orthographic(2.0, -1.0, 3.0).ok()?);
    let miniature =
        DisplayTransform::of(DMat4::from_scale(DVec3::new(viewport.aspect(), 1.0, 1.0)));
    let pen = Pen::new(canvas.setter.painter, &observer, miniature, canvas.unit);
    paint(&pen, marks, canvas);
    pen.finish();
    Some(())
}

/// Ghosts lie under all else. Returns whether there was one.
pub fn paint(pen: &Pen, marks: &[Mark], canvas: &Canvas<'_>) -> bool {
    let scope = canvas.setter.scope;
    let copies = marks.iter().flat_map(|mark| (0..mark.repeat).map(move |index| (mark, index)));
    let placed = |(mark, index): (&Mark, usize), scope| mark.place(scope, index).ok().flatten();
    let now: Vec<_> = copies.clone().map(|copy| placed(copy, scope)).collect();
    let mut has_ghost = false;
    for (copy @ (mark, _), now) in copies.clone().zip(&now).filter(|((mark, _), _)| mark.ghost) {
        let began = scope.start.and_then(|start| placed(copy, start));
        if let Some(began) =
            began.filter(|began| now.as_ref().is_none_or(|now| now.differs_from(began)))
        {
            Brush { pen, canvas, mark, is_ghost: true }.paint(&began);
            has_ghost = true;
        }
    }
    for ((mark, index), now) in copies.zip(&now) {
        let brush = Brush { pen, canvas, mark, is_ghost: false };
        if let Some(place) = now.as_ref().and_then(|now| brush.paint(now)) {
            brush.label(place, index);
        }
    }
    has_ghost
}

struct Brush<'a> {
    pen: &'a Pen,
    canvas: &'a Canvas<'a>,
    mark: &'a Mark,
    is_ghost: bool,
}

/// Where a mark's label belongs.
struct LabelPlace {
    at: Pos2,
    clearance: f32,
    toward: Option<Vec2>,
}

impl Brush<'_> {
    fn paint(&self, placed: &PlacedMark) -> Option<LabelPlace> {
        let (pen, points, Canvas { session, textures, .. }) =
            (self.pen, &placed.points[..], self.canvas);
        match self.mark.kind {
            MarkKind::Point => return self.point(pen.place_of(points[0])?),
            MarkKind::Note => return Some(self.beside(pen.place_of(points[0])?, None)),
            MarkKind::Line => return self.lines(points.iter().copied(), 1.7),
            MarkKind::Arrow => return self.arrow(pen.visible(points[0], points[1])?),
            MarkKind::Span => return self.span(pen.visible(points[0], points[1])?),
            MarkKind::Fill => return self.fill(points),
            MarkKind::Angle | MarkKind::Square => return self.angle(points),
            MarkKind::Curve => return self.curve(points),
            MarkKind::Camera => return self.camera(placed.matrix()),
            MarkKind::Volume => return self.volume(points),
            MarkKind::Grid => {
                let corners = [0, 1].map(|end| (placed.through.inverse() * points[end]).project());
                grid::floor(
                    pen,
                    corners,
                    placed.through,
                    &self.canvas.setter.scaled(0.75).colored(style::FAINT),
                )
            }
            MarkKind::Picture => camera_parts::picture(pen, points, session, textures.picture),
            MarkKind::Scene => camera_parts::scene(pen, session, placed.matrix(), textures.outside),
            MarkKind::Room => {}
        }
        // What covers an area has its label at its first corner, and the scene at its origin.
        let first =
            if self.mark.kind == MarkKind::Scene { placed.matrix().w_axis } else { points[0] };
        Some(self.beside(pen.place_of(first)?, None))
    }

    fn label(&self, LabelPlace { at, clearance, toward }: LabelPlace, index: usize) {
        if !self.mark.label.is_empty() {
            let color = if self.mark.hue == SymbolColor::Grey { style::TEXT } else { self.color() };
            let counters = Counters { index: index as f64, along: 0.0 };
            let setter = Typesetter { counters, color, ..self.canvas.setter };
            let block = typeset::paragraph(&setter, &self.mark.label, f32::INFINITY);
            let toward = self.mark.side.map(way).or(toward);
            self.pen.labels.borrow_mut().waiting.push(Label {
                block,
                color,
                at,
                clearance,
                toward,
            });
        }
    }

    fn color(&self) -> Color32 {
        style::color_of(self.mark.hue).gamma_multiply(if self.is_ghost { GHOST } else { 1.0 })
    }

    /// Grey is for what only helps, and is thinner.
    fn stroke(&self, width: f32) -> Stroke {
        let helps = self.mark.hue == SymbolColor::Grey || self.is_ghost;
        Stroke::new(if helps { width.min(1.3) } else { width } * self.pen.unit, self.color())
    }

    fn beside(&self, at: Pos2, toward: Option<Vec2>) -> LabelPlace {
        LabelPlace { at, clearance: 6.0 * self.pen.unit, toward }
    }

    /// A ring is one that can be dragged.
    fn point(&self, at: Pos2) -> Option<LabelPlace> {
        if !self.pen.rect.expand(1.0).contains(at) {
            return self.pointer_to(at);
        }
        let is_handle = !self.mark.drag.is_empty() && !self.is_ghost;
        let radius = if is_handle { HANDLE } else { 4.5 } * self.pen.unit;
        if is_handle {
            self.pen.dot(at, radius, style::PANEL.gamma_multiply(0.25));
            self.pen.painter.circle_stroke(at, radius, (2.2 * self.pen.unit, self.color()));
        }
        self.pen.dot(at, if is_handle { radius / 3.0 } else { radius }, self.color());
        Some(LabelPlace { at, clearance: radius + 4.0 * self.pen.unit, toward: None })
    }

    /// A point that is out of sight leaves an arrow at the edge, unless it is one of many.
    fn pointer_to(&self, at: Pos2) -> Option<LabelPlace> {
        let tip = self.pen.rect.shrink(2.0).clamp(at);
        let inward = (tip - at).normalized();
        let tail = tip + inward * 22.0 * self.pen.unit;
        (self.mark.repeat == 1 && !self.is_ghost).then(|| {
            self.pen.arrow([tail, tip], self.stroke(2.4), false);
            self.beside(tail, Some(inward))
        })
    }

    fn lines(&self, points: impl Iterator<Item = DVec4>, width: f32) -> Option<LabelPlace> {
        let points: Vec<DVec4> = points.collect();
        let shown: Vec<_> =
            points.array_windows().filter_map(|[a, b]| self.pen.visible(*a, *b)).collect();
        shown
            .iter()
            .for_each(|ends| self.pen.stroke(ends.into(), self.stroke(width), self.mark.dashed));
        shown.get(shown.len() / 2).map(|[a, b]| self.beside(a.lerp(*b, 0.5), None))
    }

    fn arrow(&self, ends @ [tail, tip]: [Pos2; 2]) -> Option<LabelPlace> {
        self.pen.arrow(ends, self.stroke(2.4), self.mark.dashed);
        Some(self.beside(tip, Some((tip - tail).normalized())))
    }

    /// A length. One that stands aside is thin, with a tick at each end.
    fn span(&self, ends: [Pos2; 2]) -> Option<LabelPlace> {
        let aside = self.mark.side.map_or(Vec2::ZERO, way)
            * self.mark.aside as f32
            * self.canvas.setter.size;
        let [a, b] = ends.map(|end| end + aside);
        let across = (b - a).normalized().rot90();
        if aside == Vec2::ZERO {
            self.pen.stroke(vec![a, b], self.stroke(4.0), self.mark.dashed);
        } else {
            let tick = across * 4.0 * self.pen.unit;
            self.pen.stroke(vec![a, b], self.stroke(1.6), self.mark.dashed);
            for end in [a, b] {
                self.pen.stroke(vec![end - tick, end + tick], self.stroke(1.6), false);
            }
        }
        Some(self.beside(a.lerp(b, 0.5), Some(across)))
    }

    fn fill(&self, corners: &[DVec4]) -> Option<LabelPlace> {
        if !self.is_ghost && !self.mark.dashed {
            self.pen.fill(corners, self.color().gamma_multiply(0.16));
        }
        self.lines(corners.iter().chain(&corners[..1]).copied(), 1.4);
        let middle =
            corners.iter().map(|corner| corner.project()).sum::<DVec3>() / corners.len() as f64;
        Some(self.beside(self.pen.place_of(middle.extend(1.0))?, None))
    }

    /// An arc about the middle point, or the square of a right angle.
    fn angle(&self, points: &[DVec4]) -> Option<LabelPlace> {
        let (vertex, at) = (points[1].project(), self.pen.place_of(points[1])?);
        let [from, to] = [0, 2].map(|end| (points[end].project() - vertex).normalize_or_zero());
        let seen = |way: DVec3| self.pen.as_seen(points[1], way.extend(0.0));
        let on_screen = |way: DVec3, radius: f32| {
            let way = seen(way) * way.length();
            at + Vec2::new(way.x as f32, -way.y as f32) * radius * self.pen.unit
        };
        let aside = self.mark.aside as f32 * 17.0;
        if self.mark.kind == MarkKind::Square {
            let corners = [from, from + to, to].map(|way| on_screen(way, 15.0 + aside));
            self.pen.stroke(corners.into(), self.stroke(1.3), self.mark.dashed);
            return Some(self.beside(corners[1], Some((corners[1] - at).normalized())));
        }
        let (axis, whole) = (from.cross(to).try_normalize()?, from.angle_between(to));
        let radius = 44.0 + aside;
        let arc =
            (0..=24).map(|n| DQuat::from_axis_angle(axis, whole * f64::from(n) / 24.0) * from);
        let arc: Vec<Pos2> = arc.map(|way| on_screen(way, radius)).collect();
        let place = self.beside(arc[12], Some((arc[12] - at).normalized()));
        self.pen.stroke(arc, self.stroke(2.0), self.mark.dashed);
        Some(place)
    }

    fn curve(&self, points: &[DVec4]) -> Option<LabelPlace> {
        self.pen.curve(points.iter().copied(), self.stroke(2.4), self.mark.dashed);
        Some(self.beside(self.pen.place_of(points[points.len() / 2])?, None))
    }

    fn camera(&self, frame: DMat4) -> Option<LabelPlace> {
        let room = camera_parts::body(self.pen, frame, self.color())?;
        let clearance = room.size().max_elem() / 2.0 + 3.0 * self.pen.unit;
        Some(LabelPlace { at: room.center(), clearance, toward: Some(Vec2::DOWN) })
    }

    /// With its near face shaded, and dashes from there to a frustum's apex.
    fn volume(&self, corners: &[DVec4]) -> Option<LabelPlace> {
        let (near, far, apex) = (&corners[..4], &corners[4..8], corners[8]);
        if !self.is_ghost {
            self.pen.fill(near, self.color().gamma_multiply(0.22));
            let faint = Stroke::new(self.pen.unit, self.color().gamma_multiply(0.55));
            let is_frustum = apex.w > 1e-9 * apex.truncate().length() && !self.mark.dashed;
            near.iter()
                .filter(|_| is_frustum)
                .for_each(|corner| self.pen.dashes(apex, *corner, faint));
        }
        camera_parts::edges(self.pen, [near, far], self.stroke(1.5), self.mark.dashed);
        Some(self.beside(self.pen.place_of(far[1].midpoint(near[1]))?, None))
    }
}

fn way(side: LabelSide) -> Vec2 {
    match side {
        LabelSide::Above => Vec2::UP,
        LabelSide::Below => Vec2::DOWN,
        LabelSide::Left => Vec2::LEFT,
        LabelSide::Right => Vec2::RIGHT,
        LabelSide::On => Vec2::ZERO,
    }
}
