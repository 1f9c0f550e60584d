//! The text of a lesson's page: scrolling, terms, questions and typed values.

use super::harness::Window;
use crate::support::*;

pub fn page(fields: Value) -> Value {
    json!({ "inspector": { "page": fields } })
}

pub fn fixture() -> Folder {
    let path = format!("{ROOT}/tests/fixtures/lesson-v2/lesson.toml");
    Folder::with("l.toml", std::fs::read(path).unwrap())
}

impl Window {
    /// Scrolls the text down to the task.
    pub fn scroll_to_end(&self) {
        while self.caught_up()["inspector"]["page"]["more_text"] == true {
            self.click("More");
        }
    }
}

#[test]
#[ignore = "needs a display"]
fn the_text_scrolls_while_the_figure_and_the_sliders_stay_in_a_small_window() {
    let mut window = Window::open("perspective --step 8 --size 800x600");
    let before = window.until_like(page(json!({ "scroll": 0, "more_text": true })));
    let [x, y] = window.place("text").map(f64::round);
    window.xdotool(&format!("mousemove {x} {y} click 5"));
    window.until(|frame| number(&frame["inspector"]["page"]["scroll"]) > 0.0);
    window.scroll_to_end();

    let after = window.caught_up();
    assert_eq!(after["camera"], before["camera"]);
    assert_eq!(after["inspector"]["observer"], before["inspector"]["observer"]);
    for name in ["near", "far", "Next"] {
        assert_eq!(after["inspector"]["places"][name], before["inspector"]["places"][name]);
        assert!(window.place(name)[1] < 600.0);
    }
    assert!(window.place("answer")[1] < window.place("near")[1]);

    window.xdotool("key Next");
    window.until_like(json!({ "step": 9, "inspector": { "page": { "scroll": 0 } } }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_term_and_each_coordinate_space_are_explained() {
    let mut window = Window::open_in(fixture(), "l.toml --step 1", &[]);
    let [x, y] = window.place("term pennant").map(f64::round);
    window.xdotool(&format!("mousemove {x} {y}"));
    window.until_like(page(json!({ "definition": "pennant" })));
    window.xdotool("mousemove 900 400");
    window.until_like(page(json!({ "definition": null })));

    for term in
        ["local space", "world space", "view space", "clip space", "NDC", "pixel coordinates"]
    {
        window.click(&format!("term {term}"));
        window.until_like(page(json!({ "definition": term })));
        window.xdotool("mousemove 900 400 key Escape");
        window.until_like(json!({ "step": 1, "inspector": { "page": { "definition": null } } }));
    }
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn typing_in_the_glossary_searches_and_triggers_no_shortcut() {
    let mut window = Window::open("orbit --step 4");
    let camera = window.frame()["camera"].take();
    window.click("Glossary");
    window.until_like(page(json!({ "glossary": true })));
    window.xdotool("type raih");
    let expected = json!({ "camera": camera, "inspector": { "page": { "glossary": true } } });
    like(&window.caught_up(), &expected);
    window.xdotool("key Escape");
    window.until_like(json!({ "step": 4, "inspector": { "page": { "glossary": false } } }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_term_in_a_choice_is_explained_and_a_click_on_it_selects_the_choice() {
    let lesson = "version = 2\nglossary.pole = 'A stick.'\n[[step]]\nprose = ''\n\
                  task = { say = 'Which?', choices = [{ say = 'No.' }, \
                  { say = '[[pole|wwwwwwwwwwwwwwwwwwwwww]]', correct = true }] }";
    let mut window = Window::open_in(Folder::with("l.toml", lesson), "l.toml --step 1", &[]);
    let [x, y] = window.place("choice 2").map(f64::round);
    window.xdotool(&format!("mousemove {} {y}", x - 100.0));
    window.until_like(page(json!({ "definition": "pole", "solved": false })));
    window.xdotool("click 1");
    window.until_like(page(json!({ "solved": true })));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_fold_opens_and_a_link_leads_to_its_step() {
    let long_text = "A line.\n\n".repeat(40);
    let prose =
        format!("[Onward](#2)\n\n<details><summary>More</summary>\n\n{long_text}</details>");
    let lesson = format!("version = 2\n[[step]]\nprose = '''{prose}'''\n[[step]]\nprose = ''");
    let mut window = Window::open_in(Folder::with("l.toml", lesson), "l.toml --step 1", &[]);
    window.until_like(page(json!({ "more_text": false })));
    window.click("fold");
    window.until_like(page(json!({ "more_text": true })));
    window.click("link");
    window.until_like(json!({ "step": 2 }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_typed_number_is_checked_and_recorded() {
    let mut window = Window::open_in(fixture(), "l.toml --step 3 --record r.jsonl", &[]);
    let camera = window.frame()["camera"].take();
    for wrong in ["2", "three"] {
        window.enter("answer", wrong);
        window.until_like(json!({ "inspector": { "verdict": false, "page": { "done": false } } }));
    }
    window.enter("answer", "6/2");
    window.until_like(page(json!({ "done": true, "solved": true })));
    let printed = window.close();
    assert_eq!(printed["camera"], camera, "typing must not move the camera");
    assert_eq!(window.folder.inspect("l.toml --replay r.jsonl")["step"]["task"]["done"], true);
}

#[test]
#[ignore = "needs a display"]
fn a_slider_keeps_a_typed_value_exactly_and_rejects_one_outside_its_range() {
    let mut window = Window::open_in(fixture(), "l.toml --step 1", &[]);
    for (typed, value) in [("6.12", 6.12), ("99", 6.12), ("far", 6.12), ("4,5", 4.5)] {
        window.enter("far value", typed);
        like(&window.caught_up()["camera"]["far"], &json!(value));
    }
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_hint_is_shown_on_request_and_solving_scrolls_to_the_explanation() {
    let mut window = Window::open_in(fixture(), "l.toml --step 1", &[]);
    window.scroll_to_end();
    window.until_like(page(json!({ "hint": false })));
    window.click("Hint");
    window.until_like(page(json!({ "hint": true })));

    window.click("text");
    window.xdotool("key Home");
    window.until_like(page(json!({ "scroll": 0 })));
    window.enter("far value", "7");
    window.until_like(page(json!({ "solved": true, "more_text": false })));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_slider_keeps_the_keyboard_focus_when_the_text_scrolls_to_its_end() {
    let lesson = format!(
        "version = 2\n[[step]]\nprose = '''{}'''\nsymbols = {{ a = 0 }}\n\
         sliders = {{ a = [0, 10, 1] }}\n\
         task = {{ say = 'Go.', done = 'a = 5', explanation = 'Done.' }}",
        "A line.\n\n".repeat(40)
    );
    let mut window = Window::open_in(Folder::with("l.toml", lesson), "l.toml --step 1", &[]);
    window.until_like(page(json!({ "more_text": true })));
    window.click("a");
    window.until_like(page(json!({ "solved": true, "more_text": false })));
    window.xdotool("key Left");
    window.until_like(page(json!({ "sliders": { "a": 4 } })));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn dragging_a_slider_past_the_answer_does_not_solve_the_task() {
    let mut window = Window::open_in(fixture(), "l.toml --step 1", &[]);
    let [x, y] = window.place("far").map(f64::round);
    window.step(&format!("mousemove {x} {y} mousedown 1"));
    let mut was_done = false;
    for offset in (10..=200).step_by(10) {
        window.step(&format!("mousemove {} {y}", x + f64::from(offset)));
        was_done |= window.frame()["inspector"]["page"]["done"] == true;
    }
    window.step("mouseup 1");
    like(&window.caught_up(), &page(json!({ "solved": false, "sliders": { "far": 8 } })));
    assert!(was_done);
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_saved_lesson_keeps_its_version_its_glossary_and_its_steps() {
    let mut window = Window::open_in(fixture(), "l.toml", &[]);
    window.xdotool("key ctrl+s");
    let is_copy = |path: &std::path::PathBuf| {
        path.extension().is_some_and(|extension| extension == "toml") && !path.ends_with("l.toml")
    };
    let copy = super::screen::wait_for(|| {
        let entries = std::fs::read_dir(window.folder.path("")).unwrap();
        entries.map(|entry| entry.unwrap().path()).find(is_copy)
    });
    window.close();
    let read = |path| std::fs::read_to_string(path).unwrap().parse::<toml::Table>().unwrap();
    let (mut saved, original) = (read(copy), read(window.folder.path("l.toml")));
    // Saving changes the scene's camera, so each step gets a copy of the one that it had.
    for step in saved["step"].as_array_mut().unwrap() {
        step.as_table_mut().unwrap().retain(|key, _| key != "camera" && key != "controls");
    }
    for key in ["version", "glossary", "step", "controls"] {
        assert_eq!(saved[key], original[key], "{key}");
    }
}
