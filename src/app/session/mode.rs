//! Whether a session shows the plain scene or a step of a lesson.

use anyhow::Result;
use glam::DVec2;

use super::initial_view::InitialView;
use crate::document::Document;
use crate::lesson::{Edit, Quantity, StepState};
use crate::scene::{Placement, SceneView};

/// The owner of the session's controller. Entering or leaving a step replaces the whole value, so
/// no state is carried over from one step to the next.
pub enum Mode {
    Scene(Box<SceneView>),
    Step(Box<StepState>),
}

impl Mode {
    pub fn new(
        initial_view: &InitialView,
        document: &Document,
        window_size: DVec2,
    ) -> Result<Self> {
        let view = initial_view.build(document, window_size)?;
        Ok(match initial_view.step(document) {
            Some(step) => Self::Step(Box::new(StepState::begin(step.clone(), view)?)),
            None => Self::Scene(Box::new(view)),
        })
    }

    pub fn view(&self) -> &SceneView {
        match self {
            Self::Scene(view) => view,
            Self::Step(state) => state.view(),
        }
    }

    pub fn view_mut(&mut self) -> &mut SceneView {
        match self {
            Self::Scene(view) => view,
            Self::Step(state) => state.view_mut(),
        }
    }

    pub fn step_state(&self) -> Option<&StepState> {
        match self {
            Self::Scene(_) => None,
            Self::Step(state) => Some(state),
        }
    }

    pub fn step_state_mut(&mut self) -> Option<&mut StepState> {
        match self {
            Self::Scene(_) => None,
            Self::Step(state) => Some(state),
        }
    }

    /// Changes the size of the window. `resized` is a newly created view that has the new size.
    pub fn resize(&mut self, resized: SceneView) -> Result<()> {
        match self {
            Self::Scene(view) => view.resize(&resized),
            Self::Step(state) => state.resize(resized)?,
        }
        Ok(())
    }

    /// Replaces the controller with that of a newly created view.
    pub fn restart_camera(&mut self, new_view: SceneView) -> Result<()> {
        match self {
            Self::Scene(view) => **view = new_view,
            Self::Step(state) => state.restart_camera(new_view)?,
        }
        Ok(())
    }

    /// Sets a slider or a quantity by name. Returns false if nothing here has that name.
    pub fn slide(&mut self, name: &str, value: f64) -> Result<bool> {
        match self {
            Self::Step(state) => {
                let Some(target) = state.find_slider_target(name) else { return Ok(false) };
                state.slide(&target, value)?;
            }
            Self::Scene(view) => {
                let Some(quantity) = Quantity::find(name) else { return Ok(false) };
                // The plain scene has no movable object, so only the camera can be edited.
                let Edit::Camera(spec) = quantity.edit(value, view, &Placement::default())? else {
                    return Ok(false);
                };
                view.set_camera(&spec)?;
            }
        }
        Ok(true)
    }
}
