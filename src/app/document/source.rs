//! Finds and loads the built-in lesson or the file that the user named.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::{Document, read};
use crate::lesson::course::LESSONS;
use crate::model::{self, LoadContext};
use crate::platform::files::{self, MIB};
use crate::{platform, text};

const MAX_SCENE_FILE_BYTES: u64 = 16 * MIB;

/// Where a document comes from.
///
/// A replay stores a source as its command-line argument. Deserializing always gives `File`, and
/// the replay reader then resolves that name with [`Source::find_near`].
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(from = "String", into = "String")]
pub enum Source {
    /// A built-in lesson, as an index into [`LESSONS`].
    Lesson(usize),
    /// A scene file or a model.
    File(PathBuf),
}

impl Source {
    /// Resolves a command-line argument.
    ///
    /// The name of a built-in lesson takes priority over a file. Use `./name` to open such a file.
    pub fn find(argument: &Path) -> Result<Self> {
        let name = argument.to_string_lossy();
        let lesson_names = LESSONS.map(|lesson| lesson.name);
        if let Some(index) = lesson_names.iter().position(|own| own.eq_ignore_ascii_case(&name)) {
            return Ok(Self::Lesson(index));
        }
        let is_plain_name = argument.extension().is_none() && argument.components().count() <= 1;
        if is_plain_name && !platform::user_files().exists(argument) {
            let remedy = text::suggestion(&name, &lesson_names);
            bail!("there is no lesson or file named `{name}`; {remedy}");
        }
        Ok(Self::File(argument.to_owned()))
    }

    /// Resolves a name like [`Self::find`], but also accepts backslashes and looks in `folder`.
    pub fn find_near(name: &str, folder: &Path) -> Result<Self> {
        let as_argument = Self::find(Path::new(name));
        if let Ok(Self::Lesson(_)) = as_argument {
            return as_argument;
        }
        let with_slashes = PathBuf::from(files::slashed(name));
        let candidates = [PathBuf::from(name), with_slashes.clone(), folder.join(with_slashes)];
        match candidates.into_iter().find(|path| platform::user_files().exists(path)) {
            Some(path) => Ok(Self::File(path)),
            None => as_argument,
        }
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self, Self::Lesson(_))
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Lesson(_) => None,
            Self::File(path) => Some(path),
        }
    }

    /// Returns the folder that paths in the document are relative to.
    pub fn folder(&self) -> &Path {
        self.path().map_or(Path::new("."), files::folder_of)
    }

    /// Returns the name of the lesson, or the name of the file without its folder.
    pub fn name(&self) -> String {
        match self {
            Self::Lesson(index) => LESSONS[*index].name.to_owned(),
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }

    /// Returns the name under which the learner's progress in this lesson is stored.
    pub fn progress_key(&self) -> String {
        let Some(path) = self.path() else { return self.name() };
        let absolute =
            platform::user_files().canonicalize(path).unwrap_or_else(|_| path.to_owned());
        files::slashed(&absolute.to_string_lossy())
    }

    /// Returns the built-in lesson that is `offset` positions away in the course.
    ///
    /// Returns `None` for a file, and beyond either end of the course.
    pub fn neighbouring_lesson(&self, offset: isize) -> Option<Self> {
        let Self::Lesson(index) = self else { return None };
        let index = index.checked_add_signed(offset)?;
        (index < LESSONS.len()).then_some(Self::Lesson(index))
    }

    /// Returns the next (`offset` = 1) or previous (`offset` = -1) built-in lesson, wrapping around.
    ///
    /// From a file, the next lesson is the first one and the previous lesson is the last one.
    pub fn cycle_lessons(&self, offset: isize) -> Self {
        let wrapped = if offset > 0 { 0 } else { LESSONS.len() - 1 };
        self.neighbouring_lesson(offset).unwrap_or(Self::Lesson(wrapped))
    }

    /// Loads the document, and blocks until that has finished.
    pub fn load(&self) -> Result<Document> {
        pollster::block_on(self.load_with(&LoadContext::blocking()))
    }

    /// Loads the document from the files of `context`, and reports its progress there.
    pub async fn load_with(&self, context: &LoadContext) -> Result<Document> {
        let mut document = match self {
            Self::Lesson(index) => {
                read::parse(LESSONS[*index].text, &self.name(), self.folder(), context).await?
            }
            Self::File(path) if model::is_model(path) => read::load_model(path, context).await?,
            Self::File(path) => {
                let name = path.display().to_string();
                let bytes = context.files.read(path, "scene file", MAX_SCENE_FILE_BYTES)?;
                let text = text::decode_strictly(&bytes, &name)?;
                read::parse(&text, &name, self.folder(), context).await?
            }
        };
        if document.title.trim().is_empty() {
            document.title = self.name();
        }
        Ok(document)
    }
}

impl From<Source> for String {
    fn from(source: Source) -> Self {
        match source.path() {
            // The `./` stops a relative path from being read as the name of a lesson.
            Some(path) => files::slashed(&Path::new(".").join(path).to_string_lossy()),
            None => source.name(),
        }
    }
}

impl From<String> for Source {
    fn from(name: String) -> Self {
        Self::File(name.into())
    }
}
