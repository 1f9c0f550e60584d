//! An X server of the test's own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xfixes::ConnectionExt as _;
use x11rb::protocol::xproto::*;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use crate::support::*;

/// Polls until there is an answer. The limit is only there to end a test that has failed.
#[track_caller]
pub fn wait_for<T>(mut answer: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = answer() {
            return answer;
        }
        assert!(start.elapsed() < Duration::from_secs(60), "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Waits until frame follows frame.
#[track_caller]
pub fn goes_on(frames: impl Fn() -> u64) {
    let before = frames();
    wait_for(|| (frames() > before + 10).then_some(()));
}

/// Waits for a second and a half without a frame, which is longer than any pause of the program's.
#[track_caller]
pub fn stops(frames: impl Fn() -> u64) {
    wait_for(|| {
        let before = frames();
        std::thread::sleep(Duration::from_millis(1500));
        (frames() == before).then_some(())
    });
}

/// A process that ends with the test.
pub struct Process(pub Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        Self(
            command
                .spawn()
                .unwrap_or_else(|error| panic!("{command:?}: {error}; run scripts/test")),
        )
    }

    pub fn signal(&self, name: &str) {
        succeeds(Command::new("kill").args([name, &self.0.id().to_string()]));
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // A server that is asked to go removes its socket.
        if self.0.try_wait().unwrap().is_none() {
            self.signal("-TERM");
            self.signal("-CONT");
        }
        self.0.wait().unwrap();
    }
}

pub struct Screen {
    pub name: String,
    connection: RustConnection,
    _server: Process,
}

impl Screen {
    pub fn new() -> Self {
        Self::of_size("1700x1300")
    }

    pub fn of_size(size: &str) -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args([
            "-displayfd",
            "1",
            "-screen",
            "0",
            &format!("{size}x24"),
            "-noreset",
            "-nolisten",
            "tcp",
        ]);
        let mut server = Process::start(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()));
        let number =
            BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let name = format!(":{number}");
        Self { connection: x11rb::connect(Some(&name)).unwrap().0, name, _server: server }
    }

    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.name).args(arguments.split_whitespace());
        command
    }

    #[track_caller]
    pub fn xdotool(&self, commands: &str) -> String {
        succeeds(&mut self.command("xdotool", commands))
    }

    /// The visible window that `xdotool search` finds by these words.
    pub fn find(&self, by: &str) -> u32 {
        wait_for(|| {
            let found =
                self.command("xdotool", &format!("search --onlyvisible {by}")).output().unwrap();
            String::from_utf8_lossy(&found.stdout).lines().next()?.parse().ok()
        })
    }

    pub fn picture(&self, window: u32) -> Option<Picture> {
        let size = self.connection.get_geometry(window).unwrap().reply().ok()?;
        let image = self.connection.get_image(
            ImageFormat::Z_PIXMAP,
            window,
            0,
            0,
            size.width,
            size.height,
            !0,
        );
        let bytes = image.unwrap().reply().ok()?.data;
        let pixels = bytes.as_chunks().0.iter().map(|[b, g, r, _]| [*r, *g, *b]).collect();
        Some(Picture { width: size.width.into(), pixels })
    }

    /// Changes whenever the cursor's picture does.
    pub fn cursor(&self) -> Vec<u32> {
        self.connection.xfixes_query_version(4, 0).unwrap().reply().unwrap();
        self.connection.xfixes_get_cursor_image().unwrap().reply().unwrap().cursor_image
    }

    /// Clicks the close button, as a window manager would.
    pub fn close(&self, window: u32) {
        self.send(window, "WM_PROTOCOLS", [self.atom("WM_DELETE_WINDOW"), 0, 0, 0, 0]);
    }

    /// Tells a window that others cover it, or no longer do. As on macOS, no request to draw follows.
    pub fn say_occluded(&self, window: u32, occluded: bool) {
        let state = if occluded { Visibility::FULLY_OBSCURED } else { Visibility::UNOBSCURED };
        let response_type = VISIBILITY_NOTIFY_EVENT;
        let event = VisibilityNotifyEvent { response_type, sequence: 0, window, state };
        let sent = self.connection.send_event(false, window, EventMask::NO_EVENT, event);
        sent.unwrap().check().unwrap();
    }

    /// Plays a file manager's part in the XDND protocol.
    pub fn drop_file(&self, window: u32, path: &std::path::Path) {
        let x = &self.connection;
        let (source, root, list) =
            (x.generate_id().unwrap(), x.setup().roots[0].root, self.atom("text/uri-list"));
        x.create_window(
            0,
            source,
            root,
            0,
            0,
            1,
            1,
            0,
            WindowClass::INPUT_ONLY,
            0,
            &Default::default(),
        )
        .unwrap();
        x.set_selection_owner(source, self.atom("XdndSelection"), x11rb::CURRENT_TIME).unwrap();
        self.send(window, "XdndEnter", [source, 5 << 24, list, 0, 0]);
        self.send(window, "XdndPosition", [source, 0, 0, 0, self.atom("XdndActionCopy")]);
        let SelectionRequestEvent { time, requestor, selection, target, property, .. } =
            wait_for(|| match x.poll_for_event().unwrap()? {
                Event::SelectionRequest(request) => Some(request),
                _ => None,
            });
        let uri = format!("file://{}\r\n", path.display());
        x.change_property8(PropMode::REPLACE, requestor, property, list, uri.as_bytes()).unwrap();
        let response_type = SELECTION_NOTIFY_EVENT;
        let answer = SelectionNotifyEvent {
            response_type,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        x.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap();
        self.send(window, "XdndDrop", [source, 0, 0, 0, 0]);
    }

    fn atom(&self, name: &str) -> Atom {
        self.connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    fn send(&self, window: u32, kind: &str, data: [u32; 5]) {
        let message = ClientMessageEvent::new(32, window, self.atom(kind), data);
        self.connection
            .send_event(false, window, EventMask::NO_EVENT, message)
            .unwrap()
            .check()
            .unwrap();
    }
}
