//! Converts the colours of the figures to CSS, so that the HTML text can use the same colours.

use crate::formula::SymbolColor;
use crate::text::NamedEnum;
use crate::ui::Theme;

/// Returns CSS that has a custom property for each colour, and a class for each colour that a
/// symbol can have.
pub fn style_sheet() -> String {
    let mut css = format!(":root {{\n{}}}\n", properties(Theme::Light));
    // A printed page always has the light theme.
    css += "@media screen and (prefers-color-scheme: dark) {\n";
    css += &format!(":root {{\n{}}}\n}}\n", properties(Theme::Dark));
    for (name, _) in SymbolColor::variants() {
        css += &format!(".{name} {{ color: var(--{name}); }}\n");
    }
    css
}

fn properties(theme: Theme) -> String {
    let palette = theme.palette();
    let mut colors = vec![
        ("background", palette.background),
        ("strong", palette.strong),
        ("text", palette.text),
        ("note", palette.note),
        ("line", palette.grid),
        ("strong-line", palette.grid_axis),
    ];
    for (name, color) in SymbolColor::variants() {
        colors.push((name, palette.symbol(color)));
    }
    let mut css = String::new();
    for (name, color) in colors {
        let [red, green, blue, _] = color.to_array();
        css += &format!("  --{name}: #{red:02x}{green:02x}{blue:02x};\n");
    }
    css
}
