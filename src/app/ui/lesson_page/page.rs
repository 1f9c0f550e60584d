//! The top level of the lesson page. In each frame, it draws all parts of the page, and then
//! applies the changes that the learner made with them.
//!
//! The page has three tabs: the current step, the table of contents and the glossary. The *figure*
//! is the step's diagram, and its *marks* are the points, lines and other shapes in it. The
//! *picture* is the image that the lesson's camera renders. A [`Visit`] holds the state that is
//! discarded when a step is opened or reset.

use std::sync::Arc;

use anyhow::{Result, anyhow};
use egui::{Rect, Ui};
use serde_json::{Value, json};

use super::areas::{Areas, scale_widgets};
use super::contents;
use super::context::{Change, FrameContext};
use super::figure_panel::FigurePanel;
use super::glossary::GlossaryPage;
use super::links::{LinkInput, LinkPopup};
use super::navigation::{self, Jump, Tab, TopBar};
use super::visit::Visit;
use crate::document::Source;
use crate::formula::Evaluator;
use crate::lesson::feedback::TaskStatus;
use crate::lesson::prose::Link;
use crate::lesson::{ProgressLog, StepState};
use crate::platform;
use crate::session::{Event, Session};
use crate::ui::diagram::Diagram;
use crate::ui::editor::Editor;
use crate::ui::figure::{FramingCache, Panes, TEXT_SIZE};
use crate::ui::typeset::Typesetter;
use crate::ui::{PictureView, ViewsToDraw, style};

const ALTERED_WARNING: &str = "The camera was changed outside this step. Reset puts it back.";

#[derive(Default)]
pub struct Page {
    tab: Tab,
    visit: Option<Visit>,
    /// Whether `visit` must be replaced, because a step has been opened or reset since it was
    /// created.
    is_visit_outdated: bool,
    layout: Option<Layout>,
    framing: FramingCache,
    glossary: GlossaryPage,
    popup: LinkPopup,
}

/// The layout state that is valid for one step and one window size.
struct Layout {
    window: Rect,
    /// The state at the start of the step. The figure uses it to draw faint copies of its marks at
    /// their initial positions.
    initial: StepState,
    figure_panel: FigurePanel,
}

impl Page {
    /// Prepares the page for a newly started step.
    pub fn reset(&mut self) {
        self.tab = Tab::Step;
        self.layout = None;
        self.is_visit_outdated = true;
        self.popup.close();
    }

    /// Shows the page. Returns whether the learner asked for the inspector.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor<'_>,
        picture: &mut PictureView,
        log: &mut ProgressLog,
    ) -> bool {
        let Some(step) = editor.session.step_state().map(|state| state.step().clone()) else {
            return false;
        };
        if std::mem::take(&mut self.is_visit_outdated) || self.visit.is_none() {
            self.visit =
                Some(Visit::begin(editor.session.source(), &step, self.visit.as_ref(), log));
        }
        let areas = Areas::new(ui.available_rect_before_wrap());
        let scale = areas.scale;
        scale_widgets(ui, scale);
        let links = LinkInput::default();
        // Glossary definitions are the same in every step, so they do not use the step's symbols or
        // colours.
        let painter = ui.painter().clone();
        let no_symbols =
            Evaluator::new(Arc::default(), |name| Err(anyhow!("`{name}` has no value")));
        let typesetter = Typesetter::new(&painter, &no_symbols, TEXT_SIZE * scale, style::BRIGHT);

        if self.tab != Tab::Step {
            picture.rect = Rect::ZERO;
        }
        let body_jump = match self.tab {
            Tab::Step => {
                self.show_step(ui, &areas, editor, picture, &links, log);
                navigation::bottom_buttons(ui, areas.buttons, editor.session, &step, scale)
            }
            Tab::Contents => contents::show(ui, areas.body, editor.session, log.progress(), scale),
            Tab::Glossary => {
                if self.glossary.show(ui, areas.body, &step.glossary, &typesetter, &links, scale) {
                    self.close_something();
                    ui.ctx().request_repaint();
                }
                None
            }
        };
        let top_bar = TopBar {
            session: editor.session,
            step: &step,
            tab: self.tab,
            progress: log.progress(),
            lesson_key: self.visit.as_ref().map_or("", |visit| &visit.lesson_key),
            links: &links,
            scale,
        };
        let top_jump = top_bar.show(ui, areas.top_bar);
        let followed_link = self.popup.show(ui, links, &step.glossary, &typesetter, scale);

        let Some(jump) = body_jump.or(top_jump).or(followed_link.map(Jump::FollowLink)) else {
            return false;
        };
        let opens_inspector = matches!(jump, Jump::OpenInspector);
        let result = self.jump(jump, editor.session);
        // Error messages are shown only on the step's tab, so switch to that tab.
        if result.is_err() {
            self.tab = Tab::Step;
        }
        editor.report(result);
        ui.ctx().request_repaint();
        opens_inspector
    }

    /// Closes the popup that defines a term, if it is open. Otherwise closes the table of contents
    /// or the glossary. Returns whether anything was closed.
    pub fn close_something(&mut self) -> bool {
        self.popup.close() || std::mem::take(&mut self.tab) != Tab::Step
    }

    /// Returns the figure, if one is visible.
    pub fn diagram(&self) -> Option<&Diagram> {
        if self.tab != Tab::Step {
            return None;
        }
        self.layout.as_ref()?.figure_panel.panes.diagram()
    }

    /// Returns the 3D views that the renderer must draw for this page.
    pub fn views_to_draw(&self, session: &Session, picture: &PictureView) -> ViewsToDraw {
        match &self.layout {
            Some(layout) if self.tab == Tab::Step => {
                layout.figure_panel.panes.views_to_draw(session, picture)
            }
            _ => ViewsToDraw::default(),
        }
    }

    /// Describes the page for the `ORBITLENS_TRACE` log, which the window tests read.
    pub fn describe(&self, session: &Session) -> Option<Value> {
        let state = session.step_state()?;
        let visit = self.visit.as_ref();
        let sliders = state.step().sliders.iter();
        let values: Value = sliders
            .map(|slider| (slider.target.name(), state.slider_value(&slider.target)))
            .collect();
        Some(json!({
            "altered": state.is_altered(),
            "contents": self.tab == Tab::Contents,
            "glossary": self.tab == Tab::Glossary,
            "definition": self.popup.shown_term(),
            "done": state.is_task_done(),
            "solved": visit.map(|visit| visit.task_status == TaskStatus::Solved),
            "hint": visit.map(|visit| visit.column.task.shows_hint()),
            "scroll": visit.map(|visit| visit.column.scroll_offset),
            "more_text": visit.map(|visit| visit.column.has_more_text()),
            "sliders": values,
            "follow_warning": state.follow_warning(),
        }))
    }

    fn jump(&mut self, jump: Jump, session: &mut Session) -> Result<()> {
        match jump {
            Jump::ToggleTab(tab) => {
                self.tab = if self.tab == tab { Tab::Step } else { tab };
                self.glossary = GlossaryPage::default();
            }
            Jump::OpenInspector => self.tab = Tab::Step,
            Jump::BySteps(offset) => {
                session.change_step(offset)?;
            }
            Jump::ToStep(index) => session.apply(Event::step(index))?,
            Jump::ToLesson(source, index) => session.go_to_lesson(source, index)?,
            Jump::FollowLink(link) => self.follow_link(link, session)?,
            Jump::Leave => session.apply(Event::Step { number: None })?,
        }
        Ok(())
    }

    fn follow_link(&mut self, link: Link, session: &mut Session) -> Result<()> {
        match link {
            Link::Step { lesson: None, index } => self.jump(Jump::ToStep(index), session),
            Link::Step { lesson: Some(lesson), index } => {
                let source = Source::Lesson(lesson);
                // The step index is clamped, because the link may have been written for an earlier
                // release in which that built-in lesson had more steps.
                session.apply(Event::Open { scene: source })?;
                let last = session.document().steps.len().saturating_sub(1);
                session.apply(Event::step(index.min(last)))
            }
            Link::File { name, index } => {
                let path = session.source().folder().join(&*name);
                session.go_to_lesson(Source::File(path), index)
            }
            Link::Web(address) => platform::open_link(&address),
            // `LinkPopup` shows the definition of a glossary term, so nothing is left to do here.
            Link::Term(_) => Ok(()),
        }
    }

    fn show_step(
        &mut self,
        ui: &mut Ui,
        areas: &Areas,
        editor: &mut Editor<'_>,
        picture: &mut PictureView,
        links: &LinkInput,
        log: &mut ProgressLog,
    ) {
        let Some(visit) = &mut self.visit else { return };
        let Some(live_state) = editor.session.step_state_mut() else { return };
        live_state.restore_traced_point();
        visit.update_task(live_state, ui.input(|input| input.pointer.any_down()), log);
        let state = live_state.clone();

        if self.layout.as_ref().is_some_and(|layout| layout.window != areas.window) {
            self.layout = None;
            visit.column.articles.reset_layout();
        }
        let layout = self.layout.get_or_insert_with(|| {
            let initial = state.initial();
            let figure_panel = FigurePanel::new(Panes::new(self.framing.extent(&initial)));
            Layout { window: areas.window, initial, figure_panel }
        });

        let painter = ui.painter().clone();
        let evaluator = state.evaluator();
        let font_size = TEXT_SIZE * areas.scale;
        let context = FrameContext {
            step: state.step(),
            state: &state,
            initial: &layout.initial,
            task_status: visit.task_status,
            typesetter: Typesetter::new(&painter, &evaluator, font_size, style::BRIGHT),
            links,
            scale: areas.scale,
        };
        let mut warnings = Vec::new();
        warnings.extend(picture.depth_warning(editor.session));
        warnings.extend(state.follow_warning());
        warnings.extend(editor.error.as_deref());
        warnings.extend(state.is_altered().then_some(ALTERED_WARNING));

        let mut changes = visit.column.show(ui, areas.column, context, &warnings);
        changes.extend(layout.figure_panel.show(
            ui,
            areas.figure,
            context,
            picture,
            editor.session,
        ));
        for change in changes {
            apply(change, editor);
            ui.ctx().request_repaint();
        }
    }
}

fn apply(change: Change, editor: &mut Editor<'_>) {
    let Some(state) = editor.session.step_state() else { return };
    let event = match change {
        Change::Slide(target, value) => Event::slide(&target, value),
        Change::Toggle(switch) => Event::from_edit(switch.toggle(state.view(), state.placement())),
        Change::Answer(answer) => Event::answer(answer),
    };
    editor.apply(event);
}
