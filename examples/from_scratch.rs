//! The demo, with the whole camera written out and without a camera library. This is the program
//! that the course builds. Run it with `cargo run --example from_scratch`.
//!
//! Drag to orbit, right-drag to pan, scroll to zoom, and press O, P or Space to change the
//! projection. All angles are in radians. The matrices are right-handed, with depth from 0 to 1.

mod support;

use std::error::Error;
use std::f32::consts::{PI, TAU};

use glam::{Mat4, Vec2, Vec3, vec2, vec3, vec4};
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, ModifiersState, NamedKey};
use winit::window::Window;

/// The vertical field of view of the perspective projection.
pub const FOV_Y: f32 = 45.0_f32.to_radians();
/// Everything within this distance of the target is in front of the far plane.
const SCENE_RADIUS: f32 = 100.0;
/// The polar angle stays this far from the poles, where `look_at` would divide by zero.
const MIN_POLAR: f32 = 0.01;
/// The target stays this close to the origin. Further out, an `f32` is so imprecise that a nearby eye
/// could be rounded to a position exactly above the target.
const MAX_PAN: f32 = 1000.0;
/// A trackpad scroll or a middle drag of this many pixels zooms as much as one notch of the wheel.
const PIXELS_PER_NOTCH: f32 = 100.0;

fn main() -> Result<(), Box<dyn Error>> {
    let positions =
        [vec3(-0.5, 0.0, -4.0), vec3(0.5, 0.0, -4.0), vec3(-0.8, 0.0, -2.0), vec3(0.5, 0.0, -2.0)];
    let models = positions.map(|position| model_matrix(position, 0.0, 1.0));

    let mut camera = OrbitCamera::new(vec3(1.0, 1.0, 2.0), vec3(0.0, 0.0, -3.0));
    // Start at the distance from which the view is 4 units high.
    camera.distance *= 4.0 / camera.visible_height();

    let demo = Demo { camera, pointer: Vec2::ZERO, drag: None, modifiers: ModifiersState::empty() };
    support::run("from_scratch", models, demo)
}

// The matrices. Each one is written row by row, as on paper.

/// Returns the matrix from local space to world space.
/// It scales, then rotates about the z axis, and then translates.
pub fn model_matrix(position: Vec3, angle: f32, scale: f32) -> Mat4 {
    let (sin, cos) = angle.sin_cos();
    Mat4::from_rows(
        vec4(scale * cos, -scale * sin, 0.0, position.x),
        vec4(scale * sin, scale * cos, 0.0, position.y),
        vec4(0.0, 0.0, scale, position.z),
        vec4(0.0, 0.0, 0.0, 1.0),
    )
}

/// Returns the view matrix, from world space to view space.
pub fn look_at(eye: Vec3, target: Vec3, up: Vec3) -> Mat4 {
    let back = (eye - target).normalize();
    let u = up.cross(back).normalize();
    let v = back.cross(u);
    Mat4::from_rows(
        vec4(u.x, u.y, u.z, -u.dot(eye)),
        vec4(v.x, v.y, v.z, -v.dot(eye)),
        vec4(back.x, back.y, back.z, -back.dot(eye)),
        vec4(0.0, 0.0, 0.0, 1.0),
    )
}

/// Returns the projection matrix for a box with the given
/// left, right, bottom, top, near and far.
pub fn orthographic(l: f32, r: f32, b: f32, t: f32, n: f32, f: f32) -> Mat4 {
    Mat4::from_rows(
        vec4(2.0 / (r - l), 0.0, 0.0, -(r + l) / (r - l)),
        vec4(0.0, 2.0 / (t - b), 0.0, -(t + b) / (t - b)),
        vec4(0.0, 0.0, -1.0 / (f - n), -n / (f - n)),
        vec4(0.0, 0.0, 0.0, 1.0),
    )
}

/// Returns the projection matrix for a centred frustum
/// with near distance `n` and far distance `f`.
pub fn perspective(fov_y: f32, aspect: f32, n: f32, f: f32) -> Mat4 {
    let g = 1.0 / (fov_y / 2.0).tan();
    Mat4::from_rows(
        vec4(g / aspect, 0.0, 0.0, 0.0),
        vec4(0.0, g, 0.0, 0.0),
        vec4(0.0, 0.0, -f / (f - n), -f * n / (f - n)),
        vec4(0.0, 0.0, -1.0, 0.0),
    )
}

// The camera.

/// A camera whose eye is on a sphere around its target.
pub struct OrbitCamera {
    /// The point that the camera looks at.
    pub target: Vec3,
    /// The distance from the target to the eye.
    pub distance: f32,
    /// The angle around the vertical axis, from +z toward +x.
    pub azimuth: f32,
    /// The angle from straight up to the eye.
    pub polar: f32,
    /// Selects the perspective or the orthographic projection.
    pub is_perspective: bool,
}

impl OrbitCamera {
    /// Converts the position of the eye to spherical coordinates.
    pub fn new(eye: Vec3, target: Vec3) -> Self {
        let offset = eye - target;
        let rho = (offset.x * offset.x + offset.z * offset.z).sqrt();
        Self {
            target,
            distance: offset.length(),
            azimuth: f32::atan2(offset.x, offset.z),
            polar: f32::atan2(rho, offset.y).clamp(MIN_POLAR, PI - MIN_POLAR),
            is_perspective: false,
        }
    }

    /// Converts the spherical coordinates to the vector from the target to the eye.
    pub fn offset(&self) -> Vec3 {
        let y = self.distance * self.polar.cos();
        let rho = self.distance * self.polar.sin();
        let x = rho * self.azimuth.sin();
        let z = rho * self.azimuth.cos();
        vec3(x, y, z)
    }

    /// Orbits by a drag in pixels. A drag by the window's height is one turn.
    pub fn orbit(&mut self, drag: Vec2, window_height: f32) {
        self.azimuth -= TAU * drag.x / window_height;
        self.polar -= TAU * drag.y / window_height;
        self.polar = self.polar.clamp(MIN_POLAR, PI - MIN_POLAR);
    }

    /// Pans by a drag in pixels, so that the scene follows the pointer.
    pub fn pan(&mut self, drag: Vec2, window_height: f32) {
        let back = self.offset().normalize();
        let u = Vec3::Y.cross(back).normalize();
        let v = back.cross(u);
        let units_per_pixel = self.visible_height() / window_height;
        self.target += units_per_pixel * (-drag.x * u + drag.y * v);
        self.target = self.target.clamp_length_max(MAX_PAN);
    }

    /// Moves 5% closer to the target for each notch of the wheel.
    pub fn zoom(&mut self, notches: f32) {
        self.distance *= 0.95_f32.powf(notches);
        // An `f32` has only 7 digits, so extreme distances would make the image jitter.
        self.distance = self.distance.clamp(0.01, 10_000.0);
    }

    /// Returns the height that is visible at the target, in world units.
    pub fn visible_height(&self) -> f32 {
        2.0 * self.distance * (FOV_Y / 2.0).tan()
    }

    /// Returns P. Both projections show the same height at the target.
    pub fn projection(&self, aspect: f32) -> Mat4 {
        let far = self.distance + SCENE_RADIUS;
        if self.is_perspective {
            // The near plane stays well in front of the target, at any zoom.
            let near = self.distance / 100.0;
            perspective(FOV_Y, aspect, near, far)
        } else {
            // A box may start behind the eye, so it can contain the whole scene.
            let near = self.distance - SCENE_RADIUS;
            let top = self.visible_height() / 2.0;
            let right = aspect * top;
            orthographic(-right, right, -top, top, near, far)
        }
    }

    /// Returns the matrix from world space to clip space.
    pub fn projection_view(&self, aspect: f32) -> Mat4 {
        let eye = self.target + self.offset();
        let view = look_at(eye, self.target, Vec3::Y);
        self.projection(aspect) * view
    }
}

// Input handling.

struct Demo {
    camera: OrbitCamera,
    /// The last position of the pointer, in pixels from the top left corner.
    pointer: Vec2,
    /// The effect of the mouse button that is held down.
    drag: Option<Drag>,
    modifiers: ModifiersState,
}

enum Drag {
    Orbit,
    Pan,
    Zoom,
}

impl support::Example for Demo {
    fn window_event(&mut self, window: &Window, event: &WindowEvent) {
        match event {
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::MouseInput { state, button, .. } => {
                self.drag = if state.is_pressed() { self.drag_for(*button) } else { None };
            }
            // The release of a button may go to another window, so losing the focus ends a drag.
            WindowEvent::Focused(false) => self.drag = None,
            WindowEvent::CursorMoved { position, .. } => {
                self.move_pointer(vec2(position.x as f32, position.y as f32), window);
            }
            WindowEvent::MouseWheel { delta, .. } => {
                self.camera.zoom(match delta {
                    MouseScrollDelta::LineDelta(_, notches) => *notches,
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y as f32 / PIXELS_PER_NOTCH,
                });
                window.request_redraw();
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                self.handle_key(event, window);
            }
            _ => {}
        }
    }

    fn projection_view(&self, window: &Window) -> Mat4 {
        let size = window.inner_size();
        self.camera.projection_view(size.width as f32 / size.height as f32)
    }
}

impl Demo {
    fn drag_for(&self, button: MouseButton) -> Option<Drag> {
        let has_modifier = self.modifiers.shift_key() || self.modifiers.control_key();
        match button {
            MouseButton::Left if has_modifier => Some(Drag::Pan),
            MouseButton::Left => Some(Drag::Orbit),
            MouseButton::Right => Some(Drag::Pan),
            MouseButton::Middle => Some(Drag::Zoom),
            _ => None,
        }
    }

    fn move_pointer(&mut self, position: Vec2, window: &Window) {
        let movement = position - self.pointer;
        self.pointer = position;
        let window_height = window.inner_size().height.max(1) as f32;
        match self.drag {
            Some(Drag::Orbit) => self.camera.orbit(movement, window_height),
            Some(Drag::Pan) => self.camera.pan(movement, window_height),
            Some(Drag::Zoom) => self.camera.zoom(-movement.y / PIXELS_PER_NOTCH),
            None => return,
        }
        window.request_redraw();
    }

    fn handle_key(&mut self, event: &KeyEvent, window: &Window) {
        if !event.state.is_pressed() || event.repeat {
            return;
        }
        self.camera.is_perspective = match event.logical_key.as_ref() {
            Key::Character("o" | "O") => false,
            Key::Character("p" | "P") => true,
            Key::Named(NamedKey::Space) => !self.camera.is_perspective,
            _ => return,
        };
        window.request_redraw();
    }
}
