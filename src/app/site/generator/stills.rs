//! Draws the still image of every figure, in each size and theme.
//!
//! A *still image* is a PNG file that a page shows when the interactive figure is not available.

use anyhow::Result;

use super::course::{Course, Lesson};
use crate::gpu::GpuOptions;
use crate::platform::generated_folder::GeneratedFolder;
use crate::render::{HeadlessGpu, PictureError, Renderer};
use crate::site::markup::FigureSize;
use crate::ui::Theme;
use crate::ui::figure::{FigureExporter, Sheet, SheetFormat, shows_picture};

/// Returns the path of the pre-rendered image of the demo, which is the 3D scene on the front page.
/// The light and the dark theme share this image.
pub fn demo_file(course: &Course) -> String {
    course.addresses(&course.lessons[0]).still_file("scene", FigureSize::DEMO.name, Theme::Dark)
}

/// Returns the number of the step whose figure represents a lesson on the front page.
pub fn thumbnail_step(lesson: &Lesson) -> usize {
    // Prefer a step that does not also show the camera's image, because the diagram of such a step
    // is drawn larger.
    lesson.document.steps.iter().position(|step| !shows_picture(step)).unwrap_or(0) + 1
}

pub fn write(folder: &mut GeneratedFolder, course: &Course, options: GpuOptions) -> Result<()> {
    let gpu = pollster::block_on(HeadlessGpu::open(options))?;
    // If the GPU device fails, `run` draws all images again with another device.
    pollster::block_on(gpu.run(async |renderer| write_all(folder, course, renderer).await))
}

async fn write_all(
    folder: &mut GeneratedFolder,
    course: &Course,
    renderer: &mut Renderer,
) -> Result<(), PictureError> {
    let mut exporter = FigureExporter::new(renderer)?;
    let mut demo = course.lessons[0].session(0)?;
    let format = format_of(FigureSize::DEMO, Theme::Dark);
    let picture = exporter.export(&mut Sheet::default(), &mut demo, format).await?;
    folder.write(&demo_file(course), &picture.to_small_png()?)?;

    for lesson in &course.lessons {
        let addresses = course.addresses(lesson);
        for number in 1..=lesson.steps.len() {
            let mut session = lesson.session(number)?;
            let mut sheet = Sheet::default();
            let mut sizes = vec![FigureSize::WIDE, FigureSize::COMPACT];
            if number == thumbnail_step(lesson) {
                sizes.push(FigureSize::THUMBNAIL);
            }
            for size in sizes {
                for theme in [Theme::Light, Theme::Dark] {
                    let format = format_of(size, theme);
                    let picture = exporter.export(&mut sheet, &mut session, format).await?;
                    let file = addresses.still_file(&number.to_string(), size.name, theme);
                    folder.write(&file, &picture.to_small_png()?)?;
                }
            }
        }
    }
    Ok(())
}

fn format_of(size: FigureSize, theme: Theme) -> SheetFormat {
    SheetFormat {
        size: (size.points.as_vec2() * size.pixels_per_point).round().as_uvec2(),
        pixels_per_point: size.pixels_per_point,
        theme,
        // The caption is left out of the image, because the page shows it as HTML text.
        shows_caption: false,
    }
}
