//! Caches the region of a diagram's coordinate space that must fit in the view.

use std::sync::Arc;

use crate::formula::Value;
use crate::lesson::{Step, StepState};
use crate::ui::diagram::Extent;

/// Caches the region of coordinate space that must fit in the view of the most recent figure.
/// Computing the region is slow, because the figure is evaluated for many slider positions.
///
/// The region is reused after the step is reset. It is also reused after the window is resized,
/// unless the figure uses a value that the resize has changed, such as the projection matrix.
#[derive(Default)]
pub struct FramingCache(Option<CachedExtent>);

struct CachedExtent {
    step: Arc<Step>,
    inputs: Vec<Value>,
    extent: Extent,
}

impl FramingCache {
    /// Returns the region of coordinate space that must fit in the figure's view. `initial` is the
    /// state at the start of the step.
    pub fn extent(&mut self, initial: &StepState) -> Option<Extent> {
        let step = initial.step();
        let figure = step.figure.as_ref()?;
        let inputs = initial.figure_inputs();
        if let Some(cached) = &self.0
            && Arc::ptr_eq(&cached.step, step)
            && std::iter::zip(&cached.inputs, &inputs).all(|(old, new)| old.is_identical(new))
        {
            return Some(cached.extent.clone());
        }
        let extent = Extent::of_samples(figure, &initial.samples())?;
        self.0 = Some(CachedExtent { step: step.clone(), inputs, extent: extent.clone() });
        Some(extent)
    }
}
