//! Opens a device, and reports what it supports.

use std::sync::Arc;
use std::task::Waker;

use wgpu::{Backend, Features, TextureFormat};
use winit::window::Window;

use super::adapters::{self, Adapter, AdapterFilter, AdapterId};
use super::{DeviceErrors, ErrorKind, GpuError, Guarded};
use crate::platform::graphics;

/// This feature allows MSAA sample counts other than WebGPU's 1 and 4.
const ALL_SAMPLE_COUNTS: Features = Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES;

/// An open device, with everything that is needed to draw with it.
pub struct Gpu {
    pub id: AdapterId,
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: Guarded<wgpu::Queue>,
    pub errors: DeviceErrors,
}

/// The result of [`open_best`].
pub enum SearchResult {
    Opened(Gpu),
    /// The best adapter did not provide a device.
    Failed(AdapterId, GpuError),
    /// The filter allowed none of the adapters that exist.
    NoAdapter,
}

/// Opens a device on the best adapter that `filter` allows.
///
/// `window` is the window to draw in, if there is one. `waker` is woken when the device fails.
///
/// Drop everything that belongs to the previous device first, because Direct3D 12 creates no new
/// device while a lost one exists. The adapters are listed again on every call, because those of
/// Direct3D 12 and OpenGL are lost together with their device.
pub async fn open_best(
    filter: AdapterFilter,
    window: Option<Arc<Window>>,
    waker: Waker,
) -> SearchResult {
    let Some(adapter) = adapters::find_best(&filter, window.as_ref()).await else {
        return SearchResult::NoAdapter;
    };
    let id = adapter.id.clone();
    match Gpu::open(adapter, waker).await {
        Ok(gpu) => SearchResult::Opened(gpu),
        Err(error) => SearchResult::Failed(id, error),
    }
}

impl Gpu {
    async fn open(adapter: Adapter, waker: Waker) -> Result<Self, GpuError> {
        let Adapter { id, instance, handle: adapter } = adapter;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("orbitlens"),
            required_features: adapter.features() & ALL_SAMPLE_COUNTS,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let no_device =
            |kind, cause: &str| GpuError::from_message(kind, cause).while_creating("a device");
        let request = async { adapter.request_device(&descriptor).await };
        let (device, queue) = match graphics::catch_wgpu_panic_async(request).await {
            Ok(Ok(device_and_queue)) => device_and_queue,
            Ok(Err(error)) => return Err(no_device(ErrorKind::Unavailable, &error.to_string())),
            Err(panic_message) => return Err(no_device(ErrorKind::Lost, &panic_message)),
        };
        let errors = DeviceErrors::watch(&device, waker);
        let gpu = Self { id, instance, adapter, device, queue: Guarded::new(queue), errors };
        gpu.make_first_submission()
    }

    /// Works around a crash in wgpu 30.
    ///
    /// If the first submission to a Vulkan queue runs out of memory, dropping that queue frees a
    /// semaphore twice. The first submission is therefore made here, where the queue can be leaked.
    fn make_first_submission(self) -> Result<Self, GpuError> {
        let Err(error) = self.errors.run(|| self.queue.submit([])) else { return Ok(self) };
        if self.id.backend == Backend::Vulkan && error.kind == ErrorKind::OutOfMemory {
            std::mem::forget(self.queue);
            // Report the error as a lost device, which the chooser retries only a few times. The
            // chooser can retry an out-of-memory error many more times, and each attempt would leak
            // a device.
            return Err(GpuError { kind: ErrorKind::Lost, ..error }.while_creating("a queue"));
        }
        Err(error)
    }

    /// Returns the maximum width and height of a texture, in pixels.
    pub fn max_texture_size(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// Returns whether reversed Z improves the precision of the depth buffer.
    ///
    /// OpenGL's depth range is -1 to 1, so wgpu outputs 2z - 1 and OpenGL converts that back. The
    /// subtraction rounds away the very small depths that reversed Z depends on.
    pub fn benefits_from_reversed_z(&self) -> bool {
        self.id.backend != Backend::Gl
    }

    /// Returns the MSAA sample count that is nearest to `wanted` and that all `formats` support.
    pub fn nearest_sample_count(&self, wanted: u32, formats: &[TextureFormat]) -> u32 {
        let is_supported =
            |count: &u32| formats.iter().all(|format| self.supports_sample_count(*format, *count));
        let supported = [16, 8, 4, 2, 1].into_iter().filter(is_supported);
        supported.min_by_key(|count| count.abs_diff(wanted)).unwrap_or(1)
    }

    fn supports_sample_count(&self, format: TextureFormat, count: u32) -> bool {
        let device_features = self.device.features();
        let format_features = if device_features.contains(ALL_SAMPLE_COUNTS) {
            self.adapter.get_texture_format_features(format)
        } else {
            format.guaranteed_format_features(device_features)
        };
        format_features.flags.sample_count_supported(count)
    }
}
