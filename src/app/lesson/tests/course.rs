//! Tests that check every step of the built-in lessons. Many of them repeat their check with the
//! step's sliders and switches in different positions.

use std::collections::BTreeSet;

use super::*;
use crate::formula::{Formula, Function, Relation, Symbols, Value, plain_list};
use crate::lesson::article::{Article, Element};
use crate::lesson::course::LESSONS;
use crate::lesson::prose::{Line, Prose};
use crate::lesson::task::{Answer, Question};
use crate::lesson::{Space, Step, TaskKind};
use crate::text::NamedEnum;

fn documents() -> impl Iterator<Item = Document> {
    (0..LESSONS.len()).map(|index| Source::Lesson(index).load().unwrap())
}

/// Returns the name and the initial state of each step in a document.
fn named_steps(document: &Document) -> Vec<(String, StepState)> {
    let name = |state: &StepState| format!("{} {}", document.title, state.step().index + 1);
    begin_all(document, DEFAULT_WINDOW).into_iter().map(|state| (name(&state), state)).collect()
}

fn course() -> impl Iterator<Item = (String, StepState)> {
    documents().flat_map(|document| named_steps(&document))
}

fn is_equation(formula: &Formula) -> bool {
    let Formula::Comparison(_, rest) = formula else { return false };
    rest.iter()
        .all(|(relation, _)| matches!(relation, Relation::Equal | Relation::ApproximatelyEqual))
}

/// Returns the Markdown texts of a step: its main text, and the instruction, hint, explanation and
/// replies of its task.
fn articles(step: &Step) -> Vec<&Article> {
    let mut articles = vec![&step.prose];
    if let Some(task) = &step.task {
        articles.extend([&task.instruction, &task.hint, &task.explanation]);
    }
    match step.question() {
        Some(Question::Choice(choices)) => {
            articles.extend(choices.iter().map(|choice| &choice.reply))
        }
        Some(Question::Number(question)) => {
            articles.extend(question.wrong_answers.iter().map(|wrong| &wrong.reply));
        }
        None => {}
    }
    articles
}

/// Returns the equations that must be true for every position of the controls.
///
/// These are all equations that are displayed on a line of their own, and those inside a sentence
/// that consist only of numbers. Other equations in a sentence, such as "if $w = 0$", are
/// assumptions and need not be true.
fn equations(step: &Step) -> Vec<&Formula> {
    let mut lines: Vec<&Line> = step.formulas.iter().chain(step.working.iter().flatten()).collect();
    let mut formulas = Vec::new();
    for article in articles(step) {
        for element in article.all_elements() {
            lines.extend(element.lines());
            let inline = element.prose().into_iter().flat_map(Prose::formulas);
            formulas.extend(inline.filter(|formula| formula.names().is_empty()));
        }
    }
    formulas.extend(lines.into_iter().flat_map(|line| &line.formulas));
    // An ellipsis stands for elements that are not known yet.
    formulas.retain(|formula| is_equation(formula) && !formula.names().contains("…"));
    formulas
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
            // A part in `{ }` is displayed as a number, so its names are not visible.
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
            for equation in equations(state.step()) {
                checked += 1;
                if !evaluator.is_true(equation) {
                    let text = plain_list(std::slice::from_ref(equation), &initial.evaluator());
                    untrue.insert(format!("{name}: {text}"));
                }
            }
        }
    }
    assert!(checked > 5000 && untrue.is_empty(), "of {checked}: {untrue:#?}");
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
fn every_coloured_symbol_in_the_prose_is_also_in_the_figure_or_on_a_slider() {
    let mut missing = Vec::new();
    for (name, state) in course() {
        let step = state.step();
        let Some(figure) = &step.figure else { continue };
        let labels = figure.marks.iter().chain(&step.overlay).map(|mark| &mark.label);
        let labels = labels.chain([&figure.caption]).chain(figure.axes.iter().flatten());
        let working = step.working.iter().flatten().flat_map(|line| &line.formulas);
        let in_figure = displayed_symbols(
            labels.flat_map(Prose::formulas).chain(working).collect(),
            &step.symbols,
        );
        let paragraphs = step.prose.all_elements().into_iter().filter_map(Element::prose);
        let in_prose =
            displayed_symbols(paragraphs.flat_map(Prose::formulas).collect(), &step.symbols);
        let has_slider = |symbol: &str| {
            let alias_of = step.symbols.definition(symbol).map(Formula::names).unwrap_or_default();
            let mut names = step.sliders.iter().map(|slider| slider.target.name());
            names.any(|name| name == symbol || alias_of.contains(name))
        };
        let absent = in_prose.difference(&in_figure).filter(|symbol| !has_slider(symbol));
        missing.extend(absent.map(|symbol| format!("{name}: {symbol}")));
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
fn each_lesson_has_a_question_and_ends_with_a_summary() {
    for document in documents() {
        assert!(document.steps.iter().any(|step| step.question().is_some()), "{}", document.title);
        assert!(
            document.steps.last().unwrap().title.plain.starts_with("Summary"),
            "{}",
            document.title
        );
    }
}

#[test]
fn no_condition_is_true_at_the_start_or_with_each_slider_at_its_start_or_at_an_end() {
    let mut trivial = BTreeSet::new();
    for (name, initial) in
        course().filter(|(_, state)| state.task_kind() == Some(TaskKind::Condition))
    {
        let mut states = vec![initial.clone()];
        for slider in &initial.step().sliders {
            for state in states.clone() {
                let ends = [slider.range.min, slider.range.max];
                states.extend(
                    ends.into_iter().filter_map(|end| state.with_slider(&slider.target, end)),
                );
            }
        }
        if states.iter().any(StepState::is_task_done) {
            trivial.insert(name);
        }
    }
    assert!(trivial.is_empty(), "{trivial:#?}");
}

#[test]
fn each_question_accepts_its_answer_and_has_a_reply_to_each_expected_wrong_answer() {
    for (name, initial) in course() {
        let Some(question) = initial.step().question() else { continue };
        let mut answers = Vec::new();
        match question {
            Question::Choice(choices) => {
                let indexed = choices.iter().enumerate();
                answers.extend(
                    indexed.map(|(index, choice)| (Answer::Choice(index), choice.is_correct)),
                );
            }
            Question::Number(question) => {
                let typed = |formula| {
                    Answer::Number(
                        initial.evaluator().evaluate(formula).and_then(Value::number).unwrap(),
                    )
                };
                answers.push((typed(&question.answer), true));
                answers.extend(
                    question.wrong_answers.iter().map(|wrong| (typed(&wrong.answer), false)),
                );
            }
        }
        assert_eq!(answers.iter().filter(|(_, is_correct)| *is_correct).count(), 1, "{name}");
        for (answer, is_correct) in answers {
            let mut state = initial.clone();
            state.answer(answer).unwrap();
            let has_reply = state.attempts().last().unwrap().reply(question).is_some();
            assert!(
                state.is_task_done() == is_correct && (is_correct || has_reply),
                "{name}: {answer:?}"
            );
        }
    }
}

#[test]
fn each_checked_task_has_an_explanation_and_each_step_has_its_own_title() {
    for (name, state) in course() {
        let step = state.step();
        assert_eq!(step.id, step.title.plain, "{name}");
        let task = step.task.as_ref().filter(|task| task.is_checked());
        assert!(task.is_none_or(|task| !task.explanation.is_empty()), "{name}");
    }
}

#[test]
fn no_position_has_the_correct_choice_in_most_questions() {
    let mut counts = [0; 4];
    for (_, state) in course() {
        if let Some(Question::Choice(choices)) = state.step().question() {
            counts[choices.iter().position(|choice| choice.is_correct).unwrap()] += 1;
        }
    }
    let total: usize = counts.iter().sum();
    assert!(counts.iter().all(|count| 5 * count <= 2 * total), "{counts:?}");
}

#[test]
fn the_glossary_explains_each_coordinate_space() {
    let (_, state) = course().next().unwrap();
    for (_, space) in Space::variants() {
        assert!(state.step().glossary.find(space.term()).is_some(), "{space:?}");
    }
}
