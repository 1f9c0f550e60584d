//! The code that the lessons end with, against the library.

use std::f32::consts::{PI, TAU};

use glam::{DMat4, Mat4, Quat, Vec2, Vec3, Vec4, dvec2, vec2, vec3, vec4};
use orbitlens::camera::{
    Bounds, Camera, Convention, FieldOfView, Lens, Projection, ViewVolume, Viewport,
};
use orbitlens::controls::{Button, Controller, Input, Modifiers, RotateMode, Scroll};
use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::support::ROOT;

include!("snippets.rs");

const FOV: f32 = 0.9;
const HEIGHT: f32 = 600.0;
const BY: Vec2 = vec2(70.0, -45.0);

fn orbit() -> Orbit {
    Orbit { target: vec3(0.5, -1.0, 2.0), distance: 6.0, azimuth: 2.4, polar: 1.1 }
}

fn camera() -> Camera {
    let lens = Lens::perspective(FieldOfView::Vertical(FOV.into()), 0.5, 30.0).unwrap();
    let camera = Camera::look_at(eye(&orbit()).as_dvec3(), orbit().target.as_dvec3()).unwrap();
    camera.with_lens(lens).with_viewport(Viewport::new(800.0, HEIGHT.into()).unwrap())
}

fn dragged(mut controller: Controller, button: Button, by: Vec2) -> Camera {
    let position = dvec2(400.0, 300.0);
    controller.handle(Input::Down { button, position, modifiers: Modifiers::NONE });
    controller.handle(Input::Move(position + by.as_dvec2()));
    *controller.destination()
}

/// The code is in `f32`.
#[track_caller]
fn close(found: Mat4, wanted: DMat4) {
    assert!(found.as_dmat4().abs_diff_eq(wanted, 1e-4), "found {found}\nwanted {wanted}");
}

#[test]
fn all_of_it_is_compiled() {
    let mut paragraphs = 0;
    for file in std::fs::read_dir(format!("{ROOT}/assets")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let lesson: toml::Table = text.parse().unwrap();
        let codes = lesson["step"].as_array().unwrap().iter().filter_map(|step| step.get("code"));
        for paragraph in codes.flat_map(|code| code.as_str().unwrap().split("\n\n")) {
            let compiled = include_str!("snippets.rs").replace('\r', "");
            assert!(compiled.contains(paragraph), "copy this to snippets.rs:\n{paragraph}");
            paragraphs += 1;
        }
    }
    assert!(paragraphs > 14);
}

#[test]
fn the_matrices_are_the_librarys() {
    let (camera, aspect) = (camera(), 800.0 / HEIGHT);
    close(view(eye(&orbit()), orbit().target, Vec3::Y), camera.view_from_world(Convention::WebGpu));
    close(perspective(FOV, aspect, 0.5, 30.0), camera.clip_from_view(Convention::WebGpu));
    let turned_round = camera.with_lens(camera.lens().with_reversed_z(true));
    close(reversed(FOV, aspect, 0.5, 30.0), turned_round.clip_from_view(Convention::WebGpu));

    let bounds = Bounds { left: -1.0, right: 3.0, bottom: -2.0, top: 0.5 };
    let of =
        |kind| ViewVolume::new(kind, bounds, 1.5, 9.0).unwrap().clip_from_view(Convention::WebGpu);
    close(orthographic(-1.0, 3.0, -2.0, 0.5, 1.5, 9.0), of(Projection::Orthographic));
    close(frustum(-1.0, 3.0, -2.0, 0.5, 1.5, 9.0), of(Projection::Perspective));
}

#[test]
fn a_model_is_scaled_then_turned_then_moved_and_a_direction_is_not_moved() {
    let m = model(Vec3::X, PI / 2.0, 2.0);
    assert!(place(3.0 * m * point(Vec3::X)).unwrap().abs_diff_eq(vec3(1.0, 2.0, 0.0), 1e-6));
    assert!((m * direction(Vec3::X)).abs_diff_eq(2.0 * Vec4::Y, 1e-6));
    assert_eq!(place(direction(Vec3::X)), None);
}

#[test]
fn the_orbit_control_moves_as_the_librarys_does() {
    let after = |change: fn(&mut Orbit)| {
        let mut orbit = orbit_from(camera().pose().eye().as_vec3(), orbit().target);
        change(&mut orbit);
        view(eye(&orbit), orbit.target, Vec3::Y)
    };
    let by =
        |button| dragged(Controller::new(camera()), button, BY).view_from_world(Convention::WebGpu);
    close(after(|orbit| drag(orbit, BY, HEIGHT)), by(Button::Left));
    close(after(|orbit| pan(orbit, BY, HEIGHT, FOV)), by(Button::Right));
    let mut controller = Controller::new(camera());
    controller.handle(Input::Wheel { scroll: Scroll::Notches(3.0), position: None });
    close(
        after(|orbit| zoom(orbit, 3.0)),
        controller.destination().view_from_world(Convention::WebGpu),
    );
}

#[test]
fn the_trackball_turns_as_the_librarys_does() {
    let axes = |camera: Camera| Quat::from_mat3(&camera.pose().axes().as_mat3());
    let mut controller = Controller::new(camera());
    controller.configure(|settings| settings.rotate = RotateMode::Trackball);
    let wanted = axes(dragged(controller, Button::Left, BY));
    let turned = tumble(axes(camera()), TAU * BY.x / HEIGHT, TAU * BY.y / HEIGHT);
    close(Mat4::from_quat(turned), Mat4::from_quat(wanted).as_dmat4());
}

#[test]
fn the_height_seen_and_the_field_of_view_give_each_other() {
    let height = camera().visible_height() as f32;
    assert!((height_seen(FOV, 6.0) - height).abs() < 1e-5);
    assert!((fov_for(height, 6.0) - FOV).abs() < 1e-5);
}

#[test]
fn the_reversed_depth_test_keeps_the_nearer_of_two() {
    let depth = |distance: f32| reversed(FOV, 1.0, 0.5, 30.0).project_point3(-distance * Vec3::Z).z;
    assert!(
        KEEP == wgpu::CompareFunction::Greater
            && depth(2.0) > depth(29.0)
            && depth(29.0) > CLEAR_TO
    );
    assert_eq!(FORMAT, wgpu::TextureFormat::Depth32Float);
}

#[test]
fn what_is_drawn_and_what_is_culled_are_as_the_library_has_them() {
    let (camera, mut random) = (camera(), fastrand::Rng::with_seed(1));
    let (pv, planes) = (camera.clip_from_world(Convention::WebGpu).as_mat4(), camera.frustum());
    let mut drawn = 0;
    for _ in 0..2000 {
        let at = Vec3::from_array([(); 3].map(|()| 30.0 * random.f32() - 15.0));
        assert_eq!(is_drawn(pv, at), planes.contains_point(at.as_dvec3()), "{at}");
        assert_eq!(is_culled(pv, at, 2.0), !planes.intersects_sphere(at.as_dvec3(), 2.0), "{at}");
        drawn += usize::from(is_drawn(pv, at));
    }
    assert!((100..1900).contains(&drawn));
}

#[test]
fn the_shader_is_valid() {
    let module = wgpu::naga::front::wgsl::parse_str(SHADER).unwrap();
    Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
}

#[test]
#[ignore = "needs a GPU"]
fn the_upload_puts_the_matrix_in_the_buffer_by_columns() {
    let instance = wgpu::Instance::default();
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 64,
        usage,
        mapped_at_creation: false,
    });
    upload(
        &queue,
        &buffer,
        Mat4::from_scale(Vec3::splat(2.0)),
        Mat4::from_translation(vec3(1.0, 2.0, 3.0)),
    );
    queue.submit([]);
    buffer.map_async(wgpu::MapMode::Read, .., |mapped| mapped.unwrap());
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let numbers: Vec<f32> = bytemuck::cast_slice(&buffer.get_mapped_range(..).unwrap()).to_vec();
    assert_eq!(numbers[12..], [2.0, 4.0, 6.0, 1.0]);
}
