//! Sizes and points as people type them, on the command line or in a field.

use glam::{DVec2, DVec3, UVec2};

use super::pasted::as_ascii;

/// No GPU draws a longer side, and no viewport needs one.
const LONGEST_SIDE: u32 = 1_000_000;

pub fn size(text: &str) -> Result<UVec2, String> {
    let side =
        |side: &str| side.trim().parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.ok_or(format!("give a width and a height from 1 to {LONGEST_SIDE}, such as 800x600"))
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let number = |word: &str| word.trim().parse().ok().filter(|value: &f64| value.abs() <= 1e18);
    let all: Option<Vec<f64>> = as_ascii(text).split(',').map(number).collect();
    all.and_then(|all| all.try_into().ok())
        .ok_or(format!("give {N} finite numbers with commas between them"))
}

pub fn vector(text: &str) -> Result<DVec3, String> {
    numbers(text).map(DVec3::from_array)
}

pub fn pixel(text: &str) -> Result<DVec2, String> {
    numbers(text).map(DVec2::from_array)
}
