//! Samples the states that a learner can reach with a step's controls.
//!
//! A figure is framed so that it fits in all of these states. It can then stay still while the
//! learner moves a slider.

use orbitlens::controls::Axes;

use super::StepState;
use crate::formula::Value;
use crate::lesson::figure::Mark;
use crate::lesson::quantity::Quantity;
use crate::lesson::slider::{Slider, SliderTarget};
use crate::lesson::switch::Switch;

/// The number of evenly spaced positions at which each slider is sampled, including both ends.
const POSITIONS_PER_SLIDER: u32 = 9;
/// The ends of this many sliders are sampled in every combination.
const MAX_COMBINED_SLIDERS: usize = 4;
/// Further sliders are not sampled. More than this many do not fit on the page.
const MAX_SAMPLED_SLIDERS: usize = 8;
/// The number of directions that are sampled for a camera that the learner can only orbit.
const AZIMUTH_SAMPLES: u32 = 8;

impl StepState {
    /// Returns this state, followed by copies of it with the controls in many different positions.
    pub fn samples(&self) -> Vec<Self> {
        let step = self.step();
        let corners = self.slider_end_combinations();
        let mut samples = vec![self.clone()];
        samples.extend(corners.iter().cloned());

        // A rotating mark often extends furthest in the middle of a slider's range, and even
        // further when the other sliders are at their ends.
        let mut bases = vec![self];
        if step.sliders.len() > 1 {
            bases.extend(corners.first());
            bases.extend(corners.last());
        }
        for base in bases {
            for slider in step.sliders.iter().take(MAX_SAMPLED_SLIDERS) {
                samples.extend(base.along_slider(slider));
            }
        }

        // In a step without controls, the learner is expected to orbit the camera instead.
        let can_orbit = matches!(step.setup.controls.settings.rotate_axes, Axes::Both | Axes::X);
        if can_orbit && step.sliders.is_empty() && step.switches.is_empty() {
            for index in 0..AZIMUTH_SAMPLES {
                let azimuth = 360.0 * f64::from(index) / f64::from(AZIMUTH_SAMPLES);
                samples
                    .extend(self.with_slider(&SliderTarget::Quantity(Quantity::Azimuth), azimuth));
            }
        }

        let untoggled_count = samples.len();
        for switch in &step.switches {
            for index in 0..untoggled_count {
                samples.extend(samples[index].with_toggled(*switch));
            }
        }
        samples
    }

    /// Returns the value of every built-in name that the figure's framing depends on.
    ///
    /// If two initial states of one step have equal inputs, then the same framing suits both.
    pub fn figure_inputs(&self) -> Vec<Value> {
        let evaluator = self.evaluator();
        let names = self.framing_inputs();
        names.into_iter().filter_map(|name| evaluator.value_of(name).ok()).collect()
    }

    /// Returns the built-in names that the framed marks and the `follow` rules use.
    fn framing_inputs(&self) -> Vec<&str> {
        let step = self.step();
        let marks = step.figure.iter().flat_map(|figure| &figure.marks).filter(|mark| mark.framed);
        let rules = step.follow.iter().map(|rule| &rule.formula);
        step.symbols.free_names(marks.flat_map(Mark::formulas).chain(rules))
    }

    /// Returns a copy with a slider at `value`, or `None` if that value is rejected.
    pub fn with_slider(&self, target: &SliderTarget, value: f64) -> Option<Self> {
        let mut state = self.clone();
        state.slide(target, value).ok()?;
        Some(state)
    }

    fn with_toggled(&self, switch: Switch) -> Option<Self> {
        let mut state = self.clone();
        state.apply(&switch.toggle(self.view(), self.placement())).ok()?;
        Some(state)
    }

    /// Returns the states in which every slider is at one of its ends.
    fn slider_end_combinations(&self) -> Vec<Self> {
        let mut states = vec![self.clone()];
        for slider in self.step().sliders.iter().take(MAX_COMBINED_SLIDERS) {
            let mut combined = Vec::new();
            for state in &states {
                combined.extend(state.with_slider(&slider.target, slider.range.min));
                combined.extend(state.with_slider(&slider.target, slider.range.max));
            }
            states = combined;
        }
        states
    }

    fn along_slider(&self, slider: &Slider) -> impl Iterator<Item = Self> {
        (0..POSITIONS_PER_SLIDER).filter_map(|index| {
            let fraction = f64::from(index) / f64::from(POSITIONS_PER_SLIDER - 1);
            self.with_slider(&slider.target, slider.range.value_at(fraction))
        })
    }
}
