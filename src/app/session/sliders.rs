//! A step's sliders, and the quantities that follow its formulas.

use anyhow::Result;
use glam::DMat4;
use orbitlens::camera::{Convention, Pose};

use super::facts::{Facts, Markers};
use super::{Event, Session};
use crate::formula::{Evaluator, Formula, Value};
use crate::lesson::names::BuiltIn;
use crate::lesson::slider::{Quantity, SliderTarget};
use crate::lesson::step::Step;
use crate::scene::CameraSpec;
use crate::text::excerpt;

/// What sliders have set, besides the camera and the object.
#[derive(Clone, Default)]
pub struct SliderValues {
    symbols: Vec<(String, f64)>,
    /// In degrees. The camera cannot tell 270° from −90°, but a formula can.
    azimuth: f64,
}

impl Session {
    /// The values of the step's formulas.
    pub fn scope<'a>(&'a self, step: &'a Step, marked: Markers) -> Evaluator<'a> {
        let facts = Facts { session: self, step, marked };
        let mut scope =
            Evaluator::new(&step.symbols, move |name| Ok(facts.value(BuiltIn::named(name, &[])?)));
        self.slider_values
            .symbols
            .iter()
            .for_each(|(name, value)| scope.fix(name, Value::Number(*value)));
        scope
    }

    /// Where a slider stands.
    pub fn knob(&self, knob: &SliderTarget, step: &Step) -> f64 {
        match knob {
            SliderTarget::Quantity(quantity) => self.quantity(*quantity),
            SliderTarget::Symbol(name) => {
                let value =
                    self.scope(step, Markers::at_start(step)).value(&Formula::Name(name.clone()));
                value.and_then(Value::number).unwrap_or_default()
            }
        }
    }

    /// As the camera has it, but an azimuth as its slider left it while that is the same turn.
    pub(super) fn quantity(&self, quantity: Quantity) -> f64 {
        let value = quantity.get(self);
        let is_same_turn =
            ((value - self.slider_values.azimuth) / 2.0).to_radians().sin().abs() < 1e-9;
        if quantity == Quantity::Azimuth && is_same_turn {
            self.slider_values.azimuth
        } else {
            value
        }
    }

    pub fn slide(&mut self, knob: &SliderTarget, value: f64) -> Result<()> {
        self.apply(Event::Slide { symbol: knob.name().to_owned(), value })
    }

    /// `name` is a symbol that the step has a slider for, or else a quantity.
    pub(super) fn set_knob(&mut self, name: &str, value: f64) -> Result<()> {
        let symbol = SliderTarget::Symbol(name.to_owned());
        if self.step().is_some_and(|step| step.sliders.iter().any(|slider| slider.knob == symbol)) {
            return self.set_symbol(name, value);
        }
        let quantity = match BuiltIn::named(name, &[]) {
            Ok(BuiltIn::Quantity(it)) if self.has_object() || !it.moves_an_object() => it,
            _ => return self.refuse_unless_built_in(format!("no slider sets `{}`", excerpt(name))),
        };
        self.perform(&quantity.set(value, self)?)?;
        if quantity == Quantity::Azimuth {
            self.slider_values.azimuth = value;
        }
        Ok(())
    }

    /// A value that something cannot follow is refused.
    fn set_symbol(&mut self, name: &str, value: f64) -> Result<()> {
        let before = self.slider_values.clone();
        self.slider_values.symbols.retain(|(other, _)| other != name);
        self.slider_values.symbols.push((name.to_owned(), value));
        self.follow().inspect_err(|_| {
            self.slider_values = before;
            let _ = self.follow();
        })
    }

    /// Brings all that follows a formula to its value. A replay will too, so it is not recorded.
    pub(super) fn follow(&mut self) -> Result<()> {
        let Some(began) = self.at_step_start.clone() else { return Ok(()) };
        let Some(step) = began.step() else { return Ok(()) };
        let marked = Markers::at_start(step);
        let start = began.scope(step, marked);
        let value =
            |session: &Self, formula| session.scope(step, marked).after(&start).value(formula);
        if let Some(formula) = &step.frame {
            self.carry_camera(value(self, formula)?.matrix()?.0)?;
        }
        let goals =
            step.follow.iter().map(|(it, formula)| Ok((*it, value(self, formula)?.number()?)));
        let goals = goals.collect::<Result<Vec<_>>>()?;
        let mut bring = |&(quantity, goal): &(Quantity, f64)| {
            let is_there = (quantity.get(self) - goal).abs() <= 1e-9 * goal.abs().max(1.0);
            if is_there { Ok(()) } else { self.perform(&quantity.set(goal, self)?) }
        };
        // One may be refused until another has moved, as near is while far is still before it.
        goals.iter().for_each(|goal| drop(bring(goal)));
        goals.iter().try_for_each(bring)
    }

    /// Puts the camera in this frame. Its distance from its target stays.
    fn carry_camera(&mut self, frame: DMat4) -> Result<()> {
        let camera = *self.destination();
        let [up, back, eye] = [1, 2, 3].map(|column| frame.col(column).truncate());
        let pose = Pose::look_at(eye, eye - back.normalize() * camera.pose().distance(), up)?;
        let goal = camera.with_pose(pose);
        let [now, then] = [camera, goal].map(|it| it.world_from_view(Convention::WebGpu));
        if now.abs_diff_eq(then, 1e-9) {
            return Ok(());
        }
        self.perform(&Event::set_camera(CameraSpec::of(&goal)))
    }
}
