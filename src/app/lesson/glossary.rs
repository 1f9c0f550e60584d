//! The terms that a lesson's text can link to, and their definitions.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::prose::Prose;

/// A set of terms. The glossary of a lesson file extends the built-in glossary.
#[derive(Default)]
pub struct Glossary {
    terms: Vec<Term>,
    /// The index in `terms` for each normalised name and synonym.
    indices: BTreeMap<String, usize>,
    /// The glossary that is searched if this one does not have a term.
    base: Option<Arc<Glossary>>,
}

pub struct Term {
    pub name: String,
    pub definition: Prose,
}

impl Term {
    /// Returns the text by which terms are sorted. A common accented letter sorts like its plain form.
    pub fn sort_key(&self) -> String {
        const ACCENTED: &str = "àáâãäåçèéêëìíîïñòóôõöøùúûüý";
        const PLAIN: &str = "aaaaaaceeeeiiiinoooooouuuuy";
        let without_accent = |letter: char| {
            let mut pairs = ACCENTED.chars().zip(PLAIN.chars());
            pairs.find(|(accented, _)| *accented == letter).map_or(letter, |(_, plain)| plain)
        };
        normalize(&self.name).chars().map(without_accent).collect()
    }
}

impl Glossary {
    pub fn extending(base: Arc<Self>) -> Self {
        Self { base: Some(base), ..Self::default() }
    }

    /// Adds a term with an empty definition, and returns its index for [`Self::define`].
    ///
    /// All terms are added before any is defined, because definitions can link to each other. If
    /// another term of this glossary already uses the name or one of the synonyms, that name or
    /// synonym is returned as the error.
    pub fn add<'a>(&mut self, name: &'a str, synonyms: &[&'a str]) -> Result<usize, &'a str> {
        let index = self.terms.len();
        for spelling in std::iter::once(name).chain(synonyms.iter().copied()) {
            let previous = self.indices.insert(normalize(spelling), index);
            if previous.is_some_and(|previous| previous != index) {
                return Err(spelling);
            }
        }
        self.terms.push(Term { name: name.to_owned(), definition: Prose::default() });
        Ok(index)
    }

    pub fn define(&mut self, index: usize, definition: Prose) {
        self.terms[index].definition = definition;
    }

    /// Looks up a name or a synonym, in any letter case. A plural that ends in "s" is found too.
    pub fn find(&self, name: &str) -> Option<&Term> {
        let name = normalize(name);
        self.find_normalized(&name).or_else(|| self.find_normalized(name.strip_suffix('s')?))
    }

    /// Returns whether a lesson file defines `term`, which must be a term of this glossary. Otherwise
    /// the term is built in.
    pub fn is_from_file(&self, term: &Term) -> bool {
        self.base.is_some() && self.indices.contains_key(&normalize(&term.name))
    }

    /// Returns all terms in alphabetical order.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms = self.base.as_deref().map_or_else(Vec::new, Self::terms);
        terms.retain(|term| !self.indices.contains_key(&normalize(&term.name)));
        terms.extend(&self.terms);
        terms.sort_by_cached_key(|term| term.sort_key());
        terms
    }

    fn find_normalized(&self, name: &str) -> Option<&Term> {
        match self.indices.get(name) {
            Some(index) => Some(&self.terms[*index]),
            None => {
                // `name` may be a synonym of a built-in term that this glossary has replaced.
                let term = self.base.as_ref()?.find_normalized(name)?;
                let replacement = self.indices.get(&normalize(&term.name));
                Some(replacement.map_or(term, |index| &self.terms[*index]))
            }
        }
    }
}

fn normalize(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}
