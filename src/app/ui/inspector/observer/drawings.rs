//! What the view from outside draws besides the scene.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use egui::{Color32, Rect, Stroke, Vec2, vec2};
use glam::{DMat3, DMat4, DQuat, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention, Projection};

use super::framing::ARROW;
use super::morph::Subject;
use crate::scene::volume::{floor, shown_far, world_face};
use crate::session::Session;
use crate::text::{degrees, number, round_below};
use crate::ui::outside::camera_parts;
use crate::ui::outside::pen::Pen;
use crate::ui::{PictureView, style, trace};

/// The stages at which what belongs to the world, and to the orbit, begins to fade.
const AFTER_VIEW: f64 = 1.0;
const BEFORE_VIEW: f64 = 0.5;

pub struct Drawings<'a> {
    pub pen: &'a Pen,
    pub session: &'a Session,
    pub camera: &'a Camera,
    pub subject: Subject,
    pub stage: f64,
    /// The depth to which the volume is drawn.
    pub reach: f64,
}

impl Drawings<'_> {
    /// Paints from the back: the ground, the scene, and the camera's own lines.
    pub fn paint(&self, picture: &PictureView, pasted: Option<&Camera>, convention: Convention) {
        let pen = self.pen;
        style::outline(&pen.painter, pen.rect);
        self.ground();
        self.sphere();
        if !picture.shows_pasted {
            camera_parts::picture(pen, &self.faces()[0], self.session, picture.textures.picture);
        }
        camera_parts::scene(pen, self.session, DMat4::IDENTITY, picture.textures.outside);
        self.volume();
        if let Some(camera) = pasted {
            self.pasted(camera);
        }
        self.compass();
        self.eye_and_target();
        self.frame();
        self.plane_labels(convention);
        self.angles();
        if let Some(point) = picture.point(self.session) {
            self.projector(point);
            pen.place_of(point).inspect(|at| trace::mark(&pen.painter, *at));
        }
    }

    fn label(&self, point: DVec4, text: &str, color: Color32) {
        self.pen.place_of(point).inspect(|at| self.pen.label(*at, text, color, None));
    }

    fn dot(&self, point: DVec4, color: Color32) {
        self.pen.place_of(point).inspect(|at| self.pen.dot(*at, 3.0, color));
    }

    fn arrow(&self, ends: Option<[egui::Pos2; 2]>, name: &str, stroke: Stroke) {
        if let Some(ends @ [tail, tip]) = ends {
            self.pen.arrow(ends, stroke, false);
            self.pen.label(tip, name, stroke.color, Some((tip - tail).normalized()));
        }
    }

    fn curve(&self, point_at: impl Fn(f64) -> DVec4, stroke: Stroke) {
        self.pen.curve((0..=48).map(|piece| point_at(f64::from(piece) / 48.0)), stroke, false);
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
        [self.camera.volume().near(), self.reach].map(|depth| world_face(self.camera, depth))
    }

    /// A grid under the scene, with round spacing.
    fn ground(&self) {
        let axes =
            DMat3::from_quat(DQuat::from_rotation_arc(DVec3::Y, self.camera.pose().real_up()));
        let floor = floor(self.session.scene().objects.bounds, axes.y_axis);
        let Subject { center, radius, .. } = self.subject;
        let spacing = round_below(radius / 4.0);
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

    /// The axes of the space that the slider is nearest to, in a corner, where they hide nothing.
    fn compass(&self) {
        let tail = self.pen.rect.left_bottom() + vec2(42.0, -42.0);
        self.pen.labels.borrow_mut().solids.push(Rect::from_pos(tail).expand(10.0));
        let world_from_space = match self.stage.round() as i8 {
            -1 => self.subject.local_from_world.inverse(),
            0 => DMat4::IDENTITY,
            _ => self.camera.world_from_view(Convention::WebGpu),
        };
        for (axis, name, color) in axes(world_from_space, ["x", "y", "z"]) {
            let seen = self.pen.as_seen(self.subject.center.extend(1.0), axis).as_vec3() * 22.0;
            let tip = tail + Vec2::new(seen.x, -seen.y);
            self.arrow(Some([tail, tip]), name, self.fading(AFTER_VIEW, 1.3, color));
        }
    }

    fn frame(&self) {
        let frame = self.camera.world_from_view(Convention::WebGpu);
        for (axis, name, color) in axes(frame, ["u", "v", "n"]) {
            let tip = frame.w_axis + axis * self.subject.radius * ARROW;
            self.arrow(
                self.pen.visible(frame.w_axis, tip),
                name,
                self.fading(AFTER_VIEW, 2.0, color),
            );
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
        self.curve(|t| self.on_sphere(FRAC_PI_2, TAU * t), stroke);
        for side in [azimuth, azimuth + PI] {
            self.curve(|t| self.on_sphere(PI * t, side), stroke);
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
            self.curve(point_at, stroke);
            self.label(point_at(label_at), &label, stroke.color);
        };
        arc(&down, format!("polar {}", degrees(polar)), 0.45, style::POLAR);
        arc(&round, format!("azimuth {}", degrees(azimuth)), 1.0, style::AZIMUTH);
    }

    fn eye_and_target(&self) {
        let color = self.fading(AFTER_VIEW, 1.0, style::BRIGHT).color;
        self.pen.dashes(self.eye(), self.target(), Stroke::new(1.0, color.gamma_multiply(0.5)));
        camera_parts::body(
            self.pen,
            self.camera.world_from_view(Convention::WebGpu),
            color.gamma_multiply(0.6),
        );
        self.dot(self.target(), color);
        self.label(self.eye(), "eye", color);
        self.label(self.target(), "target", color);
    }

    /// The camera from the paste box.
    fn pasted(&self, camera: &Camera) {
        let frame = camera.world_from_view(Convention::WebGpu);
        let [near, end] =
            [camera.volume().near(), shown_far(camera)].map(|depth| world_face(camera, depth));
        camera_parts::edges(self.pen, [&near, &end], Stroke::new(1.4, style::WARNING), false);
        camera_parts::body(self.pen, frame, style::WARNING);
        self.label(frame.w_axis, "pasted", style::WARNING);
    }

    fn volume(&self) {
        let (volume, [near, end]) = (self.camera.volume(), self.faces());
        camera_parts::edges(
            self.pen,
            [&near, &end],
            Stroke::new(1.4, style::VOLUME),
            self.reach < volume.far(),
        );
        let faint = self.fading(AFTER_VIEW, 1.0, style::VOLUME.gamma_multiply(0.55));
        if volume.projection() == Projection::Perspective {
            near.iter().for_each(|corner| self.pen.line(self.eye(), *corner, faint));
        }
    }

    /// The two planes' distances, or at the last stage two opposite corners in NDC.
    fn plane_labels(&self, convention: Convention) {
        let (volume, [near, end]) = (self.camera.volume(), self.faces());
        let label = |corner: DVec4, text: String| self.label(corner, &text, style::VOLUME);
        if self.stage < 2.5 {
            let further = if self.reach < volume.far() { "on to " } else { "" };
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

    /// The line of projection through a point, and where it meets the near plane.
    fn projector(&self, point: DVec4) {
        let stroke = Stroke::new(1.3, style::TRACE);
        if self.camera.lens().projection() == Projection::Perspective {
            self.pen.line(point, self.eye(), stroke);
        }
        if let Some(pixel) = trace::pixel_of(point, self.camera) {
            let image = self.camera.ray(pixel).origin.extend(1.0);
            self.pen.line(point, image, stroke);
            self.dot(image, style::TRACE);
        }
    }
}

/// A space's three axes, each with its name and its colour.
fn axes(space: DMat4, names: [&str; 3]) -> [(DVec4, &str, Color32); 3] {
    [0, 1, 2].map(|axis| (space.col(axis), names[axis], style::AXES[axis]))
}
