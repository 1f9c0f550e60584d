//! Reads and expands three keys of a step that are abbreviations. This module calls them the
//! *shorthand*.
//!
//! - `show` lists predefined drawings to add to the step's figure, such as `axes` or `volume`.
//! - `numbers` lists predefined blocks of formulas that display current values, such as the matrix
//!   `P`.
//! - `look` gives the direction from which the drawings are seen.
//!
//! No built-in lesson uses these keys, but they are part of the released file format.
//! `shorthand.toml` defines each drawing and block in terms of ordinary step keys. The
//! abbreviations are expanded while a file is read, so the code that runs and draws a step needs no
//! special cases.

mod quiz;

use anyhow::Result;

use super::figure;
use super::formulas::FormulaReader;
use crate::formula::{Counters, Formula, Symbol};
use crate::lesson::figure::FigureView;
use crate::lesson::names::{BuiltIn, Property};
use crate::lesson::slider::STAGE;
use crate::lesson::step::{Setup, Step};
use crate::scene::file::table::{Field, Table, TomlFile};
pub use quiz::add_default_quiz;

/// The contents of `shorthand.toml`.
pub struct ShorthandDefinitions(TomlFile<'static>);

impl ShorthandDefinitions {
    pub fn parse() -> Result<Self> {
        TomlFile::parse(include_str!("shorthand.toml"), "shorthand.toml").map(Self)
    }
}

/// Identifies the set of predefined symbols that a step has. The set depends on the step's `stage`,
/// and on whether the step uses `show` or `numbers`. This is a cache key: steps with equal keys can
/// share those symbols.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SymbolSet {
    stage: i8,
    uses_shorthand: bool,
}

/// The values of the keys `show`, `numbers` and `look` in one step.
pub struct Shorthand<'a> {
    /// The root table of `shorthand.toml`.
    definitions: Table<'a>,
    /// The definition of each drawing in `show`, in drawing order.
    drawings: Vec<Table<'a>>,
    /// The definition of each block in `numbers`.
    blocks: Vec<Table<'a>>,
    /// The polar angle and azimuth from which the drawings are seen.
    look: Option<[f64; 2]>,
    stage: f64,
    shows_depth: bool,
}

impl<'a> Shorthand<'a> {
    /// Reads the keys `show`, `numbers` and `look` from the step's `table`.
    pub fn read(
        definitions: &'a ShorthandDefinitions,
        table: &Table<'_>,
        setup: &Setup,
    ) -> Result<Self> {
        let definitions = definitions.0.root();
        let mut drawings = look_up(&definitions, table, "show", setup)?;
        let blocks = look_up(&definitions, table, "numbers", setup)?;
        let shows_depth = drawings.iter().chain(&blocks).any(|item| item.contains("shows_depth"));

        // A 2D drawing has its own `view`, and replaces all other drawings. If all drawings are 3D,
        // the table `outside` is added to them, which draws the objects of the scene. They are
        // drawn in the order in which `shorthand.toml` defines them.
        drawings.sort_by_key(Table::offset);
        if let Some(flat) = drawings.iter().position(|drawing| drawing.contains("view")) {
            drawings = vec![drawings.swap_remove(flat)];
        } else if !drawings.is_empty() {
            drawings.push(definitions.required("outside", Field::any_table)?);
            drawings.sort_by_key(Table::offset);
        }
        let look = table.optional("look", |field| field.array(Field::number))?;
        Ok(Self { definitions, drawings, blocks, look, stage: setup.stage, shows_depth })
    }

    pub fn symbol_set(&self) -> SymbolSet {
        SymbolSet { stage: self.stage as i8, uses_shorthand: self.is_used() }
    }

    /// Returns the `stage` symbol, which every step has. Its value selects the coordinate space of
    /// the predefined drawings, from -1 (local space) to 3 (NDC).
    pub fn stage_symbol(&self) -> Symbol {
        Symbol::new(STAGE, Some(Formula::Number(self.stage)), None)
    }

    /// Returns the table with the predefined symbols, or `None` if the step uses neither `show` nor
    /// `numbers`.
    pub fn table_with_symbols(&self) -> Option<&Table<'a>> {
        self.is_used().then_some(&self.definitions)
    }

    /// Returns whether `name` is reserved in this step, which means that the lesson must not
    /// redefine it.
    ///
    /// `stage` is always reserved. In a step that uses `show` or `numbers`, the built-in names and
    /// the symbols of `shorthand.toml` are reserved too, because the predefined drawings and
    /// formulas depend on their values.
    pub fn reserves(&self, name: &str) -> bool {
        if name == STAGE {
            return true;
        }
        let is_predefined = || {
            let symbols = self.definitions.entries_of("symbols").unwrap_or_default();
            symbols.iter().any(|(symbol, _)| *symbol == name)
        };
        // The built-in name `answered` is not reserved, because it is not part of version 1 of the
        // file format. A version 1 file may therefore have its own symbol with that name.
        let is_built_in = BuiltIn::find(name)
            .is_some_and(|built_in| built_in != BuiltIn::Property(Property::Answered));
        self.is_used() && (is_built_in || Counters::NAMES.contains(&name) || is_predefined())
    }

    /// Adds to `step` the drawings that `show` lists and the formulas that `numbers` lists.
    pub fn expand(&self, formulas: &FormulaReader<'_>, step: &mut Step) -> Result<()> {
        for drawing in &self.drawings {
            figure::read(drawing, formulas, step)?;
        }
        if let Some(figure) = &mut step.figure
            && let Some(look) = self.look
            && !figure.view.is_flat()
        {
            figure.view = FigureView::Rotatable(look);
        }
        for block in &self.blocks {
            step.working.push(block.required("working", |field| formulas.lines(field))?);
        }
        step.shows_depth = self.shows_depth;
        Ok(())
    }

    fn is_used(&self) -> bool {
        !self.drawings.is_empty() || !self.blocks.is_empty()
    }
}

/// Returns the table in `shorthand.toml` for each name that the step lists under `key`, which is
/// `show` or `numbers`.
fn look_up<'a>(
    definitions: &Table<'a>,
    step: &Table<'_>,
    key: &str,
    setup: &Setup,
) -> Result<Vec<Table<'a>>> {
    if !step.contains(key) {
        return Ok(Vec::new());
    }
    let entries = definitions.entries_of(key)?;
    let choices: Vec<_> = entries.iter().map(|(name, definition)| (*name, definition)).collect();
    let found = step.list(key, |name| name.choice(&choices)?.any_table())?;
    if setup.markers.traced.is_none() && found.iter().any(|item| item.contains("needs_trace")) {
        let cause = "one of these needs a traced point; add trace = { point = [0, 0, 0] }";
        return Err(step.error_at(key, cause));
    }
    Ok(found)
}
