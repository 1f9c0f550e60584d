//! Steps, and what the lessons claim in theirs. A claim's test does what the step asks for, by
//! changing the step's own keys as its slider would.

use crate::support::*;

const ORANGE: Color = [255, 153, 51];
const BLUE: Color = [102, 102, 255];
const GREEN: Color = [102, 255, 102];

/// A lesson at one step, as `l.toml`.
struct At(Folder, String);

fn at(lesson: &str, step: usize, change: &str) -> At {
    let text = std::fs::read_to_string(format!("{ROOT}/assets/{lesson}.toml")).unwrap();
    let mut file: toml::Table = text.parse().unwrap();
    let keys = file["step"][step - 1].as_table_mut().unwrap();
    for (name, values) in change.parse::<toml::Table>().unwrap() {
        let table = keys.entry(name).or_insert(toml::Table::new().into()).as_table_mut().unwrap();
        table.extend(values.as_table().unwrap().clone());
    }
    At(Folder::with("l.toml", file.to_string()), format!("l.toml --step {step} --size 800x600"))
}

impl At {
    fn inspect(&self, arguments: &str) -> Value {
        self.0.inspect(&format!("{} {arguments}", self.1))
    }

    fn after(&self, events: Value, arguments: &str) -> Value {
        self.0.write("r.jsonl", lines(&events));
        self.inspect(&format!("--replay r.jsonl {arguments}"))
    }

    fn render(&self) -> Picture {
        self.0.render(&format!("{} --msaa 1", self.1))
    }

    fn point(&self, point: &str) -> Value {
        self.inspect(&format!("--point {point}"))["points"][0].take()
    }

    /// How many pixels high a course's triangle is, at this z.
    fn height_at(&self, z: f64) -> f64 {
        let [low, high] =
            [-0.3, 0.3].map(|y| number(&self.point(&format!("0.5,{y},{z}"))["pixel"][1]));
        low - high
    }

    fn p(&self, row: usize, column: usize) -> f64 {
        number(&self.inspect("")["projection"][row][column])
    }
}

fn key(key: &str) -> Value {
    json!({ "event": "key", "key": key })
}

fn drag(button: &str, path: &[[i32; 2]]) -> Value {
    let mut events = vec![json!({ "event": "down", "button": button, "x": 0, "y": 0 })];
    events.extend(path.iter().map(|[x, y]| json!({ "event": "move", "x": x, "y": y })));
    events.push(json!({ "event": "up", "button": button }));
    events.into()
}

#[track_caller]
fn about(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-3, "found {found}, wanted {wanted}");
}

#[test]
fn every_lesson_has_three_to_seven_short_steps_that_look_the_same_however_reached() {
    let folder = Folder::new();
    let lessons = parse(&succeeds(&mut folder.command("lessons --json")));
    let (mut events, mut first) = (vec![], None);
    for lesson in lessons.as_array().unwrap() {
        let (name, steps) = (lesson["name"].as_str().unwrap(), lesson["steps"].as_array().unwrap());
        assert!((3..=7).contains(&steps.len()), "{name}");
        for (number, step) in (1..).zip(steps) {
            assert!(step["text"].as_str().unwrap().split(' ').count() <= 60, "{name} {number}");
            let direct = folder.inspect(&format!("{name} --step {number}"));
            // From the very first step, with a drag on the way.
            events.extend(drag("left", &[[40, 20]]).as_array().unwrap().clone());
            events.push(key("PageDown"));
            folder.write("r.jsonl", lines(&json!(events)));
            like(&folder.inspect("--replay r.jsonl"), &direct);
            folder.write("r.jsonl", lines(&json!([key("PageUp")])));
            let back = folder.inspect(&format!("{name} --step {number} --replay r.jsonl"));
            first.replace(direct).inspect(|before| like(&back, before));
        }
    }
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
    ] {
        let text = format!(
            "camera.projection = 'perspective'\n[[object]]\nname = 'triangle'\n[[step]]\ntext = 'Look.'\n{keys}"
        );
        Folder::with("l.toml", text).refuses("inspect l.toml", words);
    }
    Folder::with("l.toml", "[[step]]\nstage = 'view'")
        .refuses("inspect l.toml", &["line 1", "text"]);
    Folder::new().refuses("inspect cube --step 4", &["step", "3"]);
}

#[test]
fn orbit_and_trackball() {
    let start = at("orbit", 2, "").inspect("")["camera"].take();
    let turned = at("orbit", 2, "").after(drag("left", &[[50, 30]]), "")["camera"].take();
    like(&turned, &json!({ "distance": start["distance"], "target": start["target"] }));
    assert!(turned["azimuth"] != start["azimuth"] && turned["polar"] != start["polar"]);

    let start = at("orbit", 3, "").inspect("")["camera"].take();
    let panned = at("orbit", 3, "").after(drag("right", &[[50, 0]]), "")["camera"].take();
    like(
        &panned,
        &json!({ "distance": start["distance"], "azimuth": start["azimuth"], "polar": start["polar"] }),
    );
    assert_ne!(panned["target"], start["target"]);

    about(
        at("orbit", 4, "camera.height = 1.2").height_at(-2.0) / at("orbit", 4, "").height_at(-2.0),
        2.0,
    );
    let (frustum, boxed) =
        (at("orbit", 5, ""), at("orbit", 5, "camera.projection = 'orthographic'"));
    assert!(frustum.height_at(-3.0) < 0.8 * frustum.height_at(-2.0));
    about(boxed.height_at(-3.0), boxed.height_at(-2.0));

    let down = || drag("left", &[[0, 100], [0, 200], [0, 300]]);
    like(&at("trackball", 1, "").after(down(), ""), &json!({ "camera": { "polar": 0 } }));
    assert!(number(&at("trackball", 2, "").after(down(), "")["view"][1][1]) < -0.5, "upside down");
    let circles = [[60, 0], [60, 60], [0, 60], [0, 0]].repeat(3);
    let mut events = drag("left", &circles);
    assert!(
        number(&at("trackball", 3, "").after(events.clone(), "")["view"][0][1]).abs() > 0.2,
        "rolled"
    );
    events.as_array_mut().unwrap().push(key("r"));
    about(number(&at("trackball", 3, "").after(events, "")["view"][0][1]), 0.0);
}

#[test]
fn the_model_matrix() {
    let has_bounds = |step, change, min: [f64; 2], max: [f64; 2]| {
        let wanted = json!({ "min": [min[0], min[1], 0], "max": [max[0], max[1], 0] });
        like(&at("model", step, change).inspect("")["scene"]["bounds"], &wanted);
    };
    has_bounds(1, "", [0.7, -0.3], [1.3, 0.3]);
    has_bounds(2, "object.position = [-1.5, 0, 0]", [-1.8, -0.3], [-1.2, 0.3]);
    has_bounds(4, "", [0.4, -0.6], [1.6, 0.6]);
    has_bounds(5, "", [0.7, -0.3], [1.3, 0.3]);
    has_bounds(5, "object.turn_last = true", [-0.3, 0.7], [0.3, 1.3]);
    // After a quarter turn the base, which ran along x, stands upright on the right.
    let hits = |step, change| {
        let pixel = at("model", 1, "").point("1.28,0.25,0")["pixel"].take();
        at("model", step, change).inspect(&format!("--pixel {},{}", pixel[0], pixel[1]))["rays"][0]
            ["hit"]
            .is_object()
    };
    assert!(hits(3, "object.rotation = [0, 0, 90]") && !hits(1, ""));
}

#[test]
fn the_view_matrix() {
    let report = at("look-at", 4, "").inspect("");
    let vector =
        |value: &Value| glam::DVec3::from_array([0, 1, 2].map(|axis| number(&value[axis])));
    let eye = vector(&report["camera"]["eye"]);
    let n = (eye - vector(&report["camera"]["target"])).normalize();
    let u = glam::DVec3::Y.cross(n).normalize();
    for (row, axis) in [u, n.cross(u), n].into_iter().enumerate() {
        like(&report["view"][row], &json!([axis.x, axis.y, axis.z, -axis.dot(eye)]));
    }
    let further = format!("camera.eye = {}", eye + n);
    let [z, then] = ["", &further]
        .map(|change| number(&at("look-at", 6, change).point("0.5,0.3,-2")["view"][2]));
    assert!(z < 0.0);
    about(z - then, 1.0);
}

#[test]
fn the_orthographic_matrix() {
    let [l, r, b, t, n, f] = [-1.8, 3.0, -1.8, 1.8, 1.5, 4.0];
    let wanted = json!([
        [2.0 / (r - l), 0, 0, -(r + l) / (r - l)],
        [0, 2.0 / (t - b), 0, -(t + b) / (t - b)],
        [0, 0, -1.0 / (f - n), -n / (f - n)],
        [0, 0, 0, 1],
    ]);
    like(&at("view-volume", 6, "").inspect("")["projection"], &wanted);
    let centred = "camera.bounds = { left = -1.8, right = 1.8, bottom = -1.8, top = 1.8 }";
    about(at("view-volume", 6, centred).p(0, 3), 0.0);
}

#[test]
fn the_perspective_matrix() {
    let first = at("perspective", 1, "");
    about(first.height_at(-3.0) / first.height_at(-2.0), 2.0 / 3.0);
    let side = at("perspective", 2, "");
    about(
        number(&side.point("0,0.8,-4")["ndc"][1]) / number(&side.point("0,0.8,-2")["ndc"][1]),
        0.5,
    );
    let clip = at("perspective", 3, "").point("0.5,0.8,-2")["ndc"][1].take();
    about(number(&clip) * 1.2 * 30_f64.to_radians().tan(), 0.48);
    about(at("perspective", 6, "camera.far = 8").p(0, 0), at("perspective", 6, "").p(0, 0));
    let (last, [n, f]) = (at("perspective", 7, ""), [1.5, 4.0]);
    like(&last.inspect("")["projection"][2], &json!([0, 0, -f / (f - n), -f * n / (f - n)]));
    about(number(&last.point("0.5,0.3,-2")["clip"][3]), 2.0);
    about(number(&last.point("0.5,0.3,-3")["clip"][3]), 3.0);
}

#[test]
fn the_cube_and_the_dolly() {
    like(&at("cube", 1, "").inspect("")["projection"][3], &json!([0, 0, 0, 1]));
    like(&at("cube", 2, "").inspect("")["projection"][3], &json!([0, 0, -1, 0]));
    let [before, after] = [json!([]), json!([key("Space")])].map(|events| {
        at("cube", 2, "").after(events, "--point 1,1,0 --point 1,1,1")["points"].take()
    });
    like(&after[0]["pixel"], &before[0]["pixel"]);
    assert!(!is_like(&after[1]["pixel"], &before[1]["pixel"], 0.01));

    let red_to_yellow = |step, change| {
        let lesson = at("dolly", step, change);
        lesson.height_at(-3.0) / lesson.height_at(-2.0)
    };
    let square = at("dolly", 1, "camera.fov_y = 90");
    about(square.p(1, 1), 1.0);
    about(square.p(0, 0), 600.0 / 800.0);
    assert!(red_to_yellow(2, "camera.eye = [0, 0.28, -0.52]") < red_to_yellow(2, "") - 0.1);
    about(red_to_yellow(3, "camera.fov_y = 25"), red_to_yellow(3, ""));
    assert!(red_to_yellow(4, "camera = { fov_y = 10, eye = [0, 2.37, 14.07] }") > 0.93);
}

#[test]
fn points_directions_and_lopsided_frustums() {
    let pixels = |events| {
        let report = at("homogeneous", 2, "")
            .after(events, "--point 0.75,0.07,-1 --point 0.75,0,-1e8 --direction 0,0,-1");
        like(&report["points"][1]["pixel"], &report["directions"][0]["pixel"]);
        ["points", "directions"].map(|kind| report[kind][0]["pixel"].clone())
    };
    let [start, panned, turned] =
        [json!([]), drag("right", &[[80, 0]]), drag("left", &[[30, 0]])].map(pixels);
    like(&panned[1], &start[1]);
    assert!(!is_like(&panned[0], &start[0], 0.05) && !is_like(&turned[1][0], &start[1][0], 0.05));
    like(&turned[1][1], &start[1][1]);

    let across = |step, change, point| number(&at("off-axis", step, change).point(point)["ndc"][0]);
    assert!(across(1, "", "0,1,-15") < -0.3);
    about(
        across(
            1,
            "camera.bounds = { left = -0.5, right = 0.5, bottom = -0.3, top = 0.6 }",
            "0,1,-15",
        ),
        0.0,
    );
    about(at("off-axis", 2, "").p(0, 2), (1.1 - 0.5) / (1.1 + 0.5));
    let lean = |step, change| across(step, change, "1.6,0,-1") - across(step, change, "1.6,3,-1");
    about(lean(2, "camera.bounds = { left = -0.5, right = 1.1, bottom = -0.3, top = 1.2 }"), 0.0);
    assert!(lean(3, "") > 0.03);
    about(lean(3, "camera.eye = [0, 3.2, 6.4]"), 0.0);
    about(across(4, "", "0,1.6,-15"), 1.0);
}

#[test]
fn depth_and_culling() {
    // A point this far along the line of sight, in the step where near is 1.
    let eye = glam::dvec3(24.0, 9.0, 42.0);
    let depth = |step, change, distance: f64| {
        let point = eye - eye.normalize() * distance;
        number(
            &at("depth", step, change).point(&format!("{},{},{}", point.x, point.y, point.z))["ndc"]
                [2],
        )
    };
    about(depth(3, "", 2.0), 0.5);
    let gap = |step, change| {
        0.01 / (depth(step, change, eye.length() + 0.01) - depth(step, change, eye.length()))
            / 2_f64.powi(24)
    };
    assert!((gap(2, "") / 0.7 - 1.0).abs() < 0.05 && (gap(3, "") / 0.00014 - 1.0).abs() < 0.05);
    assert!((gap(3, "camera.far = 80") / gap(3, "") - 1.0).abs() < 0.02);

    let scene = |step, change| at("culling", step, change).inspect("")["scene"].take();
    like(&scene(1, ""), &json!({ "objects": 3600, "visible": 44 }));
    assert!(number(&scene(3, "camera.far = 14")["visible"]) < 22.0);
    assert_eq!(at("culling", 2, "").point("-4.5,0.5,1.5")["visible"], true);
    let panned = at("culling", 2, "camera = { eye = [6, 6, 14], target = [6, 0, 0] }");
    assert_eq!(panned.point("-4.5,0.5,1.5")["cut_by"], "left");
    assert!(at("culling", 4, "").inspect("--pixel 488,330")["rays"][0]["hit"].is_object());

    about(at("broken", 1, "").p(2, 2), -1.093);
    about(at("broken", 1, "").p(2, 3), -1.858);
}

#[test]
#[ignore = "needs a GPU"]
fn what_the_steps_say_can_be_seen() {
    let volume = |step, change| at("view-volume", step, change).render();
    let (cut, whole) = (volume(1, ""), volume(1, "camera.near = 1.8"));
    let lost = |cut: &Picture, whole: &Picture| -> Vec<usize> {
        (0..cut.pixels.len())
            .filter(|i| whole.pixels[*i] == ORANGE && cut.pixels[*i] != ORANGE)
            .collect()
    };
    let corner = lost(&cut, &whole);
    assert!(corner.len() > 800 && corner.iter().all(|i| i % 800 > 400), "{}", corner.len());
    assert!(corner.iter().filter(|i| cut.pixels[**i] == BLUE).count() > 400);
    let (cut, whole) = (volume(2, ""), volume(2, "camera.far = 3.1"));
    let corner = lost(&cut, &whole);
    assert!(corner.len() > 800 && corner.iter().all(|i| i % 800 < 400 && cut.pixels[*i] == BLACK));
    assert!(whole == volume(2, "camera = { near = 0, far = 10 }") && whole.pixels.contains(&GREEN));

    let cube = |change| at("cube", 3, change).render();
    assert!(
        cube("") == cube("camera.near = -20")
            && cube("").differences(&cube("camera.near = 0")) > 20_000
    );

    let yellow = |step, change| at("depth", step, change).render().count(YELLOW);
    let whole = yellow(3, "");
    assert!(yellow(4, "").abs_diff(whole) < 20 && whole > 10_000);
    assert!(yellow(1, "").max(yellow(4, "camera.reversed_z = false")) < whole * 9 / 10);

    let [sound, depth, hands, inverted] = [1, 2, 3, 4].map(|step| at("broken", step, "").render());
    assert!(sound.count(YELLOW) > 5000 && sound.count(RED) > 2000);
    assert!(depth.count(YELLOW) == 0 && depth.count(RED) > 2000);
    assert!(hands.pixels.iter().all(|pixel| *pixel == BLACK));
    assert!(inverted.count(YELLOW) == 0 && inverted.count(RED) > 2 * depth.count(RED));
}
