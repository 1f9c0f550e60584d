//! Converts the bytes of an accessor to numbers, one element at a time.

use std::rc::Rc;

/// The data type of the components of an element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ComponentType {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl ComponentType {
    /// Converts the `componentType` of an accessor, which is an OpenGL constant.
    pub fn from_code(code: usize) -> Option<Self> {
        match code {
            5120 => Some(Self::I8),
            5121 => Some(Self::U8),
            5122 => Some(Self::I16),
            5123 => Some(Self::U16),
            5125 => Some(Self::U32),
            5126 => Some(Self::F32),
            _ => None,
        }
    }

    /// Returns the size of one component in bytes.
    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    /// Returns the stored value that represents 1.0 in a normalised accessor.
    pub fn normalization_divisor(self) -> f64 {
        match self {
            Self::I8 => i8::MAX.into(),
            Self::U8 => u8::MAX.into(),
            Self::I16 => i16::MAX.into(),
            Self::U16 => u16::MAX.into(),
            Self::U32 => u32::MAX.into(),
            Self::F32 => 1.0,
        }
    }
}

/// Describes how one element is stored.
#[derive(Clone, Copy)]
pub struct Format {
    pub component_type: ComponentType,
    /// The number of components, such as 3 for `VEC3`.
    pub components: usize,
    /// Each component is divided by this. It is 1 unless the accessor is normalised.
    pub divisor: f64,
}

/// The elements of an accessor. Cloning is cheap, because the data is borrowed or shared.
#[derive(Clone)]
pub struct Elements<'a> {
    /// The bytes of all `count` elements, or an empty slice if all elements are zero.
    pub bytes: &'a [u8],
    /// The distance between elements in bytes.
    pub stride: usize,
    pub format: Format,
    pub count: usize,
    pub sparse: Option<Rc<SparseElements<'a>>>,
}

/// The values that replace some of the elements of a sparse accessor.
pub struct SparseElements<'a> {
    /// The replaced elements, in ascending order.
    pub entries: Rc<Vec<SparseEntry>>,
    pub values: Elements<'a>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct SparseEntry {
    /// The index of the element that is replaced.
    pub element: u32,
    /// The index of its replacement in [`SparseElements::values`].
    pub value: u32,
}

impl Elements<'_> {
    /// Returns the first `N` components of an element. `index` must be less than `count`.
    ///
    /// Components that the format lacks are 1, so that a colour without alpha is opaque.
    #[inline]
    pub fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        if let Some(sparse) = &self.sparse
            && let Ok(found) =
                sparse.entries.binary_search_by_key(&index, |entry| entry.element as usize)
        {
            return sparse.values.get(sparse.entries[found].value as usize);
        }
        let Format { component_type, components, divisor } = self.format;
        if self.bytes.is_empty() {
            return std::array::from_fn(|i| if i < components { 0.0 } else { 1.0 });
        }
        let bytes = &self.bytes[index * self.stride..];
        std::array::from_fn(|i| {
            if i >= components {
                return 1.0;
            }
            let value: f64 = match component_type {
                ComponentType::I8 => bytes[i].cast_signed().into(),
                ComponentType::U8 => bytes[i].into(),
                ComponentType::I16 => i16::from_le_bytes(bytes.as_chunks().0[i]).into(),
                ComponentType::U16 => u16::from_le_bytes(bytes.as_chunks().0[i]).into(),
                ComponentType::U32 => u32::from_le_bytes(bytes.as_chunks().0[i]).into(),
                ComponentType::F32 => f32::from_le_bytes(bytes.as_chunks().0[i]).into(),
            };
            // The specification clamps a normalised value, because -128 / 127 is less than -1.
            if divisor == 1.0 { value } else { (value / divisor).max(-1.0) }
        })
    }

    /// Returns the extra time that [`Self::get`] takes to search a sparse accessor. The unit is the
    /// time to read one element of a dense accessor.
    pub fn search_cost(&self) -> u64 {
        let Some(sparse) = &self.sparse else { return 0 };
        // About three steps of the binary search take as long as one read.
        u64::from(sparse.entries.len().max(1).ilog2() / 3)
    }
}
