//! The goal, where input has taken the camera, and the way of the camera on screen toward it.

use glam::DVec3;

use super::Settings;
use super::dolly_zoom::DollyZoom;
use super::fit::Fit;
use super::glide::{Curve, Glide};
use super::limiter::{Cause, Limiter};
use super::moves::Turn;
use super::projection_history::ProjectionHistory;
use crate::camera::{Aabb, Camera, Projection, Viewport};

/// The controller's cameras. The goal always changes at once, and with no glide and no dolly zoom
/// it is also what is shown.
#[derive(Clone, Debug)]
pub(super) struct Motion {
    pub goal: Camera,
    /// What is on screen, as of the last [`Self::refresh`].
    pub shown: Camera,
    pub home: Camera,
    glide: Option<Glide>,
    dolly_zoom: Option<DollyZoom>,
    history: ProjectionHistory,
    /// The last fit, until it has come to rest in a real viewport.
    fit: Option<Fit>,
    /// Whether the viewport is a real one, and no longer the stand-in.
    is_sized: bool,
}

impl Motion {
    pub fn at_rest(camera: Camera) -> Self {
        Self {
            goal: camera,
            shown: camera,
            home: camera,
            glide: None,
            dolly_zoom: None,
            history: ProjectionHistory::default(),
            fit: None,
            is_sized: camera.viewport != Viewport::default(),
        }
    }

    #[inline]
    pub fn limiter<'a>(&self, settings: &'a Settings) -> Limiter<'a> {
        Limiter::new(settings, &self.home)
    }

    /// A camera from elsewhere, made to fit the viewport and the limits.
    pub fn limited(&self, mut camera: Camera, settings: &Settings) -> Camera {
        camera.viewport = self.goal.viewport;
        self.limiter(settings).clamp(&mut camera, Cause::Host);
        camera
    }

    /// Every camera that may yet be shown.
    pub fn cameras_mut(&mut self) -> impl Iterator<Item = &mut Camera> {
        let glide = self.glide.as_mut().map(|glide| &mut glide.from);
        let fit = self.fit.as_mut().map(|fit| &mut fit.from);
        let kept = [glide, fit, self.history.way_back_mut()].into_iter().flatten();
        kept.chain([&mut self.goal, &mut self.home])
    }

    // Time, and what is on screen.

    /// Whether the camera on screen has yet to reach the goal.
    #[inline]
    pub fn is_on_its_way(&self) -> bool {
        self.glide.is_some() || self.dolly_zoom.is_some()
    }

    #[inline]
    pub fn is_animating(&self) -> bool {
        self.glide.as_ref().is_some_and(Glide::is_animation)
    }

    /// Whether an animation or a projection switch has begun, and no time has passed on it.
    #[cfg(any(feature = "winit", feature = "egui"))]
    pub fn has_just_begun(&self) -> bool {
        self.glide.is_some_and(|glide| glide.is_animation() && glide.curve.is_fresh())
            || self.dolly_zoom.is_some_and(|zoom| zoom.curve.is_fresh())
    }

    pub fn advance(&mut self, seconds: f64) {
        self.glide.take_if(|glide| !glide.curve.advance(seconds));
        self.dolly_zoom.take_if(|zoom| !zoom.curve.advance(seconds));
        if self.is_sized && !self.is_animating() {
            self.fit = None;
        }
    }

    /// Brings the shown camera up to date, and returns whether it changed.
    #[inline]
    pub fn refresh(&mut self, settings: &Settings) -> bool {
        // A plain drag shows the goal itself, and copying cameras would be a tenth of its cost.
        let shown = if self.is_on_its_way() { &self.on_screen(settings) } else { &self.goal };
        let changed = *shown != self.shown;
        self.shown = *shown;
        changed
    }

    fn on_screen(&self, settings: &Settings) -> Camera {
        let (mut camera, limiter) = (self.gliding(), self.limiter(settings));
        if let Some(dolly_zoom) = &self.dolly_zoom {
            camera = dolly_zoom.toward(&camera, limiter.room_behind(&camera.pose));
        }
        limiter.clamp(&mut camera, Cause::Animation);
        camera
    }

    /// The camera on its way to the goal, leaving a projection switch aside.
    fn gliding(&self) -> Camera {
        self.glide.as_ref().map_or(self.goal, |glide| glide.toward(&self.goal))
    }

    // Smoothing.

    /// Call it before the goal moves, so that the camera follows from where it is now.
    pub fn lag_from_here(&mut self, settings: &Settings) {
        let (from, turn) = (self.gliding(), self.glide.map(|glide| glide.turn_to_come()));
        self.glide = Curve::decay(settings.smoothing).map(|curve| Glide {
            turn: turn.unwrap_or_default(),
            ..Glide::new(from, curve, &settings.limits)
        });
    }

    /// The goal has turned so, and a camera that lags is to take the same way.
    #[inline]
    pub fn note_turn(&mut self, turn: Turn) {
        if let Some(glide) = &mut self.glide {
            glide.turn = Turn { spin: glide.turn.spin + turn.spin, ..turn };
        }
    }

    #[inline]
    pub fn end_glide(&mut self) {
        self.glide = None;
    }

    /// A glide with no way to go would ask for frames in which nothing moves.
    pub fn end_idle_glide(&mut self) {
        self.glide.take_if(|glide| glide.from == self.goal);
    }

    // Animations.

    /// Animates to a place of its own, which no earlier fit has a say in.
    pub fn animate_to(&mut self, camera: Camera, settings: &Settings) {
        self.fit = None;
        self.glide_to(camera, settings);
    }

    pub fn fit(&mut self, scene: Aabb, fill: f64, settings: &Settings) {
        let fit = Fit::new(self.goal, scene, fill, &self.limiter(settings));
        self.glide_to(fit.result, settings);
        self.fit = Some(fit);
    }

    /// Animates to another view of the same thing, so a fit that waits for its viewport stands.
    pub fn glide_to(&mut self, camera: Camera, settings: &Settings) {
        let goal = self.limited(camera, settings);
        self.switch_to(goal.lens.projection, settings);
        let from = self.gliding();
        self.goal = goal;
        let curve = Curve::ease(settings.transition);
        self.glide = curve.map(|curve| self.short_way_from(from, curve, settings));
        self.end_idle_glide();
    }

    fn short_way_from(&self, mut from: Camera, curve: Curve, settings: &Settings) -> Glide {
        // Under an azimuth limit both ends lie on its arc, and the way between them must too.
        if settings.limits.azimuth().is_none() {
            from.pose.wrap_azimuth_near(self.goal.pose.azimuth);
        }
        Glide::new(from, curve, &settings.limits)
    }

    /// The goal changes at once, so input during the dolly zoom already has its new meaning.
    pub fn switch_to(&mut self, projection: Projection, settings: &Settings) {
        if projection == self.goal.lens.projection {
            return;
        }
        let (limiter, curve) = (self.limiter(settings), Curve::ease(settings.transition));
        // With no glide under way, one makes up what the floor or the way back changes.
        let new_glide = curve.map(|curve| Glide::new(self.goal, curve, &settings.limits));
        self.glide = self.glide.or(new_glide);
        self.goal = self.history.switch(&self.goal, projection, &limiter);
        if let Some(glide) = &mut self.glide {
            glide.from = self.history.convert(&glide.from, projection, &limiter);
        }
        self.end_idle_glide();
        self.dolly_zoom = curve.map(|curve| DollyZoom::new(&self.shown, &self.gliding(), curve));
    }

    /// Stops an animation where it is. One that no time has passed on is completed, so that a
    /// script's steps add up.
    #[inline]
    pub fn interrupt(&mut self, settings: &Settings) {
        if self.glide.as_ref().is_some_and(Glide::is_under_way) {
            self.goal = self.limited(self.gliding(), settings);
            self.fit = None;
        }
        if self.is_animating() {
            self.end_glide();
        }
    }

    // Changes that take no time.

    pub fn jump_to(&mut self, camera: Camera, settings: &Settings) {
        (self.glide, self.dolly_zoom, self.fit) = (None, None, None);
        self.history.note_box(&self.goal);
        self.goal = self.limited(camera, settings);
    }

    /// Returns how far the target went. A glide goes on about the new one.
    pub fn set_target(&mut self, target: DVec3, settings: &Settings) -> DVec3 {
        let before = std::mem::replace(&mut self.goal.pose.target, target);
        self.goal = self.limited(self.goal, settings);
        if let Some(glide) = &mut self.glide {
            glide.from.pose.target = self.goal.pose.target;
            glide.turn.pivot = None;
        }
        self.goal.pose.target - before
    }

    pub fn set_home(&mut self, home: Camera, settings: &Settings) {
        self.home = home;
        // It may be of a scene of quite another size.
        self.history = ProjectionHistory::default();
        self.history.note_box(&home);
        self.reapply_limits(settings);
    }

    /// Returns whether it differs from the last.
    pub fn set_viewport(&mut self, viewport: Viewport, settings: &Settings) -> bool {
        self.is_sized = true;
        if viewport == self.goal.viewport {
            return false;
        }
        let (is_home, limiter) = (self.goal == self.home, self.limiter(settings));
        self.goal.viewport = viewport;
        if let Some(fit) = &mut self.fit {
            fit.redo(viewport, &mut self.goal, &limiter);
            if is_home {
                self.home = self.goal;
            }
        }
        true
    }

    /// The limits have changed. A glide that they cut into starts again from where it is.
    pub fn reapply_limits(&mut self, settings: &Settings) {
        let ends = [self.gliding(), self.goal];
        let [from, goal] = ends.map(|camera| self.limited(camera, settings));
        if [from, goal] != ends {
            self.goal = goal;
            let curve = self.glide.map(|glide| glide.curve.restarted());
            self.glide = curve.map(|curve| self.short_way_from(from, curve, settings));
        }
    }
}
