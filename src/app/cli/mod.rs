//! The commands.

mod arguments;
mod print;

use std::io::Read;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use glam::{DVec3, UVec2};
use serde_json::{Value, json};

use crate::model::Progress;
use crate::render::{self, Chooser, GpuOptions};
use crate::report::{Questions, Report};
use crate::scene::Source;
use crate::scene::lessons::LESSONS;
use crate::session::{Session, Startup};
use crate::{explain, files, text, window};
use arguments::{
    Arguments, Command, ExplainArguments, GpuArguments, InspectArguments, RenderArguments,
    SceneArguments, WindowArguments,
};

const DEFAULT_SIZE: UVec2 = UVec2::new(1280, 720);
/// From this many rays on, building the picking trees is quicker than doing without.
const MANY_RAYS: usize = 16;
/// A PNG under one of these names would mislead.
const OTHER_PICTURES: [&str; 8] = ["bmp", "gif", "jpeg", "jpg", "svg", "tif", "tiff", "webp"];

pub fn run(started: Instant) -> Result<()> {
    let arguments = Arguments::parse();
    match arguments.command {
        None => open_window(arguments.window, started),
        Some(Command::Render(arguments)) => render(&arguments),
        Some(Command::Inspect(arguments)) => inspect(arguments),
        Some(Command::Explain(arguments)) => explain(arguments),
        Some(Command::Lessons { json }) => lessons(json),
    }
}

impl SceneArguments {
    fn source(&self) -> Result<Source> {
        self.scene.as_deref().map_or(Ok(Source::Lesson(0)), Source::find)
    }

    fn opening(&self) -> Startup {
        Startup {
            camera: self.camera.clone(),
            projection: self.projection,
            up: self.up.map(|axis| DVec3::AXES[axis as usize]),
            step: self.step.map(|number| number as usize),
            replay: self.replay.clone(),
        }
    }

    fn session(&self) -> Result<Session> {
        let size = self.size.unwrap_or(DEFAULT_SIZE).as_dvec2();
        let mut session = Session::load(self.source()?, size)?;
        session.open_with(&self.opening())?;
        session.scene().remarks().iter().for_each(|notice| files::say(notice));
        if self.size.is_some_and(|asked| asked.as_dvec2() != session.size()) {
            let [width, height] = session.size().to_array();
            files::say(&format!(
                "the replay resizes the picture to {width}x{height}; remove its `resize` lines to keep --size"
            ));
        }
        Ok(session)
    }
}

impl GpuArguments {
    fn options(&self) -> GpuOptions {
        GpuOptions { samples: self.msaa, verbose: self.verbose }
    }
}

fn open_window(arguments: WindowArguments, started: Instant) -> Result<()> {
    window::run(window::Options {
        source: arguments.scene.source()?,
        opening: arguments.scene.opening(),
        size: arguments.scene.size.unwrap_or(DEFAULT_SIZE),
        fit_monitor: arguments.scene.size.is_none(),
        show_note: arguments.scene.scene.is_some(),
        inspector: arguments.inspector,
        record: arguments.record,
        print_camera: arguments.print_camera,
        frames: arguments.frames,
        gpu: arguments.gpu.options(),
        started,
    })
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
    let mut chooser = Chooser::headless(arguments.gpu.options());
    // The driver starts while the scene loads.
    let (session, gpu) = std::thread::scope(|scope| {
        let loading = scope.spawn(|| arguments.scene.session());
        let gpu = chooser.next();
        (loading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), gpu)
    });
    let (session, gpu) = (session?, gpu?);
    let size = session.size().round().as_uvec2().max(UVec2::ONE);
    let picture = render::picture(chooser, gpu, session.scene(), &session.shot(), size)?;
    files::replace(output, &picture.to_png()?)
}

fn inspect(arguments: InspectArguments) -> Result<()> {
    let session = arguments.scene.session()?;
    if let Some(language) = arguments.code {
        return files::print(&language.code(session.camera()));
    }
    if arguments.pixel.len() >= MANY_RAYS {
        session.scene().objects.prepare_picking();
    }
    let questions = Questions {
        convention: arguments.convention.convention(),
        points: arguments.point,
        directions: arguments.direction,
        pixels: arguments.pixel,
    };
    let report = Report::new(session.scene(), session.camera(), &questions);
    files::print(&if arguments.json {
        serde_json::to_string(&report)?
    } else {
        print::report(&report)
    })
}

fn explain(arguments: ExplainArguments) -> Result<()> {
    let or_input = |given: String| -> Result<String> {
        if given != "-" {
            return Ok(given);
        }
        let mut bytes = Vec::new();
        let read = std::io::stdin().take(files::MIB + 1).read_to_end(&mut bytes);
        read.context("cannot read standard input; pass the matrix as an argument instead")?;
        ensure!(
            bytes.len() as u64 <= files::MIB,
            "the input is over 1 MiB; paste one matrix and nothing else"
        );
        Ok(text::decode(&bytes).0.into_owned())
    };
    let explanation = explain::explain(&explain::Question {
        matrix: arguments.matrix.map(or_input).transpose()?,
        is_pose: arguments.pose.is_some(),
        view: arguments.view.or(arguments.pose).map(or_input).transpose()?,
        api: arguments.convention,
        size: arguments.size.map(|size| size.as_dvec2()),
        eye: arguments.eye,
        points: arguments.point,
    })?;
    files::print(&if arguments.json {
        serde_json::to_string(&explanation)?
    } else {
        print::explanation(&explanation)
    })
}

fn lessons(json: bool) -> Result<()> {
    if json {
        let lesson = |index: usize| -> Result<Value> {
            let scene = Source::Lesson(index).load(&Progress::default())?;
            let steps: Vec<Value> =
                scene.steps.iter().map(|step| json!({ "text": step.text })).collect();
            Ok(json!({ "name": LESSONS[index].name, "steps": steps, "title": scene.title }))
        };
        return files::print(
            &(0..LESSONS.len()).map(lesson).collect::<Result<Value>>()?.to_string(),
        );
    }
    files::print(&LESSONS.map(|lesson| format!("{:<13}{}", lesson.name, lesson.shows)).join("\n"))
}
