//! Whose input is it? A gesture belongs to where it began, and its release always arrives there.

use glam::DVec2;
use orbitlens::controls::{Button, Input, TouchPhase};

use crate::inspector::Region;

#[derive(Default)]
pub struct Router {
    mouse: Option<(Button, Region)>,
    fingers: Vec<(u64, Region)>,
}

impl Router {
    /// The region that takes this pointer input. A pointer that only hovers concerns none.
    pub fn route(&mut self, input: &Input, region_at: impl Fn(DVec2) -> Region) -> Option<Region> {
        let held = self.mouse.map(|(_, region)| region);
        match *input {
            Input::Down { button, position, .. } => {
                self.mouse.take_if(|(pressed, _)| *pressed == button);
                Some(self.mouse.get_or_insert((button, region_at(position))).1)
            }
            Input::Up(button) => {
                self.mouse.take_if(|(pressed, _)| *pressed == button).map(|(_, region)| region)
            }
            Input::Move(_) => held,
            Input::Wheel { position, .. } | Input::Pinch { position, .. } => {
                held.or(Some(position.map_or(Region::Picture, region_at)))
            }
            Input::Touch { id, phase, position } => {
                if phase == TouchPhase::Start {
                    self.fingers.retain(|finger| finger.0 != id);
                    self.fingers.push((id, region_at(position)));
                }
                let index = self.fingers.iter().position(|finger| finger.0 == id)?;
                let lifts = matches!(phase, TouchPhase::End | TouchPhase::Cancel);
                Some(if lifts { self.fingers.swap_remove(index).1 } else { self.fingers[index].1 })
            }
            _ => None,
        }
    }
}

/// The same input, with its position counted from `origin`.
pub fn relative_to(origin: DVec2, mut input: Input) -> Input {
    match &mut input {
        Input::Down { position, .. }
        | Input::Move(position)
        | Input::Touch { position, .. }
        | Input::Wheel { position: Some(position), .. }
        | Input::Pinch { position: Some(position), .. } => *position -= origin,
        _ => {}
    }
    input
}

#[cfg(test)]
mod tests {
    use orbitlens::controls::{Modifiers, Scroll};

    use super::*;

    const PICTURE: DVec2 = DVec2::new(10.0, 0.0);
    const PANEL: DVec2 = DVec2::new(900.0, 0.0);

    fn routes<const N: usize>(inputs: [Input; N]) -> [Option<Region>; N] {
        let mut router = Router::default();
        inputs.map(|input| {
            router.route(&input, |at| if at == PANEL { Region::Interface } else { Region::Picture })
        })
    }

    #[test]
    fn a_drag_belongs_to_where_it_began() {
        for (from, to, owner) in
            [(PICTURE, PANEL, Region::Picture), (PANEL, PICTURE, Region::Interface)]
        {
            let down =
                Input::Down { button: Button::Left, position: from, modifiers: Modifiers::NONE };
            let routed = routes([down, Input::Move(to), Input::Up(Button::Left), Input::Move(to)]);
            assert_eq!(routed, [Some(owner), Some(owner), Some(owner), None]);
        }
    }

    #[test]
    fn a_finger_belongs_to_where_it_came_down() {
        let touch = |phase, position| Input::Touch { id: 7, phase, position };
        let routed = routes([
            touch(TouchPhase::Start, PICTURE),
            touch(TouchPhase::End, PANEL),
            touch(TouchPhase::Move, PANEL),
        ]);
        assert_eq!(routed, [Some(Region::Picture), Some(Region::Picture), None]);
    }

    #[test]
    fn scrolling_over_a_panel_stays_there() {
        let wheel = Input::Wheel { scroll: Scroll::Notches(1.0), position: Some(PANEL) };
        assert_eq!(routes([wheel]), [Some(Region::Interface)]);
    }
}
