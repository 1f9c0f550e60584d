//! Writes the HTML that all pages share: the head, the navigation and the footer.
//!
//! A *live figure* is an interactive figure that the WebAssembly module draws in the browser.

use super::course::{Course, Lesson};
use super::{lesson_files, runtime};
use crate::site::html::{Html, Tag};

/// A script that runs before the browser draws anything. It selects the layout for a page with an
/// interactive figure, so that the layout does not change later. The script also starts to download
/// the WebAssembly module, which is the largest file. The script does nothing if the page is opened
/// as a local file, because browsers do not load JavaScript modules from local files.
const START_SCRIPT: &str = r#"<script>
if (location.protocol !== "file:") {
  document.documentElement.classList.add("scripted");
  const link = { rel: "preload", as: "fetch", href: "orbitlens_bg.wasm.gz", crossOrigin: "", fetchPriority: "low" };
  document.head.append(Object.assign(document.createElement("link"), link));
}
</script>"#;
const LIVE_SCRIPT: &str = r#"<script type="module" src="site/live.js" onerror="document.documentElement.classList.remove('scripted')"></script>"#;
const ICON: &str = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E\
    %3Cpath d='M10 1l5 12H5z' fill='%23f00'/%3E%3Cpath d='M6 3l5 12H1z' fill='%23fd0'/%3E%3C/svg%3E";

pub struct Page<'a> {
    pub course: &'a Course,
    pub file: &'a str,
    pub title: &'a str,
    pub description: &'a str,
    /// The class of the `<main>` element, which selects the page's layout in the CSS.
    pub class: &'a str,
    /// The lesson that the page's interactive figure shows. This field is ignored if the site has
    /// no WebAssembly module.
    pub lesson: Option<&'a Lesson>,
}

impl Page<'_> {
    /// Returns the whole page. `write_main` writes the contents of its `<main>` element.
    pub fn text(&self, write_main: impl FnOnce(&mut Html)) -> String {
        let live_lesson = self.lesson.filter(|_| self.course.is_live());
        let mut main = Tag::new("main").attribute("id", "main").class(self.class);
        if let Some(lesson) = live_lesson {
            main = main.attribute("data-lesson", lesson_files::description(lesson));
        }
        let mut html = Html::default();
        html.raw("<!doctype html>\n");
        let mut root = Tag::new("html").attribute("lang", &self.course.language);
        if let Some(lesson) = live_lesson {
            root = root.attribute("style", format!("--caption-lines: {}", caption_lines(lesson)));
        }
        html.element(root, |html| {
            html.element("head", |html| self.write_head(html, live_lesson.is_some()));
            html.raw("\n");
            html.element("body", |html| {
                self.write_navigation(html);
                html.element(main, write_main);
                write_footer(html, live_lesson.is_some());
            });
        });
        html.raw("\n");
        html.into_string()
    }

    fn write_head(&self, html: &mut Html, is_live: bool) {
        html.raw(r#"<meta charset="utf-8">"#);
        html.raw(r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#);
        html.raw(r#"<meta name="color-scheme" content="light dark">"#);
        let site_title = &self.course.title;
        if self.title == site_title {
            html.text_element("title", self.title);
        } else {
            html.text_element("title", &format!("{} · {site_title}", self.title));
        }
        if !self.description.is_empty() {
            let meta = Tag::new("meta").attribute("name", "description");
            html.void_element(meta.attribute("content", self.description));
        }
        html.void_element(Tag::new("link").attribute("rel", "icon").attribute("href", ICON));
        if is_live {
            html.raw(START_SCRIPT);
        }
        html.raw(r#"<link rel="stylesheet" href="site/site.css">"#);
        html.raw(r#"<script defer src="site/reading.js"></script>"#);
        if is_live {
            runtime::write_preloads(html);
            html.raw(LIVE_SCRIPT);
        }
    }

    fn write_navigation(&self, html: &mut Html) {
        let mut links = vec![("course.html", "One page"), ("glossary.html", "Glossary")];
        if self.course.is_live() {
            links.push(("playground.html", "Playground"));
        }
        let link_to = |file: &str| {
            let link = Tag::new("a").attribute("href", file);
            if file == self.file { link.attribute("aria-current", "page") } else { link }
        };
        html.element(Tag::new("header").class("site-header"), |html| {
            html.raw(r##"<a class="skip" href="#main">Skip to the text</a>"##);
            html.text_element(link_to("index.html").class("home"), &self.course.title);
            html.element(Tag::new("nav").attribute("aria-label", "Site"), |html| {
                for (file, label) in links {
                    html.text_element(link_to(file), label);
                }
            });
        });
        html.raw("\n");
    }
}

/// Returns the number of lines to reserve above the interactive figure for the lesson's longest
/// caption.
fn caption_lines(lesson: &Lesson) -> usize {
    /// The number of bytes of text that fit on one line on a phone. Bytes are a better measure than
    /// characters here, because a Chinese character is wider than a Latin letter and also takes
    /// more bytes.
    const LINE_LENGTH: usize = 46;
    let figures = lesson.document.steps.iter().filter_map(|step| step.figure.as_ref());
    let longest = figures.map(|figure| figure.caption.plain.len()).max().unwrap_or(0);
    longest.div_ceil(LINE_LENGTH).clamp(2, 5)
}

fn write_footer(html: &mut Html, is_live: bool) {
    html.element(Tag::new("footer").class("site-footer"), |html| {
        html.text_element(
            "p",
            "Made with orbitlens. Formulas are set in the fonts of KaTeX, which are under the SIL \
             Open Font License.",
        );
        if is_live {
            html.raw(
                r#"<div id="notice" hidden><p role="status"></p><button type="button">Close</button></div>"#,
            );
        }
    });
}

/// Returns a count with its noun, such as "1 step" or "9 steps".
pub fn counted(count: usize, noun: &str) -> String {
    if count == 1 { format!("1 {noun}") } else { format!("{count} {noun}s") }
}
