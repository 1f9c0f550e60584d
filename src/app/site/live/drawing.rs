//! The event loop that draws the interactive figure in the page's canvas.
//!
//! The loop uses the same [`Display`] as the desktop window, so both recover from a lost GPU device
//! in the same way. The loop takes no input from winit, because the page's script must decide
//! whether a gesture moves the figure or scrolls the article.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Waker;

use anyhow::{Result, anyhow};
use glam::UVec2;
use serde::Serialize;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents};
use winit::window::WindowId;

use super::figure::{LiveFigure, Regions};
use super::reader::{Reader, Update};
use crate::platform::log;
use crate::platform::window::{self, PlatformWindow};
use crate::report::{Report, ReportOptions};
use crate::window::{Display, Frame, Options, Pacer, Request, RequestSender};

/// The state that the event loop shares with the functions in `exports.rs`.
pub struct Shared {
    pub reader: Reader,
    pub figure: LiveFigure,
}

/// The data that is sent to the page's script after each frame. `FrameReport` in
/// `web/site/figure-host.js` has the same fields.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FrameReport {
    backend: &'static str,
    step: Option<usize>,
    is_idle: bool,
    regions: Regions,
    update: Update,
    /// The result of `inspect --json` for the step. This is `None` unless the page's URL has the
    /// query parameter `trace`.
    inspection: Option<Report>,
}

/// Starts drawing, and returns immediately. Send [`Request::Redraw`] after each change to `shared`.
pub fn start(shared: Rc<RefCell<Shared>>, sender: Arc<RequestSender>) -> Result<()> {
    let event_loop = window::event_loop()?;
    event_loop.listen_device_events(DeviceEvents::Never);
    sender.connect(event_loop.create_proxy());
    let display = Display::new(&Options::default(), Waker::from(sender));
    let drawing = Drawing { shared, display, canvas: None };
    window::run(event_loop, drawing, |_, cause| anyhow!(cause))
}

struct Drawing {
    shared: Rc<RefCell<Shared>>,
    display: Display,
    /// The HTML canvas and its frame scheduler. This is `None` until the event loop has started.
    canvas: Option<Canvas>,
}

struct Canvas {
    window: PlatformWindow,
    pacer: Pacer,
}

impl ApplicationHandler<Request> for Drawing {
    fn resumed(&mut self, _event_loop: &ActiveEventLoop) {
        self.request_frame();
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _id: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested if !event_loop.exiting() => {
                stop_on_error(self.draw_frame(), event_loop);
            }
            WindowEvent::Resized(_) => self.request_frame(),
            _ => {}
        }
    }

    fn user_event(&mut self, _event_loop: &ActiveEventLoop, request: Request) {
        if matches!(request, Request::Redraw) {
            self.request_frame();
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if !event_loop.exiting() {
            stop_on_error(self.poll(event_loop), event_loop);
        }
    }
}

impl Drawing {
    fn request_frame(&mut self) {
        if let Some(canvas) = &mut self.canvas {
            canvas.pacer.draw_now();
        }
    }

    /// Checks the state of the GPU device, and decides how long the event loop may sleep.
    fn poll(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        if let Some(canvas) = &mut self.canvas {
            self.display.poll(&mut canvas.pacer)?;
        }
        if self.display.take_window_request() || self.canvas.is_none() {
            let window = PlatformWindow::open(event_loop, "", UVec2::ONE, false)?;
            self.canvas = Some(Canvas { pacer: Pacer::new(&window.winit), window });
            self.request_frame();
        }
        if let Some(canvas) = &mut self.canvas {
            canvas.pacer.request_redraw_if_due();
            let deadline = canvas.pacer.deadline();
            event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        }
        Ok(())
    }

    fn draw_frame(&mut self) -> Result<()> {
        // Send the report only when `shared` is no longer borrowed, because the page's script may
        // react by calling a function in `exports.rs`, which borrows `shared` again.
        if let Some(report) = self.lay_out_and_present()? {
            window::update_page(|| report);
        }
        Ok(())
    }

    /// Draws one frame and returns its report. Returns `None` if no frame could be presented.
    fn lay_out_and_present(&mut self) -> Result<Option<FrameReport>> {
        let Some(Canvas { window, pacer }) = &mut self.canvas else { return Ok(None) };
        let size = window.winit.inner_size();
        let size = self.shared.borrow().figure.pixel_size(UVec2::new(size.width, size.height));
        let Some(gpu) = self.display.prepare(window, size, pacer)? else { return Ok(None) };

        let Shared { reader, figure } = &mut *self.shared.borrow_mut();
        reader.lacks_reversed_z = !gpu.benefits_from_reversed_z();
        reader.advance_time();
        let Some(visit) = reader.shown_visit() else { return Ok(None) };
        let interface = figure.lay_out(visit, size);
        let frame = Frame {
            size,
            scene: visit.session.scene(),
            camera_view: visit.session.view_params(),
            interface: &interface,
            textures: figure.canvas.textures(),
        };
        if self.display.present(&frame, pacer).is_none() {
            return Ok(None);
        }
        let regions = figure.regions(visit);
        let inspection = log::is_tracing().then(|| visit.session.report(&ReportOptions::default()));
        let is_idle = !visit.session.needs_frame() && !interface.shapes.repaint_delay.is_zero();
        if is_idle {
            pacer.draw_after(interface.shapes.repaint_delay);
        } else {
            pacer.draw_now();
        }
        Ok(Some(FrameReport {
            backend: self.display.backend_name(),
            step: reader.shown_step(),
            is_idle,
            regions,
            update: reader.update_shown_step(),
            inspection,
        }))
    }
}

/// Ends the event loop after an error. The page then shows pre-rendered images of the figures.
fn stop_on_error(result: Result<()>, event_loop: &ActiveEventLoop) {
    if let Err(error) = result {
        event_loop.exit();
        log::fatal(&error);
    }
}
