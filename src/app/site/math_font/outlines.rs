//! Draws each delimiter at any height, centred on the maths axis.

use super::{AXIS_HEIGHT, RULE_THICKNESS, UNITS_PER_EM};

/// The thickness of a delimiter's stroke, in font units. The stroke is slightly thinner than that
/// of a letter, so that the letters stand out.
const STROKE: i16 = 50;
/// The gap on the outer side of a parenthesis or bracket, in font units.
const OUTER_BEARING: i16 = 100;
/// The gap on the inner side of a parenthesis or bracket, in font units. This gap is smaller than
/// `OUTER_BEARING`, because the glyph's shape already leaves empty space on that side.
const INNER_BEARING: i16 = 50;

/// A point of a TrueType contour.
#[derive(Clone, Copy)]
pub struct Point {
    pub x: i16,
    pub y: i16,
    /// False for the control point of a quadratic Bézier curve. Two consecutive control points
    /// imply a point on the curve halfway between them.
    pub on_curve: bool,
}

/// A glyph whose outline is one clockwise contour. A blank glyph has an empty contour.
pub struct Glyph {
    pub advance: i16,
    pub contour: Vec<Point>,
}

impl Glyph {
    /// Returns the glyph reflected from left to right.
    pub fn mirrored(mut self) -> Self {
        for point in &mut self.contour {
            point.x = self.advance - point.x;
        }
        // A reflection makes the contour anticlockwise. Reversing the order of the points makes it
        // clockwise again.
        self.contour.reverse();
        self
    }

    /// Splits the glyph into the parts from which a taller one is built: the lower half, a straight
    /// middle part and the upper half. Each part starts at y = 0.
    ///
    /// The glyph is cut along the horizontal line y = `AXIS_HEIGHT`. The contour must have a vertex
    /// at both places where it crosses this line.
    pub fn split(&self, extender_height: i16) -> [Self; 3] {
        let mut lower = self.contour.clone();
        let mut upper = self.contour.clone();
        lower.retain(|point| point.y <= AXIS_HEIGHT);
        upper.retain(|point| point.y >= AXIS_HEIGHT);
        let on_axis = || self.contour.iter().filter(|point| point.y == AXIS_HEIGHT);
        let left = on_axis().map(|point| point.x).min().unwrap_or(0);
        let right = on_axis().map(|point| point.x).max().unwrap_or(0);
        let extender = vec![
            vertex(left, 0),
            vertex(left, extender_height),
            vertex(right, extender_height),
            vertex(right, 0),
        ];
        [lower, extender, upper].map(|mut contour| {
            let bottom = contour.iter().map(|point| point.y).min().unwrap_or(0);
            for point in &mut contour {
                point.y -= bottom;
            }
            Self { advance: self.advance, contour }
        })
    }
}

fn vertex(x: i16, y: i16) -> Point {
    Point { x, y, on_curve: true }
}

fn control(x: i16, y: i16) -> Point {
    Point { x, y, on_curve: false }
}

/// Returns the y coordinates of the bottom and the top of a delimiter.
fn extent(height: i16) -> (i16, i16) {
    let bottom = AXIS_HEIGHT - height / 2;
    (bottom, bottom + height)
}

/// Returns a length that equals `base` when `height` is 1 em, and approaches `limit` as `height`
/// grows. For a width, keep `limit` small, because Chromium reserves the width of a delimiter's
/// widest glyph at every height.
fn grow(base: i16, limit: i16, height: i16) -> i16 {
    /// When the delimiter is this many font units taller than its base size, the result is halfway
    /// between `base` and `limit`. With this value, the result changes mostly for delimiters that
    /// are taller than one line of text and shorter than a 4×4 matrix.
    const HALFWAY: f32 = 2500.0;
    let extra_height = f32::from(height - UNITS_PER_EM);
    let fraction = extra_height / (extra_height + HALFWAY);
    base + (f32::from(limit - base) * fraction).round() as i16
}

/// Returns a left parenthesis: a curve that is thickest in the middle and thinner at both ends.
pub fn left_parenthesis(height: i16) -> Glyph {
    let (bottom, top) = extent(height);
    let width = grow(235, 400, height);
    let thickness = grow(60, 90, height);
    let tip = grow(24, 40, height);
    let outer = OUTER_BEARING;
    let inner = outer + thickness;
    let right = outer + width;
    // The vertical distance from each end of the parenthesis to the nearest Bézier control point.
    // This distance is small compared with the height, so the curve bends mostly near its ends and
    // is almost straight in the middle.
    let bend = grow(190, 260, height).max(height / 6);
    let contour = vec![
        vertex(right - tip, bottom),
        control(outer, bottom + bend),
        vertex(outer, AXIS_HEIGHT),
        control(outer, top - bend),
        vertex(right - tip, top),
        vertex(right, top - tip / 2),
        control(inner, top - bend),
        vertex(inner, AXIS_HEIGHT),
        control(inner, bottom + bend),
        vertex(right, bottom + tip / 2),
    ];
    Glyph { advance: right + INNER_BEARING, contour }
}

/// Returns a square bracket with short serifs.
pub fn left_bracket(height: i16) -> Glyph {
    let (bottom, top) = extent(height);
    let outer = OUTER_BEARING;
    let inner = outer + STROKE;
    let right = inner + grow(100, 200, height);
    let contour = vec![
        vertex(outer, bottom),
        vertex(outer, AXIS_HEIGHT),
        vertex(outer, top),
        vertex(right, top),
        vertex(right, top - STROKE),
        vertex(inner, top - STROKE),
        vertex(inner, AXIS_HEIGHT),
        vertex(inner, bottom + STROKE),
        vertex(right, bottom + STROKE),
        vertex(right, bottom),
    ];
    Glyph { advance: right + INNER_BEARING, contour }
}

/// Returns a vertical bar. It has equal gaps on both sides, because the same glyph is used on the
/// left and on the right of its contents.
pub fn vertical_bar(height: i16) -> Glyph {
    let (bottom, top) = extent(height);
    let left = OUTER_BEARING;
    let right = left + STROKE;
    let contour = vec![
        vertex(left, bottom),
        vertex(left, AXIS_HEIGHT),
        vertex(left, top),
        vertex(right, top),
        vertex(right, AXIS_HEIGHT),
        vertex(right, bottom),
    ];
    Glyph { advance: right + OUTER_BEARING, contour }
}

/// Returns a radical sign: a short hook, a thick downstroke and a thin upstroke. The upstroke ends
/// at the top right corner, where the browser starts the bar over the radicand.
pub fn radical(height: i16) -> Glyph {
    /// The thickness of the downstroke, in font units. The downstroke is about twice as thick as
    /// the upstroke, as in the letters of the Computer Modern font.
    const DOWNSTROKE: i16 = 88;
    /// The thickness of the short hook at the left of the √ sign, in font units along y.
    const HOOK_THICKNESS: i16 = 26;
    /// The length of the hook, in font units. The length does not grow with the height of the √
    /// sign, because a longer hook would look like a third stroke.
    const HOOK_LENGTH: i16 = 110;
    /// The browser draws the horizontal bar of a square root. The glyph overlaps that bar by this
    /// many font units, so that rounding to pixels leaves no gap.
    const OVERLAP: i16 = 20;

    let (bottom, top) = extent(height);
    let advance = grow(800, 880, height);
    let foot_x = grow(370, 440, height);
    let hook_x = INNER_BEARING + HOOK_LENGTH;
    let hook_y = bottom + grow(480, 1900, height);

    // The `notch_*` variables locate the inner corner of the V shape, where the upper edges of the
    // downstroke and the upstroke meet. Each upper edge is parallel to the lower edge of its
    // stroke. The lower edges meet at the lowest point of the glyph.
    let down_slope = f32::from(foot_x - hook_x) / f32::from(hook_y - bottom);
    let up_slope = f32::from(advance - foot_x) / f32::from(height - RULE_THICKNESS);
    let notch_rise = f32::from(DOWNSTROKE + STROKE) / (down_slope + up_slope);
    let notch_x = foot_x - STROKE + (notch_rise * up_slope) as i16;
    let peak_rise = DOWNSTROKE / 2;
    let peak_x = hook_x + DOWNSTROKE - (f32::from(peak_rise) * down_slope) as i16;

    let contour = vec![
        vertex(foot_x - STROKE / 4, bottom),
        vertex(hook_x, hook_y - HOOK_THICKNESS),
        vertex(INNER_BEARING + HOOK_THICKNESS / 2, hook_y - HOOK_LENGTH),
        vertex(INNER_BEARING, hook_y - HOOK_LENGTH + HOOK_THICKNESS),
        vertex(peak_x, hook_y + peak_rise),
        vertex(notch_x, bottom + notch_rise as i16),
        vertex(advance - STROKE / 2, top),
        vertex(advance + OVERLAP, top),
        vertex(advance + OVERLAP, top - RULE_THICKNESS),
        vertex(advance, top - RULE_THICKNESS),
        vertex(foot_x + STROKE / 4, bottom),
    ];
    Glyph { advance, contour }
}
