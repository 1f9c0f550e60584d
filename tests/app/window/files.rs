//! Files and the window: reloading, saving, dropping and recording.

use super::harness::Window;
use super::screen::wait_for;
use crate::models::binary_stl;
use crate::support::*;

#[test]
#[ignore = "needs a display"]
fn a_saved_scene_reloads_and_an_error_keeps_the_last_good_one() {
    let scene = |title: &str, eye: u32| {
        format!("title = '{title}'\n[camera]\neye = [0, 0, {eye}]\ntarget = [0, 0, 0]")
    };
    let mut window =
        Window::open_in(Folder::with("s.toml", scene("one", 5)), "s.toml --size 800x600", &[]);
    window.drag(1, [400.0, 300.0], [50.0, 0.0]);
    window.until_like(json!({ "camera": { "azimuth": -30 } }));

    window.folder.write("s.toml", "[camera]\nfov = 3");
    let frame = window.until(|frame| frame["message"].is_string());
    mentions(&frame["message"].to_string(), &["s.toml, line 2", "camera.fov"]);
    assert_eq!(frame["scene"], "one");
    window.xdotool("key ctrl+s");
    let frame = window.until(|frame| frame["message"].to_string().contains("saved"));
    mentions(&frame["message"].to_string(), &["s.toml, line 2"]);

    // As an editor does it: a new file, renamed over the old.
    window.folder.write("draft", scene("二", 5));
    std::fs::rename(window.folder.path("draft"), window.folder.path("s.toml")).unwrap();
    window.until_like(json!({ "scene": "二", "message": null, "camera": { "azimuth": -30 } }));
    window.folder.write("s.toml", scene("三", 7));
    window.until_like(json!({ "scene": "三", "camera": { "eye": [0, 0, 7] } }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_saved_view_reopens_to_the_same_picture_and_overwrites_nothing() {
    let mut window =
        Window::open_in(Folder::with("cube-1.toml", "mine"), "cube --size 400x300", &[]);
    window.xdotool("key t key p");
    window.drag(1, [200.0, 150.0], [50.0, 20.0]);
    window.caught_up();
    window.xdotool("key ctrl+s key ctrl+shift+s");
    wait_for(|| window.folder.path("cube-1.png").exists().then_some(()));
    let printed = window.close();
    let folder = &window.folder;
    assert_eq!(folder.read("cube-1.toml"), "mine");
    like(
        &folder.inspect("cube-2.toml --size 400x300")["projection_view"],
        &printed["projection_view"],
    );
    assert_eq!(
        folder
            .render("cube-2.toml --size 400x300")
            .differences(&Picture::open(&folder.path("cube-1.png"))),
        0
    );
}

#[test]
#[ignore = "needs a display"]
fn a_dropped_model_opens_and_a_broken_one_leaves_the_scene() {
    let folder =
        Folder::with("good.stl", binary_stl("", &[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]));
    folder.write("bad.stl", binary_stl("", &[[f32::NAN; 3]; 3]));
    let mut window = Window::open_in(folder, "--size 800x600", &[]);
    window.screen.drop_file(window.id, &window.folder.path("bad.stl"));
    mentions(
        &window.until(|frame| frame["message"].is_string())["message"].to_string(),
        &["bad.stl", "NaN"],
    );
    window.shows(Picture::is_the_courses);
    window.screen.drop_file(window.id, &window.folder.path("good.stl"));
    window.until_like(
        json!({ "scene": "good.stl", "message": null, "camera": { "reversed_z": true } }),
    );
    assert_eq!(window.close()["scene"]["triangles"], 1);
}

#[test]
#[ignore = "needs a display"]
fn the_window_answers_and_shows_progress_while_a_load_goes_on() {
    // Reading a pipe lasts until the test writes to it.
    let mut window = Window::open("--size 800x600");
    succeeds(window.folder.program("mkfifo").arg("slow.stl"));
    window.screen.drop_file(window.id, &window.folder.path("slow.stl"));
    window.until(|frame| frame["loading"] == "slow.stl: Reading the file");
    window.drag(1, [100.0, 100.0], [50.0, 20.0]);
    window.until_like(json!({ "scene": "Orbit", "camera": { "azimuth": -18.69007 } }));
    window.folder.write("slow.stl", binary_stl("", &[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]));
    window.until_like(json!({ "scene": "slow.stl", "loading": null }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_scene_that_overtakes_the_first_is_recorded() {
    let triangle = binary_stl("", &[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    for is_dropped in [false, true] {
        let folder = Folder::with("good.stl", &triangle);
        succeeds(folder.program("mkfifo").arg("slow.stl"));
        let mut window = Window::open_loading(folder, "slow.stl --size 800x600 --record r.jsonl");
        if is_dropped {
            window.screen.drop_file(window.id, &window.folder.path("good.stl"));
        } else {
            window.xdotool("key bracketright");
        }
        window.until(|frame| frame["scene"].is_string() && frame["loading"].is_null());
        window.drag(1, [100.0, 100.0], [50.0, 20.0]);
        window.caught_up();
        let printed = window.close();
        like(&window.folder.inspect("cube --replay r.jsonl"), &printed);
    }
}

#[test]
#[ignore = "needs a display"]
fn a_recording_ends_on_the_same_camera_even_after_a_kill() {
    let folder = Folder::with(
        "s.toml",
        "[controls]\ninertia = 0.1\nsmoothing = 0.05\nzoom_to_cursor = true",
    );
    let mut window = Window::open_in(folder, "s.toml --size 800x600 --record r.jsonl", &[]);
    window.xdotool(
        "mousemove 400 300 mousedown 1 mousemove 420 310 sleep 0.02 mousemove 450 320 mouseup 1",
    );
    window.xdotool("key o click 4 key shift+Left key 3 key a key a");
    window.resize(700, 500);
    window.drag(3, [300.0, 300.0], [-40.0, 25.0]);
    let frame = window.caught_up();
    window.process.0.kill().unwrap();
    let folder = &window.folder;
    like(&folder.inspect("s.toml --replay r.jsonl")["camera"], &frame["camera"]);

    let recorded = folder.read("r.jsonl");
    refuses(
        folder.command("--record r.jsonl").env("DISPLAY", &window.screen.name),
        &["never overwrites"],
    );
    assert_eq!(folder.read("r.jsonl"), recorded);
}
