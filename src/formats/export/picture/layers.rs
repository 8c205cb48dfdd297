//! A flat field as paths: bands of colour, mesh lines and level lines. Each has a bounded size.

use std::collections::BTreeMap;

use common::figure::raster::{BLANK, Corner};
use common::geometry::{Point, cross, lerp, norm, sub};
use common::picture::Tone;

use super::Plot;
use super::paths::{self, Dot, FINENESS, Segment, dot};

const BANDS: usize = 96;

/// A layer that would be cut into more parts, or keep more segments, is painted as pixels instead.
const MOST_PARTS: usize = 400_000;
const MOST_SEGMENTS: usize = 200_000;
/// So is a field with a corner this many pixels away, where a path's whole coordinates could overflow.
const FARTHEST: f64 = 1e7;

/// Lines are grouped by their opacity, in this many steps to the unit.
const OPACITY_STEPS: f64 = 20.0;

/// `None` if the field is too fine for paths.
pub fn draw(plot: &Plot) -> Option<String> {
    if !pieces(plot).flatten().flat_map(|corner| corner.0).all(|pixel| pixel.abs() < FARTHEST) {
        return None;
    }
    let layers = [bands(plot)?, mesh_lines(plot)?, level_lines(plot)?].concat();
    Some(format!("<g transform=\"scale({})\" fill=\"none\" stroke-linecap=\"butt\">\n{layers}</g>\n", FINENESS.recip()))
}

fn pieces(plot: &Plot) -> impl Iterator<Item = [Corner; 3]> {
    plot.pieces().map(|piece| piece.corners)
}

/// One path for each colour. Its own stroke covers the hairline that anti-aliasing would leave beside it.
fn bands(plot: &Plot) -> Option<String> {
    let count = if plot.view.shading.scale.is_some_and(|scale| !scale.is_constant()) { BANDS } else { 1 };
    let band_of = |value: f64| (value as usize).min(count - 1);
    let mut rims = vec![Vec::new(); count];
    let mut parts = 0;
    for piece in pieces(plot) {
        let corners = piece.map(|(p, share, _)| (p, count as f64 * share.clamp(0.0, 1.0)));
        let [low, high] = extremes(corners).map(band_of);
        parts += high - low + 1;
        if parts > MOST_PARTS {
            return None;
        }
        for (band, rim) in rims.iter_mut().enumerate().take(high + 1).skip(low) {
            let part = between(corners, [band as f64, band as f64 + 1.0]);
            rim.extend((0..part.len()).map(|k| [part[k], part[(k + 1) % part.len()]]));
        }
    }
    let rims: Vec<_> = rims.into_iter().map(paths::without_opposites).collect();
    let path = |(band, rim): (usize, &Vec<Segment>)| {
        let colour = Tone::Rgb(colour(plot, (band as f64 + 0.5) / count as f64)).on_white();
        format!("<path fill=\"{colour}\" stroke=\"{colour}\" d=\"{}\"/>\n", paths::data(rim.clone()))
    };
    let drawn = rims.iter().enumerate().filter(|(_, rim)| !rim.is_empty()).map(path);
    (rims.iter().map(Vec::len).sum::<usize>() <= MOST_SEGMENTS)
        .then(|| format!("<g id=\"field\" stroke-width=\"{}\">\n{}</g>\n", 0.7 * FINENESS, drawn.collect::<String>()))
}

/// The polygon in which a linear function on a triangle lies between two levels.
fn between(corners: [(Point, f64); 3], [low, high]: [f64; 2]) -> Vec<Dot> {
    let mut polygon = Vec::new();
    for (from, to) in sides(corners) {
        if (low..=high).contains(&from.1) {
            polygon.push(dot(from.0));
        }
        let levels = if from.1 < to.1 { [low, high] } else { [high, low] };
        let crossed = levels.into_iter().filter(|&level| from.1.min(to.1) < level && level < from.1.max(to.1));
        polygon.extend(crossed.map(|level| crossing(from, to, level)));
    }
    polygon
}

/// Measured from the lower end, so that both triangles at an edge find the same point.
fn crossing(from: (Point, f64), to: (Point, f64), level: f64) -> Dot {
    let (lower, upper) = if from.1 < to.1 { (from, to) } else { (to, from) };
    dot(lerp(lower.0, upper.0, (level - lower.1) / (upper.1 - lower.1)))
}

/// `None` if there are too many to draw one by one.
fn level_lines(plot: &Plot) -> Option<String> {
    let Some([a, b]) =
        plot.view.shading.scale.and_then(|scale| scale.levels()).filter(|_| plot.view.shading.level_lines)
    else {
        return Some(String::new());
    };
    let mut lines = BTreeMap::<(i64, u8), Vec<Segment>>::new();
    let mut count = 0;
    for piece in pieces(plot) {
        let corners = piece.map(|(p, share, _)| (p, a * share + b));
        let [low, high] = extremes(corners).map(|value| value.floor() as i64);
        let strength = strength(plot.view.shading.level_opacity(spacing(corners)));
        if strength == 0 {
            continue;
        }
        // A level at the very end of the range would trace round-off.
        for level in (low + 1..=high).filter(|&level| (1e-5..1.0 - 1e-5).contains(&((level as f64 - b) / a))) {
            let is_above = |corner: (Point, f64)| corner.1 >= level as f64;
            let cut = |rising: bool| {
                let side = sides(corners).find(|&(from, to)| is_above(from) != rising && is_above(to) == rising);
                side.map(|(from, to)| crossing(from, to, level as f64))
            };
            lines.entry((level, strength)).or_default().extend(cut(true).zip(cut(false)).map(Segment::from));
            count += 1;
        }
        if count > MOST_SEGMENTS {
            return None;
        }
    }
    let path = |((level, strength), segments)| {
        stroke(plot, segments, ink_on(colour(plot, (level as f64 - b) / a)), strength, 1.2)
    };
    Some(format!("<g id=\"levels\">\n{}</g>\n", lines.into_iter().map(path).collect::<String>()))
}

fn mesh_lines(plot: &Plot) -> Option<String> {
    if !plot.view.shading.mesh {
        return Some(String::new());
    }
    let mut edges = BTreeMap::new();
    for piece in pieces(plot) {
        let strength = strength(plot.view.shading.mesh_opacity(element_size(piece)));
        let on_a_side = |(from, to): &(Corner, Corner)| (0..3).any(|r| from.2[r] == 0.0 && to.2[r] == 0.0);
        for (from, to) in sides(piece).filter(on_a_side).filter(|_| strength > 0) {
            let [a, b] = [dot(from.0), dot(to.0)];
            edges.insert([a.min(b), a.max(b)], (strength, ink_on(colour(plot, from.1.midpoint(to.1)))));
        }
        if edges.len() > MOST_SEGMENTS {
            return None;
        }
    }
    let mut styles = BTreeMap::<_, Vec<Segment>>::new();
    edges.into_iter().for_each(|(edge, style)| styles.entry(style).or_default().push(edge));
    let path = |((strength, ink), edges)| stroke(plot, edges, ink, strength, 0.8);
    Some(format!("<g id=\"mesh\">\n{}</g>\n", styles.into_iter().map(path).collect::<String>()))
}

/// The greatest height of the element that a piece is part of: 1/|∇λ| for its flattest barycentric coordinate.
fn element_size(piece: [Corner; 3]) -> f64 {
    (0..3).map(|r| spacing(piece.map(|(p, _, lambda)| (p, lambda[r])))).fold(0.0, f64::max)
}

/// The distance over which a linear function on a triangle grows by 1.
fn spacing([a, b, c]: [(Point, f64); 3]) -> f64 {
    let (first, second) = (sub(b.0, a.0), sub(c.0, a.0));
    cross(first, second).abs() / norm([0, 1].map(|i| (b.1 - a.1) * second[i] - (c.1 - a.1) * first[i]))
}

fn strength(opacity: f64) -> u8 {
    (OPACITY_STEPS * opacity).round() as u8
}

fn stroke(plot: &Plot, segments: Vec<Segment>, ink: &str, strength: u8, width: f64) -> String {
    let opacity = f64::from(strength) / OPACITY_STEPS;
    let (data, width) = (paths::data(segments), (width * plot.view.shading.line_width * FINENESS).round());
    format!("<path stroke=\"{ink}\" stroke-opacity=\"{opacity}\" stroke-width=\"{width}\" d=\"{data}\"/>\n")
}

fn colour(plot: &Plot, share: f64) -> [u8; 3] {
    plot.view.shading.scale.map_or(BLANK, |scale| scale.colour(share))
}

/// Lines are light on dark colours and dark on light ones.
fn ink_on(colour: [u8; 3]) -> &'static str {
    let [red, green, blue] = colour.map(f64::from);
    if 0.3 * red + 0.59 * green + 0.11 * blue > 138.0 { "#111" } else { "#fff" }
}

fn sides<T: Copy>([a, b, c]: [T; 3]) -> impl Iterator<Item = (T, T)> {
    [(a, b), (b, c), (c, a)].into_iter()
}

fn extremes([a, b, c]: [(Point, f64); 3]) -> [f64; 2] {
    [a.1.min(b.1).min(c.1), a.1.max(b.1).max(c.1)]
}

#[cfg(test)]
mod tests {
    use common::geometry::signed_area;

    use super::*;

    #[test]
    fn the_bands_of_a_triangle_have_the_areas_that_they_should() {
        let corners = [([0.0, 0.0], 0.0), ([40.0, 0.0], 4.0), ([0.0, 40.0], 0.0)];
        for (low, area) in [(0.0, 350.0), (1.0, 250.0), (2.0, 150.0), (3.0, 50.0)] {
            let band = between(corners, [low, low + 1.0]);
            let band: Vec<Point> = band.iter().map(|dot| dot.map(|step| f64::from(step) / FINENESS)).collect();
            assert!((signed_area(&band) - area).abs() < 1e-9);
        }
    }
}
