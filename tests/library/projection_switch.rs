//! Switching between the perspective and the orthographic projection.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, dvec3};

use crate::support::*;

#[test]
fn a_switch_keeps_the_view() {
    let mut controller = controller();
    controller.key('o');
    within(controller.camera().visible_height(), 11.547, 1e-5);
    controller.handle(Input::Pinch { scale: 2.0, position: None });
    controller.key('p');
    close(controller.camera().pose().distance(), 5.0);
}

#[test]
fn a_switch_animates_into_a_limit_even_when_it_is_interrupted() {
    let flat = camera().with_lens(Lens::orthographic(100.0, 0.1, 100.0).unwrap());
    let mut controller = limited(flat, Limits::default().with_distance(2.0, 10.0));
    controller.perform(Action::ToggleProjection);
    close(controller.camera().visible_height(), 100.0);
    controller.update(0.01);
    controller.drag(Button::Left, DVec2::X);
    let heights = heights(&mut controller);
    assert!(
        heights[0] > 90.0
            && heights.windows(2).all(|pair| (0.85..=1.0).contains(&(pair[1] / pair[0])))
    );
    close(controller.camera().pose().distance(), 10.0);
}

#[test]
fn a_zoom_limit_means_the_same_size_after_a_visit_to_perspective() {
    let camera = Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap();
    let mut controller = sized(camera.with_projection(Projection::Orthographic));
    set_limits(&mut controller, Limits::default().with_zoom(0.5, 8.0));
    turn_wheel(&mut controller, 100.0, [400.0, 300.0]);
    press_key(&mut controller, 'p');
    settle(&mut controller);
    turn_wheel(&mut controller, -41.0, [400.0, 300.0]);
    press_key(&mut controller, 'o');
    settle(&mut controller);
    let before = controller.camera().visible_height();
    turn_wheel(&mut controller, 10.0, [400.0, 300.0]);
    let fraction = controller.camera().visible_height() / before;
    assert!(
        (fraction - 0.95_f64.powi(10)).abs() < 1e-9,
        "ten notches in left {fraction} of the height"
    );
}

/// The dolly zoom takes the eye back, which for a camera that looks up is toward the floor.
#[test]
fn a_projection_switch_over_a_floor_does_not_tilt_the_view() {
    let mut controller = looking_at([0.0, 1.0, 10.0], [0.0, 5.0, 0.0]);
    set_limits(&mut controller, Limits::default().with_floor(0.0));
    let mut angles = vec![pose(&controller).polar().to_degrees()];
    press_key(&mut controller, 'o');
    while controller.needs_frame() {
        controller.update(FRAME);
        angles.push(pose(&controller).polar().to_degrees());
    }
    assert!(angles.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 3.0), "{angles:.0?}");
}

#[test]
fn a_switch_is_a_dolly_zoom_that_holds_the_targets_plane_still() {
    let (in_plane, behind) = (dvec3(2.0, 1.0, 0.0), dvec3(2.0, 1.0, -3.0));
    let mut controller = controller();
    for outward in [1.0, -1.0] {
        controller.perform(Action::ToggleProjection);
        let mut frames = 0;
        while controller.needs_frame() {
            let before = controller.camera().project(behind).unwrap().x;
            controller.update(1.0 / 60.0);
            close(
                controller.camera().project(in_plane).unwrap(),
                camera().project(in_plane).unwrap(),
            );
            let step = (controller.camera().project(behind).unwrap().x - before) * outward;
            assert!((-0.1..3.0).contains(&step), "a jump of {step} pixels");
            frames += 1;
        }
        assert!((18..=19).contains(&frames));
    }
    close(controller.camera(), &camera());
}

#[test]
fn the_lens_describes_the_image_during_a_switch_and_adapts_to_the_viewport() {
    for projection in PROJECTIONS {
        let mut controller = Controller::new(camera().with_projection(projection));
        controller.perform(Action::ToggleProjection);
        run_frames(&mut controller, 12);
        let camera = *controller.camera();
        let FieldOfView::Vertical(angle) = camera.lens().field_of_view() else { panic!() };
        let height = 2.0 * camera.pose().distance() * (angle / 2.0).tan() / camera.lens().zoom();
        close(height, camera.visible_height());
        let size =
            camera.with_viewport(Viewport::new(300.0, 600.0).unwrap()).volume().bounds().size();
        close(size.x / size.y, 0.5);
    }
}

#[test]
fn reversing_a_switch_does_not_change_the_speed_of_the_field_of_view() {
    let slope = |controller: &Controller| controller.camera().volume().bounds_at(1.0).size().y;
    let slope_rate = |controller: &Controller| {
        let mut later = controller.clone();
        later.update(1e-6);
        (slope(&later) - slope(controller)) / 1e-6
    };
    for projection in PROJECTIONS {
        let mut controller = Controller::new(camera().with_projection(projection));
        controller.perform(Action::ToggleProjection);
        for seconds in [0.15, 0.02, 0.2] {
            controller.update(seconds);
            let before = slope_rate(&controller);
            controller.perform(Action::ToggleProjection);
            within(slope_rate(&controller), before, 0.02);
        }
    }
}

#[test]
fn a_press_does_not_have_to_wait_for_the_switch_of_a_long_animation() {
    let mut controller = controller();
    let view = turned(60.0, 90.0).with_projection(Projection::Orthographic);
    controller.animate_to_with_duration(view, 10.0);
    controller.update(1.0);
    let before = *controller.camera();
    controller.press(Button::Left, MIDDLE);
    within(controller.camera(), &before, 1e-6);
    controller.update(0.31);
    assert!(!controller.is_animating());
}
