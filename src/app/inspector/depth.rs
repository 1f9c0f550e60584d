//! The section on depth: its curve against distance, and the gaps at the traced point.

use egui::{RichText, Ui};
use egui_plot::{AxisHints, Line, Plot, VLine};
use glam::DVec4;
use orbitlens::camera::Camera;

use crate::figure::style;
use crate::scene::depth::{depth_at, smallest_gaps};
use crate::text::number;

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
