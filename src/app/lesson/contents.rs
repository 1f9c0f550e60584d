//! The contents page: every lesson, and the way to each of its steps.

use std::sync::LazyLock;

use egui::{Align, Button, FontId, Id, Layout, Rect, RichText, Sense, Ui, vec2};

use super::bar::Turn;
use crate::figure::style;
use crate::figure::widgets::{Named, within};
use crate::model::Progress;
use crate::scene::lessons::LESSONS;
use crate::scene::{Scene, Source};
use crate::session::{Event, Session};

static COURSE: LazyLock<Vec<Scene>> = LazyLock::new(|| {
    let load = |index| Source::Lesson(index).load(&Progress::default()).unwrap_or_default();
    (0..LESSONS.len()).map(load).collect()
});

/// In two columns, which are read downward.
pub fn show(ui: &mut Ui, room: Rect, session: &Session, unit: f32) -> Option<Turn> {
    let (rows, gap) = (LESSONS.len().div_ceil(2), vec2(16.0, 8.0) * unit);
    let pitch = (room.size() + gap) / vec2(2.0, rows as f32);
    let chosen = (0..LESSONS.len()).filter_map(|lesson| {
        let corner = room.min + pitch * vec2((lesson / rows) as f32, (lesson % rows) as f32);
        let here = session.step_index().filter(|_| *session.source() == Source::Lesson(lesson));
        Some((lesson, card(ui, Rect::from_min_size(corner, pitch - gap), lesson, here, unit)?))
    });
    let open = |lesson| Event::Open { scene: Source::Lesson(lesson) };
    chosen.last().map(|(lesson, step)| Turn::To(vec![open(lesson), Event::step(step)]))
}

/// `here` is the step that is open, if it is this lesson's. Returns the one that was clicked.
fn card(ui: &mut Ui, rect: Rect, lesson: usize, here: Option<usize>, unit: f32) -> Option<usize> {
    let response =
        ui.interact(rect, Id::unique(("lesson", lesson)), Sense::CLICK).named(LESSONS[lesson].name);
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
        ui.horizontal(|ui| {
            let title = format!("{}  {}", lesson + 1, COURSE[lesson].title);
            ui.label(
                RichText::new(title)
                    .font(FontId::proportional((20.0 * unit).round()))
                    .color(style::BRIGHT),
            );
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for (index, step) in COURSE[lesson].steps.iter().enumerate().rev() {
                    let button = Button::new((index + 1).to_string()).selected(here == Some(index));
                    chosen = ui
                        .add(button)
                        .on_hover_text(&step.title.plain)
                        .clicked()
                        .then_some(index)
                        .or(chosen);
                }
            });
        });
        ui.add(
            egui::Label::new(RichText::new(LESSONS[lesson].shows).color(style::NOTE)).truncate(),
        );
    });
    chosen
}
