//! A glTF file's buffers, and numbers out of them. Every range is checked before it is read, and
//! nothing is allocated for a count that a file only promises.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use serde::Deserialize;

use super::document::{Document, Whole};
use crate::files::{self, MIB};
use crate::model::{MAX_BYTES, beside, malformed};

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
}

/// An accessor, or the indices or the values of a sparse one.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Accessor {
    buffer_view: Option<Whole>,
    byte_offset: Whole,
    component_type: Whole,
    pub normalized: bool,
    pub count: Whole,
    #[serde(rename = "type")]
    shape: String,
    sparse: Option<Box<Sparse>>,
}

#[derive(Deserialize)]
struct Sparse {
    count: Whole,
    indices: Accessor,
    values: Accessor,
}

/// An accessor's elements, which are decoded as they are asked for.
#[derive(Clone, Default)]
pub struct Elements<'a> {
    /// Empty where all are zero.
    bytes: Cow<'a, [u8]>,
    stride: usize,
    /// glTF's number for the components' type.
    kind: usize,
    /// What a component is divided by.
    full: f64,
    pub components: usize,
    pub count: usize,
    /// The places that other values take, in order, and those values.
    sparse: Option<(Places, Box<Elements<'a>>)>,
}

/// Pairs of an element's index and its replacement's.
type Places = Vec<(usize, usize)>;

impl Elements<'_> {
    pub fn of_floats(values: Vec<f32>, components: usize, full: f64) -> Self {
        let count = values.len() / components;
        let bytes = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        Self { bytes, stride: 4 * components, kind: 5126, full, components, count, sparse: None }
    }

    /// The first `N` components of an element below `count`. Those that it lacks are 1.
    #[inline]
    pub fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        if let Some((places, values)) = &self.sparse
            && let Ok(found) = places.binary_search_by_key(&index, |(index, _)| *index)
        {
            let (_, replacement) = places[found];
            return values.get(replacement);
        }
        let Some(bytes) = self.bytes.get(index * self.stride..).filter(|bytes| !bytes.is_empty())
        else {
            return [0.0; N];
        };
        std::array::from_fn(|at| {
            let (two, four) = (|| bytes.as_chunks().0[at], || bytes.as_chunks().0[at]);
            let value: f64 = match self.kind {
                _ if at >= self.components => return 1.0,
                5120 => bytes[at].cast_signed().into(),
                5121 => bytes[at].into(),
                5122 => i16::from_le_bytes(two()).into(),
                5123 => u16::from_le_bytes(two()).into(),
                5125 => u32::from_le_bytes(four()).into(),
                _ => f32::from_le_bytes(four()).into(),
            };
            if self.full == 1.0 { value } else { (value / self.full).max(-1.0) }
        })
    }
}

pub struct Buffers<'a> {
    pub document: &'a Document<'a>,
    /// A GLB's binary chunk.
    embedded: Option<&'a [u8]>,
    folder: &'a Path,
    /// Each is read when it is first needed.
    loaded: Vec<OnceCell<Cow<'a, [u8]>>>,
    total: Cell<usize>,
}

impl<'a> Buffers<'a> {
    pub fn new(document: &'a Document<'a>, embedded: Option<&'a [u8]>, folder: &'a Path) -> Self {
        Self {
            document,
            embedded,
            folder,
            loaded: vec![OnceCell::new(); document.buffers.len()],
            total: Cell::new(0),
        }
    }

    /// An accessor with at least this many components.
    pub fn elements(&self, index: Whole, least: usize) -> Result<Elements<'_>> {
        let accessor = self.document.accessors.get(index, "accessor")?;
        self.read(&accessor, least).map_err(|cause| anyhow!("accessor {}: {cause:#}", index.0))
    }

    /// A buffer view's bytes, and its stride.
    pub fn view(&self, index: Whole) -> Result<(&[u8], usize)> {
        let view: View = self.document.buffer_views.get(index, "buffer view")?;
        let rest = self.buffer(view.buffer)?.get(view.byte_offset.0..);
        let bytes = rest.and_then(|rest| rest.get(..view.byte_length.0));
        let past =
            || malformed(format!("buffer view {} reaches past the end of its buffer", index.0));
        Ok((bytes.ok_or_else(past)?, view.byte_stride.0))
    }

    fn read(&self, accessor: &Accessor, least: usize) -> Result<Elements<'_>> {
        let shapes = [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4), ("MAT4", 16)];
        let components = shapes.into_iter().find(|(name, _)| *name == accessor.shape);
        let components = components.map_or(0, |(_, count)| count);
        ensure!(components >= least, malformed("it has too few components"));
        let mut elements = self.run(accessor, accessor, components, accessor.count.0)?;
        if let Some(Sparse { count: Whole(count), indices, values }) = accessor.sparse.as_deref() {
            let has_data = indices.buffer_view.and(values.buffer_view).is_some();
            ensure!(has_data, malformed("its sparse data is missing"));
            let indices = self.run(indices, indices, 1, *count)?;
            let mut places =
                Vec::from_iter((0..*count).map(|at| (indices.get::<1>(at)[0] as usize, at)));
            places.sort_unstable();
            let all_within = places.last().is_none_or(|(index, _)| *index < elements.count);
            ensure!(all_within, malformed("it has a bad sparse index"));
            elements.sparse =
                Some((places, self.run(values, accessor, components, *count)?.into()));
        }
        // Zeros take no room, so only this keeps their count in proportion to the file.
        let most = self.total.get().max(1 << 16);
        ensure!(elements.count <= most, malformed("its count is too large for the file"));
        Ok(elements)
    }

    /// The elements that lie at `place`, with the component type of `of`.
    fn run(
        &self,
        place: &Accessor,
        of: &Accessor,
        components: usize,
        count: usize,
    ) -> Result<Elements<'_>> {
        let (size, full) = match of.component_type.0 {
            5120 => (1, 127.0),
            5121 => (1, 255.0),
            5122 => (2, 32_767.0),
            5123 => (2, 65_535.0),
            5125 => (4, u32::MAX.into()),
            5126 => (4, 1.0),
            _ => bail!(malformed("its type is unknown")),
        };
        let full = if of.normalized { full } else { 1.0 };
        let zeros =
            Elements { kind: of.component_type.0, full, components, count, ..Elements::default() };
        let (Some(view), Some(last)) = (place.buffer_view, count.checked_sub(1)) else {
            return Ok(zeros);
        };
        let (bytes, stride) = self.view(view)?;
        let stride = stride.max(size * components);
        let length = last.checked_mul(stride).and_then(|most| most.checked_add(size * components));
        let bytes = length.and_then(|length| bytes.get(place.byte_offset.0..)?.get(..length));
        let past = || malformed(format!("its count of {count} reaches past the end of its buffer"));
        Ok(Elements { bytes: bytes.ok_or_else(past)?.into(), stride, ..zeros })
    }

    fn buffer(&self, index: Whole) -> Result<&[u8]> {
        let number = index.0;
        if let Some(bytes) = self.loaded.get(number).and_then(OnceCell::get) {
            return Ok(bytes);
        }
        let buffer: Buffer<'_> = self.document.buffers.get(index, "buffer")?;
        let missing = || malformed(format!("buffer {number} is missing"));
        let bytes: Cow<'_, [u8]> = match buffer.uri {
            Some(Uri(uri)) => fetch(&uri, self.folder).context(format!("buffer {number}"))?.into(),
            None => self.embedded.filter(|_| number == 0).ok_or_else(missing)?.into(),
        };
        let (size, promised) = (bytes.len(), buffer.byte_length.0);
        ensure!(
            size >= promised,
            "buffer {number} is cut off at {size} of {promised} bytes; copy it again"
        );
        self.total.set(self.total.get() + size);
        ensure!(
            self.total.get() as u64 <= MAX_BYTES,
            "its buffers pass the limit of {} MiB; simplify it",
            MAX_BYTES / MIB
        );
        Ok(self.loaded[number].get_or_init(|| bytes))
    }
}

fn fetch(uri: &str, folder: &Path) -> Result<Vec<u8>> {
    if let Some(data) = uri.strip_prefix("data:") {
        let lenient =
            GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
        let base64 = GeneralPurpose::new(&base64::alphabet::STANDARD, lenient);
        let decoded = data.split_once(";base64,").and_then(|(_, text)| base64.decode(text).ok());
        return decoded.ok_or_else(|| malformed("its embedded data is not valid base64"));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    files::read(&beside(folder, &name)?, "buffer", MAX_BYTES)
}
