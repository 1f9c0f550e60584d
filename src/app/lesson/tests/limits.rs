//! Tests of the limits on the computation and the amount of text that a lesson file can cause.
//!
//! Test names call such a limit a *budget*. An *operation* is the evaluation of one number, name,
//! operator or function in a formula. A *mark* is one element of a figure. A *sample* is one
//! position of the sliders and switches that is tried to find the region that a figure must show. A
//! *notice* is a message about a problem that does not stop the file from opening.

use super::*;
use crate::lesson::course::LESSONS;
use crate::lesson::limits::{MAX_FRAME_OPERATIONS, MAX_SEARCH_OPERATIONS};

/// Returns a `[symbols]` table in which the symbol `s0` has the given formula, and each of `length`
/// further symbols (`s1`, `s2`, …) uses the previous one. Evaluating one of those further symbols
/// takes about 200 operations.
fn chain(s0: &str, length: usize) -> String {
    let mut text = format!("[symbols]\ns0 = '{s0}'\n");
    for index in 1..=length {
        text += &format!("s{index} = 's{}{}'\n", index - 1, "+1".repeat(100));
    }
    text
}

/// Computes the position of every mark of the figure, and returns the measured number of
/// operations.
fn operations_for_marks(state: &StepState) -> usize {
    let evaluator = state.evaluator();
    for mark in state.step().figure.iter().flat_map(|figure| &figure.marks) {
        for index in 0..mark.repeat {
            mark.place(&evaluator, index);
        }
    }
    evaluator.operations()
}

#[test]
fn the_estimated_cost_of_each_built_in_step_covers_its_real_cost_and_leaves_all_samples() {
    for index in 0..LESSONS.len() {
        let document = Source::Lesson(index).load().unwrap();
        for state in begin_all(&document, DEFAULT_WINDOW) {
            let name = format!("{} {}", document.title, state.step().index + 1);
            assert!(operations_for_marks(&state) <= state.step().cost.figure, "{name}");
            assert!(3 * state.samples().len() < state.affordable_trials(), "{name}");
        }
    }
}

#[test]
fn an_expensive_figure_is_framed_with_fewer_samples() {
    let step = "[[step]]\nprose = ''\nsymbols = { a = 1, b = 1, c = 1 }\n\
        sliders = { a = [0, 2], b = [0, 2], c = [0, 2] }\nswitches = ['projection']\n\
        draw = [{ curve = '(along, s10)', repeat = 4 }]";
    let cheap = begin(&(chain("a", 10) + step));
    let expensive = begin(&(chain("a along", 10) + step));
    assert_eq!(cheap.samples().len(), 2 * (1 + 8 + 3 * 3 * 9));
    let operations = (expensive.samples().len() - 1) * operations_for_marks(&expensive);
    assert!(
        (MAX_SEARCH_OPERATIONS / 2..=MAX_SEARCH_OPERATIONS).contains(&operations),
        "{operations}"
    );
}

#[test]
fn marks_beyond_the_budget_are_left_out_with_a_notice() {
    let marks = "{ curve = '(along, s100)', repeat = 30 }, { point = '(0, 0)' }";
    let text = format!("{}[[step]]\nprose = ''\ndraw = [{marks}]", chain("along", 100));
    let notices = parse_for_test(&text).notices();
    assert!(notices[0].contains("line 105: step.draw: 1 of the marks"), "{notices:?}");
    let state = begin(&text);
    assert_eq!(state.step().figure.as_ref().unwrap().marks.len(), 1);
    assert!(operations_for_marks(&state) <= MAX_FRAME_OPERATIONS);
}

#[test]
fn text_beyond_the_budget_is_left_out_with_a_notice() {
    let shows = "$show(s1)$ ".repeat(200);
    let lines = "'show(s1)', ".repeat(200);
    let long_name = "a".repeat(400);
    for (keys, key) in [
        (format!("prose = '{shows}'"), "prose"),
        (format!("text = '{}'", "word ".repeat(30_000)), "text"),
        (format!("prose = ''\ntitle = '{shows}'"), "title"),
        (format!("prose = ''\ntask.say = '{shows}'"), "task"),
        (format!("prose = ''\ncode = '{}'", "x".repeat(200_000)), "code"),
        (format!("prose = ''\nformulas = [{lines}]"), "formulas"),
        (format!("prose = ''\nworking = [{lines}]"), "working"),
        (format!("prose = ''\ncaption = '{shows}'\ndraw = [{{ point = 'eye' }}]"), "caption"),
        (
            "prose = ''\ndraw = [{ note = 'eye', repeat = 200, label = '$show(s1)$' }]".into(),
            "draw",
        ),
        (
            format!(
                "prose = ''\noverlay = [{{ note = 'eye', repeat = 200, label = '${long_name} {long_name:.99}$ ${long_name}$' }}]"
            ),
            "overlay",
        ),
    ] {
        let document = parse_for_test(&format!("{}[[step]]\n{keys}", chain("1", 1)));
        let notices = document.notices();
        assert_eq!(notices.len(), 1, "{key}: {notices:?}");
        assert!(
            notices[0].contains(&format!("step.{key}: ")) && notices[0].contains("30000"),
            "{notices:?}"
        );
        let step = &document.steps[0];
        let task = step.task.as_ref().map(|task| &task.instruction);
        let elements = task.into_iter().chain([&step.prose]).flat_map(|article| &article.elements);
        let text_length: usize = elements.map(|element| element.prose().unwrap().plain.len()).sum();
        assert!(text_length + step.title.plain.len() + step.code.len() < 100, "{key}");
        assert!(step.formulas.len() + step.working.len() < 150, "{key}");
        let marks = step.figure.iter().flat_map(|figure| &figure.marks).chain(&step.overlay);
        assert!(marks.into_iter().all(|mark| mark.label.is_empty()), "{key}");
    }
}

#[test]
fn long_symbols_are_checked_once_even_if_every_step_replaces_one_of_them() {
    // Checking all symbols for each step would take 40 million operations, which exceeds the limit.
    let steps = "[[step]]\nprose = '${s100}$'\n[[step]]\nprose = ''\nsymbols.s0 = 2\n".repeat(1000);
    assert_eq!(parse_for_test(&(chain("1", 100) + &steps)).steps.len(), 2000);
}

#[test]
fn a_file_that_is_too_expensive_to_check_is_rejected_with_the_limit() {
    let steps = "[[step]]\nprose = '${s199}$'\nsymbols.s0 = 2\n".repeat(10_000);
    let text = chain("1", 199) + &steps;
    let error = crate::document::try_parse_for_test(&text).err();
    assert!(error.unwrap().to_string().contains("limit of 20000000 operations"));
}

/// A scene of 50,000 cubes that all contain the origin.
const CROWD: &str =
    "[[object]]\nshape = 'cube'\nrepeat = { count = [50000, 1, 1], step = [0, 0, 0] }\n";

#[test]
fn names_that_depend_on_every_object_reduce_the_number_of_samples() {
    let samples = |keys: &str| {
        let sliders = "sliders = { azimuth = [0, 9], polar = [80, 90], fov_y = [9, 90] }";
        begin(&format!("{CROWD}[[step]]\nprose = ''\n{sliders}\n{keys}")).affordable_trials()
    };
    assert!(samples("draw = [{ point = 'eye' }]") > 1000);
    assert!(samples("draw = [{ point = 'hit' }]") < 10);
    assert!(samples("draw = [{ point = '(visible, 0)' }]") < 100);
    assert!(samples("follow.far = '9 + visible'") < 100);
}

#[test]
fn expensive_follow_rules_are_not_all_tried_while_loading() {
    let steps = "[[step]]\nprose = ''\nfollow.fov_y = '200 + 0 visible'\n".repeat(1000);
    let document = parse_for_test(&format!("{CROWD}{steps}"));
    let notices = document.notices();
    assert_eq!(document.steps.len(), 1000);
    assert!(notices.len() < 100 && notices[0].contains("invalid value"), "{}", notices.len());
    assert!(notices.last().unwrap().contains("checked only when their step is shown"));
}

#[test]
fn an_expensive_circle_of_follow_rules_is_repeated_less_often() {
    let rules = "follow = { near = 'far - 1', far = 'near + 5 + 0 visible' }";
    let state = begin(&format!("{CROWD}[[step]]\nprose = ''\n{rules}"));
    assert!(state.follow_warning().unwrap().contains("in a circle"));
    assert!(state.cost_of_change() < 15 * state.step().cost.follow_pass);
}

#[test]
fn a_symbol_that_a_label_only_typesets_costs_nothing() {
    let marks = "{ note = 'eye', label = '$s150$' }, ".repeat(900);
    let text = format!("{}[[step]]\nprose = ''\ndraw = [{marks}]", chain("index", 150));
    assert_eq!(parse_for_test(&text).notices(), [""; 0]);
}
