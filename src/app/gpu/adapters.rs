//! Lists the graphics adapters, and selects the best one that a filter allows.

use std::fmt;
use std::sync::Arc;

use wgpu::{Backend, Backends, DeviceType, PowerPreference};
use winit::window::Window;

use crate::platform::graphics;

pub struct Adapter {
    pub id: AdapterId,
    pub instance: wgpu::Instance,
    pub handle: wgpu::Adapter,
}

/// Identifies an adapter without keeping its driver loaded.
#[derive(Clone, Debug, PartialEq)]
pub struct AdapterId {
    pub backend: Backend,
    /// The position in the backend's list of adapters. The name alone is not enough, because two
    /// identical graphics cards have the same name.
    pub(super) index: usize,
    pub(super) name: String,
    pub(super) device_type: DeviceType,
}

/// Selects the adapters that may be tried.
#[derive(Default)]
pub struct AdapterFilter {
    /// The adapters that have failed too often.
    pub(super) excluded: Vec<AdapterId>,
    /// An adapter that worked earlier, and that the program is waiting for.
    ///
    /// While waiting for a lost GPU, only hardware adapters on the same backend are accepted.
    /// Otherwise, after a driver update, the window would permanently use a slow software adapter.
    pub(super) awaited: Option<AdapterId>,
}

impl AdapterFilter {
    pub(super) fn allows(&self, adapter: &AdapterId) -> bool {
        let is_downgrade = self
            .adapter_to_match()
            .is_some_and(|awaited| adapter.is_software() && !awaited.is_software());
        self.allows_backend(adapter.backend) && !is_downgrade && !self.excluded.contains(adapter)
    }

    fn allows_backend(&self, backend: Backend) -> bool {
        self.adapter_to_match().is_none_or(|awaited| awaited.backend == backend)
    }

    fn adapter_to_match(&self) -> Option<&AdapterId> {
        // The browser version cannot choose a GPU, and all of its backends use the same GPU. It
        // therefore has no reason to wait for the backend of the lost adapter.
        if graphics::CAN_CHOOSE_GPU { self.awaited.as_ref() } else { None }
    }
}

/// Returns the backends that the user allows. By default, these are all backends.
pub fn allowed_backends() -> Backends {
    match graphics::backend_setting() {
        Some(names) => Backends::from_comma_list(&names),
        None => Backends::all(),
    }
}

/// Returns the best adapter that `filter` allows.
///
/// The hardware adapters of each backend are preferred to those of the next, and software adapters
/// come last. A backend's driver is loaded only if the earlier backends have no usable hardware.
pub async fn find_best(filter: &AdapterFilter, window: Option<&Arc<Window>>) -> Option<Adapter> {
    let mut candidates: Vec<Adapter> = Vec::new();
    for backend in graphics::BACKENDS {
        if !allowed_backends().contains(backend.into()) || !filter.allows_backend(backend) {
            continue;
        }
        let adapters = list(backend, window).await;
        candidates.extend(adapters.into_iter().filter(|adapter| filter.allows(&adapter.id)));
        let is_good_enough =
            |adapter: &Adapter| !adapter.id.is_software() || !graphics::CAN_CHOOSE_GPU;
        if candidates.iter().any(is_good_enough) {
            break;
        }
    }
    // Among adapters of equal rank this takes the first, which is the one that drives the screen.
    candidates.into_iter().min_by_key(|adapter| rank(adapter.id.device_type))
}

/// Returns a lower number for a better type of adapter.
fn rank(device_type: DeviceType) -> u8 {
    match (device_type, PowerPreference::from_env()) {
        (DeviceType::DiscreteGpu, Some(PowerPreference::HighPerformance)) => 0,
        (DeviceType::IntegratedGpu, Some(PowerPreference::LowPower)) => 0,
        (DeviceType::DiscreteGpu | DeviceType::IntegratedGpu, _) => 1,
        (DeviceType::Other | DeviceType::VirtualGpu, _) => 2,
        (DeviceType::Cpu, _) => 3,
    }
}

async fn list(backend: Backend, window: Option<&Arc<Window>>) -> Vec<Adapter> {
    let listing = graphics::catch_wgpu_panic_async(graphics::list_adapters(backend, window)).await;
    // A driver that makes wgpu panic is treated as having no adapters.
    let Ok((instance, handles)) = listing else { return Vec::new() };
    let mut adapters = Vec::new();
    for (index, handle) in handles.into_iter().enumerate() {
        let wgpu::AdapterInfo { name, device_type, .. } = handle.get_info();
        let id = AdapterId { backend, index, name, device_type };
        adapters.push(Adapter { id, instance: instance.clone(), handle });
    }
    adapters
}

impl AdapterId {
    pub fn is_software(&self) -> bool {
        self.device_type == DeviceType::Cpu
    }

    /// Returns the name of the graphics API, such as "Vulkan".
    pub fn backend_name(&self) -> &'static str {
        match self.backend {
            Backend::Dx12 => "Direct3D 12",
            Backend::Metal => "Metal",
            Backend::Vulkan => "Vulkan",
            Backend::BrowserWebGpu => "WebGPU",
            _ => graphics::GL_NAME,
        }
    }
}

impl fmt::Display for AdapterId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Browsers usually hide the name.
        let name = if self.name.is_empty() { "an unnamed adapter" } else { &self.name };
        let device_type = match self.device_type {
            DeviceType::DiscreteGpu => "discrete GPU",
            DeviceType::IntegratedGpu => "integrated GPU",
            DeviceType::VirtualGpu => "virtual GPU",
            DeviceType::Other => "GPU",
            DeviceType::Cpu => "software",
        };
        write!(f, "{name} [{}, {device_type}]", self.backend_name())
    }
}
