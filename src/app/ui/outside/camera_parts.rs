//! The parts of a camera, as every view from outside draws them: its body, its volume and its picture.

use egui::epaint::Vertex;
use egui::{Color32, Pos2, Rect, Shape, Stroke, TextureId, vec2};
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::Aabb;

use super::pen::Pen;
use crate::session::Session;
use crate::ui::widgets::{self, WHOLE};

/// Each corner of a face with the next.
const ROUND_A_FACE: [(usize, usize); 4] = [(0, 1), (1, 2), (2, 3), (3, 0)];

/// The body, the finder that shows which way is up, and the lens, whose front is the eye. Each is
/// two rectangles across z, as half their width, their bottom, their top and their z, in points.
const BODY: [[[f64; 4]; 2]; 3] = [
    [[10.0, -10.0, 10.0, 11.0], [10.0, -10.0, 10.0, 36.0]],
    [[4.0, 10.0, 15.0, 18.0], [4.0, 10.0, 15.0, 30.0]],
    [[9.0, -9.0, 9.0, 0.0], [3.5, -4.0, 4.0, 11.0]],
];

/// A camera of one size on screen, whatever the scale. Returns the room that it takes.
pub fn body(pen: &Pen, frame: DMat4, color: Color32) -> Option<Rect> {
    let eye = pen.place_of(frame.w_axis)?;
    let [u, v, n] = [0, 1, 2].map(|axis| pen.as_seen(frame.w_axis, frame.col(axis)));
    let seen_from_view = DMat3::from_cols(u, v, n) * f64::from(pen.unit);
    let mut solids = BODY.map(|ends| {
        ends.map(|[x, bottom, top, z]| {
            [(-x, top), (x, top), (x, bottom), (-x, bottom)]
                .map(|(x, y)| seen_from_view * DVec3::new(x, y, z))
        })
    });
    let middle = |corners: &[DVec3]| corners.iter().sum::<DVec3>() / corners.len() as f64;
    solids.sort_by(|a, b| middle(a.as_flattened()).z.total_cmp(&middle(b.as_flattened()).z));
    let mut room = Rect::from_pos(eye);
    for solid @ [front, back] in solids {
        let walls = ROUND_A_FACE.map(|(a, b)| [front[a], front[b], back[b], back[a]]);
        for face in walls.into_iter().chain([front, back]) {
            let normal = (face[2] - face[0]).cross(face[3] - face[1]).normalize_or_zero();
            let normal = normal * normal.dot(middle(&face) - middle(solid.as_flattened())).signum();
            if normal.z > 0.02 {
                let light = (0.62 + 0.25 * normal.z + 0.2 * normal.y) as f32;
                let shade = color * Color32::from_gray((255.0 * light) as u8);
                let places = face.map(|corner| eye + vec2(corner.x as f32, -corner.y as f32));
                room |= Rect::from_points(&places);
                pen.painter.add(Shape::convex_polygon(places.into(), shade, Stroke::NONE));
            }
        }
    }
    pen.labels.borrow_mut().solids.push(room);
    Some(room)
}

/// The edges of a box or a frustum. Its end is dashed if the far plane lies further on.
pub fn edges(pen: &Pen, [near, end]: [&[DVec4]; 2], stroke: Stroke, goes_on: bool) {
    for (corner, next) in ROUND_A_FACE {
        pen.line(near[corner], near[next], stroke);
        pen.line(near[corner], end[corner], stroke);
        if goes_on {
            pen.dashes(end[corner], end[next], stroke)
        } else {
            pen.line(end[corner], end[next], stroke)
        }
    }
}

/// The camera's picture on its near face. egui maps textures without perspective, so the face is
/// cut into cells small enough for that not to show.
pub fn picture(pen: &Pen, near: &[DVec4], session: &Session, texture: TextureId) {
    const CELLS: u32 = 8;
    let (viewport, mut mesh) = (session.camera().viewport(), egui::Mesh::with_texture(texture));
    for here in 0..(CELLS + 1).pow(2) {
        let (row, column) = (here / (CELLS + 1), here % (CELLS + 1));
        let share = DVec2::new(column.into(), row.into()) / f64::from(CELLS);
        let (top, bottom) = (near[0].lerp(near[1], share.x), near[3].lerp(near[2], share.x));
        let Some(pos): Option<Pos2> = pen.place_of(top.lerp(bottom, share.y)) else { return };
        let uv = widgets::point((viewport.origin() + share * viewport.size()) / session.size());
        mesh.vertices.push(Vertex { pos, uv, color: Color32::WHITE.gamma_multiply(0.85) });
        if row > 0 && column > 0 {
            let above = here - CELLS - 1;
            mesh.indices.extend([here, here - 1, above, here - 1, above - 1, above]);
        }
    }
    pen.painter.add(mesh);
}

/// The texture that the renderer will draw the scene in, as the observer sees it `through` a matrix.
pub fn scene(pen: &Pen, session: &Session, through: DMat4, texture: TextureId) {
    let objects = &session.scene().objects;
    let covered = |bounds: Aabb| pen.covered_by(bounds, through);
    // In software, blending the empty part of the texture would be much of a frame.
    let all = covered(objects.bounds).unwrap_or(pen.rect).expand(2.0);
    pen.painter.with_clip_rect(all).image(texture, pen.rect, WHOLE, Color32::WHITE);
    let few = objects.parts.iter().filter(|_| objects.count() <= 12);
    pen.labels.borrow_mut().scenery.extend(few.filter_map(|part| covered(part.bounds)));
}
