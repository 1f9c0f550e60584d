//! The window on Wayland, with the present mode and the pacing that users get.

use std::os::unix::net::UnixListener;
use std::time::Duration;

use super::driver::{Driver, Log};
use super::harness::Window;
use super::screen::{Process, wait_for};
use crate::support::*;

const OUTPUT: &str = "--width=800 --height=600";

fn open(folder: Folder, arguments: &str, variables: &[(&str, &str)]) -> (Window, Process) {
    let arguments = format!("--size 400x300 {arguments}");
    let (window, weston) = Window::open_on_wayland(OUTPUT, folder, &arguments, variables);
    window.xdotool(&format!("windowmove --sync {} 0 0 mousemove 799 0", window.id));
    window.shows(|picture| picture.pixels.contains(&YELLOW));
    (window, weston)
}

#[test]
#[ignore = "needs Weston"]
fn it_orbits_and_exits_cleanly_on_vulkan_and_gl() {
    for backend in ["vulkan", "gl"] {
        let (mut window, _weston) = open(Folder::new(), "", &[("WGPU_BACKEND", backend)]);
        // In Weston's full screen, the window is all of the picture.
        window.xdotool("key super+shift+f");
        window.shows_the_course_and_orbits();
        window.xdotool("key i");
        window.until(|frame| frame["inspector"].is_object());
        window.xdotool("key Escape key Escape");
        window.ended();
    }
}

#[test]
#[ignore = "needs Weston"]
fn a_hidden_window_draws_nothing_and_does_not_block() {
    for backend in ["vulkan", "gl"] {
        let folder = Folder::with("s.toml", "[[object]]\ncolor = 'yellow'");
        let (mut window, _weston) = open(folder, "s.toml", &[("WGPU_BACKEND", backend)]);
        window.xdotool("key a");
        window.draws_on();
        window.xdotool("key super+Down");
        window.stops_drawing();
        // Only a running event loop reads the file again.
        window.folder.write("s.toml", "mistake = 1");
        wait_for(|| window.log().0.contains("unknown key").then_some(()));
        window.stops_drawing();
        window.xdotool("key super+Up");
        window.draws_on();
        window.xdotool("key Escape key Escape");
        window.ended();
    }
}

#[test]
#[ignore = "needs Weston"]
fn it_presents_by_mailbox_and_draws_on_after_a_frame_that_was_never_shown() {
    const MAILBOX: &str = "1";
    let (window, _weston) = open(Folder::new(), "", &Driver::new().alone());
    window.xdotool("key a");
    for (count, result) in [(1, "outdated"), (2, "lost")] {
        window.folder.set_faults(&format!("vkQueuePresentKHR {result} 1 1"));
        wait_for(|| (window.log().strikes() == count).then_some(()));
        window.draws_on();
    }
    let log = window.log();
    let modes = log.after("swapchain made, with present mode ");
    assert!(modes.len() > 2 && modes.iter().all(|mode| *mode == MAILBOX), "{modes:?}");
}

#[test]
#[ignore = "needs Weston"]
fn frames_prints_its_times_on_vulkan_and_gl() {
    let (window, _weston) = open(Folder::new(), "", &[]);
    for backend in ["vulkan", "gl"] {
        let mut command = window.folder.command("--frames 5 --inspector");
        let printed =
            succeeds(command.envs([("WAYLAND_DISPLAY", "test"), ("WGPU_BACKEND", backend)]));
        assert!(number(&parse(&printed)["frame_ms"]) > 0.0);
    }
}

#[test]
#[ignore = "needs Weston"]
fn the_first_window_fits_a_scaled_monitor() {
    let output = "--width=840 --height=540 --scale=2";
    let (window, _weston) = Window::open_on_wayland(output, Folder::new(), "", &[]);
    like(&window.caught_up()["size"], &json!([700, 450]));
}

#[test]
#[ignore = "needs Weston"]
fn a_compositor_that_rejects_the_first_buffer_gets_the_adapter_named() {
    let (window, _weston) = open(Folder::new(), "", &[]);
    window.folder.set_faults("WaylandBuffer failed 1 1");
    let driver = Driver::new();
    let mut command = window.folder.command("--size 400x300");
    let (code, log) = Log::of(command.env("WAYLAND_DISPLAY", "test").envs(driver.beside_gl()));
    assert_eq!((code, log.strikes()), (Some(1), 1), "{log}");
    mentions(log.messages().last().unwrap(), &["GPU 0 [Vulkan", "WGPU_BACKEND=gl"]);
}

#[test]
#[ignore = "needs Weston"]
fn a_compositor_that_ends_later_is_not_blamed_on_the_adapter() {
    let (mut window, weston) = open(Folder::new(), "", &[]);
    std::thread::sleep(Duration::from_secs(5));
    drop(weston);
    assert_eq!(wait_for(|| window.process.0.try_wait().unwrap()).code(), Some(1));
    mentions(window.log().messages().last().unwrap(), &["lost the display", "desktop is back"]);
}

#[test]
#[ignore = "needs a display"]
fn a_stale_wayland_display_falls_back_to_x11() {
    for name in ["never-existed", "closed", "/no/such/folder/wayland-0"] {
        let folder = Folder::new();
        // A compositor that has crashed leaves a socket file that nothing listens on.
        drop(UnixListener::bind(folder.path("closed")).unwrap());
        let mut without_x11 = folder.command("");
        without_x11.env("WAYLAND_DISPLAY", name).env_remove("DISPLAY");
        refuses(&mut without_x11, &["WAYLAND_DISPLAY", name, "DISPLAY is not set"]);

        let mut window = Window::open_in(folder, "--size 800x600", &[("WAYLAND_DISPLAY", name)]);
        window.shows_the_course_and_orbits();
        window.close();
    }
}
