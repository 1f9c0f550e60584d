//! Writes the still image of a figure, and describes the figure in words.

use glam::UVec2;
use orbitlens::controls::Drag;

use super::addresses::{Addresses, encode_for_url};
use crate::lesson::StepState;
use crate::lesson::figure::MarkKind;
use crate::site::html::{Html, Tag};
use crate::ui::Theme;
use crate::ui::figure::shows_picture;

/// The screens that get [`FigureSize::COMPACT`]. `figure.css` has the same condition.
const COMPACT_SCREEN: &str = "screen and (max-width: 1099px), screen and (max-height: 619px)";
const DARK_SCREEN: &str = "screen and (prefers-color-scheme: dark)";
const COMPACT_DARK_SCREEN: &str = "screen and (prefers-color-scheme: dark) and (max-width: 1099px), \
                                   screen and (prefers-color-scheme: dark) and (max-height: 619px)";
/// The description of a figure lists at most this many of its labels.
const MAX_DESCRIBED_LABELS: usize = 12;

/// The size at which a figure is laid out.
///
/// The page scales the figure as a whole to fit the screen. The still image and the live figure
/// therefore match at any screen size.
#[derive(Clone, Copy)]
pub struct FigureSize {
    pub name: &'static str,
    /// The size in points. `figure.css` has the same numbers.
    pub points: UVec2,
}

impl FigureSize {
    pub const WIDE: Self = Self { name: "wide", points: UVec2::new(720, 600) };
    /// The size for a phone. Its labels are larger relative to the drawing.
    pub const COMPACT: Self = Self { name: "compact", points: UVec2::new(504, 420) };
    /// The size of the demo on the front page, which has the shape of the camera's viewport.
    pub const DEMO: Self = Self { name: "demo", points: UVec2::new(640, 360) };
}

/// Writes the still image of the step with the given `number`. The browser chooses among four
/// files, by the size of its screen and by its theme.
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
        // Browsers do not choose a source again for printing, so a dark image would stay dark. This
        // style replaces it by the light one. `figure.css` cancels the style on a screen.
        let image = image.attribute("style", format!("content: url({light_image})"));
        html.void_element(image.attribute("src", light_image));
    });
}

/// Writes a small, decorative copy of the still image of the step with the given `number`.
pub fn write_thumbnail(html: &mut Html, addresses: Addresses<'_>, number: usize) {
    let size = FigureSize::COMPACT;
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

/// Returns the text alternative of a step's figure.
pub fn description(state: &StepState) -> String {
    let step = state.step();
    let evaluator = state.evaluator();
    let title = step.title.plain_text(&evaluator);
    let subject = if title.is_empty() {
        format!("step {}", step.index + 1)
    } else {
        format!("“{title}”")
    };
    let Some(figure) = &step.figure else { return format!("The camera's image for {subject}.") };

    let kind = if figure.view.is_flat() { "diagram" } else { "3D diagram" };
    let mut sentences = vec![format!("A {kind} for {subject}")];
    if !figure.caption.is_empty() {
        sentences.push(figure.caption.plain_text(&evaluator).trim_end_matches('.').to_owned());
    }
    let mut contents: Vec<String> = Vec::new();
    for mark in figure.marks.iter().filter(|mark| mark.place(&evaluator, 0).is_some()) {
        let name = match mark.kind {
            _ if !mark.label.is_empty() => mark.label.plain_text(&evaluator),
            MarkKind::Camera => "a camera".to_owned(),
            MarkKind::Volume => "a view volume".to_owned(),
            MarkKind::Scene => "the scene".to_owned(),
            _ => continue,
        };
        if contents.len() < MAX_DESCRIBED_LABELS && !contents.contains(&name) {
            contents.push(name);
        }
    }
    if !contents.is_empty() {
        sentences.push(format!("It shows: {}", contents.join("; ")));
    }
    if shows_picture(step) {
        sentences.push("The camera's image is below it".to_owned());
    }
    sentences.join(". ") + "."
}

/// Writes the hints that say how a live figure can be moved. The style sheet shows those that suit
/// the reader's device.
pub fn write_hints(html: &mut Html, state: &StepState) {
    let step = state.step();
    // Each hint is a pair of texts: one for a mouse, and one for a touch screen.
    let mut hints = Vec::new();
    if let Some(figure) = &step.figure {
        if figure.marks.iter().any(|mark| !mark.drag.is_empty()) {
            hints.push(["drag a ring", "drag a ring"]);
        }
        if !figure.view.is_flat() {
            hints.push(["drag to rotate", "swipe sideways to rotate"]);
        }
    }
    if shows_picture(step) {
        if state.markers().pixel.is_some() {
            hints.push(["click the image", "tap the image"]);
        }
        if state.allows(Drag::Orbit) {
            hints.push(["drag the image to orbit", "drag the image to orbit"]);
        } else if state.allows(Drag::Pan) {
            hints.push(["right-drag the image to pan", "pan the image with two fingers"]);
        }
    }
    if step.figure.is_some() || state.allows(Drag::Zoom) {
        hints.push(["Ctrl + scroll to zoom", "pinch to zoom"]);
    }
    html.element(Tag::new("p").class("gestures"), |html| {
        for (device, class) in ["for-mouse", "for-touch"].into_iter().enumerate() {
            let texts: Vec<&str> = hints.iter().map(|hint| hint[device]).collect();
            html.text_element(Tag::new("span").class(class), &texts.join(" · "));
        }
    });
}
