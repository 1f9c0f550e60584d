//! The buttons and replies of a quiz, in which the learner identifies a mistake in the camera.

use egui::{Button, Ui, vec2};

use super::context::FrameContext;
use crate::lesson::prose::Prose;
use crate::lesson::{Mistake, Quiz};
use crate::text::NamedEnum;
use crate::ui::widgets::{Landmark, add_block};
use crate::ui::{style, typeset};

/// Shows the choices in two columns, and the reply to the last guess. Returns a new guess.
pub fn show(ui: &mut Ui, quiz: &Quiz, context: FrameContext<'_>) -> Option<Mistake> {
    let button_width = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0;
    let button_size = vec2(button_width, 34.0 * context.scale);
    let mut guess = None;
    for row in quiz.choices.chunks(2) {
        ui.horizontal(|ui| {
            for &choice in row {
                let is_found_answer = quiz.is_solved() && choice == quiz.answer;
                let can_guess = !quiz.is_solved() && !quiz.has_guessed(choice);
                let button = Button::new(texts(choice).label).min_size(button_size);
                let button =
                    ui.add_enabled(can_guess || is_found_answer, button.selected(is_found_answer));
                if button.landmark(choice.name()).clicked() && can_guess {
                    guess = Some(choice);
                }
            }
        });
        ui.add_space(8.0 * context.scale);
    }
    if let Some(last_guess) = quiz.last_guess() {
        let texts = texts(last_guess);
        let (reply, color) = if quiz.is_solved() {
            (format!("Right, and it is now fixed. {}", texts.fix), style::SUCCESS)
        } else {
            (format!("No. With that mistake, {}. Try again.", texts.symptom), style::WARNING)
        };
        let typesetter = context.typesetter.scaled(0.95).colored(color);
        add_block(
            ui,
            typeset::paragraph(&typesetter, &Prose::literal(&reply), ui.available_width()),
        );
    }
    guess
}

struct ChoiceTexts {
    label: &'static str,
    /// What the picture would look like with this mistake. It is shown after a wrong guess.
    symptom: &'static str,
    /// The cause and the correction. They are shown after the right guess.
    fix: &'static str,
}

fn texts(mistake: Mistake) -> ChoiceTexts {
    match mistake {
        Mistake::OpenglDepth => ChoiceTexts {
            label: "P is OpenGL's",
            symptom: "only the nearest objects would be missing, and the rest would be in place",
            fix: "OpenGL's P maps the near plane to −1, and WebGPU clips everything below 0. Use \
                  the P for depths from 0 to 1.",
        },
        Mistake::MixedHands => ChoiceTexts {
            label: "P is left-handed",
            symptom: "everything ahead would get a negative w, and the volume would point backward",
            fix: "This P puts z in w, not −z, so it sees behind the eye. V is right-handed, so P \
                  must be too.",
        },
        Mistake::NotInverted => ChoiceTexts {
            label: "V is the frame",
            symptom: "the view would be from another position, with the eye in V's last column",
            fix: "The frame transforms view space to world space. V goes the other way, so use \
                  the frame's inverse.",
        },
        Mistake::UpsideDown => ChoiceTexts {
            label: "P is Vulkan's",
            symptom: "everything would be visible, but upside down",
            fix: "In Vulkan's NDC, y points down, so its P negates y. In WebGPU, y points up, so \
                  remove that minus.",
        },
    }
}
