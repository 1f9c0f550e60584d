//! The two screens that take the bare picture's place: a lesson's page, and the inspector.

use std::sync::{Arc, Weak};

use egui::{Id, Rect, Ui, Vec2};
use serde_json::{Value, json};

use crate::figure::Views;
use crate::figure::editor::Editor;
use crate::figure::widgets::Landmarks;
use crate::inspector::Inspector;
use crate::lesson::Page;
use crate::render::Shot;
use crate::scene::Scene;
use crate::session::Session;

/// It exists only while one of them is open.
#[derive(Default)]
pub struct Screens {
    page: Page,
    inspector: Inspector,
    pub views: Views,
    /// Why the last edit on this screen was refused.
    refusal: Option<String>,
    shown: Shown,
    landmarks: Landmarks,
}

/// What the views were set up for.
#[derive(Default)]
struct Shown {
    scene: Weak<Scene>,
    step: Option<usize>,
    inspector: bool,
}

impl Screens {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, inspector: bool) {
        self.update_subject(session, inspector);
        self.views.observer.rect = None;
        let mut editor = Editor { session, refusal: &mut self.refusal };
        if inspector {
            self.inspector.show_panel(ui, &mut editor, &mut self.views);
            // The panel may have opened another scene.
            self.update_subject(session, inspector);
            self.inspector.show_views(ui, session, &mut self.views);
        } else {
            self.page.show(ui, &mut editor, &mut self.views);
        }
        self.landmarks = ui.data_mut(|data| data.remove_temp(Id::NULL)).unwrap_or_default();
    }

    /// The camera's picture and the observer's, each with its size.
    pub fn shots(&self, session: &Session) -> [Option<(Vec2, Shot)>; 2] {
        let shot = if self.shown.inspector {
            self.inspector.shot(session)
        } else {
            self.page.shot(session)
        };
        [
            Some((self.views.picture.rect.size(), shot)),
            self.views.observer.shot(session, &self.views.subject),
        ]
    }

    fn update_subject(&mut self, session: &Session, inspector: bool) {
        let (scene, step) = (Arc::downgrade(session.loaded()), session.step());
        let same_scene = self.shown.scene.ptr_eq(&scene);
        if same_scene
            && (self.shown.step, self.shown.inspector) == (session.step_index(), inspector)
        {
            return;
        }
        let page = step.filter(|_| !inspector);
        self.views.subject = page.map_or_else(|| Inspector::subject(step), Page::subject);
        let (look, stage) = (page.and_then(|step| step.look), step.map_or(0.0, |step| step.stage));
        self.views.observer.turn_to(look, stage, same_scene);
        (self.page, self.refusal) = (Page::default(), None);
        self.shown = Shown { scene, step: session.step_index(), inspector };
    }

    /// For the frame trace.
    pub fn describe(&self, session: &Session) -> Value {
        let Views { picture, observer, subject, .. } = &self.views;
        let corners = |rect: Rect| [rect.min.x, rect.min.y, rect.max.x, rect.max.y];
        json!({
            "full": self.shown.inspector,
            "picture": corners(picture.rect),
            "observer": observer.rect.map(corners),
            "observer_azimuth": observer.controller.camera().pose().azimuth().to_degrees(),
            "stage": observer.stage,
            "traced": subject.traced.map(|traced| traced.local.truncate().to_array()),
            "verdict": self.page.quiz.verdict,
            "refusal": self.refusal,
            "caveat": self.views.caveat(session),
            "places": self.landmarks,
        })
    }
}
