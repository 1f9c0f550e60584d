//! A glTF file's buffers, and numbers out of them.
//!
//! The gltf crate's own readers trust a file's offsets and counts, and panic on wrong ones. So it
//! parses the document, and every range is checked here before anything is allocated.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::Engine;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType};
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, Root, buffer};

use super::{MAX_BYTES, beside};
use crate::files::{self, MIB};

/// An item that the file refers to by its index.
pub fn item<'a, T>(items: &'a [T], index: Index<T>, kind: &str) -> Result<&'a T> {
    let missing =
        || format!("it has a bad index: there is no {kind} {}; export it again", index.value());
    items.get(index.value()).with_context(missing)
}

pub struct Buffers<'a> {
    root: &'a Root,
    data: Vec<Cow<'a, [u8]>>,
}

impl<'a> Buffers<'a> {
    /// `embedded` is a GLB's binary chunk.
    pub fn load(root: &'a Root, embedded: Option<&'a [u8]>, folder: &Path) -> Result<Self> {
        let mut data = Vec::new();
        let mut total = 0;
        for (number, buffer) in root.buffers.iter().enumerate() {
            let bytes = match &buffer.uri {
                Some(uri) => {
                    Cow::Owned(fetch(uri, folder).with_context(|| format!("buffer {number}"))?)
                }
                None => Cow::Borrowed(
                    embedded
                        .with_context(|| format!("buffer {number} is missing; export it again"))?,
                ),
            };
            let (size, promised) = (bytes.len() as u64, buffer.byte_length.0);
            ensure!(
                size >= promised,
                "buffer {number} is cut off at {size} of {promised} bytes; copy it again"
            );
            total += size;
            ensure!(
                total <= MAX_BYTES,
                "its buffers pass the limit of {} MiB; simplify it",
                MAX_BYTES / MIB
            );
            data.push(bytes);
        }
        Ok(Self { root, data })
    }

    /// The first `N` components of each of an accessor's elements.
    pub fn read<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f64; N]>> {
        let accessor = item(&self.root.accessors, index, "accessor")?;
        self.elements(accessor).map_err(|cause| anyhow!("accessor {}: {cause}", index.value()))
    }

    fn elements<const N: usize>(&self, accessor: &Accessor) -> Result<Vec<[f64; N]>> {
        let (Checked::Valid(GenericComponentType(kind)), Checked::Valid(shape)) =
            (accessor.component_type, accessor.type_)
        else {
            bail!("its type is unknown; export it again");
        };
        ensure!(shape.multiplicity() >= N, "it has too few components; export it again");
        let layout =
            Layout { kind, components: shape.multiplicity(), normalized: accessor.normalized };
        let (offset, count) = (accessor.byte_offset.unwrap_or_default(), accessor.count);
        let mut elements = match accessor.buffer_view {
            Some(view) => self.run(view, offset, count, layout)?,
            None => {
                let stored: usize = self.data.iter().map(|bytes| bytes.len()).sum();
                ensure!(
                    count.0 <= stored as u64,
                    "its count is too large for the file; export it again"
                );
                vec![[0.0; N]; count.0 as usize]
            }
        };
        if let Some(sparse) = &accessor.sparse {
            let (places, values) = (&sparse.indices, &sparse.values);
            let Checked::Valid(IndexComponentType(kind)) = places.component_type else {
                bail!("its sparse index type is unknown; export it again");
            };
            let scalar = Layout { kind, components: 1, normalized: false };
            let places =
                self.run::<1>(places.buffer_view, places.byte_offset, sparse.count, scalar)?;
            let values = self.run(values.buffer_view, values.byte_offset, sparse.count, layout)?;
            for ([place], value) in places.into_iter().zip(values) {
                *elements
                    .get_mut(place as usize)
                    .context("it has a bad sparse index; export it again")? = value;
            }
        }
        Ok(elements)
    }

    fn run<const N: usize>(
        &self,
        view: Index<buffer::View>,
        offset: USize64,
        count: USize64,
        layout: Layout,
    ) -> Result<Vec<[f64; N]>> {
        let view = item(&self.root.buffer_views, view, "buffer view")?;
        let size = layout.kind.size() * layout.components;
        let stride = view.byte_stride.map_or(size, |stride| stride.0.max(size));
        let range = || {
            let [start, length, offset, count] =
                [view.byte_offset.unwrap_or_default(), view.byte_length, offset, count]
                    .map(|value| usize::try_from(value.0).ok());
            let bytes = self
                .data
                .get(view.buffer.value())?
                .get(start?..)?
                .get(..length?)?
                .get(offset?..)?;
            match count?.checked_sub(1) {
                Some(steps) => bytes.get(..steps.checked_mul(stride)?.checked_add(size)?),
                None => Some(&[][..]),
            }
        };
        let past = || {
            format!("its count of {} reaches past the end of its buffer; export it again", count.0)
        };
        let element = |bytes: &[u8]| {
            std::array::from_fn(|component| layout.number(&bytes[component * layout.kind.size()..]))
        };
        Ok(range().with_context(past)?.chunks(stride).map(element).collect())
    }
}

#[derive(Clone, Copy)]
struct Layout {
    kind: ComponentType,
    components: usize,
    normalized: bool,
}

impl Layout {
    fn number(self, bytes: &[u8]) -> f64 {
        let (two, four) = (|| [bytes[0], bytes[1]], || [bytes[0], bytes[1], bytes[2], bytes[3]]);
        let (value, full): (f64, f64) = match self.kind {
            ComponentType::I8 => (bytes[0].cast_signed().into(), i8::MAX.into()),
            ComponentType::U8 => (bytes[0].into(), u8::MAX.into()),
            ComponentType::I16 => (i16::from_le_bytes(two()).into(), i16::MAX.into()),
            ComponentType::U16 => (u16::from_le_bytes(two()).into(), u16::MAX.into()),
            ComponentType::U32 => (u32::from_le_bytes(four()).into(), u32::MAX.into()),
            ComponentType::F32 => return f32::from_le_bytes(four()).into(),
        };
        if self.normalized { (value / full).max(-1.0) } else { value }
    }
}

fn fetch(uri: &str, folder: &Path) -> Result<Vec<u8>> {
    if let Some(data) = uri.strip_prefix("data:") {
        let decoded = data
            .split_once(";base64,")
            .and_then(|(_, text)| base64::prelude::BASE64_STANDARD.decode(text).ok());
        return decoded.context("its embedded data is not valid base64; export it again");
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    files::read(&beside(folder, &name)?, "buffer", MAX_BYTES)
}
