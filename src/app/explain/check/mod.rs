//! What is wrong with the camera. Each check is handed the case, says what it finds, and mends the
//! camera, so that the next check sees one mistake at a time.

mod angles;
mod damage;
mod form;
mod intrinsics;
mod mends;
mod planes;
mod remarks;
mod signs;

use glam::{DMat4, DVec3};
use orbitlens::camera::Terms;

use super::Told;
use super::doubt::{DRIFT, Estimate, Spread};
use super::finding::{Code, Finding};
use super::read::Input;
use super::setup::{Setup, inverse};

/// An examination in progress.
pub struct Case<'a> {
    pub told: &'a Told<'a>,
    pub matrix: Option<&'a Input<'a>>,
    pub view: Option<&'a Input<'a>>,
    /// With its mistakes so far mended.
    pub camera: Spread<Setup>,
    pub findings: Vec<Finding>,
    /// What is worth knowing, and no mistake.
    pub notes: Vec<String>,
    /// What has been looked at, to complete "Checked: …".
    pub checked: Vec<&'static str>,
    /// Whether the numbers leave a doubt that no check can settle. A note says which.
    pub is_unconfirmed: bool,
    /// Whether the numbers may be those of another camera, of which no finding need be true.
    may_be_misread: bool,
}

/// Runs every check, and returns the camera as it was before any mend.
pub fn examine(case: &mut Case<'_>) -> Spread<Setup> {
    let is_endless = planes::settle_far(case);
    intrinsics::settle_unit(case);
    let given = case.camera.clone();

    form::check(case);
    remarks::note_model_scales(case);
    planes::check(case, is_endless);
    angles::check(case);
    signs::check(case);
    intrinsics::check(case);
    mends::check(case);
    remarks::add(case, &given.best);
    given
}

impl<'a> Case<'a> {
    /// The camera that the matrix and the view make together.
    pub fn open(
        told: &'a Told<'a>,
        matrix: Option<&'a Input<'a>>,
        view: Option<&'a Input<'a>>,
    ) -> Self {
        let inputs = || [matrix, view].into_iter().flatten();
        let own = matrix.and_then(Input::fit);
        let mut case = Self {
            told,
            matrix,
            view,
            camera: own.map_or(Spread::exact(told.blank()), |fit| fit.camera.clone()),
            findings: Vec::new(),
            notes: inputs().flat_map(|input| input.block.notes.clone()).collect(),
            checked: Vec::new(),
            is_unconfirmed: inputs().any(|input| input.block.is_guessed_at),
            may_be_misread: inputs().any(|input| input.correct_rivals().next().is_some()),
        };
        case.notes.dedup();
        if let Some((input, fit)) = view.and_then(|input| Some((input, input.fit()?))) {
            let direct = |setup: &Setup| {
                if input.is_inverse() { inverse(setup.view()) } else { setup.view() }
            };
            case.add_view(&fit.camera.map(direct));
        }
        case
    }

    fn add_view(&mut self, view: &Spread<DMat4>) {
        let own = self.setup();
        // A product does not show which way the view's y and z point.
        let angle = |row: usize| {
            own.view().row(row).truncate().angle_between(view.best.row(row).truncate())
        };
        let turns_alike = angle(0) < DRIFT && angle(1).sin() < DRIFT;
        let stands_alike =
            own.is_box() || self.camera.may_stand_at(inverse(view.best).w_axis.truncate());
        if self.in_product() && turns_alike && stands_alike {
            return self.note("The matrix holds that view already, so it was not applied again.");
        }
        if own.view.is_some() {
            self.caveat(
                "The matrix holds a view of its own, as one eye of a stereo pair may. The other was applied before \
                 it, as a model matrix is. If it should be a lens alone, a number in it is wrong.",
            );
        }
        self.camera = self.camera.join(view, |setup, view| setup.with_view(|own| own * *view));
    }

    pub fn inputs(&self) -> impl Iterator<Item = &'a Input<'a>> + use<'a> {
        [self.matrix, self.view].into_iter().flatten()
    }

    /// Whether no part is damaged.
    pub fn is_whole(&self) -> bool {
        self.inputs().all(|input| input.fit().is_some())
    }

    /// The points that were meant to be visible. None can be followed through a damaged part.
    pub fn points(&self) -> &'a [DVec3] {
        if self.is_whole() { self.told.points } else { &[] }
    }

    /// Whether the lens was split off a product, which hides the signs of its scales.
    pub fn in_product(&self) -> bool {
        let setup = self.matrix.and_then(Input::fit).map(|fit| fit.camera.best);
        setup.is_some_and(|setup| setup.lens.is_some() && setup.view.is_some())
    }

    /// Whether its eye is known. A box gives the same product from any eye.
    pub fn has_eye(&self) -> bool {
        !self.setup().is_box() || !self.in_product() || self.told.eye.is_some()
    }

    pub fn setup(&self) -> Setup {
        self.camera.best
    }

    fn find(&mut self, code: Code, certain: bool, message: impl Into<String>) {
        let certain = certain && !self.may_be_misread;
        let message = if certain { message.into() } else { format!("A guess. {}", message.into()) };
        self.findings.push(Finding { code, certain, message });
    }

    fn guess(&mut self, code: Code, message: impl Into<String>) {
        self.find(code, false, message);
    }

    fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// A note that keeps the camera from being called sound.
    fn caveat(&mut self, note: impl Into<String>) {
        self.note(note);
        self.is_unconfirmed = true;
    }

    fn mend(&mut self, change: impl Fn(Setup) -> Setup) {
        self.camera = self.camera.map(|setup| change(*setup));
    }

    fn mend_terms(&mut self, change: impl Fn(&mut Terms)) {
        self.mend(|setup| setup.with_terms(&change));
    }

    fn measure_terms(&self, of: impl Fn(&Terms) -> f64) -> Estimate {
        self.camera.measure_terms(of)
    }
}
