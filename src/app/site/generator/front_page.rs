//! Writes the front page: an introduction, a demo, and the table of contents.

use anyhow::Result;
use serde_json::json;

use super::course::{Course, Lesson};
use super::page::{Page, counted};
use super::{lesson_files, stills};
use crate::session::Session;
use crate::site::html::{Html, Tag};
use crate::site::markup::{FigureSize, encode_for_url, write_demo_controls, write_thumbnail};

const COURSE_INTRODUCTION: &str = "Every 3D program must decide which pixel each point lands on. \
    This course derives the matrices that do it, one figure at a time, and ends with your own orbit \
    control. You need only school trigonometry and a little programming.";

pub fn text(course: &Course) -> Result<String> {
    let first_lesson = &course.lessons[0];
    let demo = first_lesson.session(0)?;
    let introduction = introduction(course);
    let page = Page {
        course,
        file: "index.html",
        title: &course.title,
        description: &introduction,
        class: "front",
        lesson: Some(first_lesson),
    };
    Ok(page.text(|html| {
        html.element(Tag::new("div").class("hero"), |html| {
            html.element("header", |html| {
                html.text_element(Tag::new("h1").class("title"), &course.title);
                html.text_element(Tag::new("p").class("summary"), &introduction);
                let start = Tag::new("a").attribute("id", "start").class("button");
                let start = start.attribute("href", course.addresses(first_lesson).page());
                html.element("p", |html| html.text_element(start, "Start the first lesson"));
            });
            write_demo(html, course, &demo);
        });
        html.text_element(Tag::new("h2").attribute("id", "contents"), "Contents");
        html.element(Tag::new("ol").class("cards"), |html| {
            for (index, lesson) in course.lessons.iter().enumerate() {
                write_card(html, course, lesson, index + 1);
            }
        });
    }))
}

fn introduction(course: &Course) -> String {
    if course.is_built_in {
        return COURSE_INTRODUCTION.to_owned();
    }
    let lessons = counted(course.lessons.len(), "lesson");
    let steps = counted(course.lessons.iter().map(|lesson| lesson.steps.len()).sum(), "step");
    let figures = if course.is_live() { "a figure that you can move" } else { "a figure" };
    format!("{lessons} in {steps}. Each step has {figures}.")
}

/// Writes the HTML of the front page's demo, which shows the 3D scene of the first lesson.
fn write_demo(html: &mut Html, course: &Course, demo: &Session) {
    let lesson = &course.lessons[0];
    let image = Tag::new("img")
        .attribute("src", encode_for_url(&stills::demo_file(course)))
        .attribute("width", FigureSize::DEMO.points.x)
        .attribute("height", FigureSize::DEMO.points.y)
        .attribute(
            "alt",
            format!("The scene of the lesson “{}”, as its camera sees it.", lesson.title),
        );
    html.element(Tag::new("div").attribute("id", "demo"), |html| {
        let caption = if course.is_built_in {
            "Four triangles, seen through the camera that you will build"
        } else {
            "The scene of the first lesson"
        };
        html.text_element(Tag::new("p").class("caption"), caption);
        html.element(Tag::new("div").class("screen"), |html| {
            html.void_element(image);
            if course.is_live() {
                html.raw(r#"<div id="live-figure"></div>"#);
            }
        });
        if course.is_live() {
            html.recording_parts(|html| write_demo_controls(html, demo.view(), false));
        }
    });
}

fn write_card(html: &mut Html, course: &Course, lesson: &Lesson, number: usize) {
    let addresses = course.addresses(lesson);
    let steps = &lesson.document.steps;
    let task_count = steps.iter().filter(|step| step.has_checked_task()).count();
    let mut card = Tag::new("li");
    if course.is_live() {
        let step_ids: Vec<&str> = steps.iter().map(|step| step.id.as_str()).collect();
        let description = json!({
            "name": lesson_files::progress_name(lesson),
            "isBuiltIn": lesson.built_in_index.is_some(),
            "stepIds": step_ids,
            "taskCount": task_count,
        });
        card = card.attribute("data-progress", description);
    }
    html.element(card, |html| {
        write_thumbnail(html, addresses, stills::thumbnail_step(lesson));
        html.element("h3", |html| {
            html.element(Tag::new("a").attribute("href", addresses.page()), |html| {
                html.text_element(Tag::new("span").class("number"), &number.to_string());
                html.text(&format!(" {}", lesson.title));
            });
        });
        html.text_element("p", &lesson.summary);
        html.element(Tag::new("p").class("facts"), |html| {
            html.text(&counted(steps.len(), "step"));
            html.text_element(Tag::new("span").class("solved"), "");
        });
    });
    html.raw("\n");
}
