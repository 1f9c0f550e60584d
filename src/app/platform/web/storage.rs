//! Keeps state between visits, such as the learner's progress, in the browser's `localStorage`.

use anyhow::{Error, Result, anyhow};
use wasm_bindgen::JsValue;

use super::host;

/// A piece of text that is stored under a name.
pub struct StoredText {
    key: String,
}

impl StoredText {
    /// Locates the text called `name`, which need not exist yet.
    pub fn named(name: &str) -> Result<Self> {
        // Other pages on the same host share the storage.
        Ok(Self { key: format!("orbitlens/{name}") })
    }

    /// Returns a description of where the text is stored, for messages.
    pub fn location(&self) -> String {
        format!("`{}` in the browser's storage", self.key)
    }

    /// Returns the text, or `None` if nothing has been stored yet.
    pub fn read(&self) -> Result<Option<String>> {
        host::get().read_storage(&self.key).map_err(storage_error)
    }

    /// Replaces the text with the result of `change`, which receives the text that is stored now.
    pub fn update(&self, change: impl FnOnce(Option<String>) -> Result<String>) -> Result<()> {
        let new_text = change(self.read()?)?;
        host::get().write_storage(&self.key, &new_text).map_err(storage_error)
    }
}

fn storage_error(_exception: JsValue) -> Error {
    anyhow!("the browser's storage is blocked or full; allow this site to store data")
}
