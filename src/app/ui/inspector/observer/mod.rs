//! The inspector's view from outside, and the slider that takes it from local space to NDC.

mod drawings;
mod framing;
mod stages;
#[cfg(test)]
mod tests;

use egui::{Align2, Button, FontId, Rect, TextWrapMode, Ui, pos2, vec2};
use glam::DVec3;
use orbitlens::camera::{Camera, CameraError, Convention, FieldOfView, Lens};

use crate::lesson::SliderRange;
use crate::lesson::figure::DEFAULT_VIEW_ANGLES;
use crate::session::Session;
use crate::ui::outside::{OutsideView, Pen};
use crate::ui::trace::Click;
use crate::ui::widgets::{self, Landmark};
use crate::ui::{PictureView, slider, style};
use drawings::Drawings;
use framing::{AnimatedFraming, Framing, REFRAME_DURATION};
use stages::describe_stage;

/// The range of the stage slider, from local space to NDC.
const STAGE_RANGE: SliderRange = SliderRange { min: -1.0, max: 3.0, notch: Some(0.01) };
/// The speed at which the slider moves to a stage whose button was clicked, in stages per second.
const STAGE_SPEED: f64 = 1.2;
/// Animations advance by at most this many seconds in one frame, so they do not jump after a pause.
const MAX_FRAME_TIME: f32 = 0.1;

pub struct Observer {
    pub view: OutsideView,
    /// The space that is shown, from -1 (local space) to 3 (NDC). Fractions are between two spaces.
    pub stage: f64,
    /// The stage that the slider is moving to after a button was clicked.
    target_stage: Option<f64>,
    framing: AnimatedFraming,
}

impl Observer {
    pub fn new(stage: f64) -> Self {
        let camera = initial_camera().expect("the constants describe a valid camera");
        let mut view = OutsideView::new(camera, Rect::ZERO);
        view.controller.configure(|settings| settings.transition = REFRAME_DURATION);
        Self { view, stage, target_stage: None, framing: AnimatedFraming::default() }
    }

    /// Shows the view in `area`, and returns a click on it.
    ///
    /// `pasted` is a second camera to draw. `convention` selects the labels of the NDC corners.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        area: Rect,
        session: &Session,
        picture: &PictureView,
        pasted: Option<&Camera>,
        convention: Convention,
    ) -> Option<Click> {
        self.view.rect = widgets::snap_to_pixels(ui, area);
        let click = self.view.interact(ui, "observer");

        let seconds = ui.input(|input| f64::from(input.stable_dt.min(MAX_FRAME_TIME)));
        self.move_toward_target_stage(seconds);
        let scene = session.scene();
        let ideal =
            Framing::new(session.destination(), pasted, scene, picture.markers(session).traced);
        let is_pointer_down = ui.input(|input| input.pointer.any_down());
        // Use the observer's initial direction, so that the scale stays the same while the user
        // orbits.
        let home = self.view.controller.home().with_viewport(self.view.observer().viewport());
        let camera = session.camera();
        let fit = |framing: &Framing| framing.fit(camera, self.stage, &home);
        let (subject, stage_transform) = self.framing.update(ideal, is_pointer_down, seconds, fit);
        if self.target_stage.is_some() || self.framing.is_animating() {
            ui.ctx().request_repaint();
        }

        self.view.scene_transform = Some(stage_transform.display);
        let pen = Pen::new(ui.painter(), self.view.observer(), stage_transform.display, 1.0);
        let drawn_far = stage_transform.drawn_far;
        let drawings =
            Drawings { pen: &pen, session, camera, subject, stage: self.stage, drawn_far };
        drawings.paint(picture, pasted, convention);
        pen.finish();
        click.map(|pixel| Click { traced: self.view.pick(scene, pixel) })
    }

    /// Shows the stage slider, with a button for each space and a description below.
    pub fn show_stage_slider(&mut self, ui: &mut Ui, camera: &Camera) {
        // The slider is inset, so that the buttons at its two ends fit in the area.
        const INSET: f32 = 34.0;
        let area = ui.max_rect();
        let projection = camera.lens().projection();
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        let size = vec2((area.width() - 2.0 * INSET).max(1.0), 22.0);
        let track = Rect::from_min_size(area.min + vec2(INSET, 2.0), size);

        let old_stage = self.stage;
        slider::show(ui, track, &mut self.stage, STAGE_RANGE, style::TEXT);
        if self.stage != old_stage {
            self.target_stage = None;
        }
        for stage in (-1..=3).map(f64::from) {
            let x = egui::lerp(track.x_range().shrink(6.0), STAGE_RANGE.fraction_of(stage) as f32);
            let rect = Rect::from_center_size(pos2(x, track.bottom() + 10.0), vec2(72.0, 18.0));
            let (name, _) = describe_stage(stage, projection);
            let button = Button::selectable(self.stage.round() == stage, name);
            if ui.put(rect, button).landmark(name).clicked() {
                self.target_stage = Some(stage);
            }
        }
        if area.height() > 60.0 {
            let (_, description) = describe_stage(self.stage, projection);
            let position = area.center_bottom() - vec2(0.0, 3.0);
            let font = FontId::proportional(12.0);
            ui.painter().text(position, Align2::CENTER_BOTTOM, description, font, style::FAINT);
        }
    }

    fn move_toward_target_stage(&mut self, seconds: f64) {
        if self.target_stage == Some(self.stage) {
            self.target_stage = None;
        }
        if let Some(target) = self.target_stage {
            let max_change = STAGE_SPEED * seconds;
            self.stage = target.clamp(self.stage - max_change, self.stage + max_change);
        }
    }
}

/// Returns the observer's camera. Its field of view is narrow, so that it adds little distortion.
fn initial_camera() -> Result<Camera, CameraError> {
    let lens = Lens::perspective(FieldOfView::Vertical(12_f64.to_radians()), 1e-3, f64::INFINITY)?;
    let camera = Camera::look_at(DVec3::Z * 10.0, DVec3::ZERO)?;
    let [polar, azimuth] = DEFAULT_VIEW_ANGLES.map(f64::to_radians);
    let pose = camera.pose().with_angles(polar, azimuth)?;
    Ok(camera.with_pose(pose).with_lens(lens.with_reversed_z(true)))
}
