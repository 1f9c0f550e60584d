//! Reads the keys of a step that change values while the step is shown.
//!
//! - `sliders` lets the learner change numbers. A slider changes a quantity or a symbol. A
//!   *quantity* is a built-in value of the camera or of the step's object, such as `near`. A
//!   *symbol* is a name that the lesson file defines.
//! - `switches` lets the learner toggle settings that have two states, such as the projection.
//! - `follow` contains rules such as `far = "near + 1"`. Each rule keeps a quantity, or the
//!   camera's view-to-world matrix `Frame`, equal to a formula.

use anyhow::Result;

use super::formulas::FormulaReader;
use crate::formula::{Formula, Symbols};
use crate::lesson::names::Property;
use crate::lesson::quantity::Quantity;
use crate::lesson::slider::{STAGE, STAGES, Slider, SliderRange, SliderTarget};
use crate::lesson::step::{FollowRule, FollowTarget, Step};
use crate::lesson::switch::Switch;
use crate::scene::file::table::{Field, Table};
use crate::text::{NamedEnum, find_by_name, suggestion};

pub fn read(table: &Table<'_>, formulas: &FormulaReader<'_>, step: &mut Step) -> Result<()> {
    step.switches = table.set("switches", Field::variant)?;
    for (name, field) in table.entries_of("sliders")? {
        let target = find_slider_target(name, &field, &step.symbols)?;
        if step.has_slider_for(&target) {
            return Err(field.error("another slider already changes this value; remove one"));
        }
        if let SliderTarget::Quantity(quantity) = target
            && step.symbols.definition(name) == Some(&Formula::Name(quantity.name().to_owned()))
            && step.symbols.definition(quantity.name()).is_some()
        {
            field.notice(format!(
                "this slider changes the built-in quantity `{0}`, but formulas read the symbol \
                 `{0}`; rename that symbol",
                quantity.name()
            ));
        }
        let range = read_range(&target, &field)?;
        if let SliderTarget::Symbol(symbol) = &target
            && let Some(start) = step.symbols.definition(symbol).and_then(Formula::constant)
            && !(range.min..=range.max).contains(&start)
            && field.format_version() >= 2
        {
            field.notice(format!(
                "this slider starts at {start}, which is outside its range; change the symbol or \
                 the range"
            ));
        }
        step.sliders.push(Slider { target, range });
    }
    for (name, field) in table.entries_of("follow")? {
        step.follow.push(read_follow_rule(name, &field, formulas, &step.symbols)?);
    }
    // The rules are sorted, so that their order in the file has no effect. A rule for the whole
    // camera matrix (`Frame`) comes first, because setting that matrix overwrites the camera's
    // angles. Rules for the angles come before rules for a pan, because the angles determine the
    // direction of the pan.
    step.follow.sort_by_key(|rule| match rule.target {
        FollowTarget::Frame => None,
        FollowTarget::Quantity(quantity) => Some(quantity),
    });
    check_object_exists(table, step)
}

/// Finds the value that a slider changes. `name` can be a built-in [`Quantity`] such as `near`, a
/// symbol that is an alias for one, or a symbol that is defined as a plain number.
pub fn find_slider_target(
    name: &str,
    field: &Field<'_>,
    symbols: &Symbols,
) -> Result<SliderTarget> {
    let name = if name.eq_ignore_ascii_case(STAGE) { STAGE } else { name };
    let quantities = Quantity::variants();
    let quantity_name = match symbols.definition(name) {
        Some(formula) if formula.constant().is_some() => {
            return Ok(SliderTarget::Symbol(name.to_owned()));
        }
        Some(Formula::Name(alias_of)) => alias_of,
        // Built-in names are not case-sensitive here. So `Scale` selects the built-in `scale`, even
        // if the file also defines a symbol named `Scale`.
        Some(_) if find_by_name(&quantities, name).is_err() => {
            let cause = "this symbol is computed from other values; use one of those instead";
            return Err(field.error(cause));
        }
        _ => name,
    };
    if let Ok(quantity) = find_by_name(&quantities, quantity_name) {
        return Ok(SliderTarget::Quantity(quantity));
    }
    let mut known: Vec<&str> = quantities.iter().map(|(name, _)| *name).collect();
    for symbol in symbols.all() {
        if symbol.definition().and_then(Formula::constant).is_some() {
            known.push(&symbol.name);
        }
    }
    Err(field.error(format!("unknown key; {}", suggestion(quantity_name, &known))))
}

/// Reads `[lowest, highest]` or `[lowest, highest, notch]`, where `notch` is the step size of the
/// slider. The `stage` slider selects a coordinate space, so its range is two names instead, such
/// as `["world", "view"]`.
fn read_range(target: &SliderTarget, field: &Field<'_>) -> Result<SliderRange> {
    let range = if target.name() == STAGE {
        let [min, max] = field.array(|stage| stage.choice(&STAGES))?;
        SliderRange { min, max, notch: None }
    } else if let Ok([min, max, notch]) = field.array(Field::number) {
        SliderRange { min, max, notch: Some(notch) }
    } else {
        let [min, max] = field.array(Field::number)?;
        SliderRange { min, max, notch: None }
    };
    if range.min >= range.max {
        return Err(
            field.error("the first number must be below the second; write [lowest, highest]")
        );
    }
    if range.notch.is_some_and(|notch| notch <= 0.0) {
        return Err(field.error("the notch, which is the third number, must be above 0"));
    }
    Ok(range)
}

fn read_follow_rule(
    name: &str,
    field: &Field<'_>,
    formulas: &FormulaReader<'_>,
    symbols: &Symbols,
) -> Result<FollowRule> {
    let (target, formula) = if name == Property::Frame.name() {
        (FollowTarget::Frame, formulas.matrix(field)?)
    } else if let SliderTarget::Quantity(quantity) = find_slider_target(name, field, symbols)? {
        (FollowTarget::Quantity(quantity), formulas.number(field)?)
    } else {
        return Err(field.error(
            "only a quantity of the camera or the object can follow a formula; for a symbol, put \
             the formula under `symbols`",
        ));
    };
    Ok(FollowRule { target, formula, location: field.location() })
}

/// Returns an error if a control changes the step's object, but the step has no object.
fn check_object_exists(table: &Table<'_>, step: &Step) -> Result<()> {
    if step.setup.object.is_some() {
        return Ok(());
    }
    let slider_needs_object = |slider: &Slider| match slider.target {
        SliderTarget::Quantity(quantity) => quantity.needs_object(),
        SliderTarget::Symbol(_) => false,
    };
    let rule_needs_object = |rule: &FollowRule| match rule.target {
        FollowTarget::Quantity(quantity) => quantity.needs_object(),
        FollowTarget::Frame => false,
    };
    let key = if step.sliders.iter().any(slider_needs_object) {
        "sliders"
    } else if step.follow.iter().any(rule_needs_object) {
        "follow"
    } else if step.switches.contains(&Switch::Order) {
        "switches"
    } else {
        return Ok(());
    };
    let cause =
        r#"one of these changes an object, but the step has none; add object = { name = "…" }"#;
    Err(table.error_at(key, cause))
}
