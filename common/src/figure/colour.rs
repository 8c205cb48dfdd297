//! From values to colours and level lines.

use serde::{Deserialize, Serialize};

use super::ticks;

/// Values of the other sign up to this share of the range do not make data signed. A nonconforming element or a coarse
/// mesh undershoots by so much, and should neither change the colours nor throw half of them away.
const UNDERSHOOT: f64 = 0.2;

/// Viridis for data of one sign; blue through white to red, centred on zero, for data of both.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColourScale {
    /// The least and greatest value of the data.
    pub range: [f64; 2],
    diverging: bool,
}

impl ColourScale {
    pub fn new(range @ [min, max]: [f64; 2]) -> Self {
        Self { range, diverging: (-min).min(max) > UNDERSHOOT * (max - min) }
    }

    /// Whether the data differ by round-off only, which must not be drawn as a pattern.
    pub fn is_constant(&self) -> bool {
        let [min, max] = self.range;
        max - min <= 1e-10 * min.abs().max(max.abs())
    }

    /// The colour at a share of the way from the least value to the greatest.
    pub fn colour(&self, share: f64) -> [u8; 3] {
        let [min, max] = self.range;
        let share = if self.is_constant() { 0.5 } else { share.clamp(0.0, 1.0) };
        if self.diverging {
            let value = min + share * (max - min);
            colorous::RED_BLUE.eval_continuous(0.5 - 0.46 * value / max.max(-min)).into_array()
        } else {
            colorous::VIRIDIS.eval_continuous(share).into_array()
        }
    }

    pub fn palette(&self) -> Vec<[u8; 3]> {
        (0..=255).map(|index| self.colour(f64::from(index) / 255.0)).collect()
    }

    /// `[a, b]` such that level lines lie where a t + b is a whole number, with t from 0 at the least value to 1 at the
    /// greatest. This puts the lines at round values.
    pub fn levels(&self) -> Option<[f64; 2]> {
        let [min, max] = self.range;
        let [first, second, ..] = ticks::linear(self.range, 12)[..] else { return None };
        let step = second - first;
        (!self.is_constant()).then(|| [(max - min) / step, (min - first) / step])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zero_is_the_neutral_colour_of_signed_data() {
        let [red, green, blue] = ColourScale::new([-1.0, 3.0]).colour(0.25);
        assert!(red.min(green).min(blue) > 230);
        assert_eq!(ColourScale::new([-0.5, 3.0]).colour(0.0), colorous::VIRIDIS.eval_continuous(0.0).into_array());
    }

    #[test]
    fn a_level_line_passes_through_zero() {
        let [a, b] = ColourScale::new([-0.37, 0.63]).levels().unwrap();
        let level = a * 0.37 + b;
        assert!((level - level.round()).abs() < 1e-9);
    }
}
