//! `symbols`, and the check that a formula can be worked out with them.

use anyhow::Result;

use crate::formula::{Counters, Evaluator, Formula, Symbol, Value, parse};
use crate::lesson::names::BuiltIn;
use crate::lesson::prose::Prose;
use crate::scene::file::table::{Field, Table};

/// Each name is looked for among them all, many times in a frame.
const MOST: usize = 200;

/// Adds each table's symbols, where a later one takes the place of an earlier one of its name. The
/// names that are `taken` may get a colour, but no other value.
pub fn read(tables: &[&Table<'_>], taken: &[String], symbols: &mut Vec<Symbol>) -> Result<()> {
    let (mut fields, most) = (Vec::new(), symbols.len() + MOST);
    for table in tables {
        fields.extend(table.read("symbols", Field::any_table)?.iter().flat_map(Table::entries));
    }
    for (name, field) in &fields {
        let mut new = symbol(name, field)?;
        let place = symbols.iter().position(|old| old.name == new.name);
        let old = place.and_then(|place| symbols.remove(place).definition);
        new.definition = new.definition.or(old.clone());
        if new.definition != old && taken.contains(&new.name) {
            let cause = "`show`, `numbers` or `stage` has a use for this name; choose another";
            return Err(field.error(cause));
        } else if symbols.len() >= most {
            return Err(field.error(format!("a step may have {MOST} symbols; use fewer")));
        }
        symbols.push(new);
    }
    check(&fields, symbols)
}

/// Each must have a value.
fn check(fields: &[(&str, Field<'_>)], symbols: &[Symbol]) -> Result<()> {
    // A name that is unknown is blamed on the symbol that has it, before those that use that one.
    let (scope, defined) =
        (stand_ins(symbols), |name| Symbol::find(symbols, name)?.definition.as_ref());
    for (name, field) in fields.iter().rev() {
        for part in defined(name).iter().flat_map(|formula| formula.descendants()) {
            if let Formula::Name(used) = part
                && Symbol::find(symbols, used).is_none()
            {
                scope.value_at(part, Counters::default()).map_err(|cause| field.error(cause))?;
            }
        }
    }
    for (name, field) in fields.iter().rev() {
        let value = defined(name).map(|it| scope.value_at(it, Counters::default()));
        value.transpose().map_err(|cause| field.error(cause))?;
    }
    Ok(())
}

/// `"formula"`, or `{ is = "formula", color = "blue" }`, either of which may be left out.
fn symbol(name: &str, field: &Field<'_>) -> Result<Symbol> {
    if parse(name).ok() != Some(Formula::Name(name.to_owned())) {
        return Err(field.error("a name is a letter, then letters, digits, _ or '; rename it"));
    }
    let (definition, hue) = match field.any_table() {
        Ok(table) => {
            table.check_keys(&["is", "color"])?;
            (table.read("is", formula)?, table.read("color", Field::word)?)
        }
        Err(_) => (Some(formula(field)?), None),
    };
    Ok(Symbol { name: name.to_owned(), definition, hue })
}

/// Text, or a plain number.
pub fn formula(field: &Field<'_>) -> Result<Formula> {
    match field.text() {
        Ok(text) => parse(text).map_err(|cause| field.error(cause)),
        Err(_) => field.number().map(Formula::Number),
    }
}

/// A formula that comes to a number, such as a condition.
pub fn number_formula(field: &Field<'_>, scope: &Evaluator<'_>) -> Result<Formula> {
    let formula = formula(field)?;
    scope.value(&formula).and_then(Value::number).map_err(|cause| field.error(cause))?;
    Ok(formula)
}

pub fn prose(field: &Field<'_>, scope: &Evaluator<'_>) -> Result<Prose> {
    let prose = Prose::parse(field.text()?).map_err(|cause| field.error(cause))?;
    check_live(field, prose.formulas(), scope)?;
    Ok(prose)
}

/// What is only typeset may name anything. What stands in `{ }` must have a value.
pub fn check_live<'a>(
    field: &Field<'_>,
    formulas: impl IntoIterator<Item = &'a Formula>,
    scope: &Evaluator<'_>,
) -> Result<()> {
    let all = formulas.into_iter().flat_map(Formula::descendants);
    for live in all.filter(|formula| matches!(formula, Formula::Live(..))) {
        scope.value_at(live, Counters::default()).map_err(|cause| field.error(cause))?;
    }
    Ok(())
}

/// No camera is at hand while a file is read, and none is needed to check names and shapes.
pub fn stand_ins(symbols: &[Symbol]) -> Evaluator<'_> {
    Evaluator::new(symbols, |name| BuiltIn::named(name, symbols).map(BuiltIn::stand_in))
}
