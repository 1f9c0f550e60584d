//! Feature `serde`. The fixture is never edited: later releases must read it.

use std::fmt::Debug;

use orbitlens::camera::*;
use orbitlens::controls::*;
use orbitlens::glam::{DVec3, dvec2, dvec3};
use proptest::prelude::*;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{from_str, to_string};

use crate::camera_properties::{any_camera, point};
use crate::support::scenario::for_scenarios;
use crate::support::*;

fn preferences() -> (Camera, Settings, Bindings) {
    let lens = Lens::perspective(fov(60.0), 0.5, f64::INFINITY).unwrap().with_reversed_z(true);
    let tile = Tile { full_size: dvec2(1600.0, 600.0), offset: dvec2(800.0, 0.0) };
    let room = Aabb::new(dvec3(-5.0, 0.0, -5.0), dvec3(5.0, 2.0, 5.0));
    let camera = camera().with_lens(lens.with_tile(Some(tile)).unwrap()).with_auto_clip(Some(room));
    let mut settings = Preset::Map.settings();
    let limits =
        settings.limits.with_distance(2.0, f64::INFINITY).and_then(|limits| limits.with_floor(0.5));
    settings.limits = limits.and_then(|limits| limits.with_target_box(room)).unwrap();
    let mut bindings = Preset::Maya.bindings();
    bindings.bind_drag(Button::Left, Modifiers::SHIFT | Modifiers::ALT, None);
    bindings.bind_key(Key::Function(5), Modifiers::CTRL, Some(Action::Reset));
    (camera, settings, bindings)
}

#[test]
fn the_first_stored_format_gives_what_it_gave() {
    let stored: (Camera, Settings, Bindings) =
        from_str(include_str!("../fixtures/serde-v1/preferences.json")).unwrap();
    assert_eq!(stored, preferences());
}

#[test]
fn the_keys_that_were_added_give_what_they_gave() {
    let text = include_str!("../fixtures/real-up-v1/preferences.json");
    let (camera, settings): (Camera, Settings) = from_str(text).unwrap();
    assert_eq!(settings.invert_axes, Axes::Y);
    let mut controller = controller();
    controller.configure(|own| *own = settings);
    controller.key('x');
    assert_eq!(controller.settings().rotate_axes, Axes::Y, "the lock was the user's");
    within(camera.pose().up(), dvec3(0.6, 0.0, 0.8), 1e-9);
    close(camera.pose().real_up(), DVec3::Z);
    // The lens's width follows the viewport, and the far plane has moved beyond the target.
    close(camera.volume().bounds_at(1.0).size(), dvec2(2.0, 1.0));
    assert_eq!((camera.lens().far(), camera.volume().far()), (100.0, 5000.0));
}

#[test]
fn a_stored_polar_limit_stays_the_applications_or_the_presets() {
    let hosts: Settings = from_str(include_str!("../fixtures/own-polar-v1/settings.json")).unwrap();
    let (_, maps, _): (Camera, Settings, Bindings) =
        from_str(include_str!("../fixtures/serde-v1/preferences.json")).unwrap();
    assert_eq!(hosts.limits.polar(), maps.limits.polar());
    for (settings, stays) in [(hosts, true), (maps, false)] {
        let mut controller = controller();
        controller.configure(|own| *own = from_str(&to_string(&settings).unwrap()).unwrap());
        controller.set_preset(Preset::Three);
        assert_eq!(controller.settings().limits.polar().is_some(), stays);
    }
}

#[test]
fn a_lens_with_bounds_can_be_stored_after_many_switches() {
    let mut camera = camera().with_lens(Lens::from_volume(camera().volume()));
    for projection in PROJECTIONS.repeat(30) {
        camera = camera.with_projection(projection);
    }
    assert_eq!(from_str::<Camera>(&to_string(&camera).unwrap()).unwrap(), camera);
}

#[test]
fn a_tilted_view_that_was_stored_without_its_real_up_leaves_the_controllers() {
    let tilted: Camera = from_str(r#"{"pose": {"frame": [0.3, 0.2, 0.1, 0.9]}}"#).unwrap();
    let z_up: Camera = from_str(r#"{"pose": {"frame": [1, 0, 0, 1]}}"#).unwrap();
    let mut controller = controller();
    for (camera, up) in [(tilted, DVec3::Y), (z_up, DVec3::Z), (tilted, DVec3::Z)] {
        controller.set_camera(camera);
        close(controller.camera().pose().real_up(), up);
    }
}

#[test]
fn an_added_key_that_a_binary_format_left_empty_takes_its_default() {
    assert_eq!(from_str::<Settings>(r#"{"invert_axes": null}"#).unwrap(), Settings::default());
    assert!(from_str::<Lens>(r#"{"follows_viewport": null, "keeps_target": null}"#).is_ok());
}

#[test]
fn a_binary_format_keeps_the_first_form() {
    let bytes = include_bytes!("../fixtures/serde-binary-v1/preferences.postcard");
    assert_eq!(postcard::from_bytes(bytes), Ok(preferences()));
    assert_eq!(postcard::to_allocvec(&preferences()).unwrap(), bytes);
}

#[test]
#[cfg(feature = "app")]
fn a_format_without_null_keeps_what_was_freed() {
    let (camera, settings, bindings) = preferences();
    let no_real_up: Camera = from_str(r#"{"pose": {"frame": [0, 1, 0, 0]}}"#).unwrap();
    for camera in [camera, no_real_up] {
        assert_eq!(toml::from_str(&toml::to_string(&camera).unwrap()), Ok(camera));
    }
    assert_eq!(toml::from_str(&toml::to_string(&settings).unwrap()), Ok(settings));
    assert_eq!(toml::from_str(&toml::to_string(&bindings).unwrap()), Ok(bindings));
}

#[test]
fn missing_keys_take_their_defaults() {
    assert_eq!(from_str::<Settings>(r#"{"limits": {}}"#).unwrap(), Settings::default());
    assert_eq!(from_str::<Bindings>("{}").unwrap(), Bindings::default());
    let camera: Camera = from_str(r#"{"pose": {"distance": 3}, "lens": {"near": 1}}"#).unwrap();
    assert_eq!((camera.pose().eye(), camera.lens().far()), (DVec3::Z * 3.0, 1000.0));
}

#[test]
fn what_a_constructor_refuses_is_refused() {
    for (text, cause) in [
        (r#"{"lens": {"near": 0}}"#, "above 0"),
        (r#"{"lens": {"projection": "orthographic", "infinite_far": true}}"#, "only a perspective"),
        (r#"{"lens": {"field_of_view": {"vertical": 45}}}"#, "between 0° and 180°"),
        (r#"{"pose": {"distance": -1}}"#, "distance"),
        (r#"{"pose": {"frame": [0, 0, 0, 0]}}"#, "frame"),
        (r#"{"viewport": {"size": [0, 5]}}"#, "width"),
        (r#"{"auto_clip": {"min": [0, 0, 0], "max": [1e30, 0, 0]}}"#, "finite"),
    ] {
        assert!(from_str::<Camera>(text).unwrap_err().to_string().contains(cause), "{text}");
    }
    assert!(from_str::<Limits>(r#"{"distance": {"min": 5, "max": 2}}"#).is_err());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_camera_comes_back_the_same(camera in any_camera(), up in point(1.0), drag in point(300.0)) {
        let automatic = Camera::look_at_with_up(camera.pose().eye(), camera.pose().target(), up)?;
        let mut tilted = Controller::new(camera);
        tilted.perform(Action::ToggleTrackball);
        tilted.perform(Action::Orbit(drag.truncate()));
        let mut switching = Controller::new(camera);
        switching.perform(Action::ToggleProjection);
        switching.update(0.1);
        for camera in [
            camera,
            automatic.with_auto_clip(Some(cube(up, 2.0))),
            camera.with_lens(camera.lens().with_viewport_aspect()),
            *tilted.camera(),
            *switching.camera(),
        ] {
            for projection in PROJECTIONS {
                assert_round_trip(&camera.with_projection(projection));
            }
        }
    }
}

/// Compares the `Debug` output, because it includes the private fields that `==` ignores.
#[track_caller]
fn assert_round_trip<T: Serialize + DeserializeOwned + Debug>(value: &T) {
    let restored: T = from_str(&to_string(value).unwrap()).unwrap();
    assert_eq!(format!("{restored:?}"), format!("{value:?}"));
}

#[test]
fn any_settings_and_bindings_come_back_the_same() {
    for_scenarios(200, |mut scenario| {
        scenario.wander();
        assert_round_trip(scenario.controller.settings());
        assert_round_trip(scenario.controller.bindings());
        true
    });
}

#[test]
fn a_stored_surface_anchor_and_an_assumed_world_up_give_what_they_gave() {
    let text = include_str!("../fixtures/surface-anchor-v1/preferences.json");
    let (camera, settings): (Camera, Settings) = from_str(text).unwrap();
    assert!(settings.surface_anchor);
    let pose = Pose::look_at(DVec3::Z * 10.0, DVec3::ZERO, DVec3::Y).unwrap();
    assert_eq!(format!("{:?}", camera.pose()), format!("{pose:?}"));
}
