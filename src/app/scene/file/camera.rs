//! `[camera]`, read and written.

use anyhow::Result;
use glam::{DVec2, DVec3};
use orbitlens::camera::{Bounds, Camera, Tile};

use super::save::Lines;
use super::table::Field;
use crate::scene::CameraSpec;

pub const KEYS: &[&str] = &[
    "eye",
    "target",
    "up",
    "pole_azimuth",
    "projection",
    "height",
    "fov_y",
    "fov_x",
    "near",
    "far",
    "auto_clip",
    "bounds",
    "zoom",
    "film_offset",
    "tile",
    "reversed_z",
];

/// The table's keys take the place of `base`'s.
pub fn read(field: &Field<'_>, base: CameraSpec) -> Result<CameraSpec> {
    let table = field.table(KEYS)?;
    table.at_most_one(&["fov_y", "fov_x"])?;
    let projections =
        [("perspective", false), ("orthographic", true), ("ortho", true), ("persp", false)];
    let angles = (table.read("fov_y", Field::number)?, table.read("fov_x", Field::number)?);
    let (fov_y, fov_x) = if angles == (None, None) { (base.fov_y, base.fov_x) } else { angles };
    Ok(CameraSpec {
        eye: table.read("eye", Field::vector)?.or(base.eye),
        target: table.read("target", Field::vector)?.or(base.target),
        up: table.read("up", Field::vector)?.or(base.up),
        pole_azimuth: table.read("pole_azimuth", Field::number)?.or(base.pole_azimuth),
        orthographic: table
            .read("projection", |field| field.choice(&projections))?
            .unwrap_or(base.orthographic),
        height: table.read("height", Field::positive)?.or(base.height),
        fov_y,
        fov_x,
        near: table.read("near", Field::number)?.or(base.near),
        far: table.read("far", Field::number_or_infinity)?.or(base.far),
        auto_clip: table.read("auto_clip", Field::flag)?.or(base.auto_clip),
        bounds: table.read("bounds", bounds)?.or(base.bounds),
        zoom: table.read("zoom", Field::positive)?.or(base.zoom),
        film_offset: table.read("film_offset", Field::number)?.or(base.film_offset),
        tile: table.read("tile", tile)?.or(base.tile),
        reversed_z: table.read("reversed_z", Field::flag)?.or(base.reversed_z),
        for_model: base.for_model,
    })
}

/// The keys that are given and have no effect on this camera, each with its remedy.
pub fn idle_keys(spec: &CameraSpec, camera: &Camera) -> Vec<(&'static str, &'static str)> {
    let (flat, bounded) = (spec.orthographic, spec.bounds.is_some());
    let replaced = "beside `bounds`, which takes its place; remove one";
    let off_pole = CameraSpec::of(camera).pole_azimuth.is_none();
    let all = [
        ("height", spec.height.is_some() && bounded, replaced),
        (
            "height",
            spec.height.is_some() && !bounded && !flat,
            r#"in perspective; add projection = "orthographic", or use fov_y"#,
        ),
        ("fov_y", spec.fov_y.is_some() && bounded && !flat, replaced),
        ("fov_x", spec.fov_x.is_some() && bounded && !flat, replaced),
        (
            "pole_azimuth",
            spec.pole_azimuth.is_some() && off_pole,
            "unless the eye is straight above or below the target; remove it",
        ),
    ];
    all.into_iter().filter(|row| row.1).map(|(key, _, remedy)| (key, remedy)).collect()
}

fn bounds(field: &Field<'_>) -> Result<Bounds> {
    let table = field.table(&["left", "right", "bottom", "top"])?;
    let edge = |key: &str| table.require(key, Field::number);
    Ok(Bounds {
        left: edge("left")?,
        right: edge("right")?,
        bottom: edge("bottom")?,
        top: edge("top")?,
    })
}

fn tile(field: &Field<'_>) -> Result<Tile> {
    let table = field.table(&["full_width", "full_height", "x", "y"])?;
    let size = |key: &str| table.require(key, Field::positive);
    let offset = |key: &str| table.read(key, Field::number).map(Option::unwrap_or_default);
    Ok(Tile {
        full_size: DVec2::new(size("full_width")?, size("full_height")?),
        offset: DVec2::new(offset("x")?, offset("y")?),
    })
}

pub fn write(spec: &CameraSpec) -> String {
    let list = |vector: DVec3| (vector + 0.0).to_array().to_vec();
    let inline = |entries: [(&str, f64); 4]| {
        toml::Table::from_iter(entries.map(|(key, value)| (key.to_owned(), value.into())))
    };
    let bounds = |Bounds { left, right, bottom, top }: Bounds| {
        inline([("left", left), ("right", right), ("bottom", bottom), ("top", top)])
    };
    let tile = |Tile { full_size: size, offset }: Tile| {
        inline([("full_width", size.x), ("full_height", size.y), ("x", offset.x), ("y", offset.y)])
    };
    Lines::under("[camera]")
        .add("eye", spec.eye.map(list))
        .add("target", spec.target.map(list))
        .add("up", spec.up.map(list))
        .add("pole_azimuth", spec.pole_azimuth)
        .add("projection", Some(if spec.orthographic { "orthographic" } else { "perspective" }))
        .add("height", spec.height)
        .add("fov_y", spec.fov_y)
        .add("fov_x", spec.fov_x)
        .add("bounds", spec.bounds.map(bounds))
        .add("near", spec.near)
        .add("far", spec.far)
        .add("auto_clip", spec.auto_clip)
        .add("zoom", spec.zoom)
        .add("film_offset", spec.film_offset)
        .add("tile", spec.tile.map(tile))
        .add("reversed_z", spec.reversed_z)
        .finish()
}
