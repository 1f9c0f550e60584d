//! `[[step]]`.

use anyhow::Result;
use glam::DVec2;

use super::objects::{NamedObject, placed};
use super::table::{Field, Table};
use super::{camera, controls};
use crate::scene::Scene;
use crate::scene::step::{Drawing, Movable, Numbers, Quantity, Step, Switch, Traced};
use crate::text::{Words, excerpt, suggestion};

const KEYS: &[&str] = &[
    "text", "camera", "controls", "object", "show", "numbers", "light", "stage", "look", "trace",
    "pixel", "sliders", "switches", "mistake",
];

/// Adds the file's steps, and any notices about them, to its scene.
pub fn read(root: &Table<'_>, scene: &mut Scene, objects: &[NamedObject]) -> Result<()> {
    for field in root.tables("step")? {
        let table = field.table(KEYS)?;
        let step = step(&table, scene, objects)?;
        scene.notices.extend(camera::check(&table, &step.camera, scene.objects.bounds)?);
        scene.steps.push(step);
    }
    Ok(())
}

fn step(table: &Table<'_>, scene: &Scene, objects: &[NamedObject]) -> Result<Step> {
    let text = table.require("text", Field::text)?.split_whitespace().collect::<Vec<_>>().join(" ");
    let camera = table.read("camera", |field| camera::read(field, scene.camera))?;
    let controls = table.read("controls", |field| controls::read(field, scene.controls))?;
    let mut step = Step {
        text,
        camera: camera.unwrap_or(scene.camera),
        controls: controls.unwrap_or(scene.controls),
        object: table.read("object", |field| movable(field, scene, objects))?,
        show: list(table, "show", Field::word)?,
        numbers: list(table, "numbers", Field::word)?,
        light: list(table, "light", |cell| cell.list(index))?,
        stage: table.read("stage", stage)?.unwrap_or(0.0),
        look: table.read("look", |field| field.list(Field::number))?,
        trace: table.read("trace", |field| trace(field, scene, objects))?,
        pixel: table.read("pixel", |field| field.list(Field::number))?.map(DVec2::from),
        switches: list(table, "switches", Field::word)?,
        mistake: table.read("mistake", Field::word)?,
        ..Step::default()
    };
    table.read("sliders", |field| read_sliders(field, &mut step))?;
    check_needs(table, &step).map(|()| step)
}

/// Some words work on the step's object, and some on its traced point.
fn check_needs(table: &Table<'_>, step: &Step) -> Result<()> {
    use Numbers::{Divide, ModelSums, ProjectionSums, Similar, SquashSums, ViewSums};
    let sums = [ModelSums, ViewSums, ProjectionSums, SquashSums, Similar, Divide];
    let (object, point) = (r#"object = { name = "…" }"#, "trace = { point = [0, 0, 0] }");
    let moves = step.sliders.iter().any(|(quantity, _)| quantity.moves_an_object());
    let draws = step.show.contains(&Drawing::Side) || step.show.contains(&Drawing::Projector);
    let (key, remedy) = match (&step.object, step.trace) {
        (None, _) if moves => ("sliders", object),
        (None, _) if step.switches.contains(&Switch::Order) => ("switches", object),
        (_, None) if sums.iter().any(|sum| step.numbers.contains(sum)) => ("numbers", point),
        (_, None) if draws => ("show", point),
        _ => return Ok(()),
    };
    Err(table.error_at(key, format!("one of these has nothing to work on; add {remedy}")))
}

fn list<'a, T>(table: &Table<'a>, key: &str, read: fn(&Field<'a>) -> Result<T>) -> Result<Vec<T>> {
    table.get(key).map_or(Ok(Vec::new()), |field| field.items()?.map(|item| read(&item)).collect())
}

fn stage(field: &Field<'_>) -> Result<f64> {
    field.choice(&[
        ("local", -1.0),
        ("world", 0.0),
        ("view", 1.0),
        ("squashed", 2.0),
        ("moved", 2.0),
        ("ndc", 3.0),
    ])
}

fn index(field: &Field<'_>) -> Result<usize> {
    let index = field.number()?;
    [0.0, 1.0, 2.0, 3.0]
        .iter()
        .position(|one| *one == index)
        .ok_or_else(|| field.error("rows and columns count from 0 to 3; write [row, column]"))
}

fn read_sliders(field: &Field<'_>, step: &mut Step) -> Result<()> {
    let words = Quantity::words().into_iter().map(|(word, _)| word);
    let table = field.table(&["stage"].into_iter().chain(words).collect::<Vec<_>>())?;
    let ends = |field: &Field<'_>, end: fn(&Field<'_>) -> Result<f64>| match field.list(end)? {
        [from, to] if from >= to => Err(field.error("it runs backwards; write [lowest, highest]")),
        ends => Ok(ends),
    };
    step.stage_slider = table.read("stage", |field| ends(field, stage))?;
    for (word, quantity) in Quantity::words() {
        let found = table.read(word, |field| ends(field, |end| end.number()))?;
        step.sliders.extend(found.map(|ends| (quantity, ends)));
    }
    Ok(())
}

fn find<'a>(field: &Field<'_>, objects: &'a [NamedObject]) -> Result<&'a Movable> {
    let (name, names) = (field.text()?, objects.iter().map(|object| &*object.name));
    let found = objects.iter().find(|named| named.name.eq_ignore_ascii_case(name));
    found.map(|named| &named.object).ok_or_else(|| {
        let remedy = if objects.is_empty() {
            "give an [[object]] that name".to_owned()
        } else {
            suggestion(name, &names.take(50).collect::<Vec<_>>())
        };
        field.error(format!("no object is named `{}`; {remedy}", excerpt(name)))
    })
}

fn movable(field: &Field<'_>, scene: &Scene, objects: &[NamedObject]) -> Result<Movable> {
    let table = field.table(&["name", "position", "rotation", "scale", "turn_last"])?;
    let object = table.require("name", |name| find(name, objects))?;
    let mut placement = placed(&table, object.usual)?;
    placement.turn_last = table.read("turn_last", Field::flag)?.unwrap_or(false).into();
    let movable = Movable { placement, ..object.clone() };
    scene.with_placed(&movable, &placement).map_err(|cause| field.error(cause))?;
    Ok(movable)
}

fn trace(field: &Field<'_>, scene: &Scene, objects: &[NamedObject]) -> Result<Traced> {
    let table = field.table(&["object", "point", "direction"])?;
    table.at_most_one(&["point", "direction"])?;
    let object = table.read("object", |name| find(name, objects))?;
    let local = match table.read("direction", Field::vector)? {
        Some(direction) => direction.extend(0.0),
        None => table.require("point", Field::vector)?.extend(1.0),
    };
    let object = object.map(|object| scene.objects.numbers_of(object.parts.start).start);
    Ok(Traced { object, local })
}
