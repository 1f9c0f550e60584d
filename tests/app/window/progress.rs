//! The learner's progress, within one run and across restarts.

use super::harness::Window;
use super::lesson_page::{fixture, page};
use super::screen::wait_for;
use crate::support::*;

const FILE: &str = "state/progress.json";

fn open_with_progress(progress: impl AsRef<[u8]>, arguments: &str) -> Window {
    Window::open_in(Folder::with(FILE, progress), arguments, &[])
}

/// Solves the first question of the lesson on vectors, which must be open.
fn solve_first_question(window: &Window) {
    window.scroll_to_end();
    window.enter("answer", "-5");
    window.until_like(page(json!({ "solved": true })));
}

#[test]
#[ignore = "needs a display"]
fn a_task_stays_solved_after_leaving_its_step_and_reset_allows_another_try() {
    let mut window = Window::open_in(fixture(), "l.toml --step 2", &[]);
    window.click("choice 2");
    window.xdotool("key Next");
    window.until_like(json!({ "step": 3, "inspector": { "page": { "solved": false } } }));
    window.xdotool("key Prior");
    window.until_like(json!({ "step": 2, "inspector": { "page": { "solved": true } } }));
    window.click("Reset");
    window.click("choice 1");
    window.until_like(json!({ "inspector": { "verdict": false } }));
    window.close();

    let lessons = parse(&window.folder.read(FILE))["lessons"].take();
    let (path, lesson) = lessons.as_object().unwrap().iter().next().unwrap();
    assert!(path.ends_with("l.toml"));
    assert_eq!(lesson, &json!({ "last_step": "A choice", "solved": ["A choice"] }));
}

#[test]
#[ignore = "needs a display"]
fn meeting_a_condition_does_not_answer_the_quiz_of_a_mistake() {
    let lesson = "[[step]]\nprose = ''\nmistake = 'upside-down'\nsymbols.k = 0\n\
                  sliders.k = [0, 5]\ntask = { say = 'Go.', done = 'k > 3 + answered' }";
    let mut window = Window::open_in(Folder::with("l.toml", lesson), "l.toml --step 1", &[]);
    window.enter("k value", "3.5");
    like(&window.caught_up(), &page(json!({ "solved": true, "done": true })));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn after_a_restart_the_demo_comes_first_and_continues_at_the_last_step() {
    let mut first = Window::open("");
    assert_eq!(first.frame()["start_label"], "Start the lesson");
    first.xdotool("key bracketright key Next");
    first.until_like(json!({ "scene": "Vectors", "step": 1 }));
    solve_first_question(&first);
    first.click("Next");
    first.until_like(json!({ "step": 2 }));
    first.close();

    let mut second = open_with_progress(first.folder.read(FILE), "--record r.jsonl");
    second.until_like(json!({ "scene": "Orbit", "step": null, "start_label": "Continue" }));
    second.xdotool("key Next");
    second.until_like(json!({ "scene": "Vectors", "step": 2 }));
    second.xdotool("key Prior");
    second.until_like(json!({ "step": 1, "inspector": { "page": { "solved": true } } }));
    let printed = second.close();

    // The recording gives the same result without the progress, and the command line writes none.
    let elsewhere = Folder::with("r.jsonl", second.folder.read("r.jsonl"));
    like(&elsewhere.inspect("--replay r.jsonl"), &printed);
    assert!(!elsewhere.path("state").exists());
}

#[test]
#[ignore = "needs a display"]
fn a_replay_does_not_depend_on_the_progress() {
    let progress = json!({
        "version": 1,
        "last_lesson": "cube",
        "lessons": { "orbit": { "last_step": "Summary", "solved": [] } },
    });
    let folder = Folder::with(FILE, progress.to_string());
    folder.write("r.jsonl", lines(&json!([{ "event": "key", "key": "PageDown" }])));
    let mut window = Window::open_in(folder, "--replay r.jsonl", &[]);
    window.until_like(json!({ "scene": "Orbit", "step": 1 }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_version_1_file_is_continued_and_keeps_its_other_entries() {
    let path = format!("{ROOT}/tests/fixtures/progress-v1/progress.json");
    let mut stored = parse(&std::fs::read_to_string(path).unwrap());
    stored["added_later"] = json!([1, 2]);
    let mut window = open_with_progress(stored.to_string(), "");
    window.xdotool("key Next");
    // The stored step does not exist, so the lesson continues at its start.
    window.until_like(json!({ "scene": "Cube", "step": 1 }));
    window.close();

    stored["lessons"]["cube"]["last_step"] = json!("Which projection should you use?");
    assert_eq!(parse(&window.folder.read(FILE)), stored);
}

#[test]
#[ignore = "needs a display"]
fn a_damaged_or_newer_file_is_never_overwritten_and_the_course_still_works() {
    for (contents, cause) in [
        (&br#"{"version": 1, "lessons": {"#[..], "damaged"),
        (br#"{"version": 1, "lessons": 7}"#, "damaged"),
        (b"", "damaged"),
        (br#"{"version": 2}"#, "newer"),
    ] {
        let mut window = open_with_progress(contents, "vectors --step 1");
        solve_first_question(&window);
        window.close();
        mentions(&window.log().messages().join("\n"), &["progress.json", cause]);
        assert_eq!(std::fs::read(window.folder.path(FILE)).unwrap(), contents);
    }
}

#[test]
#[ignore = "needs a display"]
fn two_windows_keep_each_others_progress() {
    let shared = Folder::new();
    let path = shared.path("state");
    let variables = [("ORBITLENS_STATE_DIR", path.to_str().unwrap())];
    let mut first = Window::open_in(Folder::new(), "vectors --step 1", &variables);
    let mut second = Window::open_in(Folder::new(), "cube", &variables);
    solve_first_question(&first);
    wait_for(|| shared.path(FILE).exists().then_some(()));
    first.close();
    second.xdotool("key Next");
    second.until_like(json!({ "step": 1 }));
    second.close();

    let progress = parse(&shared.read(FILE));
    assert_eq!(progress["last_lesson"], "cube");
    assert_eq!(progress["lessons"]["vectors"]["solved"], json!(["From one point to another"]));
}
