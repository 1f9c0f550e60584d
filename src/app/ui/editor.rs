//! From a widget to the session.

use egui::Response;

use crate::lesson::slider::Quantity;
use crate::lesson::step::Switch;
use crate::session::{Event, Session};
use crate::text::printable;

pub struct Editor<'a> {
    pub session: &'a mut Session,
    /// Why the last edit was refused. The camera stayed as it was then.
    pub refusal: &'a mut Option<String>,
}

impl Editor<'_> {
    pub fn apply(&mut self, event: Event) {
        let outcome = self.session.apply(event);
        self.report(outcome);
    }

    pub fn report(&mut self, outcome: anyhow::Result<()>) {
        *self.refusal = outcome.err().map(|error| printable(&format!("Not changed. {error:#}.")));
    }

    /// Shows a quantity in a widget, and sets it if that changes it.
    pub fn quantity(&mut self, quantity: Quantity, widget: impl FnOnce(&mut f64) -> Response) {
        let before = quantity.get(self.session);
        let mut value = before;
        widget(&mut value);
        if value != before {
            match quantity.set(value, self.session) {
                Ok(event) => self.apply(event),
                Err(cause) => *self.refusal = Some(format!("Not changed: {cause}.")),
            }
        }
    }

    pub fn switch<R>(&mut self, switch: Switch, widget: impl FnOnce(&mut bool) -> R) {
        let mut on = switch.is_on(self.session);
        widget(&mut on);
        if on != switch.is_on(self.session) {
            self.apply(switch.toggle(self.session));
        }
    }
}
