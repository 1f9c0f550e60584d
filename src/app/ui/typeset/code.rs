//! Typesets source code.

use egui::text::LayoutJob;
use egui::{FontId, Pos2, Shape, TextFormat};

use super::block::Block;
use super::typesetter::Typesetter;
use crate::ui::style;

/// Lays out source code in a monospace font, with `//` comments in a fainter colour.
pub fn code(typesetter: &Typesetter<'_>, code: &str) -> Block {
    let font_size = (typesetter.size * 0.82).round();
    let format = |color| TextFormat {
        line_height: Some((1.25 * font_size).round()),
        ..TextFormat::simple(FontId::monospace(font_size), color)
    };
    let mut job = LayoutJob::default();
    for line in code.split_inclusive('\n') {
        let (statement, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
        job.append(statement, 0.0, format(style::BRIGHT));
        job.append(comment, 0.0, format(style::NOTE));
    }
    let galley = typesetter.painter.layout_job(job);
    let size = galley.size();
    let shapes = vec![Shape::galley(Pos2::ZERO, galley, style::BRIGHT)];
    Block { width: size.x, descent: size.y, shapes, ..Block::default() }
}
