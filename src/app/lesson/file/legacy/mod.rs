//! `show` and `numbers`: words for ready-made marks and formulas, which `shorthand.toml` spells out.

use anyhow::Result;

use super::{figure, page, symbols};
use crate::formula::{Counters, Formula, Symbol};
use crate::lesson::figure::View;
use crate::lesson::names::BuiltIn;
use crate::lesson::step::{STAGE, Step};
use crate::scene::file::table::{Document, Field, Table};

/// The words of one step.
pub struct Shorthand<'a> {
    /// The tables of `shorthand.toml` for them, in that file's order.
    show: Vec<Table<'a>>,
    numbers: Vec<Table<'a>>,
    look: Option<[f64; 2]>,
    /// The names that those tables rely on.
    pub taken: Vec<String>,
}

pub fn document() -> Result<Document<'static>> {
    Document::parse(include_str!("shorthand.toml"), "shorthand.toml")
}

impl<'a> Shorthand<'a> {
    /// Gives the step the symbols that its words need.
    pub fn read(all: &Table<'a>, table: &Table<'_>, step: &mut Step) -> Result<Self> {
        let (name, definition) = (STAGE.to_owned(), Some(Formula::Number(step.stage)));
        step.symbols.push(Symbol { name, definition, hue: None });
        let mut show = meanings(all, table, "show", step)?;
        let numbers = meanings(all, table, "numbers", step)?;
        let mut taken = Vec::new();
        if !show.is_empty() || !numbers.is_empty() {
            symbols::read(&[all], &[], &mut step.symbols)?;
            taken.extend(BuiltIn::names().chain(Counters::NAMES).map(str::to_owned));
        }
        taken.extend(step.symbols.iter().map(|symbol| symbol.name.clone()));
        show.sort_by_key(Table::offset);
        // A flat figure takes the place of the others. Any other has the scene in it.
        if let Some(flat) = show.iter().position(|word| word.get("view").is_some()) {
            show = vec![show.swap_remove(flat)];
        } else if !show.is_empty() {
            show.push(all.require("outside", Field::any_table)?);
            show.sort_by_key(Table::offset);
        }
        let look = table.read("look", |field| field.list(Field::number))?;
        Ok(Self { show, numbers, look, taken })
    }

    /// Adds the marks and the blocks that the words stand for.
    pub fn spell_out(self, step: &mut Step) -> Result<()> {
        for word in &self.show {
            figure::read(word, step)?;
        }
        if let Some((figure, look)) = step.figure.as_mut().zip(self.look)
            && matches!(figure.view, View::Outside(_))
        {
            figure.view = View::Outside(look);
        }
        let scope = symbols::stand_ins(&step.symbols);
        for word in &self.numbers {
            step.working.push(word.require("working", |field| page::lines(field, &scope))?);
        }
        Ok(())
    }
}

/// The table for each of the step's words under `key`.
fn meanings<'a>(
    all: &Table<'a>,
    table: &Table<'_>,
    key: &str,
    step: &mut Step,
) -> Result<Vec<Table<'a>>> {
    let known = all.require(key, Field::any_table)?.entries();
    let choices: Vec<_> = known.iter().map(|(word, meaning)| (*word, meaning)).collect();
    let words = table.each(key, |word| word.choice(&choices)?.any_table())?;
    let has = |flag| words.iter().any(|word| word.get(flag).is_some());
    if has("needs_trace") && step.trace.is_none() {
        let remedy = "add trace = { point = [0, 0, 0] }";
        return Err(table.error_at(key, format!("one of these has nothing to work on; {remedy}")));
    }
    step.shows_depth |= has("shows_depth");
    Ok(words)
}
