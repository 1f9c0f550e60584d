//! Shows the *picture*, which is the image that the lesson's camera renders, with a caption.
//!
//! A step can have an *overlay*: points, lines and labels that are drawn on top of the picture. A
//! step can also disable camera movements. A message appears if the learner tries a disabled
//! movement.

use egui::{Align2, CursorIcon, PointerButton, Rect, Response, Ui, pos2, vec2};
use orbitlens::controls::{Button, Drag, Modifiers};

use super::context::{CAPTION_HEIGHT, FigureContext};
use crate::lesson::StepState;
use crate::session::Session;
use crate::text::NamedEnum;
use crate::ui::diagram::{self, Canvas};
use crate::ui::{PictureView, style};

const CAPTION: &str = "The camera's image";

/// The rectangle for the camera's image. The caption is drawn outside that rectangle.
#[derive(Clone, Copy)]
pub struct PictureArea {
    pub rect: Rect,
    /// Whether the caption is on the left of the camera's image, instead of above it.
    pub has_caption_on_left: bool,
}

pub fn show(
    ui: &mut Ui,
    area: PictureArea,
    context: FigureContext<'_>,
    picture: &mut PictureView,
    session: &mut Session,
) {
    // The overlay (points, lines and labels on top of the camera's image) is computed for the
    // camera's final position, so the overlay is hidden until the camera has arrived there.
    let shows_overlay = session.camera() == session.destination();
    let response = picture.show(ui, area.rect, session);
    if let Some(click) = picture.show_markers(ui, &response, session)
        && click.traced.is_some()
    {
        picture.set_traced_point(session, click.traced);
    }
    if area.has_caption_on_left {
        show_caption_on_left(picture.rect, context);
    } else {
        show_caption(picture.rect, context);
    }
    if shows_overlay {
        let canvas = Canvas {
            typesetter: context.typesetter.scaled(0.86),
            initial: &context.initial.evaluator(),
            session,
            scale: context.scale,
        };
        diagram::paint_overlay(&context.state.step().overlay, picture.rect, &canvas);
    }
    if response.hovered() && !context.state.allows(Drag::Orbit) && !context.state.allows(Drag::Pan)
    {
        ui.ctx().set_cursor_icon(CursorIcon::Default);
    }
    if let Some(drag) = attempted_drag(&response, context.state)
        && !context.state.allows(drag)
    {
        show_banner(picture.rect, &format!("This step does not let you {}", drag.name()), context);
    }
}

/// Shows the caption in two right-aligned lines, to the left of the top left corner of the camera's
/// image.
fn show_caption_on_left(picture: Rect, context: FigureContext<'_>) {
    let typesetter = context.typesetter.scaled(0.86).colored(context.typesetter.palette.note);
    let mut corner = picture.left_top() + vec2(-0.6, 0.15) * typesetter.size;
    for line in CAPTION.rsplit_once(' ').map_or([CAPTION, ""], <[&str; 2]>::from) {
        let text = typesetter.text(line);
        let top_left = corner - vec2(text.width, 0.0);
        text.paint(typesetter.painter, top_left);
        corner.y += 1.25 * typesetter.size;
    }
}

/// Shows the caption above the left end of the camera's image. If there is space, a hint above the
/// right end lists the gestures that the step allows.
fn show_caption(picture: Rect, context: FigureContext<'_>) {
    let typesetter = context.typesetter.scaled(0.86).colored(context.typesetter.palette.note);
    let caption = typesetter.text(CAPTION);
    let baseline = picture.top() - (CAPTION_HEIGHT / 3.0) * context.scale;

    let hint_typesetter = context.typesetter.scaled(0.76).colored(style::LINK);
    let hint_width = picture.width() - caption.width - 6.0 * context.scale;
    let hints = if context.shows_hints { gesture_hints(context.state) } else { Vec::new() };
    let mut hints = hints.iter().map(|hint| hint_typesetter.text(hint));
    if let Some(hint) = hints.find(|hint| hint.width < hint_width) {
        let corner = pos2(picture.right() - hint.width, baseline - hint.ascent);
        hint.paint(typesetter.painter, corner);
    }
    let corner = pos2(picture.left(), baseline - caption.ascent);
    caption.paint(typesetter.painter, corner);
}

/// Returns alternative texts that list the available gestures, from the longest to the shortest.
fn gesture_hints(state: &StepState) -> Vec<String> {
    let mut gestures = Vec::new();
    if state.markers().pixel.is_some() {
        gestures.push("click");
    }
    if state.allows(Drag::Orbit) {
        gestures.push("drag");
    } else if state.allows(Drag::Pan) {
        gestures.push("right-drag");
    }
    if state.allows(Drag::Zoom) {
        gestures.push("scroll");
    }
    let Some(first) = gestures.first() else { return Vec::new() };
    let all = gestures.join(" or ");
    vec![format!("{all} here"), all, (*first).to_owned()]
}

/// Returns the camera movement that the learner is trying to make in this frame.
fn attempted_drag(response: &Response, state: &StepState) -> Option<Drag> {
    if response.hovered() && response.ctx.input(|input| input.is_scrolling()) {
        return Some(Drag::Zoom);
    }
    let buttons = [
        (PointerButton::Primary, Button::Left),
        (PointerButton::Secondary, Button::Right),
        (PointerButton::Middle, Button::Middle),
    ];
    let (_, button) = buttons.into_iter().find(|(pressed, _)| response.dragged_by(*pressed))?;
    if response.ctx.input(|input| input.modifiers.any()) {
        return None;
    }
    let mut bindings = state.view().controller().bindings().drags();
    let (_, _, drag) =
        bindings.find(|(bound, modifiers, _)| *bound == button && *modifiers == Modifiers::NONE)?;
    Some(drag)
}

fn show_banner(picture: Rect, message: &str, context: FigureContext<'_>) {
    let text = context.typesetter.scaled(0.8).colored(style::WARNING).text(message);
    let rect = Align2::CENTER_CENTER.anchor_size(picture.center(), text.size());
    let painter = context.typesetter.painter;
    painter.rect_filled(
        rect.expand2(vec2(8.0, 6.0) * context.scale),
        5.0 * context.scale,
        style::POPUP,
    );
    text.paint(painter, rect.min);
}
