//! `[controls]`, read and written.

use anyhow::Result;
use orbitlens::camera::Aabb;
use orbitlens::controls::{Axes, Drag, PanMode, Preset, RotateMode};

use super::keys::{self, FLAG, Format, Key, NOT_NEGATIVE, NUMBER, key, list, word};
use super::table::Field;
use crate::scene::Controls;

/// A key that is one of the `Limits`: its name, its getter, its setter and its format.
macro_rules! limit {
    ($name:literal, $get:ident, $set:ident($($value:ident),+), $format:expr) => {
        Key {
            name: $name,
            read: |field, Controls { settings, .. }| {
                #[allow(unused_parens)]
                let ($($value),+) = ($format.read)(field)?;
                let limits = settings.limits.$set($($value),+);
                limits.map(|limits| settings.limits = limits).map_err(|cause| field.error(cause))
            },
            write: |controls| controls.settings.limits.$get().map($format.write),
        }
    };
}

/// They are read in this order, so the others override the preset.
const KEYS: &[Key<Controls>] = &[
    Key {
        name: "preset",
        read: |field, controls| field.word().map(|preset| *controls = Controls::of(preset)),
        write: |controls| Some(controls.preset.name().into()),
    },
    key!("trackpad", trackpad, word::<Drag>()),
    key!("rotate", settings.rotate, word::<RotateMode>()),
    key!("rotate_axes", settings.rotate_axes, word::<Axes>()),
    key!("invert_axes", settings.invert_axes, word::<Axes>()),
    key!("pan", settings.pan, word::<PanMode>()),
    key!("pan_axes", settings.pan_axes, word::<Axes>()),
    key!("zoom_to_cursor", settings.zoom_to_cursor, FLAG),
    key!("zoom_through", settings.zoom_through, FLAG),
    key!("orbit_about_cursor", settings.orbit_about_cursor, FLAG),
    key!("auto_rotate", settings.auto_rotate, FLAG),
    limit!("distance", distance, with_distance(min, max), RANGE),
    limit!("zoom", zoom, with_zoom(min, max), RANGE),
    limit!("polar", polar, with_polar(min, max), POLAR_ANGLES),
    limit!("azimuth", azimuth, with_azimuth(from, to), ANGLES),
    limit!("max_pan", max_pan, with_max_pan(radius), NOT_NEGATIVE),
    limit!("floor", floor, with_floor(height), NUMBER),
    limit!("target_box", target_box, with_target_box(room), BOX),
    key!("smoothing", settings.smoothing, NOT_NEGATIVE),
    key!("inertia", settings.inertia, NOT_NEGATIVE),
];

const RANGE: Format<(f64, f64)> = Format {
    read: |field| field.list::<_, 2>(Field::number_or_infinity).map(Into::into),
    write: |(min, max)| vec![min, max].into(),
};

/// Degrees in the file, and radians in the controller.
const ANGLES: Format<(f64, f64)> = Format {
    read: |field| (RANGE.read)(field).map(|(from, to)| (from.to_radians(), to.to_radians())),
    write: |(from, to)| vec![from.to_degrees(), to.to_degrees()].into(),
};

const POLAR_ANGLES: Format<(f64, f64)> = Format {
    read: |field| match (RANGE.read)(field)? {
        (0.0.., ..=180.0) => (ANGLES.read)(field),
        _ => Err(field.error("polar angles run from 0 (above) to 180 (below)")),
    },
    ..ANGLES
};

const BOX: Format<Aabb> = Format {
    read: |field| {
        let table = field.table(&["min", "max"])?;
        let corner = |key: &str| table.require(key, Field::vector);
        let (min, max) = (corner("min")?, corner("max")?);
        let swapped = "it is below `min` on some axis; exchange those numbers";
        if min.cmpgt(max).any() {
            Err(table.error_at("max", swapped))
        } else {
            Ok(Aabb::new(min, max))
        }
    },
    write: |room| keys::table([("min", list(room.min())), ("max", list(room.max()))]).into(),
};

pub fn read(field: &Field<'_>, base: Controls) -> Result<Controls> {
    keys::read(KEYS, field, base)
}

/// The preset unless it is the default, and what differs from it.
pub fn write(controls: &Controls) -> toml::Table {
    let usual = Controls { preset: Preset::default(), ..Controls::of(controls.preset) };
    let (usual, mut table) = (keys::write(KEYS, &usual), keys::write(KEYS, controls));
    table.retain(|key, value| usual.get(key) != Some(value));
    table
}

/// A notice if a key of this table has no effect.
pub fn idle_key(field: &Field<'_>, Controls { settings, .. }: &Controls) -> Result<Option<String>> {
    let why = "without a least `distance`; add one, such as distance = [1, inf]";
    let never_stops = settings.limits.distance().is_none_or(|(least, _)| least == 0.0);
    let idle =
        field.any_table()?.get("zoom_through").filter(|_| settings.zoom_through && never_stops);
    Ok(idle.map(|key| key.has_no_effect(why)))
}
