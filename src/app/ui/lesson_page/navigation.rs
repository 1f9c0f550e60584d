//! The bar at the top of the page, and the navigation buttons at the bottom.

use egui::{Align, Button, Color32, FontId, Label, Layout, Rect, RichText, Sense, Ui, Vec2, vec2};

use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::lesson::{Space, Step};
use crate::session::Session;
use crate::text::{NamedEnum, excerpt, printable};
use crate::ui::style;
use crate::ui::widgets::{Landmark, within};

/// A request to go to another part of the course.
pub enum Jump {
    ToggleContents,
    /// Goes to the next (1) or the previous (-1) step.
    BySteps(isize),
    /// Starts the step with this index in the current lesson.
    ToStep(usize),
    /// Opens a lesson, and starts the step with this index.
    ToLesson(Source, usize),
    /// Returns to the plain scene.
    Leave,
}

/// The navigation shows one dot or button per step, for at most this number of steps. More would
/// not fit in a small window.
pub const MAX_STEP_BUTTONS: usize = 12;

/// Shows the Contents button, the position in the course, and the coordinate spaces.
pub fn top_bar(
    ui: &mut Ui,
    rect: Rect,
    session: &Session,
    step: &Step,
    shows_contents: bool,
    scale: f32,
) -> Option<Jump> {
    let mut jump = None;
    ui.painter().hline(ui.max_rect().x_range(), rect.bottom(), (1.0, style::GRID));
    within(ui, rect, |ui| {
        // The spaces are placed first, at the right end. The title gets the width that remains.
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.scope(|ui| show_spaces(ui, &step.spaces, scale));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let contents = ui.add(Button::new("Contents").selected(shows_contents));
                if contents.landmark("Contents").clicked() {
                    jump = Some(Jump::ToggleContents);
                }
                if let Some(index) = show_position(ui, session, step.index, scale) {
                    jump = Some(Jump::ToStep(index));
                }
            });
        });
    });
    jump
}

/// Shows the names of the coordinate spaces in a right-to-left layout.
fn show_spaces(ui: &mut Ui, highlighted: &[Space], scale: f32) {
    ui.spacing_mut().item_spacing.x = 4.0 * scale;
    for (name, space) in Space::variants().into_iter().rev() {
        let (color, fill) = if highlighted.contains(&space) {
            (style::BRIGHT, style::ACCENT)
        } else {
            (style::FAINT, Color32::TRANSPARENT)
        };
        let font = FontId::proportional((14.0 * scale).round());
        let text = ui.painter().layout_no_wrap(name.into(), font, color);
        let (rect, _) =
            ui.allocate_exact_size(text.size() + vec2(16.0, 8.0) * scale, Sense::hover());
        ui.painter().rect_filled(rect, 5.0 * scale, fill.gamma_multiply(0.7));
        ui.painter().galley(rect.center() - text.size() / 2.0, text, color);
        if space != Space::Local {
            ui.weak("›");
        }
    }
}

/// Shows the lesson's number and title, and a dot for each step. Returns the step that was clicked.
fn show_position(ui: &mut Ui, session: &Session, current: usize, scale: f32) -> Option<usize> {
    let document = session.document();
    let step_count = document.steps.len();
    let dot_size = 17.0 * scale;
    ui.add_space(4.0 * scale);
    if let Source::Lesson(index) = session.source() {
        ui.weak(format!("{} of {}", index + 1, LESSONS.len()));
    }
    ui.scope(|ui| {
        let dots_width = dot_size * (step_count.min(MAX_STEP_BUTTONS) + 1) as f32;
        ui.set_max_width((ui.available_width() - dots_width).max(1.0));
        let title = RichText::new(printable(&excerpt(&document.title)));
        ui.add(Label::new(title.size((19.0 * scale).round()).color(style::BRIGHT)).truncate());
    });
    if step_count > MAX_STEP_BUTTONS {
        ui.weak(format!("step {} of {step_count}", current + 1));
        return None;
    }
    ui.spacing_mut().item_spacing.x = 0.0;
    let mut clicked = None;
    for step in &document.steps {
        let (rect, response) = ui.allocate_exact_size(Vec2::splat(dot_size), Sense::CLICK);
        let is_current = step.index == current;
        let color = if is_current || response.hovered() { style::BRIGHT } else { style::FAINT };
        let fill = if step.index <= current { color } else { Color32::TRANSPARENT };
        let radius = if is_current { 5.5 } else { 4.0 };
        ui.painter().circle(rect.center(), radius * scale, fill, (1.0, color));
        let tooltip = printable(&format!("{}  {}", step.index + 1, step.title.plain));
        if response.on_hover_text(tooltip).clicked() {
            clicked = Some(step.index);
        }
    }
    clicked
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
