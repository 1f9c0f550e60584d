//! One formula.

use super::block::Block;
use super::delimiters;
use super::numbers::{live, numeral, with_commas};
use super::typesetter::Typesetter;
use crate::formula::{Formula, Function, Operator, Relation, Value};
use crate::text::NamedEnum;
use crate::ui::style;

pub fn formula(setter: &Typesetter<'_>, formula: &Formula) -> Block {
    let set = |part: &Formula| self::formula(setter, part);
    let own = setter.colored_as(formula);
    match formula {
        Formula::Number(number) => numeral(setter, &number.to_string()),
        Formula::Name(text) => name(&own, text),
        Formula::Negative(inner) => Block::row([own.upright("−"), operand(setter, inner)]),
        Formula::Binary(left, operator, right) => binary(setter, left, *operator, right),
        Formula::Comparison(first, rest) => Block::row([set(first), comparisons(setter, rest)]),
        Formula::Call(function, arguments) => call(setter, *function, arguments),
        // A fraction's bar holds it together.
        Formula::Tuple(items)
            if let [only @ Formula::Binary(_, Operator::Over, _)] = &items[..] =>
        {
            set(only)
        }
        Formula::Tuple(items) => delimiters::round(setter, list(setter, items, 0.25)),
        Formula::Matrix(rows) => matrix(setter, rows),
        Formula::Component(vector, axis) => {
            subscripted(&own, set(vector), ["x", "y", "z", "w"][*axis])
        }
        Formula::Degrees(inner) => {
            let color =
                if let Formula::Live(value, _) = &**inner { setter.colored_as(value) } else { own };
            Block::row([set(inner), color.words("°")])
        }
        Formula::Live(inner, digits) => live(setter, inner, *digits),
    }
}

/// `ems` is the space after each comma.
pub fn list(setter: &Typesetter<'_>, items: &[Formula], ems: f32) -> Block {
    with_commas(setter, items.iter().map(|item| formula(setter, item)).collect(), ems)
}

/// From the first `=` on.
pub fn comparisons(setter: &Typesetter<'_>, sides: &[(Relation, Formula)]) -> Block {
    let side = |(relation, side): &(Relation, Formula)| {
        [
            setter.space(0.3),
            setter.upright(relation.name()),
            setter.space(0.3),
            formula(setter, side),
        ]
    };
    Block::row(sides.iter().flat_map(side))
}

/// One letter is italic, and a word is upright.
fn name(setter: &Typesetter<'_>, text: &str) -> Block {
    if let Some(stem) = text.strip_suffix('\'') {
        return name(setter, stem)
            .followed_by(setter.scaled(0.75).upright("′"), -0.36 * setter.em());
    }
    if let Some((stem, index)) = text.split_once('_') {
        return subscripted(setter, name(setter, stem), &index.replace('_', " "));
    }
    match text.strip_prefix('Δ') {
        Some(rest) => Block::row([setter.upright("Δ"), letters(setter, rest)]),
        None => letters(setter, text),
    }
}

fn letters(setter: &Typesetter<'_>, text: &str) -> Block {
    let is_letter = text.chars().count() == 1 && text.chars().all(char::is_alphabetic);
    if is_letter { setter.italic(text) } else { setter.upright(text) }
}

fn subscripted(setter: &Typesetter<'_>, stem: Block, index: &str) -> Block {
    stem.followed_by(letters(&setter.scaled(0.72), index), 0.18 * setter.em())
}

fn raised(setter: &Typesetter<'_>, base: Block, power: Block) -> Block {
    let lift = base.ascent - 0.38 * setter.em();
    base.followed_by(power, -lift)
}

fn binary(setter: &Typesetter<'_>, left: &Formula, operator: Operator, right: &Formula) -> Block {
    match operator {
        Operator::Over => delimiters::fraction(setter, bare(setter, left), bare(setter, right)),
        Operator::Power => {
            let base = match left {
                Formula::Tuple(_) => delimiters::round(setter, bare(setter, left)),
                _ if ends_open(left) => delimiters::round(setter, formula(setter, left)),
                _ => operand(setter, left),
            };
            raised(setter, base, bare(&setter.scaled(0.72), right))
        }
        // Without the dot, these would be read as the sine of a product, and as a mixed number.
        Operator::Beside if ends_open(left) || starts_with_number(right) => {
            binary(setter, left, Operator::Dot, right)
        }
        Operator::Beside if is_letter(right) && (is_letter(left) || left.constant().is_some()) => {
            Block::row([formula(setter, left), setter.space(0.06), formula(setter, right)])
        }
        _ => Block::row([formula(setter, left), infix(setter, operator), operand(setter, right)]),
    }
}

fn infix(setter: &Typesetter<'_>, operator: Operator) -> Block {
    let (sign, ems) = match operator {
        Operator::Plus => ("+", 0.22),
        Operator::Minus => ("−", 0.22),
        Operator::Dot => ("⋅", 0.17),
        Operator::Cross => ("×", 0.17),
        Operator::And => ("and", 0.5),
        Operator::Beside | Operator::Over | Operator::Power => ("", 0.1),
    };
    Block::row([setter.space(ems), setter.upright(sign), setter.space(ems)])
}

/// Whether it starts with a name of one letter. Only those stand close together.
fn is_letter(formula: &Formula) -> bool {
    match formula {
        Formula::Name(text) => {
            text.split(['_', '\'']).next().is_some_and(|it| it.chars().count() == 1)
        }
        Formula::Component(inner, _)
        | Formula::Binary(inner, Operator::Power | Operator::Beside, _) => is_letter(inner),
        _ => false,
    }
}

/// Whether it is a function whose argument is shown without brackets.
fn ends_open(formula: &Formula) -> bool {
    matches!(formula, Formula::Call(Function::Sin | Function::Cos | Function::Tan, arguments) if is_simple(&arguments[0]))
}

fn is_simple(formula: &Formula) -> bool {
    matches!(formula, Formula::Name(_) | Formula::Matrix(_) | Formula::Degrees(_))
}

fn starts_with_number(formula: &Formula) -> bool {
    match formula {
        Formula::Number(_) => true,
        Formula::Tuple(items) => {
            matches!(&items[..], [it @ Formula::Binary(_, Operator::Over, _)] if starts_with_number(it))
        }
        Formula::Binary(left, ..) => starts_with_number(left),
        _ => false,
    }
}

/// After a sign, a live number that is negative needs brackets.
fn operand(setter: &Typesetter<'_>, part: &Formula) -> Block {
    let value = || setter.scope.value_at(part, setter.counters).and_then(Value::number);
    match part {
        Formula::Live(..) if value().is_ok_and(|number| number <= -1e-6) => {
            delimiters::round(setter, formula(setter, part))
        }
        Formula::Binary(left, sign @ (Operator::Dot | Operator::Cross), right) => {
            Block::row([operand(setter, left), infix(setter, *sign), operand(setter, right)])
        }
        Formula::Binary(left, Operator::Beside, right) if matches!(**left, Formula::Live(..)) => {
            Block::row([
                operand(setter, left),
                infix(setter, Operator::Beside),
                operand(setter, right),
            ])
        }
        _ => formula(setter, part),
    }
}

/// Without its brackets, where its place makes them needless.
fn bare(setter: &Typesetter<'_>, part: &Formula) -> Block {
    match part {
        Formula::Tuple(items) if items.len() == 1 => formula(setter, &items[0]),
        _ => formula(setter, part),
    }
}

fn call(setter: &Typesetter<'_>, function: Function, arguments: &[Formula]) -> Block {
    let (first, small) = (&arguments[0], setter.scaled(0.72));
    let inner = || list(setter, arguments, 0.25);
    let grouped = || if is_simple(first) { inner() } else { delimiters::round(setter, inner()) };
    let word = || setter.upright(function.name());
    match function {
        Function::Sqrt => delimiters::root(setter, inner()),
        Function::Abs => delimiters::bars(setter, inner()),
        Function::Inverse => raised(setter, grouped(), small.upright("−1")),
        Function::Transpose => raised(setter, grouped(), small.upright("T")),
        // It shows its argument twice, so one within another would double at each level.
        Function::Unit
            if !first
                .descendants()
                .iter()
                .any(|it| matches!(it, Formula::Call(Function::Unit | Function::Show, _))) =>
        {
            delimiters::fraction(setter, inner(), delimiters::bars(setter, inner()))
        }
        Function::Sin | Function::Cos | Function::Tan => {
            Block::row([word(), setter.space(0.14), grouped()])
        }
        Function::Row | Function::Column => word()
            .followed_by(formula(&small, &arguments[1]), 0.18 * setter.em())
            .followed_by(delimiters::round(setter, formula(setter, first)), 0.0),
        Function::Show if !setter.is_spelling_out => {
            let setter = Typesetter { is_spelling_out: true, ..*setter };
            formula(&setter, first.spelled_out(setter.scope.symbols))
        }
        Function::Show => inner(),
        _ => Block::row([word(), delimiters::round(setter, inner())]),
    }
}

fn matrix(setter: &Typesetter<'_>, rows: &[Vec<Formula>]) -> Block {
    let cell = |cell: &Formula| match cell {
        Formula::Number(0.0) => formula(&setter.colored(style::FAINT), cell),
        // A full-size fraction in every row would make the matrix twice as tall.
        _ if cell
            .descendants()
            .iter()
            .any(|it| matches!(it, Formula::Binary(_, Operator::Over, _))) =>
        {
            formula(&setter.scaled(0.86), cell)
        }
        _ => formula(setter, cell),
    };
    delimiters::matrix(setter, rows.iter().map(|row| row.iter().map(cell).collect()).collect(), 0.9)
}
