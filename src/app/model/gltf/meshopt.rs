//! `EXT_meshopt_compression` and `KHR_meshopt_compression`, which compress a buffer view.

use anyhow::{Result, anyhow};
use meshoptimizer_rs::{Workspace, codec};
use serde::Deserialize;

use super::document::Unsigned;

/// The extension object of a compressed buffer view.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CompressedView {
    pub buffer: Unsigned,
    #[serde(default)]
    pub byte_offset: Unsigned,
    pub byte_length: Unsigned,
    byte_stride: Unsigned,
    count: Unsigned,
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

impl CompressedView {
    /// Returns the size in bytes that [`Self::decode`] will allocate.
    pub fn decoded_size(&self) -> usize {
        self.count.0.saturating_mul(self.byte_stride.0)
    }

    /// Decompresses `bytes` and applies the view's filter.
    pub fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let count = self.count.0;
        let stride = self.byte_stride.0;
        let mut workspace = Workspace::default();
        let decode = match self.mode {
            Mode::Attributes => codec::decode_vertex_buffer,
            Mode::Triangles => codec::decode_index_buffer,
            Mode::Indices => codec::decode_index_sequence,
        };
        let mut decoded = decode(count, stride, bytes, &mut workspace).map_err(invalid_data)?;
        let filter = match self.filter {
            None | Some(Filter::None) => return Ok(decoded),
            Some(Filter::Octahedral) => codec::decode_filter_oct,
            Some(Filter::Quaternion) => codec::decode_filter_quat,
            Some(Filter::Exponential) => codec::decode_filter_exp,
            Some(Filter::Color) => codec::decode_filter_color,
        };
        filter(&mut decoded, count, stride, &mut workspace).map_err(invalid_data)?;
        Ok(decoded)
    }
}

fn invalid_data(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!(
        "the meshopt data is truncated or malformed ({cause}); export or download the file again"
    )
}
