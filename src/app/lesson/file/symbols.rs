//! Reads and checks the symbols of a lesson file. A *symbol* is a name that formulas can use. It
//! has a definition, such as `n = "near"`, a colour, or both.
//!
//! The symbols of a step come from three sources. A symbol from a later source replaces an earlier
//! symbol of the same name, unless that name is reserved.
//!
//! - The *predefined* symbols. Every step has `stage`, a number that selects a coordinate space. A
//!   step that uses the key `show` or `numbers` also has the symbols in `legacy/shorthand.toml`.
//!   Those two keys add ready-made drawings and formulas to a step; see [`Shorthand`].
//! - The file's `[symbols]` table.
//! - The step's own `symbols` table.
//!
//! The symbols from the first two sources are called *shared*, because many steps can use the same
//! ones. They are combined and checked once for each distinct set of predefined symbols, and the
//! result is cached. The file's symbols are checked again for a step only if they are not valid
//! without that step's symbols, or if the step changes the type of a name that they use.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Error, Result};

use super::budget::FileBudget;
use super::formulas::{parse_formula, placeholder_evaluator};
use super::grammar_of;
use super::legacy::{Shorthand, SymbolSet};
use super::pitfalls;
use crate::formula::{Cycle, Evaluator, Formula, Symbol, Symbols};
use crate::scene::file::table::{Field, Table};

/// The maximum number of symbols in a step, not counting the predefined ones. This also limits the
/// depth of recursion when a chain of symbols is evaluated.
const MAX_SYMBOLS: usize = 200;
/// The estimated cost of adding one symbol to a symbol table. The unit is the *operation*, which is
/// the evaluation of one number, name, operator or function. This cost counts toward the file's
/// limit; see [`FileBudget`].
const SYMBOL_COST: usize = 10;

/// A symbol, and the field that declares it.
struct Declaration<'a> {
    symbol: Symbol,
    field: Field<'a>,
}

/// Reads the symbols of each step of one file.
pub struct SymbolReader<'a> {
    file_declarations: Vec<Declaration<'a>>,
    /// A cache of the symbols that steps share. There is one entry for each set of predefined
    /// symbols.
    shared: BTreeMap<SymbolSet, SharedSymbols>,
}

/// The predefined symbols, combined with the file's symbols.
struct SharedSymbols {
    symbols: Vec<Symbol>,
    predefined_count: usize,
    /// All names that appear in the definitions of `symbols`.
    used_names: BTreeSet<String>,
    /// An evaluator for `symbols`, or `None` if `symbols` cannot be evaluated on their own. `None`
    /// is not an error, because a symbol of the file may use a name that each step defines.
    evaluator: Option<Rc<Evaluator<'static>>>,
}

impl<'a> SymbolReader<'a> {
    pub fn new(root: &Table<'a>) -> Result<Self> {
        Ok(Self { file_declarations: read_declarations(root)?, shared: BTreeMap::new() })
    }

    /// Reads and checks the symbols of one step. Returns an evaluator for checking its formulas.
    pub fn read(
        &mut self,
        table: &Table<'a>,
        shorthand: &Shorthand<'_>,
        budget: &FileBudget,
    ) -> Result<Rc<Evaluator<'static>>> {
        let set = shorthand.symbol_set();
        if !self.shared.contains_key(&set) {
            self.shared.insert(set, SharedSymbols::new(&self.file_declarations, shorthand)?);
        }
        let shared = &self.shared[&set];
        let own = read_declarations(table)?;
        if own.is_empty()
            && let Some(evaluator) = &shared.evaluator
        {
            return Ok(evaluator.clone());
        }

        // The step's declarations come last, because they replace those of the file.
        let declarations: Vec<&Declaration<'_>> =
            self.file_declarations.iter().chain(&own).collect();
        let own_symbols = resolve(&own, &shared.symbols, shared.predefined_count, shorthand)?;
        let new_symbol_count =
            own.len() + if shared.evaluator.is_some() { 0 } else { shared.symbols.len() };
        let symbols = match &shared.evaluator {
            Some(evaluator) => Symbols::new(Some(evaluator.symbols().clone()), own_symbols),
            None => Symbols::new(None, merge(&shared.symbols, own_symbols)),
        };
        let symbols = symbols.map_err(|cycle| cycle_error(&cycle, &declarations, table))?;
        let evaluator = placeholder_evaluator(Arc::new(symbols));
        for declaration in &own {
            check(&declaration.symbol.name, &evaluator, &declarations, table)?;
        }
        if !shared.is_valid_with(&own, &evaluator) {
            for declaration in &self.file_declarations {
                check(&declaration.symbol.name, &evaluator, &declarations, table)?;
            }
        }
        let operations = evaluator.operations() + SYMBOL_COST * new_symbol_count;
        budget.spend(operations).map_err(|cause| table.error_at("symbols", cause))?;
        Ok(Rc::new(evaluator))
    }
}

impl SharedSymbols {
    fn new(file_declarations: &[Declaration<'_>], shorthand: &Shorthand<'_>) -> Result<Self> {
        let mut predefined = vec![shorthand.stage_symbol()];
        if let Some(table) = shorthand.table_with_symbols() {
            let declarations = read_declarations(table)?;
            predefined.extend(declarations.into_iter().map(|declaration| declaration.symbol));
        }
        let file_symbols = resolve(file_declarations, &predefined, predefined.len(), shorthand)?;
        let symbols = merge(&predefined, file_symbols);

        let mut evaluator = None;
        if let Ok(table) = Symbols::new(None, symbols.clone()) {
            let candidate = placeholder_evaluator(Arc::new(table));
            let mut defined = symbols.iter().filter(|symbol| symbol.definition().is_some());
            if defined.all(|symbol| candidate.value_of(&symbol.name).is_ok()) {
                evaluator = Some(Rc::new(candidate));
            }
        }
        let used_names = symbols.iter().flat_map(Symbol::dependencies).cloned().collect();
        Ok(Self { symbols, predefined_count: predefined.len(), used_names, evaluator })
    }

    /// Returns `true` if the shared symbols do not have to be checked again for a step that
    /// declares the symbols `own`.
    ///
    /// Whether a formula is valid depends only on the types of its inputs, such as number, vector
    /// or matrix. So valid shared symbols stay valid if the step does not change the type of any
    /// name that they use.
    fn is_valid_with(&self, own: &[Declaration<'_>], step_evaluator: &Evaluator<'_>) -> bool {
        let Some(shared_evaluator) = &self.evaluator else { return false };
        own.iter().all(|declaration| {
            let name = &declaration.symbol.name;
            let shape = |evaluator: &Evaluator<'_>| Some(evaluator.value_of(name).ok()?.shape());
            !self.used_names.contains(name) || shape(shared_evaluator) == shape(step_evaluator)
        })
    }
}

/// Reads the `symbols` key of `table`.
fn read_declarations<'a>(table: &Table<'a>) -> Result<Vec<Declaration<'a>>> {
    let mut declarations = Vec::new();
    for (name, field) in table.entries_of("symbols")? {
        declarations.push(Declaration { symbol: read_symbol(name, &field)?, field });
    }
    Ok(declarations)
}

/// Reads `"formula"` or `{ is = "formula", color = "blue" }`. Both keys of the table are optional.
fn read_symbol(name: &str, field: &Field<'_>) -> Result<Symbol> {
    if grammar_of(field).parse(name).ok() != Some(Formula::Name(name.to_owned())) {
        let cause =
            "a name must start with a letter, followed by letters, digits, _ or '; rename it";
        return Err(field.error(cause));
    }
    if !field.is_table() {
        return Ok(Symbol::new(name, Some(parse_formula(field)?), None));
    }
    let table = field.table(&["is", "color"])?;
    let definition = table.optional("is", parse_formula)?;
    Ok(Symbol::new(name, definition, table.optional("color", Field::variant)?))
}

/// Converts `declarations` to symbols, which may replace `existing` symbols of the same name. A
/// declaration that has only a colour keeps the definition of the existing symbol.
///
/// Returns an error if a declaration redefines a reserved name, or if there are more than
/// [`MAX_SYMBOLS`] symbols. `predefined_count` is the number of predefined symbols in `existing`,
/// which do not count toward that limit.
fn resolve(
    declarations: &[Declaration<'_>],
    existing: &[Symbol],
    predefined_count: usize,
    shorthand: &Shorthand<'_>,
) -> Result<Vec<Symbol>> {
    let mut count = existing.len() - predefined_count;
    let mut symbols = Vec::new();
    for Declaration { symbol, field } in declarations {
        let mut symbol = symbol.clone();
        let replaced = existing.iter().find(|other| other.name == symbol.name);
        match replaced {
            Some(replaced) => symbol.inherit_definition(replaced),
            None => count += 1,
        }
        if shorthand.reserves(&symbol.name)
            && symbol.definition() != replaced.and_then(Symbol::definition)
        {
            let cause = "this name is reserved for `show`, `numbers` or `stage`; choose another";
            return Err(field.error(cause));
        }
        if count > MAX_SYMBOLS {
            let cause =
                format!("this exceeds the limit of {MAX_SYMBOLS} symbols in a step; use fewer");
            return Err(field.error(cause));
        }
        symbols.push(symbol);
    }
    Ok(symbols)
}

/// Returns the `existing` symbols that are not replaced, followed by the `new` symbols.
fn merge(existing: &[Symbol], new: Vec<Symbol>) -> Vec<Symbol> {
    let is_replaced = |symbol: &Symbol| new.iter().any(|other| other.name == symbol.name);
    let mut merged: Vec<Symbol> =
        existing.iter().filter(|old| !is_replaced(old)).cloned().collect();
    merged.extend(new);
    merged
}

/// Returns an error if the symbol `name` has a definition that cannot be evaluated.
fn check(
    name: &str,
    evaluator: &Evaluator<'_>,
    declarations: &[&Declaration<'_>],
    step: &Table<'_>,
) -> Result<()> {
    let Some(symbol) = evaluator.symbols().get(name) else { return Ok(()) };
    if symbol.definition().is_none() {
        return Ok(());
    }
    let Err(cause) = evaluator.value_of(name) else { return Ok(()) };
    // If a dependency is invalid, report the error there and not at the symbols that use it.
    for dependency in symbol.dependencies() {
        check(dependency, evaluator, declarations, step)?;
    }
    Err(error_at_definition(name, &cause.to_string(), declarations, step))
}

fn cycle_error(cycle: &Cycle, declarations: &[&Declaration<'_>], step: &Table<'_>) -> Error {
    error_at_definition(&cycle.names[0], &cycle.to_string(), declarations, step)
}

/// Creates an error that points to the line that defines the symbol `name`. If none of the
/// `declarations` defines `name`, the error points to the step's `symbols` key.
fn error_at_definition(
    name: &str,
    cause: &str,
    declarations: &[&Declaration<'_>],
    step: &Table<'_>,
) -> Error {
    let defines_name = |symbol: &Symbol| symbol.name == name && symbol.definition().is_some();
    let last_definition = declarations.iter().rfind(|declared| defines_name(&declared.symbol));
    let Some(Declaration { field, .. }) = last_definition else {
        return step.error_at("symbols", cause);
    };
    let formula_in_table = field.any_table().ok().and_then(|table| table.get("is"));
    pitfalls::error(formula_in_table.as_ref().unwrap_or(field), cause)
}
