//! The whole page. It is painted from the step as it stands, and then what the learner did is done.

use anyhow::Result;
use egui::{FontId, Rect, TextStyle, Ui, Vec2, vec2};
use orbitlens::camera::Convention;
use serde_json::{Value, json};

use super::column::{Attempt, Column};
use super::contents;
use super::context::{Change, FrameContext};
use super::figure_panel::FigurePanel;
use super::navigation::{self, Jump};
use super::trial::Trial;
use crate::lesson::figure::MarkKind;
use crate::lesson::step::{Mistake, Step, Switch};
use crate::session::Session;
use crate::ui::diagram::Diagram;
use crate::ui::editor::Editor;
use crate::ui::typeset::Typesetter;
use crate::ui::{PictureView, Shots, style};

/// Sizes on the page are given for this window, and scale with it.
const USUAL_WINDOW: Vec2 = vec2(1280.0, 720.0);
/// Below this scale the text stays readable, and the figure gives way.
const LEAST_UNIT: f32 = 0.8;
const TEXT_SIZE: f32 = 18.0;
const ALTERED: &str = "The camera was changed outside this step. Reset puts it back.";

/// Each step gets a new one.
#[derive(Default)]
pub struct Page {
    pub attempt: Attempt,
    /// Whether the camera has been changed in a way that the step does not offer.
    pub is_altered: bool,
    in_contents: bool,
    layout: Option<Layout>,
}

/// What holds for one size of the window.
struct Layout {
    window: Rect,
    start: Trial,
    column: Column,
    exhibit: FigurePanel,
}

impl Page {
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, picture: &mut PictureView) {
        let scene = editor.session.loaded().clone();
        let Some(step) = editor.session.step_index().map(|index| &scene.steps[index]) else {
            return;
        };
        let window = ui.available_rect_before_wrap();
        let unit = unit_of(window);
        let areas = Areas::of(window, unit);
        scale_widgets(ui, unit);
        let jump = navigation::top(ui, areas.bar, editor.session, step, self.in_contents, unit);
        let jump = if self.in_contents {
            picture.rect = Rect::ZERO;
            contents::show(ui, areas.body, editor.session, unit).or(jump)
        } else {
            self.keep_to(step, editor.session, picture, window);
            self.show_step(ui, [areas.column, areas.exhibit], step, editor, picture);
            navigation::bottom(ui, areas.buttons, editor.session, unit).or(jump)
        };
        if let Some(jump) = jump {
            let outcome = self.take(jump, editor.session);
            // Only a step has room to say why a lesson did not open.
            self.in_contents &= outcome.is_ok();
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

    /// In a figure that shows a view volume, the scene is dimmed outside it.
    pub fn shots(&self, session: &Session, picture: &PictureView) -> Shots {
        let (mistake, rect) = (picture.marked.mistake, picture.rect);
        let figure = session.step().and_then(|step| step.figure.as_ref());
        let dims = figure
            .is_some_and(|figure| figure.marks.iter().any(|mark| mark.kind == MarkKind::Volume));
        let [p, v] = Mistake::matrices(mistake, session.destination(), Convention::WebGpu);
        Shots {
            picture: rect.is_positive().then(|| (rect.size(), session.shot_with(mistake))),
            outside: self
                .diagram()
                .and_then(|diagram| diagram.shot(session, dims.then_some(p * v))),
        }
    }

    /// For the frame trace.
    pub fn describe(&self, session: &Session) -> Option<Value> {
        let step = session.step()?;
        let values = step.sliders.iter().map(|it| (it.knob.name(), session.knob(&it.knob, step)));
        let sliders = Value::from_iter(values);
        Some(
            json!({ "altered": self.is_altered, "contents": self.in_contents, "done": self.attempt.is_done, "sliders": sliders }),
        )
    }

    fn take(&mut self, jump: Jump, session: &mut Session) -> Result<()> {
        match jump {
            Jump::Contents => self.in_contents ^= true,
            Jump::By(count) => drop(session.change_step(count)?),
            Jump::To(events) => events.into_iter().try_for_each(|event| session.apply(event))?,
        }
        Ok(())
    }

    /// Takes in what has changed elsewhere: the window's size, a guess, or a click that missed.
    fn keep_to(&mut self, step: &Step, session: &Session, picture: &mut PictureView, window: Rect) {
        if self.layout.as_ref().is_none_or(|layout| layout.window != window) {
            let (start, (column, exhibit)) = (Trial::at_start(session, step), Default::default());
            self.layout = Some(Layout { window, start, column, exhibit });
        }
        picture.marked.mistake.take_if(|_| self.attempt.quiz.verdict == Some(true));
        picture.marked.traced = step.trace.and(picture.marked.traced).or(step.trace);
    }

    fn show_step(
        &mut self,
        ui: &mut Ui,
        [left, right]: [Rect; 2],
        step: &Step,
        editor: &mut Editor<'_>,
        picture: &mut PictureView,
    ) {
        let Some(Layout { window, start, column, exhibit }) = &mut self.layout else { return };
        let unit = unit_of(*window);
        let now = Trial { session: editor.session.fork(), marked: picture.marked };
        let (began, painter) = (start.scope(step), ui.painter().clone());
        let scope = now.scope(step).after(&began);
        let setter = Typesetter::new(&painter, &scope, TEXT_SIZE * unit, style::BRIGHT);
        let moment = FrameContext { step, now: &now, start, setter, unit };

        let is_switched = |switch: Switch| {
            step.fixes(switch) && switch.is_on(&start.session) != switch.is_on(&now.session)
        };
        self.is_altered |= [Switch::Projection, Switch::Trackball].into_iter().any(is_switched);
        let warnings = [
            picture.caveat(&now.session),
            editor.refusal.as_deref(),
            self.is_altered.then_some(ALTERED),
        ];
        let warnings: Vec<&str> = warnings.into_iter().flatten().collect();
        let (change, spare) = column.show(ui, left, moment, &mut self.attempt, &warnings);
        let dragged = exhibit.show(ui, [right, spare], moment, picture, editor.session);
        // A picture in the column ends the spare room, above its caption.
        let floor = if spare.expand(2.0).contains_rect(picture.rect) {
            picture.rect.top() - 30.0 * unit
        } else {
            spare.bottom()
        };
        // A quiz keeps its room for its replies.
        if step.mistake.is_none() && column.spread(floor - spare.top(), unit) {
            ui.ctx().request_discard("the column has room to spread into");
        }

        for change in change.into_iter().chain(dragged) {
            let outcome = match change {
                Change::Slide(knob, value) => editor.session.slide(&knob, value),
                Change::Toggle(switch) => editor.session.apply(switch.toggle(editor.session)),
            };
            editor.report(outcome);
            ui.ctx().request_repaint();
        }
    }
}

/// Where the parts of the page go.
struct Areas {
    bar: Rect,
    /// The three others together.
    body: Rect,
    column: Rect,
    buttons: Rect,
    exhibit: Rect,
}

impl Areas {
    fn of(window: Rect, unit: f32) -> Self {
        let inner = window.shrink2(vec2(20.0 * unit, 0.0));
        let (bar, body) = inner.split_top_bottom_at_y(window.top() + 50.0 * unit);
        let body = body.shrink2(vec2(0.0, 14.0 * unit));
        let (left, right) =
            body.split_left_right_at_x(body.left() + (440.0 * unit).min(0.42 * body.width()));
        let (column, buttons) = left.split_top_bottom_at_y(left.bottom() - 36.0 * unit);
        let column =
            column.with_min_y(column.top() + 6.0 * unit).with_max_y(column.bottom() - 12.0 * unit);
        Self { bar, body, column, buttons, exhibit: right.with_min_x(right.left() + 26.0 * unit) }
    }
}

fn unit_of(window: Rect) -> f32 {
    (window.size() / USUAL_WINDOW).min_elem().max(LEAST_UNIT)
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
