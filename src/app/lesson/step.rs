//! The definition of one step of a lesson. A step is one page, with text, a figure and controls.
//!
//! The *figure* is the step's diagram, and its elements, such as points and arrows, are called
//! *marks*. The *picture* is the image that the camera renders. A *symbol* is a name that the
//! lesson file defines for use in formulas. `docs/lesson-file.md` describes the keys that a step is
//! read from.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec4};

use super::article::Article;
use super::figure::{Figure, Mark};
use super::glossary::Glossary;
use super::mistake::Mistake;
use super::prose::{Line, Prose};
use super::quantity::Quantity;
use super::slider::{Slider, SliderTarget};
use super::switch::Switch;
use super::task::{Question, Task};
use crate::formula::{Evaluator, Formula, Symbols};
use crate::scene::{CameraSpec, Controls, NamedObject, Placement, Scene};
use crate::text::named_enum;

/// One step of a lesson. It does not change after the file has been loaded.
#[derive(Default)]
pub struct Step {
    /// The position of the step in its lesson, counting from 0.
    pub index: usize,
    /// The name under which the learner's progress in this step is stored. The name is unique in
    /// the lesson. It is based on the title, so that it stays the same when steps are added or
    /// reordered.
    pub id: String,
    pub setup: Setup,
    pub symbols: Arc<Symbols>,
    pub sliders: Vec<Slider>,
    pub switches: Vec<Switch>,
    pub follow: Vec<FollowRule>,

    pub title: Prose,
    pub prose: Article,
    /// Whether the step's text came from the `prose` key instead of the `text` key, which has no
    /// markup. In a step with `text`, all keyboard shortcuts work as they do outside a lesson.
    pub has_prose: bool,
    /// The derivation (a sequence of formulas, one on each line) that is shown below the text.
    pub formulas: Vec<Line>,
    /// The calculations that are shown below the figure. Each inner list is one block of formulas.
    pub working: Vec<Vec<Line>>,
    /// The row and column, counting from 0, of each element to highlight in the matrices of
    /// [`Self::working`].
    pub highlights: Vec<[usize; 2]>,
    pub task: Option<Task>,
    pub code: String,
    /// The coordinate spaces to highlight in the top bar.
    pub spaces: Vec<Space>,
    /// The terms that the text can link to.
    pub glossary: Arc<Glossary>,

    pub figure: Option<Figure>,
    pub picture: PictureSize,
    /// Marks that are drawn over the camera's picture, with positions in NDC.
    pub overlay: Vec<Mark>,
    /// Whether the step uses a predefined drawing (the `show` key) or a predefined block of
    /// formulas (the `numbers` key) that is about the depth buffer.
    pub shows_depth: bool,
    pub cost: StepCost,
}

/// Estimates of the amount of computation that a step needs, in [operations](super::limits).
#[derive(Clone, Copy, Debug, Default)]
pub struct StepCost {
    /// The cost of moving, rotating or scaling the step's object.
    pub moving_object: usize,
    /// The cost of applying each [`FollowRule`] once.
    pub follow_pass: usize,
    /// The cost of computing the positions of all marks.
    pub figure: usize,
}

/// The scene and the camera that a step starts with.
#[derive(Default)]
pub struct Setup {
    /// The document's scene, or a copy with extruded meshes if the step has `solid = true`.
    pub scene: Arc<Scene>,
    /// The document's camera, with the step's own keys applied.
    pub camera: CameraSpec,
    /// The document's controls, with the step's own keys applied.
    pub controls: Controls,
    pub object: Option<StepObject>,
    /// The initial value of the symbol `stage`. It selects the coordinate space in which predefined
    /// drawings are shown, from -1 (local space) to 3 (NDC).
    pub stage: f64,
    pub markers: Markers,
}

/// An object of the scene that a step moves.
pub struct StepObject {
    pub object: Arc<NamedObject>,
    /// The position, rotation and scale at the start of the step.
    pub placement: Placement,
}

/// Inputs of a step's formulas that are stored separately from the camera and the scene, such as
/// the traced point. Changing them never moves the camera. They are not related to the marks of a
/// figure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Markers {
    pub traced: Option<TracedPoint>,
    /// The pixel where the picking ray starts, as a fraction of the window's size.
    pub pixel: Option<DVec2>,
    /// The deliberate error in the camera's matrices. It is removed when the question is answered
    /// correctly.
    pub mistake: Option<Mistake>,
    /// Whether the step's question has been answered correctly, now or on an earlier visit.
    pub is_answered: bool,
}

/// A point (w = 1) or a direction (w = 0) whose coordinates the step shows in each coordinate
/// space, from local space to pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TracedPoint {
    /// The index of an object. The coordinates in `local` are in the local space of that object, or
    /// in world space if this is `None`.
    pub object: Option<usize>,
    pub local: DVec4,
}

impl TracedPoint {
    pub fn world_from_local(&self, scene: &Scene) -> DMat4 {
        self.object.map_or(DMat4::IDENTITY, |object| scene.world_from_local(object).into())
    }

    pub fn world(&self, scene: &Scene) -> DVec4 {
        self.world_from_local(scene) * self.local
    }
}

/// One entry of a step's `follow` table, such as `far = "near + 1"`. It recomputes a setting from a
/// formula after every change.
pub struct FollowRule {
    pub target: FollowTarget,
    pub formula: Formula,
    /// The file, line and key of the rule, for messages.
    pub location: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FollowTarget {
    /// The camera's position and orientation, as the matrix from view space to world space.
    Frame,
    Quantity(Quantity),
}

named_enum! {
    /// The coordinate spaces that a vertex passes through on its way to the screen, in order.
    enum Space {
        Local: "local",
        World: "world",
        View: "view",
        Clip: "clip",
        Ndc: "NDC",
        Pixel: "pixel",
    }
}

impl Space {
    /// Returns the name of the glossary term that explains this space.
    pub fn term(self) -> &'static str {
        match self {
            Self::Local => "local space",
            Self::World => "world space",
            Self::View => "view space",
            Self::Clip => "clip space",
            Self::Ndc => "NDC",
            Self::Pixel => "pixel coordinates",
        }
    }
}

/// The size of the camera's picture on the lesson page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum PictureSize {
    None,
    #[default]
    Small,
    Large,
}

named_enum! { PictureSize { None: "none", Small: "small", Large: "large" } }

impl Step {
    /// Returns the whole text of the step without markup, with empty lines between paragraphs.
    pub fn plain_text(&self, evaluator: &Evaluator<'_>) -> String {
        let mut paragraphs = self.prose.plain_paragraphs(evaluator);
        if !self.formulas.is_empty() {
            paragraphs.push(Line::plain_text(&self.formulas, evaluator));
        }
        if let Some(task) = &self.task {
            paragraphs.extend(task.plain_paragraphs(evaluator));
        }
        paragraphs.join("\n\n")
    }

    pub fn has_checked_task(&self) -> bool {
        self.task.as_ref().is_some_and(Task::is_checked)
    }

    pub fn question(&self) -> Option<&Question> {
        self.task.as_ref()?.question.as_ref()
    }

    pub fn has_slider_for(&self, target: &SliderTarget) -> bool {
        self.sliders.iter().any(|slider| slider.target == *target)
    }

    /// Returns whether the step lets the learner reverse Z, or shows the effect of reversed Z.
    pub fn teaches_reversed_z(&self) -> bool {
        self.switches.contains(&Switch::ReversedZ)
            || (self.shows_depth && self.setup.camera.reversed_z == Some(true))
    }

    /// Returns whether `switch` is locked, so that the learner cannot change it.
    ///
    /// A step's formulas are usually correct for only one state of a switch, such as one
    /// projection. A switch is therefore locked unless the step lists it under `switches`.
    pub fn locks(&self, switch: Switch) -> bool {
        self.has_prose && !self.switches.contains(&switch)
    }
}
