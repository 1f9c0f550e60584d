//! Writes the sliders and switches of a step.
//!
//! The `data-action` and `data-index` attributes tell the page's script which Rust function to
//! call, and for which control.

use glam::FloatExt;

use super::prose::TextWriter;
use crate::lesson::slider_text::{self, SliderLabel};
use crate::lesson::{MAX_TYPED_LENGTH, STAGE, Slider, SliderRange, StepState, Switch};
use crate::site::html::{Html, Tag};
use crate::text::NamedEnum;

/// If a slider's name has more characters than this, phones show the labels of the step's sliders
/// on separate lines.
const MAX_SHORT_NAME_LENGTH: usize = 10;

/// Writes all controls. They are disabled unless `is_live` is true, which means that the
/// WebAssembly module has started.
pub fn write_controls(html: &mut Html, state: &StepState, text: &TextWriter<'_>, is_live: bool) {
    let step = state.step();
    if !step.sliders.is_empty() {
        let name_length = |slider: &Slider| {
            slider_text::display_name(&slider.target, &step.symbols).chars().count()
        };
        let has_long_name =
            step.sliders.iter().any(|slider| name_length(slider) > MAX_SHORT_NAME_LENGTH);
        let class = if has_long_name { "sliders long-names" } else { "sliders" };
        html.element(Tag::new("div").class(class), |html| {
            for index in 0..step.sliders.len() {
                write_slider(html, index, state, text, is_live);
            }
        });
    }
    for (index, switch) in step.switches.iter().enumerate() {
        write_switch(html, *switch, index, state.is_on(*switch), is_live);
    }
}

fn write_slider(
    html: &mut Html,
    index: usize,
    state: &StepState,
    text: &TextWriter<'_>,
    is_live: bool,
) {
    let step = state.step();
    let Slider { target, range } = &step.sliders[index];
    let value = state.slider_value(target);
    let readout = slider_text::readout(&step.sliders[index], value, state);
    let name = slider_text::display_name(target, &step.symbols).replace('_', " ");
    let SliderLabel { symbol, words, color } = slider_text::label(target, &step.symbols);
    let id = format!("{}-slider-{}", text.addresses.step_id(step.index), index + 1);

    let class = format!("slider {}", color.map_or("", NamedEnum::name));
    html.element(Tag::new("div").class(class.trim_end()), |html| {
        html.element(Tag::new("label").attribute("for", &id), |html| {
            if let Some(symbol) = &symbol {
                text.formula(html, symbol);
            }
            if let Some(words) = &words {
                html.text_element(Tag::new("span").class("words"), words);
            }
        });
        // The input gets a plain-text name, because some screen readers cannot read the MathML in
        // its label.
        let spoken_name = match (&symbol, &words) {
            (Some(_), Some(words)) => format!("{name} {words}"),
            _ => name,
        };
        let input = Tag::new("input")
            .attribute("type", "range")
            .attribute("id", &id)
            .attribute("name", target.name())
            .attribute("min", range.min)
            .attribute("max", range.max)
            .attribute("aria-label", &spoken_name)
            .attribute("autocomplete", "off")
            .attribute("data-action", "slide")
            .attribute("data-index", index)
            .live_attribute("step", Some(step_attribute(*range, value)))
            .live_attribute("value", Some(position_of(*range, value)))
            .live_attribute("aria-valuetext", Some(&readout))
            .live_attribute("style", Some(format!("--fraction: {:.4}", range.fraction_of(value))))
            .live_flag("disabled", !is_live);
        html.void_element(input);

        let length = format!("--length: {}ch", readout_length(index, state));
        // The `stage` slider selects a coordinate space. Its value is displayed as the name of that
        // space, so the reader cannot type it.
        if target.name() == STAGE {
            html.text_element(
                Tag::new("span").class("readout").attribute("style", length).live_content(),
                &readout,
            );
            return;
        }
        let field = Tag::new("input")
            .class("readout")
            .attribute("type", "text")
            .attribute("style", &length)
            .attribute("maxlength", MAX_TYPED_LENGTH)
            .attribute("aria-label", format!("Value of {spoken_name}"))
            .attribute("autocomplete", "off")
            .attribute("enterkeyhint", "done")
            .attribute("data-action", "type-value")
            .attribute("data-index", index)
            .live_attribute("value", Some(&readout))
            .live_flag("disabled", !is_live);
        html.void_element(field);
    });
}

/// Returns the number of characters to reserve for a slider's value. The number does not depend on
/// the current value, because the slider's track must not change its length during a drag.
fn readout_length(index: usize, state: &StepState) -> usize {
    /// The number of characters in "squashed". The `stage` slider displays the name of a coordinate
    /// space, and this is the longest such name.
    const STAGE_LENGTH: usize = 8;
    const MIN_LENGTH: usize = 5;
    let slider = &state.step().sliders[index];
    if slider.target.name() == STAGE {
        return STAGE_LENGTH;
    }
    let range = slider.range;
    let values = [range.min, range.step_by(range.min, 1), range.step_by(range.max, -1), range.max];
    let lengths = values.map(|value| slider_text::readout(slider, value, state).chars().count());
    lengths.into_iter().fold(MIN_LENGTH, usize::max)
}

/// Returns the HTML `value` attribute that puts the handle of an `<input type="range">` at the
/// correct position for `value`. The result differs from `value` for a logarithmic slider, because
/// the HTML input is always linear.
fn position_of(range: SliderRange, value: f64) -> f64 {
    if range.is_logarithmic() {
        range.min.lerp(range.max, range.fraction_of(value))
    } else {
        // Adding zero converts -0 to 0.
        value.clamp(range.min, range.max) + 0.0
    }
}

/// Converts `position`, which is the number that the HTML `<input type="range">` reports, to the
/// value that the slider sets in the lesson.
pub fn value_at_position(range: SliderRange, position: f64) -> f64 {
    range.value_at(f64::inverse_lerp(range.min, range.max, position))
}

/// Returns the `step` attribute of a range input.
///
/// A browser rounds the input's value to `min` plus a multiple of `step`. The slider's increment
/// can therefore be used as `step` only if `min`, `max` and the current value are multiples of that
/// increment.
fn step_attribute(range: SliderRange, value: f64) -> String {
    let notch = range.notch_at(value);
    let is_multiple = |number: f64| (number / notch - (number / notch).round()).abs() < 1e-6;
    if !range.is_logarithmic() && [range.min, range.max, value].into_iter().all(is_multiple) {
        notch.to_string()
    } else {
        "any".to_owned()
    }
}

/// Writes two buttons, one for each state of the switch.
pub fn write_switch(html: &mut Html, switch: Switch, index: usize, is_on: bool, is_live: bool) {
    let group = Tag::new("div")
        .class("switch")
        .attribute("role", "group")
        .attribute("aria-label", switch.name().replace('_', " "));
    html.element(group, |html| {
        for (label, state) in switch.state_names().into_iter().zip([false, true]) {
            let button = Tag::new("button")
                .attribute("type", "button")
                .attribute("data-action", if state { "switch-on" } else { "switch-off" })
                .attribute("data-index", index)
                .live_attribute("aria-pressed", Some(is_on == state))
                .live_flag("disabled", !is_live);
            html.text_element(button, label);
        }
    });
}
