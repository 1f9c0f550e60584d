//! The fonts, and the current size and colour of the text.

use std::sync::{Arc, LazyLock};

use egui::{Color32, FontData, FontDefinitions, FontFamily, FontId, Painter, Stroke};

use super::block::Block;
use crate::formula::notation::NotationBuilder;
use crate::formula::{Counters, Evaluator};
use crate::ui::palette::Palette;

// Formulas use KaTeX's version of Computer Modern, in which l and 1 are easy to tell apart.
const UPRIGHT_FONT: &str = "KaTeX_Main-Regular.ttf";
const ITALIC_FONT: &str = "KaTeX_Math-Italic.ttf";
// `build.rs` writes these two files.
pub const UPRIGHT_BYTES: &[u8] =
    include_bytes!(concat!(env!("OUT_DIR"), "/KaTeX_Main-Regular.ttf"));
pub const ITALIC_BYTES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/KaTeX_Math-Italic.ttf"));
static UPRIGHT: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name(UPRIGHT_FONT.into()));
static ITALIC: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name(ITALIC_FONT.into()));

/// Formulas use a larger font size than prose, because Computer Modern has small lowercase letters.
const FORMULA_SCALE: f32 = 1.16;
const MIN_FONT_SIZE: f32 = 6.0;

/// Adds the fonts for formulas to egui.
pub fn add_fonts(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    for (file, bytes, family) in
        [(UPRIGHT_FONT, UPRIGHT_BYTES, &*UPRIGHT), (ITALIC_FONT, ITALIC_BYTES, &*ITALIC)]
    {
        fonts.font_data.insert(file.to_owned(), Arc::new(FontData::from_static(bytes)));
        // A character that this font lacks is taken from the other formula font or the prose font.
        let mut priority = [file, UPRIGHT_FONT, ITALIC_FONT].map(str::to_owned).to_vec();
        priority.extend_from_slice(&fonts.families[&FontFamily::Proportional]);
        fonts.families.insert(family.clone(), priority);
    }
    context.set_fonts(fonts);
}

/// The settings with which text is laid out. Methods such as [`Self::scaled`] return a changed
/// copy.
#[derive(Clone, Copy)]
pub struct Typesetter<'a> {
    pub painter: &'a Painter,
    /// Provides the *symbols*, which are the names that the lesson defines or gives a colour. It
    /// also evaluates the parts of a formula that are in `{ }`, which are displayed as their
    /// current values.
    pub evaluator: &'a Evaluator<'a>,
    /// The font size of prose, in points.
    pub size: f32,
    /// The colour of all text, except for symbols that have their own colour.
    pub color: Color32,
    pub counters: Counters,
    /// The row and column of each element to highlight in an evaluated matrix.
    pub highlights: &'a [[usize; 2]],
    pub palette: &'static Palette,
}

impl<'a> Typesetter<'a> {
    pub fn new(
        painter: &'a Painter,
        evaluator: &'a Evaluator<'a>,
        size: f32,
        color: Color32,
    ) -> Self {
        let counters = Counters::default();
        let palette = Palette::of(painter.ctx());
        Self { painter, evaluator, size, color, counters, highlights: &[], palette }
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { size: self.size * factor, ..self }
    }

    pub fn colored(self, color: Color32) -> Self {
        Self { color, ..self }
    }

    /// Returns the converter from formulas to the notation that is typeset.
    pub fn notation(&self) -> NotationBuilder<'a> {
        NotationBuilder::new(self.evaluator, self.counters, self.highlights)
    }

    /// Returns the font size of formulas, in points.
    pub fn em(&self) -> f32 {
        self.size * FORMULA_SCALE
    }

    /// Returns a horizontal space that is `ems` wide.
    pub fn space(&self, ems: f32) -> Block {
        Block::space(self.em() * ems)
    }

    /// Returns the stroke for fraction bars, brackets and square roots.
    pub fn stroke(&self) -> Stroke {
        Stroke::new((self.em() * 0.05).max(1.0), self.color)
    }

    /// Lays out text in the prose font.
    pub fn text(&self, text: &str) -> Block {
        self.lay_out(text, self.size, FontFamily::Proportional)
    }

    /// Lays out text in the upright formula font.
    pub fn upright(&self, text: &str) -> Block {
        self.lay_out(text, self.em(), UPRIGHT.clone())
    }

    /// Lays out text in the italic formula font.
    pub fn italic(&self, text: &str) -> Block {
        self.lay_out(text, self.em(), ITALIC.clone())
    }

    fn lay_out(&self, text: &str, size: f32, family: FontFamily) -> Block {
        // Sizes are rounded, because egui stores the glyphs of each size separately in its texture.
        let font = FontId::new(size.round().max(MIN_FONT_SIZE), family);
        Block::text(self.painter, text, font, self.color)
    }
}
