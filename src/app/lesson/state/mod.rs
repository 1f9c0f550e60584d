//! The state of the lesson step that is open, and the ways in which the learner can change it.
//!
//! These terms are used here:
//!
//! - A *symbol* is a name that the lesson file defines for use in formulas.
//! - A *quantity* is a numeric setting of the camera or of the step's object, such as `near`.
//! - The *step's object* is the one object of the scene that the step can move.
//! - A *`follow` rule*, such as `far = "near + 1"`, keeps a setting equal to a formula.
//! - The *traced point* is a point whose coordinates the step shows in each coordinate space.
//! - The *picture* is the image that the camera renders. The *figure* is the step's diagram, and
//!   its elements, such as points and arrows, are called *marks*.

mod attempts;
mod drag;
mod follow;
mod samples;
mod snapshot;

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use glam::DVec2;
use orbitlens::controls::{Axes, Drag};
use serde::Serialize;

use super::quantity::{Edit, Quantity};
use super::slider::SliderTarget;
use super::step::{FollowTarget, Markers, Step, TracedPoint};
use super::switch::Switch;
use super::task::{Answer, Question};
use crate::formula::Evaluator;
use crate::scene::{Placement, Scene, SceneView};

use attempts::Attempts;
use snapshot::StepSnapshot;

/// Everything that can change while a step is open: the camera, the step's object, the sliders, the
/// traced point and the answers to the question.
///
/// A new state depends only on the step and on the view that it is given, so a step behaves the
/// same however it was reached. Cloning is cheap, and a clone can be used to try out slider values.
#[derive(Clone)]
pub struct StepState {
    step: Arc<Step>,
    /// The initial values from the file, before the `follow` rules are applied. In a formula,
    /// `start(a)` evaluates `a` with these values.
    start: Arc<StepSnapshot>,
    current: StepSnapshot,
    attempts: Attempts,
    /// The result of the last attempt to apply the `follow` rules.
    follow_outcome: follow::Outcome,
    /// Whether the camera has been changed outside the step's own controls, in the inspector.
    is_edited_elsewhere: bool,
}

/// The way in which a task is checked.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TaskKind {
    /// A formula must become true.
    Condition,
    /// The learner must choose the right answer.
    Choice,
    /// The learner must type the right number.
    Number,
}

impl StepState {
    /// Starts a step. `view` must be newly created, with the step's camera and controls.
    pub fn begin(step: Arc<Step>, view: SceneView) -> Result<Self> {
        let start = StepSnapshot::new(step.clone(), view)?;
        Ok(Self::from_start(step, Arc::new(start)))
    }

    fn from_start(step: Arc<Step>, start: Arc<StepSnapshot>) -> Self {
        let mut state = Self {
            attempts: Attempts::default(),
            current: StepSnapshot::clone(&start),
            step,
            start,
            follow_outcome: follow::Outcome::default(),
            is_edited_elsewhere: false,
        };
        state.apply_follow();
        state
    }

    /// Returns the state at the start of the step, after the `follow` rules have been applied.
    pub fn initial(&self) -> Self {
        Self::from_start(self.step.clone(), self.start.clone())
    }

    pub fn step(&self) -> &Arc<Step> {
        &self.step
    }

    pub fn view(&self) -> &SceneView {
        &self.current.view
    }

    /// Returns the camera and the scene for modification. Call [`Self::apply_follow`] after the
    /// change.
    pub fn view_mut(&mut self) -> &mut SceneView {
        &mut self.current.view
    }

    /// Returns the position, rotation and scale of the step's object, or the identity if the step
    /// has no object.
    pub fn placement(&self) -> &Placement {
        &self.current.placement
    }

    pub fn markers(&self) -> Markers {
        self.current.markers
    }

    pub fn attempts(&self) -> &Attempts {
        &self.attempts
    }

    /// Returns an evaluator that gives the current values of the step's formulas.
    pub fn evaluator(&self) -> Evaluator<'_> {
        self.current.evaluator().with_start(self.start.evaluator())
    }

    pub fn slider_value(&self, target: &SliderTarget) -> f64 {
        self.current.slider_value(target)
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        self.current.is_on(switch)
    }

    /// Returns how the step's task is checked, or `None` if nothing is checked.
    pub fn task_kind(&self) -> Option<TaskKind> {
        let task = self.step.task.as_ref()?;
        if task.done.is_some() {
            return Some(TaskKind::Condition);
        }
        Some(match task.question.as_ref()? {
            Question::Choice(_) => TaskKind::Choice,
            Question::Number(_) => TaskKind::Number,
        })
    }

    /// Returns whether the task is done now. Saved progress does not affect the result.
    pub fn is_task_done(&self) -> bool {
        match self.step.task.as_ref().and_then(|task| task.done.as_ref()) {
            Some(condition) => self.evaluator().is_true(condition),
            None => self.attempts.is_solved(),
        }
    }

    /// Returns whether a camera setting has changed although the step has no control for that
    /// setting. The step's text may then no longer match the camera.
    pub fn is_altered(&self) -> bool {
        let has_changed = |switch| self.is_on(switch) != self.start.is_on(switch);
        self.is_edited_elsewhere
            || [Switch::Projection, Switch::Trackball]
                .into_iter()
                .any(|switch| self.step.locks(switch) && has_changed(switch))
    }

    /// Returns whether the learner can perform this kind of camera movement (orbit, pan or zoom) by
    /// dragging or scrolling in the picture.
    pub fn allows(&self, drag: Drag) -> bool {
        // Zooming counts as disabled if its upper limit divided by its lower limit does not exceed
        // this ratio, because the change would be too small to see.
        const MIN_ZOOM_RATIO: f64 = 1.05;
        let settings = self.view().controller().settings();
        let follows = |target| self.step.follow.iter().any(|rule| rule.target == target);
        let is_wide = |(min, max): (f64, f64)| max > MIN_ZOOM_RATIO * min;
        let follows_frame = follows(FollowTarget::Frame);
        match drag {
            Drag::Orbit => {
                settings.rotate_axes != Axes::None && settings.rotate_speed != 0.0 && !follows_frame
            }
            Drag::Pan => settings.pan_axes != Axes::None && !follows_frame,
            _ if self.is_on(Switch::Projection) => {
                settings.limits.distance().is_none_or(is_wide) && !follows_frame
            }
            _ => settings.limits.zoom().is_none_or(is_wide),
        }
    }

    /// Returns a message if a `follow` rule is not satisfied.
    pub fn follow_warning(&self) -> Option<&str> {
        self.follow_outcome.warning.as_deref()
    }

    /// Returns the approximate number of [operations](super::limits) that one change of a slider
    /// takes.
    pub(super) fn cost_of_change(&self) -> usize {
        // A pass applies every `follow` rule once. A change needs at least two passes: one updates
        // the quantities, and the next confirms that nothing changes any more.
        let passes = self.follow_outcome.passes.max(2);
        self.step.cost.moving_object + passes * self.step.cost.follow_pass
    }

    /// Returns the number that a `slide` event (a recorded slider change) with this name refers to,
    /// or `None` if the step has no such number.
    ///
    /// The name can be a symbol that has a slider, or any quantity, even one without a slider. A
    /// quantity of the step's object is accepted only if the step has an object.
    pub fn find_slider_target(&self, name: &str) -> Option<SliderTarget> {
        let symbol = SliderTarget::Symbol(name.to_owned());
        if self.step.has_slider_for(&symbol) {
            return Some(symbol);
        }
        let quantity = Quantity::find(name)?;
        let exists = self.step.setup.object.is_some() || !quantity.needs_object();
        exists.then_some(SliderTarget::Quantity(quantity))
    }

    /// Sets the value of a slider. If the value is rejected, the state does not change.
    pub fn slide(&mut self, target: &SliderTarget, value: f64) -> Result<()> {
        match target {
            SliderTarget::Quantity(quantity) => {
                self.current.set_quantity(*quantity, value)?;
                self.apply_follow();
            }
            SliderTarget::Symbol(name) => {
                ensure!(value.is_finite(), "the value of a slider must be a finite number");
                // Any finite value is valid for a symbol, unless it makes the formula of a `follow`
                // rule give an invalid value. The change is made on a copy, so that it can be
                // discarded in that case.
                let mut changed = self.clone();
                changed.current.set_symbol(name, value);
                changed.apply_follow();
                if changed.follow_outcome.is_rejected
                    && let Some(warning) = changed.follow_warning()
                {
                    bail!("{warning}");
                }
                *self = changed;
            }
        }
        Ok(())
    }

    /// Applies a change to the camera or to the step's object. A change to the object is ignored if
    /// the step has none.
    pub fn apply(&mut self, edit: &Edit) -> Result<()> {
        self.current.apply(edit)?;
        self.apply_follow();
        Ok(())
    }

    /// Recomputes every setting that the step's `follow` table defines by a formula.
    pub fn apply_follow(&mut self) {
        self.follow_outcome = follow::apply(&mut self.current, &self.start);
    }

    pub fn set_traced_point(&mut self, traced: Option<TracedPoint>) {
        self.current.markers.traced = traced;
    }

    /// Makes sure that there is a traced point if and only if the step defines one.
    ///
    /// A step defines it with the `trace` key of the lesson file. A click or the inspector can set or
    /// clear the point in any step, but a step's formulas assume that it exists only if the step has
    /// that key.
    pub fn restore_traced_point(&mut self) {
        let step_point = self.step.setup.markers.traced;
        if step_point.is_none() || self.current.markers.traced.is_none() {
            self.current.markers.traced = step_point;
        }
    }

    /// Sets the start of the picking ray, as a fraction of the window's size.
    pub fn set_picking_pixel(&mut self, pixel: DVec2) {
        self.current.markers.pixel = Some(pixel);
    }

    /// Answers the step's question. A wrong answer is not an error.
    pub fn answer(&mut self, answer: Answer) -> Result<()> {
        let question =
            self.step.question().context("this step has no question; remove this event")?;
        let mut attempts = self.attempts.clone();
        attempts.add(question, answer, &self.evaluator())?;
        self.attempts = attempts;
        if self.attempts.is_solved() {
            self.reveal_solution();
        }
        Ok(())
    }

    /// Shows the figure and the picture as they are after a correct answer: the name `answered`
    /// becomes 1 in formulas, and any deliberate mistake in the camera's matrices is removed. This
    /// does not make [`Self::is_task_done`] true.
    pub fn reveal_solution(&mut self) {
        if self.step.question().is_some() {
            self.current.markers.is_answered = true;
            self.current.markers.mistake = None;
        }
    }

    /// Records that the camera has been changed by something other than the step's own controls.
    pub fn mark_as_edited_elsewhere(&mut self) {
        self.is_edited_elsewhere = true;
    }

    /// Changes the size of the window. `view` must be newly created, with the step's camera and the
    /// new size. Afterwards, `start(…)` has the same values as if the step had begun at that size.
    pub fn resize(&mut self, view: SceneView) -> Result<()> {
        self.start = Arc::new(StepSnapshot::new(self.step.clone(), view)?);
        self.current.view.resize(&self.start.view);
        Ok(())
    }

    /// Resets the camera to `view`, which must be newly created with the step's camera and
    /// controls. The step's object, the values of symbols and the answers do not change.
    pub fn restart_camera(&mut self, view: SceneView) -> Result<()> {
        self.start = Arc::new(StepSnapshot::new(self.step.clone(), view)?);
        self.current.view = self.start.view.clone();
        self.current.apply(&Edit::Placement(self.current.placement))
    }

    /// Returns a copy whose formulas read object positions from `scene`.
    ///
    /// While an object is animated into place, this lets the figure's marks move with the object.
    pub fn with_scene(&self, scene: Arc<Scene>) -> Self {
        let mut state = self.clone();
        state.current.view.set_scene_keeping_bounds(scene);
        state
    }
}
