//! A step's figure: its view, and the marks of `draw` and `overlay`.

use anyhow::Result;

use super::{sliders, symbols};
use crate::formula::{Formula, SymbolColor, parse_list};
use crate::lesson::figure::{Mark, MarkKind, View};
use crate::lesson::step::{PictureSize, Step};
use crate::scene::file::table::{Field, Table};
use crate::text::NamedEnum;

const OPTIONS: [&str; 11] = [
    "through", "when", "repeat", "label", "side", "aside", "color", "dashed", "ghost", "framed",
    "drag",
];
const MOST_REPEATS: usize = 200;
/// Each is worked out in every frame, and many times over to frame the figure.
const MOST_PLACES: usize = 2000;

/// Adds to what the step has already.
pub fn read(table: &Table<'_>, step: &mut Step) -> Result<()> {
    let marks = table.each("draw", |field| mark(field, step))?;
    let overlay = table.each("overlay", |field| mark(field, step))?;
    step.overlay.extend(overlay);
    step.picture = table.read("picture", Field::word)?.unwrap_or(step.picture);
    check(table, &marks, step)?;
    let scope = symbols::stand_ins(&step.symbols);
    let view = table.read("view", view)?;
    let caption = table.read("caption", |field| symbols::prose(field, &scope))?;
    let axes = table.read("axes", |field| field.list(|name| symbols::prose(name, &scope)))?;
    if marks.is_empty() && step.figure.is_none() {
        return Ok(());
    }
    let figure = step.figure.get_or_insert_default();
    figure.view = view.unwrap_or(figure.view);
    figure.caption = caption.unwrap_or_else(|| figure.caption.clone());
    figure.axes = axes.or(figure.axes.take());
    figure.marks.extend(marks);
    Ok(())
}

/// What is wrong only with the marks together, or where they are.
fn check(table: &Table<'_>, new: &[Mark], step: &Step) -> Result<()> {
    let marks = || step.figure.iter().flat_map(|figure| &figure.marks).chain(new);
    let places: usize = marks().chain(&step.overlay).map(Mark::count_places).sum();
    let (key, cause) = if places > MOST_PLACES {
        (
            "draw",
            format!("a step may draw {MOST_PLACES} places, and this has {places}; repeat less"),
        )
    } else if step.picture == PictureSize::None
        && marks().any(|mark| mark.kind == MarkKind::Picture)
    {
        ("picture", "the figure has the picture in it; make this \"small\"".to_owned())
    } else if step.overlay.iter().any(|mark| !mark.drag.is_empty()) {
        ("overlay", "a drag there turns the camera; put marks with `drag` under `draw`".to_owned())
    } else {
        return Ok(());
    };
    Err(table.error_at(key, cause))
}

fn view(field: &Field<'_>) -> Result<View> {
    if field.is_list() {
        field.list(Field::number).map(View::Outside)
    } else {
        field.word().map(View::Flat)
    }
}

fn mark(field: &Field<'_>, step: &Step) -> Result<Mark> {
    let kinds: Vec<&str> = MarkKind::variants().into_iter().map(|(word, _)| word).collect();
    let table = field.table(&[&kinds[..], &OPTIONS].concat())?;
    table.at_most_one(&kinds)?;
    let found =
        MarkKind::variants().into_iter().find_map(|(word, kind)| Some((kind, table.get(word)?)));
    let no_kind = || field.error(format!("a mark needs one of: {}", kinds.join(", ")));
    let (kind, own) = found.ok_or_else(no_kind)?;

    let scope = symbols::stand_ins(&step.symbols);
    let parts = parse_list(own.text()?).map_err(|cause| own.error(cause))?;
    let label = table.read("label", |field| symbols::prose(field, &scope))?.unwrap_or_default();
    let named = label.formulas().flat_map(Formula::descendants).chain(&parts[..1]);
    let own_hue = named.filter_map(|formula| formula.hue(&step.symbols)).next();
    let drag = table.each("drag", |name| slider_named(name, step))?;
    let flag = |key| table.read(key, Field::flag);
    let mark = Mark {
        through: table.read("through", symbols::formula)?,
        when: table.read("when", symbols::formula)?,
        repeat: table.read("repeat", repeat)?.unwrap_or(1),
        side: table.read("side", Field::word)?,
        aside: table.read("aside", Field::number)?.unwrap_or(0.0),
        hue: table.read("color", Field::word)?.or(own_hue).unwrap_or(SymbolColor::Grey),
        dashed: flag("dashed")?.unwrap_or(false),
        ghost: flag("ghost")?.unwrap_or(matches!(kind, MarkKind::Camera | MarkKind::Volume)),
        framed: flag("framed")?.unwrap_or(true),
        kind,
        parts,
        label,
        drag,
    };
    mark.place(&scope, 0).map_err(|cause| own.error(cause))?;
    Ok(mark)
}

fn repeat(field: &Field<'_>) -> Result<usize> {
    let too_many =
        || field.error(format!("a mark repeats at most {MOST_REPEATS} times; use fewer"));
    Some(field.count()?).filter(|count| *count <= MOST_REPEATS).ok_or_else(too_many)
}

fn slider_named(field: &Field<'_>, step: &Step) -> Result<usize> {
    let knob = sliders::knob(field.text()?, field, &step.symbols)?;
    let found = step.sliders.iter().position(|slider| slider.knob == knob);
    found.ok_or_else(|| field.error("a drag moves a slider; add this one to `sliders`"))
}
