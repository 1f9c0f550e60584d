//! The page of one lesson.

use super::course::{Course, Lesson};
use super::glossary_page;
use super::page::{Page, counted};
use crate::site::html::{Html, Tag};
use crate::site::markup::{self, StepContext, TextWriter, page_file, write_figure, write_step};

pub fn text(course: &Course, index: usize) -> String {
    let lesson = &course.lessons[index];
    let page = Page {
        course,
        file: &page_file(&lesson.name),
        title: &lesson.title,
        description: &lesson.summary,
        class: "lesson",
        lesson: Some(lesson),
    };
    page.text(|html| {
        write_header(html, course, index);
        if course.is_live() {
            write_stage(html, course, lesson);
        }
        html.element(Tag::new("div").class("steps"), |html| {
            for state in &lesson.steps {
                let context = StepContext::initial(state, course.addresses(lesson));
                html.recording_parts(|html| write_step(html, &context));
            }
        });
        write_neighbours(html, course, index);
        glossary_page::write_definitions_for_popups(html, course, std::slice::from_ref(lesson));
    })
}

fn write_header(html: &mut Html, course: &Course, index: usize) {
    let lesson = &course.lessons[index];
    html.element(Tag::new("header").class("lesson-header"), |html| {
        write_title(html, course, index, "h1");
        html.element(Tag::new("details").class("step-list"), |html| {
            html.text_element("summary", &counted(lesson.steps.len(), "step"));
            html.element(Tag::new("nav").attribute("aria-label", "Steps"), |html| {
                write_step_links(html, course, lesson);
            });
        });
        if course.is_live() {
            html.text_element(
                Tag::new("p").class("touch-help"),
                "To rotate a figure, swipe sideways, or hold it for a moment and then drag. Use two \
                 fingers to zoom and pan.",
            );
        }
    });
    html.raw("\n");
}

/// Writes the position of a lesson in the course, its title and its summary.
pub fn write_title(html: &mut Html, course: &Course, index: usize, heading: &'static str) {
    let lesson = &course.lessons[index];
    let count = course.lessons.len();
    if count > 1 {
        html.text_element(
            Tag::new("p").class("eyebrow"),
            &format!("Lesson {} of {count}", index + 1),
        );
    }
    html.text_element(Tag::new(heading).class("title"), &lesson.title);
    if !lesson.summary.is_empty() {
        html.text_element(Tag::new("p").class("summary"), &lesson.summary);
    }
}

fn write_step_links(html: &mut Html, course: &Course, lesson: &Lesson) {
    let addresses = course.addresses(lesson);
    html.element("ol", |html| {
        for state in &lesson.steps {
            let step = state.step();
            let evaluator = state.evaluator();
            let text = TextWriter::new(&evaluator, &step.glossary, addresses);
            let link = Tag::new("a").attribute("href", addresses.step_here(step.index));
            html.element("li", |html| {
                html.element(link, |html| markup::write_title(html, step, &text));
            });
        }
    });
}

/// Writes the *stage*, which is the panel that keeps a figure in view while the text scrolls. The
/// stage starts with a copy of the first step's figure. The page's script replaces the copy by the
/// figure of the step that is being read.
fn write_stage(html: &mut Html, course: &Course, lesson: &Lesson) {
    html.element(Tag::new("div").attribute("id", "stage").class("stage"), |html| {
        // Each step has its own figure for screen readers, so they skip this copy.
        html.element(Tag::new("figure").attribute("aria-hidden", true), |html| {
            write_figure(html, &lesson.steps[0], course.addresses(lesson), "eager");
        });
        html.raw(r#"<div id="live-figure"></div>"#);
        let position = Tag::new("span").attribute("id", "position").attribute("aria-hidden", true);
        html.text_element(position, &format!("1 of {}", lesson.steps.len()));
        html.raw(r#"<button type="button" id="collapse" aria-expanded="true" aria-label="Hide the figure">Hide</button>"#);
    });
    html.raw("\n");
}

/// Writes the links to the previous and the next lesson.
fn write_neighbours(html: &mut Html, course: &Course, index: usize) {
    let write_link = |html: &mut Html, relation: &str, label: &str, address: &str, title: &str| {
        let link = Tag::new("a").attribute("rel", relation).attribute("href", address);
        html.element(link, |html| {
            html.text_element(Tag::new("span").class("eyebrow"), label);
            html.text(" ");
            html.text_element("span", title);
        });
    };
    html.element(Tag::new("nav").class("neighbours").attribute("aria-label", "Lessons"), |html| {
        if let Some(previous) = course.lessons[..index].last() {
            let address = course.addresses(previous).page();
            write_link(html, "prev", "Previous lesson", &address, &previous.title);
        }
        match course.lessons.get(index + 1) {
            Some(next) => {
                write_link(
                    html,
                    "next",
                    "Next lesson",
                    &course.addresses(next).page(),
                    &next.title,
                );
            }
            None => write_link(html, "index", "The end", "index.html#contents", "Contents"),
        }
    });
}
