//! The page that contains all lessons, for searching and printing. Its figures are always static
//! images.

use super::course::Course;
use super::page::Page;
use super::{glossary_page, lesson_page};
use crate::site::html::{Html, Tag};
use crate::site::markup::{Addresses, StepContext, encode_for_url, write_step};

const DESCRIPTION: &str = "All lessons on one page, for searching and printing.";

pub fn text(course: &Course) -> String {
    let page = Page {
        course,
        file: "course.html",
        title: "All lessons",
        description: DESCRIPTION,
        class: "course",
        lesson: None,
    };
    page.text(|html| {
        write_header(html, course);
        for (index, lesson) in course.lessons.iter().enumerate() {
            let addresses = Addresses { is_whole_course: true, ..course.addresses(lesson) };
            html.element(Tag::new("article").attribute("id", addresses.lesson_id()), |html| {
                html.element(Tag::new("header").class("lesson-header"), |html| {
                    lesson_page::write_title(html, course, index, "h2");
                    if course.is_live() {
                        let link = Tag::new("a").attribute("href", addresses.page());
                        html.element(Tag::new("p").class("screen-only"), |html| {
                            html.text_element(link, "Open this lesson with live figures");
                        });
                    }
                });
                for state in &lesson.steps {
                    write_step(html, &StepContext::initial(state, addresses));
                }
            });
        }
        glossary_page::write_definitions_for_popups(html, course, &course.lessons);
    })
}

fn write_header(html: &mut Html, course: &Course) {
    html.element(Tag::new("header").class("lesson-header"), |html| {
        html.text_element(Tag::new("h1").class("title"), &course.title);
        html.text_element(Tag::new("p").class("summary screen-only"), DESCRIPTION);
        html.element(
            Tag::new("nav").class("step-list").attribute("aria-label", "Lessons"),
            |html| {
                html.element("ol", |html| {
                    for lesson in &course.lessons {
                        let id = encode_for_url(&course.addresses(lesson).lesson_id());
                        let link = Tag::new("a").attribute("href", format!("#{id}"));
                        html.element("li", |html| html.text_element(link, &lesson.title));
                    }
                });
            },
        );
    });
}
