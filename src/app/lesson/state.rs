//! All that a step's formulas depend on, and trying the controls out on a copy of it.

use anyhow::Result;
use glam::{DMat4, DVec2};
use orbitlens::camera::{Convention, Pose};
use orbitlens::controls::Axes;

use super::facts::{Facts, Marked};
use crate::scene::CameraSpec;
use crate::scene::fact::Given;
use crate::scene::formula::{Formula, Scope, Value};
use crate::scene::slider::{Knob, Quantity, Slider};
use crate::scene::step::Step;
use crate::session::{Event, Session};

/// What the learner has chosen, besides what the session holds.
#[derive(Clone, Default)]
pub struct Choices {
    /// The symbols that sliders have set.
    numbers: Vec<(String, f64)>,
    /// What a slider last made it.
    azimuth: f64,
    pub marked: Marked,
}

impl Choices {
    pub fn scope<'a>(&self, session: &'a Session, step: &'a Step) -> Scope<'a> {
        let facts = self.facts(session, step);
        let mut scope =
            Scope::new(&step.symbols, move |name| Ok(facts.value(Given::named(name, &[])?)));
        self.numbers.iter().for_each(|(name, value)| scope.fix(name, Value::Number(*value)));
        scope
    }

    pub fn get(&self, knob: &Knob, session: &Session, step: &Step) -> f64 {
        let value = match knob {
            Knob::Quantity(it) => Ok(self.facts(session, step).value(Given::Quantity(*it))),
            Knob::Symbol(name) => self.scope(session, step).value(&Formula::Name(name.clone())),
        };
        value.and_then(Value::number).unwrap_or_default()
    }

    fn facts<'a>(&self, session: &'a Session, step: &'a Step) -> Facts<'a> {
        Facts { session, step, marked: self.marked, azimuth: self.azimuth }
    }

    pub fn set(
        &mut self,
        knob: &Knob,
        value: f64,
        session: &mut Session,
        step: &Step,
    ) -> Result<()> {
        if *knob == Knob::Quantity(Quantity::Azimuth) {
            self.azimuth = value;
        }
        match knob {
            Knob::Quantity(quantity) => session.apply(quantity.set(value, session)?)?,
            Knob::Symbol(name) => {
                self.numbers.retain(|(other, _)| other != name);
                self.numbers.push((name.clone(), value));
            }
        }
        self.follow(session, step)
    }

    /// Brings each quantity that follows a formula to its value. One may be refused until another
    /// has moved, as near is while far is still before it, so there are two rounds.
    pub fn follow(&self, session: &mut Session, step: &Step) -> Result<()> {
        if let Some(formula) = &step.frame {
            let (frame, _) = self.scope(session, step).value(formula)?.matrix()?;
            carry_camera(session, frame)?;
        }
        let wanted = |(quantity, formula): &(Quantity, Formula)| {
            Ok((*quantity, self.scope(session, step).value(formula)?.number()?))
        };
        let wanted = step.follow.iter().map(wanted).collect::<Result<Vec<_>>>()?;
        let mut bring = |&(quantity, value): &(Quantity, f64)| {
            let is_there = (quantity.get(session) - value).abs() <= 1e-9 * value.abs().max(1.0);
            if is_there { Ok(()) } else { session.apply(quantity.set(value, session)?) }
        };
        wanted.iter().for_each(|goal| drop(bring(goal)));
        wanted.iter().try_for_each(bring)
    }
}

/// Its distance from its target stays.
fn carry_camera(session: &mut Session, frame: DMat4) -> Result<()> {
    let camera = *session.destination();
    let [up, back, eye] = [1, 2, 3].map(|column| frame.col(column).truncate());
    let pose = Pose::look_at(eye, eye - back.normalize() * camera.pose().distance(), up)?;
    let goal = camera.with_pose(pose);
    let [now, then] = [camera, goal].map(|it| it.world_from_view(Convention::WebGpu));
    if now.abs_diff_eq(then, 1e-9) {
        Ok(())
    } else {
        session.apply(Event::set_camera(CameraSpec::of(&goal)))
    }
}

/// A copy of both, which the learner does not see.
pub struct Trial {
    pub session: Session,
    pub choices: Choices,
}

impl Trial {
    /// The session's step as it begins.
    pub fn at_start(session: &Session, step: &Step) -> Self {
        let marked = Marked { traced: step.trace, pixel: step.pixel, mistake: step.mistake };
        let mut trial =
            Self { session: session.fork(), choices: Choices { marked, ..Choices::default() } };
        // The session has entered this step before, so it can again.
        let _ = session.step_index().map(|index| trial.session.apply(Event::step(index)));
        let _ = trial.session.apply(Event::Settle {});
        let _ = trial.choices.follow(&mut trial.session, step);
        trial
    }

    pub fn fork(&self) -> Self {
        Self { session: self.session.fork(), choices: self.choices.clone() }
    }

    pub fn scope<'a>(&'a self, step: &'a Step) -> Scope<'a> {
        self.choices.scope(&self.session, step)
    }

    pub fn get(&self, knob: &Knob, step: &Step) -> f64 {
        self.choices.get(knob, &self.session, step)
    }

    /// `None` if the camera refuses the value.
    pub fn with(&self, knob: &Knob, value: f64, step: &Step) -> Option<Self> {
        let Self { mut session, mut choices } = self.fork();
        choices.set(knob, value, &mut session, step).ok().map(|()| Self { session, choices })
    }

    /// Itself, and the step with its controls at places all over their range.
    pub fn all_over(&self, step: &Step) -> Vec<Self> {
        let places: u32 = match step.sliders.len() {
            0 | 1 => 9,
            2 => 5,
            3 => 3,
            _ => 2,
        };
        let mut trials = vec![self.fork()];
        for Slider { knob, track } in step.sliders.iter().take(6) {
            let values =
                (0..places).map(|place| track.value_at(f64::from(place) / f64::from(places - 1)));
            let moved =
                |value| trials.iter().filter_map(move |trial| trial.with(knob, value, step));
            trials = values.flat_map(moved).collect();
        }
        for switch in step.switches.iter().take(4) {
            let toggled = |mut trial: Self| {
                trial.session.apply(switch.toggle(&trial.session)).ok().map(|()| trial)
            };
            trials.extend(trials.iter().map(Self::fork).filter_map(toggled).collect::<Vec<_>>());
        }
        // Where there is nothing else to move, the learner will drag the picture.
        let turns = matches!(step.controls.settings.rotate_axes, Axes::Both | Axes::X);
        if turns && step.sliders.is_empty() && step.switches.is_empty() {
            let knob = Knob::Quantity(Quantity::Azimuth);
            trials.extend(
                (0..8).filter_map(|eighth| self.with(&knob, 45.0 * f64::from(eighth), step)),
            );
        }
        trials.push(self.fork());
        trials
    }

    /// Moves these sliders until what `place` gives is as near to `goal` as they can bring it. Each
    /// goes by strides that halve down to one notch, and only while that brings it nearer, so a
    /// ring stays on its own side of a sphere.
    pub fn dragged(
        mut self,
        sliders: &[&Slider],
        step: &Step,
        goal: DVec2,
        place: impl Fn(&Self) -> Option<DVec2>,
    ) -> Self {
        const MOST_TRIES: usize = 200;
        let miss = |trial: &Self| place(trial).map_or(f64::INFINITY, |at| at.distance(goal));
        let (mut best, mut stride, mut tries) = (miss(&self), 8.0, 0);
        while stride >= 1.0 && tries < MOST_TRIES {
            let before = best;
            for (Slider { knob, track }, way) in
                sliders.iter().flat_map(|it| [(it, 1.0), (it, -1.0)])
            {
                let value = track.nudged(self.get(knob, step), way * stride);
                if let Some(trial) =
                    self.with(knob, value, step).filter(|trial| miss(trial) < best - 1e-6)
                {
                    (best, self) = (miss(&trial), trial);
                }
                tries += 1;
            }
            stride = if best < before { stride } else { stride / 2.0 };
        }
        self
    }
}
