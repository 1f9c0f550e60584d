//! What a step says: its words, formulas, task and code.

use anyhow::Result;

use super::symbols;
use crate::formula::Evaluator;
use crate::lesson::prose::{Line, Prose};
use crate::lesson::step::{Step, Task};
use crate::scene::file::table::{Field, Table};
use crate::text::printable;

pub fn read(table: &Table<'_>, step: &mut Step) -> Result<()> {
    let scope = &symbols::stand_ins(&step.symbols);
    table.at_most_one(&["text", "prose"])?;
    step.has_prose = table.get("prose").is_some();
    step.prose = match table.read("prose", |field| symbols::prose(field, scope))? {
        Some(prose) => prose,
        None => Prose::literal(table.require("text", Field::text)?),
    };
    step.title = table.read("title", |field| symbols::prose(field, scope))?.unwrap_or_default();
    step.formulas = table.read("formulas", |field| lines(field, scope))?.unwrap_or_default();
    step.working.extend(table.each("working", |field| lines(field, scope))?);
    step.light = table.each("light", |cell| cell.list(index))?;
    step.task = table.read("task", |field| task(field, scope))?;
    step.code = table.read("code", code)?.unwrap_or_default();
    step.spaces = table.each("spaces", Field::word)?;
    Ok(())
}

/// One line, or a list of them.
pub fn lines(field: &Field<'_>, scope: &Evaluator<'_>) -> Result<Vec<Line>> {
    let mut lines: Vec<Line> = Vec::new();
    for field in if field.is_list() { field.items()?.collect() } else { vec![field.clone()] } {
        let line = Line::parse(field.text()?, lines.last()).map_err(|cause| field.error(cause))?;
        symbols::check_live(&field, line.formulas.iter().chain(line.note.formulas()), scope)?;
        lines.push(line);
    }
    Ok(lines)
}

fn index(field: &Field<'_>) -> Result<usize> {
    let index = field.number()?;
    [0.0, 1.0, 2.0, 3.0]
        .iter()
        .position(|one| *one == index)
        .ok_or_else(|| field.error("rows and columns count from 0 to 3; write [row, column]"))
}

fn task(field: &Field<'_>, scope: &Evaluator<'_>) -> Result<Task> {
    let table = field.table(&["say", "done"])?;
    Ok(Task {
        say: table.require("say", |field| symbols::prose(field, scope))?,
        done: table.read("done", |field| symbols::number_formula(field, scope))?,
    })
}

fn code(field: &Field<'_>) -> Result<String> {
    Ok(field.text()?.trim_end().lines().map(printable).collect::<Vec<_>>().join("\n"))
}
