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

/// Wraps the lines of `code` at spaces, so that they have at most `columns` characters where
/// possible.
///
/// A continuation line gets extra indentation. If it continues a comment, it starts with `//` or
/// `///` instead, so that it is coloured as a comment.
pub fn wrap_code(code: &str, columns: usize) -> String {
    let mut lines = Vec::new();
    for line in code.lines() {
        let text = line.trim_start();
        let indentation = &line[..line.len() - text.len()];
        let mut current = indentation.to_owned();
        let mut comment_marker = None;
        for (index, word) in text.split(' ').enumerate() {
            let fits = current.chars().count() + 1 + word.chars().count() <= columns;
            if index > 0 && !fits {
                lines.push(current);
                current = format!("{indentation}{}", comment_marker.unwrap_or("   "));
            }
            if index > 0 {
                current.push(' ');
            }
            current.push_str(word);
            if comment_marker.is_none() && matches!(word, "//" | "///") {
                comment_marker = Some(word);
            }
        }
        lines.push(current);
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_continues_with_its_indentation_or_its_comment() {
        let code = "/// One two three\n\n  let a = b + c;\nunbreakable_word";
        assert_eq!(wrap_code(code, 80), code);
        assert_eq!(
            wrap_code(code, 12),
            "/// One two\n/// three\n\n  let a = b\n      + c;\nunbreakable_word"
        );
    }
}
