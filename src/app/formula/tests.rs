use anyhow::anyhow;

use super::*;
use crate::lesson::prose::Line;

fn symbol(name: &str, text: &str) -> Symbol {
    Symbol { name: name.into(), definition: parse(text).ok(), hue: None }
}

fn value(text: &str) -> anyhow::Result<Value> {
    let symbols = [("n", "2"), ("f", "6"), ("p", "(1, 2, 2)"), ("a", "b + 1"), ("b", "a")];
    let symbols = symbols.map(|(name, text)| symbol(name, text));
    Evaluator::new(&symbols, |name| Err(anyhow!("no {name}"))).value(&parse(text)?)
}

#[test]
fn formulas_read_as_they_do_on_paper() {
    for text in [
        "1 + n f / 4 n = 2.5",
        "-n^2 = -4 and n^-1 = 0.5",
        "n * f / -4 = -3",
        "1e-3 = 0.001 and 2.5E+2 = 250 = 1e2 n + 50",
        "f - n - 1 = 3 < 4 <= 4",
        "n (f - n) = {8}",
        "2 translation(p) (0, 0, 0) = 2 p",
        "p · p = abs(p)^2 = 9",
        "(1, 0, 0) × (0, 1, 0) = (0, 0, 1)",
        "[1, 2; 3, 4] [1; 0] = (1, 3)",
        "[(1, 3), (2, 4)] = [1, 2; 3, 4] = transpose([1, 3; 2, 4])",
        "row([1, 2; 3, 4], 1) = (3, 4) and column([1, 2; 3, 4], 1) = (2, 4)",
        "inverse(2 [1, 0; 0, 2]) = [0.5, 0; 0, 0.25]",
        "translation(p) (0, 0, 0) = p and translation(p) (1, 0, 0, 0) = (1, 0, 0, 0)",
        "rotation((0, 0, 1), 90°) scaling(p) (1, 0, 0) = (0, 1, 0)",
        "part(rotation((0, 0, 1), 90) translation(p), 0.5) = rotation((0, 0, 1), 45) translation(p / 2)",
        "divide((p, 2)).y = 1 and unit(p) = p / 3",
        "atan2(1, -1) = 135 and sin(30) = cos(60) = tan(45) / 2 and acos(0) = 90",
        "mix(n, f, 0.25) = if(n > f, 0, 3) = round(sqrt(10)) = log(1000) = trunc(3.9)",
        "ulp(0.75) 2^24 = min(1, n) = max(1, -n) ≈ 1.01",
    ] {
        assert_eq!(value(text).unwrap(), true.into(), "{text}");
    }
    for text in [
        "1 = 1.001",
        "1 ≈ 1.03",
        "1 < 2 < 2",
        "1 = 1 and 1 = 2",
        "(1, 2) = (1, 3)",
        "1 / 0 = 1",
        "row([1, 2; 3, 4], n) = row([1, 2; 3, 4], n)",
    ] {
        assert_eq!(value(text).unwrap(), false.into(), "{text}");
    }
}

#[test]
fn a_wrong_formula_says_what_is_wrong() {
    for (text, words) in [
        ("(n + 1", "`)` at the end"),
        ("n +", "a number, a name or a bracket"),
        (r"\frac{n}{f}", "LaTeX"),
        ("[1, 2; 3]", "differ in length"),
        ("[1, 2, 3; 4, 5, 6]", "square"),
        ("sin(1, 2)", "takes 1"),
        ("p + 1", "a vector of 3 and a number"),
        ("1e999", "a number such as"),
        ("2e - 1", "no e"),
        ("p.w", "only 3"),
        ("row([1, 2; 3, 4], 2)", "from 0 to 1"),
        ("column([1, 2; 3, 4], 0.5)", "whole numbers"),
        ("(p, p)", "two to four"),
        ("if(1, p, 2)", "do not combine"),
        ("a", "defined by itself"),
        ("index", "within a mark"),
        (&"(".repeat(400), "deep"),
        (&["1"; 200].join("+"), "too long"),
    ] {
        let error = value(text).unwrap_err().to_string();
        assert!(error.contains(words), "{text}: {error}");
    }
}

#[test]
fn a_symbol_that_counts_is_worked_out_anew_for_each_copy_of_a_mark() {
    // Each is the one before it twice, so that only remembering them lets this end.
    let mut symbols = vec![symbol("a0", "index + along")];
    symbols.extend((1..=40).map(|n| symbol(&format!("a{n}"), &format!("a{0} + a{0}", n - 1))));
    let start = Evaluator::new(&symbols, |name| Err(anyhow!("no {name}")));
    let scope = Evaluator::new(&symbols, |name| Err(anyhow!("no {name}"))).after(&start);
    for index in [1.0, 3.0] {
        let value =
            scope.value_at(&parse("a40 + start(a1)").unwrap(), Counters { index, along: 0.5 });
        assert_eq!(value.unwrap(), ((index + 0.5) * (2_f64.powi(40) + 2.0)).into());
    }
}

#[test]
fn no_text_panics() {
    let mut random = fastrand::Rng::with_seed(3);
    let pieces: Vec<&str> =
        "n p 1 0.5 ( ) [ ] { } , ; + - / ^ · × = ° .x .w ' é row( mix( unit( and"
            .split(' ')
            .collect();
    let mut worked_out = 0;
    for _ in 0..20_000 {
        let count = random.usize(1..7);
        let text: Vec<&str> = (0..count).map(|_| pieces[random.usize(..pieces.len())]).collect();
        worked_out += usize::from(value(&text.join(" ")).is_ok());
    }
    assert!(worked_out > 300, "{worked_out}");
}

#[test]
fn a_line_goes_on_from_the_one_above_after_any_relation() {
    let above = Line::parse("n = f", None).unwrap();
    for text in ["= 6", "== 6", "~ 6", "≈ 6", "<= 6", "> 5 and n = 2"] {
        let line = Line::parse(text, Some(&above)).unwrap();
        assert_eq!(line.formulas, [parse(&format!("f {text}")).unwrap()]);
    }
}

#[test]
fn a_line_goes_on_from_the_last_side_of_a_conjunction() {
    let above = Line::parse("n = 1 and f = 6 n", None).unwrap();
    assert_eq!(Line::parse("= 6", Some(&above)).unwrap().formulas, [parse("6 n = 6").unwrap()]);
}
