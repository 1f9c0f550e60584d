//! Deliberately broken cameras, and the quiz in which the learner identifies the mistake.

use glam::DMat4;
use orbitlens::camera::{Camera, Convention};

use crate::text::{NamedEnum, named_enum};

named_enum! {
    /// A common mistake in a program's camera matrices. `orbitlens explain` uses the same names.
    enum Mistake {
        /// P maps depth to the range -1 to 1, but WebGPU expects 0 to 1.
        OpenglDepth: "opengl-depth",
        /// P is left-handed, but V is right-handed.
        MixedHands: "mixed-hands",
        /// V is the camera's frame instead of the inverse of that frame.
        NotInverted: "not-inverted",
        /// P is for Vulkan, whose y axis points down.
        UpsideDown: "upside-down",
    }
}

pub struct CameraMatrices {
    pub projection: DMat4,
    pub view: DMat4,
}

impl CameraMatrices {
    pub fn projection_view(&self) -> DMat4 {
        self.projection * self.view
    }
}

/// Returns the projection and view matrices that a WebGPU program would compute if it contained
/// `mistake`.
///
/// Without a mistake, it returns the correct matrices for `convention`.
pub fn camera_matrices(
    camera: &Camera,
    mistake: Option<Mistake>,
    convention: Convention,
) -> CameraMatrices {
    let (projection_convention, view_convention) = match mistake {
        None => (convention, convention),
        Some(Mistake::OpenglDepth) => (Convention::OpenGl, Convention::WebGpu),
        Some(Mistake::MixedHands) => (Convention::Direct3d, Convention::WebGpu),
        Some(Mistake::NotInverted) => (Convention::WebGpu, Convention::WebGpu),
        Some(Mistake::UpsideDown) => (Convention::Vulkan, Convention::WebGpu),
    };
    let mut view = camera.view_from_world(view_convention);
    if mistake == Some(Mistake::NotInverted) {
        view = view.inverse();
    }
    CameraMatrices { projection: camera.clip_from_view(projection_convention), view }
}

/// A multiple-choice question that asks which mistake a camera has. The learner can guess until
/// they are right.
#[derive(Clone)]
pub struct Quiz {
    /// All mistakes, in the order in which they are offered.
    pub choices: Vec<Mistake>,
    pub answer: Mistake,
    guesses: Vec<Mistake>,
}

impl Quiz {
    /// Creates a quiz whose choices are shuffled using `step_text` as the seed.
    ///
    /// The position of a choice does not reveal the answer, and it is the same on every visit.
    pub fn new(answer: Mistake, step_text: &str) -> Self {
        let mut seed: usize = step_text.bytes().map(usize::from).sum();
        let mut remaining = Mistake::variants();
        let mut choices = Vec::new();
        while !remaining.is_empty() {
            let count = remaining.len();
            let (_, choice) = remaining.remove(seed % count);
            choices.push(choice);
            seed /= count;
        }
        Self { choices, answer, guesses: Vec::new() }
    }

    /// Records a guess. Guesses after the correct one are ignored.
    pub fn guess(&mut self, guess: Mistake) {
        if !self.is_solved() {
            self.guesses.push(guess);
        }
    }

    pub fn last_guess(&self) -> Option<Mistake> {
        self.guesses.last().copied()
    }

    pub fn has_guessed(&self, choice: Mistake) -> bool {
        self.guesses.contains(&choice)
    }

    pub fn is_solved(&self) -> bool {
        self.last_guess() == Some(self.answer)
    }
}
