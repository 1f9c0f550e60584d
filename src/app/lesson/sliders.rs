//! The sliders and switches that a step can put at hand. Each says what its change means.

use anyhow::Result;
use egui::Ui;
use orbitlens::camera::Projection;
use orbitlens::controls::{Action, RotateMode};

use crate::figure::widgets::{self, Places};
use crate::inspector::lens::dolly_zoomed;
use crate::report::CameraReport;
use crate::scene::CameraSpec;
use crate::scene::step::{Slider, Switch};
use crate::session::{Event, Session};
use crate::text::{Words, number};

pub fn slider(
    ui: &mut Ui,
    which: Slider,
    [from, to]: [f64; 2],
    session: &Session,
    places: &mut Places,
) -> Result<Option<Event>> {
    let camera = *session.controller().destination();
    let (pose, home, mut spec) =
        (camera.pose(), session.controller().home().pose(), CameraSpec::of(&camera));
    let (mut edges, mut place) =
        (camera.with_auto_clip(None).volume().bounds(), session.placement().unwrap_or_default());
    let report = CameraReport::new(&camera);
    let CameraReport {
        mut azimuth,
        mut polar,
        mut distance,
        mut fov_y,
        mut height,
        mut near,
        mut far,
        ..
    } = report;
    let (panned, mut size) =
        ((pose.target() - home.target()).dot(pose.axes().x_axis), place.scale.x);
    let mut pan = panned;
    let value = match which {
        Slider::Azimuth => &mut azimuth,
        Slider::Polar => &mut polar,
        Slider::Distance => &mut distance,
        Slider::Pan | Slider::Stage => &mut pan,
        Slider::FovY | Slider::DollyZoom => &mut fov_y,
        Slider::Height => &mut height,
        Slider::Near => &mut near,
        Slider::Far => &mut far,
        Slider::Left => &mut edges.left,
        Slider::Right => &mut edges.right,
        Slider::Bottom => &mut edges.bottom,
        Slider::Top => &mut edges.top,
        Slider::MoveX => &mut place.position.x,
        Slider::MoveY => &mut place.position.y,
        Slider::MoveZ => &mut place.position.z,
        Slider::Turn => &mut place.rotation.z,
        Slider::Scale => &mut size,
    };
    let word = which.word();
    ui.label(if which == Slider::FovY { word.to_owned() } else { word.replace('_', " ") });
    let slider = egui::Slider::new(&mut *value, from..=to).clamping(egui::SliderClamping::Edits);
    let response = ui.add(slider.logarithmic(from > 0.0 && to / from > 100.0).show_value(false));
    ui.add_sized(
        [44.0, 18.0],
        egui::Label::new(number(if value.abs() < 1e-9 { 0.0 } else { *value }, 3)),
    );
    places.mark(word, &response);
    if !response.changed() {
        return Ok(None);
    }
    match which {
        _ if which.moves_an_object() => {
            place.scale =
                if which == Slider::Scale { glam::DVec3::splat(size) } else { place.scale };
            return Ok(Some(Event::place(place)));
        }
        Slider::DollyZoom => spec = dolly_zoomed(&camera, fov_y),
        Slider::FovY => {
            (spec.fov_y, spec.fov_x, spec.bounds, spec.zoom) = (Some(fov_y), None, None, None)
        }
        Slider::Height => (spec.height, spec.bounds, spec.zoom) = (Some(height), None, None),
        Slider::Near | Slider::Far => {
            spec.bounds = camera.lens().bounds_at(near);
            (spec.near, spec.far, spec.auto_clip) = (Some(near), Some(far), Some(false));
        }
        Slider::Left | Slider::Right | Slider::Bottom | Slider::Top => {
            (spec.bounds, spec.zoom, spec.tile, spec.film_offset) = (Some(edges), None, None, None);
        }
        _ => {
            let moved = pose.with_target(pose.target() + pose.axes().x_axis * (pan - panned))?;
            spec = CameraSpec::of(
                &camera.with_pose(
                    moved
                        .with_distance(distance)?
                        .with_angles(polar.to_radians(), azimuth.to_radians())?,
                ),
            );
        }
    }
    Ok(Some(Event::set_camera(spec)))
}

pub fn switch(ui: &mut Ui, which: Switch, session: &Session) -> Option<Event> {
    let (camera, mut place) =
        (session.controller().destination(), session.placement().unwrap_or_default());
    let (before, [off, on]) = match which {
        Switch::Projection => {
            (camera.lens().projection() == Projection::Perspective, ["orthographic", "perspective"])
        }
        Switch::ReversedZ => (camera.lens().reversed_z(), ["normal Z", "reversed Z"]),
        Switch::Trackball => {
            (session.controls().settings.rotate == RotateMode::Trackball, ["orbit", "trackball"])
        }
        Switch::Order => (place.turn_last > 0.5, ["turn, then move", "move, then turn"]),
    };
    let mut now = before;
    widgets::choice(ui, &mut now, &[(off, false), (on, true)]);
    place.turn_last = now.into();
    (now != before).then(|| match which {
        Switch::Projection => Event::Action { action: Action::ToggleProjection },
        Switch::ReversedZ => {
            Event::set_camera(CameraSpec { reversed_z: Some(now), ..CameraSpec::of(camera) })
        }
        Switch::Trackball => Event::Action { action: Action::ToggleTrackball },
        Switch::Order => Event::place(place),
    })
}
