//! The step's sliders and switches.
//!
//! A *switch* is a pair of buttons that selects one of two settings, such as orthographic or
//! perspective. A slider changes either a built-in setting such as `near`, or a *symbol*, which is
//! a name that the lesson file defines. The *readout* is the value that is displayed to the right
//! of a slider, and a *notch* is the increment by which the slider moves.
//!
//! The slider named `stage` is special. It selects the coordinate space that the figure is drawn
//! in, so its readout is the name of a space, such as "world".

use egui::{
    Align, Align2, Button, Color32, CursorIcon, Id, Key, Layout, Rect, Sense, TextEdit, Ui, vec2,
};

use super::context::{Change, FrameContext};
use crate::lesson::slider_text::{self, SliderLabel};
use crate::lesson::{MAX_TYPED_LENGTH, STAGE, Slider, SliderTarget};
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::Landmark;
use crate::ui::{slider, style};

/// The height of one slider or switch.
const ROW_HEIGHT: f32 = 30.0;
/// The horizontal space around the value of a slider.
const READOUT_PADDING: f32 = 8.0;
/// The minimum width that is reserved for the value at the right of a slider.
const READOUT_WIDTH: f32 = 54.0;
/// The width that is reserved for the value of the `stage` slider. It is larger because that value
/// is displayed as a word.
const STAGE_READOUT_WIDTH: f32 = 84.0;

/// The state of the step's controls.
#[derive(Default)]
pub struct Controls {
    /// The slider whose value is being typed.
    typing: Option<Typing>,
    /// The reason why the last typed value was rejected.
    error: Option<String>,
}

struct Typing {
    target: SliderTarget,
    text: String,
}

impl Controls {
    pub fn height(context: FrameContext<'_>) -> f32 {
        let rows = context.step.sliders.len() + context.step.switches.len();
        rows as f32 * ROW_HEIGHT * context.scale
    }

    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    /// Shows one row for each slider and each switch, and returns the learner's changes.
    pub fn show(&mut self, ui: &mut Ui, context: FrameContext<'_>) -> Vec<Change> {
        let FrameContext { step, typesetter, scale, .. } = context;
        let row_size = vec2(ui.available_width(), ROW_HEIGHT * scale);
        let mut changes = Vec::new();
        if ui.input(|input| input.pointer.any_pressed()) {
            self.error = None;
        }

        let labels: Vec<_> =
            step.sliders.iter().map(|slider| label(&typesetter, &slider.target)).collect();
        let label_width =
            labels.iter().map(|(label, _)| label.width).fold(0.0, f32::max) + 12.0 * scale;
        for (slider, (label, color)) in step.sliders.iter().zip(labels) {
            let (row, _) = ui.allocate_exact_size(row_size, Sense::hover());
            let label_rect = Align2::LEFT_CENTER.align_size_within_rect(label.size(), row);
            label.paint(ui.painter(), label_rect.min);
            let rect = row.with_min_x(row.left() + label_width);
            changes.extend(self.show_slider(ui, rect, slider, color, context));
        }

        for &switch in &step.switches {
            let is_on = context.state.is_on(switch);
            ui.allocate_ui_with_layout(row_size, Layout::left_to_right(Align::Center), |ui| {
                for (name, state) in switch.state_names().into_iter().zip([false, true]) {
                    let is_selected = is_on == state;
                    let button = ui.add(Button::new(name).selected(is_selected)).landmark(name);
                    if button.clicked() && !is_selected {
                        changes.push(Change::Toggle(switch));
                    }
                }
            });
        }
        changes
    }

    /// Shows a slider, with its value on the right.
    fn show_slider(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        slider: &Slider,
        color: Color32,
        context: FrameContext<'_>,
    ) -> Option<Change> {
        let old_value = context.state.slider_value(&slider.target);
        let padding = READOUT_PADDING * context.scale;
        let (track, readout) = rect
            .split_left_right_at_x(rect.right() - readout_width(slider, context) - 2.0 * padding);
        let readout =
            readout.with_min_x(readout.left() + padding).shrink2(vec2(0.0, padding / 2.0));

        let mut value = old_value;
        let mut child = ui.new_child(Default::default());
        slider::show(&mut child, track, &mut value, slider.range, color)
            .landmark(slider.target.name());
        if value != old_value {
            self.error = None;
        }
        if self.typing.as_ref().is_some_and(|typing| typing.target == slider.target) {
            value = self.show_text_field(&mut child, readout, slider, context).unwrap_or(value);
        } else {
            self.show_readout(ui, readout, slider, old_value, context);
        }
        (value != old_value).then(|| Change::Slide(slider.target.clone(), value))
    }

    /// Shows the value of a slider. A click on it starts typing a new value.
    fn show_readout(
        &mut self,
        ui: &Ui,
        rect: Rect,
        slider: &Slider,
        value: f64,
        context: FrameContext<'_>,
    ) {
        let name = slider.target.name();
        // The value of the `stage` slider is displayed as a word, so it cannot be typed.
        if name != STAGE {
            let response = ui.interact(rect, Id::unique(("readout", name)), Sense::click());
            let response =
                response.landmark(&format!("{name} value")).on_hover_cursor(CursorIcon::Text);
            let is_active = response.hovered() || response.has_focus();
            let fill = if is_active { style::POPUP } else { style::CARD };
            ui.painter().rect_filled(rect, 4.0 * context.scale, fill);
            if response.on_hover_text("Click to type a value").clicked() {
                self.typing = Some(Typing { target: slider.target.clone(), text: String::new() });
                ui.memory_mut(|memory| memory.request_focus(text_field_id()));
                ui.ctx().request_repaint();
            }
        }
        let readout = readout_block(slider, value, context);
        let inner = rect.shrink2(vec2(READOUT_PADDING * context.scale / 2.0, 0.0));
        let corner = Align2::RIGHT_CENTER.align_size_within_rect(readout.size(), inner).min;
        readout.paint(ui.painter(), corner);
    }

    /// Shows the field in which a value is typed. Returns the value once the field loses the focus,
    /// unless `Esc` was pressed or the text is not a valid value.
    fn show_text_field(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        slider: &Slider,
        context: FrameContext<'_>,
    ) -> Option<f64> {
        let typing = self.typing.as_mut()?;
        let field = TextEdit::singleline(&mut typing.text)
            .id(text_field_id())
            .char_limit(MAX_TYPED_LENGTH)
            .align(Align2::LEFT_CENTER);
        if ui.put(rect, field).has_focus() {
            return None;
        }
        let text = self.typing.take()?.text;
        ui.ctx().request_repaint();
        if text.trim().is_empty() || ui.input(|input| input.key_pressed(Key::Escape)) {
            return None;
        }
        let value = slider_text::parse_value(slider, &text, &context.step.symbols);
        self.error = value.as_ref().err().map(ToString::to_string);
        value.ok()
    }
}

fn text_field_id() -> Id {
    Id::unique("slider value")
}

/// Returns the label and the colour of a slider.
fn label(typesetter: &Typesetter<'_>, target: &SliderTarget) -> (Block, Color32) {
    let SliderLabel { symbol, words, color } =
        slider_text::label(target, typesetter.evaluator.symbols());
    let Some(symbol) = symbol else {
        return (typesetter.text(&words.unwrap_or_default()), style::TEXT);
    };
    let mut block = typeset::formula(typesetter, &symbol);
    if let Some(words) = words {
        block.append(typesetter.scaled(0.8).colored(style::NOTE).text(&format!("  {words}")));
    }
    (block, color.map_or(typesetter.color, |color| typesetter.palette.symbol(color)))
}

/// Returns the width to reserve for a slider's value. The width does not depend on the current
/// value, because the track must not change its length during a drag.
fn readout_width(slider: &Slider, context: FrameContext<'_>) -> f32 {
    if slider.target.name() == STAGE {
        return STAGE_READOUT_WIDTH * context.scale;
    }
    // To find the widest number, measure the slider's minimum and maximum, and the values that are
    // one increment away from them.
    let range = slider.range;
    let values = [range.min, range.step_by(range.min, 1), range.step_by(range.max, -1), range.max];
    let widths = values.map(|value| readout_block(slider, value, context).width);
    widths.into_iter().fold(READOUT_WIDTH * context.scale, f32::max)
}

fn readout_block(slider: &Slider, value: f64, context: FrameContext<'_>) -> Block {
    context.typesetter.scaled(0.94).text(&slider_text::readout(slider, value, context.state))
}
