//! Clips and measures paths on screen.

use egui::{Pos2, Rect};
use glam::DVec2;

use crate::ui::widgets::{to_dvec2, to_pos2};

/// Returns the parts of a path that are inside `rect`.
pub fn clip(path: &[Pos2], rect: Rect) -> Vec<Vec<Pos2>> {
    let mut parts: Vec<Vec<Pos2>> = Vec::new();
    for [start, end] in path.array_windows().filter_map(|ends| clip_segment(*ends, rect)) {
        match parts.last_mut() {
            Some(part) if part.last() == Some(&start) => part.push(end),
            _ => parts.push(vec![start, end]),
        }
    }
    parts
}

pub fn length(path: &[Pos2]) -> f32 {
    path.array_windows().map(|[a, b]| a.distance(*b)).sum()
}

/// Returns the part of a line segment that is inside `rect`.
fn clip_segment(ends: [Pos2; 2], rect: Rect) -> Option<[Pos2; 2]> {
    if ends.iter().all(|end| rect.contains(*end)) {
        return Some(ends);
    }
    // The ends may be millions of pixels away, so `f32` is not precise enough.
    let [mut a, mut b] = ends.map(|end| to_dvec2(end.to_vec2()));
    // Each side is a normal that points into the rectangle, and a point on that side.
    let sides = [
        (DVec2::X, rect.min),
        (DVec2::Y, rect.min),
        (DVec2::NEG_X, rect.max),
        (DVec2::NEG_Y, rect.max),
    ];
    for (normal, point) in sides {
        let distance_a = normal.dot(a - to_dvec2(point.to_vec2()));
        let distance_b = normal.dot(b - to_dvec2(point.to_vec2()));
        let crossing = a.lerp(b, distance_a / (distance_a - distance_b));
        match (distance_a >= 0.0, distance_b >= 0.0) {
            (false, false) => return None,
            (false, true) => a = crossing,
            (true, false) => b = crossing,
            (true, true) => {}
        }
    }
    (a.is_finite() && b.is_finite()).then(|| [a, b].map(|end| rect.clamp(to_pos2(end))))
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    const RECT: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(100.0, 50.0));

    #[test]
    fn a_path_inside_the_rectangle_is_unchanged() {
        let path = vec![pos2(1.0, 1.0), pos2(99.0, 2.0), pos2(3.0, 50.0)];
        assert_eq!(clip(&path, RECT), [path]);
    }

    #[test]
    fn a_path_that_leaves_and_returns_is_split() {
        let path = [pos2(10.0, 10.0), pos2(1e9, 10.0), pos2(1e9, 20.0), pos2(-1e9, 20.0)];
        let expected =
            [[pos2(10.0, 10.0), pos2(100.0, 10.0)], [pos2(100.0, 20.0), pos2(0.0, 20.0)]];
        assert_eq!(clip(&path, RECT), expected);
    }

    #[test]
    fn segments_with_an_end_that_is_not_finite_are_skipped() {
        for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
            let path = [pos2(10.0, 10.0), pos2(bad, 10.0), pos2(20.0, 20.0), pos2(30.0, 20.0)];
            assert_eq!(clip(&path, RECT), [&path[2..]]);
        }
    }
}
