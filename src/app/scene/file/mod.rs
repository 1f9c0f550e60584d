//! Reads and writes the `[camera]`, `[controls]` and `[[object]]` tables of a scene file.

pub mod camera;
pub mod controls;
mod keys;
pub mod objects;
pub mod table;
