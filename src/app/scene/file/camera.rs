//! Reads and writes the `[camera]` table.

use anyhow::Result;
use glam::DVec2;
use orbitlens::camera::{Aabb, Bounds, Projection, Tile, Viewport};

use super::keys::{self, BOOLEAN, Format, Key, NUMBER, POSITIVE, VECTOR, key};
use super::table::{Field, Table};
use crate::scene::camera_spec::{CameraSpec, is_at_pole, named_edges};
use crate::text::NamedEnum;

const KEYS: &[Key<CameraSpec>] = &[
    key!("eye", eye, VECTOR),
    key!("target", target, VECTOR),
    key!("up", up, VECTOR),
    key!("real_up", world_up, VECTOR),
    key!("pole_azimuth", pole_azimuth, NUMBER),
    key!("projection", orthographic, IS_ORTHOGRAPHIC),
    key!("height", height, POSITIVE),
    key!("fov_y", fov_y, NUMBER),
    key!("fov_x", fov_x, NUMBER),
    Key {
        name: "bounds",
        read: |field, spec| {
            spec.bounds = read_unless_none(field, BOUNDS)?;
            Ok(())
        },
        write: |spec| spec.bounds.map(BOUNDS.write),
    },
    key!("near", near, NUMBER),
    key!("far", far, NUMBER_OR_INFINITY),
    key!("auto_clip", auto_clip, BOOLEAN),
    key!("zoom", zoom, POSITIVE),
    key!("film_offset", film_offset, NUMBER),
    Key {
        name: "tile",
        read: |field, spec| {
            spec.tile = read_unless_none(field, TILE)?;
            Ok(())
        },
        write: |spec| spec.tile.map(TILE.write),
    },
    key!("reversed_z", reversed_z, BOOLEAN),
];

/// The value of `bounds` or `tile` that removes an inherited value.
const NONE: &str = "none";

const NUMBER_OR_INFINITY: Format<f64> =
    Format { read: |field| field.number_or_infinity(), ..NUMBER };

const IS_ORTHOGRAPHIC: Format<bool> = Format {
    read: |field| Ok(field.variant::<Projection>()? == Projection::Orthographic),
    write: |is_orthographic| {
        let projection =
            if is_orthographic { Projection::Orthographic } else { Projection::Perspective };
        projection.name().into()
    },
};

const BOUNDS: Format<Bounds> = Format {
    read: |field| {
        let table = field.table(&["left", "right", "bottom", "top"])?;
        Ok(Bounds {
            left: table.required("left", Field::number)?,
            right: table.required("right", Field::number)?,
            bottom: table.required("bottom", Field::number)?,
            top: table.required("top", Field::number)?,
        })
    },
    write: |bounds| keys::table(named_edges(bounds)).into(),
};

const TILE: Format<Tile> = Format {
    read: |field| {
        let table = field.table(&["full_width", "full_height", "x", "y"])?;
        let width = table.required("full_width", Field::positive)?;
        let height = table.required("full_height", Field::positive)?;
        let x = table.optional("x", Field::number)?.unwrap_or(0.0);
        let y = table.optional("y", Field::number)?.unwrap_or(0.0);
        Ok(Tile { full_size: DVec2::new(width, height), offset: DVec2::new(x, y) })
    },
    write: |tile| {
        let entries = [
            ("full_width", tile.full_size.x),
            ("full_height", tile.full_size.y),
            ("x", tile.offset.x),
            ("y", tile.offset.y),
        ];
        keys::table(entries).into()
    },
};

fn read_unless_none<T>(field: &Field<'_>, format: Format<T>) -> Result<Option<T>> {
    if field.choice(&[(NONE, ())]).is_ok() {
        return Ok(None);
    }
    (format.read)(field).map(Some)
}

/// Reads a camera table. A key that the table omits keeps its value from `inherited`.
///
/// There are two exceptions, because the keys are alternatives: `fov_x` and `fov_y` each replace
/// both inherited angles, and `up` also replaces the inherited `real_up`.
pub fn read(field: &Field<'_>, mut inherited: CameraSpec) -> Result<CameraSpec> {
    let table = field.any_table()?;
    if table.contains("fov_y") || table.contains("fov_x") {
        inherited.fov_y = None;
        inherited.fov_x = None;
    }
    if table.contains("up") {
        inherited.world_up = None;
    }
    let spec = keys::read(KEYS, field, inherited)?;
    table.check_at_most_one(&["fov_y", "fov_x"])?;
    Ok(spec)
}

pub fn write(spec: &CameraSpec) -> toml::Table {
    keys::write(KEYS, spec)
}

/// Writes `spec` so that [`read`] restores it even when the table inherits from `inherited`.
///
/// An optional key that only `inherited` has is written with a value that has no effect.
pub fn write_overriding(spec: &CameraSpec, inherited: &CameraSpec) -> toml::Table {
    let neutral_values: [(&str, toml::Value); 4] = [
        ("bounds", NONE.into()),
        ("zoom", 1.0.into()),
        ("film_offset", 0.0.into()),
        ("tile", NONE.into()),
    ];
    let inherited = write(inherited);
    let mut table = write(spec);
    for (key, value) in neutral_values {
        if inherited.contains_key(key) {
            table.entry(key).or_insert(value);
        }
    }
    table
}

/// Checks that `spec`, which was read from the `camera` key of `parent`, is a valid camera.
///
/// Also reports a notice for each key in that table that has no effect.
pub fn check(parent: &Table<'_>, spec: &CameraSpec, scene: Aabb) -> Result<()> {
    let table = parent.optional("camera", Field::any_table)?;
    let camera = spec
        .build(scene, Viewport::default())
        .map_err(|error| table.as_ref().unwrap_or(parent).error_at(error.key, error.cause))?;
    let Some(table) = table else { return Ok(()) };

    let report_unused = |key: &str, reason: &str| {
        if let Some(field) = table.get(key) {
            field.notice(format!("this key has no effect {reason}"));
        }
    };
    if spec.bounds.is_some() {
        let reason = "together with `bounds`, which replaces it; remove one";
        report_unused("height", reason);
        if !spec.orthographic {
            report_unused("fov_y", reason);
            report_unused("fov_x", reason);
        }
    } else if !spec.orthographic {
        report_unused("height", r#"in perspective; add projection = "orthographic", or use fov_y"#);
    }
    if !is_at_pole(&camera.pose()) {
        let reason = "unless the eye is directly above or below the target; remove it";
        report_unused("pole_azimuth", reason);
    }
    Ok(())
}
