//! Replay files.

use crate::support::*;

const SCENE: &str = "[camera]\neye = [0, 0, 10]\ntarget = [0, 0, 0]\nfov_y = 60\n\
    [[object]]\nshape = 'cube'\nscale = 4\n[controls]\n";

fn camera_after(controls: &str, events: Value) -> Value {
    let folder = Folder::with("s.toml", format!("{SCENE}{controls}"));
    folder.write("r.jsonl", lines(&events));
    folder.inspect("s.toml --size 800x600 --replay r.jsonl")["camera"].take()
}

fn key(key: &str) -> Value {
    json!({ "event": "key", "key": key })
}

fn down(button: &str, x: u32, y: u32) -> Value {
    json!({ "event": "down", "button": button, "x": x, "y": y })
}

fn to(x: u32, y: u32) -> Value {
    json!({ "event": "move", "x": x, "y": y })
}

#[test]
fn the_courses_drag_ends_on_its_angles_in_every_saved_form() {
    let text =
        lines(&json!([down("left", 400, 300), to(450, 320), { "event": "up", "button": "left" }]));
    let pasted = [format!("```json\n{text}```"), text.replace("\"left\"", "“left”")];
    for bytes in as_people_save(&text).into_iter().chain(pasted.map(Vec::from)) {
        let camera =
            Folder::with("r.jsonl", bytes).inspect("--size 800x600 --replay r.jsonl")["camera"]
                .take();
        like(&camera, &json!({ "azimuth": -18.69007, "polar": 66.9042 }));
    }
}

#[test]
fn each_kind_of_event_has_its_effect() {
    let (up, wait) =
        (json!({ "event": "up", "button": "left" }), json!({ "event": "wait", "seconds": 2.5 }));
    let finger = |id: u32, phase: &str, x: u32| json!({ "event": "touch", "id": f64::from(id), "phase": phase, "x": x, "y": 300 });
    for (events, wanted) in [
        (json!([{ "event": "wheel", "notches": 2 }]), json!({ "distance": 9.025 })),
        (json!([{ "event": "wheel", "pixels": -100 }]), json!({ "distance": 10.526316 })),
        (json!([{ "event": "pinch", "scale": 2 }]), json!({ "distance": 5 })),
        (
            json!([
                finger(1, "start", 300),
                finger(2, "start", 500),
                finger(1, "move", 200),
                finger(2, "move", 600)
            ]),
            json!({ "distance": 5, "target": [0, 0, 0] }),
        ),
        (
            json!([finger(1, "start", 300), finger(1, "cancel", 300), finger(1, "move", 200)]),
            json!({ "azimuth": 0 }),
        ),
        (
            json!([down("left", 0, 0), to(50, 0), { "event": "blur" }, to(99, 0)]),
            json!({ "azimuth": -30 }),
        ),
        (
            json!([{ "event": "resize", "width": 500, "height": 360 }, down("left", 0, 0), to(50, 0)]),
            json!({ "azimuth": -50 }),
        ),
        (
            json!([{ "event": "resize", "width": 0, "height": 0 }, down("left", 0, 0), to(50, 0)]),
            json!({ "azimuth": -30 }),
        ),
        (json!([key("a"), wait]), json!({ "azimuth": -30 })),
        (json!([key("Space")]), json!({ "projection": "orthographic", "height": 11.547005 })),
        (
            json!([key("O"), key("3"), key("-"), key("r")]),
            json!({ "projection": "perspective", "eye": [0, 0, 10] }),
        ),
        (json!([key("f")]), json!({ "distance": 5.646423 })),
        (
            json!([{ "event": "key", "key": "7", "modifiers": ["ctrl"] }]),
            json!({ "eye": [0, -10, 0] }),
        ),
        (json!([key("x"), down("left", 0, 0), to(50, 50)]), json!({ "azimuth": -30, "polar": 90 })),
        (json!([key("g"), key("ArrowUp")]), json!({ "target": [0, 0, -0.134715] })),
        (
            json!([key("z"), { "event": "pinch", "scale": 2, "x": 400, "y": 300 }]),
            json!({ "eye": [0, 0, 6] }),
        ),
        (
            json!([down("left", 400, 300), up, down("left", 400, 300), up]),
            json!({ "target": [0, 0, 2], "eye": [0, 0, 10] }),
        ),
        (json!([key("]"), key("]"), key("]"), key("]")]), json!({ "eye": [0, 1, 1] })),
    ] {
        println!("{events}");
        like(&camera_after("", events), &wanted);
    }
}

#[test]
fn motion_runs_to_rest_after_the_last_line() {
    let throw = json!([down("left", 0, 0), { "event": "wait", "seconds": 0.05 }, to(10, 0), { "event": "up", "button": "left" }]);
    like(&camera_after("smoothing = 5", throw.clone())["azimuth"], &json!(-6));
    // 200 pixels a second for 0.3 seconds.
    like(&camera_after("inertia = 0.3", throw)["azimuth"], &json!(-42));
}

#[test]
fn an_orbit_about_the_cursor_turns_about_the_surface() {
    let camera =
        camera_after("orbit_about_cursor = true", json!([down("left", 400, 300), to(250, 300)]));
    like(&camera["eye"], &json!([8, 0, 2]));
}

#[test]
fn an_error_names_the_line_and_the_cause() {
    for (line, words) in [
        ("{", &["not a JSON object"][..]),
        (r#"{"event":"open","scene":"new\tri.obj"}"#, &["backslash", "with /"]),
        (r#"{"event":"whel"}"#, &["did you mean `wheel`"]),
        (r#"{"event":"move","x":1}"#, &["`y` is missing"]),
        (r#"{"event":"move","x":"1","y":2}"#, &["`x` must be a number"]),
        (r#"{"event":"wheel","notchs":1}"#, &["did you mean `notches`"]),
        (r#"{"event":"up","button":"lefft"}"#, &["did you mean `left`"]),
        (r#"{"event":"key","key":"ArowLeft"}"#, &["did you mean `ArrowLeft`"]),
        (r#"{"event":"wait","seconds":-1}"#, &["from 0 up"]),
        (r#"{"event":"wait"}"#, &["`seconds` is missing; add it as a number from 0 up"]),
        (r#"{"event":"blur","x":1}"#, &["unknown field `x`; this event has none"]),
        (r#"{"event":"step","number":0}"#, &["`number` must be a whole number from 1 up, not 0"]),
        (r#"{"event":"up_axis","up":[0,1]}"#, &["`up` must be a list of three numbers"]),
        (r#"{"event":"key","key":"o","modifiers":["shft"]}"#, &["modifier `shft`", "`shift`?"]),
        (r#"{"event":"pinch","scale":2,"x":1}"#, &["`y` is missing"]),
        (r#"{"event":"wheel","notches":1,"pixels":1}"#, &["either `notches` or `pixels`"]),
        (r#"{"event":"action","action":"fitt"}"#, &["unknown action", "did you mean `fit`"]),
        (r#"{"event":"action","action":{"look_from":"tpo"}}"#, &["did you mean `top`"]),
        (r#"{"event":"action","action":"look_from"}"#, &[r#"such as "fit" or {"look_from""#]),
        (r#"{"event":"key","key":"o","repeat":1}"#, &["`repeat` must be true or false, not 1"]),
        (r#"{"event":"key","key":"o","modifiers":"alt"}"#, &["must be a list of words"]),
        (r#"{"event":"key","key":1}"#, &["`key` must be text"]),
        (r#"{"event":"up","button":1}"#, &["`button` must be text"]),
        (r#"{"x":1}"#, &["`event` is missing; add it as text"]),
        (r#"{"event":"camera","index":-1}"#, &["`index` must be a whole number from 0 up"]),
        (r#"{"event":"touch","phase":"end"}"#, &["`id` is missing; add it as a whole number"]),
    ] {
        let folder = Folder::with("r.jsonl", format!("{}\n{line}", key("p")));
        folder.refuses("inspect --replay r.jsonl", &[&["r.jsonl, line 2"], words].concat());
    }
}

#[test]
fn words_are_read_in_any_case_and_an_optional_field_may_be_null() {
    let press = json!({ "event": "DOWN", "button": " Left ", "x": 0, "y": 0, "modifiers": null });
    like(&camera_after("", json!([press, to(50, 0)])), &json!({ "azimuth": -30 }));
}

#[test]
fn a_resize_overrides_the_size_and_says_so() {
    let folder = Folder::with("r.jsonl", r#"{"event":"resize","width":800,"height":600}"#);
    let output = folder.command("inspect --size 400x300 --replay r.jsonl").output().unwrap();
    assert!(output.status.success());
    mentions(&String::from_utf8_lossy(&output.stderr), &["800x600", "--size"]);
}

#[test]
fn an_open_looks_in_the_working_folder_and_then_beside_the_replay() {
    let folder = Folder::with("bug/parts/s.toml", "camera.eye = [0, 0, 7]");
    for name in ["./parts/s.toml", r".\parts\s.toml"] {
        folder.write("bug/r.jsonl", json!({ "event": "open", "scene": name }).to_string());
        like(&folder.inspect("--replay bug/r.jsonl")["camera"]["eye"], &json!([0, 0, 7]));
    }
    folder.write("parts/s.toml", "camera.eye = [0, 0, 9]");
    like(&folder.inspect("--replay bug/r.jsonl")["camera"]["eye"], &json!([0, 0, 9]));
}

#[test]
fn a_scroll_is_a_drag_or_a_wheel_and_a_twist_turns_about_up() {
    let camera = |controls: &str, events: Value| {
        let folder = Folder::with(
            "s.toml",
            format!("camera.eye = [0, 3, 9]\ncamera.target = [0, 0, 0]\n[controls]\n{controls}"),
        );
        folder.write("r.jsonl", lines(&events));
        folder.inspect("s.toml --replay r.jsonl")["camera"].take()
    };
    let scroll =
        |held: &[&str]| json!([{ "event": "scroll", "dx": 30, "dy": -10, "modifiers": held }]);
    let drag = |button: &str| json!([{ "event": "down", "button": button, "x": 0, "y": 0 }, { "event": "move", "x": 30, "y": -10 }]);
    let wheel = json!([{ "event": "wheel", "pixels": -10 }]);
    for (controls, held, same) in [
        ("", &[][..], &wheel),
        ("", &["shift"], &wheel),
        ("preset = 'blender'", &[], &drag("left")),
        ("preset = 'blender'", &["shift"], &drag("right")),
        ("preset = 'blender'", &["ctrl"], &wheel),
        ("preset = 'blender'\ntrackpad = 'pan'", &[], &drag("right")),
    ] {
        like(&camera(controls, scroll(held)), &camera("", same.clone()));
    }
    like(&camera("", json!([{ "event": "twist", "degrees": 15 }]))["azimuth"], &json!(-15));
}

#[test]
fn the_words_within_an_action_are_read_in_any_case() {
    let look = json!([{ "event": "action", "action": { "Look_From": "TOP" } }]);
    like(&camera_after("", look)["eye"], &json!([0, 10, 0]));
}
