//! `[controls]`, read and written.

use anyhow::Result;
use orbitlens::camera::CameraError;
use orbitlens::controls::{Axes, Limits, PanMode, RotateMode, Settings};

use super::save::Lines;
use super::table::{Field, Table};

const KEYS: &[&str] = &[
    "rotate",
    "rotate_axes",
    "pan",
    "pan_axes",
    "zoom_to_cursor",
    "orbit_about_cursor",
    "auto_rotate",
    "distance",
    "zoom",
    "polar",
    "azimuth",
    "max_pan",
    "smoothing",
    "inertia",
];
const ROTATE: &[(&str, RotateMode)] =
    &[("orbit", RotateMode::Orbit), ("trackball", RotateMode::Trackball)];
const PAN: &[(&str, PanMode)] = &[("screen", PanMode::Screen), ("ground", PanMode::Ground)];
const AXES: &[(&str, Axes)] =
    &[("xy", Axes::Both), ("x", Axes::X), ("y", Axes::Y), ("none", Axes::None)];

pub fn read(field: &Field<'_>) -> Result<Settings> {
    let table = field.table(KEYS)?;
    let flag = |key: &str| table.read(key, Field::flag).map(Option::unwrap_or_default);
    let seconds = |key: &str| table.read(key, Field::not_negative).map(Option::unwrap_or_default);
    let axes =
        |key: &str| table.read(key, |field| field.choice(AXES)).map(Option::unwrap_or_default);
    let mut settings = Settings::default();
    settings.rotate = table.read("rotate", |field| field.choice(ROTATE))?.unwrap_or_default();
    settings.rotate_axes = axes("rotate_axes")?;
    settings.pan = table.read("pan", |field| field.choice(PAN))?.unwrap_or_default();
    settings.pan_axes = axes("pan_axes")?;
    settings.zoom_to_cursor = flag("zoom_to_cursor")?;
    settings.orbit_about_cursor = flag("orbit_about_cursor")?;
    settings.auto_rotate = flag("auto_rotate")?;
    settings.smoothing = seconds("smoothing")?;
    settings.inertia = seconds("inertia")?;
    settings.limits = limits(&table)?;
    Ok(settings)
}

fn limits(table: &Table<'_>) -> Result<Limits> {
    type Setter = fn(Limits, f64, f64) -> Result<Limits, CameraError>;
    let ranges: [(&str, Setter); 4] = [
        ("distance", Limits::with_distance),
        ("zoom", Limits::with_zoom),
        ("polar", |limits, min, max| limits.with_polar(min.to_radians(), max.to_radians())),
        ("azimuth", |limits, from, to| limits.with_azimuth(from.to_radians(), to.to_radians())),
    ];
    let mut limits = Limits::default();
    for (key, set) in ranges {
        if let Some([min, max]) = table.read(key, |field| field.list(Field::number_or_infinity))? {
            if key == "polar" && (min < 0.0 || max > 180.0) {
                return Err(table.error_at(key, "polar angles run from 0 (above) to 180 (below)"));
            }
            limits = set(limits, min, max).map_err(|cause| table.error_at(key, cause))?;
        }
    }
    match table.read("max_pan", Field::not_negative)? {
        Some(radius) => {
            limits.with_max_pan(radius).map_err(|cause| table.error_at("max_pan", cause))
        }
        None => Ok(limits),
    }
}

/// Writes what differs from the defaults.
pub fn write(settings: &Settings) -> String {
    fn word<T: PartialEq + Default>(words: &[(&'static str, T)], value: T) -> Option<&'static str> {
        words.iter().find(|word| word.1 == value && value != T::default()).map(|word| word.0)
    }
    let pair = |(min, max): (f64, f64)| vec![min, max];
    let degrees = |(min, max): (f64, f64)| vec![min.to_degrees(), max.to_degrees()];
    let limits = settings.limits;
    Lines::under("[controls]")
        .add("rotate", word(ROTATE, settings.rotate))
        .add("rotate_axes", word(AXES, settings.rotate_axes))
        .add("pan", word(PAN, settings.pan))
        .add("pan_axes", word(AXES, settings.pan_axes))
        .add("zoom_to_cursor", settings.zoom_to_cursor.then_some(true))
        .add("orbit_about_cursor", settings.orbit_about_cursor.then_some(true))
        .add("auto_rotate", settings.auto_rotate.then_some(true))
        .add("distance", limits.distance().map(pair))
        .add("zoom", limits.zoom().map(pair))
        .add("polar", limits.polar().map(degrees))
        .add("azimuth", limits.azimuth().map(degrees))
        .add("max_pan", limits.max_pan())
        .add("smoothing", Some(settings.smoothing).filter(|seconds| *seconds > 0.0))
        .add("inertia", Some(settings.inertia).filter(|seconds| *seconds > 0.0))
        .finish()
}
