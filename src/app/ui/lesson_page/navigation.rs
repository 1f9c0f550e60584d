//! Finding one's way: the bar at the top, and the buttons at the bottom.

use egui::{Align, Button, Color32, Label, Layout, Rect, RichText, Sense, Ui, Vec2, vec2};

use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::lesson::step::{Space, Step};
use crate::session::{Event, Session};
use crate::text::{NamedEnum, excerpt, printable};
use crate::ui::style;
use crate::ui::widgets::{Named, within};

/// Where the learner asks to go.
pub enum Jump {
    /// Opens or closes them.
    Contents,
    /// So many steps on.
    By(isize),
    To(Vec<Event>),
}

/// With more steps than this, a count stands in place of their dots.
pub const MOST_DOTS: usize = 12;

pub fn top(
    ui: &mut Ui,
    rect: Rect,
    session: &Session,
    step: &Step,
    in_contents: bool,
    unit: f32,
) -> Option<Jump> {
    let mut jump = None;
    ui.painter().hline(ui.max_rect().x_range(), rect.bottom(), (1.0, style::GRID));
    within(ui, rect, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            strip(ui, &step.spaces, unit);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let contents =
                    ui.add(Button::new("Contents").selected(in_contents)).named("Contents");
                jump = place_in_course(ui, session, unit)
                    .or(contents.clicked().then_some(Jump::Contents));
            });
        });
    });
    jump
}

/// From the right.
fn strip(ui: &mut Ui, lit: &[Space], unit: f32) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0 * unit;
        for (word, space) in Space::variants().into_iter().rev() {
            let (color, fill) = if lit.contains(&space) {
                (style::BRIGHT, style::ACCENT)
            } else {
                (style::FAINT, Color32::TRANSPARENT)
            };
            let words = ui.painter().layout_no_wrap(
                word.into(),
                egui::FontId::proportional((14.0 * unit).round()),
                color,
            );
            let (rect, _) =
                ui.allocate_exact_size(words.size() + vec2(16.0, 8.0) * unit, Sense::hover());
            ui.painter().rect_filled(rect, 5.0 * unit, fill.gamma_multiply(0.7));
            ui.painter().galley(rect.center() - words.size() / 2.0, words, color);
            if space != Space::Local {
                ui.weak("›");
            }
        }
    });
}

fn place_in_course(ui: &mut Ui, session: &Session, unit: f32) -> Option<Jump> {
    let (here, count) = (session.step_index()?, session.loaded().steps.len());
    let (dot, title) = (Vec2::splat(17.0 * unit), printable(&excerpt(&session.scene().title)));
    ui.add_space(4.0 * unit);
    if let Source::Lesson(index) = session.source() {
        ui.weak(format!("{} of {}", index + 1, LESSONS.len()));
    }
    ui.scope(|ui| {
        ui.set_max_width(
            (ui.available_width() - dot.x * (count.min(MOST_DOTS) + 1) as f32).max(1.0),
        );
        ui.add(
            Label::new(RichText::new(title).size((19.0 * unit).round()).color(style::BRIGHT))
                .truncate(),
        );
    });
    if count > MOST_DOTS {
        ui.weak(format!("step {} of {count}", here + 1));
        return None;
    }
    ui.spacing_mut().item_spacing.x = 0.0;
    let dots = session.loaded().steps.iter().enumerate().filter(|(index, step)| {
        let (rect, response) = ui.allocate_exact_size(dot, Sense::CLICK);
        let color = if *index == here || response.hovered() { style::BRIGHT } else { style::FAINT };
        let fill = if *index <= here { color } else { Color32::TRANSPARENT };
        ui.painter().circle(
            rect.center(),
            if *index == here { 5.5 } else { 4.0 } * unit,
            fill,
            (1.0, color),
        );
        response.on_hover_text(printable(&format!("{}  {}", index + 1, step.title.plain))).clicked()
    });
    dots.last().map(|(index, _)| Jump::To(vec![Event::step(index)]))
}

pub fn bottom(ui: &mut Ui, rect: Rect, session: &Session, unit: f32) -> Option<Jump> {
    let (here, count) = (session.step_index()?, session.loaded().steps.len());
    let (next, has_next) = match session.neighbour(1) {
        _ if here + 1 < count => ("Next", true),
        Some(_) => ("Next lesson", true),
        None => ("The end", false),
    };
    let mut jump = None;
    within(ui, rect, |ui| {
        let button = |text| Button::new(text).min_size(vec2(84.0 * unit, rect.height()));
        ui.horizontal(|ui| {
            let has_previous = here > 0 || session.neighbour(-1).is_some();
            let back =
                ui.add_enabled(has_previous, button("Back")).named("Back").on_hover_text("PageUp");
            let reset = ui.add(button("Reset")).named("Reset").on_hover_text("R");
            let leave = ui
                .add(button("Leave").frame_when_inactive(false))
                .named("Leave")
                .on_hover_text("Esc");
            let next = button(next).selected(true).min_size(vec2(116.0 * unit, rect.height()));
            let next = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add_enabled(has_next, next)
            });
            let jumps = [
                (back, Jump::By(-1)),
                (reset, Jump::To(vec![Event::step(here)])),
                (leave, Jump::To(vec![Event::Step { number: None }])),
                (next.inner.named("Next").on_hover_text("PageDown"), Jump::By(1)),
            ];
            jump = jumps.into_iter().find_map(|(button, jump)| button.clicked().then_some(jump));
        });
    });
    jump
}
