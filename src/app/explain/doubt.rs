//! Numbers that are only as precise as the digits that they were worked out from.

use std::fmt;

use glam::DMat4;

use crate::text;

/// A value, and how far from it the truth may be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub value: f64,
    pub doubt: f64,
}

impl Estimate {
    /// A function's value, and the sum of what each nearby input changes in it.
    pub fn of<T>(best: &T, nearby: &[T], measure: impl Fn(&T) -> f64) -> Self {
        let value = measure(best);
        let change = |other: &T| {
            Some(measure(other))
                .filter(|other| *other != value)
                .map_or(0.0, |other| (other - value).abs())
        };
        Self {
            value,
            doubt: nearby.iter().map(change).sum::<f64>() + 1e-12 * value.abs().min(1e12),
        }
    }

    pub fn may_be(self, other: f64) -> bool {
        (self.value - other).abs() <= 1.2 * self.doubt
    }

    /// The multiple of `step` that it may be.
    pub fn multiple(self, step: f64) -> Option<f64> {
        Some((self.value / step).round() * step).filter(|nearest| self.may_be(*nearest))
    }

    /// The same, if fewer than 1 in 100 arbitrary numbers would be so near to one.
    pub fn surely_multiple(self, step: f64) -> Option<f64> {
        self.multiple(step).filter(|_| 2.0 * self.doubt / step < 0.01)
    }

    /// The size of its digit in this place, counting from 1.
    pub fn digit_value(self, digit: i32) -> f64 {
        10_f64.powi((self.value.abs() + self.doubt).log10().floor() as i32 + 1 - digit)
    }
}

impl fmt::Display for Estimate {
    /// With the digits that are known, and at most five.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.value.abs() <= self.doubt.min(1e-2) || self.value.abs() < 1e-12 {
            return f.write_str("0");
        }
        let digits = (self.value.abs().log10().floor() - (2.0 * self.doubt).log10()).round() + 1.0;
        f.write_str(&text::number(self.value, (digits as usize).clamp(1, 5)))
    }
}

/// A matrix, and copies of it in each of which one cell is off by its doubt.
#[derive(Clone)]
pub struct Spread {
    pub best: DMat4,
    pub nearby: Vec<DMat4>,
    /// The largest doubt of a cell that is no larger than 2.
    pub grain: f64,
}

impl Spread {
    /// From values by rows. Zeros and ones are a matrix's structure, and exact.
    pub fn new(values: [f64; 16], doubts: [f64; 16]) -> Self {
        let by_rows = |values: [f64; 16]| DMat4::from_cols_array(&values).transpose();
        let rounded = (0..16)
            .filter(|cell| values[*cell] != 0.0 && (values[*cell].abs() != 1.0 || *cell == 10));
        let nudged = |cell: usize| {
            by_rows(std::array::from_fn(|other| {
                values[other] + doubts[cell] * f64::from(other == cell)
            }))
        };
        let small = (0..16).filter(|cell| values[*cell].abs() <= 2.0);
        // A zero that was computed comes out as the rounding error of its neighbours.
        let grain = small.map(|cell| doubts[cell]).fold(5e-7, f64::max);
        Self { best: by_rows(values), nearby: rounded.map(nudged).collect(), grain }
    }

    pub fn map(&self, change: impl Fn(DMat4) -> DMat4) -> Self {
        Self {
            best: change(self.best),
            nearby: self.nearby.iter().copied().map(change).collect(),
            grain: self.grain,
        }
    }
}
