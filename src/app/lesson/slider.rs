//! The definition of a slider: the number that it changes, and the values that it can have.
//!
//! A slider changes either a *quantity* (a numeric setting of the camera or of an object) or a
//! *symbol* (a name that the lesson file defines for its formulas). A *notch* is the increment
//! between two neighbouring values of a slider.

use anyhow::{Result, ensure};
use glam::FloatExt;

use super::quantity::Quantity;
use crate::text::{NamedEnum, number, round_below};

/// The name of the symbol that selects the coordinate space in which a predefined figure is drawn.
/// A step requests predefined figures with its `show` key.
pub const STAGE: &str = "stage";
/// The coordinate spaces from local space to NDC, each with its value of [`STAGE`]. The space after
/// view space has two names: "squashed" for a perspective camera, and "moved" for an orthographic
/// camera.
pub const STAGES: [(&str, f64); 6] = [
    ("local", -1.0),
    ("world", 0.0),
    ("view", 1.0),
    ("squashed", 2.0),
    ("moved", 2.0),
    ("ndc", 3.0),
];

#[derive(Clone, Debug)]
pub struct Slider {
    pub target: SliderTarget,
    pub range: SliderRange,
}

impl Slider {
    /// Checks a value that the learner has typed. `label` is the slider's name in the error
    /// message.
    ///
    /// The value does not have to be a multiple of the slider's increment, because it may be the
    /// exact result of a calculation. The exception is a symbol with an increment of 1. Such a
    /// symbol often counts things, so it must be a whole number.
    pub fn check_typed(&self, value: f64, label: &str) -> Result<()> {
        let SliderRange { min, max, notch } = self.range;
        ensure!(
            (min..=max).contains(&value),
            "The slider for {label} takes values from {} to {}.",
            number(min, 12),
            number(max, 12)
        );
        let is_counter = matches!(self.target, SliderTarget::Symbol(_)) && notch == Some(1.0);
        ensure!(
            !is_counter || value.fract() == 0.0,
            "The slider for {label} takes only whole numbers."
        );
        Ok(())
    }
}

/// The number that a slider changes.
#[derive(Clone, Debug, PartialEq)]
pub enum SliderTarget {
    Quantity(Quantity),
    /// A symbol that is defined as a plain number.
    Symbol(String),
}

impl SliderTarget {
    /// Returns the name that identifies the slider in a replay's `slide` event.
    pub fn name(&self) -> &str {
        match self {
            Self::Quantity(quantity) => quantity.name(),
            Self::Symbol(name) => name,
        }
    }
}

/// The values that a slider can have. `min` is less than `max`.
#[derive(Clone, Copy, Debug)]
pub struct SliderRange {
    pub min: f64,
    pub max: f64,
    /// The slider snaps to multiples of this increment. If it is `None`, [`Self::notch_at`] chooses
    /// a round number: at most 1/100 of the range on a linear slider, and at most 1/10 of the
    /// current value on a logarithmic slider.
    pub notch: Option<f64>,
}

impl SliderRange {
    /// Returns the position of a value on the slider, from 0 at `min` to 1 at `max`.
    pub fn fraction_of(self, value: f64) -> f64 {
        let value = value.clamp(self.min, self.max);
        if self.is_logarithmic() {
            f64::inverse_lerp(self.min.ln(), self.max.ln(), value.ln())
        } else {
            f64::inverse_lerp(self.min, self.max, value)
        }
    }

    /// Returns the value at a position from 0 to 1, rounded to a multiple of the increment.
    pub fn value_at(self, fraction: f64) -> f64 {
        if fraction <= 0.0 {
            self.min
        } else if fraction >= 1.0 {
            self.max
        } else if self.is_logarithmic() {
            self.snap(self.min.ln().lerp(self.max.ln(), fraction).exp())
        } else {
            self.snap(self.min.lerp(self.max, fraction))
        }
    }

    /// Returns the value that is `notches` increments above `value`. If `notches` is negative, the
    /// result is below `value`.
    pub fn step_by(self, mut value: f64, notches: i32) -> f64 {
        // Move one increment at a time, because the increments of a logarithmic slider differ in
        // size.
        for _ in 0..notches.abs() {
            value = self.snap(value + self.notch_at(value).copysign(notches.into()));
        }
        value
    }

    /// Returns the increment between neighbouring values of the slider near `value`. The result is
    /// always finite and above 0.
    pub fn notch_at(self, value: f64) -> f64 {
        let notch = match self.notch {
            Some(notch) => notch,
            None if self.is_logarithmic() => round_below(value.clamp(self.min, self.max) / 10.0),
            None => round_below((self.max - self.min) / 100.0),
        };
        // For an extremely small range, the division above gives 0.
        notch.max(f64::MIN_POSITIVE)
    }

    /// Rounds a value to as many decimals as the slider's increment has. For an increment of 0.025,
    /// that is three decimals.
    pub fn round_to_notch_decimals(self, value: f64) -> f64 {
        // The increment is first rounded to three significant digits, so that an increment such as
        // 0.333333 gives three decimals instead of six.
        let notch = self.notch_at(value);
        let rounded_notch: f64 = number(notch, 3).parse().unwrap_or(notch);
        let text = rounded_notch.to_string();
        let decimals = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        format!("{value:.decimals$}").parse().unwrap_or(value)
    }

    /// Returns whether the slider uses a logarithmic scale. It does so for a range of more than two
    /// powers of ten, where small values could not be selected on a linear scale.
    pub fn is_logarithmic(self) -> bool {
        self.notch.is_none() && self.min > 0.0 && self.max / self.min > 100.0
    }

    fn snap(self, value: f64) -> f64 {
        let notch = self.notch_at(value);
        let snapped = (value / notch).round() * notch;
        if !snapped.is_finite() {
            // The division has overflowed. The increment is so small that rounding would have no
            // effect.
            return value.clamp(self.min, self.max);
        }
        // Rounding to 12 digits removes errors such as 3 × 0.1 = 0.30000000000000004.
        let rounded = number(snapped, 12).parse().unwrap_or(value);
        rounded.clamp(self.min, self.max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_stay_within_any_range() {
        let ends = [-1e15, -1.0, -5e-324, 0.0, 5e-324, 1e-320, 1e-300, 1.0, 1.0 + 1e-15, 1e15];
        let notches = [None, Some(5e-324), Some(1e-300), Some(0.1), Some(1e15)];
        for (index, &min) in ends.iter().enumerate() {
            for &max in &ends[index + 1..] {
                for notch in notches {
                    check_values(SliderRange { min, max, notch });
                }
            }
        }
    }

    fn check_values(range: SliderRange) {
        let mut values =
            [0.0, 1e-9, 0.5, 0.999, 1.0].map(|fraction| range.value_at(fraction)).to_vec();
        // A slider's value can be outside its range. For example, `far` can be infinite.
        for start in [range.min, range.max, 0.0, f64::INFINITY] {
            values.extend([-2, -1, 1, 2].map(|notches| range.step_by(start, notches)));
        }
        for value in values {
            assert!((range.min..=range.max).contains(&value), "{range:?}: {value}");
            assert!((0.0..=1.0).contains(&range.fraction_of(value)), "{range:?}: {value}");
        }
    }

    #[test]
    fn a_typed_value_may_lie_between_notches_unless_the_slider_counts() {
        let check = |target: &SliderTarget, notch, value| {
            let range = SliderRange { min: 0.0, max: 40.0, notch: Some(notch) };
            let slider = Slider { target: target.clone(), range };
            slider.check_typed(value, "k").map_err(|error| error.to_string())
        };
        let symbol = SliderTarget::Symbol("k".to_owned());
        assert_eq!(check(&SliderTarget::Quantity(Quantity::FovY), 1.0, 36.87), Ok(()));
        assert_eq!(check(&symbol, 0.05, 3.12), Ok(()));
        assert_eq!(check(&symbol, 1.0, 3.0), Ok(()));
        assert_eq!(
            check(&symbol, 1.0, 3.5).unwrap_err(),
            "The slider for k takes only whole numbers."
        );
        assert_eq!(
            check(&symbol, 1.0, 41.0).unwrap_err(),
            "The slider for k takes values from 0 to 40."
        );
    }

    #[test]
    fn a_tiny_notch_does_not_move_the_value_to_the_end() {
        let range = SliderRange { min: 0.0, max: 100.0, notch: Some(5e-324) };
        assert_eq!(range.value_at(0.5), 50.0);
    }
}
