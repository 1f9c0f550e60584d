//! Formats and rounds numbers for display.

/// Formats a number with at most `digits` significant digits and no trailing zeros.
///
/// Very small and very large numbers use an exponent, as in `1e-7`.
pub fn number(value: f64, digits: usize) -> String {
    // Adding zero converts -0 to 0.
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || !rounded.is_finite() || (1e-5..1e9).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// Formats a number for a table column, with a fixed number of decimals.
///
/// Very small and very large numbers use an exponent instead.
pub fn cell(value: f64, decimals: usize) -> String {
    match value.abs() {
        // A value this small is the rounding error of a result that should be zero.
        ..1e-13 => "0".to_owned(),
        1e-4..1e4 => format!("{value:.decimals$}"),
        _ => format!("{value:.*e}", decimals.saturating_sub(2)),
    }
}

/// Formats an angle, given in radians, as a whole number of degrees.
pub fn degrees(radians: f64) -> String {
    format!("{:.0}°", radians.to_degrees().round() + 0.0)
}

/// Returns 0 if the magnitude of `value` is below `noise`, and otherwise `value`.
///
/// This stops a rounding error from being displayed as, for example, 1e-17.
pub fn denoised(value: f64, noise: f64) -> f64 {
    if value.abs() < noise { 0.0 } else { value }
}

/// Returns the largest number in the series …, 0.5, 1, 2, 5, 10, … that does not exceed `limit`.
pub fn round_below(limit: f64) -> f64 {
    // The tolerance lets a limit such as 0.19999999999 count as 0.2.
    let limit = limit * (1.0 + 1e-9);
    let power_of_ten = 10_f64.powf(limit.log10().floor());
    let candidates = [5.0 * power_of_ten, 2.0 * power_of_ten];
    candidates.into_iter().find(|candidate| *candidate <= limit).unwrap_or(power_of_ten)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_formatted_without_noise() {
        let shown = [0.1 + 0.2, -0.0, 1e-7, 5e7, f64::INFINITY].map(|value| number(value, 6));
        assert_eq!(shown, ["0.3", "0", "1e-7", "50000000", "inf"]);
    }
}
