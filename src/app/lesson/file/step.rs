//! Reads the `[[step]]` tables. Each group of keys has its own module.

use std::sync::Arc;

use anyhow::Result;
use glam::DVec2;

use super::budget::{FileBudget, follow_cost, limit_step};
use super::formulas::FormulaReader;
use super::legacy::{Shorthand, ShorthandDefinitions};
use super::setup::{Inherited, SetupReader};
use super::symbols::SymbolReader;
use super::{controls, figure, page};
use crate::lesson::state::StepState;
use crate::lesson::step::Step;
use crate::scene::SceneView;
use crate::scene::file::table::Table;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "title", "text", "prose", "formulas", "working", "light", "task", "code", "spaces",
    "symbols",
    "camera", "controls", "object", "solid", "trace", "pixel", "mistake",
    "sliders", "switches", "follow",
    "view", "caption", "axes", "draw", "overlay", "picture",
    "show", "numbers", "stage", "look",
];

/// The window size at which `follow` rules are tried while the file is loaded.
const TRIAL_WINDOW_SIZE: DVec2 = DVec2::new(1280.0, 720.0);

/// Reads every step in the file whose root table is `root`.
pub fn read_steps(root: &Table<'_>, inherited: &Inherited<'_>) -> Result<Vec<Arc<Step>>> {
    let fields = root.array_of_tables("step")?;
    if fields.is_empty() {
        return Ok(Vec::new());
    }
    let shorthand_file = ShorthandDefinitions::parse()?;
    let mut setup_reader = SetupReader::new(inherited);
    let mut symbol_reader = SymbolReader::new(root)?;
    let budget = FileBudget::default();
    let mut steps = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let table = field.table(KEYS)?;
        let setup = setup_reader.read(&table)?;
        let shorthand = Shorthand::read(&shorthand_file, &table, &setup)?;
        // The symbols are read before the remaining keys, which may all refer to them.
        let evaluator = symbol_reader.read(&table, &shorthand, &budget)?;
        let formulas = FormulaReader::new(&evaluator, &budget);

        let symbols = evaluator.symbols().clone();
        let mut step = Step { index, setup, symbols, ..Step::default() };
        controls::read(&table, &formulas, &mut step)?;
        shorthand.expand(&formulas, &mut step)?;
        page::read(&table, &formulas, &mut step)?;
        figure::read(&table, &formulas, &mut step)?;

        limit_step(&table, &mut step, &budget)?;

        let step = Arc::new(step);
        budget.spend(follow_cost(&step)).map_err(|cause| table.error_at("follow", cause))?;
        check_follow(&table, &step, inherited)?;
        steps.push(step);
    }
    Ok(steps)
}

/// Starts the step, and reports a notice if one of its `follow` rules cannot be satisfied.
fn check_follow(table: &Table<'_>, step: &Arc<Step>, inherited: &Inherited<'_>) -> Result<()> {
    if step.follow.is_empty() {
        return Ok(());
    }
    let scene = inherited.scene.clone();
    let setup = &step.setup;
    // A step that cannot start at this window size may still start at the actual size.
    if let Ok(view) = SceneView::new(scene, &setup.camera, None, &setup.controls, TRIAL_WINDOW_SIZE)
        && let Some(warning) = StepState::begin(step.clone(), view)?.follow_warning()
    {
        table.add_notice(warning.to_owned());
    }
    Ok(())
}
