//! The symbol table of a lesson.
//!
//! A *symbol* is a name that a lesson file declares for use in its formulas. A symbol can have a
//! definition, which is a formula, as in `n = "near"`. It can also have a colour, in which the name
//! and its value are displayed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use super::syntax::Formula;
use crate::text::{excerpt, named_enum};

named_enum! {
    enum SymbolColor {
        Blue: "blue",
        Orange: "orange",
        Green: "green",
        Violet: "violet",
        Pink: "pink",
        Red: "red",
        Teal: "teal",
        Yellow: "yellow",
        White: "white",
        Grey: "grey",
    }
}

/// A name with an optional definition and an optional colour. Cloning does not copy the formula.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub color: Option<SymbolColor>,
    definition: Option<Arc<Definition>>,
}

#[derive(Debug)]
struct Definition {
    formula: Formula,
    /// The names that appear in `formula`.
    dependencies: Vec<String>,
    node_count: usize,
    display_size: usize,
}

impl Symbol {
    /// Creates a symbol. Without a definition, the symbol only gives a colour to the name.
    pub fn new(name: &str, definition: Option<Formula>, color: Option<SymbolColor>) -> Self {
        let definition = definition.map(|formula| {
            let dependencies = formula.names().into_iter().map(str::to_owned).collect();
            let node_count = formula.nodes().len();
            let display_size = formula.display_size();
            Arc::new(Definition { formula, dependencies, node_count, display_size })
        });
        Self { name: name.to_owned(), color, definition }
    }

    pub fn definition(&self) -> Option<&Formula> {
        self.definition.as_ref().map(|definition| &definition.formula)
    }

    /// Returns the names that appear in the definition.
    pub fn dependencies(&self) -> &[String] {
        self.definition.as_ref().map_or(&[], |definition| &definition.dependencies)
    }

    /// Returns the number of nodes in the syntax tree of the definition.
    pub fn node_count(&self) -> usize {
        self.definition.as_ref().map_or(0, |definition| definition.node_count)
    }

    /// Returns the [`Formula::display_size`] of the definition.
    pub fn display_size(&self) -> usize {
        self.definition.as_ref().map_or(0, |definition| definition.display_size)
    }

    /// Copies the definition from `replaced` if this symbol has no definition of its own.
    /// `replaced` is the symbol of the same name that this symbol hides.
    pub fn inherit_definition(&mut self, replaced: &Self) {
        if self.definition.is_none() {
            self.definition = replaced.definition.clone();
        }
    }
}

/// The error for symbols that are defined in terms of each other.
#[derive(Debug)]
pub struct Cycle {
    /// Each of these symbols uses the next one, and the last uses the first.
    pub names: Vec<String>,
}

impl fmt::Display for Cycle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> =
            self.names.iter().map(|name| format!("`{}`", excerpt(name))).collect();
        write!(
            formatter,
            "{first} depends on itself through the cycle {} → {first}; change one of these \
             definitions",
            names.join(" → "),
            first = names[0],
        )
    }
}

/// A symbol table whose definitions contain no cycle.
///
/// A table can extend a parent table. This lets all steps of a lesson share the file's symbols.
#[derive(Debug, Default)]
pub struct Symbols {
    parent: Option<Arc<Symbols>>,
    /// These symbols hide the parent's symbols of the same name.
    own: Vec<Symbol>,
    /// The index in `own` of each name.
    indices: BTreeMap<String, usize>,
}

impl Symbols {
    /// Creates a table that extends `parent`. The names in `own` must be distinct.
    pub fn new(parent: Option<Arc<Self>>, own: Vec<Symbol>) -> Result<Self, Cycle> {
        let indices = own.iter().enumerate().map(|(index, symbol)| (symbol.name.clone(), index));
        let symbols = Self { parent, indices: indices.collect(), own };
        // The parent has no cycle, so any cycle must pass through one of the new symbols.
        let mut checked = BTreeSet::new();
        for symbol in &symbols.own {
            symbols.check_for_cycle(symbol, &mut Vec::new(), &mut checked)?;
        }
        Ok(symbols)
    }

    pub fn get(&self, name: &str) -> Option<&Symbol> {
        match self.indices.get(name) {
            Some(index) => Some(&self.own[*index]),
            None => self.parent.as_ref()?.get(name),
        }
    }

    pub fn definition(&self, name: &str) -> Option<&Formula> {
        self.get(name)?.definition()
    }

    /// Returns all symbols in the order in which they were declared.
    pub fn all(&self) -> Vec<&Symbol> {
        let mut all = self.parent.as_ref().map_or(Vec::new(), |parent| parent.all());
        all.retain(|symbol| !self.indices.contains_key(&symbol.name));
        all.extend(&self.own);
        all
    }

    /// Returns the colour of a formula that is a symbol `a`, or has the form `-a`, `a.x` or `a°`.
    pub fn color_of(&self, formula: &Formula) -> Option<SymbolColor> {
        match formula {
            Formula::Name(name) => self.get(name)?.color,
            Formula::Negative(inner) | Formula::Component(inner, _) | Formula::Degrees(inner) => {
                self.color_of(inner)
            }
            _ => None,
        }
    }

    /// Returns the definition if `formula` is the name of a symbol, and otherwise `formula` itself.
    pub fn expand<'a>(&'a self, formula: &'a Formula) -> &'a Formula {
        match formula {
            Formula::Name(name) => self.definition(name).unwrap_or(formula),
            _ => formula,
        }
    }

    /// Returns the inputs that `formulas` depend on, directly or through other symbols.
    ///
    /// An input is a name that has no definition, or a symbol that is defined as a plain number.
    pub fn inputs<'a>(&'a self, formulas: impl Iterator<Item = &'a Formula>) -> Vec<&'a str> {
        let mut pending: Vec<&str> = formulas.flat_map(Formula::names).collect();
        let mut visited = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if visited.insert(name)
                && let Some(symbol) = self.get(name)
            {
                pending.extend(symbol.dependencies().iter().map(String::as_str));
            }
        }
        let is_input =
            |name: &&str| self.definition(name).is_none_or(|formula| formula.constant().is_some());
        visited.into_iter().filter(is_input).collect()
    }

    /// Searches depth-first from `symbol`. `path` holds the symbols that led to it, and `checked`
    /// holds the symbols from which no cycle can be reached.
    fn check_for_cycle<'a>(
        &'a self,
        symbol: &'a Symbol,
        path: &mut Vec<&'a str>,
        checked: &mut BTreeSet<&'a str>,
    ) -> Result<(), Cycle> {
        if checked.contains(symbol.name.as_str()) {
            return Ok(());
        }
        if let Some(start) = path.iter().position(|name| *name == symbol.name) {
            return Err(Cycle {
                names: path[start..].iter().map(|name| name.to_string()).collect(),
            });
        }
        path.push(&symbol.name);
        for dependency in symbol.dependencies().iter().filter_map(|name| self.get(name)) {
            self.check_for_cycle(dependency, path, checked)?;
        }
        path.pop();
        checked.insert(&symbol.name);
        Ok(())
    }
}
