//! The sliders and switches that a step puts at hand.

use egui::{Align2, Rect, Sense, Ui, vec2};

use crate::figure::typeset::{self, Block, Typesetter};
use crate::figure::widgets::Named;
use crate::figure::{slider, style};
use crate::scene::formula::{Formula, Symbol};
use crate::scene::slider::{Knob, Slider};
use crate::scene::step::{Quantity, STAGE, STAGES, Step, Switch};
use crate::session::Session;
use crate::text::Words;

pub const ROW_HEIGHT: f32 = 32.0;

pub enum Change {
    Slide(Knob, f64),
    Toggle(Switch),
}

/// `value_of` gives where each slider stands.
pub fn show(
    ui: &mut Ui,
    step: &Step,
    session: &Session,
    setter: &Typesetter<'_>,
    value_of: impl Fn(&Knob) -> f64,
    unit: f32,
) -> Option<Change> {
    let labels: Vec<_> = step.sliders.iter().map(|slider| label(setter, &slider.knob)).collect();
    let label_width = labels.iter().map(|(label, _)| label.width).fold(0.0, f32::max);
    let mut change = None;
    for (Slider { knob, track }, (label, color)) in step.sliders.iter().zip(labels) {
        let (row, _) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT * unit), Sense::hover());
        let (before, value_width) =
            (value_of(knob), if knob.word() == STAGE { 84.0 } else { 62.0 } * unit);
        let across = row.left() + label_width + 12.0 * unit..=row.right() - value_width;
        let (rect, mut value) = (Rect::from_x_y_ranges(across, row.y_range()), before);
        slider::show(&mut ui.new_child(Default::default()), rect, &mut value, *track, color)
            .named(knob.word());
        let shown = setter.scaled(0.94).words(&reading(knob, before, session));
        for (block, side) in [(label, Align2::LEFT_CENTER), (shown, Align2::RIGHT_CENTER)] {
            let corner = side.align_size_within_rect(block.size(), row).min;
            block.paint(ui.painter(), corner);
        }
        change = change.or((value != before).then(|| Change::Slide(knob.clone(), value)));
    }
    for &switch in &step.switches {
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), ROW_HEIGHT * unit),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                for (name, side) in sides(switch).into_iter().zip([false, true]) {
                    let is_here = switch.is_on(session) == side;
                    if ui.add(egui::Button::new(name).selected(is_here)).named(name).clicked()
                        && !is_here
                    {
                        change = Some(Change::Toggle(switch));
                    }
                }
            },
        );
    }
    change
}

/// A quantity goes by the symbol that the step has for it, and by its word if that says more.
fn label(setter: &Typesetter<'_>, knob: &Knob) -> (Block, egui::Color32) {
    let (word, symbols) = (knob.word(), setter.scope.symbols);
    let own = Formula::Name(word.to_owned());
    let alias = symbols.iter().find(|symbol| symbol.definition.as_ref() == Some(&own));
    let Some(symbol) = alias.or(Symbol::find(symbols, word)) else {
        let spaced =
            if word == Quantity::FovY.word() { word.to_owned() } else { word.replace('_', " ") };
        return (setter.words(&spaced), style::TEXT);
    };
    let name = Formula::Name(symbol.name.clone());
    let is_telling = alias.is_some() && !word.contains('_');
    let gloss =
        is_telling.then(|| setter.scaled(0.8).colored(style::NOTE).words(&format!("  {word}")));
    (
        Block::row([typeset::formula(setter, &name), gloss.unwrap_or_default()]),
        setter.colored_as(&name).color,
    )
}

fn reading(knob: &Knob, value: f64, session: &Session) -> String {
    use Quantity::{Azimuth, DollyZoom, FovY, Polar, Turn};
    let number = typeset::short(value).replace('-', "−");
    match knob {
        Knob::Quantity(Azimuth | Polar | FovY | DollyZoom | Turn) => number + "°",
        _ if knob.word() == STAGE => {
            let mut names = STAGES.iter().filter(|(_, stage)| *stage == value.round());
            // Stage 2 has a name for a frustum, and then one for a box.
            let name =
                if Switch::Projection.is_on(session) { names.next() } else { names.next_back() };
            name.map_or(number, |(name, _)| name.replace("ndc", "NDC"))
        }
        _ => number,
    }
}

/// Off, and on.
pub fn sides(switch: Switch) -> [&'static str; 2] {
    match switch {
        Switch::Projection => ["orthographic", "perspective"],
        Switch::ReversedZ => ["normal Z", "reversed Z"],
        Switch::Trackball => ["orbit", "trackball"],
        Switch::Order => ["turn, then move", "move, then turn"],
    }
}
