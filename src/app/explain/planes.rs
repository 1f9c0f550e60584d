//! Mistakes in a lens's depth: its planes, and the range that it maps them to.

use orbitlens::camera::{Convention, Terms};

use super::Api;
use super::case::{Case, Code, number};
use super::doubt::Estimate;
use super::rig::{is_frustum, is_valid};
use crate::text;

/// Engines stop an infinite far plane's depth up to this much short of the end, to be safe.
const MARGIN: f64 = 2.5e-5;

fn set_planes(lens: &mut Terms, near: f64, far: f64, convention: Convention) {
    let (at_near, at_far) = convention.depth_ends(false);
    lens.b = (at_near - at_far) * near / (1.0 - near / far);
    lens.a = at_far - lens.b / far;
}

/// Takes a depth of -1..1 to 0..1.
pub fn halve_depth(lens: &mut Terms) {
    (lens.a, lens.b) = if is_frustum(lens) {
        ((lens.a + 1.0) / 2.0, lens.b / 2.0)
    } else {
        (lens.a / 2.0, (lens.b + 1.0) / 2.0)
    };
}

impl Case<'_> {
    /// Makes a far plane infinite if the digits cannot tell it from that. Returns whether the
    /// matrix was surely made to have none.
    pub(super) fn settle_far(&mut self) -> bool {
        let Some(lens) = self.rig.lens.filter(is_frustum) else { return false };
        let a = self.measure_lens(|lens| lens.a);
        let ends = if lens.reversed_z() { [0.0, -1.0] } else { [1.0; 2] };
        let short_of = |end: f64| (0.0..MARGIN).contains(&((lens.a - end) * lens.b.signum()));
        let Some(end) = ends.into_iter().find(|end| a.may_be(*end) || short_of(*end)) else {
            return false;
        };
        self.mend_lens(|lens| lens.a = end);
        short_of(end) && a.doubt < 1e-5
    }

    pub(super) fn check_planes(&mut self, lens: Terms, endless: bool) {
        let (convention, b) = (self.rig.convention(), self.measure_lens(|lens| lens.b));
        if !is_frustum(&lens) {
            return self.opengl_depth(lens);
        }
        if b.value.abs() <= (b.doubt / 4.0).min(1e-6 * (1.0 + self.rig.eye().length())) {
            let message = "The near plane is at the eye: near is 0, or too small for these digits, so every depth is \
                the same and the depth test cannot work. Use a near above 0, such as 0.1.";
            self.find(Code::ZeroNear, true, message);
            self.mend_lens(|lens| set_planes(lens, 0.1, 1000.0, convention));
        } else if b.may_be(0.0) && b.doubt < 5e-3 && lens.a != 0.0 {
            let message = "Its near is tiny, too small for these digits to show, so distant surfaces will z-fight. \
                Raise near, or use reversed Z with a float depth buffer.";
            self.find(Code::TinyNear, false, message);
            self.mend_lens(|lens| set_planes(lens, 0.1, f64::INFINITY, convention));
        } else if b.may_be(0.0) {
            self.notes
                .push("There are too few digits to tell the near plane; print more.".to_owned());
        } else if !is_valid(&lens, Convention::WebGpu) && !is_valid(&lens, Convention::OpenGl) {
            let (one, other) = lens.planes(convention);
            let (near, far) =
                (one.abs().min(other.abs()).clamp(1e-9, 1e9), one.abs().max(other.abs()));
            let message = format!(
                "Its planes lie at {} and {}, so they are not both in front of the eye. Give near and far as \
                 positive distances, not as z values.",
                number(one),
                number(other)
            );
            self.find(Code::BadPlanes, true, message);
            self.mend_lens(|lens| {
                set_planes(lens, near, if far > near { far } else { f64::INFINITY }, convention)
            });
        } else if !lens.reversed_z() {
            self.opengl_depth(lens);
            self.tiny_near(endless);
        }
    }

    fn near(&self, convention: Convention) -> Estimate {
        self.measure_lens(|lens| lens.planes(convention).0)
    }

    /// People choose a round near plane, so the convention that has one is the likelier.
    fn opengl_depth(&mut self, lens: Terms) {
        // A box's near plane depends on its eye, which a product does not show.
        let has_eye = is_frustum(&lens) || !self.in_product || self.question.eye.is_some();
        if matches!(self.question.api, Api::Opengl | Api::Opencv)
            || lens.reversed_z()
            || !is_valid(&lens, Convention::OpenGl)
        {
            return;
        }
        let (opengl, ours) = (self.near(Convention::OpenGl), self.near(Convention::WebGpu));
        // Its count of digits, where chance would seldom give so few.
        let digits = |near: Estimate, chance: f64| match near.value.abs() <= near.doubt {
            true => Some(1),
            false => (1..=4).find(|digit| {
                near.multiple(near.digit_value(*digit)).is_some()
                    && 2.0 * near.doubt < chance * near.digit_value(*digit)
            }),
        };
        let likely = has_eye
            && match (digits(opengl, 0.02), digits(ours, 0.3)) {
                (Some(1..=2), None | Some(4)) => opengl.value > -opengl.doubt,
                (Some(theirs @ 1..=2), Some(own)) => {
                    theirs + i32::from(is_frustum(&lens)) < own && opengl.value > -opengl.doubt
                }
                _ => false,
            };
        let mended = self.rig.with_lens(halve_depth);
        let regained = |point: &_| {
            self.rig.trace(*point, None).cut_by == Some("near")
                && mended.trace(*point, None).visible
        };
        let proven = self.question.points.iter().any(regained);
        if !likely && !proven {
            return self.notes.push(format!(
                "The numbers cannot show the depth range. If it was made for OpenGL, this API cuts all that is \
                 nearer than {ours}; a --point that is nearer would tell."
            ));
        }
        let message = format!(
            "This is an OpenGL matrix, with depth -1..1 and near {opengl}. WebGPU, Vulkan and Direct3D clip depth \
             to 0..1, so they cut everything nearer than {}. Use a 0..1 projection, such as GLM's \
             `perspectiveZO`; or if it is for OpenGL, pass --convention opengl.",
            number(ours.value)
        );
        self.find(Code::OpenglDepth, likely && proven, message);
        self.mend_lens(halve_depth);
    }

    fn tiny_near(&mut self, endless: bool) {
        let (Some(lens), convention) = (self.rig.lens, self.rig.depth_convention()) else { return };
        let (near, far) = (self.near(convention), lens.planes(convention).1);
        // Phones that track their surroundings use a millimetre and no far plane, on purpose.
        let least = if endless { 9e-4 } else { 2e-3 };
        let (most, ratio) = (near.value + near.doubt, far / near.value);
        if !(most < least && ratio > 5e5 || most < 0.05 && far.is_finite() && ratio > 4e6) {
            return;
        }
        let (distance, better) =
            if far.is_finite() { (far / 100.0, far / 1e4) } else { (10.0, 0.1) };
        let [distance, better] =
            [distance, better].map(|value| text::number(value, 1).parse().unwrap_or(value));
        let step = |near: f64| text::number(distance * distance / near / f64::from(1 << 24), 1);
        let message = format!(
            "Its near is tiny ({near}), so distant surfaces will z-fight: at distance {distance}, a 24-bit depth \
             moves in steps of {}. Raise near (at {better} the steps are {}), or use reversed Z with a float depth buffer.",
            step(near.value),
            step(better)
        );
        self.find(Code::TinyNear, true, message);
        self.mend_lens(|lens| set_planes(lens, better, far, convention));
    }
}
