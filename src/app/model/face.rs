//! Triangulates polygonal faces, which may be concave or not quite planar.
//!
//! A polygon is a list of vertex positions in order around its boundary. Each resulting triangle is
//! three indices into that list.

use std::collections::HashSet;

use glam::{DVec2, DVec3};

use super::sweep;

/// A polygon with more vertices than this uses the sweep-line algorithm instead of ear clipping.
///
/// Ear clipping repeatedly cuts off a triangle (an "ear") at a convex vertex. It tolerates the tiny
/// self-intersections that rounded coordinates cause, but it takes at least quadratic time.
pub const MAX_EAR_CLIPPING_VERTICES: usize = 500;

/// The relative difference that is allowed between the areas of a polygon and of its triangles.
const AREA_TOLERANCE: f64 = 1e-3;

/// Triangulates a polygon of at least three vertices, preserving any concave parts.
///
/// Returns `None` if the polygon intersects itself when it is viewed along its normal, because it
/// then has no well-defined interior.
pub fn triangulate(polygon: &[DVec3]) -> Option<Vec<[usize; 3]>> {
    let count = polygon.len();
    let fan: Vec<[usize; 3]> = (2..count).map(|index| [0, index - 1, index]).collect();
    // The length of this normal is twice the area of the polygon.
    let normal: DVec3 = fan.iter().map(|triangle| triangle_normal(polygon, *triangle)).sum();
    if count > MAX_EAR_CLIPPING_VERTICES {
        // Projecting along a direction that is not a coordinate axis causes rounding errors, which
        // move collinear vertices off their line. The coordinate axis nearest to the normal is
        // therefore tried first.
        let nearest_axis = DVec3::AXES[normal.abs().max_position()];
        for direction in [nearest_axis, normal] {
            if let Some(triangles) = sweep::triangulate(&project(polygon, direction, DVec3::ZERO))
                && has_same_area(polygon, normal, &triangles, direction)
            {
                return Some(triangles);
            }
        }
        return None;
    }
    // A fan is correct if none of its triangles faces backwards. This includes all convex polygons.
    let faces_backwards =
        |triangle: &[usize; 3]| triangle_normal(polygon, *triangle).dot(normal) < 0.0;
    if !fan.iter().any(faces_backwards) {
        return Some(fan);
    }
    let triangles = clip_ears(polygon, normal);
    // Ear clipping may drop vertices that are collinear, or that are on a bridge (a pair of edges
    // that joins the outline to a hole). It then gives fewer than `count - 2` triangles, which must
    // still cover the whole area.
    let is_complete = triangles.len() == count - 2
        || (count > 4 && has_same_area(polygon, normal, &triangles, normal));
    is_complete.then_some(triangles)
}

/// Returns a triangle fan around the first vertex, without duplicate triangles.
pub fn fan(polygon: &[DVec3]) -> Vec<[usize; 3]> {
    let position_bits = |index: usize| polygon[index].to_array().map(f64::to_bits);
    let mut seen_edges = HashSet::new();
    let mut triangles = Vec::new();
    for index in 2..polygon.len() {
        if seen_edges.insert([position_bits(index - 1), position_bits(index)]) {
            triangles.push([0, index - 1, index]);
        }
    }
    triangles
}

/// Returns the normal of a triangle, with a length of twice the triangle's area.
#[inline]
fn triangle_normal(polygon: &[DVec3], [a, b, c]: [usize; 3]) -> DVec3 {
    (polygon[b] - polygon[a]).cross(polygon[c] - polygon[a])
}

/// Returns whether the total area of the triangles equals the area of the polygon. The polygon's
/// area is half the length of `normal`.
///
/// The projected area of a non-planar polygon depends on the direction of projection. Both areas
/// are therefore measured along `direction`, which the triangulation also used.
fn has_same_area(
    polygon: &[DVec3],
    normal: DVec3,
    triangles: &[[usize; 3]],
    direction: DVec3,
) -> bool {
    let projected_area = |normal: DVec3| normal.dot(direction).abs();
    let total: f64 =
        triangles.iter().map(|triangle| projected_area(triangle_normal(polygon, *triangle))).sum();
    (total / projected_area(normal) - 1.0).abs() < AREA_TOLERANCE
}

fn clip_ears(polygon: &[DVec3], normal: DVec3) -> Vec<[usize; 3]> {
    // The polygon is scaled to unit size, because earcut treats a very small one as degenerate.
    let size = normal.length().sqrt();
    let projected = project(polygon, normal, polygon[0]);
    let points = projected.into_iter().map(|point| (point / size).to_array());
    let mut indices = Vec::new();
    earcut::Earcut::new().earcut(points, &[], &mut indices);
    let (triangles, _) = indices.as_chunks();
    triangles.to_vec()
}

/// Projects the polygon onto the plane through `origin` that is perpendicular to `direction`.
///
/// The result is exact if `direction` is a coordinate axis and `origin` is zero.
fn project(polygon: &[DVec3], direction: DVec3, origin: DVec3) -> Vec<DVec2> {
    let (x_axis, y_axis) = direction.normalize_or(DVec3::Z).any_orthonormal_pair();
    let offsets = polygon.iter().map(|position| *position - origin);
    offsets.map(|offset| DVec2::new(offset.dot(x_axis), offset.dot(y_axis))).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use glam::Vec3Swizzles;

    use super::*;

    /// Tests whether a point is inside a polygon in the xy plane, using the even-odd rule.
    fn is_inside(point: DVec2, polygon: &[DVec3]) -> bool {
        let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let crosses = |(a, b): &(&DVec3, &DVec3)| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
        };
        edges.filter(crosses).count() % 2 == 1
    }

    /// Returns a star with random radii. Its coordinates are integers, so many are collinear.
    fn star(random: &mut Rng, vertex_count: usize, radius: f64) -> Vec<DVec3> {
        let vertex = |index: usize| {
            let angle = std::f64::consts::TAU * index as f64 / vertex_count as f64;
            (DVec2::from_angle(angle) * radius * (1.0 + random.f64())).round().extend(0.0)
        };
        (0..vertex_count).map(vertex).collect()
    }

    /// Returns the outline of a bar chart. Its bars of height 0 touch the long bottom edge.
    fn bar_chart(random: &mut Rng, rotation: DVec2) -> Vec<DVec3> {
        let mut points = vec![DVec2::new(300.0, 0.0), DVec2::ZERO];
        for x in (0..300).map(f64::from) {
            let height = f64::from(random.u8(..4));
            points.extend([DVec2::new(x, height), DVec2::new(x + 1.0, height)]);
        }
        points.iter().map(|point| rotation.rotate(*point).extend(0.0)).collect()
    }

    /// Asserts that each random point inside the polygon is in exactly one triangle, and that each
    /// random point outside the polygon is in no triangle.
    fn assert_exact_cover(polygon: &[DVec3], random: &mut Rng) {
        let triangles = triangulate(polygon).unwrap();
        let bounds = orbitlens::camera::Aabb::from_points(polygon.iter().copied()).unwrap();
        for _ in 0..100 {
            let fraction = DVec2::new(random.f64(), random.f64());
            let point = bounds.min().xy() + bounds.size().xy() * fraction;
            let covers =
                |triangle: &&[usize; 3]| is_inside(point, &triangle.map(|index| polygon[index]));
            let expected = usize::from(is_inside(point, polygon));
            assert_eq!(triangles.iter().filter(covers).count(), expected);
        }
    }

    #[test]
    fn a_hole_is_preserved() {
        let mut random = Rng::with_seed(1);
        for vertex_count in [12, 60, 300].repeat(10) {
            let mut polygon = star(&mut random, vertex_count, 400.0);
            let hole = star(&mut random, vertex_count, 150.0);
            // The boundary closes the outer loop, crosses a bridge, and circles the hole backwards.
            polygon.push(polygon[0]);
            polygon.push(hole[0]);
            polygon.extend(hole.iter().rev());
            assert_exact_cover(&polygon, &mut random);
        }
    }

    #[test]
    fn a_large_polygon_may_touch_itself() {
        let mut random = Rng::with_seed(2);
        for rotation in [DVec2::X, DVec2::Y, DVec2::ONE, DVec2::new(-3.0, 1.0)].repeat(5) {
            assert_exact_cover(&bar_chart(&mut random, rotation), &mut random);
        }
    }

    #[test]
    fn a_large_polygon_with_inexact_coordinates_may_start_at_any_vertex() {
        let mut random = Rng::with_seed(5);
        for _ in 0..20 {
            let mut polygon = bar_chart(&mut random, DVec2::ONE);
            for position in &mut polygon {
                *position /= 10.0;
            }
            polygon.rotate_left(random.usize(..600));
            assert!(triangulate(&polygon).is_some());
        }
    }

    #[test]
    fn a_large_polygon_may_be_non_planar() {
        let mut random = Rng::with_seed(4);
        let onto_saddle = |p: DVec3| p.with_z((p.x * p.x - p.y * p.y) / 2e4);
        let polygon: Vec<_> = star(&mut random, 600, 1e4).into_iter().map(onto_saddle).collect();
        assert_exact_cover(&polygon, &mut random);
        let rotation = glam::DQuat::from_rotation_y(0.7);
        let rotated: Vec<_> = polygon.iter().map(|position| rotation * position).collect();
        assert!(triangulate(&rotated).is_some());
    }

    #[test]
    fn a_large_self_intersecting_polygon_is_rejected() {
        let mut random = Rng::with_seed(3);
        for grid_size in [4, 10, 1000].repeat(20) {
            let mut coordinate = || f64::from(random.u32(..grid_size));
            let polygon: Vec<_> =
                (0..600).map(|_| DVec3::new(coordinate(), coordinate(), 0.0)).collect();
            assert_eq!(triangulate(&polygon), None);
        }
    }
}
