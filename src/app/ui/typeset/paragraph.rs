//! Breaks prose into lines, and applies its styles.

use egui::{FontId, Rect, Shape, Stroke, TextFormat, pos2, vec2};

use super::block::{Block, LinkArea};
use super::maths;
use super::typesetter::Typesetter;
use crate::lesson::prose::{Content, Link, Prose, Style};
use crate::ui::style;

/// The distance between the baselines of a paragraph, as a multiple of the font size.
const LINE_SPACING: f32 = 1.42;
/// The width of a space in prose, as a multiple of the font size.
const SPACE_WIDTH: f32 = 0.26;
/// A line may break inside a word after this many characters, so that a long URL still fits.
const MAX_UNBROKEN_LENGTH: usize = 24;
/// The start of Unicode's Chinese and Japanese characters. These languages do not use spaces, so a
/// line may break after any such character.
const FIRST_CJK_CHARACTER: char = '\u{2e80}';
/// The font has no bold variant, so bold text is drawn twice with a small horizontal offset. This
/// is that offset, as a fraction of the font size.
const BOLD_OFFSET: f32 = 0.045;
/// The monospace font looks larger than the prose font, so its size is multiplied by this.
const CODE_SCALE: f32 = 0.86;

/// A piece of a paragraph that must stay on one line.
#[derive(Default)]
struct Word {
    block: Block,
    /// The width of the space after this word, if the next word is on the same line.
    space_after: f32,
    /// Whether the next word must start a new line.
    ends_line: bool,
}

/// Lays out prose in lines of at most `width` points. The origin is on the first baseline.
pub fn paragraph(typesetter: &Typesetter<'_>, prose: &Prose, width: f32) -> Block {
    let mut lines = Vec::new();
    let mut line = Block::default();
    let mut space = 0.0;
    for word in split_into_words(typesetter, prose) {
        if line.width > 0.0 && line.width + space + word.block.width > width {
            lines.push(std::mem::take(&mut line));
        } else {
            line.append(Block::space(space));
        }
        line.append(word.block);
        space = word.space_after;
        if word.ends_line {
            lines.push(std::mem::take(&mut line));
        }
    }
    lines.push(line);

    let mut paragraph = Block::default();
    let mut baseline = 0.0;
    for (index, mut line) in lines.into_iter().enumerate() {
        if index > 0 {
            // A tall formula increases the spacing, so that lines never overlap.
            let normal_baseline = baseline + LINE_SPACING * typesetter.size;
            baseline = f32::max(normal_baseline, paragraph.descent + line.ascent);
        }
        underline_links(typesetter, &mut line);
        paragraph.put(line, vec2(0.0, baseline));
    }
    paragraph
}

/// Splits prose at every position where a line may break. A formula is never split.
fn split_into_words(typesetter: &Typesetter<'_>, prose: &Prose) -> Vec<Word> {
    let mut words = Vec::new();
    let mut word = Word::default();
    for piece in &prose.pieces {
        let text = match &piece.content {
            Content::Text(text) => text,
            Content::Formulas(formulas) => {
                let block = maths::lay_out(typesetter, &typesetter.notation().list(formulas, 0.3));
                word.block.append(with_link(block, &piece.style));
                continue;
            }
            Content::LineBreak => {
                word.ends_line = true;
                words.push(std::mem::take(&mut word));
                continue;
            }
        };
        let mut word_start = 0;
        let mut unbroken_length = 0;
        for (offset, character) in text.char_indices() {
            unbroken_length += 1;
            if character == ' ' || unbroken_length == MAX_UNBROKEN_LENGTH {
                unbroken_length = 0;
            } else if character < FIRST_CJK_CHARACTER {
                continue;
            }
            let word_end = offset + character.len_utf8();
            let letters = text[word_start..word_end].trim_end();
            word.block.append(styled_text(typesetter, letters, &piece.style));
            if character == ' ' {
                word.space_after = SPACE_WIDTH * typesetter.size;
            }
            words.push(std::mem::take(&mut word));
            word_start = word_end;
        }
        word.block.append(styled_text(typesetter, &text[word_start..], &piece.style));
    }
    words.push(word);
    words
}

fn styled_text(typesetter: &Typesetter<'_>, text: &str, style: &Style) -> Block {
    if text.is_empty() || *style == Style::default() {
        return typesetter.text(text);
    }
    let color = match style.link {
        Some(Link::Web(_) | Link::Step { .. } | Link::File { .. }) => style::LINK,
        _ if style.code => style::CODE,
        _ => typesetter.color,
    };
    let font = if style.code {
        FontId::monospace((typesetter.size * CODE_SCALE).round())
    } else {
        FontId::proportional(typesetter.size.round())
    };
    let format = TextFormat { italics: style.emphasis, ..TextFormat::simple(font, color) };
    let mut block = Block::formatted_text(typesetter.painter, text, format);
    if style.strong {
        // The offset is at least one physical pixel, because text positions are rounded to whole
        // pixels.
        let pixels_per_point = typesetter.painter.pixels_per_point();
        let pixels = (BOLD_OFFSET * typesetter.size * pixels_per_point).round().max(1.0);
        block.put(block.clone(), vec2(pixels / pixels_per_point, 0.0));
    }
    with_link(block, style)
}

/// Makes the whole block a link, if `style` has a link.
fn with_link(mut block: Block, style: &Style) -> Block {
    if let Some(link) = &style.link {
        let rect = Rect::from_min_max(pos2(0.0, -block.ascent), pos2(block.width, block.descent));
        block.links.push(LinkArea { rect, link: link.clone() });
    }
    block
}

/// Merges adjacent words of the same link into one clickable area per line, and underlines each
/// area.
fn underline_links(typesetter: &Typesetter<'_>, line: &mut Block) {
    let max_gap = 1.5 * SPACE_WIDTH * typesetter.size;
    line.links.dedup_by(|next, previous| {
        let is_same =
            next.link == previous.link && next.rect.left() - previous.rect.right() < max_gap;
        if is_same {
            previous.rect |= next.rect;
        }
        is_same
    });
    let y = 0.2 * typesetter.size;
    for area in &line.links {
        let ends = [pos2(area.rect.left(), y), pos2(area.rect.right(), y)];
        if let Link::Term(_) = area.link {
            line.shapes.extend(Shape::dashed_line(&ends, Stroke::new(1.0, style::FAINT), 2.0, 3.0));
        } else {
            line.shapes.push(Shape::line_segment(ends, Stroke::new(1.0, style::LINK)));
        }
    }
}
