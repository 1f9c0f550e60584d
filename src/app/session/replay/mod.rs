//! Replay files. A replay is a JSON Lines file with one [`Event`] on each line.

mod event;
mod fields;
mod line;
mod recorder;

use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::document::Source;
use crate::platform;
use crate::platform::files::{self, MIB};
use crate::text::{self, pasted};
pub use event::Event;
pub use fields::{NotNegative, Setting};
pub use recorder::Recorder;

const MAX_REPLAY_BYTES: u64 = 256 * MIB;

/// Returns the events in a replay file, each with its line number.
pub fn read(path: &Path) -> Result<Vec<(usize, Event)>> {
    let name = path.display().to_string();
    let bytes = platform::user_files().read(path, "replay", MAX_REPLAY_BYTES)?;
    let text = pasted::normalize(&text::decode_strictly(&bytes, &name)?);
    let mut events = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        if !line.trim().is_empty() {
            let event = parse_line(line, files::folder_of(path));
            events.push((number, event.with_context(|| format!("{name}, line {number}"))?));
        }
    }
    Ok(events)
}

/// Returns the text of a replay file that has these events.
pub fn write(events: &[Event]) -> String {
    events.iter().filter_map(line::write).collect()
}

/// Parses one line. The file of an `open` event may be relative to the replay's `folder`.
fn parse_line(text: &str, folder: &Path) -> Result<Event> {
    let event = line::read(text)?;
    let Event::Open { scene: Source::File(name) } = &event else { return Ok(event) };
    let name = name.to_string_lossy();
    let scene = Source::find_near(&name, folder)?;
    if scene.path().is_some_and(|path| !platform::user_files().exists(path))
        && let Some(explanation) = pasted::explain_escape_in_path(&name, text)
    {
        bail!(explanation);
    }
    Ok(Event::Open { scene })
}
