//! Scene files: what they mean, the forms that people save them in, and their errors.

use crate::support::*;

const SCENE: &str = r##"title = "轨道"
[camera]
eye = [1.0, 1.0, 2.0]
projection = "orthographic"
height = 4.0
[[object]]
name = "方块"
shape = "cube"
color = "#ff0000"
"##;

fn inspect(text: &str, arguments: &str) -> Value {
    Folder::with("s.toml", text).inspect(&format!("s.toml {arguments}"))
}

#[test]
fn every_saved_form_gives_the_same_scene() {
    let wanted = inspect(SCENE, "--pixel 640,360");
    assert_eq!(wanted["rays"][0]["hit"]["object"], "方块");
    let respelt = [
        (".0", ""),
        ("orthographic", "Ortho"),
        ("cube", "CUBE"),
        ("#ff0000", "Red"),
        ("eye", "Eye"),
        (" = ", "\u{a0}=\u{3000}"),
        (", ", "，"),
        ("4.0", "'4'"),
        ("cube", "ｃｕｂｅ."),
        ("title", "```toml\ntitle"),
        ("\"方块\"", "“方块”"),
        ("\"cube\"", "‘cube’"),
        ("color", "lit = False\ncolor"),
    ];
    let respelt = respelt.map(|(from, to)| SCENE.replace(from, to).into_bytes());
    for bytes in as_people_save(SCENE).into_iter().chain(respelt) {
        assert_eq!(
            Folder::with("场景/一.TOML", bytes).inspect("场景/一.TOML --pixel 640,360"),
            wanted
        );
    }
}

#[test]
fn an_empty_file_is_the_four_triangles_fitted() {
    let report = inspect("", "--point -1.1,-0.3,-2 --point 0.8,0.3,-2");
    like(
        &report,
        &json!({
            "scene": { "objects": 4, "visible": 4, "triangles": 4 },
            "camera": { "projection": "perspective", "fov_y": 45, "target": [-0.15, 0, -3] },
            "points": [{ "visible": true, "ndc": [-0.95, -0.533333, report["points"][0]["ndc"][2]] }, { "visible": true }],
        }),
    );
}

#[test]
fn objects_are_placed_as_stated() {
    let corners = "vertices = [[0, 0, 0], [1, 0, 0], [0, 2, 0]]";
    for (keys, min, max) in [
        ("position = [1, 2, 3]\nscale = 2", [1, 2, 3], [3, 6, 3]),
        ("scale = [-1, 2, 1]", [-1, 0, 0], [0, 4, 0]),
        // As in three.js, Z acts first.
        ("rotation = [90, 0, 90]", [-2, 0, 0], [0, 0, 1]),
        ("matrix = [[0, 1, 0, 5], [1, 0, 0, 0], [0, 0, 1, 7], [0, 0, 0, 1]]", [5, 0, 7], [7, 1, 7]),
        ("affine = [1, 3, 2, 1, 10, 20]", [10, 20, 0], [14, 23, 0]),
        ("repeat = { count = [3, 1, 2], step = [2, 0, -4] }", [0, 0, -4], [5, 2, 0]),
    ] {
        let report = inspect(&format!("[[object]]\n{corners}\n{keys}"), "");
        like(&report["scene"]["bounds"], &json!({ "min": min, "max": max }));
    }
}

#[test]
fn automatic_clipping_is_the_default_only_without_near_and_far() {
    let visible = |keys: &str| {
        let camera = "[camera]\neye = [0, 0, 1]\ntarget = [0, 0, 0]";
        inspect(&format!("{camera}\n{keys}\n[[object]]\nposition = [0, 0, -900]"), "")["scene"]["visible"].clone()
    };
    assert_eq!(
        ["", "far = 50", "near = 0.1", "far = 50\nauto_clip = true"].map(visible),
        [1, 0, 0, 1]
    );
}

#[test]
fn an_error_names_the_file_the_line_the_key_and_the_cause() {
    for (text, words) in [
        ("[camera]\nfov = 40", &["line 2", "camera.fov", "did you mean `fov_y`"][..]),
        ("[camera]\nposition = [1, 2, 3]", &["line 2", "did you mean `eye`"]),
        ("[camra]", &["line 1", "did you mean `camera`"]),
        ("[camera]\nprojection = 'perspectiv'", &["line 2", "did you mean `perspective`"]),
        ("[camera]\n\nnear = 0", &["line 3", "camera.near", "above 0"]),
        ("[camera]\nnear = 2\nfar = 2", &["line 3", "camera.far", "greater than near"]),
        ("[camera]\nfov_y = 180", &["line 2", "camera.fov_y", "between 0° and 180°"]),
        ("[camera]\nfov_y = 40\nfov_x = 50", &["line 3", "camera.fov_x", "remove one"]),
        (
            "[camera]\neye = [1, 1, 1]\ntarget = [1, 1, 1]",
            &["line 2", "camera.eye", "on the target"],
        ),
        ("[camera]\neye = [1, nan, 1]", &["line 2", "camera.eye", "a number"]),
        ("[camera]\neye = [1, 1]", &["line 2", "3 values"]),
        ("[camera]\nup = [0, 0, 0]", &["line 2", "camera.up", "no length"]),
        ("[camera]\nprojection = 'ortho'\nfar = inf", &["line 3", "finite far"]),
        (
            "[camera]\nbounds = { left = 0, right = 1, top = 1 }",
            &["line 2", "bounds.bottom", "missing"],
        ),
        ("[controls]\ndistance = [5, 2]", &["line 2", "controls.distance", "lower to a higher"]),
        ("[controls]\nsmoothing = -1", &["line 2", "controls.smoothing", "0 or more"]),
        ("[[object]]\ncolor = 'redd'", &["line 2", "object.color", "a colour such as"]),
        ("[[object]]\nvertices = [[0, 0, 0]]", &["line 2", "three for each triangle"]),
        ("[[object]]\nmodel = 'gone.stl'", &["line 2", "object.model", "gone.stl"]),
        ("[[object]]\nmodel = \"parts\\tri.obj\"", &["line 2", "backslash", "with /"]),
        ("[[object]]\nmodel = \"C:\\Users\\a.stl\"", &["line 2", "backslash", "with /"]),
        ("title = \"a”\nnote = 'b'", &["line 1", "curly quote"]),
        ("[object]", &["line 1", "two brackets"]),
        ("title = 'a'\nnote = ", &["line 2", "not valid TOML"]),
        ("new_key = 1\nversion = 3", &["line 2", "version 3", "upgrade"]),
        (
            "[[object]]\nrepeat = { count = [2000, 1, 1001] }",
            &["line 2", "limit of 2000000 objects"],
        ),
        (
            "[[object]]\nrepeat = { count = [1e15, 1e15, 1e15] }",
            &["line 2", "limit of 2000000 objects"],
        ),
    ] {
        Folder::with("s.toml", text).refuses("inspect s.toml", &[&["s.toml"], words].concat());
    }
}

#[test]
fn a_legacy_code_page_is_refused_and_not_guessed() {
    Folder::with("s.toml", b"\ntitle = 'caf\xe9'")
        .refuses("inspect s.toml", &["line 2", "save the file as UTF-8"]);
}

#[test]
fn a_replacement_character_of_the_files_own_is_no_damage() {
    for bytes in as_people_save("[[object]]\nname = '\u{fffd}'\n") {
        let report = Folder::with("s.toml", bytes).inspect("s.toml --pixel 640,360");
        assert_eq!(report["rays"][0]["hit"]["object"], "\u{fffd}");
    }
    Folder::with("s.toml", b"\xff\xfe#\0\0\xd8#\0").refuses("inspect s.toml", &["line 1", "UTF-8"]);
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    Folder::with("s.toml", vec![b' '; (16 << 20) + 1]).refuses("inspect s.toml", &["16 MiB"]);
}

#[test]
fn a_users_text_cannot_command_the_terminal() {
    let folder = Folder::with("s.toml", r#"object = [{ name = "\u001b[2J", shape = "cube" }]"#);
    mentions(&succeeds(&mut folder.command("inspect s.toml --pixel 640,360")), &["\\u{1b}[2J"]);
    Folder::with("s.toml", r#""\u001b[2J" = 1"#).refuses("inspect s.toml", &["\\u{1b}[2J"]);
}

#[test]
fn a_key_that_has_no_effect_gets_a_notice_and_the_file_opens() {
    let bounds = "bounds = { left = -1, right = 1, bottom = -1, top = 1 }";
    for (keys, notice) in [
        ("height = 4".to_owned(), "line 2: camera.height: this key has no effect in perspective"),
        (
            format!("fov_y = 30\n{bounds}"),
            "camera.fov_y: this key has no effect together with `bounds`",
        ),
        (format!("height = 3\n{bounds}\nprojection = 'ortho'"), "camera.height"),
        ("pole_azimuth = 30".to_owned(), "camera.pole_azimuth"),
        ("[controls]\nzoom_through = true".to_owned(), "line 3: controls.zoom_through"),
        ("height = 4\nfov_y = 30\nprojection = 'ortho'".to_owned(), ""),
    ] {
        let output = Folder::with("s.toml", format!("[camera]\n{keys}"))
            .command("inspect s.toml")
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(
            (output.status.code(), said.lines().count()),
            (Some(0), notice.len().min(1)),
            "{said}"
        );
        mentions(&said, &[notice]);
    }
}

#[test]
fn the_manual_has_every_key_event_and_word() {
    let step = |keys: &str| format!("[[step]]\ntext = ''\n{keys}");
    for (arguments, text, page) in [
        ("f", "camera.qqq = 1".to_owned(), "scene-file"),
        ("f", "controls.qqq = 1".to_owned(), "scene-file"),
        ("f", step("show = ['qqq']"), "lesson-file"),
        ("f", step("numbers = ['qqq']"), "lesson-file"),
        ("f", step("sliders.qqq = 1"), "lesson-file"),
        ("f", step("qqq = 1"), "lesson-file"),
        ("f", step("draw = [{ qqq = 1 }]"), "lesson-file"),
        ("f", step("view = 'qqq'\ndraw = [{ point = 'eye' }]"), "lesson-file"),
        ("f", "symbols.a.color = 'qqq'\n".to_owned() + &step(""), "lesson-file"),
        ("--replay f", r#"{"event":"qqq"}"#.to_owned(), "controls"),
    ] {
        let manual = std::fs::read_to_string(format!("{ROOT}/docs/{page}.md")).unwrap();
        for word in Folder::with("f", text).offered_words(&format!("inspect {arguments}")) {
            assert!(manual.contains(&format!("`{word}`")), "docs/{page}.md lacks `{word}`");
        }
    }
}
