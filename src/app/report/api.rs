//! The APIs that matrices may be for.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use orbitlens::camera::Convention;

use crate::text::named_enum;

/// On the command line, each is its name in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
pub enum Api {
    #[default]
    Webgpu,
    Opengl,
    Vulkan,
    Direct3d,
    Opencv,
}

named_enum! { Api { Webgpu: "WebGPU", Opengl: "OpenGL", Vulkan: "Vulkan", Direct3d: "Direct3D", Opencv: "OpenCV" } }

impl Api {
    /// OpenCV has no clip space, so a camera has no projection matrix for it.
    pub fn has_clip_space(self) -> bool {
        self != Self::Opencv
    }

    /// For an option that takes only those with a clip space.
    pub fn graphics_parser() -> impl TypedValueParser<Value = Self> {
        let apis = Self::value_variants().iter().filter(|api| api.has_clip_space());
        PossibleValuesParser::new(apis.filter_map(Self::to_possible_value))
            .try_map(|word| Self::from_str(&word, true))
    }

    /// OpenCV's y points down, as Vulkan's does.
    pub fn convention(self) -> Convention {
        match self {
            Self::Webgpu => Convention::WebGpu,
            Self::Opengl => Convention::OpenGl,
            Self::Vulkan | Self::Opencv => Convention::Vulkan,
            Self::Direct3d => Convention::Direct3d,
        }
    }
}
