//! The effect of each [`Event`] on a [`Session`].

use std::num::NonZeroUsize;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use glam::DVec2;
use orbitlens::camera::Viewport;

use super::Session;
use super::initial_view::InitialView;
use super::mode::Mode;
use super::replay::{Event, NotNegative, Setting};
use super::transition::Transition;
use crate::document::{Document, Source};
use crate::lesson::Edit;
use crate::lesson::task::Answer;
use crate::scene::{Controls, Placement};
use crate::text::excerpt;

impl Session {
    /// Performs an event that is not an input for the controller.
    pub(super) fn perform(&mut self, event: &Event) -> Result<()> {
        match *event {
            Event::Wait { seconds: NotNegative(seconds) } => self.advance(seconds),
            Event::Settle {} => {
                self.transition = None;
                self.mode.view_mut().finish_motion();
            }
            Event::Open { ref scene } => {
                self.replace_document(scene.clone(), scene.load()?)?;
            }
            Event::Set { toml: Setting::Camera(ref spec) } => {
                self.mode.view_mut().set_camera(spec)?
            }
            Event::Set { toml: Setting::Controls(ref controls) } => {
                self.mode.view_mut().set_controls(controls);
            }
            Event::UpAxis { up } => {
                let controls = self.controls();
                self.restart_camera(InitialView {
                    up: Some(up),
                    file_camera: None,
                    ..self.initial_view
                })?;
                self.mode.view_mut().set_controls(&controls);
            }
            Event::Camera { index } => {
                self.restart_camera(InitialView { file_camera: index, ..self.initial_view })?;
            }
            Event::Step { number } => self.enter_step(number.map(|number| number.get() - 1))?,
            Event::Place { position, rotation, scale, turn_last } => {
                self.place(Placement { position, rotation, scale, rotate_last: turn_last.into() })?;
            }
            Event::Slide { ref symbol, value } => self.slide(symbol, value)?,
            Event::Answer { choice, value } => self.answer(choice, value)?,
            Event::Action { action } => self.mode.view_mut().perform(action),
            // `apply` converts these events to an `Input`, so they do not arrive here.
            Event::Down { .. }
            | Event::Move { .. }
            | Event::Up { .. }
            | Event::Wheel { .. }
            | Event::Pinch { .. }
            | Event::Scroll { .. }
            | Event::Twist { .. }
            | Event::DoubleTap { .. }
            | Event::Touch { .. }
            | Event::Key { .. }
            | Event::Resize { .. }
            | Event::Blur {} => {}
        }
        Ok(())
    }

    /// Records a successful event, and updates everything that depends on the camera.
    pub(super) fn finish_event(&mut self, event: &Event) {
        self.record(event);
        if let Some(state) = self.mode.step_state_mut() {
            state.apply_follow();
        }
        if let Some(transition) = &mut self.transition {
            transition.update(&self.mode);
        }
    }

    pub(super) fn record(&mut self, event: &Event) {
        if let Some(recorder) = &mut self.recorder {
            recorder.write(event);
        }
    }

    pub(super) fn advance(&mut self, seconds: f64) {
        self.mode.view_mut().advance(seconds);
        self.transition = self.transition.take().and_then(|transition| transition.advance(seconds));
    }

    /// Returns false if the size is invalid, as it is for a minimised window.
    pub(super) fn resize(&mut self, size: DVec2) -> Result<bool> {
        if Viewport::new(size.x, size.y).is_err() {
            return Ok(false);
        }
        self.mode.resize(self.initial_view.build(&self.document, size)?)?;
        Ok(true)
    }

    fn restart_camera(&mut self, initial_view: InitialView) -> Result<()> {
        self.mode.restart_camera(initial_view.build(&self.document, self.window_size())?)?;
        self.initial_view = initial_view;
        self.transition = None;
        Ok(())
    }

    /// Starts the step at `index`, or returns to the plain scene if `index` is `None`.
    fn enter_step(&mut self, index: Option<usize>) -> Result<()> {
        if let Some(index) = index {
            let name = self.source.name();
            let count = self.document.steps.len();
            let number = index + 1;
            ensure!(count > 0, "{name} has no steps; omit --step, or add a [[step]]");
            ensure!(number <= count, "{name} has no step {number}; choose one from 1 to {count}");
        }
        let initial_view = InitialView { step: index, file_camera: None, ..self.initial_view };
        let mode = Mode::new(&initial_view, &self.document, self.window_size())?;
        self.transition = Transition::between(&self.mode, self.transition.as_ref(), &mode);
        self.navigation.leave_step(self.initial_view.step);
        self.initial_view = initial_view;
        self.mode = mode;
        Ok(())
    }

    pub(super) fn change_lesson(&mut self, offset: isize) -> Result<bool> {
        let was_in_step = self.step_state().is_some();
        self.apply(Event::Open { scene: self.source.cycle_lessons(offset) })?;
        if was_in_step {
            self.apply(Event::step(0))?;
        }
        Ok(true)
    }

    pub(super) fn replace_document(&mut self, source: Source, document: Document) -> Result<()> {
        let initial_view = self.initial_view.for_next_document(&document);
        self.mode = Mode::new(&initial_view, &document, self.window_size())?;
        self.source = source;
        self.document = Arc::new(document);
        self.initial_view = initial_view;
        self.transition = None;
        self.navigation.open_document(&self.source, &self.document);
        Ok(())
    }

    /// Opens a new version of the current file, and goes directly to `view`.
    pub(super) fn reopen(
        &mut self,
        document: Document,
        view: InitialView,
        controls: Controls,
    ) -> Result<()> {
        self.open(self.source.clone(), document)?;
        for event in view.events() {
            self.apply(event)?;
        }
        self.apply(Event::set_controls(controls))
    }

    fn slide(&mut self, name: &str, value: f64) -> Result<()> {
        let has_slider = self.mode.slide(name, value)?;
        // The built-in lessons change between releases, so an old replay may name a removed slider.
        ensure!(
            has_slider || self.source.is_built_in(),
            "no slider sets `{}` here; `inspect --json` lists the `symbol` of each slider in a step",
            excerpt(name)
        );
        Ok(())
    }

    fn answer(&mut self, choice: Option<NonZeroUsize>, value: Option<f64>) -> Result<()> {
        let answer = match (choice, value) {
            (Some(number), None) => Answer::Choice(number.get() - 1),
            (None, Some(value)) => Answer::Number(value),
            _ => bail!("an answer event needs either `choice` or `value`"),
        };
        let state = self.mode.step_state_mut();
        state.context("no step is open; add a `step` event, or use --step")?.answer(answer)
    }

    /// Moves the step's object. Nothing moves if the step has no object.
    fn place(&mut self, placement: Placement) -> Result<()> {
        let has_any_object = self.document.steps.iter().any(|step| step.setup.object.is_some());
        ensure!(
            has_any_object || self.source.is_built_in(),
            "no step of this file has an `object` to place; remove this event"
        );
        match self.mode.step_state_mut() {
            Some(state) => state.apply(&Edit::Placement(placement)),
            None => Ok(()),
        }
    }
}
