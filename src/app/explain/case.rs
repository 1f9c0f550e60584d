//! An examination in progress: the camera with its mistakes so far mended, and what was found.

use orbitlens::camera::Terms;
use serde::Serialize;

use super::doubt::Estimate;
use super::rig::Rig;
use super::{Question, Role};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    OpenglDepth,
    TransposedCorrection,
    DegreesAsRadians,
    FovScaledByAspect,
    ZeroNear,
    BadPlanes,
    TinyNear,
    Transposed,
    Mirrored,
    NotFinite,
    UpsideDown,
    LastCell,
    FovAspectSwapped,
    AspectMismatch,
    WrongOrder,
    MixedHands,
    OpencvAxes,
    NotInverted,
    TranslationNotRotated,
}

#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub code: Code,
    pub certain: bool,
    /// The cause, and then what to change.
    pub message: String,
}

#[derive(Clone)]
pub struct Case<'a> {
    pub question: &'a Question,
    pub role: Role,
    pub rig: Rig,
    /// The cameras that the same digits might also mean.
    pub nearby: Vec<Rig>,
    /// Whether the lens was split off a product, which hides the signs of its scales.
    pub in_product: bool,
    pub findings: Vec<Finding>,
    pub notes: Vec<String>,
}

impl Case<'_> {
    pub fn find(&mut self, code: Code, certain: bool, message: impl Into<String>) {
        let message = if certain { message.into() } else { format!("A guess. {}", message.into()) };
        self.findings.push(Finding { code, certain, message });
    }

    pub fn mend(&mut self, change: impl Fn(Rig) -> Rig) {
        std::iter::once(&mut self.rig).chain(&mut self.nearby).for_each(|rig| *rig = change(*rig));
    }

    pub fn mend_lens(&mut self, change: impl Fn(&mut Terms)) {
        self.mend(|rig| rig.with_lens(&change));
    }

    pub fn measure(&self, of: impl Fn(&Rig) -> f64) -> Estimate {
        Estimate::of(&self.rig, &self.nearby, of)
    }

    pub fn measure_lens(&self, of: impl Fn(&Terms) -> f64) -> Estimate {
        self.measure(|rig| rig.lens.as_ref().map_or(f64::NAN, &of))
    }
}

pub fn number(value: f64) -> String {
    crate::text::number(value, 5)
}
