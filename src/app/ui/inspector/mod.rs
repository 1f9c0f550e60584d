//! The inspector: the camera's picture, a view from outside and the matrices, beside a side panel.

mod camera;
mod controller;
mod depth;
mod form;
mod matrices;
mod matrix_formulas;
mod matrix_widget;
mod observer;
mod panel;
mod paste;
#[cfg(test)]
mod tests;
mod toolbar;
mod trace;

use egui::{Align2, FontId, Rect, RichText, ScrollArea, Ui, Vec2, vec2};
use orbitlens::camera::Convention;

use crate::lesson::camera_matrices;
use crate::session::Session;
use crate::text::{excerpt, printable};
use crate::ui::editor::Editor;
use crate::ui::widgets::within;
use crate::ui::{PictureView, ViewsToDraw, style};
pub use observer::Observer;
use panel::Panel;

/// The smallest window in which the matrices fit in a row below the two views.
const WIDE_LAYOUT_SIZE: Vec2 = vec2(1160.0, 560.0);
const MATRIX_ROW_HEIGHT: f32 = 132.0;
const STAGE_SLIDER_HEIGHT: f32 = 64.0;
/// The labels of a narrower stage slider would overlap, so it then extends below both views.
const MIN_STAGE_SLIDER_WIDTH: f32 = 280.0;
const CAPTION_HEIGHT: f32 = 20.0;
/// The note is shown below the picture only if its heading and one line fit there.
const MIN_NOTE_HEIGHT: f32 = 44.0;
const GAP: f32 = 8.0;
const BROKEN_CAMERA_NOTE: &str = "The picture and the matrices are those of the broken camera. The \
    view from outside shows the intended camera, and dims what the broken one does not see.";

pub struct Inspector {
    pub observer: Observer,
    panel: Panel,
    /// Whether the matrices are in a row below the views. Otherwise they are in the side panel.
    is_wide: bool,
}

impl Default for Inspector {
    fn default() -> Self {
        Self { observer: Observer::new(0.0), panel: Panel::default(), is_wide: false }
    }
}

impl Inspector {
    /// Returns the views that the renderer must draw for the inspector.
    pub fn views_to_draw(&self, session: &Session, picture: &PictureView) -> ViewsToDraw {
        let camera = session.camera();
        let mistake = picture.markers(session).mistake;
        let picture_params = match self.panel.paste.picture_camera() {
            Some((pasted, _)) => {
                let (clip_from_world, reversed_z) = pasted.matrix(camera);
                session.view_params_with(None).with_matrix(
                    clip_from_world,
                    reversed_z,
                    session.scene(),
                )
            }
            None => session.view_params_with(mistake),
        };
        let dim_outside = camera_matrices(camera, mistake, Convention::WebGpu).projection_view();
        ViewsToDraw {
            picture: Some((picture.rect.size(), picture_params)),
            outside: self.observer.view.view_params(session.scene(), Some(dim_outside)),
        }
    }

    /// Opens the paste tab, and explains `text` there.
    pub fn explain(&mut self, text: String) {
        self.panel.shows_paste_tab = true;
        self.panel.paste.set_text(text);
    }

    /// Shows the side panel, and returns whether the user asked to close the inspector.
    pub fn show_panel(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor<'_>,
        picture: &PictureView,
    ) -> bool {
        self.is_wide = ui.available_width() >= WIDE_LAYOUT_SIZE.x
            && ui.available_height() >= WIDE_LAYOUT_SIZE.y;
        self.panel.show(ui, editor, picture, &mut self.observer, self.is_wide)
    }

    /// Shows the two views and the matrices, in the space that [`Self::show_panel`] has left.
    pub fn show_views(&mut self, ui: &mut Ui, session: &mut Session, picture: &mut PictureView) {
        let Panel { matrices, paste, reveal_trace, .. } = &mut self.panel;
        let area = ui.available_rect_before_wrap().shrink(GAP);
        let row_height = if self.is_wide { MATRIX_ROW_HEIGHT } else { 0.0 };
        let (views, matrix_row) = area.split_top_bottom_at_y(area.bottom() - row_height);
        let side_by_side = self.is_wide || views.aspect_ratio() > 1.2;
        let ViewAreas { picture_area, outside_area, slider_area } =
            ViewAreas::new(views, side_by_side);
        let below_caption = |area: Rect| area.with_min_y(area.top() + CAPTION_HEIGHT);

        let response = picture.show(ui, below_caption(picture_area), session);
        picture.shows_pasted_camera = paste.picture_camera().is_some();
        let picture_click = picture.show_markers(ui, &response, session);
        let mistake = picture.markers(session).mistake;
        let title = match paste.picture_camera() {
            Some((_, title)) => title,
            None if mistake.is_some() => "What the broken camera sees",
            None => "What the camera sees",
        };
        paint_caption(ui, picture.rect, title, "");

        within(ui, slider_area, |ui| self.observer.show_stage_slider(ui, session.camera()));
        let pasted = paste.pasted_camera().and_then(|pasted| pasted.camera(session.camera()));
        let convention = matrices.api.convention();
        let outside_area = below_caption(outside_area);
        let outside_click =
            self.observer.show(ui, outside_area, session, picture, pasted.as_ref(), convention);
        paint_caption(
            ui,
            self.observer.view.rect,
            "From outside",
            &culling_summary(session, picture),
        );

        if let Some(click) = picture_click.or(outside_click) {
            picture.set_traced_point(session, click.traced);
            *reveal_trace = click.traced.is_some();
        }
        let below_picture = picture_area.with_min_y(picture.rect.bottom()).shrink2(vec2(0.0, GAP));
        if side_by_side && below_picture.height() >= MIN_NOTE_HEIGHT {
            within(ui, below_picture, |ui| show_note(ui, session, picture));
        }
        within(ui, matrix_row, |ui| {
            ui.separator();
            matrices.show_in_row(ui, session.camera(), mistake);
        });
    }
}

struct ViewAreas {
    picture_area: Rect,
    outside_area: Rect,
    /// The area of the stage slider.
    slider_area: Rect,
}

impl ViewAreas {
    fn new(area: Rect, side_by_side: bool) -> Self {
        let slider_top = area.bottom() - STAGE_SLIDER_HEIGHT;
        let (mut picture_area, outside_column) = split_views(area, side_by_side);
        let (outside_area, mut slider_area) = outside_column.split_top_bottom_at_y(slider_top);
        if side_by_side && slider_area.width() < MIN_STAGE_SLIDER_WIDTH {
            slider_area = slider_area.with_min_x(area.left());
            picture_area = picture_area.with_max_y(slider_top);
        }
        Self { picture_area, outside_area, slider_area }
    }
}

/// Divides an area between the picture and the view from outside, and returns them in that order.
fn split_views(area: Rect, side_by_side: bool) -> (Rect, Rect) {
    if side_by_side {
        let (left, right) = area.split_left_right_at_fraction(0.42);
        (left.with_max_x(left.right() - GAP), right)
    } else {
        let (top, bottom) = area.split_top_bottom_at_fraction(0.36);
        (top.with_max_y(top.bottom() - GAP / 2.0), bottom)
    }
}

/// Draws `title` above a view on the left, and `detail` on the right if there is space for it.
fn paint_caption(ui: &Ui, view: Rect, title: &str, detail: &str) {
    let painter = ui.painter();
    let offset = vec2(0.0, -4.0);
    let font = FontId::proportional(13.0);
    let title_rect = painter.text(
        view.left_top() + offset,
        Align2::LEFT_BOTTOM,
        title,
        font.clone(),
        style::TEXT,
    );
    let detail = painter.layout_no_wrap(detail.to_owned(), font, style::FAINT);
    if title_rect.width() + GAP + detail.size().x <= view.width() {
        painter.galley(view.right_top() + offset - detail.size(), detail, style::FAINT);
    }
}

/// Returns how many objects are in view and how many are culled.
fn culling_summary(session: &Session, picture: &PictureView) -> String {
    // The renderer does not cull if the matrices have a deliberate mistake, or were pasted.
    if !picture.shows_session_camera(session) {
        return String::new();
    }
    let visible = session.scene().count_visible(session.camera());
    format!("{visible} in view, {} culled", session.scene().object_count() - visible)
}

/// Shows the document's title and note.
fn show_note(ui: &mut Ui, session: &Session, picture: &PictureView) {
    let document = session.document();
    let is_broken = picture.markers(session).mistake.is_some();
    let note = if is_broken { BROKEN_CAMERA_NOTE } else { &document.note };
    ui.heading(printable(&excerpt(&document.title)));
    ScrollArea::vertical().show(ui, |ui| {
        ui.label(RichText::new(printable(note)).size(14.0));
        if let Some(warning) = picture.depth_warning(session) {
            ui.colored_label(style::WARNING, warning);
        }
    });
}
