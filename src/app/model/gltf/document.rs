//! The JSON structure of a glTF file.
//!
//! The items of the top-level arrays stay as text until something refers to them, so an invalid
//! item that is never shown does not prevent the file from opening.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use anyhow::{Error, Result, anyhow};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::json::to_text;
use super::version::Requirements;
use crate::model::malformed;
use crate::text::excerpt;

/// A non-negative integer, such as an index or a count. JSON may write it as `3.0`.
///
/// A value that does not fit becomes `usize::MAX`, which fails every later range check.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "f64")]
pub struct Unsigned(pub usize);

impl TryFrom<f64> for Unsigned {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        if number >= 0.0 && number.fract() == 0.0 {
            Ok(Self(number as usize))
        } else {
            Err(format!("{number} is not a valid index or count"))
        }
    }
}

impl fmt::Display for Unsigned {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The name of an item. Any JSON value is accepted, because some exporters write a number.
#[derive(Clone, Deserialize)]
#[serde(from = "Value")]
pub struct Name(pub Arc<str>);

impl From<Value> for Name {
    fn from(value: Value) -> Self {
        Self(to_text(&value).into())
    }
}

/// A top-level array whose items have not been parsed.
#[derive(Default, Deserialize)]
pub struct RawArray<'a>(#[serde(borrow)] Option<Vec<&'a RawValue>>);

impl<'a> RawArray<'a> {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, Vec::len)
    }

    /// Parses one item. `kind` names the type of the item in error messages.
    ///
    /// Every call scans the item's whole text, including its `extras` (application-specific data of
    /// any size). If many items can refer to this item, the caller must cache the result.
    pub fn parse<T: Deserialize<'a>>(&self, index: Unsigned, kind: &str) -> Result<T> {
        let items = self.0.as_deref().unwrap_or_default();
        let item = items.get(index.0).ok_or_else(|| missing_item(kind, index))?;
        serde_json::from_str(item.get()).map_err(|cause| {
            malformed(format!("{kind} {index} is not valid ({})", excerpt(&cause.to_string())))
        })
    }
}

/// Returns the error for an index beyond the end of a top-level array.
pub fn missing_item(kind: &str, index: Unsigned) -> Error {
    malformed(format!("bad index: there is no {kind} {index}"))
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub struct Document<'a> {
    pub scene: Option<Unsigned>,
    pub scenes: RawArray<'a>,
    pub nodes: RawArray<'a>,
    pub meshes: RawArray<'a>,
    pub materials: RawArray<'a>,
    pub skins: RawArray<'a>,
    pub cameras: RawArray<'a>,
    pub accessors: RawArray<'a>,
    pub buffer_views: RawArray<'a>,
    pub buffers: RawArray<'a>,
    pub animations: RawArray<'a>,
}

impl<'a> Document<'a> {
    /// Parses the top level of the JSON, and checks the version and the required extensions.
    pub fn parse(text: &'a str) -> Result<Self> {
        let text = text.trim_end_matches('\0');
        // The version is checked first, because a glTF 1 file has a different structure. Parsing it
        // as glTF 2 would fail with a less helpful error.
        let requirements: Requirements = serde_json::from_str(text).map_err(invalid_json)?;
        requirements.check()?;
        serde_json::from_str(text).map_err(invalid_json)
    }
}

fn invalid_json(cause: serde_json::Error) -> Error {
    if cause.is_eof() {
        anyhow!("the file is truncated ({cause}); export or download it again")
    } else {
        malformed(format!("the file is not valid glTF ({})", excerpt(&cause.to_string())))
    }
}

/// Maps attribute names, such as `POSITION`, to accessor indices or to Draco attribute IDs.
pub type Attributes = HashMap<String, Unsigned>;

/// The root nodes of a scene, or the children of a node, without any other property.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Parent {
    #[serde(alias = "nodes")]
    pub children: Vec<Unsigned>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Node {
    pub name: Option<Name>,
    pub children: Vec<Unsigned>,
    /// The local transform in column-major order. It overrides the next three fields.
    pub matrix: Option<Box<[f64; 16]>>,
    pub translation: [f64; 3],
    pub rotation: [f64; 4],
    pub scale: Option<[f64; 3]>,
    pub mesh: Option<Unsigned>,
    pub skin: Option<Unsigned>,
    pub camera: Option<Unsigned>,
    /// Morph target weights that override those of the mesh.
    pub weights: Option<Vec<f64>>,
    pub extensions: NodeExtensions,
}

#[derive(Default, Deserialize)]
pub struct NodeExtensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Option<Box<InstancingExtension>>,
    #[serde(rename = "KHR_node_visibility")]
    pub visibility: Option<VisibilityExtension>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct InstancingExtension {
    pub attributes: Attributes,
}

#[derive(Deserialize)]
pub struct VisibilityExtension {
    pub visible: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Mesh {
    pub name: Option<Name>,
    pub primitives: Vec<Primitive>,
    /// The default morph target weights.
    pub weights: Vec<f64>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Primitive {
    pub attributes: Attributes,
    pub indices: Option<Unsigned>,
    pub material: Option<Unsigned>,
    pub mode: Option<Unsigned>,
    pub targets: Vec<MorphTarget>,
    pub extensions: PrimitiveExtensions,
}

#[derive(Deserialize)]
pub struct MorphTarget {
    /// The accessor of the vertex displacements.
    #[serde(rename = "POSITION")]
    pub position: Option<Unsigned>,
}

#[derive(Default, Deserialize)]
pub struct PrimitiveExtensions {
    #[serde(rename = "KHR_draco_mesh_compression")]
    pub draco: Option<Box<DracoExtension>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct DracoExtension {
    pub buffer_view: Option<Unsigned>,
    pub attributes: Attributes,
}
