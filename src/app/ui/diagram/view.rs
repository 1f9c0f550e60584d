//! The figure as a widget: its input, its caption and its hints.

use egui::{CursorIcon, Id, Rect, Sense, Ui, Vec2, pos2};
use glam::{DMat4, DVec2};
use orbitlens::controls::{Axes, Button, Drag, Modifiers};

use super::flat_grid;
use super::framing::Extent;
use super::marks::{self, Canvas, HANDLE_RADIUS};
use crate::formula::Evaluator;
use crate::lesson::figure::{Figure, FigureView, Mark, MarkKind};
use crate::ui::outside::{DisplayTransform, OutsideView, Pen};
use crate::ui::typeset::{self, Block, Typesetter};
use crate::ui::widgets::{self, Landmark, to_dvec2, to_pos2};

/// The height that is reserved for the caption above the figure.
const CAPTION_HEIGHT: f32 = 26.0;
/// A handle can be grabbed within this multiple of its radius.
const GRAB_RADIUS: f32 = 1.8;

pub struct Diagram {
    pub view: OutsideView,
    display_from_figure: DMat4,
}

/// The learner's input to a figure in one frame.
pub struct Interaction<'a> {
    /// The position of a click.
    pub click: Option<DVec2>,
    /// The mark that is being dragged, and the position of the pointer.
    pub drag: Option<(&'a Mark, DVec2)>,
}

impl Diagram {
    /// Creates a view in `rect` that shows all of `extent`. Returns `None` if `rect` is empty or
    /// the extent is not finite.
    pub fn new(figure_view: FigureView, extent: &Extent, rect: Rect, scale: f32) -> Option<Self> {
        let (observer, display_from_figure) = extent.observer(rect, scale).ok()?;
        let mut view = OutsideView::new(observer, rect);
        let controller = &mut view.controller;
        controller.set_viewport(observer.viewport());
        controller.configure(|settings| settings.rotate_speed = 0.5);
        controller.bindings_mut().double_click = None;
        if figure_view.is_flat() {
            controller.configure(|settings| settings.rotate_axes = Axes::None);
            controller.bindings_mut().bind_drag(Button::Left, Modifiers::NONE, Some(Drag::Pan));
            controller.bindings_mut().one_finger = Some(Drag::Pan);
        }
        Some(Self { view, display_from_figure })
    }

    /// Returns the rectangle for the figure, which is `area` without the margins and the caption.
    /// `caption_typesetter` is the typesetter for [`Self::paint_caption`], if that will be called.
    pub fn rect_in(
        mut area: Rect,
        figure: &Figure,
        caption_typesetter: Option<&Typesetter<'_>>,
        ui: &Ui,
        scale: f32,
    ) -> Rect {
        let margin = if figure.view.is_flat() { flat_grid::MARGIN * scale } else { Vec2::ZERO };
        area.min.x += margin.x;
        if let Some(typesetter) = caption_typesetter {
            let extra_height =
                extra_lines_height(&caption(figure, typesetter, area.width()), typesetter);
            area.min.y += CAPTION_HEIGHT * scale + extra_height.min(area.height() / 2.0);
        }
        area.max.y -= margin.y;
        widgets::snap_to_pixels(ui, area)
    }

    /// Handles the pointer: moves the observer, and detects clicks and drags of handles.
    pub fn interact<'a>(
        &mut self,
        ui: &Ui,
        figure: &'a Figure,
        evaluator: &Evaluator<'_>,
        scale: f32,
    ) -> Interaction<'a> {
        let mut interaction = Interaction { click: self.view.interact(ui, "figure"), drag: None };
        let has_pointer_moved = ui.input(|input| input.pointer.delta() != Vec2::ZERO);
        let draggable_marks = figure.marks.iter().filter(|mark| !mark.drag.is_empty());
        for (index, mark) in draggable_marks.enumerate() {
            let Some(position) = self.handle_position(mark, evaluator) else { continue };
            let area =
                Rect::from_pos(to_pos2(position)).expand(GRAB_RADIUS * HANDLE_RADIUS * scale);
            let handle = ui
                .interact(
                    area.intersect(self.view.rect),
                    Id::unique(("handle", index)),
                    Sense::DRAG,
                )
                .on_hover_and_drag_cursor(CursorIcon::Move)
                .landmark(&format!("ring {index}"));
            if has_pointer_moved
                && interaction.drag.is_none()
                && let Some(pointer) = widgets::pointer_on(&handle)
            {
                interaction.drag = Some((mark, to_dvec2(pointer.to_vec2())));
            }
        }
        interaction
    }

    /// Returns the position on screen by which a mark is dragged. This is the mark's last point.
    pub fn handle_position(&self, mark: &Mark, evaluator: &Evaluator<'_>) -> Option<DVec2> {
        let point = *mark.place(evaluator, 0)?.points.last()?;
        DisplayTransform::new(self.display_from_figure).project(self.view.observer(), point)
    }

    /// Draws the figure. Returns whether it has a faint copy of a mark at its initial position.
    pub fn paint(&mut self, figure: &Figure, canvas: &Canvas<'_>) -> bool {
        let Canvas { typesetter, scale, .. } = *canvas;
        let observer = self.view.observer();
        let pen = Pen::new(
            typesetter.painter,
            observer,
            DisplayTransform::new(self.display_from_figure),
            scale,
        );
        let small = typesetter.scaled(0.76).colored(typesetter.palette.faint);
        if figure.view.is_flat() {
            flat_grid::paint(
                &pen,
                observer,
                self.display_from_figure,
                figure.axes.as_ref(),
                &small,
            );
        }
        pen.border();
        let has_ghost = marks::paint(&pen, &figure.marks, canvas);
        pen.finish();

        // The renderer draws the scene only once, with the matrix of the first visible scene mark.
        let mut scene_marks = figure.marks.iter().filter(|mark| mark.kind == MarkKind::Scene);
        let placed = scene_marks.find_map(|mark| mark.place(typesetter.evaluator, 0));
        self.view.scene_transform =
            placed.map(|placed| DisplayTransform::new(self.display_from_figure * placed.matrix()));
        has_ghost
    }

    /// Draws the caption above the figure on the left, and as many hints as fit on the right.
    pub fn paint_caption(
        &self,
        figure: &Figure,
        hints: &[&str],
        typesetter: &Typesetter<'_>,
        scale: f32,
    ) {
        let rect = self.view.rect;
        let caption = caption(figure, typesetter, rect.width());
        let baseline = rect.top() - 8.0 * scale - extra_lines_height(&caption, typesetter);
        let available_width = rect.width() - caption.width - 20.0 * scale;

        let hint_typesetter = typesetter.scaled(0.76).colored(typesetter.palette.faint);
        for first_shown in 0..hints.len() {
            let text = hint_typesetter.text(&hints[first_shown..].join(" · "));
            if text.width < available_width {
                let corner = pos2(rect.right() - text.width, baseline - text.ascent);
                text.paint(typesetter.painter, corner);
                break;
            }
        }
        let corner = pos2(rect.left(), baseline - caption.ascent);
        caption.paint(typesetter.painter, corner);
    }
}

fn caption(figure: &Figure, typesetter: &Typesetter<'_>, width: f32) -> Block {
    let typesetter = typesetter.scaled(0.88).colored(typesetter.palette.text);
    typeset::paragraph(&typesetter, &figure.caption, width)
}

/// Returns the height of a caption's lines after its first one.
fn extra_lines_height(caption: &Block, typesetter: &Typesetter<'_>) -> f32 {
    let has_several_lines = caption.descent > typesetter.size;
    if has_several_lines { caption.descent } else { 0.0 }
}

/// Returns the hints that apply to a figure. If they do not all fit, the first ones are omitted.
pub fn hints(figure: &Figure, has_ghost: bool) -> Vec<&'static str> {
    let mut hints = Vec::new();
    if has_ghost {
        hints.push("faint: start position");
    }
    if figure.marks.iter().any(|mark| !mark.drag.is_empty()) {
        hints.push("drag a ring");
    }
    if !figure.view.is_flat() {
        hints.push("drag to rotate");
    }
    hints.push("scroll to zoom");
    hints
}
