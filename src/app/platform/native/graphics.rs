//! The parts of using wgpu that differ between the desktop and a browser.

use std::sync::Arc;

use wgpu::{Backend, InstanceDescriptor};
use winit::window::Window;

pub use super::panics::{catch_wgpu_panic, catch_wgpu_panic_async};

/// The backends, in the order in which they are tried. Each system has only some of them.
///
/// Direct3D 12 comes before Vulkan because Intel's Vulkan driver for Windows crashes under wgpu 30,
/// and a crash cannot be caught. OpenGL is last because it has the fewest features.
pub const BACKENDS: [Backend; 4] = [Backend::Dx12, Backend::Metal, Backend::Vulkan, Backend::Gl];

/// The name of [`Backend::Gl`] in messages.
pub const GL_NAME: &str = "OpenGL";

/// Whether the program can choose among the machine's GPUs.
pub const CAN_CHOOSE_GPU: bool = true;

/// Whether the window must be replaced before another device can draw in it.
pub const NEW_DEVICE_NEEDS_NEW_WINDOW: bool = false;

/// The argument for `wgpu::Device::poll` when the program waits for a result from the GPU. The
/// desktop version blocks the calling thread until the GPU has finished the submitted work.
pub const POLL_TYPE: wgpu::PollType = wgpu::PollType::wait_indefinitely();

/// Returns the comma-separated backends in `WGPU_BACKEND`. An empty variable counts as unset.
pub fn backend_setting() -> Option<String> {
    std::env::var("WGPU_BACKEND").ok().filter(|names| !names.trim().is_empty())
}

/// Returns whether to prefer a surface that encodes sRGB itself.
///
/// Some systems offer only sRGB surfaces. A test sets `ORBITLENS_SRGB` to check that case on a
/// system that offers both sRGB and non-sRGB surfaces.
pub fn prefers_srgb_surface() -> bool {
    std::env::var_os("ORBITLENS_SRGB").is_some()
}

/// Loads the driver of one backend, and returns its adapters.
pub async fn list_adapters(
    backend: Backend,
    window: Option<&Arc<Window>>,
) -> (wgpu::Instance, Vec<wgpu::Adapter>) {
    let mut descriptor = match window {
        // OpenGL needs the display handle to present.
        Some(window) => InstanceDescriptor::new_with_display_handle(Box::new(window.clone())),
        None => InstanceDescriptor::new_without_display_handle(),
    };
    // Validation layers are off even in a debug build, unless the user sets WGPU_VALIDATION=1.
    descriptor.flags = wgpu::InstanceFlags::empty();
    // By default wgpu loads any dxcompiler.dll on PATH. An old copy rejects our shaders, and another
    // program's copy can crash. FXC is part of Windows. WGPU_DX12_COMPILER overrides this choice.
    descriptor.backend_options.dx12.shader_compiler = wgpu::Dx12Compiler::Fxc;
    descriptor = descriptor.with_env();
    descriptor.backends = backend.into();

    let instance = wgpu::Instance::new(descriptor);
    let adapters = instance.enumerate_adapters(backend.into()).await;
    (instance, adapters)
}

/// Returns whether the device is lost in a way that wgpu cannot detect. This happens only in WebGL.
pub fn is_context_lost() -> bool {
    false
}

/// Configures a surface, and returns the validation error with which wgpu reports a lost surface.
///
/// That error must not reach the device's error handler, because the device itself still works.
pub fn configure_surface(
    surface: &wgpu::Surface<'_>,
    device: &wgpu::Device,
    config: &wgpu::SurfaceConfiguration,
) -> Result<(), wgpu::Error> {
    let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
    surface.configure(device, config);
    match pollster::block_on(scope.pop()) {
        Some(error) => Err(error),
        None => Ok(()),
    }
}
