//! Numbers as people read them. The decimal mark is a point in both languages, as it is in formulas.

use super::Language;

/// A whole number with its thousands marked. Italian gets a thin space, since its point would read as a decimal one.
pub fn count(value: u64, language: Language) -> String {
    let mark = if language == Language::English { ',' } else { '\u{202f}' };
    let digits = value.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(mark);
        }
        text.push(digit);
    }
    text
}

/// Exactly `digits` significant digits, so that a column of results lines up: `0.0250`, `1.30×10⁻⁵`.
pub fn significant(value: f64, digits: usize) -> String {
    write(value, digits, |digits| digits)
}

/// At most `digits` significant digits: `0.025`, `1.3×10⁻⁵`.
pub fn brief(value: f64, digits: usize) -> String {
    write(
        value,
        digits,
        |text| if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text },
    )
}

/// `10⁻³` for −3.
pub fn power_of_ten(exponent: i32) -> String {
    let raise = |c: char| c.to_digit(10).and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize)).unwrap_or('⁻');
    format!("10{}", exponent.to_string().chars().map(raise).collect::<String>())
}

fn write(value: f64, digits: usize, trim: fn(&str) -> &str) -> String {
    let sign = if value < 0.0 { "−" } else { "" };
    let scientific = format!("{:.*e}", digits.max(1) - 1, value.abs());
    let Some((mantissa, Ok(exponent))) = scientific.split_once('e').map(|(m, e)| (m, e.parse::<i32>())) else {
        return if value.is_nan() { "–".to_owned() } else { format!("{sign}∞") };
    };
    if value == 0.0 {
        "0".to_owned()
    } else if (-3..5).contains(&exponent) {
        let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
        format!("{sign}{}", trim(&format!("{:.decimals$}", value.abs())))
    } else {
        format!("{sign}{}×{}", trim(mantissa), power_of_ten(exponent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_once_and_keep_their_sign() {
        assert_eq!(significant(-0.073_669_9, 4), "−0.07367");
        assert_eq!(significant(0.999_96, 3), "1.00");
        assert_eq!(significant(1.3e-5, 3), "1.30×10⁻⁵");
        assert_eq!(brief(1.3e-5, 3), "1.3×10⁻⁵");
        assert_eq!(brief(2600.0, 3), "2600");
        assert_eq!(count(1_100_000, Language::English), "1,100,000");
    }
}
