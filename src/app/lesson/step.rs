//! One step of a lesson: what it says, and what it shows. `docs/lesson-file.md` describes the keys.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DQuat, DVec2, DVec3, DVec4, EulerRot};
use orbitlens::camera::{Camera, Convention};

use super::figure::{Figure, Mark};
use super::prose::{Line, Prose};
use super::slider::{Quantity, Slider};
use crate::formula::{Formula, Symbol};
use crate::scene::{CameraSpec, Controls, Objects, Scene};
use crate::text::named_enum;

/// The symbol that says which space the words of `show` draw in, and its values.
pub const STAGE: &str = "stage";
pub const STAGES: [(&str, f64); 6] = [
    ("local", -1.0),
    ("world", 0.0),
    ("view", 1.0),
    ("squashed", 2.0),
    ("moved", 2.0),
    ("ndc", 3.0),
];

named_enum! {
    /// A point's way to the screen.
    enum Space { Local: "local", World: "world", View: "view", Clip: "clip", Ndc: "NDC", Pixel: "pixel", }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum PictureSize {
    None,
    #[default]
    Small,
    Large,
}

named_enum! { PictureSize { None: "none", Small: "small", Large: "large" } }

named_enum! {
    /// A choice of two that a step may offer.
    enum Switch { Projection: "projection", ReversedZ: "reversed_z", Trackball: "trackball", Order: "order", }
}

named_enum! {
    /// A fault that a step's picture is drawn with. The words are `explain`'s codes.
    enum Mistake { OpenglDepth: "opengl-depth", MixedHands: "mixed-hands", NotInverted: "not-inverted", UpsideDown: "upside-down", }
}

#[derive(Clone, Default)]
pub struct Step {
    pub title: Prose,
    pub prose: Prose,
    /// Whether that came from `prose`, and not from `text`.
    pub has_prose: bool,
    pub symbols: Vec<Symbol>,
    /// The derivation, under the words.
    pub formulas: Vec<Line>,
    /// Blocks of live numbers, under the figure.
    pub working: Vec<Vec<Line>>,
    /// The row and column of each cell to light up there.
    pub light: Vec<[usize; 2]>,
    pub task: Option<Task>,
    pub code: String,
    pub spaces: Vec<Space>,
    pub figure: Option<Figure>,
    pub picture: PictureSize,
    /// Marks on the picture, in NDC.
    pub overlay: Vec<Mark>,
    /// Whether a ready-made figure or block is about the depth buffer.
    pub shows_depth: bool,

    /// These two are the scene's own, with the step's keys in place.
    pub camera: CameraSpec,
    pub controls: Controls,
    pub object: Option<Movable>,
    /// What is drawn in place of the scene, if its flat shapes are made solid.
    pub solids: Option<Arc<Scene>>,
    /// From -1, local space, to 3, NDC.
    pub stage: f64,
    pub trace: Option<TracedPoint>,
    /// Where the picking ray starts, as shares of the picture.
    pub pixel: Option<DVec2>,
    pub sliders: Vec<Slider>,
    pub switches: Vec<Switch>,
    /// Quantities that are kept equal to a formula.
    pub follow: Vec<(Quantity, Formula)>,
    /// The same for the camera's whole frame.
    pub frame: Option<Formula>,
    pub mistake: Option<Mistake>,
}

#[derive(Clone, Debug)]
pub struct Task {
    pub say: Prose,
    /// With `None` it is only something to try.
    pub done: Option<Formula>,
}

/// A point (w = 1) or a direction (w = 0), in an object's local space or in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TracedPoint {
    pub object: Option<usize>,
    pub local: DVec4,
}

impl TracedPoint {
    /// Its object's model matrix.
    pub fn model(&self, objects: &Objects) -> DMat4 {
        self.object.map_or(DMat4::IDENTITY, |object| objects.world_from_local(object).into())
    }

    pub fn world(&self, objects: &Objects) -> DVec4 {
        self.model(objects) * self.local
    }
}

/// An object that a step places anew.
#[derive(Clone, Debug)]
pub struct Movable {
    pub parts: Range<usize>,
    /// Each part's place within the object.
    pub object_from_local: Vec<DAffine3>,
    /// Where the scene has it, and where the step does.
    pub usual: Placement,
    pub placement: Placement,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub position: DVec3,
    /// In degrees.
    pub rotation: DVec3,
    pub scale: DVec3,
    /// 0 for T · R · S and 1 for R · T · S. It is between them on the way from step to step.
    pub turn_last: f64,
}

impl Default for Placement {
    fn default() -> Self {
        Self { position: DVec3::ZERO, rotation: DVec3::ZERO, scale: DVec3::ONE, turn_last: 0.0 }
    }
}

impl Placement {
    pub fn matrix(&self) -> DAffine3 {
        let angles = self.rotation.map(f64::to_radians);
        let turn = DQuat::from_euler(EulerRot::XYZ, angles.x, angles.y, angles.z);
        // A turn that comes after the move turns the move too.
        let position = self.position + (turn * self.position - self.position) * self.turn_last;
        DAffine3::from_scale_rotation_translation(self.scale, turn, position)
    }

    pub fn toward(&self, goal: &Self, t: f64) -> Self {
        Self {
            position: self.position.lerp(goal.position, t),
            rotation: self.rotation.lerp(goal.rotation, t),
            scale: self.scale.lerp(goal.scale, t),
            turn_last: self.turn_last * (1.0 - t) + goal.turn_last * t,
        }
    }
}

impl Step {
    /// Its words and its task, without markup.
    pub fn text(&self) -> String {
        let task = self.task.as_ref().map(|task| &task.say);
        Vec::from_iter([&self.prose].into_iter().chain(task).map(|prose| &*prose.plain)).join(" ")
    }

    /// Whether it lets the learner reverse Z, or shows what that does to depth.
    pub fn teaches_reversed_z(&self) -> bool {
        self.switches.contains(&Switch::ReversedZ)
            || (self.shows_depth && self.camera.reversed_z == Some(true))
    }

    /// Whether its formulas are about one side of a switch, so that the other would be nonsense.
    pub fn fixes(&self, switch: Switch) -> bool {
        self.has_prose && !self.switches.contains(&switch)
    }
}

impl Mistake {
    /// P and V as a WebGPU program with this mistake would have them. With none, they are right for
    /// `convention`.
    pub fn matrices(mistake: Option<Self>, camera: &Camera, convention: Convention) -> [DMat4; 2] {
        let v = camera.view_from_world(Convention::WebGpu);
        match mistake {
            None => [camera.clip_from_view(convention), camera.view_from_world(convention)],
            Some(Self::OpenglDepth) => [camera.clip_from_view(Convention::OpenGl), v],
            Some(Self::MixedHands) => [camera.clip_from_view(Convention::Direct3d), v],
            Some(Self::NotInverted) => [camera.clip_from_view(Convention::WebGpu), v.inverse()],
            Some(Self::UpsideDown) => [camera.clip_from_view(Convention::Vulkan), v],
        }
    }
}
