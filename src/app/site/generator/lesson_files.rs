//! Copies the files of the lessons to a site, and tells each page the URLs of those files.

use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::Result;
use serde_json::{Value, json};

use super::course::Lesson;
use crate::platform::generated_folder::GeneratedFolder;
use crate::site::RUNTIME_VERSION;
use crate::site::markup::{encode_for_url, page_file};

pub fn write(folder: &mut GeneratedFolder, lessons: &[Lesson]) -> Result<()> {
    for lesson in lessons {
        for (name, bytes) in &lesson.bundle.files {
            folder.write(&published_file(lesson, name, bytes), bytes)?;
        }
    }
    Ok(())
}

/// Returns the data that the page's script needs to load a lesson. `LessonDescription` in
/// `web/site/live.js` has the same fields.
pub fn description(lesson: &Lesson) -> Value {
    let mut files = Vec::new();
    for (name, bytes) in &lesson.bundle.files {
        let address = encode_for_url(&published_file(lesson, name, bytes));
        files.push(json!({ "name": name, "address": address }));
    }
    json!({
        "version": RUNTIME_VERSION,
        "name": progress_name(lesson),
        "isBuiltIn": lesson.built_in_index.is_some(),
        "mainFile": lesson.bundle.main_file,
        "files": files,
    })
}

/// Returns the name from which the page's script derives the storage key for the reader's progress
/// in `lesson`.
pub fn progress_name(lesson: &Lesson) -> String {
    match lesson.built_in_index {
        Some(_) => lesson.name.clone(),
        None => encode_for_url(&page_file(&lesson.name)),
    }
}

/// Returns the path in the site of one of a lesson's files.
///
/// The path contains a hash of the file, so that a browser never combines a new page with a cached
/// copy of an older lesson. The extension is always `.txt` or `.bin`, whatever the original name
/// was, so that no web server runs the file as a script or serves it as a page.
fn published_file(lesson: &Lesson, name: &str, bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let extension = if name == lesson.bundle.main_file { "txt" } else { "bin" };
    format!("lessons/{}/{:016x}.{extension}", lesson.name, hasher.finish())
}
