//! The style sheet, the fonts and the script that every site has.

use anyhow::Result;

use super::theme;
use crate::platform::generated_folder::GeneratedFolder;
use crate::site::math_font;
use crate::ui::typeset::{ITALIC_BYTES, UPRIGHT_BYTES};

/// Expands to an array with the name and the text of each of the given files in `web/`.
macro_rules! web_files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/web/", $name)))),*]
    };
}
pub(super) use web_files;

pub fn write(folder: &mut GeneratedFolder) -> Result<()> {
    // The style sheets are joined, so that a page needs only one request before it can be shown.
    let mut css = theme::style_sheet();
    for (_, text) in web_files![
        "site/base.css",
        "site/text.css",
        "site/formulas.css",
        "site/controls.css",
        "site/figure.css",
        "site/front.css",
        "site/print.css",
    ] {
        css += text;
    }
    folder.write("site/site.css", css.as_bytes())?;

    // These are classic scripts, because browsers do not load JavaScript modules in a page that is
    // opened from a local folder.
    let mut script = "\"use strict\";\n".to_owned();
    for (_, text) in
        web_files!["site/reading/definitions.js", "site/reading/copy.js", "site/reading/print.js"]
    {
        script.extend(["\n", text]);
    }
    folder.write("site/reading.js", script.as_bytes())?;

    folder.write("site/KaTeX_Main-Regular.ttf", UPRIGHT_BYTES)?;
    folder.write("site/KaTeX_Math-Italic.ttf", ITALIC_BYTES)?;
    folder.write("site/delimiters.ttf", &math_font::build())
}
