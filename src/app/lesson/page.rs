//! The whole page. It is painted from the step as it stands, and then what the learner did is done.

use anyhow::Result;
use egui::{FontId, Rect, ScrollArea, TextStyle, Ui, Vec2, vec2};
use glam::DVec2;
use orbitlens::camera::{Camera, Convention};
use serde_json::{Value, json};

use super::bar::{self, Turn};
use super::controls::{self, Change};
use super::exhibit::Exhibit;
use super::facts::Marked;
use super::fit::Fit;
use super::quiz::Quiz;
use super::state::{Choices, Trial};
use super::{column, contents};
use crate::figure::diagram::{self, Canvas, Diagram};
use crate::figure::editor::Editor;
use crate::figure::typeset::Typesetter;
use crate::figure::widgets::within;
use crate::figure::{PictureView, style, trace};
use crate::render::Shot;
use crate::scene::figure::{Kind, Mark};
use crate::scene::step::{Mistake, Step, Switch};
use crate::session::Session;

/// Sizes on the page are given for this window, and scale with it.
const USUAL_WINDOW: Vec2 = vec2(1280.0, 720.0);
/// Below this scale the text stays readable, and the figure gives way.
const LEAST_UNIT: f32 = 0.8;
const TEXT_SIZE: f32 = 18.0;

/// Each step gets a new one.
#[derive(Default)]
pub struct Page {
    pub quiz: Quiz,
    choices: Choices,
    /// Once the task has been done, it stays done.
    is_done: bool,
    in_contents: bool,
    /// The camera that the step's `follow` was last kept for.
    followed: Option<Camera>,
    layout: Option<Layout>,
}

/// What holds for one size of the window.
struct Layout {
    window: Rect,
    start: Trial,
    card: Fit,
    exhibit: Exhibit,
}

impl Page {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, picture: &mut PictureView) {
        let scene = editor.session.loaded().clone();
        let Some(step) = editor.session.step_index().map(|index| &scene.steps[index]) else {
            return;
        };
        let window = ui.available_rect_before_wrap();
        let unit = (window.size() / USUAL_WINDOW).min_elem().max(LEAST_UNIT);
        scale_widgets(ui, unit);
        let (top, body) = window
            .shrink2(vec2(20.0 * unit, 0.0))
            .split_top_bottom_at_y(window.top() + 50.0 * unit);
        let body = body.shrink2(vec2(0.0, 14.0 * unit));

        let turn = bar::top(ui, top, editor.session, step, self.in_contents, unit);
        let turn = if self.in_contents {
            picture.rect = Rect::ZERO;
            contents::show(ui, body, editor.session, unit).or(turn)
        } else {
            let (column, side) =
                body.split_left_right_at_x(body.left() + (440.0 * unit).min(0.42 * body.width()));
            let (column, buttons) = column.split_top_bottom_at_y(column.bottom() - 36.0 * unit);
            let column = column
                .with_max_y(column.bottom() - 12.0 * unit)
                .with_min_y(column.top() + 6.0 * unit);
            self.keep_to(step, editor, picture, window);
            self.show_step(
                ui,
                [column, side.with_min_x(side.left() + 26.0 * unit)],
                step,
                editor,
                picture,
                unit,
            );
            bar::bottom(ui, buttons, editor.session, unit).or(turn)
        };
        if let Some(turn) = turn {
            let outcome = self.take(turn, editor.session);
            editor.report(outcome);
            ui.ctx().request_repaint();
        }
    }

    /// Returns whether they were open.
    pub fn close_contents(&mut self) -> bool {
        std::mem::take(&mut self.in_contents)
    }

    pub fn diagram(&self) -> Option<&Diagram> {
        self.layout.as_ref().filter(|_| !self.in_contents)?.exhibit.diagram.as_ref()
    }

    /// The camera's picture, and the scene in the figure. That is dimmed outside a volume.
    pub fn shots(&self, session: &Session, picture: &PictureView) -> [Option<(Vec2, Shot)>; 2] {
        let figure = session.step().and_then(|step| step.figure.as_ref());
        let dims =
            figure.is_some_and(|figure| figure.marks.iter().any(|mark| mark.kind == Kind::Volume));
        let [p, v] = Mistake::matrices(picture.mistake, session.destination(), Convention::WebGpu);
        let outside =
            self.diagram().and_then(|diagram| diagram.shot(session, dims.then_some(p * v)));
        [
            picture
                .rect
                .is_positive()
                .then(|| (picture.rect.size(), session.shot_with(picture.mistake))),
            outside,
        ]
    }

    /// For the frame trace.
    pub fn describe(&self, session: &Session) -> Option<Value> {
        let step = session.step()?;
        let values = step
            .sliders
            .iter()
            .map(|it| (it.knob.word(), self.choices.get(&it.knob, session, step)));
        let sliders = Value::from_iter(values);
        Some(json!({ "contents": self.in_contents, "done": self.is_done, "sliders": sliders }))
    }

    fn take(&mut self, turn: Turn, session: &mut Session) -> Result<()> {
        match turn {
            Turn::Contents => self.in_contents ^= true,
            Turn::By(count) => drop(session.change_step(count)?),
            Turn::To(events) => events.into_iter().try_for_each(|event| session.apply(event))?,
        }
        Ok(())
    }

    /// Takes in what has changed elsewhere: by a key, in the inspector, or in the window's size.
    fn keep_to(
        &mut self,
        step: &Step,
        editor: &mut Editor<'_>,
        picture: &mut PictureView,
        window: Rect,
    ) {
        if self.layout.as_ref().is_none_or(|layout| layout.window != window) {
            let (start, (card, exhibit)) =
                (Trial::at_start(editor.session, step), Default::default());
            self.layout = Some(Layout { window, start, card, exhibit });
        }
        let start = self.layout.as_ref().map(|layout| &layout.start.session);
        for switch in [Switch::Projection, Switch::Trackball, Switch::ReversedZ] {
            if step.fixes(switch)
                && start.is_some_and(|start| switch.is_on(start) != switch.is_on(editor.session))
            {
                editor.apply(switch.toggle(editor.session));
            }
        }
        picture.mistake.take_if(|_| self.quiz.verdict == Some(true));
        picture.traced = step.trace.and(picture.traced).or(step.trace);
        self.choices.marked =
            Marked { traced: picture.traced, pixel: picture.pixel, mistake: picture.mistake };
        if self.followed != Some(*editor.session.destination()) {
            let _ = self.choices.follow(editor.session, step);
            self.followed = Some(*editor.session.destination());
        }
    }

    fn show_step(
        &mut self,
        ui: &mut Ui,
        [column, side]: [Rect; 2],
        step: &Step,
        editor: &mut Editor<'_>,
        picture: &mut PictureView,
        unit: f32,
    ) {
        let Some(Layout { start, card, exhibit, .. }) = &mut self.layout else { return };
        // The picture's drags change the session while the rest is painted from it.
        let now = Trial { session: editor.session.fork(), choices: self.choices.clone() };
        let (began, painter) = (start.scope(step), ui.painter().clone());
        let scope = now.scope(step).after(&began);
        let setter = Typesetter::new(&painter, &scope, TEXT_SIZE * unit, style::BRIGHT);
        let holds = step.task.iter().flat_map(|task| &task.done).any(|done| scope.holds(done));
        // A slider that only passes the right place has not done the task.
        self.is_done |= holds && !ui.input(|input| input.pointer.any_down());

        let (mut change, mut spare) = (None, column);
        within(ui, column, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().id_salt(now.session.steps_begun()).show(ui, |ui| {
                column::show(ui, step, &setter, self.is_done || holds, card, column.height(), unit);
                let value_of = |knob: &_| now.choices.get(knob, &now.session, step);
                change = controls::show(ui, step, &now.session, &setter, value_of, unit);
                step.mistake.inspect(|answer| self.quiz.show(ui, step, *answer, &setter, unit));
                let warnings =
                    picture.caveat(&now.session).into_iter().chain(editor.refusal.as_deref());
                warnings.for_each(|warning| column::warn(ui, &setter, warning));
                spare.min.y = ui.cursor().top() + 10.0 * unit;
            });
        });
        let plan = exhibit.plan(
            step,
            [side, spare],
            now.session.camera().viewport().aspect() as f32,
            &setter,
            unit,
        );
        let canvas = Canvas { setter, session: &now.session, textures: picture.textures, unit };
        picture.rect = Rect::ZERO;
        let mut found =
            plan.picture.and_then(|room| picture.show(ui, room, editor.session)).flatten();
        if picture.rect.is_positive() && now.session.camera() == now.session.destination() {
            diagram::overlay(
                &step.overlay,
                picture.rect,
                &Canvas { setter: setter.scaled(0.82), ..canvas },
            );
        }
        let dragged = exhibit.show(ui, plan, step, start, &canvas);

        let mut changes = Vec::from_iter(change);
        if let Some(diagram) = &exhibit.diagram {
            changes.extend(
                dragged
                    .into_iter()
                    .flat_map(|(mark, to)| drag(diagram, mark, to, step, &now, start)),
            );
            let (objects, pixel_of) = (&now.session.scene().objects, |point: glam::DVec3| {
                diagram.pixel_of_world(point.extend(1.0))
            });
            found = found.or(diagram.clicked.and_then(|at| {
                trace::pick(objects, at, |at| objects.pick(diagram.ray(at)?), pixel_of)
            }));
        }
        picture.traced = found.or(picture.traced);
        for change in changes {
            let outcome = match change {
                Change::Slide(knob, value) => self.choices.set(&knob, value, editor.session, step),
                Change::Toggle(switch) => editor.session.apply(switch.toggle(editor.session)),
            };
            editor.report(outcome);
            ui.ctx().request_repaint();
        }
    }
}

/// What the mark's sliders must do to bring it to a place on screen.
fn drag(
    diagram: &Diagram,
    mark: &Mark,
    to: DVec2,
    step: &Step,
    now: &Trial,
    start: &Trial,
) -> Vec<Change> {
    let (sliders, began): (Vec<_>, _) =
        (mark.drag.iter().map(|index| &step.sliders[*index]).collect(), start.scope(step));
    let place = |trial: &Trial| diagram.handle_of(mark, &trial.scope(step).after(&began));
    let best = now.fork().dragged(&sliders, step, to, place);
    let values = |knob| [now, &best].map(|trial| trial.choices.get(knob, &trial.session, step));
    let moved = sliders.iter().map(|slider| (&slider.knob, values(&slider.knob)));
    moved
        .filter(|(_, [old, new])| old != new)
        .map(|(knob, [_, new])| Change::Slide(knob.clone(), new))
        .collect()
}

fn scale_widgets(ui: &mut Ui, unit: f32) {
    let style = ui.style_mut();
    for text in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text, FontId::proportional((15.0 * unit).round()));
    }
    style.spacing.button_padding = vec2(14.0, 5.0) * unit;
    style.spacing.item_spacing = vec2(8.0, 4.0) * unit;
    let widgets = &mut style.visuals.widgets;
    for look in [
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.noninteractive,
    ] {
        look.corner_radius = (5.0 * unit).into();
    }
}
