//! The `orbitlens` application. `docs/architecture.md` follows an event from here to a pixel.

mod app;
mod cli;
mod explain;
mod export;
mod files;
mod inspector;
mod render;
mod scene;
mod session;
mod text;

use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    match cli::run(Instant::now()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            files::say(&format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}
