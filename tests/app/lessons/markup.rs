//! Version 2 of the lesson file: its Markdown, its glossary and its questions.

use crate::support::*;

const FIXTURE: &str = "tests/fixtures/lesson-v2/lesson.toml";

fn fixture() -> String {
    std::fs::read_to_string(format!("{ROOT}/{FIXTURE}")).unwrap()
}

/// Returns a lesson whose prose starts on line 4.
fn with_prose(prose: &str) -> String {
    format!("version = 2\n[[step]]\nprose = '''\n{prose}\n'''")
}

/// Returns a lesson whose task has `keys` from line 6.
fn with_task(keys: &str) -> String {
    format!("version = 2\n[[step]]\nprose = ''\n[step.task]\nsay = 'Go.'\n{keys}")
}

fn notices(lesson: &str) -> String {
    let output = Folder::with("l.toml", lesson).command("inspect l.toml").output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{stderr}");
    stderr
}

/// Replays answers in a step of the fixture, and returns its task as `inspect` reports it.
fn task_after(step: u32, answers: &[Value]) -> Value {
    let folder = Folder::with("l.toml", fixture());
    folder.write("r.jsonl", lines(&json!(answers)));
    folder.inspect(&format!("l.toml --step {step} --replay r.jsonl"))["step"]["task"].take()
}

#[test]
fn a_lesson_with_all_markup_opens_without_a_notice_however_it_was_saved() {
    assert_eq!(notices(&fixture()), "");
    let expected = Folder::with("l.toml", fixture()).inspect("l.toml --step 1");
    for saved in as_people_save(&fixture()).into_iter().take(6) {
        assert_eq!(Folder::with("l.toml", saved).inspect("l.toml --step 1"), expected);
    }
}

#[test]
fn a_mistake_in_markdown_gets_its_own_line_and_a_remedy() {
    let deep_quote = format!("{} deep", ">".repeat(5000));
    for (prose, words) in [
        ("One.\n\nA [[frustrum]].", &["line 6", "`frustum`"][..]),
        ("One.\n\n$$\na = 1\nb = (2\n$$", &["line 8", ")"]),
        ("One.\n\n$$\na = 1", &["line 6", "not closed"]),
        ("One\ntwo ${naer}$.", &["line 5", "near"]),
        ("<details><summary>Why</summary>\n\nText.", &["line 4", "</details>"]),
        ("Text.\n\n</details>", &["line 6", "no <details>"]),
        ("<details>\n\nText.\n\n</details>", &["line 4", "<summary>"]),
        ("<details open><summary>Why</summary>\n\nA.\n\n</details>", &["line 4", "attributes"]),
        ("The length $|eye|$.", &["line 4", "abs(a)"]),
        ("It is ${dot(eye, up)}$.", &["line 4", "a · b"]),
        ("[on](#2)", &["line 4", "1 to 1"]),
        ("[on](lesson:cub)", &["line 4", "`cube`"]),
        (&deep_quote, &["line 4", "16 levels"]),
    ] {
        Folder::with("l.toml", with_prose(prose)).refuses("inspect l.toml", words);
    }
}

#[test]
fn markdown_that_is_not_shown_as_written_gets_a_notice() {
    for (prose, word) in [
        ("[run](javascript:alert(1))", "plain text"),
        ("[run](file:///bin/sh)", "plain text"),
        ("![a cat](https://example.org/cat.png)", "images"),
        ("A value {near} without a formula.", "${near}$"),
        ("| a |---|", "tables"),
        ("[on](lesson:vectors#99)", "1 to 12"),
        ("A formula $ x $ with spaces.", "no space"),
    ] {
        mentions(&notices(&with_prose(prose)), &["line 4", word]);
    }
    assert_eq!(
        notices(&with_prose(r"A set {1, 2}, \{near}, `{near}` and [on](lesson:vectors#12).")),
        ""
    );
}

#[test]
fn latex_is_reported_in_markdown_but_line_breaks_and_dollar_signs_are_not() {
    let notices_for = |prose: &str| notices(&format!("version = 2\n[[step]]\nprose = {prose}"));
    for prose in [
        r#""$$\nu = 1\ne = 2\n$$""#,
        r#""It costs \\$5.\nNext line.""#,
        r#""Run `echo $HOME`\nthen stop.""#,
        "'`$ cargo run` and $x$, then `a_{b}`'",
    ] {
        assert_eq!(notices_for(prose), "", "{prose}");
    }
    for prose in [r#""$a \times b$""#, r#""$a \triangle b$""#, "'$x_{near}$'"] {
        mentions(&notices_for(prose), &["line 3", "LaTeX"]);
    }
}

#[test]
fn a_repeated_notice_is_printed_once() {
    assert_eq!(notices(&with_prose(&"$ ".repeat(500))).lines().count(), 1);
}

#[test]
fn a_task_or_a_slider_that_cannot_work_as_intended_gets_a_notice() {
    let task = "answer = 5\ntolerance = 3\nwrong_answers = [{ answer = 7, reply = 'No.' }]";
    mentions(&notices(&with_task(task)), &["line 8", "7", "`tolerance`"]);
    mentions(&notices(&with_task("answer = 'sqrt(-1)'")), &["line 6", "finite"]);
    let slider = with_prose("") + "\nsymbols.k = 40\nsliders.k = [50, 180]";
    mentions(&notices(&slider), &["line 7", "40", "range"]);
}

#[test]
fn a_common_mistake_in_toml_gets_its_remedy() {
    for (rest, words) in [
        ("[symbols]\nθ = 40", &["line 7", "in quotes"][..]),
        ("[glossary]\nflag pole = 'A pole.'", &["line 7", "in quotes"]),
        ("[step]\nprose = ''", &["line 6", "[[step]]"]),
        ("[task]\nsay = 'Go.'", &["line 6", "[step.task]"]),
        ("[[step.task]]\nsay = 'Go.'", &["line 6", "single brackets"]),
        ("[step.task]\nsay = 'Go.'\ncaption = 'A'", &["line 8", "above [step.task]"]),
    ] {
        Folder::with("l.toml", with_prose("") + "\n" + rest).refuses("inspect l.toml", words);
    }
}

#[test]
fn a_mistake_in_a_task_gets_its_line_and_a_remedy() {
    for (keys, words) in [
        ("choices = [{ say = 'a' }, { say = 'b' }]", &["line 6", "correct = true"][..]),
        ("choices = [{ say = 'a', correct = true }]", &["line 6", "2 to 12"]),
        ("choices = [{ say = '[a](#1)' }, { say = 'b' }]", &["line 6", "link"]),
        ("choices = ['a', 'b']", &["line 6", "say ="]),
        ("answer = 1\ndone = '1'", &["line 6", "task.answer", "`done`"]),
        ("answer = 'eye'", &["line 6", "number"]),
        ("answer = 1\ntolerance = -1", &["line 7", "tolerance"]),
        ("answer = 1\ntolerance = '5%'", &["line 7", "percentage"]),
        ("tolerance = 1", &["line 6", "`answer`"]),
        ("explanation = 'Because.'", &["line 6", "checks nothing"]),
    ] {
        Folder::with("l.toml", with_task(keys)).refuses("inspect l.toml", words);
    }
}

#[test]
fn a_mistake_in_the_glossary_gets_its_line_and_a_remedy() {
    for (terms, words) in [
        ("a = 'It is ${near}$.'", &["line 3", "current value"][..]),
        ("a = 'See [[b]].'", &["line 3", "no term `b`"]),
        ("a = 'One.'\nb = { is = 'Two.', also = ['A'] }", &["line 4", "already"]),
    ] {
        let lesson = format!("version = 2\n[glossary]\n{terms}\n[[step]]\nprose = ''");
        Folder::with("l.toml", lesson).refuses("inspect l.toml", words);
    }
}

#[test]
fn a_new_key_or_function_in_a_version_1_file_asks_for_version_2() {
    for lesson in [
        "[glossary]\na = 'b'\n[[step]]\nprose = ''",
        "[[step]]\nprose = ''\ntask = { say = '', answer = 1 }",
        "[[step]]\nprose = ''\ntask = { say = '', hint = 'Look.' }",
        "[[step]]\nprose = ''\nsymbols.a = 'asin(1)'",
    ] {
        Folder::with("l.toml", lesson).refuses("inspect l.toml", &["version = 2"]);
    }
}

#[test]
fn a_multiple_choice_is_done_after_the_correct_choice() {
    let choose = |choice: u32| json!({ "event": "answer", "choice": choice });
    assert_eq!(task_after(2, &[choose(1), choose(3)]), json!({ "kind": "choice", "done": false }));
    assert_eq!(task_after(2, &[choose(1), choose(2), choose(3)])["done"], true);
}

#[test]
fn a_number_is_accepted_within_its_tolerance() {
    for (value, is_done) in [(3.0, true), (2.95, true), (3.05, true), (3.06, false), (2.0, false)] {
        let task = task_after(3, &[json!({ "event": "answer", "value": value })]);
        assert_eq!(task, json!({ "kind": "number", "done": is_done }), "{value}");
    }
}

#[test]
fn an_answer_that_does_not_fit_the_step_is_an_error() {
    let folder = Folder::with("l.toml", fixture());
    for (step, answer, word) in [
        (1, json!({ "event": "answer", "choice": 1 }), "no question"),
        (2, json!({ "event": "answer", "choice": 4 }), "1 to 3"),
        (2, json!({ "event": "answer", "value": 1 }), "`choice`"),
        (3, json!({ "event": "answer", "choice": 1 }), "`value`"),
    ] {
        folder.write("r.jsonl", lines(&json!([answer])));
        folder
            .refuses(&format!("inspect l.toml --step {step} --replay r.jsonl"), &["line 1", word]);
    }
}
