//! Reads glTF and GLB files: the nodes of the default scene, with their meshes, instances, skins
//! and cameras.
//!
//! A small glTF file can describe a great deal of work, because its items refer to each other by
//! index and its data may be compressed. Three rules keep the time and the memory bounded:
//!
//! - An item is parsed when it is first used, so an invalid item that is never shown is harmless.
//! - An item that can be shared is kept after it has been read (see [`cache`]).
//! - Work that cannot be shared is checked against a limit before it starts (see [`limits`]).

mod accessor;
mod buffers;
mod builder;
mod cache;
mod camera;
mod document;
mod draco;
mod elements;
mod glb;
mod instancing;
mod json;
mod limits;
mod material;
mod mesh;
mod meshopt;
mod nodes;
mod primitive;
mod progress;
mod skin;
mod triangles;
mod version;
mod vertices;

use std::path::Path;

use anyhow::{Result, ensure};

use super::reader::Reader;
use super::{LoadContext, Model, UnsupportedFeature};
use crate::text;
use accessor::Accessors;
use buffers::Buffers;
use document::Document;
use nodes::ZeroScale;

/// Reads a glTF or GLB file. The URIs of external buffers are relative to `folder`.
pub async fn read(reader: Reader<'_>, folder: &Path, context: &LoadContext) -> Result<Model> {
    let bytes = reader.into_bytes().await?;
    let chunks = glb::split(&bytes)?;
    let (text, first_invalid_line) = text::decode(chunks.json);
    let mut text = json::repair(&text);
    if first_invalid_line.is_some() && Document::parse(&text).is_err() {
        text = json::repair_legacy_encoding(chunks.json).into();
    }
    let document = Document::parse(&text)?;
    let buffers = Buffers::new(&document, chunks.binary, folder, context);
    let accessors = Accessors::new(&document, &buffers);
    let scene = nodes::place_default_scene(&document)?;

    let mut model = builder::build(&scene, &accessors, ZeroScale::Skip, context).await?;
    if model.nodes.is_empty() {
        model = builder::build(&scene, &accessors, ZeroScale::Keep, context).await?;
        ensure!(
            !model.nodes.is_empty(),
            "the scene contains no triangles; export it again as a mesh with faces"
        );
        model.omissions.add_notice("the whole model is scaled to 0, so nothing is visible");
    }
    if let Some(node) = nodes::first_repeated(&scene) {
        let notice = format!("node {node} has more than one parent, and is shown under each");
        model.omissions.add_notice(notice);
    }
    if document.animations.len() > 0 {
        model.omissions.features.insert(UnsupportedFeature::Animation);
    }
    model.cameras = camera::read_cameras(&document, &scene);
    Ok(model)
}
