//! Mistakes in a view. Any view is right for some camera, so only `--eye` and `--point` can show
//! one: each classic mend is tried, and those that put things right are named.

use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::Terms;

use super::Api;
use super::case::{Case, Code};
use super::rig::{Rig, flip, is_frustum};

type Mend = (Code, fn(Rig) -> Rig, &'static str);

const CLASSIC: [Mend; 5] = [
    (
        Code::MixedHands,
        |rig| rig.with_view(|view| flip(-1.0, 1.0, -1.0) * view),
        "The view and the projection disagree on which way is ahead, so the camera looks away from the scene. \
         Use a look-at and a projection of the same hand: both right-handed, or both left-handed.",
    ),
    (
        Code::OpencvAxes,
        |rig| rig.with_view(|view| flip(1.0, -1.0, -1.0) * view),
        "The view's y and z point the other way: OpenCV has y down and z ahead, and graphics has y up and z \
         back. Use `diag(1, -1, -1, 1) * view`, or `pose * diag(1, -1, -1, 1)`; or give the right --convention.",
    ),
    (
        Code::NotInverted,
        |rig| rig.with_view(|view| view.inverse()),
        "A pose (camera to world) and a view (world to camera) were mistaken for each other. Invert it: \
         `view = inverse(pose)`.",
    ),
    (
        Code::TranslationNotRotated,
        |rig| rig.with_view(|view| from_eye(DMat3::from_mat4(view), -view.w_axis.xyz())),
        "The view's last column is -eye, but the move must come before the turn. Make it `-R * eye`: the dot \
         product of -eye with each row.",
    ),
    (
        Code::LastCell,
        without_last_cell,
        "The eye is 1 behind its place, because the projection was begun from the identity and its last cell \
         is still 1. Set `m[3][3] = 0`.",
    ),
];

/// Tried only when no classic mend helps, since each is one more chance of an accident.
const RARER: [Mend; 2] = [
    (
        Code::NotInverted,
        |rig| rig.with_view(|view| from_eye(DMat3::from_mat4(view), view.w_axis.xyz())),
        "The view's last column is the eye itself, as a pose's is. Make it `-R * eye`.",
    ),
    (
        Code::Transposed,
        |rig| rig.with_view(|view| from_eye(DMat3::from_mat4(view).transpose(), rig.eye())),
        "The camera's axes are the view's columns, and they should be its rows. Transpose its upper 3×3.",
    ),
];

fn from_eye(turn: DMat3, eye: DVec3) -> DMat4 {
    DMat4::from_mat3_translation(turn, -(turn * eye))
}

/// With 1 less in w, the product splits at another eye.
fn without_last_cell(rig: Rig) -> Rig {
    let Some(lens) = rig.lens.filter(is_frustum) else { return rig };
    let mut matrix = lens.matrix();
    matrix.w_axis -= DVec4::W;
    let eye = Terms::split(matrix, rig.convention()).1.inverse().w_axis.xyz();
    rig.with_view(|view| DMat4::from_translation(-eye) * view).with_lens(|lens| lens.b += lens.a)
}

impl Case<'_> {
    pub(super) fn is_at_eye(&self, rig: &Rig) -> bool {
        let doubt: f64 = (0..3).map(|axis| self.measure(|rig| rig.eye()[axis]).doubt).sum();
        // The eye itself may have been typed with one decimal.
        let slack =
            |eye: DVec3| 2.0 * doubt + (0.02 * eye.length()).min(0.09) + 1e-4 * eye.length() + 1e-6;
        self.question.eye.is_none_or(|eye| rig.eye().distance(eye) <= slack(eye))
    }

    fn is_as_meant(&self, rig: &Rig) -> bool {
        self.is_at_eye(rig)
            && self.question.points.iter().all(|point| rig.trace(*point, None).visible)
    }

    /// With no lens, half of all mends would bring a point to the front by accident.
    fn is_put_right(&self, rig: &Rig) -> bool {
        let ahead = |point: &DVec3| (*point - rig.eye()).normalize().dot(rig.forward()) > 0.6;
        self.is_as_meant(rig) && (rig.lens.is_some() || self.question.points.iter().all(ahead))
    }

    pub(super) fn try_mends(&mut self) {
        let given = self.rig;
        if self.question.api == Api::Opencv
            && given.view.is_some()
            && given.signs().1 < 0.0
            && self.question.points.is_empty()
        {
            let (code, mend, message) = CLASSIC[1];
            self.find(code, false, message);
            return self.mend(mend);
        }
        if self.is_as_meant(&given) {
            return;
        }
        // Without a view, only the lens's hand can be at fault. The last cell moves no point out of view.
        let applies = |mend: &&Mend| match mend.0 {
            Code::LastCell => self.in_product && !self.is_at_eye(&given),
            code => {
                given.view.is_some() || (code == Code::MixedHands && self.question.eye.is_none())
            }
        };
        let helping = |mends: &[Mend], from: Rig| -> Vec<Mend> {
            let mut found: Vec<Mend> = mends
                .iter()
                .filter(applies)
                .filter(|mend| self.is_put_right(&mend.1(from)))
                .copied()
                .collect();
            let off_axis = |rig: Rig| {
                self.question
                    .points
                    .iter()
                    .map(|point| (*point - rig.eye()).angle_between(rig.forward()))
                    .sum::<f64>()
            };
            // A camera that ends upright, and looking at its points, is the likelier.
            let unlikeliness = |mend: &Mend| {
                off_axis(mend.1(from)) - mend.1(from).uprightness().clamp(-0.1, 0.1) * 10.0
            };
            found.sort_by(|a, b| unlikeliness(a).total_cmp(&unlikeliness(b)));
            found
        };
        let (mut first, mut found) = (None, helping(&CLASSIC, given));
        if found.is_empty() {
            // A pose from a data set often needs both.
            (first, found) = (Some(CLASSIC[2]), helping(&CLASSIC[..2], CLASSIC[2].1(given)));
        }
        if found.is_empty() {
            let from_the_other_side = helping(&CLASSIC[2..3], CLASSIC[1].1(given));
            (first, found) = (Some(CLASSIC[1]), from_the_other_side);
        }
        if found.is_empty() {
            (first, found) = (None, helping(&RARER, given));
        }
        found.truncate(3 - usize::from(first.is_some()));
        // An eye is hardly ever right by accident. A point may well be visible by one.
        let certain = found.len() == 1 && !self.is_at_eye(&given);
        for (code, _, message) in first.iter().filter(|_| !found.is_empty()).chain(&found) {
            self.find(*code, certain, *message);
        }
        if let Some(best) = found.first() {
            self.mend(|rig| best.1(first.map_or(rig, |first| first.1(rig))));
        }
    }
}
