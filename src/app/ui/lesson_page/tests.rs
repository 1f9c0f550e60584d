//! What holds for every step of the course, wherever its controls are put.

use std::collections::BTreeSet;

use glam::dvec2;

use super::quiz;
use super::trial::Trial;
use crate::document::Source;
use crate::formula::{Evaluator, Formula, Function, Relation, Symbol};
use crate::lesson::course::LESSONS;
use crate::lesson::prose::Prose;
use crate::lesson::step::Step;
use crate::session::{Event, Session};

/// Each with its name, and as it begins.
fn steps_of(source: Source) -> impl Iterator<Item = (String, Step, Trial)> {
    let mut session = Session::load(source, dvec2(1280.0, 720.0)).unwrap();
    (0..session.loaded().steps.len()).map(move |index| {
        session.apply(Event::step(index)).unwrap();
        let step = session.step().unwrap().clone();
        let start = Trial::at_start(&session, &step);
        (format!("{} {}", session.source().name(), index + 1), step, start)
    })
}

fn course() -> impl Iterator<Item = (String, Step, Trial)> {
    (0..LESSONS.len()).map(Source::Lesson).flat_map(steps_of)
}

/// Its equations hold the meaning of each name and function.
fn fixture() -> impl Iterator<Item = (String, Step, Trial)> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/figures-v1/lesson.toml");
    steps_of(Source::File(path.into()))
}

fn equations(step: &Step) -> Vec<&Formula> {
    let lines = step.formulas.iter().chain(step.working.iter().flatten());
    let is_equation = |formula: &&Formula| {
        matches!(formula, Formula::Comparison(_, rest)
            if rest.iter().all(|(sign, _)| matches!(sign, Relation::Equal | Relation::About)))
    };
    lines.flat_map(|line| &line.formulas).filter(is_equation).collect()
}

/// The coloured symbols that show in these formulas. A live value shows a number in their place.
fn shown<'a>(formulas: Vec<&'a Formula>, symbols: &'a [Symbol]) -> BTreeSet<&'a str> {
    let names = |formula: &'a Formula| match formula {
        Formula::Name(name) => Vec::from_iter(formula.hue(symbols).map(|_| name.as_str())),
        Formula::Call(Function::Show, inner) => {
            shown(vec![inner[0].spelled_out(symbols)], symbols).into_iter().collect()
        }
        Formula::Live(..) => Vec::new(),
        _ => shown(formula.parts(), symbols).into_iter().collect(),
    };
    formulas.into_iter().flat_map(names).collect()
}

#[test]
fn every_equation_on_the_page_is_true() {
    let (mut checked, mut untrue) = (0, BTreeSet::new());
    for (name, step, start) in course().chain(fixture()) {
        let began = start.scope(&step);
        for trial in start.samples(&step) {
            let scope: Evaluator<'_> = trial.scope(&step).after(&began);
            for (place, equation) in equations(&step).into_iter().enumerate() {
                checked += 1;
                if !scope.holds(equation) {
                    untrue.insert(format!("{name}, equation {}", place + 1));
                }
            }
        }
    }
    assert!(checked > 1500 && untrue.is_empty(), "of {checked}: {untrue:#?}");
}

#[test]
fn prose_has_markup_and_text_has_none() {
    let steps: Vec<Step> = fixture().map(|(_, step, _)| step).collect();
    let read = |step: &Step| (step.prose.plain.clone(), step.prose.formulas().count());
    assert_eq!(read(&steps[0]), ("It costs $5 to move n.".into(), 1));
    assert_eq!(read(&steps[6]), (r"Pixels cost $5, or {less}, or $n$ \ more.".into(), 0));
}

#[test]
fn every_coloured_symbol_of_the_words_is_in_the_figure_or_a_matrix_under_it() {
    let mut missing = Vec::new();
    for (name, step, _) in course() {
        let figure = step.figure.as_ref().unwrap();
        let labels = figure.marks.iter().chain(&step.overlay).map(|mark| &mark.label);
        let labels = labels.chain([&figure.caption]).chain(figure.axes.iter().flatten());
        let working = step.working.iter().flatten().flat_map(|line| &line.formulas);
        let drawn = shown(labels.flat_map(Prose::formulas).chain(working).collect(), &step.symbols);
        let said = shown(step.prose.formulas().collect(), &step.symbols);
        missing.extend((&said - &drawn).into_iter().map(|symbol| format!("{name}: {symbol}")));
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn every_slider_starts_on_its_track_and_reaches_both_ends() {
    for (name, step, start) in course() {
        for slider in &step.sliders {
            let (knob, [low, high]) = (&slider.knob, slider.track.ends);
            assert!(
                (low - 1e-6..=high + 1e-6).contains(&start.get(knob, &step)),
                "{name} {knob:?}"
            );
            for end in [low, high] {
                let reached = start.with(knob, end).map(|trial| trial.get(knob, &step));
                assert!(
                    reached.is_some_and(|at| (at - end).abs() < 1e-3),
                    "{name} {knob:?} {reached:?}"
                );
            }
        }
    }
}

#[test]
fn each_lesson_ends_with_code_and_with_a_task_and_no_task_begins_done() {
    for (name, step, start) in course() {
        let done = step.task.as_ref().and_then(|task| task.done.as_ref());
        assert!(!done.is_some_and(|done| start.scope(&step).holds(done)), "{name}");
        if start.session.step_index() == Some(start.session.loaded().steps.len() - 1) {
            assert!(done.is_some() && !step.code.is_empty(), "{name}");
        }
    }
}

#[test]
fn neither_its_words_nor_its_place_give_an_answer_away() {
    let quizzes: Vec<Step> =
        course().map(|(_, step, _)| step).filter(|step| step.mistake.is_some()).collect();
    assert!(quizzes.iter().all(|step| step.text() == quizzes[0].text()));
    let place = |step| quiz::order(step).into_iter().position(|guess| Some(guess) == step.mistake);
    let places: Vec<usize> = quizzes.iter().filter_map(place).collect();
    assert!(
        places.len() == 4 && !places.is_sorted() && !places.iter().rev().is_sorted(),
        "{places:?}"
    );
}
