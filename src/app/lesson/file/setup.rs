//! Reads the keys that give the initial state of a step's scene and camera.
//!
//! - `camera` and `controls` override the settings of the scene file.
//! - `object` selects one object of the scene, and can give it a new transform.
//! - `solid` gives thickness to flat shapes, so that they are visible from the side.
//! - `stage` selects the coordinate space of the predefined drawings.
//! - `trace` selects a point or a direction whose coordinates the step can show in each space.
//! - `pixel` gives the position in the rendered image where the picking ray starts.
//! - `mistake` puts a deliberate error into the camera's matrices, for the learner to identify.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use glam::DVec2;

use crate::lesson::slider::STAGES;
use crate::lesson::step::{Markers, Setup, StepObject, TracedPoint};
use crate::scene::file::objects::read_placement;
use crate::scene::file::table::{Field, Table};
use crate::scene::file::{camera, controls};
use crate::scene::{CameraSpec, Controls, NamedObject, Scene};
use crate::text::{excerpt, suggestion};

/// The maximum number of object names that are searched for a "did you mean" suggestion.
const MAX_SUGGESTED_NAMES: usize = 50;

/// The parts of a scene file that every step starts from.
pub struct Inherited<'a> {
    pub scene: &'a Arc<Scene>,
    pub objects: &'a [Arc<NamedObject>],
    pub camera: CameraSpec,
    pub controls: Controls,
}

pub struct SetupReader<'a> {
    inherited: &'a Inherited<'a>,
    /// The named objects, by their names in lower case.
    objects: HashMap<String, &'a Arc<NamedObject>>,
    /// The scene for steps with `solid = true`, in which flat meshes are extruded. This scene is
    /// created when it is first needed, and those steps share it.
    extruded_scene: Option<Arc<Scene>>,
}

impl<'a> SetupReader<'a> {
    pub fn new(inherited: &'a Inherited<'a>) -> Self {
        let mut objects = HashMap::new();
        for object in inherited.objects {
            // If several objects have the same name, the name refers to the first.
            objects.entry(object.name.to_ascii_lowercase()).or_insert(object);
        }
        Self { inherited, objects, extruded_scene: None }
    }

    pub fn read(&mut self, table: &Table<'_>) -> Result<Setup> {
        let inherited = self.inherited;
        let camera = table.optional("camera", |field| camera::read(field, inherited.camera))?;
        let camera = camera.unwrap_or(inherited.camera);
        let controls =
            table.optional("controls", |field| controls::read(field, inherited.controls))?;
        let object = table.optional("object", |field| self.read_object(field))?;
        let stage = table.optional("stage", |field| field.choice(&STAGES))?;
        let markers = Markers {
            traced: table.optional("trace", |field| self.read_trace(field))?,
            pixel: table.optional("pixel", |field| field.array(Field::number))?.map(DVec2::from),
            mistake: table.optional("mistake", Field::variant)?,
            is_answered: false,
        };
        camera::check(table, &camera, inherited.scene.bounds)?;
        let scene = match table.optional("solid", Field::boolean)? {
            Some(true) => self.extruded_scene().map_err(|cause| table.error_at("solid", cause))?,
            _ => inherited.scene.clone(),
        };
        Ok(Setup {
            scene,
            camera,
            controls: controls.unwrap_or(inherited.controls),
            object,
            stage: stage.unwrap_or(0.0),
            markers,
        })
    }

    fn extruded_scene(&mut self) -> Result<Arc<Scene>> {
        if let Some(scene) = &self.extruded_scene {
            return Ok(scene.clone());
        }
        let scene = Arc::new(self.inherited.scene.with_flat_meshes_extruded()?);
        self.extruded_scene = Some(scene.clone());
        Ok(scene)
    }

    fn read_object(&self, field: &Field<'_>) -> Result<StepObject> {
        let table = field.table(&["name", "position", "rotation", "scale", "turn_last"])?;
        let object = table.required("name", |name| self.find_object(name))?;
        let mut placement = read_placement(&table, object.placement)?;
        placement.rotate_last =
            table.optional("turn_last", Field::boolean)?.unwrap_or(false).into();
        let scene = self.inherited.scene;
        scene.check_placement(object, &placement).map_err(|cause| field.error(cause))?;
        Ok(StepObject { object: object.clone(), placement })
    }

    fn read_trace(&self, field: &Field<'_>) -> Result<TracedPoint> {
        let table = field.table(&["object", "point", "direction"])?;
        table.check_at_most_one(&["point", "direction"])?;
        let object = table.optional("object", |name| self.find_object(name))?;
        let local = match table.optional("direction", Field::vector)? {
            Some(direction) => direction.extend(0.0),
            None => table.required("point", Field::vector)?.extend(1.0),
        };
        let scene = self.inherited.scene;
        let first_copy = object.map(|object| scene.objects_of_part(object.parts.start).start);
        Ok(TracedPoint { object: first_copy, local })
    }

    fn find_object(&self, field: &Field<'_>) -> Result<&'a Arc<NamedObject>> {
        let name = field.text()?;
        if let Some(object) = self.objects.get(&name.to_ascii_lowercase()) {
            return Ok(object);
        }
        let objects = self.inherited.objects.iter().take(MAX_SUGGESTED_NAMES);
        let known: Vec<&str> = objects.map(|object| object.name.as_str()).collect();
        let remedy = if known.is_empty() {
            "give an [[object]] that name".to_owned()
        } else {
            suggestion(name, &known)
        };
        Err(field.error(format!("no object is named `{}`; {remedy}", excerpt(name))))
    }
}
