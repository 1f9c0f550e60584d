//! `[[object]]`: from shapes and models to meshes and parts.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use glam::{DAffine3, DMat4, DVec3, DVec4};

use super::table::{Field, Table};
use crate::lesson::step::{Movable, Placement};
use crate::model::{self, Color, Mesh, Model, Omissions, Progress, Viewpoint};
use crate::scene::{CameraSpec, FileCamera, MAX_SCENE_TRIANGLES, Objects, Part, Repeat, Scene};
use crate::text::pasted::explain_escape_in_path;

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

/// Everything about an object but its geometry.
struct Style {
    name: Option<Arc<str>>,
    world_from_object: DAffine3,
    repeat: Repeat,
    color: Option<Color>,
    lit: bool,
}

/// An object that a step can name.
pub struct NamedObject {
    pub name: Arc<str>,
    pub object: Movable,
}

/// Gathers a scene's geometry, one object at a time.
#[derive(Default)]
pub struct Builder {
    /// Their meshes have moved to `meshes`.
    loaded: HashMap<Shape, Arc<Model>>,
    meshes: Vec<Mesh>,
    parts: Vec<Part>,
    cameras: Vec<FileCamera>,
    omissions: Omissions,
    named: Vec<NamedObject>,
    /// So far, counting every copy.
    objects: usize,
    triangles: usize,
}

impl Builder {
    /// Adds a file's objects, and returns whether it had any.
    pub fn add_all(
        &mut self,
        root: &Table<'_>,
        folder: &Path,
        progress: &Progress,
    ) -> Result<bool> {
        let tables = root.tables("object")?;
        for (index, field) in tables.iter().enumerate() {
            progress.report("Reading the objects", index, tables.len());
            let table = field.table(KEYS)?;
            let (placement, object_from_model) =
                (read_placement(&table, Placement::default())?, object_from_model(&table)?);
            let style = style(&table, placement.matrix() * object_from_model)?;
            let geometry = self.geometry(&table, folder, progress)?;
            // The likeliest cause of too many objects, or of one that reaches too far.
            let key = ["repeat", "model", "scale"].into_iter().find(|key| table.get(key).is_some());
            let blame = |cause: anyhow::Error| table.error_at(key.unwrap_or("position"), cause);
            self.place(&geometry, &style, index + 1).map_err(blame)?;
            if let Some(name) = style.name {
                let parts = self.parts.len() - geometry.nodes.len()..self.parts.len();
                let object_from_local = geometry
                    .nodes
                    .iter()
                    .map(|node| object_from_model * node.model_from_local)
                    .collect();
                let object = Movable { parts, object_from_local, usual: placement, placement };
                self.named.push(NamedObject { name, object });
            }
        }
        Ok(!tables.is_empty())
    }

    pub fn add_lone_model(&mut self, path: &Path, progress: &Progress) -> Result<()> {
        let geometry = self.shape(Shape::Model(path.to_owned()), progress)?;
        let (world_from_object, repeat) = (DAffine3::IDENTITY, Repeat::ONCE);
        let style = Style { name: None, world_from_object, repeat, color: None, lit: true };
        self.place(&geometry, &style, 1).map_err(|cause| anyhow!("{}: {cause}", path.display()))
    }

    pub fn finish(self) -> (Scene, Vec<NamedObject>) {
        let for_model = self.loaded.keys().any(|shape| matches!(shape, Shape::Model(_)));
        let camera = CameraSpec { for_model, ..CameraSpec::default() };
        let Self { meshes, parts, cameras: file_cameras, omissions, named, .. } = self;
        let Omissions { kinds: left_out, notices } = omissions;
        let objects = Objects::new(meshes, parts);
        (Scene { camera, objects, file_cameras, left_out, notices, ..Scene::default() }, named)
    }

    fn geometry(
        &mut self,
        table: &Table<'_>,
        folder: &Path,
        progress: &Progress,
    ) -> Result<Arc<Model>> {
        table.at_most_one(&["shape", "vertices", "model"])?;
        let is_cube =
            table.read("shape", |field| field.choice(&[("triangle", false), ("cube", true)]))?;
        let face_colors = table.read("face_colors", |field| field.list(Field::color))?;
        if is_cube == Some(true) {
            return self.shape(Shape::Cube(face_colors), progress);
        }
        if let Some(field) = table.get("face_colors") {
            return Err(field.error(r#"only a cube has them; add shape = "cube""#));
        }
        if let Some(field) = table.get("model") {
            let name = field.text()?;
            let path = model::beside(folder, name);
            let model = path.and_then(|path| self.shape(Shape::Model(path), progress));
            let escape = explain_escape_in_path(name, field.written());
            return model
                .map_err(|cause| field.error(escape.map_or(format!("{cause:#}"), str::to_owned)));
        }
        let Some(field) = table.get("vertices") else {
            return self.shape(Shape::Triangle, progress);
        };
        let points = field.items()?.map(|item| item.vector()).collect::<Result<Vec<_>>>()?;
        let count = points.len();
        if count == 0 || !count.is_multiple_of(3) {
            return Err(field.error(format!("there are {count}; give three for each triangle")));
        }
        Ok(self.take_meshes(Model::of(Mesh::plain(&points)?)))
    }

    fn shape(&mut self, shape: Shape, progress: &Progress) -> Result<Arc<Model>> {
        if let Some(model) = self.loaded.get(&shape) {
            return Ok(model.clone());
        }
        let model = self.take_meshes(match &shape {
            Shape::Triangle => Model::of(Mesh::triangle()?),
            Shape::Cube(face_colors) => Model::of(Mesh::cube(*face_colors)?),
            Shape::Model(path) => model::load(path, progress)?,
        });
        Ok(self.loaded.entry(shape).or_insert(model).clone())
    }

    fn take_meshes(&mut self, mut model: Model) -> Arc<Model> {
        model.nodes.iter_mut().for_each(|node| node.mesh += self.meshes.len());
        self.meshes.append(&mut model.meshes);
        self.omissions.kinds.append(&mut model.omissions.kinds);
        self.omissions.notices.append(&mut model.omissions.notices);
        model.into()
    }

    /// Counts before it builds, so that a scene past a limit is refused at once.
    fn place(&mut self, geometry: &Model, style: &Style, number: usize) -> Result<()> {
        let copies = style.repeat.len();
        let triangles: usize =
            geometry.nodes.iter().map(|node| self.meshes[node.mesh].triangle_count()).sum();
        self.objects = self.objects.saturating_add(geometry.nodes.len().saturating_mul(copies));
        self.triangles = self.triangles.saturating_add(triangles.saturating_mul(copies));
        model::check_objects(self.objects)?;
        ensure!(
            self.triangles <= MAX_SCENE_TRIANGLES,
            "this passes the limit of {MAX_SCENE_TRIANGLES} triangles; use fewer"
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
        let camera = |viewpoint| file_camera(viewpoint, style.world_from_object);
        self.cameras.extend(geometry.viewpoints.iter().map(camera));
        Ok(())
    }
}

/// Its target is one unit ahead; the session moves that to the scene's depth.
fn file_camera(viewpoint: &Viewpoint, world_from_model: DAffine3) -> FileCamera {
    let Viewpoint { orthographic, bounds, fov_y, near, far, .. } = *viewpoint;
    let (near, far, reversed_z) = (Some(near), Some(far), Some(false));
    let lens =
        CameraSpec { orthographic, bounds, fov_y, near, far, reversed_z, ..Default::default() };
    let frame = world_from_model * viewpoint.model_from_view;
    let [up, back] =
        [DVec3::Y, DVec3::Z].map(|axis| frame.transform_vector3(axis).normalize_or(axis));
    let [eye, target, up] = [frame.translation, frame.translation - back, up].map(Some);
    FileCamera { name: viewpoint.name.clone(), spec: CameraSpec { eye, target, up, ..lens } }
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

/// `matrix` or `affine`, which acts before any position, rotation and scale.
fn object_from_model(table: &Table<'_>) -> Result<DAffine3> {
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
pub fn read_placement(table: &Table<'_>, mut base: Placement) -> Result<Placement> {
    let scale = |field: &Field<'_>| {
        if field.is_list() { field.vector() } else { field.number().map(DVec3::splat) }
    };
    base.position = table.read("position", Field::vector)?.unwrap_or(base.position);
    base.rotation = table.read("rotation", Field::vector)?.unwrap_or(base.rotation);
    base.scale = table.read("scale", scale)?.unwrap_or(base.scale);
    Ok(base)
}

fn repeat(field: &Field<'_>) -> Result<Repeat> {
    let table = field.table(&["count", "step"])?;
    Ok(Repeat {
        count: table.require("count", |field| field.list(Field::count))?,
        spacing: table.read("step", Field::vector)?.unwrap_or(DVec3::ONE),
    })
}
