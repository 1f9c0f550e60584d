//! Mistakes that the reading itself showed, in where the numbers stand.

use glam::{DMat3, DMat4};

use super::{Case, Code, damage};
use crate::explain::read::{Fit, Outcome, Read, squared};
use crate::text::{self, Words};

pub fn check(case: &mut Case<'_>) {
    for read in case.reads() {
        if let Some(best) = read.fit() {
            check_layout(case, read);
            name_mistake(case, read, best);
        } else if let Outcome::Damaged(found) = read.outcome {
            damage::report(case, found);
        }
    }
}

fn check_layout(case: &mut Case<'_>, read: &Read<'_>) {
    let Some(asked) = read.block.layout.filter(|asked| *asked != read.layout) else { return };
    let message = format!(
        "Rows and columns are swapped: the numbers are listed by {}, but the code round them takes {}. \
         Transpose it, unless it was only printed that way, or vectors are multiplied from the left.",
        read.layout.word(),
        asked.word()
    );
    case.guess(Code::Transposed, message);
}

fn name_mistake(case: &mut Case<'_>, read: &Read<'_>, best: &Fit) {
    let Some(mistake) = best.reading.mistake else { return };
    if mistake.code == Code::NotARotation {
        return not_a_rotation(case, read, mistake.message);
    }
    let is_only_reading = read.fits().iter().all(|fit| fit.reading.mistake == Some(mistake));
    // A model matrix that stretches may look like V · P for a box.
    case.find(mistake.code, is_only_reading && !best.camera.best.is_box(), mistake.message);
}

fn not_a_rotation(case: &mut Case<'_>, read: &Read<'_>, message: &str) {
    // A view has the camera's axes as its rows, and a pose as its columns.
    let turn = DMat3::from_mat4(read.matrix());
    let axes =
        [0, 1, 2].map(|axis| if read.is_inverse() { turn.col(axis) } else { turn.row(axis) });
    let [x, y, z] = axes.map(|axis| text::number(axis.length(), 4));
    let corners = [0, 1, 2].map(|axis| axes[axis].angle_between(axes[(axis + 1) % 3]).to_degrees());
    let [xy, yz, zx] = corners.map(|angle| text::number(angle, 4));
    let message = format!(
        "{message} Its axes have lengths {x}, {y} and {z}, and meet at {xy}°, {yz}° and {zx}°; they need one \
         length and 90°."
    );
    // A matrix that nobody called a view may be a model's, which is free to stretch.
    case.find(Code::NotARotation, read.block.label.is_some() && read.block.is_view, message);
    case.mend(|rig| {
        rig.with_view(|view| {
            let turn = squared(DMat4::from_mat3(DMat3::from_mat4(view))).unwrap_or(view);
            turn * DMat4::from_translation(-rig.eye())
        })
    });
}
