//! Shows a camera and its scene from outside, through a second camera called the *observer*.
//!
//! A lesson's figure and the inspector's second view are both built from these parts.

pub mod camera_parts;
mod floor;
mod labels;
mod paths;
mod pen;
mod plot;
mod transform;
mod view;

pub use floor::{Floor, FloorStyle, axis_name, grid_number};
pub use labels::Label;
pub use pen::Pen;
pub use plot::{Plot, PlotAxis};
pub use transform::DisplayTransform;
pub use view::OutsideView;
