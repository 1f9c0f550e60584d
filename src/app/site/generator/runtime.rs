//! Adds the *runtime* to a site: the WebAssembly module and its loader, with the scripts that
//! call it.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::assets::web_files;
use crate::platform;
use crate::platform::files::MIB;
use crate::platform::generated_folder::GeneratedFolder;
use crate::site::RUNTIME_VERSION;
use crate::site::html::{Html, Tag};

const LOADER: &str = "orbitlens.js";
const MODULE: &str = "orbitlens_bg.wasm";
const MAX_FILE_BYTES: u64 = 256 * MIB;
const REMEDY: &str = "run `scripts/web --build` in the source of this version of orbitlens, and \
                      give --runtime the folder target/web";

/// The JavaScript modules that the page of a lesson imports.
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

    pub fn write(&self, folder: &mut GeneratedFolder) -> Result<()> {
        folder.write(LOADER, &self.loader)?;
        folder.write(MODULE, &self.module)?;
        // Many web servers do not compress `.wasm` files, so the pages download this gzip copy.
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&self.module)?;
        folder.write(&format!("{MODULE}.gz"), &encoder.finish()?)?;

        // The playground's progress bar needs the size of the module.
        let size_attribute = format!("data-wasm-bytes=\"{}\"", self.module.len());
        for (name, text) in LESSON_SCRIPTS.into_iter().chain(PLAYGROUND_FILES) {
            folder
                .write(name, text.replace("data-wasm-bytes=\"0\"", &size_attribute).as_bytes())?;
        }
        Ok(())
    }
}

/// Writes preload links, so that the browser requests all JavaScript modules at once. Without these
/// links, the browser would request a module only after receiving the module that imports it.
pub fn write_preloads(html: &mut Html) {
    for name in LESSON_SCRIPTS.into_iter().map(|(name, _)| name).chain([LOADER]) {
        html.void_element(
            Tag::new("link").attribute("rel", "modulepreload").attribute("href", name),
        );
    }
}
