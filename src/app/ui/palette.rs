//! The colours of figures and formulas, in a dark and a light theme.
//!
//! The window is always dark. An exported figure and the site can use either theme. The site's
//! style sheet takes its colours from here, so that a symbol has the same colour in the text and in
//! the figure.

use egui::Color32;

use super::style;
use crate::formula::SymbolColor;
use crate::text::named_enum;

named_enum! {
    enum Theme { Light: "light", Dark: "dark" }
}

impl Theme {
    pub fn palette(self) -> &'static Palette {
        match self {
            Self::Light => &LIGHT,
            Self::Dark => &DARK,
        }
    }

    /// Makes [`Palette::of`] return this theme's palette for `context`.
    pub fn apply(self, context: &egui::Context) {
        context.set_theme(match self {
            Self::Light => egui::Theme::Light,
            Self::Dark => egui::Theme::Dark,
        });
    }
}

pub struct Palette {
    pub background: Color32,

    // The text colours, from the most prominent to the least prominent.
    pub strong: Color32,
    pub text: Color32,
    pub note: Color32,
    pub faint: Color32,

    pub grid: Color32,
    /// The grid behind a 2D figure. It covers the whole figure, so it is fainter than `grid`.
    pub flat_grid: Color32,
    /// The grid lines that pass through 0.
    pub grid_axis: Color32,
    /// The colour of a camera icon that a lesson file colours `white`. The colour must be light
    /// enough for its shading to be visible.
    pub camera: Color32,

    pub blue: Color32,
    pub orange: Color32,
    pub green: Color32,
    pub violet: Color32,
    pub pink: Color32,
    pub red: Color32,
    pub teal: Color32,
    pub yellow: Color32,
    /// The yellow of lines and shapes. In the light theme it is brighter than `yellow`, because
    /// yellow text must be dark to be readable.
    pub yellow_shape: Color32,
}

const DARK: Palette = Palette {
    background: style::PANEL,
    strong: style::BRIGHT,
    text: style::TEXT,
    note: style::NOTE,
    faint: style::FAINT,
    grid: style::GRID,
    flat_grid: Color32::from_rgb(41, 46, 56),
    grid_axis: style::GRID_AXIS,
    camera: style::BRIGHT,
    blue: style::VOLUME,
    orange: style::AZIMUTH,
    green: style::AXES[1],
    violet: style::POLAR,
    pink: style::TRACE,
    red: style::AXES[0],
    teal: Color32::from_rgb(80, 225, 210),
    yellow: Color32::from_rgb(245, 225, 110),
    yellow_shape: Color32::from_rgb(245, 225, 110),
};

const LIGHT: Palette = Palette {
    background: Color32::WHITE,
    strong: Color32::from_rgb(28, 32, 40),
    text: Color32::from_rgb(48, 54, 64),
    note: Color32::from_rgb(84, 92, 105),
    faint: Color32::from_rgb(100, 108, 120),
    grid: Color32::from_rgb(212, 214, 218),
    flat_grid: Color32::from_rgb(234, 234, 234),
    grid_axis: Color32::from_rgb(170, 175, 184),
    camera: Color32::from_rgb(104, 112, 126),
    blue: Color32::from_rgb(14, 104, 198),
    orange: Color32::from_rgb(184, 78, 0),
    green: Color32::from_rgb(28, 124, 40),
    violet: Color32::from_rgb(122, 66, 214),
    pink: Color32::from_rgb(198, 26, 142),
    red: Color32::from_rgb(206, 32, 44),
    teal: Color32::from_rgb(0, 121, 124),
    yellow: Color32::from_rgb(138, 105, 0),
    yellow_shape: Color32::from_rgb(204, 158, 0),
};

impl Palette {
    /// Returns the palette for the theme that `context` uses.
    pub fn of(context: &egui::Context) -> &'static Self {
        match context.theme() {
            egui::Theme::Light => &LIGHT,
            egui::Theme::Dark => &DARK,
        }
    }

    /// Returns the colour of a line or a shape that has the given `color`.
    pub fn shape(&self, color: SymbolColor) -> Color32 {
        if color == SymbolColor::Yellow { self.yellow_shape } else { self.symbol(color) }
    }

    /// Returns the colour that a lesson file calls `color`. In the light theme, `white` is almost
    /// black, because it stands for the most prominent colour.
    pub fn symbol(&self, color: SymbolColor) -> Color32 {
        match color {
            SymbolColor::Blue => self.blue,
            SymbolColor::Orange => self.orange,
            SymbolColor::Green => self.green,
            SymbolColor::Violet => self.violet,
            SymbolColor::Pink => self.pink,
            SymbolColor::Red => self.red,
            SymbolColor::Teal => self.teal,
            SymbolColor::Yellow => self.yellow,
            SymbolColor::White => self.strong,
            SymbolColor::Grey => self.faint,
        }
    }
}
