//! The inspector: the camera's picture, the view from outside and the matrices, beside a panel.

mod camera;
mod matrices;
mod modes;
mod panel;
mod paste;
mod scenes;
mod trace;

use egui::{Rect, RichText, ScrollArea, Ui, vec2};

use crate::figure::editor::Editor;
use crate::figure::widgets::{CAPTION, GAP, caption, within};
use crate::figure::{Subject, Views};
use crate::render::Shot;
use crate::scene::step::{Drawing, Step};
use crate::session::Session;
use crate::text::{excerpt, printable};
use panel::Panel;

const MATRICES_HEIGHT: f32 = 132.0;
const SLIDER_HEIGHT: f32 = 64.0;

#[derive(Default)]
pub struct Inspector {
    panel: Panel,
    /// Whether the window has room for the views side by side over a row of three matrices.
    roomy: bool,
}

impl Inspector {
    /// All that bears on the camera, and the step's point.
    pub fn subject(step: Option<&Step>) -> Subject {
        use Drawing::{Angles, Eye, Frame, Grid, Picture, Planes, Projector, Volume};
        let drawings = vec![Grid, Eye, Frame, Angles, Volume, Planes, Picture, Projector];
        let traced = step.and_then(|step| step.trace);
        Subject { drawings, is_everything: true, traced, ..Subject::default() }
    }

    pub fn shot(&self, session: &Session) -> Shot {
        let Some((pasted, _)) = self.panel.paste.through() else { return session.true_shot() };
        let (matrix, reversed_z) = pasted.matrix(session.camera());
        session.true_shot().through(matrix, reversed_z, session.scene())
    }

    pub fn show_panel(&mut self, ui: &mut Ui, editor: &mut Editor<'_>, views: &mut Views) {
        self.roomy = ui.available_width() >= 1160.0 && ui.available_height() >= 560.0;
        self.panel.show(ui, editor, views, self.roomy);
    }

    /// In the room that the panel leaves.
    pub fn show_views(&mut self, ui: &mut Ui, session: &mut Session, views: &mut Views) {
        let Panel { matrices, paste, reveal_trace } = &mut self.panel;
        views.subject.pasted = paste.pasted().and_then(|pasted| pasted.camera(session.camera()));
        views.subject.convention = matrices.api.convention();
        let room = ui.available_rect_before_wrap().shrink(GAP);
        let row_height = if self.roomy { MATRICES_HEIGHT } else { 0.0 };
        let (above, row) = room.split_top_bottom_at_y(room.bottom() - row_height);
        let side_by_side = self.roomy || above.aspect_ratio() > 1.2;
        let (first, second) = split(above, side_by_side);
        let (observer, slider) = second.split_top_bottom_at_y(second.bottom() - SLIDER_HEIGHT);
        let below_caption = |area: Rect| area.with_min_y(area.top() + CAPTION);

        *reveal_trace |= views.show_picture(ui, below_caption(first), session);
        let title = paste.through().map_or("What the camera sees", |(_, title)| title);
        caption(ui, views.picture.rect, title, "");
        within(ui, slider, |ui| views.observer.show_slider(ui, [-1.0, 3.0], session.camera()));
        *reveal_trace |= views.show_observer(ui, below_caption(observer), session);
        *reveal_trace &= views.subject.traced.is_some();
        if side_by_side {
            let below = first.with_min_y(views.picture.rect.bottom()).shrink2(vec2(0.0, GAP));
            within(ui, below, |ui| show_note(ui, session, views));
        }
        within(ui, row, |ui| {
            ui.separator();
            matrices.show(ui, session.camera(), true);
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

fn show_note(ui: &mut Ui, session: &Session, views: &Views) {
    let note = session.step().map_or(&session.scene().note, |step| &step.text);
    ui.heading(printable(&excerpt(&session.scene().title)));
    ScrollArea::vertical().show(ui, |ui| {
        ui.label(RichText::new(printable(note)).size(14.0));
        views.show_caveat(ui, session);
    });
}
