//! Keeps a CPU copy of egui's textures, such as the font atlas, so that the textures can be
//! uploaded to any GPU device, including one that replaces a lost device.

use egui::epaint::ImageDelta;
use egui::{TextureId, TexturesDelta};

/// All updates that make up the current textures, in order.
///
/// egui reports each update only once. The log keeps the updates, because a frame can be laid out
/// and then not drawn, and because a new GPU device needs all of the updates again.
#[derive(Default)]
pub struct TextureLog {
    updates: Vec<TextureUpdate>,
    next_number: u64,
    /// The textures that egui freed during the latest frame. They are kept until the next frame,
    /// because the latest frame may still use them.
    freed: Vec<TextureId>,
}

pub struct TextureUpdate {
    /// The sequence number of this update. A later update has a larger number.
    pub number: u64,
    pub id: TextureId,
    pub delta: ImageDelta,
}

impl TextureLog {
    /// Moves the texture changes of a new frame from `changes` into the log.
    pub fn record(&mut self, changes: &mut TexturesDelta) {
        self.updates.retain(|update| !self.freed.contains(&update.id));
        self.freed = changes.free.drain().collect();
        for (id, deltas) in changes.set.drain() {
            for delta in deltas {
                if delta.is_whole() {
                    self.updates.retain(|update| update.id != id);
                }
                self.updates.push(TextureUpdate { number: self.next_number, id, delta });
                self.next_number += 1;
            }
        }
    }

    /// Returns the updates whose number is at least `number`.
    pub fn updates_from(&self, number: u64) -> &[TextureUpdate] {
        &self.updates[self.updates.partition_point(|update| update.number < number)..]
    }

    pub fn contains(&self, id: TextureId) -> bool {
        self.updates.iter().any(|update| update.id == id)
    }
}
