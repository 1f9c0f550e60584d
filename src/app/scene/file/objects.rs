//! Reads the `[[object]]` tables, and loads the meshes that they refer to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use glam::{DAffine3, DMat4, DVec3, DVec4};

use super::table::{Field, Table};
use crate::model::{self, Color, LoadContext, Mesh, Model, ModelCamera, Omissions};
use crate::scene::{
    CameraSpec, FileCamera, MAX_SCENE_TRIANGLES, NamedObject, Part, Placement, Repeat, Scene,
};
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

/// The result of reading the objects of a file.
pub struct LoadedObjects {
    pub scene: Scene,
    pub named: Vec<Arc<NamedObject>>,
    pub file_cameras: Vec<FileCamera>,
    /// The parts of the model files that are not drawn.
    pub omissions: Omissions,
    /// Whether any object comes from a model file.
    pub has_model: bool,
}

/// Reads every `[[object]]` in `root`. Paths to models are relative to `folder`.
pub async fn read(root: &Table<'_>, folder: &Path, context: &LoadContext) -> Result<LoadedObjects> {
    let mut builder = Builder::default();
    let fields = root.array_of_tables("object")?;
    for (index, field) in fields.iter().enumerate() {
        context.checkpoint("Reading the objects", index, fields.len()).await?;
        builder.read_object(&field.table(KEYS)?, index + 1, folder, context).await?;
    }
    Ok(builder.finish())
}

/// Loads a model file as the only object of a scene.
pub async fn load_model(path: &Path, context: &LoadContext) -> Result<LoadedObjects> {
    let mut builder = Builder::default();
    let model = builder.load_shape(Shape::Model(path.to_owned()), context).await?;
    let properties = Properties {
        name: None,
        world_from_model: DAffine3::IDENTITY,
        repeat: Repeat::ONCE,
        color: None,
        lit: true,
    };
    builder
        .add_parts(&model, &properties, 1)
        .map_err(|cause| anyhow!("{}: {cause}", path.display()))?;
    Ok(builder.finish())
}

/// Reads `position`, `rotation` and `scale`. An omitted key keeps its value from `defaults`.
pub fn read_placement(table: &Table<'_>, defaults: Placement) -> Result<Placement> {
    let read_scale = |field: &Field<'_>| {
        if field.is_list() { field.vector() } else { field.number().map(DVec3::splat) }
    };
    Ok(Placement {
        position: table.optional("position", Field::vector)?.unwrap_or(defaults.position),
        rotation: table.optional("rotation", Field::vector)?.unwrap_or(defaults.rotation),
        scale: table.optional("scale", read_scale)?.unwrap_or(defaults.scale),
        ..defaults
    })
}

/// Identifies geometry that is loaded once and shared by all objects that use it.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Triangle,
    Cube { face_colors: Option<[Color; 6]> },
    Model(PathBuf),
}

/// The properties of an object other than its geometry.
struct Properties {
    name: Option<Arc<str>>,
    world_from_model: DAffine3,
    repeat: Repeat,
    color: Option<Color>,
    lit: bool,
}

/// Collects the meshes and parts of a scene, one object at a time.
#[derive(Default)]
struct Builder {
    /// The shapes that have been loaded. Their nodes refer to `meshes` by index.
    shapes: HashMap<Shape, Arc<Model>>,
    meshes: Vec<Mesh>,
    parts: Vec<Part>,
    file_cameras: Vec<FileCamera>,
    omissions: Omissions,
    named: Vec<Arc<NamedObject>>,
    /// The totals so far, counting every copy of a repeated object.
    object_count: usize,
    triangle_count: usize,
}

impl Builder {
    /// Reads one `[[object]]` table. `number` is its position in the file, counting from 1.
    async fn read_object(
        &mut self,
        table: &Table<'_>,
        number: usize,
        folder: &Path,
        context: &LoadContext,
    ) -> Result<()> {
        let placement = read_placement(table, Placement::default())?;
        let object_from_model = read_matrix(table)?;
        let properties = read_properties(table, placement.matrix() * object_from_model)?;
        let model = self.read_geometry(table, folder, context).await?;

        let first_part = self.parts.len();
        self.add_parts(&model, &properties, number).map_err(|cause| {
            // Report the error at the key that most likely made the object exceed a limit.
            let key = ["repeat", "model", "scale"].into_iter().find(|key| table.contains(key));
            table.error_at(key.unwrap_or("position"), cause)
        })?;
        if let Some(name) = properties.name {
            let matrices = model.nodes.iter().map(|node| object_from_model * node.model_from_local);
            self.named.push(Arc::new(NamedObject {
                name: name.to_string(),
                parts: first_part..self.parts.len(),
                object_from_local: matrices.collect(),
                placement,
            }));
        }
        Ok(())
    }

    fn finish(self) -> LoadedObjects {
        LoadedObjects {
            has_model: self.shapes.keys().any(|shape| matches!(shape, Shape::Model(_))),
            scene: Scene::new(self.meshes, self.parts, Color::default()),
            named: self.named,
            file_cameras: self.file_cameras,
            omissions: self.omissions,
        }
    }

    /// Reads `shape`, `vertices` or `model`.
    async fn read_geometry(
        &mut self,
        table: &Table<'_>,
        folder: &Path,
        context: &LoadContext,
    ) -> Result<Arc<Model>> {
        table.check_at_most_one(&["shape", "vertices", "model"])?;
        let shapes = [("triangle", false), ("cube", true)];
        let is_cube = table.optional("shape", |field| field.choice(&shapes))?.unwrap_or(false);
        let face_colors = table.optional("face_colors", |field| field.array(Field::color))?;
        if is_cube {
            return self.load_shape(Shape::Cube { face_colors }, context).await;
        }
        if let Some(field) = table.get("face_colors") {
            return Err(field.error(r#"only a cube has face colours; add shape = "cube""#));
        }
        if let Some(field) = table.get("model") {
            return self.read_model(&field, folder, context).await;
        }
        match table.get("vertices") {
            Some(field) => Ok(self.add_meshes(Model::from_mesh(read_vertices(&field)?))),
            None => self.load_shape(Shape::Triangle, context).await,
        }
    }

    async fn read_model(
        &mut self,
        field: &Field<'_>,
        folder: &Path,
        context: &LoadContext,
    ) -> Result<Arc<Model>> {
        let name = field.text()?;
        let model = match context.resolve(folder, name) {
            Ok(path) => self.load_shape(Shape::Model(path), context).await,
            Err(error) => Err(error),
        };
        model.map_err(|cause| match explain_escape_in_path(name, field.source_text()) {
            Some(explanation) => field.error(explanation),
            None => field.error(format!("{cause:#}")),
        })
    }

    /// Returns the model for a shape, and loads it if this is its first use.
    async fn load_shape(&mut self, shape: Shape, context: &LoadContext) -> Result<Arc<Model>> {
        if let Some(model) = self.shapes.get(&shape) {
            return Ok(model.clone());
        }
        let model = match &shape {
            Shape::Triangle => Model::from_mesh(Mesh::triangle()?),
            Shape::Cube { face_colors } => Model::from_mesh(Mesh::cube(*face_colors)?),
            Shape::Model(path) => model::load(path, context).await?,
        };
        let model = self.add_meshes(model);
        self.shapes.insert(shape, model.clone());
        Ok(model)
    }

    /// Moves a model's meshes into the scene, and updates the mesh indices of its nodes to match.
    fn add_meshes(&mut self, mut model: Model) -> Arc<Model> {
        for node in &mut model.nodes {
            node.mesh += self.meshes.len();
        }
        self.meshes.append(&mut model.meshes);
        self.omissions.features.append(&mut model.omissions.features);
        self.omissions.notices.append(&mut model.omissions.notices);
        Arc::new(model)
    }

    /// Adds one part for each node of the model, and adds the model's cameras.
    fn add_parts(&mut self, model: &Model, properties: &Properties, number: usize) -> Result<()> {
        self.count_against_limits(model, properties.repeat.len())?;
        for node in &model.nodes {
            let world_from_local = properties.world_from_model * node.model_from_local;
            let name = properties.name.as_ref().or(node.name.as_ref());
            let part = Part {
                name: name.cloned().unwrap_or_else(|| format!("object {number}").into()),
                mesh: node.mesh,
                world_from_local,
                bounds: self.meshes[node.mesh].transformed_bounds(world_from_local),
                repeat: properties.repeat,
                color: properties.color.unwrap_or(DEFAULT_COLOR),
                use_vertex_colors: properties.color.is_none(),
                lit: properties.lit,
            };
            part.check_coordinate_range()?;
            self.parts.push(part);
        }
        for model_camera in &model.cameras {
            self.file_cameras.push(file_camera(model_camera, properties.world_from_model));
        }
        Ok(())
    }

    /// Adds `copies` of a model to the totals. Returns an error if the scene becomes too large.
    fn count_against_limits(&mut self, model: &Model, copies: usize) -> Result<()> {
        let triangles: usize =
            model.nodes.iter().map(|node| self.meshes[node.mesh].triangle_count()).sum();
        let objects = model.nodes.len().saturating_mul(copies);
        self.object_count = self.object_count.saturating_add(objects);
        self.triangle_count = self.triangle_count.saturating_add(triangles.saturating_mul(copies));
        model::check_objects(self.object_count)?;
        ensure!(
            self.triangle_count <= MAX_SCENE_TRIANGLES,
            "this exceeds the limit of {MAX_SCENE_TRIANGLES} triangles; use fewer"
        );
        Ok(())
    }
}

/// Converts a model's camera to world space. Its target is placed one unit in front of the eye,
/// because the size of the whole scene is not known yet.
fn file_camera(model_camera: &ModelCamera, world_from_model: DAffine3) -> FileCamera {
    let world_from_view = world_from_model * model_camera.model_from_view;
    let eye = world_from_view.translation;
    let up = world_from_view.transform_vector3(DVec3::Y).normalize_or(DVec3::Y);
    let back = world_from_view.transform_vector3(DVec3::Z).normalize_or(DVec3::Z);
    let spec = CameraSpec {
        eye: Some(eye),
        target: Some(eye - back),
        up: Some(up),
        orthographic: model_camera.orthographic,
        bounds: model_camera.bounds,
        fov_y: model_camera.fov_y,
        near: Some(model_camera.near),
        far: Some(model_camera.far),
        reversed_z: Some(false),
        ..CameraSpec::default()
    };
    FileCamera { name: model_camera.name.clone(), spec }
}

fn read_vertices(field: &Field<'_>) -> Result<Mesh> {
    let vertices: Vec<DVec3> = field.items()?.map(|item| item.vector()).collect::<Result<_>>()?;
    let count = vertices.len();
    if count == 0 || !count.is_multiple_of(3) {
        let cause = format!("the number of vertices is {count}; give three for each triangle");
        return Err(field.error(cause));
    }
    Mesh::from_positions(&vertices)
}

fn read_properties(table: &Table<'_>, world_from_model: DAffine3) -> Result<Properties> {
    table.check_at_most_one(&["color", "face_colors"])?;
    Ok(Properties {
        name: table.optional("name", Field::text)?.map(Arc::from),
        world_from_model,
        repeat: table.optional("repeat", read_repeat)?.unwrap_or(Repeat::ONCE),
        color: table.optional("color", Field::color)?,
        lit: table.optional("lit", Field::boolean)?.unwrap_or(table.contains("model")),
    })
}

/// Reads `matrix` or `affine`. This transform is applied before the position, rotation and scale.
fn read_matrix(table: &Table<'_>) -> Result<DAffine3> {
    for other in ["position", "rotation", "scale", "affine"] {
        table.check_at_most_one(&[other, "matrix"])?;
    }
    if let Some(field) = table.get("matrix") {
        let rows = field.array(|row| row.array(Field::number))?;
        let matrix = DMat4::from_cols_array_2d(&rows).transpose();
        if matrix.row(3) != DVec4::W {
            return Err(field.error("the last row must be [0, 0, 0, 1]; write rows, not columns"));
        }
        return Ok(DAffine3::from_mat4(matrix));
    }
    let Some(field) = table.get("affine") else { return Ok(DAffine3::IDENTITY) };
    // The order is that of an HTML canvas transform: x' = a x + c y + e and y' = b x + d y + f.
    let [a, b, c, d, e, f] = field.array(Field::number)?;
    Ok(DAffine3::from_cols_array_2d(&[[a, b, 0.0], [c, d, 0.0], [0.0, 0.0, 1.0], [e, f, 0.0]]))
}

fn read_repeat(field: &Field<'_>) -> Result<Repeat> {
    let table = field.table(&["count", "step"])?;
    Ok(Repeat {
        count: table.required("count", |field| field.array(Field::count))?,
        spacing: table.optional("step", Field::vector)?.unwrap_or(DVec3::ONE),
    })
}
