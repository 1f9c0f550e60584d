//! Faults that people met on real desktops.

use super::harness::{RESIZE_RACE, Window, openbox};
use super::screen::{Screen, wait_for};
use crate::support::*;

#[test]
#[ignore = "needs a display"]
fn any_size_is_survived_with_the_same_camera() {
    for arguments in ["", "--inspector"] {
        let mut window = Window::open(&format!("--size 800x600 {arguments}"));
        let start = window.frame();
        for (width, height) in [(1, 1), (9000, 200), (3, 700)] {
            window.resize(width, height);
            window.until_like(json!({ "size": [width, height] }));
        }
        // No frame can be drawn at this size, but the title shows that keys still arrive.
        window.resize(17_000, 200);
        wait_for(|| window.title().contains("too large").then_some(()));
        for (key, title) in [("bracketright", "Vectors"), ("bracketleft", "Orbit")] {
            window.xdotool(&format!("key {key}"));
            wait_for(|| window.title().starts_with(title).then_some(()));
        }
        window.resize(800, 600);
        like(&window.until_like(json!({ "size": [800, 600] }))["camera"], &start["camera"]);
        window.shows(|picture| picture.count(RED) > 500);
        window.close();
    }
}

#[test]
#[ignore = "needs a display"]
fn two_hundred_quick_resizes_end_on_the_right_picture() {
    let mut window = Window::open_in(Folder::new(), "", &[RESIZE_RACE]);
    let quick: String = (0..200)
        .map(|step| format!("windowsize {} {} {} ", window.id, 300 + step * 3, 700 - step))
        .collect();
    window.xdotool(&quick);
    window.resize(800, 600);
    window.shows(Picture::is_the_courses);
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn a_hidden_window_draws_nothing_and_goes_on_when_it_is_shown() {
    let (screen, folder) = (Screen::new(), Folder::new());
    let _manager = openbox(&screen, &folder);
    let mut window = Window::open_on(screen, folder, "--size 800x600", &[]);
    let restore = format!("windowactivate --sync {}", window.id);
    let minimise = format!("windowminimize --sync {}", window.id);
    window.xdotool(&minimise);
    wait_for(|| window.screen.picture(window.id).is_none().then_some(()));
    window.xdotool(&restore);
    window.shows(Picture::is_the_courses);

    window.xdotool("key a");
    window.draws_on();
    window.screen.say_occluded(window.id, true);
    window.stops_drawing();
    window.screen.say_occluded(window.id, false);
    window.draws_on();
    for (hide, show) in [(&*minimise, &*restore), ("set_desktop 1", "set_desktop 0")] {
        window.xdotool(hide);
        window.stops_drawing();
        window.xdotool(show);
        window.draws_on();
    }
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn the_first_window_fits_the_monitor_unless_a_size_is_given() {
    for (monitor, scale, arguments, size) in [
        ("1920x1080", "1", "", [1280, 720]),
        ("1920x1080", "1.25", "", [1280, 720]),
        ("1920x1080", "1.5", "", [1067, 600]),
        ("1366x768", "1", "", [1138, 640]),
        ("1080x1920", "1", "", [900, 720]),
        ("1920x1080", "1.5", "--size 1280x720", [1280, 720]),
    ] {
        let (screen, scale) = (Screen::of_size(monitor), [("WINIT_X11_SCALE_FACTOR", scale)]);
        let mut window = Window::open_on(screen, Folder::new(), arguments, &scale);
        assert!(is_like(&window.frame()["size"], &json!(size), 1e-3), "{monitor} {scale:?}");
        window.shows(|picture| picture.count(RED) > 5000 && picture.count(YELLOW) > 5000);
        window.close();
    }
}

#[test]
#[ignore = "needs a display"]
fn a_window_larger_than_any_texture_says_so() {
    let (folder, screen) = (Folder::new(), Screen::new());
    let mut command = folder.command("--size 9000x100 --frames 3");
    command.envs([("DISPLAY", &*screen.name), ("WINIT_X11_SCALE_FACTOR", "2")]);
    refuses(&mut command, &["18000x200", "smaller with --size"]);
}

#[test]
#[ignore = "needs a display"]
fn grey_is_128_on_an_srgb_surface_and_on_a_linear_one() {
    for variables in [&[][..], &[("ORBITLENS_SRGB", "1")]] {
        for (arguments, [x, y]) in [("", [5, 5]), ("--inspector", [15, 35])] {
            let folder =
                Folder::with("s.toml", "background = '#808080'\n[[object]]\ncolor = '#1c5fd4'");
            let mut window =
                Window::open_in(folder, &format!("s.toml --size 800x600 {arguments}"), variables);
            assert_eq!(window.frame()["srgb_surface"], !variables.is_empty());
            window.shows(|picture| {
                picture.at(x, y) == [128; 3] && picture.pixels.contains(&[0x1c, 0x5f, 0xd4])
            });
            window.close();
        }
    }
}

#[test]
#[ignore = "needs a display"]
fn shortcuts_work_on_other_layouts_and_with_caps_lock() {
    // The keys are sent by key code, as a keyboard sends them: 35 is ], 32 is O and 16 is 7. The
    // code of A depends on the layout. The lesson that ] opens starts in perspective.
    for (layout, a) in [("ru", 38), ("fr", 24), ("us -option caps:capslock", 38)] {
        let screen = Screen::new();
        // The first key makes the server swap in the test keyboard's own layout.
        screen.xdotool("key Shift_L");
        succeeds(&mut screen.command("setxkbmap", layout));
        let mut window = Window::open_on(screen, Folder::new(), "--size 300x200", &[]);
        if layout.contains("caps") {
            window.xdotool("key Caps_Lock");
        }
        window.xdotool("key 35 key 32 key 16");
        window.until_like(
            json!({ "scene": "Vectors", "camera": { "projection": "orthographic", "polar": 0 } }),
        );
        window.xdotool(&format!("key {a}"));
        wait_for(|| (number(&window.frame()["camera"]["azimuth"]) < -1.0).then_some(()));
        window.close();
    }
}

#[test]
#[ignore = "needs a display"]
fn a_fractional_scale_with_odd_sizes_is_valid_and_a_drag_counts_logical_pixels() {
    let mut window = Window::open_in(
        Folder::new(),
        "--inspector --size 803x601",
        &[("WINIT_X11_SCALE_FACTOR", "1.25")],
    );
    for (width, height) in [(1001, 753), (1499, 877), (999, 751), (1000, 750)] {
        window.resize(width, height);
        window.until_like(json!({ "size": [f64::from(width) / 1.25, f64::from(height) / 1.25] }));
    }
    window.xdotool("key i");
    window.until_like(json!({ "inspector": null }));
    window.drag(1, [500.0, 400.0], [125.0, 0.0]);
    window.until_like(json!({ "camera": { "azimuth": 11.30993 - 60.0 } }));
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn losing_focus_ends_a_drag() {
    let mut window = Window::open("--size 800x600");
    window.xdotool("mousemove 400 300 mousedown 1 mousemove 450 320");
    let other = window.xdotool("search --maxdepth 0 --name .*");
    window.xdotool(&format!(
        "windowfocus {} mousemove 600 400 windowfocus --sync {}",
        other.trim(),
        window.id
    ));
    like(&window.caught_up()["camera"], &json!({ "azimuth": -18.69007 }));
    window.close();
}
