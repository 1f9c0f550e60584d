//! From a window event to the controller that it is meant for.

use std::time::Instant;

use anyhow::Result;
use glam::DVec2;
use orbitlens::controls::Input;
use winit::event::WindowEvent;

use super::router::{Router, relative_to};
use super::viewer::Viewer;
use crate::inspector::{Inspector, Region};
use crate::scene::Source;
use crate::session::Event;
use crate::session::shortcuts::Shortcut;

impl Viewer {
    pub fn window_event(&mut self, event: &WindowEvent) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => return self.draw(),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.quit = true,
            WindowEvent::DroppedFile(path) => self.loader.start(Source::File(path.clone())),
            WindowEvent::Resized(_)
            | WindowEvent::ScaleFactorChanged { .. }
            | WindowEvent::Occluded(false) => {
                self.window.request_redraw();
            }
            _ => {}
        }
        let input = self.adapter.translate(event);
        let is_key = matches!(input, Some(Input::Key { .. }));
        // A click or an Enter that no frame has seen yet may have moved the keyboard's focus.
        if is_key && self.graphics.as_ref().is_some_and(|(gui, _)| gui.focus_may_move()) {
            self.draw()?;
        }
        let Some((gui, _)) = &mut self.graphics else { return Ok(()) };
        let typing = self.inspector.is_some() && gui.takes_keys();
        if gui.window_event(&self.window, event, self.inspector.is_some()) {
            self.window.request_redraw();
        }
        if let Some(input) = input.filter(|_| !(is_key && typing)) {
            self.input(input);
        }
        Ok(())
    }

    fn input(&mut self, input: Input) {
        match input {
            // The layout decides the picture's size while the inspector is open.
            Input::Resize(_) if self.inspector.is_some() => {}
            Input::Resize(_) => self.send(Region::Picture, input),
            Input::Blur => self.end_gestures(),
            Input::Key { .. } => match Shortcut::of(&Event::Input(input))
                .filter(|shortcut| shortcut.needs_window())
            {
                Some(shortcut) => self.obey(shortcut),
                None => self.send(Region::Picture, input),
            },
            _ => {
                let covered = |position: DVec2| {
                    self.graphics.as_ref().is_some_and(|(gui, _)| gui.covers(position))
                };
                let region_at = |position: DVec2| match &self.inspector {
                    None => Region::Picture,
                    Some(_) if covered(position) => Region::Interface,
                    Some(inspector) => inspector.region_at(position),
                };
                if let Some(region) = self.router.route(&input, region_at) {
                    self.send(region, input);
                }
            }
        }
    }

    fn send(&mut self, region: Region, input: Input) {
        self.let_time_pass();
        let Some(session) = &mut self.session else { return };
        let was_dragging = session.controller().is_dragging();
        let input = relative_to(
            self.inspector.as_ref().map_or(DVec2::ZERO, |open| open.origin_of(region)),
            input,
        );
        let redraw = match (region, &mut self.inspector) {
            (Region::Picture, _) => session.apply(Event::Input(input)).unwrap_or_else(|error| {
                self.hud.report(Err(error));
                true
            }),
            (Region::Observer, Some(inspector)) => inspector.observer_controller().handle(input),
            _ => false,
        };
        // A mode shows in the status line, and a grab in the cursor.
        let switched = self.hud.follow(session.controller().settings());
        if redraw || switched || session.controller().is_dragging() != was_dragging {
            self.window.request_redraw();
        }
    }

    /// Time passes before every input and every frame, so a pause is never counted into a move.
    pub fn let_time_pass(&mut self) {
        let seconds = std::mem::replace(&mut self.clock, Instant::now()).elapsed().as_secs_f64();
        if let Some(session) = &mut self.session {
            session.wait(seconds);
        }
        if let Some(inspector) = &mut self.inspector {
            inspector.observer_controller().update(seconds);
        }
    }

    fn end_gestures(&mut self) {
        self.router = Router::default();
        self.send(Region::Picture, Input::Blur);
        self.send(Region::Observer, Input::Blur);
    }

    pub fn obey(&mut self, shortcut: Shortcut) {
        match shortcut {
            Shortcut::Help => self.hud.help ^= true,
            Shortcut::SaveScene => self.save_scene(),
            Shortcut::SavePicture => self.save_picture(),
            Shortcut::Close if self.hud.close_something() => {}
            Shortcut::Close if self.inspector.is_none() => self.quit = true,
            Shortcut::Close | Shortcut::Inspector => {
                // The picture is about to move under any drag.
                self.end_gestures();
                self.inspector = self.inspector.is_none().then(Inspector::default);
            }
            Shortcut::Lesson(_) => {}
        }
        self.window.request_redraw();
    }
}
