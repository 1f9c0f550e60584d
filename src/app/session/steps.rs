//! Going through a lesson's steps.

use std::sync::Arc;

use anyhow::{Result, ensure};
use orbitlens::camera::Camera;
use orbitlens::controls::{Action, Input, Limits, Modifiers};

use super::moving::{MovingObject, TRANSITION};
use super::{Event, InitialView, Session};
use crate::document::Source;
use crate::lesson::course::LESSONS;
use crate::lesson::step::{Placement, Step, Switch};
use crate::scene::Scene;

impl Session {
    pub fn step(&self) -> Option<&Step> {
        self.home.step(&self.loaded)
    }

    /// From 0.
    pub fn step_index(&self) -> Option<usize> {
        self.home.step
    }

    pub fn steps_begun(&self) -> u64 {
        self.steps_begun
    }

    /// Whether the way into the lesson leads back to a step that was left.
    pub fn has_left_a_step(&self) -> bool {
        self.left_step.is_some()
    }

    pub fn own_lesson(&self) -> Option<&(Source, Arc<Scene>)> {
        self.own_lesson.as_ref()
    }

    pub(super) fn has_object(&self) -> bool {
        self.step().is_some_and(|step| step.object.is_some())
    }

    /// Where the step's object is going to be.
    pub fn placement(&self) -> Placement {
        // In a step without one, it is the last step's that moves, on its way back.
        self.moving
            .as_ref()
            .filter(|_| self.has_object())
            .map(MovingObject::goal)
            .unwrap_or_default()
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
        // From the bare scene, either way leads back to the step that was left.
        let resumed = self.left_step.or((count > 0).then_some(0));
        let wanted = here.map_or(resumed, |index| index.checked_add_signed(count));
        if let Some(index) = wanted.filter(|index| *index < self.loaded.steps.len()) {
            return self.apply(Event::step(index)).map(|()| true);
        }
        let Some(lesson) = here.and(self.neighbour(count)) else { return Ok(false) };
        self.apply(Event::Open { scene: Source::Lesson(lesson) })?;
        let index = if count > 0 { 0 } else { self.loaded.steps.len() - 1 };
        self.apply(Event::step(index)).map(|()| true)
    }

    /// A step is whole in itself: nothing of the last one stays, but for the way from there.
    pub(super) fn enter_step(&mut self, index: Option<usize>) -> Result<()> {
        let (name, count) = (self.source.name(), self.loaded.steps.len());
        if let Some(number) = index.map(|index| index + 1) {
            ensure!(count > 0, "{name} has no steps; leave out --step, or add a [[step]]");
            ensure!(number <= count, "{name} has no step {number}; choose one from 1 to {count}");
        }
        let before = *self.destination();
        self.left_step = self.home.step.or(self.left_step);
        self.steps_begun += 1;
        self.start_from(InitialView { step: index, file_camera: None, ..self.home })?;
        let (last, scene) = (self.moving.take(), self.home.drawn(&self.loaded));
        self.moving = MovingObject::for_step(last, self.home.step(&self.loaded), scene)?;
        (self.slider_values, self.at_step_start) = Default::default();
        if self.step().is_some_and(|step| step.frame.is_some() || !step.follow.is_empty()) {
            self.at_step_start = Some(Arc::new(self.fork()));
            let _ = self.follow();
        }
        self.glide_from(before);
        Ok(())
    }

    /// Animates from `before` to the step's camera. The step's limits are lifted while `before` is
    /// set, or the move would start with a jump into them.
    fn glide_from(&mut self, before: Camera) {
        let (goal, settings) = (*self.destination(), *self.controller.settings());
        self.controller.configure(|passing| {
            (passing.transition, passing.limits) = (TRANSITION, Limits::default())
        });
        let pose = before.pose().with_real_up(goal.pose().real_up()).unwrap_or(before.pose());
        self.controller.set_camera(before.with_pose(pose));
        self.controller.configure(|passing| passing.limits = settings.limits);
        self.controller.animate_to(goal);
        self.controller.configure(|own| *own = settings);
    }

    /// In a step with `prose`, the key for Reset puts back all of it, and a key works no switch that
    /// the step fixes. `None` leaves the input to the controller.
    pub(super) fn key_in_step(&mut self, input: Input) -> Option<Result<bool>> {
        let (index, step) = self.home.step.zip(self.step()).filter(|(_, step)| step.has_prose)?;
        match self.action_of(input)? {
            // A repeat is left to the controller, which ignores it.
            Action::Reset if !matches!(input, Input::Key { repeat: true, .. }) => {
                Some(self.apply(Event::step(index)).map(|()| true))
            }
            action => {
                Switch::worked_by(action).filter(|switch| step.fixes(*switch)).map(|_| Ok(false))
            }
        }
    }

    /// What a key is bound to. A spare Shift is forgiven, as the controller forgives it.
    fn action_of(&self, input: Input) -> Option<Action> {
        let Input::Key { key, modifiers, .. } = input else { return None };
        let is_held = |held| modifiers == held || modifiers == held | Modifiers::SHIFT;
        let mut keys = self.controller.bindings().keys();
        keys.find(|(own, held, _)| *own == key && is_held(*held)).map(|(.., action)| action)
    }

    /// A replay asks for what this step lacks. That is no error in a built-in lesson, whose steps
    /// change between releases.
    pub(super) fn refuse_unless_built_in(&self, what: String) -> Result<()> {
        ensure!(matches!(self.source, Source::Lesson(_)), "{what} here; go to a step that has one");
        Ok(())
    }

    pub(super) fn place(&mut self, placement: Placement) -> Result<()> {
        let Some(moving) = &mut self.moving else {
            return self.refuse_unless_built_in("no object can be placed".into());
        };
        moving.jump_to(placement, self.home.drawn(&self.loaded))?;
        self.controller.set_scene_bounds(moving.scene.objects.bounds);
        Ok(())
    }
}
