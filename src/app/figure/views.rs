//! The camera's picture and the view from outside. They outlast a change of screen, so that the
//! observer turns from one subject to the next.

use egui::{Rect, RichText, TextureId, Ui};

use super::observer::Observer;
use super::picture::PictureView;
use super::subject::Subject;
use super::{depth, style};
use crate::session::Session;

#[derive(Default)]
pub struct Views {
    pub picture: PictureView,
    pub observer: Observer,
    pub subject: Subject,
    /// The renderer will draw the picture and the observer's scene in these.
    pub textures: [TextureId; 2],
    /// Whether the GPU that draws the picture gains nothing by reversed Z.
    pub wastes_reversed_z: bool,
}

impl Views {
    /// Returns whether it was clicked.
    pub fn show_picture(&mut self, ui: &mut Ui, room: Rect, session: &mut Session) -> bool {
        self.picture.show(ui, room, session, &mut self.subject, self.textures[0])
    }

    pub fn show_observer(&mut self, ui: &mut Ui, room: Rect, session: &Session) -> bool {
        self.observer.show(ui, room, session, &mut self.subject, self.textures)
    }

    /// Why the picture cannot show what the step says.
    pub fn caveat(&self, session: &Session) -> Option<&'static str> {
        let teaches_it = session.step().is_some_and(|step| step.teaches_reversed_z());
        (teaches_it && self.wastes_reversed_z).then_some(depth::ON_GL)
    }

    pub fn show_caveat(&self, ui: &mut Ui, session: &Session) {
        if let Some(caveat) = self.caveat(session) {
            ui.label(RichText::new(caveat).size(14.0).color(style::WARNING));
        }
    }
}
