//! Keeps the items of a top-level array after their first use, so that each is read only once.

use std::cell::OnceCell;

use anyhow::{Result, anyhow};

use super::document::{RawArray, Unsigned, missing_item};

/// Holds one value for each item of a top-level array.
pub struct Cache<T> {
    /// The type of the items, for error messages.
    kind: &'static str,
    /// The results are boxed so that an unused item costs only one pointer.
    slots: Vec<OnceCell<Box<Result<T>>>>,
}

impl<T> Cache<T> {
    pub fn new(array: &RawArray<'_>, kind: &'static str) -> Self {
        let mut slots = Vec::new();
        slots.resize_with(array.len(), OnceCell::new);
        Self { kind, slots }
    }

    /// Returns the value for an item, and calls `read` if this is the item's first use.
    ///
    /// An error is kept too, because some callers ignore it and may ask for the same item again.
    pub fn get_or_read(&self, index: Unsigned, read: impl FnOnce() -> Result<T>) -> Result<&T> {
        let slot = self.slots.get(index.0).ok_or_else(|| missing_item(self.kind, index))?;
        match slot.get_or_init(|| Box::new(read())).as_ref() {
            Ok(value) => Ok(value),
            Err(cause) => Err(anyhow!("{cause:#}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_item_is_read_once_even_if_it_is_invalid() {
        let array: RawArray<'_> = serde_json::from_str("[7, false]").unwrap();
        let cache: Cache<u32> = Cache::new(&array, "item");
        let mut reads = 0;
        for index in [0, 1, 2, 0, 1, 2].map(Unsigned) {
            let result = cache.get_or_read(index, || {
                reads += 1;
                array.parse(index, "item")
            });
            assert_eq!(result.is_ok(), index.0 == 0);
        }
        assert_eq!(reads, 2);
    }
}
