//! A face of any outline, cut into triangles at a cost in proportion to its corners.

use std::collections::HashSet;

use glam::{DVec2, DVec3};

use super::sweep;

/// Ear clipping forgives the slight crossings that rounded coordinates make, but its time grows
/// with the square of the corners, or faster. A face with more than these is swept.
pub const MOST_TO_CLIP: usize = 500;

/// Triangles that keep a concave outline, which a fan would fill in. A face that seems to cross
/// itself when it is seen from the front has no inside to keep, and gives `None`.
pub fn triangles(outline: &[DVec3]) -> Option<Vec<[usize; 3]>> {
    let count = outline.len();
    let normal = |[a, b, c]: [usize; 3]| (outline[b] - outline[a]).cross(outline[c] - outline[a]);
    let fan: Vec<_> = (2..count).map(|corner| [0, corner - 1, corner]).collect();
    // Its length is twice the face's area.
    let whole: DVec3 = fan.iter().copied().map(normal).sum();
    // A twisted face has another area from each side, so it counts from where it was cut.
    let has_the_area = |found: &[[usize; 3]], from: DVec3| {
        let area: f64 = found.iter().map(|triangle| normal(*triangle).dot(from).abs()).sum();
        (area / whole.dot(from).abs() - 1.0).abs() < 1e-3
    };
    if count > MOST_TO_CLIP {
        let swept = |from: DVec3| {
            sweep::triangles(&seen_from(outline, from, DVec3::ZERO))
                .filter(|found| has_the_area(found, from))
        };
        // A slanted view rounds corners out of line, so the nearest axis is tried first.
        return swept(DVec3::AXES[whole.abs().max_position()]).or_else(|| swept(whole));
    }
    let folds_back = fan.iter().any(|triangle| normal(*triangle).dot(whole) < 0.0);
    if !folds_back {
        return Some(fan);
    }
    let found = clip_ears(outline, whole);
    // Corners on a straight edge or at a hole's bridge may be dropped, but the area must be whole.
    (found.len() == count - 2 || (count > 4 && has_the_area(&found, whole))).then_some(found)
}

/// The triangles from the first corner to each edge, without those that come again.
pub fn fan(outline: &[DVec3]) -> Vec<[usize; 3]> {
    let place = |corner: usize| outline[corner].to_array().map(f64::to_bits);
    let mut edges = HashSet::new();
    let is_new = |corner: &usize| edges.insert([place(corner - 1), place(*corner)]);
    (2..outline.len()).filter(is_new).map(|corner| [0, corner - 1, corner]).collect()
}

fn clip_ears(outline: &[DVec3], normal: DVec3) -> Vec<[usize; 3]> {
    // Of unit size, since earcut takes a very small face for a degenerate one.
    let (flat, size) = (seen_from(outline, normal, outline[0]), normal.length().sqrt());
    let flat = flat.into_iter().map(|point| (point / size).to_array());
    let mut corners = Vec::new();
    earcut::Earcut::new().earcut(flat, &[], &mut corners);
    corners.as_chunks().0.to_vec()
}

/// The outline in the plane across a direction. Along an axis and about 0, nothing is rounded.
fn seen_from(outline: &[DVec3], direction: DVec3, origin: DVec3) -> Vec<DVec2> {
    let (across, up) = direction.normalize_or(DVec3::Z).any_orthonormal_pair();
    let offsets = outline.iter().map(|point| *point - origin);
    offsets.map(|offset| DVec2::new(offset.dot(across), offset.dot(up))).collect()
}

#[cfg(test)]
mod tests {
    use glam::Vec3Swizzles;

    use super::*;

    /// By the even-odd rule.
    fn is_inside(point: DVec2, outline: &[DVec3]) -> bool {
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let crosses = |(a, b): &(&DVec3, &DVec3)| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
        };
        edges.filter(crosses).count() % 2 == 1
    }

    /// A ring of random radii. Rounded to whole numbers, many of its corners are in line.
    fn ring(random: &mut fastrand::Rng, corners: usize, radius: f64) -> Vec<DVec3> {
        let corner = |at: usize| {
            let angle = std::f64::consts::TAU * at as f64 / corners as f64;
            (DVec2::from_angle(angle) * radius * (1.0 + random.f64())).round().extend(0.0)
        };
        (0..corners).map(corner).collect()
    }

    /// A skyline on one long edge, which it often comes down to.
    fn skyline(random: &mut fastrand::Rng, turn: DVec2) -> Vec<DVec3> {
        let mut corners = vec![DVec2::new(300.0, 0.0), DVec2::ZERO];
        for x in (0..300).map(f64::from) {
            let height = f64::from(random.u8(..4));
            corners.extend([DVec2::new(x, height), DVec2::new(x + 1.0, height)]);
        }
        Vec::from_iter(corners.iter().map(|at| turn.rotate(*at).extend(0.0)))
    }

    fn covers_once_inside_and_never_outside(outline: &[DVec3], random: &mut fastrand::Rng) {
        let found = triangles(outline).unwrap();
        let bounds = orbitlens::camera::Aabb::from_points(outline.iter().copied()).unwrap();
        for _ in 0..100 {
            let point =
                bounds.min().xy() + bounds.size().xy() * DVec2::new(random.f64(), random.f64());
            let covers = |corners: &&[usize; 3]| is_inside(point, &corners.map(|at| outline[at]));
            assert_eq!(found.iter().filter(covers).count(), usize::from(is_inside(point, outline)));
        }
    }

    #[test]
    fn a_face_keeps_its_hole() {
        let mut random = fastrand::Rng::with_seed(1);
        for corners in [12, 60, 300].repeat(10) {
            let [outer, inner] = [400.0, 150.0].map(|radius| ring(&mut random, corners, radius));
            // Round the rim, over a bridge, the other way round the hole, and back.
            let hole = inner[..1].iter().chain(inner.iter().rev());
            let outline = Vec::from_iter(outer.iter().chain(&outer[..1]).chain(hole).copied());
            covers_once_inside_and_never_outside(&outline, &mut random);
        }
    }

    #[test]
    fn a_large_face_may_touch_itself() {
        let mut random = fastrand::Rng::with_seed(2);
        for turn in [DVec2::X, DVec2::Y, DVec2::ONE, DVec2::new(-3.0, 1.0)].repeat(5) {
            covers_once_inside_and_never_outside(&skyline(&mut random, turn), &mut random);
        }
    }

    #[test]
    fn a_large_face_in_tenths_keeps_its_outline_from_any_first_corner() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..20 {
            let mut outline = skyline(&mut random, DVec2::ONE);
            outline.iter_mut().for_each(|corner| *corner /= 10.0);
            outline.rotate_left(random.usize(..600));
            assert!(triangles(&outline).is_some());
        }
    }

    #[test]
    fn a_large_face_may_be_twisted() {
        let mut random = fastrand::Rng::with_seed(4);
        let saddle = |at: DVec3| at.with_z((at.x * at.x - at.y * at.y) / 2e4);
        let outline = Vec::from_iter(ring(&mut random, 600, 1e4).into_iter().map(saddle));
        covers_once_inside_and_never_outside(&outline, &mut random);
        let turn = glam::DQuat::from_rotation_y(0.7);
        assert!(triangles(&Vec::from_iter(outline.iter().map(|at| turn * at))).is_some());
    }

    #[test]
    fn a_large_scribble_has_no_inside() {
        let mut random = fastrand::Rng::with_seed(3);
        for places in [4, 10, 1000].repeat(20) {
            let mut whole = || f64::from(random.u32(..places));
            let outline = Vec::from_iter((0..600).map(|_| DVec3::new(whole(), whole(), 0.0)));
            assert_eq!(triangles(&outline), None);
        }
    }
}
