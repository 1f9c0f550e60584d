//! Mistakes that show in where a matrix's numbers stand, and remarks on what is no mistake.

use super::case::{self, Case, Code};
use super::recognise::{Form, Recognised};
use super::rig::{Rig, is_frustum};
use super::{Api, Layout, Role};

impl Case<'_> {
    pub(super) fn check_form(&mut self, found: &Recognised) {
        let matrix = found.matrix.best;
        self.notes.extend(found.note.map(str::to_owned));
        if let Some(asked) = found.asked.filter(|_| found.form != Form::Nothing) {
            let [listed, taken] = [found.layout, asked]
                .map(|one| if one == Layout::Rows { "rows" } else { "columns" });
            let message = format!(
                "Rows and columns are swapped: the numbers are listed by {listed}, but the code round them takes {taken}. Transpose it."
            );
            self.find(Code::Transposed, true, message);
        }
        let (code, message) = match found.form {
            Form::Broken(code @ Code::LastCell) => (
                code,
                "The perspective was begun from the identity, and its last cell is still 1, so w is 1 too large and \
                 everything is too small. Set `m[3][3] = 0`.",
            ),
            Form::Broken(code @ Code::TransposedCorrection) => (
                code,
                "The matrix that corrects OpenGL's depth was applied transposed: its 0.5 went into w, not z, so the \
                 picture has the wrong size. Transpose the correction, so that it computes z' = 0.5 z + 0.5 w.",
            ),
            Form::Broken(code) => (
                code,
                "This is V · P: the projection acts before the view. The camera above is the one that was meant, but for \
                 its planes. Multiply the other way round: `projection * view` for column vectors.",
            ),
            Form::Nothing
                if !matrix.is_finite()
                    || !matrix.inverse().is_finite()
                    || matrix.determinant().abs() < 1e-12
                    || found.role == Role::View =>
            {
                (Code::NotFinite, why_collapsed(matrix))
            }
            _ => return,
        };
        let sure = code != Code::WrongOrder || self.rig.lens.is_some_and(|lens| is_frustum(&lens));
        self.find(code, sure, message);
    }

    pub(super) fn remark(&mut self, given: &Rig, pure: bool) {
        let vulkan = given.lens.filter(|lens| {
            !self.in_product
                && self.role == Role::Projection
                && given.api == Api::Webgpu
                && lens.scale.y > 0.0
        });
        let remarks = [
            (self.role == Role::View && self.question.view.is_none(), "It only turns and moves, so it is a view or a model matrix. For one from the camera to the world, use --pose.".to_owned()),
            (self.rig.view.is_some() && self.rig.mirrors(), "It mirrors a right-handed world, which is right for a left-handed one, such as Unity's or Direct3D's.".to_owned()),
            (!pure && self.in_product, "A model matrix or a slanted near plane is mixed in, so the lens is only roughly as stated.".to_owned()),
            (vulkan.is_some(), format!(
                "In Vulkan, whose Y points down, the picture would be upside down: there the y scale is {}.",
                case::number(vulkan.map_or(0.0, |lens| -lens.scale.y))
            )),
        ];
        self.notes.extend(remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1));
    }
}

/// Where the damage lies says what did it.
fn why_collapsed(matrix: glam::DMat4) -> &'static str {
    let spoilt = |matrix: glam::DMat4| [0, 1, 2, 3].map(|row| !matrix.row(row).is_finite());
    let only = |row: usize| {
        [matrix, matrix.transpose()].map(spoilt).contains(&[0, 1, 2, 3].map(|one| one == row))
    };
    if matrix == glam::DMat4::ZERO {
        "Every number is 0, so it was never set, or was built on zeros. Start from the identity, and check that the \
         result is stored and uploaded."
    } else if only(0) {
        "Only the row for x holds NaN or an infinity, so the aspect is 0 or 0 / 0. A window or canvas has no size at \
         first, or when minimised: use the real size once there is one."
    } else if only(2) {
        "Only the row for depth holds NaN or an infinity, so near = far, or far is infinite in a formula that divides \
         by it. Choose other planes, or the infinite projection."
    } else {
        "It holds NaN or an infinity, or an axis has collapsed. A look-at does that when it is looking along up, or its \
         eye is on its target: choose another up. So does a projection with an angle or an aspect of 0."
    }
}
