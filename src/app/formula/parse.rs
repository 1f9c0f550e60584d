//! A recursive descent parser for formulas.
//!
//! From the lowest precedence to the highest, the levels are: `or`, `and`, comparisons, sums,
//! products with `·` or `×`, fractions, implicit products such as `2 a`, and powers.

use anyhow::{Error, Result, anyhow, bail, ensure};

use super::syntax::{Formula, Function, Operator, Relation};
use crate::text::{NamedEnum, excerpt};

/// The maximum length of a formula in characters. This limits the depth of the syntax tree, so that
/// recursive functions cannot overflow the stack.
const MAX_LENGTH: usize = 500;
/// The maximum nesting of brackets. Each level takes about ten recursive calls in the parser.
const MAX_BRACKET_DEPTH: usize = 16;
/// Alternative spellings of operators, each with the character that the parser expects.
const ALTERNATIVE_SPELLINGS: [(&str, &str); 8] = [
    ("->", "→"),
    ("<=", "≤"),
    (">=", "≥"),
    ("!=", "≠"),
    ("==", "="),
    ("~", "≈"),
    ("−", "-"),
    ("*", "·"),
];

/// The part of an error message that explains how to correct a formula that is written in LaTeX.
pub const LATEX_ADVICE: &str =
    "use no backslash: write a / b or tan(x), and type a character such as θ or × directly";

/// The operator and function names that exist only in [`Grammar::Version2`].
pub const VERSION_2_WORDS: [&str; 3] = ["or", "asin", "atan"];
/// Signs that are not letters, but that can be used in a name.
const LETTER_LIKE_SIGNS: [char; 4] = ['∂', '∇', '∞', '…'];

/// The grammar of formulas in one version of the lesson file.
#[derive(Clone, Copy, PartialEq)]
pub enum Grammar {
    /// In this version, the [`VERSION_2_WORDS`] are ordinary names, because an old file may use
    /// them for its own symbols.
    Version1,
    Version2,
}

impl Grammar {
    /// Parses a single formula.
    pub fn parse(self, text: &str) -> Result<Formula> {
        let mut formulas = self.parse_list(text)?;
        ensure!(
            formulas.len() == 1,
            "expected one formula, but `{}` is a list; put a vector in ( ), and write a number as \
             1.5 or 1000",
            excerpt(text)
        );
        Ok(formulas.remove(0))
    }

    /// Parses one or more formulas, separated by commas.
    pub fn parse_list(self, text: &str) -> Result<Vec<Formula>> {
        parse_with_first_operand(self, None, text)
    }

    /// Parses a line that continues a calculation by starting with a comparison operator, such as
    /// `= 2`. `left` is used as the missing left operand.
    pub fn parse_continuation(self, left: Formula, text: &str) -> Result<Vec<Formula>> {
        parse_with_first_operand(self, Some(left), text)
    }

    /// Returns whether `word` can be an operator or a function in this grammar.
    fn can_reserve(self, word: &str) -> bool {
        self == Self::Version2 || !VERSION_2_WORDS.contains(&word)
    }
}

#[cfg(test)]
pub fn parse(text: &str) -> Result<Formula> {
    Grammar::Version2.parse(text)
}

/// Returns whether the text starts with `=`, `<` or another relation.
pub fn starts_with_relation(text: &str) -> bool {
    let text = normalize_operators(text);
    Relation::variants().iter().any(|(sign, _)| text.trim_start().starts_with(sign))
}

fn parse_with_first_operand(
    grammar: Grammar,
    first_operand: Option<Formula>,
    text: &str,
) -> Result<Vec<Formula>> {
    // In a string with double quotes, TOML turns the `\b` of `\beta` and the `\f` of `\frac` into
    // control characters. Undo that, so that the check below recognizes these LaTeX commands.
    let as_written = text.replace('\x08', "\\b").replace('\x0c', "\\f");
    let quoted = excerpt(as_written.trim());
    ensure!(
        text.chars().count() <= MAX_LENGTH,
        "`{quoted}` exceeds the limit of {MAX_LENGTH} characters; define its parts under `symbols`"
    );
    ensure!(!as_written.contains('\\'), "`{quoted}` looks like LaTeX; {LATEX_ADVICE}");
    let text = normalize_operators(text);
    let mut parser = Parser { grammar, rest: &text, bracket_depth: 0, first_operand };
    parser.whole_text().map_err(|cause| anyhow!("in `{quoted}`, {cause}"))
}

fn normalize_operators(text: &str) -> String {
    let mut text = text.to_owned();
    for (alternative, operator) in ALTERNATIVE_SPELLINGS {
        text = text.replace(alternative, operator);
    }
    text
}

struct Parser<'a> {
    grammar: Grammar,
    /// The text that has not been parsed yet.
    rest: &'a str,
    bracket_depth: usize,
    /// The left operand of the first comparison, if it is not in the text.
    first_operand: Option<Formula>,
}

impl<'a> Parser<'a> {
    fn whole_text(&mut self) -> Result<Vec<Formula>> {
        let formulas = self.list()?;
        if self.peek().is_some() {
            return Err(self.expected("an operator"));
        }
        Ok(formulas)
    }

    fn list(&mut self) -> Result<Vec<Formula>> {
        let mut items = vec![self.disjunction()?];
        while self.consume(",") {
            items.push(self.disjunction()?);
        }
        Ok(items)
    }

    fn disjunction(&mut self) -> Result<Formula> {
        let mut left = self.conjunction()?;
        while self.is_next(Operator::Or) {
            self.consume("or");
            left = binary(left, Operator::Or, self.conjunction()?);
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Result<Formula> {
        let mut left = self.comparison()?;
        while self.is_next(Operator::And) {
            self.consume("and");
            left = binary(left, Operator::And, self.comparison()?);
        }
        Ok(left)
    }

    fn comparison(&mut self) -> Result<Formula> {
        let first = match self.first_operand.take() {
            Some(operand) => operand,
            None => self.sum()?,
        };
        let mut rest = Vec::new();
        while let Some(relation) = self.consume_any(&Relation::variants()) {
            rest.push((relation, self.sum()?));
        }
        Ok(if rest.is_empty() { first } else { Formula::Comparison(first.into(), rest) })
    }

    fn sum(&mut self) -> Result<Formula> {
        let operators =
            [("+", Operator::Plus), ("-", Operator::Minus), ("±", Operator::PlusOrMinus)];
        let mut left = self.signed(Self::product)?;
        while let Some(operator) = self.consume_any(&operators) {
            left = binary(left, operator, self.signed(Self::product)?);
        }
        Ok(left)
    }

    /// Parses an optional `-` or `±`, followed by `operand`.
    fn signed(&mut self, operand: fn(&mut Self) -> Result<Formula>) -> Result<Formula> {
        if self.consume("-") {
            Ok(Formula::Negative(operand(self)?.into()))
        } else if self.consume("±") {
            Ok(Formula::PlusOrMinus(operand(self)?.into()))
        } else {
            operand(self)
        }
    }

    /// Parses a product. `/` has higher precedence than `·`, so `a · b / c` means `a · (b / c)`.
    fn product(&mut self) -> Result<Formula> {
        let operators = [("·", Operator::Dot), ("×", Operator::Cross)];
        let mut left = self.fraction()?;
        while let Some(operator) = self.consume_any(&operators) {
            left = binary(left, operator, self.signed(Self::fraction)?);
        }
        Ok(left)
    }

    fn fraction(&mut self) -> Result<Formula> {
        let mut left = self.implicit_product()?;
        while self.consume("/") {
            left = binary(left, Operator::Divide, self.signed(Self::implicit_product)?);
        }
        Ok(left)
    }

    /// Parses adjacent factors. They associate to the right, so `2 M p` means `2 (M p)`.
    fn implicit_product(&mut self) -> Result<Formula> {
        let mut factors = Vec::new();
        let mut product = self.power()?;
        while self.peek().is_some_and(|next| is_name_character(next) || "([{".contains(next))
            && !self.is_next(Operator::And)
            && !self.is_next(Operator::Or)
        {
            factors.push(product);
            product = self.power()?;
        }
        while let Some(factor) = factors.pop() {
            product = binary(factor, Operator::ImplicitProduct, product);
        }
        Ok(product)
    }

    /// Parses an atom, followed by an optional component such as `.x`, degree sign and exponent. An
    /// *atom* is a number, a name, a function call or anything in brackets.
    fn power(&mut self) -> Result<Formula> {
        let mut base = self.atom()?;
        if let Some(index) = self.consume_any(&[(".x", 0), (".y", 1), (".z", 2), (".w", 3)]) {
            base = Formula::Component(base.into(), index);
        }
        if self.consume("°") {
            base = Formula::Degrees(base.into());
        }
        if self.consume("^") {
            return Ok(binary(base, Operator::Power, self.signed(Self::atom)?));
        }
        Ok(base)
    }

    fn atom(&mut self) -> Result<Formula> {
        match self.peek() {
            Some('(') => self.bracketed("(", ")", Self::list).map(Formula::Tuple),
            Some('[') => self.bracketed("[", "]", Self::rows).map(Formula::Matrix),
            Some('{') => self.bracketed("{", "}", Self::live_value),
            Some(next) if next.is_ascii_digit() => self.number(),
            Some(next) if next.is_alphabetic() || LETTER_LIKE_SIGNS.contains(&next) => {
                self.name_or_call()
            }
            Some('|') => {
                Err(anyhow!("`|` is not an operator; write abs(a), which is shown as |a|"))
            }
            _ => Err(self.expected("a number, a name or a bracket")),
        }
    }

    /// Parses `contents` between an opening and a closing bracket.
    fn bracketed<T>(
        &mut self,
        open: &str,
        close: &str,
        contents: fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        ensure!(
            self.bracket_depth < MAX_BRACKET_DEPTH,
            "brackets are nested more than {MAX_BRACKET_DEPTH} deep; define the inner parts under \
             `symbols`"
        );
        self.consume(open);
        self.bracket_depth += 1;
        let parsed = contents(self)?;
        self.bracket_depth -= 1;
        if !self.consume(close) {
            return Err(self.expected(&format!("`{close}`")));
        }
        Ok(parsed)
    }

    fn rows(&mut self) -> Result<Vec<Vec<Formula>>> {
        let mut rows = vec![self.list()?];
        while self.consume(";") {
            rows.push(self.list()?);
        }
        ensure!(
            rows.iter().all(|row| row.len() == rows[0].len()),
            "the rows differ in length; put `,` between elements and `;` between rows"
        );
        Ok(rows)
    }

    /// Parses the contents of `{a}` or `{a, 6}`.
    fn live_value(&mut self) -> Result<Formula> {
        let formula = Box::new(self.disjunction()?);
        if !self.consume(",") {
            return Ok(Formula::Live(formula, None));
        }
        match self.atom()?.constant() {
            Some(digits @ 1.0..=15.0) => Ok(Formula::Live(formula, Some(digits as usize))),
            _ => bail!("a comma in {{ }} must be followed by the number of digits, from 1 to 15"),
        }
    }

    fn number(&mut self) -> Result<Formula> {
        let is_digit = |character: char| character.is_ascii_digit();
        let mut after = self.rest.trim_start_matches(|next| is_digit(next) || next == '.');
        // An `e` starts an exponent only if digits follow it. Otherwise it is a name, as in `2e`.
        if let Some(exponent) = after.strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits.starts_with(is_digit) {
                after = digits.trim_start_matches(is_digit);
            }
        }
        let literal = &self.rest[..self.rest.len() - after.len()];
        match literal.parse::<f64>() {
            Ok(number) if number.is_finite() => {
                self.rest = after;
                Ok(Formula::Number(number))
            }
            _ => Err(self.expected("a number such as 1.5")),
        }
    }

    /// Parses a name or a function call. A function name that is directly followed by `(` is a
    /// call, as in `sin(x)`. After any other name, `(` starts a multiplication, as in `a(b + c)`.
    fn name_or_call(&mut self) -> Result<Formula> {
        let name = self.peek_word();
        self.consume(name);
        if self.rest.starts_with('(')
            && self.grammar.can_reserve(name)
            && let Some((_, function)) =
                Function::variants().into_iter().find(|(function_name, _)| *function_name == name)
        {
            let arguments = self.bracketed("(", ")", Self::list)?;
            let expected = function.argument_count();
            let noun = if expected == 1 { "argument" } else { "arguments" };
            ensure!(
                arguments.len() == expected,
                "`{name}` takes {expected} {noun}, not {}",
                arguments.len()
            );
            return Ok(Formula::Call(function, arguments));
        }
        Ok(Formula::Name(name.to_owned()))
    }

    fn skip_white_space(&mut self) {
        self.rest = self.rest.trim_start();
    }

    /// Returns the next character that is not white space, without consuming it.
    fn peek(&mut self) -> Option<char> {
        self.skip_white_space();
        self.rest.chars().next()
    }

    /// Returns the next word without consuming it. The result is empty if no word follows.
    fn peek_word(&mut self) -> &'a str {
        self.skip_white_space();
        let end = self.rest.find(|next: char| !is_name_character(next) && !"_'".contains(next));
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    /// Returns whether the next word is the given operator.
    fn is_next(&mut self, operator: Operator) -> bool {
        let word = self.peek_word();
        matches!((operator, word), (Operator::And, "and") | (Operator::Or, "or"))
            && self.grammar.can_reserve(word)
    }

    /// Consumes `token` if it comes next, and returns whether it did.
    fn consume(&mut self, token: &str) -> bool {
        self.skip_white_space();
        let Some(rest) = self.rest.strip_prefix(token) else { return false };
        self.rest = rest;
        true
    }

    /// Consumes one of the tokens if it comes next, and returns the value that is paired with it.
    fn consume_any<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        for (token, value) in choices {
            if self.consume(token) {
                return Some(*value);
            }
        }
        None
    }

    fn expected(&self, description: &str) -> Error {
        match self.rest.trim() {
            "" => anyhow!("expected {description} at the end"),
            rest => anyhow!("expected {description}, but found `{}`", excerpt(rest)),
        }
    }
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || LETTER_LIKE_SIGNS.contains(&character)
}

fn binary(left: Formula, operator: Operator, right: Formula) -> Formula {
    Formula::Binary(left.into(), operator, right.into())
}
