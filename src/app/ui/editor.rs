//! Applies changes from widgets to the session, and stores the most recent error.

use anyhow::Result;
use egui::Response;

use crate::lesson::{Quantity, Switch};
use crate::scene::Placement;
use crate::session::{Event, Session};
use crate::text::printable;

pub struct Editor<'a> {
    pub session: &'a mut Session,
    /// The reason why the last edit was rejected, or `None` if it succeeded.
    pub error: &'a mut Option<String>,
}

/// Returns the message for a change that has been rejected.
pub fn rejection_message(error: &anyhow::Error) -> String {
    printable(&format!("Not changed. {error:#}."))
}

impl Editor<'_> {
    pub fn apply(&mut self, event: Event) {
        let result = self.session.apply(event);
        self.report(result);
    }

    /// Stores the error of an edit, or clears the stored error if the edit succeeded.
    pub fn report(&mut self, result: Result<()>) {
        *self.error = result.err().map(|error| rejection_message(&error));
    }

    /// Passes the value of a camera quantity to `widget`, and applies any change that it makes.
    pub fn quantity(&mut self, quantity: Quantity, widget: impl FnOnce(&mut f64) -> Response) {
        let no_object = Placement::default();
        let old_value = quantity.value(self.session.view(), &no_object);
        let mut value = old_value;
        widget(&mut value);
        if value != old_value {
            match quantity.edit(value, self.session.view(), &no_object) {
                Ok(edit) => self.apply(Event::from_edit(edit)),
                Err(cause) => *self.error = Some(format!("Not changed: {cause}.")),
            }
        }
    }

    /// Passes the state of a camera switch to `widget`, and applies any change that it makes.
    pub fn switch<R>(&mut self, switch: Switch, widget: impl FnOnce(&mut bool) -> R) {
        let no_object = Placement::default();
        let was_on = switch.is_on(self.session.view(), &no_object);
        let mut is_on = was_on;
        widget(&mut is_on);
        if is_on != was_on {
            self.apply(Event::from_edit(switch.toggle(self.session.view(), &no_object)));
        }
    }
}
