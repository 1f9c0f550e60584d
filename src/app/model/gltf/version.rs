//! Checks that this reader supports a file's glTF version and its required extensions.

use anyhow::{Result, bail, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::json::to_text;
use crate::text::excerpt;

/// The name prefixes of the extensions that a file may require. Each of these extensions is either
/// implemented, or affects only things that are never drawn.
const SUPPORTED_EXTENSION_PREFIXES: [&str; 21] = [
    "KHR_meshopt_compression",
    "EXT_meshopt_compression",
    "KHR_draco_mesh_compression",
    "KHR_mesh_quantization",
    "EXT_mesh_gpu_instancing",
    "KHR_node_",
    "KHR_materials_",
    "EXT_materials_",
    "KHR_texture_",
    "EXT_texture_",
    "MSFT_texture_",
    "MSFT_packing_",
    "KHR_lights_",
    "EXT_lights_",
    "KHR_animation_",
    "KHR_techniques_",
    "KHR_xmp",
    "KHR_audio",
    "KHR_interactivity",
    "KHR_physics_",
    "KHR_implicit_shapes",
];

/// The properties that say what a file requires of its reader.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Requirements {
    asset: Asset,
    #[serde(default)]
    extensions_required: Vec<String>,
}

/// The `asset` object of a file. Its versions should be strings, but they are read as any JSON
/// value because some exporters write numbers.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Asset {
    version: Value,
    min_version: Option<Value>,
}

impl Requirements {
    /// Returns an error that names the first unsupported version or extension, if there is one.
    pub fn check(&self) -> Result<()> {
        let version = to_text(&self.asset.version);
        ensure!(
            version.starts_with('2'),
            "the file is glTF {}; export it as glTF 2.0",
            excerpt(&version)
        );
        if let Some(min_version) = self.asset.min_version.as_ref().map(to_text)
            && min_version.parse().is_ok_and(|number: f64| number > 2.0)
        {
            bail!("the file requires glTF {}; export it as glTF 2.0", excerpt(&min_version));
        }
        if let Some(name) = self.extensions_required.iter().find(|name| !is_supported(name)) {
            bail!(
                "the file requires the unsupported extension {}; \
                 export it without that compression or extension",
                excerpt(name)
            );
        }
        Ok(())
    }
}

fn is_supported(extension: &str) -> bool {
    SUPPORTED_EXTENSION_PREFIXES.iter().any(|prefix| extension.starts_with(prefix))
}
