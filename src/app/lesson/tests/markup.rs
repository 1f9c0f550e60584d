//! Tests of how the text of a step is parsed into paragraphs, other elements and glossary terms.
//! Version 2 of the lesson file uses Markdown, and version 1 does not.

use super::*;
use crate::lesson::article::Element;

fn paragraphs(lesson: &str) -> Vec<String> {
    let state = begin(lesson);
    state.step().prose.plain_paragraphs(&state.evaluator())
}

#[test]
fn version_1_prose_keeps_markdown_characters_as_text() {
    let prose = "- *a* _b_ [c](d) [[e]] <f> `g`";
    assert_eq!(paragraphs(&format!("[[step]]\nprose = '{prose}'")), [prose]);
}

#[test]
fn version_2_prose_loses_its_markup_and_keeps_html_as_text() {
    let prose = "*a* __b__ [c](https://example.org) [[vertex|d]] `*e*`\n\n<script>f</script>";
    let lesson = format!("version = 2\n[[step]]\nprose = '''{prose}'''");
    assert_eq!(paragraphs(&lesson), ["a b c d *e*", "<script>f</script>"]);
}

#[test]
fn a_replaced_term_keeps_its_synonyms() {
    let state = begin("version = 2\nglossary.vertex = 'Mine.'\n[[step]]\nprose = ''");
    assert_eq!(state.step().glossary.find("vertices").unwrap().definition.plain, "Mine.");
}

#[test]
fn a_matrix_continues_after_a_note_and_a_long_fence_may_contain_a_short_one() {
    let text_of = |prose| paragraphs(&format!("version = 2\n[[step]]\nprose = '''{prose}'''"));
    assert_eq!(
        text_of("$$\n[1, 0; # top\n0, 1] # bottom\n$$"),
        text_of("$$\n[1, 0; 0, 1] # top bottom\n$$")
    );
    assert_eq!(text_of("````\n```\n$$\n````"), ["```\n$$"]);
}

#[test]
fn indented_prose_is_not_read_as_code() {
    let lesson = "version = 2\n[[step]]\nprose = '''\n    *One*\n    line.\n\n    Two.\n'''";
    assert_eq!(paragraphs(lesson), ["One line.", "Two."]);
}

#[test]
fn each_kind_of_block_becomes_its_own_element() {
    let document = fixture("lesson-v2");
    let kind = |element: &Element| match element {
        Element::Paragraph(_) => "paragraph",
        Element::Heading(_) => "heading",
        Element::Derivation(_) => "derivation",
        Element::Code(_) => "code",
        Element::List { .. } => "list",
        Element::Quote(_) => "quote",
        Element::Fold { .. } => "fold",
        Element::Rule => "rule",
    };
    let kinds: Vec<&str> = document.steps[0].prose.elements.iter().map(kind).collect();
    assert_eq!(kinds.join(" "), "paragraph paragraph derivation heading list quote rule fold code");
}

#[test]
fn a_term_is_found_by_a_synonym_or_a_plural_and_a_file_can_redefine_it() {
    let state = begin("version = 2\n[glossary]\neye = 'An organ.'\n[[step]]\nprose = ''");
    let glossary = &state.step().glossary;
    for name in ["Vertex", "vertices", "near planes"] {
        assert!(glossary.find(name).is_some(), "{name}");
    }
    assert_eq!(glossary.find("eye").unwrap().definition.plain, "An organ.");
}
