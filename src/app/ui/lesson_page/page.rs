//! Lays out the whole page, draws its parts, and then applies the learner's changes.

use anyhow::Result;
use egui::{FontId, Rect, TextStyle, Ui, Vec2, vec2};
use orbitlens::camera::Convention;
use serde_json::{Value, json};

use super::column::Column;
use super::contents;
use super::context::{Change, FrameContext};
use super::figure_panel::{FigurePanel, FramingCache};
use super::navigation::{self, Jump};
use crate::lesson::figure::MarkKind;
use crate::lesson::{StepState, camera_matrices};
use crate::session::{Event, Session};
use crate::ui::diagram::Diagram;
use crate::ui::editor::Editor;
use crate::ui::typeset::Typesetter;
use crate::ui::{PictureView, Shots, style};

/// All sizes on the page are in points for a window of this size. They scale with the window.
const REFERENCE_WINDOW: Vec2 = vec2(1280.0, 720.0);
/// In a small window, the page is not scaled below this factor, so that the text stays readable.
const MIN_SCALE: f32 = 0.8;
const PROSE_FONT_SIZE: f32 = 18.0;
const ALTERED_WARNING: &str = "The camera was changed outside this step. Reset puts it back.";

#[derive(Default)]
pub struct Page {
    shows_contents: bool,
    layout: Option<Layout>,
    framing: FramingCache,
}

/// The layout state that is valid for one step and one window size.
struct Layout {
    window: Rect,
    /// The state at the start of the step. It is used to show the marks' initial positions.
    initial: StepState,
    column: Column,
    figure_panel: FigurePanel,
}

impl Page {
    /// Prepares the page for a newly started step.
    pub fn reset(&mut self) {
        self.shows_contents = false;
        self.layout = None;
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, picture: &mut PictureView) {
        let Some(step) = editor.session.step_state().map(|state| state.step().clone()) else {
            return;
        };
        let areas = Areas::new(ui.available_rect_before_wrap());
        scale_widgets(ui, areas.scale);
        let top_jump = navigation::top_bar(
            ui,
            areas.top_bar,
            editor.session,
            &step,
            self.shows_contents,
            areas.scale,
        );
        let body_jump = if self.shows_contents {
            picture.rect = Rect::ZERO;
            contents::show(ui, areas.body, editor.session, areas.scale)
        } else {
            self.show_step(ui, &areas, editor, picture);
            navigation::bottom_buttons(ui, areas.buttons, editor.session, &step, areas.scale)
        };
        if let Some(jump) = body_jump.or(top_jump) {
            let result = self.jump(jump, editor.session);
            // The contents page has no space for an error message, so return to the step.
            if result.is_err() {
                self.shows_contents = false;
            }
            editor.report(result);
            ui.ctx().request_repaint();
        }
    }

    /// Closes the contents page, and returns whether it was open.
    pub fn close_contents(&mut self) -> bool {
        std::mem::take(&mut self.shows_contents)
    }

    /// Returns the figure, if one is visible.
    pub fn diagram(&self) -> Option<&Diagram> {
        if self.shows_contents {
            return None;
        }
        self.layout.as_ref()?.figure_panel.diagram()
    }

    /// Returns the views that the renderer must draw for this page.
    pub fn shots(&self, session: &Session, picture: &PictureView) -> Shots {
        let mistake = picture.markers(session).mistake;
        // If the figure shows a view volume, the parts of the scene outside it are dimmed.
        let figure = session.step_state().and_then(|state| state.step().figure.as_ref());
        let has_volume = figure
            .is_some_and(|figure| figure.marks.iter().any(|mark| mark.kind == MarkKind::Volume));
        let matrices = camera_matrices(session.destination(), mistake, Convention::WebGpu);
        let dim_outside = has_volume.then(|| matrices.projection_view());
        Shots {
            picture: picture
                .rect
                .is_positive()
                .then(|| (picture.rect.size(), session.shot_with(mistake))),
            outside: self
                .diagram()
                .and_then(|diagram| diagram.view.shot(session.scene(), dim_outside)),
        }
    }

    /// Describes the page for the `ORBITLENS_TRACE` log, which the window tests read.
    pub fn describe(&self, session: &Session) -> Option<Value> {
        let state = session.step_state()?;
        let sliders = state.step().sliders.iter();
        let values: Value = sliders
            .map(|slider| (slider.target.name(), state.slider_value(&slider.target)))
            .collect();
        Some(json!({
            "altered": state.is_altered(),
            "contents": self.shows_contents,
            "done": state.is_task_done(),
            "sliders": values,
            "follow_warning": state.follow_warning(),
        }))
    }

    fn jump(&mut self, jump: Jump, session: &mut Session) -> Result<()> {
        match jump {
            Jump::ToggleContents => self.shows_contents = !self.shows_contents,
            Jump::BySteps(offset) => {
                session.change_step(offset)?;
            }
            Jump::ToStep(index) => session.apply(Event::step(index))?,
            Jump::ToLesson(scene, index) => {
                session.apply(Event::Open { scene })?;
                session.apply(Event::step(index))?;
            }
            Jump::Leave => session.apply(Event::Step { number: None })?,
        }
        Ok(())
    }

    fn show_step(
        &mut self,
        ui: &mut Ui,
        areas: &Areas,
        editor: &mut Editor<'_>,
        picture: &mut PictureView,
    ) {
        let Some(live_state) = editor.session.step_state_mut() else { return };
        restore_traced_point(live_state);
        let state = live_state.clone();

        if self.layout.as_ref().is_some_and(|layout| layout.window != areas.window) {
            self.layout = None;
        }
        let layout = self.layout.get_or_insert_with(|| {
            let initial = state.initial();
            let figure_panel = FigurePanel::new(self.framing.extent(&initial));
            Layout { window: areas.window, initial, column: Column::default(), figure_panel }
        });

        let painter = ui.painter().clone();
        let evaluator = state.evaluator();
        let font_size = PROSE_FONT_SIZE * areas.scale;
        let context = FrameContext {
            step: state.step(),
            state: &state,
            initial: &layout.initial,
            typesetter: Typesetter::new(&painter, &evaluator, font_size, style::BRIGHT),
            scale: areas.scale,
        };
        let mut warnings = Vec::new();
        warnings.extend(picture.depth_warning(editor.session));
        warnings.extend(state.follow_warning());
        warnings.extend(editor.error.as_deref());
        warnings.extend(state.is_altered().then_some(ALTERED_WARNING));

        let scroll_id = editor.session.navigation().step_changes();
        let column = &mut layout.column;
        let (mut changes, unused) = column.show(ui, areas.column, context, &warnings, scroll_id);
        let panel = &mut layout.figure_panel;
        changes.extend(panel.show(ui, areas.figure, unused, context, picture, editor.session));

        // A quiz needs the unused space for its replies, so its column is not spread out.
        let free_height = free_height(unused, picture.rect, areas.scale);
        if state.quiz().is_none() && column.spread(free_height, areas.scale) {
            ui.ctx().request_discard("the spacing of the column has changed");
        }
        for change in changes {
            apply(change, editor);
            ui.ctx().request_repaint();
        }
    }
}

/// Makes sure that a point is traced if and only if the step has a `trace`. The inspector lets the
/// user trace a point in any step, or clear the trace, but the step's formulas do not expect that.
fn restore_traced_point(state: &mut StepState) {
    let step_point = state.step().setup.markers.traced;
    if step_point.is_none() || state.markers().traced.is_none() {
        state.set_traced_point(step_point);
    }
}

/// Returns the height of the `unused` area below the column, less the picture if that is inside it.
fn free_height(unused: Rect, picture: Rect, scale: f32) -> f32 {
    const CAPTION_AND_GAP: f32 = 30.0;
    if unused.expand(2.0).contains_rect(picture) {
        picture.top() - CAPTION_AND_GAP * scale - unused.top()
    } else {
        unused.height()
    }
}

fn apply(change: Change, editor: &mut Editor<'_>) {
    let Some(state) = editor.session.step_state_mut() else { return };
    match change {
        Change::Slide(target, value) => editor.apply(Event::slide(&target, value)),
        Change::Toggle(switch) => {
            let edit = switch.toggle(state.view(), state.placement());
            editor.apply(Event::from_edit(edit));
        }
        Change::Guess(guess) => state.guess(guess),
    }
}

/// The rectangles of the parts of the page.
struct Areas {
    window: Rect,
    /// The factor by which all sizes on the page are multiplied.
    scale: f32,
    top_bar: Rect,
    /// Everything below the top bar. It contains `column`, `buttons` and `figure`.
    body: Rect,
    column: Rect,
    buttons: Rect,
    figure: Rect,
}

impl Areas {
    const SIDE_MARGIN: f32 = 20.0;
    const TOP_BAR_HEIGHT: f32 = 50.0;
    const BODY_MARGIN: f32 = 14.0;
    /// This width gives lines of about 50 characters, which is comfortable to read.
    const COLUMN_WIDTH: f32 = 440.0;
    /// In a narrow window, the column takes at most this fraction of the width.
    const MAX_COLUMN_FRACTION: f32 = 0.42;
    const COLUMN_GAP: f32 = 26.0;
    const BUTTON_HEIGHT: f32 = 36.0;

    fn new(window: Rect) -> Self {
        let scale = (window.size() / REFERENCE_WINDOW).min_elem().max(MIN_SCALE);
        let inner = window.shrink2(vec2(Self::SIDE_MARGIN * scale, 0.0));
        let (top_bar, body) =
            inner.split_top_bottom_at_y(window.top() + Self::TOP_BAR_HEIGHT * scale);
        let body = body.shrink2(vec2(0.0, Self::BODY_MARGIN * scale));
        let column_width =
            (Self::COLUMN_WIDTH * scale).min(Self::MAX_COLUMN_FRACTION * body.width());
        let (left, right) = body.split_left_right_at_x(body.left() + column_width);
        let (column, buttons) =
            left.split_top_bottom_at_y(left.bottom() - Self::BUTTON_HEIGHT * scale);
        let column = column
            .with_min_y(column.top() + 6.0 * scale)
            .with_max_y(column.bottom() - 12.0 * scale);
        let figure = right.with_min_x(right.left() + Self::COLUMN_GAP * scale);
        Self { window, scale, top_bar, body, column, buttons, figure }
    }
}

/// Scales egui's own widgets, such as buttons, to match the rest of the page.
fn scale_widgets(ui: &mut Ui, scale: f32) {
    let style = ui.style_mut();
    for text_style in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text_style, FontId::proportional((15.0 * scale).round()));
    }
    style.spacing.button_padding = vec2(14.0, 5.0) * scale;
    style.spacing.item_spacing = vec2(8.0, 4.0) * scale;
    let corner_radius = (5.0 * scale).into();
    let widgets = &mut style.visuals.widgets;
    widgets.inactive.corner_radius = corner_radius;
    widgets.hovered.corner_radius = corner_radius;
    widgets.active.corner_radius = corner_radius;
    widgets.noninteractive.corner_radius = corner_radius;
}
