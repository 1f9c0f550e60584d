//! A device on one adapter, and what it can do.

use super::adapters::{Adapter, AdapterId};
use super::error::ErrorKind;
use super::{DeviceErrors, GpuError};
use crate::platform::panics::{self, Guarded};

pub struct Gpu {
    pub id: AdapterId,
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: Guarded<wgpu::Queue>,
    pub errors: DeviceErrors,
    pub in_software: bool,
}

impl Gpu {
    pub(super) fn open(adapter: Adapter) -> Result<Self, GpuError> {
        let Adapter { id, instance, handle: adapter } = adapter;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("orbitlens"),
            // Allows the sample counts beyond WebGPU's 1 and 4.
            required_features: adapter.features()
                & wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let no_device =
            |kind, cause: String| GpuError::from_message(kind, &cause).making("a device");
        let (device, queue) =
            panics::catch(|| pollster::block_on(adapter.request_device(&descriptor)))
                .map_err(|panic| no_device(ErrorKind::Lost, panic))?
                .map_err(|error| no_device(ErrorKind::Unavailable, error.to_string()))?;
        let (errors, queue) = (DeviceErrors::of(&device), Guarded::new(queue));
        let in_software = id.is_software();
        Self { id, instance, adapter, device, queue, errors, in_software }.start_queue()
    }

    /// If a Vulkan queue's first submission runs out of memory, dropping the queue makes wgpu 30
    /// free one semaphore twice, and that is a crash. So it is made here, and such a queue is leaked.
    fn start_queue(self) -> Result<Self, GpuError> {
        let Err(error) = self.errors.attempt(|| self.queue.submit([])) else { return Ok(self) };
        if (self.id.backend, error.kind) == (wgpu::Backend::Vulkan, ErrorKind::OutOfMemory) {
            std::mem::forget(self.queue);
            // Counted as lost, it is not tried again and again while memory is waited for.
            return Err(GpuError { kind: ErrorKind::Lost, ..error }.making("a queue"));
        }
        Err(error)
    }

    /// The longest side that a picture may have.
    pub fn max_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// GL's depth runs from -1 to 1, so wgpu writes 2z - 1 and GL maps that back. The small numbers
    /// that reversed Z lives on are rounded away beside the -1.
    pub fn gains_by_reversed_z(&self) -> bool {
        self.id.backend != wgpu::Backend::Gl
    }

    /// The sample count nearest to `wanted` that serves for `target` and for pictures off screen.
    pub fn nearest_samples(&self, wanted: u32, formats: [wgpu::TextureFormat; 3]) -> u32 {
        let features = self.device.features();
        let supports = |format: &wgpu::TextureFormat, count: u32| {
            let abilities =
                if features.contains(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES) {
                    self.adapter.get_texture_format_features(*format)
                } else {
                    format.guaranteed_format_features(features)
                };
            abilities.flags.sample_count_supported(count)
        };
        let usable = |count: &u32| formats.iter().all(|format| supports(format, *count));
        let counts = [16, 8, 4, 2, 1].into_iter().filter(usable);
        counts.min_by_key(|count| count.abs_diff(wanted)).unwrap_or(1)
    }
}
