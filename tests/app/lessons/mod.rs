//! The course from the command line. `window/lessons.rs` works its controls, and
//! `src/app/lesson/tests/course.rs` checks its formulas.

mod code;
mod extensions;
#[path = "../../../examples/from_scratch.rs"]
#[expect(dead_code, reason = "the tests use the camera of the example, but not its window")]
mod from_scratch;
mod markup;
mod state;

use crate::support::*;

/// Each lesson, and how many steps it has been released with. Replays name those numbers, so they
/// must go on opening.
const RELEASED: [(&str, usize); 14] = [
    ("orbit", 6),
    ("trackball", 4),
    ("model", 8),
    ("look-at", 9),
    ("view-volume", 9),
    ("perspective", 12),
    ("cube", 4),
    ("dolly", 5),
    ("homogeneous", 5),
    ("controls", 8),
    ("off-axis", 5),
    ("depth", 5),
    ("culling", 5),
    ("broken", 6),
];

fn key(key: &str) -> Value {
    json!({ "event": "key", "key": key })
}

fn drag() -> [Value; 3] {
    [
        json!({ "event": "down", "button": "left", "x": 0, "y": 0 }),
        json!({ "event": "move", "x": 40, "y": 20 }),
        json!({ "event": "up", "button": "left" }),
    ]
}

fn after(arguments: &str, events: &[Value]) -> Value {
    Folder::with("r.jsonl", lines(&json!(events))).inspect(&format!("{arguments} --replay r.jsonl"))
}

#[test]
fn every_step_is_listed_as_plain_text_and_looks_the_same_however_reached() {
    let folder = Folder::new();
    let lessons = parse(&succeeds(&mut folder.command("lessons --json")));
    let mut last: Option<(String, Value)> = None;
    for lesson in lessons.as_array().unwrap() {
        for (number, step) in (1..).zip(lesson["steps"].as_array().unwrap()) {
            let here = format!("{} --step {number}", lesson["name"].as_str().unwrap());
            let text = step["text"].as_str().unwrap();
            // Braces mark a live value, except in `{ … }`, which abbreviates a block of Rust code.
            let words = text.replace("{ … }", "");
            let has_markup = ["$", "{", "[[", "**", "<details"].iter().any(|it| words.contains(it));
            assert!(!has_markup && step["title"] != "" && text.len() > 100, "{here}: {text}");
            let direct = folder.inspect(&here);
            if let Some((there, before)) = last.replace((here.clone(), direct.clone())) {
                like(&after(&there, &[&drag()[..], &[key("PageDown")]].concat()), &direct);
                like(&after(&here, &[key("PageUp")]), &before);
            }
        }
    }
}

#[test]
fn every_released_step_opens_and_refuses_no_event_of_an_old_replay() {
    let place = json!({ "event": "place", "position": [1, 0, 0], "rotation": [0, 0, 90], "scale": [2, 2, 2], "turn_last": true });
    let set = json!({ "event": "set", "toml": "[camera]\neye = [0, 1, 4]\nfov_y = 33\nnear = 2\nfar = 9" });
    for (name, count) in RELEASED {
        let at = |number| {
            [
                json!({ "event": "step", "number": number }),
                place.clone(),
                key("Space"),
                key("r"),
                set.clone(),
            ]
        };
        let to_the_end = [json!({ "event": "step" }), set.clone()];
        let events: Vec<Value> = (1..=count).flat_map(at).chain(to_the_end).collect();
        like(&after(name, &events), &json!({ "camera": { "fov_y": 33 } }));
    }
}

#[test]
fn an_old_replay_plays_to_its_end_although_its_step_has_changed() {
    let events = [
        json!({ "event": "slide", "symbol": "removed", "value": 0.3 }),
        json!({ "event": "slide", "symbol": "near", "value": 1000 }),
        json!({ "event": "step", "number": 2 }),
    ];
    let folder = Folder::with("r.jsonl", lines(&json!(events)));
    let output =
        folder.command("inspect perspective --step 4 --replay r.jsonl --json").output().unwrap();
    assert_eq!(parse(&String::from_utf8_lossy(&output.stdout))["step"]["number"], 2);
    mentions(&String::from_utf8_lossy(&output.stderr), &["line 2", "near", "skipped"]);
}

#[test]
fn an_old_replay_plays_to_its_end_although_its_keys_lead_to_another_lesson() {
    let step = json!({ "event": "step", "number": 12 });
    let events = [vec![key("PageDown"); 6], vec![step.clone()]].concat();
    let folder = Folder::with("r.jsonl", lines(&json!(events)));
    let command = "inspect view-volume --step 9 --replay r.jsonl";
    let output = folder.command(command).output().unwrap();
    assert!(output.status.success());
    mentions(&String::from_utf8_lossy(&output.stderr), &["line 7", "skipped"]);

    // These were never valid.
    for (event, word) in [(step, "no step 12"), (json!({ "event": "answer" }), "`choice`")] {
        folder.write("r.jsonl", lines(&json!([event])));
        folder.refuses(command, &["line 1", word]);
    }
}

#[test]
fn a_key_switches_the_projection_only_in_a_step_that_is_true_of_both() {
    let projection =
        |arguments| after(arguments, &[key("Space"), key("o")])["camera"]["projection"].take();
    assert_eq!(projection("perspective --step 2"), "perspective");
    assert_eq!(projection("cube --step 2"), "orthographic");
    assert_eq!(projection("perspective"), "orthographic");
}

#[test]
fn a_released_file_keeps_its_keys_in_any_case_and_its_reset() {
    let step = "text = ''\nobject = { name = 'a' }\nnumbers = ['M']\nsliders = { Scale = [1, 2] }";
    let folder = Folder::with(
        "l.toml",
        format!("[camera]\neye = [0, 0, 4]\n[[object]]\nname = 'a'\n[[step]]\n{step}"),
    );
    folder.write("r.jsonl", lines(&json!([&[key("t"), key("r")][..], &drag()].concat())));
    let [bare, in_step] =
        ["", "--step 1"].map(|it| folder.inspect(&format!("l.toml {it} --replay r.jsonl")));
    like(&in_step["camera"], &bare["camera"]);
}

#[test]
fn what_follows_a_formula_does_so_without_a_window() {
    let step = "prose = ''\nsymbols = { k = { color = 'red' } }\nsliders = { k = [0, 3] }\nfollow = { far = 'start(far) + k' }";
    let folder =
        Folder::with("l.toml", format!("[camera]\nfar = 5\n[symbols]\nk = 1\n[[step]]\n{step}"));
    like(&folder.inspect("l.toml --step 1")["camera"]["far"], &json!(6));
    let slide = |symbol| json!({ "event": "slide", "symbol": symbol, "value": 3 });
    folder.write("r.jsonl", lines(&json!([slide("k"), slide("k"), key("ArrowLeft")])));
    like(&folder.inspect("l.toml --step 1 --replay r.jsonl")["camera"]["far"], &json!(8));
    folder.write("r.jsonl", lines(&json!([slide("j")])));
    folder.refuses("inspect l.toml --step 1 --replay r.jsonl", &["line 1", "no slider sets `j`"]);
}

#[test]
fn a_mistake_in_a_step_gets_its_line_and_a_remedy() {
    for (keys, words) in [
        ("show = ['frustrum']", &["line 6", "show", "volume"][..]),
        ("camera = { fov = 20 }", &["line 6", "fov_y"]),
        ("camera = { near = -1 }", &["line 6", "near", "above 0"]),
        ("object = { name = 'triangel' }", &["line 6", "triangle"]),
        ("numbers = ['P sums']", &["line 6", "add trace"]),
        ("light = [[4, 0]]", &["line 6", "0 to 3"]),
        ("sliders = { near = [2, 1] }", &["line 6", "[lowest, highest]"]),
        ("title = 'It costs $5'", &["line 6", "$$"]),
        ("formulas = ['a = (1 + 2']", &["line 6", ")"]),
        ("working = ['{naer}']", &["line 6", "`naer` has no value", "near"]),
        ("symbols = { a = 'b', b = 'a' }", &["line 6", "itself"]),
        ("task = { say = 'Go.', done = 'eye' }", &["line 6", "number"]),
        (
            "draw = [{ arrow = 'eye' }]",
            &["line 6", "needs 2 comma-separated points, but 1 was given"],
        ),
        ("draw = [{ point = 'eye', drag = ['polar'] }]", &["line 6", "add this one to `sliders`"]),
        ("title = \"$\\theta$\"", &["line 6", "LaTeX"]),
        ("working = ['{PV}']", &["line 6", "`P V`"]),
        ("working = ['{cos far}']", &["line 6", "cos(…)"]),
        ("sliders = { near = [1, 2, 0] }", &["line 6", "notch"]),
        ("[step.symbols]\na = 'b'\nb = 'naer'\nc = 'a'", &["line 8", "naer"]),
        ("show = ['uvn']\nsymbols = { u = 1 }", &["l.toml, line 7", "choose another"]),
        ("show = ['eye']\nsymbols = { eye = 1 }", &["l.toml, line 7", "choose another"]),
        ("show = ['angles']\nsymbols = { along = 1 }", &["l.toml, line 7", "choose another"]),
        ("view = 'sied'", &["line 6", "`side`"]),
        ("caption = '${naer}$'", &["line 6", "`naer` has no value"]),
        ("axes = ['x']", &["line 6", "2 values"]),
        ("draw = [{ curve = '(along, 0)', repeat = 200 }]", &["line 6", "2000 points"]),
        ("picture = 'none'\ndraw = [{ picture = 'P' }]", &["line 6", "small"]),
        ("draw = [{ label = 'eye' }]", &["line 6", "needs one of", "arrow"]),
    ] {
        let text = format!(
            "camera.projection = 'perspective'\n[[object]]\nname = 'triangle'\n[[step]]\ntext = 'Look.'\n{keys}"
        );
        Folder::with("l.toml", text).refuses("inspect l.toml", words);
    }
    Folder::with("l.toml", "[[step]]\nstage = 'view'")
        .refuses("inspect l.toml", &["line 1", "text"]);
    Folder::new().refuses("inspect cube --step 8", &["step", "7"]);
}

#[test]
#[ignore = "needs a GPU"]
fn each_broken_camera_looks_as_the_quiz_says() {
    let folder = Folder::new();
    let [sound, inverted, depth, upside_down, hands] = [1, 2, 3, 4, 5]
        .map(|step| folder.render(&format!("broken --step {step} --size 800x600 --msaa 1")));
    let colored = |picture: &Picture, is_it: fn(&Color) -> bool| {
        picture.pixels.iter().filter(|pixel| is_it(pixel)).count()
    };
    let yellow = |picture| colored(picture, |[r, g, _]| *r > 60 && *g > 60);
    let red = |picture| colored(picture, |[r, g, _]| *r > 60 && *g < 20);
    assert!(yellow(&sound) > 5000 && red(&sound) > 2000);
    assert!(yellow(&depth) == 0 && red(&depth) > 2000);
    assert!(hands.pixels.iter().all(|pixel| *pixel == BLACK));
    assert!(red(&inverted) > 2 * red(&sound));
    let flipped = upside_down.pixels.chunks(800).rev().flatten();
    assert!(flipped.zip(&sound.pixels).filter(|(a, b)| a != b).count() < 200);
}
