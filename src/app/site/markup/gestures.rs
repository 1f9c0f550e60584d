//! Writes the hints that say how an interactive figure can be moved.
//!
//! Each hint has a text for a mouse and one for a touch screen. The style sheet shows the texts
//! that suit the reader's device.

use orbitlens::controls::{Bindings, Drag};

use crate::lesson::StepState;
use crate::session::help;
use crate::site::html::{Html, Tag};
use crate::text::NamedEnum;
use crate::ui::figure::shows_picture;

#[derive(Default)]
struct Hints {
    for_mouse: Vec<String>,
    for_touch: Vec<String>,
}

impl Hints {
    fn add(&mut self, for_mouse: &str, for_touch: &str) {
        self.for_mouse.push(for_mouse.to_owned());
        self.for_touch.push(for_touch.to_owned());
    }

    /// Adds the hint for orbiting or panning the camera. `target` is the text that names what to
    /// drag, with a leading space, such as `" the image"`. `target` may be empty.
    fn add_camera_drag(&mut self, drag: Drag, bindings: &Bindings, target: &str) {
        let effect = drag.name();
        if let Some(input) = help::mouse_input_for(drag, bindings) {
            self.for_mouse.push(format!("{input}{target} to {effect}"));
        }
        if bindings.one_finger == Some(drag) {
            self.for_touch.push(format!("hold and drag{target} to {effect}"));
        } else if drag == Drag::Pan {
            self.for_touch.push(format!("pan{target} with two fingers"));
        }
    }

    fn add_zoom(&mut self) {
        self.add("Ctrl + scroll to zoom", "pinch to zoom");
    }

    fn write(&self, html: &mut Html) {
        html.element(Tag::new("p").class("gestures"), |html| {
            html.text_element(Tag::new("span").class("for-mouse"), &self.for_mouse.join(" · "));
            html.text_element(Tag::new("span").class("for-touch"), &self.for_touch.join(" · "));
        });
    }
}

pub fn write_step_gestures(html: &mut Html, state: &StepState) {
    let step = state.step();
    let mut hints = Hints::default();
    if let Some(figure) = &step.figure {
        if figure.marks.iter().any(|mark| !mark.drag.is_empty()) {
            hints.add("drag a ring", "drag a ring");
        }
        if !figure.view.is_flat() {
            hints.add("drag to rotate", "hold and drag to rotate");
        }
    }
    if shows_picture(step) {
        if state.markers().pixel.is_some() {
            hints.add("click the image", "tap the image");
        }
        if let Some(drag) = [Drag::Orbit, Drag::Pan].into_iter().find(|drag| state.allows(*drag)) {
            hints.add_camera_drag(drag, state.view().controller().bindings(), " the image");
        }
    }
    if step.figure.is_some() || state.allows(Drag::Zoom) {
        hints.add_zoom();
    }
    hints.write(html);
}

pub fn write_demo_gestures(html: &mut Html, bindings: &Bindings) {
    let mut hints = Hints::default();
    hints.add_camera_drag(Drag::Orbit, bindings, "");
    hints.add_camera_drag(Drag::Pan, bindings, "");
    hints.add_zoom();
    hints.write(html);
}
