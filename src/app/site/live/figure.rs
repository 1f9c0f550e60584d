//! Lays out the *live figure*, which is the interactive figure in the page's canvas. It contains
//! the step's diagram, the image that the lesson's camera renders, or both. This module also tells
//! the page where these regions are.
//!
//! The page gives positions as fractions of the figure's size, from (0, 0) at the top left to
//! (1, 1) at the bottom right.

use egui::{Pos2, Rect, Vec2, pos2};
use glam::{DVec2, UVec2};
use orbitlens::controls::{Action, Drag};
use serde::Serialize;

use super::visit::Visit;
use crate::session::Event;
use crate::ui::Theme;
use crate::ui::backend::Interface;
use crate::ui::figure::{SheetCanvas, SheetFormat};

/// An arrow key moves the view of the diagram as far as a drag of this many egui points does.
const FIGURE_KEY_DISTANCE: f64 = 20.0;
/// An arrow key moves the lesson's camera as far as a drag of this many viewport pixels does. At
/// the default orbit speed, such a drag rotates the camera by 5°.
const CAMERA_KEY_DISTANCE: f64 = 10.0;
/// A key moves the picking pixel by this many viewport pixels. A held key that repeats 30 times
/// per second then crosses the image in about four seconds.
const PIXEL_KEY_DISTANCE: f64 = 10.0;

/// The positions of the diagram, the camera's image and the draggable points, as fractions of the
/// canvas size. `RegionPositions` in `web/site/regions.js` has the same fields.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Regions {
    /// The left, top, right and bottom edges of the diagram, if there is one.
    figure: Option<[f32; 4]>,
    /// The left, top, right and bottom edges of the camera's image, if it is shown.
    picture: Option<[f32; 4]>,
    /// Whether a drag in the camera's image orbits the camera.
    can_orbit: bool,
    /// Whether the step has a *picking pixel*, which is the pixel where a ray into the scene starts.
    can_pick: bool,
    /// The centre of each *handle*, which is a ring that the reader can drag to move a slider.
    handles: Vec<[f32; 2]>,
}

pub struct LiveFigure {
    pub canvas: SheetCanvas,
    pub theme: Theme,
    /// The width in egui points at which the figure is laid out. The pre-rendered image that this
    /// interactive figure replaces was laid out at the same width.
    pub width: f32,
    /// The width in pixels that the page expects the canvas to have.
    pub expected_pixel_width: f32,
    /// The size in points of the latest frame.
    size: Vec2,
}

impl LiveFigure {
    pub fn new() -> Self {
        Self {
            canvas: SheetCanvas::new(),
            theme: Theme::Light,
            width: 1.0,
            expected_pixel_width: 0.0,
            size: Vec2::ZERO,
        }
    }

    /// Queues the event that `event_at` creates for a position. `x` and `y` are fractions of the
    /// figure's size, and `event_at` receives the position in points.
    pub fn push_event(&mut self, x: f32, y: f32, event_at: impl FnOnce(Pos2) -> egui::Event) {
        self.canvas.push_event(event_at(pos2(x * self.size.x, y * self.size.y)));
    }

    /// Returns the size in pixels at which to draw, given the size that the browser reports.
    ///
    /// The result equals `reported`, except while Chromium emulates a phone. Chromium then reports
    /// the size in CSS pixels, and a figure that is drawn at that size would be blurred.
    pub fn pixel_size(&self, reported: UVec2) -> UVec2 {
        /// If the expected width divided by the reported width is below this value, the difference
        /// is treated as a rounding error and is ignored.
        const MIN_ENLARGEMENT: f32 = 1.1;
        let ratio = self.expected_pixel_width / reported.x.max(1) as f32;
        if ratio < MIN_ENLARGEMENT {
            reported
        } else {
            (reported.as_vec2() * ratio).round().as_uvec2()
        }
    }

    /// Lays out the figure of a lesson step for a canvas of `size` pixels. `visit` holds the step's
    /// state.
    pub fn lay_out(&mut self, visit: &mut Visit, size: UVec2) -> Interface {
        let pixels_per_point = size.x as f32 / self.width;
        let format =
            SheetFormat { size, pixels_per_point, theme: self.theme, shows_caption: false };
        self.size = format.size_in_points();
        let (interface, changes) =
            self.canvas.lay_out(&mut visit.sheet, &mut visit.session, format);
        for event in changes {
            visit.apply(event);
        }
        interface
    }

    pub fn regions(&self, visit: &Visit) -> Regions {
        let fractions = |position: Pos2| [position.x / self.size.x, position.y / self.size.y];
        let edges = |rect: Rect| {
            let [left, top] = fractions(rect.min);
            let [right, bottom] = fractions(rect.max);
            [left, top, right, bottom]
        };
        let handles = visit.session.step_state().map(|state| visit.sheet.handles(state));
        let can_orbit = visit.session.step_state().is_none_or(|state| state.allows(Drag::Orbit));
        let picking_pixel = visit.session.step_state().and_then(|state| state.markers().pixel);
        Regions {
            can_orbit,
            can_pick: picking_pixel.is_some(),
            figure: visit.sheet.figure_rect().map(edges),
            picture: Some(visit.sheet.picture.rect).filter(Rect::is_positive).map(edges),
            handles: handles.unwrap_or_default().into_iter().map(fractions).collect(),
        }
    }
}

/// Moves the figure or the camera when a key is pressed. `key` is the browser's name for the key.
/// Returns whether the key was handled.
///
/// An arrow key rotates the view, unless Shift is held or the figure is 2D. In those cases, the key
/// pans the view.
pub fn press_key(visit: &mut Visit, is_for_camera: bool, key: &str, has_shift: bool) -> bool {
    if is_for_camera && move_picking_pixel(visit, key) {
        return true;
    }
    let figure = visit.session.step_state().and_then(|state| state.step().figure.as_ref());
    let is_flat = !is_for_camera && figure.is_some_and(|figure| figure.view.is_flat());
    let distance = if is_for_camera { CAMERA_KEY_DISTANCE } else { FIGURE_KEY_DISTANCE };
    let drag = |direction: DVec2| {
        let offset = direction * distance;
        if has_shift || is_flat { Action::Pan(offset) } else { Action::Orbit(offset) }
    };
    let action = match key {
        "ArrowLeft" => drag(DVec2::NEG_X),
        "ArrowRight" => drag(DVec2::X),
        "ArrowUp" => drag(DVec2::NEG_Y),
        "ArrowDown" => drag(DVec2::Y),
        "+" | "=" => Action::Zoom(1.0),
        "-" => Action::Zoom(-1.0),
        _ => return false,
    };
    if is_for_camera {
        visit.apply(Event::Action { action });
    } else {
        visit.sheet.move_figure(action);
    }
    true
}

/// Moves the step's picking pixel if `key` is W, A, S or D. The pixel stays inside the image.
/// Returns whether the key was handled.
fn move_picking_pixel(visit: &mut Visit, key: &str) -> bool {
    let direction = match key {
        "a" | "A" => DVec2::NEG_X,
        "d" | "D" => DVec2::X,
        "w" | "W" => DVec2::NEG_Y,
        "s" | "S" => DVec2::Y,
        _ => return false,
    };
    // The pixel is stored as a fraction of the viewport's size.
    let offset = direction * PIXEL_KEY_DISTANCE / visit.session.window_size();
    let Some(state) = visit.session.step_state_mut() else { return false };
    let Some(pixel) = state.markers().pixel else { return false };
    state.set_picking_pixel((pixel + offset).clamp(DVec2::ZERO, DVec2::ONE));
    true
}
