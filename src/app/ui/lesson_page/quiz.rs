//! A step with a broken camera: the learner guesses the cause, as often as it takes.

use egui::{Button, Ui, vec2};

use super::context::FrameContext;
use crate::lesson::prose::Prose;
use crate::lesson::step::{Mistake, Step};
use crate::text::NamedEnum;
use crate::ui::widgets::{Named, block};
use crate::ui::{style, typeset};

#[derive(Default)]
pub struct Quiz {
    /// Whether the last guess was right, once there is one.
    pub verdict: Option<bool>,
    guesses: Vec<Mistake>,
}

impl Quiz {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        FrameContext { step, setter, unit, .. }: FrameContext<'_>,
        answer: Mistake,
    ) {
        let size = vec2((ui.available_width() - ui.spacing().item_spacing.x) / 2.0, 34.0 * unit);
        for pair in order(step).chunks(2) {
            ui.horizontal(|ui| {
                pair.iter().for_each(|guess| self.show_button(ui, *guess, answer, size))
            });
            ui.add_space(8.0 * unit);
        }
        let Some(&guess) = self.guesses.last() else { return };
        let Wording { looks, cure, .. } = wording(guess);
        let (reply, color) = if guess == answer {
            (format!("Right, and it is now mended. {cure}"), style::RIGHT)
        } else {
            (format!("Not that: {looks}. Try again."), style::WARNING)
        };
        let setter = setter.scaled(0.95).colored(color);
        block(ui, typeset::paragraph(&setter, &Prose::literal(&reply), ui.available_width()));
    }

    fn show_button(&mut self, ui: &mut Ui, guess: Mistake, answer: Mistake, size: egui::Vec2) {
        let is_found = self.verdict == Some(true);
        let button =
            Button::new(wording(guess).label).min_size(size).selected(is_found && guess == answer);
        let is_open = if is_found { guess == answer } else { !self.guesses.contains(&guess) };
        if ui.add_enabled(is_open, button).named(guess.name()).clicked() && !is_found {
            self.guesses.push(guess);
            self.verdict = Some(guess == answer);
            ui.ctx().request_repaint();
        }
    }
}

/// Shuffled by the step's title and words, so that a place says nothing and stays the same at each visit.
pub fn order(step: &Step) -> Vec<Mistake> {
    let mut seed: usize =
        (step.title.plain.clone() + &step.prose.plain).bytes().map(usize::from).sum();
    let mut left: Vec<Mistake> =
        Mistake::variants().into_iter().map(|(_, mistake)| mistake).collect();
    let draw = |count| {
        let drawn = left.remove(seed % count);
        seed /= count;
        drawn
    };
    (1..=Mistake::variants().len()).rev().map(draw).collect()
}

struct Wording {
    label: &'static str,
    /// What one would see, if this were the mistake.
    looks: &'static str,
    cure: &'static str,
}

fn wording(mistake: Mistake) -> Wording {
    match mistake {
        Mistake::OpenglDepth => Wording {
            label: "P is OpenGL's",
            looks: "then only the nearest things would be lost, and the rest would be in place",
            cure: "OpenGL's P sends the near plane to −1, and WebGPU cuts all below 0. Use the P for depths from 0 to 1.",
        },
        Mistake::MixedHands => Wording {
            label: "P is left-handed",
            looks: "then all that is ahead would get a negative w, and the volume would point backward",
            cure: "This P puts z in w, not −z, so it sees behind the eye. V is right-handed, so P must be too.",
        },
        Mistake::NotInverted => Wording {
            label: "V is the frame",
            looks: "then the picture would be taken from another place, with the eye in V's last column",
            cure: "The frame takes view space to the world. V goes the other way: use the frame's inverse.",
        },
        Mistake::UpsideDown => Wording {
            label: "P is Vulkan's",
            looks: "then everything would show, but upside down",
            cure: "In Vulkan's NDC, y points down, so its P negates y. WebGPU's points up: drop that minus.",
        },
    }
}
