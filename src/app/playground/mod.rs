//! The entry point of the browser version. The entry point of the desktop version is in `cli/`.

mod address;
#[cfg(target_family = "wasm")]
mod exports;
