//! On/off settings that the user can change in a step or in the inspector.

use orbitlens::camera::Projection;
use orbitlens::controls::{Action, RotateMode};

use super::quantity::Edit;
use crate::scene::{CameraSpec, Placement, SceneView};
use crate::text::named_enum;

named_enum! {
    enum Switch {
        /// On means perspective, and off means orthographic.
        Projection: "projection",
        ReversedZ: "reversed_z",
        Trackball: "trackball",
        /// On means that the step's object is translated first and then rotated.
        Order: "order",
    }
}

impl Switch {
    /// Returns the switch that a controller action changes, if there is one.
    pub fn changed_by(action: Action) -> Option<Self> {
        match action {
            Action::SetProjection(_) | Action::ToggleProjection => Some(Self::Projection),
            Action::ToggleTrackball => Some(Self::Trackball),
            _ => None,
        }
    }

    /// Returns the labels of the switch's off state and on state.
    pub fn state_names(self) -> [&'static str; 2] {
        match self {
            Self::Projection => ["orthographic", "perspective"],
            Self::ReversedZ => ["normal Z", "reversed Z"],
            Self::Trackball => ["orbit", "trackball"],
            Self::Order => ["rotate, then translate", "translate, then rotate"],
        }
    }

    /// Returns the current state. `placement` is the transform of the step's object.
    pub fn is_on(self, view: &SceneView, placement: &Placement) -> bool {
        match self {
            Self::Projection => view.destination().lens().projection() == Projection::Perspective,
            Self::ReversedZ => view.destination().lens().reversed_z(),
            Self::Trackball => view.controller().settings().rotate == RotateMode::Trackball,
            Self::Order => placement.rotates_last(),
        }
    }

    /// Returns the edit that changes this switch to its other state.
    pub fn toggle(self, view: &SceneView, placement: &Placement) -> Edit {
        let new_state = !self.is_on(view, placement);
        match self {
            Self::Projection => Edit::Action(Action::ToggleProjection),
            Self::ReversedZ => {
                let spec = CameraSpec::from_camera(view.destination());
                Edit::Camera(Box::new(CameraSpec { reversed_z: Some(new_state), ..spec }))
            }
            Self::Trackball => Edit::Action(Action::ToggleTrackball),
            Self::Order => {
                Edit::Placement(Placement { rotate_last: new_state.into(), ..*placement })
            }
        }
    }
}
