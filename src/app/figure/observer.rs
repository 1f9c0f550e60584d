//! The second camera, which looks at the first.

use egui::{Align2, FontId, Rect, TextureId, Ui, pos2, vec2};
use glam::{DVec3, FloatExt};
use orbitlens::camera::{Camera, FieldOfView, Lens};
use orbitlens::controls::Controller;

use super::drawings::Drawings;
use super::framing::Framing;
use super::morph::{Anchor, Morph, blend, stage_words};
use super::pen::Pen;
use super::subject::Subject;
use super::widgets::{self, Named};
use super::{style, trace};
use crate::render::Shot;
use crate::scene::step::Drawing;
use crate::session::Session;

/// The slider's own speed, in stages a second.
const TRAVEL: f64 = 1.2;
/// Seconds in which the view goes over to another framing.
const REFRAME: f64 = 0.6;
/// From the side, and a little above and behind.
const USUAL_LOOK: [f64; 2] = [67.3, 54.7];

pub struct Observer {
    pub controller: Controller,
    /// `None` in a frame that does not show it.
    pub rect: Option<Rect>,
    /// From -1, local space, to 3, NDC.
    pub stage: f64,
    /// Where the slider is going by itself.
    heading: Option<f64>,
    framer: Framer,
    morph: Option<Morph>,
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

impl Default for Observer {
    fn default() -> Self {
        let mut controller = Controller::new(looking(USUAL_LOOK));
        controller
            .configure(|settings| (settings.zoom_to_cursor, settings.transition) = (true, REFRAME));
        controller.bindings_mut().clear_keys();
        Self {
            controller,
            rect: None,
            stage: 0.0,
            heading: None,
            framer: Framer::default(),
            morph: None,
        }
    }
}

impl Observer {
    /// Goes to a new subject: at once for a new scene, and `gently` within one.
    pub fn turn_to(&mut self, look: Option<[f64; 2]>, stage: f64, gently: bool) {
        let camera = looking(look.unwrap_or(USUAL_LOOK));
        self.controller.set_home(camera);
        if gently && self.rect.is_some() {
            self.controller.animate_to(camera);
            (self.heading, self.framer.stale) = (Some(stage), true);
        } else {
            self.controller.set_camera(camera);
            (self.stage, self.heading, self.framer) = (stage, None, Framer::default());
        }
    }

    /// Returns whether it was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        session: &Session,
        subject: &mut Subject,
        textures: [TextureId; 2],
    ) -> bool {
        let (camera, objects, rect) =
            (session.camera(), &session.scene().objects, widgets::snapped(ui, room));
        let counts = subject.is_everything || objects.count() > 100;
        let visible = counts.then(|| objects.count_visible(camera));
        let detail = visible
            .map(|visible| format!("{visible} in view, {} culled", objects.count() - visible));
        widgets::caption(ui, rect, "From outside", &detail.unwrap_or_default());
        let response = widgets::view(ui, rect, "observer", self.controller.is_dragging());
        self.controller.handle_response(&response);

        let (anchor, morph) = self.advance(ui, session, subject);
        let mut pen = Pen::new(ui.painter_at(rect), rect, self.controller.camera(), morph);
        let few = objects.parts.iter().filter(|_| objects.count() <= 12);
        pen.scenery = few.filter_map(|part| pen.covered_by(part.bounds)).collect();
        let clicked = widgets::clicked_at(&response);
        if let Some(at) = clicked {
            let hit_at = |at| objects.pick(pen.ray(at)?);
            subject
                .retrace(trace::pick(objects, at, hit_at, |point| pen.pixel_of(point.extend(1.0))));
        }
        Drawings { pen: &pen, session, camera, anchor, stage: self.stage }.paint(subject, textures);
        (self.rect, self.morph) = (Some(rect), Some(morph));
        clicked.is_some()
    }

    pub fn shot(&self, session: &Session, subject: &Subject) -> Option<(egui::Vec2, Shot)> {
        let Morph { stage_from_world, horizon, .. } = self.morph?;
        let (camera, observer) = (session.camera(), self.controller.camera());
        let dims = subject.shows(Drawing::Volume);
        let shot =
            Shot::observing(camera, session.scene(), observer, stage_from_world, horizon, dims);
        Some((self.rect?.size(), shot))
    }

    /// Moves the slider and the framing on by one frame.
    fn advance(&mut self, ui: &Ui, session: &Session, subject: &Subject) -> (Anchor, Morph) {
        let (seconds, held) =
            ui.input(|input| (f64::from(input.stable_dt.min(0.1)), input.pointer.any_down()));
        self.heading.take_if(|heading| *heading == self.stage || held);
        if let Some(heading) = self.heading {
            self.stage =
                heading.clamp(self.stage - TRAVEL * seconds, self.stage + TRAVEL * seconds);
        }
        let ideal = Framing::of(session.destination(), &session.scene().objects, subject);
        let home = self.controller.home().with_viewport(self.controller.camera().viewport());
        let fit = |framing: &Framing| framing.fitted(session.camera(), self.stage, &home);
        let framed = self.framer.advance(ideal, held, seconds, fit);
        if self.heading.is_some() || self.framer.leaving.is_some() {
            ui.ctx().request_repaint();
        }
        self.framer.leaving.take_if(|(_, left)| *left == 0.0);
        framed
    }

    /// The slider through the spaces, from one stage to another, with a button for each.
    pub fn show_slider(&mut self, ui: &mut Ui, [first, last]: [f64; 2], camera: &Camera) {
        let (area, inset, projection) = (ui.max_rect(), 34.0, camera.lens().projection());
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().slider_width = (area.width() - 2.0 * inset).max(1.0);
        let track =
            Rect::from_min_size(area.min + vec2(inset, 4.0), vec2(ui.spacing().slider_width, 18.0));
        let slider =
            egui::Slider::new(&mut self.stage, first..=last).clamping(egui::SliderClamping::Edits);
        ui.put(track, slider.show_value(false).smart_aim(false));
        for stop in (first as i8..=last as i8).map(f64::from) {
            let share = ((stop - first) / (last - first)) as f32;
            let x = egui::lerp(track.x_range().shrink(7.0), share);
            let (name, _) = stage_words(stop, projection);
            let place = Rect::from_center_size(pos2(x, track.bottom() + 10.0), vec2(72.0, 18.0));
            let button = egui::Button::selectable(self.stage.round() == stop, name);
            self.heading =
                ui.put(place, button).named(name).clicked().then_some(stop).or(self.heading);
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
    /// Whether to take a new framing even if it differs little.
    stale: bool,
}

impl Framer {
    /// While a button is `held`, the framing stays.
    fn advance(
        &mut self,
        mut ideal: Framing,
        held: bool,
        seconds: f64,
        fit: impl Fn(&Framing) -> Morph,
    ) -> (Anchor, Morph) {
        let framing = self.framing.get_or_insert_with(|| ideal.clone());
        framing.anchor.local_from_world = ideal.anchor.local_from_world;
        if std::mem::take(&mut self.stale) {
            self.leaving = Some((std::mem::replace(framing, ideal), 1.0));
        } else if !held && self.leaving.is_none() && framing.differs_from(&ideal) {
            ideal.anchor.upright = framing.anchor.upright;
            self.leaving = Some((std::mem::replace(framing, ideal), 1.0));
        }
        let mut morph = fit(framing);
        if let Some((old, left)) = &mut self.leaving {
            *left = (*left - seconds / REFRAME).max(0.0);
            let (old, share) = (fit(old).stage_from_world, FloatExt::smoothstep(*left, 0.0, 1.0));
            morph.stage_from_world = blend(morph.stage_from_world, old, share);
        }
        (framing.anchor, morph)
    }
}
