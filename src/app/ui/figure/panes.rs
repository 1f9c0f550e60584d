//! Shows a step's figure and the camera's picture, each in its own rectangle.
//!
//! The *figure* is the step's diagram. The *picture* is the image that the lesson's camera renders.

use egui::{Rect, Ui, Vec2, vec2};
use orbitlens::camera::Convention;

use super::context::{CAPTION_HEIGHT, FigureContext};
use super::picture_panel::{self, PictureArea};
use crate::lesson::figure::{Figure, MarkKind};
use crate::lesson::{SliderTarget, StepState, camera_matrices};
use crate::session::Session;
use crate::ui::diagram::{self, Canvas, Diagram, Extent, Interaction};
use crate::ui::typeset::Typesetter;
use crate::ui::{PictureView, ViewsToDraw};

/// The largest change in the figure's size, in points, that is treated as rounding to whole pixels.
/// Such a change keeps the rotation, pan and zoom that the learner has applied to the figure. After
/// a larger change, the view is reset so that the figure fits its new rectangle.
const MAX_ROUNDING: f32 = 4.0;

/// The view state of a step's diagram, such as its rotation and zoom. Each step needs a new value.
pub struct Panes {
    /// The region of coordinate space that must fit in the view, or `None` if the step has no
    /// figure.
    extent: Option<Extent>,
    diagram: Option<Diagram>,
}

pub struct PaneAreas {
    /// The space for the figure, including its caption and its margins.
    pub figure: Rect,
    /// The space for the camera's image, or `None` if that image is not shown.
    pub picture: Option<PictureArea>,
}

impl Panes {
    pub fn new(extent: Option<Extent>) -> Self {
        Self { extent, diagram: None }
    }

    pub fn diagram(&self) -> Option<&Diagram> {
        self.diagram.as_ref()
    }

    pub fn diagram_mut(&mut self) -> Option<&mut Diagram> {
        self.diagram.as_mut()
    }

    /// Shows the figure and the camera's image. Returns the slider changes that a drag in the
    /// figure causes.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        areas: PaneAreas,
        context: FigureContext<'_>,
        picture: &mut PictureView,
        session: &mut Session,
    ) -> Vec<(SliderTarget, f64)> {
        // While an object is animated, the figure uses the object's current position. The lesson's
        // text uses the final position instead, so that the layout of the text does not change
        // during the animation.
        let animated = context.state.with_scene(session.scene().clone());
        let evaluator = animated.evaluator();
        let typesetter = Typesetter { evaluator: &evaluator, ..context.typesetter };
        let context = FigureContext { typesetter, ..context };

        picture.rect = Rect::ZERO;
        if let Some(area) = areas.picture.filter(|area| area.rect.is_positive()) {
            picture_panel::show(ui, area, context, picture, session);
        }
        match &context.state.step().figure {
            Some(figure) => self.show_figure(ui, areas.figure, figure, context, picture, session),
            None => Vec::new(),
        }
    }

    /// Returns the 3D views that the renderer must draw for the latest frame.
    pub fn views_to_draw(&self, session: &Session, picture: &PictureView) -> ViewsToDraw {
        let figure = session.step_state().and_then(|state| state.step().figure.as_ref());
        let has_volume = figure
            .is_some_and(|figure| figure.marks.iter().any(|mark| mark.kind == MarkKind::Volume));
        let mistake = picture.markers(session).mistake;
        // If the figure shows a view volume, the parts of the scene outside it are dimmed.
        let matrices = camera_matrices(session.destination(), mistake, Convention::WebGpu);
        let dim_outside = has_volume.then(|| matrices.projection_view());
        ViewsToDraw {
            picture: picture
                .rect
                .is_positive()
                .then(|| (picture.rect.size(), session.view_params_with(mistake))),
            outside: self
                .diagram()
                .and_then(|diagram| diagram.view.view_params(session.scene(), dim_outside)),
        }
    }

    fn show_figure(
        &mut self,
        ui: &mut Ui,
        area: Rect,
        figure: &Figure,
        context: FigureContext<'_>,
        picture: &mut PictureView,
        session: &mut Session,
    ) -> Vec<(SliderTarget, f64)> {
        let scale = context.scale;
        let typesetter = context.typesetter.scaled(0.94);
        // The caption is measured with the initial values of the step's variables, so that the
        // space for the caption does not change during a drag.
        let initial = context.initial.evaluator();
        let initial_typesetter = Typesetter { evaluator: &initial, ..typesetter };
        let caption_typesetter = context.shows_caption.then_some(&initial_typesetter);
        let rect = Diagram::rect_in(area, figure, caption_typesetter, ui, scale);
        let fits = |diagram: &Diagram| {
            (diagram.view.rect.size() - rect.size()).abs().max_elem() <= MAX_ROUNDING
        };
        if !self.diagram.as_ref().is_some_and(fits)
            && let Some(extent) = &self.extent
        {
            self.diagram = Diagram::new(figure.view, extent, rect, scale);
        }
        let Some(diagram) = &mut self.diagram else { return Vec::new() };
        diagram.view.rect = rect;

        let Interaction { click, drag } =
            diagram.interact(ui, figure, context.typesetter.evaluator, scale);
        let canvas = Canvas { typesetter, initial: &initial, session, scale };
        let has_ghost = diagram.paint(figure, &canvas);
        if context.shows_caption {
            let hints =
                if context.shows_hints { diagram::hints(figure, has_ghost) } else { Vec::new() };
            diagram.paint_caption(figure, &hints, &typesetter, scale);
        }

        if let Some(pixel) = click {
            if let Some(traced) = diagram.view.pick(session.scene(), pixel) {
                picture.set_traced_point(session, Some(traced));
            }
            ui.ctx().request_repaint();
        }
        let Some((mark, pointer)) = drag else { return Vec::new() };
        let position = |state: &StepState| diagram.handle_position(mark, &state.evaluator());
        context.state.drag_mark(mark, pointer, position)
    }
}

/// Returns the size of the largest camera image that fits in `available`, including its caption.
pub fn captioned_picture_size(available: Vec2, aspect: f32, scale: f32) -> Vec2 {
    let caption_height = CAPTION_HEIGHT * scale;
    let height = (available.y - caption_height).min(available.x / aspect).max(0.0);
    vec2(height * aspect, height + caption_height)
}
