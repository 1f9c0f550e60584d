//! The command line. Its names are a contract. The options that one part takes whole are declared
//! there, and flattened into here.

use std::path::PathBuf;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand};
use glam::{DVec3, UVec2};

use crate::gpu::GpuOptions;
use crate::report::code::Language;
use crate::report::{Api, Questions};
use crate::session::Startup;
use crate::text::values::{size, vector};
use crate::window;

const EXAMPLES: &str = "\
Examples:
  orbitlens                                 The four triangles; press H for the controls
  orbitlens orbit --step 1                  The first lesson; PageDown goes on
  orbitlens look-at --inspector             A lesson, with the camera seen from outside
  orbitlens part.stl                        Your own model
  orbitlens render cube -o cube.png         A picture, with no display needed
  orbitlens inspect --point 0.5,0,-2        The matrices, and one point's way to a pixel
  orbitlens explain '2.41 0 0 0  0 2.41 0 0  0 0 -1.1053 -2.1053  0 0 -1 0'";

/// Shows how a 3D camera works: orbit a scene, switch its projection and read its matrices.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: window::Options,
}

impl Arguments {
    /// A matrix may begin with a minus, so `explain` would take a misspelt option for one. A first
    /// pass that allows no such matrix finds those.
    pub fn read() -> Self {
        let strict = Self::command().mut_subcommand("explain", |explain| {
            explain.mut_arg("matrix", |matrix| matrix.allow_hyphen_values(false))
        });
        match strict.try_get_matches() {
            Err(error) if names_an_unknown_option(&error) => error.exit(),
            _ => Self::parse(),
        }
    }
}

fn names_an_unknown_option(error: &clap::Error) -> bool {
    let argument = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    let is_option =
        argument.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic));
    error.kind() == ErrorKind::UnknownArgument && is_option
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw a scene to a PNG file (needs no display)
    Render(RenderArguments),
    /// Print the camera and its matrices (needs no GPU)
    Inspect(InspectArguments),
    /// Work out what camera made a matrix, and what is wrong with it
    Explain(ExplainArguments),
    /// List the built-in lessons
    Lessons {
        /// Print JSON, with the text of every step
        #[arg(long)]
        json: bool,
    },
}

#[derive(Args)]
pub struct RenderArguments {
    #[command(flatten)]
    pub startup: Startup,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    pub output: PathBuf,
    #[command(flatten)]
    pub gpu: GpuOptions,
}

#[derive(Args)]
pub struct InspectArguments {
    #[command(flatten)]
    pub startup: Startup,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub questions: Questions,
    /// Print the camera as source code instead
    #[arg(long, value_name = "FOR", ignore_case = true, conflicts_with_all = ["json", "convention", "point", "direction", "pixel"])]
    pub code: Option<Language>,
}

#[derive(Args)]
pub struct ExplainArguments {
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// A projection, a view, a product PV, intrinsics K, an inverse, or text that labels them, in one
    /// argument and as you have it; or a file; or - for standard input
    #[arg(allow_hyphen_values = true, required_unless_present_any = ["view", "pose"])]
    pub matrix: Option<String>,
    /// The view, from the world to the camera: a matrix, or a quaternion (w first) and a translation
    #[arg(long, value_name = "MATRIX", allow_hyphen_values = true)]
    pub view: Option<String>,
    /// The same, from the camera to the world
    #[arg(long, value_name = "MATRIX", allow_hyphen_values = true, conflicts_with = "view")]
    pub pose: Option<String>,
    /// The API that the matrices are for [default: what their labels imply, or webgpu]
    #[arg(long, value_name = "C", ignore_case = true)]
    pub convention: Option<Api>,
    /// Give the same camera in this convention too
    #[arg(long, value_name = "C", ignore_case = true)]
    pub to: Option<Api>,
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<UVec2>,
    /// Where the camera was meant to be
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub eye: Option<DVec3>,
    /// A world point that was meant to be visible (may be repeated)
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub point: Vec<DVec3>,
}
