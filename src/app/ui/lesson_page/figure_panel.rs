//! The right side of the lesson page. It has up to three parts:
//!
//! - The *figure* is the step's 2D or 3D diagram. It consists of *marks*, such as points and lines.
//! - The *row* at the bottom shows formulas and source code. See [`WorkingRow`].
//! - The *picture* is the image that the lesson's camera renders. It is in the row if the step has
//!   a figure, and otherwise takes the figure's place.

use std::sync::Arc;

use egui::{Align2, Rect, Ui, Vec2, vec2};

use super::context::{Change, FrameContext};
use super::picture_panel;
use super::working_row::{CAPTION_HEIGHT, WorkingRow};
use crate::formula::Value;
use crate::lesson::figure::Figure;
use crate::lesson::{PictureSize, Step, StepState};
use crate::session::Session;
use crate::ui::PictureView;
use crate::ui::diagram::{Canvas, Diagram, Extent, Interaction};
use crate::ui::typeset::Typesetter;

/// The height of a small picture, including its caption.
const SMALL_PICTURE_HEIGHT: f32 = 156.0;
/// The maximum width of a small picture, as a fraction of the panel's width.
const SMALL_PICTURE_WIDTH: f32 = 0.36;
/// The maximum size of a large picture, as a fraction of the panel's size.
const LARGE_PICTURE_SIZE: Vec2 = vec2(0.6, 0.46);
/// The maximum height of the row of formulas, as a fraction of the panel's height.
const MAX_ROW_HEIGHT: f32 = 0.46;
const GAP: f32 = 14.0;

/// Caches the region that the most recent figure must show. Computing the region is slow, because
/// the figure is evaluated for many slider positions.
///
/// The region is reused after the step is reset. It is also reused after the window is resized,
/// unless the figure uses a value that the resize has changed, such as the projection matrix.
#[derive(Default)]
pub struct FramingCache(Option<CachedExtent>);

struct CachedExtent {
    step: Arc<Step>,
    inputs: Vec<Value>,
    extent: Extent,
}

impl FramingCache {
    /// Returns the region that the figure must show. `initial` is the state at the start of the
    /// step.
    pub fn extent(&mut self, initial: &StepState) -> Option<Extent> {
        let step = initial.step();
        let figure = step.figure.as_ref()?;
        let inputs = initial.figure_inputs();
        if let Some(cached) = &self.0
            && Arc::ptr_eq(&cached.step, step)
            && std::iter::zip(&cached.inputs, &inputs).all(|(old, new)| old.is_identical(new))
        {
            return Some(cached.extent.clone());
        }
        let extent = Extent::of_samples(figure, &initial.samples())?;
        self.0 = Some(CachedExtent { step: step.clone(), inputs, extent: extent.clone() });
        Some(extent)
    }
}

/// The layout state of the panel. It is valid for one step and one window size.
pub struct FigurePanel {
    /// The region that the figure must show, or `None` if the step has no figure.
    extent: Option<Extent>,
    diagram: Option<Diagram>,
    row: WorkingRow,
}

/// The space for the figure and for the picture.
struct Areas {
    figure: Rect,
    picture: Rect,
}

impl FigurePanel {
    pub fn new(extent: Option<Extent>) -> Self {
        Self { extent, diagram: None, row: WorkingRow::default() }
    }

    pub fn diagram(&self) -> Option<&Diagram> {
        self.diagram.as_ref()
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
        // While an object is animated, the figure uses its current position. The lesson's text uses
        // the final position instead, so that its layout does not change during the animation.
        let animated = context.state.with_scene(session.scene().clone());
        let evaluator = animated.evaluator();
        let typesetter = Typesetter { evaluator: &evaluator, ..context.typesetter };
        let context = FrameContext { typesetter, ..context };

        picture.rect = Rect::ZERO;
        if context.step.picture != PictureSize::None && areas.picture.is_positive() {
            picture_panel::show(ui, areas.picture, context, picture, session);
        }
        match &context.step.figure {
            Some(figure) => self.show_figure(ui, areas.figure, figure, context, picture, session),
            None => Vec::new(),
        }
    }

    /// Shows the row of formulas at the bottom of the panel, and divides up the remaining space.
    fn show_row(&mut self, ui: &mut Ui, panel: Rect, context: FrameContext<'_>) -> Areas {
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
        Areas { figure: above_row, picture }
    }

    fn show_figure(
        &mut self,
        ui: &mut Ui,
        area: Rect,
        figure: &Figure,
        context: FrameContext<'_>,
        picture: &mut PictureView,
        session: &mut Session,
    ) -> Vec<Change> {
        let rect = Diagram::rect_in(area, figure.view, ui, context.scale);
        if self.diagram.as_ref().is_none_or(|diagram| diagram.view.rect != rect)
            && let Some(extent) = &self.extent
        {
            self.diagram = Diagram::new(figure.view, extent, rect, context.scale);
        }
        let Some(diagram) = &mut self.diagram else { return Vec::new() };

        let Interaction { click, drag } =
            diagram.interact(ui, figure, context.typesetter.evaluator, context.scale);
        let canvas = Canvas {
            typesetter: context.typesetter.scaled(0.94),
            initial: &context.initial.evaluator(),
            session,
            scale: context.scale,
        };
        diagram.paint(figure, &canvas);

        if let Some(pixel) = click {
            if let Some(traced) = diagram.view.pick(session.scene(), pixel) {
                picture.set_traced_point(session, Some(traced));
            }
            ui.ctx().request_repaint();
        }
        let Some((mark, pointer)) = drag else { return Vec::new() };
        let position = |state: &StepState| diagram.handle_position(mark, &state.evaluator());
        let changes = context.state.drag_mark(mark, pointer, position);
        changes.into_iter().map(|(target, value)| Change::Slide(target, value)).collect()
    }
}

/// Returns the size of the largest picture that fits in `available`, including its caption.
fn captioned_picture_size(available: Vec2, aspect: f32, scale: f32) -> Vec2 {
    let caption_height = CAPTION_HEIGHT * scale;
    let height = (available.y - caption_height).min(available.x / aspect).max(0.0);
    vec2(height * aspect, height + caption_height)
}
