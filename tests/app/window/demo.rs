//! The main job: four triangles, and you orbit, pan, zoom and switch.

use super::driver::{Driver, Log};
use super::harness::{VALIDATION, Window, openbox};
use super::screen::{Process, Screen, goes_on, stops, wait_for};
use crate::support::*;

#[test]
#[ignore = "needs a display"]
fn orbit_pan_zoom_switch_and_reset_on_vulkan_and_gl() {
    for backend in ["vulkan", "gl"] {
        let mut window =
            Window::open_in(Folder::new(), "--size 800x600", &[("WGPU_BACKEND", backend)]);
        window.shows(Picture::is_the_courses);

        window.drag(3, [400.0, 300.0], [60.0, -40.0]);
        window.shows(|picture| picture.has_at(RED, [489.3, 246.4]));
        // winit counts a notch for the press of xdotool's wheel button, and one for its release.
        window.xdotool("click --repeat 2 --delay 1 4");
        window.until_like(json!({ "camera": { "height": 3.258025 } }));
        window.xdotool("key space");
        window.until_like(json!({ "camera": { "projection": "perspective", "height": 3.258025 } }));
        window.shows(|picture| picture.count(YELLOW) > 2 * picture.count(RED));
        window.xdotool("key r");
        window.shows(Picture::is_the_courses);
        window.until_like(json!({ "camera": { "projection": "orthographic" } }));

        window.drag(1, [400.0, 300.0], [50.0, 20.0]);
        window.xdotool("key p key o key Escape");
        like(
            &window.ended()["camera"],
            &json!({ "azimuth": -18.69007, "polar": 66.9042, "projection": "orthographic" }),
        );
    }
}

#[test]
#[ignore = "needs a display"]
fn the_title_the_lessons_the_help_and_the_cursor() {
    let mut window = Window::open("--size 800x600");
    assert_eq!(window.title(), "Orbit - orbitlens\n");
    let has_note =
        |picture: &Picture| picture.pixels[..800 * 60].iter().any(|pixel| *pixel != BLACK);
    window.shows(|picture| picture.is_the_courses() && !has_note(picture));

    window.xdotool("mousemove 300 300");
    window.caught_up();
    let open_hand = window.screen.cursor();
    window.xdotool("mousedown 1");
    wait_for(|| (window.screen.cursor() != open_hand).then_some(()));
    window.xdotool("mouseup 1");
    wait_for(|| (window.screen.cursor() == open_hand).then_some(()));

    window.xdotool("key bracketright");
    window.shows(has_note);
    window.xdotool("key bracketleft key bracketleft");
    wait_for(|| window.title().starts_with("Broken cameras").then_some(()));

    // Each Escape closes one thing, and the last one quits.
    window.xdotool("key i key h");
    window.until(|frame| frame["help"] == true && frame["inspector"].is_object());
    window.xdotool("key Escape");
    window.until(|frame| frame["help"] == false && frame["inspector"].is_object());
    window.xdotool("key Escape");
    window.until_like(json!({ "inspector": null }));
    window.xdotool("key Escape");
    window.ended();
}

#[test]
#[ignore = "needs a display"]
fn a_burst_of_pointer_events_costs_one_frame_which_shows_the_newest() {
    let mut window = Window::open("--size 800x600");
    window.xdotool("mousemove 400 300 mousedown 1");
    let moves: String = (0..999)
        .map(|step| format!("mousemove {} {} ", 300 + step % 200, 200 + step % 7))
        .collect();
    // The stopped program finds the burst waiting. It is more than the socket holds, so the server
    // may send its end late: try until it comes in one piece.
    let costs = (1..=30).map(|round| {
        let before = window.caught_up()["frame"].as_u64().unwrap();
        window.process.signal("-STOP");
        window.xdotool(&format!("{moves} mousemove {} 300", 400 + 10 * round));
        window.process.signal("-CONT");
        let newest = json!({ "camera": { "azimuth": 11.30993 - 6.0 * f64::from(round) } });
        window.until_like(newest)["frame"].as_u64().unwrap() - before
    });
    assert!(costs.inspect(|frames| println!("{frames} frames")).any(|frames| frames == 1));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn frames_prints_its_times_and_exits() {
    let (folder, screen) = (Folder::new(), Screen::new());
    let mut command = folder.command("--frames 5 --size 200x200");
    let output = command.env("DISPLAY", &screen.name).env("ORBITLENS_TRACE", "1").output().unwrap();
    let times = parse(&String::from_utf8_lossy(&output.stdout));
    assert!(number(&times["first_frame_ms"]) > 0.0 && number(&times["frame_ms"]) > 0.0);
    assert_eq!(String::from_utf8_lossy(&output.stderr).matches("at_rest").count(), 5);
}

/// Starts an example, and returns its process and its window.
fn start_example(
    name: &str,
    folder: &Folder,
    screen: &Screen,
    variables: &[(&str, &str)],
) -> (Process, u32) {
    let example = std::path::Path::new(PROGRAM).with_file_name(format!("examples/{name}"));
    assert!(example.exists(), "run `cargo build --examples` first");
    let mut command = folder.program(example);
    command.envs([("DISPLAY", &*screen.name), ("WINIT_X11_SCALE_FACTOR", "1"), VALIDATION]);
    let log = |name| std::fs::File::create(folder.path(name)).unwrap();
    command.envs(variables.to_vec()).stdout(log("stdout")).stderr(log("stderr"));
    (Process::start(&mut command), screen.find(&format!("--name {name}")))
}

#[test]
#[ignore = "needs a display"]
fn the_controller_asks_for_no_frame_while_occluded_and_for_one_after() {
    let (folder, screen) = (Folder::new(), Screen::new());
    let (_running, window) = start_example("minimal", &folder, &screen, &[]);
    let unmoved = || screen.picture(window).unwrap().has_at(RED, [429.3, 286.4]);
    wait_for(|| unmoved().then_some(()));
    screen.say_occluded(window, true);
    screen.xdotool("mousemove 400 300 mousedown 1 mousemove 450 320 mouseup 1 sleep 1");
    assert!(unmoved());
    screen.say_occluded(window, false);
    wait_for(|| (!unmoved()).then_some(()));
}

#[test]
#[ignore = "needs a display"]
fn the_controller_asks_for_no_frame_while_minimised() {
    // A fault that does no harm, so that the stand-in reports each frame.
    let (folder, screen) =
        (Folder::with("faults", "vkQueuePresentKHR suboptimal 1 999999"), Screen::new());
    let _manager = openbox(&screen, &folder);
    let (_running, window) = start_example("minimal", &folder, &screen, &Driver::new().alone());
    let frames = || Log(folder.read("stderr")).strikes() as u64;
    wait_for(|| (frames() > 0).then_some(()));
    screen.xdotool(&format!("windowactivate --sync {window} key a"));
    goes_on(frames);
    screen.xdotool(&format!("windowminimize --sync {window}"));
    stops(frames);
    screen.xdotool(&format!("windowactivate --sync {window}"));
    goes_on(frames);
}

#[test]
#[ignore = "needs a display"]
fn the_minimal_example_shows_what_render_does() {
    check_example("minimal");
}

#[test]
#[ignore = "needs a display"]
fn the_example_without_the_library_shows_what_render_does() {
    check_example("from_scratch");
}

/// Orbits, pans, zooms and switches the projection, and compares each picture with the application's.
fn check_example(name: &str) {
    let (folder, screen) = (Folder::new(), Screen::new());
    let (mut process, window) = start_example(name, &folder, &screen, &[]);
    let shows = |test: &dyn Fn(&Picture) -> bool| wait_for(|| screen.picture(window).filter(test));

    let mut events = Vec::new();
    let mut agrees = |commands: &str, more: Value| {
        screen.xdotool(&format!("windowfocus --sync {window} {commands}"));
        events.extend(more.as_array().unwrap().clone());
        folder.write("r.jsonl", lines(&json!(events)));
        let rendered = folder.render("--size 800x600 --msaa 1 --replay r.jsonl");
        assert!(rendered.count(RED) > 500);
        // A pixel whose centre lies on an edge may round either way.
        shows(&|picture| picture.differences(&rendered) < 20);
    };
    let drag = |button: &str, x: u32, y: u32| {
        let down = json!({ "event": "down", "button": button, "x": 400, "y": 300 });
        json!([down, { "event": "move", "x": x, "y": y }, { "event": "up", "button": button }])
    };
    agrees("", json!([]));
    // From behind, so that depth decides which colour is in front.
    agrees("mousemove 400 300 mousedown 1 mousemove 705 300 mouseup 1", drag("left", 705, 300));
    agrees("mousemove 400 300 mousedown 3 mousemove 460 280 mouseup 3", drag("right", 460, 280));
    agrees("click 4", json!([{ "event": "wheel", "notches": 2 }]));
    // The library animates this change, so its controller must go on asking for frames.
    agrees("key p", json!([{ "event": "key", "key": "p" }]));
    agrees("key space", json!([{ "event": "key", "key": "Space" }]));

    screen.close(window);
    assert!(wait_for(|| process.0.try_wait().unwrap()).success());
    assert_eq!(folder.read("stdout"), "");
}
