//! The sliders and switches that a step puts at hand.

use egui::{Align, Align2, Button, Color32, Layout, Rect, Sense, Ui, vec2};

use super::context::{Change, FrameContext};
use crate::formula::{Formula, Symbol};
use crate::lesson::slider::{Quantity, Slider, SliderTarget};
use crate::lesson::step::{STAGE, STAGES, Switch};
use crate::text::{NamedEnum, denoised, number};
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::Named;
use crate::ui::{slider, style};

pub const ROW_HEIGHT: f32 = 32.0;

pub fn show(ui: &mut Ui, moment: FrameContext<'_>) -> Option<Change> {
    let FrameContext { step, setter, unit, .. } = moment;
    let labels: Vec<_> = step.sliders.iter().map(|slider| label(&setter, &slider.knob)).collect();
    let indent = labels.iter().map(|(label, _)| label.width).fold(0.0, f32::max) + 12.0 * unit;
    let (size, mut change) = (vec2(ui.available_width(), ROW_HEIGHT * unit), None);
    for (slider, (label, color)) in step.sliders.iter().zip(labels) {
        let (row, _) = ui.allocate_exact_size(size, Sense::hover());
        let corner = Align2::LEFT_CENTER.align_size_within_rect(label.size(), row).min;
        label.paint(ui.painter(), corner);
        change =
            show_slider(ui, row.with_min_x(row.left() + indent), slider, color, moment).or(change);
    }
    for &switch in &step.switches {
        let is_on = switch.is_on(&moment.now.session);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            for (name, side) in sides(switch).into_iter().zip([false, true]) {
                if ui.add(Button::new(name).selected(is_on == side)).named(name).clicked()
                    && is_on != side
                {
                    change = Some(Change::Toggle(switch));
                }
            }
        });
    }
    change
}

/// With its value on its right.
fn show_slider(
    ui: &mut Ui,
    rect: Rect,
    slider: &Slider,
    color: Color32,
    moment: FrameContext<'_>,
) -> Option<Change> {
    let (Slider { knob, track }, before) = (slider, moment.now.get(&slider.knob, moment.step));
    let reading = moment.setter.scaled(0.94).words(&reading(knob, before, moment));
    let corner = Align2::RIGHT_CENTER.align_size_within_rect(reading.size(), rect).min;
    reading.paint(ui.painter(), corner);
    let reading_width = if knob.name() == STAGE { 84.0 } else { 62.0 } * moment.unit;
    let (rect, mut value) = (rect.with_max_x(rect.right() - reading_width), before);
    slider::show(&mut ui.new_child(Default::default()), rect, &mut value, *track, color)
        .named(knob.name());
    (value != before).then(|| Change::Slide(knob.clone(), value))
}

/// A quantity goes by the symbol that the step has for it, and by its word if that says more.
fn label(setter: &Typesetter<'_>, knob: &SliderTarget) -> (Block, Color32) {
    let (word, symbols) = (knob.name(), setter.scope.symbols);
    let own = Formula::Name(word.to_owned());
    let alias = symbols.iter().find(|symbol| symbol.definition.as_ref() == Some(&own));
    let Some(symbol) = alias.or(Symbol::find(symbols, word)) else {
        let spaced =
            if word == Quantity::FovY.name() { word.to_owned() } else { word.replace('_', " ") };
        return (setter.words(&spaced), style::TEXT);
    };
    let name = Formula::Name(symbol.name.clone());
    let is_telling = alias.is_some() && !word.contains('_') && symbol.name.chars().count() == 1;
    let gloss =
        is_telling.then(|| setter.scaled(0.8).colored(style::NOTE).words(&format!("  {word}")));
    (
        Block::row([typeset::formula(setter, &name), gloss.unwrap_or_default()]),
        setter.colored_as(&name).color,
    )
}

fn reading(
    knob: &SliderTarget,
    value: f64,
    FrameContext { step, now, .. }: FrameContext<'_>,
) -> String {
    use Quantity::{Azimuth, DollyZoom, FovY, Polar, Turn};
    // A small value keeps the digits that tell one notch from the next.
    let number =
        if value.abs() < 0.1 { number(denoised(value, 1e-9), 3) } else { typeset::short(value) };
    let number = number.replace('-', "−");
    let name = Formula::Name(knob.name().to_owned());
    let in_degrees = |part: &&Formula| matches!(part, Formula::Degrees(_));
    match knob {
        SliderTarget::Symbol(_)
            if name.spelled_out(&step.symbols).descendants().iter().any(in_degrees) =>
        {
            number + "°"
        }
        SliderTarget::Quantity(Azimuth | Polar | FovY | DollyZoom | Turn) => number + "°",
        _ if knob.name() == STAGE => {
            let mut names = STAGES.iter().filter(|(_, stage)| *stage == value.round());
            // Stage 2 has a name for a frustum, and then one for a box.
            let name = if Switch::Projection.is_on(&now.session) {
                names.next()
            } else {
                names.next_back()
            };
            name.map_or(number, |(name, _)| name.replace("ndc", "NDC"))
        }
        _ => number,
    }
}

/// Off, and on.
fn sides(switch: Switch) -> [&'static str; 2] {
    match switch {
        Switch::Projection => ["orthographic", "perspective"],
        Switch::ReversedZ => ["normal Z", "reversed Z"],
        Switch::Trackball => ["orbit", "trackball"],
        Switch::Order => ["turn, then move", "move, then turn"],
    }
}
