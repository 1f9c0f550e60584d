//! The glossary, both as a page of its own and as hidden definitions in the page of a lesson.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::anyhow;

use super::course::{Course, Lesson};
use super::page::Page;
use crate::formula::Evaluator;
use crate::lesson::{Glossary, Term};
use crate::site::html::{Html, Tag};
use crate::site::markup::{TextWriter, encode_for_url, term_id};

const DESCRIPTION: &str = "The terms that the lessons use, in alphabetical order.";

struct Entry<'a> {
    id: String,
    term: &'a Term,
    glossary: &'a Glossary,
    lesson: &'a Lesson,
}

pub fn text(course: &Course) -> String {
    let page = Page {
        course,
        file: "glossary.html",
        title: "Glossary",
        description: DESCRIPTION,
        class: "glossary",
        lesson: None,
    };
    page.text(|html| {
        html.element(Tag::new("header").class("lesson-header"), |html| {
            html.text_element(Tag::new("h1").class("title"), "Glossary");
            html.text_element(Tag::new("p").class("summary"), DESCRIPTION);
        });
        write_initials(html, course);
        html.element("dl", |html| write_entries(html, course, &course.lessons));
    })
}

/// Writes a link to the first term with each initial letter.
fn write_initials(html: &mut Html, course: &Course) {
    let initial = |entry: &Entry<'_>| entry.term.sort_key().chars().next().unwrap_or_default();
    html.element(Tag::new("nav").class("initials").attribute("aria-label", "Initials"), |html| {
        for group in entries(&course.lessons).chunk_by(|a, b| initial(a) == initial(b)) {
            let link =
                Tag::new("a").attribute("href", format!("#{}", encode_for_url(&group[0].id)));
            html.text_element(link, &initial(&group[0]).to_uppercase().to_string());
        }
    });
}

/// Writes the definitions that the page's script shows when the reader points at a term.
pub fn write_definitions_for_popups(html: &mut Html, course: &Course, lessons: &[Lesson]) {
    html.element(Tag::new("dl").attribute("id", "definitions").attribute("hidden", ""), |html| {
        write_entries(html, course, lessons);
    });
}

fn write_entries(html: &mut Html, course: &Course, lessons: &[Lesson]) {
    // A glossary definition does not belong to a lesson step, so its formulas cannot use a step's
    // variables or their colours.
    let no_symbols = Evaluator::new(Arc::default(), |name| Err(anyhow!("`{name}` has no value")));
    for Entry { id, term, glossary, lesson } in entries(lessons) {
        let addresses = course.addresses(lesson);
        html.element(Tag::new("div").attribute("id", id), |html| {
            html.element("dt", |html| {
                html.text(&term.name);
                if glossary.is_from_file(term) && lessons.len() > 1 {
                    let source = format!(" in {}", lesson.title);
                    html.text_element(Tag::new("span").class("source"), &source);
                }
            });
            html.element("dd", |html| {
                TextWriter::new(&no_symbols, glossary, addresses).prose(html, &term.definition);
            });
        });
        html.raw("\n");
    }
}

/// Returns each term of the lessons once, in alphabetical order.
fn entries(lessons: &[Lesson]) -> Vec<Entry<'_>> {
    let mut sorted = BTreeMap::new();
    for lesson in lessons {
        // All steps of a lesson share one glossary.
        let glossary = &*lesson.document.steps[0].glossary;
        for term in glossary.terms() {
            let id = term_id(term, glossary, &lesson.name);
            let key = (term.sort_key(), id.clone());
            sorted.entry(key).or_insert(Entry { id, term, glossary, lesson });
        }
    }
    sorted.into_values().collect()
}
