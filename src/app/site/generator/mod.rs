//! The `site` command, which writes lessons as a static website.

mod assets;
mod course;
mod course_page;
mod front_page;
mod glossary_page;
mod lesson_files;
mod lesson_page;
mod notices;
mod page;
mod runtime;
mod stills;
mod theme;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::gpu::GpuOptions;
use crate::platform::generated_folder::GeneratedFolder;
use crate::platform::log;
use crate::site::markup::page_file;
use crate::text::printable;
use course::Course;
use runtime::Runtime;

// The doc comments on these fields are the text of `--help`.
#[derive(clap::Args)]
pub struct Options {
    /// The folder to write. It must be new, empty, or a site that this command has written
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Lesson files, or names of built-in lessons, in teaching order [default: the built-in course]
    #[arg(value_name = "LESSON_FILE")]
    pub lessons: Vec<PathBuf>,
    /// The folder with orbitlens.js and orbitlens_bg.wasm, which make the figures, sliders and
    /// questions work. `scripts/web --build` creates it as target/web
    #[arg(long, value_name = "DIR")]
    pub runtime: Option<PathBuf>,
    /// The name of the site [default: the title of a single lesson, or "Lessons"]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// The language of the lessons, for screen readers and translation, such as de or pt-BR
    #[arg(long, value_name = "TAG", default_value = "en", value_parser = language_tag)]
    pub language: String,
    #[command(flatten)]
    pub gpu: GpuOptions,
}

fn language_tag(text: &str) -> Result<String> {
    let is_subtag = |part: &str| {
        (1..=8).contains(&part.len()) && part.chars().all(|letter| letter.is_ascii_alphanumeric())
    };
    let has_short_code = text.split('-').next().is_some_and(|code| matches!(code.len(), 2 | 3));
    ensure!(
        has_short_code && text.split('-').all(is_subtag),
        "write a language tag such as en, de or pt-BR"
    );
    Ok(text.to_owned())
}

/// Writes the site. If an error occurs, the output folder is left unchanged.
pub fn write(options: &Options) -> Result<()> {
    ensure!(
        options.folder.is_dir() || options.folder.extension().is_none_or(|ending| ending != "toml"),
        "{} is a file name, not a folder; name the site's folder first, and the lessons after it",
        options.folder.display()
    );
    let runtime = options.runtime.as_deref().map(Runtime::read).transpose()?;
    let course = Course::load(options)?;
    let mut folder = GeneratedFolder::open(&options.folder)?;

    assets::write(&mut folder)?;
    folder.write("index.html", front_page::text(&course)?.as_bytes())?;
    folder.write("course.html", course_page::text(&course).as_bytes())?;
    folder.write("glossary.html", glossary_page::text(&course).as_bytes())?;
    for (index, lesson) in course.lessons.iter().enumerate() {
        folder.write(&page_file(&lesson.name), lesson_page::text(&course, index).as_bytes())?;
    }
    if let Some(runtime) = &runtime {
        runtime.write(&mut folder)?;
        lesson_files::write(&mut folder, &course.lessons)?;
    }
    stills::write(&mut folder, &course, options.gpu)?;
    let removed_files = folder.finish()?;
    notices::report(&course);
    log::print(&summary(&course, options, &removed_files))
}

/// Returns the lines that tell the user what has been written.
fn summary(course: &Course, options: &Options, removed_files: &[String]) -> String {
    let pages: Vec<String> = course.lessons.iter().map(|lesson| page_file(&lesson.name)).collect();
    let contents =
        if course.is_built_in { "the built-in course".to_owned() } else { pages.join(", ") };
    let index = options.folder.join("index.html");
    let mut lines = vec![format!("Wrote {contents}. The site starts at {}.", index.display())];
    let removed_pages: Vec<&str> =
        removed_files.iter().map(String::as_str).filter(|name| name.ends_with(".html")).collect();
    if !removed_pages.is_empty() {
        lines.push(format!("Removed from the previous site: {}.", removed_pages.join(", ")));
    }
    let advice = if course.is_live() {
        "Its live figures need a web server."
    } else {
        "Its figures are still images; add --runtime to make them interactive."
    };
    lines.push(advice.to_owned());
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}
