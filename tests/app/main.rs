//! The application, run as a user runs it. Tests that need a GPU, a display or another language
//! are ignored by plain `cargo test`; `scripts/test` installs what they need and runs them.

#![allow(clippy::unwrap_used)]

mod commands;
mod explain;
mod export;
mod fixtures;
mod large_gltf;
mod layers;
mod lessons;
mod model_cases;
mod models;
mod odd_models;
mod pictures;
mod reference;
mod replay;
mod scene_file;
mod site;
mod support;
#[cfg(target_os = "linux")]
mod window;
