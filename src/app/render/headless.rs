//! Renders a picture without a window, and tries other adapters if one fails.

use std::sync::Arc;
use std::task::Waker;

use anyhow::Result;
use glam::UVec2;

use super::{PICTURE_FORMAT, Picture, PictureError, Renderer, ViewParams};
use crate::gpu::{self, Chooser, Gpu, GpuOptions};
use crate::platform::{Instant, task};
use crate::scene::Scene;

/// A device for off-screen drawing, with the [`Chooser`] that selects a replacement if it fails.
pub struct HeadlessGpu {
    chooser: Chooser,
    gpu: Gpu,
}

impl HeadlessGpu {
    /// Opens a device. If the best adapter fails to create a device, the next best adapter is
    /// tried.
    pub async fn open(options: GpuOptions) -> Result<Self> {
        let mut chooser = Chooser::new(options);
        let gpu = next_device(&mut chooser).await?;
        Ok(Self { chooser, gpu })
    }

    /// Returns the picture from the first device that can draw it. `size` is in pixels.
    pub async fn render(
        self,
        scene: &Arc<Scene>,
        params: &ViewParams,
        size: UVec2,
    ) -> Result<Picture> {
        self.run(async |renderer| renderer.picture(scene, params, size).await).await
    }

    /// Runs `draw`, and returns its result. If the device fails, `draw` is run again with the
    /// renderer of a new device.
    pub async fn run<T>(
        self,
        mut draw: impl AsyncFnMut(&mut Renderer) -> Result<T, PictureError>,
    ) -> Result<T> {
        let Self { mut chooser, mut gpu } = self;
        loop {
            let adapter = gpu.id.clone();
            match run_with(gpu, &mut chooser, &mut draw).await {
                Ok(result) => return Ok(result),
                Err(PictureError::Other(error)) => return Err(error),
                Err(PictureError::Gpu(error)) => {
                    chooser.record_failure(&adapter, error, Instant::now())
                }
            }
            gpu = next_device(&mut chooser).await?;
        }
    }

    #[cfg(test)]
    pub fn into_gpu(self) -> Gpu {
        self.gpu
    }
}

async fn next_device(chooser: &mut Chooser) -> Result<Gpu> {
    loop {
        task::sleep(chooser.delay(Instant::now())).await;
        let Some(filter) = chooser.next_filter(Instant::now()) else { continue };
        let result = gpu::open_best(filter, None, Waker::noop().clone()).await;
        if let Some(gpu) = chooser.accept(result, Instant::now())? {
            return Ok(gpu);
        }
    }
}

async fn run_with<T>(
    gpu: Gpu,
    chooser: &mut Chooser,
    draw: &mut impl AsyncFnMut(&mut Renderer) -> Result<T, PictureError>,
) -> Result<T, PictureError> {
    let mut renderer = Renderer::new(gpu, chooser.options().msaa, PICTURE_FORMAT)?;
    let result = draw(&mut renderer).await?;
    chooser.record_frame(&renderer.gpu().id, renderer.sample_count(), Instant::now());
    Ok(result)
}
