//! Tests that the framing of a figure includes the marks that `aside` moves.

use egui::{Context, LayerId, Painter, Pos2, Rect, pos2};

use super::Extent;
use super::outline::{AngleOutline, TEXT_LINE, direction_of};
use crate::lesson::figure::MarkKind;
use crate::lesson::tests::begin;
use crate::ui::outside::{DisplayTransform, Pen};

const VIEW: Rect = Rect::from_min_max(pos2(500.0, 90.0), pos2(1260.0, 680.0));
const VIEWS: [&str; 4] = ["'front'", "'pixels'", "'plot'", "[70, 20]"];

/// Frames a figure with a square and `mark`, and returns the points of the mark on screen.
fn points_on_screen(view: &str, mark: &str) -> Vec<Pos2> {
    let square = "{ room = '(0, 0), (4, 0), (4, 3), (0, 3)' }";
    let state = begin(&format!("[[step]]\nprose = ''\nview = {view}\ndraw = [{mark}, {square}]"));
    let figure = state.step().figure.as_ref().unwrap();
    let extent = Extent::of_samples(figure, &state.samples()).unwrap();
    let (observer, display_from_figure) = extent.observer(VIEW, 1.0).unwrap();
    let painter = Painter::new(Context::default(), LayerId::background(), VIEW);
    let pen = Pen::new(&painter, &observer, DisplayTransform::new(display_from_figure), 1.0);

    let mark = &figure.marks[0];
    let points = mark.place(&state.evaluator(), 0).unwrap().points;
    if mark.kind == MarkKind::Span {
        let offset = direction_of(mark.side.unwrap()) * mark.aside as f32 * TEXT_LINE;
        return points.iter().map(|point| pen.project(*point).unwrap() + offset).collect();
    }
    let outline = AngleOutline::new(mark, &points).unwrap();
    let vertex = pen.project(points[1]).unwrap();
    let to_screen = |vector: &glam::DVec3| {
        let offset = pen.direction_in_view(points[1], vector.extend(0.0)) * vector.length();
        vertex + egui::vec2(offset.x as f32, -offset.y as f32) * outline.size
    };
    outline.vectors.iter().map(to_screen).collect()
}

#[test]
fn an_offset_span_is_inside_the_view() {
    for view in VIEWS {
        for side in ["above", "below", "left", "right"] {
            for aside in [-12, -3, 1, 3, 12] {
                let mark =
                    format!("{{ span = '(0, 0), (4, 3)', side = '{side}', aside = {aside} }}");
                let points = points_on_screen(view, &mark);
                assert!(points.iter().all(|point| VIEW.contains(*point)), "{view} {mark}");
            }
        }
    }
}

#[test]
fn an_enlarged_angle_is_inside_the_view() {
    for view in VIEWS {
        for kind in ["angle", "square"] {
            for points in ["(4, 2.9), (3.9, 2.9), (3.9, 3)", "(0, 0.1), (0.1, 0.1), (0.1, 0)"] {
                let mark = format!("{{ {kind} = '{points}', aside = 8 }}");
                let points = points_on_screen(view, &mark);
                assert!(points.iter().all(|point| VIEW.contains(*point)), "{view} {mark}");
            }
        }
    }
}

#[test]
fn an_offset_that_fits_in_the_usual_margin_does_not_change_the_framing() {
    let span = |aside| format!("{{ span = '(0, 0), (4, 0)', side = 'below', aside = {aside} }}");
    let plain = points_on_screen("'front'", &span(0));
    let offset = points_on_screen("'front'", &span(1));
    assert_eq!(plain[0].x, offset[0].x);
    assert!((offset[0].y - plain[0].y - TEXT_LINE).abs() < 1e-3);
}

#[test]
fn an_offset_beyond_the_limit_gets_a_notice() {
    let text = "[[step]]\nprose = ''\ndraw = [{ angle = '(1, 0), (0, 0), (0, 1)', aside = 1e7 }]";
    let notices = crate::document::parse_for_test(text).notices();
    assert!(notices[0].contains("line 3: step.draw.aside") && notices[0].contains("limit of 12"));
}
