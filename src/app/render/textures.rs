//! Helpers for the textures that are drawn into.

use glam::UVec2;
use wgpu::{TextureFormat, TextureUsages, TextureView};

use crate::model::Color;

/// Creates a 2D texture that can be drawn into, and returns its view. `size` is in pixels.
pub fn create_target(
    device: &wgpu::Device,
    label: &str,
    size: UVec2,
    format: TextureFormat,
    sample_count: u32,
    extra_usage: TextureUsages,
) -> TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::RENDER_ATTACHMENT | extra_usage,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

/// Returns the size of a view's texture, in pixels.
pub fn size_of_view(view: &TextureView) -> UVec2 {
    UVec2::new(view.texture().width(), view.texture().height())
}

/// Returns the value that clears a target of the given `format` to an sRGB colour.
///
/// An sRGB format encodes every value that is written to it, so it must be given linear values.
/// The function `output` in `shaders/scene.wgsl` makes the same conversion.
pub fn clear_color(color: Color, format: TextureFormat) -> wgpu::Color {
    let mut channels = color.map(|byte| f64::from(byte) / 255.0);
    if format.is_srgb() {
        channels = channels.map(linear_from_srgb);
    }
    let [r, g, b] = channels;
    wgpu::Color { r, g, b, a: 1.0 }
}

fn linear_from_srgb(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}
