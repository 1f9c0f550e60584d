//! The head-up display: the status line, a scene's note, messages, the progress bar and the help.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{
    Align2, Color32, CursorIcon, FontId, Galley, Pos2, Rect, RichText, TextFormat, Ui, vec2,
};
use orbitlens::camera::Projection;
use orbitlens::controls::{Axes, PanMode, RotateMode};

use super::loader::LoadProgress;
use super::messages::Messages;
use super::start_button::StartButton;
use crate::gpu::AdapterId;
use crate::platform::window;
use crate::session::{Session, help};
use crate::text::{excerpt, printable};
use crate::ui::style;

/// The distance from the edges of the window, in points.
const MARGIN: f32 = 12.0;
/// A note is truncated to this many characters, so that it cannot hide the scene.
const MAX_NOTE_LENGTH: usize = 600;
/// These widths, in points, keep lines of text short enough to read comfortably.
const MAX_NOTE_WIDTH: f32 = 760.0;
const MAX_CARD_WIDTH: f32 = 700.0;

#[derive(Default)]
pub struct Hud {
    pub shows_help: bool,
    pub shows_note: bool,
    pub start_button: StartButton,
    pub messages: Messages,
    pub loading: Option<LoadProgress>,
}

/// Colours for text that are legible on the background of a scene.
struct Palette {
    background: Color32,
    title: Color32,
    note: Color32,
    status: Color32,
}

impl Palette {
    fn for_background([red, green, blue]: [u8; 3]) -> Self {
        let background = Color32::from_rgb(red, green, blue);
        let gray = Color32::from_gray;
        if background.intensity() < 0.4 {
            Self { background, title: gray(215), note: gray(190), status: gray(150) }
        } else {
            Self { background, title: gray(0), note: gray(0), status: gray(25) }
        }
    }
}

impl Hud {
    /// Closes the help, or else the error message. Returns false if neither is open.
    pub fn close_something(&mut self) -> bool {
        std::mem::take(&mut self.shows_help) || self.messages.dismiss_error()
    }

    pub fn show(
        &mut self,
        ui: &Ui,
        session: &Session,
        scene_fills_window: bool,
        adapter: &AdapterId,
    ) {
        self.start_button.rect = None;
        if scene_fills_window && session.scene().object_count() > 0 {
            self.show_over_scene(ui, session);
        }
        // The left half of a lesson page holds the text and the sliders, which must stay usable.
        let is_in_lesson = !scene_fills_window && session.step_state().is_some();
        self.show_messages(
            ui,
            if is_in_lesson { Align2::RIGHT_BOTTOM } else { Align2::CENTER_BOTTOM },
        );
        if let Some(LoadProgress { text, fraction }) = &self.loading {
            show_card(ui, "progress", Align2::CENTER_CENTER, |ui| {
                ui.label(printable(text));
                ui.add(egui::ProgressBar::new(*fraction).desired_width(280.0).desired_height(6.0));
            });
        }
        if self.shows_help {
            show_card(ui, "help", Align2::CENTER_CENTER, |ui| show_help(ui, session, adapter));
        }
    }

    fn show_messages(&mut self, ui: &Ui, anchor: Align2) {
        if let Some(remaining) = self.messages.expire_notice() {
            ui.ctx().request_repaint_after(remaining);
        }
        let notice = self.messages.notice();
        let error = self.messages.error();
        // In the browser version, the web page shows the messages as HTML, so that the user can
        // select the text and a screen reader can read it.
        if window::IS_IN_PAGE || (notice.is_none() && error.is_none()) {
            return;
        }
        show_card(ui, "message", anchor, |ui| {
            if let Some(notice) = notice {
                ui.colored_label(style::BRIGHT, notice);
            }
            if let Some(error) = error {
                ui.colored_label(style::WARNING, error);
            }
        });
    }

    /// Shows the start button, the status line and the note.
    fn show_over_scene(&mut self, ui: &Ui, session: &Session) {
        let is_dragging = session.controller().is_dragging();
        ui.ctx().set_cursor_icon(if is_dragging { CursorIcon::Grabbing } else { CursorIcon::Grab });
        let area = ui.ctx().content_rect().shrink(MARGIN);
        let palette = Palette::for_background(session.scene().background);
        let scene_rect = projected_bounds(session);

        let button = self.start_button.show(ui, session, area);
        let right = button.map_or(area.right(), |button| button.left() - MARGIN);
        let status = lay_out_status_line(ui, session, palette.status, right - area.left());
        let status_position = area.left_bottom() - vec2(0.0, status.size().y);
        paint_text(ui, status_position, status, palette.background, scene_rect);

        if self.shows_note && !self.shows_help && !session.document().note.is_empty() {
            let note = lay_out_note(ui, session, &palette, area.width().min(MAX_NOTE_WIDTH));
            paint_text(ui, area.left_top(), note, palette.background, scene_rect);
        }
    }
}

/// Lays out the status line, with as many hints as fit in `width`.
fn lay_out_status_line(ui: &Ui, session: &Session, color: Color32, width: f32) -> Arc<Galley> {
    let modes = describe_modes(session);
    let drags = help::status_hint(session.controller().bindings());
    let lay_out = |hints: &str| {
        let text = format!("{modes}  |  {hints}H help");
        ui.painter().layout_no_wrap(text, FontId::proportional(13.0), color)
    };
    for hints in [format!("{drags} · Space to switch · I inspector · "), format!("{drags} · ")]
    {
        let line = lay_out(&hints);
        if line.size().x <= width {
            return line;
        }
    }
    lay_out("")
}

/// Lays out the document's title, with its note below.
fn lay_out_note(ui: &Ui, session: &Session, palette: &Palette, width: f32) -> Arc<Galley> {
    let document = session.document();
    let title = printable(&excerpt(&document.title)) + "\n";
    let note: String = document.note.chars().take(MAX_NOTE_LENGTH).collect();
    let mut job = LayoutJob::default();
    job.append(&title, 0.0, TextFormat::simple(FontId::proportional(17.0), palette.title));
    job.append(
        &printable(&note),
        0.0,
        TextFormat::simple(FontId::proportional(14.0), palette.note),
    );
    job.wrap.max_width = width;
    ui.painter().layout_job(job)
}

/// Returns the name of the projection, followed by each mode that differs from the default.
fn describe_modes(session: &Session) -> String {
    let settings = session.controller().settings();
    let is_orthographic = session.destination().lens().projection() == Projection::Orthographic;
    let mut names = vec![if is_orthographic { "Orthographic" } else { "Perspective" }];
    for (is_on, name) in [
        (settings.rotate == RotateMode::Trackball, "trackball"),
        (settings.rotate_axes == Axes::X, "azimuth only"),
        (settings.rotate_axes == Axes::Y, "polar only"),
        (settings.rotate_axes == Axes::None, "rotation locked"),
        (settings.pan == PanMode::Ground, "ground pan"),
        (settings.pan == PanMode::Grab, "grab"),
        (settings.zoom_to_cursor, "zoom to cursor"),
        (settings.surface_anchor, "surface anchor"),
        (settings.auto_rotate, "auto-rotate"),
    ] {
        if is_on {
            names.push(name);
        }
    }
    names.join(", ")
}

/// Returns a rectangle on screen that contains the whole scene.
fn projected_bounds(session: &Session) -> Rect {
    let mut rect = Rect::NOTHING;
    for corner in session.scene().bounds.corners() {
        // If a corner of the bounding box is behind the eye, the scene can cover any pixel.
        let Some(pixel) = session.camera().project(corner) else { return Rect::EVERYTHING };
        rect.extend_with(Pos2::new(pixel.x as f32, pixel.y as f32));
    }
    rect
}

/// Paints text. If the scene may be behind it, the text gets a translucent `background`.
///
/// That background is omitted where possible, because a software rasteriser is slow to blend it.
fn paint_text(ui: &Ui, top_left: Pos2, text: Arc<Galley>, background: Color32, scene_rect: Rect) {
    let rect = Rect::from_min_size(top_left, text.size()).expand(5.0);
    if rect.intersects(scene_rect) {
        ui.painter().rect_filled(rect, 4.0, background.gamma_multiply(0.85));
    }
    ui.painter().galley(top_left, text, Color32::PLACEHOLDER);
}

/// Shows a framed box above everything else. It does not react to the pointer.
fn show_card(ui: &Ui, id: &str, anchor: Align2, add_contents: impl FnOnce(&mut Ui)) {
    let window_width = ui.ctx().content_rect().width();
    let (offset, available_width) = match anchor {
        // This leaves space for the status line.
        Align2::CENTER_BOTTOM => ([0.0, -3.5 * MARGIN], window_width),
        Align2::RIGHT_BOTTOM => ([-MARGIN, -MARGIN], window_width / 2.0),
        _ => ([0.0, 0.0], window_width),
    };
    let width = (available_width - 4.0 * MARGIN).clamp(1.0, MAX_CARD_WIDTH);
    let area =
        egui::Area::new(egui::Id::unique(id)).anchor(anchor, offset).order(egui::Order::Foreground);
    area.interactable(false).fade_in(false).show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).inner_margin(MARGIN).show(ui, |ui| {
            ui.set_max_width(width);
            add_contents(ui);
        });
    });
}

fn show_help(ui: &mut Ui, session: &Session, adapter: &AdapterId) {
    egui::Grid::new("help").spacing([24.0, 4.0]).min_row_height(15.0).show(ui, |ui| {
        for row in help::rows(session.controller().bindings(), session.step_state()) {
            ui.label(RichText::new(row.effect).strong());
            ui.label(row.inputs.join(",  "));
            ui.end_row();
        }
    });
    ui.weak(printable(&format!("Drawn with {adapter}")));
}
