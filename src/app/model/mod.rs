//! Reads geometry and flat colours from glTF, OBJ and STL files.
//!
//! [`load`] selects the reader for the file's format. Each reader builds its meshes with a
//! `mesh::MeshBuilder`, and records in [`Omissions`] everything that it skips.

mod color;
mod context;
mod face;
mod gltf;
mod mesh;
mod obj;
mod reader;
mod shapes;
mod stl;
mod sweep;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, anyhow, bail, ensure};
use glam::DAffine3;
use orbitlens::camera::Bounds;

use crate::platform::files::{self, MIB};
use crate::text::named_enum;
pub use color::Color;
pub use context::{LoadContext, LoadStatus};
pub use mesh::{MAX_COORDINATE, Mesh, Sides, Vertex};
use reader::Reader;

/// The maximum size of a model file in bytes. The same limit applies to the total size of a glTF
/// file's buffers.
const MAX_BYTES: u64 = 1024 * MIB;
/// The maximum number of objects in a scene, including the copies that `repeat` makes.
const MAX_OBJECTS: usize = 2_000_000;
/// The maximum number of triangles that one model may store.
const MAX_MODEL_TRIANGLES: usize = 20_000_000;
/// The maximum number of warnings for one model. A file can have thousands of similar problems.
const MAX_NOTICES: usize = 8;

const SUPPORTED_EXTENSIONS: [&str; 4] = ["gltf", "glb", "obj", "stl"];
/// The extensions of model formats that cannot be read. They are listed so that such a file gets a
/// helpful error instead of being parsed as a TOML scene file.
const UNSUPPORTED_EXTENSIONS: [&str; 11] =
    ["3ds", "3mf", "blend", "dae", "fbx", "off", "ply", "step", "stp", "usd", "usdz"];

named_enum! {
    /// A feature of a model that orbitlens does not draw.
    enum UnsupportedFeature {
        Textures: "textures",
        Transparency: "transparency",
        Points: "points",
        Lines: "lines",
        Animation: "animation",
    }
}

/// The ways in which the rendered model differs from its file.
#[derive(Default)]
pub struct Omissions {
    /// The features that the file uses and that are not drawn.
    pub features: BTreeSet<UnsupportedFeature>,
    /// Warnings about problems that did not prevent the file from opening.
    pub notices: Vec<String>,
}

impl Omissions {
    /// Adds a warning, unless it is a duplicate or there are too many already.
    fn add_notice(&mut self, notice: impl Into<String>) {
        let notice = notice.into();
        if self.notices.contains(&notice) {
            return;
        }
        if self.notices.len() < MAX_NOTICES {
            self.notices.push(notice);
        } else if self.notices.len() == MAX_NOTICES {
            self.notices.push("further problems are not listed".to_owned());
        }
    }
}

/// The contents of a model file.
#[derive(Default)]
pub struct Model {
    pub meshes: Vec<Mesh>,
    pub nodes: Vec<Node>,
    pub cameras: Vec<ModelCamera>,
    pub omissions: Omissions,
}

impl Model {
    /// Creates a model that has one untransformed instance of `mesh`.
    pub fn from_mesh(mesh: Mesh) -> Self {
        let node = Node { name: None, mesh: 0, model_from_local: DAffine3::IDENTITY };
        Self { meshes: vec![mesh], nodes: vec![node], ..Self::default() }
    }

    /// Prefixes each notice with the file name, and gives that name to each unnamed node.
    fn apply_file_name(&mut self, file_name: &str) {
        let shared_name: Arc<str> = file_name.into();
        for node in &mut self.nodes {
            node.name.get_or_insert_with(|| shared_name.clone());
        }
        for notice in &mut self.omissions.notices {
            *notice = format!("{file_name}: {notice}");
        }
    }

    /// Makes the model opaque if all of it is transparent, because otherwise nothing would be
    /// drawn.
    fn make_opaque_if_invisible(&mut self) {
        let is_invisible = |mesh: &Mesh| mesh.runs().all(|(_, sides)| sides == Sides::Invisible);
        if self.nodes.iter().all(|node| is_invisible(&self.meshes[node.mesh])) {
            for mesh in &mut self.meshes {
                mesh.show_both_sides();
            }
            self.omissions.features.insert(UnsupportedFeature::Transparency);
        }
    }
}

/// One instance of a mesh.
#[derive(Clone)]
pub struct Node {
    pub name: Option<Arc<str>>,
    /// An index into [`Model::meshes`].
    pub mesh: usize,
    pub model_from_local: DAffine3,
}

/// A camera that is stored in a model file. It looks along the -Z axis of its view space.
#[derive(Clone)]
pub struct ModelCamera {
    pub name: String,
    pub model_from_view: DAffine3,
    pub orthographic: bool,
    /// The edges of the view volume on the near plane, or `None` if the file gives no aspect ratio.
    pub bounds: Option<Bounds>,
    /// The vertical field of view in degrees.
    pub fov_y: Option<f64>,
    pub near: f64,
    /// The distance to the far plane, which may be infinite.
    pub far: f64,
}

fn lowercase_extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Returns whether the path has the extension of a model format, even an unsupported one.
pub fn is_model(path: &Path) -> bool {
    let extension = lowercase_extension(path);
    SUPPORTED_EXTENSIONS.contains(&extension.as_str())
        || UNSUPPORTED_EXTENSIONS.contains(&extension.as_str())
}

/// Reads a model file. The extension of `path` selects the format.
///
/// # Errors
///
/// Fails if the file is unreadable, malformed, too large or in an unsupported format, or if the
/// load is cancelled.
pub async fn load(path: &Path, context: &LoadContext) -> Result<Model> {
    let name = path.display();
    let extension = lowercase_extension(path);
    if !SUPPORTED_EXTENSIONS.contains(&extension.as_str()) {
        bail!("{name} is not in a format that orbitlens reads; export it as glTF, GLB, OBJ or STL");
    }
    context.checkpoint("Reading the file", 0, 1).await?;
    let reader = Reader::open(path, context)?;
    check_download(path, reader.head())?;
    let folder = files::folder_of(path);
    let result = match extension.as_str() {
        "stl" => stl::read(reader).await,
        "obj" => obj::read(reader, folder, context).await,
        _ => gltf::read(reader, folder, context).await,
    };
    let mut model = result.map_err(|cause| anyhow!("{name}: {cause:#}"))?;
    model.apply_file_name(&path.file_name().unwrap_or_default().to_string_lossy());
    model.make_opaque_if_invisible();
    Ok(model)
}

/// Rejects the kinds of file that people often download by mistake instead of a model.
fn check_download(path: &Path, head: &[u8]) -> Result<()> {
    let name = path.display();
    let head = head.trim_ascii_start();
    let starts_with = |prefix: &str| {
        head.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    if starts_with("version https://git-lfs") {
        bail!("{name} is only a Git LFS pointer; fetch the model with `git lfs pull`");
    }
    if starts_with("<!doctype html") || starts_with("<html") {
        bail!("{name} is a web page, not a model; download the raw file that the page shows");
    }
    Ok(())
}

/// Returns an error for a file that breaks the rules of its format.
fn malformed(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{cause}; export it again")
}

/// Fails if `count` objects are too many for one scene.
pub fn check_objects(count: usize) -> Result<()> {
    ensure!(count <= MAX_OBJECTS, "this exceeds the limit of {MAX_OBJECTS} objects; use fewer");
    Ok(())
}

/// Fails if `count` triangles are too many for one model.
fn check_triangles(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_MODEL_TRIANGLES,
        "the model exceeds the limit of {MAX_MODEL_TRIANGLES} triangles; simplify it"
    );
    Ok(())
}
