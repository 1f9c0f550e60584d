//! Numbers out of a glTF file's bytes. Every range is checked before it is read, and nothing is
//! allocated for a count that a file only promises.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail, ensure};
use serde::Deserialize;

use super::buffers::Buffers;
use super::document::Whole;
use crate::model::{check_triangles, malformed};

// glTF's numbers for the types of components.
const I8: usize = 5120;
const U8: usize = 5121;
const I16: usize = 5122;
const U16: usize = 5123;
const U32: usize = 5125;
const F32: usize = 5126;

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
#[derive(Default)]
pub struct Elements<'a> {
    /// Empty where all are zero.
    bytes: Cow<'a, [u8]>,
    stride: usize,
    component_type: usize,
    /// What a component is divided by: its type's largest value if it is normalised, or else 1.
    full: f64,
    pub components: usize,
    pub count: usize,
    sparse: Option<Box<Replacements<'a>>>,
}

/// The values that stand in for some elements of a sparse accessor.
struct Replacements<'a> {
    /// An element's index and its value's, in order.
    pairs: Vec<(usize, usize)>,
    values: Elements<'a>,
}

impl Elements<'_> {
    pub fn of_floats(values: Vec<f32>, components: usize, full: f64) -> Self {
        let count = values.len() / components;
        let bytes = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        Self {
            bytes,
            stride: 4 * components,
            component_type: F32,
            full,
            components,
            count,
            sparse: None,
        }
    }

    /// The first `N` components of an element below `count`. Those that it lacks are 1.
    #[inline]
    pub fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        if let Some(sparse) = &self.sparse
            && let Ok(found) = sparse.pairs.binary_search_by_key(&index, |(index, _)| *index)
        {
            let (_, value) = sparse.pairs[found];
            return sparse.values.get(value);
        }
        let Some(bytes) = self.bytes.get(index * self.stride..).filter(|bytes| !bytes.is_empty())
        else {
            return std::array::from_fn(|at| if at < self.components { 0.0 } else { 1.0 });
        };
        std::array::from_fn(|at| {
            let (two, four) = (|| bytes.as_chunks().0[at], || bytes.as_chunks().0[at]);
            let value: f64 = match self.component_type {
                _ if at >= self.components => return 1.0,
                I8 => bytes[at].cast_signed().into(),
                U8 => bytes[at].into(),
                I16 => i16::from_le_bytes(two()).into(),
                U16 => u16::from_le_bytes(two()).into(),
                U32 => u32::from_le_bytes(four()).into(),
                _ => f32::from_le_bytes(four()).into(),
            };
            if self.full == 1.0 { value } else { (value / self.full).max(-1.0) }
        })
    }
}

impl Buffers<'_> {
    /// An accessor with at least this many components.
    pub fn elements(&self, index: Whole, min_components: usize) -> Result<Elements<'_>> {
        let accessor = self.document.accessors.get(index, "accessor")?;
        self.read(&accessor, min_components)
            .map_err(|cause| anyhow!("accessor {}: {cause:#}", index.0))
    }

    fn read(&self, accessor: &Accessor, min_components: usize) -> Result<Elements<'_>> {
        let shapes = [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4), ("MAT4", 16)];
        let components = shapes.into_iter().find(|(name, _)| *name == accessor.shape);
        let components = components.map_or(0, |(_, count)| count);
        ensure!(components >= min_components, malformed("it has too few components"));
        let mut elements = self.dense(accessor, accessor, components, accessor.count.0)?;
        if let Some(sparse) = &accessor.sparse {
            elements.sparse = Some(self.replacements(sparse, accessor, components)?.into());
        }
        check_triangles(elements.count / 3)?;
        Ok(elements)
    }

    fn replacements(
        &self,
        sparse: &Sparse,
        accessor: &Accessor,
        components: usize,
    ) -> Result<Replacements<'_>> {
        let Sparse { count: Whole(count), indices, values } = sparse;
        let has_data = indices.buffer_view.and(values.buffer_view).is_some();
        ensure!(has_data, malformed("its sparse data is missing"));
        let indices = self.dense(indices, indices, 1, *count)?;
        let mut pairs =
            Vec::from_iter((0..*count).map(|at| (indices.get::<1>(at)[0] as usize, at)));
        pairs.sort_unstable();
        let all_within = pairs.last().is_none_or(|(index, _)| *index < accessor.count.0);
        ensure!(all_within, malformed("it has a bad sparse index"));
        Ok(Replacements { pairs, values: self.dense(values, accessor, components, *count)? })
    }

    /// The elements that lie at `place`, with the component type of `typed`. Only the values of a
    /// sparse accessor take the two from different accessors.
    fn dense(
        &self,
        place: &Accessor,
        typed: &Accessor,
        components: usize,
        count: usize,
    ) -> Result<Elements<'_>> {
        let (size, full) = match typed.component_type.0 {
            I8 => (1, 127.0),
            U8 => (1, 255.0),
            I16 => (2, 32_767.0),
            U16 => (2, 65_535.0),
            U32 => (4, u32::MAX.into()),
            F32 => (4, 1.0),
            _ => bail!(malformed("its type is unknown")),
        };
        let full = if typed.normalized { full } else { 1.0 };
        let zeros = Elements {
            component_type: typed.component_type.0,
            full,
            components,
            count,
            ..Elements::default()
        };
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
}
