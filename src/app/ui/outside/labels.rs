//! Putting each label where it hides least. That waits until all else is drawn.

use egui::{Color32, Painter, Pos2, Rect, Vec2, vec2};

use crate::ui::style;
use crate::ui::typeset::Block;

/// What a place costs for each thing that it covers, for each step further off, and for being on
/// the far side from the one that was asked for.
const OVER_A_LABEL: f32 = 100.0;
const OVER_A_SOLID: f32 = 30.0;
const OVER_A_LINE: f32 = 5.0;
const OVER_SCENERY: f32 = 9.0;
const FURTHER_OFF: f32 = 4.0;
const WRONG_SIDE: f32 = 4.0;

pub struct Label {
    pub block: Block,
    pub color: Color32,
    /// What it names, and how far that reaches from its middle.
    pub at: Pos2,
    pub clearance: f32,
    /// The best side. With `None` it is outward, where a figure is emptier. With zero it
    /// is right on its place.
    pub toward: Option<Vec2>,
}

#[derive(Default)]
pub struct Labels {
    pub waiting: Vec<Label>,
    pub lines: Vec<[Pos2; 2]>,
    /// Dots, handles and cameras.
    pub solids: Vec<Rect>,
    /// The scene's objects.
    pub scenery: Vec<Rect>,
}

impl Labels {
    pub fn paint(mut self, painter: &Painter, room: Rect) {
        let mut taken = Vec::new();
        for label in std::mem::take(&mut self.waiting) {
            let Some((rect, ring)) = self.best_place(&label, room, &taken) else { continue };
            let Label { block, color, at, .. } = label;
            if ring > 0 {
                painter.line_segment([at, rect.clamp(at)], (1.0, color.gamma_multiply(0.5)));
            }
            let paper = style::PANEL.gamma_multiply(0.7 * f32::from(color.a()) / 255.0);
            painter.rect_filled(rect.expand2(vec2(2.0, 0.0)), 3.0, paper);
            block.paint(painter, rect.min);
            taken.push(rect.expand2(vec2(4.0, 1.0)));
        }
    }

    /// One of eight sides, in one of three rings.
    fn best_place(&self, label: &Label, room: Rect, taken: &[Rect]) -> Option<(Rect, u8)> {
        let size = label.block.size();
        let inside = |middle: Pos2| {
            Rect::from_center_size(
                middle.max(room.min + size / 2.0).min(room.max - size / 2.0),
                size,
            )
        };
        if label.toward == Some(Vec2::ZERO) {
            return room.contains(label.at).then(|| (inside(label.at), 0));
        }
        let toward = label.toward.unwrap_or((label.at - room.center()).normalized());
        let around = Rect::from_center_size(label.at, 2.0 * size + Vec2::splat(8.0 * size.y));
        let lines: Vec<_> = self
            .lines
            .iter()
            .filter(|[a, b]| Rect::from_two_pos(*a, *b).intersects(around))
            .collect();
        let places = (0..3_u8).flat_map(|ring| (0..8_u8).map(move |side| (ring, side)));
        let costed = places.map(|(ring, side)| {
            let way = Vec2::angled(f32::from(side) * std::f32::consts::FRAC_PI_4);
            let reach = label.clearance + f32::from(ring) * size.y.min(30.0) * 1.2;
            let rect = inside(label.at + way * reach + way.round() * size / 2.0);
            let covered =
                |all: &[Rect]| all.iter().filter(|other| other.intersects(rect)).count() as f32;
            let cost = OVER_A_LABEL * covered(taken)
                + OVER_A_SOLID * covered(&self.solids)
                + OVER_SCENERY * covered(&self.scenery)
                + OVER_A_LINE * lines.iter().filter(|line| crosses(line, rect)).count() as f32
                + FURTHER_OFF * f32::from(ring)
                + WRONG_SIDE * (1.0 - way.dot(toward)) / 2.0;
            (cost, rect, ring)
        });
        let (cost, rect, ring) = costed.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (room.expand(2.0).contains(label.at) && cost < OVER_A_LABEL).then_some((rect, ring))
    }
}

fn crosses(&[a, b]: &[Pos2; 2], rect: Rect) -> bool {
    let normal = (b - a).rot90();
    let reach = normal.abs().dot(rect.size() / 2.0);
    Rect::from_two_pos(a, b).intersects(rect) && normal.dot(rect.center() - a).abs() <= reach
}
