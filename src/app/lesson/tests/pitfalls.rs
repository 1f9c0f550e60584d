//! Tests of text in a lesson file that the program could read differently from what the author
//! intended: white space, LaTeX commands, and numbers that are side by side.
//!
//! A *notice* is a message about a problem that does not stop the file from opening.

use super::*;
use crate::document::try_parse_for_test;

/// Returns one lesson file for each kind of key that can contain a formula. Each file has a single
/// step, with `formula` in that key. The TOML strings use double quotes, so backslash escapes such
/// as `\t` are interpreted.
fn steps_with(formula: &str) -> [String; 9] {
    [
        format!(r#"title = """${formula}$""""#),
        format!(r#"formulas = ["""{formula}"""]"#),
        format!(r#"working = [["""1 # a note ${formula}$"""]]"#),
        format!(r#"symbols.a = """{formula}""""#),
        format!(r#"symbols.a.is = """{formula}""""#),
        format!(r#"follow.fov_y = """{formula}""""#),
        format!(r#"task = {{ say = "", done = """{formula}""" }}"#),
        format!(r#"draw = [{{ point = "eye", when = """{formula}""" }}]"#),
        format!(r#"draw = [{{ point = """({formula}, 0)""" }}]"#),
    ]
    .map(|keys| format!("[[step]]\nprose = ''\n{keys}"))
}

/// Loads a lesson file. Returns the error message if loading fails, and otherwise the notices.
fn messages(text: &str) -> Vec<String> {
    match try_parse_for_test(text) {
        Ok(document) => document.notices(),
        Err(error) => vec![error.to_string()],
    }
}

#[test]
fn tabs_and_line_breaks_are_white_space() {
    for formula in ["\t30", "\n\n\t10 +\n\t20\n", r"\t30", r"\r\nnear + 30", "\ttan(45) 30"] {
        for text in steps_with(formula) {
            assert_eq!(messages(&text), [""; 0], "{text}");
        }
    }
}

#[test]
fn a_latex_command_is_named_wherever_it_is() {
    for formula in [r"\theta", r"\tan(30)", r"2 \times 15", r"1 + \rho", r"\frac{1}{2}", r"\\pi"] {
        for text in steps_with(formula) {
            let messages = messages(&text);
            assert!(messages.len() == 1 && messages[0].contains("LaTeX"), "{text}: {messages:?}");
        }
    }
}

#[test]
fn a_displayed_formula_with_latex_after_its_start_still_opens() {
    let document = parse_for_test("[[step]]\nprose = \"$a \\times b$\"");
    assert!(document.notices()[0].contains(r"line 2: step.prose: `\times` looks like LaTeX"));
}

#[test]
fn a_rare_latex_command_in_a_displayed_formula_gets_a_notice() {
    for keys in [r#"title = "$\triangle ABC$""#, r#"formulas = "y = \tanh(x)""#] {
        let notices = parse_for_test(&format!("[[step]]\nprose = ''\n{keys}")).notices();
        assert!(notices.len() == 1 && notices[0].contains("LaTeX"), "{keys}: {notices:?}");
    }
}

#[test]
fn a_slider_whose_quantity_is_hidden_by_a_symbol_gets_a_notice() {
    let text = "[[step]]\nprose = ''\nsymbols = { height = 2, s = 'height' }\nsliders.s = [1, 3]";
    assert!(messages(text)[0].contains("line 4: step.sliders.s: this slider changes the built-in"));
}

#[test]
fn a_latex_subscript_is_named_whether_or_not_its_contents_have_a_value() {
    for formula in ["30 + 0 x_{near}", "30 + 0 P_{00}", "30 + 0 z_{n}"] {
        for text in steps_with(formula) {
            assert!(messages(&text)[0].contains("LaTeX subscript"), "{text}");
        }
    }
    assert!(parse_for_test("[[step]]\nprose = '$x_{near}$'").notices()[0].contains("subscript"));
    assert_eq!(messages("[[step]]\nprose = 'frame_{n}.png has $x_near {near}$'"), [""; 0]);
}

#[test]
fn a_latex_command_in_ordinary_text_gets_a_notice() {
    for command in [r"\theta", r"\rho", r"\beta", r"\frac"] {
        for keys in [
            format!("text = \"The angle {command} is\""),
            format!("prose = \"$a$ and {command} and $b$\""),
            format!("prose = ''\nformulas = \"1 # {command}\""),
        ] {
            let notices = parse_for_test(&format!("[[step]]\n{keys}")).notices();
            let expected = format!("`{command}` looks like LaTeX");
            assert!(notices.len() == 1 && notices[0].contains(&expected), "{keys}: {notices:?}");
        }
    }
}

#[test]
fn an_error_quotes_a_latex_command_as_it_was_written() {
    for formula in [r"\frac{a}{b}", r"2 \beta"] {
        let messages = messages(&format!("[[step]]\nprose = \"${formula}$\""));
        assert!(messages[0].contains(&format!("`{formula}` looks like LaTeX")), "{messages:?}");
    }
}

#[test]
fn a_line_break_or_a_backslash_in_ordinary_text_is_not_latex() {
    for text in [r#""$a$\ne.g. $b$""#, r#""one\nnext""#, r#""C:\\top\\bin""#, r"'C:\top\bin'"] {
        assert_eq!(messages(&format!("[[step]]\nprose = {text}")), [""; 0], "{text}");
    }
}

#[test]
fn two_numbers_side_by_side_get_a_notice() {
    for formula in ["1 000 + 20", "60 / 1 2", "near 2 15°", "2^2 5", "3 2^3 near"] {
        for text in steps_with(formula) {
            let notices = parse_for_test(&text).notices();
            assert!(notices[0].contains("line 3: step."), "{text}: {notices:?}");
            assert!(notices[0].contains("two numbers are side by side"), "{text}: {notices:?}");
        }
    }
}

#[test]
fn other_products_get_no_notice() {
    for formula in ["2 · 15", "2 (15)", "(2) 15", "2 near 15", "2 × 15", "2 -15 + 60", "2 {15}"] {
        for text in steps_with(formula) {
            assert_eq!(messages(&text), [""; 0], "{text}");
        }
    }
}

#[test]
fn code_keeps_its_tabs_but_no_other_control_characters() {
    let document = parse_for_test("[[step]]\nprose = ''\ncode = \"a {\\r\\n\\t\\tb\\u001b\\n}\"");
    assert_eq!(document.steps[0].code, "a {\n\t\tb\\u{1b}\n}");
}
