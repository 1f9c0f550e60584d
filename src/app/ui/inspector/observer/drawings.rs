//! The lines and labels that the inspector's view from outside draws around the scene.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use egui::{Color32, Pos2, Rect, Stroke, vec2};
use glam::{DMat3, DMat4, DQuat, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention, Projection};

use super::framing::AXIS_LENGTH;
use super::stages::Subject;
use crate::scene::volume::{drawn_far, floor_height, world_cross_section};
use crate::session::Session;
use crate::text::{degrees, number, round_below};
use crate::ui::outside::camera_parts::{self, Apex, Volume};
use crate::ui::outside::{Floor, FloorStyle, Pen};
use crate::ui::{PictureView, style, trace};

/// The slider position at which the orbit and its angles start to fade out. World space is at 0,
/// and view space is at 1.
const ORBIT_FADE_STAGE: f64 = 0.5;
/// The slider position at which the floor, the eye and the axes start to fade out. They are hidden
/// beyond view space (position 1), because the projection would distort them.
const WORLD_FADE_STAGE: f64 = 1.0;
const CURVE_SEGMENTS: u32 = 48;

pub struct Drawings<'a> {
    pub pen: &'a Pen,
    pub session: &'a Session,
    /// The camera that is being inspected.
    pub camera: &'a Camera,
    pub subject: Subject,
    pub stage: f64,
    /// The distance from the eye at which the drawing of the view volume ends.
    pub drawn_far: f64,
}

impl Drawings<'_> {
    /// Draws everything, from back to front.
    pub fn paint(&self, picture: &PictureView, pasted: Option<&Camera>, convention: Convention) {
        let pen = self.pen;
        pen.border();
        self.floor();
        self.orbit_sphere();
        if !picture.shows_pasted_camera {
            camera_parts::picture(pen, &self.near_face(), self.session);
        }
        camera_parts::scene(pen, self.session.scene(), DMat4::IDENTITY);
        self.view_volume();
        if let Some(camera) = pasted {
            self.pasted_camera(camera);
        }
        self.axis_gizmo();
        self.eye_and_target();
        self.camera_axes();
        self.volume_labels(convention);
        self.orbit_angles();
        if let Some(point) = picture.traced_world_point(self.session) {
            self.traced_point(point);
        }
    }

    /// Draws a grid below the scene.
    fn floor(&self) {
        let world_up = self.camera.pose().real_up();
        let world_from_floor = DMat3::from_quat(DQuat::from_rotation_arc(DVec3::Y, world_up));
        let height = floor_height(self.session.scene().bounds, world_from_floor.y_axis);
        let Subject { center, radius, .. } = self.subject;
        let spacing = round_below(radius / 4.0);
        // The centre and the size are multiples of the spacing, so the grid ends on whole cells.
        let grid_center =
            ((world_from_floor.transpose() * center / spacing).round() * spacing).with_y(height);
        let half_width = (0.85 * radius / spacing).ceil() * spacing;
        let half_size = DVec3::new(half_width, 0.0, half_width);
        let floor = Floor {
            min: grid_center - half_size,
            max: grid_center + half_size,
            spacing,
            transform: DMat4::from_mat3(world_from_floor),
        };
        floor.paint(self.pen, &FloorStyle::Plain(self.fading(WORLD_FADE_STAGE, 1.0, style::GRID)));
    }

    /// Draws the equator of the orbit, and the circle through the eye and both poles.
    fn orbit_sphere(&self) {
        let azimuth = self.camera.pose().azimuth();
        let stroke = self.fading(ORBIT_FADE_STAGE, 1.0, style::FAINT.gamma_multiply(0.45));
        self.curve(|t| self.eye_at(FRAC_PI_2, TAU * t), stroke);
        self.curve(|t| self.eye_at(PI * t, azimuth), stroke);
        self.curve(|t| self.eye_at(PI * t, azimuth + PI), stroke);
    }

    /// Draws the polar angle as an arc down from the pole, and the azimuth as an arc on the equator.
    fn orbit_angles(&self) {
        let polar = self.camera.pose().polar();
        let azimuth = self.camera.pose().azimuth();
        let polar_arc = |t: f64| self.eye_at(polar * t, azimuth);
        let azimuth_arc = |t: f64| self.eye_at(FRAC_PI_2, azimuth * t);
        let radii = [
            (polar_arc(0.0), style::POLAR),
            (azimuth_arc(0.0), style::AZIMUTH),
            (azimuth_arc(1.0), style::AZIMUTH),
        ];
        for (end, color) in radii {
            let stroke = self.fading(ORBIT_FADE_STAGE, 1.0, color.gamma_multiply(0.4));
            self.pen.line(self.target(), end, stroke, false);
        }

        let stroke = self.fading(ORBIT_FADE_STAGE, 2.0, style::POLAR);
        self.curve(polar_arc, stroke);
        self.label(polar_arc(0.45), &format!("polar {}", degrees(polar)), stroke.color);

        let stroke = self.fading(ORBIT_FADE_STAGE, 2.0, style::AZIMUTH);
        self.curve(azimuth_arc, stroke);
        self.label(azimuth_arc(1.0), &format!("azimuth {}", degrees(azimuth)), stroke.color);
    }

    fn view_volume(&self) {
        let is_perspective = self.camera.lens().projection() == Projection::Perspective;
        let apex_stroke = self.fading(WORLD_FADE_STAGE, 1.0, style::VOLUME.gamma_multiply(0.55));
        let volume = Volume {
            near: self.near_face(),
            far: self.far_face(),
            stroke: Stroke::new(1.4, style::VOLUME),
            is_cut_short: self.drawn_far < self.camera.volume().far(),
            near_fill: None,
            apex: is_perspective.then_some(Apex {
                position: self.eye(),
                stroke: apex_stroke,
                dashed: false,
            }),
        };
        volume.paint(self.pen);
    }

    /// Labels the near and far planes with their distances. In NDC, labels two opposite corners.
    fn volume_labels(&self, convention: Convention) {
        let volume = self.camera.volume();
        let [_, _, near_bottom_right, near_bottom_left] = self.near_face();
        let [_, far_top_right, _, _] = self.far_face();
        if self.stage < 2.5 {
            let prefix = if self.drawn_far < volume.far() { "on to " } else { "" };
            let far_label = if volume.far().is_finite() {
                format!("{prefix}far {}", number(volume.far(), 3))
            } else {
                format!("{prefix}infinity")
            };
            self.label(
                near_bottom_right,
                &format!("near {}", number(volume.near(), 3)),
                style::VOLUME,
            );
            self.label(far_top_right, &far_label, style::VOLUME);
        } else {
            let (near_depth, far_depth) = convention.depth_ends(volume.reversed_z());
            let top = if convention == Convention::Vulkan { -1 } else { 1 };
            self.label(near_bottom_left, &format!("(-1, {}, {near_depth})", -top), style::VOLUME);
            self.label(far_top_right, &format!("(1, {top}, {far_depth})"), style::VOLUME);
        }
    }

    fn pasted_camera(&self, camera: &Camera) {
        let volume = Volume {
            near: world_cross_section(camera, camera.volume().near()),
            far: world_cross_section(camera, drawn_far(camera)),
            stroke: Stroke::new(1.4, style::WARNING),
            is_cut_short: false,
            near_fill: None,
            apex: None,
        };
        volume.paint(self.pen);
        let world_from_view = camera.world_from_view(Convention::WebGpu);
        camera_parts::body(self.pen, world_from_view, style::WARNING);
        self.label(world_from_view.w_axis, "pasted", style::WARNING);
    }

    /// Draws the x, y and z axes of the coordinate space that is shown, in the bottom left corner
    /// of the view.
    fn axis_gizmo(&self) {
        let origin = self.pen.rect.left_bottom() + vec2(42.0, -42.0);
        self.pen.labels.borrow_mut().markers.push(Rect::from_pos(origin).expand(10.0));
        let world_from_space = match self.stage.round() as i8 {
            -1 => self.subject.local_from_world.inverse(),
            0 => DMat4::IDENTITY,
            _ => self.camera.world_from_view(Convention::WebGpu),
        };
        let center = self.subject.center.extend(1.0);
        for (index, name) in ["x", "y", "z"].into_iter().enumerate() {
            let direction =
                self.pen.direction_in_view(center, world_from_space.col(index)).as_vec3();
            let tip = origin + vec2(direction.x, -direction.y) * 22.0;
            self.labelled_arrow(
                origin,
                tip,
                name,
                self.fading(WORLD_FADE_STAGE, 1.3, style::AXES[index]),
            );
        }
    }

    /// Draws the camera's right (u), up (v) and backward (back) axes at the eye.
    fn camera_axes(&self) {
        let world_from_view = self.camera.world_from_view(Convention::WebGpu);
        let eye = world_from_view.w_axis;
        for (index, name) in ["u", "v", "back"].into_iter().enumerate() {
            let end = eye + world_from_view.col(index) * self.subject.radius * AXIS_LENGTH;
            if let Some([tail, tip]) = self.pen.clip_line(eye, end) {
                self.labelled_arrow(
                    tail,
                    tip,
                    name,
                    self.fading(WORLD_FADE_STAGE, 2.0, style::AXES[index]),
                );
            }
        }
    }

    fn eye_and_target(&self) {
        let color = self.fading(WORLD_FADE_STAGE, 1.0, style::BRIGHT).color;
        self.pen.line(self.eye(), self.target(), Stroke::new(1.0, color.gamma_multiply(0.5)), true);
        let world_from_view = self.camera.world_from_view(Convention::WebGpu);
        camera_parts::body(self.pen, world_from_view, color.gamma_multiply(0.6));
        self.dot(self.target(), color);
        self.label(self.eye(), "eye", color);
        self.label(self.target(), "target", color);
    }

    /// Draws the traced point, its line of projection, and its image on the near plane.
    fn traced_point(&self, point: DVec4) {
        let stroke = Stroke::new(1.3, style::TRACE);
        if self.camera.lens().projection() == Projection::Perspective {
            self.pen.line(point, self.eye(), stroke, false);
        }
        if let Some(pixel) = trace::pixel_of(point, self.camera) {
            let image = self.camera.ray(pixel).origin.extend(1.0);
            self.pen.line(point, image, stroke, false);
            self.dot(image, style::TRACE);
        }
        if let Some(position) = self.pen.project(point) {
            trace::paint_marker(&self.pen.painter, position);
        }
    }

    fn label(&self, point: DVec4, text: &str, color: Color32) {
        if let Some(position) = self.pen.project(point) {
            self.pen.label(position, text, color, None);
        }
    }

    fn dot(&self, point: DVec4, color: Color32) {
        if let Some(position) = self.pen.project(point) {
            self.pen.dot(position, 3.0, color);
        }
    }

    fn labelled_arrow(&self, tail: Pos2, tip: Pos2, name: &str, stroke: Stroke) {
        self.pen.arrow(tail, tip, stroke, false);
        self.pen.label(tip, name, stroke.color, Some((tip - tail).normalized()));
    }

    /// Draws the curve that `point_at` describes for arguments from 0 to 1.
    fn curve(&self, point_at: impl Fn(f64) -> DVec4, stroke: Stroke) {
        let points = (0..=CURVE_SEGMENTS)
            .map(|index| point_at(f64::from(index) / f64::from(CURVE_SEGMENTS)));
        self.pen.curve(points, stroke, false);
    }

    /// Returns a stroke that starts to fade when the slider passes `fade_stage`. The stroke is
    /// invisible once the slider has moved one third of the way to the next space.
    fn fading(&self, fade_stage: f64, width: f32, color: Color32) -> Stroke {
        let opacity = (1.0 - 3.0 * (self.stage - fade_stage)).clamp(0.0, 1.0);
        Stroke::new(width, color.gamma_multiply(opacity as f32))
    }

    fn eye(&self) -> DVec4 {
        self.camera.pose().eye().extend(1.0)
    }

    fn target(&self) -> DVec4 {
        self.camera.pose().target().extend(1.0)
    }

    /// Returns the position that the eye would have with these angles, in radians.
    fn eye_at(&self, polar: f64, azimuth: f64) -> DVec4 {
        let pose = self.camera.pose();
        pose.with_angles(polar, azimuth).unwrap_or(pose).eye().extend(1.0)
    }

    fn near_face(&self) -> [DVec4; 4] {
        world_cross_section(self.camera, self.camera.volume().near())
    }

    fn far_face(&self) -> [DVec4; 4] {
        world_cross_section(self.camera, self.drawn_far)
    }
}
