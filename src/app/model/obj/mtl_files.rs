//! Finds the files that an `mtllib` statement refers to.
//!
//! The statement was often written on another computer, so its folders, letter case and code page
//! may not match the files on this computer. A *code page* is a legacy text encoding, such as Shift
//! JIS or Windows-1252.

use std::path::{Path, PathBuf};

use super::names::{self, MAX_WORDS};
use crate::model::LoadContext;
use crate::model::reader::{quote, tokens};
use crate::platform::{advice, files};

/// A reference to an MTL file.
pub struct MtlFile {
    /// The name as written in the OBJ file.
    name: Vec<u8>,
    /// The file that the name refers to, or `None` if it was not found.
    pub path: Option<PathBuf>,
}

impl MtlFile {
    /// Returns the notice to show if the file is missing or cannot be read.
    pub fn unreadable_notice(&self) -> String {
        let advice = if self.has_legacy_name() {
            "its name is in a legacy code page, so save the OBJ as UTF-8 beside that file"
        } else {
            advice::MISSING_MATERIAL_FILE
        };
        // The notice shows only the file name. Quoted text is truncated, so with a long path the
        // file name could be lost.
        let path = files::slashed(&String::from_utf8_lossy(&self.name));
        let name = quote(last_component(&path).as_bytes());
        format!("cannot read the material file `{name}`; {advice}")
    }

    /// Returns a notice if the file had to be guessed from a name in a legacy code page.
    pub fn guess_notice(&self) -> Option<String> {
        let found_name = self.path.as_ref()?.file_name()?.as_encoded_bytes();
        let is_exact =
            self.name.windows(found_name.len()).any(|part| part.eq_ignore_ascii_case(found_name));
        if is_exact || !self.has_legacy_name() {
            return None;
        }
        Some(format!(
            "the name of the material file is in a legacy code page; assuming that it means `{}`",
            quote(found_name)
        ))
    }

    fn has_legacy_name(&self) -> bool {
        str::from_utf8(&self.name).is_err()
    }
}

/// Returns the files that the text after an `mtllib` keyword refers to.
///
/// The text is either one name, which may contain spaces, or a list of names. It is treated as a
/// list only if no file has the whole name and at least one file in the list exists.
pub fn find(text: &[u8], folder: &Path, context: &LoadContext) -> Vec<MtlFile> {
    let single = names::candidates(text).iter().find_map(|name| find_file(name, folder, context));
    let mut list = Vec::new();
    for name in tokens(text).take(MAX_WORDS).take_while(|token| token[0] != b'#') {
        list.push(MtlFile { name: name.to_vec(), path: find_file(name, folder, context) });
    }
    let may_be_list = list.is_empty() || list.iter().any(|file| file.path.is_some());
    if single.is_none() && may_be_list {
        list
    } else {
        vec![MtlFile { name: text.to_vec(), path: single }]
    }
}

/// Looks for a file at the path that `name` gives, and then directly in `folder`.
fn find_file(name: &[u8], folder: &Path, context: &LoadContext) -> Option<PathBuf> {
    // In encodings such as Shift JIS, the second byte of a character can equal a backslash. A
    // backslash after an invalid UTF-8 byte is therefore removed, as it is not a path separator.
    let name = String::from_utf8_lossy(name).replace("\u{fffd}\\", "\u{fffd}");
    let is_legacy = name.contains(char::REPLACEMENT_CHARACTER);
    let comparison_key = if is_legacy { code_page_independent_key } else { str::to_lowercase };
    let name = files::slashed(name.trim_matches('"'));
    for candidate in [name.as_str(), last_component(&name)] {
        let Ok(path) = context.resolve(folder, candidate) else { continue };
        let found = if context.files.exists(&path) {
            Some(path)
        } else {
            find_unique_match(&path, comparison_key, context)
        };
        if let Some(path) = found
            && context.files.is_file(&path)
        {
            return Some(path);
        }
    }
    None
}

/// Searches the folder that contains `path` for an entry with a matching file name. Two names match
/// if `comparison_key` returns the same string for both.
///
/// Returns `None` unless exactly one entry matches.
fn find_unique_match(
    path: &Path,
    comparison_key: fn(&str) -> String,
    context: &LoadContext,
) -> Option<PathBuf> {
    let key = comparison_key(&path.file_name()?.to_string_lossy());
    let folder = files::folder_of(path);
    let mut entries = context.files.list_folder(folder);
    entries.retain(|entry| comparison_key(&entry.to_string_lossy()) == key);
    match entries.as_slice() {
        [entry] => Some(folder.join(entry)),
        _ => None,
    }
}

/// Returns the parts of a file name that are the same in every code page, in lower case.
///
/// These are the ASCII prefix and the extension. For example, `Part模型.mtl` gives `part*.mtl`.
fn code_page_independent_key(name: &str) -> String {
    let Some((prefix, rest)) = name.split_once(|character: char| !character.is_ascii()) else {
        return name.to_lowercase();
    };
    let extension = rest.rsplit('.').next().unwrap_or_default();
    format!("{prefix}*.{extension}").to_lowercase()
}

/// Returns the part of a path after its last forward slash.
fn last_component(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}
