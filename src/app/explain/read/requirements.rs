//! What a reading needs besides rebuilding. The freer its shape, the less the digits alone prove:
//! any twelve numbers are some K times some view.

use glam::{DMat3, DMat4, DVec2, DVec3, Vec4Swizzles};
use orbitlens::camera::Terms;

use super::habits::oddity;
use crate::explain::doubt::DRIFT;
use crate::explain::lens::{Optics, center, focal, is_frustum, reaches_far, skew};
use crate::explain::rig::{Rig, axes_of};

/// The error completes the sentence "It is nearest to …, but".
pub type Requirement = fn(&Rig) -> Result<(), &'static str>;

/// A real sensor has no skew. Calibration leaves a fraction of this, as a share of fx.
const MOST_SKEW: f64 = 0.05;

/// Pixels are this far from square when a panorama is resized to a square.
const LONGEST_PIXEL: f64 = 4.0;

/// In pixels, no picture has a shorter focal length. In shares of the picture, few have a longer.
pub const SHORTEST_FOCAL: f64 = 10.0;

/// What rounding may leave of a stray number, as a share of it, once that number is taken out.
const LEFT_OVER: f64 = 0.01;

fn require(holds: bool, otherwise: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// For a reading that has to undo something first. Any matrix is the inverse of another, and many a
/// camera on the z axis is the inverse of one with a paper-thin frustum. A box is exempt, since its
/// inverse is always a box, and `choose` takes the likelier.
pub fn a_likely_camera(rig: &Rig) -> Result<(), &'static str> {
    oddity(rig).filter(|_| !rig.is_box()).map_or(Ok(()), Err)
}

/// A box with both x and z the other way is a plain one, seen from behind: a product. Taken
/// for its own inverse, it would be an odd one.
pub fn no_half_turn(rig: &Rig) -> Result<(), &'static str> {
    let is_turned = rig.axes().z_axis.z != axes_of(rig.api).z_axis.z || oddity(rig).is_some();
    let is_reversed = rig.terms().is_some_and(|lens| lens.scale.x < 0.0);
    require(!(rig.is_box() && is_turned && is_reversed), "it would face backwards")
}

/// With reversed Z and no far plane, a last cell of 1 is exactly a camera 1 from the origin.
pub fn a_classic_frustum(rig: &Rig) -> Result<(), &'static str> {
    let is_classic = rig.terms().is_some_and(|lens| is_frustum(&lens) && lens.a != 0.0);
    require(is_classic, "its depth row shows no sign of that")
}

/// It is OpenGL's depth that gets corrected, and that is not reversed.
pub fn a_plain_frustum(rig: &Rig) -> Result<(), &'static str> {
    require(rig.terms().is_some_and(|lens| !lens.reversed_z()), "its Z would be reversed")
        .and(require(!rig.is_box(), "it would be a box"))
}

fn turns(rig: &Rig) -> bool {
    rig.forward().truncate().length() > DRIFT
}

/// Any projection is V · P for a V that only moves along z. Nobody moves back by less than 1.
pub fn a_frustum_that_was_moved(rig: &Rig) -> Result<(), &'static str> {
    let stands_back = rig.view().w_axis.z * rig.ahead() >= 1.0 - DRIFT;
    require(!rig.is_box() && (turns(rig) || stands_back), "that view would do nothing")
}

/// Any model matrix that stretches is V · P for some box. A camera's box is deeper than it is high.
pub fn a_deep_box(rig: &Rig) -> Result<(), &'static str> {
    let is_deep = |lens: Terms| lens.a.abs() < lens.scale.abs().min_element() / 2.0;
    require(rig.is_box() && rig.terms().is_some_and(is_deep), "its box would be too shallow")
}

/// An even scale with z the other way is a cube of a box, as shadow maps use.
pub fn no_mirror(rig: &Rig) -> Result<(), &'static str> {
    require(rig.view().determinant() > 0.0, "it would mirror the world as well")
}

pub fn a_unit_axis(rig: &Rig) -> Result<(), &'static str> {
    let axes = DMat3::from_mat4(rig.view());
    let mut all = (0..3).flat_map(|index| [axes.row(index), axes.col(index)]);
    let found = all.any(|axis| (axis.length() - 1.0).abs() < DRIFT);
    require(found, "none of its axes has length 1. If it is one, give it as --view or --pose")
}

/// Otherwise it is a projection with one wrong number in the row for w, listed the other way.
pub fn a_view_that_does_something(rig: &Rig) -> Result<(), &'static str> {
    require(turns(rig) || rig.eye().z.abs() > DRIFT, "its view would neither turn nor stand back")
        .and(a_likely_camera(rig))
}

/// Lengyel's oblique frustum keeps the far plane through its farthest corner.
pub fn a_chosen_slant(rig: &Rig) -> Result<(), &'static str> {
    let Some(optics @ Optics::Oblique(lens, slant)) = rig.optics else { return Ok(()) };
    let window = lens.bounds_at(1.0);
    let (middle, reach) = (slant.dot(window.center()), slant.abs().dot(window.size() / 2.0));
    let at_corner = lens.a + middle - reach * lens.b.signum();
    require(reaches_far(at_corner, lens.b), "its far plane would miss every corner")?;
    require(!has_one_stray_cell(optics.matrix() * rig.view()), "one wrong number would do the same")
}

/// Whether changing one cell of the depth row would leave a plain frustum.
fn has_one_stray_cell(product: DMat4) -> bool {
    let (z, w) = (product.row(2), product.row(3));
    DVec3::AXES.into_iter().any(|stray| {
        // In a plain frustum, z is a multiple of w.
        let [z_rest, w_rest] = [z, w].map(|row| row.xyz().reject_from(stray));
        let a = z_rest.dot(w_rest) / w_rest.length_squared();
        let left_over = (z_rest - a * w_rest).length() / (z - a * w).xyz().length();
        // Unless far is under five times near, `a` is within a quarter of the depth at infinity.
        let b = z.w - a * w.w;
        left_over < LEFT_OVER && reaches_far(a, b) && (a - f64::from(b < 0.0)).abs() < 0.25
    })
}

pub fn a_sensor(rig: &Rig) -> Result<(), &'static str> {
    let k = rig.k().unwrap_or_default();
    let sides = focal(k).abs();
    require(skew(k) <= MOST_SKEW, "its pixels would be far more skewed than any sensor's")?;
    require(
        sides.max_element() <= LONGEST_PIXEL * sides.min_element(),
        "its fx and fy would be far too different",
    )?;
    let no_center = if sides.max_element() >= SHORTEST_FOCAL {
        "its cx and cy are 0. K counts from the picture's top left corner, so put half its size there"
    } else {
        "it has no cx and cy, and does not count in pixels. If it is a corner of a 4×4 projection, give all of that"
    };
    require(center(k) != DVec2::ZERO || rig.view.is_some(), no_center)
}

pub fn a_sensor_in_pixels(rig: &Rig) -> Result<(), &'static str> {
    let is_in_pixels = rig.k().is_some_and(|k| focal(k).min_element() >= SHORTEST_FOCAL);
    require(is_in_pixels, "its focal length would be only a few pixels").and(a_sensor(rig))
}

/// In shares of the picture, the centre is within a tenth of a half.
pub fn a_sensor_in_pixels_or_shares(rig: &Rig) -> Result<(), &'static str> {
    let is_in_shares = rig.k().is_some_and(|k| center(k).abs_diff_eq(DVec2::splat(0.5), 0.1));
    if is_in_shares { a_sensor(rig) } else { a_sensor_in_pixels(rig) }
}
