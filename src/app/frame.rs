//! One frame: lay out the interface, draw the scene, and paint the one over the other.

use std::time::{Duration, Instant};

use anyhow::Result;
use glam::{DVec2, UVec2};
use orbitlens::controls::Input;
use serde_json::{Value, json};

use super::display::{Display, Frame};
use super::probe::Fault;
use super::viewer::Viewer;
use super::window;
use crate::inspector::BACKDROP;
use crate::render::{Shot, Trouble};
use crate::session::Event;
use crate::session::report::CameraReport;

impl Viewer {
    pub fn draw(&mut self) -> Result<()> {
        let Some(frame) = self.next_frame()? else { return Ok(()) };
        let began = Instant::now();
        self.let_time_pass();
        let logical_size = window::logical_size(&self.window);
        let Some((gui, display)) = &mut self.graphics else { return Ok(()) };
        let target = frame.texture.create_view(&wgpu::TextureViewDescriptor::default());

        if let (Some(session), None) = (&mut self.session, &self.inspector) {
            session.apply(Event::Input(Input::Resize(logical_size)))?;
        }
        let textures = self.inspector.is_some().then(|| gui.view_textures(display));
        let progress = self.loader.progress();
        let pause = gui.lay_out(&self.window, &display.gpu, |ui| {
            if let (Some(inspector), Some(session), Some(textures)) =
                (&mut self.inspector, &mut self.session, textures)
            {
                inspector.show(ui, session, textures);
            }
            self.hud.show(ui, self.session.as_ref(), self.inspector.is_some(), progress.as_ref());
        });

        let mut encoder = display.gpu.device.create_command_encoder(&Default::default());
        if let (Some(session), Some(inspector)) = (&self.session, &self.inspector) {
            gui.draw_views(display, &mut encoder, session.scene(), inspector.shots(session));
        }
        let Display { gpu, renderer, stage, .. } = display;
        gui.paint(gpu, &mut encoder, &target, |encoder| match (&self.session, &self.inspector) {
            (Some(session), None) => {
                let shot = Shot::of(session.camera(), session.scene(), session.size());
                renderer.draw(gpu, encoder, stage, &target, session.scene(), &shot)
            }
            _ => stage.clear(gpu, encoder, &target, Some(BACKDROP), 1.0),
        });
        let commands = encoder.finish();
        let work = began.elapsed();
        gpu.queue.submit([commands]);
        self.window.pre_present_notify();
        gpu.queue.present(frame);

        self.after_frame(pause, work, logical_size)
    }

    /// `None` if there is nothing to draw into just now.
    fn next_frame(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let fault = self.probe.next_fault();
        let size = if fault == Some(Fault::ZeroSize) {
            UVec2::ZERO
        } else {
            window::physical_size(&self.window)
        };
        let Some((_, display)) = &mut self.graphics else { return Ok(None) };
        // A window that is minimised, or larger than any texture, is drawn on its next resize.
        if size.min_element() == 0 || size.max_element() > display.gpu.max_side() {
            if self.probe.wants_frame() {
                self.redraw_after(Duration::from_millis(10));
            }
            return Ok(None);
        }
        if fault == Some(Fault::DeviceLost) {
            display.gpu.device.destroy();
        }
        match display.acquire(size, fault)? {
            Frame::Ready(texture) => return Ok(Some(texture)),
            Frame::Later(pause) => self.redraw_after(pause),
        }
        self.recover().map(|()| None)
    }

    /// A lost device is replaced. The scene and the camera were never on it, so they stay.
    fn recover(&mut self) -> Result<()> {
        match self.graphics.as_ref().and_then(|(_, display)| display.gpu.take_trouble()) {
            Some(Trouble::DeviceLost) => {
                self.redraw_after(Duration::ZERO);
                self.start_graphics()
            }
            Some(trouble) => Err(trouble.into_error()),
            None => Ok(()),
        }
    }

    /// `pause` is how long the interface can wait for its next frame.
    fn after_frame(&mut self, pause: Duration, work: Duration, size: DVec2) -> Result<()> {
        self.recover()?;
        let moving =
            self.session.as_ref().is_some_and(|session| session.controller().needs_frame())
                || self
                    .inspector
                    .as_mut()
                    .is_some_and(|inspector| inspector.observer_controller().needs_frame());
        let again = moving || pause.is_zero() || self.probe.wants_frame();
        if again {
            self.window.request_redraw();
        } else {
            self.redraw_after(pause);
        }
        self.quit |= self.probe.count_frame(|| -> Value {
            json!({
                "at_rest": !again,
                "work_ms": work.as_secs_f64() * 1e3,
                "size": size.to_array(),
                "scene": self.session.as_ref().map(|session| &session.scene().title),
                "camera": self.session.as_ref().map(|session| CameraReport::new(session.camera())),
                "message": self.hud.message(),
                "help": self.hud.help,
                "loading": self.loader.progress().map(|(text, _)| text),
                "srgb_surface": self.graphics.as_ref().map(|(_, display)| display.format().is_srgb()),
                "inspector": self.inspector.as_ref().map(|inspector| inspector.describe()),
            })
        });
        Ok(())
    }
}
