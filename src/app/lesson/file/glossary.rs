//! Reads the `[glossary]` table of a lesson file, and the built-in glossary.

use std::sync::{Arc, LazyLock};

use anyhow::Result;

use super::links::LinkTargets;
use super::markdown::MarkdownReader;
use crate::formula::Formula;
use crate::lesson::glossary::Glossary;
use crate::lesson::prose::Prose;
use crate::scene::file::table::{Field, Table, TomlFile};
use crate::text::{excerpt, printable};

const MAX_TERMS: usize = 500;
/// The maximum number of characters in a definition. A definition is shown in a popup, which must
/// fit in a small window.
const MAX_DEFINITION_LENGTH: usize = 800;
const MAX_NAME_LENGTH: usize = 80;

static BUILT_IN: LazyLock<Arc<Glossary>> = LazyLock::new(|| {
    let read = || {
        let file = TomlFile::parse(include_str!("../../../../assets/glossary.toml"), "glossary")?;
        read_terms(&file.root(), Glossary::default)
    };
    read().expect("the tests check that the built-in glossary is valid")
});

/// Returns the built-in glossary, extended by the terms of the file.
pub fn read(root: &Table<'_>) -> Result<Arc<Glossary>> {
    let Some(field) = root.get("glossary") else { return Ok(BUILT_IN.clone()) };
    field.require_version(2)?;
    read_terms(root, || Glossary::extending(BUILT_IN.clone()))
}

/// One term, as it is written in the file.
struct Entry<'a> {
    name: String,
    synonyms: Vec<&'a str>,
    definition: Field<'a>,
}

fn read_terms(root: &Table<'_>, empty_glossary: impl Fn() -> Glossary) -> Result<Arc<Glossary>> {
    let fields = root.entries_of("glossary")?;
    if fields.len() > MAX_TERMS {
        let cause = format!("this exceeds the limit of {MAX_TERMS} terms; use fewer");
        return Err(root.error_at("glossary", cause));
    }
    let entries: Vec<Entry<'_>> =
        fields.iter().map(|(name, field)| read_entry(name, field)).collect::<Result<_>>()?;

    // Definitions can link to each other. So all names are collected first, and the links are then
    // checked against those names.
    let mut names_only = empty_glossary();
    for entry in &entries {
        add(&mut names_only, entry)?;
    }
    let step_count = root.array_of_tables("step")?.len();
    let links = LinkTargets { glossary: Arc::new(names_only), step_count };

    let mut glossary = empty_glossary();
    for entry in &entries {
        let index = add(&mut glossary, entry)?;
        glossary.define(index, read_definition(&entry.definition, &links)?);
    }
    Ok(Arc::new(glossary))
}

/// Reads `"definition"` or `{ is = "definition", also = ["synonym"] }`.
fn read_entry<'a>(name: &str, field: &Field<'a>) -> Result<Entry<'a>> {
    if name.trim().is_empty() || name.chars().count() > MAX_NAME_LENGTH {
        let cause = format!("a term must have 1 to {MAX_NAME_LENGTH} characters; rename it");
        return Err(field.error(cause));
    }
    let name = printable(name);
    if !field.is_table() {
        return Ok(Entry { name, synonyms: Vec::new(), definition: field.clone() });
    }
    let table = field.table(&["is", "also"])?;
    let definition = table.required("is", |field| Ok(field.clone()))?;
    Ok(Entry { name, synonyms: table.list("also", Field::text)?, definition })
}

fn add(glossary: &mut Glossary, entry: &Entry<'_>) -> Result<usize> {
    glossary.add(&entry.name, &entry.synonyms).map_err(|name| {
        let cause = format!("another term already has the name `{}`; remove one", excerpt(name));
        entry.definition.error(cause)
    })
}

fn read_definition(field: &Field<'_>, links: &LinkTargets) -> Result<Prose> {
    if field.text()?.chars().count() > MAX_DEFINITION_LENGTH {
        let cause =
            format!("this exceeds the limit of {MAX_DEFINITION_LENGTH} characters; shorten it");
        return Err(field.error(cause));
    }
    MarkdownReader { links, check_formulas: &reject_live_values }.paragraph(field)
}

/// Returns an error if a formula contains a *live value*, such as `{near}`, which displays the
/// current value of an expression. A glossary entry does not belong to a step, so there is no
/// camera that could provide the value.
fn reject_live_values(field: &Field<'_>, formulas: &[Formula]) -> Result<()> {
    if formulas.iter().flat_map(Formula::nodes).any(|node| matches!(node, Formula::Live(..))) {
        return Err(field.error("a definition cannot show a current value; remove the { }"));
    }
    Ok(())
}
