//! Results as aligned text.

use crate::explain::Explanation;
use crate::report::{PointReport, Report};
use crate::text::{cell, denoised, number, printable};

const WIDTH: usize = 96;

#[derive(Default)]
struct Printout {
    lines: Vec<String>,
}

impl Printout {
    fn heading(&mut self, heading: &str) {
        if !self.lines.is_empty() {
            self.lines.push(String::new());
        }
        self.lines.push(heading.to_owned());
    }

    fn text(&mut self, label: &str, text: &str) {
        self.lines.push(format!("  {label:<12}{}", printable(text)));
    }

    fn numbers(&mut self, label: &str, values: &[f64]) {
        let tidy = |value: &f64| number(denoised(*value, 1e-15), 7);
        self.text(label, &values.iter().map(tidy).collect::<Vec<_>>().join(", "));
    }

    fn matrix(&mut self, heading: &str, rows: &[impl AsRef<[f64]>]) {
        self.heading(heading);
        let line =
            |row: &[f64]| row.iter().map(|value| format!("{:>13}", cell(*value, 6))).collect();
        self.lines.extend(rows.iter().map(|row| -> String { line(row.as_ref()) }));
    }

    /// Wraps the text. `lead` begins its first line, and as many spaces begin the others.
    fn paragraph(&mut self, lead: &str, text: &str) {
        let mut line = lead.to_owned();
        for word in text.split_whitespace() {
            if line.chars().count() + word.len() >= WIDTH {
                self.lines.push(line.trim_end().to_owned());
                line = " ".repeat(lead.len());
            }
            line = line + word + " ";
        }
        self.lines.push(line.trim_end().to_owned());
    }

    fn list(&mut self, heading: &str, items: &[String]) {
        if !items.is_empty() {
            self.heading(heading);
        }
        items.iter().for_each(|item| self.paragraph("  - ", item));
    }

    fn point(&mut self, heading: &str, point: &PointReport) {
        self.heading(heading);
        self.numbers("world", &point.world);
        self.numbers("view", &point.view);
        self.numbers("clip", &point.clip);
        match point.ndc.zip(point.pixel) {
            Some((ndc, pixel)) => {
                self.numbers("ndc", &ndc);
                self.numbers("pixel", &pixel);
            }
            None => self.text("pixel", "none, because clip w <= 0"),
        }
        let side = point.cut_by.filter(|_| !is_across_the_view(point));
        let cut = side.map_or("no".to_owned(), |side| format!("no, outside the {side} plane"));
        self.text("visible", if point.visible { "yes" } else { &cut });
    }
}

/// Whether its w is 0, but for rounding. It is the margin by which a `Trace` has no NDC.
fn is_across_the_view(point: &PointReport) -> bool {
    let [x, y, _, w] = point.clip.map(f64::abs);
    w <= 1e-14 * x.max(y)
}

pub fn report(report: &Report) -> String {
    let (mut out, camera, scene) = (Printout::default(), &report.camera, &report.scene);
    out.heading("camera");
    let reversed = if camera.reversed_z { ", reversed Z" } else { "" };
    out.text("projection", &[camera.projection, reversed].concat());
    for (label, vector) in [("eye", camera.eye), ("target", camera.target), ("up", camera.up)] {
        out.numbers(label, &vector);
    }
    for (label, value) in [
        ("distance", camera.distance),
        ("polar", camera.polar),
        ("azimuth", camera.azimuth),
        ("fov_y", camera.fov_y),
        ("height", camera.height),
        ("near", camera.near),
        ("far", camera.far),
        ("zoom", camera.zoom),
    ] {
        out.numbers(label, &[value]);
    }
    out.matrix("view", &report.view);
    out.matrix("projection", &report.projection);
    out.matrix("projection_view", &report.projection_view);
    report.points.iter().for_each(|point| out.point("point", point));
    for direction in &report.directions {
        out.point("direction", direction);
        if is_across_the_view(direction) {
            out.text("", "its lines stay parallel in the picture, so it has no vanishing point");
        }
    }
    for ray in &report.rays {
        out.heading("ray");
        out.numbers("pixel", &ray.pixel);
        out.numbers("origin", &ray.origin);
        out.numbers("direction", &ray.direction);
        out.text("hit", ray.hit.as_ref().map_or("nothing", |hit| &hit.object));
        ray.hit.iter().for_each(|hit| out.numbers("at", &hit.point));
    }
    out.heading("scene");
    for (label, count) in
        [("objects", scene.objects), ("visible", scene.visible), ("triangles", scene.triangles)]
    {
        out.text(label, &count.to_string());
    }
    out.numbers("min", &scene.bounds.min().to_array());
    out.numbers("max", &scene.bounds.max().to_array());
    for (index, name) in scene.cameras.iter().enumerate() {
        out.text(&format!("camera {index}"), name);
    }
    out.lines.join("\n")
}

pub fn explanation(explanation: &Explanation) -> String {
    let mut out = Printout::default();
    explanation.description.iter().for_each(|line| out.paragraph("", line));
    out.paragraph("", &explanation.result);
    out.list("cause, and what to change", &explanation.warnings);
    out.list("notes", &explanation.notes);
    for (title, rows) in explanation.matrices() {
        out.matrix(&format!("{title}, as on paper"), &rows);
    }
    out.lines.join("\n")
}
