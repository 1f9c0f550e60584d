use std::sync::Arc;

use anyhow::anyhow;

use super::*;

fn symbols<Text: AsRef<str>>(definitions: &[(Text, Text)]) -> Result<Symbols, Cycle> {
    let symbol = |(name, text): &(Text, Text)| {
        Symbol::new(name.as_ref(), Some(parse(text.as_ref()).unwrap()), None)
    };
    Symbols::new(None, definitions.iter().map(symbol).collect())
}

fn evaluator<Text: AsRef<str>>(definitions: &[(Text, Text)]) -> Evaluator<'static> {
    Evaluator::new(Arc::new(symbols(definitions).unwrap()), |name| Err(anyhow!("no {name}")))
}

fn value(text: &str) -> anyhow::Result<Value> {
    evaluator(&[("n", "2"), ("f", "6"), ("p", "(1, 2, 2)")]).evaluate(&parse(text)?)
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
        ("p + 1", "a 3D vector and a number"),
        ("1e999", "a number such as"),
        ("2e - 1", "no e"),
        ("p.w", "only 3"),
        ("row([1, 2; 3, 4], 2)", "from 0 to 1"),
        ("column([1, 2; 3, 4], 0.5)", "whole number"),
        ("(p, p)", "two to four"),
        ("if(1, p, 2)", "same shape"),
        ("index", "within a mark"),
        (&"(".repeat(400), "deep"),
        (&["1"; 251].join("+"), "limit of 500 characters"),
    ] {
        let error = value(text).unwrap_err().to_string();
        assert!(error.contains(words), "{text}: {error}");
    }
}

#[test]
fn a_symbol_that_uses_a_counter_is_evaluated_once_for_each_copy_of_a_mark() {
    // Each symbol uses the previous one twice. Without the cache, this would take 2^40 steps.
    let mut chain = vec![("a0".to_owned(), "index + along".to_owned())];
    chain.extend((1..=40).map(|n| (format!("a{n}"), format!("a{0} + a{0}", n - 1))));
    let evaluator = evaluator(&chain).with_start(evaluator(&chain));
    let formula = parse("a40 + start(a1)").unwrap();
    for index in [1.0, 3.0] {
        let value = evaluator.evaluate_at(&formula, Counters { index, along: 0.5 });
        assert_eq!(value.unwrap(), ((index + 0.5) * (2_f64.powi(40) + 2.0)).into());
    }
    assert!(evaluator.evaluate(&formula).is_err(), "a cached value hid the use of `index`");
}

#[test]
fn the_longest_chain_of_the_longest_sums_has_the_same_value_in_any_order() {
    let mut chain = vec![("s0".to_owned(), "0".to_owned())];
    chain.extend((1..200).map(|n| (format!("s{n}"), format!("s{}{}", n - 1, "+1".repeat(248)))));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..4 {
        let evaluator = evaluator(&chain).with_start(evaluator(&chain));
        for n in [random.u32(..200), 199, random.u32(..200)] {
            let condition = parse(&format!("s{n} = start(s{n}) = {}", 248 * n)).unwrap();
            assert!(evaluator.is_true(&condition), "s{n}");
        }
    }
}

#[test]
fn a_cycle_lists_only_the_symbols_that_are_part_of_it() {
    let cycle = |definitions: &[(&str, &str)]| symbols(definitions).unwrap_err().names;
    assert_eq!(cycle(&[("d", "a"), ("a", "b + e"), ("b", "a + 1"), ("e", "1")]), ["a", "b"]);
    assert_eq!(cycle(&[("a", "start(a) + 1")]), ["a"]);

    let parent = Arc::new(symbols(&[("a", "b"), ("b", "1")]).unwrap());
    let replacement = Symbol::new("b", Some(parse("2 a").unwrap()), None);
    assert_eq!(Symbols::new(Some(parent), vec![replacement]).unwrap_err().names, ["b", "a"]);
}

#[test]
fn no_text_panics() {
    let mut random = fastrand::Rng::with_seed(3);
    let pieces: Vec<&str> =
        "n p 1 0.5 ( ) [ ] { } , ; + - / ^ · × = ° .x .w ' é row( mix( unit( and"
            .split(' ')
            .collect();
    let mut evaluated = 0;
    for _ in 0..20_000 {
        let count = random.usize(1..7);
        let text: Vec<&str> = (0..count).map(|_| pieces[random.usize(..pieces.len())]).collect();
        evaluated += usize::from(value(&text.join(" ")).is_ok());
    }
    assert!(evaluated > 300, "{evaluated}");
}

#[test]
fn conditions_can_use_or_and_not_equal() {
    for text in ["n = 3 or f = 6", "n = 3 and f = 5 or n = 2", "n ≠ f", "p != (1, 2, 3)"] {
        assert_eq!(value(text).unwrap(), Value::Number(1.0), "{text}");
    }
    for text in ["n = 3 or f = 5", "n ≠ 2", "p ≠ (1, 2, 2)"] {
        assert_eq!(value(text).unwrap(), Value::Number(0.0), "{text}");
    }
    assert_eq!(value("asin(0.5) = 30 and atan(1) = 45").unwrap(), Value::Number(1.0));
}

#[test]
fn the_words_of_version_2_are_ordinary_names_in_version_1() {
    let formula = Grammar::Version1.parse("2 or atan(3) + asin(1)").unwrap();
    let evaluator = evaluator(&[("or", "5"), ("atan", "7"), ("asin", "1")]);
    assert_eq!(evaluator.evaluate(&formula).unwrap(), Value::Number(211.0));
}

#[test]
fn signs_without_a_value_can_be_displayed_but_not_evaluated() {
    for text in ["n = ±1", "n ± 1", "n → ∞", "n ∝ 1 / f", "∂n / ∂f"] {
        let formula = parse(text).unwrap();
        assert_eq!(plain_list(&[formula], &evaluator(&[("n", "2")])), text);
        assert!(value(text).is_err(), "{text}");
    }
}

#[test]
fn a_calculation_that_looks_wrong_after_rounding_is_shown_as_approximate() {
    let evaluator = evaluator(&[("a", "0.424"), ("b", "0.25"), ("A", "[a, 0; 0, 1]")]);
    for (text, expected) in [
        ("{a} × 2 = {2 a}", "0.42 × 2 ≈ 0.85"),
        ("{b} × 2 = {2 b}", "0.25 × 2 = 0.5"),
        ("{a, 3} × 2 = {2 a, 3}", "0.424 × 2 = 0.848"),
        ("{A} (2, 1) = {A (2, 1)}", "[0.42, 0; 0, 1] (2, 1) ≈ (0.85, 1)"),
        ("a = {a}", "a = 0.42"),
        ("{a} = 7", "0.42 = 7"),
    ] {
        assert_eq!(plain_list(&[parse(text).unwrap()], &evaluator), expected);
    }
}
