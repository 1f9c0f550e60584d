//! The two screens that can replace the plain view of the scene: the lesson page and the inspector.

use std::sync::{Arc, Weak};

use egui::{Rect, Ui};
use serde_json::{Value, json};

use crate::document::Document;
use crate::lesson::ProgressLog;
use crate::session::Session;
use crate::ui::editor::Editor;
use crate::ui::inspector::{Inspector, Observer};
use crate::ui::lesson_page::Page;
use crate::ui::widgets::{Landmarks, take_landmarks};
use crate::ui::{PictureView, ViewsToDraw};

/// The state of both screens. It exists only while one of them is open.
#[derive(Default)]
pub struct Screens {
    pub page: Page,
    pub inspector: Inspector,
    pub picture: PictureView,
    /// The reason why the last edit on the current screen was rejected.
    edit_error: Option<String>,
    last_frame: FrameSubject,
    landmarks: Landmarks,
}

/// Identifies what a frame showed, so that a change can be detected in the next frame.
#[derive(Default)]
struct FrameSubject {
    document: Weak<Document>,
    step_changes: u64,
    shows_inspector: bool,
}

impl Screens {
    /// Shows the inspector or the lesson page. Returns whether the user asked to open or close the
    /// inspector.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        progress: &mut ProgressLog,
        shows_inspector: bool,
    ) -> bool {
        self.reset_if_changed(session, shows_inspector);
        let toggles_inspector = if shows_inspector {
            self.show_inspector(ui, session)
        } else {
            self.picture.shows_pasted_camera = false;
            let mut editor = Editor { session, error: &mut self.edit_error };
            self.page.show(ui, &mut editor, &mut self.picture, progress)
        };
        self.landmarks = take_landmarks(ui);
        toggles_inspector
    }

    pub fn views_to_draw(&self, session: &Session) -> ViewsToDraw {
        if self.last_frame.shows_inspector {
            self.inspector.views_to_draw(session, &self.picture)
        } else {
            self.page.views_to_draw(session, &self.picture)
        }
    }

    fn show_inspector(&mut self, ui: &mut Ui, session: &mut Session) -> bool {
        let old_camera = *session.destination();
        let mut editor = Editor { session, error: &mut self.edit_error };
        let should_close = self.inspector.show_panel(ui, &mut editor, &self.picture);
        // The panel can restart the step or open another document. That does not count as an edit.
        let has_restarted = self.reset_if_changed(session, true);
        if !has_restarted
            && *session.destination() != old_camera
            && let Some(state) = session.step_state_mut()
        {
            state.mark_as_edited_elsewhere();
        }
        self.inspector.show_views(ui, session, &mut self.picture);
        should_close
    }

    /// Resets both screens if a document has been opened or a step has started since the last call.
    /// Returns whether it did.
    fn reset_if_changed(&mut self, session: &Session, shows_inspector: bool) -> bool {
        let document = Arc::downgrade(session.document());
        let step_changes = session.navigation().step_changes();
        let has_changed = !self.last_frame.document.ptr_eq(&document)
            || self.last_frame.step_changes != step_changes;
        if has_changed {
            let stage = session.step_state().map_or(0.0, |state| state.step().setup.stage);
            self.inspector.observer = Observer::new(stage);
            self.picture.reset();
            self.page.reset();
        }
        if has_changed || self.last_frame.shows_inspector != shows_inspector {
            self.edit_error = None;
        }
        self.last_frame = FrameSubject { document, step_changes, shows_inspector };
        has_changed
    }

    /// Describes the screens for the `ORBITLENS_TRACE` log, which the window tests read.
    pub fn describe(&self, session: &Session) -> Value {
        let corners = |rect: Rect| [rect.min.x, rect.min.y, rect.max.x, rect.max.y];
        let outside = if self.last_frame.shows_inspector {
            Some(&self.inspector.observer.view)
        } else {
            self.page.diagram().map(|diagram| &diagram.view)
        };
        let attempt = session.step_state().and_then(|state| state.attempts().last());
        json!({
            "full": self.last_frame.shows_inspector,
            "picture": corners(self.picture.rect),
            "observer": outside.map(|view| corners(view.rect)),
            "observer_azimuth": outside.map(|view| view.observer().pose().azimuth().to_degrees()),
            "stage": self.inspector.observer.stage,
            "traced": self.picture.markers(session).traced.map(|traced| traced.local.truncate().to_array()),
            "verdict": attempt.map(|attempt| attempt.is_correct),
            "page": self.page.describe(session),
            "refusal": self.edit_error,
            "caveat": self.picture.depth_warning(session),
            "places": self.landmarks,
        })
    }
}
