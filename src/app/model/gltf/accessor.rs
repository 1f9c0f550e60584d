//! Validates accessors and finds their data. Each accessor is read once, however often it is used.
//!
//! An *accessor* describes an array of elements, such as positions, in a buffer. A *dense* accessor
//! stores every element. A *sparse* accessor adds a list of indices and values that replace some of
//! the elements.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use super::buffers::Buffers;
use super::cache::Cache;
use super::document::{Document, Unsigned};
use super::elements::{ComponentType, Elements, Format, SparseElements, SparseEntry};
use super::limits::ReadBudget;
use crate::model::{check_triangles, malformed};

/// The cost of reading and sorting one sparse index, in element reads (see [`ReadBudget`]). Each
/// index takes 8 bytes, so the budget also limits the memory for all sparse indices to 300 MB.
const READS_PER_SPARSE_INDEX: u64 = 4;

/// An accessor. The `indices` and `values` of a sparse accessor have a subset of these properties.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Accessor {
    buffer_view: Option<Unsigned>,
    byte_offset: Unsigned,
    component_type: Unsigned,
    pub normalized: bool,
    pub count: Unsigned,
    #[serde(rename = "type")]
    element_type: String,
    sparse: Option<Box<Sparse>>,
}

#[derive(Deserialize)]
struct Sparse {
    count: Unsigned,
    indices: Accessor,
    values: Accessor,
}

impl Accessor {
    /// Returns the number of components of an element, or 0 for a type that is never needed.
    fn components(&self) -> usize {
        match self.element_type.as_str() {
            "SCALAR" => 1,
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            "MAT4" => 16,
            _ => 0,
        }
    }

    fn format(&self, components: usize) -> Result<Format> {
        let Some(component_type) = ComponentType::from_code(self.component_type.0) else {
            bail!(malformed(format!("the component type {} is unknown", self.component_type)));
        };
        let divisor = if self.normalized { component_type.normalization_divisor() } else { 1.0 };
        Ok(Format { component_type, components, divisor })
    }
}

/// Identifies a list of sparse indices. Several accessors can share one list.
#[derive(PartialEq, Eq, Hash)]
struct SparseIndicesKey {
    buffer_view: Option<Unsigned>,
    byte_offset: Unsigned,
    component_type: ComponentType,
    normalized: bool,
    count: Unsigned,
}

/// Gives access to the binary data of a document.
pub struct Accessors<'a> {
    pub document: &'a Document<'a>,
    pub buffers: &'a Buffers<'a>,
    pub budget: ReadBudget,
    definitions: Cache<Accessor>,
    elements: Cache<Elements<'a>>,
    sparse_entries: RefCell<HashMap<SparseIndicesKey, Rc<Vec<SparseEntry>>>>,
}

impl<'a> Accessors<'a> {
    pub fn new(document: &'a Document<'a>, buffers: &'a Buffers<'a>) -> Self {
        Self {
            document,
            buffers,
            budget: ReadBudget::default(),
            definitions: Cache::new(&document.accessors, "accessor"),
            elements: Cache::new(&document.accessors, "accessor"),
            sparse_entries: RefCell::default(),
        }
    }

    /// Returns the properties of an accessor without loading or validating its data.
    pub fn definition(&self, index: Unsigned) -> Result<&Accessor> {
        self.definitions.get_or_read(index, || self.document.accessors.parse(index, "accessor"))
    }

    /// Returns the elements of an accessor, which must have at least `min_components` components.
    pub fn elements(&self, index: Unsigned, min_components: usize) -> Result<Elements<'a>> {
        let elements = self.elements.get_or_read(index, || {
            let accessor = self.document.accessors.parse(index, "accessor")?;
            self.read(&accessor).with_context(|| format!("accessor {index}"))
        })?;
        ensure!(
            elements.format.components >= min_components,
            malformed(format!("accessor {index} has too few components for its use"))
        );
        Ok(elements.clone())
    }

    fn read(&self, accessor: &Accessor) -> Result<Elements<'a>> {
        let format = accessor.format(accessor.components())?;
        let mut elements = self.read_dense(accessor, format, accessor.count.0)?;
        check_triangles(elements.count / 3)?;
        if let Some(sparse) = &accessor.sparse {
            elements.sparse = Some(Rc::new(self.read_sparse(sparse, &elements)?));
        }
        Ok(elements)
    }

    /// Returns `count` elements at the buffer view and byte offset of `source`.
    fn read_dense(&self, source: &Accessor, format: Format, count: usize) -> Result<Elements<'a>> {
        let zeros = Elements { bytes: &[], stride: 0, format, count, sparse: None };
        let Some(view) = source.buffer_view else { return Ok(zeros) };
        if count == 0 {
            return Ok(zeros);
        }
        let view = self.buffers.view(view)?;
        let element_size = format.component_type.size() * format.components;
        let stride = view.stride.max(element_size);
        // No buffer is `usize::MAX` bytes long, so a length that saturates fails the range check.
        let length = (count - 1).saturating_mul(stride).saturating_add(element_size);
        let bytes = view.bytes.get(source.byte_offset.0..).and_then(|rest| rest.get(..length));
        let Some(bytes) = bytes else {
            bail!(malformed(format!("its {count} elements extend past the end of its buffer")));
        };
        Ok(Elements { bytes, stride, ..zeros })
    }

    /// Returns the values that replace some of the elements of `base`.
    fn read_sparse(&self, sparse: &Sparse, base: &Elements<'_>) -> Result<SparseElements<'a>> {
        ensure!(
            sparse.indices.buffer_view.is_some() && sparse.values.buffer_view.is_some(),
            malformed("the sparse indices or values have no buffer view")
        );
        ensure!(
            sparse.count.0 <= base.count,
            malformed(format!(
                "the sparse count of {} exceeds the limit of {}, which is the accessor's count",
                sparse.count, base.count
            ))
        );
        let entries = self.sorted_entries(sparse)?;
        ensure!(
            entries.last().is_none_or(|entry| (entry.element as usize) < base.count),
            malformed("a sparse index is out of range")
        );
        let values = self.read_dense(&sparse.values, base.format, sparse.count.0)?;
        Ok(SparseElements { entries, values })
    }

    /// Returns the indices of a sparse accessor in ascending order.
    ///
    /// The specification requires that order, but not every exporter follows it.
    fn sorted_entries(&self, sparse: &Sparse) -> Result<Rc<Vec<SparseEntry>>> {
        let format = sparse.indices.format(1)?;
        let key = SparseIndicesKey {
            buffer_view: sparse.indices.buffer_view,
            byte_offset: sparse.indices.byte_offset,
            component_type: format.component_type,
            normalized: sparse.indices.normalized,
            count: sparse.count,
        };
        if let Some(entries) = self.sparse_entries.borrow().get(&key) {
            return Ok(entries.clone());
        }
        self.budget.spend(sparse.count.0, READS_PER_SPARSE_INDEX)?;
        let indices = self.read_dense(&sparse.indices, format, sparse.count.0)?;
        let mut entries = Vec::with_capacity(indices.count);
        for value in 0..indices.count {
            let [element] = indices.get(value);
            entries.push(SparseEntry { element: element as u32, value: value as u32 });
        }
        entries.sort_unstable();
        let entries = Rc::new(entries);
        self.sparse_entries.borrow_mut().insert(key, entries.clone());
        Ok(entries)
    }
}
