//! What the words are about: the figure, the row under it, and the camera's picture.

use egui::{Align2, Rect, Ui, Vec2, vec2};
use glam::{DVec2, DVec3};

use super::context::{Change, FrameContext};
use super::trial::Trial;
use super::working_row::{CAPTION, Row};
use crate::lesson::figure::{Figure, Mark};
use crate::lesson::step::{PictureSize, Step};
use crate::session::Session;
use crate::ui::diagram::{self, Canvas, Diagram, Extent};
use crate::ui::{PictureView, style, trace};

/// The least height of a small picture, with its caption.
const SMALL_PICTURE: f32 = 156.0;
/// Shares of the right side's width and height.
const LARGE_PICTURE: Vec2 = vec2(0.6, 0.46);
const TALLEST_ROW: f32 = 0.46;
const GAP: f32 = 14.0;

/// It is made anew for each step, and for each size of the window.
#[derive(Default)]
pub struct FigurePanel {
    pub diagram: Option<Diagram>,
    extent: Option<Extent>,
    row: Row,
    /// Whether the picture is in the room that the left column has over. That is settled once.
    is_picture_aside: Option<bool>,
}

impl FigurePanel {
    /// On the right `side`. `spare` is what the left column has over.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        [side, spare]: [Rect; 2],
        moment: FrameContext<'_>,
        picture: &mut PictureView,
        session: &mut Session,
    ) -> Vec<Change> {
        let FrameContext { step, now, setter, unit, .. } = moment;
        let (for_figure, for_picture) = self.show_row(ui, side, spare, moment);
        let canvas = Canvas {
            setter: setter.scaled(0.94),
            session: &now.session,
            textures: picture.textures,
            unit,
        };
        picture.rect = Rect::ZERO;
        if step.picture != PictureSize::None && for_picture.is_positive() {
            let shown = picture.show(ui, for_picture, session);
            let found = picture.trace(ui, &shown, session).flatten();
            picture.marked.traced = found.or(picture.marked.traced);
            let caption = setter.scaled(0.82).colored(style::NOTE).words("The camera's picture");
            caption.paint(setter.painter, picture.rect.min - vec2(0.0, (CAPTION - 2.0) * unit));
            if now.session.camera() == now.session.destination() {
                diagram::overlay(
                    &step.overlay,
                    picture.rect,
                    &Canvas { setter: setter.scaled(0.82), ..canvas },
                );
            }
        }
        let Some(figure) = &step.figure else { return Vec::new() };
        let Some(diagram) =
            self.diagram_in(Diagram::rect_in(figure.view, for_figure, ui, unit), figure, moment)
        else {
            return Vec::new();
        };
        let dragged = diagram.interact(ui, figure, setter.scope, unit);
        diagram.paint(figure, &canvas);
        if let Some(at) = diagram.clicked {
            let objects = &now.session.scene().objects;
            let pixel_of = |point: DVec3| diagram.pixel_of_world(point.extend(1.0));
            picture.marked.traced =
                trace::pick(objects, at, |at| objects.pick(diagram.ray(at)?), pixel_of)
                    .or(picture.marked.traced);
            ui.ctx().request_repaint();
        }
        dragged.map(|(mark, to)| drag(diagram, mark, to, moment)).unwrap_or_default()
    }

    /// Returns the room that it leaves for the figure, and that for the picture.
    fn show_row(
        &mut self,
        ui: &mut Ui,
        side: Rect,
        spare: Rect,
        moment: FrameContext<'_>,
    ) -> (Rect, Rect) {
        let FrameContext { step, unit, .. } = moment;
        let aspect = moment.now.session.camera().viewport().aspect() as f32;
        let is_small = step.picture == PictureSize::Small;
        let is_aside = *self
            .is_picture_aside
            .get_or_insert(is_small && spare.height() >= SMALL_PICTURE * unit);
        let is_in_row = step.figure.is_some() && step.picture != PictureSize::None && !is_aside;
        let room = if is_small {
            vec2(0.34 * side.width(), SMALL_PICTURE * unit)
        } else {
            LARGE_PICTURE * side.size()
        };
        let picture = if is_in_row { captioned(room, aspect, unit) } else { Vec2::ZERO };
        let beside = side.width() - picture.x - if is_in_row { 2.0 * GAP * unit } else { 0.0 };
        let blocks = self.row.lay_out(moment, vec2(beside, TALLEST_ROW * side.height()));

        let height = self.row.height().max(picture.y);
        let (above, bottom) = side.split_top_bottom_at_y(side.bottom() - height);
        let above = above.with_max_y(above.bottom() - if height > 0.0 { GAP * unit } else { 0.0 });
        let (room, align) = match step.figure {
            None => (above, Align2::CENTER_CENTER),
            _ if is_aside => (spare, Align2::LEFT_BOTTOM),
            _ if blocks.is_empty() => (bottom, Align2::CENTER_CENTER),
            _ => (bottom.with_min_x(side.right() - picture.x), Align2::RIGHT_CENTER),
        };
        self.row.show(ui, bottom.with_max_x(side.left() + beside), blocks, moment);
        let picture = align.align_size_within_rect(captioned(room.size(), aspect, unit), room);
        (above, picture.with_min_y(picture.top() + CAPTION * unit))
    }

    fn diagram_in(
        &mut self,
        rect: Rect,
        figure: &Figure,
        moment: FrameContext<'_>,
    ) -> Option<&mut Diagram> {
        let extent = self.extent.get_or_insert_with(|| extent(figure, moment.step, moment.start));
        if self.diagram.as_ref().is_none_or(|diagram| diagram.rect != rect) {
            self.diagram = Diagram::new(figure.view, extent, rect, moment.unit);
        }
        self.diagram.as_mut()
    }
}

/// All that the figure will ever show.
pub fn extent(figure: &Figure, step: &Step, start: &Trial) -> Extent {
    let (mut extent, began) = (Extent::default(), start.scope(step));
    for trial in start.samples(step) {
        extent.add(figure, &trial.scope(step).after(&began), trial.session.scene().objects.bounds);
    }
    extent
}

/// What the mark's sliders must do to bring it to a place on screen.
fn drag(
    diagram: &Diagram,
    mark: &Mark,
    to: DVec2,
    FrameContext { step, now, start, .. }: FrameContext<'_>,
) -> Vec<Change> {
    let sliders: Vec<_> = mark.drag.iter().map(|index| &step.sliders[*index]).collect();
    let began = start.scope(step);
    let place = |trial: &Trial| diagram.handle_of(mark, &trial.scope(step).after(&began));
    let best = now.fork().dragged(&sliders, step, to, place);
    let moved = sliders
        .iter()
        .map(|slider| &slider.knob)
        .filter(|knob| best.get(knob, step) != now.get(knob, step));
    moved.map(|knob| Change::Slide(knob.clone(), best.get(knob, step))).collect()
}

/// The largest picture that fits in `room` under its caption, with that caption.
fn captioned(room: Vec2, aspect: f32, unit: f32) -> Vec2 {
    let height = (room.y - CAPTION * unit).min(room.x / aspect).max(0.0);
    vec2(height * aspect, height + CAPTION * unit)
}
