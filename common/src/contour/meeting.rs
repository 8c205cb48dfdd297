//! Where short arcs cross, touch or run together.

use super::arc::{Arc, Curve};
use crate::geometry::{Bounds, BoxTree, Point, cross, crossing, distance, sub};

/// Two arcs of a list that have points in common.
pub struct Meeting {
    /// Their places in the list, the earlier first.
    pub arcs: [usize; 2],
    pub points: Vec<Point>,
    /// Whether they are one curve between two of those points.
    pub overlap: bool,
}

/// The first answer from `visit`, which sees each pair of `arcs` that `may_meet` and that come within `gap`.
pub fn find_meeting<T>(
    arcs: &[Arc],
    gap: f64,
    may_meet: impl Fn([usize; 2]) -> bool,
    mut visit: impl FnMut(Meeting) -> Option<T>,
) -> Option<T> {
    let bounds: Vec<Bounds> = arcs.iter().map(|arc| arc.reach().grown(gap)).collect();
    let tree = BoxTree::new(arcs.len(), |k| bounds[k]);
    (0..arcs.len()).find_map(|k| {
        tree.find(bounds[k], |j| {
            let is_candidate = j < k && bounds[j].meets(&bounds[k]) && may_meet([j, k]);
            let (points, overlap) = is_candidate.then(|| arcs[j].common_points(&arcs[k], gap))?;
            (!points.is_empty()).then(|| visit(Meeting { arcs: [j, k], points, overlap }))?
        })
    })
}

impl Arc {
    /// Where two short arcs cross or come within `gap`, and whether they run together.
    pub fn common_points(&self, other: &Self, gap: f64) -> (Vec<Point>, bool) {
        if self.is_straight() && other.is_straight() && is_to_one_side(other.ends, self.ends, gap) {
            return (Vec::new(), false);
        }
        let mut points = Vec::new();
        for (ends, arc) in [(self.ends, other), (other.ends, self)] {
            for end in ends.into_iter().filter(|&end| arc.distance_to(end) <= gap) {
                if points.iter().all(|&p| distance(p, end) > gap) {
                    points.push(end);
                }
            }
        }
        if let [first, .., last] = points[..] {
            let between = self.point(self.share_of(first).midpoint(self.share_of(last)));
            if other.distance_to(between) <= 2.0 * gap {
                return (points, true);
            }
        }
        // Heights are measured from the arc for which they are simpler, or else from the longer.
        let rank = |arc: &Self| (arc.is_straight(), matches!(arc.curve, Curve::Circle(_)), arc.chord());
        match (self.is_straight() && other.is_straight(), rank(self) >= rank(other)) {
            (true, _) if points.is_empty() => points.extend(crossing(self.ends, other.ends)),
            (true, _) => {}
            (false, true) => points.extend(self.crossings_by(other, gap)),
            (false, false) => points.extend(other.crossings_by(self, gap)),
        }
        (points, false)
    }

    /// Where `path` crosses or grazes this arc, away from its own ends. As both are short, its height over this arc
    /// has at most one extremum.
    fn crossings_by(&self, path: &Self, gap: f64) -> Vec<Point> {
        let height = |fraction: f64| self.height(path.at(fraction));
        let [start, middle, end] = [0.0, 0.5, 1.0].map(height);
        let sense = if middle < start.midpoint(end) { 1.0 } else { -1.0 };
        let turning = least_of(|fraction| sense * height(fraction), [0.0, 1.0]);
        let extreme = height(turning);
        let is_inner = sense * extreme < (sense * start).min(sense * end) - gap;

        let stops = [Some((0.0, start)), is_inner.then_some((turning, extreme)), Some((1.0, end))];
        let stops: Vec<(f64, f64)> = stops.into_iter().flatten().collect();
        let is_crossed = |pair: &&[(f64, f64)]| pair[0].1.min(pair[1].1) < -gap && pair[0].1.max(pair[1].1) > gap;
        let roots = stops.windows(2).filter(is_crossed).map(|pair| root_of(height, [pair[0].0, pair[1].0]));
        let fractions = roots.chain((is_inner && extreme.abs() <= gap).then_some(turning));
        fractions.map(|fraction| path.at(fraction)).filter(|&p| self.distance_to(p) <= 2.0 * gap).collect()
    }
}

/// Whether both `ends` are well clear of the line through `a` and `b`, on the same side. This settles most pairs.
fn is_to_one_side(ends: [Point; 2], [a, b]: [Point; 2], gap: f64) -> bool {
    let along = sub(b, a);
    let (p, q) = (cross(along, sub(ends[0], a)), cross(along, sub(ends[1], a)));
    let margin = 2.0 * gap * (along[0].abs() + along[1].abs());
    (p > margin && q > margin) || (p < -margin && q < -margin)
}

/// Where a function with one minimum has it, by golden-section search.
pub(super) fn least_of(function: impl Fn(f64) -> f64, [mut from, mut to]: [f64; 2]) -> f64 {
    const SHARE: f64 = 0.381_966_011_250_105;
    let mut best = from + SHARE * (to - from);
    let mut least = function(best);
    for _ in 0..44 {
        // `to` is the end that is further from the best point.
        let trial = best + SHARE * (to - best);
        match function(trial) {
            value if value < least => (from, best, least) = (best, trial, value),
            _ => (from, to) = (trial, from),
        }
    }
    best
}

/// Where a function changes sign, by bisection.
fn root_of(function: impl Fn(f64) -> f64, [mut from, mut to]: [f64; 2]) -> f64 {
    let starts_negative = function(from) < 0.0;
    for _ in 0..54 {
        let middle = from.midpoint(to);
        if (function(middle) < 0.0) == starts_negative { from = middle } else { to = middle }
    }
    from
}
