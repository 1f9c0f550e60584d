//! What grows round its contents: brackets, a root, a fraction's bar and a matrix.

use egui::{Pos2, Shape, pos2, vec2};

use super::block::Block;
use super::typesetter::Typesetter;

/// The height of a minus sign above the baseline, in ems. Fractions and matrices are centred on it.
const AXIS: f32 = 0.25;

pub fn round(setter: &Typesetter<'_>, inner: Block) -> Block {
    if inner.size().y < 1.5 * setter.em() {
        return Block::row([setter.upright("("), inner, setter.upright(")")]);
    }
    let bow =
        (0..=12_u8).map(|n| f32::from(n) / 12.0).map(|down| ((2.0 * down - 1.0).powi(2), down));
    fenced(setter, inner, &bow.collect::<Vec<_>>())
}

pub fn bars(setter: &Typesetter<'_>, inner: Block) -> Block {
    fenced(setter, inner, &[(0.5, 0.0), (0.5, 1.0)])
}

/// `path` is the left fence, as shares of its width and its height. The right one is its mirror.
fn fenced(setter: &Typesetter<'_>, inner: Block, path: &[(f32, f32)]) -> Block {
    let (side, top, height) = (setter.em() * 0.25, -inner.ascent, inner.size().y);
    let mut all = Block::row([setter.space(0.36), inner, setter.space(0.36)]);
    let left: Vec<Pos2> =
        path.iter().map(|(x, y)| pos2(side * (0.3 + x), top + height * y)).collect();
    let right = left.iter().map(|point| pos2(all.width - point.x, point.y)).collect();
    all.shapes.extend([left, right].map(|points| Shape::line(points, setter.rule())));
    all
}

pub fn root(setter: &Typesetter<'_>, inner: Block) -> Block {
    let (em, bottom) = (setter.em(), inner.descent);
    let top = -inner.ascent - 0.08 * em;
    let mut all = Block::row([setter.space(0.7), inner]);
    let path =
        [(0.05, -0.2 * em), (0.17, -0.28 * em), (0.35, bottom), (0.62, top), (all.width / em, top)];
    all.shapes.push(Shape::line(path.map(|(x, y)| pos2(x * em, y)).into(), setter.rule()));
    Block { ascent: -top, ..all }
}

pub fn fraction(setter: &Typesetter<'_>, above: Block, below: Block) -> Block {
    let (em, bar) = (setter.em(), -AXIS * setter.em());
    let mut all = Block::space(above.width.max(below.width) + 0.5 * em);
    let drops = [bar - 0.1 * em - above.descent, bar + 0.12 * em + below.ascent];
    for (part, drop) in [above, below].into_iter().zip(drops) {
        let left = (all.width - part.width) / 2.0;
        all.put(part, vec2(left, drop));
    }
    all.shapes.push(Shape::hline(0.16 * em..=all.width - 0.12 * em, bar, setter.rule()));
    all
}

/// No column is narrower than `least` ems, so that a matrix holds still while its numbers change.
pub fn matrix(setter: &Typesetter<'_>, rows: Vec<Vec<Block>>, least: f32) -> Block {
    let em = setter.em();
    let width_of =
        |column: usize| rows.iter().map(|row| row[column].width).fold(least * em, f32::max);
    // A wide cell has spaces of its own, so it needs a wider gap to stand apart.
    let widths: Vec<f32> =
        (0..rows[0].len()).map(|column| 1.15 * width_of(column) + 0.4 * em).collect();
    let mut cells = Block::default();
    for row in rows {
        let centred = row.into_iter().zip(&widths).flat_map(|(cell, width)| {
            let margin = Block::space((width - cell.width) / 2.0);
            [margin.clone(), cell, margin]
        });
        let row = Block::row(centred);
        let drop = cells.descent + 0.22 * em + row.ascent;
        cells.put(row, vec2(0.0, drop));
    }
    cells.descent += 0.22 * em;
    let lift = cells.descent / 2.0 + AXIS * em;
    let on_axis = Block::default().followed_by(cells, -lift);
    let frame = setter.colored(crate::ui::style::FAINT);
    fenced(&frame, on_axis, &[(1.0, 0.0), (0.0, 0.0), (0.0, 1.0), (1.0, 1.0)])
}
