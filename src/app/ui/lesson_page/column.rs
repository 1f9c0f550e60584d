//! The left column of the lesson page.
//!
//! The upper part scrolls. It contains the step's text, followed by the step's *task*, which is a
//! question or an exercise for the learner. The lower part stays in view. It contains warnings and
//! the step's *controls*, which are sliders and switches.

use egui::scroll_area::ScrollBarVisibility;
use egui::style::ScrollStyle;
use egui::{Button, EventFilter, Id, Key, Layout, Rect, RichText, ScrollArea, Sense, Ui, vec2};

use super::article::{ArticleView, add_gap};
use super::context::{Change, FrameContext};
use super::controls::Controls;
use super::task::TaskView;
use crate::lesson::feedback::TaskStatus;
use crate::lesson::prose::Prose;
use crate::ui::style;
use crate::ui::typeset::{self, Block};
use crate::ui::widgets::{Landmark, add_block, scroll_to_focused_widget, within};

/// The controls take at most this fraction of the column's height. If they need more, they get
/// their own scroll bar.
const MAX_CONTROLS_FRACTION: f32 = 0.45;
/// The height of the "Scroll down for more" button below the text.
const MORE_BUTTON_HEIGHT: f32 = 26.0;
/// The width that is reserved for the scroll bar, including the gap between it and the text.
const SCROLL_BAR_SPACE: f32 = 16.0;
/// The "Scroll down for more" button scrolls by this fraction of the visible height, so that some
/// lines stay in view.
const SCROLL_PAGE_FRACTION: f32 = 0.8;
/// The space below the last line of the text.
const BOTTOM_MARGIN: f32 = 6.0;
/// The distance that one press of an arrow key scrolls.
const SCROLL_KEY_DISTANCE: f32 = 50.0;

/// The state of the column while one step is open.
#[derive(Default)]
pub struct Column {
    pub articles: ArticleView,
    pub task: TaskView,
    controls: Controls,
    /// The distance that the text is scrolled by.
    pub scroll_offset: f32,
    /// The distance to scroll down by in the next frame.
    pending_scroll: f32,
    has_more_text: bool,
    /// Whether the task's instruction starts below the visible area.
    is_task_hidden: bool,
}

impl Column {
    /// Shows the column in `rect`, and returns the learner's changes.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        context: FrameContext<'_>,
        warnings: &[&str],
    ) -> Vec<Change> {
        let typing_error = self.controls.error().map(str::to_owned);
        let warnings = warnings.iter().copied().chain(typing_error.as_deref());
        let warnings = warnings_block(warnings, rect.width(), context);
        let wanted_height = Controls::height(context) + warnings.size().y;
        let height = wanted_height.min(MAX_CONTROLS_FRACTION * rect.height());
        let (upper, controls_area) = rect.split_top_bottom_at_y(rect.bottom() - height);
        let (text_area, strip) =
            upper.split_top_bottom_at_y(upper.bottom() - MORE_BUTTON_HEIGHT * context.scale);

        let mut changes = Vec::new();
        within(ui, text_area, |ui| changes.extend(self.show_scrolling_text(ui, context)));
        // `strip` is the area of the "Scroll down for more" button. Its `Ui` is created even when
        // there is no button, because egui derives the IDs of widgets from the order of their
        // creation. Without this `Ui`, the sliders would get new IDs and lose the keyboard focus.
        within(ui, strip, |ui| {
            if self.has_more_text {
                self.show_more_button(ui, text_area.height(), context);
            }
        });
        within(ui, controls_area, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let show_controls = |ui: &mut Ui| {
                add_block(ui, warnings);
                changes.extend(self.controls.show(ui, context));
            };
            if wanted_height > height {
                use_solid_scroll_bar(ui, context.scale);
                ScrollArea::vertical().id_salt("controls").show(ui, show_controls);
            } else {
                show_controls(ui);
            }
        });
        changes
    }

    /// Returns whether some of the text is below the visible area.
    pub fn has_more_text(&self) -> bool {
        self.has_more_text
    }

    fn show_scrolling_text(&mut self, ui: &mut Ui, context: FrameContext<'_>) -> Option<Change> {
        self.pending_scroll += scroll_from_keys(ui, context.scale);
        ui.spacing_mut().item_spacing.y = 0.0;
        use_solid_scroll_bar(ui, context.scale);
        // Space for the scroll bar is always reserved, so that the line breaks do not change when
        // the scroll bar appears.
        let text_width = ui.available_width() - SCROLL_BAR_SPACE * context.scale;
        let scroll_area = ScrollArea::vertical()
            .id_salt("text")
            .auto_shrink(false)
            .scroll_bar_visibility(ScrollBarVisibility::VisibleWhenNeeded)
            .vertical_scroll_offset(self.scroll_offset);
        let output = scroll_area.show(ui, |ui| {
            ui.set_width(text_width);
            if self.pending_scroll != 0.0 {
                ui.scroll_with_delta(vec2(0.0, -std::mem::take(&mut self.pending_scroll)));
            }
            let change = self.show_text(ui, context);
            ui.add_space(BOTTOM_MARGIN * context.scale);
            scroll_to_focused_widget(ui);
            change
        });
        self.scroll_offset = output.state.clamped_offset().y;
        let visible_bottom = self.scroll_offset + output.inner_rect.height();
        self.has_more_text = output.content_size.y - visible_bottom > BOTTOM_MARGIN * context.scale;
        output.inner
    }

    fn show_text(&mut self, ui: &mut Ui, context: FrameContext<'_>) -> Option<Change> {
        let step = context.step;
        if !step.title.is_empty() {
            self.articles.show_paragraph(ui, &step.title, context.with_text_scale(1.36));
            add_gap(ui, context);
        }
        self.articles.show(ui, &step.prose, context);
        if !step.formulas.is_empty() {
            add_gap(ui, context);
            self.articles.show_derivation(ui, &step.formulas, context);
        }
        let task = step.task.as_ref()?;
        add_gap(ui, context);
        // The task counts as hidden while only its border and its heading are visible.
        let instruction_top = ui.cursor().top() + 3.0 * context.typesetter.size;
        self.is_task_hidden = instruction_top > ui.clip_rect().bottom();
        self.task.show(ui, task, &mut self.articles, context)
    }

    /// Shows a button that scrolls down. Its label says whether there is a task below the visible
    /// text.
    fn show_more_button(&mut self, ui: &mut Ui, visible_height: f32, context: FrameContext<'_>) {
        let (label, color) = match context.task_status {
            TaskStatus::Solved => ("Solved. Scroll down for more", style::SUCCESS),
            _ if self.is_task_hidden && context.step.has_checked_task() => {
                ("Scroll down for more, and a task", style::LINK)
            }
            _ => ("Scroll down for more", style::LINK),
        };
        let strip = ui.max_rect();
        ui.painter().hline(strip.x_range(), strip.top() + 2.0, (1.0, style::GRID));
        ui.spacing_mut().button_padding.y = 0.0;
        ui.with_layout(Layout::centered_and_justified(egui::Direction::TopDown), |ui| {
            let text = RichText::new(label).size((14.0 * context.scale).round()).color(color);
            if ui.add(Button::new(text).frame(false)).landmark("More").clicked() {
                self.pending_scroll = SCROLL_PAGE_FRACTION * visible_height;
                ui.ctx().request_repaint();
            }
        });
    }
}

/// Gives the text the keyboard focus when it is clicked. Returns the distance to scroll for the
/// arrow keys, `Home` and `End` that were pressed in this frame. A positive distance scrolls down.
/// The result is 0 if the text does not have the focus.
fn scroll_from_keys(ui: &Ui, scale: f32) -> f32 {
    /// A scroll distance that is larger than the height of any text.
    const TO_THE_END: f32 = 1e7;
    let response = ui.interact(ui.max_rect(), Id::unique("text"), Sense::click()).landmark("text");
    if response.clicked() {
        response.request_focus();
    }
    if !response.has_focus() {
        return 0.0;
    }
    // Stop egui from using the arrow keys to move the focus to another widget.
    let filter =
        EventFilter { vertical_arrows: true, horizontal_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    let presses = |key: Key| ui.input(|input| input.num_presses(key)) as f32;
    let lines = presses(Key::ArrowDown) - presses(Key::ArrowUp);
    lines * SCROLL_KEY_DISTANCE * scale + (presses(Key::End) - presses(Key::Home)) * TO_THE_END
}

/// Makes scroll bars visible even when the pointer is not over them, so that the learner can see
/// that there is more text.
pub fn use_solid_scroll_bar(ui: &mut Ui, scale: f32) {
    ui.spacing_mut().scroll = ScrollStyle {
        bar_width: 6.0 * scale,
        bar_inner_margin: 4.0 * scale,
        foreground_color: false,
        ..ScrollStyle::solid()
    };
}

fn warnings_block<'a>(
    warnings: impl Iterator<Item = &'a str>,
    width: f32,
    context: FrameContext<'_>,
) -> Block {
    let typesetter = context.typesetter.scaled(0.85).colored(style::WARNING);
    let mut block = Block::default();
    for warning in warnings {
        let paragraph = typeset::paragraph(&typesetter, &Prose::literal(warning), width);
        let baseline = block.descent + paragraph.ascent;
        block.put(paragraph, vec2(0.0, baseline));
        block.descent += typesetter.size / 2.0;
    }
    block
}
