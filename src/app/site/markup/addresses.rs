//! The names of the site's files, and the addresses that links in a lesson lead to.
//!
//! Every address is relative, and all pages are in one folder. The site therefore works under any
//! path of a host.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::lesson::course::LESSONS;
use crate::lesson::prose::Link;
use crate::lesson::{Glossary, Term};
use crate::text::NamedEnum;
use crate::ui::Theme;

/// Describes what the site contains, and so which link targets exist.
#[derive(Default)]
pub struct Linking {
    /// The indices of the built-in lessons that have a page.
    pub built_in_lessons: Vec<usize>,
    /// The number of steps in each lesson that comes from a file, by the lesson's name.
    pub file_lessons: BTreeMap<String, usize>,
    /// The lesson files that links refer to, but that the site does not contain.
    pub missing_files: RefCell<BTreeSet<String>>,
    /// Whether the site includes the WebAssembly module, which the interactive figures and the
    /// playground page need.
    pub has_runtime: bool,
}

/// Builds the URLs and the HTML `id` attributes that the text of one lesson uses.
#[derive(Clone, Copy)]
pub struct Addresses<'a> {
    pub linking: &'a Linking,
    /// The name of the lesson, which is also the name of its page.
    pub lesson: &'a str,
    /// Whether the text is on the page that contains all lessons.
    pub is_whole_course: bool,
}

impl Addresses<'_> {
    /// Returns the `id` of the element for the step at `index`.
    pub fn step_id(&self, index: usize) -> String {
        if self.is_whole_course {
            format!("{}-step-{}", as_id(self.lesson), index + 1)
        } else {
            format!("step-{}", index + 1)
        }
    }

    /// Returns the HTML `id` of this lesson's `<article>` element. That element is on the page that
    /// shows the whole course.
    pub fn lesson_id(&self) -> String {
        format!("{}-lesson", as_id(self.lesson))
    }

    /// Returns the URL of the step at `index` in this lesson. Unlike [`Self::step_here`], the URL
    /// includes the lesson's page, unless the current page contains all lessons.
    pub fn step(&self, index: usize) -> String {
        let page = if self.is_whole_course { String::new() } else { self.page() };
        page + &self.step_here(index)
    }

    /// Returns the address of a step that is on the current page.
    pub fn step_here(&self, index: usize) -> String {
        format!("#{}", encode_for_url(&self.step_id(index)))
    }

    /// Returns the address of the lesson's own page.
    pub fn page(&self) -> String {
        encode_for_url(&page_file(self.lesson))
    }

    /// Returns the path of a figure's pre-rendered image in the site's folder. `image` is the
    /// step's number, or another name for the image.
    pub fn still_file(&self, image: &str, size_name: &str, theme: Theme) -> String {
        format!("figures/{}/{image}-{size_name}-{}.png", self.lesson, theme.name())
    }

    /// Returns the address of a link, or `None` if the site does not contain its target.
    pub fn link(&self, link: &Link, glossary: &Glossary) -> Option<String> {
        match link {
            Link::Web(address) => Some(address.to_string()),
            Link::Term(name) => self.term(name, glossary),
            Link::Step { lesson: None, index } => Some(self.step(*index)),
            Link::Step { lesson: Some(lesson), index } => self.built_in_step(*lesson, *index),
            Link::File { name, index } => self.file_step(name, *index),
        }
    }

    pub fn term(&self, name: &str, glossary: &Glossary) -> Option<String> {
        let id = term_id(glossary.find(name)?, glossary, self.lesson);
        Some(format!("glossary.html#{}", encode_for_url(&id)))
    }

    fn file_step(&self, file: &str, index: usize) -> Option<String> {
        let lesson = file.strip_suffix(".toml").unwrap_or(file);
        let Some(step_count) = self.linking.file_lessons.get(lesson) else {
            self.linking.missing_files.borrow_mut().insert(file.to_owned());
            return None;
        };
        Some(Addresses { lesson, ..*self }.step(index.min(step_count - 1)))
    }

    fn built_in_step(&self, lesson: usize, index: usize) -> Option<String> {
        let name = LESSONS[lesson].name;
        // The link may have been written for a release in which that lesson had more steps.
        let index = index.min(LESSONS[lesson].step_count() - 1);
        if self.linking.built_in_lessons.contains(&lesson) {
            return Some(Self { lesson: name, ..*self }.step(index));
        }
        let number = index + 1;
        self.linking.has_runtime.then(|| format!("playground.html?lesson={name}&step={number}"))
    }
}

pub fn page_file(lesson: &str) -> String {
    format!("{lesson}.html")
}

/// Returns the HTML `id` of a term on the glossary page. If the term is defined in a lesson file,
/// the `id` includes the name `lesson`, because two files may define the same term differently.
pub fn term_id(term: &Term, glossary: &Glossary, lesson: &str) -> String {
    let name = as_id(&term.name);
    if glossary.is_from_file(term) {
        format!("term-{name}~{}", as_id(lesson))
    } else {
        format!("term-{name}")
    }
}

/// Converts a name to an HTML `id`, which may not contain white space. Each white space character
/// becomes an underscore. Each original underscore is doubled, so that `a b` and `a_b` stay
/// different.
fn as_id(name: &str) -> String {
    name.replace('_', "__").replace(char::is_whitespace, "_")
}

/// Percent-encodes a relative path or a fragment.
pub fn encode_for_url(text: &str) -> String {
    const ENCODED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~').remove(b'/');
    utf8_percent_encode(text, ENCODED).to_string()
}
