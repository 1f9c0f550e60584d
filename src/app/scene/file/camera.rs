//! `[camera]`, read and written.

use anyhow::Result;
use glam::DVec2;
use orbitlens::camera::{Aabb, Bounds, Projection, Tile, Viewport};

use super::keys::{self, FLAG, Format, Key, NUMBER, POSITIVE, VECTOR, key};
use super::table::{Field, Table};
use crate::scene::{CameraSpec, named_edges};
use crate::text::NamedEnum;

const KEYS: &[Key<CameraSpec>] = &[
    key!("eye", eye, VECTOR),
    key!("target", target, VECTOR),
    key!("up", up, VECTOR),
    key!("real_up", real_up, VECTOR),
    key!("pole_azimuth", pole_azimuth, NUMBER),
    key!("projection", orthographic, IS_ORTHOGRAPHIC),
    key!("height", height, POSITIVE),
    key!("fov_y", fov_y, NUMBER),
    key!("fov_x", fov_x, NUMBER),
    Key {
        name: "bounds",
        read: |field, spec| unless_none(field, BOUNDS).map(|bounds| spec.bounds = bounds),
        write: |spec| spec.bounds.map(BOUNDS.write),
    },
    key!("near", near, NUMBER),
    key!("far", far, NUMBER_OR_INFINITY),
    key!("auto_clip", auto_clip, FLAG),
    key!("zoom", zoom, POSITIVE),
    key!("film_offset", film_offset, NUMBER),
    Key {
        name: "tile",
        read: |field, spec| unless_none(field, TILE).map(|tile| spec.tile = tile),
        write: |spec| spec.tile.map(TILE.write),
    },
    key!("reversed_z", reversed_z, FLAG),
];

/// In place of a table, it takes back the one that a step would have from its scene.
const NONE: &str = "none";

const NUMBER_OR_INFINITY: Format<f64> =
    Format { read: |field| field.number_or_infinity(), ..NUMBER };

const IS_ORTHOGRAPHIC: Format<bool> = Format {
    read: |field| Ok(field.word::<Projection>()? == Projection::Orthographic),
    write: |is| if is { Projection::Orthographic } else { Projection::Perspective }.name().into(),
};

const BOUNDS: Format<Bounds> = Format {
    read: |field| {
        let names = ["left", "right", "bottom", "top"];
        let table = field.table(&names)?;
        let [left, right, bottom, top] = names.map(|name| table.require(name, Field::number));
        Ok(Bounds { left: left?, right: right?, bottom: bottom?, top: top? })
    },
    write: |bounds| keys::table(named_edges(bounds)).into(),
};

const TILE: Format<Tile> = Format {
    read: |field| {
        let table = field.table(&TILE_KEYS)?;
        let size = |key: &str| table.require(key, Field::positive);
        let offset = |key: &str| table.read(key, Field::number).map(Option::unwrap_or_default);
        let full_size = DVec2::new(size("full_width")?, size("full_height")?);
        Ok(Tile { full_size, offset: DVec2::new(offset("x")?, offset("y")?) })
    },
    write: |Tile { full_size: size, offset }| {
        keys::table(TILE_KEYS.into_iter().zip([size.x, size.y, offset.x, offset.y])).into()
    },
};
const TILE_KEYS: [&str; 4] = ["full_width", "full_height", "x", "y"];

fn unless_none<T>(field: &Field<'_>, format: Format<T>) -> Result<Option<T>> {
    if field.choice(&[(NONE, ())]).is_ok() { Ok(None) } else { (format.read)(field).map(Some) }
}

/// The table's keys take the place of `base`'s. Either angle replaces both, and `up` both ups.
pub fn read(field: &Field<'_>, mut base: CameraSpec) -> Result<CameraSpec> {
    let table = field.any_table()?;
    if table.get("fov_y").or(table.get("fov_x")).is_some() {
        (base.fov_y, base.fov_x) = (None, None);
    }
    base.real_up = base.real_up.filter(|_| table.get("up").is_none());
    let spec = keys::read(KEYS, field, base)?;
    table.at_most_one(&["fov_y", "fov_x"]).map(|()| spec)
}

pub fn write(spec: &CameraSpec) -> toml::Table {
    keys::write(KEYS, spec)
}

/// The table that [`read`] makes `spec` of, although it lays it over `base`.
pub fn write_over(spec: &CameraSpec, base: &CameraSpec) -> toml::Table {
    let (mut table, base) = (write(spec), write(base));
    let no_effect: [(&str, toml::Value); 4] = [
        ("bounds", NONE.into()),
        ("zoom", 1.0.into()),
        ("film_offset", 0.0.into()),
        ("tile", NONE.into()),
    ];
    for (key, value) in no_effect.into_iter().filter(|(key, _)| base.contains_key(*key)) {
        table.entry(key).or_insert(value);
    }
    table
}

/// Refuses the `camera` in `parent` if it cannot be built. Returns a notice for each key of its own
/// that has no effect.
pub fn check(parent: &Table<'_>, spec: &CameraSpec, scene: Aabb) -> Result<Vec<String>> {
    const REPLACED: &str = "beside `bounds`, which takes its place; remove one";
    const NOT_FLAT: &str = r#"in perspective; add projection = "orthographic", or use fov_y"#;
    const OFF_POLE: &str = "unless the eye is straight above or below the target; remove it";
    let own = parent.read("camera", Field::any_table)?;
    let blame = |(key, cause)| own.as_ref().unwrap_or(parent).error_at(key, cause);
    let camera = spec.build(scene, Viewport::default()).map_err(blame)?;
    let (flat, bounded) = (spec.orthographic, spec.bounds.is_some());
    let idle = [
        ("height", bounded, REPLACED),
        ("height", !bounded && !flat, NOT_FLAT),
        ("fov_y", bounded && !flat, REPLACED),
        ("fov_x", bounded && !flat, REPLACED),
        ("pole_azimuth", CameraSpec::of(&camera).pole_azimuth.is_none(), OFF_POLE),
    ];
    let idle = idle.into_iter().filter(|(_, is_idle, _)| *is_idle);
    Ok(idle.filter_map(|(key, _, why)| Some(own.as_ref()?.get(key)?.has_no_effect(why))).collect())
}
