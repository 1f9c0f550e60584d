//! Reads and writes the `[controls]` table.

use anyhow::Result;
use orbitlens::camera::Aabb;
use orbitlens::controls::{Axes, Drag, PanMode, Preset, RotateMode};

use super::keys::{self, BOOLEAN, Format, Key, NOT_NEGATIVE, NUMBER, key, variant, vector_to_toml};
use super::table::Field;
use crate::scene::Controls;

/// Creates a [`Key`] that is stored in the controller's `Limits`. The arguments are the key's name,
/// the getter, the setter with its parameters, and the [`Format`].
macro_rules! limit {
    ($name:literal, $getter:ident, $setter:ident($($parameter:ident),+), $format:expr) => {
        Key {
            name: $name,
            read: |field, controls| {
                #[allow(unused_parens)]
                let ($($parameter),+) = ($format.read)(field)?;
                let limits = controls.settings.limits.$setter($($parameter),+);
                controls.settings.limits = limits.map_err(|cause| field.error(cause))?;
                Ok(())
            },
            write: |controls| controls.settings.limits.$getter().map($format.write),
        }
    };
}

/// The keys are read in this order. `preset` is first, so that the other keys override it.
const KEYS: &[Key<Controls>] = &[
    Key {
        name: "preset",
        read: |field, controls| {
            *controls = Controls::from_preset(field.variant()?);
            Ok(())
        },
        write: |controls| Some(controls.preset.name().into()),
    },
    key!("trackpad", trackpad, variant::<Drag>()),
    key!("rotate", settings.rotate, variant::<RotateMode>()),
    key!("rotate_speed", settings.rotate_speed, NOT_NEGATIVE),
    key!("rotate_axes", settings.rotate_axes, variant::<Axes>()),
    key!("invert_axes", settings.invert_axes, variant::<Axes>()),
    key!("pan", settings.pan, variant::<PanMode>()),
    key!("pan_axes", settings.pan_axes, variant::<Axes>()),
    key!("zoom_to_cursor", settings.zoom_to_cursor, BOOLEAN),
    key!("zoom_through", settings.zoom_through, BOOLEAN),
    key!("orbit_about_cursor", settings.orbit_about_cursor, BOOLEAN),
    key!("surface_anchor", settings.surface_anchor, BOOLEAN),
    key!("auto_rotate", settings.auto_rotate, BOOLEAN),
    limit!("distance", distance, with_distance(min, max), RANGE),
    limit!("zoom", zoom, with_zoom(min, max), RANGE),
    limit!("polar", polar, with_polar(min, max), POLAR_RANGE),
    limit!("azimuth", azimuth, with_azimuth(from, to), ANGLE_RANGE),
    limit!("max_pan", max_pan, with_max_pan(radius), NOT_NEGATIVE),
    limit!("floor", floor, with_floor(height), NUMBER),
    limit!("target_box", target_box, with_target_box(bounds), BOX),
    key!("smoothing", settings.smoothing, NOT_NEGATIVE),
    key!("inertia", settings.inertia, NOT_NEGATIVE),
];

const RANGE: Format<(f64, f64)> = Format {
    read: |field| {
        let [min, max] = field.array(Field::number_or_infinity)?;
        Ok((min, max))
    },
    write: |(min, max)| vec![min, max].into(),
};

/// The file stores angles in degrees, and the controller stores them in radians.
const ANGLE_RANGE: Format<(f64, f64)> = Format {
    read: |field| {
        let (from, to) = (RANGE.read)(field)?;
        Ok((from.to_radians(), to.to_radians()))
    },
    write: |(from, to)| vec![from.to_degrees(), to.to_degrees()].into(),
};

const POLAR_RANGE: Format<(f64, f64)> = Format {
    read: |field| {
        let (min, max) = (RANGE.read)(field)?;
        if min < 0.0 || max > 180.0 {
            return Err(field.error("polar angles must be between 0 (above) and 180 (below)"));
        }
        Ok((min.to_radians(), max.to_radians()))
    },
    ..ANGLE_RANGE
};

const BOX: Format<Aabb> = Format {
    read: |field| {
        let table = field.table(&["min", "max"])?;
        let min = table.required("min", Field::vector)?;
        let max = table.required("max", Field::vector)?;
        if min.cmpgt(max).any() {
            let cause = "a coordinate of `max` is less than that of `min`; swap those numbers";
            return Err(table.error_at("max", cause));
        }
        Ok(Aabb::new(min, max))
    },
    write: |bounds| {
        let corners =
            [("min", vector_to_toml(bounds.min())), ("max", vector_to_toml(bounds.max()))];
        keys::table(corners).into()
    },
};

/// Reads a controls table. A key that the table omits keeps its value from `inherited`.
pub fn read(field: &Field<'_>, inherited: Controls) -> Result<Controls> {
    keys::read(KEYS, field, inherited)
}

/// Writes the preset, unless it is the default, and the settings that differ from that preset.
pub fn write(controls: &Controls) -> toml::Table {
    let implied = Controls { preset: Preset::default(), ..Controls::from_preset(controls.preset) };
    let implied = keys::write(KEYS, &implied);
    let mut table = keys::write(KEYS, controls);
    table.retain(|key, value| implied.get(key) != Some(value));
    table
}

/// Reports a notice if a key has no effect. `controls` must have been read from `field`.
pub fn report_unused_keys(field: &Field<'_>, controls: &Controls) -> Result<()> {
    let has_min_distance = controls.settings.limits.distance().is_some_and(|(min, _)| min != 0.0);
    if let Some(zoom_through) = field.any_table()?.get("zoom_through")
        && controls.settings.zoom_through
        && !has_min_distance
    {
        zoom_through.notice(
            "this key has no effect without a minimum `distance`; add one, such as \
             distance = [1, inf]",
        );
    }
    Ok(())
}
