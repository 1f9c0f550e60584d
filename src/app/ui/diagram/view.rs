//! The figure as a widget: the learner's drags, and what the renderer must draw for it.

use egui::{CursorIcon, Id, Pos2, Rect, Sense, Ui, Vec2, vec2};
use glam::{DMat4, DVec2, DVec4};
use orbitlens::camera::{Camera, Convention, Ray};
use orbitlens::controls::{Axes, Button, Controller, Drag, Modifiers};

use super::frame::Extent;
use super::grid::{self, GUTTER};
use super::marks::{self, Canvas, HANDLE};
use crate::formula::Evaluator;
use crate::lesson::figure::{Figure, Mark, MarkKind, View};
use crate::render::Shot;
use crate::session::Session;
use crate::ui::outside::pen::{DisplayTransform, Pen};
use crate::ui::widgets::{self, Named};
use crate::ui::{style, typeset};

pub struct Diagram {
    pub controller: Controller,
    /// Within its caption and its numbers.
    pub rect: Rect,
    /// The click of this frame, if there was one.
    pub clicked: Option<DVec2>,
    display_from_figure: DMat4,
    /// Where the figure has the scene, if it has.
    figure_from_world: Option<DMat4>,
}

impl Diagram {
    /// `None` if the room is too small, or the figure too large, to have an observer.
    pub fn new(view: View, extent: &Extent, rect: Rect, unit: f32) -> Option<Self> {
        let (observer, display_from_figure) = extent.observer(view, rect, unit).ok()?;
        let mut controller = Controller::new(observer);
        controller.set_viewport(observer.viewport());
        controller
            .configure(|settings| (settings.zoom_to_cursor, settings.rotate_speed) = (true, 0.5));
        controller.bindings_mut().clear_keys();
        controller.bindings_mut().double_click = None;
        if let View::Flat(_) = view {
            controller.configure(|settings| settings.rotate_axes = Axes::None);
            controller.bindings_mut().bind_drag(Button::Left, Modifiers::NONE, Some(Drag::Pan));
        }
        Some(Self { controller, rect, clicked: None, display_from_figure, figure_from_world: None })
    }

    pub fn rect_in(view: View, mut room: Rect, ui: &Ui, unit: f32) -> Rect {
        let gutter = if let View::Flat(_) = view { GUTTER * unit } else { Vec2::ZERO };
        room.min += vec2(gutter.x, 26.0 * unit);
        room.max.y -= gutter.y;
        widgets::snapped(ui, room)
    }

    /// Takes the pointer. Returns a mark that is being dragged, and where to.
    pub fn interact<'a>(
        &mut self,
        ui: &Ui,
        figure: &'a Figure,
        scope: &Evaluator<'_>,
        unit: f32,
    ) -> Option<(&'a Mark, DVec2)> {
        let response = widgets::view(ui, self.rect, "figure", self.controller.is_dragging());
        self.controller.handle_response(&response);
        self.clicked = widgets::clicked_at(&response);
        let mut dragged = None;
        for (index, mark) in figure.marks.iter().filter(|mark| !mark.drag.is_empty()).enumerate() {
            let Some(at) = self.handle_of(mark, scope).map(widgets::point) else { continue };
            let reach = Rect::from_pos(at).expand(1.8 * HANDLE * unit).intersect(self.rect);
            let handle = ui.interact(reach, Id::unique(("handle", index)), Sense::DRAG);
            let handle =
                handle.on_hover_and_drag_cursor(CursorIcon::Move).named(&format!("ring {index}"));
            let has_moved = ui.input(|input| input.pointer.delta() != Vec2::ZERO);
            let pointer = widgets::held_at(&handle).filter(|_| has_moved);
            dragged = dragged.or(pointer.map(|to: Pos2| (mark, widgets::vector(to.to_vec2()))));
        }
        dragged
    }

    /// Where on screen a mark is held.
    pub fn handle_of(&self, mark: &Mark, scope: &Evaluator<'_>) -> Option<DVec2> {
        self.pixel_of(*mark.place(scope, 0).ok()??.points.last()?)
    }

    pub fn paint(&mut self, figure: &Figure, canvas: &Canvas<'_>) {
        let Canvas { setter, unit, .. } = *canvas;
        let pen = Pen::new(
            setter.painter,
            self.observer(),
            DisplayTransform::of(self.display_from_figure),
            unit,
        );
        let small = setter.scaled(0.76).colored(style::FAINT);
        if let View::Flat(_) = figure.view {
            grid::paper(
                &pen,
                self.observer(),
                self.display_from_figure,
                figure.axes.as_ref(),
                &small,
            );
        }
        style::outline(&pen.painter, self.rect);
        let has_ghost = marks::paint(&pen, &figure.marks, canvas);
        pen.finish();
        let scene = figure.marks.iter().filter(|mark| mark.kind == MarkKind::Scene);
        self.figure_from_world =
            scene.filter_map(|mark| Some(mark.place(setter.scope, 0).ok()??.matrix())).next();

        let caption = typeset::paragraph(
            &setter.scaled(0.88).colored(style::TEXT),
            &figure.caption,
            f32::INFINITY,
        );
        let room = self.rect.width() - caption.width - 20.0 * unit;
        let hints = hints(figure, has_ghost);
        let mut fewer = (0..hints.len()).map(|skipped| small.words(&hints[skipped..].join(" · ")));
        let baseline = self.rect.top() - 8.0 * unit;
        if let Some(hint) = fewer.find(|hint| hint.width < room) {
            let corner = Pos2::new(self.rect.right() - hint.width, baseline - hint.ascent);
            hint.paint(setter.painter, corner);
        }
        let corner = Pos2::new(self.rect.left(), baseline - caption.ascent);
        caption.paint(setter.painter, corner);
    }

    /// The scene from here. What `seen_by` has outside its clip volume is dimmed.
    pub fn shot(&self, session: &Session, seen_by: Option<DMat4>) -> Option<(Vec2, Shot)> {
        let DisplayTransform { display_from_world, horizon } =
            DisplayTransform::of(self.display_from_figure * self.figure_from_world?);
        let shot =
            Shot::observing(session.scene(), self.observer(), display_from_world, horizon, seen_by);
        Some((self.rect.size(), shot))
    }

    /// Of a point of the scene.
    pub fn pixel_of_world(&self, point: DVec4) -> Option<DVec2> {
        self.pixel_of(self.figure_from_world? * point)
    }

    /// Into the scene.
    pub fn ray(&self, pixel: DVec2) -> Option<Ray> {
        DisplayTransform::of(self.display_from_figure * self.figure_from_world?)
            .world_ray(self.observer().ray(pixel))
    }

    fn pixel_of(&self, point: DVec4) -> Option<DVec2> {
        let trace = self.observer().trace(point, self.display_from_figure, Convention::WebGpu);
        trace.screen.map(|screen| screen.truncate()).filter(|pixel| pixel.is_finite())
    }

    fn observer(&self) -> &Camera {
        self.controller.camera()
    }
}

/// Where there is no room for all, the first are left out.
fn hints(figure: &Figure, has_ghost: bool) -> Vec<&'static str> {
    let is_flat = matches!(figure.view, View::Flat(_));
    let hints = [
        (has_ghost, "faint: as it began"),
        (figure.marks.iter().any(|mark| !mark.drag.is_empty()), "drag a ring"),
        (!is_flat, "drag to turn"),
        (true, "scroll to zoom"),
    ];
    hints.into_iter().filter_map(|(applies, hint)| applies.then_some(hint)).collect()
}
