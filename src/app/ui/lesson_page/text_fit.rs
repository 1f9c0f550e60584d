//! Shrinks text until it fits in the available space.

use egui::Vec2;

/// Text is not shrunk below this fraction of its normal size, because it would be unreadable.
const MIN_SCALE: f32 = 0.55;
/// Each attempt divides the scale by at least this number. Font sizes are whole numbers, so a
/// smaller change would often have no effect.
const MIN_SHRINK_FACTOR: f32 = 1.03;

/// The scale of some text, and the space that is reserved for it.
///
/// The width of a number changes with its value. To keep the layout stable while a slider moves,
/// `scale` never increases. For the same reason, `size` is the largest size that the text has had
/// at the current scale.
#[derive(Clone, Copy)]
pub struct TextFit {
    pub scale: f32,
    pub size: Vec2,
}

impl Default for TextFit {
    fn default() -> Self {
        Self { scale: 1.0, size: Vec2::ZERO }
    }
}

impl TextFit {
    /// Calls `lay_out` with smaller and smaller scale factors, until its result fits in `available`
    /// or the minimum scale is reached. Returns the last result. `measure` returns the size of a
    /// result.
    pub fn fit<T>(
        &mut self,
        available: Vec2,
        lay_out: impl Fn(f32) -> T,
        measure: impl Fn(&T) -> Vec2,
    ) -> T {
        loop {
            let laid_out = lay_out(self.scale);
            let size = measure(&laid_out);
            let overflow = (size / available).max_elem();
            if overflow > 1.001 && self.scale > MIN_SCALE {
                self.scale = (self.scale / overflow.max(MIN_SHRINK_FACTOR)).max(MIN_SCALE);
                self.size = Vec2::ZERO;
            } else {
                self.size = self.size.max(size);
                return laid_out;
            }
        }
    }
}
