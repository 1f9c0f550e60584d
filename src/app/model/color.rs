//! Converts the colours in model files to the colours that are drawn.

use glam::DVec3;

/// An sRGB colour with 8 bits per channel.
pub type Color = [u8; 3];

/// The minimum opacity, from 0 to 1, at which a surface is drawn.
///
/// The renderer has no alpha blending, so a nearly transparent surface would hide everything
/// behind it.
pub const MIN_OPACITY: f64 = 0.2;

/// Dark colours are brightened until their brightest channel has this value, so that the shape is
/// visible against a black background.
const MIN_BRIGHTNESS: u8 = 88;

/// Converts sRGB channels from the range 0 to 1 to 8 bits, and adds grey if the colour is too dark.
pub fn to_visible_srgb(channels: DVec3) -> Color {
    let color = channels.to_array().map(|channel| (channel * 255.0).round() as u8);
    let brightest = color.into_iter().max().unwrap_or(0);
    let grey = MIN_BRIGHTNESS.saturating_sub(brightest);
    color.map(|channel| channel + grey)
}

/// Scales a colour down until no channel is above 1. Unlike clamping, this keeps the hue.
pub fn limit_brightness(channels: DVec3) -> DVec3 {
    channels / channels.max_element().max(1.0)
}

/// Detects whether a file's colour channels range from 0 to 1 or, as some exporters write them,
/// from 0 to 255. Each colour in the file casts a vote.
#[derive(Clone, Copy, Default)]
pub struct ChannelRange {
    /// The number of votes for the range 0 to 255, minus the number for the range 0 to 1.
    votes_for_255: i64,
}

impl ChannelRange {
    pub fn vote(&mut self, channels: DVec3) {
        // The largest channel value that is plausible in a file that uses the range 0 to 1. Such a
        // file may give a very bright surface a value above 1.
        const MAX_OVERBRIGHT: f64 = 16.0;
        if !channels.is_finite() {
            return;
        }
        let brightest = channels.max_element();
        let are_integers = channels == channels.round();
        self.votes_for_255 += match (brightest, are_integers) {
            // `1 1 1` is ambiguous: it is white in one range, and nearly black in the other.
            (..=2.0, true) => 0,
            (..=MAX_OVERBRIGHT, false) => -1,
            _ => 1,
        };
    }

    /// Scales a colour from the detected range to the range 0 to 1.
    ///
    /// Returns `None` if the red channel is negative or any channel is not finite, because
    /// exporters write such values to mean "no colour".
    pub fn normalize(&self, channels: DVec3) -> Option<DVec3> {
        if !channels.is_finite() || channels.x < 0.0 {
            return None;
        }
        let maximum = if self.votes_for_255 > 0 { 255.0 } else { 1.0 };
        Some(limit_brightness(channels / maximum))
    }
}
