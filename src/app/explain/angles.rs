//! Mistakes in a lens's width and height: their sizes and their signs.
//!
//! People choose round angles. So an angle that is round once a mistake is undone points to that
//! mistake, but only if the digits are fine enough to rule out chance, and it is not round as it is.

use orbitlens::camera::Terms;

use super::Api;
use super::case::{Case, Code, number};
use super::rig::{aspect, flip, fov_x, fov_y, is_frustum};
use crate::text;

fn scale_of(degrees: f64) -> f64 {
    (degrees.to_radians() / 2.0).tan().recip()
}

/// Gives the lens this angle and aspect, and leaves its signs.
fn reshape(lens: &mut Terms, fov_y: f64, aspect: f64) {
    lens.scale = lens.scale.signum() * glam::DVec2::new(1.0 / aspect, 1.0) * scale_of(fov_y);
}

impl Case<'_> {
    pub(super) fn check_angles(&mut self, lens: Terms) {
        // An off-centre lens comes from a calibration or a headset, where nothing is round.
        let centred = lens.shift.length() < 1e-2;
        if is_frustum(&lens) && centred {
            let _ =
                self.swapped(lens) || self.degrees_as_radians(lens) || self.scaled_by_aspect(lens);
        }
        self.aspect_of_size(if centred { 0.015 } else { 0.05 });
        self.signs();
    }

    fn has_round_angle(&self) -> bool {
        let degrees =
            [fov_y, fov_x].iter().any(|angle| self.measure_lens(angle).multiple(1.0).is_some());
        degrees || self.measure_lens(|lens| fov_y(lens).to_radians()).multiple(0.1).is_some()
    }

    fn size_aspect(&self) -> Option<f64> {
        self.question.size.map(|size| size.x / size.y)
    }

    fn swapped(&mut self, lens: Terms) -> bool {
        let (ratio, known) = (aspect(&lens), self.size_aspect());
        if known.is_some_and(|known| (ratio / known - 1.0).abs() < 1e-3) {
            return false;
        }
        let radians = self.measure_lens(|lens| fov_y(lens).to_radians());
        let as_angle = self.measure_lens(|lens| aspect(lens).to_degrees());
        let fine = radians.doubt < 1e-3;
        let is_size = fine && known.is_some_and(|known| radians.may_be(known));
        let is_screen = [4.0 / 3.0, 16.0 / 9.0, 16.0 / 10.0, 1.5, 1.25, 1.0, 2.0]
            .iter()
            .any(|screen| radians.may_be(*screen));
        let (fov, wanted) = if (20.0..=150.0).contains(&ratio) && (0.3..4.0).contains(&fov_y(&lens))
        {
            (ratio, fov_y(&lens))
        } else if (20.0..=150.0).contains(&ratio) && (is_screen || is_size) {
            (ratio, radians.value)
        } else if is_size
            || (fine && is_screen && as_angle.multiple(1.0).is_some() && as_angle.doubt < 0.05)
            || (as_angle.surely_multiple(5.0).is_some() && !self.has_round_angle())
        {
            (as_angle.value, radians.value)
        } else {
            return false;
        };
        if fov >= 170.0 {
            return false;
        }
        let [fov_text, aspect_text] = [fov, wanted].map(|value| text::number(value, 4));
        let message = format!(
            "The field of view and the aspect were exchanged: the other way round they are {fov_text}° and \
             {aspect_text}. Swap the two arguments; nalgebra takes the aspect first, and most others second."
        );
        self.find(Code::FovAspectSwapped, is_size, message);
        self.mend_lens(|lens| reshape(lens, fov, wanted));
        true
    }

    fn degrees_as_radians(&mut self, lens: Terms) -> bool {
        let (upward, fov) = (lens.scale.y * self.rig.top(), self.measure_lens(fov_y));
        let both_negative =
            !self.in_product && lens.scale.x < 0.0 && (upward < 0.0 || lens.scale.y < 0.0);
        let gives = |degrees: &f64| (degrees / 2.0).tan().recip();
        let fits = |degrees: &f64| {
            let sign_fits = if self.in_product {
                gives(degrees) > 0.0 || self.rig.uprightness() <= 0.0
            } else {
                (gives(degrees) < 0.0) == both_negative
            };
            sign_fits && fov.may_be(2.0 * gives(degrees).abs().recip().atan().to_degrees())
        };
        // Each angle that is tried is one more chance of an accident.
        let steps = [(5, 0.02), (1, 0.002)]
            .into_iter()
            .filter(|(_, finest)| both_negative || fov.doubt < *finest);
        let degrees =
            steps.flat_map(|(step, _)| (10..=150).step_by(step)).map(f64::from).find(fits);
        let Some(degrees) = degrees.filter(|_| both_negative || !self.has_round_angle()) else {
            if both_negative && upward < 0.0 {
                let message = "Both scales are negative, so the picture is turned half round. An angle in degrees \
                    that is passed as radians does that. Convert the angle to radians.";
                self.find(Code::DegreesAsRadians, false, message);
                self.mend_lens(|lens| lens.scale *= -1.0);
            }
            return both_negative;
        };
        let message = format!(
            "A field of view of {degrees} degrees was passed as radians: the y scale is {} and should be {}. \
             Convert the angle, as in `{degrees}_f32.to_radians()` or `glm::radians({degrees}.0f)`.",
            number(gives(&degrees)),
            number(scale_of(degrees))
        );
        self.find(Code::DegreesAsRadians, both_negative, message);
        if self.in_product && gives(&degrees) < 0.0 {
            self.mend(|rig| rig.with_view(|view| flip(-1.0, -1.0, 1.0) * view));
        }
        let sign = if both_negative { -1.0 } else { 1.0 };
        self.mend_lens(|lens| lens.scale *= sign * scale_of(degrees) / lens.scale.y.abs());
        true
    }

    fn scaled_by_aspect(&mut self, lens: Terms) -> bool {
        let across = self.measure_lens(|lens| fov_y(lens) * aspect(lens)).surely_multiple(5.0);
        let angles = self.measure_lens(|lens| fov_x(lens) / fov_y(lens));
        let in_ratio =
            |known: &f64| angles.may_be(*known) && (aspect(&lens) / known - 1.0).abs() > 0.015;
        let [y, x] = [fov_y(&lens), fov_x(&lens)].map(|angle| text::number(angle, 4));
        if let Some(known) = self.size_aspect().filter(in_ratio) {
            let message = format!(
                "The angles, {x}° and {y}°, are in the ratio of the picture's sides, but their tangents should \
                 be. Use tan(fov_x / 2) = aspect * tan(fov_y / 2)."
            );
            self.find(Code::FovScaledByAspect, true, message);
            self.mend_lens(|mended| reshape(mended, fov_y(&lens), known));
        } else if let Some(across) =
            across.filter(|across| (40.0..=140.0).contains(across) && !self.has_round_angle())
        {
            let right = 2.0 * (scale_of(across) * aspect(&lens)).recip().atan().to_degrees();
            let message = format!(
                "A horizontal field of view of {across}° was divided by the aspect to give fov_y {y}°. The tangents \
                 scale with the aspect, not the angles. Use fov_y = 2 atan(tan(fov_x / 2) / aspect), which is {}°.",
                text::number(right, 4)
            );
            self.find(Code::FovScaledByAspect, false, message);
            self.mend_lens(|mended| reshape(mended, right, aspect(&lens)));
        }
        true
    }

    fn aspect_of_size(&mut self, slack: f64) {
        let (ratio, Some(size)) = (self.measure_lens(aspect), self.question.size) else { return };
        let (wanted, close) =
            (size.x / size.y, |a: f64, b: f64| (a - b).abs() <= slack * b + ratio.doubt);
        if close(ratio.value, wanted) {
            return;
        }
        let remedy = match ratio.value {
            value if close(value, wanted.floor()) => {
                "That is what whole numbers give: divide as floats, `width as f32 / height as f32`"
            }
            value if close(value, wanted.recip()) => {
                "That is height / width: divide the width by the height"
            }
            _ => "Set it to width / height again whenever the window is resized",
        };
        let message = format!(
            "The aspect is {ratio}, but a picture of {}x{} has {}, so everything is stretched. {remedy}.",
            size.x,
            size.y,
            number(wanted)
        );
        self.find(Code::AspectMismatch, true, message);
        self.mend_lens(|lens| lens.scale.x *= aspect(lens) / wanted);
    }

    fn signs(&mut self) {
        let (Some(lens), api) = (self.rig.lens, self.question.api) else { return };
        if lens.scale.x < 0.0 {
            let message = "The x scale is negative, so the picture is mirrored. Exchange left and right, or make the aspect positive.";
            self.find(Code::Mirrored, true, message);
            self.mend_lens(|lens| (lens.scale.x, lens.shift.x) = (-lens.scale.x, -lens.shift.x));
        }
        // A left-handed world mirrors a product too, but leaves it standing.
        let on_its_head =
            self.rig.uprightness() < -0.05 && (self.rig.mirrors() || api == Api::Direct3d);
        if api == Api::Opencv
            || !(if self.in_product { on_its_head } else { lens.scale.y * self.rig.top() < 0.0 })
        {
            return;
        }
        let size = 2.0 / lens.scale.abs();
        let from_corner = (lens.shift.abs() - 1.0).abs().max_element() < 0.01;
        if !is_frustum(&lens)
            && (from_corner
                || size.min_element() >= 100.0
                    && (lens.shift.length() > 0.1 || Some(size.round()) == self.question.size))
        {
            return self
                .notes
                .push("It is a box in pixels with y down, as interfaces use.".to_owned());
        }
        let message = match api {
            Api::Vulkan => {
                "The picture is upside down, because Vulkan's Y points down. Negate the projection's second \
                row, as in `proj[1][1] *= -1`, unless the viewport has a negative height."
            }
            _ => {
                "The picture is upside down: the y scale is negative, which is right for Vulkan only. Remove the \
                flip of y, or pass --convention vulkan."
            }
        };
        self.find(Code::UpsideDown, !self.in_product, message);
        if self.in_product {
            self.mend(|rig| {
                rig.with_view(|view| flip(1.0, -1.0, 1.0) * view)
                    .with_lens(|lens| lens.shift.y *= -1.0)
                    .in_other_hand()
            });
        } else {
            self.mend_lens(|lens| (lens.scale.y, lens.shift.y) = (-lens.scale.y, -lens.shift.y));
        }
    }
}
