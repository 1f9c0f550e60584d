//! Tests of the names in a lesson's formulas: the built-in names and functions, and the symbols
//! that a lesson file defines.

use std::collections::BTreeSet;

use super::*;
use crate::formula::{Formula, Function};
use crate::lesson::names::BuiltIn;
use crate::text::NamedEnum;

#[test]
fn the_floor_and_the_level_use_world_up() {
    let state = begin(
        "camera = { eye = [0, -9, 0], up = [0.6, 0, 0.8], real_up = [0, 0, 1] }\n\
         [[object]]\nshape = 'cube'\n[[step]]\ntext = ''\nshow = ['grid', 'angles']",
    );
    for condition in [
        "floor = ground.z = -0.5 and across.z = 0",
        "Level (0, 0, 1) = (0, 1, 0)",
        "target + distance rotation(u, polar) up = eye",
    ] {
        assert!(is_true(&state, condition), "{condition}");
    }
}

#[test]
fn every_name_and_function_is_used_in_a_true_comparison_of_a_fixture() {
    let mut used = BTreeSet::new();
    for folder in ["figures-v1", "words-v1", "lesson-v2"] {
        for state in begin_all(&fixture(folder), SMALL_WINDOW) {
            let step = state.step();
            if !step.has_prose {
                continue;
            }
            let lines = step.formulas.iter().chain(step.working.iter().flatten());
            let formulas = lines.flat_map(|line| &line.formulas);
            for comparison in formulas.filter(|formula| matches!(formula, Formula::Comparison(..)))
            {
                let number = step.index + 1;
                assert!(
                    state.evaluator().is_true(comparison),
                    "{folder}, step {number}: {comparison:?}"
                );
                used.extend(comparison.nodes().into_iter().filter_map(|node| match node {
                    Formula::Name(name) => Some(name.clone()),
                    Formula::Call(function, _) => Some(function.name().to_owned()),
                    _ => None,
                }));
            }
        }
    }
    let all = BuiltIn::names().chain(Function::variants().into_iter().map(|(name, _)| name));
    let missing: Vec<&str> = all.filter(|name| !used.contains(*name)).collect();
    assert!(missing.is_empty(), "add a fixture with {missing:?}");
}

#[test]
fn prose_has_markup_and_text_has_none() {
    let steps = fixture("figures-v1").steps;
    let read = |index: usize| {
        let paragraph = steps[index].prose.elements[0].prose().unwrap();
        (paragraph.plain.clone(), paragraph.formulas().count())
    };
    assert_eq!(read(0), ("It costs $5 to move n.".into(), 1));
    assert_eq!(read(6), (r"Pixels cost $5, or {less}, or $n$ \ more.".into(), 0));
}

#[test]
fn steps_share_the_symbols_of_their_file() {
    let text = "[symbols]\na = 'b + 1'\nb = 1\n\
        [[step]]\ntext = ''\n[[step]]\ntext = ''\n[[step]]\ntext = ''\nsymbols.b = 5";
    let states = begin_all(&parse_for_test(text), SMALL_WINDOW);
    let definition_of_a =
        |state: &StepState| std::ptr::from_ref(state.step().symbols.definition("a").unwrap());
    assert!(states.iter().all(|state| definition_of_a(state) == definition_of_a(&states[0])));
    assert!(is_true(&states[1], "a = 2") && is_true(&states[2], "a = 6"));
}

#[test]
fn a_symbol_of_the_file_may_be_completed_or_replaced_by_every_step() {
    let state =
        begin("[symbols]\na = '2 b'\nc = 'c'\n[[step]]\ntext = ''\nsymbols = { b = 3, c = 1 }");
    assert!(is_true(&state, "a + c = 7"));
}
