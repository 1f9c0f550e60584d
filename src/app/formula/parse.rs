//! From text to a formula, by recursive descent. From the loosest: `and`, comparisons, sums,
//! products and fractions, factors that stand side by side, powers.

use anyhow::{Result, anyhow, bail, ensure};

use super::syntax::{Formula, Function, Operator, Relation};
use crate::text::{NamedEnum, excerpt};

/// These two keep every walk over a formula well within the stack.
const LONGEST: usize = 500;
const DEEPEST: usize = 16;
const SPELLINGS: [(&str, &str); 6] =
    [("<=", "≤"), (">=", "≥"), ("==", "="), ("~", "≈"), ("−", "-"), ("*", "·")];

pub fn parse(text: &str) -> Result<Formula> {
    let [formula] = parse_list(text)?.try_into().map_err(|_| {
        anyhow!("`{}` is a list, and one formula is wanted; put it in ( )", excerpt(text))
    })?;
    Ok(formula)
}

/// Formulas with commas between them.
pub fn parse_list(text: &str) -> Result<Vec<Formula>> {
    parse_after(None, text)
}

/// Whether it lacks the first side of a comparison, as `= 2` does.
pub fn starts_with_relation(text: &str) -> bool {
    let text = with_signs(text);
    Relation::variants().iter().any(|(sign, _)| text.trim_start().starts_with(sign))
}

/// As [`parse_list`], with a first side that is not in the text.
pub fn parse_after(first_side: Option<Formula>, text: &str) -> Result<Vec<Formula>> {
    let quoted = excerpt(text.trim());
    ensure!(
        text.chars().count() <= LONGEST,
        "`{quoted}` is over {LONGEST} characters; name its parts under `symbols`"
    );
    // TOML has already made a control character of the start of \theta or \frac.
    ensure!(
        !text.contains(['\\', '\x08', '\x0c']) && !text.starts_with(['\t', '\n', '\r']),
        "`{quoted}` looks like LaTeX; write a / b for a fraction, and type a letter such as θ itself"
    );
    let text = with_signs(text);
    let mut parser = Parser { rest: &text, depth: 0, first_side };
    let list = parser.list().and_then(|list| match parser.peek() {
        None => Ok(list),
        Some(_) => Err(parser.expected("an operator")),
    });
    list.map_err(|cause| anyhow!("in `{quoted}`, {cause}"))
}

fn with_signs(text: &str) -> String {
    SPELLINGS.iter().fold(text.to_owned(), |text, (typed, sign)| text.replace(typed, sign))
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    first_side: Option<Formula>,
}

impl<'a> Parser<'a> {
    fn list(&mut self) -> Result<Vec<Formula>> {
        let mut items = vec![self.conjunction()?];
        while self.take(",") {
            items.push(self.conjunction()?);
        }
        Ok(items)
    }

    fn conjunction(&mut self) -> Result<Formula> {
        let mut left = self.comparison()?;
        while self.next_word() == "and" && self.take("and") {
            left = binary(left, Operator::And, self.comparison()?);
        }
        Ok(left)
    }

    fn comparison(&mut self) -> Result<Formula> {
        let first = self.first_side.take().map_or_else(|| self.sum(), Ok)?;
        let mut rest = Vec::new();
        while let Some(relation) = self.take_any(&Relation::variants()) {
            rest.push((relation, self.sum()?));
        }
        Ok(if rest.is_empty() { first } else { Formula::Comparison(first.into(), rest) })
    }

    fn sum(&mut self) -> Result<Formula> {
        let mut left = self.signed(Self::product)?;
        while let Some(sign) = self.take_any(&[("+", Operator::Plus), ("-", Operator::Minus)]) {
            left = binary(left, sign, self.signed(Self::product)?);
        }
        Ok(left)
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Result<Formula>) -> Result<Formula> {
        Ok(if self.take("-") { Formula::Negative(operand(self)?.into()) } else { operand(self)? })
    }

    /// A fraction binds tighter than `·`, so `a · b / c` is shown as a times a fraction.
    fn product(&mut self) -> Result<Formula> {
        let mut left = self.fraction()?;
        while let Some(sign) = self.take_any(&[("·", Operator::Dot), ("×", Operator::Cross)]) {
            left = binary(left, sign, self.signed(Self::fraction)?);
        }
        Ok(left)
    }

    fn fraction(&mut self) -> Result<Formula> {
        let mut left = self.factors()?;
        while self.take("/") {
            left = binary(left, Operator::Over, self.signed(Self::factors)?);
        }
        Ok(left)
    }

    /// They act from the right, as matrices do: `2 M p` is twice `M p`.
    fn factors(&mut self) -> Result<Formula> {
        let (mut before, mut last) = (Vec::new(), self.power()?);
        while self.peek().is_some_and(|next| next.is_alphanumeric() || "([{".contains(next))
            && self.next_word() != "and"
        {
            before.push(std::mem::replace(&mut last, self.power()?));
        }
        Ok(before.into_iter().rfold(last, |right, left| binary(left, Operator::Beside, right)))
    }

    fn power(&mut self) -> Result<Formula> {
        let mut base = self.atom()?;
        if let Some(axis) = self.take_any(&[(".x", 0), (".y", 1), (".z", 2), (".w", 3)]) {
            base = Formula::Component(base.into(), axis);
        }
        if self.take("°") {
            base = Formula::Degrees(base.into());
        }
        Ok(if self.take("^") {
            binary(base, Operator::Power, self.signed(Self::atom)?)
        } else {
            base
        })
    }

    fn atom(&mut self) -> Result<Formula> {
        match self.peek() {
            Some('(') => self.enclosed("(", ")", Self::list).map(Formula::Tuple),
            Some('[') => self.enclosed("[", "]", Self::rows).map(Formula::Matrix),
            Some('{') => self.enclosed("{", "}", Self::live),
            Some(next) if next.is_ascii_digit() => self.number(),
            Some(next) if next.is_alphabetic() => self.name_or_call(),
            _ => Err(self.expected("a number, a name or a bracket")),
        }
    }

    fn enclosed<T>(
        &mut self,
        open: &str,
        close: &str,
        contents: fn(&mut Self) -> Result<T>,
    ) -> Result<T> {
        ensure!(self.depth < DEEPEST, "brackets go over {DEEPEST} deep; name the inner parts");
        self.take(open);
        self.depth += 1;
        let found = contents(self)?;
        self.depth -= 1;
        if self.take(close) { Ok(found) } else { Err(self.expected(&format!("`{close}`"))) }
    }

    fn rows(&mut self) -> Result<Vec<Vec<Formula>>> {
        let mut rows = vec![self.list()?];
        while self.take(";") {
            rows.push(self.list()?);
        }
        let is_even = rows.iter().all(|row| row.len() == rows[0].len());
        ensure!(is_even, "the rows differ in length; put `,` between cells and `;` between rows");
        Ok(rows)
    }

    fn live(&mut self) -> Result<Formula> {
        let formula = self.conjunction()?.into();
        if !self.take(",") {
            return Ok(Formula::Live(formula, None));
        }
        match self.atom()?.constant() {
            Some(digits @ 1.0..=15.0) => Ok(Formula::Live(formula, Some(digits as usize))),
            _ => bail!("a comma within {{ }} comes before the count of digits; give 1 to 15"),
        }
    }

    fn number(&mut self) -> Result<Formula> {
        let is_digit = |c: char| c.is_ascii_digit();
        let mut rest = self.rest.trim_start_matches(|c| is_digit(c) || c == '.');
        // With no digit after it, an e is a name: `2e` is twice e.
        let exponent =
            rest.strip_prefix(['e', 'E']).map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
        if let Some(exponent) = exponent.filter(|it| it.starts_with(is_digit)) {
            rest = exponent.trim_start_matches(is_digit);
        }
        let written = &self.rest[..self.rest.len() - rest.len()];
        let number = written.parse().ok().filter(|number: &f64| number.is_finite());
        let number = number.ok_or_else(|| self.expected("a number such as 1.5"))?;
        self.rest = rest;
        Ok(Formula::Number(number))
    }

    /// A function's bracket follows with no space. After any other name, a bracket is a factor.
    fn name_or_call(&mut self) -> Result<Formula> {
        let name = self.next_word();
        self.take(name);
        match Function::variants().into_iter().find(|(word, _)| *word == name) {
            Some((_, function)) if self.rest.starts_with('(') => {
                let arguments = self.enclosed("(", ")", Self::list)?;
                let wanted = function.arity();
                ensure!(arguments.len() == wanted, "`{name}` takes {wanted} within its ( )");
                Ok(Formula::Call(function, arguments))
            }
            _ => Ok(Formula::Name(name.to_owned())),
        }
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn next_word(&mut self) -> &'a str {
        self.peek();
        let end = self.rest.find(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    fn take(&mut self, text: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn take_any<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(text, _)| self.take(text)).map(|(_, meaning)| *meaning)
    }

    fn expected(&self, what: &str) -> anyhow::Error {
        match self.rest.trim() {
            "" => anyhow!("expected {what} at the end"),
            rest => anyhow!("expected {what}, but found `{}`", excerpt(rest)),
        }
    }
}

fn binary(left: Formula, operator: Operator, right: Formula) -> Formula {
    Formula::Binary(left.into(), operator, right.into())
}
