//! The demo, written with the orbitlens library. Drag to orbit, right-drag to pan, scroll to zoom,
//! and press O, P or Space to change the projection.
//!
//! The numbered comments follow the whole path:
//! winit event -> controller -> camera -> PV uniform -> WGSL -> pixels.
//!
//! Run it with `cargo run --example minimal --no-default-features --features winit`, or in a browser
//! with `scripts/web`. `from_scratch.rs` is the same program without the library.

mod support;

use std::error::Error;

use orbitlens::camera::{Aabb, Camera, Lens};
use orbitlens::controls::Controller;
use orbitlens::glam::{Mat4, dvec3, vec3};
use web_time::Instant; // On a desktop, this is `std::time::Instant`.
use winit::event::WindowEvent;
use winit::window::Window;

fn main() -> Result<(), Box<dyn Error>> {
    let positions =
        [vec3(-0.5, 0.0, -4.0), vec3(0.5, 0.0, -4.0), vec3(-0.8, 0.0, -2.0), vec3(0.5, 0.0, -2.0)];
    let scene_bounds = Aabb::new(dvec3(-1.1, -0.3, -4.0), dvec3(0.8, 0.3, -2.0));

    // 1. The camera has an eye, a target, and a view volume that is 4 units high and extends from 1
    // to 8 units in front of the eye. Those two planes move outward if they would clip the scene.
    let camera = Camera::look_at([1.0, 1.0, 2.0], [0.0, 0.0, -3.0])?
        .with_lens(Lens::orthographic(4.0, 1.0, 8.0)?)
        .with_auto_clip(Some(scene_bounds));

    let demo = Demo { controller: Controller::new(camera) };
    support::run("minimal", positions.map(Mat4::from_translation), demo)
}

struct Demo {
    controller: Controller,
}

impl support::Example for Demo {
    fn window_event(&mut self, window: &Window, event: &WindowEvent) {
        // 2. The controller converts each event to a movement of the camera, and requests a redraw.
        self.controller.handle_window_event(window, event, Instant::now());
    }

    fn projection_view(&self, _: &Window) -> Mat4 {
        // 3. The camera gives PV: its projection matrix times its view matrix.
        self.controller.projection_view()
        // 4. `Gpu::draw`, in support/gpu.rs, uploads PV to a uniform buffer.
        // 5. The vertex shader, in support/triangles.wgsl, computes PV * model * position.
    }
}
