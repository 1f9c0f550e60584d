//! The values that a step's formulas depend on, at one point in time.
//!
//! This file also computes the value of each built-in name that a formula can use, such as `near`,
//! `eye` or `P`. A *quantity* is a numeric setting of the camera or of the step's object, which is
//! the one object of the scene that the step can move. A *symbol* is a name that the lesson file
//! defines. The *traced point* is a point whose coordinates the step shows in each coordinate
//! space.

use std::sync::Arc;

use anyhow::{Context, Result};
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Convention, Pose, ViewVolume};

use crate::formula::{Evaluator, Formula, Value};
use crate::lesson::mistake::camera_matrices;
use crate::lesson::names::{BuiltIn, Property};
use crate::lesson::quantity::{Edit, Quantity};
use crate::lesson::slider::SliderTarget;
use crate::lesson::step::{Markers, Step};
use crate::lesson::switch::Switch;
use crate::scene::{Placement, SceneView, depth, volume};

/// The inputs of a step's formulas.
///
/// While the camera is animated, formulas use its final position. Their values therefore do not
/// depend on smoothing or on time.
#[derive(Clone)]
pub struct StepSnapshot {
    pub step: Arc<Step>,
    /// The camera and the scene. In this scene, the step's object has the transform `placement`.
    pub view: SceneView,
    pub placement: Placement,
    pub markers: Markers,
    /// The symbols that a slider has changed, with their values.
    symbol_values: Vec<(String, f64)>,
    /// The last value of the azimuth slider, in degrees. It is stored separately because the camera
    /// treats 270° and -90° as equal, while a slider and a formula must keep them apart.
    slider_azimuth: f64,
}

impl StepSnapshot {
    /// Returns the snapshot that a step starts with. `view` has the step's camera and controls.
    pub fn new(step: Arc<Step>, mut view: SceneView) -> Result<Self> {
        // The step's scene may be a copy in which flat meshes are extruded (`solid = true`). That
        // is only a visual aid, so the camera keeps using the bounds of the original scene.
        view.set_scene_keeping_bounds(step.setup.scene.clone());
        let placement = step.setup.object.as_ref().map(|object| object.placement);
        let mut snapshot = Self {
            markers: step.setup.markers,
            step,
            view,
            placement: Placement::default(),
            symbol_values: Vec::new(),
            slider_azimuth: 0.0,
        };
        if let Some(placement) = placement {
            snapshot.apply(&Edit::Placement(placement))?;
        }
        Ok(snapshot)
    }

    /// Returns an evaluator for this snapshot alone, in which `start(a)` is the same as `a`.
    pub fn evaluator(&self) -> Evaluator<'_> {
        self.evaluator_with(self.markers)
    }

    /// Returns an evaluator that uses `markers` instead of this snapshot's own [`Markers`], for
    /// example for the traced point and the start of the picking ray.
    pub fn evaluator_with(&self, markers: Markers) -> Evaluator<'_> {
        let mut evaluator = Evaluator::new(self.step.symbols.clone(), move |name| {
            Ok(match BuiltIn::find(name).with_context(|| format!("`{name}` has no value"))? {
                BuiltIn::Quantity(quantity) => self.quantity(quantity).into(),
                BuiltIn::Switch(switch) => self.is_on(switch).into(),
                BuiltIn::Property(property) => self.property(property, &markers),
            })
        });
        for (name, value) in &self.symbol_values {
            evaluator.set(name, Value::Number(*value));
        }
        evaluator
    }

    pub fn slider_value(&self, target: &SliderTarget) -> f64 {
        match target {
            SliderTarget::Quantity(quantity) => self.quantity(*quantity),
            SliderTarget::Symbol(name) => {
                let changed = self.symbol_values.iter().find(|(symbol, _)| symbol == name);
                let initial = self.step.symbols.definition(name).and_then(Formula::constant);
                changed.map(|(_, value)| *value).or(initial).unwrap_or_default()
            }
        }
    }

    pub fn quantity(&self, quantity: Quantity) -> f64 {
        let value = quantity.value(&self.view, &self.placement);
        if quantity == Quantity::Azimuth && is_same_direction(value, self.slider_azimuth) {
            return self.slider_azimuth;
        }
        value
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        switch.is_on(&self.view, &self.placement)
    }

    pub fn set_symbol(&mut self, name: &str, value: f64) {
        self.symbol_values.retain(|(symbol, _)| symbol != name);
        self.symbol_values.push((name.to_owned(), value));
    }

    pub fn set_quantity(&mut self, quantity: Quantity, value: f64) -> Result<()> {
        self.apply(&quantity.edit(value, &self.view, &self.placement)?)?;
        if quantity == Quantity::Azimuth {
            self.slider_azimuth = value;
        }
        Ok(())
    }

    /// Changes the camera or the step's object. A change to the object is ignored if the step has
    /// none.
    pub fn apply(&mut self, edit: &Edit) -> Result<()> {
        match edit {
            Edit::Camera(spec) => self.view.set_camera(spec)?,
            Edit::Action(action) => self.view.perform(*action),
            Edit::Placement(placement) => {
                let setup = &self.step.setup;
                if let Some(step_object) = &setup.object {
                    self.view
                        .set_scene(setup.scene.with_object_at(&step_object.object, placement)?);
                    self.placement = *placement;
                }
            }
        }
        Ok(())
    }

    fn property(&self, property: Property, markers: &Markers) -> Value {
        let camera = self.view.destination();
        let scene = self.view.scene();
        let pose = camera.pose();
        let matrices = || camera_matrices(camera, markers.mistake, Convention::WebGpu);
        let pixel = || markers.pixel.unwrap_or(DVec2::splat(0.5)) * self.view.window_size();
        match property {
            Property::Eye => pose.eye().into(),
            Property::Target => pose.target().into(),
            Property::Up => pose.up().into(),
            Property::Hit => {
                // Each evaluation of `hit` casts a ray into the scene, so building a bounding
                // volume hierarchy first saves time.
                scene.prepare_picking();
                scene.pick_pixel(camera, pixel()).map_or(DVec3::NAN, |hit| hit.point).into()
            }
            Property::LocalPoint => markers.traced.map_or(DVec4::ZERO, |point| point.local).into(),
            Property::WorldPoint => self.world_point(markers).into(),
            Property::WindowSize => self.view.window_size().into(),
            Property::Pixel => pixel().into(),
            Property::VisibleCount => (scene.count_visible(camera) as f64).into(),
            Property::ObjectCount => (scene.object_count() as f64).into(),
            Property::Floor => volume::floor_height(scene.bounds, pose.real_up()).into(),
            Property::DrawnFar => self.drawn_far().into(),
            Property::DepthResolution => {
                let distance = pose.depth_of(self.world_point(markers).truncate());
                depth::resolution_at(&camera.volume(), distance).float.into()
            }
            Property::Answered => markers.is_answered.into(),
            Property::Identity => DMat4::IDENTITY.into(),
            Property::Model => self.model_matrix(markers).into(),
            Property::View => matrices().view.into(),
            Property::Projection => matrices().projection.into(),
            Property::Frame => camera.world_from_view(Convention::WebGpu).into(),
            Property::Level => level_from_world(self.view.controller().home().pose()).into(),
            Property::Squash => camera.volume().factors(Convention::WebGpu).squash.into(),
            Property::ShortenedProjection => self.shortened_projection().into(),
        }
    }

    /// Returns the traced point in world space, or the camera's target if nothing is traced.
    fn world_point(&self, markers: &Markers) -> DVec4 {
        match markers.traced {
            Some(traced) => traced.world(self.view.scene()),
            None => self.view.destination().pose().target().extend(1.0),
        }
    }

    /// Returns the value of the name `M`, which is the model matrix of one object.
    ///
    /// That object is the one that the traced point belongs to, or else the step's object. If there
    /// is neither and nothing is traced, it is the first object of the scene. In all other cases,
    /// the result is the identity.
    fn model_matrix(&self, markers: &Markers) -> DMat4 {
        let scene = self.view.scene();
        let object = if let Some(object) = markers.traced.and_then(|traced| traced.object) {
            object
        } else if let Some(step_object) = &self.step.setup.object {
            scene.objects_of_part(step_object.object.parts.start).start
        } else if markers.traced.is_none() && scene.object_count() > 0 {
            0
        } else {
            return DMat4::IDENTITY;
        };
        scene.world_from_local(object).into()
    }

    /// Returns the distance at which a figure should draw the far plane.
    fn drawn_far(&self) -> f64 {
        let camera = self.view.destination();
        let far = camera.volume().far();
        // If the learner can move the far plane, they must see its true position.
        if far.is_finite() && self.step.has_slider_for(&SliderTarget::Quantity(Quantity::Far)) {
            far
        } else {
            volume::drawn_far(camera)
        }
    }

    /// Returns the projection matrix with its far plane moved to [`Self::drawn_far`].
    fn shortened_projection(&self) -> DMat4 {
        let full = self.view.destination().volume();
        ViewVolume::new(full.projection(), full.bounds(), full.near(), self.drawn_far())
            .unwrap_or(full)
            .with_reversed_z(full.reversed_z())
            .clip_from_view(Convention::WebGpu)
    }
}

/// Returns whether two angles in degrees differ by a multiple of 360°.
pub fn is_same_direction(a: f64, b: f64) -> bool {
    ((a - b) / 2.0).to_radians().sin().abs() < 1e-9
}

/// Returns the rotation that maps world up to +Y, and the initial camera's right direction to +X.
fn level_from_world(home: Pose) -> DMat4 {
    let up = home.real_up();
    let right = home.axes().x_axis.reject_from(up).normalize_or(up.any_orthonormal_vector());
    DMat4::from_mat3(DMat3::from_rows(right, up, right.cross(up)))
}
