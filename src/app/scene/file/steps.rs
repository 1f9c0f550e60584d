//! `[[step]]`.

use anyhow::Result;
use glam::DVec2;
use orbitlens::camera::Viewport;

use super::objects::{Named, placed};
use super::table::{Field, Table};
use super::{camera, controls};
use crate::scene::Scene;
use crate::scene::step::{Drawing, Movable, Numbers, Slider, Step, Switch, Traced};
use crate::text::{Words, excerpt, suggestion};

const KEYS: &[&str] = &[
    "text", "camera", "controls", "object", "show", "numbers", "light", "stage", "look", "trace",
    "pixel", "sliders", "switches", "mistake",
];
const STAGES: &[(&str, f64)] = &[
    ("local", -1.0),
    ("world", 0.0),
    ("view", 1.0),
    ("squashed", 2.0),
    ("moved", 2.0),
    ("ndc", 3.0),
];

/// Adds the file's steps, and any notices about them, to its scene.
pub fn read(root: &Table<'_>, scene: &mut Scene, objects: &[Named]) -> Result<()> {
    let Some(list) = root.get("step") else { return Ok(()) };
    if !list.is_list() {
        return Err(list.error("steps are a list; write [[step]], with two brackets"));
    }
    for field in list.items()? {
        let table = field.table(KEYS)?;
        let step = step(&table, scene, objects)?;
        let built = step.camera.build(scene.objects.bounds, Viewport::default());
        let own = table.read("camera", Field::any_table)?;
        let built =
            built.map_err(|(key, cause)| own.as_ref().unwrap_or(&table).error_at(key, cause))?;
        let mut idle = camera::idle_keys(&step.camera, &built);
        idle.retain(|(key, _)| own.as_ref().is_some_and(|own| own.get(key).is_some()));
        scene.notices.extend(super::notices(&table, "camera", idle));
        scene.steps.push(step);
    }
    Ok(())
}

fn step(table: &Table<'_>, scene: &Scene, objects: &[Named]) -> Result<Step> {
    let step = Step {
        text: table.require("text", Field::text)?.split_whitespace().collect::<Vec<_>>().join(" "),
        camera: table
            .read("camera", |field| camera::read(field, scene.camera))?
            .unwrap_or(scene.camera),
        controls: table
            .read("controls", |field| controls::read(field, scene.controls))?
            .unwrap_or(scene.controls),
        object: table.read("object", |field| movable(field, scene, objects))?,
        show: words(table, "show")?,
        numbers: words(table, "numbers")?,
        light: table
            .read("light", |field| field.items()?.map(|cell| cell.list(index)).collect())?
            .unwrap_or_default(),
        stage: table.read("stage", |field| field.choice(STAGES))?.unwrap_or(0.0),
        look: table.read("look", |field| field.list(Field::number))?,
        trace: table.read("trace", |field| trace(field, scene, objects))?,
        pixel: table.read("pixel", |field| field.list(Field::number))?.map(DVec2::from),
        sliders: table.read("sliders", sliders)?.unwrap_or_default(),
        switches: words(table, "switches")?,
        mistake: table.read("mistake", Field::word)?,
    };
    use Numbers::{Divide, ModelSums, ProjectionSums, Similar, SquashSums, ViewSums};
    let sums = [ModelSums, ViewSums, ProjectionSums, SquashSums, Similar, Divide];
    let needs = [
        (
            "sliders",
            step.sliders.iter().any(|slider| slider.0.moves_an_object()) && step.object.is_none(),
            r#"object = { name = "…" }"#,
        ),
        (
            "switches",
            step.switches.contains(&Switch::Order) && step.object.is_none(),
            r#"object = { name = "…" }"#,
        ),
        (
            "numbers",
            step.numbers.iter().any(|shown| sums.contains(shown)) && step.trace.is_none(),
            "trace = { point = [0, 0, 0] }",
        ),
        (
            "show",
            step.show.iter().any(|shown| [Drawing::Side, Drawing::Projector].contains(shown))
                && step.trace.is_none(),
            "trace = { point = [0, 0, 0] }",
        ),
    ];
    match needs.into_iter().find(|need| need.1) {
        Some((key, _, remedy)) => {
            Err(table.error_at(key, format!("one of these has nothing to work on; add {remedy}")))
        }
        None => Ok(step),
    }
}

fn words<T: Words>(table: &Table<'_>, key: &str) -> Result<Vec<T>> {
    Ok(table
        .read(key, |field| field.items()?.map(|word| word.word()).collect())?
        .unwrap_or_default())
}

fn index(field: &Field<'_>) -> Result<usize> {
    let index = field.number()?;
    [0.0, 1.0, 2.0, 3.0]
        .iter()
        .position(|one| *one == index)
        .ok_or_else(|| field.error("rows and columns count from 0 to 3; write [row, column]"))
}

fn sliders(field: &Field<'_>) -> Result<Vec<(Slider, [f64; 2])>> {
    let table = field.table(&Slider::words().iter().map(|word| word.0).collect::<Vec<_>>())?;
    let mut all = Vec::new();
    for (word, slider) in Slider::words() {
        let end = |field: &Field<'_>| {
            if slider == Slider::Stage { field.choice(STAGES) } else { field.number() }
        };
        match table.read(word, |field| field.list(end))? {
            Some([from, to]) if from >= to => {
                return Err(table.error_at(word, "it runs backwards; write [lowest, highest]"));
            }
            ends => all.extend(ends.map(|ends| (slider, ends))),
        }
    }
    Ok(all)
}

fn find<'a>(field: &Field<'_>, objects: &'a [Named]) -> Result<&'a Named> {
    let (name, names) = (field.text()?, objects.iter().map(|object| &*object.name));
    objects.iter().find(|object| object.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let remedy = if objects.is_empty() {
            "give an [[object]] that name".to_owned()
        } else {
            suggestion(name, &names.take(50).collect::<Vec<_>>())
        };
        field.error(format!("no object is named `{}`; {remedy}", excerpt(name)))
    })
}

fn movable(field: &Field<'_>, scene: &Scene, objects: &[Named]) -> Result<Movable> {
    let table = field.table(&["name", "position", "rotation", "scale", "turn_last"])?;
    let object = table.require("name", |name| find(name, objects))?;
    let mut placement = placed(&table, object.placement)?;
    placement.turn_last = table.read("turn_last", Field::flag)?.unwrap_or(false).into();
    let (parts, usual) = (object.parts.clone(), object.placement);
    let movable =
        Movable { parts, object_from_local: object.object_from_local(), usual, placement };
    scene.with_placed(&movable, &placement).map_err(|cause| field.error(cause))?;
    Ok(movable)
}

fn trace(field: &Field<'_>, scene: &Scene, objects: &[Named]) -> Result<Traced> {
    let table = field.table(&["object", "point", "direction"])?;
    table.at_most_one(&["point", "direction"])?;
    let object = table.read("object", |name| find(name, objects))?;
    let local = match table.read("direction", Field::vector)? {
        Some(direction) => direction.extend(0.0),
        None => table.require("point", Field::vector)?.extend(1.0),
    };
    Ok(Traced {
        object: object.map(|object| scene.objects.numbers_of(object.parts.start).start),
        local,
    })
}
