//! The numbers that a step can show: a matrix, or a few lines of live arithmetic.

use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat, Ui};
use glam::{DMat4, DVec2, DVec4, Vec4Swizzles};
use orbitlens::camera::{Bounds, Camera, Convention, Projection, Trace, Viewport};

use super::style::{BRIGHT, DISTANCE, FAINT, HEIGHT, TRACE, VOLUME};
use super::subject::Subject;
use super::{depth, matrix};
use crate::report::rows;
use crate::scene::step::{Numbers, Step, Traced};
use crate::session::Session;
use crate::text::{degrees, denoised, number};

/// The step's blocks, in a row.
pub fn show(ui: &mut Ui, session: &Session, subject: &Subject, step: &Step) {
    let live = Live::new(session, subject, step);
    egui::ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for which in &step.numbers {
                ui.vertical(|ui| live.show(ui, *which));
                ui.add_space(16.0);
            }
        });
    });
}

struct Live<'a> {
    session: &'a Session,
    camera: &'a Camera,
    step: &'a Step,
    /// M, V and P, with the step's mistake.
    matrices: [DMat4; 3],
    /// Of the traced point, or else of the target.
    trace: Trace,
    ray_start: DVec2,
}

impl<'a> Live<'a> {
    fn new(session: &'a Session, subject: &Subject, step: &'a Step) -> Self {
        let (camera, objects) = (session.camera(), &session.scene().objects);
        let own =
            [camera.clip_from_view(Convention::WebGpu), camera.view_from_world(Convention::WebGpu)];
        let [p, v] = step.mistake.map_or(own, |mistake| mistake.matrices(camera));
        let target = Traced { object: None, local: camera.pose().target().extend(1.0) };
        let point = subject.traced.unwrap_or(target);
        let window = Viewport::new(session.size().x, session.size().y).unwrap_or_default();
        let trace =
            Trace::through(point.local, [point.model(objects), v, p], window, Convention::WebGpu);
        let moved = step.object.as_ref().map(|object| objects.numbers_of(object.parts.start).start);
        let m = Traced { object: point.object.or(moved), ..point }.model(objects);
        Self { session, camera, step, matrices: [m, v, p], trace, ray_start: subject.ray_start() }
    }

    fn show(&self, ui: &mut Ui, which: Numbers) {
        let ([m, v, p], Trace { local, world, view, .. }) = (self.matrices, self.trace);
        let volume = self.camera.volume();
        let (bounds, length) = (volume.bounds(), volume.far() - volume.near());
        let moving = DMat4::from_translation((-bounds.center()).extend(volume.near()));
        let scaling = DMat4::from_scale((2.0 / bounds.size()).extend(-1.0 / length));
        let squash = volume.factors(Convention::WebGpu).squash;
        let (marked, side_view) = ([TRACE; 4], [BRIGHT, HEIGHT, DISTANCE, BRIGHT]);
        match which {
            Numbers::Model => self.matrix(ui, "M, the model matrix", m),
            Numbers::View => self.matrix(ui, "V, the view matrix", v),
            Numbers::Projection => self.matrix(ui, "P, the projection matrix", p),
            Numbers::Product => self.matrix(ui, "PV", p * v),
            Numbers::Frame => self.matrix(ui, "The frame: columns u, v, n, eye", v.inverse()),
            Numbers::Move => self.matrix(ui, "Move", moving),
            Numbers::Scale => self.matrix(ui, "Scale", scaling),
            Numbers::Squash => self.matrix(ui, "Squash", squash),
            Numbers::ModelSums => self.sums(ui, "M · local point = world point", m, local, marked),
            Numbers::ViewSums => self.sums(ui, "V · world point = view point", v, world, marked),
            Numbers::ProjectionSums => {
                self.sums(ui, "P · view point = clip point", p, view, marked)
            }
            Numbers::SquashSums => self.sums(ui, "Squash · view point", squash, view, side_view),
            Numbers::Similar => self.similar(ui),
            Numbers::Pose => lines(ui, "The camera", &self.pose()),
            Numbers::Bounds => lines(ui, "The six bounds", &self.bounds()),
            Numbers::Divide => self.divide(ui),
            Numbers::Height => lines(ui, "The height seen at the target", &self.height()),
            Numbers::Gap => lines(ui, "At the marked point", &self.gap()),
            Numbers::LeftPlane => lines(ui, "The left plane, from rows of PV", &self.left_plane()),
            Numbers::Ray => lines(ui, "The picking ray", &self.ray()),
        }
    }

    /// The last row takes the distance, and its colour in the side view.
    fn light(&self, row: usize, column: usize) -> Option<Color32> {
        self.step.light.contains(&[row, column]).then_some(if row == 3 { DISTANCE } else { VOLUME })
    }

    fn matrix(&self, ui: &mut Ui, title: &str, matrix: DMat4) {
        ui.label(title);
        matrix::show(ui, &rows(matrix), |_, cell| {
            self.light(cell.row, cell.column).map(|color| color.gamma_multiply(0.35))
        });
    }

    /// Each row of a matrix times a point, whose coordinates have these colours.
    fn sums(&self, ui: &mut Ui, title: &str, matrix: DMat4, point: DVec4, colors: [Color32; 4]) {
        let (cells, mut pieces) = (rows(matrix).map(|row| row.map(short)), Vec::new());
        for (row, name) in ["x", "y", "z", "w"].into_iter().enumerate() {
            pieces.push((format!("{}{name} = ", if row > 0 { "\n" } else { "" }), BRIGHT));
            for (column, cell) in cells[row].iter().enumerate() {
                let width = cells.iter().map(|row| row[column].len()).max().unwrap_or(0);
                let plus = if column > 0 { " + " } else { "" };
                let unless_unused = |color| if cell == "0" { FAINT } else { color };
                let color = self.light(row, column).unwrap_or(unless_unused(BRIGHT));
                pieces.push((format!("{plus}{cell:>width$}"), color));
                pieces.push((format!("×{}", short(point[column])), unless_unused(colors[column])));
            }
            pieces.push((format!(" = {}", short(matrix.row(row).dot(point))), BRIGHT));
        }
        colored(ui, title, pieces);
    }

    fn similar(&self, ui: &mut Ui) {
        let (n, y, distance) = (self.camera.volume().near(), self.trace.view.y, -self.trace.view.z);
        let pieces = [
            ("y' / n = y / -z\ny' = n y / -z\n   = ", n, VOLUME),
            (" × ", y, HEIGHT),
            (" / ", distance, DISTANCE),
            (" = ", n * y / distance, TRACE),
        ];
        let pieces =
            pieces.map(|(text, value, color)| [(text.into(), BRIGHT), (short(value), color)]);
        colored(ui, "Similar triangles", pieces.concat());
    }

    fn pose(&self) -> [String; 4] {
        let pose = self.camera.pose();
        [
            format!("target   {}", list(pose.target())),
            format!("azimuth  {}, polar {}", degrees(pose.azimuth()), degrees(pose.polar())),
            format!("distance {}", short(pose.distance())),
            format!("eye      {}", list(pose.eye())),
        ]
    }

    fn bounds(&self) -> [String; 3] {
        let volume = self.camera.volume();
        let Bounds { left, right, bottom, top } = volume.bounds();
        [
            format!("l = {:<7} r = {}", short(left), short(right)),
            format!("b = {:<7} t = {}", short(bottom), short(top)),
            format!("n = {:<7} f = {}", short(volume.near()), short(volume.far())),
        ]
    }

    fn divide(&self, ui: &mut Ui) {
        let Trace { clip, ndc: Some(ndc), screen: Some(pixel), .. } = self.trace else {
            return lines(ui, "Divide by w", &["w is not above 0, so it has no pixel.".to_owned()]);
        };
        let size = self.session.size();
        let working = [
            format!("NDC = {} / {}", list(clip.xyz()), short(clip.w)),
            format!("    = {}", list(ndc)),
            format!("across = (1 + {}) / 2 × {:.0} = {:.0}", short(ndc.x), size.x, pixel.x),
            format!("down   = (1 - {}) / 2 × {:.0} = {:.0}", short(ndc.y), size.y, pixel.y),
        ];
        lines(ui, "Divide by w, then stretch to pixels", &working);
    }

    fn height(&self) -> [String; 3] {
        let (height, distance) = (self.camera.visible_height(), self.camera.pose().distance());
        let half = (height / 2.0 / distance).atan().to_degrees();
        let working = match self.camera.lens().projection() {
            Projection::Perspective => format!("= 2 × {} × tan({}°)", short(distance), short(half)),
            Projection::Orthographic => "= the box's height".to_owned(),
        };
        ["2 × distance × tan(fov_y / 2)".to_owned(), working, format!("= {}", short(height))]
    }

    fn gap(&self) -> [String; 3] {
        let Trace { view, clip, .. } = self.trace;
        let [_, of_a_float] = depth::smallest_gaps(&self.camera.volume(), -view.z);
        [
            format!("distance      {}", short(-view.z)),
            format!("depth         {}", number(clip.z / clip.w, 8)),
            format!("smallest gap  {}", number(of_a_float, 2)),
        ]
    }

    fn left_plane(&self) -> [String; 4] {
        let [_, v, p] = self.matrices;
        let [x, w] = [0, 3].map(|row| (p * v).row(row));
        let inside = (w + x).dot(self.trace.world) / (w + x).xyz().length();
        let side = if inside >= 0.0 { "inside" } else { "outside" };
        [
            format!("row 3  {}", list(w)),
            format!("row 0  {}", list(x)),
            format!("sum    {}", list(w + x)),
            format!("the marked point is {} {side}", short(inside.abs())),
        ]
    }

    fn ray(&self) -> [String; 4] {
        let (share, pixel) = (self.ray_start, self.ray_start * self.session.size());
        let (ray, ndc) = (self.camera.ray(pixel), [2.0 * share.x - 1.0, 1.0 - 2.0 * share.y]);
        let hit = self.session.scene().objects.pick_in_view(self.camera, ray);
        [
            format!("pixel ({:.0}, {:.0}) is NDC {}", pixel.x, pixel.y, list(ndc)),
            format!("starts at {}", list(ray.origin)),
            format!("goes along {}", list(ray.direction)),
            format!("hits {}", hit.map_or("nothing".to_owned(), |hit| list(hit.point))),
        ]
    }
}

fn lines(ui: &mut Ui, title: &str, lines: &[String]) {
    colored(ui, title, vec![(lines.join("\n"), BRIGHT)]);
}

fn colored(ui: &mut Ui, title: &str, pieces: Vec<(String, Color32)>) {
    let mut job = LayoutJob::default();
    for (piece, color) in pieces {
        let format = TextFormat::simple(FontId::monospace(11.5), color);
        job.append(&piece, 0.0, TextFormat { line_height: Some(17.0), ..format });
    }
    ui.label(title);
    ui.add(egui::Label::new(job).extend());
}

fn short(value: f64) -> String {
    number(denoised(value, 1e-6), 3)
}

fn list<const N: usize>(values: impl Into<[f64; N]>) -> String {
    format!("({})", values.into().map(short).join(", "))
}
