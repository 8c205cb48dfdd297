//! Rounding the numbers that an edit puts into a scene, so that the scene stays readable.

/// Removes the round-off that would show 0.3 as 0.30000000000000004.
pub fn tidy(value: f64) -> f64 {
    round_to(value, 13) + 0.0
}

pub fn round_to(value: f64, digits: usize) -> f64 {
    format!("{:.*e}", digits - 1, value).parse().unwrap_or(value)
}
