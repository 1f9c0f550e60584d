//! `[controls]`, read and written.

use anyhow::Result;
use orbitlens::camera::{Aabb, CameraError};
use orbitlens::controls::{Limits, Preset};

use super::save::Lines;
use super::table::{Field, Table};
use crate::scene::Controls;
use crate::text::Words;

const KEYS: &[&str] = &[
    "preset",
    "trackpad",
    "rotate",
    "rotate_axes",
    "pan",
    "pan_axes",
    "zoom_to_cursor",
    "zoom_through",
    "orbit_about_cursor",
    "auto_rotate",
    "distance",
    "zoom",
    "polar",
    "azimuth",
    "max_pan",
    "floor",
    "target_box",
    "smoothing",
    "inertia",
];
/// A preset, or else `base`, comes first, and the other keys override it.
pub fn read(field: &Field<'_>, base: Controls) -> Result<Controls> {
    let table = field.table(KEYS)?;
    let mut controls = table.read("preset", Field::word)?.map_or(base, Controls::of);
    let settings = &mut controls.settings;
    table.set(&mut controls.trackpad, "trackpad", Field::word)?;
    table.set(&mut settings.rotate, "rotate", Field::word)?;
    table.set(&mut settings.rotate_axes, "rotate_axes", Field::word)?;
    table.set(&mut settings.pan, "pan", Field::word)?;
    table.set(&mut settings.pan_axes, "pan_axes", Field::word)?;
    table.set(&mut settings.zoom_to_cursor, "zoom_to_cursor", Field::flag)?;
    table.set(&mut settings.zoom_through, "zoom_through", Field::flag)?;
    table.set(&mut settings.orbit_about_cursor, "orbit_about_cursor", Field::flag)?;
    table.set(&mut settings.auto_rotate, "auto_rotate", Field::flag)?;
    table.set(&mut settings.smoothing, "smoothing", Field::not_negative)?;
    table.set(&mut settings.inertia, "inertia", Field::not_negative)?;
    settings.limits = limits(&table, settings.limits)?;
    Ok(controls)
}

/// As for the camera.
pub fn idle_keys(controls: &Controls) -> Vec<(&'static str, &'static str)> {
    let settings = controls.settings;
    let never_stops = settings.limits.distance().is_none_or(|(least, _)| least == 0.0);
    let idle = ("zoom_through", "without a least `distance`; add one, such as distance = [1, inf]");
    Vec::from_iter((settings.zoom_through && never_stops).then_some(idle))
}

fn limits(table: &Table<'_>, mut limits: Limits) -> Result<Limits> {
    type Setter = fn(Limits, f64, f64) -> Result<Limits, CameraError>;
    let ranges: [(&str, Setter); 4] = [
        ("distance", Limits::with_distance),
        ("zoom", Limits::with_zoom),
        ("polar", |limits, min, max| limits.with_polar(min.to_radians(), max.to_radians())),
        ("azimuth", |limits, from, to| limits.with_azimuth(from.to_radians(), to.to_radians())),
    ];
    for (key, set) in ranges {
        if let Some([min, max]) = table.read(key, |field| field.list(Field::number_or_infinity))? {
            if key == "polar" && (min < 0.0 || max > 180.0) {
                return Err(table.error_at(key, "polar angles run from 0 (above) to 180 (below)"));
            }
            limits = set(limits, min, max).map_err(|cause| table.error_at(key, cause))?;
        }
    }
    if let Some(radius) = table.read("max_pan", Field::not_negative)? {
        limits = limits.with_max_pan(radius).map_err(|cause| table.error_at("max_pan", cause))?;
    }
    let limits =
        table.read("floor", Field::number)?.into_iter().try_fold(limits, Limits::with_floor)?;
    Ok(table
        .read("target_box", target_box)?
        .into_iter()
        .try_fold(limits, Limits::with_target_box)?)
}

fn target_box(field: &Field<'_>) -> Result<Aabb> {
    let table = field.table(&["min", "max"])?;
    let (min, max) = (table.require("min", Field::vector)?, table.require("max", Field::vector)?);
    if min.cmpgt(max).any() {
        return Err(table.error_at("max", "it is below `min` on some axis; exchange those numbers"));
    }
    Ok(Aabb::new(min, max))
}

/// Writes what differs from the preset.
pub fn write(controls: &Controls) -> String {
    fn word<T: Words>(value: T, usual: T) -> Option<&'static str> {
        (value != usual).then(|| value.word())
    }
    let flag = |value: bool, usual: bool| (value != usual).then_some(value);
    let pair = |(min, max): (f64, f64)| vec![min, max];
    let degrees = |(min, max): (f64, f64)| vec![min.to_degrees(), max.to_degrees()];
    let corners = |room: Aabb| {
        let both = [("min", room.min()), ("max", room.max())];
        toml::Table::from_iter(
            both.map(|(key, corner)| (key.to_owned(), corner.to_array().to_vec().into())),
        )
    };
    let preset = Controls::of(controls.preset);
    let (settings, usual, limits) = (controls.settings, preset.settings, controls.settings.limits);
    Lines::under("[controls]")
        .add("preset", word(controls.preset, Preset::default()))
        .add("trackpad", word(controls.trackpad, preset.trackpad))
        .add("rotate", word(settings.rotate, usual.rotate))
        .add("rotate_axes", word(settings.rotate_axes, usual.rotate_axes))
        .add("pan", word(settings.pan, usual.pan))
        .add("pan_axes", word(settings.pan_axes, usual.pan_axes))
        .add("zoom_to_cursor", flag(settings.zoom_to_cursor, usual.zoom_to_cursor))
        .add("zoom_through", flag(settings.zoom_through, usual.zoom_through))
        .add("orbit_about_cursor", flag(settings.orbit_about_cursor, usual.orbit_about_cursor))
        .add("auto_rotate", flag(settings.auto_rotate, usual.auto_rotate))
        .add("distance", limits.distance().map(pair))
        .add("zoom", limits.zoom().map(pair))
        .add(
            "polar",
            limits.polar().filter(|_| limits.polar() != usual.limits.polar()).map(degrees),
        )
        .add("azimuth", limits.azimuth().map(degrees))
        .add("max_pan", limits.max_pan())
        .add("floor", limits.floor())
        .add("target_box", limits.target_box().map(corners))
        .add("smoothing", Some(settings.smoothing).filter(|seconds| *seconds > 0.0))
        .add("inertia", Some(settings.inertia).filter(|seconds| *seconds > 0.0))
        .finish()
}
