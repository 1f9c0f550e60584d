//! Labelled rows, number fields and choices for the side panel.

use egui::{DragValue, Event, Grid, Response, Ui, vec2};

use crate::text::{NamedEnum, denoised, number};

/// Shows a two-column grid. Fill it with [`row`].
pub fn grid(ui: &mut Ui, id: &str, contents: impl FnOnce(&mut Ui)) {
    Grid::new(id).num_columns(2).min_col_width(70.0).show(ui, contents);
}

/// Shows one row of a [`grid`]: a label, followed by widgets.
pub fn row<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) {
    ui.weak(label);
    ui.horizontal(contents);
    ui.end_row();
}

/// Shows one button for each option, of which the current `value` is selected.
pub fn choice<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(&str, T)]) {
    for (label, option) in options {
        ui.selectable_value(value, *option, *label);
    }
}

/// Shows one button for each variant of an enum.
pub fn enum_choice<T: NamedEnum>(ui: &mut Ui, value: &mut T) {
    choice(ui, value, &T::variants());
}

/// Shows a number that can be dragged or typed. `speed` is the change for each pixel of a drag.
pub fn number_field(ui: &mut Ui, value: &mut f64, speed: f64, suffix: &str) -> Response {
    // Show a tiny rounding error as 0, and not as a number such as 1e-17.
    let format = move |value: f64| number(denoised(value, speed * 1e-9), 4);
    let old_value = *value;
    let field = DragValue::new(value)
        .speed(speed)
        .custom_formatter(move |value, _| format(value))
        .suffix(suffix)
        .update_while_editing(false)
        .min_size(vec2(62.0, 0.0));
    let response = ui.add(field);
    // When the field loses focus, egui parses the displayed text, which has only four digits. Keep
    // the exact value unless the user has typed something.
    if !has_been_typed_in(&response) && format(old_value).parse() == Ok(*value) {
        *value = old_value;
    }
    response
}

/// Shows a number field that changes by 1% for each pixel of a drag, but at least by `min_speed`.
pub fn proportional_field(ui: &mut Ui, value: &mut f64, min_speed: f64) -> Response {
    let speed = (value.abs() / 100.0).max(min_speed);
    number_field(ui, value, speed, "")
}

/// Returns whether the user has typed or pasted text since the field last received the focus.
fn has_been_typed_in(field: &Response) -> bool {
    let is_text = |event: &Event| matches!(event, Event::Text(_) | Event::Paste(_));
    let is_typing = (field.has_focus() || field.lost_focus())
        && field.ctx.input(|input| input.events.iter().any(is_text));
    let starts_editing = field.clicked() || field.gained_focus();
    field.ctx.data_mut(|data| {
        let has_typed = data.get_temp_mut_or_default::<bool>(field.id.with("typed"));
        *has_typed = is_typing || (*has_typed && !starts_editing);
        *has_typed
    })
}
