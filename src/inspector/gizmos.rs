//! What the observer draws besides the scene.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use egui::{Color32, Stroke, TextureId, pos2};
use glam::{DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention, Projection};

use super::morph::{Framing, face};
use super::pen::Pen;
use super::{style, trace};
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

    /// A colour that fades out as the slider passes from `start` to a third of a stage later.
    fn until(&self, start: f64, color: Color32) -> Color32 {
        color.gamma_multiply((1.0 - 3.0 * (self.stage - start)).clamp(0.0, 1.0) as f32)
    }

    /// A grid under the scene, with round spacing.
    pub fn ground(&self) {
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
    pub fn world_axes(&self) {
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
    pub fn sphere(&self) {
        let azimuth = self.camera.pose().azimuth();
        let stroke = Stroke::new(1.0, self.until(0.5, style::FAINT.gamma_multiply(0.45)));
        self.pen.curve(|t| self.on_sphere(FRAC_PI_2, TAU * t, 1.0), stroke);
        for side in [azimuth, azimuth + PI] {
            self.pen.curve(|t| self.on_sphere(PI * t, side, 1.0), stroke);
        }
    }

    /// The polar angle down from up, and the azimuth round the equator.
    pub fn angles(&self) {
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

    /// The eye with its axes, and the target.
    pub fn camera(&self) {
        let (pose, plain) = (self.camera.pose(), self.until(1.0, Color32::WHITE));
        self.pen.dashes(
            pose.eye().extend(1.0),
            pose.target().extend(1.0),
            Stroke::new(1.0, plain.gamma_multiply(0.5)),
        );
        for ((axis, name), color) in DVec3::AXES.into_iter().zip(["u", "v", "n"]).zip(style::AXES) {
            let tip = pose.eye() + pose.axes() * axis * self.framing.radius * 0.17;
            self.pen.arrow(pose.eye(), tip, name, Stroke::new(2.0, self.until(1.0, color)));
        }
        self.pen.dot(pose.eye(), plain);
        self.pen.label(pose.eye().extend(1.0), "eye", plain);
        self.pen.dot(pose.target(), plain);
        self.pen.callout(pose.target(), "target", plain);
    }

    /// A veil over the volume's sides, so that it reads as a solid.
    pub fn walls(&self) {
        for corner in 0..4 {
            let next = (corner + 1) % 4;
            let wall = [self.near[corner], self.near[next], self.end[next], self.end[corner]];
            self.pen.fill(wall, style::VOLUME.gamma_multiply(0.035));
        }
    }

    /// The volume's edges. Its end is dashed where the far plane lies further on.
    pub fn volume(&self) {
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
    pub fn plane_labels(&self, convention: Convention) {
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
    pub fn picture(&self, texture: TextureId) {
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

    /// The point, its line of projection, and where that meets the near plane.
    pub fn trace(&self, point: DVec3) {
        let stroke = Stroke::new(1.3, style::TRACE);
        if self.camera.lens().projection() == Projection::Perspective {
            self.pen.line(point.extend(1.0), self.camera.pose().eye().extend(1.0), stroke);
        }
        if let Some(pixel) = self.camera.project(point) {
            let image = self.camera.ray(pixel).origin;
            self.pen.line(point.extend(1.0), image.extend(1.0), stroke);
            self.pen.dot(image, style::TRACE);
        }
        self.pen
            .place_of(point.extend(1.0))
            .into_iter()
            .for_each(|at| trace::mark(&self.pen.painter, at));
    }
}

fn world_face(camera: &Camera, depth: f64) -> [DVec4; 4] {
    let world_from_view: DMat4 = camera.world_from_view(Convention::WebGpu);
    face(&camera.volume(), depth).map(|corner| world_from_view * corner)
}
