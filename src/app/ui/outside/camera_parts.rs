//! Draws a camera as it looks from outside: its body, its view volume, its picture and its scene.

use egui::epaint::Vertex;
use egui::{Color32, Mesh, Pos2, Rect, Shape, Stroke, vec2};
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::pen::Pen;
use crate::scene::Scene;
use crate::session::Session;
use crate::ui::VIEW_TEXTURES;
use crate::ui::widgets::to_pos2;

/// The pairs of corner indices that form the edges of a quadrilateral.
const QUAD_EDGES: [(usize, usize); 4] = [(0, 1), (1, 2), (2, 3), (3, 0)];
/// Labels avoid the individual objects of a scene only if it has at most this many.
const MAX_AVOIDED_OBJECTS: usize = 12;

/// A rectangle of the camera icon that is perpendicular to the z axis of view space. Lengths are in
/// points on screen.
struct Section {
    half_width: f64,
    bottom: f64,
    top: f64,
    z: f64,
}

/// The three solids of the camera icon, each given by its front and its back. The eye is at z = 0.
const ICON_SOLIDS: [[Section; 2]; 3] = [
    // The body.
    [
        Section { half_width: 10.0, bottom: -10.0, top: 10.0, z: 11.0 },
        Section { half_width: 10.0, bottom: -10.0, top: 10.0, z: 36.0 },
    ],
    // The viewfinder, which shows the camera's up direction.
    [
        Section { half_width: 4.0, bottom: 10.0, top: 15.0, z: 18.0 },
        Section { half_width: 4.0, bottom: 10.0, top: 15.0, z: 30.0 },
    ],
    // The lens.
    [
        Section { half_width: 9.0, bottom: -9.0, top: 9.0, z: 0.0 },
        Section { half_width: 3.5, bottom: -4.0, top: 4.0, z: 11.0 },
    ],
];

impl Section {
    fn corners(&self) -> [DVec3; 4] {
        let Self { half_width, bottom, top, z } = *self;
        [(-half_width, top), (half_width, top), (half_width, bottom), (-half_width, bottom)]
            .map(|(x, y)| DVec3::new(x, y, z))
    }
}

/// Draws a camera icon, and returns the area that it covers. The icon has a fixed size on screen.
pub fn body(pen: &Pen, world_from_view: DMat4, color: Color32) -> Option<Rect> {
    let eye = pen.project(world_from_view.w_axis)?;
    let [u, v, n] = [0, 1, 2]
        .map(|axis| pen.direction_in_view(world_from_view.w_axis, world_from_view.col(axis)));
    let observer_from_icon = DMat3::from_cols(u, v, n) * f64::from(pen.scale);
    let transform = |section: Section| section.corners().map(|corner| observer_from_icon * corner);
    let mut solids = ICON_SOLIDS.map(|sections| sections.map(transform));
    // There is no depth buffer here, so draw the solids from back to front.
    solids.sort_by(|a, b| centroid(a.as_flattened()).z.total_cmp(&centroid(b.as_flattened()).z));

    let mut area = Rect::from_pos(eye);
    for solid in solids {
        let [front, back] = solid;
        let sides = QUAD_EDGES.map(|(a, b)| [front[a], front[b], back[b], back[a]]);
        for face in sides.into_iter().chain([front, back]) {
            let normal = outward_normal(&face, centroid(solid.as_flattened()));
            // Skip faces that point away from the observer, or that are seen almost edge-on.
            if normal.z > 0.02 {
                // The light comes from the observer, and from above.
                let brightness = (0.62 + 0.25 * normal.z + 0.2 * normal.y) as f32;
                let shaded = color * Color32::from_gray((255.0 * brightness) as u8);
                let outline = face.map(|corner| eye + vec2(corner.x as f32, -corner.y as f32));
                area |= Rect::from_points(&outline);
                pen.painter.add(Shape::convex_polygon(outline.into(), shaded, Stroke::NONE));
            }
        }
    }
    pen.labels.borrow_mut().markers.push(area);
    Some(area)
}

fn centroid(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

/// Returns the unit normal of a face that points away from the centre of its solid.
fn outward_normal(face: &[DVec3; 4], solid_center: DVec3) -> DVec3 {
    let normal = (face[2] - face[0]).cross(face[3] - face[1]).normalize_or_zero();
    normal * normal.dot(centroid(face) - solid_center).signum()
}

/// A drawing of a view volume.
pub struct Volume {
    /// The corners of the near face and of the far face, in the same order.
    pub near: [DVec4; 4],
    pub far: [DVec4; 4],
    pub stroke: Stroke,
    /// Whether the far face is dashed, to show that the real volume continues beyond it.
    pub is_cut_short: bool,
    pub near_fill: Option<Color32>,
    pub apex: Option<Apex>,
}

/// The lines from the apex of a frustum to the corners of its near face.
pub struct Apex {
    pub position: DVec4,
    pub stroke: Stroke,
    pub dashed: bool,
}

impl Volume {
    pub fn paint(&self, pen: &Pen) {
        if let Some(color) = self.near_fill {
            pen.fill(&self.near, color);
        }
        if let Some(apex) = &self.apex {
            for corner in self.near {
                pen.line(apex.position, corner, apex.stroke, apex.dashed);
            }
        }
        for (corner, next) in QUAD_EDGES {
            pen.line(self.near[corner], self.near[next], self.stroke, false);
            pen.line(self.near[corner], self.far[corner], self.stroke, false);
            pen.line(self.far[corner], self.far[next], self.stroke, self.is_cut_short);
        }
    }
}

/// Draws the camera's picture on the near face of its volume.
pub fn picture(pen: &Pen, near: &[DVec4; 4], session: &Session) {
    // egui maps textures without perspective correction. Dividing the face into a grid of small
    // cells makes the error invisible.
    const CELLS: u32 = 8;
    let [top_left, top_right, bottom_right, bottom_left] = *near;
    let viewport = session.camera().viewport();
    let color = Color32::WHITE.gamma_multiply(0.85);
    let mut mesh = Mesh::with_texture(VIEW_TEXTURES.picture);
    for row in 0..=CELLS {
        for column in 0..=CELLS {
            let fraction = DVec2::new(column.into(), row.into()) / f64::from(CELLS);
            let top = top_left.lerp(top_right, fraction.x);
            let bottom = bottom_left.lerp(bottom_right, fraction.x);
            let Some(pos) = pen.project(top.lerp(bottom, fraction.y)) else { return };
            let uv: Pos2 =
                to_pos2((viewport.origin() + fraction * viewport.size()) / session.window_size());
            mesh.vertices.push(Vertex { pos, uv, color });
            if row > 0 && column > 0 {
                let index = row * (CELLS + 1) + column;
                let above = index - (CELLS + 1);
                mesh.add_triangle(index, index - 1, above);
                mesh.add_triangle(index - 1, above - 1, above);
            }
        }
    }
    pen.mesh(mesh);
}

/// Draws the texture into which the renderer draws the observer's view of the scene.
///
/// `pen_from_world` transforms the scene into the space that `pen` draws in.
pub fn scene(pen: &Pen, scene: &Scene, pen_from_world: DMat4) {
    // Draw only the part of the texture that can contain objects, because blending the transparent
    // remainder is slow on a software rasteriser.
    let covered = pen.project_box(scene.bounds, pen_from_world).unwrap_or(pen.rect).expand(2.0);
    pen.view_texture(VIEW_TEXTURES.outside, covered);
    if scene.object_count() <= MAX_AVOIDED_OBJECTS {
        let areas =
            scene.parts.iter().filter_map(|part| pen.project_box(part.bounds, pen_from_world));
        pen.labels.borrow_mut().background.extend(areas);
    }
}
