//! What the command line asks of a session before its first picture.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use glam::{DVec3, UVec2};
use orbitlens::camera::Projection;
use orbitlens::controls::{Action, Input};

use super::shortcuts::Shortcut;
use super::{Event, Session, replay};
use crate::document::Source;
use crate::text::{AXES, NamedEnum, find_by_name, suggestion, values};

#[derive(Clone, Default, clap::Args)]
pub struct Startup {
    /// A lesson's name, a scene file, or a glTF, GLB, OBJ or STL model [default: orbit]
    pub scene: Option<PathBuf>,
    /// The picture's size in pixels [default: 1280x720, or less for a window on a small monitor]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<UVec2>,
    /// Switch to this projection, as its key would
    #[arg(long, ignore_case = true, value_parser = projection())]
    pub projection: Option<Projection>,
    /// Look through one of a glTF file's cameras, by name or by number from 0
    #[arg(long, value_name = "NAME")]
    pub camera: Option<String>,
    /// The axis that is up; most STL and CAD files have z [default: the scene's own, or y]
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = axis())]
    pub up: Option<DVec3>,
    /// Open the lesson at this step, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub step: Option<u32>,
    /// Play the input in this replay file first
    #[arg(long, value_name = "FILE")]
    pub replay: Option<PathBuf>,
}

fn projection() -> impl TypedValueParser<Value = Projection> {
    let words = [PossibleValue::new("orthographic").alias("ortho"), "perspective".into()];
    PossibleValuesParser::new(words).try_map(|word| find_by_name(&Projection::variants(), &word))
}

fn axis() -> impl TypedValueParser<Value = DVec3> {
    PossibleValuesParser::new(AXES.map(|(word, _)| word)).try_map(|word| find_by_name(&AXES, &word))
}

impl Startup {
    pub fn source(&self) -> Result<Source> {
        self.scene.as_deref().map_or(Ok(Source::Lesson(0)), Source::find)
    }

    pub fn size(&self) -> UVec2 {
        self.size.unwrap_or(UVec2::new(1280, 720))
    }

    /// Plays it all to rest, and returns the replay's shortcuts that only a window can obey.
    pub fn play(&self, session: &mut Session) -> Result<Vec<Shortcut>> {
        if let Some(up) = self.up {
            session.apply(Event::UpAxis { up })?;
        }
        if let Some(number) = self.step {
            session.apply(Event::step(number as usize - 1))?;
            session.apply(Event::Settle {})?;
        }
        if let Some(name) = &self.camera {
            session.apply(Event::Camera { index: Some(find_file_camera(session, name)?) })?;
        }
        if let Some(projection) = self.projection {
            session.apply(Event::Action { action: Action::SetProjection(projection) })?;
            session.apply(Event::Settle {})?;
        }
        self.replay.as_deref().map_or(Ok(Vec::new()), |path| play_replay(session, path))
    }
}

fn play_replay(session: &mut Session, path: &Path) -> Result<Vec<Shortcut>> {
    let mut shortcuts = Vec::new();
    for (line, event) in replay::read(path)? {
        let settings = session.controller().settings();
        if settings.zoom_to_cursor || settings.orbit_about_cursor {
            session.loaded().objects.prepare_picking();
        }
        let shortcut = event.input().unwrap_or_default().and_then(Shortcut::of);
        shortcuts.extend(shortcut.filter(|shortcut| shortcut.needs_window()));
        session.apply(event).with_context(|| format!("{}, line {line}", path.display()))?;
    }
    session.input(Input::Blur)?;
    session.apply(Event::Settle {}).map(|()| shortcuts)
}

fn find_file_camera(session: &Session, word: &str) -> Result<usize> {
    let names = Vec::from_iter(session.loaded().file_cameras.iter().map(|camera| &*camera.name));
    let Some(last) = names.len().checked_sub(1) else {
        bail!("{} has no glTF cameras; leave out --camera", session.source().name());
    };
    let by_name = names.iter().position(|name| name.eq_ignore_ascii_case(word));
    word.parse().ok().filter(|index| *index <= last).or(by_name).with_context(|| {
        let remedy = suggestion(word, &names);
        format!("there is no camera `{word}` among numbers 0 to {last}; {remedy}")
    })
}
