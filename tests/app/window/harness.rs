//! The program in its window.

use std::fs::File;
use std::process::Stdio;

use super::driver::Log;
use super::screen::{Process, Screen, goes_on, stops, wait_for};
use crate::support::*;

pub const VALIDATION: (&str, &str) = ("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation");

/// X11 can resize a window between a program's reading its size and making a swapchain of that
/// size, and the layers then complain. No program can prevent that, so wgpu mutes it too.
pub const RESIZE_RACE: (&str, &str) = (
    "VK_LAYER_MESSAGE_ID_FILTER",
    "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274:VUID-VkSwapchainCreateInfoKHR-pNext-07781",
);

/// A window manager on this screen, with several desktops.
pub fn openbox(screen: &Screen, folder: &Folder) -> Process {
    let mut openbox = folder.program("openbox");
    openbox.env("DISPLAY", &screen.name).env("HOME", folder.path(""));
    openbox.args(["--startup", "touch ready"]).stdout(Stdio::null()).stderr(Stdio::null());
    let running = Process::start(&mut openbox);
    wait_for(|| folder.path("ready").exists().then_some(()));
    running
}

pub struct Window {
    pub process: Process,
    pub id: u32,
    pub screen: Screen,
    pub folder: Folder,
}

impl Window {
    pub fn open(arguments: &str) -> Self {
        Self::open_in(Folder::new(), arguments, &[])
    }

    pub fn open_in(folder: Folder, arguments: &str, variables: &[(&str, &str)]) -> Self {
        Self::open_on(Screen::new(), folder, arguments, variables)
    }

    /// With no window manager it lies at the screen's corner, so both count the same pixels.
    pub fn open_on(
        screen: Screen,
        folder: Folder,
        arguments: &str,
        variables: &[(&str, &str)],
    ) -> Self {
        let process = Self::start(&screen, &folder, arguments, variables);
        Self { process, id: screen.find("--class orbitlens"), screen, folder }.ready(variables)
    }

    /// While its first scene is still loading.
    pub fn open_loading(folder: Folder, arguments: &str) -> Self {
        let screen = Screen::new();
        let process = Self::start(&screen, &folder, arguments, &[]);
        let window = Self { process, id: screen.find("--class orbitlens"), screen, folder };
        window.xdotool(&format!("windowfocus --sync {}", window.id));
        window.until(|frame| frame["loading"].is_string());
        window
    }

    /// Under a Weston that fills a window of this screen, and passes its input on. Pictures are of
    /// all that Weston shows. Super+Down and Super+Up change its workspace.
    pub fn open_on_wayland(
        output: &str,
        folder: Folder,
        arguments: &str,
        variables: &[(&str, &str)],
    ) -> (Self, Process) {
        let screen = Screen::new();
        let shell = "[shell]\nnum-workspaces=2\nstartup-animation=none\npanel-position=none";
        folder.write("weston.ini", shell);
        let mut weston = folder.program("weston");
        weston.args(["--backend=x11-backend.so", "--socket=test", "--log=log"]);
        weston.arg("--config").arg(folder.path("weston.ini")).args(output.split(' '));
        let weston = Process::start(weston.env("DISPLAY", &screen.name).stderr(Stdio::null()));
        wait_for(|| folder.path("test").exists().then_some(()));
        let variables = [variables, &[("WAYLAND_DISPLAY", "test")]].concat();
        let process = Self::start(&screen, &folder, arguments, &variables);
        let window = Self { process, id: screen.find("--class weston"), screen, folder };
        (window.ready(&variables), weston)
    }

    fn start(
        screen: &Screen,
        folder: &Folder,
        arguments: &str,
        variables: &[(&str, &str)],
    ) -> Process {
        let log = |name| File::create(folder.path(name)).unwrap();
        let mut command = folder.command(&format!("--print-camera --verbose {arguments}"));
        command.envs([
            ("DISPLAY", &*screen.name),
            ("ORBITLENS_TRACE", "1"),
            ("WINIT_X11_SCALE_FACTOR", "1"),
            VALIDATION,
        ]);
        Process::start(command.envs(variables.to_vec()).stdout(log("stdout")).stderr(log("stderr")))
    }

    fn ready(self, variables: &[(&str, &str)]) -> Self {
        self.xdotool(&format!("windowfocus --sync {}", self.id));
        self.until(|frame| frame["scene"].is_string());
        let needs_no_layers =
            |pair: &(&str, &str)| *pair == ("WGPU_BACKEND", "gl") || pair.0 == "GPU_TYPES";
        let layers_are_on = self.status("maps").contains("khronos_validation");
        assert!(layers_are_on || variables.iter().any(needs_no_layers), "run scripts/test");
        self
    }

    #[track_caller]
    pub fn xdotool(&self, commands: &str) -> String {
        self.screen.xdotool(commands)
    }

    pub fn drag(&self, button: u8, [x, y]: [f64; 2], [dx, dy]: [f64; 2]) {
        let [x, y, to_x, to_y] = [x, y, x + dx, y + dy].map(f64::round);
        self.xdotool(&format!(
            "mousemove {x} {y} mousedown {button} mousemove {to_x} {to_y} mouseup {button}"
        ));
    }

    pub fn resize(&self, width: u32, height: u32) {
        self.xdotool(&format!("windowsize {} {width} {height}", self.id));
    }

    pub fn title(&self) -> String {
        self.xdotool(&format!("getwindowname {}", self.id))
    }

    pub fn log(&self) -> Log {
        Log(self.folder.read("stderr"))
    }

    /// What the program said of the last frame that it drew.
    pub fn frame(&self) -> Value {
        let log = self.folder.read("stderr");
        log.lines().rev().find_map(|line| serde_json::from_str(line).ok()).unwrap_or_default()
    }

    pub fn frames(&self) -> u64 {
        self.frame()["frame"].as_u64().unwrap()
    }

    #[track_caller]
    pub fn draws_on(&self) {
        goes_on(|| self.frames());
    }

    #[track_caller]
    pub fn stops_drawing(&self) {
        stops(|| self.frames());
    }

    /// The first frame at rest that passes the test.
    #[track_caller]
    pub fn until(&self, test: impl Fn(&Value) -> bool) -> Value {
        wait_for(|| Some(self.frame()).filter(|frame| frame["at_rest"] == true && test(frame)))
    }

    #[track_caller]
    pub fn until_like(&self, wanted: Value) -> Value {
        self.until(|frame| is_like(frame, &wanted, 1e-5))
    }

    /// The frame after all input so far. Help opens and closes behind it in the queue.
    pub fn caught_up_moving(&self) -> Value {
        for help in [true, false] {
            self.xdotool("key F1");
            wait_for(|| (self.frame()["help"] == help).then_some(()));
        }
        self.frame()
    }

    #[track_caller]
    pub fn caught_up(&self) -> Value {
        self.caught_up_moving();
        self.until(|_| true)
    }

    #[track_caller]
    pub fn shows(&self, test: impl Fn(&Picture) -> bool) -> Picture {
        wait_for(|| self.screen.picture(self.id).filter(&test))
    }

    /// In a window of 800×600 whose camera has not moved.
    #[track_caller]
    pub fn shows_the_course_and_orbits(&self) {
        self.shows(Picture::is_the_courses);
        self.drag(1, [400.0, 300.0], [50.0, 20.0]);
        self.until_like(json!({ "camera": { "azimuth": -18.69007 } }));
        self.shows(|picture| !picture.is_the_courses() && picture.count(RED) > 500);
    }

    /// One of the process's files under /proc.
    pub fn status(&self, name: &str) -> String {
        std::fs::read_to_string(format!("/proc/{}/{name}", self.process.0.id())).unwrap()
    }

    /// The printed camera, after a clean exit. The layers print on stdout, so it must stand alone.
    #[track_caller]
    pub fn ended(&mut self) -> Value {
        assert!(wait_for(|| self.process.0.try_wait().unwrap()).success());
        // The program recovers from wgpu's errors, and those that it causes itself must still show.
        let log = self.log();
        assert!(log.strikes() > 0 || !log.0.contains("] failed: "), "{log}");
        parse(&self.folder.read("stdout"))
    }

    #[track_caller]
    pub fn close(&mut self) -> Value {
        self.screen.close(self.id);
        self.ended()
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        if std::thread::panicking() {
            println!("{}\n{}{}", self.frame(), self.log(), self.folder.read("stdout"));
        }
    }
}
