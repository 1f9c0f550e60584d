//! What the views show besides the scene.

use glam::{DVec2, DVec4};
use orbitlens::camera::{Camera, Convention};

use crate::scene::Objects;
use crate::scene::step::{Drawing, Traced};

#[derive(Default)]
pub struct Subject {
    pub drawings: Vec<Drawing>,
    /// Whether it is all that there is to show, as in the inspector, and not a step's choice.
    pub is_everything: bool,
    pub traced: Option<Traced>,
    /// Where the picking ray starts, as shares of the picture.
    pub pixel: Option<DVec2>,
    pub pasted: Option<Camera>,
    pub convention: Convention,
}

impl Subject {
    pub fn shows(&self, drawing: Drawing) -> bool {
        self.drawings.contains(&drawing)
    }

    pub fn ray_start(&self) -> DVec2 {
        self.pixel.unwrap_or(DVec2::splat(0.5))
    }

    /// The traced point or direction, in the world.
    pub fn point(&self, objects: &Objects) -> Option<DVec4> {
        self.traced.map(|traced| traced.world(objects))
    }

    /// A step keeps its point until another is found, and one that has none gets none.
    pub fn retrace(&mut self, found: Option<Traced>) {
        self.traced =
            if self.is_everything { found } else { self.traced.and(found.or(self.traced)) };
    }
}
