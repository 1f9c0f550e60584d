//! The "Depth precision" section: a plot of depth against distance, and the depth resolution.

use egui::{Align2, Color32, FontId, Grid, Painter, Pos2, Rect, RichText, Sense, Ui, vec2};
use glam::{DVec2, DVec4};
use orbitlens::camera::{Camera, ViewVolume};

use crate::scene::depth::{depth_at, resolution_at};
use crate::text::{number, round_below};
use crate::ui::outside::{Plot, PlotAxis};
use crate::ui::style;

const PLOT_HEIGHT: f32 = 130.0;
const CURVE_SEGMENTS: u8 = 80;

/// The name and the colour of one of the two ways of mapping depth.
struct DepthMode {
    reversed_z: bool,
    name: &'static str,
    color: Color32,
}

const MODES: [DepthMode; 2] = [
    DepthMode { reversed_z: false, name: "normal", color: style::VOLUME },
    DepthMode { reversed_z: true, name: "reversed", color: style::AZIMUTH },
];

/// Shows the section for the `traced` world point, or for the camera's target.
pub fn show(ui: &mut Ui, camera: &Camera, traced: Option<DVec4>) {
    let volume = camera.volume();
    let (subject, distance) = match traced {
        // A direction (w = 0) has no distance.
        Some(point) if point.w != 0.0 => ("traced point", camera.pose().depth_of(point.project())),
        _ => ("target", camera.pose().distance()),
    };
    show_plot(ui, camera, distance);
    if !(volume.near()..=volume.far()).contains(&distance) {
        ui.weak(format!("The {subject} is not between near and far."));
        return;
    }
    ui.weak(format!("Smallest gap at the {subject}, {} away:", number(distance, 3)));
    Grid::new("gaps").min_col_width(80.0).show(ui, |ui| {
        for heading in ["", "24-bit", "float"] {
            ui.weak(heading);
        }
        ui.end_row();
        for mode in MODES {
            let resolution = resolution_at(&volume.with_reversed_z(mode.reversed_z), distance);
            ui.label(RichText::new(mode.name).color(mode.color));
            ui.monospace(number(resolution.integer, 2));
            ui.monospace(number(resolution.float, 2));
            ui.end_row();
        }
    });
}

/// Plots depth with and without reversed Z, and marks `distance` with a vertical line.
fn show_plot(ui: &mut Ui, camera: &Camera, distance: f64) {
    let volume = camera.volume();
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), PLOT_HEIGHT), Sense::hover());
    let near = volume.near();
    // Stop at ten times the distance of interest, because the curves are flat beyond that.
    let far = volume.far().min(10.0 * distance.max(camera.pose().distance()).max(near));
    let rect = Rect::from_min_max(area.min + vec2(24.0, 18.0), area.max - vec2(10.0, 18.0));
    let plot = Plot { rect, start: DVec2::new(near, 0.0), end: DVec2::new(far, 1.0) };

    let painter = ui.painter();
    paint_axes(painter, &plot);
    for mode in MODES {
        painter
            .line(depth_curve(&plot, &volume.with_reversed_z(mode.reversed_z)), (1.5, mode.color));
    }
    if (near..=far).contains(&distance) {
        painter.vline(
            plot.position(DVec2::new(distance, 0.0)).x,
            rect.y_range(),
            (1.0, style::TRACE),
        );
    }
}

fn paint_axes(painter: &Painter, plot: &Plot) {
    let font = FontId::proportional(11.0);
    let paint_name =
        |position, anchor, name| painter.text(position, anchor, name, font.clone(), style::FAINT);
    let distance_name =
        paint_name(plot.rect.right_bottom() + vec2(0.0, 4.0), Align2::RIGHT_TOP, "distance");
    paint_name(plot.rect.left_top() - vec2(0.0, 4.0), Align2::LEFT_BOTTOM, "depth");

    let distance_spacing = round_below((plot.end.x - plot.start.x) / 2.5);
    for (axis, spacing, gap) in
        [(PlotAxis::Vertical, 0.5, 5.0), (PlotAxis::Horizontal, distance_spacing, 4.0)]
    {
        for tick in plot.paint_grid_lines(painter, axis, spacing, |_| style::GRID) {
            // Leave out a number that would run into the name of the horizontal axis.
            if tick.position.x + 20.0 < distance_name.left() {
                let text =
                    painter.layout_no_wrap(number(tick.value, 6), font.clone(), style::FAINT);
                painter.galley(tick.label_rect(text.size(), gap).min, text, style::FAINT);
            }
        }
    }
}

fn depth_curve(plot: &Plot, volume: &ViewVolume) -> Vec<Pos2> {
    let mut points = Vec::new();
    for index in 0..=CURVE_SEGMENTS {
        // The fourth power puts more points close to the near plane, where the curve is steep.
        let fraction = (f64::from(index) / f64::from(CURVE_SEGMENTS)).powi(4);
        let distance = plot.start.x + (plot.end.x - plot.start.x) * fraction;
        points.push(plot.position(DVec2::new(distance, depth_at(volume, distance))));
    }
    points
}
