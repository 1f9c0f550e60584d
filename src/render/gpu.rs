//! Finding a GPU, and hearing when it fails.

use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, anyhow};

use super::DEPTH_FORMAT;
use crate::files::say;

#[derive(Clone, Debug)]
pub enum Trouble {
    /// The driver was reset. A new device may well work.
    DeviceLost,
    Error(String),
}

impl Trouble {
    pub fn into_error(self) -> anyhow::Error {
        match self {
            Self::DeviceLost => {
                anyhow!("the GPU stopped answering; try again, or update its driver")
            }
            Self::Error(cause) => {
                anyhow!("the GPU failed ({cause}); try a smaller --size or scene, or --msaa 1")
            }
        }
    }
}

pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    trouble: Arc<Mutex<Option<Trouble>>>,
}

impl Gpu {
    pub fn headless() -> Result<Self> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle;
        Ok(Self::find(descriptor, |_| Ok(None))?.0)
    }

    /// A GPU that can present to the surface which `surface_for` makes, if it makes one.
    pub fn find(
        descriptor: impl Fn() -> wgpu::InstanceDescriptor,
        surface_for: impl Fn(&wgpu::Instance) -> Result<Option<wgpu::Surface<'static>>>,
    ) -> Result<(Self, Option<wgpu::Surface<'static>>)> {
        // Starting GL loads a second driver, so it is tried only when nothing else is there.
        let tries = wgpu::Backends::from_env()
            .map_or(vec![wgpu::Backends::PRIMARY, wgpu::Backends::GL], |chosen| vec![chosen]);
        for backends in tries {
            // Without flags even a debug build runs no validation layers, unless WGPU_VALIDATION=1.
            let flags = wgpu::InstanceFlags::empty();
            let instance = wgpu::Instance::new(
                wgpu::InstanceDescriptor { backends, flags, ..descriptor() }.with_env(),
            );
            let Ok(surface) = surface_for(&instance) else { continue };
            let options = wgpu::RequestAdapterOptions {
                power_preference: wgpu::PowerPreference::from_env().unwrap_or_default(),
                compatible_surface: surface.as_ref(),
                ..Default::default()
            };
            if let Ok(adapter) = pollster::block_on(instance.request_adapter(&options)) {
                return Ok((Self::open(instance, adapter)?, surface));
            }
        }
        let remedy = match std::env::var("WGPU_BACKEND") {
            Ok(chosen) => format!(
                "WGPU_BACKEND is `{chosen}`, so unset it, or install a driver for that backend"
            ),
            Err(_) => "install a graphics driver".to_owned(),
        };
        Err(anyhow!(
            "found no graphics adapter; {remedy} (on Debian or Ubuntu, `apt install \
             mesa-vulkan-drivers` works even without a GPU), or run `orbitlens inspect`, which needs none"
        ))
    }

    fn open(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Result<Self> {
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("orbitlens"),
            // Allows the sample counts beyond WebGPU's 1 and 4.
            required_features: adapter.features()
                & wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).context(
            "cannot open the graphics adapter; update its driver, or try WGPU_BACKEND=gl",
        )?;
        let trouble = Arc::new(Mutex::new(None));
        let (errors, losses) = (trouble.clone(), trouble.clone());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            if let Ok(mut slot) = errors.lock() {
                slot.get_or_insert(Trouble::Error(error.to_string()));
            }
        }));
        // A loss outranks the errors that follow from it.
        device.set_device_lost_callback(move |_, _| {
            if let Ok(mut slot) = losses.lock() {
                *slot = Some(Trouble::DeviceLost);
            }
        });
        Ok(Self { instance, adapter, device, queue, trouble })
    }

    /// Whether [`Self::take_trouble`] has news. A lost device may not say so until it is polled.
    pub fn is_troubled(&self) -> bool {
        let _ = self.device.poll(wgpu::PollType::Poll);
        self.trouble.lock().is_ok_and(|trouble| trouble.is_some())
    }

    /// What has gone wrong since the last call.
    pub fn take_trouble(&self) -> Option<Trouble> {
        self.trouble.lock().ok()?.take()
    }

    /// The longest side that a picture may have.
    pub fn max_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// The supported sample count nearest to `wanted`, said aloud if it differs.
    pub fn nearest_samples(&self, wanted: u32, formats: &[wgpu::TextureFormat]) -> u32 {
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
        let usable = |count: &u32| {
            formats.iter().chain([&DEPTH_FORMAT]).all(|format| supports(format, *count))
        };
        let nearest =
            [16, 8, 4, 2, 1].into_iter().filter(usable).min_by_key(|count| count.abs_diff(wanted));
        let samples = nearest.unwrap_or(1);
        if samples != wanted {
            say(&format!(
                "this GPU cannot do {wanted}× MSAA; using {samples}×, the nearest that it can"
            ));
        }
        samples
    }
}
