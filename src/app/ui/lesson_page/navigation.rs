//! The bar at the top of the page, and the navigation buttons at the bottom.

use egui::{Align, Button, Color32, FontId, Label, Layout, Rect, RichText, Sense, Ui, Vec2, vec2};

use super::links::LinkInput;
use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::lesson::prose::Link;
use crate::lesson::{CourseProgress, Space, Step};
use crate::session::Session;
use crate::text::{NamedEnum, excerpt, printable};
use crate::ui::style;
use crate::ui::widgets::{Landmark, within};

/// The width of the dot for one step.
const DOT_WIDTH: f32 = 16.0;
/// The dots for the steps are shown only if they leave at least this width for the lesson's number
/// and title.
const MIN_TITLE_WIDTH: f32 = 200.0;

/// What the page shows below the top bar.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Step,
    Contents,
    Glossary,
}

/// A request to go to another part of the course.
pub enum Jump {
    /// Opens this tab, or returns to the step if the tab is already open.
    ToggleTab(Tab),
    OpenInspector,
    /// Goes to the next (1) or the previous (-1) step.
    BySteps(isize),
    /// Starts the step with this index in the current lesson.
    ToStep(usize),
    /// Opens a lesson, and starts the step with this index.
    ToLesson(Source, usize),
    FollowLink(Link),
    /// Closes the lesson page, and shows the 3D scene without a step.
    Leave,
}

/// The bar at the top of the page. It shows the buttons, the current lesson and step, and the names
/// of the coordinate spaces.
pub struct TopBar<'a> {
    pub session: &'a Session,
    pub step: &'a Step,
    pub tab: Tab,
    pub progress: &'a CourseProgress,
    /// The key under which `progress` stores the open lesson.
    pub lesson_key: &'a str,
    pub links: &'a LinkInput,
    pub scale: f32,
}

impl TopBar<'_> {
    pub fn show(&self, ui: &mut Ui, rect: Rect) -> Option<Jump> {
        let mut jump = None;
        ui.painter().hline(ui.max_rect().x_range(), rect.bottom(), (1.0, style::GRID));
        within(ui, rect, |ui| {
            // The names of the coordinate spaces are placed first, at the right end. The title gets
            // the remaining width.
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.scope(|ui| self.show_spaces(ui));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let button_jump = ui.scope(|ui| self.show_buttons(ui)).inner;
                    jump = button_jump.or(self.show_position(ui).map(Jump::ToStep));
                });
            });
        });
        jump
    }

    fn show_buttons(&self, ui: &mut Ui) -> Option<Jump> {
        ui.spacing_mut().button_padding.x = 9.0 * self.scale;
        ui.spacing_mut().item_spacing.x = 5.0 * self.scale;
        let mut jump = None;
        for (label, tab) in [("Contents", Tab::Contents), ("Glossary", Tab::Glossary)] {
            if ui.add(Button::new(label).selected(self.tab == tab)).landmark(label).clicked() {
                jump = Some(Jump::ToggleTab(tab));
            }
        }
        let inspector = ui.add(Button::new("Inspector")).landmark("Inspector");
        if inspector.on_hover_text("Shows every number of this camera (I)").clicked() {
            jump = Some(Jump::OpenInspector);
        }
        jump
    }

    /// Shows the names of the coordinate spaces, and highlights those that the step is about. Each
    /// name is a link to its glossary definition. `ui` must have a right-to-left layout.
    fn show_spaces(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 3.0 * self.scale;
        for (name, space) in Space::variants().into_iter().rev() {
            let (color, fill) = if self.step.spaces.contains(&space) {
                (style::BRIGHT, style::ACCENT)
            } else {
                (style::FAINT, Color32::TRANSPARENT)
            };
            let font = FontId::proportional((14.0 * self.scale).round());
            let text = ui.painter().layout_no_wrap(name.into(), font, color);
            let size = text.size() + vec2(12.0, 8.0) * self.scale;
            let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK);
            ui.painter().rect_filled(rect, 5.0 * self.scale, fill.gamma_multiply(0.7));
            ui.painter().galley(rect.center() - text.size() / 2.0, text, color);
            self.links.watch(response, &Link::Term(space.term().into()));
            if space != Space::Local {
                ui.weak("›");
            }
        }
    }

    /// Shows the lesson's title, and a dot for each step. If the dots do not fit, a text such as
    /// "step 2 of 9" replaces them. Returns the index of the step whose dot was clicked.
    fn show_position(&self, ui: &mut Ui) -> Option<usize> {
        let document = self.session.document();
        let step_count = document.steps.len();
        let dots_width = DOT_WIDTH * self.scale * (step_count + 1) as f32;
        let has_dots = ui.available_width() - dots_width >= MIN_TITLE_WIDTH * self.scale;
        let counter = format!("step {} of {step_count}", self.step.index + 1);

        ui.add_space(4.0 * self.scale);
        if has_dots && let Source::Lesson(index) = self.session.source() {
            ui.weak(format!("{} of {}", index + 1, LESSONS.len()));
        }
        ui.scope(|ui| {
            let reserved =
                if has_dots { dots_width } else { 8.0 * self.scale * counter.len() as f32 };
            ui.set_max_width((ui.available_width() - reserved).max(1.0));
            let title = RichText::new(printable(&excerpt(&document.title)));
            ui.add(
                Label::new(title.size((19.0 * self.scale).round()).color(style::BRIGHT)).truncate(),
            );
        });
        if !has_dots {
            ui.weak(counter);
            return None;
        }
        ui.spacing_mut().item_spacing.x = 0.0;
        let mut clicked = None;
        for step in &document.steps {
            if self.show_dot(ui, step) {
                clicked = Some(step.index);
            }
        }
        clicked
    }

    /// Shows the dot of one step, and returns whether the dot was clicked. The dot is green if the
    /// step's task is solved.
    fn show_dot(&self, ui: &mut Ui, step: &Step) -> bool {
        let (rect, response) =
            ui.allocate_exact_size(Vec2::splat(DOT_WIDTH * self.scale), Sense::CLICK);
        let is_current = step.index == self.step.index;
        let is_solved = self.progress.is_solved(self.lesson_key, step);
        let color = if is_solved {
            style::SUCCESS
        } else if is_current || response.hovered() {
            style::BRIGHT
        } else {
            style::FAINT
        };
        let fill = if is_solved || is_current { color } else { Color32::TRANSPARENT };
        let radius = if is_current { 6.0 } else { 3.5 };
        ui.painter().circle(rect.center(), radius * self.scale, fill, (1.0, color));
        response.on_hover_text(step_tooltip(step, is_solved)).clicked()
    }
}

/// Returns a tooltip text with the step's number and title, and "(solved)" if its task is solved.
pub fn step_tooltip(step: &Step, is_solved: bool) -> String {
    let status = if is_solved { " (solved)" } else { "" };
    printable(&format!("{}  {}{status}", step.index + 1, step.title.plain))
}

/// Shows the Back, Reset, Leave and Next buttons.
pub fn bottom_buttons(
    ui: &mut Ui,
    rect: Rect,
    session: &Session,
    step: &Step,
    scale: f32,
) -> Option<Jump> {
    let source = session.source();
    let has_previous = step.index > 0 || source.neighbouring_lesson(-1).is_some();
    let (next_label, has_next) = if step.index + 1 < session.document().steps.len() {
        ("Next", true)
    } else if source.neighbouring_lesson(1).is_some() {
        ("Next lesson", true)
    } else {
        ("The end", false)
    };
    let button =
        |label, width: f32| Button::new(label).min_size(vec2(width * scale, rect.height()));
    let mut jump = None;
    within(ui, rect, |ui| {
        ui.horizontal(|ui| {
            let back = ui.add_enabled(has_previous, button("Back", 84.0));
            if back.landmark("Back").on_hover_text("PageUp").clicked() {
                jump = Some(Jump::BySteps(-1));
            }
            let reset = ui.add(button("Reset", 84.0));
            if reset.landmark("Reset").on_hover_text("R").clicked() {
                jump = Some(Jump::ToStep(step.index));
            }
            let leave = ui.add(button("Leave", 84.0).frame_when_inactive(false));
            if leave.landmark("Leave").on_hover_text("Esc").clicked() {
                jump = Some(Jump::Leave);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let next = ui.add_enabled(has_next, button(next_label, 116.0).selected(true));
                if next.landmark("Next").on_hover_text("PageDown").clicked() {
                    jump = Some(Jump::BySteps(1));
                }
            });
        });
    });
    jump
}
