//! The `orbitlens` application. `docs/architecture.md` follows an event from here to a pixel.

mod cli;
mod document;
mod explain;
mod formula;
mod gpu;
mod lesson;
mod model;
mod platform;
mod render;
mod report;
mod scene;
mod session;
mod text;
mod ui;
mod window;

use std::time::Instant;

fn main() {
    if let Err(error) = cli::run(Instant::now()) {
        platform::log::fatal(&error);
    }
}
