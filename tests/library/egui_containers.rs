//! A view inside egui's containers, and egui's kinds of scrolling and timing.

use egui::{Event as Ui, MouseWheelSource, MouseWheelUnit, Rect, Sense, pos2, vec2};
use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::DVec3;

use crate::support::egui_screen::*;
use crate::support::*;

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
        let (mut controller, mut offset) = (looking_at([0.0, 0.0, 10.0], [0.0; 3]), 0.0);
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

/// docs/controls.md: the wheel is the same in every preset.
#[test]
fn a_wheel_that_counts_in_pixels_zooms_in_the_blender_preset() {
    let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    controller.set_preset(Preset::Blender);
    let notch = scroll(MouseWheelUnit::Point, MouseWheelSource::Wheel, 100.0);
    Screen::default().play(vec![point(400.0, 300.0), notch], |ui| fill(ui, &mut controller));
    let pose = pose(&controller);
    assert_eq!((pose.distance(), pose.polar().to_degrees().round()), (9.5, 90.0));
}

#[test]
fn auto_rotation_turned_on_after_a_rest_starts_where_the_camera_is() {
    let (mut controller, mut screen) = (looking_at([0.0, 0.0, 10.0], [0.0; 3]), Screen::default());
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
    let (mut controller, mut dragged) = (looking_at([0.0, 0.0, 10.0], [0.0; 3]), false);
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

/// On macOS a scroll goes on by itself after the fingers lift. That is not the user taking over.
#[test]
fn scroll_momentum_does_not_stop_an_animated_move() {
    let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    let tail = scroll(MouseWheelUnit::Point, MouseWheelSource::Momentum, 1.0);
    let (key, modifiers) = (egui::Key::Num3, egui::Modifiers::NONE);
    let three = Ui::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
    let events = vec![point(400.0, 300.0), tail.clone(), three, tail.clone(), tail];
    Screen::default().play(events, |ui| fill(ui, &mut controller));
    assert_eq!(pose(&controller).azimuth().to_degrees().round(), 90.0);
}

/// In winit and egui, positive y moves the content down, in lines as in pixels.
#[test]
fn a_wheel_bound_to_pan_goes_the_way_of_a_trackpad_bound_to_pan() {
    let ends = [(MouseWheelUnit::Line, 1.0), (MouseWheelUnit::Point, 100.0)].map(|(unit, y)| {
        let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
        let bindings = controller.bindings_mut();
        (bindings.wheel, bindings.trackpad_scroll) = (Some(Drag::Pan), Some(Drag::Pan));
        let events = vec![point(400.0, 300.0), scroll(unit, MouseWheelSource::Unknown, y)];
        Screen::default().play(events, |ui| fill(ui, &mut controller));
        controller.camera().project(DVec3::ZERO).unwrap().y.round()
    });
    assert_eq!(ends, [400.0; 2]);
}
