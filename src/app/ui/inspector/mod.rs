//! The inspector: the camera's picture, the view from outside and the matrices, beside a panel.

mod camera;
mod cells;
mod depth;
mod matrices;
mod matrix;
mod modes;
mod observer;
mod panel;
mod paste;
mod scenes;
#[cfg(test)]
mod tests;
mod trace;

use egui::{Rect, RichText, ScrollArea, Ui, vec2};
use orbitlens::camera::Convention;

use crate::lesson::step::Mistake;
use crate::session::Session;
use crate::text::{excerpt, printable};
use crate::ui::editor::Editor;
use crate::ui::widgets::{CAPTION, GAP, caption, within};
use crate::ui::{PictureView, Shots, style};
pub use observer::Observer;
use panel::Panel;

const MATRICES_HEIGHT: f32 = 132.0;
const SLIDER_HEIGHT: f32 = 64.0;
const BROKEN: &str = "The picture and the matrices are the broken camera's. From outside you see the \
    camera as it was meant, and what the broken one loses is dimmed.";

pub struct Inspector {
    pub observer: Observer,
    panel: Panel,
    /// Whether the window has room for the views side by side over a row of three matrices.
    roomy: bool,
}

impl Default for Inspector {
    fn default() -> Self {
        Self { observer: Observer::new(0.0), panel: Panel::default(), roomy: false }
    }
}

impl Inspector {
    pub fn shots(&self, session: &Session, picture: &PictureView) -> Shots {
        let camera = session.camera();
        let own = match self.panel.paste.through().map(|(pasted, _)| pasted.matrix(camera)) {
            Some((matrix, reversed_z)) => {
                session.shot_with(None).through(matrix, reversed_z, session.scene())
            }
            None => session.shot_with(picture.marked.mistake),
        };
        let [p, v] = Mistake::matrices(picture.marked.mistake, camera, Convention::WebGpu);
        Shots {
            picture: Some((picture.rect.size(), own)),
            outside: self.observer.shot(session, p * v),
        }
    }

    /// Returns whether it is asked to close.
    pub fn show_panel(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor<'_>,
        picture: &PictureView,
    ) -> bool {
        self.roomy = ui.available_width() >= 1160.0 && ui.available_height() >= 560.0;
        self.panel.show(ui, editor, picture, &mut self.observer, self.roomy)
    }

    /// In the room that the panel leaves.
    pub fn show_views(&mut self, ui: &mut Ui, session: &mut Session, picture: &mut PictureView) {
        let Panel { matrices, paste, reveal_trace, .. } = &mut self.panel;
        let room = ui.available_rect_before_wrap().shrink(GAP);
        let row_height = if self.roomy { MATRICES_HEIGHT } else { 0.0 };
        let (above, row) = room.split_top_bottom_at_y(room.bottom() - row_height);
        let side_by_side = self.roomy || above.aspect_ratio() > 1.2;
        let (first, second) = split(above, side_by_side);
        let (outside, slider) = second.split_top_bottom_at_y(second.bottom() - SLIDER_HEIGHT);
        let below_caption = |area: Rect| area.with_min_y(area.top() + CAPTION);

        let shown = picture.show(ui, below_caption(first), session);
        picture.shows_pasted = paste.through().is_some();
        let in_picture = picture.trace(ui, &shown, session);
        let usual = picture
            .marked
            .mistake
            .map_or("What the camera sees", |_| "What the broken camera sees");
        caption(ui, picture.rect, paste.through().map_or(usual, |(_, title)| title), "");
        within(ui, slider, |ui| self.observer.show_slider(ui, session.camera()));
        let pasted = paste.pasted().and_then(|pasted| pasted.camera(session.camera()));
        let (pasted, convention) = (pasted.as_ref(), matrices.api.convention());
        let from_outside =
            self.observer.show(ui, below_caption(outside), session, picture, pasted, convention);
        if let Some(found) = in_picture.or(from_outside) {
            (picture.marked.traced, *reveal_trace) = (found, found.is_some());
        }
        if side_by_side {
            let below = first.with_min_y(picture.rect.bottom()).shrink2(vec2(0.0, GAP));
            within(ui, below, |ui| show_note(ui, session, picture));
        }
        within(ui, row, |ui| {
            ui.separator();
            matrices.show(ui, session.camera(), picture.marked.mistake, true);
        });
    }
}

/// The room for the picture, and for the view from outside.
fn split(room: Rect, side_by_side: bool) -> (Rect, Rect) {
    if side_by_side {
        let (left, right) = room.split_left_right_at_fraction(0.42);
        (left.with_max_x(left.right() - GAP), right)
    } else {
        let (top, bottom) = room.split_top_bottom_at_fraction(0.36);
        (top.with_max_y(top.bottom() - GAP / 2.0), bottom)
    }
}

fn show_note(ui: &mut Ui, session: &Session, picture: &PictureView) {
    let note = picture.marked.mistake.map_or(&*session.scene().note, |_| BROKEN);
    ui.heading(printable(&excerpt(&session.scene().title)));
    ScrollArea::vertical().show(ui, |ui| {
        ui.label(RichText::new(printable(note)).size(14.0));
        picture.caveat(session).inspect(|caveat| drop(ui.colored_label(style::WARNING, *caveat)));
    });
}
