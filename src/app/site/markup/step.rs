//! Writes one step: its heading, its figure, its text, its controls and its task.

use super::addresses::Addresses;
use super::context::StepContext;
use super::description::description;
use super::prose::{TextWriter, write_code};
use super::{controls, gestures, stills, task};
use crate::lesson::{Space, Step, StepState};
use crate::site::html::{Html, Tag};
use crate::text::NamedEnum;

pub fn write_step(html: &mut Html, context: &StepContext<'_>) {
    let step = context.state.step();
    let evaluator = context.state.evaluator();
    let text = TextWriter::new(&evaluator, &step.glossary, context.addresses);
    let id = context.addresses.step_id(step.index);
    html.element(Tag::new("section").class("step").attribute("id", id), |html| {
        write_header(html, step, &text);
        // On a page with an interactive figure, the images load lazily, so that they do not delay
        // the download of the WebAssembly module.
        let Addresses { linking, is_whole_course, .. } = context.addresses;
        let loading = if linking.has_runtime && !is_whole_course { "lazy" } else { "eager" };
        html.element("figure", |html| {
            write_figure(html, context.state, context.addresses, loading)
        });
        html.element(Tag::new("div").class("text"), |html| {
            text.article(html, &step.prose);
            if !step.formulas.is_empty() {
                text.derivation(html, &step.formulas);
            }
            if !step.code.is_empty() {
                write_listing(html, &step.code);
            }
            write_workbench(html, context, &text);
            if let Some(task) = &step.task {
                task::write_task(html, task, context, &text);
            }
            write_footer(html, context.is_live);
        });
    });
    html.raw("\n");
}

/// Writes the contents of a step's `<figure>`. `loading` is the value of the `loading` attribute of
/// its `<img>`.
pub fn write_figure(html: &mut Html, state: &StepState, addresses: Addresses<'_>, loading: &str) {
    let step = state.step();
    let evaluator = state.evaluator();
    let text = TextWriter::new(&evaluator, &step.glossary, addresses);
    html.element("figcaption", |html| {
        if let Some(figure) = &step.figure {
            html.element("span", |html| text.prose(html, &figure.caption));
        }
    });
    let image = Tag::new("img").attribute("loading", loading).attribute("alt", description(state));
    stills::write_still(html, addresses, step.index + 1, image);
    gestures::write_step_gestures(html, state);
}

fn write_header(html: &mut Html, step: &Step, text: &TextWriter<'_>) {
    let number = (step.index + 1).to_string();
    html.element("header", |html| {
        let heading = if text.addresses.is_whole_course { "h3" } else { "h2" };
        let link = Tag::new("a").attribute("href", text.addresses.step_here(step.index));
        html.element(heading, |html| {
            html.element(link, |html| {
                if !step.title.is_empty() {
                    html.text_element(Tag::new("span").class("number"), &number);
                    html.text(" ");
                }
                write_title(html, step, text);
            });
        });
        if !step.spaces.is_empty() {
            write_spaces(html, step, text);
        }
    });
}

/// Writes the title of a step as the text of a link. A step without a title is named by its number.
pub fn write_title(html: &mut Html, step: &Step, text: &TextWriter<'_>) {
    if step.title.is_empty() {
        html.text(&format!("Step {}", step.index + 1));
    } else {
        text.inside_control().prose(html, &step.title);
    }
}

/// Writes the coordinate spaces that a vertex passes through, and highlights the spaces that this
/// step is about.
fn write_spaces(html: &mut Html, step: &Step, text: &TextWriter<'_>) {
    let list = Tag::new("ol").class("spaces").attribute("aria-label", "Coordinate spaces");
    html.element(list, |html| {
        for (name, space) in Space::variants() {
            let mut item = Tag::new("li");
            if step.spaces.contains(&space) {
                item = item.attribute("aria-current", true);
            }
            // The names of the coordinate spaces are not links, because a keyboard user would have
            // to tab through six links in each step.
            let mut term = Tag::new("span").class("term");
            if let Some(address) = text.addresses.term(space.term(), &step.glossary) {
                term = term.attribute("data-href", address);
            }
            html.element(item, |html| html.text_element(term, name));
        }
    });
}

fn write_listing(html: &mut Html, code: &str) {
    html.element(Tag::new("div").class("listing"), |html| {
        html.element(Tag::new("p").class("label"), |html| {
            html.text("In code");
            html.text_element(Tag::new("button").attribute("type", "button").class("copy"), "Copy");
        });
        write_code(html, code);
    });
}

/// Writes the step's sliders and switches, any warnings, and the calculations that are shown below
/// the controls.
fn write_workbench(html: &mut Html, context: &StepContext<'_>, text: &TextWriter<'_>) {
    let step = context.state.step();
    let write_warnings = |html: &mut Html| {
        let tag = Tag::new("div").class("warnings").attribute("aria-live", "polite");
        html.element(tag.live_content(), |html| {
            for warning in context.warnings.iter().copied().chain(context.state.follow_warning()) {
                html.text_element("p", warning);
            }
        });
    };
    if step.sliders.is_empty() && step.switches.is_empty() && step.working.is_empty() {
        return write_warnings(html);
    }
    html.element(Tag::new("div").class("workbench"), |html| {
        controls::write_controls(html, context.state, text, context.is_live);
        write_warnings(html);
        for lines in &step.working {
            text.working(html, lines, &step.highlights);
        }
    });
}

fn write_footer(html: &mut Html, is_live: bool) {
    html.element(Tag::new("p").class("actions"), |html| {
        for (action, label) in
            [("focus-figure", "Move the figure with the keyboard"), ("reset", "Reset")]
        {
            let button = Tag::new("button")
                .attribute("type", "button")
                .attribute("data-action", action)
                .live_flag("disabled", !is_live);
            html.text_element(button, label);
        }
    });
}
