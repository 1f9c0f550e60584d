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
use super::question::MAX_TYPED_LENGTH;
use crate::formula::{Formula, Symbol, Symbols, format_live_number};
use crate::lesson::{
    Quantity, STAGE, STAGES, Slider, SliderRange, SliderTarget, Switch, parse_typed_number,
};
use crate::text::{NamedEnum, denoised, number};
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
                for (name, state) in state_names(switch).into_iter().zip([false, true]) {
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
        let name = slider.target.name();
        let label = alias(&context.step.symbols, name).map_or(name, |symbol| &symbol.name);
        let value = parse_typed_number(&text).and_then(|value| {
            slider.check_typed(value, label)?;
            Ok(value)
        });
        self.error = value.as_ref().err().map(ToString::to_string);
        value.ok()
    }
}

fn text_field_id() -> Id {
    Id::unique("slider value")
}

/// Returns a symbol that is an alias for `name`. For example, `n = "near"` makes `n` an alias for
/// `near`.
fn alias<'a>(symbols: &'a Symbols, name: &str) -> Option<&'a Symbol> {
    let name_formula = Formula::Name(name.to_owned());
    symbols.all().into_iter().find(|symbol| symbol.definition() == Some(&name_formula))
}

/// Returns the label and the colour of a slider.
///
/// If the step has an [`alias`] for the slider's setting, the label is that alias. An alias that is
/// a single letter is followed by the setting's name, as in "n near", unless that name contains
/// `_`.
fn label(typesetter: &Typesetter<'_>, target: &SliderTarget) -> (Block, Color32) {
    let name = target.name();
    let symbols = typesetter.evaluator.symbols();
    let alias = alias(symbols, name);
    let Some(symbol) = alias.or(symbols.get(name)) else {
        let text =
            if name == Quantity::FovY.name() { name.to_owned() } else { name.replace('_', " ") };
        return (typesetter.text(&text), style::TEXT);
    };
    let symbol_formula = Formula::Name(symbol.name.clone());
    let mut parts = vec![typeset::formula(typesetter, &symbol_formula)];
    if alias.is_some() && symbol.name.chars().count() == 1 && !name.contains('_') {
        let name = if name == Quantity::RotationZ.name() { "angle" } else { name };
        parts.push(typesetter.scaled(0.8).colored(style::NOTE).text(&format!("  {name}")));
    }
    let color = symbol.color.map_or(typesetter.color, |color| typesetter.palette.symbol(color));
    (Block::row(parts), color)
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
    context.typesetter.scaled(0.94).text(&readout(slider, value, context))
}

/// Formats the value of a slider, with its unit.
fn readout(slider: &Slider, value: f64, context: FrameContext<'_>) -> String {
    if slider.target.name() == STAGE
        && let Some(name) = stage_name(value, context.state.is_on(Switch::Projection))
    {
        return name;
    }
    let is_angle = match &slider.target {
        SliderTarget::Quantity(quantity) => quantity.is_angle(),
        SliderTarget::Symbol(name) => {
            context.step.symbols.definition(name).is_some_and(|formula| {
                formula.nodes().iter().any(|node| matches!(node, Formula::Degrees(_)))
            })
        }
    };
    let unit = if is_angle { "°" } else { "" };
    format!("{}{unit}", digits(value, slider.range).replace('-', "−"))
}

/// Formats a slider's value, without a unit. The result has more decimals than other numbers on the
/// page if they are needed to tell neighbouring slider positions apart.
fn digits(value: f64, range: SliderRange) -> String {
    // Live values usually have two decimals, which is too few for a value below 0.1.
    let usual = if value.abs() < 0.1 {
        number(denoised(value, 1e-9), 3)
    } else {
        format_live_number(value, None)
    };
    let usual_value: f64 = usual.parse().unwrap_or(value);
    let fine_value = range.round_to_notch_decimals(value);
    let usual_error = (usual_value - value).abs();
    let fine_error = (fine_value - value).abs();
    // Use the finer rounding only if it is more accurate. A value between two slider positions,
    // such as an initial value, keeps the usual rounding if the error is less than one increment.
    let notch = range.notch_at(value);
    let is_on_notch = fine_error < 1e-6 * notch;
    if fine_error < usual_error && (is_on_notch || usual_error >= notch) {
        number(fine_value, 12)
    } else {
        usual
    }
}

/// Returns the name of the coordinate space that a value of the `stage` slider is nearest to.
fn stage_name(value: f64, is_perspective: bool) -> Option<String> {
    let mut names = STAGES.iter().filter(|(_, stage)| *stage == value.round());
    // The space with the value 2 has two names. The first is for a perspective camera, and the
    // second for an orthographic camera.
    let (name, _) = if is_perspective { names.next() } else { names.next_back() }?;
    Some(name.replace("ndc", "NDC"))
}

/// Returns the labels of a switch's off state and on state.
fn state_names(switch: Switch) -> [&'static str; 2] {
    match switch {
        Switch::Projection => ["orthographic", "perspective"],
        Switch::ReversedZ => ["normal Z", "reversed Z"],
        Switch::Trackball => ["orbit", "trackball"],
        Switch::Order => ["rotate, then translate", "translate, then rotate"],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notch_reads_as_its_own_value() {
        for (min, max, notch) in [
            (0.0, 0.3, Some(0.005)),
            (-2.0, 2.0, Some(0.125)),
            (95.0, 105.0, Some(0.25)),
            (1.0, 1.001, None),
            (0.0, 1e-10, None),
            (1e6, 1e6 + 50.0, Some(1.0)),
            (0.001, 5000.0, None),
        ] {
            let range = SliderRange { min, max, notch };
            let mut value = min;
            while value < max {
                assert_eq!(digits(value, range).parse(), Ok(value), "{range:?}");
                value = range.step_by(value, 1);
            }
        }
    }

    #[test]
    fn a_value_between_notches_keeps_the_usual_precision() {
        let range = SliderRange { min: -10.0, max: 10.0, notch: Some(0.5) };
        let shown = [6.9946, -3e-17, f64::INFINITY].map(|value| digits(value, range));
        assert_eq!(shown, ["6.99", "0", "inf"]);
        assert_eq!(digits(2.2023, SliderRange { notch: Some(0.005), ..range }), "2.2");
        assert_eq!(digits(2.2023, SliderRange { notch: Some(0.001), ..range }), "2.202");
    }
}
