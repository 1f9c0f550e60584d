//! The value of each name that a formula may use without defining it.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use orbitlens::camera::{Camera, Convention, Pose, ViewVolume};

use super::Session;
use crate::formula::Value;
use crate::lesson::names::{BuiltIn, Fact};
use crate::lesson::slider::{Quantity, SliderTarget};
use crate::lesson::step::{Mistake, Step, TracedPoint};
use crate::scene::{depth, volume};

/// What is marked in the picture, and what is wrong with it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Markers {
    pub traced: Option<TracedPoint>,
    /// Where the picking ray starts, as shares of the picture.
    pub pixel: Option<DVec2>,
    /// The step's, until the learner has found it.
    pub mistake: Option<Mistake>,
}

impl Markers {
    pub fn at_start(step: &Step) -> Self {
        Self { traced: step.trace, pixel: step.pixel, mistake: step.mistake }
    }
}

/// What the names are read from. The camera is the one that any move will end on.
pub struct Facts<'a> {
    pub session: &'a Session,
    pub step: &'a Step,
    pub marked: Markers,
}

impl Facts<'_> {
    pub fn value(&self, given: BuiltIn) -> Value {
        match given {
            BuiltIn::Quantity(quantity) => self.session.quantity(quantity).into(),
            BuiltIn::Switch(switch) => switch.is_on(self.session).into(),
            BuiltIn::Fact(fact) => self.fact(fact),
        }
    }

    fn fact(&self, fact: Fact) -> Value {
        let (camera, objects) = (self.session.destination(), &self.session.scene().objects);
        let (pose, home) = (camera.pose(), self.session.controller().home().pose());
        let matrices = || Mistake::matrices(self.marked.mistake, camera, Convention::WebGpu);
        let pixel = self.marked.pixel.unwrap_or(DVec2::splat(0.5)) * self.session.size();
        match fact {
            Fact::Eye => pose.eye().into(),
            Fact::Target => pose.target().into(),
            Fact::Up => pose.up().into(),
            Fact::Hit => {
                objects.pick_pixel(camera, pixel).map_or(DVec3::NAN, |hit| hit.point).into()
            }
            Fact::Point => self.marked.traced.map_or(DVec4::ZERO, |traced| traced.local).into(),
            Fact::World => self.world().into(),
            Fact::Window => self.session.size().into(),
            Fact::Pixel => pixel.into(),
            Fact::Visible => (objects.count_visible(camera) as f64).into(),
            Fact::Objects => (objects.count() as f64).into(),
            Fact::Floor => volume::floor(objects.bounds, pose.real_up()).into(),
            Fact::Reach => self.reach(camera).into(),
            Fact::Gap => {
                let distance = pose.depth_of(self.world().truncate());
                let [_, in_floats] = depth::smallest_gaps(&camera.volume(), distance);
                in_floats.into()
            }
            Fact::Identity => DMat4::IDENTITY.into(),
            Fact::Model => self.model().into(),
            Fact::View => matrices()[1].into(),
            Fact::Projection => matrices()[0].into(),
            Fact::Frame => camera.world_from_view(Convention::WebGpu).into(),
            Fact::Level => level_from_world(home).into(),
            Fact::Squash => camera.volume().factors(Convention::WebGpu).squash.into(),
            Fact::Shortened => self.shortened(camera).into(),
        }
    }

    /// The traced point, or else the target.
    fn world(&self) -> DVec4 {
        let target = self.session.destination().pose().target().extend(1.0);
        self.marked.traced.map_or(target, |traced| traced.world(&self.session.scene().objects))
    }

    /// Of the traced point's object, or else of the step's. With nothing traced, the first will do.
    fn model(&self) -> DMat4 {
        let (objects, traced) = (&self.session.scene().objects, self.marked.traced);
        let moved =
            self.step.object.as_ref().map(|object| objects.numbers_of(object.parts.start).start);
        let first = (traced.is_none() && objects.count() > 0).then_some(0);
        let object = traced.and_then(|traced| traced.object).or(moved).or(first);
        TracedPoint { object, local: DVec4::W }.model(objects)
    }

    /// A far plane that a slider moves is drawn where it is.
    fn reach(&self, camera: &Camera) -> f64 {
        let slides = self
            .step
            .sliders
            .iter()
            .any(|slider| slider.knob == SliderTarget::Quantity(Quantity::Far));
        Some(camera.volume().far())
            .filter(|far| slides && far.is_finite())
            .unwrap_or(volume::shown_far(camera))
    }

    /// P, with its far plane no further than is drawn.
    fn shortened(&self, camera: &Camera) -> DMat4 {
        let whole = camera.volume();
        let short =
            ViewVolume::new(whole.projection(), whole.bounds(), whole.near(), self.reach(camera));
        short
            .unwrap_or(whole)
            .with_reversed_z(whole.reversed_z())
            .clip_from_view(Convention::WebGpu)
    }
}

/// The turn that takes the real up to +Y, and the home view's right-hand side toward +X.
fn level_from_world(home: Pose) -> DMat4 {
    let up = home.real_up();
    let right = home.axes().x_axis.reject_from(up).normalize_or(up.any_orthonormal_vector());
    DMat4::from_mat3(DMat3::from_rows(right, up, right.cross(up)))
}
