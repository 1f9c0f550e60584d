//! The sections for the lens and the pose.

use egui::{Checkbox, Rect, Ui, vec2};
use glam::DVec3;

use crate::lesson::slider::{Quantity, SliderRange};
use crate::lesson::step::Switch;
use crate::scene::CameraSpec;
use crate::session::Event;
use crate::ui::editor::Editor;
use crate::ui::widgets::{Named, choice, field, grid, row, scale_field};
use crate::ui::{slider, style};

pub fn lens(ui: &mut Ui, editor: &mut Editor<'_>) {
    let projections = [("Orthographic", false), ("Perspective", true)];
    editor.switch(Switch::Projection, |on| ui.horizontal(|ui| choice(ui, on, &projections)));
    let spec = CameraSpec::of(editor.session.destination());
    let volume = editor.session.destination().volume();
    grid(ui, "lens", |ui| {
        let angle = if spec.fov_x.is_some() { "fov x" } else { "fov y" };
        row(ui, if spec.orthographic { "height" } else { angle }, |ui| {
            editor.quantity(Quantity::UnzoomedSize, |size| match spec.orthographic {
                true => scale_field(ui, size, 0.0).named("size"),
                false => field(ui, size, 0.25, "°").named("size"),
            });
            ui.weak("zoom");
            editor.quantity(Quantity::Zoom, |zoom| scale_field(ui, zoom, 0.0));
        });
        let speed = volume.bounds().size() / 200.0;
        for (label, edges, speed) in [
            ("left, right", [Quantity::Left, Quantity::Right], speed.x),
            ("bottom, top", [Quantity::Bottom, Quantity::Top], speed.y),
        ] {
            row(ui, label, |ui| {
                edges.map(|edge| editor.quantity(edge, |at| field(ui, at, speed, "")))
            });
        }
        // A box's planes may pass through zero, where a speed in proportion would stall.
        let least = if spec.orthographic { (volume.far() - volume.near()) / 300.0 } else { 0.0 };
        row(ui, "near, far", |ui| {
            editor.quantity(Quantity::Near, |near| scale_field(ui, near, least).named("near"));
            editor.quantity(Quantity::Far, |far| {
                if far.is_finite() { scale_field(ui, far, least) } else { ui.label("infinite") }
            });
        });
        row(ui, "dolly zoom", |ui| dolly_zoom(ui, editor, !spec.orthographic));
    });
    ui.horizontal(|ui| switches(ui, editor));
}

fn dolly_zoom(ui: &mut Ui, editor: &mut Editor<'_>, enabled: bool) {
    editor.quantity(Quantity::DollyZoom, |angle| {
        let (track, size) = (SliderRange { ends: [5.0, 120.0], notch: None }, vec2(170.0, 20.0));
        let rect = Rect::from_min_size(ui.cursor().min, size);
        ui.add_enabled_ui(enabled, |ui| slider::show(ui, rect, angle, track, style::TEXT))
            .inner
            .on_hover_text("Widens the lens as the eye moves in, so the target keeps its size")
            .on_disabled_hover_text("Switch to perspective first")
    });
}

fn switches(ui: &mut Ui, editor: &mut Editor<'_>) {
    editor.switch(Switch::ReversedZ, |on| ui.checkbox(on, "reversed Z").named("reversed Z"));
    let camera = *editor.session.destination();
    let (mut spec, mut infinite) = (CameraSpec::of(&camera), camera.volume().far().is_infinite());
    if ui.add_enabled(!spec.orthographic, Checkbox::new(&mut infinite, "infinite far")).changed() {
        let finite = 10.0 * camera.pose().distance().max(camera.lens().near());
        spec.far = Some(if infinite { f64::INFINITY } else { finite });
    }
    ui.checkbox(spec.auto_clip.get_or_insert(false), "auto clip")
        .on_hover_text("Near and far give way when they would cut the scene");
    if spec != CameraSpec::of(&camera) {
        editor.apply(Event::set_camera(spec));
    }
}

pub fn pose(ui: &mut Ui, editor: &mut Editor<'_>) {
    let before = CameraSpec::of(editor.session.destination());
    let (mut spec, speed) = (before, editor.session.destination().visible_height() / 300.0);
    grid(ui, "pose", |ui| {
        for (label, point) in [("eye", &mut spec.eye), ("target", &mut spec.target)] {
            let coordinates = point.get_or_insert(DVec3::ZERO).as_mut().each_mut();
            row(ui, label, |ui| coordinates.map(|coordinate| field(ui, coordinate, speed, "")));
        }
        row(ui, "distance", |ui| {
            editor.quantity(Quantity::Distance, |to| scale_field(ui, to, 0.0))
        });
        row(ui, "polar", |ui| {
            editor.quantity(Quantity::Polar, |angle| field(ui, angle, 0.5, "°"));
            ui.weak("azimuth");
            editor.quantity(Quantity::Azimuth, |angle| field(ui, angle, 0.5, "°").named("azimuth"));
        });
    });
    if spec != before {
        editor.apply(Event::set_camera(spec));
    }
}
