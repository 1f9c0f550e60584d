//! Adds the *runtime* to a site: the WebAssembly module and its loader, with the scripts and the
//! lesson files that it needs.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use super::assets::web_files;
use super::course::{Course, Lesson};
use crate::platform;
use crate::platform::files::MIB;
use crate::platform::generated_folder::GeneratedFolder;
use crate::site::RUNTIME_VERSION;
use crate::site::html::{Html, Tag};
use crate::site::markup::{encode_for_url, page_file};

const LOADER: &str = "orbitlens.js";
const MODULE: &str = "orbitlens_bg.wasm";
const MAX_FILE_BYTES: u64 = 256 * MIB;
const REMEDY: &str = "run `scripts/web --build` in the source of this version of orbitlens, and \
                      give --runtime the folder target/web";

/// The modules that the page of a lesson imports.
const LESSON_SCRIPTS: [(&str, &str); 12] = web_files![
    "canvas-host.js",
    "dom.js",
    "runtime.js",
    "site/controls.js",
    "site/figure-host.js",
    "site/gestures.js",
    "site/live.js",
    "site/notice.js",
    "site/patches.js",
    "site/progress.js",
    "site/regions.js",
    "site/stage.js",
];
const PLAYGROUND_FILES: [(&str, &str); 8] = web_files![
    "cover.js",
    "files.js",
    "host.js",
    "keyboard.js",
    "playground.css",
    "playground.html",
    "playground.js",
    "restart.js",
];

pub struct Runtime {
    loader: Vec<u8>,
    module: Vec<u8>,
}

impl Runtime {
    pub fn read(folder: &Path) -> Result<Self> {
        let files = platform::user_files();
        let read = |name: &str| {
            let path = folder.join(name);
            ensure!(files.is_file(&path), "the runtime has no {}; {REMEDY}", path.display());
            files.read(&path, "runtime", MAX_FILE_BYTES)
        };
        let runtime = Self { loader: read(LOADER)?, module: read(MODULE)? };
        let contains =
            |bytes: &[u8], text: &str| memchr::memmem::find(bytes, text.as_bytes()).is_some();
        ensure!(
            runtime.module.starts_with(b"\0asm")
                && contains(&runtime.module, RUNTIME_VERSION)
                && contains(&runtime.loader, "class LiveLesson"),
            "the runtime in {} is damaged, or belongs to another version of orbitlens; {REMEDY}",
            folder.display()
        );
        Ok(runtime)
    }

    pub fn write(&self, folder: &mut GeneratedFolder, course: &Course) -> Result<()> {
        folder.write(LOADER, &self.loader)?;
        folder.write(MODULE, &self.module)?;
        // Many hosts do not compress WebAssembly, so the pages download this copy instead.
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&self.module)?;
        folder.write(&format!("{MODULE}.gz"), &encoder.finish()?)?;

        // The playground's progress bar needs the size of the module.
        let size_attribute = format!("data-wasm-bytes=\"{}\"", self.module.len());
        for (name, text) in LESSON_SCRIPTS.into_iter().chain(PLAYGROUND_FILES) {
            folder
                .write(name, text.replace("data-wasm-bytes=\"0\"", &size_attribute).as_bytes())?;
        }
        for lesson in &course.lessons {
            for (name, bytes) in &lesson.bundle.files {
                folder.write(&published_file(lesson, name, bytes), bytes)?;
            }
        }
        Ok(())
    }
}

/// Makes the browser request all modules at once, instead of each one after its importer.
pub fn write_preloads(html: &mut Html) {
    for name in LESSON_SCRIPTS.into_iter().map(|(name, _)| name).chain([LOADER]) {
        html.void_element(
            Tag::new("link").attribute("rel", "modulepreload").attribute("href", name),
        );
    }
}

/// Returns what the page's script needs to know to load a lesson. `LessonDescription` in
/// `web/site/live.js` has the same fields.
pub fn lesson_description(lesson: &Lesson) -> Value {
    let file = |(name, bytes): (&String, &std::rc::Rc<[u8]>)| json!({ "name": name, "address": encode_for_url(&published_file(lesson, name, bytes)) });
    json!({
        "version": RUNTIME_VERSION,
        "name": progress_name(lesson),
        "isBuiltIn": lesson.built_in_index.is_some(),
        "mainFile": lesson.bundle.main_file,
        "files": lesson.bundle.files.iter().map(file).collect::<Value>(),
    })
}

/// Returns the name from which the page's script derives the key of the reader's progress.
pub fn progress_name(lesson: &Lesson) -> String {
    match lesson.built_in_index {
        Some(_) => lesson.name.clone(),
        None => encode_for_url(&page_file(&lesson.name)),
    }
}

/// Returns the path in the site of one of a lesson's files.
///
/// The path contains a hash of the file, so that a browser never combines a new page with a cached
/// copy of an older lesson. The extension is fixed, so that no host runs the file or treats it as a
/// page.
fn published_file(lesson: &Lesson, name: &str, bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let extension = if name == lesson.bundle.main_file { "txt" } else { "bin" };
    format!("lessons/{}/{:016x}.{extension}", lesson.name, hasher.finish())
}
