//! What one frame of the page is painted from, and what the learner does in it.

use super::trial::Trial;
use crate::lesson::slider::SliderTarget;
use crate::lesson::step::{Step, Switch};
use crate::ui::typeset::Typesetter;

#[derive(Clone, Copy)]
pub struct FrameContext<'a> {
    pub step: &'a Step,
    /// A copy, since a drag of the picture changes the session while the rest is painted.
    pub now: &'a Trial,
    pub start: &'a Trial,
    /// For prose, with the values of `now`.
    pub setter: Typesetter<'a>,
    /// Sizes on the page are multiplied by this.
    pub unit: f32,
}

pub enum Change {
    Slide(SliderTarget, f64),
    Toggle(Switch),
}
