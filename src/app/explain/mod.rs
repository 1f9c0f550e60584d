//! From pasted numbers back to the camera that made them, and what is wrong with it.
//!
//! ```text
//! text -> numbers -> recognise -> a rig -> angles, planes, mends -> summary
//! ```

mod angles;
mod answer;
mod case;
mod doubt;
mod form;
mod mends;
mod numbers;
mod planes;
mod recognise;
mod rig;
mod summary;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result};
use glam::{DMat4, DVec2, DVec3};
use serde::Serialize;

use crate::report::Api;
use answer::conclude;
pub use answer::{Explanation, PastedCamera};
use case::{Case, Code};
use recognise::{Form, Recognised, recognise, take_apart};
use rig::Rig;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Question {
    pub matrix: Option<String>,
    /// From the world to the camera, unless it `is_pose`.
    pub view: Option<String>,
    pub is_pose: bool,
    pub api: Api,
    pub size: Option<DVec2>,
    /// Where the camera was meant to be.
    pub eye: Option<DVec3>,
    /// What was meant to be visible.
    pub points: Vec<DVec3>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Projection,
    InverseProjection,
    View,
    ProjectionView,
    Intrinsics,
    Unknown,
}

/// The order in which the numbers were listed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    Rows,
    Columns,
}

pub fn explain(question: &Question) -> Result<Explanation> {
    let view = question.view.as_ref().map(|text| recognise(text, question, true, None));
    let mut view = view.transpose().context("the view or pose")?;
    let matrix =
        question.matrix.as_ref().map(|text| recognise(text, question, false, view.as_ref()));
    let matrix = matrix.transpose()?;
    if let Some((matrix, view)) = matrix.as_ref().zip(view.as_mut()) {
        view.follow(matrix.layout);
    }
    let main = matrix.as_ref().or(view.as_ref()).context("give a matrix, --view or --pose")?;
    let mut case = open(question, main.role, matrix.as_ref(), view.as_ref());
    let endless = case.settle_far();
    let given = case.clone();

    [&matrix, &view].into_iter().flatten().for_each(|found| case.check_form(found));
    // A model matrix or a slanted near plane leaves no numbers that were chosen.
    let pure = main.role != Role::Intrinsics && !(case.in_product && main.is_bent(&case.rig));
    if let Some(lens) = case.rig.lens.filter(|_| pure) {
        if main.form != Form::Broken(Code::WrongOrder) && main.note.is_none() {
            case.check_planes(lens, endless);
        }
        case.check_angles(lens);
    }
    if case.rig.lens.is_some() || case.rig.view.is_some() {
        case.try_mends();
    }
    case.remark(&given.rig, pure);
    Ok(conclude(&given, case, main, matrix.as_ref().and(view.as_ref())))
}

/// The camera that the matrices make together, and those that their digits might also mean.
fn open<'a>(
    question: &'a Question,
    role: Role,
    matrix: Option<&Recognised>,
    view: Option<&Recognised>,
) -> Case<'a> {
    let view = view.filter(|view| view.form == Form::View);
    let view = view.map(|view| {
        view.matrix.map(|given| if question.is_pose { given.inverse() } else { given })
    });
    let (form, best) =
        matrix.map_or((Form::Nothing, DMat4::NAN), |found| (found.form, found.matrix.best));
    let join = |matrix: DMat4, view: Option<DMat4>| {
        let rig = take_apart(matrix, form, question);
        view.map_or(rig, |view| rig.with_view(|own| own * view))
    };
    let best_view = view.as_ref().map(|view| view.best);
    let by_matrix =
        matrix.iter().flat_map(|found| &found.matrix.nearby).map(|near| join(*near, best_view));
    let by_view = view.iter().flat_map(|view| &view.nearby).map(|near| join(best, Some(*near)));
    let rig = join(best, best_view);
    // A nudge must not carry a box over to its other reading.
    let alike =
        |near: &Rig| near.signs() == rig.signs() && near.view.is_some() == rig.view.is_some();
    let own = take_apart(best, form, question);
    let in_product = own.lens.is_some() && own.view.is_some();
    let nearby = by_matrix.chain(by_view).filter(alike).collect();
    Case { question, role, rig, nearby, in_product, findings: Vec::new(), notes: Vec::new() }
}
