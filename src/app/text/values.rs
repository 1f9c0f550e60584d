//! Parses sizes and coordinates that the user types on the command line or in a text field.

use glam::{DVec2, DVec3, UVec2};

use super::pasted::as_ascii;

/// The largest width or height in pixels. This is far above the texture size limit of any GPU.
const MAX_SIDE: u32 = 1_000_000;
const MAX_COORDINATE: f64 = 1e18;

/// Parses a size in pixels, such as `800x600`.
pub fn size(text: &str) -> Result<UVec2, String> {
    if let Some((width, height)) = text.split_once(['x', 'X', '×'])
        && let Some(width) = parse_side(width)
        && let Some(height) = parse_side(height)
    {
        return Ok(UVec2::new(width, height));
    }
    Err(format!("give a width and a height from 1 to {MAX_SIDE}, such as 800x600"))
}

/// Parses three coordinates, such as `1,2.5,-3`.
pub fn vector(text: &str) -> Result<DVec3, String> {
    parse_coordinates(text).map(DVec3::from_array)
}

/// Parses a pixel position, such as `640,360`.
pub fn pixel(text: &str) -> Result<DVec2, String> {
    parse_coordinates(text).map(DVec2::from_array)
}

fn parse_side(text: &str) -> Option<u32> {
    let side = text.trim().parse().ok()?;
    (1..=MAX_SIDE).contains(&side).then_some(side)
}

fn parse_coordinates<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let error = || format!("give {N} finite numbers, separated by commas");
    let mut coordinates = Vec::new();
    for item in as_ascii(text).split(',') {
        match item.trim().parse::<f64>() {
            Ok(value) if value.abs() <= MAX_COORDINATE => coordinates.push(value),
            _ => return Err(error()),
        }
    }
    coordinates.try_into().map_err(|_| error())
}
