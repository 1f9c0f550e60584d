//! The `orbitlens` application. `docs/architecture.md` follows an event from here to a pixel.

// Some code is used only by the commands of the desktop program. The linker removes it.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

#[cfg(not(target_family = "wasm"))]
mod cli;
mod document;
mod explain;
mod formula;
mod gpu;
mod lesson;
mod model;
mod platform;
#[cfg(any(test, target_family = "wasm"))]
mod playground;
mod render;
mod report;
mod scene;
mod session;
mod site;
mod text;
mod ui;
mod window;

#[cfg(not(target_family = "wasm"))]
fn main() {
    if let Err(error) = cli::run(platform::Instant::now()) {
        platform::log::fatal(&error);
    }
}

/// In a browser, the page starts the application through `playground/exports.rs` instead.
#[cfg(target_family = "wasm")]
fn main() {}
