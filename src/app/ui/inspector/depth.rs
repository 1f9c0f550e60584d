//! The section on depth: its curve against distance, and the gaps at the traced point.

use egui::{Align2, Color32, FontId, Pos2, Rect, RichText, Sense, Ui, vec2};
use glam::DVec4;
use orbitlens::camera::{Camera, ViewVolume};

use crate::scene::depth::{depth_at, smallest_gaps};
use crate::text::{number, round_below};
use crate::ui::diagram::multiples;
use crate::ui::style;

const PLOT_HEIGHT: f32 = 130.0;
/// The straight pieces of a curve.
const PIECES: u8 = 80;

fn legend(reversed_z: bool) -> (&'static str, Color32) {
    if reversed_z { ("reversed", style::AZIMUTH) } else { ("normal", style::VOLUME) }
}

/// Distance across, from `near` to `far`, and depth upward, from 0 to 1.
#[derive(Clone, Copy)]
struct Plot {
    rect: Rect,
    near: f64,
    far: f64,
}

impl Plot {
    fn place(&self, distance: f64, depth: f64) -> Pos2 {
        let across = (distance - self.near) / (self.far - self.near);
        self.rect.lerp_inside([across as f32, 1.0 - depth as f32])
    }

    fn paint_grid(&self, ui: &Ui) {
        let (Self { rect, near, far }, painter) = (*self, ui.painter());
        let write = |at: Pos2, align: Align2, text: String| {
            painter.text(at, align, text, FontId::proportional(11.0), style::FAINT)
        };
        let name =
            write(rect.right_bottom() + vec2(0.0, 4.0), Align2::RIGHT_TOP, "distance".into());
        write(rect.left_top() - vec2(0.0, 4.0), Align2::LEFT_BOTTOM, "depth".into());
        for depth in [0.0, 0.5, 1.0] {
            let start = self.place(near, depth);
            painter.hline(rect.x_range(), start.y, (1.0, style::GRID));
            write(start - vec2(5.0, 0.0), Align2::RIGHT_CENTER, number(depth, 1));
        }
        for distance in multiples(round_below((far - near) / 2.5), near, far) {
            let foot = self.place(distance, 0.0);
            painter.vline(foot.x, rect.y_range(), (1.0, style::GRID));
            if foot.x + 20.0 < name.left() {
                write(foot + vec2(0.0, 4.0), Align2::CENTER_TOP, number(distance, 6));
            }
        }
    }

    /// Its points crowd toward the near plane, where it is steep.
    fn curve(&self, volume: &ViewVolume) -> Vec<Pos2> {
        let shares = (0..=PIECES).map(|piece| (f64::from(piece) / f64::from(PIECES)).powi(4));
        let distances = shares.map(|share| self.near + (self.far - self.near) * share);
        distances.map(|distance| self.place(distance, depth_at(volume, distance))).collect()
    }
}

/// A curve with reversed Z, one without, and a line at `distance`.
fn show_plot(ui: &mut Ui, camera: &Camera, distance: f64) {
    let (volume, size) = (camera.volume(), vec2(ui.available_width(), PLOT_HEIGHT));
    let (room, _) = ui.allocate_exact_size(size, Sense::hover());
    let near = volume.near();
    // Further on, the curves are flat.
    let far = volume.far().min(10.0 * distance.max(camera.pose().distance()).max(near));
    let rect = Rect::from_min_max(room.min + vec2(24.0, 18.0), room.max - vec2(10.0, 18.0));
    let plot = Plot { rect, near, far };
    plot.paint_grid(ui);
    for reversed_z in [false, true] {
        let (_, color) = legend(reversed_z);
        ui.painter().line(plot.curve(&volume.with_reversed_z(reversed_z)), (1.5, color));
    }
    if (near..=far).contains(&distance) {
        ui.painter().vline(plot.place(distance, 0.0).x, rect.y_range(), (1.0, style::TRACE));
    }
}

pub fn show(ui: &mut Ui, camera: &Camera, traced: Option<DVec4>) {
    let (volume, pose) = (camera.volume(), camera.pose());
    // A direction has no distance.
    let (what, distance) = match traced.filter(|point| point.w != 0.0) {
        Some(point) => ("traced point", pose.depth_of(point.project())),
        None => ("target", pose.distance()),
    };
    show_plot(ui, camera, distance);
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
