//! The images of a step: its figure, and the camera's picture.
//!
//! The *figure* is the step's 2D or 3D diagram. It consists of *marks*, such as points and lines.
//! The *picture* is the image that the lesson's camera renders.
//!
//! [`Panes`] shows both in given rectangles, and the lesson page puts the panes beside the step's
//! text. A [`Sheet`] shows the figure and the picture without the text. A sheet is used for
//! `render --figure`, and for both the pre-rendered and the interactive figures of the site.

mod canvas;
mod context;
mod export;
mod framing_cache;
mod panes;
mod picture_panel;
mod sheet;

pub use canvas::{SheetCanvas, SheetFormat};
pub use context::{CAPTION_HEIGHT, FigureContext, TEXT_SIZE};
pub use export::FigureExporter;
pub use framing_cache::FramingCache;
pub use panes::{PaneAreas, Panes, captioned_picture_size};
pub use picture_panel::PictureArea;
pub use sheet::{Sheet, shows_picture};
