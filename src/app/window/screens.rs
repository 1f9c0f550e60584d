//! The two screens that take the bare picture's place: a lesson's page, and the inspector.

use std::sync::{Arc, Weak};

use egui::{Id, Rect, Ui};
use serde_json::{Value, json};

use crate::scene::Scene;
use crate::session::{Markers, Session};
use crate::ui::editor::Editor;
use crate::ui::inspector::{Inspector, Observer};
use crate::ui::lesson_page::Page;
use crate::ui::widgets::Landmarks;
use crate::ui::{PictureView, Shots};

/// It exists only while one of them is open.
#[derive(Default)]
pub struct Screens {
    pub page: Page,
    inspector: Inspector,
    pub picture: PictureView,
    /// Why the last edit on this screen was refused.
    refusal: Option<String>,
    shown: Shown,
    landmarks: Landmarks,
}

/// What the screens were set up for.
#[derive(Default)]
struct Shown {
    scene: Weak<Scene>,
    steps_begun: u64,
    inspector: bool,
}

impl Screens {
    /// Returns whether the inspector is asked to close.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, inspector: bool) -> bool {
        let mut closes = false;
        self.keep_up(session, inspector);
        let mut editor = Editor { session, refusal: &mut self.refusal };
        if inspector {
            let before = *editor.session.destination();
            closes = self.inspector.show_panel(ui, &mut editor, &self.picture);
            self.page.is_altered |= before != *session.destination();
            // The panel may have opened another scene.
            self.keep_up(session, inspector);
            self.inspector.show_views(ui, session, &mut self.picture);
        } else {
            self.picture.shows_pasted = false;
            self.page.show(ui, &mut editor, &mut self.picture);
        }
        self.landmarks = ui.data_mut(|data| data.remove_temp(Id::NULL)).unwrap_or_default();
        closes
    }

    pub fn shots(&self, session: &Session) -> Shots {
        if self.shown.inspector {
            self.inspector.shots(session, &self.picture)
        } else {
            self.page.shots(session, &self.picture)
        }
    }

    /// Starts anew with each scene, and each time that a step begins.
    fn keep_up(&mut self, session: &Session, inspector: bool) {
        let (scene, steps_begun) = (Arc::downgrade(session.loaded()), session.steps_begun());
        if !self.shown.scene.ptr_eq(&scene) || self.shown.steps_begun != steps_begun {
            self.picture.marked = session.step().map(Markers::at_start).unwrap_or_default();
            self.inspector.observer = Observer::new(session.step().map_or(0.0, |step| step.stage));
            (self.page, self.refusal) = (Page::default(), None);
        }
        self.refusal.take_if(|_| self.shown.inspector != inspector);
        self.shown = Shown { scene, steps_begun, inspector };
    }

    /// For the frame trace.
    pub fn describe(&self, session: &Session) -> Value {
        let corners = |rect: Rect| [rect.min.x, rect.min.y, rect.max.x, rect.max.y];
        let Observer { rect, controller, stage, .. } = &self.inspector.observer;
        let outside = if self.shown.inspector {
            Some((*rect, controller))
        } else {
            self.page.diagram().map(|diagram| (diagram.rect, &diagram.controller))
        };
        json!({
            "full": self.shown.inspector,
            "picture": corners(self.picture.rect),
            "observer": outside.map(|(rect, _)| corners(rect)),
            "observer_azimuth": outside.map(|(_, it)| it.camera().pose().azimuth().to_degrees()),
            "stage": stage,
            "traced": self.picture.marked.traced.map(|traced| traced.local.truncate().to_array()),
            "verdict": self.page.attempt.quiz.verdict,
            "page": self.page.describe(session),
            "refusal": self.refusal,
            "caveat": self.picture.caveat(session),
            "places": self.landmarks,
        })
    }
}
