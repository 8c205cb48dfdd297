//! Loose segments, joined into short SVG paths.

use common::geometry::{Point, distance, distance_to_segment};

/// Coordinates are whole numbers of this many units to a pixel, so that ends which should meet are exactly equal.
pub const FINENESS: f64 = 20.0;

/// A point in whole units of 1/[`FINENESS`] pixel.
pub type Dot = [i32; 2];
pub type Segment = [Dot; 2];

pub fn dot(pixel: Point) -> Dot {
    pixel.map(|coordinate| (coordinate * FINENESS).round() as i32)
}

/// Removes pairs of opposite segments. Neighbouring polygons run along their common side in opposite directions, so
/// what is left is the boundary of their union.
pub fn without_opposites(mut segments: Vec<Segment>) -> Vec<Segment> {
    let undirected = |&[a, b]: &Segment| [a.min(b), a.max(b)];
    segments.sort_unstable_by_key(undirected);
    let mut rim = Vec::new();
    for run in segments.chunk_by(|first, second| undirected(first) == undirected(second)) {
        let [a, b] = undirected(&run[0]);
        let net: isize = run.iter().map(|[from, to]| to.cmp(from) as isize).sum();
        rim.extend(std::iter::repeat_n(if net > 0 { [a, b] } else { [b, a] }, net.unsigned_abs()));
    }
    rim
}

/// The `d` of a path that follows each segment once, in its own direction.
pub fn data(mut segments: Vec<Segment>) -> String {
    segments.retain(|[from, to]| from != to);
    segments.sort_unstable();
    let mut is_used = vec![false; segments.len()];
    let mut data = String::new();
    for start in segments.iter().map(|segment| segment[0]) {
        let (mut line, mut here) = (vec![start], start);
        loop {
            let first = segments.partition_point(|segment| segment[0] < here);
            let mut leaving = (first..segments.len()).take_while(|&k| segments[k][0] == here);
            let Some(next) = leaving.find(|&k| !is_used[k]) else { break };
            (is_used[next], here) = (true, segments[next][1]);
            line.push(here);
        }
        if line.len() > 1 {
            data += &polyline(&thinned(&line));
        }
    }
    data
}

/// Leaves out the points that the eye would not miss.
fn thinned(line: &[Dot]) -> Vec<Dot> {
    let point = |k: usize| line[k].map(f64::from);
    let (mut kept, mut last) = (vec![line[0]], 0);
    for (k, &here) in line.iter().enumerate().take(line.len() - 1).skip(1) {
        let (from, to) = (point(last), point(k + 1));
        let is_straight = || (last + 1..=k).all(|skipped| distance_to_segment(point(skipped), from, to) < 1.2);
        if k - last > 32 || distance(from, to) == 0.0 || !is_straight() {
            kept.push(here);
            last = k;
        }
    }
    kept.extend(line.last());
    kept
}

fn polyline(line: &[Dot]) -> String {
    let steps = line.windows(2).map(|ends| format!(" {} {}", ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]));
    let close = if line.first() == line.last() { "z" } else { "" };
    format!("M{} {}l{}{close}", line[0][0], line[0][1], steps.collect::<String>().replace(" -", "-"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_triangles_become_one_square() {
        let [a, b, c, d] = [[0, 0], [90, 0], [90, 90], [0, 90]];
        let rim = without_opposites(vec![[a, b], [b, c], [c, a], [a, c], [c, d], [d, a]]);
        assert_eq!(data(rim), "M0 0l 90 0 0 90-90 0 0-90z");
    }
}
