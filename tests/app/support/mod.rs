//! Running the program in a folder of its own, and comparing what it says.

mod picture;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

pub use picture::*;
pub use serde_json::{Value, json};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_orbitlens");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Any program, in this folder and with no display.
    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("XDG_RUNTIME_DIR", self.0.path());
        command.env("ORBITLENS_STATE_DIR", self.path("state"));
        for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "WGPU_BACKEND"] {
            command.env_remove(name);
        }
        command
    }

    /// orbitlens, with arguments that hold no spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    #[track_caller]
    pub fn inspect(&self, arguments: &str) -> Value {
        parse(&succeeds(&mut self.command(&format!("inspect --json {arguments}"))))
    }

    #[track_caller]
    /// The words that an error offers in place of a `qqq` in one of the files.
    pub fn offered_words(&self, arguments: &str) -> Vec<String> {
        let said = String::from_utf8(self.command(arguments).output().unwrap().stderr).unwrap();
        let (_, words) = said.trim().split_once("use one of: ").unwrap_or_else(|| panic!("{said}"));
        words.split(", ").map(str::to_owned).collect()
    }

    pub fn render(&self, arguments: &str) -> Picture {
        succeeds(&mut self.command(&format!("render -o out.png {arguments}")));
        Picture::open(&self.path("out.png"))
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &[&str]) {
        refuses(&mut self.command(arguments), words);
    }
}

#[track_caller]
pub fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Exit 1 and one line, which holds all of these words.
#[track_caller]
pub fn refuses(command: &mut Command, words: &[&str]) {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), said.lines().count()), (Some(1), 1), "{words:?}: {said}");
    assert!(output.stdout.is_empty());
    mentions(&said, words);
}

#[track_caller]
pub fn mentions(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "{words:?} are not all in: {text}");
}

pub fn with_input(command: &mut Command, input: &[u8]) -> Output {
    let pipes = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = pipes.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

pub fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// A replay file's text.
pub fn lines(events: &Value) -> String {
    events.as_array().unwrap().iter().map(|event| format!("{event}\n")).collect()
}

/// Whether `found` has all that `wanted` has. Numbers may differ by the tolerance, relative to the
/// larger of 1 and the value.
pub fn is_like(found: &Value, wanted: &Value, tolerance: f64) -> bool {
    match (found, wanted) {
        (Value::Number(_), Value::Number(_)) => {
            (number(found) - number(wanted)).abs() <= tolerance * number(wanted).abs().max(1.0)
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_like(a, b, tolerance))
        }
        (Value::Object(a), Value::Object(b)) => {
            b.iter().all(|(key, b)| a.get(key).is_some_and(|a| is_like(a, b, tolerance)))
        }
        _ => found == wanted,
    }
}

#[track_caller]
pub fn like(found: &Value, wanted: &Value) {
    assert!(is_like(found, wanted, 1e-5), "found {found}\nwanted {wanted}");
}

/// The same text as other editors and systems save it.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n").into(),
        text.trim_end().into(),
    ]
}
