//! Computes new slider values when the learner drags a *mark*, which is an element of a figure such
//! as a point.
//!
//! A mark's position is a formula that depends on the sliders, and that formula cannot be inverted
//! in general. Instead, a local search finds the slider values that bring the mark closest to the
//! pointer. The search moves each slider in whole increments, which the code calls *notches*.

use glam::DVec2;

use super::StepState;
use crate::lesson::figure::Mark;
use crate::lesson::slider::{Slider, SliderTarget};

/// The initial step size of the search, in slider increments. It is then halved repeatedly, down to
/// one increment.
const INITIAL_STRIDE: i32 = 8;
/// The search for one pointer movement ends after about this many slider values have been tried.
const MAX_ATTEMPTS: usize = 200;
/// The lowest limit on the number of attempts, which applies if the figure is very expensive to
/// evaluate. With a lower limit, a drag might not move the mark at all.
const MIN_ATTEMPTS: usize = 8;
/// A slider value is kept only if it brings the mark more than this many pixels closer to the
/// pointer. A smaller improvement may be a rounding error.
const MIN_IMPROVEMENT: f64 = 1e-6;
/// Two positions count as the same if they are closer than this many pixels.
const SAME_POSITION: f64 = 0.01;

impl StepState {
    /// Returns the slider changes that move `mark` as close as possible to the `pointer` position.
    ///
    /// `screen_position` must return the position of the mark on screen in a given state. The
    /// search only takes steps that reduce the distance, so a mark on a sphere does not jump from
    /// the front of the sphere to the back.
    pub fn drag_mark(
        &self,
        mark: &Mark,
        pointer: DVec2,
        screen_position: impl Fn(&Self) -> Option<DVec2>,
    ) -> Vec<(SliderTarget, f64)> {
        let sliders: Vec<&Slider> =
            mark.drag.iter().map(|index| &self.step.sliders[*index]).collect();
        let distance = |state: &Self| {
            screen_position(state).map_or(f64::INFINITY, |position| position.distance(pointer))
        };
        let mut best = self.clone();
        let mut best_distance = distance(&best);
        let mut stride = INITIAL_STRIDE;
        let mut attempts = 0;
        let max_attempts = self.affordable_trials().clamp(MIN_ATTEMPTS, MAX_ATTEMPTS);
        while stride >= 1 && attempts < max_attempts {
            let mut has_improved = false;
            for slider in sliders.iter().take(max_attempts / 2) {
                for notches in [stride, -stride] {
                    attempts += 1;
                    let from = best.wrapped_value(slider, notches, &screen_position);
                    let value = slider.range.step_by(from, notches);
                    let Some(candidate) = best.with_slider(&slider.target, value) else { continue };
                    let candidate_distance = distance(&candidate);
                    if candidate_distance < best_distance - MIN_IMPROVEMENT {
                        best = candidate;
                        best_distance = candidate_distance;
                        has_improved = true;
                    }
                }
            }
            if !has_improved {
                stride /= 2;
            }
        }

        let mut changes = Vec::new();
        for slider in sliders {
            let value = best.slider_value(&slider.target);
            if value != self.slider_value(&slider.target) {
                changes.push((slider.target.clone(), value));
            }
        }
        changes
    }

    /// Returns the start value for moving a slider by `notches` increments.
    ///
    /// This is normally the current value. But some sliders wrap around: both ends put the mark in
    /// the same position, like 0° and 360°. If such a slider is at one end and is about to move
    /// past that end, the value of the other end is returned.
    fn wrapped_value(
        &self,
        slider: &Slider,
        notches: i32,
        screen_position: impl Fn(&Self) -> Option<DVec2>,
    ) -> f64 {
        let value = self.slider_value(&slider.target);
        let range = slider.range;
        let (end, other_end) =
            if notches > 0 { (range.max, range.min) } else { (range.min, range.max) };
        if value == end
            && let Some(wrapped) = self.with_slider(&slider.target, other_end)
            && let Some(there) = screen_position(&wrapped)
            && let Some(here) = screen_position(self)
            && here.distance(there) < SAME_POSITION
        {
            return other_end;
        }
        value
    }
}
