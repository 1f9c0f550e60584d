//! 1. There is one real up.

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DMat4, DVec2, DVec3};

use super::rig::*;
use crate::support::*;

/// The user does something, or the host hands back a view that it kept, stored or photographed.
fn meddle(rig: &mut Rig, kept: &mut Camera) {
    match rig.random.u8(..12) {
        0 => *kept = *rig.controller.destination(),
        #[cfg(feature = "serde")]
        1 => *kept = serde_json::from_str(&serde_json::to_string(kept).unwrap()).unwrap(),
        2 => {
            let roll = DMat4::from_rotation_z(rig.number(-1.6..1.6));
            let view = roll * kept.view_from_world(Convention::WebGpu);
            *kept =
                kept.with_pose(Pose::from_view(view, Convention::WebGpu, 10.0, rig.up).unwrap());
        }
        3 => rig.controller.set_camera(*kept),
        4 => rig.controller.animate_to(*kept),
        5 => rig.controller.set_home(*kept),
        6 => {
            let [eye, target] = [10.0, 2.0].map(|reach| rig.point(reach));
            rig.controller.look_at(eye, target);
        }
        // Only with the trackball on is a slanted up sure to be a tilt.
        7 if rig.settings().rotate == RotateMode::Trackball => {
            let (camera, shift) = (*rig.controller.destination(), rig.point(1.0));
            let pose = camera.pose();
            let again = Pose::look_at(pose.eye() + shift, pose.target() + shift, pose.up());
            rig.controller.set_camera(camera.with_pose(again.unwrap()));
        }
        _ => {
            let gesture = rig.any_gesture();
            rig.play(&gesture);
        }
    }
}

#[test]
fn the_floor_the_polar_limit_ground_pan_and_named_views_keep_to_the_real_up() {
    for_rigs(400, |mut rig| {
        let (mut kept, limits, up) = (*rig.controller.camera(), rig.settings().limits, rig.up);
        for _ in 0..25 {
            meddle(&mut rig, &mut kept);
            close(rig.pose().real_up(), up);
            assert!(rig.pose().eye().dot(up) >= limits.floor().unwrap_or(f64::MIN) - 1e-6);
            let polar = rig.controller.destination().pose().axes().z_axis.angle_between(up);
            if let (Some((least, most)), RotateMode::Orbit) =
                (limits.polar(), rig.settings().rotate)
            {
                within(polar, polar.clamp(least, most), 1e-6);
            }
        }
        rig.controller.finish_motion();
        let pan = rig.one_of(&[PanMode::Ground, PanMode::Grab]);
        rig.controller
            .configure(|settings| (settings.pan, settings.limits) = (pan, Limits::default()));
        let (device, from) = (rig.one_of(&DEVICES), rig.pixel());
        let gesture = rig.gesture(device, Drag::Pan, from, DVec2::splat(50.0), 2);
        let shift = rig.after(&gesture).pose().target() - rig.pose().target();
        assert!(shift.dot(up).abs() < 1e-6 * shift.length(), "{shift}");
        rig.controller.perform(Action::LookFrom(NamedView::Top));
        close(rig.after(&[]).pose().axes().z_axis, up);
        true
    });
}

#[test]
fn the_host_changes_the_real_up_for_good() {
    for_rigs(100, |mut rig| {
        rig.wander();
        let slanted = rig.point(1.0).normalize();
        let up = if rig.settings().rotate == RotateMode::Orbit { slanted } else { DVec3::X };
        let camera = camera().with_pose(Pose::look_at(rig.point(9.0), rig.point(1.0), up).unwrap());
        rig.controller.perform(Action::Fit);
        let ways = [Controller::set_camera, Controller::animate_to, Controller::set_home];
        rig.one_of(&ways)(&mut rig.controller, camera);
        rig.give(Input::Resize(SIZE + 1.0));
        rig.controller.perform(Action::Reset);
        rig.wander();
        close(rig.pose().real_up(), up);
        true
    });
}
