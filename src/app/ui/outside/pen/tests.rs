//! Tests of the limits on the work that drawing can cause.

use egui::{Context, LayerId, pos2};
use orbitlens::camera::Viewport;

use super::*;

/// Calls `draw` with the pen of a view of 800 × 600, and returns the number of shapes it drew.
fn shape_count(draw: impl Fn(&Pen)) -> usize {
    let painter = Painter::new(Context::default(), LayerId::background(), Rect::EVERYTHING);
    let observer = Camera::look_at(DVec3::Z, DVec3::ZERO).unwrap();
    let observer = observer.with_viewport(Viewport::new(800.0, 600.0).unwrap());
    let pen = Pen::new(&painter, &observer, DisplayTransform::new(DMat4::IDENTITY), 1.0);
    draw(&pen);
    let mut count = 0;
    painter.for_each_shape(|_| count += 1);
    count
}

fn dashed_line(pen: &Pen, left: f32, right: f32) {
    let path = vec![pos2(left, 300.0), pos2(right, 300.0)];
    pen.screen_path(path, Stroke::new(1.0, Color32::WHITE), true);
}

#[test]
fn only_the_visible_area_of_a_triangle_counts_toward_the_limit() {
    let draw_many = |corners: [(f32, f32); 3]| {
        let mut mesh = Mesh::default();
        for (x, y) in corners {
            mesh.colored_vertex(pos2(x, y), Color32::WHITE);
        }
        mesh.add_triangle(0, 1, 2);
        shape_count(|pen| (0..1000).for_each(|_| pen.mesh(mesh.clone())))
    };
    let covering = [(0.0, 0.0), (1e4, 0.0), (0.0, 1e4)];
    let thin = [(0.0, 0.0), (800.0, 600.0), (799.0, 600.0)];
    let mostly_outside = [(10.0, 10.0), (-1e4, 10.0), (10.0, -1e4)];
    assert_eq!(draw_many(covering), MAX_FILLED_LAYERS as usize);
    assert_eq!([thin, mostly_outside].map(draw_many), [1000, 1000]);
}

#[test]
fn a_texture_of_the_view_is_drawn_a_limited_number_of_times() {
    let draw = |pen: &Pen| pen.view_texture(TextureId::default(), pen.rect);
    assert_eq!(shape_count(|pen| (0..1000).for_each(|_| draw(pen))), MAX_VIEW_TEXTURES);
}

#[test]
fn a_very_long_line_has_dashes_only_near_the_view() {
    let count = shape_count(|pen| dashed_line(pen, -1e9, 1e9));
    assert!((800 / 9..=3 * 800 / 9 + 1).contains(&count), "{count}");
}

#[test]
fn lines_beyond_the_limit_of_dashes_are_solid() {
    let count = shape_count(|pen| (0..2000).for_each(|_| dashed_line(pen, 0.0, 800.0)));
    assert!((MAX_DASHES..MAX_DASHES + 2000).contains(&count), "{count}");
}
