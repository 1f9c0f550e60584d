//! Reads typed values from TOML. Every error and notice names the file, the line and the key.

use std::cell::RefCell;
use std::fmt::Display;

use anyhow::{Error, Result, anyhow};
use glam::DVec3;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::model::{Color, MAX_COORDINATE};
use crate::text::pasted::{as_ascii, explain_syntax_error};
use crate::text::{NamedEnum, excerpt, find_by_name, line_at, suggestion};

/// Key names from three.js and GLM, each with the key to use instead. A suggestion based on
/// spelling would be wrong for these.
const FOREIGN_KEYS: [(&str, &str); 5] = [
    ("fov", "fov_y"),
    ("position", "eye"),
    ("center", "target"),
    ("look_at", "target"),
    ("lookat", "target"),
];

/// A parsed TOML file, and the notices that have been reported while reading it.
pub struct TomlFile<'a> {
    name: &'a str,
    text: &'a str,
    root: DeTable<'a>,
    /// The value of the `version` key, or 1 if there is no valid one.
    format_version: u32,
    /// The byte offset of every line break, so that finding a line number is a binary search.
    line_breaks: Vec<usize>,
    notices: RefCell<Vec<String>>,
}

/// A table in a [`TomlFile`]. Key lookups ignore letter case.
pub struct Table<'a> {
    file: &'a TomlFile<'a>,
    /// The path of the table followed by a dot, such as `camera.`. It is empty for the root table.
    prefix: String,
    /// The byte offset of the table in the file.
    offset: usize,
    entries: &'a DeTable<'a>,
}

/// A value in a [`TomlFile`].
#[derive(Clone)]
pub struct Field<'a> {
    file: &'a TomlFile<'a>,
    /// The full path of the value, such as `camera.near`.
    path: String,
    value: &'a Spanned<DeValue<'a>>,
    /// The line of a multi-line string that messages refer to, counting from 0.
    line_in_text: Option<usize>,
}

impl<'a> TomlFile<'a> {
    /// Parses `text`. The file's `name` is used only in messages.
    pub fn parse(text: &'a str, name: &'a str) -> Result<Self> {
        let root = DeTable::parse(text).map_err(|error| {
            let number = line_at(text, error.span().map_or(0, |span| span.start));
            let line = text.lines().nth(number - 1).unwrap_or_default().trim();
            let cause = explain_syntax_error(line)
                .map(str::to_owned)
                .or_else(|| explain_key_error(line, error.message()))
                .unwrap_or_else(|| error.message().to_owned());
            anyhow!("{name}, line {number}: `{}` is not valid TOML: {cause}", excerpt(line))
        })?;
        let mut file = Self {
            name,
            text,
            root: root.into_inner(),
            format_version: 1,
            line_breaks: memchr::memchr_iter(b'\n', text.as_bytes()).collect(),
            notices: RefCell::default(),
        };
        let version = file.root().get("version").and_then(|field| field.number().ok());
        file.format_version = version.map_or(1, |version| version as u32);
        Ok(file)
    }

    pub fn root(&'a self) -> Table<'a> {
        Table { file: self, prefix: String::new(), offset: 0, entries: &self.root }
    }

    /// Removes and returns the notices that have been reported so far.
    pub fn take_notices(&self) -> Vec<String> {
        let mut notices = self.notices.take();
        notices.dedup();
        notices
    }

    /// Returns text such as `scene.toml, line 3: camera.near`.
    fn location(&self, offset: usize, path: &str) -> String {
        let line = 1 + self.line_breaks.partition_point(|line_break| *line_break < offset);
        format!("{}, line {line}: {path}", self.name)
    }
}

impl<'a> Table<'a> {
    /// Returns an error if a key is not in `known`, or appears twice in different letter case.
    pub fn check_keys(&self, known: &[&str]) -> Result<()> {
        let mut seen = Vec::new();
        for key in self.entries.keys() {
            let name = key.get_ref().to_ascii_lowercase();
            let cause = if !known.contains(&name.as_str()) {
                format!("unknown key; {}", suggest_key(&name, known))
            } else if seen.contains(&name) {
                "this key appears twice; remove one".to_owned()
            } else {
                seen.push(name);
                continue;
            };
            let path = self.path_of(&excerpt(key.get_ref()));
            return Err(anyhow!("{}: {cause}", self.file.location(key.span().start, &path)));
        }
        Ok(())
    }

    /// Returns an error if the table has more than one of `keys`.
    pub fn check_at_most_one(&self, keys: &[&str]) -> Result<()> {
        let mut present = keys.iter().filter(|key| self.contains(key));
        if let Some(first) = present.next()
            && let Some(second) = present.next()
        {
            let cause = format!("this key cannot be used together with `{first}`; remove one");
            return Err(self.error_at(second, cause));
        }
        Ok(())
    }

    pub fn contains(&self, key: &str) -> bool {
        self.entries.keys().any(|name| name.get_ref().eq_ignore_ascii_case(key))
    }

    pub fn get(&self, key: &str) -> Option<Field<'a>> {
        let (_, value) =
            self.entries.iter().find(|(name, _)| name.get_ref().eq_ignore_ascii_case(key))?;
        Some(Field { file: self.file, path: self.path_of(key), value, line_in_text: None })
    }

    /// Converts the value of `key` with `read`. Returns `None` if the key is missing.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Field<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.get(key) {
            Some(field) => read(&field).map(Some),
            None => Ok(None),
        }
    }

    /// Converts the value of `key` with `read`. Returns an error if the key is missing.
    pub fn required<T>(&self, key: &str, read: impl FnOnce(&Field<'a>) -> Result<T>) -> Result<T> {
        self.optional(key, read)?.ok_or_else(|| self.error_at(key, "this key is missing; add it"))
    }

    /// Converts each item of the list at `key` with `read`. A missing key counts as an empty list.
    pub fn list<T>(
        &self,
        key: &str,
        mut read: impl FnMut(&Field<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        match self.get(key) {
            Some(list) => list.items()?.map(|item| read(&item)).collect(),
            None => Ok(Vec::new()),
        }
    }

    /// Reads a list like [`Self::list`], and removes repeated items.
    pub fn set<T: PartialEq>(
        &self,
        key: &str,
        read: impl FnMut(&Field<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut distinct = Vec::new();
        for item in self.list(key, read)? {
            if !distinct.contains(&item) {
                distinct.push(item);
            }
        }
        Ok(distinct)
    }

    /// Returns each table that is written as `[[key]]`.
    pub fn array_of_tables(&self, key: &str) -> Result<Vec<Field<'a>>> {
        let Some(list) = self.get(key) else { return Ok(Vec::new()) };
        if !list.is_list() {
            let cause = format!("{key}s are a list; write [[{key}]], with two brackets");
            return Err(list.error(cause));
        }
        Ok(list.items()?.collect())
    }

    /// Returns the entries of the table at `key`, whose keys are names that the author chose.
    ///
    /// The names keep their order and their letter case. A missing key counts as an empty table.
    pub fn entries_of(&self, key: &str) -> Result<Vec<(&'a str, Field<'a>)>> {
        let Some(table) = self.optional(key, Field::any_table)? else { return Ok(Vec::new()) };
        let mut entries = Vec::new();
        for (name, value) in table.entries.iter() {
            let name: &str = name.get_ref();
            let path = table.path_of(&excerpt(name));
            entries.push((name, Field { file: self.file, path, value, line_in_text: None }));
        }
        Ok(entries)
    }

    /// Returns the byte offset of the table in its file.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Returns an error on the line of `key`, or on the table's first line if the key is missing.
    pub fn error_at(&self, key: &str, cause: impl Display) -> Error {
        anyhow!("{}: {cause}", self.location_of(key))
    }

    /// Reports a problem that does not stop the file from opening. `notice` includes its location.
    pub fn add_notice(&self, notice: String) {
        self.file.notices.borrow_mut().push(notice);
    }

    /// Returns the location of `key`, or that of the table if the key is missing.
    pub fn location_of(&self, key: &str) -> String {
        let offset = self.get(key).map_or(self.offset, |field| field.value.span().start);
        self.file.location(offset, &self.path_of(key))
    }

    fn path_of(&self, key: &str) -> String {
        format!("{}{key}", self.prefix)
    }
}

/// Returns the remedy for a TOML error in a key or in a table's header, if the cause is a common one.
fn explain_key_error(line: &str, message: &str) -> Option<String> {
    if let Some(name) = line.strip_prefix('[').and_then(|line| line.strip_suffix(']')) {
        let is_list_item = ["step", "object"].contains(&name.trim());
        return (is_list_item && message.contains("duplicate")).then(|| {
            format!("there can be several of these, so write [[{name}]], with two brackets")
        });
    }
    let is_unquoted_key_error =
        message.contains("invalid unquoted key") || message.contains("key with no value");
    (is_unquoted_key_error && line.contains('=')).then(|| {
        format!(
            r#"{message}. Put a name in quotes if it has spaces or other characters, as in "θ" = …"#
        )
    })
}

fn suggest_key(unknown: &str, known: &[&str]) -> String {
    for (foreign, ours) in FOREIGN_KEYS {
        if foreign == unknown && known.contains(&ours) {
            return suggestion(ours, known);
        }
    }
    suggestion(unknown, known)
}

impl<'a> Field<'a> {
    /// Returns text such as `scene.toml, line 3: camera.near`.
    pub fn location(&self) -> String {
        self.file.location(self.message_offset(), &self.path)
    }

    /// Returns a copy of a text field whose messages refer to one of its lines, counting from 0.
    pub fn at_line(&self, line: usize) -> Self {
        Self { line_in_text: Some(self.line_in_text.unwrap_or(0) + line), ..self.clone() }
    }

    /// Returns the byte offset in the file that messages refer to.
    fn message_offset(&self) -> usize {
        let span = self.value.span();
        let Some(mut line) = self.line_in_text else { return span.start };
        // TOML drops a line break that directly follows the opening quotes.
        if self.source_text().get(3..).is_some_and(|text| text.starts_with(['\r', '\n'])) {
            line += 1;
        }
        let line_breaks = &self.file.line_breaks;
        let first_line = line_breaks.partition_point(|line_break| *line_break < span.start);
        // A line that was written as the escape `\n` has no line of its own in the file.
        let end_of_line = line_breaks.get(first_line + line).copied().unwrap_or(span.end);
        end_of_line.min(span.end)
    }

    /// Returns an error if the file has an older version than the one that added this key.
    pub fn require_version(&self, version: u32) -> Result<()> {
        if self.format_version() < version {
            let cause =
                format!("this key needs version = {version} at the top of the file; add that");
            return Err(self.error(cause));
        }
        Ok(())
    }

    pub fn error(&self, cause: impl Display) -> Error {
        anyhow!("{}: {cause}", self.location())
    }

    /// Reports a problem that does not stop the file from opening.
    pub fn notice(&self, problem: impl Display) {
        self.file.notices.borrow_mut().push(format!("{}: {problem}", self.location()));
    }

    /// Returns the version of the format that the file is written in.
    pub fn format_version(&self) -> u32 {
        self.file.format_version
    }

    /// Returns the value exactly as it is written in the file, including any quotes.
    pub fn source_text(&self) -> &'a str {
        self.file.text.get(self.value.span()).unwrap_or_default()
    }

    pub fn is_list(&self) -> bool {
        self.value.get_ref().is_array()
    }

    pub fn is_table(&self) -> bool {
        self.value.get_ref().is_table()
    }

    pub fn is_text(&self) -> bool {
        self.value.get_ref().is_str()
    }

    /// Reads a number, which may be infinite and may be written in quotes.
    pub fn number_or_infinity(&self) -> Result<f64> {
        let number: Option<f64> = match self.value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .ok()
                .map(|integer| integer as f64),
            DeValue::String(text) => text.trim().parse().ok(),
            _ => None,
        };
        match number {
            Some(number) if !number.is_nan() => Ok(number),
            _ => Err(self.expected("a number")),
        }
    }

    /// Reads a finite number.
    pub fn number(&self) -> Result<f64> {
        let number = self.number_or_infinity()?;
        if number.abs() > MAX_COORDINATE {
            return Err(self.expected(format_args!("a finite number within ±{MAX_COORDINATE:e}")));
        }
        Ok(number)
    }

    pub fn positive(&self) -> Result<f64> {
        self.number_where(|number| number > 0.0, "a number above 0")
    }

    pub fn not_negative(&self) -> Result<f64> {
        self.number_where(|number| number >= 0.0, "0 or more")
    }

    /// Reads a whole number that is at least 1.
    pub fn count(&self) -> Result<usize> {
        let is_count = |number: f64| number >= 1.0 && number.fract() == 0.0;
        Ok(self.number_where(is_count, "a whole number from 1 up")? as usize)
    }

    /// Returns the items of a list.
    pub fn items(&self) -> Result<impl ExactSizeIterator<Item = Field<'a>> + '_> {
        let Some(items) = self.value.get_ref().as_array() else {
            return Err(self.expected("a list in [ ]"));
        };
        Ok(items.iter().map(|value| Field {
            file: self.file,
            path: self.path.clone(),
            value,
            line_in_text: None,
        }))
    }

    /// Reads a list of exactly `N` values, and converts each with `read`.
    pub fn array<T, const N: usize>(
        &self,
        read: impl Fn(&Field<'a>) -> Result<T>,
    ) -> Result<[T; N]> {
        let error = || self.expected(format_args!("a list of {N} values in [ ]"));
        let items = self.items().map_err(|_| error())?;
        let values: Vec<T> = items.map(|item| read(&item)).collect::<Result<_>>()?;
        values.try_into().map_err(|_| error())
    }

    pub fn vector(&self) -> Result<DVec3> {
        self.array(Self::number).map(DVec3::from_array)
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    /// Reads `true` or `false`, which may be written in quotes.
    pub fn boolean(&self) -> Result<bool> {
        let boolean = match self.value.get_ref() {
            DeValue::Boolean(boolean) => Some(*boolean),
            DeValue::String(text) => text.to_lowercase().parse().ok(),
            _ => None,
        };
        boolean.ok_or_else(|| self.expected("true or false"))
    }

    /// Reads one of the names in `choices`, in any letter case, and returns its value.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let text = as_ascii(self.text()?);
        let name = text.trim().trim_end_matches('.');
        find_by_name(choices, name)
            .map_err(|remedy| self.error(format!("`{}` is unknown; {remedy}", excerpt(name))))
    }

    /// Reads the name of an enum variant.
    pub fn variant<T: NamedEnum>(&self) -> Result<T> {
        self.choice(&T::variants())
    }

    /// Reads a CSS colour. Its alpha channel is ignored.
    pub fn color(&self) -> Result<Color> {
        let color = self.text().ok().and_then(|text| csscolorparser::parse(text).ok());
        let Some(color) = color else {
            return Err(self.expected(r##"a colour such as "#ff8800" or "orange""##));
        };
        let [red, green, blue, _] = color.to_rgba8();
        Ok([red, green, blue])
    }

    /// Reads a table that may contain only `keys`.
    pub fn table(&self, keys: &[&str]) -> Result<Table<'a>> {
        let table = self.any_table()?;
        table.check_keys(keys)?;
        Ok(table)
    }

    /// Reads a table without checking its keys.
    pub fn any_table(&self) -> Result<Table<'a>> {
        let Some(entries) = self.value.get_ref().as_table() else {
            if self.source_text().starts_with("[[") && self.items()?.all(|item| item.is_table()) {
                let path = &self.path;
                return Err(self.error(format!(
                    "there can be only one of these; write [{path}], with single brackets"
                )));
            }
            return Err(self.expected("a table of keys"));
        };
        let prefix = format!("{}.", self.path);
        Ok(Table { file: self.file, prefix, offset: self.value.span().start, entries })
    }

    fn number_where(&self, is_valid: fn(f64) -> bool, description: &str) -> Result<f64> {
        let number = self.number()?;
        if is_valid(number) { Ok(number) } else { Err(self.expected(description)) }
    }

    fn expected(&self, description: impl Display) -> Error {
        self.error(format!("expected {description}, but found {}", excerpt(self.source_text())))
    }
}
