//! Draws a scene off screen, and copies the pixels from the GPU to main memory.

use std::sync::Arc;
use std::sync::mpsc::{TryRecvError, channel};
use std::time::Duration;

use anyhow::{Error, Result, anyhow};
use glam::UVec2;

use super::attachments::Attachments;
use super::textures::create_target;
use super::{PICTURE_FORMAT, Renderer, ViewParams};
use crate::gpu::{DeviceErrors, GpuError};
use crate::platform::{graphics, task};
use crate::scene::Scene;

/// The maximum number of pixels in a picture. With 4× MSAA, drawing takes 36 bytes for each pixel,
/// so a picture of this size needs about 2.4 GB.
const MAX_PIXELS: u64 = 8192 * 8192;
const BYTES_PER_PIXEL: u32 = 4;
/// How often to check for the pixels, on a platform that cannot block until they are ready.
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// An image in main memory.
#[derive(PartialEq)]
pub struct Picture {
    pub size: UVec2,
    /// RGBA pixels, row by row from the top, without padding.
    pub pixels: Vec<u8>,
}

#[derive(Debug)]
pub enum PictureError {
    /// The device failed. Another device may be able to draw the picture.
    Gpu(GpuError),
    /// Another device would not help, for example because the picture is too large.
    Other(Error),
}

impl From<GpuError> for PictureError {
    fn from(error: GpuError) -> Self {
        Self::Gpu(error)
    }
}

impl From<Error> for PictureError {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl Picture {
    /// Encodes the picture as quickly as possible.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        self.encode_png(|encoder| encoder.set_compression(png::Compression::Fast))
    }

    /// Encodes a drawing that consists mostly of flat colours. This is slower than
    /// [`Self::to_png`], but the file is much smaller.
    pub fn to_small_png(&self) -> Result<Vec<u8>> {
        self.encode_png(|encoder| {
            encoder.set_deflate_compression(png::DeflateCompression::Level(4));
            // PNG's filters are made for photographs. They hide the repetitions in a drawing.
            encoder.set_filter(png::Filter::NoFilter);
        })
    }

    fn encode_png(
        &self,
        configure: impl FnOnce(&mut png::Encoder<'_, &mut Vec<u8>>),
    ) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size.x, self.size.y);
        encoder.set_color(png::ColorType::Rgba);
        configure(&mut encoder);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        Ok(bytes)
    }
}

impl Renderer {
    /// Draws the scene off screen now, and returns a future for the pixels. `size` is in pixels.
    ///
    /// The future does not borrow the renderer, so the window can go on drawing meanwhile.
    pub fn picture(
        &mut self,
        scene: &Arc<Scene>,
        params: &ViewParams,
        size: UVec2,
    ) -> impl Future<Output = Result<Picture, PictureError>> + use<> {
        let buffer =
            self.draw_to_buffer(size, |renderer, target| renderer.draw(scene, params, target));
        let device = self.gpu.device.clone();
        let errors = self.gpu.errors.clone();
        async move { read_buffer(&buffer?, size, &device, &errors).await }
    }

    /// Returns the pixels that `draw` produces in a new target of `size` pixels.
    pub async fn picture_with(
        &mut self,
        size: UVec2,
        draw: impl FnOnce(&mut Self, &wgpu::TextureView),
    ) -> Result<Picture, PictureError> {
        let buffer = self.draw_to_buffer(size, draw)?;
        read_buffer(&buffer, size, &self.gpu.device, &self.gpu.errors).await
    }

    /// Calls `draw` with a new target, and submits the commands that copy the result to a buffer.
    fn draw_to_buffer(
        &mut self,
        size: UVec2,
        draw: impl FnOnce(&mut Self, &wgpu::TextureView),
    ) -> Result<wgpu::Buffer, PictureError> {
        check_size(size, self.gpu.max_texture_size())?;
        // The picture uses temporary attachments, so that the window's attachments stay valid if
        // the GPU runs out of memory here.
        let temporary = Attachments::new(&self.gpu.device, self.sample_count);
        let original = std::mem::replace(&mut self.attachments, temporary);
        let errors = self.gpu.errors.clone();
        let buffer = errors.run(|| {
            let usage = wgpu::TextureUsages::COPY_SRC;
            let target = create_target(&self.gpu.device, "picture", size, PICTURE_FORMAT, 1, usage);
            draw(self, &target);
            self.copy_to_buffer(target.texture())
        });
        self.attachments = original;
        Ok(buffer?)
    }

    fn copy_to_buffer(&self, texture: &wgpu::Texture) -> wgpu::Buffer {
        let bytes_per_row = padded_row_length(texture.width());
        let buffer = self.gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("readback"),
            size: u64::from(bytes_per_row) * u64::from(texture.height()),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(bytes_per_row),
            rows_per_image: None,
        };
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        self.gpu.queue.submit([encoder.finish()]);
        buffer
    }
}

fn check_size(size: UVec2, max_side: u32) -> Result<()> {
    if size.max_element() <= max_side && size.as_u64vec2().element_product() <= MAX_PIXELS {
        return Ok(());
    }
    Err(anyhow!(
        "a picture of {}x{} is too large; choose a --size of at most {max_side} a side and {} megapixels",
        size.x,
        size.y,
        MAX_PIXELS / 1_000_000
    ))
}

/// Returns the bytes that one row takes in a buffer. WebGPU requires a multiple of 256.
fn padded_row_length(width: u32) -> u32 {
    (width * BYTES_PER_PIXEL).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

/// Waits until the GPU has filled `buffer`, and returns its rows without their padding.
async fn read_buffer(
    buffer: &wgpu::Buffer,
    size: UVec2,
    device: &wgpu::Device,
    errors: &DeviceErrors,
) -> Result<Picture, PictureError> {
    let (sender, receiver) = channel();
    errors.run(|| {
        buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)))
    })?;
    loop {
        errors.run(|| device.poll(graphics::POLL_TYPE))?.map_err(cannot_read)?;
        match receiver.try_recv() {
            Ok(result) => break result.map_err(cannot_read)?,
            Err(TryRecvError::Empty) => task::sleep(POLL_INTERVAL).await,
            Err(error @ TryRecvError::Disconnected) => return Err(cannot_read(error)),
        }
    }
    let padded = errors.run(|| buffer.get_mapped_range(..))?.map_err(cannot_read)?;
    let row_length = (size.x * BYTES_PER_PIXEL) as usize;
    let mut pixels = Vec::with_capacity(row_length * size.y as usize);
    for padded_row in padded.chunks(padded_row_length(size.x) as usize) {
        pixels.extend_from_slice(&padded_row[..row_length]);
    }
    Ok(Picture { size, pixels })
}

fn cannot_read(cause: impl std::fmt::Display) -> PictureError {
    PictureError::Other(anyhow!(
        "cannot read the picture back from the GPU ({cause}); try a smaller size"
    ))
}
