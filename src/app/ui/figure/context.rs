//! The data from which one frame of a step's figure and picture is drawn.
//!
//! The *figure* is the step's diagram. The *picture* is the image that the lesson's camera renders.

use crate::lesson::StepState;
use crate::ui::typeset::Typesetter;

/// The font size of a lesson's text, in points. The sizes of labels and captions are relative to it.
pub const TEXT_SIZE: f32 = 17.0;
/// The height that is reserved for a caption above the picture or above a block of formulas.
pub const CAPTION_HEIGHT: f32 = 24.0;

#[derive(Clone, Copy)]
pub struct FigureContext<'a> {
    /// A copy of the step's state from the start of the frame.
    pub state: &'a StepState,
    /// The state that the step had when it was opened.
    pub initial: &'a StepState,
    /// A typesetter with the size of the lesson's text, which evaluates formulas in `state`.
    pub typesetter: Typesetter<'a>,
    /// The factor by which all sizes are multiplied.
    pub scale: f32,
    /// Whether the figure's caption is drawn above it.
    pub shows_caption: bool,
    /// Whether hints such as "drag to rotate" are drawn.
    pub shows_hints: bool,
}
