//! A glTF file's bytes. Each buffer is read, and each view decoded, when it is first needed.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use percent_encoding::percent_decode_str;
use serde::Deserialize;

use super::document::{Document, Whole};
use super::meshopt::Compressed;
use crate::model::{LoadContext, MAX_BYTES, malformed};
use crate::platform::files::MIB;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Buffer<'a> {
    #[serde(borrow)]
    uri: Option<Uri<'a>>,
    byte_length: Whole,
}

/// Borrowed where it can be, since it may hold the whole buffer.
#[derive(Deserialize)]
struct Uri<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct View {
    buffer: Whole,
    #[serde(default)]
    byte_offset: Whole,
    byte_length: Whole,
    #[serde(default)]
    byte_stride: Whole,
    #[serde(default)]
    extensions: ViewExtensions,
}

#[derive(Default, Deserialize)]
struct ViewExtensions {
    #[serde(rename = "KHR_meshopt_compression", alias = "EXT_meshopt_compression")]
    meshopt: Option<Compressed>,
}

pub struct Buffers<'a> {
    pub document: &'a Document<'a>,
    /// A GLB's binary chunk.
    embedded: Option<&'a [u8]>,
    folder: &'a Path,
    context: &'a LoadContext,
    /// One for each buffer.
    loaded: Vec<OnceCell<Cow<'a, [u8]>>>,
    /// One for each view, filled only if it is compressed.
    decoded: Vec<OnceCell<Vec<u8>>>,
    /// The bytes of both.
    total: Cell<usize>,
}

impl<'a> Buffers<'a> {
    pub fn new(
        document: &'a Document<'a>,
        embedded: Option<&'a [u8]>,
        folder: &'a Path,
        context: &'a LoadContext,
    ) -> Self {
        Self {
            document,
            embedded,
            folder,
            context,
            loaded: vec![OnceCell::new(); document.buffers.len()],
            decoded: vec![OnceCell::new(); document.buffer_views.len()],
            total: Cell::new(0),
        }
    }

    /// A buffer view's bytes, and its stride.
    pub fn view(&self, index: Whole) -> Result<(&[u8], usize)> {
        let view: View = self.document.buffer_views.get(index, "buffer view")?;
        let part = |buffer: Whole, Whole(offset): Whole, Whole(length): Whole| {
            let bytes = self.buffer(buffer)?.get(offset..).and_then(|rest| rest.get(..length));
            bytes.ok_or_else(|| {
                malformed(format!("buffer view {} reaches past the end of its buffer", index.0))
            })
        };
        let bytes = match (&view.extensions.meshopt, self.decoded[index.0].get()) {
            (None, _) => part(view.buffer, view.byte_offset, view.byte_length)?,
            (_, Some(decoded)) => decoded,
            (Some(meshopt), None) => {
                self.add_to_total(meshopt.decoded_size())?;
                let encoded = part(meshopt.buffer, meshopt.byte_offset, meshopt.byte_length)?;
                let decoded = meshopt.decode(encoded)?;
                self.decoded[index.0].get_or_init(|| decoded)
            }
        };
        Ok((bytes, view.byte_stride.0))
    }

    /// For a count of things that are each going to be built. An accessor of zeros takes no room, so
    /// only this keeps its count in proportion to the file.
    pub fn check_count(&self, count: usize) -> Result<()> {
        const ALWAYS_ALLOWED: usize = 1 << 18;
        let fits = count <= self.total.get().max(ALWAYS_ALLOWED);
        ensure!(fits, malformed(format!("a count of {count} is too large for the file")));
        Ok(())
    }

    fn buffer(&self, index: Whole) -> Result<&[u8]> {
        let number = index.0;
        if let Some(bytes) = self.loaded.get(number).and_then(OnceCell::get) {
            return Ok(bytes);
        }
        let buffer: Buffer<'_> = self.document.buffers.get(index, "buffer")?;
        let missing = || malformed(format!("buffer {number} is missing"));
        let bytes: Cow<'_, [u8]> = match buffer.uri {
            Some(Uri(uri)) => {
                fetch(&uri, self.folder, self.context).context(format!("buffer {number}"))?.into()
            }
            None => self.embedded.filter(|_| number == 0).ok_or_else(missing)?.into(),
        };
        let (size, promised) = (bytes.len(), buffer.byte_length.0);
        ensure!(
            size >= promised,
            "buffer {number} is cut off at {size} of {promised} bytes; copy it again"
        );
        self.add_to_total(size)?;
        Ok(self.loaded[number].get_or_init(|| bytes))
    }

    fn add_to_total(&self, bytes: usize) -> Result<()> {
        self.total.set(self.total.get().saturating_add(bytes));
        ensure!(
            self.total.get() as u64 <= MAX_BYTES,
            "its buffers pass the limit of {} MiB; simplify it",
            MAX_BYTES / MIB
        );
        Ok(())
    }
}

fn fetch(uri: &str, folder: &Path, context: &LoadContext) -> Result<Vec<u8>> {
    let Some(data) = uri.strip_prefix("data:") else {
        let name = percent_decode_str(uri).decode_utf8_lossy();
        return context.files.read(&context.resolve(folder, &name)?, "buffer", MAX_BYTES);
    };
    let (kind, data) = data.split_once(',').unwrap_or_default();
    if !kind.to_ascii_lowercase().ends_with(";base64") {
        return Ok(percent_decode_str(data).collect());
    }
    let lenient =
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let base64 = GeneralPurpose::new(&base64::alphabet::STANDARD, lenient);
    // Few have escapes or line breaks, and a copy without them is as large again.
    let plain =
        || Vec::from_iter(percent_decode_str(data).filter(|byte| !byte.is_ascii_whitespace()));
    let decoded = base64.decode(data).or_else(|_| base64.decode(plain()));
    decoded.map_err(|_| malformed("its embedded data is not valid base64"))
}
