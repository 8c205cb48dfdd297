//! Round numbers to mark on an axis or a colour bar, and their labels.

use crate::message::number;

/// The marks of one axis.
#[derive(Debug, Default)]
pub(super) struct Ticks {
    pub labelled: Vec<(f64, String)>,
    pub minor: Vec<f64>,
}

/// The ticks of a linear axis: roughly `about` round values in `range`, with a step of 1, 2 or 5 times a power of ten.
/// A range too narrow to divide gives its one value.
pub fn linear(range: [f64; 2], about: usize) -> Vec<f64> {
    let (low, high) = (range[0].min(range[1]), range[0].max(range[1]));
    if !range.iter().all(|end| end.is_finite()) {
        return Vec::new();
    }
    if is_point([low, high]) {
        return vec![low];
    }
    let about = about.clamp(2, 100) as f64;
    let rough = high / about - low / about;
    let exponent = decade(rough);
    // The steps on either side of the rough one, then finer ones, in case these leave fewer than two ticks.
    let steps =
        [(10, exponent, 7.1), (5, exponent, 3.2), (2, exponent, 1.5), (1, exponent, 0.0), (5, exponent - 1, 0.0)];
    let fitting = steps.into_iter().filter(|step| rough >= step.2 * decimal(1, exponent));
    let mut choices = fitting.map(|(digit, exponent, _)| {
        let step = decimal(digit, exponent);
        let multiples = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
        multiples.map(|multiple| decimal(multiple * digit, exponent)).collect::<Vec<_>>()
    });
    choices.find(|ticks| ticks.len() >= 2).unwrap_or_else(|| vec![low, high])
}

/// A tick's value, with just the digits that tell it from its neighbours at a distance of `step`.
pub fn label(value: f64, step: f64) -> String {
    if !(value.is_finite() && step.is_normal()) {
        return number::brief(value, 4);
    }
    let last_place = decade(step.abs());
    if value.abs() < 0.5 * decimal(1, last_place) {
        return "0".to_owned();
    }
    let sign = if value < 0.0 { "−" } else { "" };
    let is_long = last_place >= 5 || (last_place < -4 && value.abs() < 0.01);
    if !is_long {
        return format!("{sign}{:.*}", (-last_place).max(0) as usize, value.abs());
    }
    let scientific = format!("{:.*e}", (decade(value.abs()) - last_place).clamp(0, 16) as usize, value.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    format!("{sign}{mantissa}×{}", number::power_of_ten(exponent.parse().unwrap_or_default()))
}

/// Whether the ends differ by no more than round-off.
pub(super) fn is_point([low, high]: [f64; 2]) -> bool {
    high - low <= 1e-13 * low.abs().max(high.abs()) || high - low < 1e-300
}

/// digits × 10^exponent, correctly rounded, so that three tenths is 0.3.
fn decimal(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or_default()
}

/// The power of ten at or below a positive number, forgiving round-off.
fn decade(value: f64) -> i32 {
    (value.log10() + 0.01).floor() as i32
}

impl Ticks {
    pub fn linear(range: [f64; 2], about: usize) -> Self {
        let values = linear(range, about);
        let step = if let [first, second, ..] = values[..] { second - first } else { 0.0 };
        Self { labelled: values.into_iter().map(|value| (value, label(value, step))).collect(), minor: Vec::new() }
    }

    /// Powers of ten; 1, 2 and 5 times them on a short range; and evenly spaced values on a very short one.
    pub fn log([low, high]: [f64; 2], about: usize) -> Self {
        let multiples = |digits: &[i64]| -> Vec<f64> {
            let all = (decade(low) - 1..=decade(high)).flat_map(|power| digits.iter().map(move |&d| decimal(d, power)));
            all.filter(|value| (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(value)).collect()
        };
        let (powers, one_two_five) = (multiples(&[1]), multiples(&[1, 2, 5]));
        if one_two_five.len() < 3 && powers.len() < 2 {
            return Self::linear([low, high], about.min(4));
        }
        let stride = powers.len().div_ceil(about.max(2) + 1).max(1) as i32;
        let is_roomy = 2 * powers.len() <= about + 4 && stride == 1;
        let minor = if is_roomy { multiples(&[1, 2, 3, 4, 5, 6, 7, 8, 9]) } else { powers.clone() };
        let labelled = if powers.len() < 2 || (powers.len() == 2 && one_two_five.len() <= about + 1) {
            let is_plain = one_two_five.iter().all(|value| (1e-3..1e5).contains(value));
            let text = |value: f64| if is_plain { number::brief(value, 1) } else { scientific(value) };
            // Where there is no room for all, every other one is labelled.
            let every = if one_two_five.len() > about + 1 { 2 } else { 1 };
            one_two_five.iter().step_by(every).map(|&value| (value, text(value))).collect()
        } else {
            let kept = powers.iter().filter(|&&value| decade(value) % stride == 0);
            kept.map(|&value| (value, scientific(value))).collect()
        };
        Self { labelled, minor: if stride > 5 { Vec::new() } else { minor } }
    }
}

/// 10⁻³ or 2×10⁻³, for a number with one significant digit.
fn scientific(value: f64) -> String {
    let power = number::power_of_ten(decade(value));
    let digit = (value / decimal(1, decade(value))).round();
    if digit == 1.0 { power } else { format!("{digit}×{power}") }
}
