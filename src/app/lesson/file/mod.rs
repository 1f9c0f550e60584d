//! Reads the `[[step]]` and `[symbols]` tables of a lesson file.

mod figure;
mod legacy;
mod page;
mod sliders;
pub mod steps;
mod symbols;
