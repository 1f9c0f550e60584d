//! Working the widgets of a lesson's page and of the inspector, by the places that a frame names.

use super::harness::Window;
use crate::support::*;

pub fn corner(frame: &Value, view: &str) -> [f64; 2] {
    [0, 1].map(|axis| number(&frame["inspector"][view][axis]))
}

pub fn middle(frame: &Value, view: &str) -> [f64; 2] {
    [0, 1]
        .map(|axis| (corner(frame, view)[axis] + number(&frame["inspector"][view][axis + 2])) / 2.0)
}

impl Window {
    pub fn place(&self, name: &str) -> [f64; 2] {
        let frame = self.until(|frame| frame["inspector"]["places"][name].is_array());
        [0, 1].map(|axis| number(&frame["inspector"]["places"][name][axis]))
    }

    /// Each step gets a frame of its own, as it would from a hand.
    pub fn step(&self, commands: &str) {
        let before = self.until(|_| true)["frame"].as_u64();
        self.xdotool(commands);
        self.until(|frame| frame["frame"].as_u64() > before);
    }

    pub fn click_at(&self, [x, y]: [f64; 2]) {
        self.xdotool(&format!("mousemove {} {}", x.round() + 1.0, y.round()));
        self.step(&format!("mousemove {} {}", x.round(), y.round()));
        self.step("click 1");
    }

    pub fn click(&self, name: &str) {
        self.click_at(self.place(name));
    }

    pub fn enter(&self, name: &str, text: &str) {
        self.click(name);
        self.xdotool(&format!("key ctrl+a type -- {text}"));
        self.step("key Return");
    }
}
