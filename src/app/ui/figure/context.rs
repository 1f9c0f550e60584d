//! The data from which one frame of a step's diagram and camera image is drawn.
//!
//! In the code, *figure* means the step's diagram, and *picture* means the image that the lesson's
//! camera renders.

use crate::lesson::StepState;
use crate::ui::typeset::Typesetter;

/// The font size of a lesson's text, in points. The sizes of labels and captions are relative to it.
pub const TEXT_SIZE: f32 = 17.0;
/// The height in points that is reserved for a caption above the camera's image or above a block of
/// formulas.
pub const CAPTION_HEIGHT: f32 = 24.0;

#[derive(Clone, Copy)]
pub struct FigureContext<'a> {
    /// A copy of the step's state from the start of the frame.
    pub state: &'a StepState,
    /// The state that the step had when it was opened.
    pub initial: &'a StepState,
    /// Lays out text at the lesson's font size. Formulas are evaluated with the values in `state`.
    pub typesetter: Typesetter<'a>,
    /// The factor by which all sizes are multiplied.
    pub scale: f32,
    /// Whether the figure's caption is drawn above it.
    pub shows_caption: bool,
    /// Whether hints such as "drag to rotate" are drawn.
    pub shows_hints: bool,
}
