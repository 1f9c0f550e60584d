//! From the colours that files state to those that are drawn.

use glam::DVec3;

/// sRGB, as it is written in a file and as it comes out on screen.
pub type Color = [u8; 3];

/// A surface less opaque than this is not drawn. Nothing blends, so it would hide what is behind it.
pub const FAINTEST: f64 = 0.2;

/// A colour's brightest channel is raised to this, so that its shape shows against black.
const DARKEST: u8 = 88;

/// From sRGB channels that run to 1, with grey added if they are too dark to be seen.
pub fn visible(shares: DVec3) -> Color {
    let color = shares.to_array().map(|share| (share * 255.0).round() as u8);
    let lift = DARKEST.saturating_sub(color.into_iter().max().unwrap_or(0));
    color.map(|channel| channel + lift)
}

/// The same hue, with no channel above 1.
pub fn dimmed(shares: DVec3) -> DVec3 {
    shares / shares.max_element().max(1.0)
}

/// Whether a file's channels run to 1, or as some exporters have them, to 255. Its colours vote.
#[derive(Clone, Copy, Default)]
pub struct FullScale {
    votes_for_255: i64,
}

impl FullScale {
    pub fn vote(&mut self, channels: DVec3) {
        // On the scale of 1, a bright surface may pass 1, but not by much.
        const BRIGHTEST: f64 = 16.0;
        let (brightest, are_whole) = (channels.max_element(), channels == channels.round());
        self.votes_for_255 += match (brightest, are_whole) {
            _ if !channels.is_finite() => 0,
            // `1 1 1` is white on one scale and nearly black on the other.
            (..=2.0, true) => 0,
            (..=BRIGHTEST, false) => -1,
            _ => 1,
        };
    }

    /// Channels that run to 1. A negative or NaN colour stands for none.
    pub fn shares(&self, channels: DVec3) -> Option<DVec3> {
        let full = if self.votes_for_255 > 0 { 255.0 } else { 1.0 };
        (channels.is_finite() && channels.x >= 0.0).then(|| dimmed(channels / full))
    }
}
