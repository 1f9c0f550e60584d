//! Choosing among several GPUs, for the window and for `render`.

use super::driver::Type::{Discrete, Integrated, Software};
use super::driver::{Driver, Log};
use super::harness::Window;
use super::screen::Screen;
use crate::support::*;

/// Ways for GPU 0 to fail, and words of the cause. The first three strike `render` too.
const FAILURES: [(&str, &str); 9] = [
    ("vkCreateDevice failed 1 999 0", "cannot make a device"),
    ("vkCreateGraphicsPipelines failed 1 999 0", "cannot make a pipeline"),
    ("vkQueueSubmit lost 1 999 0", "stopped answering"),
    ("vkGetPhysicalDeviceSurfaceCapabilitiesKHR surface-lost 1 999 0", "cannot present"),
    ("vkCreateSwapchainKHR failed 1 999 0", "cannot make a swapchain"),
    ("vkCreateSwapchainKHR no-memory 1 999 0", "cannot make a swapchain (the GPU ran out of"),
    ("vkAcquireNextImageKHR outdated 1 999 0", "gives no image"),
    ("vkQueuePresentKHR surface-lost 1 999 0", "gives no image"),
    ("vkQueuePresentKHR lost 1 999 0", "stopped answering"),
];

/// What `render` said, once it has drawn the four triangles.
#[track_caller]
fn render(faults: &str, arguments: &str, variables: &[(&str, &str)]) -> Log {
    let folder = Folder::with("faults", faults);
    let mut command = folder.command(&format!("render --size 800x600 -o a.png {arguments}"));
    let (code, log) = Log::of(command.envs(variables.to_vec()));
    assert_eq!(code, Some(0), "{log}");
    assert!(Picture::open(&folder.path("a.png")).is_the_courses());
    log
}

/// What the window said, once it has drawn the four triangles and orbited them.
#[track_caller]
fn window(faults: &str, variables: &[(&str, &str)]) -> Log {
    let mut window = Window::open_in(Folder::with("faults", faults), "--size 800x600", variables);
    window.shows_the_course_and_orbits();
    window.close();
    window.log()
}

#[test]
#[ignore = "needs a display"]
fn a_real_gpu_wins_over_software_that_is_listed_first() {
    let driver = Driver::with(&[Software, Discrete]);
    for log in [render("", "", &driver.beside_gl()), window("", &driver.beside_gl())] {
        assert_eq!(log.devices(), [1]);
    }
}

/// On Windows, this is what keeps Vulkan's driver out while Direct3D 12 works.
#[test]
#[ignore = "needs a display"]
fn the_next_backend_is_not_loaded_while_a_real_gpu_works() {
    let loads_gl = |driver: Driver| {
        let variables = [driver.beside_gl(), vec![("LD_DEBUG", "files")]].concat();
        window("", &variables).0.contains("file=libEGL")
    };
    assert!(!loads_gl(Driver::with(&[Integrated])));
    assert!(loads_gl(Driver::with(&[Software])));
}

#[test]
#[ignore = "needs a GPU"]
fn the_variables_decide_and_verbose_names_the_adapter() {
    for (types, variable, chosen) in [
        (
            [Software, Integrated, Discrete],
            ("WGPU_POWER_PREF", "none"),
            "GPU 1 [Vulkan, integrated",
        ),
        ([Software, Discrete, Integrated], ("WGPU_POWER_PREF", "none"), "GPU 1 [Vulkan, discrete"),
        ([Software, Integrated, Discrete], ("WGPU_POWER_PREF", "high"), "GPU 2 [Vulkan, discrete"),
        ([Software, Discrete, Integrated], ("WGPU_POWER_PREF", "low"), "GPU 2 [Vulkan, integrated"),
        ([Software, Discrete, Integrated], ("WGPU_BACKEND", "gl"), "[OpenGL, software]"),
        ([Software, Discrete, Integrated], ("WGPU_BACKEND", "gl,vulkan"), "GPU 1 [Vulkan"),
        ([Software, Discrete, Integrated], ("WGPU_BACKEND", ""), "GPU 1 [Vulkan"),
    ] {
        let driver = Driver::with(&types);
        let log = render("", "--verbose", &[driver.beside_gl(), vec![variable]].concat());
        let [message] = log.messages()[..] else { panic!("{log}") };
        mentions(message, &["drawing with", chosen]);
    }
}

#[test]
#[ignore = "needs a display"]
fn a_gpu_that_fails_at_any_stage_gives_way_to_the_next() {
    let driver = Driver::with(&[Discrete, Software, Integrated]);
    for (faults, cause) in FAILURES {
        let log = window(faults, &driver.beside_gl());
        mentions(log.messages()[0], &["GPU 0", cause]);
        assert_eq!(log.devices().last(), Some(&2), "{log}");
    }
    for (faults, _) in &FAILURES[..3] {
        let log = render(faults, "", &driver.beside_gl());
        assert_eq!((log.devices().last(), log.messages()), (Some(&2), vec![]), "{log}");
    }
}

#[test]
#[ignore = "needs a display"]
fn a_gpu_that_stops_giving_images_gives_way_too() {
    let driver = Driver::with(&[Discrete, Integrated]);
    let mut window = Window::open_in(Folder::new(), "--size 800x600", &driver.alone());
    window.folder.set_faults("vkAcquireNextImageKHR timeout 1 9999 0");
    window.shows_the_course_and_orbits();
    window.close();
    assert_eq!(window.log().devices().last(), Some(&1));
}

#[test]
#[ignore = "needs a display"]
fn software_gets_one_line_only_if_a_real_gpu_was_there() {
    let (no_device, driver) = (FAILURES[0].0, Driver::with(&[Discrete, Software]));
    let log = render(no_device, "", &driver.beside_gl());
    let [message] = log.messages()[..] else { panic!("{log}") };
    mentions(message, &["GPU 1 [Vulkan, software]", "GPU 0", "cannot make a device", "update"]);

    // From one backend to another, in one window.
    let log = window("vkCreateSwapchainKHR failed 1 999", &Driver::new().beside_gl());
    mentions(log.messages()[1], &["[OpenGL, software]", "GPU 0", "cannot make a swapchain"]);

    let log = render(no_device, "", &Driver::with(&[Software, Software]).beside_gl());
    assert_eq!((log.devices(), log.messages()), (vec![1], vec![]));
}

#[test]
#[ignore = "needs a display"]
fn when_all_have_failed_one_line_names_each_with_its_cause() {
    let faults = "vkCreateDevice failed 1 999 1\nvkCreateSwapchainKHR failed 1 999 2\n\
                  vkCreateGraphicsPipelines no-memory 1 999 0";
    let (folder, screen) = (Folder::with("faults", faults), Screen::new());
    let driver = Driver::with(&[Software, Discrete, Integrated]);
    let (code, log) = Log::of(folder.command("").env("DISPLAY", &screen.name).envs(driver.alone()));
    let (Some(1), [message]) = (code, &log.messages()[..]) else { panic!("{log}") };
    mentions(
        message,
        &[
            "GPU 1 [Vulkan, discrete GPU] failed: cannot make a device",
            "GPU 2 [Vulkan, integrated GPU] failed: cannot make a swapchain",
            "GPU 0 [Vulkan, software] failed: cannot make a pipeline (the GPU ran out of memory)",
            "unset it, or update the graphics driver",
        ],
    );
}
