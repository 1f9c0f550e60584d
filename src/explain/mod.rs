//! From sixteen pasted numbers back to the camera that made them, and what is wrong with it.

mod mistakes;
mod numbers;
mod shape;
#[cfg(test)]
mod tests;

use anyhow::Result;
use glam::DMat4;
use orbitlens::camera::{Convention, Projection};
use serde::Serialize;

use crate::session::report::{Rows, projection_name, rows};
use crate::text::number;
use mistakes::Findings;
pub use shape::{Reading, Shape};

/// The order in which the numbers were listed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    Rows,
    Columns,
}

/// The field names are a contract. What does not apply, or is infinite, is null in JSON.
#[derive(Debug, Serialize)]
pub struct Explanation {
    pub layout: Layout,
    pub kind: &'static str,
    pub handedness: Option<&'static str>,
    pub fov_y: Option<f64>,
    pub aspect: Option<f64>,
    pub readings: Readings,
    /// Mistakes, certain or guessed.
    pub warnings: Vec<String>,
    /// What is worth knowing, and no mistake.
    pub notes: Vec<String>,
    pub matrix: Rows,
    /// With every warning mended, for WebGPU.
    pub corrected: Option<Rows>,
}

#[derive(Debug, Serialize)]
pub struct Readings {
    pub opengl: Reading,
    pub webgpu: Reading,
}

pub fn explain(text: &str) -> Result<Explanation> {
    let as_rows = DMat4::from_cols_array(&numbers::read(text)?).transpose();
    let (by_numbers, by_words) = (shape::layout(as_rows), numbers::layout_hint(text));
    let layout = by_numbers.or(by_words).unwrap_or(Layout::Rows);
    let matrix = if layout == Layout::Rows { as_rows } else { as_rows.transpose() };
    let mut findings = Findings::of_layout(matrix, by_numbers, by_words);
    findings.examine();
    let shape = Shape::of(matrix);
    let reading =
        |convention: Convention| shape.map_or(Reading::NONE, |shape| shape.reading(convention));
    Ok(Explanation {
        layout,
        kind: shape.map_or("neither", |shape| projection_name(shape.projection)),
        handedness: shape.map(|shape| if shape.ahead < 0.0 { "right" } else { "left" }),
        fov_y: shape
            .filter(|shape| shape.projection == Projection::Perspective)
            .map(|shape| shape.fov_y().to_degrees()),
        aspect: shape.map(|shape| shape.aspect()),
        readings: Readings {
            opengl: reading(Convention::OpenGl),
            webgpu: reading(Convention::WebGpu),
        },
        matrix: rows(matrix),
        corrected: (!findings.warnings.is_empty() && findings.matrix.is_finite())
            .then(|| rows(findings.matrix)),
        warnings: findings.warnings,
        notes: findings.notes,
    })
}

impl Explanation {
    /// What was found, as labelled lines for a terminal or a panel.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let hand = self.handedness.map(|hand| format!(", {hand}-handed")).unwrap_or_default();
        let order = if self.layout == Layout::Rows { "rows" } else { "columns" };
        let mut facts =
            vec![("kind", format!("{}{hand}", self.kind)), ("layout", order.to_owned())];
        facts.extend(self.fov_y.map(|fov| ("fov_y", format!("{}°", number(fov, 5)))));
        facts.extend(self.aspect.map(|aspect| ("aspect", number(aspect, 5))));
        for (name, reading) in
            [("as WebGPU", &self.readings.webgpu), ("as OpenGL", &self.readings.opengl)]
        {
            let Some(bounds) = reading.bounds else { continue };
            let [near, far, left, right, bottom, top] =
                [reading.near, reading.far, bounds.left, bounds.right, bounds.bottom, bounds.top]
                    .map(|value| number(value, 5));
            let remark = match (reading.valid, reading.reversed_z) {
                (false, _) => " (no camera has these)",
                (true, true) => ", reversed Z",
                (true, false) => "",
            };
            facts.push((name, format!("near {near}, far {far}{remark}")));
            if reading.valid {
                facts.push(("", format!("x {left} to {right}, y {bottom} to {top}")));
            }
        }
        facts
    }
}
