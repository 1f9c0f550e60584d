//! The sliders and switches that a step puts at hand.

use egui::{Label, Slider, SliderClamping, Ui};

use crate::figure::editor::Editor;
use crate::figure::widgets::{Named, choice};
use crate::scene::step::{Quantity, Step, Switch};
use crate::text::{Words, denoised, number};

pub fn show(ui: &mut Ui, step: &Step, editor: &mut Editor<'_>) {
    let count = step.sliders.len() + step.stage_slider.iter().len();
    ui.spacing_mut().slider_width = if count > 2 { 130.0 } else { 210.0 };
    for &(quantity, [from, to]) in &step.sliders {
        let word = quantity.word();
        ui.label(if quantity == Quantity::FovY { word.to_owned() } else { word.replace('_', " ") });
        editor.quantity(quantity, |value| {
            let slider = Slider::new(value, from..=to).clamping(SliderClamping::Edits);
            ui.add(slider.logarithmic(from > 0.0 && to / from > 100.0).show_value(false))
                .named(word);
            ui.add_sized([44.0, 18.0], Label::new(number(denoised(*value, 1e-9), 3)))
        });
    }
    for &switch in &step.switches {
        let [off, on] = match switch {
            Switch::Projection => ["orthographic", "perspective"],
            Switch::ReversedZ => ["normal Z", "reversed Z"],
            Switch::Trackball => ["orbit", "trackball"],
            Switch::Order => ["turn, then move", "move, then turn"],
        };
        editor.switch(switch, |is_on| choice(ui, is_on, &[(off, false), (on, true)]));
    }
}
