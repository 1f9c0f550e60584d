//! Reads the keys that describe a step's figure, which is the diagram that is shown with the text.
//!
//! A *mark* is one shape, such as a point, an arrow or a view volume. Formulas give its position.
//! The key `draw` lists the marks of the figure. The key `overlay` lists marks that are drawn over
//! the *picture*, which is the image that the lesson's camera renders. The key `view` selects a 2D
//! or a rotatable 3D view of the figure.

use anyhow::Result;

use super::controls::find_slider_target;
use super::formulas::{FormulaReader, parse_formula, parse_formula_list};
use crate::formula::{Counters, Formula, SymbolColor, Symbols, Value};
use crate::lesson::figure::{FigureView, MAX_FRAMED_ASIDE, Mark, MarkKind};
use crate::lesson::prose::Prose;
use crate::lesson::step::{PictureSize, Step};
use crate::scene::file::table::{Field, Table};
use crate::text::NamedEnum;

/// The keys that any mark may have, besides the key that gives its kind.
const MARK_OPTIONS: [&str; 11] = [
    "through", "when", "repeat", "label", "side", "aside", "color", "dashed", "ghost", "framed",
    "drag",
];
const MAX_REPEAT: usize = 200;
/// The maximum number of points in all marks of a step. Each point is evaluated in every frame.
const MAX_POINTS: usize = 2000;

/// Reads the keys of `table` that describe the figure. If `step` already has a figure, the new
/// marks are added to that figure.
pub fn read(table: &Table<'_>, formulas: &FormulaReader<'_>, step: &mut Step) -> Result<()> {
    let marks = table.list("draw", |field| read_mark(field, formulas, step))?;
    let overlay = table.list("overlay", |field| read_mark(field, formulas, step))?;
    let picture = table.optional("picture", Field::variant)?;
    let view = table.optional("view", read_view)?;
    let caption = table.optional("caption", |field| formulas.prose(field))?;
    let axes = table.optional("axes", |field| field.array(|name| formulas.prose(name)))?;

    step.overlay.extend(overlay);
    step.picture = picture.unwrap_or(step.picture);
    if !marks.is_empty() {
        step.figure.get_or_insert_default().marks.extend(marks);
    }
    if let Some(figure) = &mut step.figure {
        figure.view = view.unwrap_or(figure.view);
        if let Some(caption) = caption {
            figure.caption = caption;
        }
        if axes.is_some() {
            figure.axes = axes;
        }
    }
    check_marks_together(table, step)
}

/// Checks the rules that involve more than one mark or key.
fn check_marks_together(table: &Table<'_>, step: &Step) -> Result<()> {
    let marks = step.figure.as_ref().map_or([].as_slice(), |figure| &figure.marks);
    let points: usize = marks.iter().chain(&step.overlay).map(Mark::point_count).sum();
    if points > MAX_POINTS {
        let cause = format!(
            "this step has {points} points, which exceeds the limit of {MAX_POINTS} points; use \
             fewer marks or a smaller `repeat`"
        );
        return Err(table.error_at("draw", cause));
    }
    if step.picture == PictureSize::None && marks.iter().any(|mark| mark.kind == MarkKind::Picture)
    {
        let cause =
            r#"the figure has a `picture` mark, so the picture cannot be "none"; use "small""#;
        return Err(table.error_at("picture", cause));
    }
    if step.overlay.iter().any(|mark| !mark.drag.is_empty()) {
        let cause = "a mark on the picture cannot have `drag`, because dragging the picture moves \
                     the camera; put the mark under `draw`";
        return Err(table.error_at("overlay", cause));
    }
    Ok(())
}

fn read_view(field: &Field<'_>) -> Result<FigureView> {
    if field.is_list() {
        field.array(Field::number).map(FigureView::Rotatable)
    } else {
        field.variant().map(FigureView::Flat)
    }
}

fn read_mark(field: &Field<'_>, formulas: &FormulaReader<'_>, step: &Step) -> Result<Mark> {
    let kinds = MarkKind::variants();
    let kind_names: Vec<&str> = kinds.iter().map(|(name, _)| *name).collect();
    let table = field.table(&[kind_names.as_slice(), &MARK_OPTIONS].concat())?;
    table.check_at_most_one(&kind_names)?;
    let Some((kind_name, kind)) = kinds.into_iter().find(|(name, _)| table.contains(name)) else {
        return Err(field.error(format!("a mark needs one of: {}", kind_names.join(", "))));
    };

    let arguments = table.required(kind_name, |field| read_arguments(field, kind, formulas))?;
    let label = table.optional("label", |field| formulas.prose(field))?.unwrap_or_default();
    let color = match table.optional("color", Field::variant)? {
        Some(color) => color,
        None => default_color(&label, &arguments[0], &step.symbols),
    };
    let has_ghost_by_default = matches!(kind, MarkKind::Camera | MarkKind::Volume);
    Ok(Mark {
        kind,
        arguments,
        through: table.optional("through", |field| read_option(field, formulas, Value::matrix))?,
        when: table.optional("when", |field| read_option(field, formulas, Value::is_true))?,
        repeat: table.optional("repeat", read_repeat)?.unwrap_or(1),
        label,
        side: table.optional("side", Field::variant)?,
        aside: table.optional("aside", read_aside)?.unwrap_or(0.0),
        color,
        dashed: table.optional("dashed", Field::boolean)?.unwrap_or(false),
        ghost: table.optional("ghost", Field::boolean)?.unwrap_or(has_ghost_by_default),
        framed: table.optional("framed", Field::boolean)?.unwrap_or(true),
        drag: table.set("drag", |name| find_slider(name, step))?,
    })
}

/// Reads the points or the matrix of a mark.
fn read_arguments(
    field: &Field<'_>,
    kind: MarkKind,
    formulas: &FormulaReader<'_>,
) -> Result<Vec<Formula>> {
    let arguments = parse_formula_list(field)?;
    if !kind.argument_counts().contains(&arguments.len()) {
        return Err(field.error(wrong_count_message(kind, arguments.len())));
    }
    let counters = Some(Counters::default());
    for argument in &arguments {
        if kind.takes_matrix() {
            formulas.check(field, argument, counters, Value::matrix)?;
        } else {
            formulas.check(field, argument, counters, Value::point)?;
        }
    }
    Ok(arguments)
}

fn wrong_count_message(kind: MarkKind, given: usize) -> String {
    let needed = match kind.argument_counts().into_inner() {
        (1, 1) if kind.takes_matrix() => "1 matrix".to_owned(),
        (1, 1) => "1 point, such as (1, 2, 3)".to_owned(),
        (min, max) if min == max => format!("{min} comma-separated points"),
        (min, max) => format!("{min} to {max} comma-separated points"),
    };
    let verb = if given == 1 { "was" } else { "were" };
    format!("`{}` needs {needed}, but {given} {verb} given", kind.name())
}

/// Reads the formula of a mark's `through` key (a matrix that transforms the mark) or `when` key (a
/// condition for drawing the mark). `convert` checks the type of the formula's value.
fn read_option<T>(
    field: &Field<'_>,
    formulas: &FormulaReader<'_>,
    convert: fn(Value) -> Result<T>,
) -> Result<Formula> {
    let formula = parse_formula(field)?;
    formulas.check(field, &formula, Some(Counters::default()), convert)?;
    Ok(formula)
}

/// Returns the default colour of a mark. This is the colour of the first coloured symbol in the
/// label. If the label has none, the colour comes from `first_argument` if that is a coloured
/// symbol, and is grey otherwise.
fn default_color(label: &Prose, first_argument: &Formula, symbols: &Symbols) -> SymbolColor {
    let mut candidates = label.formulas().flat_map(Formula::nodes).chain([first_argument]);
    candidates.find_map(|formula| symbols.color_of(formula)).unwrap_or(SymbolColor::Grey)
}

fn read_aside(field: &Field<'_>) -> Result<f64> {
    let lines = field.number()?;
    if lines.abs() > MAX_FRAMED_ASIDE {
        field.notice(format!(
            "the mark may be outside the figure, because this exceeds the limit of \
             {MAX_FRAMED_ASIDE} lines of text; use a smaller number"
        ));
    }
    Ok(lines)
}

fn read_repeat(field: &Field<'_>) -> Result<usize> {
    let count = field.count()?;
    if count > MAX_REPEAT {
        return Err(
            field.error(format!("this exceeds the limit of {MAX_REPEAT} copies; use fewer"))
        );
    }
    Ok(count)
}

/// Returns the index of the slider that `field` names. `field` is an item of a mark's `drag` list,
/// which names the sliders that move when the mark is dragged.
fn find_slider(field: &Field<'_>, step: &Step) -> Result<usize> {
    let target = find_slider_target(field.text()?, field, &step.symbols)?;
    let index = step.sliders.iter().position(|slider| slider.target == target);
    index.ok_or_else(|| field.error("`drag` must name a slider; add this one to `sliders`"))
}
