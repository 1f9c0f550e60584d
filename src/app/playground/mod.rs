//! The entry point in a browser. It has the role that `cli/` has on the desktop.

mod address;
#[cfg(target_family = "wasm")]
mod exports;
