//! Describes each key of a table once, for validating, reading and writing it.

use anyhow::Result;
use glam::DVec3;
use toml::Value;

use super::table::Field;
use crate::text::NamedEnum;

/// One key of a TOML table. `T` is the type that stores the values of the whole table.
pub struct Key<T> {
    pub name: &'static str,
    /// Stores the key's value in the `T`.
    pub read: fn(&Field<'_>, &mut T) -> Result<()>,
    /// Returns the value to save, or `None` to omit the key.
    pub write: fn(&T) -> Option<Value>,
}

/// Creates a [`Key`] that is stored in one struct field. The arguments are the key's name, the path
/// of the struct field, and its [`Format`]. The struct field may be an `Option`.
macro_rules! key {
    ($name:literal, $($path:ident).+, $format:expr) => {
        Key {
            name: $name,
            read: |field, contents| {
                contents.$($path).+ = ($format.read)(field)?.into();
                Ok(())
            },
            write: |contents| Option::map(contents.$($path).+.into(), $format.write),
        }
    };
}
pub(super) use key;

/// Converts a value of type `V` from and to TOML.
pub struct Format<V> {
    pub read: fn(&Field<'_>) -> Result<V>,
    pub write: fn(V) -> Value,
}

pub const BOOLEAN: Format<bool> = Format { read: |field| field.boolean(), write: Value::Boolean };
pub const NUMBER: Format<f64> = Format { read: |field| field.number(), write: Value::Float };
pub const POSITIVE: Format<f64> = Format { read: |field| field.positive(), ..NUMBER };
pub const NOT_NEGATIVE: Format<f64> = Format { read: |field| field.not_negative(), ..NUMBER };
pub const VECTOR: Format<DVec3> = Format { read: |field| field.vector(), write: vector_to_toml };

/// Returns the format of an enum that is stored as the name of its variant.
pub const fn variant<T: NamedEnum>() -> Format<T> {
    Format { read: |field| field.variant(), write: |value| value.name().into() }
}

pub fn vector_to_toml(vector: DVec3) -> Value {
    // Adding zero converts -0 to 0.
    (vector + 0.0).to_array().to_vec().into()
}

pub fn table<'a>(entries: impl IntoIterator<Item = (&'a str, impl Into<Value>)>) -> toml::Table {
    entries.into_iter().map(|(key, value)| (key.to_owned(), value.into())).collect()
}

/// Reads the table in `field`. A key that the table omits keeps its value from `defaults`.
pub fn read<T>(keys: &[Key<T>], field: &Field<'_>, defaults: T) -> Result<T> {
    let names: Vec<&str> = keys.iter().map(|key| key.name).collect();
    let table = field.table(&names)?;
    let mut contents = defaults;
    for key in keys {
        if let Some(field) = table.get(key.name) {
            (key.read)(&field, &mut contents)?;
        }
    }
    Ok(contents)
}

pub fn write<T>(keys: &[Key<T>], contents: &T) -> toml::Table {
    let mut table = toml::Table::new();
    for key in keys {
        if let Some(value) = (key.write)(contents) {
            table.insert(key.name.to_owned(), value);
        }
    }
    table
}
