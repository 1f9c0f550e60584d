//! A picture off screen, read back from the GPU.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use glam::UVec2;

use super::attachments::Attachments;
use super::{PICTURE_FORMAT, Renderer, ViewParams, texture};
use crate::gpu::{Chooser, Gpu, GpuError};
use crate::scene::Scene;

/// With 4× MSAA a pixel takes 36 bytes to draw, so this is about 2.4 GB.
const MAX_PIXELS: u64 = 8192 * 8192;

/// RGBA rows from the top, with no padding.
#[derive(PartialEq)]
pub struct Picture {
    pub size: UVec2,
    pub pixels: Vec<u8>,
}

impl Picture {
    pub fn to_png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size.x, self.size.y);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// The picture from the first adapter that can draw it. `gpu` may be the chooser's first answer, so
/// that the driver can start while the scene loads.
pub fn picture(
    mut chooser: Chooser,
    mut gpu: Option<Gpu>,
    scene: &Arc<Scene>,
    params: &ViewParams,
    size: UVec2,
) -> Result<Picture> {
    loop {
        if let Some(gpu) = gpu {
            let adapter = gpu.id.clone();
            match picture_on(gpu, &mut chooser, scene, params, size) {
                Ok(picture) => return picture,
                Err(error) => chooser.failed(&adapter, error),
            }
        }
        std::thread::sleep(chooser.pause());
        gpu = chooser.next()?;
    }
}

fn picture_on(
    gpu: Gpu,
    chooser: &mut Chooser,
    scene: &Arc<Scene>,
    params: &ViewParams,
    size: UVec2,
) -> Result<Result<Picture>, GpuError> {
    let mut renderer = Renderer::new(gpu, chooser.options().msaa, PICTURE_FORMAT)?;
    let picture = renderer.picture(scene, params, size)?;
    if picture.is_ok() {
        chooser.drew(renderer.gpu(), renderer.samples());
    }
    Ok(picture)
}

impl Renderer {
    /// Fails with the outer error if the GPU does, and with the inner if the picture is too large to
    /// draw or to read back.
    pub fn picture(
        &mut self,
        scene: &Arc<Scene>,
        params: &ViewParams,
        size: UVec2,
    ) -> Result<Result<Picture>, GpuError> {
        // It has attachments of its own, so that the window's are whole if it runs out of memory.
        let own = Attachments::new(&self.gpu.device, self.samples);
        let usual = std::mem::replace(&mut self.attachments, own);
        let picture = self.gpu.errors.clone().attempt(|| self.read_back(scene, params, size));
        self.attachments = usual;
        picture
    }

    fn read_back(
        &mut self,
        scene: &Arc<Scene>,
        params: &ViewParams,
        size: UVec2,
    ) -> Result<Picture> {
        // A copy's rows start at multiples of 256 bytes.
        let row = 4 * u64::from(size.x);
        let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT.into());
        let (side, bytes) = (self.gpu.max_side(), stride * u64::from(size.y));
        ensure!(
            size.max_element() <= side && u64::from(size.x) * u64::from(size.y) <= MAX_PIXELS,
            "a picture of {}x{} is too large; choose a --size of at most {side} a side and {} megapixels",
            size.x,
            size.y,
            MAX_PIXELS / 1_000_000
        );
        let usage = wgpu::TextureUsages::COPY_SRC;
        let target = texture(&self.gpu.device, "picture", size, PICTURE_FORMAT, 1, usage);
        self.draw(scene, params, &target);
        let gpu = &self.gpu;
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("readback"),
            size: bytes,
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(stride as u32),
            rows_per_image: None,
        };
        let texture = target.texture();
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        gpu.queue.submit([encoder.finish()]);
        // A failure to map shows when the range is asked for.
        buffer.map_async(wgpu::MapMode::Read, .., drop);
        let failed = "cannot read the picture back from the GPU; try a smaller --size";
        gpu.device.poll(wgpu::PollType::wait_indefinitely()).context(failed)?;
        let padded = buffer.get_mapped_range(..).context(failed)?;
        let rows: Vec<&[u8]> =
            padded.chunks(stride as usize).map(|line| &line[..row as usize]).collect();
        Ok(Picture { size, pixels: rows.concat() })
    }
}
