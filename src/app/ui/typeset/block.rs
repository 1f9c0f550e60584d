//! A rectangle of typeset text.

use egui::text::LayoutJob;
use egui::{Color32, FontId, Painter, Pos2, Rect, Shape, TextFormat, Vec2, pos2, vec2};

use crate::lesson::prose::Link;

/// The height of a line of text above and below its baseline, as fractions of the font size. Fixed
/// values keep lines evenly spaced, whichever letters and fonts they contain.
const TEXT_ASCENT: f32 = 0.76;
const TEXT_DESCENT: f32 = 0.24;

/// A list of shapes, together with the size of the rectangle that they occupy. All lengths are in
/// points.
///
/// The origin of the shapes is the left end of the baseline, and y increases downward.
#[derive(Clone, Default)]
pub struct Block {
    pub width: f32,
    /// The height above the baseline.
    pub ascent: f32,
    /// The depth below the baseline.
    pub descent: f32,
    pub shapes: Vec<Shape>,
    pub links: Vec<LinkArea>,
}

/// The part of a block that a link covers.
#[derive(Clone)]
pub struct LinkArea {
    pub rect: Rect,
    pub link: Link,
}

impl Block {
    /// Lays out one line of text.
    pub fn text(painter: &Painter, text: &str, font: FontId, color: Color32) -> Self {
        Self::formatted_text(painter, text, TextFormat::simple(font, color))
    }

    pub fn formatted_text(painter: &Painter, text: &str, format: TextFormat) -> Self {
        let size = format.font_id.size;
        let color = format.color;
        let galley = painter.layout_job(LayoutJob::single_section(text.to_owned(), format));
        let mut baseline = 0.0;
        if let Some(row) = galley.rows.first()
            && let Some(glyph) = row.glyphs.first()
        {
            baseline = row.pos.y + glyph.pos.y;
        }
        // An italic letter such as f extends beyond its nominal width. Include most of that
        // overhang, so that the letter does not touch the next one.
        let width = galley.size().x.max(galley.mesh_bounds.right() - size * 0.04);
        let shapes = vec![Shape::galley(pos2(0.0, -baseline), galley, color)];
        Self {
            width,
            ascent: size * TEXT_ASCENT,
            descent: size * TEXT_DESCENT,
            shapes,
            links: Vec::new(),
        }
    }

    /// Returns an empty block of the given width.
    pub fn space(width: f32) -> Self {
        Self { width, ..Self::default() }
    }

    /// Places blocks side by side on one baseline.
    pub fn row(blocks: impl IntoIterator<Item = Self>) -> Self {
        let mut row = Self::default();
        for block in blocks {
            row.append(block);
        }
        row
    }

    /// Places `other` at the right end of this block, on the same baseline.
    pub fn append(&mut self, other: Self) {
        self.put(other, vec2(self.width, 0.0));
    }

    /// Returns this block with `other` at its right end, lowered by `offset` (or raised if
    /// negative).
    pub fn followed_by(mut self, other: Self, offset: f32) -> Self {
        self.put(other, vec2(self.width, offset));
        self
    }

    /// Places `other` with its origin at `position`, and enlarges this block to contain it.
    pub fn put(&mut self, mut other: Self, position: Vec2) {
        self.width = self.width.max(position.x + other.width);
        self.ascent = self.ascent.max(other.ascent - position.y);
        self.descent = self.descent.max(other.descent + position.y);
        other.translate(position);
        self.shapes.append(&mut other.shapes);
        self.links.append(&mut other.links);
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.width, self.ascent + self.descent)
    }

    pub fn paint(mut self, painter: &Painter, top_left: Pos2) {
        self.translate(top_left.to_vec2() + vec2(0.0, self.ascent));
        painter.extend(self.shapes);
    }

    fn translate(&mut self, offset: Vec2) {
        if offset != Vec2::ZERO {
            for shape in &mut self.shapes {
                shape.translate(offset);
            }
            for area in &mut self.links {
                area.rect = area.rect.translate(offset);
            }
        }
    }
}
