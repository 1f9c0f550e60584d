//! The command-line options that set up a session before its first frame.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use glam::{DVec3, UVec2};
use orbitlens::camera::Projection;
use orbitlens::controls::{Action, Input};

use super::shortcuts::Shortcut;
use super::{Event, Session, replay};
use crate::document::Source;
use crate::platform::log;
use crate::text::{AXES, NamedEnum, find_by_name, suggestion, values};

const DEFAULT_WINDOW_SIZE: UVec2 = UVec2::new(1280, 720);

// The doc comments on these fields are the text of `--help`.
#[derive(Clone, Default, clap::Args)]
pub struct Startup {
    /// A lesson's name, a scene file, or a glTF, GLB, OBJ or STL model [default: orbit]
    pub scene: Option<PathBuf>,
    /// The picture's size in pixels [default: 1280x720, or less for a window on a small monitor]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<UVec2>,
    /// Switch to this projection, as its key would
    #[arg(long, ignore_case = true, value_parser = projection_parser())]
    pub projection: Option<Projection>,
    /// Look through one of a glTF file's cameras, by name or by number from 0
    #[arg(long, value_name = "NAME")]
    pub camera: Option<String>,
    /// The axis that is up; most STL and CAD files have z [default: the scene's own, or y]
    #[arg(long, value_name = "AXIS", ignore_case = true, value_parser = axis_parser())]
    pub up: Option<DVec3>,
    /// Open the lesson at this step, from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub step: Option<u32>,
    /// Play the input in this replay file first
    #[arg(long, value_name = "FILE")]
    pub replay: Option<PathBuf>,
    /// Whether to move the camera so that the whole scene is visible
    #[arg(skip)]
    pub fits_scene: bool,
}

fn projection_parser() -> impl TypedValueParser<Value = Projection> {
    let names = [PossibleValue::new("orthographic").alias("ortho"), "perspective".into()];
    PossibleValuesParser::new(names).try_map(|name| find_by_name(&Projection::variants(), &name))
}

fn axis_parser() -> impl TypedValueParser<Value = DVec3> {
    let names = AXES.map(|(name, _)| name);
    PossibleValuesParser::new(names).try_map(|name| find_by_name(&AXES, &name))
}

impl Startup {
    pub fn source(&self) -> Result<Source> {
        match &self.scene {
            Some(argument) => Source::find(argument),
            None => Ok(Source::Lesson(0)),
        }
    }

    pub fn size(&self) -> UVec2 {
        self.size.unwrap_or(DEFAULT_WINDOW_SIZE)
    }

    /// Applies the options and plays the replay, skipping to the end of any animation.
    ///
    /// Returns the shortcuts in the replay that only a window can handle.
    pub fn play(&self, session: &mut Session) -> Result<Vec<Shortcut>> {
        if let Some(up) = self.up {
            session.apply(Event::UpAxis { up })?;
        }
        if self.fits_scene {
            session.apply(Event::Action { action: Action::Fit })?;
            session.apply(Event::Settle {})?;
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
        match &self.replay {
            Some(path) => play_replay(session, path),
            None => Ok(Vec::new()),
        }
    }
}

fn play_replay(session: &mut Session, path: &Path) -> Result<Vec<Shortcut>> {
    let mut window_shortcuts = Vec::new();
    let mut has_stepped_by_key = false;
    for (line, event) in replay::read(path)? {
        // These settings pick on every scroll or drag, which is slow without the BVH.
        let settings = session.controller().settings();
        if settings.zoom_to_cursor || settings.orbit_about_cursor || settings.surface_anchor {
            session.view().scene().prepare_picking();
        }
        if let Ok(Some(input)) = event.to_input()
            && let Some(shortcut) = Shortcut::from_input(input)
        {
            has_stepped_by_key |= matches!(shortcut, Shortcut::Step(_) | Shortcut::Lesson(_));
            if shortcut.needs_window() {
                window_shortcuts.push(shortcut);
            }
        }
        // The steps of the built-in lessons change between releases, so a step may reject a value
        // that it accepted when the replay was recorded. The replay must still play to its end.
        let is_in_step = event.depends_on_step() && session.step_state().is_some();
        // Keys such as PageDown may now lead to another lesson, which has fewer steps.
        let is_after_keys = has_stepped_by_key && matches!(event, Event::Step { .. });
        let may_be_outdated = session.source().is_built_in() && (is_in_step || is_after_keys);
        match session.apply(event).with_context(|| format!("{}, line {line}", path.display())) {
            Err(error) if may_be_outdated => {
                log::message(&format!("{error:#} (this line is skipped)"))
            }
            result => result?,
        }
    }
    // End any drag that the replay left unfinished.
    session.input(Input::Blur)?;
    session.apply(Event::Settle {})?;
    Ok(window_shortcuts)
}

/// Returns the index of the camera that `--camera` names, by number or by name.
fn find_file_camera(session: &Session, argument: &str) -> Result<usize> {
    let cameras = &session.document().file_cameras;
    if cameras.is_empty() {
        bail!("{} has no glTF cameras; omit --camera", session.source().name());
    }
    if let Ok(index) = argument.parse()
        && index < cameras.len()
    {
        return Ok(index);
    }
    let names: Vec<&str> = cameras.iter().map(|camera| camera.name.as_str()).collect();
    names.iter().position(|name| name.eq_ignore_ascii_case(argument)).with_context(|| {
        let last = cameras.len() - 1;
        let remedy = suggestion(argument, &names);
        format!("there is no camera `{argument}` (the numbers are 0 to {last}); {remedy}")
    })
}
