//! What the numbers are. Each reading recovers a camera from them and builds the matrix again, and
//! it fits only if that gives the same digits.
//!
//! - `readings` lists them, simplest first, with their `requirements`.
//! - `shapes` recovers and rebuilds, and `fit` compares.
//! - `choose` decides between readings that fit alike, in the end by `habits`.

mod choose;
mod damage;
mod fit;
mod habits;
mod readings;
mod requirements;
mod shapes;

use anyhow::{Result, bail};
use glam::DMat4;

use super::Told;
use super::paste::{Block, Label, Layout, Parts};
use choose::Hints;
pub use damage::Damage;
pub use fit::Fit;
pub use habits::oddity;
pub use readings::{Disguise, Role};
use readings::{MATRICES, Reading, VIEWS};
pub use requirements::SHORTEST_FOCAL;
pub use shapes::orthonormalized;

/// One block of numbers, and what it was found to be.
pub struct Input<'a> {
    pub block: &'a Block,
    pub layout: Layout,
    pub outcome: Outcome,
}

pub enum Outcome {
    /// The best reading, and then its rivals: those as simple that the user has not ruled out.
    Fits(Vec<Fit>),
    Damaged(Damage),
    /// With what was nearest, and why it failed.
    Declined(String),
}

impl Input<'_> {
    pub fn fits(&self) -> &[Fit] {
        if let Outcome::Fits(fits) = &self.outcome { fits } else { &[] }
    }

    /// The best.
    pub fn fit(&self) -> Option<&Fit> {
        self.fits().first()
    }

    /// The other readings that are correct cameras, with the likeliest first.
    pub fn correct_rivals(&self) -> impl Iterator<Item = &Fit> {
        self.fits().iter().skip(1).filter(|rival| rival.reading.mistake.is_none())
    }

    /// As on paper, mistakes and all.
    pub fn matrix(&self) -> DMat4 {
        self.block.matrix(self.layout)
    }

    pub fn role(&self) -> Role {
        let unread = if self.block.is_view { Role::View } else { Role::Unknown };
        self.fit().map_or(unread, |fit| fit.reading.role)
    }

    /// Whether it was pasted as the inverse of the camera's matrix.
    pub fn is_inverse(&self) -> bool {
        self.block.label == Some(Label::Pose)
            || self.fit().is_some_and(|fit| fit.reading.disguise == Disguise::Inverse)
    }

    /// One program prints all its 4×4 matrices in the same order.
    fn layout_of_program(&self) -> Option<Layout> {
        (self.block.numbers.len() == 16 && !self.block.is_symmetric()).then_some(self.layout)
    }
}

/// Reads the matrix and the view. Where one could be listed either way, it is listed as the other.
pub fn both<'a>(parts: &'a Parts, told: &Told<'_>) -> Result<[Option<Input<'a>>; 2]> {
    let view = |layout| parts.view.as_ref().map(|block| read_view(block, layout, told)).transpose();
    let alone = view(None)?;
    let sure = alone.as_ref().filter(|view| view.fits().len() == 1);
    let matrix = parts.matrix.as_ref().map(|block| {
        let layout = block.layout.or(sure.and_then(Input::layout_of_program));
        read(block, MATRICES, &Hints { layout, has_view_beside: parts.view.is_some() }, told)
    });
    let view = match matrix.as_ref().and_then(Input::layout_of_program) {
        None => alone,
        layout => view(layout)?,
    };
    Ok([matrix, view])
}

fn read_view<'a>(block: &'a Block, beside: Option<Layout>, told: &Told<'_>) -> Result<Input<'a>> {
    let layout = block.layout.or(beside.filter(|_| block.numbers.len() == 16));
    let input = read(block, VIEWS, &Hints { layout, has_view_beside: false }, told);
    match (&input.outcome, input.role()) {
        (Outcome::Declined(_), _) => bail!(
            "a view or a pose has 0 0 0 1 as its last row, and three axes that span space; give a projection or a product as MATRIX"
        ),
        (_, Role::View) => Ok(input),
        _ => bail!("the view or pose counts in pixels, so it holds K; give it as MATRIX"),
    }
}

/// The first group in which any reading fits decides.
fn read<'a>(
    block: &'a Block,
    groups: &'static [&'static [Reading]],
    hints: &Hints,
    told: &Told<'_>,
) -> Input<'a> {
    let layouts = block.layouts(hints.layout);
    let mut failures = Vec::new();
    for group in groups {
        let tries = group.iter().flat_map(|reading| {
            layouts.iter().filter_map(|layout| Fit::of(reading, block, *layout, told))
        });
        let (fits, failed): (Vec<Fit>, Vec<Fit>) = tries.partition(Fit::holds);
        let fits = choose::among(fits, block.label, hints, told);
        if let Some(best) = fits.first() {
            return Input { block, layout: best.layout, outcome: Outcome::Fits(fits) };
        }
        failures.extend(failed);
    }
    if let Some((layout, damage)) = damage::find(block) {
        return Input { block, layout, outcome: Outcome::Damaged(damage) };
    }
    let nearest = failures.iter().min_by_key(|fit| fit.count_faults());
    let why = nearest.map_or("No camera's matrix is anything like it.".to_owned(), Fit::why_not);
    let layout = nearest.map_or(Layout::Rows, |fit| fit.layout);
    Input { block, layout, outcome: Outcome::Declined(why) }
}
