//! The command line. Its names are a contract.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use glam::{DVec2, DVec3, UVec2};
use orbitlens::camera::{Convention, Projection};

use crate::export::Language;

const EXAMPLES: &str = "\
Examples:
  orbitlens                                 The four triangles; press H for the controls
  orbitlens look-at --inspector             A lesson, with the camera seen from outside
  orbitlens part.stl                        Your own model
  orbitlens render cube -o cube.png         A picture, with no display needed
  orbitlens inspect --point 0.5,0,-2        The matrices, and one point's way to a pixel
  orbitlens explain '2.41 0 0 0  0 2.41 0 0  0 0 -1.1053 -2.1053  0 0 -1 0'";

/// No GPU draws a longer side, and no viewport needs one.
const LONGEST_SIDE: u32 = 1_000_000;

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
    /// Work out what camera made a projection matrix, and what is wrong with it
    Explain(ExplainArguments),
    /// List the built-in lessons
    Lessons,
}

#[derive(Args)]
pub struct SceneArguments {
    /// A lesson's name, a scene file, or a glTF, GLB, OBJ or STL model [default: orbit]
    pub scene: Option<PathBuf>,
    /// The picture's size in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<UVec2>,
    /// Switch to this projection, as its key would
    #[arg(long, ignore_case = true)]
    pub projection: Option<ProjectionName>,
    /// Look through one of a glTF file's cameras, by name or by number from 0
    #[arg(long, value_name = "NAME")]
    pub camera: Option<String>,
    /// Play the input in this replay file first
    #[arg(long, value_name = "FILE")]
    pub replay: Option<PathBuf>,
}

#[derive(Args)]
pub struct Multisampling {
    /// Samples for each pixel; 1 turns antialiasing off
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    pub msaa: u32,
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
    pub samples: Multisampling,
}

#[derive(Args)]
pub struct RenderArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    pub output: PathBuf,
    #[command(flatten)]
    pub samples: Multisampling,
}

#[derive(Args)]
pub struct InspectArguments {
    #[command(flatten)]
    pub scene: SceneArguments,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// The graphics API whose matrices to print
    #[arg(long, value_name = "C", default_value = "webgpu", ignore_case = true)]
    pub convention: ConventionName,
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
    /// Sixteen numbers in one argument, as you have them; or - for standard input
    #[arg(allow_hyphen_values = true)]
    pub matrix: String,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ProjectionName {
    #[value(alias = "ortho")]
    Orthographic,
    Perspective,
}

impl From<ProjectionName> for Projection {
    fn from(name: ProjectionName) -> Self {
        match name {
            ProjectionName::Orthographic => Self::Orthographic,
            ProjectionName::Perspective => Self::Perspective,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ConventionName {
    Webgpu,
    Opengl,
    Vulkan,
    Direct3d,
}

impl From<ConventionName> for Convention {
    fn from(name: ConventionName) -> Self {
        match name {
            ConventionName::Webgpu => Self::WebGpu,
            ConventionName::Opengl => Self::OpenGl,
            ConventionName::Vulkan => Self::Vulkan,
            ConventionName::Direct3d => Self::Direct3d,
        }
    }
}

fn size(text: &str) -> Result<UVec2, String> {
    let side =
        |side: &str| side.trim().parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.ok_or(format!("give a width and a height from 1 to {LONGEST_SIDE}, such as 800x600"))
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let number = |word: &str| word.trim().parse().ok().filter(|value: &f64| value.abs() <= 1e18);
    let all: Option<Vec<f64>> = text.replace('\u{2212}', "-").split(',').map(number).collect();
    all.and_then(|all| all.try_into().ok())
        .ok_or(format!("give {N} finite numbers with commas between them"))
}

fn vector(text: &str) -> Result<DVec3, String> {
    numbers(text).map(DVec3::from_array)
}

fn pixel(text: &str) -> Result<DVec2, String> {
    numbers(text).map(DVec2::from_array)
}
