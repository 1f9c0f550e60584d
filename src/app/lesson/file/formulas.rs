//! Reads the TOML values (*fields*) that contain formulas, and checks that the formulas can be
//! evaluated.
//!
//! A formula can use built-in names, such as `near`, and *symbols*, which are names that the lesson
//! file defines. A formula in text is only displayed, except for its *live values*. A live value is
//! an expression in braces, such as `{near}`, which is evaluated and shown as its current value.
//!
//! Each check evaluates a formula once. The cost of that evaluation is added to the [`FileBudget`],
//! which limits the computation for loading one file.

use std::sync::Arc;

use anyhow::{Result, anyhow};

use super::budget::{FileBudget, is_too_long_to_parse, too_long_placeholder};
use super::grammar_of;
use super::links::LinkTargets;
use super::markdown::MarkdownReader;
use super::pitfalls::{self, Markup};
use crate::formula::{Counters, Evaluator, Formula, Function, Symbols, VERSION_2_WORDS, Value};
use crate::lesson::article::Article;
use crate::lesson::names::BuiltIn;
use crate::lesson::prose::{Line, Prose};
use crate::scene::file::table::Field;
use crate::text::{NamedEnum, excerpt, nearest};

/// The estimated cost of reading one formula, not including its evaluation. The unit is the
/// *operation*, which is the evaluation of one number, name, operator or function.
const FORMULA_COST: usize = 30;

/// Names that are common in programming languages but are not built into formulas, each with advice
/// on what to write instead.
const FOREIGN_NAMES: [(&str, &str); 5] = [
    ("dot", "for a dot product, write `a · b` or `a * b`"),
    ("cross", "for a cross product, write `a × b`"),
    ("length", "for the length of a vector, write `abs(a)`, or define it under `symbols`"),
    ("normalize", "write `unit(a)`"),
    ("pi", "angles are in degrees; if you need the number, define it under `symbols`"),
];

/// Returns an evaluator in which each built-in name has a placeholder value.
///
/// No camera exists while a file is read. Placeholders are enough for checking formulas, because
/// evaluation fails only for an unknown name or for mismatched types.
pub fn placeholder_evaluator(symbols: Arc<Symbols>) -> Evaluator<'static> {
    Evaluator::new(symbols.clone(), move |name| match BuiltIn::find(name) {
        Some(built_in) => Ok(built_in.placeholder()),
        None => Err(anyhow!("`{}` has no value; {}", excerpt(name), suggest_name(name, &symbols))),
    })
}

fn is_function(name: &str) -> bool {
    Function::variants().iter().any(|(function, _)| *function == name)
}

/// Returns advice for a name that is neither built in nor defined.
fn suggest_name(name: &str, symbols: &Symbols) -> String {
    if VERSION_2_WORDS.contains(&name) {
        let usage = if is_function(name) { format!("{name}(…)") } else { format!("a {name} b") };
        return format!("write `{usage}`, and put version = 2 at the top of the file");
    }
    if is_function(name) {
        return format!("it is a function, so write {name}(…)");
    }
    if let Some((_, advice)) = FOREIGN_NAMES.iter().find(|(foreign, _)| *foreign == name) {
        return (*advice).to_owned();
    }
    let defined = symbols.all().into_iter().filter(|symbol| symbol.definition().is_some());
    let mut known: Vec<&str> =
        defined.map(|symbol| symbol.name.as_str()).chain(BuiltIn::names()).collect();
    let letters: Vec<String> = name.chars().map(String::from).collect();
    if letters.iter().all(|letter| known.contains(&letter.as_str())) {
        return format!("for a product, write `{}`", excerpt(&letters.join(" ")));
    }
    // Names of one or two letters all look similar, so a suggestion for them would be arbitrary.
    known.retain(|candidate| candidate.len() > 2 && name.len() > 2);
    match nearest(name, &known) {
        Some(similar) => format!("define it under `symbols`, or did you mean `{similar}`?"),
        None => {
            "define it under `symbols`; docs/lesson-file.md lists the names and functions".into()
        }
    }
}

/// Parses a field that holds one formula or a plain number. This does not evaluate the formula.
pub fn parse_formula(field: &Field<'_>) -> Result<Formula> {
    if !field.is_text() {
        return field.number().map(Formula::Number);
    }
    let formula =
        grammar_of(field).parse(field.text()?).map_err(|cause| pitfalls::error(field, cause))?;
    pitfalls::check(field, Markup::Formulas, [&formula])?;
    Ok(formula)
}

/// Parses a field that holds comma-separated formulas. This does not evaluate them.
pub fn parse_formula_list(field: &Field<'_>) -> Result<Vec<Formula>> {
    let formulas = grammar_of(field)
        .parse_list(field.text()?)
        .map_err(|cause| pitfalls::error(field, cause))?;
    pitfalls::check(field, Markup::Formulas, &formulas)?;
    Ok(formulas)
}

/// Reads the formulas and the text of one step.
pub struct FormulaReader<'a> {
    evaluator: &'a Evaluator<'static>,
    budget: &'a FileBudget,
    links: &'a LinkTargets,
}

impl<'a> FormulaReader<'a> {
    /// Creates a reader from a [`placeholder_evaluator`] that has the step's symbols.
    pub fn new(
        evaluator: &'a Evaluator<'static>,
        budget: &'a FileBudget,
        links: &'a LinkTargets,
    ) -> Self {
        Self { evaluator, budget, links }
    }

    /// Reads a formula whose value is a number or a condition.
    pub fn number(&self, field: &Field<'_>) -> Result<Formula> {
        let formula = parse_formula(field)?;
        self.check(field, &formula, None, Value::number)?;
        Ok(formula)
    }

    /// Reads a formula whose value is a matrix.
    pub fn matrix(&self, field: &Field<'_>) -> Result<Formula> {
        let formula = parse_formula(field)?;
        self.check(field, &formula, None, Value::matrix)?;
        Ok(formula)
    }

    /// Reads text that may contain formulas between `$` signs.
    pub fn prose(&self, field: &Field<'_>) -> Result<Prose> {
        let prose = Prose::parse(field.text()?, grammar_of(field))
            .map_err(|cause| pitfalls::error(field, cause))?;
        pitfalls::check(field, Markup::Prose, prose.formulas())?;
        pitfalls::check_displayed(field, Markup::Prose, |name| self.is_known(name));
        for formula in prose.formulas() {
            self.check_live_values(field, formula)?;
        }
        Ok(prose)
    }

    /// Reads text that is Markdown in a version 2 file, and a single paragraph in a version 1 file.
    pub fn article(&self, field: &Field<'_>) -> Result<Article> {
        if field.format_version() < 2 {
            return self.prose(field).map(Article::from);
        }
        if is_too_long_to_parse(field)? {
            return Ok(too_long_placeholder().into());
        }
        let check_formulas =
            &|line: &Field<'_>, formulas: &[Formula]| self.check_in_markdown(line, formulas);
        pitfalls::check_markdown_escapes(field);
        MarkdownReader { links: self.links, check_formulas }.article(field)
    }

    /// Reads the text of one answer of a multiple-choice question, which is one paragraph of
    /// Markdown.
    pub fn choice_label(&self, field: &Field<'_>) -> Result<Prose> {
        if is_too_long_to_parse(field)? {
            return Ok(too_long_placeholder());
        }
        let check_formulas =
            &|line: &Field<'_>, formulas: &[Formula]| self.check_in_markdown(line, formulas);
        pitfalls::check_markdown_escapes(field);
        MarkdownReader { links: self.links, check_formulas }.label(field, field.text()?)
    }

    /// Reads one line of a derivation, or a list of such lines. A *derivation* is a sequence of
    /// displayed formulas. Each line can end with a note after `#`.
    pub fn lines(&self, field: &Field<'_>) -> Result<Vec<Line>> {
        let fields = if field.is_list() { field.items()?.collect() } else { vec![field.clone()] };
        let mut lines: Vec<Line> = Vec::new();
        for field in fields {
            let line = Line::parse(field.text()?, lines.last(), grammar_of(&field))
                .map_err(|cause| pitfalls::error(&field, cause))?;
            let formulas = || line.formulas.iter().chain(line.note.formulas());
            pitfalls::check(&field, Markup::Line, formulas())?;
            pitfalls::check_displayed(&field, Markup::Line, |name| self.is_known(name));
            for formula in formulas() {
                self.check_live_values(&field, formula)?;
            }
            lines.push(line);
        }
        Ok(lines)
    }

    /// Checks a formula from `field` by evaluating it. `convert` checks that the result has the
    /// expected type, such as a number or a matrix.
    ///
    /// The formula may use the loop variables `index` and `along` only if `counters` provides their
    /// values.
    pub fn check<T>(
        &self,
        field: &Field<'_>,
        formula: &Formula,
        counters: Option<Counters>,
        convert: fn(Value) -> Result<T>,
    ) -> Result<T> {
        let operations_before = self.evaluator.operations();
        let value = match counters {
            Some(counters) => self.evaluator.evaluate_at(formula, counters),
            None => self.evaluator.evaluate(formula),
        };
        let operations = self.evaluator.operations() - operations_before;
        self.budget.spend(FORMULA_COST + operations).map_err(|cause| field.error(cause))?;
        value.and_then(convert).map_err(|cause| pitfalls::error(field, cause))
    }

    fn check_in_markdown(&self, line: &Field<'_>, formulas: &[Formula]) -> Result<()> {
        pitfalls::check_adjacent_numbers(line, formulas);
        formulas.iter().try_for_each(|formula| self.check_live_values(line, formula))
    }

    fn is_known(&self, name: &str) -> bool {
        is_function(name)
            || BuiltIn::find(name).is_some()
            || self.evaluator.symbols().get(name).is_some()
    }

    /// Checks the parts of a displayed formula that are in `{ }`. The other parts are only typeset,
    /// so they may use names that have no value.
    fn check_live_values(&self, field: &Field<'_>, formula: &Formula) -> Result<()> {
        for node in formula.nodes() {
            if let Formula::Live(..) = node {
                self.check(field, node, Some(Counters::default()), Ok)?;
            }
        }
        Ok(())
    }
}
