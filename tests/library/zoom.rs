//! Zooming, zooming to the cursor, and the clip planes during a zoom.

use TouchPhase::{Move, Start};
use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec2, DVec3, dvec2, dvec3};

use crate::support::*;

#[test]
fn every_way_to_zoom_one_notch_agrees() {
    let ways: [fn(&mut Controller); 4] = [
        |controller| controller.wheel(1.0, MIDDLE),
        |controller| controller.key('+'),
        |controller| controller.drag(Button::Middle, dvec2(0.0, -100.0)),
        |controller| _ = controller.handle(Input::Pinch { scale: 1.0 / 0.95, position: None }),
    ];
    for zoom in ways {
        for (projection, distance) in
            [(Projection::Perspective, 9.5), (Projection::Orthographic, 10.0)]
        {
            let mut controller = Controller::new(camera().with_projection(projection));
            zoom(&mut controller);
            close(controller.camera().visible_height(), 0.95 * camera().visible_height());
            close(controller.camera().pose().distance(), distance);
        }
    }
}

#[test]
fn the_quick_start_never_loses_its_target_to_a_plane() {
    for notch in [1.0, -1.0] {
        let mut controller = Controller::new(Camera::look_at([3.0, 2.0, 5.0], [0.0; 3]).unwrap());
        for _ in 0..500 {
            controller.wheel(notch, MIDDLE);
            let depth = controller.projection_view().project_point3(Default::default()).z;
            assert!((0.8..0.9999).contains(&depth), "{depth}");
        }
    }
    let mut controller = controller();
    controller.wheel(-100.0, MIDDLE);
    assert_eq!(controller.camera().volume().far(), 100.0, "planes that the host chose stay");
}

#[test]
fn zoom_to_the_cursor_does_not_stall() {
    let mut controller = controller();
    controller.configure(|settings| settings.zoom_to_cursor = true);
    let wall = |ray: Ray| Some(ray.at((-20.0 - ray.origin.z) / ray.direction.z));
    let notch = Input::Wheel { scroll: Scroll::Notches(1.0), position: Some(dvec2(500.0, 200.0)) };
    let gap = |controller: &Controller| controller.camera().pose().eye().z + 20.0;
    for _ in 0..200 {
        let before = gap(&controller);
        controller.handle_with_pick(notch, wall);
        close(gap(&controller) / before, 0.95);
    }
}

#[test]
fn many_small_scrolls_equal_one_large_one() {
    let [mut many, mut one] = [controller(), controller()];
    let scroll = |pixels| Input::Wheel { scroll: Scroll::Pixels(pixels), position: None };
    for _ in 0..100 {
        many.handle(scroll(1.0));
    }
    one.handle(scroll(100.0));
    close(many.camera(), one.camera());
    close(one.camera().pose().distance(), 9.5);
}

#[test]
fn orthographic_zoom_does_not_slice_the_model() {
    let ball = Aabb::new(DVec3::splat(-5.0), DVec3::splat(5.0));
    let lens = Lens::orthographic(12.0, 0.1, 100.0).unwrap().with_zoom(100.0).unwrap();
    let pose = Pose::look_at(DVec3::Z * 6.0, DVec3::Z * 5.0, DVec3::Y).unwrap();
    let mut controller =
        Controller::new(camera().with_pose(pose).with_lens(lens).with_auto_clip(Some(ball)));
    for _ in 0..18 {
        controller.drag(Button::Left, DVec2::X * pixels(10.0));
        let (middle, volume) =
            (controller.camera().pose().depth_of(DVec3::ZERO), controller.camera().volume());
        assert!(volume.near() <= middle - 5.0 && middle + 5.0 <= volume.far());
    }
}

#[test]
fn a_zoom_low_in_the_window_stays_above_the_ground() {
    for (projection, fingers) in
        PROJECTIONS.into_iter().flat_map(|kind| [(kind, false), (kind, true)])
    {
        let camera = turned(80.0, 0.0).with_projection(projection);
        let mut controller =
            limited(camera, Limits::default().with_polar(0.0, 88_f64.to_radians()));
        controller.configure(|settings| {
            (settings.pan, settings.zoom_to_cursor) = (PanMode::Ground, true)
        });
        if fingers {
            for (id, phase, x) in
                [(1, Start, 390.0), (2, Start, 410.0), (1, Move, 200.0), (2, Move, 600.0)]
            {
                controller.touch(id, phase, dvec2(x, 560.0));
            }
        } else {
            controller.wheel(60.0, dvec2(400.0, 560.0));
        }
        close(controller.camera().pose().target().y, 0.0);
        assert!(
            controller.camera().visible_height() < 1.0 && controller.camera().pose().eye().y > 0.0
        );
    }
}

#[test]
fn zoom_through_carries_on_at_the_least_distance() {
    for pieces in [1, 4] {
        let mut controller = limited(camera(), Limits::default().with_distance(10.0, 20.0));
        controller.configure(|settings| settings.zoom_through = true);
        (0..pieces).for_each(|_| controller.wheel(4.0 / f64::from(pieces), MIDDLE));
        close(controller.camera().pose().eye(), dvec3(0.0, 0.0, 8.0));
        close(controller.camera().pose().distance(), 10.0);
    }
}

#[test]
fn zoom_through_keeps_its_speed_when_zooming_to_a_surface() {
    let mut controller = looking_at([0.0, 0.0, 10.0], [0.0; 3]);
    set_limits(&mut controller, Limits::default().with_distance(4.0, f64::INFINITY));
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
