//! The table of contents. Each lesson has a *card*: a box with the lesson's title, its summary, and
//! a button for each of its steps.

use std::sync::LazyLock;

use egui::{
    Align, Align2, Color32, CursorIcon, FontId, Id, Label, Layout, Rect, RichText, ScrollArea,
    Sense, StrokeKind, Ui, Vec2, vec2,
};

use super::column::use_solid_scroll_bar;
use super::navigation::{Jump, step_tooltip};
use crate::document::{Document, Source};
use crate::lesson::course::LESSONS;
use crate::lesson::{CourseProgress, Step};
use crate::session::Session;
use crate::text::{excerpt, printable};
use crate::ui::style;
use crate::ui::widgets::{Landmark, within};

const MIN_CARD_WIDTH: f32 = 380.0;
const CARD_GAP: Vec2 = vec2(12.0, 10.0);
const CARD_PADDING: Vec2 = vec2(13.0, 9.0);
/// The height of a card's title and summary together.
const HEADER_HEIGHT: f32 = 54.0;
/// The size of a step's button, including the gap around it.
const BUTTON_SIZE: Vec2 = vec2(26.0, 24.0);
/// A card has a button for at most this many steps. The learner can reach later steps with the Next
/// button.
const MAX_STEP_BUTTONS: usize = 200;

/// The built-in lessons. They are loaded when the contents page is first opened.
static COURSE: LazyLock<Vec<Document>> = LazyLock::new(|| {
    let load = |index| Source::Lesson(index).load().unwrap_or_default();
    (0..LESSONS.len()).map(load).collect()
});

struct Card<'a> {
    source: Source,
    document: &'a Document,
    title: String,
    summary: String,
    /// The index of the current step, if it belongs to this lesson.
    open_step: Option<usize>,
    /// Whether the task of each step is solved.
    solved: Vec<bool>,
}

/// Shows the cards in rows. The page scrolls if they do not all fit.
pub fn show(
    ui: &mut Ui,
    area: Rect,
    session: &Session,
    progress: &CourseProgress,
    scale: f32,
) -> Option<Jump> {
    let cards = cards(session, progress);
    let gap = CARD_GAP * scale;
    let mut jump = None;
    within(ui, area, |ui| {
        use_solid_scroll_bar(ui, scale);
        ui.spacing_mut().item_spacing.y = gap.y;
        ScrollArea::vertical().id_salt("contents").auto_shrink(false).show(ui, |ui| {
            let width = ui.available_width();
            let columns = (width / (MIN_CARD_WIDTH * scale)).floor().max(1.0);
            let card_width = (width + gap.x) / columns - gap.x;
            for row in cards.chunks(columns as usize) {
                let heights = row.iter().map(|card| card.height(card_width, scale));
                let height = heights.fold(0.0, f32::max);
                let (_, row_rect) = ui.allocate_space(vec2(width, height));
                for (column, card) in row.iter().enumerate() {
                    let corner = row_rect.min + vec2(column as f32 * (card_width + gap.x), 0.0);
                    let rect = Rect::from_min_size(corner, vec2(card_width, height));
                    if let Some(step) = card.show(ui, rect, scale) {
                        jump = Some(Jump::ToLesson(card.source.clone(), step));
                    }
                }
            }
        });
    });
    jump
}

/// Returns the data for one card per lesson: the user's own lesson if there is one, and each
/// built-in lesson.
fn cards<'a>(session: &'a Session, progress: &CourseProgress) -> Vec<Card<'a>> {
    let card = |source: Source, document: &'a Document, title: String, summary: String| {
        let key = source.progress_key();
        let solved = document.steps.iter().map(|step| progress.is_solved(&key, step)).collect();
        let open_step = if *session.source() == source { session.step_index() } else { None };
        Card { source, document, title, summary, open_step, solved }
    };
    let mut cards = Vec::new();
    if let Some((source, document)) = session.navigation().user_lesson() {
        let title = printable(&excerpt(&document.title));
        cards.push(card(source.clone(), document, title, printable(&excerpt(&source.name()))));
    }
    for (index, document) in COURSE.iter().enumerate() {
        let title = format!("{}  {}", index + 1, document.title);
        cards.push(card(Source::Lesson(index), document, title, LESSONS[index].summary.to_owned()));
    }
    cards
}

impl Card<'_> {
    fn height(&self, width: f32, scale: f32) -> f32 {
        let buttons = self.document.steps.len().min(MAX_STEP_BUTTONS);
        let rows = buttons.div_ceil(buttons_per_row(width, scale));
        (2.0 * CARD_PADDING.y + HEADER_HEIGHT + rows as f32 * BUTTON_SIZE.y) * scale
    }

    /// Shows the card, and returns the index of the step that was clicked.
    fn show(&self, ui: &mut Ui, rect: Rect, scale: f32) -> Option<usize> {
        let id = Id::unique(("lesson", String::from(self.source.clone())));
        let response = ui.interact(rect, id, Sense::click()).landmark(&self.source.name());
        let is_highlighted = self.open_step.is_some() || response.hovered() || response.has_focus();
        let border = if is_highlighted { style::VOLUME } else { style::GRID };
        ui.painter().rect_stroke(rect, 7.0 * scale, (1.0, border), StrokeKind::Inside);
        let mut clicked = response.on_hover_cursor(CursorIcon::PointingHand).clicked().then_some(0);

        let inner = rect.shrink2(CARD_PADDING * scale);
        let (header, buttons) = inner.split_top_bottom_at_y(inner.top() + HEADER_HEIGHT * scale);
        within(ui, header, |ui| self.show_header(ui, scale));
        let per_row = buttons_per_row(rect.width(), scale);
        for step in self.document.steps.iter().take(MAX_STEP_BUTTONS) {
            let cell = vec2((step.index % per_row) as f32, (step.index / per_row) as f32);
            let button =
                Rect::from_min_size(buttons.min + cell * BUTTON_SIZE * scale, BUTTON_SIZE * scale);
            if self.show_step_button(ui, button, id.with(step.index), step, scale) {
                clicked = Some(step.index);
            }
        }
        clicked
    }

    fn show_header(&self, ui: &mut Ui, scale: f32) {
        let task_count = self.document.steps.iter().filter(|step| step.has_checked_task()).count();
        let solved_count = self.solved.iter().filter(|is_solved| **is_solved).count();
        let small = (13.5 * scale).round();
        ui.spacing_mut().item_spacing.y = 2.0 * scale;
        let title_row = vec2(ui.available_width(), 26.0 * scale);
        ui.allocate_ui_with_layout(title_row, Layout::right_to_left(Align::Center), |ui| {
            if task_count > 0 {
                let color = if solved_count == task_count { style::SUCCESS } else { style::FAINT };
                let text = format!("{solved_count} of {task_count} solved");
                ui.label(RichText::new(text).size(small).color(color));
            }
            let title =
                RichText::new(&self.title).size((19.0 * scale).round()).color(style::BRIGHT);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(title).truncate());
            });
        });
        ui.add(Label::new(RichText::new(&self.summary).size(small).color(style::NOTE)).truncate());
    }

    /// Shows the button of one step, and returns whether it was clicked.
    fn show_step_button(&self, ui: &Ui, rect: Rect, id: Id, step: &Step, scale: f32) -> bool {
        let is_solved = self.solved[step.index];
        let response = ui.interact(rect, id, Sense::CLICK);
        let (fill, color) =
            if is_solved { (style::SUCCESS, style::PANEL) } else { (style::POPUP, style::TEXT) };
        let is_marked = self.open_step == Some(step.index) || response.hovered();
        let border = if is_marked { style::BRIGHT } else { Color32::TRANSPARENT };
        ui.painter().rect(
            rect.shrink(1.5 * scale),
            4.0 * scale,
            fill,
            (1.5, border),
            StrokeKind::Middle,
        );
        let font = FontId::proportional((13.5 * scale).round());
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, step.index + 1, font, color);
        response.on_hover_text(step_tooltip(step, is_solved)).clicked()
    }
}

fn buttons_per_row(card_width: f32, scale: f32) -> usize {
    let count = (card_width / scale - 2.0 * CARD_PADDING.x) / BUTTON_SIZE.x;
    (count as usize).max(1)
}
