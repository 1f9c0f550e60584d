//! A lesson's page, worked with the real pointer and keys.

use super::harness::Window;
use super::widgets::{corner, middle};
use crate::support::*;

const ORANGE: Color = [255, 153, 51];

/// What a learner does for a task.
enum Answer {
    Slide(&'static [(&'static str, f64)]),
    /// A drag from the middle of the picture. The offsets are fractions of the picture's height.
    Drag(&'static [[f64; 2]]),
}
use Answer::*;

/// The solution of every task that has a condition. The unit tests answer the questions.
const ANSWERS: &[(&str, u64, Answer)] = &[
    ("orbit", 3, Drag(&[[0.9, 0.0]])),
    ("orbit", 8, Slide(&[("azimuth", 0.0), ("polar", 90.0)])),
    ("vectors", 2, Slide(&[("b_x", -0.5), ("b_y", 2.5)])),
    ("model", 12, Slide(&[("scale", 2.0), ("turn", 45.0), ("move_x", -0.8), ("move_y", 0.3)])),
    ("look-at", 4, Slide(&[("polar", 90.0)])),
    ("look-at", 12, Slide(&[("azimuth", 58.0), ("distance", 2.94)])),
    ("view-volume", 2, Slide(&[("near", 1.8), ("far", 3.1)])),
    ("view-volume", 10, Slide(&[("right", 3.55)])),
    ("perspective", 7, Slide(&[("A", 4.0), ("B", 3.0)])),
    ("perspective", 16, Slide(&[("z", 1.6)])),
    ("perspective", 19, Slide(&[("fov_y", 38.0), ("near", 1.9), ("far", 3.1)])),
    ("cube", 4, Slide(&[("near", -2.0)])),
    ("dolly", 5, Slide(&[("distance", 4.5), ("fov_y", 25.0)])),
    ("controls", 3, Slide(&[("azimuth", -135.0)])),
    ("trackball", 2, Drag(&[[0.0, 0.45]])),
    ("off-axis", 2, Slide(&[("shift", 0.23)])),
    ("off-axis", 5, Slide(&[("seam", 0.2)])),
    ("depth", 3, Slide(&[("near", 0.005)])),
    ("depth", 6, Slide(&[("near", 0.2)])),
];

impl Window {
    fn slider(&self, knob: &str) -> f64 {
        number(&self.until(|_| true)["inspector"]["page"]["sliders"][knob])
    }

    /// A tap on its middle, and then the arrow keys.
    fn slide(&self, knob: &str, goal: f64) {
        self.click(knob);
        let (mut presses, mut most): (f64, f64) = (1.0, 64.0);
        for _ in 0..20 {
            let before = self.slider(knob);
            if (before - goal).abs() < 1e-6 {
                return;
            }
            let key = if goal > before { "Right" } else { "Left" };
            self.xdotool(&format!("key --delay 1 --repeat {presses} {key}"));
            let after = number(&self.caught_up()["inspector"]["page"]["sliders"][knob]);
            // Notches differ along a track that goes by ratios, so a guess can overshoot.
            if (goal > after) != (goal > before) {
                most = (presses / 2.0).ceil();
            }
            presses = ((goal - after) / (after - before) * presses).abs().round().clamp(1.0, most);
        }
        panic!("{knob} does not come to {goal}");
    }

    fn drag_through(&self, [x, y]: [f64; 2], offsets: impl IntoIterator<Item = [f64; 2]>) {
        let to =
            |[dx, dy]: [f64; 2]| format!("mousemove {} {}", (x + dx).round(), (y + dy).round());
        self.step(&to([0.0, 0.0]));
        self.step("mousedown 1");
        offsets.into_iter().for_each(|offset| self.step(&to(offset)));
        self.step("mouseup 1");
    }

    fn answer(&self, answer: &Answer) {
        let frame = self.until(|_| true);
        let size = |view| {
            [0, 1].map(|axis| 2.0 * (middle(&frame, view)[axis] - corner(&frame, view)[axis]))
        };
        match answer {
            Slide(goals) => goals.iter().for_each(|(knob, goal)| self.slide(knob, *goal)),
            Drag(path) => {
                let offsets = path.iter().map(|shares| shares.map(|it| it * size("picture")[1]));
                self.drag_through(middle(&frame, "picture"), offsets);
            }
        }
    }

    fn figure(&self) -> Vec<Color> {
        let (frame, picture) = (self.caught_up(), self.shows(|_| true));
        let [left, top, right, bottom] =
            [0, 1, 2, 3].map(|edge| number(&frame["inspector"]["observer"][edge]) as usize);
        (top..bottom)
            .flat_map(|y| (left..right).map(move |x| (x, y)))
            .map(|(x, y)| picture.at(x, y))
            .collect()
    }
}

/// The camera's picture, full size, as a step begins and once its sliders have been moved.
fn before_and_after(step: &str, goals: &'static [(&str, f64)]) -> [Picture; 2] {
    let mut window = Window::open(&format!("{step} --record r.jsonl"));
    window.answer(&Slide(goals));
    window.close();
    ["", "--replay r.jsonl"].map(|more| window.folder.render(&format!("{step} {more} --msaa 1")))
}

#[test]
fn every_task_has_its_answer_here() {
    let mut count = 0;
    for file in std::fs::read_dir(format!("{ROOT}/assets")).unwrap() {
        count +=
            std::fs::read_to_string(file.unwrap().path()).unwrap().matches("\ndone = ").count();
    }
    assert_eq!(count, ANSWERS.len());
}

#[test]
#[ignore = "needs a display"]
fn every_task_can_be_done() {
    for lesson in ANSWERS.chunk_by(|a, b| a.0 == b.0) {
        let mut window = Window::open(&format!("{} --step {}", lesson[0].0, lesson[0].1));
        for (name, number, answer) in lesson {
            println!("{name} {number}");
            while window.frame()["step"] != *number {
                window.xdotool("key Next");
                window.caught_up();
            }
            window.until_like(json!({ "inspector": { "page": { "done": false } } }));
            window.answer(answer);
            window.until_like(json!({ "inspector": { "page": { "done": true } } }));
        }
        window.close();
    }
}

#[test]
#[ignore = "needs a display"]
fn what_the_sliders_are_said_to_do_can_be_seen() {
    let [cut, whole] = before_and_after("view-volume --step 2", &[("near", 1.4), ("far", 3.4)]);
    let lost = |(i, pixel): (usize, &Color)| {
        (*pixel == ORANGE && cut.pixels[i] != ORANGE).then_some(i % cut.width)
    };
    let lost: Vec<usize> = whole.pixels.iter().enumerate().filter_map(lost).collect();
    let on_the_left = lost.iter().filter(|x| **x < cut.width / 2).count();
    assert!(on_the_left > 800 && lost.len() - on_the_left > 800, "both corners come back");

    let [whole, open] = before_and_after("cube --step 4", &[("near", 0.0)]);
    assert!(whole.differences(&open) > 20_000);

    let [fighting, cured] = before_and_after("depth --step 6", &[("near", 0.5)]);
    assert!(cured.count(YELLOW) > 10_000 && fighting.count(YELLOW) < cured.count(YELLOW) * 9 / 10);
}

#[test]
#[ignore = "needs a display"]
fn the_course_is_walked_with_the_pointer_alone_and_replays() {
    let mut window = Window::open("--size 800x600 --record r.jsonl");
    let button = window.frame()["start_button"].take();
    window.xdotool(&format!(
        "mousemove {} {} click 1",
        number(&button[0]).round(),
        number(&button[1]).round()
    ));
    window.until_like(json!({ "step": 1, "inspector": { "full": false } }));
    for _ in 0..3 {
        window.click("Next");
    }
    window.click("polar");
    window.until_like(json!({ "step": 4, "camera": { "polar": 90 } }));
    window.click("Contents");
    window.click("model");
    window.until_like(json!({ "scene": "Model", "step": 1 }));
    window.click("move_x");
    window.click("Back");
    window.until_like(json!({ "scene": "Vectors", "step": 12 }));
    let printed = window.close();
    like(&window.folder.inspect("--replay r.jsonl"), &printed);
}

#[test]
#[ignore = "needs a display"]
fn escape_closes_one_thing_at_a_time_and_page_down_comes_back() {
    let mut window = Window::open("look-at --step 5");
    for (key, wanted) in [
        ("i", json!({ "inspector": { "full": true } })),
        ("Escape", json!({ "step": 5, "inspector": { "full": false } })),
        ("Escape", json!({ "step": null, "inspector": null })),
        ("Next", json!({ "step": 5 })),
    ] {
        window.xdotool(&format!("key {key}"));
        window.until_like(wanted);
    }
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_slider_takes_every_tap_and_keeps_its_keys_from_the_camera() {
    let mut window = Window::open("orbit --step 4");
    let [x, y] = window.place("polar").map(f64::round);
    for offset in [-60.0, 40.0, -20.0, 70.0, 0.0] {
        let before = window.slider("polar");
        window.xdotool(&format!("mousemove {} {y} mousedown 1 mouseup 1", x + offset));
        window.until(|frame| frame["inspector"]["page"]["sliders"]["polar"] != before);
    }
    let mut camera = window.caught_up()["camera"].take();
    window.xdotool("key 1 key 7 key Right key Up key Up key Left");
    camera = json!({ "polar": 92, "azimuth": camera["azimuth"], "target": camera["target"] });
    like(&window.caught_up()["camera"], &camera);
    window.click("azimuth");
    window.xdotool("key Home");
    window.until_like(json!({ "inspector": { "page": { "sliders": { "azimuth": -180 } } } }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_ring_is_dragged_across_a_figure_that_holds_still() {
    let mut window = Window::open("perspective --step 8");
    let [near, far] = ["ring 0", "ring 1"].map(|ring| window.place(ring));
    // The near plane is at 1.5, and the far one at 5.
    let unit = (far[0] - near[0]) / 3.5;
    window.drag_through(far, [[unit / 2.0, 0.0], [unit, 0.0]]);
    window.until_like(json!({ "camera": { "near": 1.5, "far": 6 } }));
    assert_eq!(window.place("ring 0"), near);
    assert!((window.place("ring 1")[0] - far[0] - unit).abs() < 0.5);
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_ring_on_a_whole_turn_goes_on_past_the_end_of_its_slider() {
    let step = "prose = ''\nsymbols = { a = 20 }\nsliders = { a = [0, 360, 1] }\nview = 'front'\ndraw = [{ point = '(cos(a), sin(a))', drag = ['a'] }]";
    let mut window = Window::open_in(
        Folder::with("l.toml", format!("[[step]]\n{step}")),
        "l.toml --step 1",
        &[],
    );
    let (ring, centre) = (window.place("ring 0"), middle(&window.frame(), "observer"));
    window.drag_through(ring, [[0.0, 2.0 * (centre[1] - ring[1])]]);
    assert_eq!(window.slider("a"), 340.0);
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_replay_opens_on_the_sliders_that_it_moved() {
    let mut window = Window::open("off-axis --step 1 --record r.jsonl");
    window.slide("tilt", 5.0);
    let (printed, recorded) = (window.close(), window.folder.read("r.jsonl"));
    let mut again =
        Window::open_in(Folder::with("r.jsonl", recorded), "off-axis --replay r.jsonl", &[]);
    assert_eq!(again.slider("tilt"), 5.0);
    like(&again.close(), &printed);
}

#[test]
#[ignore = "needs a display"]
fn a_lesson_from_a_file_is_painted_whole_and_can_be_come_back_to() {
    let text = std::fs::read(format!("{ROOT}/tests/fixtures/figures-v1/lesson.toml")).unwrap();
    let mut window = Window::open_in(Folder::with("l.toml", text), "l.toml --step 1", &[]);
    for step in 1..=7 {
        window.until(|frame| frame["step"] == step && frame["inspector"]["observer"].is_array());
        window.xdotool("key Next");
    }
    for (lesson, title) in [("cube", "Cube"), ("l.toml", "Figures")] {
        window.click("Contents");
        window.click(lesson);
        window.until_like(json!({ "scene": title, "step": 1 }));
    }
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn the_window_stays_usable_while_the_contents_load_a_lesson_file() {
    let text = "title = 'Mine'\n[[step]]\ntitle = 'One'\nprose = 'Text.'";
    let mut window = Window::open_in(Folder::with("l.toml", text), "l.toml --step 1", &[]);
    window.click("Contents");
    window.click("cube");
    window.until_like(json!({ "scene": "Cube", "step": 1 }));

    // Reading a named pipe blocks until the test writes to it.
    std::fs::remove_file(window.folder.path("l.toml")).unwrap();
    succeeds(window.folder.program("mkfifo").arg("l.toml"));
    window.click("Contents");
    window.click("l.toml");
    window.until(|frame| frame["loading"].is_string());
    window.xdotool("key Next");
    window.until_like(json!({ "scene": "Cube", "step": 2 }));
    window.folder.write("l.toml", text);
    window.until_like(json!({ "scene": "Mine", "step": 1, "loading": null }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn the_page_says_when_the_inspector_has_changed_its_camera() {
    let mut window = Window::open("perspective --step 2");
    for (edits, is_altered) in [(false, false), (true, true)] {
        window.xdotool("key i");
        if edits {
            window.enter("near", "0.5");
        }
        window.click("Close");
        window.until_like(
            json!({ "inspector": { "full": false, "page": { "altered": is_altered } } }),
        );
    }
    window.click("Reset");
    window.until_like(
        json!({ "camera": { "near": 1.2 }, "inspector": { "page": { "altered": false } } }),
    );
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn reset_puts_back_all_of_a_step() {
    let mut window = Window::open("cube --step 5");
    let (start, figure) = (window.caught_up(), window.figure());
    window.click("squashed");
    window.drag_through(middle(&start, "picture"), [[30.0, 10.0]]);
    window.drag_through(middle(&start, "observer"), [[60.0, 20.0]]);
    let changed = window.caught_up();
    assert_ne!(changed["inspector"]["observer_azimuth"], start["inspector"]["observer_azimuth"]);
    assert!(changed["camera"] != start["camera"] && window.figure() != figure);
    window.click("Reset");
    window.until_like(
        json!({ "camera": start["camera"], "inspector": { "page": start["inspector"]["page"] } }),
    );
    assert!(window.figure() == figure);
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_camera_stays_broken_until_the_right_guess() {
    let mut window = Window::open("broken --step 5");
    let is_drawn = || {
        let (frame, picture) = (window.caught_up(), window.shows(|_| true));
        let [left, top, right, bottom] =
            [0, 1, 2, 3].map(|edge| number(&frame["inspector"]["picture"][edge]) as usize);
        (top + 2..bottom - 2).any(|y| (left + 2..right - 2).any(|x| picture.at(x, y) != BLACK))
    };
    window.scroll_to_end();
    for guess in ["choice 4", "choice 2"] {
        window.click(guess);
        window.until_like(json!({ "inspector": { "verdict": false } }));
    }
    for key in ["i", "Escape"] {
        window.xdotool(&format!("key {key}"));
        assert!(!is_drawn(), "after {key}");
    }
    window.click("choice 3");
    window.until_like(json!({ "inspector": { "verdict": true } }));
    assert!(is_drawn());
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn every_drawing_draws_something() {
    let lesson = |drawings: &[&str]| {
        let step = format!("text = ''\ntrace = {{ point = [1, 0.3, -2] }}\nshow = {drawings:?}");
        Folder::with(
            "s.toml",
            format!("[camera]\neye = [1, 2, 3]\nnear = 2\nfar = 9\n[[step]]\n{step}"),
        )
    };
    let pixels = |drawings: &[&str]| {
        let window = Window::open_in(lesson(drawings), "s.toml --step 1 --size 800x600", &[]);
        window.frame();
        window.shows(|picture| picture.pixels.contains(&YELLOW)).pixels
    };
    let volume = pixels(&["volume"]);
    assert!(pixels(&["volume"]) == volume, "two windows differ by themselves");
    assert!(pixels(&["volume", "eye"]) != pixels(&["eye"]), "`volume` draws nothing");
    for word in lesson(&["qqq"]).offered_words("inspect s.toml") {
        assert!(word == "volume" || pixels(&["volume", &word]) != volume, "`{word}` draws nothing");
    }
}

#[test]
#[ignore = "needs a display"]
fn the_reversed_z_step_says_why_where_its_picture_still_fights() {
    let yellow_and_caveat = |backend, step| {
        let (folder, variables) = (Folder::new(), [("WGPU_BACKEND", backend)]);
        let arguments = format!("depth --step {step} --size 800x600");
        succeeds(folder.command(&format!("render {arguments} -o a.png")).envs(variables));
        let yellow = Picture::open(&folder.path("a.png")).count(YELLOW);
        let window = Window::open_in(folder, &arguments, &variables);
        (yellow, window.frame()["inspector"]["caveat"].clone())
    };
    let (whole, none) = yellow_and_caveat("vulkan", 7);
    let (fighting, caveat) = yellow_and_caveat("gl", 7);
    assert!(none.is_null() && fighting < whole * 49 / 50, "{fighting} of {whole}");
    mentions(caveat.as_str().unwrap(), &["OpenGL", "reversed Z", "-1 to 1"]);
    assert!(yellow_and_caveat("gl", 5).1.is_null());
}
