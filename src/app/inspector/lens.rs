//! The lens section.

use egui::Ui;
use orbitlens::camera::{Bounds, Camera, Projection};

use super::Inspector;
use crate::figure::widgets::{self, Places, field, row, scale_field};
use crate::report::CameraReport;
use crate::scene::CameraSpec;
use crate::session::{Event, Session};

impl Inspector {
    pub(super) fn show_lens(&mut self, ui: &mut Ui, session: &mut Session) {
        let camera = *session.controller().destination();
        let mut projection = camera.lens().projection();
        let before = CameraSpec::of(&camera);
        let mut spec = before;
        ui.horizontal(|ui| {
            widgets::choice(
                ui,
                &mut projection,
                &[
                    ("Orthographic", Projection::Orthographic),
                    ("Perspective", Projection::Perspective),
                ],
            );
        });
        widgets::grid(ui, "lens", |ui| {
            size(ui, &mut spec, &camera, &mut self.places);
            bounds(ui, &mut spec, &camera);
            planes(ui, &mut spec, &camera, &mut self.places);
            dolly_zoom(ui, &mut spec, &camera);
        });
        ui.horizontal(|ui| switches(ui, &mut spec, &camera, &mut self.places));
        if projection != camera.lens().projection() {
            self.apply(
                session,
                Event::Action { action: orbitlens::controls::Action::SetProjection(projection) },
            );
        } else if spec != before {
            self.edit(session, spec);
        }
    }
}

/// The height or the field of view, and the zoom. Editing either of the first centres the volume.
fn size(ui: &mut Ui, spec: &mut CameraSpec, camera: &Camera, places: &mut Places) {
    let stated = if spec.orthographic { spec.height } else { spec.fov_x.or(spec.fov_y) };
    let bounds_height = || spec.bounds.map_or(0.0, |bounds| bounds.size().y);
    let bounds_angle =
        || 2.0 * (bounds_height() / 2.0 / spec.near.unwrap_or(1.0)).atan().to_degrees();
    let before =
        stated.unwrap_or_else(|| if spec.orthographic { bounds_height() } else { bounds_angle() });
    let (mut value, mut zoom) = (before, camera.lens().zoom());
    let label = match (spec.orthographic, spec.fov_x) {
        (true, _) => "height",
        (false, Some(_)) => "fov x",
        (false, None) => "fov y",
    };
    row(ui, label, |ui| {
        let response = if spec.orthographic {
            scale_field(ui, &mut value, 0.0)
        } else {
            field(ui, &mut value, 0.25, "°")
        };
        places.mark("size", &response);
        ui.weak("zoom");
        scale_field(ui, &mut zoom, 0.0);
    });
    if value != before {
        spec.bounds = None;
        *match (spec.orthographic, spec.fov_x) {
            (true, _) => &mut spec.height,
            (false, Some(_)) => &mut spec.fov_x,
            (false, None) => &mut spec.fov_y,
        } = Some(value);
    }
    if zoom != camera.lens().zoom() {
        spec.zoom = Some(zoom);
    }
}

/// The four edges in force. Editing one folds zoom, tile and film offset into them.
fn bounds(ui: &mut Ui, spec: &mut CameraSpec, camera: &Camera) {
    let volume = camera.volume();
    let mut edges = volume.bounds();
    let speed = edges.size() / 200.0;
    row(ui, "left, right", |ui| {
        field(ui, &mut edges.left, speed.x, "");
        field(ui, &mut edges.right, speed.x, "");
    });
    row(ui, "bottom, top", |ui| {
        field(ui, &mut edges.bottom, speed.y, "");
        field(ui, &mut edges.top, speed.y, "");
    });
    if edges != volume.bounds() {
        // They are shown on the near plane in force, and stated on the one that was given.
        let factor = if spec.orthographic {
            1.0
        } else {
            spec.near.unwrap_or(volume.near()) / volume.near()
        };
        spec.bounds = Some(scaled(edges, factor));
        (spec.height, spec.zoom, spec.tile, spec.film_offset) = (None, None, None, None);
    }
}

fn planes(ui: &mut Ui, spec: &mut CameraSpec, camera: &Camera, places: &mut Places) {
    let volume = camera.volume();
    let (mut near, mut far) = (volume.near(), volume.far());
    // A box's planes may pass through zero, where a speed in proportion would stall.
    let least_speed = if spec.orthographic { (far - near) / 300.0 } else { 0.0 };
    row(ui, "near, far", |ui| {
        places.mark("near", &scale_field(ui, &mut near, least_speed));
        if far.is_finite() {
            scale_field(ui, &mut far, least_speed);
        } else {
            ui.label("infinite");
        }
    });
    if (near, far) != (volume.near(), volume.far()) {
        spec.bounds = camera.lens().bounds_at(volume.near());
        (spec.near, spec.far, spec.auto_clip) = (Some(near), Some(far), Some(false));
    }
}

/// Changes the angle and moves the eye against it, so that the target's plane keeps its size.
fn dolly_zoom(ui: &mut Ui, spec: &mut CameraSpec, camera: &Camera) {
    let before = CameraReport::new(camera).fov_y;
    let mut angle = before;
    row(ui, "dolly zoom", |ui| {
        ui.spacing_mut().slider_width = 170.0;
        let slider = egui::Slider::new(&mut angle, 5.0..=120.0)
            .show_value(false)
            .clamping(egui::SliderClamping::Edits);
        ui.add_enabled(!spec.orthographic, slider)
            .on_hover_text("Widens the lens as the eye moves in, so the target keeps its size")
            .on_disabled_hover_text("Switch to perspective first");
    });
    if angle != before {
        *spec = dolly_zoomed(camera, angle);
    }
}

/// The camera with this fov_y in degrees, and the eye moved against it.
pub fn dolly_zoomed(camera: &Camera, angle: f64) -> CameraSpec {
    let (mut spec, before) = (CameraSpec::of(camera), CameraReport::new(camera).fov_y);
    let slope = |degrees: f64| (degrees.to_radians() / 2.0).tan();
    let factor = slope(angle) / slope(before);
    let widen = |degrees: f64| 2.0 * (slope(degrees) * factor).atan().to_degrees();
    let pose = camera.pose();
    spec.eye = Some(pose.target() + (pose.eye() - pose.target()) / factor);
    (spec.fov_x, spec.fov_y) = (spec.fov_x.map(widen), spec.fov_y.map(widen));
    spec.bounds = spec.bounds.map(|bounds| scaled(bounds, factor));
    spec.film_offset = spec.film_offset.map(|offset| offset * factor);
    spec
}

fn switches(ui: &mut Ui, spec: &mut CameraSpec, camera: &Camera, places: &mut Places) {
    places.mark("reversed Z", &ui.checkbox(spec.reversed_z.get_or_insert(false), "reversed Z"));
    let mut infinite = camera.volume().far().is_infinite();
    if ui
        .add_enabled(!spec.orthographic, egui::Checkbox::new(&mut infinite, "infinite far"))
        .changed()
    {
        spec.far = Some(if infinite {
            f64::INFINITY
        } else {
            10.0 * camera.pose().distance().max(camera.lens().near())
        });
    }
    ui.checkbox(spec.auto_clip.get_or_insert(false), "auto clip")
        .on_hover_text("Near and far give way when they would cut the scene");
}

fn scaled(bounds: Bounds, factor: f64) -> Bounds {
    Bounds::from_center_size(bounds.center() * factor, bounds.size() * factor)
}
