//! The data that every part of the page is drawn from, and the changes that the parts can request.

use crate::lesson::{Mistake, SliderTarget, Step, StepState, Switch};
use crate::ui::typeset::Typesetter;

/// Everything that is needed to draw one frame of the page.
#[derive(Clone, Copy)]
pub struct FrameContext<'a> {
    pub step: &'a Step,
    /// A copy of the step's state from the start of the frame. Dragging the picture changes the
    /// session in the middle of the frame, and all parts of the page must show the same values.
    pub state: &'a StepState,
    /// The state at the start of the step.
    pub initial: &'a StepState,
    /// A typesetter with the size of the prose and the values of `state`.
    pub typesetter: Typesetter<'a>,
    /// The factor by which all sizes on the page are multiplied. It depends on the window's size.
    pub scale: f32,
}

/// A change that the learner made with a widget. It is applied after the frame has been drawn.
pub enum Change {
    Slide(SliderTarget, f64),
    Toggle(Switch),
    Guess(Mistake),
}
