//! glTF and GLB: the default scene's nodes, with their meshes, instances, skins and cameras.

mod accessor;
mod buffers;
mod builder;
mod camera;
mod document;
mod draco;
mod json;
mod material;
mod mesh;
mod meshopt;
mod nodes;

use std::path::Path;

use anyhow::{Result, ensure};

use super::reader::Reader;
use super::{LeftOut, LoadContext, Model};
use crate::text;
use buffers::Buffers;
use document::Document;
use nodes::Collapsed;

pub async fn read(reader: Reader<'_>, folder: &Path, context: &LoadContext) -> Result<Model> {
    let bytes = reader.into_bytes().await?;
    let bytes = bytes.as_slice();
    let (json, binary) =
        if bytes.starts_with(b"glTF") { document::split_glb(bytes)? } else { (bytes, None) };
    let (text, legacy_line) = text::decode(json);
    let mut text = json::mended(&text);
    if legacy_line.is_some() && Document::parse(&text).is_err() {
        text = json::mended_as_legacy(json).into();
    }
    let document = Document::parse(&text)?;
    let buffers = Buffers::new(&document, binary, folder, context);
    let in_scene = nodes::of_scene(&document)?;

    let mut model = builder::build(&in_scene, &buffers, Collapsed::Skip, context).await?;
    if model.nodes.is_empty() {
        model = builder::build(&in_scene, &buffers, Collapsed::Keep, context).await?;
        let empty = "its scene holds no triangles; export it again as a mesh with faces";
        ensure!(!model.nodes.is_empty(), empty);
        model.omissions.notice("all of it is scaled to 0, so nothing can be seen");
    }
    if let Some(node) = nodes::first_repeated(&in_scene) {
        let notice = format!("node {node} has more than one parent, and is shown under each");
        model.omissions.notice(notice);
    }
    model.omissions.kinds.extend((document.animations.len() > 0).then_some(LeftOut::Animation));
    model.viewpoints = camera::viewpoints(&document, &in_scene);
    Ok(model)
}
