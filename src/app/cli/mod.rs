//! The commands.

mod arguments;
mod print;

use std::io::Read;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use glam::UVec2;
use serde::Serialize;
use serde_json::{Value, json};

use crate::document::Source;
use crate::gpu::Chooser;
use crate::lesson::StepState;
use crate::lesson::course::{LESSONS, Lesson};
use crate::platform::{self, log, save};
use crate::render;
use crate::session::{Event, Session, Startup};
use crate::{explain, text, window};
use arguments::{Arguments, Command, ExplainArguments, InspectArguments, RenderArguments};

/// From this many rays on, building the picking trees is quicker than doing without.
const MANY_RAYS: usize = 16;
/// A PNG under one of these names would mislead.
const OTHER_PICTURES: [&str; 8] = ["bmp", "gif", "jpeg", "jpg", "svg", "tif", "tiff", "webp"];

pub fn run(started: Instant) -> Result<()> {
    let arguments = Arguments::read();
    match arguments.command {
        None => window::run(arguments.window, started),
        Some(Command::Render(arguments)) => render(&arguments),
        Some(Command::Inspect(arguments)) => inspect(arguments),
        Some(Command::Explain(arguments)) => explain(arguments),
        Some(Command::Lessons { json }) => lessons(json),
    }
}

fn start_session(startup: &Startup) -> Result<Session> {
    let mut session = Session::load(startup.source()?, startup.size().as_dvec2())?;
    startup.play(&mut session)?;
    let mut notices = session.document().notices();
    // A `follow` rule that was satisfied when the file loaded may have failed during the replay.
    if let Some(warning) = session.step_state().and_then(StepState::follow_warning)
        && !notices.iter().any(|notice| notice == warning)
    {
        notices.push(warning.to_owned());
    }
    for notice in &notices {
        log::message(notice);
    }
    if startup.size.is_some_and(|asked| asked.as_dvec2() != session.window_size()) {
        let [width, height] = session.window_size().to_array();
        let remedy = "remove its `resize` lines to keep --size";
        log::message(&format!("the replay resizes the picture to {width}x{height}; {remedy}"));
    }
    Ok(session)
}

fn render(arguments: &RenderArguments) -> Result<()> {
    let output: &Path = &arguments.output;
    let extension = output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    ensure!(
        !OTHER_PICTURES.contains(&extension.as_str()),
        "cannot write .{extension}, only PNG; end the name with .png"
    );
    if extension != "png" && output.metadata().is_ok_and(|found| found.is_file() && found.len() > 0)
    {
        bail!(
            "{} exists and is not a .png, so it was left alone; choose another name",
            output.display()
        );
    }
    let mut chooser = Chooser::headless(arguments.gpu);
    // The driver starts while the scene loads.
    let (session, gpu) = std::thread::scope(|scope| {
        let loading = scope.spawn(|| start_session(&arguments.startup));
        let gpu = chooser.next();
        (loading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), gpu)
    });
    let (session, gpu) = (session?, gpu?);
    let size = session.window_size().round().as_uvec2().max(UVec2::ONE);
    let picture = render::picture(chooser, gpu, session.scene(), &session.view_params(), size)?;
    save::replace(output, &picture.to_png()?)
}

fn inspect(arguments: InspectArguments) -> Result<()> {
    let session = start_session(&arguments.startup)?;
    if let Some(language) = arguments.code {
        return log::print(&language.code(session.camera()));
    }
    if arguments.questions.pixels.len() >= MANY_RAYS {
        session.scene().prepare_picking();
    }
    let report = session.report(&arguments.questions);
    answer(&report, arguments.json, print::report)
}

fn explain(arguments: ExplainArguments) -> Result<()> {
    let explanation = explain::explain(&explain::Question {
        matrix: arguments.matrix.map(pasted).transpose()?,
        is_pose: arguments.pose.is_some(),
        view: arguments.view.or(arguments.pose).map(pasted).transpose()?,
        api: arguments.convention,
        size: arguments.size.map(|size| size.as_dvec2()),
        eye: arguments.eye,
        points: arguments.point,
        to: arguments.to,
    })?;
    answer(&explanation, arguments.json, print::explanation)
}

/// The text that an argument stands for: standard input's, a file's, or its own.
fn pasted(argument: String) -> Result<String> {
    let limit = explain::LONGEST_TEXT as u64;
    let path = Path::new(&argument);
    // A list of numbers has something between them, though its last may end in `.f`.
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let is_named_as_a_file = extension.starts_with(char::is_alphabetic)
        && !argument.contains([' ', ',', ';', '|', '\t', '\n']);
    let bytes = if argument == "-" {
        let mut bytes = Vec::new();
        let read = std::io::stdin().take(limit + 1).read_to_end(&mut bytes);
        read.context("cannot read standard input; pass the matrix as an argument instead")?;
        ensure!(
            bytes.len() as u64 <= limit,
            "the input is over 1 MiB; paste one camera and nothing else"
        );
        bytes
    } else if is_named_as_a_file || path.exists() {
        platform::user_files().read(path, "camera file", limit)?
    } else {
        argument.into_bytes()
    };
    Ok(text::decode(&bytes).0.into_owned())
}

fn answer<T: Serialize>(answer: &T, json: bool, as_text: fn(&T) -> String) -> Result<()> {
    log::print(&if json { serde_json::to_string(answer)? } else { as_text(answer) })
}

fn lessons(json: bool) -> Result<()> {
    if !json {
        let line = |lesson: Lesson| format!("{:<13}{}", lesson.name, lesson.summary);
        return log::print(&LESSONS.map(line).join("\n"));
    }
    let lessons: Value = (0..LESSONS.len()).map(describe_lesson).collect::<Result<_>>()?;
    log::print(&lessons.to_string())
}

/// Returns the JSON for one built-in lesson. Live values are those at the start of each step.
fn describe_lesson(index: usize) -> Result<Value> {
    let mut session = Session::load(Source::Lesson(index), Startup::default().size().as_dvec2())?;
    let document = session.document().clone();
    let mut steps = Vec::new();
    for step in &document.steps {
        session.apply(Event::step(step.index))?;
        let evaluator = session.step_state().context("the step did not open")?.evaluator();
        let title = step.title.plain_text(&evaluator);
        steps.push(json!({ "title": title, "text": step.plain_text(&evaluator) }));
    }
    Ok(json!({ "name": LESSONS[index].name, "steps": steps, "title": document.title }))
}
