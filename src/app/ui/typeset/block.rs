//! Something that has been set in type.

use egui::{Color32, FontId, Painter, Pos2, Shape, Vec2, pos2, vec2};

/// Its origin is the left end of its baseline, and y runs downward.
#[derive(Clone, Default)]
pub struct Block {
    pub width: f32,
    pub ascent: f32,
    pub descent: f32,
    pub shapes: Vec<Shape>,
}

impl Block {
    pub fn text(painter: &Painter, text: &str, font: FontId, color: Color32) -> Self {
        let size = font.size;
        let galley = painter.layout_no_wrap(text.to_owned(), font, color);
        let first_row = galley.rows.first();
        let baseline = first_row.and_then(|row| Some(row.pos.y + row.glyphs.first()?.pos.y));
        // An italic f leans out over what follows.
        let width = galley.size().x.max(galley.mesh_bounds.right() - size * 0.04);
        let shapes = vec![Shape::galley(pos2(0.0, -baseline.unwrap_or(0.0)), galley, color)];
        Self { width, ascent: size * 0.76, descent: size * 0.24, shapes }
    }

    pub fn space(width: f32) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn row(blocks: impl IntoIterator<Item = Self>) -> Self {
        blocks.into_iter().fold(Self::default(), |row, block| row.followed_by(block, 0.0))
    }

    /// `drop` is how far the other's baseline lies below this one's.
    pub fn followed_by(mut self, other: Self, drop: f32) -> Self {
        self.put(other, vec2(self.width, drop));
        self
    }

    /// Puts the other's origin there, and grows to hold it.
    pub fn put(&mut self, mut other: Self, at: Vec2) {
        self.width = self.width.max(at.x + other.width);
        self.ascent = self.ascent.max(other.ascent - at.y);
        self.descent = self.descent.max(other.descent + at.y);
        other.shapes.iter_mut().for_each(|shape| shape.translate(at));
        self.shapes.append(&mut other.shapes);
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.width, self.ascent + self.descent)
    }

    pub fn paint(mut self, painter: &Painter, top_left: Pos2) {
        let origin = top_left.to_vec2() + vec2(0.0, self.ascent);
        self.shapes.iter_mut().for_each(|shape| shape.translate(origin));
        painter.extend(self.shapes);
    }
}
