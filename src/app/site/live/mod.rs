//! The part of the site that runs in the reader's browser.
//!
//! [`reader::Reader`] owns the state of every step, and needs neither a GPU nor a browser. Sliders
//! and questions therefore work even in a browser that cannot draw the figure. `drawing.rs` draws
//! the figure of one step, and `exports.rs` has the functions that the page's script calls.

#![cfg_attr(
    not(target_family = "wasm"),
    allow(dead_code, reason = "on the desktop, only tests use this")
)]

#[cfg(target_family = "wasm")]
mod drawing;
#[cfg(target_family = "wasm")]
mod exports;
mod figure;
mod reader;
#[cfg(test)]
mod tests;
mod visit;
