//! The three faces, and the size and colour that are in use.

use std::sync::{Arc, LazyLock};

use egui::{Color32, FontData, FontDefinitions, FontFamily, FontId, Painter};

use super::block::Block;
use crate::formula::{Counters, Evaluator, Formula};
use crate::ui::style;

/// KaTeX's cut of Computer Modern, in which an l is no 1.
const FILES: [&str; 2] = ["KaTeX_Main-Regular.ttf", "KaTeX_Math-Italic.ttf"];
static FAMILIES: LazyLock<[FontFamily; 2]> =
    LazyLock::new(|| FILES.map(|file| FontFamily::Name(file.into())));

/// Computer Modern's small letters are smaller than those of the prose.
const MATHS_SIZE: f32 = 1.16;

pub fn add_fonts(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (file, family) in FILES.into_iter().zip(FAMILIES.clone()) {
        let bytes = ratex_katex_fonts::ttf_bytes(file).expect("the crate has this file");
        fonts.font_data.insert(file.to_owned(), Arc::new(FontData::from_owned(bytes.into_owned())));
        let names = [file].into_iter().chain(FILES).map(str::to_owned);
        fonts.families.insert(family, names.chain(fallbacks.clone()).collect());
    }
    context.set_fonts(fonts);
}

#[derive(Clone, Copy)]
pub struct Typesetter<'a> {
    pub painter: &'a Painter,
    pub scope: &'a Evaluator<'a>,
    /// Of the prose, in points.
    pub size: f32,
    /// For what has no colour of its own.
    pub color: Color32,
    pub counters: Counters,
    /// The cells to light up in a matrix of numbers.
    pub light: &'a [[usize; 2]],
    /// Within `show(…)`, where another is not spelled out in its turn.
    pub is_spelling_out: bool,
}

impl<'a> Typesetter<'a> {
    pub fn new(painter: &'a Painter, scope: &'a Evaluator<'a>, size: f32, color: Color32) -> Self {
        let counters = Counters::default();
        Self { painter, scope, size, color, counters, light: &[], is_spelling_out: false }
    }

    pub fn scaled(self, factor: f32) -> Self {
        Self { size: self.size * factor, ..self }
    }

    pub fn colored(self, color: Color32) -> Self {
        Self { color, ..self }
    }

    /// In the colour of this symbol, if it has one.
    pub fn colored_as(self, formula: &Formula) -> Self {
        self.colored(formula.hue(self.scope.symbols).map_or(self.color, style::color_of))
    }

    /// The size of the maths, which its spaces and lifts are shares of.
    pub fn em(&self) -> f32 {
        self.size * MATHS_SIZE
    }

    pub fn space(&self, ems: f32) -> Block {
        Block::space(self.em() * ems)
    }

    pub fn rule(&self) -> egui::Stroke {
        egui::Stroke::new((self.em() * 0.05).max(1.0), self.color)
    }

    pub fn words(&self, text: &str) -> Block {
        self.text(text, self.size, FontFamily::Proportional)
    }

    pub fn upright(&self, text: &str) -> Block {
        self.text(text, self.em(), FAMILIES[0].clone())
    }

    pub fn italic(&self, text: &str) -> Block {
        self.text(text, self.em(), FAMILIES[1].clone())
    }

    /// Each size takes room in egui's texture of glyphs, so there are only whole ones.
    fn text(&self, text: &str, size: f32, family: FontFamily) -> Block {
        Block::text(self.painter, text, FontId::new(size.round().max(6.0), family), self.color)
    }
}
