//! Reads a step's `task`, which is an exercise for the learner.
//!
//! A task has an instruction (`say`), and at most one way to check the result: a condition that
//! must become true (`done`), a multiple-choice question (`choices`), or a number that the learner
//! must type (`answer`).

use anyhow::Result;

use super::STEP_KEYS;
use super::formulas::FormulaReader;
use crate::formula::Value;
use crate::lesson::article::Article;
use crate::lesson::task::{Choice, NumberQuestion, Question, Task, WrongAnswer};
use crate::scene::file::table::{Field, Table};

const VERSION_1_KEYS: [&str; 2] = ["say", "done"];
const VERSION_2_KEYS: [&str; 6] =
    ["choices", "answer", "tolerance", "wrong_answers", "hint", "explanation"];
/// The maximum number of `choices`, and of `wrong_answers`.
const MAX_ANSWERS: usize = 12;

pub fn read(field: &Field<'_>, formulas: &FormulaReader<'_>) -> Result<Task> {
    check_for_step_keys(&field.any_table()?)?;
    let table = field.table(&[VERSION_1_KEYS.as_slice(), &VERSION_2_KEYS].concat())?;
    for field in VERSION_2_KEYS.into_iter().filter_map(|key| table.get(key)) {
        field.require_version(2)?;
    }
    table.check_at_most_one(&["done", "choices", "answer"])?;
    let task = Task {
        instruction: table.required("say", |field| formulas.article(field))?,
        done: table.optional("done", |field| formulas.number(field))?,
        question: read_question(&table, formulas)?,
        hint: optional_article(&table, "hint", formulas)?,
        explanation: optional_article(&table, "explanation", formulas)?,
    };
    if !task.is_checked() && !task.explanation.is_empty() {
        let cause = "an explanation appears once the task is solved, but this task checks nothing; \
                     add `done`, `choices` or `answer`";
        return Err(table.error_at("explanation", cause));
    }
    Ok(task)
}

/// Returns an error if the task contains a key that belongs to the step. This mistake is easy to
/// make, because TOML puts every key that is written after `[step.task]` into the task.
fn check_for_step_keys(table: &Table<'_>) -> Result<()> {
    // An author who writes these keys in a task probably means `say`. They are skipped here, so
    // that they get the ordinary error for an unknown key.
    const TEXT_KEYS: [&str; 2] = ["text", "prose"];
    match STEP_KEYS.iter().find(|key| table.contains(key) && !TEXT_KEYS.contains(key)) {
        Some(key) => {
            Err(table.error_at(key, "this key belongs to the step; move it above [step.task]"))
        }
        None => Ok(()),
    }
}

fn read_question(table: &Table<'_>, formulas: &FormulaReader<'_>) -> Result<Option<Question>> {
    if let Some(answer) = table.get("answer") {
        return Ok(Some(Question::Number(read_number_question(table, &answer, formulas)?)));
    }
    if let Some(key) = ["tolerance", "wrong_answers"].into_iter().find(|key| table.contains(key)) {
        return Err(table.error_at(key, "this key needs an `answer`; add one, or remove this key"));
    }
    if !table.contains("choices") {
        return Ok(None);
    }
    check_count(table, "choices", 2)?;
    let choices = table.list("choices", |field| read_choice(field, formulas))?;
    if !choices.iter().any(|choice| choice.is_correct) {
        return Err(table.error_at("choices", "no choice is correct; add correct = true to one"));
    }
    Ok(Some(Question::Choice(choices)))
}

fn read_number_question(
    table: &Table<'_>,
    answer: &Field<'_>,
    formulas: &FormulaReader<'_>,
) -> Result<NumberQuestion> {
    check_count(table, "wrong_answers", 0)?;
    let mut question = NumberQuestion {
        answer: formulas.number(answer)?,
        tolerance: table.optional("tolerance", read_tolerance)?,
        wrong_answers: Vec::new(),
    };
    // Only an answer without names is checked here, because built-in names such as `near` have
    // placeholder values while the file is read.
    if question.answer.names().is_empty()
        && !formulas.check(answer, &question.answer, None, Value::number)?.is_finite()
    {
        answer.notice("this is not a finite number, so no answer can be correct; change it");
    }
    question.wrong_answers = table.list("wrong_answers", |field| {
        let wrong = read_wrong_answer(field, formulas)?;
        if let (Some(value), Some(expected)) = (wrong.answer.constant(), question.answer.constant())
            && question.is_close(value, expected)
        {
            field.notice(format!(
                "{value} is accepted as correct, so its reply is never shown; reduce `tolerance`"
            ));
        }
        Ok(wrong)
    })?;
    Ok(question)
}

fn read_tolerance(field: &Field<'_>) -> Result<f64> {
    if field.source_text().contains('%') {
        return Err(field.error("a tolerance is a difference, not a percentage; write a number"));
    }
    field.not_negative()
}

fn check_count(table: &Table<'_>, key: &str, min: usize) -> Result<()> {
    let Some(field) = table.get(key) else { return Ok(()) };
    let count = field.items()?.len();
    if !(min..=MAX_ANSWERS).contains(&count) {
        return Err(
            field.error(format!("this list needs {min} to {MAX_ANSWERS} items, but has {count}"))
        );
    }
    Ok(())
}

fn read_choice(field: &Field<'_>, formulas: &FormulaReader<'_>) -> Result<Choice> {
    if field.is_text() {
        return Err(field.error(r#"a choice is a table; write { say = "…", reply = "…" }"#));
    }
    let table = field.table(&["say", "correct", "reply"])?;
    Ok(Choice {
        label: table.required("say", |field| formulas.choice_label(field))?,
        is_correct: table.optional("correct", Field::boolean)?.unwrap_or(false),
        reply: optional_article(&table, "reply", formulas)?,
    })
}

fn read_wrong_answer(field: &Field<'_>, formulas: &FormulaReader<'_>) -> Result<WrongAnswer> {
    let table = field.table(&["answer", "reply"])?;
    Ok(WrongAnswer {
        answer: table.required("answer", |field| formulas.number(field))?,
        reply: table.required("reply", |field| formulas.article(field))?,
    })
}

fn optional_article(table: &Table<'_>, key: &str, formulas: &FormulaReader<'_>) -> Result<Article> {
    Ok(table.optional(key, |field| formulas.article(field))?.unwrap_or_default())
}
