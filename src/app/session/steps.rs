//! Going through a lesson's steps.

use anyhow::{Result, ensure};
use orbitlens::controls::Limits;

use super::moving::{MovingObject, TRANSITION};
use super::{Event, Home, Session};
use crate::scene::Source;
use crate::scene::lessons::LESSONS;
use crate::scene::step::{Placement, Step};

impl Session {
    pub fn step(&self) -> Option<&Step> {
        self.home.step(&self.scene)
    }

    /// From 0.
    pub fn step_index(&self) -> Option<usize> {
        self.home.step
    }

    /// Where the step's object is going to be.
    pub fn placement(&self) -> Placement {
        self.moving.as_ref().map(MovingObject::goal).unwrap_or_default()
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
        let (name, count) = (self.source.name(), self.scene.steps.len());
        if let Some(number) = index.map(|index| index + 1) {
            ensure!(count > 0, "{name} has no steps; leave out --step, or add a [[step]]");
            ensure!(number <= count, "{name} has no step {number}; choose one from 1 to {count}");
        }
        let before = *self.destination();
        self.start_from(Home { step: index, file_camera: None, ..self.home })?;
        let (goal, settings) = (*self.destination(), *self.controller.settings());
        self.controller.configure(|passing| {
            (passing.transition, passing.limits) = (TRANSITION, Limits::default())
        });
        self.controller.set_camera(before);
        self.controller.configure(|passing| passing.limits = settings.limits);
        self.controller.animate_to(goal);
        self.controller.configure(|own| *own = settings);
        self.moving = MovingObject::for_step(self.moving.take(), self.step(), &self.scene)?;
        Ok(())
    }
}
