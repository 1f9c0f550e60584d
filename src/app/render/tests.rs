use glam::{DVec3, UVec2};
use orbitlens::camera::{Camera, Projection, Viewport};

use pollster::block_on;

use super::*;
use crate::document::Source;
use crate::gpu::GpuOptions;

const SIZE: UVec2 = UVec2::new(320, 200);

fn renderer(samples: u32) -> Renderer {
    let gpu = block_on(HeadlessGpu::open(GpuOptions::default())).unwrap().into_gpu();
    Renderer::new(gpu, samples, PICTURE_FORMAT).unwrap()
}

fn culling_lesson() -> Arc<Scene> {
    Source::find("culling".as_ref()).unwrap().load().unwrap().scene
}

/// Returns views from random positions above the objects, in random directions.
fn random_views(scene: &Scene) -> impl Iterator<Item = ViewParams> {
    let (mut random, bounds) = (fastrand::Rng::with_seed(1), scene.bounds);
    let viewport = Viewport::new(SIZE.x.into(), SIZE.y.into()).unwrap();
    [Projection::Perspective, Projection::Orthographic].repeat(4).into_iter().map(move |kind| {
        let mut place =
            || bounds.min() + bounds.size() * DVec3::new(random.f64(), 1.0, random.f64());
        let camera = Camera::look_at(place() + DVec3::Y * 10.0, place()).unwrap();
        ViewParams::for_camera(
            &camera.with_viewport(viewport).with_projection(kind),
            scene,
            viewport.size(),
        )
    })
}

#[test]
#[ignore = "needs a GPU"]
fn culling_on_and_off_give_the_same_picture() {
    let (mut renderer, scene) = (renderer(4), culling_lesson());
    for params in random_views(&scene) {
        let [off, on] = [ViewParams { culling_camera: None, ..params }, params]
            .map(|params| block_on(renderer.picture(&scene, &params, SIZE)).unwrap());
        assert!(
            (1..scene.object_count()).contains(&renderer.geometry.as_ref().unwrap().visible.len())
        );
        assert!(on.pixels.chunks(4).any(|pixel| pixel != &on.pixels[..4]), "nothing was drawn");
        assert!(on == off);
    }
}

#[test]
#[ignore = "needs a GPU"]
fn several_passes_give_the_picture_of_one() {
    let text = "[[object]]\nshape = 'cube'\nlit = true\nposition = [0, 0, 0]\nrepeat = { count = [40, 20, 20], step = [2, 2, 2] }\n\
    [[object]]\nscale = 90\ncolor = 'red'\nposition = [40, 20, 20]";
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    let document = Source::File(file.path().into()).load().unwrap();
    let scene = document.scene;
    let viewport = Viewport::new(SIZE.x.into(), SIZE.y.into()).unwrap();
    let params = ViewParams::for_camera(
        &document.camera.build(scene.bounds, viewport).unwrap(),
        &scene,
        viewport.size(),
    );
    let mut renderer = renderer(4);
    let [one, several] = [false, true].map(|splits_passes| {
        renderer.splits_passes = splits_passes;
        block_on(renderer.picture(&scene, &params, SIZE)).unwrap()
    });
    assert_eq!(renderer.geometry.unwrap().plan_passes(None, true).len(), 2);
    assert!(one == several);
}

#[test]
#[ignore = "needs a GPU"]
fn geometry_is_uploaded_for_a_new_scene_and_not_for_a_new_camera() {
    let (mut renderer, scene) = (renderer(1), culling_lesson());
    let mut buffers_after = |scene: &Arc<Scene>, params: &ViewParams| {
        block_on(renderer.picture(scene, params, SIZE)).unwrap();
        renderer.geometry.as_ref().unwrap().buffers()
    };
    let views: Vec<ViewParams> = random_views(&scene).collect();
    let first = buffers_after(&scene, &views[0]);
    assert!(views.iter().all(|params| buffers_after(&scene, params) == first));
    // wgpu refuses to write to a buffer without `COPY_DST`, so the contents cannot have changed.
    assert!(first.iter().all(|buffer| !buffer.usage().contains(wgpu::BufferUsages::COPY_DST)));
    assert_ne!(buffers_after(&culling_lesson(), &views[0]), first);
}
