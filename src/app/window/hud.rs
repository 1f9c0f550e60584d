//! The text over the picture: the status line, a scene's note, messages and help.

use std::sync::Arc;
use std::time::Instant;

use egui::{Align2, Color32, CursorIcon, FontId, Pos2, Rect, RichText, Ui, vec2};
use orbitlens::camera::Projection;
use orbitlens::controls::{Axes, PanMode, RotateMode};

use super::messages::Messages;
use super::start_button::StartButton;
use crate::gpu::Gpu;
use crate::session::{Session, help};
use crate::text::{excerpt, printable};
use crate::ui::style;

const MARGIN: f32 = 12.0;
/// A longer note is cut here, so that it cannot bury the picture.
const LONGEST_NOTE: usize = 600;

#[derive(Default)]
pub struct Hud {
    pub help: bool,
    pub show_note: bool,
    pub start_button: StartButton,
    pub messages: Messages,
    /// A line, and the share that is done.
    pub loading: Option<(String, f32)>,
}

impl Hud {
    /// Returns whether there was anything to close.
    pub fn close_something(&mut self) -> bool {
        std::mem::take(&mut self.help) || self.messages.error.take().is_some()
    }

    /// `bare` is whether the picture fills the window.
    pub fn show(&mut self, ui: &Ui, session: &Session, bare: bool, gpu: &Gpu) {
        self.start_button.rect = None;
        if bare && session.scene().object_count() > 0 {
            self.over_picture(ui, session, ui.ctx().content_rect().shrink(MARGIN));
        }
        // The left half of a lesson's page holds the text and the sliders, which must stay usable.
        let is_in_lesson = !bare && session.step_state().is_some();
        self.show_messages(
            ui,
            if is_in_lesson { Align2::RIGHT_BOTTOM } else { Align2::CENTER_BOTTOM },
        );
        if let Some((text, share)) = &self.loading {
            card(ui, "progress", Align2::CENTER_CENTER, |ui| {
                ui.label(printable(text));
                ui.add(egui::ProgressBar::new(*share).desired_width(280.0).desired_height(6.0));
            });
        }
        if self.help {
            card(ui, "help", Align2::CENTER_CENTER, |ui| show_help(ui, session, gpu));
        }
    }

    fn show_messages(&mut self, ui: &Ui, anchor: Align2) {
        self.messages.drop_old_news();
        let Messages { error, news, .. } = &self.messages;
        if error.is_none() && news.is_none() {
            return;
        }
        card(ui, "message", anchor, |ui| {
            if let Some((news, until)) = news {
                ui.colored_label(style::BRIGHT, news);
                ui.ctx().request_repaint_after(until.saturating_duration_since(Instant::now()));
            }
            error.as_ref().map(|error| ui.colored_label(style::WARNING, error))
        });
    }

    fn over_picture(&mut self, ui: &Ui, session: &Session, screen: Rect) {
        let (scene, dragging) = (session.scene(), session.controller().is_dragging());
        ui.ctx().set_cursor_icon(if dragging { CursorIcon::Grabbing } else { CursorIcon::Grab });
        let [red, green, blue] = scene.background;
        let paper = Color32::from_rgb(red, green, blue);
        let (quiet, plain) = if paper.intensity() < 0.4 { (150, 215) } else { (25, 0) };
        let behind = covered_by_scene(session);
        let button = self.start_button.show(ui, session, screen);
        let width = button.map_or(screen.right(), |button| button.left() - MARGIN) - screen.left();
        let line = status_line(ui, session, Color32::from_gray(quiet), width);
        backed(ui, screen.left_bottom() - vec2(0.0, line.size().y), line, paper, behind);
        let document = session.document();
        if self.show_note && !self.help && !document.note.is_empty() {
            let title = printable(&excerpt(&document.title)) + "\n";
            let note = printable(&document.note.chars().take(LONGEST_NOTE).collect::<String>());
            let mut job = egui::text::LayoutJob::default();
            for (text, size, gray) in [(title, 17.0, plain), (note, 14.0, plain.min(190))] {
                let (font, color) = (FontId::proportional(size), Color32::from_gray(gray));
                job.append(&text, 0.0, egui::TextFormat::simple(font, color));
            }
            job.wrap.max_width = screen.width().min(760.0);
            backed(ui, screen.left_top(), ui.painter().layout_job(job), paper, behind);
        }
    }
}

/// With as many hints as fit.
fn status_line(ui: &Ui, session: &Session, color: Color32, width: f32) -> Arc<egui::Galley> {
    let (state, moves) = (state(session), help::status_hint(session.controller().bindings()));
    let lay_out = |hints: String| {
        let text = format!("{state}  |  {hints}H help");
        ui.painter().layout_no_wrap(text, FontId::proportional(13.0), color)
    };
    let hints = [format!("{moves} · Space to switch · I inspector · "), format!("{moves} · ")];
    let fitting = hints.into_iter().map(lay_out).find(|line| line.size().x <= width);
    fitting.unwrap_or_else(|| lay_out(String::new()))
}

/// The projection, and each mode that is not the usual one.
fn state(session: &Session) -> String {
    let settings = session.controller().settings();
    let orthographic = session.destination().lens().projection() == Projection::Orthographic;
    let words = [
        (orthographic, "Orthographic"),
        (!orthographic, "Perspective"),
        (settings.rotate == RotateMode::Trackball, "trackball"),
        (settings.rotate_axes == Axes::X, "azimuth only"),
        (settings.rotate_axes == Axes::Y, "polar only"),
        (settings.rotate_axes == Axes::None, "rotation locked"),
        (settings.pan == PanMode::Ground, "ground pan"),
        (settings.pan == PanMode::Grab, "grab"),
        (settings.zoom_to_cursor, "zoom to cursor"),
        (settings.auto_rotate, "auto-rotate"),
    ];
    Vec::from_iter(words.into_iter().filter_map(|(is_on, word)| is_on.then_some(word))).join(", ")
}

/// The part of the window that the scene may be drawn in.
fn covered_by_scene(session: &Session) -> Rect {
    session.scene().bounds.corners().iter().fold(Rect::NOTHING, |so_far, corner| {
        let pixel = session.camera().project(*corner).map(|pixel| pixel.as_vec2().to_array());
        so_far | pixel.map_or(Rect::EVERYTHING, |pixel| Rect::from_pos(pixel.into()))
    })
}

/// Text, on a patch of the background's colour if the scene may be behind it. On a software
/// rasteriser, blending that patch is a large part of a frame.
fn backed(ui: &Ui, corner: Pos2, text: Arc<egui::Galley>, paper: Color32, behind: Rect) {
    let area = Rect::from_min_size(corner, text.size()).expand(5.0);
    if area.intersects(behind) {
        ui.painter().rect_filled(area, 4.0, paper.gamma_multiply(0.85));
    }
    ui.painter().galley(corner, text, Color32::PLACEHOLDER);
}

fn card<R>(ui: &Ui, id: &str, anchor: Align2, contents: impl FnOnce(&mut Ui) -> R) {
    let window_width = ui.ctx().content_rect().width();
    let (offset, available_width) = match anchor {
        // This leaves space for the status line.
        Align2::CENTER_BOTTOM => ([0.0, -3.5 * MARGIN], window_width),
        Align2::RIGHT_BOTTOM => ([-MARGIN, -MARGIN], window_width / 2.0),
        _ => ([0.0, 0.0], window_width),
    };
    let width = (available_width - 4.0 * MARGIN).clamp(1.0, 700.0);
    let area =
        egui::Area::new(egui::Id::unique(id)).anchor(anchor, offset).order(egui::Order::Foreground);
    area.interactable(false).fade_in(false).show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).inner_margin(MARGIN).show(ui, |ui| {
            ui.set_max_width(width);
            contents(ui);
        });
    });
}

fn show_help(ui: &mut Ui, session: &Session, gpu: &Gpu) {
    egui::Grid::new("help").spacing([24.0, 4.0]).min_row_height(15.0).show(ui, |ui| {
        for help::HelpRow { effect, inputs } in
            help::rows(session.controller().bindings(), session.step_state())
        {
            ui.label(RichText::new(effect).strong());
            ui.label(inputs.join(",  "));
            ui.end_row();
        }
    });
    ui.weak(printable(&format!("Drawn with {}", gpu.id)));
}
