//! The machine's graphics adapters, best first.

use std::fmt;

use wgpu::{Backend, Backends, DeviceType, InstanceDescriptor, PowerPreference};

use crate::platform::panics;

/// In the order in which they are started. Each system has only some of them.
///
/// Direct3D 12 is before Vulkan because Intel's Vulkan driver for Windows crashes under wgpu 30,
/// and a crash cannot be caught. GL is last because it can do the least.
const BACKENDS: [Backend; 4] = [Backend::Dx12, Backend::Metal, Backend::Vulkan, Backend::Gl];

pub struct Adapter {
    pub id: AdapterId,
    pub instance: wgpu::Instance,
    pub handle: wgpu::Adapter,
}

/// Tells an adapter from the others, and holds nothing of its driver.
#[derive(Clone, PartialEq)]
pub struct AdapterId {
    pub backend: Backend,
    /// In its backend's list, since two cards may have one name.
    place: usize,
    name: String,
    kind: DeviceType,
}

/// `WGPU_BACKEND`. Empty, it counts as unset.
pub fn backend_setting() -> Option<String> {
    std::env::var("WGPU_BACKEND").ok().filter(|names| !names.trim().is_empty())
}

pub fn allowed_backends() -> Backends {
    backend_setting().map_or(Backends::all(), |names| Backends::from_comma_list(&names))
}

/// The real GPUs of one backend after another, and then all that draw in software. A backend's
/// driver is not loaded until the GPUs of those before it have been passed over.
pub fn ranked(
    backends: Backends,
    descriptor: impl Fn() -> InstanceDescriptor,
) -> impl Iterator<Item = Adapter> {
    let mut unstarted = BACKENDS.into_iter().filter(move |one| backends.contains((*one).into()));
    let mut found: Vec<Adapter> = Vec::new();
    std::iter::from_fn(move || {
        while found.iter().all(|adapter| adapter.id.is_software())
            && let Some(backend) = unstarted.next()
        {
            // A driver so broken that wgpu panics on it has no adapters.
            found.extend(panics::catch(|| list(backend, descriptor())).unwrap_or_default());
        }
        let best = (0..found.len()).min_by_key(|index| rank(found[*index].id.kind))?;
        Some(found.remove(best))
    })
}

/// Lowest first. Among equals the system's own order stands: it lists the screen's GPU first.
fn rank(kind: DeviceType) -> u8 {
    match (kind, PowerPreference::from_env()) {
        (DeviceType::DiscreteGpu, Some(PowerPreference::HighPerformance)) => 0,
        (DeviceType::IntegratedGpu, Some(PowerPreference::LowPower)) => 0,
        (DeviceType::DiscreteGpu | DeviceType::IntegratedGpu, _) => 1,
        (DeviceType::Other | DeviceType::VirtualGpu, _) => 2,
        (DeviceType::Cpu, _) => 3,
    }
}

fn list(backend: Backend, descriptor: InstanceDescriptor) -> Vec<Adapter> {
    // Without flags even a debug build runs no validation layers, unless WGPU_VALIDATION=1.
    let flags = wgpu::InstanceFlags::empty();
    let descriptor = InstanceDescriptor { flags, ..descriptor }.with_env();
    let instance =
        wgpu::Instance::new(InstanceDescriptor { backends: backend.into(), ..descriptor });
    let describe = |(place, handle): (usize, wgpu::Adapter)| {
        let wgpu::AdapterInfo { name, device_type: kind, .. } = handle.get_info();
        let id = AdapterId { backend, place, name, kind };
        Adapter { id, instance: instance.clone(), handle }
    };
    let handles = pollster::block_on(instance.enumerate_adapters(backend.into()));
    handles.into_iter().enumerate().map(describe).collect()
}

impl AdapterId {
    pub fn is_software(&self) -> bool {
        self.kind == DeviceType::Cpu
    }
}

impl fmt::Display for AdapterId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let backend = match self.backend {
            Backend::Dx12 => "Direct3D 12",
            Backend::Metal => "Metal",
            Backend::Vulkan => "Vulkan",
            _ => "OpenGL",
        };
        let kind = match self.kind {
            DeviceType::DiscreteGpu => "discrete GPU",
            DeviceType::IntegratedGpu => "integrated GPU",
            DeviceType::VirtualGpu => "virtual GPU",
            DeviceType::Other => "GPU",
            DeviceType::Cpu => "software",
        };
        write!(f, "{} [{backend}, {kind}]", self.name)
    }
}
