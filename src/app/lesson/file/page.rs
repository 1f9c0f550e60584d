//! Reads the text of a step: its prose, formulas, task and code.

use anyhow::Result;

use super::formulas::FormulaReader;
use super::pitfalls::{self, Markup};
use crate::lesson::prose::Prose;
use crate::lesson::step::{Step, Task};
use crate::scene::file::table::{Field, Table};
use crate::text::printable;

pub fn read(table: &Table<'_>, formulas: &FormulaReader<'_>, step: &mut Step) -> Result<()> {
    table.check_at_most_one(&["text", "prose"])?;
    step.has_prose = table.contains("prose");
    step.prose = match table.get("prose") {
        Some(field) => formulas.prose(&field)?,
        None => table.required("text", read_literal_text)?,
    };
    step.title = table.optional("title", |field| formulas.prose(field))?.unwrap_or_default();
    step.task = table.optional("task", |field| read_task(field, formulas))?;
    step.formulas = table.optional("formulas", |field| formulas.lines(field))?.unwrap_or_default();
    step.working.extend(table.list("working", |field| formulas.lines(field))?);
    step.highlights = table.set("light", |element| element.array(read_matrix_index))?;
    step.code = table.optional("code", read_code)?.unwrap_or_default();
    step.spaces = table.set("spaces", Field::variant)?;
    Ok(())
}

fn read_literal_text(field: &Field<'_>) -> Result<Prose> {
    let prose = Prose::literal(field.text()?);
    pitfalls::check_ordinary_text(field, Markup::Literal);
    Ok(prose)
}

fn read_task(field: &Field<'_>, formulas: &FormulaReader<'_>) -> Result<Task> {
    let table = field.table(&["say", "done"])?;
    Ok(Task {
        instruction: table.required("say", |field| formulas.prose(field))?,
        done: table.optional("done", |field| formulas.number(field))?,
    })
}

fn read_matrix_index(field: &Field<'_>) -> Result<usize> {
    let index = field.number()?;
    if ![0.0, 1.0, 2.0, 3.0].contains(&index) {
        return Err(field.error("rows and columns are numbered from 0 to 3; write [row, column]"));
    }
    Ok(index as usize)
}

/// Reads source code. Its tabs and line breaks are kept, and other control characters are escaped.
fn read_code(field: &Field<'_>) -> Result<String> {
    let mut lines = Vec::new();
    for line in field.text()?.trim_end().lines() {
        let parts: Vec<String> = line.split('\t').map(printable).collect();
        lines.push(parts.join("\t"));
    }
    Ok(lines.join("\n"))
}
