//! `[[object]]`: from shapes and models to meshes and parts.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use glam::{DAffine3, DMat4, DVec3, DVec4};

use super::table::{Field, Table};
use crate::model::{self, Color, LeftOut, Mesh, Node, Progress, Viewpoint};
use crate::scene::step::Placement;
use crate::scene::{
    CameraSpec, FileCamera, MAX_OBJECTS, MAX_TRIANGLES, Objects, Part, Repeat, Scene,
};

const KEYS: &[&str] = &[
    "name",
    "shape",
    "vertices",
    "model",
    "color",
    "face_colors",
    "lit",
    "position",
    "rotation",
    "scale",
    "matrix",
    "affine",
    "repeat",
];
const DEFAULT_COLOR: Color = [208, 208, 208];

/// Geometry that is loaded once, however many objects use it.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Triangle,
    Cube(Option<[Color; 6]>),
    Model(PathBuf),
}

/// Meshes that are already in the builder, and their places in the object.
#[derive(Default)]
struct Geometry {
    nodes: Vec<Node>,
    viewpoints: Vec<Viewpoint>,
}

/// Everything about an object but its geometry.
struct Style {
    name: Option<Arc<str>>,
    world_from_object: DAffine3,
    repeat: Repeat,
    color: Option<Color>,
    lit: bool,
}

/// An object that a step can name.
pub struct Named {
    pub name: Arc<str>,
    pub parts: std::ops::Range<usize>,
    pub placement: Placement,
    /// Its `matrix` or `affine`, which acts before the placement.
    first: DAffine3,
    geometry: Arc<Geometry>,
}

impl Named {
    pub fn object_from_local(&self) -> Vec<DAffine3> {
        self.geometry.nodes.iter().map(|node| self.first * node.model_from_local).collect()
    }
}

pub struct Builder<'a> {
    folder: &'a Path,
    progress: &'a Progress,
    loaded: HashMap<Shape, Arc<Geometry>>,
    meshes: Vec<Mesh>,
    parts: Vec<Part>,
    cameras: Vec<FileCamera>,
    left_out: BTreeSet<LeftOut>,
    named: Vec<Named>,
    objects: usize,
    triangles: usize,
}

impl<'a> Builder<'a> {
    pub fn new(folder: &'a Path, progress: &'a Progress) -> Self {
        let (loaded, meshes, parts, cameras, left_out, named) = Default::default();
        Self {
            folder,
            progress,
            loaded,
            meshes,
            parts,
            cameras,
            left_out,
            named,
            objects: 0,
            triangles: 0,
        }
    }

    /// Adds a file's objects, and returns whether it had any.
    pub fn add_all(&mut self, root: &Table<'_>) -> Result<bool> {
        let Some(list) = root.get("object") else {
            return Ok(false);
        };
        if !list.is_list() {
            return Err(list.error("objects are a list; write [[object]], with two brackets"));
        }
        let count = list.items()?.len();
        for (index, field) in list.items()?.enumerate() {
            self.progress.report("Reading the objects", index, count);
            let table = field.table(KEYS)?;
            let (placement, first) = (placed(&table, Placement::default())?, first_matrix(&table)?);
            let style = style(&table, placement.matrix() * first)?;
            let geometry = self.geometry(&table)?;
            let key = ["repeat", "model", "scale"].into_iter().find(|key| table.get(key).is_some());
            let blame = |cause: anyhow::Error| table.error_at(key.unwrap_or("position"), cause);
            self.place(&geometry, &style, index + 1).map_err(blame)?;
            let parts = self.parts.len() - geometry.nodes.len()..self.parts.len();
            self.named.extend(style.name.map(|name| Named {
                name,
                parts,
                placement,
                first,
                geometry,
            }));
        }
        Ok(count > 0)
    }

    pub fn add_lone_model(&mut self, path: &Path) -> Result<()> {
        let geometry = self.shape(Shape::Model(path.to_owned()))?;
        let (world_from_object, repeat) = (DAffine3::IDENTITY, Repeat::ONCE);
        let style = Style { name: None, world_from_object, repeat, color: None, lit: true };
        self.place(&geometry, &style, 1).map_err(|cause| anyhow!("{}: {cause}", path.display()))
    }

    fn has_model(&self) -> bool {
        self.loaded.keys().any(|shape| matches!(shape, Shape::Model(_)))
    }

    pub fn finish(self) -> (Scene, Vec<Named>) {
        let camera = CameraSpec { for_model: self.has_model(), ..CameraSpec::default() };
        let (objects, file_cameras) = (Objects::new(self.meshes, self.parts), self.cameras);
        (
            Scene { camera, objects, file_cameras, left_out: self.left_out, ..Scene::default() },
            self.named,
        )
    }

    fn geometry(&mut self, table: &Table<'_>) -> Result<Arc<Geometry>> {
        table.at_most_one(&["shape", "vertices", "model"])?;
        let is_cube =
            table.read("shape", |field| field.choice(&[("triangle", false), ("cube", true)]))?;
        let face_colors = table.read("face_colors", |field| field.list(Field::color))?;
        if is_cube == Some(true) {
            return self.shape(Shape::Cube(face_colors));
        }
        if face_colors.is_some() {
            return Err(
                table.error_at("face_colors", r#"only a cube has them; add shape = "cube""#)
            );
        }
        if let Some(field) = table.get("model") {
            let path =
                model::beside(self.folder, field.text()?).map_err(|cause| field.error(cause))?;
            return self
                .shape(Shape::Model(path))
                .map_err(|cause| field.error(format!("{cause:#}")));
        }
        let Some(field) = table.get("vertices") else {
            return self.shape(Shape::Triangle);
        };
        let points = field.items()?.map(|item| item.vector()).collect::<Result<Vec<_>>>()?;
        if points.is_empty() || !points.len().is_multiple_of(3) {
            return Err(
                field.error(format!("there are {}; give three for each triangle", points.len()))
            );
        }
        Ok(self.lone_mesh(Mesh::plain(&points)?).into())
    }

    fn shape(&mut self, shape: Shape) -> Result<Arc<Geometry>> {
        if let Some(geometry) = self.loaded.get(&shape) {
            return Ok(geometry.clone());
        }
        let geometry = match &shape {
            Shape::Triangle => self.lone_mesh(Mesh::triangle()?),
            Shape::Cube(face_colors) => self.lone_mesh(Mesh::cube(*face_colors)?),
            Shape::Model(path) => {
                let model::Model { meshes, mut nodes, viewpoints, left_out } =
                    model::load(path, self.progress)?;
                nodes.iter_mut().for_each(|node| node.mesh += self.meshes.len());
                self.meshes.extend(meshes);
                self.left_out.extend(left_out);
                Geometry { nodes, viewpoints }
            }
        };
        Ok(self.loaded.entry(shape).or_insert(geometry.into()).clone())
    }

    fn lone_mesh(&mut self, mesh: Mesh) -> Geometry {
        let node =
            Node { name: None, mesh: self.meshes.len(), model_from_local: DAffine3::IDENTITY };
        self.meshes.push(mesh);
        Geometry { nodes: vec![node], ..Geometry::default() }
    }

    /// Counts before it builds, so that a scene past a limit is refused at once.
    fn place(&mut self, geometry: &Geometry, style: &Style, number: usize) -> Result<()> {
        let copies = style.repeat.len();
        let triangles: usize =
            geometry.nodes.iter().map(|node| self.meshes[node.mesh].triangle_count()).sum();
        self.objects = self.objects.saturating_add(geometry.nodes.len().saturating_mul(copies));
        self.triangles = self.triangles.saturating_add(triangles.saturating_mul(copies));
        ensure!(
            self.objects <= MAX_OBJECTS,
            "this passes the limit of {MAX_OBJECTS} objects; use fewer"
        );
        ensure!(
            self.triangles <= MAX_TRIANGLES,
            "this passes the limit of {MAX_TRIANGLES} triangles; use fewer"
        );
        for node in &geometry.nodes {
            let world_from_local = style.world_from_object * node.model_from_local;
            let name = style.name.as_ref().or(node.name.as_ref());
            let part = Part {
                name: name.cloned().unwrap_or_else(|| format!("object {number}").into()),
                mesh: node.mesh,
                world_from_local,
                bounds: self.meshes[node.mesh].bounds_after(world_from_local),
                repeat: style.repeat,
                color: style.color.unwrap_or(DEFAULT_COLOR),
                own_colors: style.color.is_none(),
                lit: style.lit,
            };
            part.check_reach()?;
            self.parts.push(part);
        }
        let placed = |viewpoint: &Viewpoint| viewpoint.placed(style.world_from_object);
        self.cameras.extend(geometry.viewpoints.iter().map(placed));
        Ok(())
    }
}

fn style(table: &Table<'_>, world_from_object: DAffine3) -> Result<Style> {
    table.at_most_one(&["color", "face_colors"])?;
    Ok(Style {
        name: table.read("name", Field::text)?.map(Arc::from),
        world_from_object,
        repeat: table.read("repeat", repeat)?.unwrap_or(Repeat::ONCE),
        color: table.read("color", Field::color)?,
        lit: table.read("lit", Field::flag)?.unwrap_or(table.get("model").is_some()),
    })
}

fn first_matrix(table: &Table<'_>) -> Result<DAffine3> {
    for other in ["position", "rotation", "scale", "affine"] {
        table.at_most_one(&[other, "matrix"])?;
    }
    if let Some(field) = table.get("matrix") {
        let matrix =
            DMat4::from_cols_array_2d(&field.list(|row| row.list(Field::number))?).transpose();
        if matrix.row(3) != DVec4::W {
            return Err(field.error("the last row must be [0, 0, 0, 1]; write rows, not columns"));
        }
        return Ok(DAffine3::from_mat4(matrix));
    }
    // A canvas's order: x' = a x + c y + e and y' = b x + d y + f.
    let flat = |[a, b, c, d, e, f]: [f64; 6]| {
        DAffine3::from_cols_array_2d(&[[a, b, 0.0], [c, d, 0.0], [0.0, 0.0, 1.0], [e, f, 0.0]])
    };
    let affine = table.read("affine", |field| field.list(Field::number))?;
    Ok(affine.map_or(DAffine3::IDENTITY, flat))
}

/// The table's position, rotation and scale, where it has them, and `base`'s elsewhere.
pub fn placed(table: &Table<'_>, mut base: Placement) -> Result<Placement> {
    let scale = |field: &Field<'_>| {
        if field.is_list() { field.vector() } else { field.number().map(DVec3::splat) }
    };
    table.set(&mut base.position, "position", Field::vector)?;
    table.set(&mut base.rotation, "rotation", Field::vector)?;
    table.set(&mut base.scale, "scale", scale)?;
    Ok(base)
}

fn repeat(field: &Field<'_>) -> Result<Repeat> {
    let table = field.table(&["count", "step"])?;
    Ok(Repeat {
        count: table.require("count", |field| field.list(Field::count))?,
        spacing: table.read("step", Field::vector)?.unwrap_or(DVec3::ONE),
    })
}
