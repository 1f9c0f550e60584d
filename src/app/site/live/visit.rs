//! A *visit* is the state of one step while the page of its lesson is open.
//!
//! A *part* is an element of the step's HTML that can change. A *patch* is a change to one part.

use anyhow::{Context, Result};

use crate::lesson::feedback::TaskStatus;
use crate::lesson::task::Answer;
use crate::lesson::{Slider, StepState, parse_typed_number, slider_text};
use crate::scene::{Placement, depth};
use crate::session::{Event, Session};
use crate::site::html::{Html, Part};
use crate::site::markup::{self, Addresses, DEMO_SWITCH, Linking, StepContext};
use crate::ui::editor::rejection_message;
use crate::ui::figure::Sheet;

/// Something that the reader has done with the HTML controls of a step.
pub enum Action {
    /// The reader has moved the range input of the slider at `index` to `position`.
    Slide {
        index: usize,
        position: f64,
    },
    /// The reader has pressed a key that moves the slider at `index` by `notches` increments.
    Nudge {
        index: usize,
        notches: i32,
    },
    TypeValue {
        index: usize,
        text: String,
    },
    SetSwitch {
        index: usize,
        is_on: bool,
    },
    Choose {
        index: usize,
    },
    Answer {
        text: String,
    },
    Reset,
}

pub struct Visit {
    pub session: Session,
    pub sheet: Sheet,
    pub status: TaskStatus,
    /// The reason why the last change was rejected.
    error: Option<String>,
    /// The reason why the typed answer is not a number.
    answer_error: Option<String>,
    /// The current attributes and contents of the step's HTML elements that can be updated.
    parts: Vec<Part>,
}

impl Visit {
    pub fn new(session: Session, was_solved: bool) -> Self {
        let mut visit = Self {
            session,
            sheet: Sheet::default(),
            status: TaskStatus::Unsolved,
            error: None,
            answer_error: None,
            parts: Vec::new(),
        };
        // The site generator wrote the page's HTML from this same initial state, so these elements
        // match the ones that are already in the page.
        visit.parts = visit.current_parts(false, false);
        visit.status = TaskStatus::at_start(was_solved, false);
        visit
    }

    /// Performs an action. If it is rejected, the reason appears in the step's HTML.
    pub fn perform(&mut self, action: Action) {
        self.error = None;
        if let Err(error) = self.try_perform(action) {
            self.error = Some(error.to_string());
        }
    }

    /// Applies an event to the session. If it is rejected, the reason appears in the step's HTML.
    pub fn apply(&mut self, event: Event) {
        self.error = self.session.apply(event).err().map(|error| rejection_message(&error));
    }

    /// Ends any drag and any animation, because no frames are drawn for a step that is not shown.
    pub fn pause(&mut self) {
        // Neither of these events can be rejected.
        let _ = self.session.apply(Event::Blur {});
        let _ = self.session.apply(Event::Settle {});
    }

    /// Returns the number of elements in the step's HTML that can be updated.
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    fn try_perform(&mut self, action: Action) -> Result<()> {
        let event = match action {
            Action::Slide { index, position } => {
                let slider = self.slider(index)?;
                Event::slide(&slider.target, markup::value_at_position(slider.range, position))
            }
            Action::Nudge { index, notches } => {
                let slider = self.slider(index)?;
                let value = self.state()?.slider_value(&slider.target);
                Event::slide(&slider.target, slider.range.step_by(value, notches))
            }
            Action::TypeValue { index, text } => {
                let slider = self.slider(index)?;
                let value = slider_text::parse_value(slider, &text, &self.state()?.step().symbols)?;
                Event::slide(&slider.target, value)
            }
            Action::SetSwitch { index, is_on } => match self.switch_event(index, is_on) {
                Some(event) => event,
                None => return Ok(()),
            },
            Action::Choose { index } => Event::answer(Answer::Choice(index)),
            Action::Answer { text } => {
                let parsed = parse_typed_number(&text);
                self.answer_error = parsed.as_ref().err().map(ToString::to_string);
                let Ok(number) = parsed else { return Ok(()) };
                Event::answer(Answer::Number(number))
            }
            Action::Reset => self.prepare_reset(),
        };
        self.apply(event);
        Ok(())
    }

    fn state(&self) -> Result<&StepState> {
        self.session.step_state().context("The demo has no sliders.")
    }

    fn slider(&self, index: usize) -> Result<&Slider> {
        self.state()?.step().sliders.get(index).context("The page is out of date. Reload it.")
    }

    /// Returns the event that sets a switch, or `None` if the switch already has that state.
    fn switch_event(&self, index: usize, is_on: bool) -> Option<Event> {
        let (switch, placement) = match self.session.step_state() {
            Some(state) => (*state.step().switches.get(index)?, *state.placement()),
            None => (DEMO_SWITCH, Placement::default()),
        };
        let view = self.session.view();
        if switch.is_on(view, &placement) == is_on {
            return None;
        }
        Some(Event::from_edit(switch.toggle(view, &placement)))
    }

    /// Resets the task's status, the answer error and the figure's view. Returns the event that the
    /// caller must apply to reset the session too.
    fn prepare_reset(&mut self) -> Event {
        self.status = TaskStatus::at_start(self.status != TaskStatus::Unsolved, true);
        self.answer_error = None;
        self.sheet.reset();
        match self.session.step_index() {
            Some(index) => Event::step(index),
            None => Event::Step { number: None },
        }
    }

    /// Returns the changes that bring the page up to date.
    ///
    /// If `restores_inputs` is true, the value of every input is included even if it has not
    /// changed, because the reader may have given the input a value that was rejected.
    /// `lacks_reversed_z` says whether the figure's GPU cannot show the effect of reversed Z.
    pub fn take_patches(&mut self, restores_inputs: bool, lacks_reversed_z: bool) -> Vec<Part> {
        let parts = self.current_parts(true, lacks_reversed_z);
        let mut patches = Vec::new();
        for (old, new) in std::iter::zip(&self.parts, &parts) {
            let mut patch = new.clone();
            patch.attributes.retain(|name, value| {
                old.attributes.get(name) != Some(value)
                    || (restores_inputs && *name == "value" && value.is_some())
            });
            if new.content == old.content {
                patch.content = None;
            }
            if !patch.attributes.is_empty() || patch.content.is_some() {
                patches.push(patch);
            }
        }
        self.parts = parts;
        patches
    }

    fn current_parts(&self, is_live: bool, lacks_reversed_z: bool) -> Vec<Part> {
        let mut html = Html::default();
        let Some(state) = self.session.step_state() else {
            return html.recording_parts(|html| {
                markup::write_demo_controls(html, self.session.view(), is_live);
            });
        };
        let mut warnings = Vec::new();
        if lacks_reversed_z && state.step().teaches_reversed_z() {
            warnings.push(depth::WEBGL_WARNING);
        }
        warnings.extend(self.error.as_deref());
        // The HTML elements that can be updated contain no links, so the real link addresses are
        // not needed.
        let addresses =
            Addresses { linking: &Linking::default(), lesson: "", is_whole_course: false };
        let context = StepContext {
            state,
            addresses,
            is_live,
            status: self.status,
            warnings: &warnings,
            answer_error: self.answer_error.as_deref(),
        };
        html.recording_parts(|html| markup::write_step(html, &context))
    }
}
