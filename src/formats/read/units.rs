//! The measures of a list of vertices: units of length in its cells, and polar coordinates.

use std::f64::consts::TAU;

use common::geometry::Point;
use common::message::{Refusal, msg};

use super::file::words;
use super::outcome::{Notes, refuse};
use super::table::{Row, Table};

const LENGTHS: [&str; 12] = ["m", "km", "dm", "cm", "mm", "µm", "μm", "um", "in", "ft", "px", "pt"];
const RADII: [&str; 5] = ["r", "rho", "ρ", "radius", "raggio"];
const ANGLES: [&str; 7] = ["theta", "teta", "θ", "phi", "φ", "angle", "angolo"];

/// Makes `4,3` of `4 cm,3 cm`. Nothing is converted, so all the rows must have one unit.
pub fn without_lengths(text: &str, notes: &mut Notes) -> Result<String, Refusal> {
    let (mut plain, mut first) = (String::new(), None);
    for (number, line) in (1usize..).zip(text.lines()) {
        let (mut bare, mut units, mut other_words, mut rest) = (String::new(), Vec::new(), 0, line);
        while let Some(start) = rest.find(char::is_alphabetic) {
            let (before, after) = rest.split_at(start);
            let (word, after) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
            let value = before.trim_end_matches([' ', '\u{a0}']);
            if LENGTHS.contains(&word) && value.ends_with(|c: char| c.is_ascii_digit()) {
                bare.push_str(value);
                units.push(word);
            } else {
                bare.extend([before, word]);
                other_words += usize::from(word.len() > 1);
            }
            rest = after;
        }
        bare.push_str(rest);
        // A title may mention a length too.
        let is_vertex = !units.is_empty() && other_words <= 1 && Table::new(&bare, 1).rows.iter().any(Row::has_pair);
        for unit in units.into_iter().filter(|_| is_vertex) {
            let first = *first.get_or_insert(unit);
            if unit != first {
                return Err(refuse(msg!("import.mixed-units", line = number, unit = unit, first = first)));
            }
        }
        plain.extend([if is_vertex { &bare[..] } else { line }, "\n"]);
    }
    notes.extend(first.map(|unit| msg!("import.unit", unit = unit)));
    Ok(plain)
}

/// The pairs as x and y, if one of the lines above them heads a radius and an angle.
pub fn from_polar(above: &[&str], pairs: &[Point], notes: &mut Notes) -> Option<Vec<Point>> {
    let is_radius_first = above.iter().find_map(|line| {
        let words = words(line);
        let place = |names: &[&str]| words.iter().position(|word| names.contains(&word.as_str()));
        // `Radius 2, angle 30` is a title.
        (!line.contains(char::is_numeric)).then_some(place(&RADII)? < place(&ANGLES)?)
    })?;
    let pairs = pairs.iter().map(|&[a, b]| if is_radius_first { [a, b] } else { [b, a] });
    let heading = above.join(" ").replace('°', " deg ");
    let says = |names: &[&str]| words(&heading).iter().any(|word| names.contains(&word.as_str()));
    let is_in_degrees = says(&["deg", "degrees", "gradi"])
        || (!says(&["rad", "radians", "radianti"]) && pairs.clone().any(|[_, angle]| angle.abs() > TAU + 0.1));
    notes.push(if is_in_degrees { msg!("import.polar-degrees") } else { msg!("import.polar-radians") });
    let point = |[radius, angle]: Point| {
        let (sin, cos) = if is_in_degrees { angle.to_radians() } else { angle }.sin_cos();
        // So a point on an axis is exactly on it.
        [cos, sin].map(|part| if part.abs() < 1e-15 { 0.0 } else { radius * part })
    };
    Some(pairs.map(point).collect())
}
