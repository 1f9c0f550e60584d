//! Reads the keys that give the text of a step: its title, main text, formulas, task and code.
//!
//! The names of some keys need an explanation:
//!
//! - `prose` is the main text with markup, and `text` is an alternative without markup.
//! - `working` lists blocks of formulas that are shown with the figure.
//! - `light` lists the matrix elements that are highlighted in those blocks.
//! - `spaces` lists the coordinate spaces that are highlighted in the top bar.

use anyhow::Result;

use super::formulas::FormulaReader;
use super::pitfalls::{self, Markup};
use super::task;
use crate::lesson::prose::Prose;
use crate::lesson::step::Step;
use crate::scene::file::table::{Field, Table};
use crate::text::printable_code;

pub fn read(table: &Table<'_>, formulas: &FormulaReader<'_>, step: &mut Step) -> Result<()> {
    table.check_at_most_one(&["text", "prose"])?;
    step.has_prose = table.contains("prose");
    step.prose = match table.get("prose") {
        Some(field) => formulas.article(&field)?,
        None => table.required("text", read_literal_text)?.into(),
    };
    step.title = table.optional("title", |field| formulas.prose(field))?.unwrap_or_default();
    step.task = table.optional("task", |field| task::read(field, formulas))?;
    step.formulas = table.optional("formulas", |field| formulas.lines(field))?.unwrap_or_default();
    step.working.extend(table.list("working", |field| formulas.lines(field))?);
    step.highlights = table.set("light", |element| element.array(read_matrix_index))?;
    step.code = printable_code(table.optional("code", Field::text)?.unwrap_or_default());
    step.spaces = table.set("spaces", Field::variant)?;
    Ok(())
}

fn read_literal_text(field: &Field<'_>) -> Result<Prose> {
    let prose = Prose::literal(field.text()?);
    pitfalls::check_ordinary_text(field, Markup::Literal);
    Ok(prose)
}

fn read_matrix_index(field: &Field<'_>) -> Result<usize> {
    let index = field.number()?;
    if ![0.0, 1.0, 2.0, 3.0].contains(&index) {
        return Err(field.error("rows and columns are numbered from 0 to 3; write [row, column]"));
    }
    Ok(index as usize)
}
