//! The right side of the lesson page. It has up to three parts:
//!
//! - The *figure* is the step's 2D or 3D diagram. It consists of *marks*, such as points and lines.
//! - The *row* at the bottom shows formulas and source code. See [`WorkingRow`].
//! - The *picture* is the image that the lesson's camera renders. It is in the row if the step has
//!   a figure, and otherwise takes the figure's place.

use egui::{Align2, Rect, Ui, Vec2, vec2};

use super::context::{Change, FrameContext};
use super::working_row::WorkingRow;
use crate::lesson::PictureSize;
use crate::session::Session;
use crate::ui::PictureView;
use crate::ui::figure::{
    CAPTION_HEIGHT, FigureContext, PaneAreas, Panes, PictureArea, captioned_picture_size,
};

/// The height of a small picture, including its caption.
const SMALL_PICTURE_HEIGHT: f32 = 156.0;
/// The maximum width of a small picture, as a fraction of the panel's width.
const SMALL_PICTURE_WIDTH: f32 = 0.36;
/// The maximum size of a large picture, as a fraction of the panel's size.
const LARGE_PICTURE_SIZE: Vec2 = vec2(0.6, 0.46);
/// The maximum height of the row of formulas, as a fraction of the panel's height.
const MAX_ROW_HEIGHT: f32 = 0.46;
const GAP: f32 = 14.0;

/// The layout state of the panel. It is valid for one step and one window size.
pub struct FigurePanel {
    pub panes: Panes,
    row: WorkingRow,
}

impl FigurePanel {
    pub fn new(panes: Panes) -> Self {
        Self { panes, row: WorkingRow::default() }
    }

    /// Shows the panel in `panel`, and returns the slider changes that a drag in the figure causes.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        panel: Rect,
        context: FrameContext<'_>,
        picture: &mut PictureView,
        session: &mut Session,
    ) -> Vec<Change> {
        let areas = self.show_row(ui, panel, context);
        let FrameContext { state, initial, typesetter, scale, .. } = context;
        let context = FigureContext {
            state,
            initial,
            typesetter,
            scale,
            shows_caption: true,
            shows_hints: true,
        };
        let changes = self.panes.show(ui, areas, context, picture, session);
        changes.into_iter().map(|(target, value)| Change::Slide(target, value)).collect()
    }

    /// Shows the row of formulas at the bottom of the panel, and divides up the remaining space.
    fn show_row(&mut self, ui: &mut Ui, panel: Rect, context: FrameContext<'_>) -> PaneAreas {
        let FrameContext { step, scale, .. } = context;
        let aspect = context.state.view().destination().viewport().aspect() as f32;
        let is_small = step.picture == PictureSize::Small;
        let is_in_row = step.figure.is_some() && step.picture != PictureSize::None;

        // If the step has a figure, the picture shares the row with the formulas, and is placed at
        // the row's right end.
        let mut picture_in_row = Vec2::ZERO;
        let mut blocks_width = panel.width();
        if is_in_row {
            let available = if is_small {
                vec2(SMALL_PICTURE_WIDTH * panel.width(), SMALL_PICTURE_HEIGHT * scale)
            } else {
                LARGE_PICTURE_SIZE * panel.size()
            };
            picture_in_row = captioned_picture_size(available, aspect, scale);
            blocks_width = panel.width() - picture_in_row.x - 2.0 * GAP * scale;
        }
        // If there is no figure and no picture, the formulas and the code use the whole panel.
        let is_alone = step.figure.is_none() && step.picture == PictureSize::None;
        let max_height = if is_alone { panel.height() } else { MAX_ROW_HEIGHT * panel.height() };
        let blocks = self.row.lay_out(context, vec2(blocks_width, max_height));

        let row_height =
            if is_alone { max_height } else { self.row.height().max(picture_in_row.y) };
        let (mut above_row, row) = panel.split_top_bottom_at_y(panel.bottom() - row_height);
        if row_height > 0.0 {
            above_row.max.y -= GAP * scale;
        }
        let (picture_space, alignment) = if step.figure.is_none() {
            (above_row, Align2::CENTER_CENTER)
        } else if blocks.is_empty() {
            (row, Align2::CENTER_CENTER)
        } else {
            (row.with_min_x(panel.right() - picture_in_row.x), Align2::RIGHT_CENTER)
        };
        self.row.show(ui, row.with_max_x(panel.left() + blocks_width), blocks, context);

        let picture_size = captioned_picture_size(picture_space.size(), aspect, scale);
        let mut picture = alignment.align_size_within_rect(picture_size, picture_space);
        picture.min.y += CAPTION_HEIGHT * scale;
        let picture = PictureArea { rect: picture, has_caption_on_left: false };
        let picture = (step.picture != PictureSize::None).then_some(picture);
        PaneAreas { figure: above_row, picture }
    }
}
