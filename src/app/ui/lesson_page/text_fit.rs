//! Type that is as large as its room allows, and then holds still.

use egui::Vec2;

/// Smaller than this share of its size, it would be no use.
const SMALLEST: f32 = 0.55;

/// Live numbers change their width. So the type only ever shrinks, and its room only grows.
#[derive(Clone, Copy)]
pub struct TypeScale {
    pub scale: f32,
    pub size: Vec2,
}

impl Default for TypeScale {
    fn default() -> Self {
        Self { scale: 1.0, size: Vec2::ZERO }
    }
}

impl TypeScale {
    /// `set` gives the thing at a scale.
    pub fn within<T>(
        &mut self,
        room: Vec2,
        set: impl Fn(f32) -> T,
        measure: impl Fn(&T) -> Vec2,
    ) -> T {
        loop {
            let thing = set(self.scale);
            let size = measure(&thing);
            let excess = (size / room).max_elem();
            if excess > 1.001 && self.scale > SMALLEST {
                *self = Self {
                    scale: (self.scale / excess.max(1.03)).max(SMALLEST),
                    ..Self::default()
                };
            } else {
                self.size = self.size.max(size);
                return thing;
            }
        }
    }
}
