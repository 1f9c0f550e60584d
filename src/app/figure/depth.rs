//! Depth against distance, and the smallest gap that a depth buffer can tell.

use egui::{RichText, Ui};
use egui_plot::{AxisHints, Line, Plot, VLine};
use glam::{DVec3, DVec4};
use orbitlens::camera::{Camera, Convention, Projection, ViewVolume};

use super::style;
use crate::text::number;

pub const ON_GL: &str = "This window draws with OpenGL, where reversed Z cures no z-fighting: OpenGL \
    first maps depth to the range -1 to 1, and that rounds away the tiny numbers near 0. The gaps \
    given here are those of Vulkan, Direct3D and Metal.";

/// The depth that WebGPU stores at a distance.
fn depth_at(volume: &ViewVolume, distance: f64) -> f64 {
    volume.clip_from_view(Convention::WebGpu).project_point3(DVec3::NEG_Z * distance).z
}

/// The distance that one step of the depth buffer covers: for 24 bits, and for a 32-bit float.
pub fn smallest_gaps(volume: &ViewVolume, distance: f64) -> [f64; 2] {
    let (near, far) = (volume.near(), volume.far());
    let slope = match volume.projection() {
        Projection::Orthographic => 1.0 / (far - near),
        Projection::Perspective => near / (1.0 - near / far) / (distance * distance),
    };
    let depth = depth_at(volume, distance) as f32;
    [1.0 / f64::from((1 << 24) - 1), f64::from(depth - depth.next_down())].map(|step| step / slope)
}

fn legend(reversed_z: bool) -> (&'static str, egui::Color32) {
    if reversed_z { ("reversed", style::AZIMUTH) } else { ("normal", style::VOLUME) }
}

fn distance_of(camera: &Camera, traced: Option<DVec4>) -> f64 {
    traced.map_or(camera.pose().distance(), |point| camera.pose().depth_of(point.truncate()))
}

/// A curve with reversed Z, and one without.
fn plot(ui: &mut Ui, camera: &Camera, traced: Option<DVec4>) {
    let (volume, distance) = (camera.volume(), distance_of(camera, traced));
    let near = volume.near();
    let far = volume.far().min(10.0 * distance.max(camera.pose().distance()).max(near));
    let plot = Plot::new("depth")
        .height(130.0)
        .grid_color(style::FAINT.gamma_multiply(0.5))
        .custom_x_axes(vec![AxisHints::new_x().label("distance").label_spacing(24.0..=32.0)])
        .y_axis_label("depth");
    let plot = plot.allow_drag(false).allow_zoom(false).allow_scroll(false);
    let plot = plot.allow_boxed_zoom(false).allow_axis_zoom_drag(false);
    plot.show_x(false).show_y(false).show(ui, |plot| {
        for reversed_z in [false, true] {
            let (name, color) = legend(reversed_z);
            let volume = volume.with_reversed_z(reversed_z);
            // The samples crowd toward the near plane, where the curve is steep.
            let distances = (0..=80).map(|n| near + (far - near) * (f64::from(n) / 80.0).powi(4));
            let points: Vec<[f64; 2]> =
                distances.map(|distance| [distance, depth_at(&volume, distance)]).collect();
            plot.line(Line::new(name, points).color(color).width(1.5));
        }
        if (near..=volume.far()).contains(&distance) {
            plot.vline(VLine::new("here", distance).color(style::TRACE));
        }
    });
}

pub fn show(ui: &mut Ui, camera: &Camera, traced: Option<DVec4>) {
    plot(ui, camera, traced);
    let (volume, distance) = (camera.volume(), distance_of(camera, traced));
    let what = if traced.is_some() { "traced point" } else { "target" };
    if !(volume.near()..=volume.far()).contains(&distance) {
        ui.weak(format!("The {what} is not between near and far."));
        return;
    }
    ui.weak(format!("Smallest gap at the {what}, {} away:", number(distance, 3)));
    egui::Grid::new("gaps").min_col_width(80.0).show(ui, |ui| {
        ["", "24-bit", "float"].into_iter().for_each(|heading| drop(ui.weak(heading)));
        ui.end_row();
        for reversed_z in [false, true] {
            let (name, color) = legend(reversed_z);
            ui.label(RichText::new(name).color(color));
            smallest_gaps(&volume.with_reversed_z(reversed_z), distance)
                .iter()
                .for_each(|gap| drop(ui.monospace(number(*gap, 2))));
            ui.end_row();
        }
    });
}
