//! What the SCENE argument names, and how it becomes a scene.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::read;
use crate::files::{self, MIB};
use crate::lesson::course::LESSONS;
use crate::model::{self, Progress};
use crate::scene::Scene;
use crate::text;

const MAX_SCENE_BYTES: u64 = 16 * MIB;

/// As text, it is the argument that finds it. Read back, that is a `File` until it is found.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(from = "String", into = "String")]
pub enum Source {
    /// An index into [`LESSONS`].
    Lesson(usize),
    /// A scene file or a model.
    File(PathBuf),
}

impl Source {
    /// A lesson's name wins over a file of that name, which `./` still reaches.
    pub fn find(argument: &Path) -> Result<Self> {
        let word = argument.to_string_lossy();
        let names = LESSONS.map(|lesson| lesson.name);
        if let Some(index) = names.iter().position(|name| name.eq_ignore_ascii_case(&word)) {
            return Ok(Self::Lesson(index));
        }
        let bare = argument.extension().is_none() && argument.components().count() <= 1;
        if bare && !argument.exists() {
            bail!("there is no lesson or file named `{word}`; {}", text::suggestion(&word, &names));
        }
        Ok(Self::File(argument.to_owned()))
    }

    /// As [`Self::find`], for a name in a file, which may also mean a neighbour of that file.
    pub fn find_near(name: &str, folder: &Path) -> Result<Self> {
        let slashed = PathBuf::from(files::slashed(name));
        let places = [PathBuf::from(name), slashed.clone(), folder.join(slashed)];
        match Self::find(Path::new(name)) {
            Ok(lesson @ Self::Lesson(_)) => Ok(lesson),
            other => places
                .into_iter()
                .find(|path| path.exists())
                .map_or(other, |path| Ok(Self::File(path))),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Lesson(_) => None,
            Self::File(path) => Some(path),
        }
    }

    /// The folder that the scene's own paths start from.
    pub fn folder(&self) -> &Path {
        self.path().map_or(Path::new("."), files::folder_of)
    }

    /// The lesson's name, or the file's without its folder.
    pub fn name(&self) -> String {
        match self {
            Self::Lesson(index) => LESSONS[*index].name.to_owned(),
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }

    /// The lesson `count` on from here, going round. A file lies between the last and the first.
    pub fn lesson_after(&self, count: isize) -> Self {
        let here = match self {
            Self::Lesson(index) => *index as isize,
            Self::File(_) => -count.max(0),
        };
        Self::Lesson((here + count).rem_euclid(LESSONS.len() as isize) as usize)
    }

    pub fn load(&self, progress: &Progress) -> Result<Scene> {
        let mut scene = match self {
            Self::Lesson(index) => {
                read::parse(LESSONS[*index].text, &self.name(), self.folder(), progress)?
            }
            Self::File(path) if model::is_model(path) => read::wrap_model(path, progress)?,
            Self::File(path) => {
                let name = path.display().to_string();
                let bytes = files::read(path, "scene file", MAX_SCENE_BYTES)?;
                read::parse(&text::decode_strictly(&bytes, &name)?, &name, self.folder(), progress)?
            }
        };
        if scene.title.trim().is_empty() {
            scene.title = self.name();
        }
        Ok(scene)
    }
}

impl From<Source> for String {
    fn from(source: Source) -> Self {
        let spelled = |path: &Path| files::slashed(&Path::new(".").join(path).to_string_lossy());
        source.path().map_or(source.name(), spelled)
    }
}

impl From<String> for Source {
    fn from(name: String) -> Self {
        Self::File(name.into())
    }
}
