//! Converts a step to HTML. The style sheets in `web/site/` define the classes that are used here.

mod addresses;
mod context;
mod controls;
mod demo;
mod description;
mod formulas;
mod gestures;
mod line_breaks;
mod mathml;
mod prose;
mod step;
mod stills;
mod task;

pub use addresses::{Addresses, Linking, encode_for_url, page_file, term_id};
pub use context::StepContext;
pub use controls::value_at_position;
pub use demo::{DEMO_SWITCH, write_demo_controls};
pub use prose::TextWriter;
pub use step::{write_figure, write_step, write_title};
pub use stills::{FigureSize, write_thumbnail};
