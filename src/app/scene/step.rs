//! One step of a lesson: what it says, and what it shows. `docs/lessons.md` describes the keys.

use std::ops::Range;

use glam::{DAffine3, DMat4, DQuat, DVec2, DVec3, DVec4, EulerRot};
use orbitlens::camera::{Camera, Convention};

use super::{CameraSpec, Controls, Objects};
use crate::text::words;

words! {
    /// Lines and labels in the view from outside, or a figure in its place.
    enum Drawing {
        Grid: "grid", Axes: "axes", Eye: "eye", Up: "up", Frame: "uvn", Angles: "angles", Volume: "volume",
        Planes: "planes", Picture: "picture", Projector: "projector", LeftPlane: "left plane", Ray: "ray",
        Side: "side view", Depth: "depth plot",
    }
}

words! {
    /// A matrix, or a few lines of live arithmetic.
    enum Numbers {
        Model: "M", View: "V", Projection: "P", Product: "PV", Frame: "frame", Move: "move", Scale: "scale",
        Squash: "squash", ModelSums: "M sums", ViewSums: "V sums", ProjectionSums: "P sums",
        SquashSums: "squash sums", Pose: "pose", Bounds: "bounds", Similar: "similar", Divide: "divide",
        Height: "height", Gap: "gap", LeftPlane: "left plane", Ray: "ray",
    }
}

words! {
    /// A number that a slider or a field shows and sets: see `session/quantity.rs`.
    enum Quantity {
        Azimuth: "azimuth", Polar: "polar", Distance: "distance", Pan: "pan", FovY: "fov_y",
        DollyZoom: "dolly_zoom", Height: "height", Near: "near", Far: "far", Left: "left", Right: "right",
        Bottom: "bottom", Top: "top", MoveX: "move_x", MoveY: "move_y", MoveZ: "move_z", Turn: "turn", Scale: "scale";
        UnzoomedSize, Zoom
    }
}

words! {
    enum Switch { Projection: "projection", ReversedZ: "reversed_z", Trackball: "trackball", Order: "order", }
}

words! {
    /// Their words are `explain`'s codes.
    enum Mistake { OpenglDepth: "opengl-depth", MixedHands: "mixed-hands", NotInverted: "not-inverted", UpsideDown: "upside-down", }
}

#[derive(Clone, Debug, Default)]
pub struct Step {
    pub text: String,
    /// Each is the scene's own, with the step's keys in place.
    pub camera: CameraSpec,
    pub controls: Controls,
    pub object: Option<Movable>,
    pub show: Vec<Drawing>,
    pub numbers: Vec<Numbers>,
    /// The row and column of each cell to light up.
    pub light: Vec<[usize; 2]>,
    /// From -1, local space, to 3, NDC.
    pub stage: f64,
    /// The observer's polar angle and azimuth in degrees, where 0 is behind the camera.
    pub look: Option<[f64; 2]>,
    pub trace: Option<Traced>,
    /// Where the picking ray starts, as shares of the picture.
    pub pixel: Option<DVec2>,
    /// Each with its two ends.
    pub sliders: Vec<(Quantity, [f64; 2])>,
    pub stage_slider: Option<[f64; 2]>,
    pub switches: Vec<Switch>,
    pub mistake: Option<Mistake>,
}

/// A point (w = 1) or a direction (w = 0), in an object's local space or in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Traced {
    pub object: Option<usize>,
    pub local: DVec4,
}

impl Traced {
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
    /// 0 for T · R · S, and 1 for R · T · S.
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
    /// Whether it lets the learner reverse Z, or shows what that does to depth.
    pub fn teaches_reversed_z(&self) -> bool {
        let shows_depth =
            self.show.contains(&Drawing::Depth) || self.numbers.contains(&Numbers::Gap);
        self.switches.contains(&Switch::ReversedZ)
            || (shows_depth && self.camera.reversed_z == Some(true))
    }
}

impl Quantity {
    pub fn moves_an_object(self) -> bool {
        matches!(self, Self::MoveX | Self::MoveY | Self::MoveZ | Self::Turn | Self::Scale)
    }
}

impl Mistake {
    /// P and V as a WebGPU program with this mistake would have them.
    pub fn matrices(self, camera: &Camera) -> [DMat4; 2] {
        let (p, v) =
            (camera.clip_from_view(Convention::WebGpu), camera.view_from_world(Convention::WebGpu));
        match self {
            Self::OpenglDepth => [camera.clip_from_view(Convention::OpenGl), v],
            Self::MixedHands => [camera.clip_from_view(Convention::Direct3d), v],
            Self::NotInverted => [p, v.inverse()],
            Self::UpsideDown => [camera.clip_from_view(Convention::Vulkan), v],
        }
    }
}
