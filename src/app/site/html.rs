//! Writes HTML, and records the elements that can change while the page is open.
//!
//! An attribute or the content of an element is *live* if it can change, for example when a slider
//! moves. A *part* is an element that has a live attribute or live content. Parts are numbered, so
//! that the page's script can find and update them.
//!
//! The names of elements and attributes are `&'static str`, and all other text is escaped. Text
//! from a lesson file therefore cannot become markup.

use std::collections::BTreeMap;

use serde::Serialize;

/// The start tag of an element.
pub struct Tag {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    live_attributes: BTreeMap<&'static str, Option<String>>,
    has_live_content: bool,
}

impl From<&'static str> for Tag {
    fn from(name: &'static str) -> Self {
        Self::new(name)
    }
}

impl Tag {
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            attributes: Vec::new(),
            live_attributes: BTreeMap::new(),
            has_live_content: false,
        }
    }

    pub fn attribute(mut self, name: &'static str, value: impl ToString) -> Self {
        self.attributes.push((name, value.to_string()));
        self
    }

    pub fn class(self, value: impl ToString) -> Self {
        self.attribute("class", value)
    }

    /// Adds an attribute that can change while the page is open. If `value` is `None`, the
    /// attribute is currently absent.
    pub fn live_attribute(mut self, name: &'static str, value: Option<impl ToString>) -> Self {
        self.live_attributes.insert(name, value.map(|value| value.to_string()));
        self
    }

    /// Adds a boolean attribute that can change, such as `hidden`.
    pub fn live_flag(self, name: &'static str, is_set: bool) -> Self {
        self.live_attribute(name, is_set.then_some(""))
    }

    /// Declares that the contents of the element can change.
    pub fn live_content(self) -> Self {
        Self { has_live_content: true, ..self }
    }
}

/// The current state of one HTML element that can change while the page is open. The page's script
/// finds the element by its `data-part` attribute, which holds `number`.
///
/// `Patch` in `web/site/patches.js` has the same fields.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Part {
    pub number: usize,
    pub attributes: BTreeMap<&'static str, Option<String>>,
    /// The HTML inside the element, or `None` if that HTML never changes.
    pub content: Option<String>,
}

#[derive(Default)]
pub struct Html {
    text: String,
    /// The changeable elements that have been written so far, or `None` if they are not being
    /// recorded.
    parts: Option<Vec<Part>>,
}

impl Html {
    pub fn into_string(self) -> String {
        self.text
    }

    /// Calls `write`, and returns a [`Part`] for each changeable element that `write` has written,
    /// numbered from 0. `write` must write the same sequence of changeable elements for every state
    /// of a step, because the page's script finds an element by its number.
    pub fn recording_parts(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Part> {
        let outer_parts = self.parts.replace(Vec::new());
        write(self);
        std::mem::replace(&mut self.parts, outer_parts).unwrap_or_default()
    }

    /// Calls `write` without recording any [`Part`], so the page's script cannot update the written
    /// elements individually.
    pub fn without_parts(&mut self, write: impl FnOnce(&mut Self)) {
        let parts = self.parts.take();
        write(self);
        self.parts = parts;
    }

    pub fn text(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '&' => self.text.push_str("&amp;"),
                '<' => self.text.push_str("&lt;"),
                '>' => self.text.push_str("&gt;"),
                '"' => self.text.push_str("&quot;"),
                _ => self.text.push(character),
            }
        }
    }

    /// Writes markup from the program's own source code, without escaping it.
    pub fn raw(&mut self, markup: &'static str) {
        self.text.push_str(markup);
    }

    /// Writes an element, and calls `write_content` for its contents.
    pub fn element(&mut self, tag: impl Into<Tag>, write_content: impl FnOnce(&mut Self)) {
        let tag = tag.into();
        let name = tag.name;
        let has_live_content = tag.has_live_content;
        let part_number = self.start_tag(tag);
        if has_live_content && let Some(number) = part_number {
            let start = self.text.len();
            // The page's script replaces the whole content at once, so the elements inside the
            // content do not need to be recorded separately.
            self.without_parts(write_content);
            if let Some(parts) = &mut self.parts {
                parts[number].content = Some(self.text[start..].to_owned());
            }
        } else {
            write_content(self);
        }
        self.text.extend(["</", name, ">"]);
    }

    /// Writes an element that contains only text.
    pub fn text_element(&mut self, tag: impl Into<Tag>, text: &str) {
        self.element(tag, |html| html.text(text));
    }

    /// Writes an element that has no end tag, such as `<img>`.
    pub fn void_element(&mut self, tag: impl Into<Tag>) {
        self.start_tag(tag.into());
    }

    /// Writes a start tag. If the element's attributes or content can change, and recording is on,
    /// this also records the element as a [`Part`] and returns its number.
    fn start_tag(&mut self, tag: Tag) -> Option<usize> {
        self.text.extend(["<", tag.name]);
        for (name, value) in &tag.attributes {
            self.write_attribute(name, value);
        }
        for (name, value) in &tag.live_attributes {
            if let Some(value) = value {
                self.write_attribute(name, value);
            }
        }
        let mut part_number = None;
        if let Some(parts) = &mut self.parts
            && (tag.has_live_content || !tag.live_attributes.is_empty())
        {
            let number = parts.len();
            parts.push(Part { number, attributes: tag.live_attributes, content: None });
            self.write_attribute("data-part", &number.to_string());
            part_number = Some(number);
        }
        self.text.push('>');
        part_number
    }

    fn write_attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        self.text(value);
        self.text.push('"');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_attributes_are_escaped() {
        let mut html = Html::default();
        html.text_element(Tag::new("p").attribute("title", "\"><b>"), "</p>&amp;");
        assert_eq!(html.into_string(), r#"<p title="&quot;&gt;&lt;b&gt;">&lt;/p&gt;&amp;amp;</p>"#);
    }

    #[test]
    fn only_the_outermost_live_content_is_a_part() {
        let mut html = Html::default();
        let parts = html.recording_parts(|html| {
            html.element(Tag::new("p").live_flag("hidden", false), |html| {
                html.element(Tag::new("b").live_content(), |html| {
                    html.text_element(Tag::new("i").live_content(), "x");
                });
            });
        });
        assert_eq!(html.into_string(), r#"<p data-part="0"><b data-part="1"><i>x</i></b></p>"#);
        assert_eq!(parts.len(), 2);
        assert_eq!(parts[0].attributes["hidden"], None);
        assert_eq!(parts[1].content.as_deref(), Some("<i>x</i>"));
    }
}
