//! `[[step]]`: what it does to the scene. `page.rs` reads what it says, and `figure.rs` its figure.

use std::sync::Arc;

use anyhow::Result;
use glam::DVec2;

use super::legacy::{self, Shorthand};
use super::{figure, page, sliders, symbols};
use crate::lesson::slider::SliderTarget;
use crate::lesson::step::{Movable, Step, Switch, TracedPoint};
use crate::scene::Scene;
use crate::scene::file::objects::{NamedObject, read_placement};
use crate::scene::file::table::{Field, Table};
use crate::scene::file::{camera, controls};
use crate::text::{excerpt, suggestion};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "title", "text", "prose", "formulas", "working", "light", "task", "code", "spaces", "symbols",
    "camera", "controls", "object", "solid", "trace", "pixel", "mistake", "sliders", "switches", "follow",
    "view", "caption", "axes", "draw", "overlay", "picture", "show", "numbers", "stage", "look",
];

/// Adds the file's steps, and any notices about them, to its scene.
pub fn read(root: &Table<'_>, scene: &mut Scene, objects: &[NamedObject]) -> Result<()> {
    let shorthand = legacy::document()?;
    // They are made once, and shared by the steps that want them.
    let mut solids = None;
    for field in root.tables("step")? {
        let table = field.table(KEYS)?;
        let mut step = setup(&table, scene, objects)?;
        scene.notices.extend(camera::check(&table, &step.camera, scene.objects.bounds)?);
        if table.read("solid", Field::flag)? == Some(true) {
            if solids.is_none() {
                let made = scene.with_solids().map_err(|cause| table.error_at("solid", cause))?;
                solids = Some(Arc::new(made));
            }
            step.solids.clone_from(&solids);
        }
        // Symbols come first, since all the rest may name them.
        let words = Shorthand::read(&shorthand.root(), &table, &mut step)?;
        symbols::read(&[root, &table], &words.taken, &mut step.symbols)?;
        sliders::read(&table, &mut step)?;
        check_object(&table, &step)?;
        words.spell_out(&mut step)?;
        page::read(&table, &mut step)?;
        figure::read(&table, &mut step)?;
        scene.steps.push(step);
    }
    Ok(())
}

/// The camera, the object and the point that the step starts with.
fn setup(table: &Table<'_>, scene: &Scene, objects: &[NamedObject]) -> Result<Step> {
    let camera = table.read("camera", |field| camera::read(field, scene.camera))?;
    let controls = table.read("controls", |field| controls::read(field, scene.controls))?;
    Ok(Step {
        camera: camera.unwrap_or(scene.camera),
        controls: controls.unwrap_or(scene.controls),
        object: table.read("object", |field| movable(field, scene, objects))?,
        stage: table.read("stage", sliders::stage)?.unwrap_or(0.0),
        trace: table.read("trace", |field| trace(field, scene, objects))?,
        pixel: table.read("pixel", |field| field.list(Field::number))?.map(DVec2::from),
        switches: table.each("switches", Field::word)?,
        mistake: table.read("mistake", Field::word)?,
        ..Step::default()
    })
}

/// Some controls work on the step's object.
fn check_object(table: &Table<'_>, step: &Step) -> Result<()> {
    let moves =
        |knob: &SliderTarget| matches!(knob, SliderTarget::Quantity(it) if it.moves_an_object());
    let key = match step.object {
        None if step.sliders.iter().any(|slider| moves(&slider.knob)) => "sliders",
        None if step.follow.iter().any(|(quantity, _)| quantity.moves_an_object()) => "follow",
        None if step.switches.contains(&Switch::Order) => "switches",
        _ => return Ok(()),
    };
    Err(table.error_at(key, r#"one of these has nothing to work on; add object = { name = "…" }"#))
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
    let mut placement = read_placement(&table, object.usual)?;
    placement.turn_last = table.read("turn_last", Field::flag)?.unwrap_or(false).into();
    let movable = Movable { placement, ..object.clone() };
    scene.with_placed(&movable, &placement).map_err(|cause| field.error(cause))?;
    Ok(movable)
}

fn trace(field: &Field<'_>, scene: &Scene, objects: &[NamedObject]) -> Result<TracedPoint> {
    let table = field.table(&["object", "point", "direction"])?;
    table.at_most_one(&["point", "direction"])?;
    let object = table.read("object", |name| find(name, objects))?;
    let local = match table.read("direction", Field::vector)? {
        Some(direction) => direction.extend(0.0),
        None => table.require("point", Field::vector)?.extend(1.0),
    };
    let object = object.map(|object| scene.objects.numbers_of(object.parts.start).start);
    Ok(TracedPoint { object, local })
}
