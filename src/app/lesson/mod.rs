//! One step of a lesson on the screen: the picture and a figure, a row of numbers, and the text with
//! its controls.

pub mod quiz;
mod sliders;

use egui::{Align, Layout, Rect, RichText, TextureId, Ui, vec2};
use orbitlens::camera::Convention;

use crate::figure::widgets::{CAPTION, GAP, caption, within};
use crate::figure::{depth, numbers, side, style};
use crate::inspector::Inspector;
use crate::scene::lessons::LESSONS;
use crate::scene::step::{Drawing, Slider, Step};
use crate::session::Session;
use crate::text::{excerpt, printable};

const NUMBERS_HEIGHT: f32 = 98.0;
const CAVEAT_HEIGHT: f32 = 24.0;
const STAGE_HEIGHT: f32 = 44.0;
/// Longer lines are hard to read.
const TEXT_WIDTH: f32 = 900.0;

impl Inspector {
    pub(super) fn show_step(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        textures: [TextureId; 2],
    ) {
        let Some((index, step)) = session.step().map(|(index, step)| (index, step.clone())) else {
            return;
        };
        let room = ui.available_rect_before_wrap().shrink(GAP + 4.0);
        let card_height = if room.width() < TEXT_WIDTH { 150.0 } else { 132.0 };
        let card_height = card_height + self.caveat.map_or(0.0, |_| CAVEAT_HEIGHT);
        let (above, card) = room.split_top_bottom_at_y(room.bottom() - card_height);
        let has_numbers = !step.numbers.is_empty() || step.mistake.is_some();
        let (views, row) = above
            .split_top_bottom_at_y(above.bottom() - if has_numbers { NUMBERS_HEIGHT } else { 0.0 });
        self.show_figures(
            ui,
            Rect::from_min_max(views.min + vec2(0.0, CAPTION - 4.0), views.max - vec2(0.0, GAP)),
            session,
            &step,
            textures,
        );
        within(ui, row, |ui| {
            if self.guess.is_answered() {
                return self.guess.show_answer(ui);
            }
            egui::ScrollArea::horizontal().show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    for which in &step.numbers {
                        ui.vertical(|ui| numbers::show(ui, *which, session, &self.subject, &step));
                        ui.add_space(16.0);
                    }
                });
            });
        });
        within(ui, card, |ui| self.show_card(ui, session, index, &step));
    }

    fn show_figures(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        session: &mut Session,
        step: &Step,
        textures: [TextureId; 2],
    ) {
        let alone = step.show.is_empty();
        let width = if alone {
            room.width().min(room.height() * session.camera().viewport().aspect() as f32)
        } else {
            room.width() * 0.4
        };
        let left = if alone { room.center().x - width / 2.0 } else { room.left() };
        self.picture.show(
            ui,
            Rect::from_x_y_ranges(left..=left + width, room.y_range()),
            session,
            &mut self.subject,
            textures[0],
        );
        caption(ui, self.picture.rect, "The picture", "");
        let figure = room.with_min_x(self.picture.rect.right() + GAP);
        let (camera, objects) = (session.camera(), &session.scene().objects);
        let traced = self.subject.traced.map(|traced| traced.world(objects));
        if let Some(world) = traced.filter(|_| step.show.contains(&Drawing::Side)) {
            let point = (camera.view_from_world(Convention::WebGpu) * world).truncate();
            // The figure keeps its scale while the sliders move the point.
            let most = |which: Slider, pick: fn([f64; 2]) -> f64| {
                step.sliders
                    .iter()
                    .find(|slider| slider.0 == which)
                    .map_or(0.0, |slider| pick(slider.1))
            };
            let reach =
                [most(Slider::MoveZ, |ends| -ends[0]), most(Slider::MoveY, |ends| ends[1]) * 1.4];
            side::show(ui, figure, camera, point, [reach[0], reach[1].max(point.y.abs())]);
        } else if step.show.contains(&Drawing::Depth) {
            caption(ui, figure, "Depth against distance", "");
            within(ui, figure, |ui| {
                depth::plot(
                    ui,
                    camera,
                    traced.map(|point| point.truncate()),
                    figure.height(),
                    &[camera.lens().reversed_z()],
                )
            });
        } else if !alone {
            let stages = step.sliders.iter().find(|slider| slider.0 == Slider::Stage);
            let (view, slider) = figure
                .split_top_bottom_at_y(figure.bottom() - stages.map_or(0.0, |_| STAGE_HEIGHT));
            if let Some((_, ends)) = stages {
                within(ui, slider, |ui| {
                    self.observer.show_slider(ui, *ends, camera, &mut self.places)
                });
            }
            self.observer.show(ui, view, session, &mut self.subject, textures);
        }
    }

    fn show_card(&mut self, ui: &mut Ui, session: &mut Session, index: usize, step: &Step) {
        let (count, mut events) = (session.loaded().steps.len(), Vec::new());
        let mut turn = None;
        ui.separator();
        ui.horizontal(|ui| {
            ui.heading(printable(&excerpt(&session.scene().title)));
            ui.weak(format!("step {} of {count}", index + 1));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let next = match session.neighbour(1) {
                    _ if index + 1 < count => Some("Next".to_owned()),
                    lesson => lesson.map(|lesson| format!("Next lesson: {}", LESSONS[lesson].name)),
                };
                let on = ui.add_enabled(
                    next.is_some(),
                    egui::Button::new(next.unwrap_or("The end".to_owned())).selected(true),
                );
                let back = ui.add_enabled(
                    index > 0 || session.neighbour(-1).is_some(),
                    egui::Button::new("Back"),
                );
                for (name, response, count) in [("Next", on, 1), ("Back", back, -1)] {
                    self.places.mark(name, &response);
                    turn = turn.or(response.clicked().then_some(count));
                }
                ui.add(
                    egui::Label::new(
                        RichText::new("PageDown, PageUp · I inspector · Esc leave").weak(),
                    )
                    .truncate(),
                );
            });
        });
        ui.with_layout(Layout::bottom_up(Align::Min), |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().slider_width = if step.sliders.len() > 2 { 130.0 } else { 210.0 };
                for (which, ends) in step.sliders.iter().filter(|slider| slider.0 != Slider::Stage)
                {
                    match sliders::slider(ui, *which, *ends, session, &mut self.places) {
                        Ok(event) => events.extend(event),
                        Err(cause) => self.refusal = Some(format!("Not changed: {cause}.")),
                    }
                }
                events.extend(
                    step.switches.iter().filter_map(|which| sliders::switch(ui, *which, session)),
                );
                if let Some(mistake) = step.mistake {
                    self.guess.show_buttons(
                        ui,
                        mistake,
                        session,
                        self.subject.traced,
                        &mut self.places,
                    );
                }
                if let Some(refusal) = &self.refusal {
                    ui.add(
                        egui::Label::new(RichText::new(refusal).color(style::WARNING)).truncate(),
                    );
                }
            });
            within(ui, ui.available_rect_before_wrap(), |ui| {
                ui.with_layout(Layout::top_down(Align::Min), |ui| {
                    ui.set_max_width(ui.available_width().min(TEXT_WIDTH));
                    let text = RichText::new(unbroken(&printable(&step.text)))
                        .size(15.0)
                        .color(egui::Color32::from_gray(235));
                    egui::ScrollArea::vertical().id_salt(index).min_scrolled_height(0.0).show(
                        ui,
                        |ui| {
                            ui.label(text);
                            self.show_caveat(ui);
                        },
                    );
                });
            });
        });
        if let Some(count) = turn {
            let _ = session.change_step(count);
            ui.ctx().request_repaint();
        }
        for event in events {
            self.apply(session, event);
            ui.ctx().request_repaint();
        }
    }
}

/// With no-break spaces round its operators, so that a line never ends inside a formula.
fn unbroken(text: &str) -> String {
    let bind = |text: String, sign: char| {
        text.replace(&format!(" {sign} "), &format!("\u{a0}{sign}\u{a0}"))
    };
    "+-/=·×≥".chars().fold(text.to_owned(), bind)
}
