//! The options of the window. They come from the command line, or from the address of the web page.

use std::path::PathBuf;

use crate::gpu::GpuOptions;
use crate::session::Startup;

// The doc comments on these fields are the text of `--help`.
#[derive(Default, clap::Args)]
pub struct Options {
    #[command(flatten)]
    pub startup: Startup,
    /// Start with the inspector open
    #[arg(long)]
    pub inspector: bool,
    /// Write all input to a new replay file
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// Print `inspect`'s JSON when the window closes
    #[arg(long)]
    pub print_camera: bool,
    /// Draw N frames without vsync, print their times and exit
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub frames: Option<u32>,
    #[command(flatten)]
    pub gpu: GpuOptions,
    /// An error to show once the first scene is open, such as a mistake in the page's address.
    #[arg(skip)]
    pub initial_error: Option<String>,
}
