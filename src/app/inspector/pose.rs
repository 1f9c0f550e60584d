//! The pose section.

use egui::Ui;
use glam::DVec3;

use super::Inspector;
use crate::figure::widgets::{self, field, row, scale_field};
use crate::scene::CameraSpec;
use crate::session::Session;

impl Inspector {
    pub(super) fn show_pose(&mut self, ui: &mut Ui, session: &mut Session) {
        let camera = *session.controller().destination();
        let pose = camera.pose();
        let points = [pose.eye(), pose.target()];
        let spherical = [pose.distance(), pose.polar().to_degrees(), pose.azimuth().to_degrees()];
        let ([mut eye, mut target], [mut distance, mut polar, mut azimuth]) = (points, spherical);
        let speed = camera.visible_height() / 300.0;
        let point = |ui: &mut Ui, point: &mut DVec3| {
            point.as_mut().iter_mut().for_each(|coordinate| drop(field(ui, coordinate, speed, "")));
        };
        widgets::grid(ui, "pose", |ui| {
            row(ui, "eye", |ui| point(ui, &mut eye));
            row(ui, "target", |ui| point(ui, &mut target));
            row(ui, "distance", |ui| drop(scale_field(ui, &mut distance, 0.0)));
            row(ui, "polar", |ui| {
                field(ui, &mut polar, 0.5, "°");
                ui.weak("azimuth");
                self.places.mark("azimuth", &field(ui, &mut azimuth, 0.5, "°"));
            });
        });
        if [eye, target] != points {
            self.edit(
                session,
                CameraSpec { eye: Some(eye), target: Some(target), ..CameraSpec::of(&camera) },
            );
        } else if [distance, polar, azimuth] != spherical {
            match pose
                .with_distance(distance)
                .and_then(|pose| pose.with_angles(polar.to_radians(), azimuth.to_radians()))
            {
                Ok(pose) => self.edit(session, CameraSpec::of(&camera.with_pose(pose))),
                Err(cause) => self.refusal = Some(format!("Not changed: {cause}.")),
            }
        }
    }
}
