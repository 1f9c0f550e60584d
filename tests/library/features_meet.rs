//! Faults that host programs met where two features meet.

use egui::{Event as Ui, MouseWheelSource, MouseWheelUnit, Rect, Sense, pos2, vec2};
use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DMat3, DVec2, DVec3, dvec2, dvec3};

use crate::screen::*;
use crate::support::FRAME;

/// 800 x 600, with the lens of `Camera::look_at`.
fn sized(camera: Camera) -> Controller {
    let mut controller = Controller::new(camera);
    controller.handle(Input::Resize(dvec2(800.0, 600.0)));
    controller
}

fn looking(eye: [f64; 3], target: [f64; 3]) -> Controller {
    sized(Camera::look_at(eye, target).unwrap())
}

/// The map preset, 10 from the origin, at this polar angle.
fn map(degrees: f64) -> Controller {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let mut controller = looking([0.0, 10.0 * cos, 10.0 * sin], [0.0; 3]);
    controller.set_preset(Preset::Map);
    controller
}

fn limit(controller: &mut Controller, limits: Result<Limits, CameraError>) {
    controller.configure(|settings| settings.limits = limits.unwrap());
}

fn settle(controller: &mut Controller) {
    (0..2000).take_while(|_| (controller.update(FRAME), controller.needs_frame()).1).count();
}

/// One move a frame.
fn drag(controller: &mut Controller, button: Button, from: [f64; 2], to: [f64; 2], moves: u32) {
    let (from, to) = (DVec2::from(from), DVec2::from(to));
    controller.handle(Input::Down { button, position: from, modifiers: Modifiers::NONE });
    for i in 1..=moves {
        controller.update(FRAME);
        controller.handle(Input::Move(from.lerp(to, f64::from(i) / f64::from(moves))));
    }
    controller.handle(Input::Up(button));
}

fn wheel(controller: &mut Controller, notches: f64, at: [f64; 2]) {
    controller.handle(Input::Wheel { scroll: Scroll::Notches(notches), position: Some(at.into()) });
}

fn key(controller: &mut Controller, character: char) {
    let key = Key::Character(character);
    controller.handle(Input::Key { key, modifiers: Modifiers::NONE, repeat: false });
}

fn touch(controller: &mut Controller, id: u64, phase: TouchPhase, at: [f64; 2]) {
    controller.handle(Input::Touch { id, phase, position: at.into() });
}

fn pose(controller: &Controller) -> Pose {
    controller.camera().pose()
}

/// A wall across the z axis, as a `pick`.
fn wall(z: f64) -> impl Fn(Ray) -> Option<DVec3> + Copy {
    move |ray| Some((z - ray.origin.z) / ray.direction.z).filter(|t| *t > 0.0).map(|t| ray.at(t))
}

/// The bound of 10 distances is a judgement: at 70 degrees the same drag goes 37.
#[test]
fn a_map_drag_across_the_horizon_does_not_throw_the_camera_out_of_sight() {
    let travel = [1, 10, 350].map(|moves| {
        let mut controller = map(85.0);
        drag(&mut controller, Button::Left, [400.0, 450.0], [400.0, 100.0], moves);
        pose(&controller).target().length()
    });
    assert!(travel.iter().all(|way| *way < 100.0), "in 1, 10 and 350 moves: {travel:.0?}");
}

/// The order of calls in docs/library.md, "Common tasks".
#[test]
fn a_fit_before_the_first_frame_fits_the_real_viewport() {
    let camera = Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap();
    let mut controller = Controller::new(camera.with_projection(Projection::Orthographic));
    let scene = Aabb::new(-DVec3::ONE, DVec3::ONE);
    controller.set_scene_bounds(scene);
    controller.perform(Action::Fit);
    Screen::default().play(vec![], |ui| {
        controller.handle_response(&ui.allocate_response(vec2(400.0, 600.0), Sense::drag()));
    });
    let xs = scene.corners().map(|corner| controller.camera().project(corner).unwrap().x);
    assert!(xs.iter().all(|x| (0.0..=400.0).contains(x)), "corners at x = {xs:.0?}");
}

/// Beside the view, the same three notches scroll the page by 120.
#[test]
fn a_view_that_does_not_use_the_wheel_lets_the_page_scroll() {
    let ways: [fn(&mut Controller); 2] = [
        |controller| controller.bindings_mut().wheel = None,
        |controller| controller.configure(|settings| settings.enabled = false),
    ];
    let offsets = ways.map(|turn_off| {
        let (mut controller, mut offset) = (looking([0.0, 0.0, 10.0], [0.0; 3]), 0.0);
        turn_off(&mut controller);
        let notches = scroll(MouseWheelUnit::Line, MouseWheelSource::Wheel, -3.0);
        Screen::default().play(vec![point(150.0, 150.0), notches], |ui| {
            let page = egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                controller
                    .handle_response(&ui.allocate_response(vec2(300.0, 300.0), Sense::drag()));
                ui.allocate_space(vec2(10.0, 2000.0));
            });
            offset = page.state.clamped_offset().y;
        });
        offset.round()
    });
    assert_eq!(offsets, [120.0; 2]);
}

/// docs/library.md gives `Axes::None` for `enableRotate = false`.
#[test]
fn a_key_does_not_undo_the_hosts_lock_on_rotation() {
    let mut controller = looking([0.0, 10.0, 0.0], [0.0; 3]);
    controller.configure(|settings| settings.rotate_axes = Axes::None);
    key(&mut controller, 'x');
    drag(&mut controller, Button::Left, [400.0, 300.0], [400.0, 200.0], 5);
    assert_eq!(pose(&controller).polar().to_degrees().round(), 0.0);
}

/// The limits of docs/library.md.
#[test]
fn a_zoom_limit_means_the_same_size_after_a_visit_to_perspective() {
    let camera = Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap();
    let mut controller = sized(camera.with_projection(Projection::Orthographic));
    limit(&mut controller, Limits::default().with_zoom(0.5, 8.0));
    wheel(&mut controller, 100.0, [400.0, 300.0]);
    key(&mut controller, 'p');
    settle(&mut controller);
    wheel(&mut controller, -41.0, [400.0, 300.0]);
    key(&mut controller, 'o');
    settle(&mut controller);
    let before = controller.camera().visible_height();
    wheel(&mut controller, 10.0, [400.0, 300.0]);
    let share = controller.camera().visible_height() / before;
    assert!((share - 0.95_f64.powi(10)).abs() < 1e-9, "ten notches in left {share} of the height");
}

/// The dolly zoom takes the eye back, which for a camera that looks up is toward the floor.
#[test]
fn a_projection_switch_over_a_floor_does_not_tilt_the_view() {
    let mut controller = looking([0.0, 1.0, 10.0], [0.0, 5.0, 0.0]);
    limit(&mut controller, Limits::default().with_floor(0.0));
    let mut angles = vec![pose(&controller).polar().to_degrees()];
    key(&mut controller, 'o');
    while controller.needs_frame() {
        controller.update(FRAME);
        angles.push(pose(&controller).polar().to_degrees());
    }
    assert!(angles.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 3.0), "{angles:.0?}");
}

/// A photograph is never quite level.
#[test]
fn a_camera_from_a_rolled_photograph_keeps_the_up_that_it_was_given() {
    let level = Camera::look_at([0.0, 2.0, 10.0], [0.0; 3]).unwrap();
    let extrinsics =
        orbitlens::glam::DMat4::from_rotation_z(5_f64.to_radians()) * level.extrinsics();
    let (viewport, distance) = (Viewport::new(800.0, 600.0).unwrap(), level.pose().distance());
    let camera =
        Camera::from_intrinsics(k(), extrinsics, viewport, (0.1, 100.0), distance, DVec3::Y);
    let mut controller = sized(camera.unwrap());
    controller.perform(Action::LookFrom(NamedView::Top));
    settle(&mut controller);
    let eye = pose(&controller).eye();
    assert!(eye.abs_diff_eq(DVec3::Y * distance, 1e-6), "the top view's eye is at {eye:.2}");
}

fn k() -> DMat3 {
    DMat3::from_cols(DVec3::X * 300.0, DVec3::Y * 300.0, dvec3(400.0, 300.0, 1.0))
}

/// docs/controls.md: the wheel is the same in every preset.
#[test]
fn a_wheel_that_counts_in_pixels_zooms_in_the_blender_preset() {
    let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
    controller.set_preset(Preset::Blender);
    let notch = scroll(MouseWheelUnit::Point, MouseWheelSource::Wheel, 100.0);
    Screen::default().play(vec![point(400.0, 300.0), notch], |ui| fill(ui, &mut controller));
    let pose = pose(&controller);
    assert_eq!((pose.distance(), pose.polar().to_degrees().round()), (9.5, 90.0));
}

/// Without smoothing the pivot stays exactly. 0.32 s is the docs' figure for three.js's damping.
#[test]
fn with_smoothing_an_orbit_about_the_cursor_keeps_its_pivot_still() {
    let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
    controller
        .configure(|settings| (settings.smoothing, settings.orbit_about_cursor) = (0.32, true));
    let position = dvec2(700.0, 300.0);
    let pivot = wall(0.0)(controller.camera().ray(position)).unwrap();
    let press = Input::Down { button: Button::Left, position, modifiers: Modifiers::NONE };
    controller.handle_with_pick(press, wall(0.0));
    let mut worst = 0_f64;
    for frame in 1..=200 {
        controller.handle(Input::Move(position - DVec2::X * 15.0 * f64::from(frame.min(15))));
        controller.update(FRAME);
        worst = worst.max(controller.camera().project(pivot).unwrap().distance(position));
    }
    assert!(worst < 2.0, "the pivot strayed {worst:.0} px");
}

#[test]
fn zoom_through_keeps_its_speed_when_zooming_to_a_surface() {
    let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
    limit(&mut controller, Limits::default().with_distance(4.0, f64::INFINITY));
    controller
        .configure(|settings| (settings.zoom_through, settings.zoom_to_cursor) = (true, true));
    let steps = [(); 24].map(|()| {
        let before = pose(&controller).eye();
        let notch =
            Input::Wheel { scroll: Scroll::Notches(1.0), position: Some(dvec2(500.0, 300.0)) };
        controller.handle_with_pick(notch, wall(-190.0));
        pose(&controller).eye().distance(before)
    });
    assert!(steps.windows(2).all(|pair| pair[1] > 0.7 * pair[0]), "{steps:.1?}");
}

/// Two fingers never leave in the same frame.
#[test]
fn the_end_of_a_pinch_is_not_a_throw() {
    let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
    controller.configure(|settings| settings.inertia = 0.3);
    touch(&mut controller, 1, TouchPhase::Start, [380.0, 300.0]);
    touch(&mut controller, 2, TouchPhase::Start, [420.0, 300.0]);
    for frame in 1..=10 {
        controller.update(FRAME);
        let half = 20.0 + 12.0 * f64::from(frame);
        touch(&mut controller, 1, TouchPhase::Move, [400.0 - half, 300.0]);
        touch(&mut controller, 2, TouchPhase::Move, [400.0 + half, 300.0]);
    }
    touch(&mut controller, 1, TouchPhase::End, [260.0, 300.0]);
    controller.update(FRAME);
    touch(&mut controller, 2, TouchPhase::Move, [552.0, 300.0]);
    touch(&mut controller, 2, TouchPhase::End, [552.0, 300.0]);
    settle(&mut controller);
    let turned = pose(&controller).azimuth().to_degrees();
    assert!(turned.abs() < 8.0, "12 px are 7.2 degrees, but it turned {turned:.0}");
}

/// A host stops its auto-rotation at the user's first `Start`.
#[test]
fn a_drag_during_auto_rotation_reports_its_start() {
    let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
    controller.configure(|settings| settings.auto_rotate = true);
    controller.update(FRAME);
    while controller.poll_event().is_some() {}
    drag(&mut controller, Button::Left, [400.0, 300.0], [450.0, 300.0], 5);
    let events: Vec<Event> = std::iter::from_fn(|| controller.poll_event()).collect();
    assert!(events.contains(&Event::Start), "{events:?}");
}

#[test]
fn auto_rotation_turned_on_after_a_rest_starts_where_the_camera_is() {
    let (mut controller, mut screen) = (looking([0.0, 0.0, 10.0], [0.0; 3]), Screen::default());
    screen.play(vec![], |ui| fill(ui, &mut controller));
    screen.time += 10.0;
    controller.configure(|settings| settings.auto_rotate = true);
    screen.frame(vec![], |ui| fill(ui, &mut controller));
    let turned = pose(&controller).azimuth().to_degrees();
    assert!(turned.abs() < 1.0, "{turned:.0} degrees in one frame");
}

/// egui gives the view the drag, but `layer_id_at` does not know a scene's layer.
#[test]
fn a_view_inside_an_egui_scene_takes_a_drag() {
    let (mut controller, mut dragged) = (looking([0.0, 0.0, 10.0], [0.0; 3]), false);
    let mut shown = Rect::from_min_size(pos2(0.0, 0.0), vec2(800.0, 600.0));
    let (from, to) = (point(150.0, 150.0), point(200.0, 150.0));
    let events = vec![from, left(150.0, 150.0, true), to, left(200.0, 150.0, false)];
    Screen::default().play(events, |ui| {
        egui::Scene::new().show(ui, &mut shown, |ui| {
            let response = ui.allocate_response(vec2(300.0, 300.0), Sense::click_and_drag());
            dragged |= response.dragged();
            controller.handle_response(&response);
        });
    });
    assert!(dragged, "the test itself is wrong");
    assert_eq!(pose(&controller).azimuth().to_degrees().round(), -60.0);
}

/// docs/library.md, "Share a winit window": every event goes to every controller.
#[test]
fn in_a_shared_window_a_key_moves_only_the_view_under_the_pointer() {
    let angles = [0.0, 400.0].map(|x| {
        let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
        controller
            .set_viewport(Viewport::new(400.0, 600.0).unwrap().with_origin(dvec2(x, 0.0)).unwrap());
        controller.handle(Input::Move(dvec2(100.0, 100.0)));
        key(&mut controller, '7');
        settle(&mut controller);
        pose(&controller).polar().to_degrees().round()
    });
    assert_eq!(angles, [0.0, 90.0]);
}

/// On macOS a scroll goes on by itself after the fingers lift. That is not the user taking over.
#[test]
fn scroll_momentum_does_not_stop_an_animated_move() {
    let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
    let tail = scroll(MouseWheelUnit::Point, MouseWheelSource::Momentum, 1.0);
    let (key, modifiers) = (egui::Key::Num3, egui::Modifiers::NONE);
    let three = Ui::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
    let events = vec![point(400.0, 300.0), tail.clone(), three, tail.clone(), tail];
    Screen::default().play(events, |ui| fill(ui, &mut controller));
    assert_eq!(pose(&controller).azimuth().to_degrees().round(), 90.0);
}

/// In Maya a dolly is a sideways drag, and to the right goes in.
#[test]
fn in_the_maya_preset_a_drag_to_the_right_zooms_in() {
    let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
    controller.set_preset(Preset::Maya);
    let position = dvec2(300.0, 300.0);
    controller.handle(Input::Down { button: Button::Right, position, modifiers: Modifiers::ALT });
    controller.handle(Input::Move(dvec2(500.0, 300.0)));
    assert!(pose(&controller).distance() < 10.0);
}

/// In winit and egui, positive y moves the content down, in lines as in pixels.
#[test]
fn a_wheel_bound_to_pan_goes_the_way_of_a_trackpad_bound_to_pan() {
    let ends = [(MouseWheelUnit::Line, 1.0), (MouseWheelUnit::Point, 100.0)].map(|(unit, y)| {
        let mut controller = looking([0.0, 0.0, 10.0], [0.0; 3]);
        let bindings = controller.bindings_mut();
        (bindings.wheel, bindings.trackpad_scroll) = (Some(Drag::Pan), Some(Drag::Pan));
        let events = vec![point(400.0, 300.0), scroll(unit, MouseWheelSource::Unknown, y)];
        Screen::default().play(events, |ui| fill(ui, &mut controller));
        controller.camera().project(DVec3::ZERO).unwrap().y.round()
    });
    assert_eq!(ends, [400.0; 2]);
}

/// 2 atan(300 / 300) is 90 degrees, and `Lens::from_projection` says so for the same lens.
#[test]
fn a_lens_from_intrinsics_reports_its_field_of_view() {
    let lens = Lens::from_intrinsics(k(), dvec2(800.0, 600.0), 0.1, 100.0).unwrap();
    let FieldOfView::Vertical(angle) = lens.field_of_view() else { panic!("not vertical") };
    assert_eq!(angle.to_degrees().round(), 90.0);
}
