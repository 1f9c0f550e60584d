//! Reads Wavefront OBJ files and their MTL material libraries.
//!
//! The statements of an OBJ file may come in any order. The file is therefore parsed completely
//! (`statements`) before its materials are loaded (`mtl`) and its mesh is built (`builder`).

mod builder;
mod mtl;
mod mtl_files;
mod names;
mod statements;

use std::path::Path;

use anyhow::Result;

use super::reader::Reader;
use super::{LoadContext, Model};
use mtl::Materials;
use statements::Statements;

/// Reads an OBJ file. The paths of its MTL files are relative to `folder`.
pub async fn read(reader: Reader<'_>, folder: &Path, context: &LoadContext) -> Result<Model> {
    let statements = Statements::read(reader).await?;
    let mut omissions = statements.omissions();
    let materials = Materials::load(&statements.libraries, folder, context, &mut omissions).await;
    context.checkpoint("Building the mesh", 0, 1).await?;
    let mesh_builder = builder::build(&statements, &materials, &mut omissions);
    // `MeshBuilder::build` copies the vertices, so freeing the statements first lowers the peak
    // memory use.
    drop(statements);
    Ok(Model { omissions, ..Model::from_mesh(mesh_builder.build()?) })
}
