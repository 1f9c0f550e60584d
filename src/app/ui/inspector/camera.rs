//! The Lens and Pose sections of the side panel.

use egui::{Checkbox, Rect, Ui, vec2};
use glam::DVec3;

use super::form::{choice, grid, number_field, proportional_field, row};
use crate::lesson::{Quantity, SliderRange, Switch};
use crate::scene::CameraSpec;
use crate::session::Event;
use crate::ui::editor::Editor;
use crate::ui::widgets::Landmark;
use crate::ui::{slider, style};

/// The range of the dolly zoom slider, as a field of view in degrees.
const DOLLY_ZOOM_RANGE: SliderRange = SliderRange { min: 5.0, max: 120.0, notch: None };

pub fn show_lens(ui: &mut Ui, editor: &mut Editor<'_>) {
    let projections = [("Orthographic", false), ("Perspective", true)];
    editor.switch(Switch::Projection, |is_on| ui.horizontal(|ui| choice(ui, is_on, &projections)));
    let spec = CameraSpec::from_camera(editor.session.destination());
    let volume = editor.session.destination().volume();
    grid(ui, "lens", |ui| {
        show_size_row(ui, editor, &spec);
        let speed = volume.bounds().size() / 200.0;
        row(ui, "left, right", |ui| {
            editor.quantity(Quantity::Left, |left| number_field(ui, left, speed.x, ""));
            editor.quantity(Quantity::Right, |right| number_field(ui, right, speed.x, ""));
        });
        row(ui, "bottom, top", |ui| {
            editor.quantity(Quantity::Bottom, |bottom| number_field(ui, bottom, speed.y, ""));
            editor.quantity(Quantity::Top, |top| number_field(ui, top, speed.y, ""));
        });
        // The drag speed is proportional to the value. An orthographic near or far distance can be
        // 0, so it needs a minimum speed.
        let min_speed =
            if spec.orthographic { (volume.far() - volume.near()) / 300.0 } else { 0.0 };
        row(ui, "near, far", |ui| {
            editor.quantity(Quantity::Near, |near| {
                proportional_field(ui, near, min_speed).landmark("near")
            });
            editor.quantity(Quantity::Far, |far| {
                if far.is_finite() {
                    proportional_field(ui, far, min_speed)
                } else {
                    ui.label("infinite")
                }
            });
        });
        row(ui, "dolly zoom", |ui| show_dolly_zoom(ui, editor, !spec.orthographic));
    });
    ui.horizontal(|ui| show_checkboxes(ui, editor));
}

/// Shows the height or the field of view, and the zoom.
fn show_size_row(ui: &mut Ui, editor: &mut Editor<'_>, spec: &CameraSpec) {
    let label = if spec.orthographic {
        "height"
    } else if spec.fov_x.is_some() {
        "fov x"
    } else {
        "fov y"
    };
    row(ui, label, |ui| {
        editor.quantity(Quantity::UnzoomedSize, |size| {
            let field = if spec.orthographic {
                proportional_field(ui, size, 0.0)
            } else {
                number_field(ui, size, 0.25, "°")
            };
            field.landmark("size")
        });
        ui.weak("zoom");
        editor.quantity(Quantity::Zoom, |zoom| proportional_field(ui, zoom, 0.0));
    });
}

fn show_dolly_zoom(ui: &mut Ui, editor: &mut Editor<'_>, enabled: bool) {
    editor.quantity(Quantity::DollyZoom, |angle| {
        let rect = Rect::from_min_size(ui.cursor().min, vec2(170.0, 20.0));
        ui.add_enabled_ui(enabled, |ui| {
            slider::show(ui, rect, angle, DOLLY_ZOOM_RANGE, style::TEXT)
        })
        .inner
        .on_hover_text("Widens the lens as the eye moves in, so the target keeps its size")
        .on_disabled_hover_text("Switch to perspective first")
    });
}

fn show_checkboxes(ui: &mut Ui, editor: &mut Editor<'_>) {
    editor
        .switch(Switch::ReversedZ, |is_on| ui.checkbox(is_on, "reversed Z").landmark("reversed Z"));
    let camera = *editor.session.destination();
    let old_spec = CameraSpec::from_camera(&camera);
    let mut spec = old_spec;

    let mut is_infinite = camera.volume().far().is_infinite();
    if ui.add_enabled(!spec.orthographic, Checkbox::new(&mut is_infinite, "infinite far")).changed()
    {
        let finite_far = 10.0 * camera.pose().distance().max(camera.lens().near());
        spec.far = Some(if is_infinite { f64::INFINITY } else { finite_far });
    }
    ui.checkbox(spec.auto_clip.get_or_insert(false), "auto clip")
        .on_hover_text("Moves near and far when they would clip the scene");
    if spec != old_spec {
        editor.apply(Event::set_camera(spec));
    }
}

pub fn show_pose(ui: &mut Ui, editor: &mut Editor<'_>) {
    let old_spec = CameraSpec::from_camera(editor.session.destination());
    let mut spec = old_spec;
    let speed = editor.session.destination().visible_height() / 300.0;
    grid(ui, "pose", |ui| {
        row(ui, "eye", |ui| show_point(ui, spec.eye.get_or_insert(DVec3::ZERO), speed));
        row(ui, "target", |ui| show_point(ui, spec.target.get_or_insert(DVec3::ZERO), speed));
        row(ui, "distance", |ui| {
            editor.quantity(Quantity::Distance, |distance| proportional_field(ui, distance, 0.0));
        });
        row(ui, "polar", |ui| {
            editor.quantity(Quantity::Polar, |angle| number_field(ui, angle, 0.5, "°"));
            ui.weak("azimuth");
            editor.quantity(Quantity::Azimuth, |angle| {
                number_field(ui, angle, 0.5, "°").landmark("azimuth")
            });
        });
    });
    if spec != old_spec {
        editor.apply(Event::set_camera(spec));
    }
}

fn show_point(ui: &mut Ui, point: &mut DVec3, speed: f64) {
    for coordinate in [&mut point.x, &mut point.y, &mut point.z] {
        number_field(ui, coordinate, speed, "");
    }
}
