//! The animation from one step to the next.
//!
//! A new step's controller and object are at their final positions from the first frame. The
//! transition only replaces the camera and the scene that are drawn, for a short time. Input cannot
//! interrupt it, and it cannot affect the state of the step.

use std::sync::Arc;

use glam::FloatExt;
use orbitlens::camera::Camera;
use orbitlens::controls::Controller;

use super::mode::Mode;
use crate::scene::{NamedObject, Placement, Scene};

/// The length of a transition in seconds.
const DURATION: f64 = 0.7;

pub struct Transition {
    /// The time since the start, in seconds.
    elapsed: f64,
    camera: Option<MovingCamera>,
    object: Option<MovingObject>,
}

struct MovingCamera {
    start: Camera,
    current: Camera,
}

struct MovingObject {
    object: Arc<NamedObject>,
    start: Placement,
    current: Placement,
    /// The scene with the object at `current`, once [`Transition::update`] has been called.
    scene: Option<Arc<Scene>>,
}

impl Transition {
    /// Returns the transition from `old` to `new`, or `None` if nothing has to move.
    ///
    /// `unfinished` is the transition into `old`, if it is still running.
    pub fn between(old: &Mode, unfinished: Option<&Self>, new: &Mode) -> Option<Self> {
        let start = *old.view().destination();
        let camera_moves = start != *new.view().destination();
        let camera = camera_moves.then_some(MovingCamera { start, current: start });

        let still_moving = unfinished.and_then(|transition| transition.object.as_ref());
        let old_object = match still_moving {
            Some(moving) => Some((&moving.object, moving.current)),
            None => step_object(old),
        };
        // Animate the new step's object. If it has none, move the old step's object back.
        let object = step_object(new).or(old_object).and_then(|(object, _)| {
            let start = placement_of(object, old_object);
            let moving =
                MovingObject { object: object.clone(), start, current: start, scene: None };
            (start != placement_of(object, step_object(new))).then_some(moving)
        });

        if camera.is_none() && object.is_none() {
            return None;
        }
        Some(Self { elapsed: 0.0, camera, object })
    }

    /// Returns the camera to draw with, unless the camera is not animated.
    pub fn camera(&self) -> Option<&Camera> {
        self.camera.as_ref().map(|camera| &camera.current)
    }

    /// Returns the scene to draw, unless no object is animated.
    pub fn scene(&self) -> Option<&Arc<Scene>> {
        self.object.as_ref()?.scene.as_ref()
    }

    /// Advances time. Returns `None` once the transition has ended.
    pub fn advance(mut self, seconds: f64) -> Option<Self> {
        self.elapsed += seconds;
        (self.elapsed < DURATION).then_some(self)
    }

    /// Recomputes the camera and the scene to draw. They move toward the current state of `mode`,
    /// so input during the transition changes where the transition ends.
    pub fn update(&mut self, mode: &Mode) {
        if let Some(camera) = &mut self.camera {
            let end = mode.view().controller().camera();
            camera.current = interpolate(&camera.start, end, self.elapsed);
        }
        if let Some(moving) = &mut self.object {
            let end = placement_of(&moving.object, step_object(mode));
            let placement = moving.start.lerp(&end, self.elapsed.smoothstep(0.0, DURATION));
            if placement != moving.current || moving.scene.is_none() {
                let base = mode
                    .step_state()
                    .map_or(mode.view().scene(), |state| &state.step().setup.scene);
                moving.current = placement;
                moving.scene = base.with_object_at(&moving.object, &placement).ok();
            }
        }
    }
}

/// Returns the object of the open step and its placement, if there is such an object.
fn step_object(mode: &Mode) -> Option<(&Arc<NamedObject>, Placement)> {
    let state = mode.step_state()?;
    Some((&state.step().setup.object.as_ref()?.object, *state.placement()))
}

/// Returns the placement in `moved` if that refers to `object`, and otherwise the default placement.
fn placement_of(
    object: &Arc<NamedObject>,
    moved: Option<(&Arc<NamedObject>, Placement)>,
) -> Placement {
    match moved {
        Some((moved_object, placement)) if Arc::ptr_eq(object, moved_object) => placement,
        _ => object.placement,
    }
}

/// Returns the camera `elapsed` seconds into an animation from `start` to `end`.
///
/// A temporary controller computes the path, so it matches all other camera animations.
fn interpolate(start: &Camera, end: &Camera, elapsed: f64) -> Camera {
    let start_pose = start.pose().with_real_up(end.pose().real_up()).unwrap_or(start.pose());
    let mut controller = Controller::new(*end);
    controller.configure(|settings| settings.transition = DURATION);
    controller.set_camera(start.with_pose(start_pose));
    controller.animate_to(*end);
    controller.update(elapsed);
    *controller.camera()
}
