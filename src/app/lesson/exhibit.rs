//! The right side of the page: the figure, the row under it, and the camera's picture.

use egui::{Align2, Rect, Ui, Vec2, pos2, vec2};
use glam::DVec2;

use super::row::{CAPTION, Row, RowFit};
use super::state::Trial;
use crate::figure::diagram::{Canvas, Diagram, Extent};
use crate::figure::style;
use crate::figure::typeset::Typesetter;
use crate::scene::figure::{Figure, Mark};
use crate::scene::step::{PictureSize, Step};

/// The least height of a small picture, with its caption.
const SMALL_PICTURE: f32 = 156.0;
/// Shares of the side's height and width.
const LARGE_PICTURE: Vec2 = vec2(0.56, 0.44);
const TALLEST_ROW: f32 = 0.46;
const GAP: f32 = 14.0;

/// It is made anew for each step, and for each size of the window.
#[derive(Default)]
pub struct Exhibit {
    pub diagram: Option<Diagram>,
    extent: Option<Extent>,
    row: RowFit,
    /// Whether the picture is in the room that the left column has over. That is settled once.
    is_picture_aside: Option<bool>,
}

/// Where each part goes.
pub struct Plan {
    pub figure: Rect,
    pub picture: Option<Rect>,
    row: Option<(Row, Rect)>,
}

impl Exhibit {
    /// `spare` is what the left column has over, and `aspect` is the picture's.
    pub fn plan(
        &mut self,
        step: &Step,
        [side, spare]: [Rect; 2],
        aspect: f32,
        setter: &Typesetter<'_>,
        unit: f32,
    ) -> Plan {
        let is_small = step.picture == PictureSize::Small;
        let is_aside = *self
            .is_picture_aside
            .get_or_insert(is_small && spare.height() >= SMALL_PICTURE * unit);
        let is_in_row = step.figure.is_some() && step.picture != PictureSize::None && !is_aside;
        let share = LARGE_PICTURE * side.size();
        let room = if is_small { vec2(0.34 * side.width(), SMALL_PICTURE * unit) } else { share };
        let picture = if is_in_row { captioned(room, aspect, unit) } else { Vec2::ZERO };
        let beside = side.width() - picture.x - if is_in_row { 2.0 * GAP * unit } else { 0.0 };
        let row_room = vec2(beside, TALLEST_ROW * side.height());
        let row =
            Row::is_needed(step).then(|| Row::set(step, setter, row_room, &mut self.row, unit));

        let height = self.row.fit.size.y.max(picture.y);
        let (figure, bottom) = side.split_top_bottom_at_y(side.bottom() - height);
        let figure =
            figure.with_max_y(figure.bottom() - if height > 0.0 { GAP * unit } else { 0.0 });
        let (room, align) = match step.picture {
            _ if step.figure.is_none() => (figure, Align2::CENTER_CENTER),
            _ if is_aside => (spare, Align2::CENTER_BOTTOM),
            _ if row.is_none() => (bottom, Align2::CENTER_CENTER),
            _ => (bottom.with_min_x(side.right() - picture.x), Align2::RIGHT_CENTER),
        };
        let picture = align.align_size_within_rect(captioned(room.size(), aspect, unit), room);
        let picture = picture.with_min_y(picture.top() + CAPTION * unit);
        Plan {
            figure,
            picture: Some(picture)
                .filter(|picture| step.picture != PictureSize::None && picture.is_positive()),
            row: row.map(|row| (row, bottom.with_max_x(side.left() + beside))),
        }
    }

    /// Paints the figure and the row. Returns a mark that is being dragged, and where to.
    pub fn show<'a>(
        &mut self,
        ui: &mut Ui,
        plan: Plan,
        step: &'a Step,
        start: &Trial,
        canvas: &Canvas<'_>,
    ) -> Option<(&'a Mark, DVec2)> {
        let Canvas { setter, unit, .. } = *canvas;
        if let Some((row, rect)) = plan.row {
            row.show(ui, rect, step, &self.row, unit);
        }
        if let Some(picture) = plan.picture {
            let caption = setter.scaled(0.82).colored(style::NOTE).words("The camera's picture");
            caption.paint(
                setter.painter,
                pos2(picture.left(), picture.top() - (CAPTION - 2.0) * unit),
            );
        }
        let figure = step.figure.as_ref()?;
        let extent = self.extent.get_or_insert_with(|| extent(figure, step, start));
        let rect = Diagram::rect_in(figure.view, plan.figure, ui, unit);
        if self.diagram.as_ref().is_none_or(|diagram| diagram.rect != rect) {
            self.diagram = Diagram::new(figure.view, extent, rect, unit);
        }
        let diagram = self.diagram.as_mut()?;
        let dragged = diagram.interact(ui, figure, setter.scope, unit);
        diagram.paint(figure, &Canvas { setter: setter.scaled(0.94), ..*canvas });
        dragged
    }
}

/// All that the figure will ever show.
pub fn extent(figure: &Figure, step: &Step, start: &Trial) -> Extent {
    let (mut extent, began) = (Extent::default(), start.scope(step));
    for trial in start.all_over(step) {
        extent.add(figure, &trial.scope(step).after(&began), trial.session.scene().objects.bounds);
    }
    extent
}

/// The largest picture that fits in `room` under its caption, with that caption.
fn captioned(room: Vec2, aspect: f32, unit: f32) -> Vec2 {
    let height = (room.y - CAPTION * unit).min(room.x / aspect).max(0.0);
    vec2(height * aspect, height + CAPTION * unit)
}
