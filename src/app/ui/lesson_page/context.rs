//! The data that every part of the page is drawn from, and the changes that the parts can request.

use super::links::LinkInput;
use crate::lesson::feedback::TaskStatus;
use crate::lesson::task::Answer;
use crate::lesson::{SliderTarget, Step, StepState, Switch};
use crate::ui::typeset::Typesetter;

/// Everything that is needed to draw one frame of the page.
#[derive(Clone, Copy)]
pub struct FrameContext<'a> {
    pub step: &'a Step,
    /// A copy of the step's state from the start of the frame. A drag can move the camera in the
    /// middle of a frame, and this copy makes all parts of the page show the same values.
    pub state: &'a StepState,
    /// The state that the step had when it was opened, before the learner changed anything.
    pub initial: &'a StepState,
    pub task_status: TaskStatus,
    /// A typesetter that uses the normal font size, and evaluates formulas with the values in
    /// `state`.
    pub typesetter: Typesetter<'a>,
    pub links: &'a LinkInput,
    /// The factor by which all sizes on the page are multiplied. It depends on the window's size.
    pub scale: f32,
}

impl FrameContext<'_> {
    /// Returns a copy in which the font size is multiplied by `factor`.
    pub fn with_text_scale(self, factor: f32) -> Self {
        Self { typesetter: self.typesetter.scaled(factor), ..self }
    }
}

/// A change that the learner made with a widget. It is applied after the frame has been drawn.
pub enum Change {
    Slide(SliderTarget, f64),
    Toggle(Switch),
    Answer(Answer),
}
