//! The text of a slider: its label, the value that is displayed beside it, and a typed value.
//!
//! A *notch* is the increment by which a slider moves. The slider named `stage` is special. It
//! selects the coordinate space that the figure is drawn in, so its value is displayed as the name
//! of a space, such as "world".

use anyhow::Result;

use super::quantity::Quantity;
use super::slider::{STAGE, STAGES, Slider, SliderRange, SliderTarget};
use super::state::StepState;
use super::switch::Switch;
use super::typed_number::parse_typed_number;
use crate::formula::{Formula, Symbol, SymbolColor, Symbols, format_live_number};
use crate::text::{NamedEnum, denoised, number};

/// The label of a slider: a symbol, some words, or a symbol followed by words.
pub struct SliderLabel {
    pub symbol: Option<Formula>,
    pub words: Option<String>,
    pub color: Option<SymbolColor>,
}

/// Returns the label of a slider.
///
/// If the step has an [`alias`] for the slider's setting, the label is that alias. An alias that is
/// a single letter is followed by the setting's name, as in "n near", unless that name contains
/// `_`.
pub fn label(target: &SliderTarget, symbols: &Symbols) -> SliderLabel {
    let name = target.name();
    let alias = alias(symbols, name);
    let Some(symbol) = alias.or(symbols.get(name)) else {
        let words =
            if name == Quantity::FovY.name() { name.to_owned() } else { name.replace('_', " ") };
        return SliderLabel { symbol: None, words: Some(words), color: None };
    };
    let mut words = None;
    if alias.is_some() && symbol.name.chars().count() == 1 && !name.contains('_') {
        words = Some(if name == Quantity::RotationZ.name() { "angle" } else { name }.to_owned());
    }
    SliderLabel { symbol: Some(Formula::Name(symbol.name.clone())), words, color: symbol.color }
}

/// Returns the name of a slider in plain text, for messages.
pub fn display_name<'a>(target: &'a SliderTarget, symbols: &'a Symbols) -> &'a str {
    alias(symbols, target.name()).map_or(target.name(), |symbol| &symbol.name)
}

/// Returns a symbol that is an alias for `name`. For example, `n = "near"` makes `n` an alias for
/// `near`.
fn alias<'a>(symbols: &'a Symbols, name: &str) -> Option<&'a Symbol> {
    let name_formula = Formula::Name(name.to_owned());
    symbols.all().into_iter().find(|symbol| symbol.definition() == Some(&name_formula))
}

/// Reads and checks a value that the learner has typed for a slider. The error is a complete
/// sentence for the learner.
pub fn parse_value(slider: &Slider, text: &str, symbols: &Symbols) -> Result<f64> {
    // The text field initially contains the slider's value and unit, so the text may still end in
    // `°`.
    let value = parse_typed_number(text.trim().trim_end_matches('°'))?;
    slider.check_typed(value, display_name(&slider.target, symbols))?;
    Ok(value)
}

/// Formats the value of a slider, with its unit.
pub fn readout(slider: &Slider, value: f64, state: &StepState) -> String {
    if slider.target.name() == STAGE
        && let Some(name) = stage_name(value, state.is_on(Switch::Projection))
    {
        return name;
    }
    let is_angle = match &slider.target {
        SliderTarget::Quantity(quantity) => quantity.is_angle(),
        SliderTarget::Symbol(name) => {
            state.step().symbols.definition(name).is_some_and(|formula| {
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
    // `format_live_number` usually gives two decimals, which are too few for a value below 0.1.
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
