//! Estimates how much computation a step needs while it is shown, and removes the marks that exceed
//! the limit for one frame.
//!
//! Costs are measured in *operations*. One operation is the evaluation of one number, name,
//! operator or function in a formula. Two parts of a step are estimated:
//!
//! - Its *marks*, which are the shapes in its figure, such as points and arrows. Formulas give
//!   their positions.
//! - Its `follow` rules. Each rule keeps a value of the camera or of an object equal to a formula.

use std::sync::Arc;

use anyhow::Result;

use super::budget::FileBudget;
use crate::formula::{CostEstimator, Formula, Function};
use crate::lesson::figure::Mark;
use crate::lesson::limits::MAX_FRAME_OPERATIONS;
use crate::lesson::names::Property;
use crate::lesson::step::{FollowTarget, Step, StepCost};
use crate::scene::Scene;
use crate::scene::file::table::Table;
use crate::text::NamedEnum;

/// The cost of transforming one point of a mark and adding it to a bounding box, in operations.
const POINT_COST: usize = 5;
/// The cost of storing the result of one `follow` rule in the camera or the object, in operations.
/// This does not include evaluating the rule's formula.
const RULE_COST: usize = 50;
/// The cost of testing a ray against one object, in operations.
const RAY_TEST_COST: usize = 25;

/// Estimates the costs of the steps of one file.
pub struct StepCosts<'a> {
    scene: &'a Scene,
    /// The estimator of the previous step. It is reused if the next step has the same symbols.
    estimator: CostEstimator,
}

impl<'a> StepCosts<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene, estimator: CostEstimator::new(Arc::default(), Vec::new()) }
    }

    /// Removes the marks that would exceed the limit on operations per frame, and sets `step.cost`.
    pub fn limit(&mut self, table: &Table<'_>, step: &mut Step, budget: &FileBudget) -> Result<()> {
        if !Arc::ptr_eq(self.estimator.symbols(), &step.symbols) {
            let objects = self.scene.object_count();
            // In the worst case, the picking ray passes through every object.
            let built_in_costs = vec![
                (Property::VisibleCount.name(), objects),
                (Property::Hit.name(), RAY_TEST_COST * objects),
            ];
            self.estimator = CostEstimator::new(step.symbols.clone(), built_in_costs);
        }
        let moving_object = match &step.setup.object {
            Some(step_object) => self.scene.cost_of_moving(&step_object.object),
            None => 0,
        };
        let follow_pass = self.follow_pass_cost(step, moving_object);
        let figure = self.limit_marks(table, step, budget)? + self.estimator.one_time_cost();
        step.cost = StepCost { moving_object, follow_pass, figure };
        Ok(())
    }

    /// Returns the number of operations for applying each rule in the step's `follow` table once.
    fn follow_pass_cost(&mut self, step: &Step, moving_object: usize) -> usize {
        if step.follow.is_empty() {
            return 0;
        }
        let mut cost = self.estimator.repeated_cost(step.follow.iter().map(|rule| &rule.formula));
        for rule in &step.follow {
            cost += RULE_COST;
            if matches!(rule.target, FollowTarget::Quantity(quantity) if quantity.needs_object()) {
                cost += moving_object;
            }
        }
        cost + self.estimator.one_time_cost()
    }

    /// Removes the marks that exceed the limit on operations. Returns the number of operations for
    /// drawing the remaining marks.
    fn limit_marks(
        &mut self,
        table: &Table<'_>,
        step: &mut Step,
        budget: &FileBudget,
    ) -> Result<usize> {
        let key = if table.contains("draw") { "draw" } else { "overlay" };
        let mut frame_cost = 0;
        let mut removed_count = 0;
        let figure_marks = step.figure.as_mut().map(|figure| &mut figure.marks);
        for marks in figure_marks.into_iter().chain([&mut step.overlay]) {
            for mark in std::mem::take(marks) {
                let cost =
                    self.mark_cost(&mark, budget).map_err(|cause| table.error_at(key, cause))?;
                if frame_cost + cost <= MAX_FRAME_OPERATIONS {
                    frame_cost += cost;
                    marks.push(mark);
                } else {
                    removed_count += 1;
                }
            }
        }
        if removed_count > 0 {
            table.add_notice(format!(
                "{}: {removed_count} of the marks are not shown, because the step exceeds the limit of \
                 {MAX_FRAME_OPERATIONS} operations for each frame; use fewer marks, a smaller `repeat` \
                 or simpler symbols",
                table.location_of(key)
            ));
        }
        Ok(frame_cost)
    }

    /// Returns the number of operations for drawing all `repeat` copies of a mark, including their
    /// labels.
    fn mark_cost(&mut self, mark: &Mark, budget: &FileBudget) -> Result<usize> {
        let position_cost = self.estimator.repeated_cost(mark.formulas());
        // In a label, only `{a}` (the current value of `a`) and `show(a)` (the definition of `a`)
        // can cause an evaluation. The other parts of its formulas are only displayed.
        let evaluated =
            mark.label.formulas().flat_map(Formula::nodes).filter(|node| {
                matches!(node, Formula::Live(..) | Formula::Call(Function::Show, _))
            });
        let label_cost = self.estimator.repeated_cost(evaluated);
        // Computing this estimate takes about as long as evaluating the formulas once, so it counts
        // toward the limit on operations for loading the file.
        budget.spend(position_cost + label_cost)?;
        let point_cost = position_cost + POINT_COST * mark.arguments.len();
        Ok((point_cost * mark.evaluations_per_argument() + label_cost) * mark.repeat)
    }
}
