//! `EXT_meshopt_compression` and `KHR_meshopt_compression`, which compress a buffer view.

use anyhow::{Result, anyhow};
use meshoptimizer_rs::{Workspace, codec};
use serde::Deserialize;

use super::document::Whole;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Compressed {
    pub buffer: Whole,
    #[serde(default)]
    pub byte_offset: Whole,
    pub byte_length: Whole,
    byte_stride: Whole,
    count: Whole,
    mode: Mode,
    filter: Option<Filter>,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

impl Compressed {
    pub fn decoded_size(&self) -> usize {
        self.count.0.saturating_mul(self.byte_stride.0)
    }

    pub fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let (count, stride, workspace) =
            (self.count.0, self.byte_stride.0, &mut Workspace::default());
        let decode = match self.mode {
            Mode::Attributes => codec::decode_vertex_buffer,
            Mode::Triangles => codec::decode_index_buffer,
            Mode::Indices => codec::decode_index_sequence,
        };
        let decoded = decode(count, stride, bytes, workspace).and_then(|mut decoded| {
            let filter = match self.filter {
                None | Some(Filter::None) => return Ok(decoded),
                Some(Filter::Octahedral) => codec::decode_filter_oct,
                Some(Filter::Quaternion) => codec::decode_filter_quat,
                Some(Filter::Exponential) => codec::decode_filter_exp,
                Some(Filter::Color) => codec::decode_filter_color,
            };
            filter(&mut decoded, count, stride, workspace).map(|()| decoded)
        });
        decoded.map_err(|cause| {
            anyhow!(
                "its meshopt data is cut off or malformed ({cause}); export or download it again"
            )
        })
    }
}
