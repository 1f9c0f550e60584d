//! Samples the states that a learner can reach with a step's controls, which are its sliders and
//! its on/off switches.
//!
//! The samples are used to *frame* the step's figure, which means to choose the region that the
//! figure shows. That region is made large enough for the figure's *marks* (its points, arrows and
//! other elements) in all samples. The figure therefore does not have to pan or zoom while the
//! learner moves a slider.

use orbitlens::controls::Axes;

use super::StepState;
use crate::formula::Value;
use crate::lesson::figure::Mark;
use crate::lesson::limits::MAX_SEARCH_OPERATIONS;
use crate::lesson::names::Property;
use crate::lesson::quantity::Quantity;
use crate::lesson::slider::{Slider, SliderTarget};
use crate::lesson::switch::Switch;
use crate::text::NamedEnum;

/// The number of evenly spaced positions at which each slider is sampled, including both ends.
const POSITIONS_PER_SLIDER: u32 = 9;
/// For the first sliders, up to this many, every combination of their minimum and maximum values is
/// sampled.
const MAX_COMBINED_SLIDERS: usize = 4;
/// The maximum number of sliders that are sampled. The page has no space for more sliders.
const MAX_SAMPLED_SLIDERS: usize = 8;
/// The number of camera azimuths that are sampled in a step that has no sliders or switches.
const AZIMUTH_SAMPLES: u32 = 8;

impl StepState {
    /// Returns this state, followed by copies of it with the controls in many different positions.
    ///
    /// The most important positions come first. The later ones are omitted if the figure is slow to
    /// evaluate.
    pub fn samples(&self) -> Vec<Self> {
        let step = self.step();
        let mut sampler = Sampler { samples: vec![self.clone()], limit: self.affordable_trials() };
        let corners = sampler.add_slider_end_combinations(self);

        // Each slider is moved through its range from up to three base states: this state, and the
        // first and last of the combinations above (normally all minimums and all maximums). The
        // reason is that a rotating mark often reaches its largest extent when one slider is in the
        // middle of its range and the others are at a minimum or a maximum.
        let mut bases = vec![self];
        if step.sliders.len() > 1 {
            bases.extend(corners.first());
            bases.extend(corners.last());
        }
        for base in bases {
            for slider in step.sliders.iter().take(MAX_SAMPLED_SLIDERS) {
                sampler.add_along_slider(base, slider);
            }
        }

        // In a step without sliders or switches, the learner is expected to orbit the camera.
        let can_orbit = matches!(step.setup.controls.settings.rotate_axes, Axes::Both | Axes::X);
        if can_orbit && step.sliders.is_empty() && step.switches.is_empty() {
            for index in 0..AZIMUTH_SAMPLES {
                let azimuth = 360.0 * f64::from(index) / f64::from(AZIMUTH_SAMPLES);
                sampler
                    .add(|| self.with_slider(&SliderTarget::Quantity(Quantity::Azimuth), azimuth));
            }
        }

        let untoggled = sampler.samples.clone();
        for switch in &step.switches {
            for base in &untoggled {
                sampler.add(|| base.with_toggled(*switch));
            }
        }

        // The figure must also have space for the marks that a correct answer reveals.
        if step.question().is_some() && self.framing_inputs().contains(&Property::Answered.name()) {
            for mut state in sampler.samples.clone() {
                state.reveal_solution();
                sampler.add(|| Some(state));
            }
        }
        sampler.samples
    }

    /// Returns how many positions of the controls can be evaluated within
    /// [`MAX_SEARCH_OPERATIONS`]. This limits both the number of samples and the search for a
    /// dragged mark.
    pub(in crate::lesson) fn affordable_trials(&self) -> usize {
        let cost = self.cost_of_change() + self.step().cost.figure;
        MAX_SEARCH_OPERATIONS / cost.max(1)
    }

    /// Returns the current values of all formula inputs that affect how the figure is framed.
    ///
    /// If this function returns equal values for two initial states of a step, for example before
    /// and after the window is resized, the figure does not need to be framed again.
    pub fn figure_inputs(&self) -> Vec<Value> {
        let evaluator = self.evaluator();
        let names = self.framing_inputs();
        names.into_iter().filter_map(|name| evaluator.value_of(name).ok()).collect()
    }

    /// Returns the names of the inputs that affect framing. These are the inputs of the marks that
    /// must stay in view, and of the `follow` rules, which compute settings from formulas.
    fn framing_inputs(&self) -> Vec<&str> {
        let step = self.step();
        let marks = step.figure.iter().flat_map(|figure| &figure.marks).filter(|mark| mark.framed);
        let rules = step.follow.iter().map(|rule| &rule.formula);
        step.symbols.inputs(marks.flat_map(Mark::formulas).chain(rules))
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
}

/// Collects sample states, up to a maximum number of attempts.
struct Sampler {
    samples: Vec<StepState>,
    /// The number of further attempts that may be made, including those that fail.
    limit: usize,
}

impl Sampler {
    /// Calls `create`, stores the state that it returns, and returns a reference to that state.
    /// Returns `None` if no attempts are left, or if `create` fails.
    fn add(&mut self, create: impl FnOnce() -> Option<StepState>) -> Option<&StepState> {
        self.limit = self.limit.checked_sub(1)?;
        self.samples.push(create()?);
        self.samples.last()
    }

    /// Adds every state in which each slider is at its minimum or its maximum, and returns those
    /// states.
    fn add_slider_end_combinations(&mut self, initial: &StepState) -> Vec<StepState> {
        let sliders = &initial.step().sliders;
        let sliders = &sliders[..sliders.len().min(MAX_COMBINED_SLIDERS)];
        let mut combinations = Vec::new();
        // Each bit of `choice` selects the minimum or the maximum of one slider.
        for choice in 0..1_usize << sliders.len() {
            let added = self.add(|| {
                let mut state = initial.clone();
                for (index, slider) in sliders.iter().enumerate() {
                    let is_at_max = choice >> (sliders.len() - 1 - index) & 1 == 1;
                    let end = if is_at_max { slider.range.max } else { slider.range.min };
                    state.slide(&slider.target, end).ok()?;
                }
                Some(state)
            });
            combinations.extend(added.cloned());
        }
        combinations
    }

    fn add_along_slider(&mut self, base: &StepState, slider: &Slider) {
        for index in 0..POSITIONS_PER_SLIDER {
            let fraction = f64::from(index) / f64::from(POSITIONS_PER_SLIDER - 1);
            self.add(|| base.with_slider(&slider.target, slider.range.value_at(fraction)));
        }
    }
}
