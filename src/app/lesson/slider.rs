//! A slider: what it sets, and the values that it can take.

use glam::FloatExt;

use crate::text::{NamedEnum, named_enum, number, round_below};

named_enum! {
    /// A number that a slider or a field shows and sets: see `session/quantity.rs`.
    enum Quantity {
        Azimuth: "azimuth", Polar: "polar", Distance: "distance", Pan: "pan", PanY: "pan_y", FovY: "fov_y",
        DollyZoom: "dolly_zoom", Height: "height", Near: "near", Far: "far", Left: "left", Right: "right",
        Bottom: "bottom", Top: "top", MoveX: "move_x", MoveY: "move_y", MoveZ: "move_z", Turn: "turn", Scale: "scale";
        UnzoomedSize, Zoom
    }
}

impl Quantity {
    pub fn moves_an_object(self) -> bool {
        matches!(self, Self::MoveX | Self::MoveY | Self::MoveZ | Self::Turn | Self::Scale)
    }
}

/// What a slider sets.
#[derive(Clone, Debug, PartialEq)]
pub enum SliderTarget {
    Quantity(Quantity),
    /// One that is defined as a plain number.
    Symbol(String),
}

impl SliderTarget {
    pub fn name(&self) -> &str {
        match self {
            Self::Quantity(quantity) => quantity.name(),
            Self::Symbol(name) => name,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Slider {
    pub knob: SliderTarget,
    pub track: SliderRange,
}

#[derive(Clone, Copy, Debug)]
pub struct SliderRange {
    pub ends: [f64; 2],
    /// Its values are multiples of this. With `None` they are round numbers, about 100 of them.
    pub notch: Option<f64>,
}

impl SliderRange {
    /// How far along a value lies, from 0 to 1.
    pub fn share_of(self, value: f64) -> f64 {
        let [from, to] = self.ends;
        let even = |value: f64| if self.goes_by_ratios() { value.ln() } else { value };
        f64::inverse_lerp(even(from), even(to), even(value.clamp(from, to)))
    }

    pub fn value_at(self, share: f64) -> f64 {
        let [from, to] = self.ends;
        match share {
            ..=0.0 => from,
            1.0.. => to,
            _ if self.goes_by_ratios() => self.rounded(from * (to / from).powf(share)),
            _ => self.rounded(from.lerp(to, share)),
        }
    }

    /// The value so many notches on.
    pub fn nudged(self, value: f64, notches: f64) -> f64 {
        // One at a time, since they may differ along the way.
        let next = |value: f64, _| self.rounded(value + self.notch_at(value).copysign(notches));
        (0..notches.abs() as usize).fold(value, next)
    }

    /// Over more than two powers of ten, even steps would leave no room for the small values.
    fn goes_by_ratios(self) -> bool {
        let [from, to] = self.ends;
        self.notch.is_none() && from > 0.0 && to / from > 100.0
    }

    fn notch_at(self, value: f64) -> f64 {
        let [from, to] = self.ends;
        let fine = if self.goes_by_ratios() { value.max(from) / 10.0 } else { (to - from) / 100.0 };
        self.notch.unwrap_or_else(|| round_below(fine))
    }

    fn rounded(self, value: f64) -> f64 {
        let notch = self.notch_at(value);
        // Three times 0.1 is not quite 0.3.
        let tidy = number((value / notch).round() * notch, 12).parse().unwrap_or(value);
        tidy.clamp(self.ends[0], self.ends[1])
    }
}
