//! The state of a step, as `inspect --json` reports it.

use super::{after, key};
use crate::support::*;

fn slide(symbol: &str, value: f64) -> Value {
    json!({ "event": "slide", "symbol": symbol, "value": value })
}

/// Inspects step 1 of a lesson file, and returns the report and the standard error.
fn first_step(lesson: &str) -> (Value, String) {
    let folder = Folder::with("l.toml", lesson);
    let output = folder.command("inspect l.toml --step 1 --json").output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{stderr}");
    (parse(&String::from_utf8(output.stdout).unwrap()), stderr)
}

#[test]
fn the_step_is_null_outside_a_lesson() {
    assert_eq!(Folder::new().inspect("orbit").get("step"), Some(&Value::Null));
    assert_eq!(after("orbit --step 2", &[json!({ "event": "step" })])["step"], Value::Null);
}

#[test]
fn the_step_has_its_number_its_sliders_and_its_task() {
    let far = json!({ "symbol": "far", "min": 2.6, "max": 3.8, "value": 3.8 });
    let step = after("perspective --step 19", &[])["step"].take();
    assert_eq!(step["number"], 19);
    assert!(step["sliders"].as_array().unwrap().contains(&far), "{step}");
    assert_eq!(step["task"], json!({ "kind": "condition", "done": false }));

    let exact_solution = [slide("fov_y", 36.87), slide("near", 2.0), slide("far", 3.0)];
    assert_eq!(after("perspective --step 19", &exact_solution)["step"]["task"]["done"], true);
}

#[test]
fn a_quiz_is_a_choice_and_a_task_without_a_condition_is_null() {
    let (quiz, _) = first_step("[[step]]\nprose = ''\nmistake = 'upside-down'");
    assert_eq!(quiz["step"]["task"], json!({ "kind": "choice", "done": false }));
    let (unchecked, _) = first_step("[[step]]\nprose = ''\ntask.say = 'Look around.'");
    assert_eq!(unchecked["step"], json!({ "number": 1, "sliders": [], "task": null }));
}

#[test]
fn a_slider_is_reported_under_the_name_that_slide_takes() {
    let symbols = "symbols = { f = 'far', k = 1 }";
    let lesson = format!("[[step]]\nprose = ''\n{symbols}\nsliders = {{ f = [5, 9], k = [0, 9] }}");
    let folder = Folder::with("l.toml", lesson);
    let sliders = folder.inspect("l.toml --step 1")["step"]["sliders"].take();
    let names = sliders.as_array().unwrap().iter().map(|slider| slider["symbol"].as_str().unwrap());
    let events: Vec<Value> = names.map(|name| slide(name, 7.0)).collect();
    folder.write("r.jsonl", lines(&json!(events)));
    let moved = folder.inspect("l.toml --step 1 --replay r.jsonl");
    like(&moved["step"]["sliders"], &json!([{ "value": 7 }, { "value": 7 }]));
}

#[test]
fn switching_the_projection_keeps_the_height_of_the_step_from_any_direction() {
    for (lesson, number) in [("cube", 2), ("orbit", 7)] {
        let height = after(&format!("{lesson} --step {number}"), &[])["camera"]["height"].take();
        for (start, way_in) in [(number, "r"), (number - 1, "PageDown"), (number + 1, "PageUp")] {
            let switched = after(&format!("{lesson} --step {start}"), &[key(way_in), key("o")]);
            like(&switched["camera"], &json!({ "projection": "orthographic", "height": height }));
        }
    }
}

#[test]
fn a_place_event_moves_nothing_in_a_step_without_an_object() {
    let steps = "[[step]]\nprose = ''\nobject.name = 'a'\n[[step]]\nprose = ''";
    let folder = Folder::with("l.toml", format!("[[object]]\nname = 'a'\n{steps}"));
    let place = json!({
        "event": "place",
        "position": [9, 0, 0],
        "rotation": [0, 0, 0],
        "scale": [1, 1, 1],
        "turn_last": false,
    });
    folder.write("r.jsonl", lines(&json!([key("PageDown"), place])));
    let replayed = folder.inspect("l.toml --step 1 --replay r.jsonl");
    assert_eq!(replayed, folder.inspect("l.toml --step 2"));
}

#[test]
fn a_long_chain_of_symbols_is_evaluated_in_any_order() {
    let definitions: Vec<String> =
        (1..=150).rev().map(|index| format!("s{index} = 's{} + 1'", index - 1)).collect();
    let step = "[[step]]\nprose = ''\ntask = { say = '', done = 's150 = 151' }";
    let (report, _) = first_step(&format!("[symbols]\n{}\ns0 = 1\n{step}", definitions.join("\n")));
    assert_eq!(report["step"]["task"]["done"], true);
}

#[test]
fn a_lesson_that_is_probably_wrong_opens_with_a_notice() {
    for (keys, words) in [
        ("follow.fov_y = '200'", ["line 3", "follow.fov_y", "invalid value"]),
        ("symbols.d = '1 000 + 20'", ["line 3", "symbols.d", "side by side"]),
        ("title = \"$2 \\times 3$\"", ["line 3", "title", "LaTeX"]),
    ] {
        let (report, notices) = first_step(&format!("[[step]]\nprose = ''\n{keys}"));
        assert_eq!(report["step"]["number"], 1);
        mentions(&notices, &words);
    }
}
