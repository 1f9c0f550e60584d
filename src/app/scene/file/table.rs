//! Typed values out of TOML, with errors that name the file, the line and the key.

use std::fmt::Display;

use anyhow::{Error, Result, anyhow};
use glam::DVec3;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use crate::model::{Color, LARGEST};
use crate::text::pasted::{as_ascii, explain_syntax_error};
use crate::text::{NamedEnum, excerpt, find_by_name, line_at, suggestion};

/// Keys as three.js and GLM name them. The nearest spelling would be the wrong key.
const OTHER_NAMES: [(&str, &str); 5] = [
    ("fov", "fov_y"),
    ("position", "eye"),
    ("center", "target"),
    ("look_at", "target"),
    ("lookat", "target"),
];

pub struct Document<'a> {
    name: &'a str,
    text: &'a str,
    root: DeTable<'a>,
}

pub struct Table<'a> {
    document: &'a Document<'a>,
    /// Such as `camera.`, and empty at the root.
    prefix: String,
    offset: usize,
    entries: &'a DeTable<'a>,
}

/// One value, with the dotted key that leads to it.
#[derive(Clone)]
pub struct Field<'a> {
    document: &'a Document<'a>,
    key: String,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str, name: &'a str) -> Result<Self> {
        let root = DeTable::parse(text).map_err(|error| {
            let line = line_at(text, error.span().map_or(0, |span| span.start));
            let written = text.lines().nth(line - 1).unwrap_or_default().trim();
            let cause = explain_syntax_error(written).unwrap_or(error.message());
            anyhow!("{name}, line {line}: `{}` is not valid TOML: {cause}", excerpt(written))
        })?;
        Ok(Self { name, text, root: root.into_inner() })
    }

    pub fn root(&'a self) -> Table<'a> {
        Table { document: self, prefix: String::new(), offset: 0, entries: &self.root }
    }

    fn error(&self, offset: usize, key: &str, cause: impl Display) -> Error {
        anyhow!("{}, line {}: {key}: {cause}", self.name, line_at(self.text, offset))
    }
}

impl<'a> Table<'a> {
    /// Refuses any key but these, and a key that stands twice in different letter case.
    pub fn check_keys(&self, known: &[&str]) -> Result<()> {
        let mut seen = Vec::new();
        for key in self.entries.keys() {
            let word = key.get_ref().to_ascii_lowercase();
            let cause = if !known.contains(&word.as_str()) {
                let ours = OTHER_NAMES
                    .iter()
                    .find(|(theirs, ours)| *theirs == word && known.contains(ours));
                format!("unknown key; {}", suggestion(ours.map_or(&word, |(_, ours)| ours), known))
            } else if seen.contains(&word) {
                "this key stands twice; remove one".to_owned()
            } else {
                seen.push(word);
                continue;
            };
            let path = format!("{}{}", self.prefix, excerpt(key.get_ref()));
            return Err(self.document.error(key.span().start, &path, cause));
        }
        Ok(())
    }

    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        let (_, value) =
            self.entries.iter().find(|(name, _)| name.get_ref().eq_ignore_ascii_case(key))?;
        Some(Field { document: self.document, key: format!("{}{key}", self.prefix), value })
    }

    /// `None` if the key is left out.
    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Field<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    pub fn require<T>(&self, key: &str, read: impl FnOnce(&Field<'a>) -> Result<T>) -> Result<T> {
        self.read(key, read)?.ok_or_else(|| self.error_at(key, "this key is missing; add it"))
    }

    /// Each item of a list, which may be left out.
    pub fn each<T>(&self, key: &str, read: impl Fn(&Field<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.get(key).map_or(Ok(Vec::new()), |list| list.items()?.map(|item| read(&item)).collect())
    }

    /// Where the keys are the user's own, in the order and the letter case that they were given.
    pub fn entries(&self) -> Vec<(&'a str, Field<'a>)> {
        let entry = |(name, value): (&'a Spanned<DeString<'a>>, _)| {
            let key = format!("{}{}", self.prefix, excerpt(name.get_ref()));
            (&**name.get_ref(), Field { document: self.document, key, value })
        };
        self.entries.iter().map(entry).collect()
    }

    /// Where it stands in its file.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Each `[[key]]`.
    pub fn tables(&self, key: &str) -> Result<Vec<Field<'a>>> {
        let Some(list) = self.get(key) else { return Ok(Vec::new()) };
        let remedy =
            || list.error(format!("{key}s are a list; write [[{key}]], with two brackets"));
        Ok(list.items().map_err(|_| remedy())?.collect())
    }

    /// Refuses a table that has more than one of these.
    pub fn at_most_one(&self, keys: &[&str]) -> Result<()> {
        let mut given = keys.iter().filter(|key| self.get(key).is_some());
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => {
                Err(self.error_at(second, format!("it cannot stand beside `{first}`; remove one")))
            }
            _ => Ok(()),
        }
    }

    /// An error on the key's line, or on the table's where the key is left out.
    pub fn error_at(&self, key: &str, cause: impl Display) -> Error {
        let offset = self.get(key).map_or(self.offset, |field| field.value.span().start);
        self.document.error(offset, &format!("{}{key}", self.prefix), cause)
    }
}

impl<'a> Field<'a> {
    pub fn error(&self, cause: impl Display) -> Error {
        self.document.error(self.value.span().start, &self.key, cause)
    }

    pub fn has_no_effect(&self, why: &str) -> String {
        self.error(format!("it has no effect {why}")).to_string()
    }

    /// The value as it stands in the file.
    pub fn written(&self) -> &'a str {
        self.document.text.get(self.value.span()).unwrap_or_default()
    }

    fn expected(&self, what: impl Display) -> Error {
        self.error(format!("expected {what}, but found {}", excerpt(self.written())))
    }

    /// A number that may be `inf`.
    pub fn number_or_infinity(&self) -> Result<f64> {
        let number = match self.value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .ok()
                .map(|whole| whole as f64),
            DeValue::String(word) => word.trim().parse().ok(),
            _ => None,
        };
        number.filter(|number: &f64| !number.is_nan()).ok_or_else(|| self.expected("a number"))
    }

    pub fn number(&self) -> Result<f64> {
        let number = Some(self.number_or_infinity()?).filter(|number| number.abs() <= LARGEST);
        number.ok_or_else(|| self.expected(format_args!("a finite number within ±{LARGEST:e}")))
    }

    pub fn positive(&self) -> Result<f64> {
        self.number_that(|number| number > 0.0, "a number above 0")
    }

    pub fn not_negative(&self) -> Result<f64> {
        self.number_that(|number| number >= 0.0, "0 or more")
    }

    pub fn count(&self) -> Result<usize> {
        let counts = |number: f64| number >= 1.0 && number.fract() == 0.0;
        Ok(self.number_that(counts, "a whole number from 1 up")? as usize)
    }

    fn number_that(&self, fits: fn(f64) -> bool, what: &str) -> Result<f64> {
        let number = self.number()?;
        if fits(number) { Ok(number) } else { Err(self.expected(what)) }
    }

    pub fn is_list(&self) -> bool {
        self.value.get_ref().is_array()
    }

    pub fn items(&self) -> Result<impl ExactSizeIterator<Item = Field<'a>> + '_> {
        let items =
            self.value.get_ref().as_array().ok_or_else(|| self.expected("a list in [ ]"))?;
        Ok(items.iter().map(|value| Field {
            document: self.document,
            key: self.key.clone(),
            value,
        }))
    }

    /// A list of exactly `N` values.
    pub fn list<T, const N: usize>(
        &self,
        read: impl Fn(&Field<'a>) -> Result<T>,
    ) -> Result<[T; N]> {
        let wrong = || self.expected(format_args!("a list of {N} values in [ ]"));
        let items = self.items().map_err(|_| wrong())?.map(|item| read(&item));
        items.collect::<Result<Vec<T>>>()?.try_into().map_err(|_| wrong())
    }

    pub fn vector(&self) -> Result<DVec3> {
        self.list(Self::number).map(DVec3::from_array)
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn flag(&self) -> Result<bool> {
        let value = self.value.get_ref();
        let quoted = || value.as_str()?.to_lowercase().parse().ok();
        value.as_bool().or_else(quoted).ok_or_else(|| self.expected("true or false"))
    }

    /// One of some words, in any letter case.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let word = as_ascii(self.text()?);
        let word = word.trim().trim_end_matches('.');
        let unknown = |remedy| self.error(format!("`{}` is unknown; {remedy}", excerpt(word)));
        find_by_name(choices, word).map_err(unknown)
    }

    pub fn word<T: NamedEnum>(&self) -> Result<T> {
        self.choice(&T::variants())
    }

    pub fn color(&self) -> Result<Color> {
        let color = self.text().ok().and_then(|text| csscolorparser::parse(text).ok());
        let color =
            color.ok_or_else(|| self.expected(r##"a colour such as "#ff8800" or "orange""##))?;
        let [red, green, blue, _] = color.to_rgba8();
        Ok([red, green, blue])
    }

    pub fn table(&self, keys: &[&str]) -> Result<Table<'a>> {
        let table = self.any_table()?;
        table.check_keys(keys)?;
        Ok(table)
    }

    pub fn any_table(&self) -> Result<Table<'a>> {
        let entries =
            self.value.get_ref().as_table().ok_or_else(|| self.expected("a table of keys"))?;
        let (prefix, offset) = (format!("{}.", self.key), self.value.span().start);
        Ok(Table { document: self.document, prefix, offset, entries })
    }
}
