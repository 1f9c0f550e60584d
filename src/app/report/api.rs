//! The graphics and computer vision APIs whose matrix conventions orbitlens supports.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use orbitlens::camera::Convention;

use crate::text::named_enum;

/// An API with its own matrix conventions. On the command line, its name is in lower case.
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
    /// Returns whether the API has a clip space. OpenCV has none, so it has no projection matrix.
    pub fn has_clip_space(self) -> bool {
        self != Self::Opencv
    }

    /// Returns a parser for an option that accepts only the APIs with a clip space.
    pub fn graphics_parser() -> impl TypedValueParser<Value = Self> {
        let apis = Self::value_variants().iter().filter(|api| api.has_clip_space());
        PossibleValuesParser::new(apis.filter_map(Self::to_possible_value))
            .try_map(|name| Self::from_str(&name, true))
    }

    /// Returns the API's convention. OpenCV uses Vulkan's, because y points down in both.
    pub fn convention(self) -> Convention {
        match self {
            Self::Webgpu => Convention::WebGpu,
            Self::Opengl => Convention::OpenGl,
            Self::Vulkan | Self::Opencv => Convention::Vulkan,
            Self::Direct3d => Convention::Direct3d,
        }
    }
}
