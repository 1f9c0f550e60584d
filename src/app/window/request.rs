//! Messages to the event loop from outside it: from background tasks, and from a web page.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::task::Wake;

use orbitlens::controls::Input;
use winit::event_loop::EventLoopProxy;

#[cfg_attr(
    not(target_family = "wasm"),
    expect(dead_code, reason = "only a page sends most of these")
)]
pub enum Request {
    /// A task has made progress, so the viewer should check on its tasks.
    Wake,
    /// Something has changed, so a new frame is needed.
    Redraw,
    /// Open these files, which the user has dropped or chosen together.
    OpenFiles(Vec<PathBuf>),
    /// Handle this input as if the window had received it. The page's buttons press keys this way.
    Input(Input),
    /// Pass this event to the widgets. It is used for copying and pasting.
    WidgetEvent(egui::Event),
    /// Open the inspector, and explain this text.
    Explain(String),
    ShowError(String),
    DismissMessages,
}

/// Sends requests to the event loop. As a [`Waker`](std::task::Waker), it sends [`Request::Wake`].
///
/// The first scene starts loading before there is an event loop, so the loop is connected later.
#[derive(Default)]
pub struct RequestSender(OnceLock<EventLoopProxy<Request>>);

impl RequestSender {
    pub fn connect(&self, proxy: EventLoopProxy<Request>) {
        self.0.get_or_init(|| proxy);
    }

    /// Sends a request. It is discarded if the event loop does not exist yet, or has ended.
    pub fn send(&self, request: Request) {
        if let Some(proxy) = self.0.get() {
            let _ = proxy.send_event(request);
        }
    }
}

impl Wake for RequestSender {
    fn wake(self: Arc<Self>) {
        self.send(Request::Wake);
    }
}
