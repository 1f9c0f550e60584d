//! The course as a static website. `docs/site.md` describes the result.
//!
//! - `markup/` converts a step to HTML.
//! - `generator/` runs on the desktop. It writes the pages, and a pre-rendered image of every
//!   figure.
//! - `live/` runs in the reader's browser. It owns the state of each step and draws the interactive
//!   figure.
//!
//! `live/` is the Rust code that is compiled to WebAssembly. It uses the same `markup/` code as the
//! generator. When the reader changes something, such as a slider, the page's JavaScript calls the
//! WebAssembly module. The module converts the step to HTML again, and returns the changed elements
//! to the JavaScript. The JavaScript only copies these changes into the page, and does none of the
//! lesson's calculations. An element that can change is called a [part](html::Part).

mod bundle;
#[cfg(not(target_family = "wasm"))]
mod generator;
mod html;
mod live;
mod markup;
#[cfg(not(target_family = "wasm"))]
mod math_font;

use std::sync::Arc;

use anyhow::Result;
use glam::DVec2;

use crate::document::{Document, Source};
use crate::session::{Event, Session};
#[cfg(not(target_family = "wasm"))]
pub use generator::{Options, write};

/// The viewport of every lesson's camera, in pixels. This size is the default of the `inspect`
/// command, and it does not depend on the reader's screen, so all readers see the same numbers.
const CAMERA_VIEWPORT: DVec2 = DVec2::new(1280.0, 720.0);

/// The version that a WebAssembly module must have to work with the pages that this program writes.
/// Increase the last number after you change which elements of a step's HTML can be updated (see
/// `html::Part`), or after you change the functions in `live/exports.rs`.
const RUNTIME_VERSION: &str = concat!("orbitlens ", env!("CARGO_PKG_VERSION"), " site runtime 1.");

/// Returns a session in which the step with the given `number` is open. If `number` is 0, the
/// session shows the lesson's 3D scene, and no step is open.
fn open_session(source: Source, document: &Arc<Document>, number: usize) -> Result<Session> {
    let mut session = Session::new(source, document.clone(), CAMERA_VIEWPORT)?;
    if let Some(index) = number.checked_sub(1) {
        session.apply(Event::step(index))?;
        session.apply(Event::Settle {})?;
    }
    Ok(session)
}
