//! Resolves and checks the targets of the links in a lesson's text. A link can lead to a glossary
//! term, a step of the same file, of another file or of a built-in lesson, or a web or email
//! address.

use std::sync::Arc;

use anyhow::Result;

use crate::lesson::course::LESSONS;
use crate::lesson::glossary::Glossary;
use crate::lesson::prose::Link;
use crate::scene::file::table::Field;
use crate::text::{excerpt, nearest, suggestion};

/// The URL schemes that are allowed in external links. Other schemes are not allowed, because
/// opening a URL such as `file:…` could run a program.
const WEB_SCHEMES: [&str; 3] = ["https://", "http://", "mailto:"];

/// The things that the text of one file can link to.
pub struct LinkTargets {
    pub glossary: Arc<Glossary>,
    /// The number of steps in the file.
    pub step_count: usize,
}

impl LinkTargets {
    /// Resolves `[[name]]`, which is a link to a term of the glossary.
    pub fn term(&self, field: &Field<'_>, name: &str) -> Result<Link> {
        if self.glossary.find(name).is_some() {
            return Ok(Link::Term(name.into()));
        }
        let terms = self.glossary.terms();
        let known: Vec<&str> = terms.iter().map(|term| term.name.as_str()).collect();
        let remedy = match nearest(name, &known) {
            Some(similar) => format!("define it under [glossary], or did you mean `{similar}`?"),
            None => "define it under [glossary]".to_owned(),
        };
        Err(field.error(format!("the glossary has no term `{}`; {remedy}", excerpt(name))))
    }

    /// Resolves the address in `[text](address)`. If the kind of address is not supported, warns
    /// the author and returns `None`.
    pub fn address(&self, field: &Field<'_>, address: &str) -> Result<Option<Link>> {
        if let Some(number) = address.strip_prefix('#') {
            let index = step_index(field, number)?;
            if index >= self.step_count {
                let count = self.step_count;
                let cause = format!("this file has no step {number}; choose one from 1 to {count}");
                return Err(field.error(cause));
            }
            return Ok(Some(Link::Step { lesson: None, index }));
        }
        if let Some(target) = address.strip_prefix("lesson:") {
            let (name, number) = target.split_once('#').unwrap_or((target, "1"));
            let lesson = find_lesson(field, name)?;
            let index = step_index(field, number)?;
            // A missing step is only a warning, because the number of steps in a built-in lesson
            // can change between releases.
            if index > 0 && index >= LESSONS[lesson].step_count() {
                field.notice(format!(
                    "that lesson has no step {number}, so the link opens its last step; choose one \
                     from 1 to {}",
                    LESSONS[lesson].step_count()
                ));
            }
            return Ok(Some(Link::Step { lesson: Some(lesson), index }));
        }
        let lower_case = address.to_ascii_lowercase();
        if WEB_SCHEMES.iter().any(|scheme| lower_case.starts_with(scheme)) {
            return Ok(Some(Link::Web(percent_encode(address).into())));
        }
        let (name, number) = address.split_once('#').unwrap_or((address, "1"));
        if name.ends_with(".toml") && !name.contains(['/', '\\', ':']) {
            return Ok(Some(Link::File { name: name.into(), index: step_index(field, number)? }));
        }
        field.notice(format!(
            "the link to `{}` is shown as plain text; start the address with https://, http://, \
             mailto:, lesson: or #, or name a .toml file in the same folder",
            excerpt(address)
        ));
        Ok(None)
    }
}

fn step_index(field: &Field<'_>, number: &str) -> Result<usize> {
    let index = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    index.ok_or_else(|| {
        field.error(format!("`#{}` is not a step; write its number, as in #2", excerpt(number)))
    })
}

fn find_lesson(field: &Field<'_>, name: &str) -> Result<usize> {
    let names = LESSONS.map(|lesson| lesson.name);
    names.iter().position(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let remedy = suggestion(name, &names);
        field.error(format!(
            "there is no built-in lesson `{}` (for your own, write NAME.toml); {remedy}",
            excerpt(name)
        ))
    })
}

/// Percent-encodes the characters that a URL must not contain. The result is safe to pass to a
/// browser, and has no invisible characters.
fn percent_encode(address: &str) -> String {
    use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
    const ESCAPED: &AsciiSet =
        &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`').add(b'\\').add(b'^').add(b'|');
    utf8_percent_encode(address, ESCAPED).to_string()
}
