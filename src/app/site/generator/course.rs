//! Loads and checks the lessons of a site, before anything is written.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::Options;
use crate::document::{Document, Source};
use crate::lesson::StepState;
use crate::lesson::course::LESSONS;
use crate::platform::files::EntryKind;
use crate::platform::{self, log};
use crate::session::Session;
use crate::site::bundle::Bundle;
use crate::site::markup::{Addresses, Linking};
use crate::site::open_session;
use crate::text::printable;

/// The names of the site's own pages. A lesson cannot have one of these names.
const RESERVED_NAMES: [&str; 4] = ["index", "course", "glossary", "playground"];

pub struct Course {
    pub title: String,
    pub language: String,
    pub lessons: Vec<Lesson>,
    pub linking: Linking,
    /// Whether this is the whole built-in course.
    pub is_built_in: bool,
}

pub struct Lesson {
    /// The name of the lesson's page, without `.html`.
    pub name: String,
    pub title: String,
    /// A one-line description of the lesson. The string can be empty.
    pub summary: String,
    /// The index of the lesson in the built-in course, or `None` if the lesson comes from a file.
    pub built_in_index: Option<usize>,
    pub bundle: Bundle,
    pub document: Arc<Document>,
    /// The initial state of each step. A lesson has at least one step.
    pub steps: Vec<StepState>,
}

impl Course {
    pub fn load(options: &Options) -> Result<Self> {
        let is_built_in = options.lessons.is_empty();
        let sources: Vec<Source> = if is_built_in {
            (0..LESSONS.len()).map(Source::Lesson).collect()
        } else {
            options.lessons.iter().map(|path| find_source(path)).collect::<Result<_>>()?
        };
        let mut lessons: Vec<Lesson> = Vec::new();
        for source in &sources {
            let lesson = Lesson::load(source)?;
            check_name(&lesson.name, source, &lessons)?;
            lessons.push(lesson);
        }
        let title = match (&options.title, lessons.as_slice()) {
            (Some(title), _) if !title.trim().is_empty() => printable(title),
            _ if is_built_in => "How a 3D camera works".to_owned(),
            (_, [only]) => only.title.clone(),
            _ => "Lessons".to_owned(),
        };
        let from_files = lessons.iter().filter(|lesson| lesson.built_in_index.is_none());
        let linking = Linking {
            built_in_lessons: lessons.iter().filter_map(|lesson| lesson.built_in_index).collect(),
            file_lessons: from_files
                .map(|lesson| (lesson.name.clone(), lesson.steps.len()))
                .collect(),
            has_runtime: options.runtime.is_some(),
            ..Linking::default()
        };
        Ok(Self { title, language: options.language.clone(), lessons, linking, is_built_in })
    }

    /// Returns whether the figures are interactive, which requires the WebAssembly module.
    pub fn is_live(&self) -> bool {
        self.linking.has_runtime
    }

    /// Returns the link addresses for the text of `lesson`. The addresses are valid on every page
    /// except `course.html`, where all lessons are on one page.
    pub fn addresses<'a>(&'a self, lesson: &'a Lesson) -> Addresses<'a> {
        Addresses { linking: &self.linking, lesson: &lesson.name, is_whole_course: false }
    }
}

impl Lesson {
    fn load(source: &Source) -> Result<Self> {
        let (name, bundle, built_in_index) = match source {
            Source::Lesson(index) => (source.name(), built_in_bundle(*index), Some(*index)),
            Source::File(path) => {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                (stem, collect_file(source, path)?, None)
            }
        };
        // Make the pages from the bundle, which is the copy of the lesson's files that the
        // published page will download. Messages in the pages then contain no path from the
        // author's machine.
        let document = Arc::new(bundle.load()?);
        let mut steps = Vec::new();
        for number in 1..=document.steps.len() {
            let session = open_session(bundle.source(), &document, number)
                .with_context(|| format!("{}, step {number}", source.name()))?;
            steps.extend(session.step_state().cloned());
        }
        let has_title = document.title != bundle.main_file;
        Ok(Self {
            title: printable(if has_title { &document.title } else { &name }),
            summary: printable(
                built_in_index.map_or(&document.note, |index| LESSONS[index].summary),
            ),
            name,
            built_in_index,
            bundle,
            document,
            steps,
        })
    }

    /// Returns a session in which the step with the given `number` is open. If `number` is 0, the
    /// session shows the lesson's 3D scene, and no step is open.
    pub fn session(&self, number: usize) -> Result<Session> {
        open_session(self.bundle.source(), &self.document, number)
    }
}

fn find_source(argument: &Path) -> Result<Source> {
    let with_extension = argument.with_added_extension("toml");
    match Source::find(argument) {
        Err(_) if platform::user_files().is_file(&with_extension) => {
            bail!(
                "there is no file {}; did you mean {}?",
                argument.display(),
                with_extension.display()
            )
        }
        result => result,
    }
}

fn built_in_bundle(index: usize) -> Bundle {
    let main_file = format!("{}.toml", LESSONS[index].name);
    let files = [(main_file.clone(), Rc::from(LESSONS[index].text.as_bytes()))].into();
    Bundle { main_file, files }
}

fn collect_file(source: &Source, path: &Path) -> Result<Bundle> {
    let files = platform::user_files();
    ensure!(
        files.entry_kind(path) != EntryKind::Other,
        "{} is not a plain file; name each lesson file",
        path.display()
    );
    // Load the file here, before it is bundled, so that errors and notices show the path that the
    // user typed.
    let document = source.load()?;
    for notice in document.notices() {
        log::message(&notice);
    }
    ensure!(
        !document.steps.is_empty(),
        "{} has no steps, so it is not a lesson; add a [[step]]",
        path.display()
    );
    Bundle::collect(path, files)
}

/// Checks that a lesson's page can have the given name.
fn check_name(name: &str, source: &Source, earlier_lessons: &[Lesson]) -> Result<()> {
    let file = source.path().map_or(source.name(), |path| path.display().to_string());
    // Web hosts do not serve names that start with a dot, and some treat a backslash as a slash.
    if name.starts_with('.')
        || name.ends_with(['.', ' '])
        || name.contains('\\')
        || printable(name) != name
    {
        bail!("{file}: a web page cannot have the name `{name}`; rename the file");
    }
    // Some file systems ignore letter case.
    let is_same = |other: &str| other.to_lowercase() == name.to_lowercase();
    if RESERVED_NAMES.into_iter().any(is_same) {
        bail!("{file}: the site already has a page `{name}.html`; rename the file");
    }
    if earlier_lessons.iter().any(|lesson| is_same(&lesson.name)) {
        bail!(
            "{file}: another lesson also has the page `{name}.html`; rename one, or list it once"
        );
    }
    Ok(())
}
