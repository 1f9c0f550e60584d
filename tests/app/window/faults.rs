//! A driver that fails, and getting the picture back.

use std::time::{Duration, Instant};

use super::driver::{Driver, Log, Type};
use super::harness::Window;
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

/// wgpu answers "out of memory" from these with an error, a lost device, a panic or a crash.
const MEMORY_CALLS: [&str; 12] = [
    "vkAllocateMemory",
    "vkCreateBuffer",
    "vkCreateImage",
    "vkCreateImageView",
    "vkCreateFramebuffer",
    "vkCreateRenderPass",
    "vkCreateSemaphore",
    "vkAllocateCommandBuffers",
    "vkBeginCommandBuffer",
    "vkEndCommandBuffer",
    "vkQueueSubmit",
    "vkQueueWaitIdle",
];
const RESET: &str = "vkQueueSubmit lost 1 1";
const NO_DEVICE: &str = "vkCreateDevice failed 1 9999";

fn open(variables: &[(&str, &str)]) -> Window {
    Window::open_in(Folder::new(), "--size 800x600", variables)
}

/// Sets these faults, and has the window draw until its title says that it waits.
fn begin_outage(window: &Window, faults: &str) {
    window.folder.set_faults(faults);
    window.xdotool("key F1 key F1");
    wait_for(|| (window.title() == "Orbit - orbitlens (waiting for the GPU)\n").then_some(()));
}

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
#[ignore = "needs a display"]
fn the_inspector_keeps_its_drag_and_its_panel_through_an_outage() {
    let mut window = Window::open_in(Folder::new(), "--inspector", &Driver::new().alone());
    window.xdotool("mousemove 200 150 mousedown 1 mousemove 210 150");
    let start = number(&window.caught_up()["camera"]["azimuth"]);
    window.folder.set_faults(RESET);
    window.caught_up();
    window.xdotool("mousemove 250 150 mouseup 1");
    let dragged = window.caught_up()["camera"].clone();
    assert!(number(&dragged["azimuth"]) < start - 10.0 && window.log().devices().len() == 2);

    begin_outage(&window, &format!("{RESET}\n{NO_DEVICE}"));
    // An empty part of the panel.
    window.drag(1, [1100.0, 700.0], [100.0, 0.0]);
    window.folder.set_faults("");
    wait_for(|| (window.title() == "Orbit - orbitlens\n").then_some(()));
    like(&window.caught_up()["camera"], &dragged);
    window.close();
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
fn five_quiet_seconds_start_the_count_of_losses_afresh() {
    let mut window = open(&Driver::new().alone());
    for losses in 1..=6 {
        if losses == 4 {
            std::thread::sleep(Duration::from_secs(5));
        }
        window.folder.set_faults(RESET);
        window.caught_up();
        assert_eq!(window.log().devices().len(), 1 + losses);
    }
    window.shows_the_course_and_orbits();
    window.close();
}

#[test]
#[ignore = "needs a display"]
fn devices_that_draw_and_are_lost_at_once_end_in_an_error() {
    let (folder, screen) = (Folder::new(), Screen::new());
    // Each device presents two frames.
    let faults = [3, 6, 9, 12].map(|nth| format!("vkQueuePresentKHR lost {nth} {nth}")).join("\n");
    let (code, log) = run(&folder, &screen.name, "--frames 20 --size 99x99", &faults);
    assert_eq!((code, log.devices().len()), (Some(1), 4), "{log}");
    mentions(&log.0, &["gave up after 4 tries"]);
}

#[test]
#[ignore = "needs a display"]
fn a_gpu_that_is_away_is_waited_for_and_not_replaced_by_software() {
    let driver = Driver::with(&[Type::Discrete, Type::Software]);
    for faults in [
        &format!("{RESET}\n{NO_DEVICE} 0"),
        &format!("{RESET}\nvkEnumeratePhysicalDevices failed 1 9999"),
        "vkAcquireNextImageKHR surface-lost 1 1\nvkCreateSwapchainKHR surface-lost 1 9999",
        "vkAcquireNextImageKHR timeout 1 9999",
        "vkQueueSubmit no-memory 1 1\nvkAllocateMemory no-memory 1 9999",
    ] {
        let mut window = open(&driver.beside_gl());
        begin_outage(&window, faults);
        window.folder.set_faults("");
        wait_for(|| (window.title() == "Orbit - orbitlens\n").then_some(()));
        window.shows_the_course_and_orbits();
        window.close();
        assert!(window.log().devices().iter().all(|adapter| *adapter == 0), "{faults}");
    }
}

#[test]
#[ignore = "needs a display"]
fn a_waiting_window_takes_input_and_can_be_closed() {
    let mut window = open(&Driver::new().alone());
    begin_outage(&window, &format!("{RESET}\n{NO_DEVICE}"));
    window.xdotool("key ctrl+shift+s");
    wait_for(|| window.log().0.contains("cannot save the picture while").then_some(()));
    window.xdotool("key p");
    window.screen.close(window.id);
    assert_eq!(window.ended()["camera"]["projection"], "perspective");
}

#[test]
#[ignore = "needs a display"]
fn after_half_a_minute_software_takes_over_or_there_is_an_error() {
    let driver = Driver::new();
    let [mut with_gl, mut alone] = [open(&driver.beside_gl()), open(&driver.alone())];
    let start = Instant::now();
    for window in [&with_gl, &alone] {
        begin_outage(window, &format!("{RESET}\n{NO_DEVICE}"));
    }
    assert_eq!(wait_for(|| alone.process.0.try_wait().unwrap()).code(), Some(1));
    assert!(start.elapsed().as_secs() >= 30);
    let last_line = |window: &Window| window.log().messages().last().unwrap().to_string();
    mentions(&last_line(&alone), &["waited 30 s", "GPU 0", "cannot make a device", "update"]);
    // It looks twice a second, and never in a spin.
    assert!(alone.log().strikes() < 70);

    wait_for(|| (with_gl.title() == "Orbit - orbitlens\n").then_some(()));
    with_gl.shows_the_course_and_orbits();
    with_gl.close();
    mentions(&last_line(&with_gl), &["[OpenGL, software]", "GPU 0"]);
}

#[test]
#[ignore = "needs a display"]
fn a_surface_that_is_lost_in_a_resize_is_replaced_on_the_same_device() {
    for call in ["vkCreateSwapchainKHR", "vkGetPhysicalDeviceSurfaceCapabilitiesKHR"] {
        let mut window = Window::open_in(Folder::new(), "--size 300x200", &Driver::new().alone());
        window.folder.set_faults(&format!("{call} surface-lost 1 1"));
        window.resize(800, 600);
        window.shows_the_course_and_orbits();
        window.close();
        assert_eq!((window.log().strikes(), window.log().devices()), (1, vec![0]));
    }
}

#[test]
#[ignore = "needs a display"]
fn a_picture_that_finds_no_memory_is_a_message_however_often() {
    // wgpu keeps the device after the first, and gives it up after the others.
    for faults in [
        "vkCreateImage no-memory 1 9999",
        "vkCreateImageView no-memory 1 1",
        "vkCreateFramebuffer no-memory 1 1",
    ] {
        let mut window = open(&Driver::new().alone());
        for count in 1..=5 {
            window.folder.set_faults(faults);
            window.xdotool("key ctrl+shift+s");
            let frame = window.caught_up();
            mentions(frame["message"].as_str().unwrap(), &["cannot save", "out of memory"]);
            assert_eq!(window.log().after("orbitlens: cannot save").len(), count);
        }
        window.folder.set_faults("");
        window.xdotool("key ctrl+shift+s");
        window.until(|frame| frame["message"].as_str().unwrap().starts_with("saved"));
        assert!(Picture::open(&window.folder.path("orbit-1.png")).is_the_courses());
        window.close();
    }
}

#[test]
#[ignore = "needs a display"]
fn running_out_of_memory_once_is_survived_at_any_call() {
    let (folder, screen) = (Folder::new(), Screen::new());
    let wanted = folder.render("--size 99x99");
    for call in MEMORY_CALLS {
        for arguments in ["render --size 99x99 -o a.png", "--frames 2 --size 99x99"] {
            // Each use of the call in turn, to the last or the twelfth.
            let struck = (1..=12).take_while(|nth| {
                let faults = format!("{call} no-memory {nth} {nth}");
                let (code, log) = run(&folder, &screen.name, arguments, &faults);
                assert_eq!(code, Some(0), "{arguments}, {faults}: {log}");
                if arguments.starts_with("render") {
                    assert!(Picture::open(&folder.path("a.png")) == wanted, "{faults}");
                    std::fs::remove_file(folder.path("a.png")).unwrap();
                }
                log.strikes() > 0
            });
            assert!(struck.count() > 0, "{arguments} never calls {call}");
        }
    }
}

#[test]
#[ignore = "needs a display"]
fn a_surface_that_stays_away_is_not_asked_for_in_a_spin() {
    let (folder, screen) = (Folder::new(), Screen::new());
    folder.set_faults("vkAcquireNextImageKHR timeout 1 999");
    let mut command = folder.command("--size 99x99");
    command.env("DISPLAY", &screen.name).envs(Driver::new().alone());
    let _running =
        Process::start(command.stderr(std::fs::File::create(folder.path("log")).unwrap()));
    // The time counts from the last look that finds no strike, so a slow machine cannot fail this.
    let mut start = Instant::now();
    wait_for(|| {
        let (now, strikes) = (Instant::now(), Log(folder.read("log")).strikes());
        if strikes == 0 {
            start = now;
        }
        (strikes > 16).then_some(())
    });
    assert!(start.elapsed().as_millis() > 2000);
}
