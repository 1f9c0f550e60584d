//! An object on its way to where a step has it.

use std::sync::Arc;

use anyhow::Result;
use glam::FloatExt;

use crate::lesson::step::{Movable, Placement, Step};
use crate::scene::Scene;

/// Seconds from one step to the next.
pub const TRANSITION: f64 = 0.7;

#[derive(Clone)]
pub struct MovingObject {
    /// The loaded scene, with the object where it is now.
    pub scene: Arc<Scene>,
    object: Movable,
    from: Placement,
    elapsed: f64,
}

impl MovingObject {
    /// The step's own object, or else the last one on its way back.
    pub fn for_step(
        last: Option<Self>,
        step: Option<&Step>,
        loaded: &Scene,
    ) -> Result<Option<Self>> {
        let back = |last: &Self| Movable { placement: last.object.usual, ..last.object.clone() };
        let own = step.and_then(|step| step.object.clone());
        let Some(object) = own.or(last.as_ref().map(back)) else { return Ok(None) };
        let same = last.filter(|last| last.object.parts == object.parts);
        let from = same.map_or(object.usual, |last| last.now());
        let scene = Arc::new(loaded.with_placed(&object, &from)?);
        Ok(Some(Self { scene, object, from, elapsed: 0.0 }))
    }

    pub fn goal(&self) -> Placement {
        self.object.placement
    }

    pub fn is_on_its_way(&self) -> bool {
        self.elapsed < TRANSITION
    }

    pub fn jump_to(&mut self, placement: Placement, loaded: &Scene) -> Result<()> {
        self.scene = Arc::new(loaded.with_placed(&self.object, &placement)?);
        (self.object.placement, self.elapsed) = (placement, TRANSITION);
        Ok(())
    }

    pub fn advance(&mut self, seconds: f64, loaded: &Scene) {
        self.elapsed += seconds;
        if let Ok(scene) = loaded.with_placed(&self.object, &self.now()) {
            self.scene = Arc::new(scene);
        }
    }

    fn now(&self) -> Placement {
        let t = self.elapsed.smoothstep(0.0, TRANSITION);
        if self.is_on_its_way() { self.from.toward(&self.goal(), t) } else { self.goal() }
    }
}
