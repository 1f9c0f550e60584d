//! The answer in a few plain lines.

use glam::DVec3;

use super::case::Case;
use super::doubt::Estimate;
use super::rig::{Rig, aspect, fov_y, is_frustum};
use super::{Layout, Role};
use crate::text::Words;

impl Case<'_> {
    /// What it is, and where it stands and looks.
    pub(super) fn summary(&self, layout: Layout) -> Vec<String> {
        let order = if layout == Layout::Rows { "rows" } else { "columns" };
        let what = match self.role {
            Role::Projection => "A projection",
            Role::InverseProjection => "The inverse of a projection",
            Role::View => "A view",
            Role::ProjectionView => "A projection times a view",
            Role::Intrinsics => "Intrinsics K",
            Role::Unknown => {
                return vec![
                    "This is no camera's matrix that orbitlens knows, by rows or by columns."
                        .to_owned(),
                ];
            }
        };
        let mut lines =
            vec![format!("{what}, listed by {order}, read for {}.", self.question.api.word())];
        lines.extend(self.lens_line());
        let has_eye = self.rig.lens.is_none_or(|lens| is_frustum(&lens))
            || !self.in_product
            || self.question.eye.is_some();
        if self.rig.view.is_some() {
            let [eye, forward, up] = [Rig::eye, Rig::forward, Rig::up].map(|of| self.vector(of));
            let stands = if has_eye {
                "The camera stands at"
            } else {
                "A box has no eye. Its near face is centred on"
            };
            lines.push(format!("{stands} {eye} and looks along {forward}, with {up} up."));
        }
        if let Some(eye) =
            self.question.eye.filter(|_| self.rig.view.is_some() && !self.is_at_eye(&self.rig))
        {
            lines.push(format!("It was meant to stand at {}.", plain(eye)));
        }
        for point in &self.question.points {
            let trace = self.rig.trace(*point, self.question.size);
            let behind = trace.view[2] * self.rig.signs().1 <= 0.0;
            let fate = match (trace.cut_by, trace.pixel) {
                (Some(_), _) if behind => "behind the camera".to_owned(),
                (Some(side), _) => format!("outside the {side} plane"),
                (None, Some([x, y])) => format!("visible, at pixel ({x:.0}, {y:.0})"),
                (None, None) => {
                    (if self.rig.lens.is_some() { "visible" } else { "in front of the camera" })
                        .to_owned()
                }
            };
            lines.push(format!("The point {} is {fate}.", plain(*point)));
        }
        lines
    }

    fn lens_line(&self) -> Option<String> {
        let (lens, convention) = (self.rig.lens?, self.rig.depth_convention());
        let hand = match self.question.api {
            // With y down as well, its axes are right-handed.
            super::Api::Opencv => "looking along +z",
            _ if lens.ahead < 0.0 => "right-handed",
            _ => "left-handed",
        };
        let size = match is_frustum(&lens) {
            true => format!(
                "perspective, {hand}: fov_y {}°, aspect {}",
                self.measure_lens(fov_y),
                self.measure_lens(aspect)
            ),
            false => {
                let [width, height] =
                    [0, 1].map(|axis| self.measure_lens(|lens| 2.0 / lens.scale[axis].abs()));
                format!("orthographic, {hand}: {width} wide, {height} high")
            }
        };
        let far = match self.measure_lens(|lens| lens.planes(convention).1) {
            far if far.value.is_infinite() => "no far plane within these digits".to_owned(),
            far if far.doubt > 0.1 * far.value.abs() => format!("far roughly {far}"),
            far => format!("far {far}"),
        };
        let traits =
            [(lens.reversed_z(), ", reversed Z"), (lens.shift.length() > 1e-3, ", off-centre")];
        let traits: String = traits.iter().filter(|one| one.0).map(|one| one.1).collect();
        Some(format!(
            "The lens is {size}, near {}, {far}{traits}.",
            self.measure_lens(|lens| lens.planes(convention).0)
        ))
    }

    /// The options that would allow more checks.
    pub(super) fn unchecked(&self) -> Option<String> {
        let (question, rig) = (self.question, self.rig);
        let wanted = [
            (rig.lens.is_some() && question.size.is_none(), "--size"),
            (rig.lens.is_some() && rig.view.is_none(), "--view"),
            (rig.view.is_some() && question.eye.is_none(), "--eye"),
            ((rig.view.is_some() || rig.lens.is_some()) && question.points.is_empty(), "--point"),
        ];
        let wanted: Vec<&str> = wanted.iter().filter(|one| one.0).map(|one| one.1).collect();
        (!wanted.is_empty()).then(|| format!("To check more, add {}.", wanted.join(", ")))
    }

    fn vector(&self, of: fn(&Rig) -> DVec3) -> String {
        // Noise in one coordinate is in proportion to the largest.
        let noise = 1e-6 * of(&self.rig).length();
        let [x, y, z] = [0, 1, 2]
            .map(|axis| self.measure(|rig| of(rig)[axis]))
            .map(|one| Estimate { doubt: one.doubt + noise, ..one });
        format!("({x}, {y}, {z})")
    }
}

fn plain(point: DVec3) -> String {
    format!("({})", point.to_array().map(super::case::number).join(", "))
}
