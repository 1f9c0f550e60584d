//! Reads the `[[step]]` tables of a lesson file. A *step* is one page of a lesson.
//!
//! Each group of keys is read by its own module. This module calls those modules in the required
//! order, and then applies the limits on text and computation. It also tests each step's `follow`
//! rules. Such a rule keeps a value of the camera or of an object equal to a formula, as in
//! `far = "near + 1"`.

use std::collections::HashSet;
use std::sync::Arc;

use anyhow::Result;
use glam::DVec2;

use super::budget::{FileBudget, limit_text};
use super::cost::StepCosts;
use super::formulas::FormulaReader;
use super::legacy::{Shorthand, ShorthandDefinitions, add_default_quiz};
use super::links::LinkTargets;
use super::setup::{Inherited, SetupReader};
use super::symbols::SymbolReader;
use super::{STEP_KEYS, controls, figure, glossary, page};
use crate::lesson::limits::MAX_SEARCH_OPERATIONS;
use crate::lesson::state::StepState;
use crate::lesson::step::Step;
use crate::scene::file::table::Table;
use crate::scene::{Scene, SceneView};

/// The window size that is used to test the `follow` rules while the file is loaded.
const TRIAL_WINDOW_SIZE: DVec2 = DVec2::new(1280.0, 720.0);

/// Reads every step in the file whose root table is `root`.
pub fn read_steps(root: &Table<'_>, inherited: &Inherited<'_>) -> Result<Vec<Arc<Step>>> {
    let fields = root.array_of_tables("step")?;
    if fields.is_empty() && !root.contains("glossary") {
        return Ok(Vec::new());
    }
    let links = LinkTargets { glossary: glossary::read(root)?, step_count: fields.len() };
    let mut used_ids = HashSet::new();
    let shorthand_file = ShorthandDefinitions::parse()?;
    let mut setup_reader = SetupReader::new(inherited);
    let mut symbol_reader = SymbolReader::new(root)?;
    let budget = FileBudget::default();
    let mut costs = StepCosts::new(inherited.scene);
    let mut follow_checker =
        FollowChecker { scene: inherited.scene, remaining: Some(MAX_SEARCH_OPERATIONS) };
    let mut steps = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let table = field.table(STEP_KEYS)?;
        let setup = setup_reader.read(&table)?;
        let shorthand = Shorthand::read(&shorthand_file, &table, &setup)?;
        // The symbols are read before the remaining keys, which may all refer to them.
        let evaluator = symbol_reader.read(&table, &shorthand, &budget)?;
        let formulas = FormulaReader::new(&evaluator, &budget, &links);

        let symbols = evaluator.symbols().clone();
        let glossary = links.glossary.clone();
        let mut step = Step { index, setup, symbols, glossary, ..Step::default() };
        controls::read(&table, &formulas, &mut step)?;
        shorthand.expand(&formulas, &mut step)?;
        page::read(&table, &formulas, &mut step)?;
        figure::read(&table, &formulas, &mut step)?;
        add_default_quiz(&mut step)?;

        limit_text(&table, &mut step);
        step.id = unique_id(&step, &mut used_ids);
        costs.limit(&table, &mut step, &budget)?;

        let step = Arc::new(step);
        follow_checker.check(&table, &step)?;
        steps.push(step);
    }
    Ok(steps)
}

/// Returns an identifier for `step` that is unique in its file, and adds it to `used_ids`. The
/// identifier is the step's title. The step's number is appended if the title is empty or already
/// used.
fn unique_id(step: &Step, used_ids: &mut HashSet<String>) -> String {
    let mut id = step.title.plain.clone();
    while id.is_empty() || !used_ids.insert(id.clone()) {
        id += &format!("#{}", step.index + 1);
    }
    id
}

/// Applies the `follow` rules of each step while the file is loaded, so that the author is warned
/// about problems immediately.
struct FollowChecker<'a> {
    scene: &'a Arc<Scene>,
    /// The number of operations that may still be used for checking, or `None` after checking has
    /// stopped at the limit. An operation is the evaluation of one number, name, operator or
    /// function.
    remaining: Option<usize>,
}

impl FollowChecker<'_> {
    /// Creates the initial state of the step, which applies its `follow` rules, and warns the
    /// author if a rule cannot be satisfied.
    fn check(&mut self, table: &Table<'_>, step: &Arc<Step>) -> Result<()> {
        let Some(remaining) = self.remaining else { return Ok(()) };
        if step.follow.is_empty() {
            return Ok(());
        }
        if remaining == 0 {
            table.add_notice(format!(
                "{}: the rules of this step and later steps are checked only when their step is \
                 shown, because checking them now exceeds the limit of {MAX_SEARCH_OPERATIONS} \
                 operations",
                table.location_of("follow")
            ));
            self.remaining = None;
            return Ok(());
        }
        let setup = &step.setup;
        let scene = self.scene.clone();
        // If the view cannot be created at the test size, the check is skipped without an error,
        // because the step may still work at the real size of the window.
        if let Ok(view) =
            SceneView::new(scene, &setup.camera, None, &setup.controls, TRIAL_WINDOW_SIZE)
        {
            let state = StepState::begin(step.clone(), view)?;
            if let Some(warning) = state.follow_warning() {
                table.add_notice(warning.to_owned());
            }
            self.remaining = Some(remaining.saturating_sub(state.cost_of_change()));
        }
        Ok(())
    }
}
