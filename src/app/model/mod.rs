//! Model files: geometry and plain colours from glTF, OBJ and STL.
//!
//! [`load`] chooses the format's reader. Each reader fills a `mesh::Draft` for each mesh, and notes
//! in [`Omissions`] what it passes over.

mod color;
mod context;
mod face;
mod gltf;
mod mesh;
mod mtl;
mod obj;
mod reader;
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
pub use mesh::{LARGEST, Mesh, Sides, Vertex};
use reader::Reader;

/// The largest model file, and the most that all of a glTF's buffers may hold.
const MAX_BYTES: u64 = 1024 * MIB;
/// The most objects in a scene, after `repeat`.
const MAX_OBJECTS: usize = 2_000_000;
/// The most triangles that one model may store.
const MAX_MODEL_TRIANGLES: usize = 20_000_000;
/// Of one kind of fault a file may have thousands, and the first few say enough.
const MOST_NOTICES: usize = 8;

const READABLE: [&str; 4] = ["gltf", "glb", "obj", "stl"];
/// Known to be models, so that they get a better answer than a TOML error.
const UNREADABLE: [&str; 11] =
    ["3ds", "3mf", "blend", "dae", "fbx", "off", "ply", "step", "stp", "usd", "usdz"];

named_enum! {
    /// What a model may have that is never drawn.
    enum LeftOut {
        Textures: "textures",
        Transparency: "transparency",
        Points: "points",
        Lines: "lines",
        Animation: "animation",
    }
}

/// Where the picture differs from the file.
#[derive(Default)]
pub struct Omissions {
    pub kinds: BTreeSet<LeftOut>,
    /// Faults that did not stop the file from opening.
    pub notices: Vec<String>,
}

impl Omissions {
    fn notice(&mut self, notice: impl Into<String>) {
        let notice = notice.into();
        match self.notices.len() {
            _ if self.notices.contains(&notice) => {}
            ..MOST_NOTICES => self.notices.push(notice),
            MOST_NOTICES => self.notices.push("it has more faults than these".to_owned()),
            _ => {}
        }
    }
}

#[derive(Default)]
pub struct Model {
    pub meshes: Vec<Mesh>,
    pub nodes: Vec<Node>,
    pub viewpoints: Vec<Viewpoint>,
    pub omissions: Omissions,
}

impl Model {
    pub fn of(mesh: Mesh) -> Self {
        let node = Node { name: None, mesh: 0, model_from_local: DAffine3::IDENTITY };
        Self { meshes: vec![mesh], nodes: vec![node], ..Self::default() }
    }

    /// Gives the file's name to each notice, and to each node that has no name.
    fn name_after(&mut self, file_name: &str) {
        let shared: Arc<str> = file_name.into();
        for node in &mut self.nodes {
            node.name.get_or_insert_with(|| shared.clone());
        }
        for notice in &mut self.omissions.notices {
            *notice = format!("{file_name}: {notice}");
        }
    }

    /// A model of which nothing would be seen is drawn opaque.
    fn show_if_all_clear(&mut self) {
        let is_clear = |mesh: &Mesh| mesh.runs().all(|(_, sides)| sides == Sides::Neither);
        if self.nodes.iter().all(|node| is_clear(&self.meshes[node.mesh])) {
            self.meshes.iter_mut().for_each(Mesh::show_both_sides);
            self.omissions.kinds.insert(LeftOut::Transparency);
        }
    }
}

/// One use of a mesh.
#[derive(Clone)]
pub struct Node {
    pub name: Option<Arc<str>>,
    pub mesh: usize,
    pub model_from_local: DAffine3,
}

/// A camera in a model, looking down its own -Z.
#[derive(Clone)]
pub struct Viewpoint {
    pub name: String,
    pub model_from_view: DAffine3,
    pub orthographic: bool,
    pub bounds: Option<Bounds>,
    /// In degrees.
    pub fov_y: Option<f64>,
    pub near: f64,
    pub far: f64,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_model(path: &Path) -> bool {
    READABLE.iter().chain(&UNREADABLE).any(|known| *known == extension(path))
}

pub async fn load(path: &Path, context: &LoadContext) -> Result<Model> {
    let (name, extension) = (path.display(), extension(path));
    if !READABLE.contains(&extension.as_str()) {
        bail!("{name} is not in a format that orbitlens reads; export it as glTF, GLB, OBJ or STL");
    }
    context.checkpoint("Reading the file", 0, 1).await?;
    let (reader, folder) = (Reader::open(path, context)?, files::folder_of(path));
    if let Some(what) = instead_of_a_model(reader.head()) {
        bail!("{name} is {what}");
    }
    let mut model = match extension.as_str() {
        "stl" => stl::read(reader).await,
        "obj" => obj::read(reader, folder, context).await,
        _ => gltf::read(reader, folder, context).await,
    }
    .map_err(|cause| anyhow!("{name}: {cause:#}"))?;
    model.name_after(&path.file_name().unwrap_or_default().to_string_lossy());
    model.show_if_all_clear();
    Ok(model)
}

/// What a download often brings in a model's place, and the remedy.
fn instead_of_a_model(head: &[u8]) -> Option<&'static str> {
    let head = head.trim_ascii_start();
    let begins = |start: &str| {
        head.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
    };
    if begins("version https://git-lfs") {
        Some("only a Git LFS pointer; fetch the model with `git lfs pull`")
    } else {
        (begins("<!doctype html") || begins("<html"))
            .then_some("a web page, not a model; download the raw file that the page shows")
    }
}

/// An error for a file that breaks its format's rules.
fn malformed(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("{cause}; export it again")
}

pub fn check_objects(count: usize) -> Result<()> {
    ensure!(count <= MAX_OBJECTS, "this passes the limit of {MAX_OBJECTS} objects; use fewer");
    Ok(())
}

fn check_triangles(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_MODEL_TRIANGLES,
        "it passes the limit of {MAX_MODEL_TRIANGLES} triangles in a model; simplify it"
    );
    Ok(())
}
