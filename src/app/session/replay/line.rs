//! One line of JSON as an enum: `event` names the variant, and the other keys are its fields.
//!
//! serde says which words and fields there are, and of what type. This adds what serde_json's own
//! errors lack: the field's name, and a remedy. No event is named here.

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Error as _, IntoDeserializer, Visitor};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::text::{excerpt, meaning, suggestion};

const TAG: &str = "event";

type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NotNegative(pub f64);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct FromOne(pub usize);

/// A field that is `None` is left out.
pub fn write(event: &impl Serialize) -> Option<String> {
    let (name, fields) = match serde_json::to_value(event).ok()? {
        Value::Object(variant) => variant.into_iter().next()?,
        name => (name.as_str()?.to_owned(), Value::Null),
    };
    let mut line = Map::from_iter([(TAG.to_owned(), name.into())]);
    line.extend(fields.as_object().cloned().unwrap_or_default());
    line.retain(|_, value| !value.is_null());
    Some(format!("{}\n", Value::Object(line)))
}

pub fn read<T: de::DeserializeOwned>(text: &str) -> Result<T> {
    const REMEDY: &str = r#"write one a line, such as {"event":"blur"}"#;
    let line: Map<String, Value> = serde_json::from_str(text).map_err(|_| {
        Error::custom(format!("`{}` is not a JSON object; {REMEDY}", excerpt(text)))
    })?;
    T::deserialize(Field { name: TAG, value: line.get(TAG), line: &line })
}

#[derive(Clone, Copy)]
struct Field<'a> {
    name: &'a str,
    value: Option<&'a Value>,
    line: &'a Map<String, Value>,
}

impl<'a> Field<'a> {
    fn get<T>(self, kind: &str, read: impl Fn(&'a Value) -> Option<T>) -> Result<T> {
        self.value.and_then(read).ok_or_else(|| {
            Error::custom(match self.value.map(|value| excerpt(&value.to_string())) {
                Some(value) => format!("`{}` must be {kind}, not {value}", self.name),
                None => format!("`{}` is missing; add it as {kind}", self.name),
            })
        })
    }

    /// Only the tag's word has fields beside it.
    fn check_fields(self, known: &[&str]) -> Result<()> {
        let is_unknown = |key: &&String| *key != TAG && !known.contains(&key.as_str());
        let unknown = self.line.keys().find(is_unknown).filter(|_| self.name == TAG);
        let Some(key) = unknown else { return Ok(()) };
        let remedy =
            if known.is_empty() { "this event has none".into() } else { suggestion(key, known) };
        Err(Error::custom(format!("unknown field `{}`; {remedy}", excerpt(key))))
    }
}

impl<'a> de::Deserializer<'a> for Field<'a> {
    type Error = Error;

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        i8 i16 i32 i64 u8 u16 u32 f32 char str bytes byte_buf unit unit_struct tuple map struct
        identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        self.get("a value", Some)?.deserialize_any(visitor).map_err(Error::custom)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_none_or(Value::is_null) {
            visitor.visit_none()
        } else {
            visitor.visit_some(self)
        }
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_bool(self.get("true or false", Value::as_bool)?)
    }

    fn deserialize_string<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_str(self.get("text", Value::as_str)?)
    }

    fn deserialize_f64<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.get("a number", Value::as_f64)?)
    }

    fn deserialize_u64<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        let is_whole = |number: &f64| *number >= 0.0 && number.fract() == 0.0;
        let whole =
            |value: &Value| value.as_u64().or(Some(value.as_f64().filter(is_whole)? as u64));
        visitor.visit_u64(self.get("a whole number from 0 up", whole)?)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        if name == stringify!(NotNegative) {
            self.get("a number from 0 up", |value| value.as_f64().filter(|number| *number >= 0.0))?;
        } else if name == stringify!(FromOne) {
            self.get("a whole number from 1 up", |value| value.as_u64()?.checked_sub(1))?;
        }
        visitor.visit_newtype_struct(self)
    }

    /// That is how glam's vectors ask.
    fn deserialize_tuple_struct<V: Visitor<'a>>(
        self,
        _: &str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        let numbers =
            self.get("a list of three numbers", |list| <[f64; 3]>::deserialize(list).ok())?;
        visitor.visit_seq(SeqDeserializer::new(numbers.into_iter()))
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value> {
        let all_words = |list: &&Vec<Value>| list.iter().all(Value::is_string);
        let words = self.get("a list of words", |list| list.as_array().filter(all_words))?.iter();
        visitor
            .visit_seq(SeqDeserializer::new(words.map(|word| Self { value: Some(word), ..self })))
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        kind: &str,
        words: &[&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        // A variant that holds a value is an object with one key.
        if let Some(variant) = self.value.filter(|value| value.is_object() && self.name != TAG) {
            return variant
                .deserialize_enum("", &[], visitor)
                .or_else(|_| self.get("text", |_| None));
        }
        let word = self.get("text", Value::as_str)?;
        let words: Vec<_> = words.iter().map(|word| (*word, *word)).collect();
        let known = meaning(&words, word).map_err(|remedy| {
            Error::custom(format!("unknown {} `{}`; {remedy}", kind.to_lowercase(), excerpt(word)))
        })?;
        visitor.visit_enum(Variant(known, self))
    }
}

impl<'a> IntoDeserializer<'a, Error> for Field<'a> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// A variant's name as serde spells it, and the field that chose it.
struct Variant<'a>(&'static str, Field<'a>);

impl<'a> de::EnumAccess<'a> for Variant<'a> {
    type Error = Error;
    type Variant = Field<'a>;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<(S::Value, Field<'a>)> {
        let Self(name, field) = self;
        Ok((seed.deserialize(name.into_deserializer())?, field))
    }
}

impl<'a> de::VariantAccess<'a> for Field<'a> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.check_fields(&[])
    }

    fn struct_variant<V: Visitor<'a>>(self, names: &[&'a str], visitor: V) -> Result<V::Value> {
        self.check_fields(names)?;
        let field = |&name| (name, Self { name, value: self.line.get(name), ..self });
        visitor.visit_map(MapDeserializer::new(names.iter().map(field)))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, _: S) -> Result<S::Value> {
        self.get("an object with that word as its key", |_| None)
    }

    fn tuple_variant<V: Visitor<'a>>(self, _: usize, _: V) -> Result<V::Value> {
        self.get("an object with that word as its key", |_| None)
    }
}
