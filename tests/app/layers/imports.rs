//! Finds which modules of a crate each module refers to, by reading the tokens of its source.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A path from the crate root, such as `["scene", "pick"]`. The root itself is the empty path.
pub type ItemPath = Vec<String>;

/// The paths that one source file contains, outside its `#[cfg(test)]` items.
#[derive(Default)]
struct Module {
    /// The child modules that are declared with `mod name;`.
    children: BTreeSet<String>,
    /// Every path into the crate, with the name that it brings into scope if it is in a `use`.
    paths: Vec<(ItemPath, Option<String>)>,
}

pub struct Crate {
    modules: BTreeMap<ItemPath, Module>,
}

impl Crate {
    /// Reads the crate whose root is the file `root`.
    pub fn read(root: &Path) -> Self {
        Self::from_sources(|module| {
            let base = root.with_file_name("").join(module.join("/"));
            let candidates = [base.with_extension("rs"), base.join("mod.rs")];
            let file = match module {
                [] => root,
                _ => candidates.iter().find(|file| file.is_file()).unwrap(),
            };
            std::fs::read_to_string(file).unwrap()
        })
    }

    /// Reads a crate from a function that returns the source code of each module.
    pub fn from_sources(source_of: impl Fn(&[String]) -> String) -> Self {
        let mut modules = BTreeMap::new();
        let mut pending = vec![ItemPath::new()];
        while let Some(path) = pending.pop() {
            let tokens = without_test_items(source_of(&path).parse().unwrap());
            let mut module = Module { children: declared_modules(&tokens), paths: Vec::new() };
            module.scan(&tokens, &path);
            pending.extend(module.children.iter().map(|child| joined(&path, child)));
            modules.insert(path, module);
        }
        Self { modules }
    }

    /// Returns each pair of a module and another module that defines something that it refers to.
    pub fn dependencies(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut dependencies = BTreeSet::new();
        for (from, module) in &self.modules {
            for (path, _) in &module.paths {
                // After such an import, the paths in the file would no longer show their origin.
                let imported = path.strip_suffix(&["*".to_owned()]).unwrap_or(path);
                assert!(
                    imported.len() >= from.len() || !from.starts_with(imported),
                    "{from:?} imports its ancestor {path:?} as a whole; import the items by name"
                );
                let to = self.defining_module(path);
                if *from != to {
                    dependencies.insert((from.clone(), to));
                }
            }
        }
        dependencies
    }

    /// Returns the module that defines the item at `path`, following re-exports.
    fn defining_module(&self, path: &[String]) -> ItemPath {
        let length = (0..=path.len()).rfind(|length| self.modules.contains_key(&path[..*length]));
        let (module, rest) = path.split_at(length.unwrap());
        if let Some((name, rest)) = rest.split_first() {
            for (target, imported_as) in &self.modules[module].paths {
                // An inline module may import an item of its own file, which is not a re-export.
                if imported_as.as_ref() == Some(name) && *target != joined(module, name) {
                    return self.defining_module(&[target, rest].concat());
                }
            }
        }
        module.to_vec()
    }
}

impl Module {
    /// Collects the paths in `tokens`, which belong to the module `here`.
    fn scan(&mut self, tokens: &[TokenTree], here: &[String]) {
        // The path in `pub(in crate::a)` restricts visibility, and imports nothing.
        if tokens.first().is_some_and(|token| identifier(token) == "in") {
            return;
        }
        let mut rest = tokens;
        let mut is_use = false;
        while let [first, after @ ..] = rest {
            let name = identifier(first);
            let is_local = matches!(name.as_str(), "crate" | "super" | "self")
                || self.children.contains(&name);
            if is_local && strip_separator(after).is_some() {
                rest = self.scan_path(rest, here.to_vec(), is_use);
                continue;
            }
            if let TokenTree::Group(group) = first {
                // The contents of `mod name { … }` are one level deeper.
                let inner = match &tokens[..tokens.len() - rest.len()] {
                    [.., keyword, name] if identifier(keyword) == "mod" => {
                        joined(here, &name.to_string())
                    }
                    _ => here.to_vec(),
                };
                self.scan(&without_test_items(group.stream()), &inner);
            }
            is_use = name == "use";
            // Skip the next name of a path into another crate, as in `std::fs`.
            rest = match strip_separator(rest) {
                Some([TokenTree::Ident(_), after_name @ ..]) => after_name,
                _ => after,
            };
        }
    }

    /// Reads one path, or one tree of paths in braces, and returns the tokens after it.
    fn scan_path<'a>(
        &mut self,
        mut tokens: &'a [TokenTree],
        mut path: ItemPath,
        is_use: bool,
    ) -> &'a [TokenTree] {
        loop {
            match &tokens[0] {
                TokenTree::Group(group) => {
                    let items: Vec<TokenTree> = group.stream().into_iter().collect();
                    for item in
                        items.split(|token| is_punct(token, ',')).filter(|item| !item.is_empty())
                    {
                        self.scan_path(item, path.clone(), is_use);
                    }
                    return &tokens[1..];
                }
                token => match token.to_string().as_str() {
                    "crate" => path.clear(),
                    "super" => path.truncate(path.len() - 1),
                    "self" => {}
                    name => path.push(name.to_owned()),
                },
            }
            tokens = &tokens[1..];
            match strip_separator(tokens) {
                // In `f::<T>`, the path ends before the type arguments.
                Some(after) if !is_punct(&after[0], '<') => tokens = after,
                _ => break,
            }
        }
        let name = match tokens {
            [keyword, alias, ..] if identifier(keyword) == "as" => Some(alias.to_string()),
            _ => path.last().cloned(),
        };
        self.paths.push((path, if is_use { name } else { None }));
        tokens
    }
}

/// Returns the text of an identifier or a keyword, and an empty string for any other token.
fn identifier(token: &TokenTree) -> String {
    match token {
        TokenTree::Ident(ident) => ident.to_string(),
        _ => String::new(),
    }
}

fn joined(path: &[String], name: &str) -> ItemPath {
    [path, &[name.to_owned()]].concat()
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// Returns the tokens after a leading `::`.
fn strip_separator(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    match tokens {
        [first, second, rest @ ..] if is_punct(first, ':') && is_punct(second, ':') => Some(rest),
        _ => None,
    }
}

fn declared_modules(tokens: &[TokenTree]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for [keyword, name, end] in tokens.array_windows() {
        if identifier(keyword) == "mod" && is_punct(end, ';') {
            names.insert(name.to_string());
        }
    }
    names
}

/// Removes each `#[cfg(test)]` attribute together with its item, which ends at `;` or `{ … }`.
fn without_test_items(stream: TokenStream) -> Vec<TokenTree> {
    let mut kept = Vec::new();
    let mut is_skipping = false;
    for token in stream {
        let delimiter = match &token {
            TokenTree::Group(group) => Some(group.delimiter()),
            _ => None,
        };
        if is_skipping {
            is_skipping = !is_punct(&token, ';') && delimiter != Some(Delimiter::Brace);
        } else if delimiter == Some(Delimiter::Bracket)
            && token.to_string().replace(' ', "") == "[cfg(test)]"
        {
            is_skipping = true;
        } else {
            kept.push(token);
        }
    }
    kept
}
