//! What the observer draws besides the scene.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use egui::{Color32, Stroke, TextureId, pos2};
use glam::{DVec2, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention, Projection};

use super::framing::{ARROW, Framing, space_at, up_tip, world_face};
use super::morph::shown_far;
use super::pen::Pen;
use super::subject::Subject;
use super::widgets::WHOLE;
use super::{style, trace};
use crate::scene::step::Drawing;
use crate::session::Session;
use crate::text::number;

pub struct Gizmos<'a> {
    pen: &'a Pen,
    session: &'a Session,
    camera: &'a Camera,
    framing: &'a Framing,
    stage: f64,
    /// The volume's corners in the world: on the near plane, and as far as it is drawn.
    near: [DVec4; 4],
    end: [DVec4; 4],
}

impl<'a> Gizmos<'a> {
    pub fn new(pen: &'a Pen, session: &'a Session, framing: &'a Framing, stage: f64) -> Self {
        let camera = session.camera();
        let [near, end] =
            [camera.volume().near(), pen.morph.reach].map(|depth| world_face(camera, depth));
        Self { pen, session, camera, framing, stage, near, end }
    }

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
        let covered =
            pen.covered_by(objects.bounds).unwrap_or(pen.rect).expand(2.0).intersect(pen.rect);
        pen.painter.with_clip_rect(covered).image(scene, pen.rect, WHOLE, Color32::WHITE);
        let few = objects.parts.iter().filter(|_| objects.count() <= 12);
        few.filter_map(|part| pen.covered_by(part.bounds)).for_each(|area| pen.keep_clear(area));
        draw(Drawing::Volume, &|| self.volume());
        subject.pasted.iter().for_each(|pasted| self.pasted(pasted));
        draw(Drawing::Axes, &|| self.origin());
        if subject.is_everything {
            self.world_axes();
        }
        draw(Drawing::Frame, &|| self.frame());
        draw(Drawing::Up, &|| self.up());
        draw(Drawing::Eye, &|| self.eye());
        draw(Drawing::Planes, &|| self.plane_labels(subject.convention));
        draw(Drawing::Angles, &|| self.angles());
        draw(Drawing::Ray, &|| self.ray(subject.pixel.unwrap_or(DVec2::splat(0.5))));
        if let Some(point) = subject.traced.map(|traced| traced.world(objects)) {
            draw(Drawing::Projector, &|| self.projector(point));
            pen.place_of(point).into_iter().for_each(|at| trace::mark(&pen.painter, at));
        }
    }

    /// A colour that fades out as the slider passes from `start` to a third of a stage later.
    fn until(&self, start: f64, color: Color32) -> Color32 {
        color.gamma_multiply((1.0 - 3.0 * (self.stage - start)).clamp(0.0, 1.0) as f32)
    }

    /// A grid under the scene, with round spacing.
    fn ground(&self) {
        let home = self.session.controller().home().pose();
        let axes = home.with_angles(FRAC_PI_2, 0.0).unwrap_or(home).axes();
        let heights =
            self.session.scene().objects.bounds.corners().map(|corner| corner.dot(axes.y_axis));
        let floor = heights.into_iter().fold(f64::INFINITY, f64::min);
        let radius = self.framing.radius;
        let power = 10_f64.powf((radius / 4.0).log10().floor());
        let step = [5.0, 2.0, 1.0]
            .map(|digit| digit * power)
            .into_iter()
            .find(|step| *step <= radius / 4.0)
            .unwrap_or(power);
        let middle = (axes.transpose() * self.framing.center / step).round() * step;
        let count = (0.85 * radius / step).ceil() as i32;
        let (half, stroke) =
            (f64::from(count) * step, Stroke::new(1.0, self.until(1.0, style::GRID)));
        let at =
            |x: f64, z: f64| (axes * DVec3::new(middle.x + x, floor, middle.z + z)).extend(1.0);
        for offset in (-count..=count).map(|line| f64::from(line) * step) {
            self.pen.line(at(offset, -half), at(offset, half), stroke);
            self.pen.line(at(-half, offset), at(half, offset), stroke);
        }
    }

    /// In a corner, where they hide nothing. They turn as the world does.
    fn world_axes(&self) {
        let axes = DVec3::AXES.into_iter().zip(["x", "y", "z"]).zip(style::AXES);
        for ((axis, name), color) in axes {
            self.pen.compass_needle(axis, name, Stroke::new(1.3, self.until(1.0, color)));
        }
    }

    /// The point with these angles, at a share of the eye's distance from the target.
    fn on_sphere(&self, polar: f64, azimuth: f64, share: f64) -> DVec3 {
        let pose = self.camera.pose();
        pose.target().lerp(pose.with_angles(polar, azimuth).unwrap_or(pose).eye(), share)
    }

    /// The equator, and the circle through the poles and the eye.
    fn sphere(&self) {
        let azimuth = self.camera.pose().azimuth();
        let stroke = Stroke::new(1.0, self.until(0.5, style::FAINT.gamma_multiply(0.45)));
        self.pen.curve(|t| self.on_sphere(FRAC_PI_2, TAU * t, 1.0), stroke);
        for side in [azimuth, azimuth + PI] {
            self.pen.curve(|t| self.on_sphere(PI * t, side, 1.0), stroke);
        }
    }

    /// The polar angle down from up, and the azimuth round the equator.
    fn angles(&self) {
        let pose = self.camera.pose();
        let (polar, azimuth) = (pose.polar(), pose.azimuth());
        let spoke = |polar: f64, azimuth: f64, color: Color32| {
            let stroke = Stroke::new(1.0, self.until(0.5, color.gamma_multiply(0.4)));
            self.pen.line(
                pose.target().extend(1.0),
                self.on_sphere(polar, azimuth, 1.0).extend(1.0),
                stroke,
            );
        };
        let arc = |name: &str,
                   angle: f64,
                   color: Color32,
                   label_at: f64,
                   point_at: &dyn Fn(f64) -> DVec3| {
            let color = self.until(0.5, color);
            self.pen.curve(point_at, Stroke::new(2.0, color));
            self.pen.label(
                point_at(label_at).extend(1.0),
                &format!("{name} {:.0}°", angle.to_degrees().round() + 0.0),
                color,
            );
        };
        spoke(0.0, 0.0, style::POLAR);
        spoke(FRAC_PI_2, 0.0, style::AZIMUTH);
        spoke(FRAC_PI_2, azimuth, style::AZIMUTH);
        arc("polar", polar, style::POLAR, 0.45, &|t| self.on_sphere(polar * t, azimuth, 1.0));
        arc("azimuth", azimuth, style::AZIMUTH, 1.0, &|t| {
            self.on_sphere(FRAC_PI_2, azimuth * t, 1.0)
        });
    }

    /// The axes of the space that the slider is at, from its origin.
    fn origin(&self) {
        let space = space_at(self.stage, self.camera, self.framing.local_from_world);
        for ((axis, name), color) in [space.x_axis, space.y_axis, space.z_axis]
            .into_iter()
            .zip(["x", "y", "z"])
            .zip(style::AXES)
        {
            self.pen.needle(space.w_axis, axis, name, Stroke::new(1.6, color));
        }
    }

    fn frame(&self) {
        let pose = self.camera.pose();
        for ((axis, name), color) in DVec3::AXES.into_iter().zip(["u", "v", "n"]).zip(style::AXES) {
            let tip = pose.eye() + pose.axes() * axis * self.framing.radius * ARROW;
            self.pen.arrow(pose.eye(), tip, name, Stroke::new(2.0, self.until(1.0, color)));
        }
    }

    fn up(&self) {
        let pose = self.camera.pose();
        let tip = up_tip(pose);
        self.pen.arrow(pose.target(), tip, "up", Stroke::new(2.0, self.until(1.0, style::POLAR)));
    }

    /// And the target.
    fn eye(&self) {
        let (pose, plain) = (self.camera.pose(), self.until(1.0, Color32::WHITE));
        self.pen.dashes(
            pose.eye().extend(1.0),
            pose.target().extend(1.0),
            Stroke::new(1.0, plain.gamma_multiply(0.5)),
        );
        for (point, name) in [(pose.eye(), "eye"), (pose.target(), "target")] {
            self.pen.dot(point, plain);
            self.pen.label(point.extend(1.0), name, plain);
        }
    }

    /// The camera from the paste box.
    fn pasted(&self, camera: &Camera) {
        let (stroke, eye) = (Stroke::new(1.4, style::WARNING), camera.pose().eye());
        let [near, end] =
            [camera.volume().near(), shown_far(camera)].map(|depth| world_face(camera, depth));
        for (corner, next) in (0..4).map(|corner| (corner, (corner + 1) % 4)) {
            [(near[corner], near[next]), (near[corner], end[corner]), (end[corner], end[next])]
                .into_iter()
                .for_each(|(a, b)| self.pen.line(a, b, stroke));
        }
        self.pen.arrow(
            eye,
            eye + camera.pose().axes().y_axis * self.framing.radius * 0.2,
            "its up",
            stroke,
        );
        self.pen.dot(eye, style::WARNING);
        self.pen.label(eye.extend(1.0), "pasted", style::WARNING);
    }

    fn left_plane(&self) {
        self.pen.fill(
            [self.near[0], self.near[3], self.end[3], self.end[0]],
            style::AZIMUTH.gamma_multiply(0.35),
        );
        self.pen.label(self.end[0], "left plane", style::AZIMUTH);
    }

    /// From the near plane to what it hits.
    fn ray(&self, share: DVec2) {
        let pixel = share * self.session.size();
        let (ray, hit) =
            (self.camera.ray(pixel), self.session.scene().objects.pick_pixel(self.camera, pixel));
        let end = hit.map_or(ray.at(4.0 * self.framing.radius), |hit| hit.point);
        self.pen.line(ray.origin.extend(1.0), end.extend(1.0), Stroke::new(2.0, style::TRACE));
        self.pen.dot(end, style::TRACE);
        self.pen.label(end.extend(1.0), "hit", style::TRACE);
    }

    /// The volume's edges. Its end is dashed where the far plane lies further on.
    fn volume(&self) {
        let volume = self.camera.volume();
        let (solid, faint) = (Stroke::new(1.4, style::VOLUME), style::VOLUME.gamma_multiply(0.55));
        for corner in 0..4 {
            let next = (corner + 1) % 4;
            self.pen.line(self.near[corner], self.near[next], solid);
            self.pen.line(self.near[corner], self.end[corner], solid);
            if self.pen.morph.reach < volume.far() {
                self.pen.dashes(self.end[corner], self.end[next], Stroke::new(1.0, faint));
            } else {
                self.pen.line(self.end[corner], self.end[next], solid);
            }
            if volume.projection() == Projection::Perspective {
                let stroke = Stroke::new(1.0, self.until(1.0, faint));
                self.pen.line(self.camera.pose().eye().extend(1.0), self.near[corner], stroke);
            }
        }
    }

    /// The two planes' distances, or at the last stage two opposite corners in NDC.
    fn plane_labels(&self, convention: Convention) {
        let volume = self.camera.volume();
        if self.stage < 2.5 {
            let further = if self.pen.morph.reach < volume.far() { "on to " } else { "" };
            let far = if volume.far().is_finite() {
                format!("far {}", number(volume.far(), 3))
            } else {
                "infinity".to_owned()
            };
            self.pen.label(
                self.near[2],
                &format!("near {}", number(volume.near(), 3)),
                style::VOLUME,
            );
            self.pen.label(self.end[1], &format!("{further}{far}"), style::VOLUME);
        } else {
            let (at_near, at_far) = convention.depth_ends(volume.reversed_z());
            let top = if convention == Convention::Vulkan { -1 } else { 1 };
            self.pen.label(self.near[3], &format!("(-1, {}, {at_near})", -top), style::VOLUME);
            self.pen.label(self.end[1], &format!("(1, {top}, {at_far})"), style::VOLUME);
        }
    }

    /// The camera's picture on its near plane. egui maps textures without perspective, so the
    /// plane is cut into cells small enough for that not to show.
    fn picture(&self, texture: TextureId) {
        const CELLS: u32 = 8;
        let viewport = self.camera.viewport();
        let mut mesh = egui::Mesh::with_texture(texture);
        for (row, column) in
            (0..=CELLS).flat_map(|row| (0..=CELLS).map(move |column| (row, column)))
        {
            let share = DVec2::new(column.into(), row.into()) / f64::from(CELLS);
            let point = self.near[0]
                .lerp(self.near[1], share.x)
                .lerp(self.near[3].lerp(self.near[2], share.x), share.y);
            let Some(pos) = self.pen.place_of(point) else { return };
            let uv = (viewport.origin() + share * viewport.size()) / self.session.size();
            mesh.vertices.push(egui::epaint::Vertex {
                pos,
                uv: pos2(uv.x as f32, uv.y as f32),
                color: Color32::WHITE.gamma_multiply(0.85),
            });
            if row > 0 && column > 0 {
                let here = row * (CELLS + 1) + column;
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
            self.pen.line(point, self.camera.pose().eye().extend(1.0), stroke);
        }
        if let Some(screen) =
            self.camera.trace(point, glam::DMat4::IDENTITY, Convention::WebGpu).screen
        {
            let image = self.camera.ray(screen.truncate()).origin;
            self.pen.line(point, image.extend(1.0), stroke);
            self.pen.dot(image, style::TRACE);
        }
    }
}
