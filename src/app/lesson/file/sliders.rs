//! `sliders` and `follow`.

use anyhow::Result;

use super::symbols;
use crate::formula::{Formula, Symbol, Value};
use crate::lesson::names::Fact;
use crate::lesson::slider::{Quantity, Slider, SliderRange, SliderTarget};
use crate::lesson::step::{STAGE, STAGES, Step};
use crate::scene::file::table::{Field, Table};
use crate::text::{NamedEnum, find_by_name, suggestion};

pub fn read(table: &Table<'_>, step: &mut Step) -> Result<()> {
    for (name, field) in table.read("sliders", Field::any_table)?.iter().flat_map(Table::entries) {
        let knob = knob(name, &field, &step.symbols)?;
        if step.sliders.iter().any(|slider| slider.knob == knob) {
            return Err(field.error("this key stands twice; remove one"));
        }
        step.sliders.push(slider(knob, &field)?);
    }
    let scope = symbols::stand_ins(&step.symbols);
    for (name, field) in table.read("follow", Field::any_table)?.iter().flat_map(Table::entries) {
        if name == Fact::Frame.name() {
            let formula = symbols::formula(&field)?;
            scope.value(&formula).and_then(Value::matrix).map_err(|cause| field.error(cause))?;
            step.frame = Some(formula);
            continue;
        }
        let SliderTarget::Quantity(quantity) = knob(name, &field, &step.symbols)? else {
            return Err(field.error("only the camera and the object follow; define it as a symbol"));
        };
        step.follow.push((quantity, symbols::number_formula(&field, &scope)?));
    }
    Ok(())
}

/// A quantity by its own word or by a symbol for it, or a symbol that is a plain number.
pub fn knob(name: &str, field: &Field<'_>, symbols: &[Symbol]) -> Result<SliderTarget> {
    let name = if name.eq_ignore_ascii_case(STAGE) { STAGE } else { name };
    let word = match Symbol::find(symbols, name).and_then(|symbol| symbol.definition.as_ref()) {
        Some(formula) if formula.constant().is_some() => {
            return Ok(SliderTarget::Symbol(name.to_owned()));
        }
        Some(Formula::Name(word)) => word,
        // A quantity's word may be written in any case, and so like a symbol.
        Some(_) if find_by_name(&Quantity::variants(), name).is_err() => {
            return Err(field.error("it is worked out from others; slide one of those"));
        }
        _ => name,
    };
    find_by_name(&Quantity::variants(), word).map(SliderTarget::Quantity).map_err(|_| {
        let words = Quantity::variants().into_iter().map(|(word, _)| word);
        let is_number = |it: &&Symbol| it.definition.as_ref().and_then(Formula::constant).is_some();
        let known: Vec<_> =
            words.chain(symbols.iter().filter(is_number).map(|it| &*it.name)).collect();
        field.error(format!("unknown key; {}", suggestion(word, &known)))
    })
}

/// `[lowest, highest]`, and perhaps the notch.
fn slider(knob: SliderTarget, field: &Field<'_>) -> Result<Slider> {
    let (ends, notch) = if knob.name() == STAGE {
        (field.list(stage)?, None)
    } else if let Ok([from, to, notch]) = field.list(Field::number) {
        ([from, to], Some(notch))
    } else {
        (field.list(Field::number)?, None)
    };
    if ends[0] >= ends[1] {
        return Err(field.error("it runs backwards; write [lowest, highest]"));
    } else if notch.is_some_and(|notch| notch <= 0.0) {
        return Err(field.error("its notch, the third number, must be above 0"));
    }
    Ok(Slider { knob, track: SliderRange { ends, notch } })
}

pub fn stage(field: &Field<'_>) -> Result<f64> {
    field.choice(&STAGES)
}
