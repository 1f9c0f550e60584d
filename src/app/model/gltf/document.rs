//! The parts of a glTF document that are used. Each item is parsed only when something refers to
//! it, so what is never shown cannot refuse the file.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use crate::model::malformed;
use crate::text::excerpt;

/// Required extensions that begin like this are read, or change only what is never drawn.
const KNOWN: [&str; 21] = [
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

/// An index or a count. JSON may write it as 3.0.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "f64")]
pub struct Whole(pub usize);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let whole = number >= 0.0 && number.fract() == 0.0;
        whole
            .then_some(Self(number as usize))
            .ok_or_else(|| format!("{number} is no index or count"))
    }
}

/// A name or a version, which a file may write as a number or as anything else.
#[derive(Clone, Deserialize)]
#[serde(from = "Value")]
pub struct Label(pub Arc<str>);

impl From<Value> for Label {
    fn from(value: Value) -> Self {
        Self(value.as_str().map_or_else(|| value.to_string().into(), Arc::from))
    }
}

/// One of the document's arrays, with its items still as text.
#[derive(Default, Deserialize)]
pub struct List<'a>(#[serde(borrow)] Option<Vec<&'a RawValue>>);

impl<'a> List<'a> {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, Vec::len)
    }

    pub fn get<T: Deserialize<'a>>(&self, Whole(index): Whole, kind: &str) -> Result<T> {
        let item = self.0.as_ref().and_then(|items| items.get(index));
        let absent = || malformed(format!("it has a bad index: there is no {kind} {index}"));
        let item = serde_json::from_str(item.ok_or_else(absent)?.get());
        item.map_err(|cause| malformed(format!("{kind} {index} is not valid ({})", quoted(cause))))
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
pub struct Document<'a> {
    pub scene: Option<Whole>,
    pub scenes: List<'a>,
    pub nodes: List<'a>,
    pub meshes: List<'a>,
    pub materials: List<'a>,
    pub skins: List<'a>,
    pub cameras: List<'a>,
    pub accessors: List<'a>,
    pub buffer_views: List<'a>,
    pub buffers: List<'a>,
    pub animations: List<'a>,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let invalid = |cause: serde_json::Error| match cause.is_eof() {
            true => anyhow!("it is cut off ({cause}); export or download it again"),
            false => malformed(format!("it is not valid glTF ({})", quoted(cause))),
        };
        let text = text.trim_end_matches('\0');
        serde_json::from_str::<Needs>(text).map_err(invalid)?.check()?;
        serde_json::from_str(text).map_err(invalid)
    }
}

/// What a file asks of its reader. It is read first, since another version's lists would not parse.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Needs {
    asset: Asset,
    #[serde(default)]
    extensions_required: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Asset {
    version: Label,
    min_version: Option<Label>,
}

impl Needs {
    fn check(&self) -> Result<()> {
        let Asset { version: Label(version), min_version } = &self.asset;
        ensure!(version.starts_with('2'), "it is glTF {}; export it as glTF 2.0", excerpt(version));
        if let Some(Label(least)) = min_version
            && least.parse().is_ok_and(|least: f64| least > 2.0)
        {
            bail!("it needs a reader of glTF {}; export it as glTF 2.0", excerpt(least));
        }
        let is_known = |name: &str| KNOWN.iter().any(|start| name.starts_with(start));
        if let Some(name) = self.extensions_required.iter().find(|name| !is_known(name)) {
            bail!(
                "it needs the unsupported extension {}; \
                 export it without that compression or extension",
                excerpt(name)
            );
        }
        Ok(())
    }
}

fn quoted(cause: serde_json::Error) -> String {
    excerpt(&cause.to_string())
}

/// A GLB's JSON, and its binary chunk if it has one.
pub fn split_glb(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>)> {
    let word = |bytes: &[u8], at: usize| {
        Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
    };
    ensure!(word(bytes, 4) != Some(1), "it is glTF 1; export it as glTF 2.0");
    let cut_off = "it is cut off, or its header is wrong; export or download it again";
    let mut rest = word(bytes, 8).and_then(|length| bytes.get(12..length)).context(cut_off)?;
    let (mut json, mut binary) = (None, None);
    while rest.len() >= 8 && binary.is_none() {
        let (chunk, after) =
            word(rest, 0).and_then(|length| rest[8..].split_at_checked(length)).context(cut_off)?;
        match &rest[4..8] {
            b"JSON" => json = json.or(Some(chunk)),
            b"BIN\0" => binary = Some(chunk),
            _ => {}
        }
        rest = after;
    }
    Ok((json.context(cut_off)?, binary))
}

pub type Attributes = HashMap<String, Whole>;

/// A scene, whose children are its `nodes`; or a node, for its children alone.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Parent {
    #[serde(alias = "nodes")]
    pub children: Vec<Whole>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Node {
    pub name: Option<Label>,
    pub children: Vec<Whole>,
    pub matrix: Option<[f64; 16]>,
    pub translation: [f64; 3],
    pub rotation: [f64; 4],
    pub scale: Option<[f64; 3]>,
    pub mesh: Option<Whole>,
    pub skin: Option<Whole>,
    pub camera: Option<Whole>,
    pub weights: Option<Vec<f64>>,
    pub extensions: Extensions,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Mesh {
    pub name: Option<Label>,
    pub primitives: Vec<Primitive>,
    pub weights: Vec<f64>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Primitive {
    pub attributes: Attributes,
    pub indices: Option<Whole>,
    pub material: Option<Whole>,
    pub mode: Option<Whole>,
    pub targets: Vec<Attributes>,
    pub extensions: Extensions,
}

#[derive(Default, Deserialize)]
pub struct Extensions {
    #[serde(rename = "KHR_draco_mesh_compression")]
    pub draco: Option<Extension>,
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Option<Extension>,
    #[serde(rename = "KHR_node_visibility")]
    pub visibility: Option<Extension>,
}

/// The keys of all three.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Extension {
    pub buffer_view: Option<Whole>,
    pub attributes: Attributes,
    pub visible: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Skin {
    pub joints: Vec<Whole>,
    pub inverse_bind_matrices: Option<Whole>,
}
