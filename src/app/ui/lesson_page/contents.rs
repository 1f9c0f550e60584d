//! The contents page, which has a card for each lesson and a button for each step.

use std::sync::LazyLock;

use egui::{
    Align, Button, CursorIcon, Id, Label, Layout, Rect, RichText, Sense, StrokeKind, Ui, vec2,
};

use super::navigation::{Jump, MAX_STEP_BUTTONS};
use crate::document::{Document, Source};
use crate::lesson::course::LESSONS;
use crate::model::Progress;
use crate::session::Session;
use crate::text::{excerpt, printable};
use crate::ui::style;
use crate::ui::widgets::{Landmark, within};

/// A card that is narrower than this gets smaller step buttons, to leave space for its title.
const NARROW_CARD_WIDTH: f32 = 560.0;

/// The built-in lessons. They are loaded when the contents page is first opened.
static COURSE: LazyLock<Vec<Document>> = LazyLock::new(|| {
    let load = |index| Source::Lesson(index).load(&Progress::default()).unwrap_or_default();
    (0..LESSONS.len()).map(load).collect()
});

struct Card<'a> {
    source: Source,
    document: &'a Document,
    title: String,
    summary: String,
}

/// Shows the cards in two columns, filling the left column first.
pub fn show(ui: &mut Ui, area: Rect, session: &Session, scale: f32) -> Option<Jump> {
    let cards = cards(session);
    let rows = cards.len().div_ceil(2);
    let gap = vec2(16.0, 8.0) * scale;
    let cell_size = (area.size() + gap) / vec2(2.0, rows as f32);
    let mut jump = None;
    for (index, card) in cards.into_iter().enumerate() {
        let cell = vec2((index / rows) as f32, (index % rows) as f32);
        let rect = Rect::from_min_size(area.min + cell_size * cell, cell_size - gap);
        let open_step = if *session.source() == card.source { session.step_index() } else { None };
        if let Some(step) = show_card(ui, rect, &card, open_step, scale) {
            jump = Some(Jump::ToLesson(card.source, step));
        }
    }
    jump
}

/// Returns a card for each built-in lesson, followed by one for the user's own lesson.
fn cards(session: &Session) -> Vec<Card<'_>> {
    let mut cards = Vec::new();
    for (index, document) in COURSE.iter().enumerate() {
        cards.push(Card {
            source: Source::Lesson(index),
            document,
            title: format!("{}  {}", index + 1, document.title),
            summary: LESSONS[index].summary.to_owned(),
        });
    }
    if let Some((source, document)) = session.navigation().user_lesson() {
        cards.push(Card {
            source: source.clone(),
            document,
            title: printable(&excerpt(&document.title)),
            summary: printable(&excerpt(&source.name())),
        });
    }
    cards
}

/// Shows one card, and returns the index of the step that was clicked.
///
/// `open_step` is the index of the current step, if it belongs to this lesson.
fn show_card(
    ui: &mut Ui,
    rect: Rect,
    card: &Card<'_>,
    open_step: Option<usize>,
    scale: f32,
) -> Option<usize> {
    let id = Id::unique(("lesson", String::from(card.source.clone())));
    let response = ui.interact(rect, id, Sense::CLICK).landmark(&card.source.name());
    let is_highlighted = open_step.is_some() || response.hovered();
    let border = if is_highlighted { style::VOLUME } else { style::GRID };
    ui.painter().rect_stroke(rect, 7.0 * scale, (1.0, border), StrokeKind::Inside);
    let mut clicked = response.on_hover_cursor(CursorIcon::PointingHand).clicked().then_some(0);

    let inner =
        Rect::from_center_size(rect.center(), vec2(rect.width() - 28.0 * scale, 58.0 * scale));
    let button_padding = if rect.width() < NARROW_CARD_WIDTH * scale { 3.5 } else { 7.0 };
    within(ui, inner, |ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 5.0) * scale;
        ui.spacing_mut().button_padding = vec2(button_padding, 3.0) * scale;
        let title_row = vec2(inner.width(), 28.0 * scale);
        ui.allocate_ui_with_layout(title_row, Layout::right_to_left(Align::Center), |ui| {
            for step in card.document.steps.iter().take(MAX_STEP_BUTTONS).rev() {
                let button = Button::new((step.index + 1).to_string());
                let button = ui.add(button.selected(open_step == Some(step.index)));
                if button.on_hover_text(printable(&step.title.plain)).clicked() {
                    clicked = Some(step.index);
                }
            }
            let title =
                RichText::new(&card.title).size((20.0 * scale).round()).color(style::BRIGHT);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(title).truncate());
            });
        });
        ui.add(Label::new(RichText::new(&card.summary).color(style::NOTE)).truncate());
    });
    clicked
}
