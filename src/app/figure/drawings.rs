//! What the view from outside draws besides the scene.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use egui::epaint::Vertex;
use egui::{Color32, Stroke, TextureId};
use glam::{DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention, Projection};

use super::framing::{ARROW, up_tip};
use super::morph::Anchor;
use super::pen::Pen;
use super::subject::Subject;
use super::volume::{shown_far, world_face};
use super::widgets::{self, WHOLE};
use super::{style, trace};
use crate::scene::step::Drawing;
use crate::session::Session;
use crate::text::{degrees, number};

/// The stages at which what belongs to the world, and to the orbit, begins to fade.
const AFTER_VIEW: f64 = 1.0;
const BEFORE_VIEW: f64 = 0.5;

pub struct Drawings<'a> {
    pub pen: &'a Pen,
    pub session: &'a Session,
    pub camera: &'a Camera,
    pub anchor: Anchor,
    pub stage: f64,
}

impl Drawings<'_> {
    /// Paints from the back: the ground, the scene, and the camera's own lines.
    pub fn paint(&self, subject: &Subject, [picture, scene]: [TextureId; 2]) {
        let (pen, objects) = (self.pen, &self.session.scene().objects);
        let draw = |drawing: Drawing, draw: &dyn Fn()| subject.shows(drawing).then(draw);
        style::outline(&pen.painter, pen.rect);
        draw(Drawing::Grid, &|| self.ground());
        draw(Drawing::Angles, &|| self.sphere());
        draw(Drawing::Picture, &|| self.picture(picture));
        draw(Drawing::LeftPlane, &|| self.left_plane());

        // In software, blending the empty part of that texture would be much of a frame.
        let covered = pen.covered_by(objects.bounds).unwrap_or(pen.rect).expand(2.0);
        pen.painter.with_clip_rect(covered).image(scene, pen.rect, WHOLE, Color32::WHITE);

        draw(Drawing::Volume, &|| self.volume());
        if let Some(pasted) = &subject.pasted {
            self.pasted(pasted);
        }
        draw(Drawing::Axes, &|| self.origin());
        if subject.is_everything {
            self.compass();
        }
        draw(Drawing::Frame, &|| self.frame());
        draw(Drawing::Up, &|| self.up());
        draw(Drawing::Eye, &|| self.eye_and_target());
        draw(Drawing::Planes, &|| self.plane_labels(subject.convention));
        draw(Drawing::Angles, &|| self.angles());
        draw(Drawing::Ray, &|| self.ray(subject.ray_start()));
        if let Some(point) = subject.point(objects) {
            draw(Drawing::Projector, &|| self.projector(point));
            if let Some(at) = pen.place_of(point) {
                trace::mark(&pen.painter, at);
            }
        }
    }

    /// A stroke that fades out as the slider passes from `start` to a third of a stage later.
    fn fading(&self, start: f64, width: f32, color: Color32) -> Stroke {
        let left = (1.0 - 3.0 * (self.stage - start)).clamp(0.0, 1.0);
        Stroke::new(width, color.gamma_multiply(left as f32))
    }

    fn eye(&self) -> DVec4 {
        self.camera.pose().eye().extend(1.0)
    }

    fn target(&self) -> DVec4 {
        self.camera.pose().target().extend(1.0)
    }

    /// The volume's corners in the world: on the near plane, and as far as it is drawn.
    fn faces(&self) -> [[DVec4; 4]; 2] {
        [self.camera.volume().near(), self.pen.morph.reach]
            .map(|depth| world_face(self.camera, depth))
    }

    /// A grid under the scene, with round spacing.
    fn ground(&self) {
        let home = self.session.controller().home().pose();
        let axes = home.with_angles(FRAC_PI_2, 0.0).unwrap_or(home).axes();
        let corners = self.session.scene().objects.bounds.corners();
        let floor = corners.iter().map(|corner| corner.dot(axes.y_axis)).fold(f64::MAX, f64::min);
        let Anchor { center, radius, .. } = self.anchor;
        let power = 10_f64.powf((radius / 4.0).log10().floor());
        let mut round = [5.0 * power, 2.0 * power].into_iter();
        let spacing = round.find(|spacing| *spacing <= radius / 4.0).unwrap_or(power);
        let middle = (axes.transpose() * center / spacing).round() * spacing;
        let count = (0.85 * radius / spacing).ceil() as i32;
        let (half, stroke) =
            (f64::from(count) * spacing, self.fading(AFTER_VIEW, 1.0, style::GRID));
        let at = |x, z| (axes * DVec3::new(middle.x + x, floor, middle.z + z)).extend(1.0);
        for offset in (-count..=count).map(|line| f64::from(line) * spacing) {
            self.pen.line(at(offset, -half), at(offset, half), stroke);
            self.pen.line(at(-half, offset), at(half, offset), stroke);
        }
    }

    /// The world's axes, in a corner, where they hide nothing.
    fn compass(&self) {
        for (axis, name, color) in axes(DMat4::IDENTITY, ["x", "y", "z"]) {
            self.pen.compass_needle(axis, name, self.fading(AFTER_VIEW, 1.3, color));
        }
    }

    /// The axes of the space that the slider is at, from its origin.
    fn origin(&self) {
        let space = self.anchor.space_at(self.stage, self.camera);
        for (axis, name, color) in axes(space, ["x", "y", "z"]) {
            self.pen.needle(space.w_axis, axis, name, Stroke::new(1.6, color));
        }
    }

    fn frame(&self) {
        let frame = self.camera.world_from_view(Convention::WebGpu);
        for (axis, name, color) in axes(frame, ["u", "v", "n"]) {
            let tip = frame.w_axis + axis * self.anchor.radius * ARROW;
            self.pen.arrow(frame.w_axis, tip.truncate(), name, self.fading(AFTER_VIEW, 2.0, color));
        }
    }

    /// Where the eye would be with these angles.
    fn on_sphere(&self, polar: f64, azimuth: f64) -> DVec4 {
        let pose = self.camera.pose();
        pose.with_angles(polar, azimuth).unwrap_or(pose).eye().extend(1.0)
    }

    /// The equator, and the circle through the poles and the eye.
    fn sphere(&self) {
        let azimuth = self.camera.pose().azimuth();
        let stroke = self.fading(BEFORE_VIEW, 1.0, style::FAINT.gamma_multiply(0.45));
        self.pen.curve(|t| self.on_sphere(FRAC_PI_2, TAU * t), stroke);
        for side in [azimuth, azimuth + PI] {
            self.pen.curve(|t| self.on_sphere(PI * t, side), stroke);
        }
    }

    /// The polar angle down from up, and the azimuth round the equator.
    fn angles(&self) {
        let (polar, azimuth) = (self.camera.pose().polar(), self.camera.pose().azimuth());
        let down = |t: f64| self.on_sphere(polar * t, azimuth);
        let round = |t: f64| self.on_sphere(FRAC_PI_2, azimuth * t);
        let spokes =
            [(down(0.0), style::POLAR), (round(0.0), style::AZIMUTH), (round(1.0), style::AZIMUTH)];
        for (end, color) in spokes {
            self.pen.line(
                self.target(),
                end,
                self.fading(BEFORE_VIEW, 1.0, color.gamma_multiply(0.4)),
            );
        }
        let arc = |point_at: &dyn Fn(f64) -> DVec4, label: String, label_at: f64, color| {
            let stroke = self.fading(BEFORE_VIEW, 2.0, color);
            self.pen.curve(point_at, stroke);
            self.pen.label(point_at(label_at), &label, stroke.color);
        };
        arc(&down, format!("polar {}", degrees(polar)), 0.45, style::POLAR);
        arc(&round, format!("azimuth {}", degrees(azimuth)), 1.0, style::AZIMUTH);
    }

    fn up(&self) {
        let tip = up_tip(self.camera.pose());
        self.pen.arrow(self.target(), tip, "up", self.fading(AFTER_VIEW, 2.0, style::POLAR));
    }

    fn eye_and_target(&self) {
        let color = self.fading(AFTER_VIEW, 1.0, Color32::WHITE).color;
        self.pen.dashes(self.eye(), self.target(), Stroke::new(1.0, color.gamma_multiply(0.5)));
        self.pen.dot(self.eye(), Some("eye"), color);
        self.pen.dot(self.target(), Some("target"), color);
    }

    /// The camera from the paste box.
    fn pasted(&self, camera: &Camera) {
        let (stroke, pose) = (Stroke::new(1.4, style::WARNING), camera.pose());
        let [near, end] =
            [camera.volume().near(), shown_far(camera)].map(|depth| world_face(camera, depth));
        for (corner, next) in ROUND_A_FACE {
            self.pen.line(near[corner], near[next], stroke);
            self.pen.line(near[corner], end[corner], stroke);
            self.pen.line(end[corner], end[next], stroke);
        }
        let tip = pose.eye() + pose.axes().y_axis * self.anchor.radius * 0.2;
        self.pen.arrow(pose.eye().extend(1.0), tip, "its up", stroke);
        self.pen.dot(pose.eye().extend(1.0), Some("pasted"), style::WARNING);
    }

    fn left_plane(&self) {
        let [near, end] = self.faces();
        self.pen.fill([near[0], near[3], end[3], end[0]], style::AZIMUTH.gamma_multiply(0.35));
        self.pen.label(end[0], "left plane", style::AZIMUTH);
    }

    /// From the near plane to what it hits.
    fn ray(&self, share: DVec2) {
        let pixel = share * self.session.size();
        let ray = self.camera.ray(pixel);
        let hit = self.session.scene().objects.pick_in_view(self.camera, ray);
        let end = hit.map_or(ray.at(4.0 * self.anchor.radius), |hit| hit.point).extend(1.0);
        self.pen.line(ray.origin.extend(1.0), end, Stroke::new(2.0, style::TRACE));
        self.pen.dot(end, Some("hit"), style::TRACE);
    }

    /// The volume's edges. Its end is dashed where the far plane lies further on.
    fn volume(&self) {
        let (volume, [near, end]) = (self.camera.volume(), self.faces());
        let (solid, faint) = (Stroke::new(1.4, style::VOLUME), style::VOLUME.gamma_multiply(0.55));
        for (corner, next) in ROUND_A_FACE {
            self.pen.line(near[corner], near[next], solid);
            self.pen.line(near[corner], end[corner], solid);
            if self.pen.morph.reach < volume.far() {
                self.pen.dashes(end[corner], end[next], Stroke::new(1.0, faint));
            } else {
                self.pen.line(end[corner], end[next], solid);
            }
            if volume.projection() == Projection::Perspective {
                self.pen.line(self.eye(), near[corner], self.fading(AFTER_VIEW, 1.0, faint));
            }
        }
    }

    /// The two planes' distances, or at the last stage two opposite corners in NDC.
    fn plane_labels(&self, convention: Convention) {
        let (volume, [near, end]) = (self.camera.volume(), self.faces());
        let label = |corner: DVec4, text: String| self.pen.label(corner, &text, style::VOLUME);
        if self.stage < 2.5 {
            let further = if self.pen.morph.reach < volume.far() { "on to " } else { "" };
            let far = format!("far {}", number(volume.far(), 3));
            let far = if volume.far().is_finite() { &far } else { "infinity" };
            label(near[2], format!("near {}", number(volume.near(), 3)));
            label(end[1], format!("{further}{far}"));
        } else {
            let (at_near, at_far) = convention.depth_ends(volume.reversed_z());
            let top = if convention == Convention::Vulkan { -1 } else { 1 };
            label(near[3], format!("(-1, {}, {at_near})", -top));
            label(end[1], format!("(1, {top}, {at_far})"));
        }
    }

    /// The camera's picture on its near plane. egui maps textures without perspective, so the
    /// plane is cut into cells small enough for that not to show.
    fn picture(&self, texture: TextureId) {
        const CELLS: u32 = 8;
        let (viewport, [near, _]) = (self.camera.viewport(), self.faces());
        let mut mesh = egui::Mesh::with_texture(texture);
        for here in 0..(CELLS + 1).pow(2) {
            let (row, column) = (here / (CELLS + 1), here % (CELLS + 1));
            let share = DVec2::new(column.into(), row.into()) / f64::from(CELLS);
            let (top, bottom) = (near[0].lerp(near[1], share.x), near[3].lerp(near[2], share.x));
            let Some(pos) = self.pen.place_of(top.lerp(bottom, share.y)) else { return };
            let uv =
                widgets::point((viewport.origin() + share * viewport.size()) / self.session.size());
            mesh.vertices.push(Vertex { pos, uv, color: Color32::WHITE.gamma_multiply(0.85) });
            if row > 0 && column > 0 {
                let above = here - CELLS - 1;
                mesh.indices.extend([here, here - 1, above, here - 1, above - 1, above]);
            }
        }
        self.pen.painter.add(mesh);
    }

    /// The line of projection through a point, and where it meets the near plane.
    fn projector(&self, point: DVec4) {
        let stroke = Stroke::new(1.3, style::TRACE);
        if self.camera.lens().projection() == Projection::Perspective {
            self.pen.line(point, self.eye(), stroke);
        }
        if let Some(pixel) = trace::pixel_of(point, self.camera) {
            let image = self.camera.ray(pixel).origin.extend(1.0);
            self.pen.line(point, image, stroke);
            self.pen.dot(image, None, style::TRACE);
        }
    }
}

/// Each corner with the next.
const ROUND_A_FACE: [(usize, usize); 4] = [(0, 1), (1, 2), (2, 3), (3, 0)];

/// A space's three axes, each with its name and its colour.
fn axes(space: DMat4, names: [&str; 3]) -> [(DVec4, &str, Color32); 3] {
    [0, 1, 2].map(|axis| (space.col(axis), names[axis], style::AXES[axis]))
}
