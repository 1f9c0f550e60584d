//! Buffers and buffer views. Each is loaded or decompressed once, when it is first needed.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;
use serde::Deserialize;

use super::cache::Cache;
use super::document::{Document, Unsigned};
use super::meshopt::CompressedView;
use crate::model::{LoadContext, MAX_BYTES, malformed};
use crate::platform::files::MIB;

/// The number of vertices or instances that [`Buffers::check_count`] always accepts, however small
/// the file is.
const MAX_COUNT_WITHOUT_DATA: usize = 1 << 18;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Buffer<'a> {
    #[serde(borrow)]
    uri: Option<Uri<'a>>,
    byte_length: Unsigned,
}

/// A URI. It is borrowed from the JSON if possible, to avoid copying a data URI, which contains a
/// whole buffer.
#[derive(Deserialize)]
struct Uri<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct BufferView {
    buffer: Unsigned,
    #[serde(default)]
    byte_offset: Unsigned,
    byte_length: Unsigned,
    #[serde(default)]
    byte_stride: Unsigned,
    #[serde(default)]
    extensions: BufferViewExtensions,
}

#[derive(Default, Deserialize)]
struct BufferViewExtensions {
    #[serde(rename = "KHR_meshopt_compression", alias = "EXT_meshopt_compression")]
    meshopt: Option<CompressedView>,
}

/// The contents of a buffer view.
pub struct ViewData<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// The distance between elements in bytes, or 0 if they are tightly packed.
    pub stride: usize,
}

pub struct Buffers<'a> {
    document: &'a Document<'a>,
    /// The binary chunk of a GLB file.
    binary_chunk: Option<&'a [u8]>,
    folder: &'a Path,
    context: &'a LoadContext,
    buffers: Cache<Cow<'a, [u8]>>,
    views: Cache<ViewData<'a>>,
    /// The total size, in bytes, of the buffers that have been loaded.
    loaded_bytes: Cell<usize>,
    /// The size of the loaded buffers plus the size of the decompressed buffer views.
    total_bytes: Cell<usize>,
}

impl<'a> Buffers<'a> {
    pub fn new(
        document: &'a Document<'a>,
        binary_chunk: Option<&'a [u8]>,
        folder: &'a Path,
        context: &'a LoadContext,
    ) -> Self {
        Self {
            document,
            binary_chunk,
            folder,
            context,
            buffers: Cache::new(&document.buffers, "buffer"),
            views: Cache::new(&document.buffer_views, "buffer view"),
            loaded_bytes: Cell::new(0),
            total_bytes: Cell::new(0),
        }
    }

    /// Returns the contents of a buffer view, decompressed if necessary.
    pub fn view(&'a self, index: Unsigned) -> Result<&'a ViewData<'a>> {
        self.views.get_or_read(index, || self.read_view(index))
    }

    /// Returns the size of the buffers that have been loaded so far, before decompression.
    pub fn loaded_bytes(&self) -> usize {
        self.loaded_bytes.get()
    }

    /// Checks that a number of vertices or instances is plausible for the amount of data.
    ///
    /// An accessor without a buffer view consists of zeros and takes no space in the file, so no
    /// range check limits its count.
    pub fn check_count(&self, count: usize) -> Result<()> {
        let limit = self.total_bytes.get().max(MAX_COUNT_WITHOUT_DATA);
        ensure!(
            count <= limit,
            malformed(format!(
                "a count of {count} exceeds the limit of {limit} for a file of this size"
            ))
        );
        Ok(())
    }

    fn read_view(&'a self, index: Unsigned) -> Result<ViewData<'a>> {
        let view: BufferView = self.document.buffer_views.parse(index, "buffer view")?;
        let slice = |buffer: Unsigned, offset: Unsigned, length: Unsigned| {
            let buffer = self.buffers.get_or_read(buffer, || self.read_buffer(buffer))?;
            let bytes = buffer.get(offset.0..).and_then(|rest| rest.get(..length.0));
            bytes.ok_or_else(|| {
                malformed(format!("buffer view {index} extends past the end of its buffer"))
            })
        };
        let bytes = match &view.extensions.meshopt {
            None => Cow::Borrowed(slice(view.buffer, view.byte_offset, view.byte_length)?),
            Some(meshopt) => {
                self.add_to_total(meshopt.decoded_size())?;
                let encoded = slice(meshopt.buffer, meshopt.byte_offset, meshopt.byte_length)?;
                Cow::Owned(meshopt.decode(encoded)?)
            }
        };
        Ok(ViewData { bytes, stride: view.byte_stride.0 })
    }

    fn read_buffer(&self, index: Unsigned) -> Result<Cow<'a, [u8]>> {
        let buffer: Buffer<'_> = self.document.buffers.parse(index, "buffer")?;
        let bytes = match (buffer.uri, self.binary_chunk) {
            (Some(Uri(uri)), _) => {
                Cow::Owned(self.read_uri(&uri).with_context(|| format!("buffer {index}"))?)
            }
            (None, Some(chunk)) if index.0 == 0 => Cow::Borrowed(chunk),
            (None, _) => bail!(malformed(format!("buffer {index} has no data"))),
        };
        let size = bytes.len();
        let declared_size = buffer.byte_length.0;
        ensure!(
            size >= declared_size,
            "buffer {index} is truncated at {size} of {declared_size} bytes; copy it again"
        );
        self.add_to_total(size)?;
        self.loaded_bytes.set(self.loaded_bytes.get() + size);
        Ok(bytes)
    }

    /// Returns the contents of a data URI, or of the file that a relative URI refers to.
    fn read_uri(&self, uri: &str) -> Result<Vec<u8>> {
        if let Some(data_uri) = uri.strip_prefix("data:") {
            return decode_data_uri(data_uri);
        }
        let name = percent_decode_str(uri).decode_utf8_lossy();
        let path = self.context.resolve(self.folder, &name)?;
        self.context.files.read(&path, "buffer", MAX_BYTES)
    }

    /// Adds to the total size of the data, and returns an error if that exceeds the limit.
    fn add_to_total(&self, bytes: usize) -> Result<()> {
        self.total_bytes.set(self.total_bytes.get().saturating_add(bytes));
        ensure!(
            self.total_bytes.get() as u64 <= MAX_BYTES,
            "the buffers exceed the limit of {} MiB; simplify the model",
            MAX_BYTES / MIB
        );
        Ok(())
    }
}

/// Decodes the part of a data URI that follows `data:`.
fn decode_data_uri(uri: &str) -> Result<Vec<u8>> {
    let (media_type, data) = uri.split_once(',').unwrap_or_default();
    if !media_type.to_ascii_lowercase().ends_with(";base64") {
        return Ok(percent_decode_str(data).collect());
    }
    let config =
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let base64 = GeneralPurpose::new(&base64::alphabet::STANDARD, config);
    if let Ok(bytes) = base64.decode(data) {
        return Ok(bytes);
    }
    // Percent escapes and line breaks are rare. They are removed only after a failure, because
    // removing them needs a copy of the whole text.
    let cleaned: Vec<u8> =
        percent_decode_str(data).filter(|byte| !byte.is_ascii_whitespace()).collect();
    base64.decode(cleaned).map_err(|_| malformed("the embedded data is not valid base64"))
}
