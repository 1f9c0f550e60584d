//! The parts of using wgpu that differ between the desktop and a browser.

use std::sync::Arc;

use wgpu::{Backend, InstanceDescriptor, RequestAdapterOptions};
use winit::window::Window;

use super::host;

/// The backends, in the order in which they are tried.
pub const BACKENDS: [Backend; 2] = [Backend::BrowserWebGpu, Backend::Gl];

/// The name of [`Backend::Gl`] in messages.
pub const GL_NAME: &str = "WebGL2";

/// Whether the program can choose among the machine's GPUs. Here, the browser chooses.
pub const CAN_CHOOSE_GPU: bool = false;

/// Whether the window must be replaced before another device can draw in it.
///
/// A canvas keeps its first context forever, even after that context is lost. It also cannot change
/// from WebGPU to WebGL2.
pub const NEW_DEVICE_NEEDS_NEW_WINDOW: bool = true;

/// The argument for `wgpu::Device::poll` when the program waits for a result from the GPU. The
/// browser version only checks for finished work, because blocking would freeze the web page.
pub const POLL_TYPE: wgpu::PollType = wgpu::PollType::Poll;

/// Returns the backend that the page's address selects.
pub fn backend_setting() -> Option<String> {
    host::settings().backend.map(str::to_owned)
}

/// Returns whether to prefer a surface that encodes sRGB itself. A canvas never needs one.
pub fn prefers_srgb_surface() -> bool {
    false
}

/// Returns the adapter that the browser offers for one backend, if there is one.
pub async fn list_adapters(
    backend: Backend,
    window: Option<&Arc<Window>>,
) -> (wgpu::Instance, Vec<wgpu::Adapter>) {
    let mut descriptor = InstanceDescriptor::new_without_display_handle();
    descriptor.backends = backend.into();
    descriptor.flags = wgpu::InstanceFlags::empty();
    let instance = wgpu::Instance::new(descriptor);

    // A WebGL2 adapter belongs to one canvas. A WebGPU adapter is requested without the canvas, so
    // that WebGL2 can still use that canvas if the request fails.
    let mut surface = None;
    if backend == Backend::Gl
        && let Some(window) = window
        && let Ok(created) = instance.create_surface(window.clone())
    {
        host::get().watch_webgl_context();
        surface = Some(created);
    }
    let options =
        RequestAdapterOptions { compatible_surface: surface.as_ref(), ..Default::default() };
    let adapter = instance.request_adapter(&options).await;
    (instance, adapter.into_iter().collect())
}

/// Returns whether the canvas has a WebGL2 context that is lost. wgpu does not detect this.
pub fn is_context_lost() -> bool {
    host::get().is_context_lost()
}

/// Configures a surface, and always returns `Ok`. Only the desktop version has to detect a lost
/// surface here. In a browser, any error goes to the device's error handler.
pub fn configure_surface(
    surface: &wgpu::Surface<'_>,
    device: &wgpu::Device,
    config: &wgpu::SurfaceConfiguration,
) -> Result<(), wgpu::Error> {
    surface.configure(device, config);
    Ok(())
}

/// Runs `work`. A panic cannot be caught in WebAssembly, so this never returns an error.
pub fn catch_wgpu_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    Ok(work())
}

/// Does the same as [`catch_wgpu_panic`] for a future.
pub async fn catch_wgpu_panic_async<T>(work: impl Future<Output = T>) -> Result<T, String> {
    Ok(work.await)
}
