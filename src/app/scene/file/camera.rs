//! `[camera]`, read and written.

use anyhow::Result;
use glam::DVec2;
use orbitlens::camera::{Bounds, Camera, Projection, Tile};

use super::keys::{self, FLAG, Format, Key, NUMBER, POSITIVE, VECTOR, key};
use super::table::Field;
use crate::scene::{CameraSpec, named_edges};
use crate::text::Words;

const KEYS: &[Key<CameraSpec>] = &[
    key!("eye", eye, VECTOR),
    key!("target", target, VECTOR),
    key!("up", up, VECTOR),
    key!("pole_azimuth", pole_azimuth, NUMBER),
    key!("projection", orthographic, IS_ORTHOGRAPHIC),
    key!("height", height, POSITIVE),
    key!("fov_y", fov_y, NUMBER),
    key!("fov_x", fov_x, NUMBER),
    key!("bounds", bounds, BOUNDS),
    key!("near", near, NUMBER),
    key!("far", far, NUMBER_OR_INFINITY),
    key!("auto_clip", auto_clip, FLAG),
    key!("zoom", zoom, POSITIVE),
    key!("film_offset", film_offset, NUMBER),
    key!("tile", tile, TILE),
    key!("reversed_z", reversed_z, FLAG),
];

const NUMBER_OR_INFINITY: Format<f64> =
    Format { read: |field| field.number_or_infinity(), ..NUMBER };

const IS_ORTHOGRAPHIC: Format<bool> = Format {
    read: |field| Ok(field.word::<Projection>()? == Projection::Orthographic),
    write: |is| if is { Projection::Orthographic } else { Projection::Perspective }.word().into(),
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

/// The table's keys take the place of `base`'s, and either angle takes the place of both.
pub fn read(field: &Field<'_>, mut base: CameraSpec) -> Result<CameraSpec> {
    let table = field.any_table()?;
    if table.get("fov_y").or(table.get("fov_x")).is_some() {
        (base.fov_y, base.fov_x) = (None, None);
    }
    let spec = keys::read(KEYS, field, base)?;
    table.at_most_one(&["fov_y", "fov_x"]).map(|()| spec)
}

pub fn write(spec: &CameraSpec) -> toml::Table {
    keys::write(KEYS, spec)
}

/// The keys that are given and have no effect on this camera, each with its remedy.
pub fn idle_keys(spec: &CameraSpec, camera: &Camera) -> Vec<(&'static str, &'static str)> {
    const REPLACED: &str = "beside `bounds`, which takes its place; remove one";
    const NOT_FLAT: &str = r#"in perspective; add projection = "orthographic", or use fov_y"#;
    const OFF_POLE: &str = "unless the eye is straight above or below the target; remove it";
    let (flat, bounded) = (spec.orthographic, spec.bounds.is_some());
    let off_pole = CameraSpec::of(camera).pole_azimuth.is_none();
    let all = [
        (spec.height.is_some() && bounded, ("height", REPLACED)),
        (spec.height.is_some() && !bounded && !flat, ("height", NOT_FLAT)),
        (spec.fov_y.is_some() && bounded && !flat, ("fov_y", REPLACED)),
        (spec.fov_x.is_some() && bounded && !flat, ("fov_x", REPLACED)),
        (spec.pole_azimuth.is_some() && off_pole, ("pole_azimuth", OFF_POLE)),
    ];
    all.into_iter().filter_map(|(is_idle, notice)| is_idle.then_some(notice)).collect()
}
