//! Replay files: JSON Lines, one [`Event`] a line.

mod event;
mod fields;
mod line;

use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, bail};

use crate::document::Source;
use crate::files::{self, MIB, unwritable};
use crate::text;
pub use event::Event;
pub use fields::{NotNegative, Setting};

const MAX_BYTES: u64 = 256 * MIB;

/// The file's events, each with its line number.
pub fn read(path: &Path) -> Result<Vec<(usize, Event)>> {
    let (name, bytes) = (path.display().to_string(), files::read(path, "replay", MAX_BYTES)?);
    let text = text::pasted::normalize(&text::decode_strictly(&bytes, &name)?);
    let mut events = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let event = parse(line, files::folder_of(path));
        events.push((number, event.with_context(|| format!("{name}, line {number}"))?));
    }
    Ok(events)
}

fn parse(line: &str, folder: &Path) -> Result<Event> {
    match line::read(line)? {
        Event::Open { scene: Source::File(name) } => {
            let name = name.to_string_lossy();
            let scene = Source::find_near(&name, folder)?;
            match text::pasted::explain_escape_in_path(&name, line) {
                Some(cause) if scene.path().is_some_and(|path| !path.exists()) => bail!(cause),
                _ => Ok(Event::Open { scene }),
            }
        }
        event => Ok(event),
    }
}

/// Each event goes out unbuffered in one write, so the file is whole whenever the program dies.
pub struct Recorder {
    path: PathBuf,
    /// `None` after a failed write.
    file: Option<File>,
    written: u64,
    error: Option<Error>,
}

impl Recorder {
    /// Refuses a file that already holds something.
    pub fn create(path: &Path) -> Result<Self> {
        if path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
            bail!(
                "{} exists, and --record never overwrites; remove it or choose another name",
                path.display()
            );
        }
        let file = OpenOptions::new().create(true).append(true).open(path);
        let file = Some(file.map_err(|error| unwritable(path, &error))?);
        Ok(Self { path: path.to_owned(), file, written: 0, error: None })
    }

    pub fn write(&mut self, event: &Event) {
        // JSON has no NaN, so an input that held one does not read back. The controller ignored it.
        let is_input = matches!(event.input(), Ok(Some(_)));
        let reads_back = |line: &String| line::read(line).is_ok_and(|back| back == *event);
        let line = line::write(event).filter(|line| !is_input || reads_back(line));
        let (Some(file), Some(line)) = (&mut self.file, line) else { return };
        match file.write_all(line.as_bytes()) {
            Ok(()) => self.written += line.len() as u64,
            Err(error) => {
                // Takes back half a line. A pipe or a device cannot, and has nothing to keep whole.
                let _ = file.set_len(self.written);
                self.file = None;
                self.error = Some(unwritable(&self.path, &error).context("the recording stopped"));
            }
        }
    }

    pub fn take_error(&mut self) -> Option<Error> {
        self.error.take()
    }
}
