//! The whole inspector's two views and what goes with them, in the room that the panel leaves.

use egui::{Rect, TextureId, Ui, vec2};

use super::Inspector;
use crate::figure::widgets::{CAPTION, GAP, caption, within};
use crate::session::Session;
use crate::text::{excerpt, printable};

const MATRICES_HEIGHT: f32 = 132.0;
const SLIDER_HEIGHT: f32 = 64.0;

/// Whether the window has room for the views side by side over a row of three matrices.
pub fn is_roomy(size: egui::Vec2) -> bool {
    size.x >= 1160.0 && size.y >= 560.0
}

impl Inspector {
    pub(super) fn show_views(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        textures: [TextureId; 2],
        roomy: bool,
    ) {
        let room = ui.available_rect_before_wrap().shrink(GAP);
        let (views, matrices) =
            room.split_top_bottom_at_y(room.bottom() - if roomy { MATRICES_HEIGHT } else { 0.0 });
        let side_by_side = roomy || views.aspect_ratio() > 1.2;
        let (first, second) = if side_by_side {
            let (left, right) = views.split_left_right_at_fraction(0.42);
            (left.with_max_x(left.right() - GAP), right)
        } else {
            let (top, bottom) = views.split_top_bottom_at_fraction(0.36);
            (top.with_max_y(top.bottom() - GAP / 2.0), bottom)
        };
        let (observer, slider) = second.split_top_bottom_at_y(second.bottom() - SLIDER_HEIGHT);
        let below_caption = |area: Rect| area.with_min_y(area.top() + CAPTION);

        self.reveal_trace |=
            self.picture.show(ui, below_caption(first), session, &mut self.subject, textures[0]);
        caption(
            ui,
            self.picture.rect,
            self.paste.through().map_or("What the camera sees", |through| through.1),
            "",
        );
        within(ui, slider, |ui| {
            self.observer.show_slider(ui, [-1.0, 3.0], session.camera(), &mut self.places)
        });
        self.subject.convention = self.matrices.api.convention();
        self.reveal_trace |=
            self.observer.show(ui, below_caption(observer), session, &mut self.subject, textures);
        self.reveal_trace &= self.subject.traced.is_some();
        if side_by_side {
            let note = session.step().map_or(&session.scene().note, |step| &step.1.text);
            within(
                ui,
                first.with_min_y(self.picture.rect.bottom()).shrink2(vec2(0.0, GAP)),
                |ui| {
                    ui.heading(printable(&excerpt(&session.scene().title)));
                    egui::ScrollArea::vertical().show(ui, |ui| {
                        ui.label(egui::RichText::new(printable(note)).size(14.0));
                        self.show_caveat(ui);
                    });
                },
            );
        }
        if roomy {
            within(ui, matrices, |ui| {
                ui.separator();
                self.matrices.show(ui, session.camera(), true);
            });
        }
    }
}
