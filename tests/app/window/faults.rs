//! A driver that fails, and getting the picture back.

use super::driver::{Driver, Log};
use super::harness::{Window, weston};
use super::screen::{Process, Screen, wait_for};
use crate::support::*;

const QUEUE_CALLS: [&str; 7] = [
    "vkQueueSubmit",
    "vkQueuePresentKHR",
    "vkAcquireNextImageKHR",
    "vkWaitSemaphores",
    "vkGetSemaphoreCounterValue",
    "vkDeviceWaitIdle",
    "vkQueueWaitIdle",
];

/// Runs the program on one GPU with these faults.
fn run(folder: &Folder, display: &str, arguments: &str, faults: &str) -> (Option<i32>, Log) {
    folder.set_faults(faults);
    Log::of(folder.command(arguments).env("DISPLAY", display).envs(Driver::new().alone()))
}

#[test]
#[ignore = "needs a display"]
fn a_loss_at_any_call_and_moment_is_survived() {
    let (folder, screen, mut struck) = (Folder::new(), Screen::new(), 0);
    for call in QUEUE_CALLS {
        for nth in [1, 2, 3, 4, 5, 9] {
            let arguments = if nth % 3 == 0 {
                "--frames 6 --size 600x400 --inspector"
            } else {
                "--frames 6 --size 99x99"
            };
            let (code, log) =
                run(&folder, &screen.name, arguments, &format!("{call} lost {nth} {nth}"));
            assert_eq!(code, Some(0), "{call} {nth}: {log}");
            struck += log.strikes();
        }
    }
    assert!(struck > 20, "only {struck} faults struck");
}

#[test]
#[ignore = "needs a display"]
fn the_scene_camera_text_and_recording_outlast_each_fault() {
    let turn = |faults: &str| {
        let (folder, arguments) =
            (Folder::with("faults", faults), "cube --size 400x300 --record r.jsonl");
        let window = Window::open_in(folder, arguments, &Driver::new().alone());
        for _ in 0..4 {
            window.drag(1, [200.0, 200.0], [10.0, 0.0]);
            window.caught_up();
        }
        window
    };
    let wanted = turn("").shows(|picture| picture.pixels.iter().any(|pixel| *pixel != BLACK));
    for fault in [
        "vkQueueSubmit lost 5 5",
        "vkGetSemaphoreCounterValue lost 9 9",
        "vkAcquireNextImageKHR outdated 1 1",
        "vkAcquireNextImageKHR surface-lost 3 3",
        "vkAcquireNextImageKHR suboptimal 3 3",
        "vkAcquireNextImageKHR timeout 1 1",
    ] {
        let mut window = turn(fault);
        window.shows(|picture| *picture == wanted);
        let printed = window.close();
        assert_eq!(window.log().strikes(), 1, "{fault}");
        like(&window.folder.inspect("cube --replay r.jsonl"), &printed);
    }
}

#[test]
#[ignore = "needs a GPU"]
fn render_gives_the_whole_picture_or_no_file() {
    let folder = Folder::new();
    let wanted = folder.render("--size 200x150");
    for (call, nth) in QUEUE_CALLS.into_iter().flat_map(|call| [1, 2, 3].map(|nth| (call, nth))) {
        let arguments = format!("render --size 200x150 -o {call}{nth}.png");
        let (code, log) = run(&folder, "", &arguments, &format!("{call} lost {nth} {nth}"));
        assert_eq!(code, Some(0), "{call} {nth}: {log}");
        assert!(Picture::open(&folder.path(&format!("{call}{nth}.png"))) == wanted);
    }
    let (code, log) = run(&folder, "", "render -o a.png", "vkQueueSubmit lost 1 999");
    assert_eq!((code, log.devices().len(), folder.path("a.png").exists()), (Some(1), 4, false));
    mentions(&log.0, &["stopped answering", "driver"]);
}

#[test]
#[ignore = "needs a display"]
fn a_driver_that_always_fails_gets_a_few_tries() {
    let (folder, screen) = (Folder::new(), Screen::new());
    let (code, log) = run(&folder, &screen.name, "--size 99x99", "vkQueuePresentKHR lost 1 999");
    assert_eq!((code, log.devices().len()), (Some(1), 4));
    mentions(&log.0, &["gave up after 4 tries", "driver"]);
}

#[test]
#[ignore = "needs a display"]
fn a_surface_that_stays_away_is_not_asked_for_in_a_spin() {
    let (folder, screen, start) = (Folder::new(), Screen::new(), std::time::Instant::now());
    folder.set_faults("vkAcquireNextImageKHR timeout 1 999");
    let mut command = folder.command("--size 99x99");
    command.env("DISPLAY", &screen.name).envs(Driver::new().alone());
    let _running =
        Process::start(command.stderr(std::fs::File::create(folder.path("log")).unwrap()));
    wait_for(|| (Log(folder.read("log")).strikes() > 16).then_some(()));
    // The pauses only ever grow on a slow machine, so that cannot fail this.
    assert!(start.elapsed().as_millis() > 2000);
}

#[test]
#[ignore = "needs Weston"]
fn wayland_draws_on_after_a_frame_that_was_never_shown() {
    let folder = Folder::new();
    let _weston = weston(&folder);
    for fault in ["vkQueuePresentKHR outdated 4 4", "vkQueuePresentKHR lost 4 4"] {
        folder.set_faults(fault);
        let mut command = folder.program("timeout");
        command.args(["60", PROGRAM, "--frames", "10", "--size", "99x99"]);
        let (code, log) =
            Log::of(command.env("WAYLAND_DISPLAY", "test").envs(Driver::new().alone()));
        assert_eq!((code, log.strikes()), (Some(0), 1), "{log}");
    }
}
