//! Writes the controls of the demo on the front page. The demo shows the 3D scene of a lesson, with
//! no step open.

use super::controls::write_switch;
use super::gestures::write_demo_gestures;
use crate::lesson::Switch;
use crate::scene::{Placement, SceneView};
use crate::site::html::{Html, Tag};

/// The only switch in the demo on the front page. Its buttons have the HTML attribute
/// `data-index="0"`.
pub const DEMO_SWITCH: Switch = Switch::Projection;

pub fn write_demo_controls(html: &mut Html, view: &SceneView, is_live: bool) {
    html.element(Tag::new("div").class("demo-controls"), |html| {
        write_switch(html, DEMO_SWITCH, 0, DEMO_SWITCH.is_on(view, &Placement::default()), is_live);
        let reset = Tag::new("button")
            .attribute("type", "button")
            .attribute("data-action", "reset")
            .live_flag("disabled", !is_live);
        html.text_element(reset, "Reset");
    });
    write_demo_gestures(html, view.controller().bindings());
}
