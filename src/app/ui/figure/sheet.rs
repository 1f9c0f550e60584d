//! A *sheet* shows a step's figure and picture on their own, without the step's text.
//!
//! The *figure* is the step's diagram, which consists of *marks* such as points and lines. The
//! *picture* is the image that the lesson's camera renders.

use egui::{Align2, Pos2, Rect, Ui, Vec2, vec2};
use orbitlens::controls::Action;

use super::context::{CAPTION_HEIGHT, FigureContext, TEXT_SIZE};
use super::framing_cache::FramingCache;
use super::panes::{PaneAreas, Panes, captioned_picture_size};
use super::picture_panel::PictureArea;
use crate::lesson::{PictureSize, Step, StepState};
use crate::session::{Event, Session};
use crate::ui::typeset::Typesetter;
use crate::ui::widgets::to_pos2;
use crate::ui::{Palette, PictureView, ViewsToDraw};

/// The margin around the area that holds the diagram and the camera's image, in points.
const MARGIN: f32 = 8.0;
/// The gap between the diagram and the camera's image, in points.
const GAP: f32 = 8.0;
/// The width in points for the caption of the camera's image, if the caption is left of the image.
const SIDE_CAPTION_WIDTH: f32 = 100.0;
/// If the aspect ratio (width / height) of the available area is at least this value, the camera's
/// image is placed beside the diagram. In a narrower area, the image is placed below the diagram.
const MIN_SIDE_BY_SIDE_ASPECT: f32 = 1.5;
/// The fraction of the available area that a small or a large camera image gets. This is a fraction
/// of the width if the image is beside the diagram, and of the height if it is below the diagram.
const SMALL_PICTURE_FRACTION: f32 = 0.27;
const LARGE_PICTURE_FRACTION: f32 = 0.38;

/// Shows one step's diagram and the camera's image without the step's text, and holds their state.
#[derive(Default)]
pub struct Sheet {
    pub picture: PictureView,
    framing: FramingCache,
    /// The initial state of the open lesson step, and the view of its diagram. [`Self::show`]
    /// creates this value. It is `None` before the first frame, after [`Self::reset`], and if the
    /// session shows only a 3D scene instead of a lesson step.
    step_view: Option<StepView>,
}

struct StepView {
    initial: StepState,
    panes: Panes,
}

impl Sheet {
    /// Restores the initial view of the figure. Call this when the step is reset.
    pub fn reset(&mut self) {
        self.step_view = None;
    }

    /// Fills `ui` with the step's diagram and the camera's image. If no lesson step is open, only
    /// the camera's image is shown.
    ///
    /// Returns the slider changes that are caused by dragging a point in the diagram. The caller
    /// must apply these changes to the session.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, shows_caption: bool) -> Vec<Event> {
        let Some(live_state) = session.step_state_mut() else {
            self.picture.show(ui, ui.max_rect(), session);
            return Vec::new();
        };
        live_state.restore_traced_point();
        let state = live_state.clone();
        let view = self.step_view.get_or_insert_with(|| {
            let initial = state.initial();
            StepView { panes: Panes::new(self.framing.extent(&initial)), initial }
        });
        let painter = ui.painter().clone();
        let evaluator = state.evaluator();
        let color = Palette::of(ui.ctx()).strong;
        let context = FigureContext {
            state: &state,
            initial: &view.initial,
            typesetter: Typesetter::new(&painter, &evaluator, TEXT_SIZE, color),
            scale: 1.0,
            shows_caption,
            shows_hints: false,
        };
        let areas = divide(ui.max_rect().shrink(MARGIN), &state);
        let changes = view.panes.show(ui, areas, context, &mut self.picture, session);
        if !changes.is_empty() {
            ui.ctx().request_repaint();
        }
        changes.into_iter().map(|(target, value)| Event::slide(&target, value)).collect()
    }

    /// Returns the 3D views that the renderer must draw for the latest frame.
    pub fn views_to_draw(&self, session: &Session) -> ViewsToDraw {
        match &self.step_view {
            Some(view) => view.panes.views_to_draw(session, &self.picture),
            None => {
                let picture = Some((self.picture.rect.size(), session.view_params()));
                ViewsToDraw { picture, outside: None }
            }
        }
    }

    /// Returns the rectangle of the figure in the latest frame, if the step has a figure.
    pub fn figure_rect(&self) -> Option<Rect> {
        Some(self.step_view.as_ref()?.panes.diagram()?.view.rect)
    }

    /// Returns the position of each visible *handle*, which is a draggable point in the diagram.
    pub fn handles(&self, state: &StepState) -> Vec<Pos2> {
        let diagram = self.step_view.as_ref().and_then(|view| view.panes.diagram());
        let (Some(diagram), Some(figure)) = (diagram, &state.step().figure) else {
            return Vec::new();
        };
        let evaluator = state.evaluator();
        let draggable = figure.marks.iter().filter(|mark| !mark.drag.is_empty());
        let positions = draggable.filter_map(|mark| diagram.handle_position(mark, &evaluator));
        positions.map(to_pos2).filter(|position| diagram.view.rect.contains(*position)).collect()
    }

    /// Rotates, pans or zooms the view of the figure.
    pub fn move_figure(&mut self, action: Action) {
        if let Some(diagram) = self.step_view.as_mut().and_then(|view| view.panes.diagram_mut()) {
            diagram.view.controller.perform(action);
        }
    }
}

/// Returns whether a [`Sheet`] shows the camera's image for `step`. A step without a diagram always
/// shows the camera's image, because there would be nothing else to show.
pub fn shows_picture(step: &Step) -> bool {
    step.figure.is_none() || step.picture != PictureSize::None
}

/// Divides `area` between the step's diagram and the camera's image.
fn divide(area: Rect, state: &StepState) -> PaneAreas {
    let step = state.step();
    if !shows_picture(step) {
        return PaneAreas { figure: area, picture: None };
    }
    let aspect = state.view().destination().viewport().aspect() as f32;
    let fraction = match step.picture {
        PictureSize::Large => LARGE_PICTURE_FRACTION,
        PictureSize::Small | PictureSize::None => SMALL_PICTURE_FRACTION,
    };
    let with_caption_above = |available: Vec2, alignment: Align2| {
        let size = captioned_picture_size(available, aspect, 1.0);
        let mut rect = alignment.align_size_within_rect(size, area);
        rect.min.y += CAPTION_HEIGHT;
        PictureArea { rect, has_caption_on_left: false }
    };
    let (figure, picture) = if step.figure.is_none() {
        (Rect::ZERO, with_caption_above(area.size(), Align2::CENTER_CENTER))
    } else if area.aspect_ratio() >= MIN_SIDE_BY_SIDE_ASPECT {
        let available = vec2(fraction * area.width(), area.height());
        let picture = with_caption_above(available, Align2::RIGHT_CENTER);
        (area.with_max_x(picture.rect.left() - 2.0 * GAP), picture)
    } else {
        // The caption goes on the left here, because a caption above the camera's image would
        // reduce the height of the diagram.
        let max_width = area.width() - 2.0 * SIDE_CAPTION_WIDTH;
        let height = (fraction * area.height()).min(max_width / aspect).max(0.0);
        let rect =
            Align2::CENTER_BOTTOM.align_size_within_rect(vec2(aspect * height, height), area);
        (area.with_max_y(rect.top() - GAP), PictureArea { rect, has_caption_on_left: true })
    };
    PaneAreas { figure, picture: Some(picture) }
}
