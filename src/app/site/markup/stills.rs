//! Writes the HTML elements that show the pre-rendered image of a figure.
//!
//! A *still image* is a pre-rendered PNG file. The *live figure* is the interactive canvas that
//! replaces the still image after the WebAssembly module has loaded.

use glam::UVec2;

use super::addresses::{Addresses, encode_for_url};
use crate::site::html::{Html, Tag};
use crate::ui::Theme;

/// The media query for the screens that use [`FigureSize::COMPACT`]. `figure.css` has the same
/// condition.
const COMPACT_SCREEN: &str = "screen and (max-width: 1099px), screen and (max-height: 619px)";
const DARK_SCREEN: &str = "screen and (prefers-color-scheme: dark)";
const COMPACT_DARK_SCREEN: &str = "screen and (prefers-color-scheme: dark) and (max-width: 1099px), \
                                   screen and (prefers-color-scheme: dark) and (max-height: 619px)";

/// The size at which a figure is laid out.
///
/// The page scales the whole figure to fit the screen, without changing its layout. The
/// pre-rendered image and the interactive canvas that replaces it therefore match at any screen
/// size.
#[derive(Clone, Copy)]
pub struct FigureSize {
    pub name: &'static str,
    /// The width and height in points (logical pixels). `figure.css` has the same numbers.
    pub points: UVec2,
    /// The resolution of the pre-rendered image. A value of 2 is enough for a high-density screen
    /// and for print.
    pub pixels_per_point: f32,
}

impl FigureSize {
    pub const WIDE: Self =
        Self { name: "wide", points: UVec2::new(720, 600), pixels_per_point: 2.0 };
    /// The size for a phone. At this size, the labels are larger relative to the drawing than at
    /// `WIDE`.
    pub const COMPACT: Self =
        Self { name: "compact", points: UVec2::new(504, 420), pixels_per_point: 2.0 };
    /// The size of the small image beside each lesson in the front page's table of contents.
    pub const THUMBNAIL: Self = Self { name: "thumbnail", pixels_per_point: 0.55, ..Self::COMPACT };
    /// The size of the demo on the front page. This size has the same aspect ratio as the camera's
    /// viewport.
    pub const DEMO: Self =
        Self { name: "demo", points: UVec2::new(640, 360), pixels_per_point: 2.0 };
}

/// Writes the pre-rendered image of the step with the given `number`. The browser chooses one of
/// four files, depending on the screen size and on the light or dark theme.
pub fn write_still(html: &mut Html, addresses: Addresses<'_>, number: usize, image: Tag) {
    let address = |size: FigureSize, theme| {
        encode_for_url(&addresses.still_file(&number.to_string(), size.name, theme))
    };
    html.element("picture", |html| {
        for (media, size, theme) in [
            (COMPACT_DARK_SCREEN, FigureSize::COMPACT, Theme::Dark),
            (COMPACT_SCREEN, FigureSize::COMPACT, Theme::Light),
            (DARK_SCREEN, FigureSize::WIDE, Theme::Dark),
        ] {
            let source = Tag::new("source").attribute("media", media);
            html.void_element(source.attribute("srcset", address(size, theme)));
        }
        let size = FigureSize::WIDE;
        let image = image.attribute("width", size.points.x).attribute("height", size.points.y);
        let light_image = address(size, Theme::Light);
        // When a browser prints the page, it keeps the `<source>` that it chose for the screen, so
        // it could print the dark-theme image. The `style` attribute below forces the light-theme
        // image. `figure.css` overrides that attribute on screens, so it affects only printing.
        let image = image.attribute("style", format!("content: url({light_image})"));
        html.void_element(image.attribute("src", light_image));
    });
}

/// Writes a small, decorative copy of the pre-rendered image of the step with the given `number`.
pub fn write_thumbnail(html: &mut Html, addresses: Addresses<'_>, number: usize) {
    let size = FigureSize::THUMBNAIL;
    let address =
        |theme| encode_for_url(&addresses.still_file(&number.to_string(), size.name, theme));
    html.element("picture", |html| {
        let source = Tag::new("source").attribute("media", DARK_SCREEN);
        html.void_element(source.attribute("srcset", address(Theme::Dark)));
        let image = Tag::new("img").attribute("loading", "lazy").attribute("alt", "");
        let image = image.attribute("width", size.points.x).attribute("height", size.points.y);
        html.void_element(image.attribute("src", address(Theme::Light)));
    });
}
