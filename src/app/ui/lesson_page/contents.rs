//! The contents page: every lesson, and the way to each of its steps.

use std::sync::LazyLock;

use egui::{Align, Button, Id, Label, Layout, Rect, RichText, Sense, Ui, vec2};

use super::navigation::{Jump, MOST_DOTS};
use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::model::Progress;
use crate::scene::Scene;
use crate::session::{Event, Session};
use crate::text::{excerpt, printable};
use crate::ui::style;
use crate::ui::widgets::{Named, within};

static COURSE: LazyLock<Vec<Scene>> = LazyLock::new(|| {
    let load = |index| Source::Lesson(index).load(&Progress::default()).unwrap_or_default();
    (0..LESSONS.len()).map(load).collect()
});

/// One lesson's entry.
struct Card<'a> {
    source: Source,
    scene: &'a Scene,
    title: String,
    shows: String,
}

/// In two columns, which are read downward. A lesson from a file comes last.
pub fn show(ui: &mut Ui, room: Rect, session: &Session, unit: f32) -> Option<Jump> {
    let built_in = COURSE.iter().enumerate().map(|(index, scene)| {
        let title = format!("{}  {}", index + 1, scene.title);
        Card { source: Source::Lesson(index), scene, title, shows: LESSONS[index].shows.into() }
    });
    let own = session.own_lesson().map(|(source, scene)| {
        let [title, shows] = [&scene.title, &source.name()].map(|text| printable(&excerpt(text)));
        Card { source: source.clone(), scene, title, shows }
    });
    let cards: Vec<Card<'_>> = built_in.chain(own).collect();
    let (rows, gap) = (cards.len().div_ceil(2), vec2(16.0, 8.0) * unit);
    let pitch = (room.size() + gap) / vec2(2.0, rows as f32);
    let chosen = cards.into_iter().enumerate().filter_map(|(place, card)| {
        let corner = room.min + pitch * vec2((place / rows) as f32, (place % rows) as f32);
        let here = session.step_index().filter(|_| *session.source() == card.source);
        let step = show_card(ui, Rect::from_min_size(corner, pitch - gap), &card, here, unit)?;
        Some(Jump::To(vec![Event::Open { scene: card.source }, Event::step(step)]))
    });
    chosen.last()
}

/// `here` is the step that is open, if it is this lesson's. Returns the one that was clicked.
fn show_card(
    ui: &mut Ui,
    rect: Rect,
    card: &Card<'_>,
    here: Option<usize>,
    unit: f32,
) -> Option<usize> {
    let id = Id::unique(("lesson", String::from(card.source.clone())));
    let response = ui.interact(rect, id, Sense::CLICK).named(&card.source.name());
    let edge = if here.is_some() || response.hovered() { style::VOLUME } else { style::GRID };
    ui.painter().rect_stroke(rect, 7.0 * unit, (1.0, edge), egui::StrokeKind::Inside);
    let mut chosen =
        response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked().then_some(0);
    let height = 58.0 * unit;
    let inner = Rect::from_center_size(rect.center(), vec2(rect.width() - 28.0 * unit, height));
    within(ui, inner, |ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 5.0) * unit;
        let is_narrow = rect.width() < 560.0 * unit;
        ui.spacing_mut().button_padding = vec2(if is_narrow { 3.5 } else { 7.0 }, 3.0) * unit;
        let row = vec2(inner.width(), 28.0 * unit);
        ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
            for (index, step) in card.scene.steps.iter().enumerate().take(MOST_DOTS).rev() {
                let button = Button::new((index + 1).to_string()).selected(here == Some(index));
                let button = ui.add(button).on_hover_text(printable(&step.title.plain));
                chosen = button.clicked().then_some(index).or(chosen);
            }
            let title = RichText::new(&card.title).size((20.0 * unit).round()).color(style::BRIGHT);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(title).truncate())
            });
        });
        ui.add(Label::new(RichText::new(&card.shows).color(style::NOTE)).truncate());
    });
    chosen
}
