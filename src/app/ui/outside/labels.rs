//! Positions labels so that they hide as little of the figure as possible.
//!
//! Labels are positioned after everything else has been drawn. Each label tries several positions
//! around its anchor, and takes the one with the lowest cost.

use std::f32::consts::FRAC_PI_4;

use egui::{Color32, Painter, Pos2, Rect, Vec2, vec2};

use crate::ui::typeset::Block;

/// The cost of overlapping another label. A label is omitted if even its best position costs this
/// much.
const LABEL_COST: f32 = 100.0;
// The costs of covering one marker, one background item and one line.
const MARKER_COST: f32 = 30.0;
const BACKGROUND_COST: f32 = 9.0;
const LINE_COST: f32 = 5.0;
/// The cost of each ring of positions beyond the innermost one.
const RING_COST: f32 = 4.0;
/// The cost of being opposite the preferred direction.
const DIRECTION_COST: f32 = 4.0;

/// Positions are tried in this many rings around the anchor, in 8 directions each.
const RINGS: u8 = 3;
/// A label avoids at most this many nearby obstacles of each kind. This bounds the work in a crowded
/// figure, where no position is free anyway.
const MAX_OBSTACLES: usize = 200;

pub struct Label {
    pub block: Block,
    pub color: Color32,
    /// The position of the thing that the label names.
    pub anchor: Pos2,
    /// The minimum distance between the anchor and the label.
    pub clearance: f32,
    /// The preferred direction from the anchor to the label. `None` prefers the direction away from
    /// the centre of the view. A zero vector puts the label directly on the anchor.
    pub direction: Option<Vec2>,
}

/// The labels of a view, and the things that they should not cover.
#[derive(Default)]
pub struct Labels {
    pub pending: Vec<Label>,
    pub lines: Vec<[Pos2; 2]>,
    /// The areas of dots, handles and cameras.
    pub markers: Vec<Rect>,
    /// The areas of the scene's objects and of the numbers on a grid.
    pub background: Vec<Rect>,
}

/// A possible position of a label.
struct Candidate {
    rect: Rect,
    /// The ring that the position is in, where 0 is closest to the anchor.
    ring: u8,
    cost: f32,
}

impl Labels {
    /// Positions all pending labels inside `view`, and draws them on the colour `background`.
    pub fn paint(mut self, painter: &Painter, view: Rect, background: Color32) {
        let mut placed = Vec::new();
        for label in std::mem::take(&mut self.pending) {
            let Some(Candidate { rect, ring, .. }) = self.best_position(&label, view, &placed)
            else {
                continue;
            };
            // Connect a distant label to its anchor with a line.
            if ring > 0 {
                let ends = [label.anchor, rect.clamp(label.anchor)];
                painter.line_segment(ends, (1.0, label.color.gamma_multiply(0.5)));
            }
            let opacity = 0.7 * f32::from(label.color.a()) / 255.0;
            painter.rect_filled(
                rect.expand2(vec2(2.0, 0.0)),
                3.0,
                background.gamma_multiply(opacity),
            );
            label.block.paint(painter, rect.min);
            placed.push(rect.expand2(vec2(4.0, 1.0)));
        }
    }

    /// Returns the cheapest position, or `None` if the label should be omitted.
    fn best_position(&self, label: &Label, view: Rect, placed: &[Rect]) -> Option<Candidate> {
        let size = label.block.size();
        if label.direction == Some(Vec2::ZERO) {
            let rect = rect_inside(view, label.anchor, size);
            return view.contains(label.anchor).then_some(Candidate { rect, ring: 0, cost: 0.0 });
        }
        if !view.expand(2.0).contains(label.anchor) {
            return None;
        }
        let mut candidates = candidates(label, view);

        let surroundings =
            Rect::from_center_size(label.anchor, 2.0 * size + Vec2::splat(8.0 * size.y));
        let is_nearby = |[a, b]: &&[Pos2; 2]| Rect::from_two_pos(*a, *b).intersects(surroundings);
        let lines: Vec<&[Pos2; 2]> =
            self.lines.iter().filter(is_nearby).take(MAX_OBSTACLES).collect();
        let searched_area = candidates.iter().fold(Rect::NOTHING, |area, next| area | next.rect);
        let labels = obstacles_in(searched_area, placed);
        let markers = obstacles_in(searched_area, &self.markers);
        let background = obstacles_in(searched_area, &self.background);
        for candidate in &mut candidates {
            let rect = candidate.rect;
            let overlaps =
                |areas: &[Rect]| areas.iter().filter(|area| area.intersects(rect)).count() as f32;
            let crossings = lines.iter().filter(|line| crosses(line, rect)).count() as f32;
            candidate.cost += LABEL_COST * overlaps(&labels)
                + MARKER_COST * overlaps(&markers)
                + BACKGROUND_COST * overlaps(&background)
                + LINE_COST * crossings;
        }
        let best = candidates.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        (best.cost < LABEL_COST).then_some(best)
    }
}

fn obstacles_in(area: Rect, obstacles: &[Rect]) -> Vec<Rect> {
    let nearby = obstacles.iter().filter(|obstacle| obstacle.intersects(area));
    nearby.take(MAX_OBSTACLES).copied().collect()
}

/// Returns the positions to try. Their costs do not yet include the things that they cover.
fn candidates(label: &Label, view: Rect) -> Vec<Candidate> {
    let size = label.block.size();
    let preferred = label.direction.unwrap_or((label.anchor - view.center()).normalized());
    let mut candidates = Vec::new();
    for ring in 0..RINGS {
        // The positions lie on circles around the anchor. The distance between two circles is
        // slightly more than the height of one line of text.
        let distance = label.clearance + f32::from(ring) * size.y.min(30.0) * 1.2;
        for index in 0..8_u8 {
            let direction = Vec2::angled(f32::from(index) * FRAC_PI_4);
            let center = label.anchor + direction * distance + direction.round() * size / 2.0;
            let cost = RING_COST * f32::from(ring)
                + DIRECTION_COST * (1.0 - direction.dot(preferred)) / 2.0;
            candidates.push(Candidate { rect: rect_inside(view, center, size), ring, cost });
        }
    }
    candidates
}

/// Returns a rectangle of the given size that is inside `view`, and as close to `center` as possible.
fn rect_inside(view: Rect, center: Pos2, size: Vec2) -> Rect {
    Rect::from_center_size(center.max(view.min + size / 2.0).min(view.max - size / 2.0), size)
}

/// Returns whether a line segment intersects a rectangle, using the separating axis test.
fn crosses(&[a, b]: &[Pos2; 2], rect: Rect) -> bool {
    let normal = (b - a).rot90();
    let half_extent = normal.abs().dot(rect.size() / 2.0);
    Rect::from_two_pos(a, b).intersects(rect) && normal.dot(rect.center() - a).abs() <= half_extent
}
