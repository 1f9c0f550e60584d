//! The numbers that a step can show: a matrix, or a few lines of live arithmetic.

use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat, Ui};
use glam::{DMat4, DVec2, DVec3, DVec4, Vec3Swizzles, Vec4Swizzles};
use orbitlens::camera::{Convention, Projection};

use super::subject::Subject;
use super::{depth, matrices, style};
use crate::report::rows;
use crate::scene::step::{Numbers, Step};
use crate::session::Session;
use crate::text::number;

const PLAIN: Color32 = Color32::from_gray(235);

/// A block's title, and its lines in coloured pieces.
type Block = (&'static str, Vec<Vec<(String, Color32)>>);

fn short(value: f64) -> String {
    if value.abs() < 1e-6 { "0".to_owned() } else { number(value, 3) }
}

fn list<const N: usize>(values: impl Into<[f64; N]>) -> String {
    format!("({})", values.into().map(short).join(", "))
}

fn plain<const N: usize>(title: &'static str, lines: [String; N]) -> Block {
    (title, lines.into_iter().map(|line| vec![(line, PLAIN)]).collect())
}

/// The last row takes the distance, and its colour in the side view.
fn light_of(step: &Step, row: usize, column: usize) -> Option<Color32> {
    step.light.contains(&[row, column]).then_some(if row == 3 {
        style::DISTANCE
    } else {
        style::VOLUME
    })
}

/// The step's blocks, in a row.
pub fn show(ui: &mut Ui, session: &Session, subject: &Subject, step: &Step) {
    egui::ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for which in &step.numbers {
                ui.vertical(|ui| show_one(ui, *which, session, subject, step));
                ui.add_space(16.0);
            }
        });
    });
}

fn show_one(ui: &mut Ui, which: Numbers, session: &Session, subject: &Subject, step: &Step) {
    let live = Live::new(session, subject, step);
    if let Some((title, matrix)) = live.matrix(which) {
        ui.label(title);
        return matrices::grid(ui, &rows(matrix), |ui, (row, column), rect, _| {
            if let Some(color) = light_of(step, row, column) {
                ui.painter().rect_filled(rect.shrink(1.0), 3.0, color.gamma_multiply(0.35));
            }
        });
    }
    let (title, lines) = live.block(which);
    let mut job = LayoutJob::default();
    for (piece, color) in lines.join(&("\n".to_owned(), PLAIN)) {
        job.append(
            &piece,
            0.0,
            TextFormat {
                line_height: Some(17.0),
                ..TextFormat::simple(FontId::monospace(11.5), color)
            },
        );
    }
    ui.label(title);
    ui.add(egui::Label::new(job).extend());
}

struct Live<'a> {
    session: &'a Session,
    subject: &'a Subject,
    step: &'a Step,
    /// M, V and P.
    chain: [DMat4; 3],
    /// The traced point in local, world, view and clip space.
    point: [DVec4; 4],
}

impl<'a> Live<'a> {
    fn new(session: &'a Session, subject: &'a Subject, step: &'a Step) -> Self {
        let (camera, objects) = (session.camera(), &session.scene().objects);
        let moved = step
            .object
            .as_ref()
            .map(|object| objects.parts[object.parts.start].world_from_local.into());
        let m = subject
            .traced
            .filter(|traced| traced.object.is_some())
            .map(|traced| traced.model(objects))
            .or(moved)
            .unwrap_or_default();
        let own =
            [camera.clip_from_view(Convention::WebGpu), camera.view_from_world(Convention::WebGpu)];
        let [p, v] = step.mistake.map_or(own, |mistake| mistake.matrices(camera));
        let (local, world) =
            subject.traced.map_or((DVec4::W, camera.pose().target().extend(1.0)), |traced| {
                (traced.local, traced.world(objects))
            });
        Self {
            session,
            subject,
            step,
            chain: [m, v, p],
            point: [local, world, v * world, p * v * world],
        }
    }

    fn matrix(&self, which: Numbers) -> Option<(&'static str, DMat4)> {
        let ([m, v, p], volume) = (self.chain, self.session.camera().volume());
        let (bounds, length) = (volume.bounds(), volume.far() - volume.near());
        Some(match which {
            Numbers::Model => ("M, the model matrix", m),
            Numbers::View => ("V, the view matrix", v),
            Numbers::Projection => ("P, the projection matrix", p),
            Numbers::Product => ("PV", p * v),
            Numbers::Frame => ("The frame: columns u, v, n, eye", v.inverse()),
            Numbers::Move => {
                ("Move", DMat4::from_translation((-bounds.center()).extend(volume.near())))
            }
            Numbers::Scale => {
                ("Scale", DMat4::from_scale((2.0 / bounds.size()).extend(-1.0 / length)))
            }
            Numbers::Squash => ("Squash", volume.factors(Convention::WebGpu).squash),
            _ => return None,
        })
    }

    /// Each row of a matrix times a column.
    fn sums(&self, title: &'static str, of: Numbers, column: DVec4) -> Block {
        let matrix = self.matrix(of).map_or(DMat4::IDENTITY, |found| found.1);
        let inputs = [PLAIN, style::HEIGHT, style::DISTANCE, PLAIN]
            .map(|color| if of == Numbers::Squash { color } else { style::TRACE });
        let line = |row: usize| {
            let mut pieces = Vec::new();
            for (at, cell) in matrix.row(row).to_array().into_iter().enumerate() {
                let unused = short(cell) == "0";
                let width = |text: &dyn Fn(usize) -> String| {
                    (0..4).map(|row| text(row).len()).max().unwrap_or(0)
                };
                let cells = width(&|row| short(matrix.row(row)[at]));
                let color = light_of(self.step, row, at).unwrap_or(if unused {
                    style::FAINT
                } else {
                    PLAIN
                });
                pieces.push((
                    format!("{}{:>cells$}", if at > 0 { " + " } else { "" }, short(cell)),
                    color,
                ));
                pieces.push((
                    format!("×{}", short(column[at])),
                    if unused { style::FAINT } else { inputs[at] },
                ));
            }
            let name = ["x", "y", "z", "w"][row];
            pieces.insert(0, (format!("{name} = "), PLAIN));
            pieces.push((format!(" = {}", short(matrix.row(row).dot(column))), PLAIN));
            pieces
        };
        (title, (0..4).map(line).collect())
    }

    fn block(&self, which: Numbers) -> Block {
        let (camera, size, [local, world, view, clip]) =
            (self.session.camera(), self.session.size(), self.point);
        let (pose, volume) = (camera.pose(), camera.volume());
        let (edges, near, degrees) = (volume.bounds(), volume.near(), |angle: f64| {
            format!("{:.0}°", angle.to_degrees().round() + 0.0)
        });
        match which {
            Numbers::ModelSums => self.sums("M · local point = world point", Numbers::Model, local),
            Numbers::ViewSums => self.sums("V · world point = view point", Numbers::View, world),
            Numbers::ProjectionSums => {
                self.sums("P · view point = clip point", Numbers::Projection, view)
            }
            Numbers::SquashSums => self.sums("Squash · view point", Numbers::Squash, view),
            Numbers::Pose => plain(
                "The camera",
                [
                    format!("target   {}", list(pose.target())),
                    format!(
                        "azimuth  {}, polar {}",
                        degrees(pose.azimuth()),
                        degrees(pose.polar())
                    ),
                    format!("distance {}", short(pose.distance())),
                    format!("eye      {}", list(pose.eye())),
                ],
            ),
            Numbers::Bounds => plain(
                "The six bounds",
                [
                    format!("l = {:<7} r = {}", short(edges.left), short(edges.right)),
                    format!("b = {:<7} t = {}", short(edges.bottom), short(edges.top)),
                    format!("n = {:<7} f = {}", short(near), short(volume.far())),
                ],
            ),
            Numbers::Similar => {
                let [n, y, z] =
                    [(near, style::VOLUME), (view.y, style::HEIGHT), (-view.z, style::DISTANCE)]
                        .map(|(value, color)| (short(value), color));
                let text = |text: &str| (text.to_owned(), PLAIN);
                let image = (short(near * view.y / -view.z), style::TRACE);
                let numbers =
                    vec![text("   = "), n, text(" × "), y, text(" / "), z, text(" = "), image];
                (
                    "Similar triangles",
                    vec![vec![text("y' / n = y / -z")], vec![text("y' = n y / -z")], numbers],
                )
            }
            Numbers::Divide if clip.w <= 0.0 => {
                plain("Divide by w", ["w is not above 0, so it has no pixel.".to_owned()])
            }
            Numbers::Divide => {
                let ndc = clip.xyz() / clip.w;
                let pixel = (DVec2::new(ndc.x, -ndc.y) + 1.0) / 2.0 * size;
                plain(
                    "Divide by w, then stretch to pixels",
                    [
                        format!("NDC = {} / {}", list(clip.xyz()), short(clip.w)),
                        format!("    = {}", list(ndc)),
                        format!(
                            "across = (1 + {}) / 2 × {:.0} = {:.0}",
                            short(ndc.x),
                            size.x,
                            pixel.x
                        ),
                        format!(
                            "down   = (1 - {}) / 2 × {:.0} = {:.0}",
                            short(ndc.y),
                            size.y,
                            pixel.y
                        ),
                    ],
                )
            }
            Numbers::Height => {
                let half = (camera.visible_height() / 2.0 / pose.distance()).atan();
                let working =
                    format!("2 × {} × tan({}°)", short(pose.distance()), short(half.to_degrees()));
                let working = if volume.projection() == Projection::Perspective {
                    working
                } else {
                    "the box's height".to_owned()
                };
                plain(
                    "The height seen at the target",
                    [
                        "2 × distance × tan(fov_y / 2)".to_owned(),
                        format!("= {working}"),
                        format!("= {}", short(camera.visible_height())),
                    ],
                )
            }
            Numbers::Gap => {
                let depth = clip.z / clip.w;
                let gap = depth::smallest_gaps(&volume, -view.z)[1];
                plain(
                    "At the marked point",
                    [
                        format!("distance      {}", short(-view.z)),
                        format!("depth         {}", number(depth, 8)),
                        format!("smallest gap  {}", number(gap, 2)),
                    ],
                )
            }
            Numbers::LeftPlane => {
                let [x, w] = [0, 3].map(|row| (self.chain[2] * self.chain[1]).row(row));
                let inside = (w + x).dot(world) / (w + x).xyz().length();
                plain(
                    "The left plane, from rows of PV",
                    [
                        format!("row 3  {}", list(w)),
                        format!("row 0  {}", list(x)),
                        format!("sum    {}", list(w + x)),
                        format!(
                            "the marked point is {} {}",
                            short(inside.abs()),
                            if inside >= 0.0 { "inside" } else { "outside" }
                        ),
                    ],
                )
            }
            _ => {
                let share = self.subject.pixel.unwrap_or(DVec2::splat(0.5));
                let (pixel, objects) = (share * size, &self.session.scene().objects);
                let (ray, ndc) =
                    (camera.ray(pixel), DVec3::new(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y, 0.0));
                let hit = objects
                    .pick_pixel(camera, pixel)
                    .map_or("nothing".to_owned(), |hit| list(hit.point));
                plain(
                    "The picking ray",
                    [
                        format!("pixel ({:.0}, {:.0}) is NDC {}", pixel.x, pixel.y, list(ndc.xy())),
                        format!("starts at {}", list(ray.origin)),
                        format!("goes along {}", list(ray.direction)),
                        format!("hits {hit}"),
                    ],
                )
            }
        }
    }
}
