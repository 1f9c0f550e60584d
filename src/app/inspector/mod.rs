//! The inspector: the camera seen from outside, its numbers, and its matrices. A lesson's step shows
//! a few of its parts, and `I` shows them all.

mod layout;
pub mod lens;
mod modes;
mod panel;
mod paste;
mod pose;

use std::sync::{Arc, Weak};

use egui::{Rect, TextureId, Ui};
use serde_json::{Value, json};

use crate::figure::observer::Subject;
use crate::figure::{depth, matrices, observer, picture, style, widgets};
use crate::lesson::quiz as guess;
use crate::render::Shot;
use crate::scene::step::Drawing;
use crate::scene::{CameraSpec, Scene};
use crate::session::{Event, Session};
use crate::text::printable;
pub use style::{BACKDROP, set_style};

/// It exists only while it is open.
#[derive(Default)]
pub struct Inspector {
    pub picture: picture::Picture,
    pub observer: observer::Observer,
    pub subject: Subject,
    matrices: matrices::Matrices,
    paste: paste::Paste,
    pub guess: guess::Guess,
    /// The trace section should open and scroll into view.
    reveal_trace: bool,
    /// Why the last edit was refused.
    pub refusal: Option<String>,
    /// Why the picture cannot show what the step says.
    pub caveat: Option<&'static str>,
    /// What `subject` was set up for: a scene, a step, and whether all of the inspector is open.
    known: (Weak<Scene>, Option<usize>, bool),
    pub places: widgets::Places,
    /// Whether the GPU that draws the picture gains nothing by reversed Z.
    pub wastes_reversed_z: bool,
}

impl Inspector {
    /// `textures` will hold the two [`Self::shots`].
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        textures: [TextureId; 2],
        full: bool,
    ) {
        self.follow(session, full);
        self.observer.rect = None;
        let teaches_it = session.step().is_some_and(|step| step.1.teaches_reversed_z());
        self.caveat = (teaches_it && self.wastes_reversed_z).then_some(depth::ON_GL);
        if full {
            let roomy = layout::is_roomy(ui.available_size());
            self.show_panel(ui, session, roomy);
            self.follow(session, full);
            self.subject.pasted =
                self.paste.pasted().and_then(|look| look.camera(session.camera()));
            self.show_views(ui, session, textures, roomy);
        } else {
            self.show_step(ui, session, textures);
        }
    }

    /// The camera's picture and the observer's, each with its size.
    pub fn shots(&self, session: &Session) -> [Option<(egui::Vec2, Shot)>; 2] {
        let (camera, scene) = (session.camera(), session.scene());
        let own = Shot::of(camera, scene, session.size());
        let picture = match self
            .paste
            .through()
            .filter(|_| self.known.2)
            .map(|(look, _)| look.matrix(camera))
        {
            Some((matrix, reversed_z)) => own.through(matrix, reversed_z, scene),
            None if self.guess.is_answered() || self.known.2 => own,
            None => session.shot(),
        };
        [
            Some((self.picture.rect.size(), picture)),
            self.observer.shot(session, self.subject.drawings.contains(&Drawing::Volume)),
        ]
    }

    /// Its state and the middles of its parts, for the frame trace.
    pub fn describe(&self) -> Value {
        let corners = |rect: Rect| [rect.min.x, rect.min.y, rect.max.x, rect.max.y];
        json!({
            "full": self.known.2,
            "picture": corners(self.picture.rect),
            "observer": self.observer.rect.map(corners),
            "observer_azimuth": self.observer.controller.camera().pose().azimuth().to_degrees(),
            "stage": self.observer.stage,
            "traced": self.subject.traced.map(|traced| traced.local.truncate().to_array()),
            "verdict": self.guess.verdict(),
            "refusal": self.refusal,
            "caveat": self.caveat,
            "places": self.places.0,
        })
    }

    fn follow(&mut self, session: &Session, full: bool) {
        let now = (Arc::downgrade(session.loaded()), session.step().map(|step| step.0), full);
        let same_scene = self.known.0.ptr_eq(&now.0);
        if same_scene && (self.known.1, self.known.2) == (now.1, now.2) {
            return;
        }
        let step = session.step().map(|step| step.1);
        let part = step.filter(|_| !full);
        use Drawing::{Angles, Eye, Frame, Grid, Picture, Planes, Projector, Volume};
        self.subject = Subject {
            drawings: part.map_or(
                vec![Grid, Eye, Frame, Angles, Volume, Planes, Picture, Projector],
                |step| step.show.clone(),
            ),
            is_everything: full,
            traced: step.and_then(|step| step.trace),
            pixel: part.and_then(|step| step.pixel),
            ..Subject::default()
        };
        self.observer.turn_to(
            part.and_then(|step| step.look),
            step.map_or(0.0, |step| step.stage),
            same_scene,
        );
        (self.known, self.refusal, self.guess) = (now, None, guess::Guess::default());
    }

    pub fn show_caveat(&self, ui: &mut Ui) {
        if let Some(caveat) = self.caveat {
            ui.label(egui::RichText::new(caveat).size(14.0).color(style::WARNING));
        }
    }

    /// Sets the camera, unless the numbers make none. Then it stays, and `refusal` says why.
    fn edit(&mut self, session: &mut Session, spec: CameraSpec) {
        self.apply(session, Event::set_camera(spec));
    }

    pub fn apply(&mut self, session: &mut Session, event: Event) {
        self.refusal =
            session.apply(event).err().map(|error| printable(&format!("Not changed. {error:#}.")));
    }
}
