//! Draws each kind of mark.

use egui::{Color32, Pos2, Rect, Stroke, Vec2, vec2};
use glam::{DMat4, DVec3, DVec4};
use orbitlens::camera::{Camera, CameraError, Lens, Viewport};

use super::outline::{AngleOutline, direction_of};
use crate::formula::{Counters, Evaluator, SymbolColor};
use crate::lesson::figure::{Mark, MarkKind, PlacedMark};
use crate::session::Session;
use crate::text::round_below;
use crate::ui::Theme;
use crate::ui::outside::camera_parts::{self, Apex, Volume};
use crate::ui::outside::{DisplayTransform, Floor, FloorStyle, Label, Pen};
use crate::ui::typeset::{self, Typesetter};
use crate::ui::widgets::to_dvec2;

const GHOST_OPACITY: f32 = 0.32;
// These sizes are in points, before they are multiplied by the page's scale.
pub const HANDLE_RADIUS: f32 = 9.0;
const DOT_RADIUS: f32 = 4.5;

/// The data that is needed to draw the marks of a figure. The [`Pen`] is passed separately.
#[derive(Clone, Copy)]
pub struct Canvas<'a> {
    /// The typesetter for labels. Its evaluator gives the current positions of the marks.
    pub typesetter: Typesetter<'a>,
    /// The evaluator for the start of the step. It is used to draw faint copies of the marks at
    /// their initial positions.
    pub initial: &'a Evaluator<'a>,
    pub session: &'a Session,
    /// The factor by which sizes on screen are multiplied.
    pub scale: f32,
}

/// Draws marks whose positions are in NDC over the camera's picture.
pub fn paint_overlay(marks: &[Mark], picture: Rect, canvas: &Canvas<'_>) {
    let Ok(observer) = overlay_observer(picture) else { return };
    let display_from_ndc = DMat4::from_scale(DVec3::new(observer.viewport().aspect(), 1.0, 1.0));
    let transform = DisplayTransform::new(display_from_ndc);
    let mut pen = Pen::new(canvas.typesetter.painter, &observer, transform, canvas.scale);
    // The picture does not change with the theme, so neither do the marks on top of it.
    let palette = Theme::Dark.palette();
    pen.palette = palette;
    let typesetter = Typesetter { palette, ..canvas.typesetter };
    paint(&pen, marks, &Canvas { typesetter, ..*canvas });
    pen.finish();
}

/// Returns an observer that looks along -z, and shows y from -1 to 1 in `picture`.
fn overlay_observer(picture: Rect) -> Result<Camera, CameraError> {
    let size = to_dvec2(picture.size());
    let viewport = Viewport::new(size.x, size.y)?.with_origin(to_dvec2(picture.min.to_vec2()))?;
    let camera = Camera::look_at(DVec3::Z, DVec3::ZERO)?.with_viewport(viewport);
    Ok(camera.with_lens(Lens::orthographic(2.0, -1.0, 3.0)?))
}

/// Draws the marks. A mark with `ghost = true` that has moved also gets a *ghost*, which is a faint
/// copy at its initial position. Returns whether any ghost was drawn.
pub fn paint(pen: &Pen, marks: &[Mark], canvas: &Canvas<'_>) -> bool {
    let mut copies = Vec::new();
    for mark in marks {
        for index in 0..mark.repeat {
            copies.push((mark, index, mark.place(canvas.typesetter.evaluator, index)));
        }
    }
    let mut has_ghost = false;
    for (mark, index, current) in &copies {
        if mark.ghost
            && let Some(initial) = mark.place(canvas.initial, *index)
            && current.as_ref().is_none_or(|current| current.differs_from(&initial))
        {
            MarkPainter { pen, canvas, mark, is_ghost: true }.paint(&initial);
            has_ghost = true;
        }
    }
    for (mark, index, current) in copies {
        let painter = MarkPainter { pen, canvas, mark, is_ghost: false };
        if let Some(placed) = current
            && let Some(anchor) = painter.paint(&placed)
        {
            painter.add_label(anchor, index);
        }
    }
    has_ghost
}

struct MarkPainter<'a> {
    pen: &'a Pen,
    canvas: &'a Canvas<'a>,
    mark: &'a Mark,
    is_ghost: bool,
}

/// The position that a mark's label refers to. The fields are the same as those of [`Label`].
struct LabelAnchor {
    position: Pos2,
    clearance: f32,
    direction: Option<Vec2>,
}

impl MarkPainter<'_> {
    /// Draws the mark at one position. Returns the anchor for its label, or `None` if the mark is
    /// not visible.
    fn paint(&self, placed: &PlacedMark) -> Option<LabelAnchor> {
        let pen = self.pen;
        let points = placed.points.as_slice();
        let session = self.canvas.session;
        match self.mark.kind {
            MarkKind::Point => self.point(pen.project(points[0])?),
            MarkKind::Note | MarkKind::Invisible => self.anchor_at(points[0]),
            MarkKind::Line => self.polyline(points, 1.7),
            MarkKind::Arrow => self.arrow(pen.clip_line(points[0], points[1])?),
            MarkKind::Span => self.span(pen.clip_line(points[0], points[1])?),
            MarkKind::Fill => self.fill(points),
            MarkKind::Angle | MarkKind::RightAngle => self.angle(points),
            MarkKind::Curve => self.curve(points),
            MarkKind::Camera => self.camera(placed.matrix()),
            MarkKind::Volume => self.volume(points),
            MarkKind::Grid => self.grid(placed),
            MarkKind::Picture => {
                camera_parts::picture(pen, points.first_chunk()?, session);
                self.anchor_at(points[0])
            }
            MarkKind::Scene => {
                camera_parts::scene(pen, session.scene(), placed.matrix());
                self.anchor_at(placed.matrix().w_axis)
            }
        }
    }

    /// Adds the mark's label, if it has one. `index` is the number of the mark's repetition.
    fn add_label(&self, anchor: LabelAnchor, index: usize) {
        if self.mark.label.is_empty() {
            return;
        }
        // Grey lines are faint on purpose, but their labels must be readable.
        let color = match self.mark.color {
            SymbolColor::Grey => self.pen.palette.text,
            color => self.pen.palette.symbol(color),
        };
        let typesetter =
            Typesetter { counters: Counters::for_copy(index), color, ..self.canvas.typesetter };
        self.pen.labels.borrow_mut().pending.push(Label {
            block: typeset::paragraph(&typesetter, &self.mark.label, f32::INFINITY),
            color,
            anchor: anchor.position,
            clearance: anchor.clearance,
            direction: self.mark.side.map(direction_of).or(anchor.direction),
        });
    }

    fn color(&self) -> Color32 {
        let opacity = if self.is_ghost { GHOST_OPACITY } else { 1.0 };
        self.pen.palette.shape(self.mark.color).gamma_multiply(opacity)
    }

    /// Returns a stroke in the mark's colour. The stroke is thinner for grey helper lines, and for
    /// the faint copy that shows a mark's initial position.
    fn stroke(&self, width: f32) -> Stroke {
        let is_secondary = self.mark.color == SymbolColor::Grey || self.is_ghost;
        let width = if is_secondary { width.min(1.3) } else { width };
        Stroke::new(width * self.pen.scale, self.color())
    }

    fn anchor(&self, position: Pos2, direction: Option<Vec2>) -> LabelAnchor {
        LabelAnchor { position, clearance: 6.0 * self.pen.scale, direction }
    }

    fn anchor_at(&self, point: DVec4) -> Option<LabelAnchor> {
        Some(self.anchor(self.pen.project(point)?, None))
    }

    /// Draws a dot, or a ring if the point can be dragged.
    fn point(&self, position: Pos2) -> Option<LabelAnchor> {
        let pen = self.pen;
        if !pen.rect.expand(1.0).contains(position) {
            return self.off_screen_arrow(position);
        }
        let is_handle = !self.mark.drag.is_empty() && !self.is_ghost;
        let radius = if is_handle { HANDLE_RADIUS } else { DOT_RADIUS } * pen.scale;
        if is_handle {
            pen.dot(position, radius, pen.palette.background.gamma_multiply(0.25));
            pen.painter.circle_stroke(position, radius, (2.2 * pen.scale, self.color()));
            pen.dot(position, radius / 3.0, self.color());
        } else {
            pen.dot(position, radius, self.color());
        }
        Some(LabelAnchor { position, clearance: radius + 4.0 * pen.scale, direction: None })
    }

    /// Draws an arrow at the edge of the view that points toward a point outside it.
    fn off_screen_arrow(&self, position: Pos2) -> Option<LabelAnchor> {
        // Arrows for all copies of a repeated point would clutter the figure.
        if self.mark.repeat > 1 || self.is_ghost {
            return None;
        }
        let tip = self.pen.rect.shrink(2.0).clamp(position);
        let inward = (tip - position).normalized();
        let tail = tip + inward * 22.0 * self.pen.scale;
        self.pen.arrow(tail, tip, self.stroke(2.4), false);
        Some(self.anchor(tail, Some(inward)))
    }

    /// Draws straight segments through the points. The label goes on the middle visible segment.
    fn polyline(&self, points: &[DVec4], width: f32) -> Option<LabelAnchor> {
        let segments: Vec<[Pos2; 2]> =
            points.array_windows().filter_map(|[a, b]| self.pen.clip_line(*a, *b)).collect();
        for segment in &segments {
            self.pen.screen_path(segment.into(), self.stroke(width), self.mark.dashed);
        }
        let [a, b] = segments.get(segments.len() / 2)?;
        Some(self.anchor(a.lerp(*b, 0.5), None))
    }

    fn arrow(&self, [tail, tip]: [Pos2; 2]) -> Option<LabelAnchor> {
        self.pen.arrow(tail, tip, self.stroke(2.4), self.mark.dashed);
        Some(self.anchor(tip, Some((tip - tail).normalized())))
    }

    /// Draws a length: a thick line, or a thin dimension line with end ticks if it is offset.
    fn span(&self, ends: [Pos2; 2]) -> Option<LabelAnchor> {
        let direction = self.mark.side.map_or(Vec2::ZERO, direction_of);
        let offset = direction * self.mark.aside as f32 * self.canvas.typesetter.size;
        let [a, b] = ends.map(|end| end + offset);
        let perpendicular = (b - a).normalized().rot90();
        if offset == Vec2::ZERO {
            self.pen.screen_path(vec![a, b], self.stroke(4.0), self.mark.dashed);
        } else {
            self.pen.screen_path(vec![a, b], self.stroke(1.6), self.mark.dashed);
            let tick = perpendicular * 4.0 * self.pen.scale;
            for end in [a, b] {
                self.pen.screen_path(vec![end - tick, end + tick], self.stroke(1.6), false);
            }
        }
        Some(self.anchor(a.lerp(b, 0.5), Some(perpendicular)))
    }

    fn fill(&self, vertices: &[DVec4]) -> Option<LabelAnchor> {
        if !self.is_ghost && !self.mark.dashed {
            self.pen.fill(vertices, self.color().gamma_multiply(0.16));
        }
        let closed_outline = [vertices, &vertices[..1]].concat();
        self.polyline(&closed_outline, 1.4);
        let sum: DVec3 = vertices.iter().map(|vertex| vertex.project()).sum();
        self.anchor_at((sum / vertices.len() as f64).extend(1.0))
    }

    /// Draws the angle at the second of three points, as an arc or as a right-angle sign. Both have a
    /// fixed size on screen.
    fn angle(&self, points: &[DVec4]) -> Option<LabelAnchor> {
        let vertex = points[1];
        let center = self.pen.project(vertex)?;
        let outline = AngleOutline::new(self.mark, points)?;
        let mut path = Vec::new();
        for vector in outline.vectors {
            let in_view = self.pen.direction_in_view(vertex, vector.extend(0.0)) * vector.length();
            let offset = vec2(in_view.x as f32, -in_view.y as f32) * outline.size * self.pen.scale;
            path.push(center + offset);
        }
        let width = if self.mark.kind == MarkKind::RightAngle { 1.3 } else { 2.0 };
        let middle = path[path.len() / 2];
        self.pen.screen_path(path, self.stroke(width), self.mark.dashed);
        Some(self.anchor(middle, Some((middle - center).normalized())))
    }

    fn curve(&self, points: &[DVec4]) -> Option<LabelAnchor> {
        self.pen.curve(points.iter().copied(), self.stroke(2.4), self.mark.dashed);
        self.anchor_at(points[points.len() / 2])
    }

    fn camera(&self, figure_from_view: DMat4) -> Option<LabelAnchor> {
        let mut color = self.color();
        if self.mark.color == SymbolColor::White {
            color = self.pen.palette.camera.gamma_multiply(f32::from(color.a()) / 255.0);
        }
        let area = camera_parts::body(self.pen, figure_from_view, color)?;
        let clearance = area.size().max_elem() / 2.0 + 3.0 * self.pen.scale;
        Some(LabelAnchor { position: area.center(), clearance, direction: Some(Vec2::DOWN) })
    }

    /// Draws a view volume from its four near corners, its four far corners and its apex.
    fn volume(&self, points: &[DVec4]) -> Option<LabelAnchor> {
        let ([near, far], [apex]) = points.as_chunks() else { return None };
        let is_frustum = apex.w > 1e-9 * apex.truncate().length();
        let shows_apex = is_frustum && !self.is_ghost && !self.mark.dashed;
        let apex_stroke = Stroke::new(self.pen.scale, self.color().gamma_multiply(0.55));
        let volume = Volume {
            near: *near,
            far: *far,
            stroke: self.stroke(1.5),
            is_cut_short: self.mark.dashed,
            near_fill: (!self.is_ghost).then(|| self.color().gamma_multiply(0.22)),
            apex: shows_apex.then_some(Apex { position: *apex, stroke: apex_stroke, dashed: true }),
        };
        volume.paint(self.pen);
        self.anchor_at(far[1].midpoint(near[1]))
    }

    fn grid(&self, placed: &PlacedMark) -> Option<LabelAnchor> {
        // The grid is numbered in the mark's own coordinates, so undo `through`.
        let inverse = placed.through.inverse();
        let [a, b] = [0, 1].map(|corner| (inverse * placed.points[corner]).project());
        let min = a.min(b);
        let max = a.max(b);
        let spacing = round_below((max - min).max_element() / 4.0);
        let typesetter = self.canvas.typesetter.scaled(0.75).colored(self.pen.palette.faint);
        let floor = Floor { min, max, spacing, transform: placed.through };
        floor.paint(self.pen, &FloorStyle::Numbered(&typesetter));
        self.anchor_at(placed.points[0])
    }
}
