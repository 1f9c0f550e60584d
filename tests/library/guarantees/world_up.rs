//! Guarantee 1: there is one world up.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DMat4, DVec2, DVec3};

use crate::support::scenario::*;
use crate::support::*;

/// Performs a random gesture, or passes the controller a saved, stored or rolled view.
fn meddle(scenario: &mut Scenario, kept: &mut Camera) {
    match scenario.random.u8(..12) {
        0 => *kept = *scenario.controller.destination(),
        #[cfg(feature = "serde")]
        1 => *kept = serde_json::from_str(&serde_json::to_string(kept).unwrap()).unwrap(),
        2 => {
            let roll = DMat4::from_rotation_z(scenario.number(-1.6..1.6));
            let view = roll * kept.view_from_world(Convention::WebGpu);
            *kept = kept
                .with_pose(Pose::from_view(view, Convention::WebGpu, 10.0, scenario.up).unwrap());
        }
        3 => scenario.controller.set_camera(*kept),
        4 => scenario.controller.animate_to(*kept),
        5 => scenario.controller.set_home(*kept),
        6 => {
            let [eye, target] = [10.0, 2.0].map(|reach| scenario.point(reach));
            scenario.controller.look_at(eye, target);
        }
        // Only with the trackball on is a slanted up sure to be a tilt.
        7 if scenario.settings().rotate == RotateMode::Trackball => {
            let (camera, shift) = (*scenario.controller.destination(), scenario.point(1.0));
            let pose = camera.pose();
            let again = Pose::look_at(pose.eye() + shift, pose.target() + shift, pose.up());
            scenario.controller.set_camera(camera.with_pose(again.unwrap()));
        }
        _ => {
            let gesture = scenario.any_gesture();
            scenario.play(&gesture);
        }
    }
}

#[test]
fn the_floor_the_polar_limit_ground_pan_and_named_views_keep_to_the_world_up() {
    for_scenarios(400, |mut scenario| {
        let (mut kept, limits, up) =
            (*scenario.controller.camera(), scenario.settings().limits, scenario.up);
        for _ in 0..25 {
            meddle(&mut scenario, &mut kept);
            close(scenario.pose().real_up(), up);
            assert!(scenario.pose().eye().dot(up) >= limits.floor().unwrap_or(f64::MIN) - 1e-6);
            let polar = scenario.controller.destination().pose().axes().z_axis.angle_between(up);
            if let (Some((least, most)), RotateMode::Orbit) =
                (limits.polar(), scenario.settings().rotate)
            {
                within(polar, polar.clamp(least, most), 1e-6);
            }
        }
        scenario.controller.finish_motion();
        let pan = scenario.one_of(&[PanMode::Ground, PanMode::Grab]);
        scenario
            .controller
            .configure(|settings| (settings.pan, settings.limits) = (pan, Limits::default()));
        let (device, from) = (scenario.one_of(&DEVICES), scenario.pixel());
        let gesture = scenario.gesture(device, Drag::Pan, from, DVec2::splat(50.0), 2);
        let shift = scenario.after(&gesture).pose().target() - scenario.pose().target();
        assert!(shift.dot(up).abs() < 1e-6 * shift.length(), "{shift}");
        scenario.controller.perform(Action::LookFrom(NamedView::Top));
        close(scenario.after(&[]).pose().axes().z_axis, up);
        true
    });
}

#[test]
fn the_application_changes_the_world_up_for_good() {
    for_scenarios(100, |mut scenario| {
        scenario.wander();
        let slanted = scenario.point(1.0).normalize();
        let up = if scenario.settings().rotate == RotateMode::Orbit { slanted } else { DVec3::X };
        let camera = camera()
            .with_pose(Pose::look_at(scenario.point(9.0), scenario.point(1.0), up).unwrap());
        scenario.controller.perform(Action::Fit);
        let ways = [Controller::set_camera, Controller::animate_to, Controller::set_home];
        scenario.one_of(&ways)(&mut scenario.controller, camera);
        scenario.give(Input::Resize(SIZE + 1.0));
        scenario.controller.perform(Action::Reset);
        scenario.wander();
        close(scenario.pose().real_up(), up);
        true
    });
}
