//! Applies the rules in a step's `follow` table, which keep settings equal to formulas.
//!
//! For example, the rule `far = "near + 1"` recomputes the far distance after every change. The
//! *target* of a rule is the setting that it writes: a number of the camera or of the step's object
//! (a [`Quantity`]), or the camera's position and orientation (`Frame`). The *goal* of a rule is
//! the value of its formula.
//!
//! One *pass* evaluates all formulas and then writes all targets. A formula may read the target of
//! another rule, so passes are repeated until the values have *settled*, which means that a pass no
//! longer changes them.

use anyhow::Result;
use glam::DMat4;
use orbitlens::camera::{Convention, Pose};

use super::snapshot::{StepSnapshot, is_same_direction};
use crate::formula::{Symbols, Value};
use crate::lesson::limits::MAX_REPEATED_FOLLOW_OPERATIONS;
use crate::lesson::names::Property;
use crate::lesson::quantity::{Edit, Quantity};
use crate::lesson::step::{FollowRule, FollowTarget};
use crate::scene::CameraSpec;
use crate::text::{NamedEnum, number};

/// A setting is not updated if its relative difference from the formula's value is less than this.
const UPDATE_TOLERANCE: f64 = 1e-9;
/// A problem is reported if the relative difference is still more than this after the update. This
/// is larger than [`UPDATE_TOLERANCE`], because writing a setting and reading it back loses a few
/// digits.
const REPORT_TOLERANCE: f64 = 1e-6;

/// The maximum number of extra passes for rules that have cyclic dependencies. This is enough to
/// reach [`UPDATE_TOLERANCE`] if every two passes halve the distance to the solution.
const MAX_EXTRA_PASSES: usize = 64;

/// The result of applying a step's rules.
#[derive(Clone, Default)]
pub struct Outcome {
    /// A message about a rule that is not satisfied. It names the rule's file, line and key.
    pub warning: Option<String>,
    /// Whether the slider value that caused this update must be rejected. This is true if a formula
    /// gave an invalid value in both the first pass and the last pass, and all rules settled.
    pub is_rejected: bool,
    /// The number of passes that were made.
    pub passes: usize,
}

/// The reason why a rule is not satisfied.
struct FollowProblem {
    message: String,
    /// Whether the formula gave a value that the camera or the object rejected.
    is_invalid_value: bool,
}

/// Sets the target of each rule in `snapshot` to the value of its formula. `start` holds the values
/// at the beginning of the step, which formulas read with `start(…)`.
///
/// A formula may use the target of another rule, so the rules are applied repeatedly until nothing
/// changes. If a formula gives an invalid value, its target keeps the old value. If the target of a
/// rule never stops changing, that rule is not applied.
pub fn apply(snapshot: &mut StepSnapshot, start: &StepSnapshot) -> Outcome {
    let mut rules: Vec<&FollowRule> = start.step.follow.iter().collect();
    let mut outcome = Outcome::default();
    let mut first_problem = None;
    while !rules.is_empty() {
        let mut changed = snapshot.clone();
        let unsettled = repeat_until_settled(&mut changed, start, &rules, &mut outcome);
        if unsettled.is_empty() {
            *snapshot = changed;
            break;
        }
        // Start again, without the rules whose values did not converge.
        first_problem.get_or_insert_with(|| unsettled_message(unsettled[0], &start.step.symbols));
        rules.retain(|rule| unsettled.iter().all(|other| other.target != rule.target));
    }
    if first_problem.is_some() {
        outcome.warning = first_problem;
        outcome.is_rejected = false;
    }
    outcome
}

fn unsettled_message(rule: &FollowRule, symbols: &Symbols) -> String {
    let cause = if reads_own_target(rule, symbols) {
        "the formula depends on its own result, so the rule is not applied"
    } else {
        "this rule and others in `follow` depend on each other in a circle, and their values do not \
         settle, so the rules that keep changing are not applied"
    };
    format!("{}: {cause}; use start(…) for the value that the step begins with", rule.location)
}

/// Applies `rules` repeatedly until nothing changes, or until the maximum number of passes is
/// reached. Returns the rules whose values did not converge.
fn repeat_until_settled<'a>(
    snapshot: &mut StepSnapshot,
    start: &StepSnapshot,
    rules: &[&'a FollowRule],
    outcome: &mut Outcome,
) -> Vec<&'a FollowRule> {
    let mut unsettled = Vec::new();
    let mut was_invalid_at_first = None;
    // If each of n rules uses the result of the previous one, the last rule gets its final value in
    // pass n. One more pass confirms that nothing changes.
    let chain_passes = rules.len() + 1;
    let affordable_passes = MAX_REPEATED_FOLLOW_OPERATIONS / start.step.cost.follow_pass.max(1);
    let extra_passes = affordable_passes.saturating_sub(outcome.passes).min(MAX_EXTRA_PASSES);
    for pass in 1..=chain_passes + extra_passes {
        let before: Vec<Value> = rules.iter().map(|rule| current_value(snapshot, rule)).collect();
        let problem = apply_once(snapshot, start, rules).err();
        let is_invalid = problem.as_ref().is_some_and(|problem| problem.is_invalid_value);
        // A slider value is rejected only if the first pass already gave an invalid value. Stored
        // replays may contain slider values that only a later pass finds invalid, and those replays
        // must still play.
        outcome.is_rejected = *was_invalid_at_first.get_or_insert(is_invalid) && is_invalid;
        outcome.warning = problem.map(|problem| problem.message);
        outcome.passes += 1;

        unsettled.clear();
        for (rule, before) in rules.iter().zip(before) {
            if !is_close(rule, current_value(snapshot, rule), before, UPDATE_TOLERANCE) {
                unsettled.push(*rule);
            }
        }
        if unsettled.is_empty() {
            break;
        }
        if pass == chain_passes {
            // A rule that uses its own result, such as `near = "near / 2"`, would converge to a
            // useless value, so it is not repeated.
            let mut self_referring = unsettled.clone();
            self_referring.retain(|rule| reads_own_target(rule, &start.step.symbols));
            if !self_referring.is_empty() {
                return self_referring;
            }
        }
    }
    unsettled
}

fn reads_own_target(rule: &FollowRule, symbols: &Symbols) -> bool {
    let name = match rule.target {
        FollowTarget::Frame => Property::Frame.name(),
        FollowTarget::Quantity(quantity) => quantity.name(),
    };
    symbols.inputs([&rule.formula].into_iter()).contains(&name)
}

/// Evaluates all rules, and then sets all targets. Returns the first problem, if there is one.
fn apply_once(
    snapshot: &mut StepSnapshot,
    start: &StepSnapshot,
    rules: &[&FollowRule],
) -> Result<(), FollowProblem> {
    let goals = evaluate_goals(snapshot, start, rules)?;
    // A value can be invalid only because another target has not been written yet. For example, if
    // both `near` and `far` increase, the new `near` may be greater than the old `far`. The targets
    // are therefore written in two loops. The first loop ignores all errors. The second loop writes
    // the targets again, and an error in that loop is reported.
    for (rule, goal) in rules.iter().zip(&goals) {
        let _ = set_target(snapshot, rule, *goal);
    }
    let mut result = Ok(());
    for (rule, goal) in rules.iter().zip(&goals) {
        let outcome =
            set_target(snapshot, rule, *goal).map_err(|cause| invalid_value(rule, &cause));
        result = result.and(outcome);
    }
    result?;
    rules.iter().zip(goals).try_for_each(|(rule, goal)| check_reached(snapshot, rule, goal))
}

fn evaluate_goals(
    snapshot: &StepSnapshot,
    start: &StepSnapshot,
    rules: &[&FollowRule],
) -> Result<Vec<Value>, FollowProblem> {
    // A replay (a recording of input events) must always produce the same camera, so the rules must
    // not depend on anything that a replay does not record. The formulas therefore read the traced
    // point and the start of the picking ray as they were at the beginning of the step, and the
    // name `answered` is always 0.
    let evaluator = snapshot.evaluator_with(start.markers).with_start(start.evaluator());
    let evaluate = |rule: &FollowRule| {
        evaluator.evaluate(&rule.formula).map_err(|cause| invalid_value(rule, &cause))
    };
    rules.iter().copied().map(evaluate).collect()
}

fn current_value(snapshot: &StepSnapshot, rule: &FollowRule) -> Value {
    match rule.target {
        FollowTarget::Frame => {
            snapshot.view.destination().world_from_view(Convention::WebGpu).into()
        }
        FollowTarget::Quantity(quantity) => snapshot.quantity(quantity).into(),
    }
}

fn set_target(snapshot: &mut StepSnapshot, rule: &FollowRule, goal: Value) -> Result<()> {
    if is_close(rule, current_value(snapshot, rule), goal, UPDATE_TOLERANCE) {
        return Ok(());
    }
    match rule.target {
        FollowTarget::Frame => set_frame(snapshot, goal.matrix()?.0),
        FollowTarget::Quantity(quantity) => {
            snapshot.apply(&quantity.edit(goal.number()?, &snapshot.view, &snapshot.placement)?)
        }
    }
}

/// Gives the camera the position and orientation of a matrix. The distance from the eye to the
/// point that the camera looks at does not change.
fn set_frame(snapshot: &mut StepSnapshot, world_from_view: DMat4) -> Result<()> {
    let camera = *snapshot.view.destination();
    let up = world_from_view.y_axis.truncate();
    let back = world_from_view.z_axis.truncate().normalize();
    let eye = world_from_view.w_axis.truncate();
    let goal = camera.with_pose(Pose::look_at(eye, eye - back * camera.pose().distance(), up)?);
    // `world_from_view` may contain a scale, which a camera ignores. The camera may therefore
    // already have the requested pose even though its matrix differs from `world_from_view`.
    // `goal_frame` has no scale, so it can be compared with the camera's matrix.
    let goal_frame = goal.world_from_view(Convention::WebGpu);
    if goal_frame.abs_diff_eq(camera.world_from_view(Convention::WebGpu), UPDATE_TOLERANCE) {
        return Ok(());
    }
    snapshot.apply(&Edit::Camera(Box::new(CameraSpec::from_camera(&goal))))
}

/// Returns a problem if a setting was written without an error, but does not have the requested
/// value.
fn check_reached(
    snapshot: &StepSnapshot,
    rule: &FollowRule,
    goal: Value,
) -> Result<(), FollowProblem> {
    let actual = current_value(snapshot, rule);
    if let (Value::Number(actual_number), Value::Number(goal_number)) = (actual, goal)
        && !is_close(rule, actual, goal, REPORT_TOLERANCE)
    {
        let message = format!(
            "{}: the formula gives {}, but the value is {}; check the limits in `controls`, the \
             projection, and the other rules",
            rule.location,
            number(goal_number, 6),
            number(actual_number, 6),
        );
        return Err(FollowProblem { message, is_invalid_value: false });
    }
    Ok(())
}

fn is_close(rule: &FollowRule, value: Value, goal: Value, tolerance: f64) -> bool {
    let are_close = |value: f64, goal: f64| {
        value == goal
            || (goal.is_finite() && (value - goal).abs() <= tolerance * goal.abs().max(1.0))
    };
    match (value, goal) {
        (Value::Number(value), Value::Number(goal)) => {
            let is_azimuth = rule.target == FollowTarget::Quantity(Quantity::Azimuth);
            are_close(value, goal) || (is_azimuth && is_same_direction(value, goal))
        }
        (Value::Matrix(value, _), Value::Matrix(goal, _)) => {
            let mut elements = std::iter::zip(value.to_cols_array(), goal.to_cols_array());
            elements.all(|(value, goal)| are_close(value, goal))
        }
        _ => false,
    }
}

fn invalid_value(rule: &FollowRule, cause: &anyhow::Error) -> FollowProblem {
    let message = format!("{}: the formula gives an invalid value ({cause:#})", rule.location);
    FollowProblem { message, is_invalid_value: true }
}
