//! A copy of a step's state: to paint from, and to try the controls out on.

use glam::DVec2;
use orbitlens::controls::Axes;

use crate::formula::Evaluator;
use crate::lesson::slider::{Quantity, Slider, SliderTarget};
use crate::lesson::step::{Step, Switch};
use crate::session::{Event, Markers, Session};

/// How many places of a slider are tried by themselves.
const PLACES: u32 = 9;
/// How many sliders have their ends tried in every combination.
const COMBINED: usize = 4;
/// More sliders or switches than this do not fit on a page.
const MOST_CONTROLS: usize = 8;

/// All that a step's formulas depend on.
pub struct Trial {
    pub session: Session,
    pub marked: Markers,
}

impl Trial {
    /// The session's step as it begins.
    pub fn at_start(session: &Session, step: &Step) -> Self {
        let mut session = session.fork();
        // The session has entered this step before, so it can again.
        let _ = session.step_index().map(|index| session.apply(Event::step(index)));
        let _ = session.apply(Event::Settle {});
        Self { session, marked: Markers::at_start(step) }
    }

    pub fn fork(&self) -> Self {
        Self { session: self.session.fork(), marked: self.marked }
    }

    pub fn scope<'a>(&'a self, step: &'a Step) -> Evaluator<'a> {
        self.session.scope(step, self.marked)
    }

    pub fn get(&self, knob: &SliderTarget, step: &Step) -> f64 {
        self.session.knob(knob, step)
    }

    /// `None` if the camera refuses the value.
    pub fn with(&self, knob: &SliderTarget, value: f64) -> Option<Self> {
        let mut trial = self.fork();
        trial.session.slide(knob, value).ok().map(|()| trial)
    }

    /// Itself, the sliders' ends together, each slider along its track, and all that with each switch.
    pub fn samples(&self, step: &Step) -> Vec<Self> {
        let mut trials = self.at_all_ends(step);
        // A turn reaches furthest between its ends, and the more so at another slider's end.
        let ends =
            trials.first().into_iter().chain(trials.last()).filter(|_| step.sliders.len() > 1);
        let along: Vec<Self> =
            ends.chain([self]).flat_map(|base| base.along_tracks(step)).collect();
        trials.extend(along);
        // Where there is nothing else to move, the learner will drag the picture.
        let turns = matches!(step.controls.settings.rotate_axes, Axes::Both | Axes::X);
        if turns && step.sliders.is_empty() && step.switches.is_empty() {
            let knob = SliderTarget::Quantity(Quantity::Azimuth);
            trials.extend((0..8).filter_map(|eighth| self.with(&knob, 45.0 * f64::from(eighth))));
        }
        trials.push(self.fork());
        let switches = step.switches.iter().take(MOST_CONTROLS);
        let toggled: Vec<Self> = switches
            .flat_map(|switch| trials.iter().filter_map(|it| it.toggled(*switch)))
            .collect();
        trials.into_iter().chain(toggled).collect()
    }

    fn at_all_ends(&self, step: &Step) -> Vec<Self> {
        let mut trials = vec![self.fork()];
        for Slider { knob, track } in step.sliders.iter().take(COMBINED) {
            let ends = |trial: &Self| track.ends.map(|end| trial.with(knob, end));
            trials = trials.iter().flat_map(ends).flatten().collect();
        }
        trials
    }

    fn along_tracks(&self, step: &Step) -> Vec<Self> {
        let mut trials = Vec::new();
        for Slider { knob, track } in step.sliders.iter().take(MOST_CONTROLS) {
            let shares = (0..PLACES).map(|place| f64::from(place) / f64::from(PLACES - 1));
            trials.extend(shares.filter_map(|share| self.with(knob, track.value_at(share))));
        }
        trials
    }

    fn toggled(&self, switch: Switch) -> Option<Self> {
        let mut trial = self.fork();
        trial.session.apply(switch.toggle(&self.session)).ok().map(|()| trial)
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
            for (slider, way) in sliders.iter().flat_map(|it| [(it, 1.0), (it, -1.0)]) {
                let from = self.wrapped_value(slider, way, step, &place);
                let trial = self.with(&slider.knob, slider.track.nudged(from, way * stride));
                if let Some(trial) = trial.filter(|trial| miss(trial) < best - 1e-6) {
                    (best, self) = (miss(&trial), trial);
                }
                tries += 1;
            }
            stride = if best < before { stride } else { stride / 2.0 };
        }
        self
    }

    /// The slider's value. At the end of a whole turn, it is the other end, from which one can go on.
    fn wrapped_value(
        &self,
        Slider { knob, track }: &Slider,
        way: f64,
        step: &Step,
        place: impl Fn(&Self) -> Option<DVec2>,
    ) -> f64 {
        let (value, [low, high]) = (self.get(knob, step), track.ends);
        let (end, other) = if way > 0.0 { (high, low) } else { (low, high) };
        let meets = || Some(place(&self.with(knob, other)?)?.distance(place(self)?) < 0.01);
        if value == end && meets() == Some(true) { other } else { value }
    }
}
