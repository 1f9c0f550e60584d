//! One description of a key serves to list it, read it and write it.

use anyhow::Result;
use glam::DVec3;
use toml::Value;

use super::table::Field;
use crate::text::NamedEnum;

/// A key of a table that states a `T`.
pub struct Key<T> {
    pub name: &'static str,
    pub read: fn(&Field<'_>, &mut T) -> Result<()>,
    /// `None` leaves the key out.
    pub write: fn(&T) -> Option<Value>,
}

/// A key that is one field of a struct: its name, that field, and its [`Format`].
macro_rules! key {
    ($name:literal, $($place:ident).+, $format:expr) => {
        Key {
            name: $name,
            read: |field, all| ($format.read)(field).map(|value| all.$($place).+ = value.into()),
            write: |all| Option::map(all.$($place).+.into(), $format.write),
        }
    };
}
pub(super) use key;

/// How one kind of value stands in a file.
pub struct Format<V> {
    pub read: fn(&Field<'_>) -> Result<V>,
    pub write: fn(V) -> Value,
}

pub const FLAG: Format<bool> = Format { read: |field| field.flag(), write: Value::Boolean };
pub const NUMBER: Format<f64> = Format { read: |field| field.number(), write: Value::Float };
pub const POSITIVE: Format<f64> = Format { read: |field| field.positive(), ..NUMBER };
pub const NOT_NEGATIVE: Format<f64> = Format { read: |field| field.not_negative(), ..NUMBER };
pub const VECTOR: Format<DVec3> = Format { read: |field| field.vector(), write: list };

pub const fn word<T: NamedEnum>() -> Format<T> {
    Format { read: |field| field.word(), write: |value| value.name().into() }
}

pub fn list(vector: DVec3) -> Value {
    // Adding zero turns -0 into 0.
    (vector + 0.0).to_array().to_vec().into()
}

pub fn table<'a>(entries: impl IntoIterator<Item = (&'a str, impl Into<Value>)>) -> toml::Table {
    entries.into_iter().map(|(key, value)| (key.to_owned(), value.into())).collect()
}

/// `base`, with what the table's keys say in place of its own.
pub fn read<T>(keys: &[Key<T>], field: &Field<'_>, mut base: T) -> Result<T> {
    let table = field.table(&keys.iter().map(|key| key.name).collect::<Vec<_>>())?;
    for key in keys {
        table.read(key.name, |field| (key.read)(field, &mut base))?;
    }
    Ok(base)
}

pub fn write<T>(keys: &[Key<T>], all: &T) -> toml::Table {
    table(keys.iter().filter_map(|key| Some((key.name, (key.write)(all)?))))
}
