//! Properties of every step of the built-in course, over the whole range of its controls.

use std::collections::BTreeSet;

use super::*;
use crate::formula::{Formula, Function, Relation, Symbols};
use crate::lesson::Step;
use crate::lesson::course::LESSONS;
use crate::lesson::prose::Prose;

fn documents() -> impl Iterator<Item = Document> {
    (0..LESSONS.len()).map(|index| Source::Lesson(index).load(&Progress::default()).unwrap())
}

/// Returns the name and the initial state of each step in a document.
fn named_steps(document: &Document) -> Vec<(String, StepState)> {
    let name = |state: &StepState| format!("{} {}", document.title, state.step().index + 1);
    begin_all(document, DEFAULT_WINDOW).into_iter().map(|state| (name(&state), state)).collect()
}

fn course() -> impl Iterator<Item = (String, StepState)> {
    documents().flat_map(|document| named_steps(&document))
}

/// Returns the displayed formulas whose only relations are `=` and `≈`.
fn equations(step: &Step) -> Vec<&Formula> {
    let is_equation = |formula: &&Formula| match formula {
        Formula::Comparison(_, rest) => rest.iter().all(|(relation, _)| {
            matches!(relation, Relation::Equal | Relation::ApproximatelyEqual)
        }),
        _ => false,
    };
    let lines = step.formulas.iter().chain(step.working.iter().flatten());
    lines.flat_map(|line| &line.formulas).filter(is_equation).collect()
}

/// Returns the coloured symbols that are displayed by name in these formulas.
fn displayed_symbols<'a>(formulas: Vec<&'a Formula>, symbols: &'a Symbols) -> BTreeSet<&'a str> {
    let mut names = BTreeSet::new();
    for formula in formulas {
        match formula {
            Formula::Name(name) if symbols.color_of(formula).is_some() => {
                names.insert(name.as_str());
            }
            Formula::Call(Function::Show, arguments) => {
                names.extend(displayed_symbols(vec![symbols.expand(&arguments[0])], symbols));
            }
            // A live value is displayed as a number.
            Formula::Live(..) => {}
            _ => names.extend(displayed_symbols(formula.children(), symbols)),
        }
    }
    names
}

#[test]
fn every_equation_on_the_page_is_true() {
    let mut checked = 0;
    let mut untrue = BTreeSet::new();
    for (name, initial) in course().chain(named_steps(&fixture("figures-v1"))) {
        for state in initial.samples() {
            let evaluator = state.evaluator();
            for (index, equation) in equations(state.step()).into_iter().enumerate() {
                checked += 1;
                if !evaluator.is_true(equation) {
                    untrue.insert(format!("{name}, equation {}", index + 1));
                }
            }
        }
    }
    assert!(checked > 1500 && untrue.is_empty(), "of {checked}: {untrue:#?}");
}

#[test]
fn no_lesson_has_a_notice_and_no_control_causes_a_warning() {
    for document in documents() {
        assert_eq!(document.notices(), [""; 0]);
        for (name, initial) in named_steps(&document) {
            for state in initial.samples() {
                assert_eq!(state.follow_warning(), None, "{name}");
            }
        }
    }
}

#[test]
fn every_coloured_symbol_in_the_prose_is_also_in_the_figure_or_below_it() {
    let mut missing = Vec::new();
    for (name, state) in course() {
        let step = state.step();
        let figure = step.figure.as_ref().unwrap();
        let labels = figure.marks.iter().chain(&step.overlay).map(|mark| &mark.label);
        let labels = labels.chain([&figure.caption]).chain(figure.axes.iter().flatten());
        let working = step.working.iter().flatten().flat_map(|line| &line.formulas);
        let in_figure = displayed_symbols(
            labels.flat_map(Prose::formulas).chain(working).collect(),
            &step.symbols,
        );
        let in_prose = displayed_symbols(step.prose.formulas().collect(), &step.symbols);
        missing.extend(in_prose.difference(&in_figure).map(|symbol| format!("{name}: {symbol}")));
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn every_slider_starts_within_its_range_and_reaches_both_ends() {
    for (name, initial) in course() {
        for slider in &initial.step().sliders {
            let target = &slider.target;
            let range = slider.range;
            let value = initial.slider_value(target);
            assert!((range.min - 1e-6..=range.max + 1e-6).contains(&value), "{name} {target:?}");
            for end in [range.min, range.max] {
                let reached =
                    initial.with_slider(target, end).map(|state| state.slider_value(target));
                assert!(
                    reached.is_some_and(|value| (value - end).abs() < 1e-3),
                    "{name} {target:?} {reached:?}"
                );
            }
        }
    }
}

#[test]
fn each_lesson_ends_with_code_and_with_a_task_and_no_task_begins_done() {
    for document in documents() {
        for (name, state) in named_steps(&document) {
            assert!(!state.is_task_done(), "{name}");
        }
        let last = document.steps.last().unwrap();
        assert!(last.task.as_ref().is_some_and(|task| task.done.is_some()), "{}", document.title);
        assert!(!last.code.is_empty(), "{}", document.title);
    }
}

#[test]
fn neither_the_text_of_a_quiz_nor_the_order_of_its_choices_reveals_the_answer() {
    let mut texts = BTreeSet::new();
    let mut positions = Vec::new();
    for (_, state) in course() {
        if let Some(quiz) = state.quiz() {
            texts.insert(state.step().text());
            positions.push(quiz.choices.iter().position(|choice| *choice == quiz.answer).unwrap());
        }
    }
    assert_eq!((texts.len(), positions.len()), (1, 4));
    assert!(!positions.is_sorted() && !positions.iter().rev().is_sorted(), "{positions:?}");
}
