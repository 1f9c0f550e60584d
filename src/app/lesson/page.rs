//! The page, from top to bottom.

use egui::{Align, Button, Label, Layout, Rect, RichText, ScrollArea, Ui};
use orbitlens::camera::Convention;

use super::controls;
use super::quiz::Quiz;
use crate::figure::editor::Editor;
use crate::figure::widgets::{CAPTION, GAP, Named, caption, within};
use crate::figure::{Subject, Views, depth, numbers, side, style};
use crate::render::Shot;
use crate::scene::lessons::LESSONS;
use crate::scene::step::{Drawing, Quantity, Step};
use crate::session::Session;
use crate::text::{excerpt, printable};

const NUMBERS_HEIGHT: f32 = 98.0;
const CAVEAT_HEIGHT: f32 = 24.0;
const STAGE_HEIGHT: f32 = 44.0;
/// Longer lines are hard to read.
const TEXT_WIDTH: f32 = 900.0;

/// Each step gets a new one.
#[derive(Default)]
pub struct Page {
    pub quiz: Quiz,
}

impl Page {
    pub fn subject(step: &Step) -> Subject {
        let (drawings, traced) = (step.show.clone(), step.trace);
        Subject { drawings, traced, pixel: step.pixel, ..Subject::default() }
    }

    /// An answer mends a broken camera.
    pub fn shot(&self, session: &Session) -> Shot {
        if self.quiz.verdict.is_some() { session.true_shot() } else { session.shot() }
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, views: &mut Views) {
        let session = &mut *editor.session;
        let Some(step) = &session.step().cloned() else { return };
        let room = ui.available_rect_before_wrap().shrink(GAP + 4.0);
        let card_height = if room.width() < TEXT_WIDTH { 150.0 } else { 132.0 };
        let card_height = card_height + views.caveat(session).map_or(0.0, |_| CAVEAT_HEIGHT);
        let (above, card) = room.split_top_bottom_at_y(room.bottom() - card_height);
        let has_numbers = !step.numbers.is_empty() || step.mistake.is_some();
        let row_height = if has_numbers { NUMBERS_HEIGHT } else { 0.0 };
        let (mut figures, row) = above.split_top_bottom_at_y(above.bottom() - row_height);
        figures.min.y += CAPTION - 4.0;
        figures.max.y -= GAP;
        show_picture(ui, figures, session, step, views);
        show_figure(ui, figures.with_min_x(views.picture.rect.right() + GAP), session, step, views);
        within(ui, row, |ui| match self.quiz.verdict {
            Some(_) => self.quiz.show_answer(ui),
            None => numbers::show(ui, session, &views.subject, step),
        });
        within(ui, card, |ui| {
            ui.separator();
            let turn = ui.horizontal(|ui| show_heading(ui, editor.session)).inner;
            ui.with_layout(Layout::bottom_up(Align::Min), |ui| {
                ui.horizontal(|ui| self.show_controls(ui, editor, step, views));
                within(ui, ui.available_rect_before_wrap(), |ui| {
                    show_text(ui, editor.session, step, views)
                });
            });
            if let Some(Err(error)) = turn.map(|count| editor.session.change_step(count)) {
                *editor.refusal = Some(printable(&format!("{error:#}")));
            }
        });
    }

    fn show_controls(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, step: &Step, views: &Views) {
        controls::show(ui, step, editor);
        if let Some(mistake) = step.mistake {
            self.quiz.show_buttons(ui, mistake, editor.session, views.subject.traced);
        }
        if let Some(refusal) = &*editor.refusal {
            ui.add(Label::new(RichText::new(refusal).color(style::WARNING)).truncate());
        }
    }
}

/// On the left, or in the middle if it has no figure beside it.
fn show_picture(ui: &mut Ui, room: Rect, session: &mut Session, step: &Step, views: &mut Views) {
    let (left, width) = if step.show.is_empty() {
        let width = room.width().min(room.height() * session.camera().viewport().aspect() as f32);
        (room.center().x - width / 2.0, width)
    } else {
        (room.left(), room.width() * 0.4)
    };
    views.show_picture(ui, Rect::from_x_y_ranges(left..=left + width, room.y_range()), session);
    caption(ui, views.picture.rect, "The picture", "");
}

fn show_figure(ui: &mut Ui, room: Rect, session: &Session, step: &Step, views: &mut Views) {
    let (camera, traced) = (session.camera(), views.subject.point(&session.scene().objects));
    if let Some(world) = traced.filter(|_| step.show.contains(&Drawing::Side)) {
        let point = (camera.view_from_world(Convention::WebGpu) * world).truncate();
        // The figure keeps its scale while the sliders move the point.
        let ends = |wanted: Quantity| {
            let found = step.sliders.iter().find(|(quantity, _)| *quantity == wanted);
            found.map_or([0.0; 2], |(_, ends)| *ends)
        };
        let ([lowest_z, _], [_, highest_y]) = (ends(Quantity::MoveZ), ends(Quantity::MoveY));
        side::show(ui, room, camera, point, [-lowest_z, (highest_y * 1.4).max(point.y.abs())]);
    } else if step.show.contains(&Drawing::Depth) {
        caption(ui, room, "Depth against distance", "");
        let reversals = [camera.lens().reversed_z()];
        within(ui, room, |ui| depth::plot(ui, camera, traced, room.height(), &reversals));
    } else if !step.show.is_empty() {
        let slider_height = step.stage_slider.map_or(0.0, |_| STAGE_HEIGHT);
        let (view, slider) = room.split_top_bottom_at_y(room.bottom() - slider_height);
        if let Some(ends) = step.stage_slider {
            within(ui, slider, |ui| views.observer.show_slider(ui, ends, camera));
        }
        views.show_observer(ui, view, session);
    }
}

/// Returns 1 for a click on Next, and -1 for Back.
fn show_heading(ui: &mut Ui, session: &Session) -> Option<isize> {
    let (index, count) = (session.step_index()?, session.loaded().steps.len());
    ui.heading(printable(&excerpt(&session.scene().title)));
    ui.weak(format!("step {} of {count}", index + 1));
    let next = match session.neighbour(1) {
        _ if index + 1 < count => Some("Next".to_owned()),
        lesson => lesson.map(|lesson| format!("Next lesson: {}", LESSONS[lesson].name)),
    };
    let buttons = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let button = Button::new(next.as_deref().unwrap_or("The end")).selected(true);
        let on = ui.add_enabled(next.is_some(), button).named("Next");
        let has_last = index > 0 || session.neighbour(-1).is_some();
        let back = ui.add_enabled(has_last, Button::new("Back")).named("Back");
        let keys = RichText::new("PageDown, PageUp · I inspector · Esc leave").weak();
        ui.add(Label::new(keys).truncate());
        on.clicked().then_some(1).or(back.clicked().then_some(-1))
    });
    buttons.inner
}

fn show_text(ui: &mut Ui, session: &Session, step: &Step, views: &Views) {
    ui.with_layout(Layout::top_down(Align::Min), |ui| {
        ui.set_max_width(ui.available_width().min(TEXT_WIDTH));
        let text = RichText::new(unbroken(&printable(&step.text))).size(15.0).color(style::BRIGHT);
        ScrollArea::vertical().id_salt(session.step_index()).min_scrolled_height(0.0).show(
            ui,
            |ui| {
                ui.label(text);
                views.show_caveat(ui, session);
            },
        );
    });
}

/// With no-break spaces round its operators, so that a line never ends inside a formula.
fn unbroken(text: &str) -> String {
    let bind = |text: String, sign: char| {
        text.replace(&format!(" {sign} "), &format!("\u{a0}{sign}\u{a0}"))
    };
    "+-/=·×≥".chars().fold(text.to_owned(), bind)
}
