//! The command line. Its names are a contract.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use glam::{DVec2, DVec3, UVec2};
use orbitlens::camera::Projection;

use crate::report::Api;
use crate::report::code::Language;
use crate::text::values::{pixel, size, vector};
use crate::text::{Words, meaning};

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
    pub window: WindowArguments,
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
pub struct SceneArguments {
    /// A lesson's name, a scene file, or a glTF, GLB, OBJ or STL model [default: orbit]
    pub scene: Option<PathBuf>,
    /// The picture's size in pixels [default: 1280x720, or less for a window on a small monitor]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<UVec2>,
    /// Switch to this projection, as its key would
    #[arg(long, ignore_case = true, value_parser = projection())]
    pub projection: Option<Projection>,
    /// Look through one of a glTF file's cameras, by name or by number from 0
    #[arg(long, value_name = "NAME")]
    pub camera: Option<String>,
    /// The axis that is up; most STL and CAD files have z [default: the scene's own, or y]
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    pub up: Option<Axis>,
    /// Open the lesson at this step, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub step: Option<u32>,
    /// Play the input in this replay file first
    #[arg(long, value_name = "FILE")]
    pub replay: Option<PathBuf>,
}

#[derive(Args)]
pub struct GpuArguments {
    /// Samples for each pixel; 1 turns antialiasing off
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    pub msaa: u32,
    /// Say which graphics adapter draws, and why any other failed
    #[arg(long)]
    pub verbose: bool,
}

#[derive(Args)]
pub struct WindowArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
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
    pub gpu: GpuArguments,
}

#[derive(Args)]
pub struct RenderArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    pub output: PathBuf,
    #[command(flatten)]
    pub gpu: GpuArguments,
}

#[derive(Args)]
pub struct InspectArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// The graphics API whose matrices to print
    #[arg(long, value_name = "C", default_value = "webgpu", ignore_case = true, value_parser = graphics_api())]
    pub convention: Api,
    /// Follow this world point to its pixel (may be repeated)
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub point: Vec<DVec3>,
    /// Follow this direction to its vanishing point (may be repeated)
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = vector)]
    pub direction: Vec<DVec3>,
    /// Cast a ray through this pixel (may be repeated)
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = pixel)]
    pub pixel: Vec<DVec2>,
    /// Print the camera as source code instead
    #[arg(long, value_name = "FOR", ignore_case = true, conflicts_with_all = ["json", "convention", "point", "direction", "pixel"])]
    pub code: Option<Language>,
}

#[derive(Args)]
pub struct ExplainArguments {
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// A projection, its inverse, a view, a product PV or intrinsics K, in one argument and as you
    /// have it; or - for standard input
    #[arg(allow_hyphen_values = true, required_unless_present_any = ["view", "pose"])]
    pub matrix: Option<String>,
    /// The view, from the world to the camera: 16 numbers, or the top 12 by rows
    #[arg(long, value_name = "MATRIX", allow_hyphen_values = true)]
    pub view: Option<String>,
    /// The same, from the camera to the world
    #[arg(long, value_name = "MATRIX", allow_hyphen_values = true, conflicts_with = "view")]
    pub pose: Option<String>,
    /// The API that the matrices are for
    #[arg(long, value_name = "C", default_value = "webgpu", ignore_case = true)]
    pub convention: Api,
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

#[derive(Clone, Copy, ValueEnum)]
pub enum Axis {
    X,
    Y,
    Z,
}

fn projection() -> impl TypedValueParser<Value = Projection> {
    let words = [PossibleValue::new("orthographic").alias("ortho"), "perspective".into()];
    PossibleValuesParser::new(words).try_map(|word| meaning(&Projection::words(), &word))
}

fn graphics_api() -> impl TypedValueParser<Value = Api> {
    let apis = Api::value_variants().iter().filter(|api| api.has_clip_space());
    PossibleValuesParser::new(apis.filter_map(Api::to_possible_value))
        .try_map(|word| meaning(&Api::words(), &word))
}
