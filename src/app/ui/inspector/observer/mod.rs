//! The second camera, which looks at the first.

mod drawings;
mod framing;
mod morph;
#[cfg(test)]
mod tests;

use egui::{Align2, FontId, Rect, Ui, pos2, vec2};
use glam::{DMat4, DVec3, FloatExt};
use orbitlens::camera::{Camera, Convention, FieldOfView, Lens};
use orbitlens::controls::Controller;

use crate::lesson::figure::DEFAULT_VIEW_ANGLES;
use crate::lesson::slider::SliderRange;
use crate::lesson::step::TracedPoint;
use crate::render::Shot;
use crate::session::Session;
use crate::ui::outside::pen::{DisplayTransform, Pen};
use crate::ui::widgets::{self, Named};
use crate::ui::{PictureView, slider, style, trace};
use drawings::Drawings;
use framing::Framing;
use morph::{Morph, Subject, blend, stage_words};

/// The slider's own speed, in stages a second.
const TRAVEL: f64 = 1.2;
/// Seconds in which the view goes over to another framing.
const REFRAME: f64 = 0.6;

pub struct Observer {
    pub controller: Controller,
    pub rect: Rect,
    /// From -1, local space, to 3, NDC.
    pub stage: f64,
    /// Where the slider is going by itself.
    goal_stage: Option<f64>,
    framer: Framer,
    miniature: Option<DisplayTransform>,
}

fn looking([polar, azimuth]: [f64; 2]) -> Camera {
    // Through a long lens, which distorts little.
    let lens = Lens::perspective(FieldOfView::Vertical(12_f64.to_radians()), 1e-3, f64::INFINITY);
    let camera = Camera::look_at(DVec3::Z * 10.0, DVec3::ZERO).and_then(|camera| {
        let pose = camera.pose().with_angles(polar.to_radians(), azimuth.to_radians())?;
        Ok(camera.with_pose(pose).with_lens(lens?.with_reversed_z(true)))
    });
    camera.expect("a scene file's angles are finite")
}

impl Observer {
    pub fn new(stage: f64) -> Self {
        let mut controller = Controller::new(looking(DEFAULT_VIEW_ANGLES));
        controller
            .configure(|settings| (settings.zoom_to_cursor, settings.transition) = (true, REFRAME));
        controller.bindings_mut().clear_keys();
        let (goal_stage, framer, miniature) = Default::default();
        Self { controller, rect: Rect::ZERO, stage, goal_stage, framer, miniature }
    }

    /// Returns what a click found, if there was one.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        session: &Session,
        picture: &PictureView,
        pasted: Option<&Camera>,
        convention: Convention,
    ) -> Option<Option<TracedPoint>> {
        let (camera, objects) = (session.camera(), &session.scene().objects);
        let visible = objects.count_visible(camera);
        // Nothing is culled for another camera's picture.
        let detail = match picture.is_the_cameras() {
            true => format!("{visible} in view, {} culled", objects.count() - visible),
            false => String::new(),
        };
        self.rect = widgets::snapped(ui, room);
        widgets::caption(ui, self.rect, "From outside", &detail);
        let response = widgets::view(ui, self.rect, "observer", self.controller.is_dragging());
        self.controller.handle_response(&response);

        let ideal = Framing::of(session.destination(), pasted, objects, picture.marked.traced);
        let (subject, Morph { miniature, reach }) = self.advance(ui, camera, ideal);
        let pen = Pen::new(ui.painter(), self.controller.camera(), miniature, 1.0);
        Drawings { pen: &pen, session, camera, subject, stage: self.stage, reach }
            .paint(picture, pasted, convention);
        let hit_at = |at| objects.pick(miniature.world_ray(self.controller.camera().ray(at))?);
        let pick = |at| trace::pick(objects, at, hit_at, |point| pen.pixel_of(point.extend(1.0)));
        let found = widgets::clicked_at(&response).map(pick);
        pen.finish();
        self.miniature = Some(miniature);
        found
    }

    /// What the PV `seen_by` cannot see is dimmed.
    pub fn shot(&self, session: &Session, seen_by: DMat4) -> Option<(egui::Vec2, Shot)> {
        let (DisplayTransform { display_from_world, horizon }, observer) =
            (self.miniature?, self.controller.camera());
        Some((
            self.rect.size(),
            Shot::observing(session.scene(), observer, display_from_world, horizon, Some(seen_by)),
        ))
    }

    /// Moves the slider and the framing on by one frame.
    fn advance(&mut self, ui: &Ui, camera: &Camera, ideal: Framing) -> (Subject, Morph) {
        let (seconds, held) =
            ui.input(|input| (f64::from(input.stable_dt.min(0.1)), input.pointer.any_down()));
        self.goal_stage.take_if(|goal_stage| *goal_stage == self.stage);
        if let Some(goal_stage) = self.goal_stage {
            self.stage =
                goal_stage.clamp(self.stage - TRAVEL * seconds, self.stage + TRAVEL * seconds);
        }
        let home = self.controller.home().with_viewport(self.controller.camera().viewport());
        let fit = |framing: &Framing| framing.fitted(camera, self.stage, &home);
        let framed = self.framer.advance(ideal, held, seconds, fit);
        if self.goal_stage.is_some() || self.framer.leaving.is_some() {
            ui.ctx().request_repaint();
        }
        self.framer.leaving.take_if(|(_, left)| *left == 0.0);
        framed
    }

    /// The slider through the spaces, with a button for each.
    pub fn show_slider(&mut self, ui: &mut Ui, camera: &Camera) {
        let (area, inset, projection) = (ui.max_rect(), 34.0, camera.lens().projection());
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let size = vec2((area.width() - 2.0 * inset).max(1.0), 22.0);
        let place = Rect::from_min_size(area.min + vec2(inset, 2.0), size);
        let track = SliderRange { ends: [-1.0, 3.0], notch: Some(0.01) };
        let before = self.stage;
        slider::show(ui, place, &mut self.stage, track, style::TEXT);
        self.goal_stage.take_if(|_| self.stage != before);
        for stop in (-1..=3).map(f64::from) {
            let x = egui::lerp(place.x_range().shrink(6.0), track.share_of(stop) as f32);
            let (name, _) = stage_words(stop, projection);
            let place = Rect::from_center_size(pos2(x, place.bottom() + 10.0), vec2(72.0, 18.0));
            let button = egui::Button::selectable(self.stage.round() == stop, name);
            self.goal_stage =
                ui.put(place, button).named(name).clicked().then_some(stop).or(self.goal_stage);
        }
        if area.height() > 60.0 {
            let (_, words) = stage_words(self.stage, projection);
            let (at, font) = (area.center_bottom() - vec2(0.0, 3.0), FontId::proportional(12.0));
            ui.painter().text(at, Align2::CENTER_BOTTOM, words, font, style::FAINT);
        }
    }
}

/// Goes over from one framing to the next.
#[derive(Default)]
struct Framer {
    framing: Option<Framing>,
    /// The framing that is being left, and how much of it remains.
    leaving: Option<(Framing, f64)>,
}

impl Framer {
    /// While a button is `held`, the framing stays.
    fn advance(
        &mut self,
        ideal: Framing,
        held: bool,
        seconds: f64,
        fit: impl Fn(&Framing) -> Morph,
    ) -> (Subject, Morph) {
        let framing = self.framing.get_or_insert_with(|| ideal.clone());
        framing.subject.local_from_world = ideal.subject.local_from_world;
        if !held
            && self.leaving.is_none()
            && let Some(next) = framing.successor(ideal)
        {
            self.leaving = Some((std::mem::replace(framing, next), 1.0));
        }
        let mut morph = fit(framing);
        if let Some((old, left)) = &mut self.leaving {
            *left = (*left - seconds / REFRAME).max(0.0);
            let (old, share) =
                (fit(old).miniature.display_from_world, FloatExt::smoothstep(*left, 0.0, 1.0));
            morph.miniature.display_from_world =
                blend(morph.miniature.display_from_world, old, share);
        }
        (framing.subject, morph)
    }
}
