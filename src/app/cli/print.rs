//! Formats the results of `inspect` and `explain` as aligned text.

use crate::explain::Explanation;
use crate::report::{CameraReport, PointReport, RayReport, Report, SceneReport};
use crate::text::{cell, denoised, number, printable};

/// Paragraphs are wrapped at this many characters.
const MAX_LINE_LENGTH: usize = 96;

/// Formats the result of `inspect`.
pub fn report(report: &Report) -> String {
    let mut output = Output::default();
    output.camera(&report.camera);
    output.matrix("view", &report.view);
    output.matrix("projection", &report.projection);
    output.matrix("projection_view", &report.projection_view);
    for point in &report.points {
        output.point("point", point);
    }
    for direction in &report.directions {
        output.point("direction", direction);
        if has_zero_w(direction) {
            let note = "lines in this direction stay parallel in the image, so there is no \
                        vanishing point";
            output.field("", note);
        }
    }
    for ray in &report.rays {
        output.ray(ray);
    }
    output.scene(&report.scene);
    output.lines.join("\n")
}

/// Formats the result of `explain`.
pub fn explanation(explanation: &Explanation) -> String {
    let mut output = Output::default();
    for paragraph in &explanation.description {
        output.paragraph("", paragraph);
    }
    output.paragraph("", &explanation.result);
    output.list("cause, and what to change", &explanation.warnings);
    output.list("notes", &explanation.notes);
    for (title, rows) in explanation.matrices() {
        output.matrix(&format!("{title}, row by row"), &rows);
    }
    output.lines.join("\n")
}

/// The lines of text that have been formatted so far.
#[derive(Default)]
struct Output {
    lines: Vec<String>,
}

impl Output {
    fn heading(&mut self, heading: &str) {
        if !self.lines.is_empty() {
            self.lines.push(String::new());
        }
        self.lines.push(heading.to_owned());
    }

    /// Adds a label and its value. The value is escaped, because it may be a name from a file.
    fn field(&mut self, label: &str, value: &str) {
        self.lines.push(format!("  {label:<12}{}", printable(value)));
    }

    fn numbers(&mut self, label: &str, values: &[f64]) {
        let numbers: Vec<String> =
            values.iter().map(|value| number(denoised(*value, 1e-15), 7)).collect();
        self.field(label, &numbers.join(", "));
    }

    fn matrix(&mut self, heading: &str, rows: &[impl AsRef<[f64]>]) {
        self.heading(heading);
        for row in rows {
            let cells = row.as_ref().iter().map(|value| format!("{:>13}", cell(*value, 6)));
            self.lines.push(cells.collect());
        }
    }

    /// Adds wrapped text. The first line starts with `prefix`, and the following lines are indented
    /// by the length of `prefix`.
    fn paragraph(&mut self, prefix: &str, text: &str) {
        let mut line = prefix.to_owned();
        for word in text.split_whitespace() {
            if line.chars().count() + word.len() >= MAX_LINE_LENGTH {
                self.lines.push(line.trim_end().to_owned());
                line = " ".repeat(prefix.len());
            }
            line.push_str(word);
            line.push(' ');
        }
        self.lines.push(line.trim_end().to_owned());
    }

    /// Adds a bulleted list with a heading, or nothing if there are no items.
    fn list(&mut self, heading: &str, items: &[String]) {
        if items.is_empty() {
            return;
        }
        self.heading(heading);
        for item in items {
            self.paragraph("  - ", item);
        }
    }

    fn camera(&mut self, camera: &CameraReport) {
        self.heading("camera");
        let reversed = if camera.reversed_z { ", reversed Z" } else { "" };
        self.field("projection", &format!("{}{reversed}", camera.projection));
        self.numbers("eye", &camera.eye);
        self.numbers("target", &camera.target);
        self.numbers("up", &camera.up);
        self.numbers("distance", &[camera.distance]);
        self.numbers("polar", &[camera.polar]);
        self.numbers("azimuth", &[camera.azimuth]);
        self.numbers("fov_y", &[camera.fov_y]);
        self.numbers("height", &[camera.height]);
        self.numbers("near", &[camera.near]);
        self.numbers("far", &[camera.far]);
        self.numbers("zoom", &[camera.zoom]);
    }

    fn point(&mut self, heading: &str, point: &PointReport) {
        self.heading(heading);
        self.numbers("world", &point.world);
        self.numbers("view", &point.view);
        self.numbers("clip", &point.clip);
        if let Some(ndc) = point.ndc
            && let Some(pixel) = point.pixel
        {
            self.numbers("ndc", &ndc);
            self.numbers("pixel", &pixel);
        } else {
            self.field("pixel", "none, because clip w <= 0");
        }
        if point.visible {
            self.field("visible", "yes");
        } else if let Some(side) = point.cut_by
            && !has_zero_w(point)
        {
            self.field("visible", &format!("no, outside the {side} plane"));
        } else {
            self.field("visible", "no");
        }
    }

    fn ray(&mut self, ray: &RayReport) {
        self.heading("ray");
        self.numbers("pixel", &ray.pixel);
        self.numbers("origin", &ray.origin);
        self.numbers("direction", &ray.direction);
        match &ray.hit {
            Some(hit) => {
                self.field("hit", &hit.object);
                self.numbers("at", &hit.point);
            }
            None => self.field("hit", "nothing"),
        }
    }

    fn scene(&mut self, scene: &SceneReport) {
        self.heading("scene");
        self.field("objects", &scene.objects.to_string());
        self.field("visible", &scene.visible.to_string());
        self.field("triangles", &scene.triangles.to_string());
        self.numbers("min", &scene.bounds.min().to_array());
        self.numbers("max", &scene.bounds.max().to_array());
        for (index, name) in scene.cameras.iter().enumerate() {
            self.field(&format!("camera {index}"), name);
        }
    }
}

/// Returns whether the clip-space w is zero, apart from rounding errors.
///
/// `Trace` uses the same tolerance to decide that a point has no normalised device coordinates
/// (NDC).
fn has_zero_w(point: &PointReport) -> bool {
    let [x, y, _, w] = point.clip.map(f64::abs);
    w <= 1e-14 * x.max(y)
}
