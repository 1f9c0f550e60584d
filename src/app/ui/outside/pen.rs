//! Draws lines and labels that are given in 3D into an observer's view.

use std::cell::{Cell, RefCell};

use egui::{
    Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, TextureId, Vec2,
};
use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::{Aabb, Camera, Convention};

use super::labels::{Label, Labels};
use super::paths;
use super::transform::DisplayTransform;
use crate::ui::palette::Palette;
use crate::ui::typeset::Block;
use crate::ui::widgets::{FULL_UV, to_pos2};

/// A point further than this many pixels from the window is not drawn. At that distance, the `f32`
/// coordinates that egui uses become too coarse.
const MAX_PIXEL_COORDINATE: f64 = 1e5;
const DASH_LENGTH: f32 = 5.0;
const DASH_GAP: f32 = 4.0;
/// The maximum number of dashes in one view. Each dash is a separate shape, so any further dashed
/// lines are drawn solid.
const MAX_DASHES: usize = 20_000;
/// The maximum total area of the triangles in one view, as a multiple of the view's area. Filling
/// the view once takes several milliseconds on a software rasteriser, so further triangles are
/// skipped.
const MAX_FILLED_LAYERS: f32 = 40.0;
/// The maximum number of times that a texture of the whole view is drawn, for the same reason.
const MAX_VIEW_TEXTURES: usize = 8;

/// Draws into the viewport of an observer.
///
/// Points are homogeneous coordinates (`DVec4`), so they may lie at infinity. Positions on screen
/// are `Pos2`. Call [`Self::finish`] at the end to draw the labels.
pub struct Pen {
    pub painter: Painter,
    /// The observer's viewport.
    pub rect: Rect,
    /// The factor by which line widths and other sizes on screen are multiplied.
    pub scale: f32,
    pub palette: &'static Palette,
    pub labels: RefCell<Labels>,
    dash_count: Cell<usize>,
    filled_area: Cell<f32>,
    view_texture_count: Cell<usize>,
    transform: DisplayTransform,
    observer: Camera,
    clip_from_world: DMat4,
    /// The planes that lines are clipped against: the transform's, and the four sides of the view.
    clip_planes: [DVec4; 5],
}

impl Pen {
    pub fn new(
        painter: &Painter,
        observer: &Camera,
        transform: DisplayTransform,
        scale: f32,
    ) -> Self {
        let clip_from_world =
            observer.clip_from_world(Convention::WebGpu) * transform.display_from_world;
        let [x, y, w] = [0, 1, 3].map(|row| clip_from_world.row(row));
        let viewport = observer.viewport();
        let rect =
            Rect::from_min_size(to_pos2(viewport.origin()), to_pos2(viewport.size()).to_vec2());
        Self {
            painter: painter.with_clip_rect(rect),
            rect,
            scale,
            palette: Palette::of(painter.ctx()),
            labels: RefCell::default(),
            dash_count: Cell::new(0),
            filled_area: Cell::new(0.0),
            view_texture_count: Cell::new(0),
            transform,
            observer: *observer,
            clip_from_world,
            clip_planes: [transform.clip_plane, w - x, w + x, w - y, w + y],
        }
    }

    /// Positions and draws all labels.
    pub fn finish(self) {
        self.labels.into_inner().paint(
            &self.painter,
            self.rect.shrink(3.0),
            self.palette.background,
        );
    }

    /// Returns the position of a point on screen, which may be outside the view.
    pub fn project(&self, point: DVec4) -> Option<Pos2> {
        let clip = self.clip_from_world * point;
        let is_drawn = self.transform.clip_plane.dot(point) >= 0.0 && clip.w > 0.0;
        if !is_drawn {
            return None;
        }
        let pixel = self.clip_to_pixel(clip);
        let is_in_range = pixel.is_finite() && pixel.abs().max_element() < MAX_PIXEL_COORDINATE;
        is_in_range.then(|| to_pos2(pixel))
    }

    /// Returns the rectangle on screen that contains a box after it is transformed by `matrix`.
    /// Returns `None` if a corner cannot be projected.
    pub fn project_box(&self, bounds: Aabb, matrix: DMat4) -> Option<Rect> {
        let mut rect = Rect::NOTHING;
        for corner in bounds.corners() {
            rect.extend_with(self.project(matrix * corner.extend(1.0))?);
        }
        Some(rect)
    }

    /// Converts a direction at `point` to a unit vector in the observer's view space.
    pub fn direction_in_view(&self, point: DVec4, direction: DVec4) -> DVec3 {
        let point = self.transform.display_from_world * point;
        let direction = self.transform.display_from_world * direction;
        // The transform may be a perspective one, so the direction depends on the point.
        let displayed = (direction.xyz() * point.w - point.xyz() * direction.w).normalize_or_zero();
        self.observer.pose().axes().transpose() * displayed
    }

    /// Clips a line segment to the view, and returns the ends of the visible part on screen.
    ///
    /// Clipping happens before the perspective divide, so an end may be behind the observer.
    pub fn clip_line(&self, mut a: DVec4, mut b: DVec4) -> Option<[Pos2; 2]> {
        for plane in self.clip_planes {
            let distance_a = plane.dot(a);
            let distance_b = plane.dot(b);
            let crossing = || a.lerp(b, distance_a / (distance_a - distance_b));
            match (distance_a >= 0.0, distance_b >= 0.0) {
                (false, false) => return None,
                (false, true) => a = crossing(),
                (true, false) => b = crossing(),
                (true, true) => {}
            }
        }
        let ends = [a, b].map(|end| to_pos2(self.clip_to_pixel(self.clip_from_world * end)));
        // An end can still be invalid, for example if the line passes through the observer's eye.
        ends.iter().all(|end| self.rect.expand(2.0).contains(*end)).then_some(ends)
    }

    /// Draws a border around the view.
    pub fn border(&self) {
        self.painter.rect_stroke(self.rect, 0.0, (1.0, self.palette.grid), StrokeKind::Inside);
    }

    pub fn line(&self, a: DVec4, b: DVec4, stroke: Stroke, dashed: bool) {
        if let Some(ends) = self.clip_line(a, b) {
            self.screen_path(ends.into(), stroke, dashed);
        }
    }

    /// Draws a smooth curve through many closely spaced points.
    pub fn curve(&self, points: impl Iterator<Item = DVec4>, stroke: Stroke, dashed: bool) {
        // The curve is interrupted wherever it is far outside the view.
        let surroundings = self.surroundings();
        let mut path = Vec::new();
        for point in points {
            match self.project(point) {
                Some(position) if surroundings.contains(position) => path.push(position),
                _ => self.screen_path(std::mem::take(&mut path), stroke, dashed),
            }
        }
        self.screen_path(path, stroke, dashed);
    }

    /// Draws a path that is given in screen coordinates. Labels will avoid it.
    pub fn screen_path(&self, path: Vec<Pos2>, stroke: Stroke, dashed: bool) {
        if stroke.color.a() == 0 {
            return;
        }
        // Without clipping, a path that is millions of pixels long would have millions of dashes.
        for part in paths::clip(&path, self.surroundings()) {
            self.labels.borrow_mut().lines.extend(part.array_windows());
            if dashed && self.reserve_dashes(&part) {
                let length = DASH_LENGTH * self.scale;
                let gap = DASH_GAP * self.scale;
                self.painter.extend(Shape::dashed_line(&part, stroke, length, gap));
            } else {
                self.painter.line(part, stroke);
            }
        }
    }

    /// Fills a convex polygon, without anti-aliasing its edges.
    pub fn fill(&self, vertices: &[DVec4], color: Color32) {
        let mut mesh = Mesh::default();
        for vertex in vertices {
            let Some(position) = self.project(*vertex) else { return };
            mesh.colored_vertex(position, color);
        }
        for last in 2..vertices.len() as u32 {
            mesh.add_triangle(0, last - 1, last);
        }
        self.mesh(mesh);
    }

    /// Draws triangles that are given in screen coordinates.
    pub fn mesh(&self, mesh: Mesh) {
        self.filled_area.set(self.filled_area.get() + self.visible_area(&mesh));
        if self.filled_area.get() <= MAX_FILLED_LAYERS * self.rect.area() {
            self.painter.add(mesh);
        }
    }

    /// Draws the part that is inside `area` of a texture that covers the whole view.
    pub fn view_texture(&self, texture: TextureId, area: Rect) {
        self.view_texture_count.set(self.view_texture_count.get() + 1);
        if self.view_texture_count.get() <= MAX_VIEW_TEXTURES {
            self.painter.with_clip_rect(area).image(texture, self.rect, FULL_UV, Color32::WHITE);
        }
    }

    pub fn arrow(&self, tail: Pos2, tip: Pos2, stroke: Stroke, dashed: bool) {
        let head_length = (4.0 * stroke.width + 2.0).min(tip.distance(tail));
        let head = (tip - tail).normalized() * head_length;
        // The line ends inside the head, so that it does not blunt the tip.
        self.screen_path(vec![tail, tip - head * 0.8], stroke, dashed);
        let half_width = head.rot90() * 0.42;
        let triangle = vec![tip, tip - head + half_width, tip - head - half_width];
        self.painter.add(Shape::convex_polygon(triangle, stroke.color, Stroke::NONE));
    }

    pub fn dot(&self, position: Pos2, radius: f32, color: Color32) {
        self.painter.circle_filled(position, radius, color);
        self.labels.borrow_mut().markers.push(Rect::from_pos(position).expand(radius));
    }

    /// Adds a label with plain text. See [`Label::direction`] for the meaning of `direction`.
    pub fn label(&self, anchor: Pos2, text: &str, color: Color32, direction: Option<Vec2>) {
        if color.a() > 0 {
            let block = Block::text(&self.painter, text, FontId::proportional(13.0), color);
            let label = Label { block, color, anchor, clearance: 6.0, direction };
            self.labels.borrow_mut().pending.push(label);
        }
    }

    /// Returns the view with a wide margin around it. Nothing is drawn outside this area.
    fn surroundings(&self) -> Rect {
        self.rect.expand2(self.rect.size())
    }

    /// Counts the dashes of a path, and returns whether the total is still within the limit.
    fn reserve_dashes(&self, path: &[Pos2]) -> bool {
        let period = (DASH_LENGTH + DASH_GAP) * self.scale;
        let count = (paths::length(path) / period).ceil() as usize;
        self.dash_count.set(self.dash_count.get() + count);
        self.dash_count.get() <= MAX_DASHES
    }

    /// Returns an upper bound for the area that a mesh covers inside the view.
    fn visible_area(&self, mesh: &Mesh) -> f32 {
        let mut area = 0.0;
        for triangle in mesh.triangles() {
            let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].pos);
            area += (b - a).rot90().dot(c - a).abs() / 2.0;
        }
        f32::min(area, mesh.calc_bounds().intersect(self.rect).area())
    }

    fn clip_to_pixel(&self, clip: DVec4) -> DVec2 {
        self.observer.viewport().screen_from_ndc(clip.xyz() / clip.w, Convention::WebGpu).truncate()
    }
}

#[cfg(test)]
mod tests;
