//! Going through a lesson's steps.

use std::sync::Arc;

use anyhow::{Context, Result, bail};
use glam::FloatExt;
use orbitlens::controls::Limits;

use super::{Event, Home, Session};
use crate::scene::lessons::LESSONS;
use crate::scene::step::{Movable, Placement, Step};
use crate::scene::{Scene, Source};

/// Seconds from one step to the next.
const TRANSITION: f64 = 0.7;

/// An object on its way to where a step has it.
pub struct Moved {
    pub scene: Arc<Scene>,
    /// Its placement is the goal.
    object: Movable,
    from: Placement,
    elapsed: f64,
}

impl Moved {
    pub fn is_on_its_way(&self) -> bool {
        self.elapsed < TRANSITION
    }

    fn now(&self) -> Placement {
        let (goal, t) = (self.object.placement, self.elapsed.smoothstep(0.0, TRANSITION));
        if self.is_on_its_way() { self.from.toward(&goal, t) } else { goal }
    }
}

impl Session {
    pub fn step(&self) -> Option<&Step> {
        self.scene.steps.get(self.home.step?)
    }

    /// From 0.
    pub fn step_index(&self) -> Option<usize> {
        self.home.step
    }

    /// Where the step's object is going to be.
    pub fn placement(&self) -> Placement {
        self.moved.as_ref().map(|moved| moved.object.placement).unwrap_or_default()
    }

    /// The lesson that this one's first or last step leads to.
    pub fn neighbour(&self, count: isize) -> Option<usize> {
        let Source::Lesson(index) = self.source else { return None };
        index.checked_add_signed(count).filter(|index| *index < LESSONS.len())
    }

    pub(super) fn change_lesson(&mut self, count: isize) -> Result<bool> {
        let stepping = self.step().is_some();
        self.apply(Event::Open { scene: self.source.lesson_after(count) })?;
        if stepping {
            self.apply(Event::step(0))?;
        }
        Ok(true)
    }

    /// One step on or back, and past the end to the next lesson. Returns whether there was one.
    pub fn change_step(&mut self, count: isize) -> Result<bool> {
        let here = self.home.step;
        let wanted = here.map_or((count > 0).then_some(0), |index| index.checked_add_signed(count));
        if let Some(index) = wanted.filter(|index| *index < self.scene.steps.len()) {
            return self.apply(Event::step(index)).map(|()| true);
        }
        let Some(lesson) = here.and(self.neighbour(count)) else { return Ok(false) };
        self.apply(Event::Open { scene: Source::Lesson(lesson) })?;
        let index = if count > 0 { 0 } else { self.scene.steps.len() - 1 };
        self.apply(Event::step(index)).map(|()| true)
    }

    /// A step is whole in itself: nothing of the last one stays, but for the way from there.
    pub(super) fn enter_step(&mut self, index: Option<usize>) -> Result<()> {
        match (index, self.scene.steps.len()) {
            (Some(_), 0) => {
                bail!("{} has no steps; leave out --step, or add a [[step]]", self.source.name())
            }
            (Some(index), count) if index >= count => {
                bail!(
                    "{} has no step {}; choose one from 1 to {count}",
                    self.source.name(),
                    index + 1
                )
            }
            _ => {}
        }
        let before = *self.controller.destination();
        self.start_from(Home { step: index, file_camera: None, ..self.home })?;
        let (goal, settings) = (*self.controller.destination(), *self.controller.settings());
        self.controller.configure(|passing| {
            (passing.transition, passing.limits) = (TRANSITION, Limits::default())
        });
        self.controller.set_camera(before);
        self.controller.configure(|passing| passing.limits = settings.limits);
        self.controller.animate_to(goal);
        self.controller.configure(|own| *own = settings);

        let last = self.moved.take();
        let back = last
            .as_ref()
            .map(|last| Movable { placement: last.object.usual, ..last.object.clone() });
        let Some(object) = self.step().and_then(|step| step.object.clone()).or(back) else {
            return Ok(());
        };
        let from = last
            .filter(|last| last.object.parts == object.parts)
            .map_or(object.usual, |last| last.now());
        let scene = Arc::new(self.scene.with_placed(&object, &from)?);
        self.moved = Some(Moved { scene, object, from, elapsed: 0.0 });
        Ok(())
    }

    pub(super) fn place(&mut self, placement: &Placement) -> Result<()> {
        let moved = self
            .moved
            .as_mut()
            .context("no object can be placed here; go to a step that has one")?;
        moved.scene = Arc::new(self.scene.with_placed(&moved.object, placement)?);
        (moved.object.placement, moved.elapsed) = (*placement, TRANSITION);
        self.controller.set_scene_bounds(moved.scene.objects.bounds);
        Ok(())
    }

    pub(super) fn advance_object(&mut self, seconds: f64) {
        let Some(moved) = self.moved.as_mut().filter(|moved| moved.is_on_its_way()) else { return };
        moved.elapsed += seconds;
        if let Ok(scene) = self.scene.with_placed(&moved.object, &moved.now()) {
            self.controller.set_scene_bounds(scene.objects.bounds);
            moved.scene = Arc::new(scene);
        }
    }
}
