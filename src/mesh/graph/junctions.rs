//! The points at which the sides of a domain end, cross or touch. Points within the tolerance are one.

use std::collections::{HashMap, HashSet};

use common::contour::{Arc, Meeting, ShapeId, Side, find_meeting};
use common::geometry::{Point, add, distance, sub};

use super::is_boundary;

pub struct Junctions {
    pub points: Vec<Point>,
    /// For each side, the points at its ends.
    ends: Vec<[usize; 2]>,
    /// For each side, the other points on it, each with its share of the span.
    stops: Vec<Vec<(f64, usize)>>,
    tolerance: f64,
    /// The points in each square of a grid as wide as the tolerance.
    squares: HashMap<[i64; 2], Vec<usize>>,
}

impl Junctions {
    /// The first point found in a place stays there, so the boundary is never moved to meet a region or a slit.
    pub fn of(sides: &[(ShapeId, Side)], tolerance: f64) -> Self {
        let (points, ends, squares) = Default::default();
        let mut this = Self { points, ends, stops: vec![Vec::new(); sides.len()], tolerance, squares };
        let boundary = sides.partition_point(|&(id, _)| is_boundary(id));
        for contour in sides[..boundary].chunk_by(|a, b| a.0 == b.0) {
            let first = this.points.len();
            this.ends.extend((0..contour.len()).map(|k| [first + k, first + (k + 1) % contour.len()]));
            this.points.extend(contour.iter().map(|(_, side)| side.arc.ends[0]));
        }
        if boundary < sides.len() {
            (0..boundary)
                .for_each(|point| this.squares.entry(square(this.points[point], tolerance)).or_default().push(point));
            this.add_meetings(sides, boundary);
        }
        for (_, side) in &sides[boundary..] {
            let ends = side.arc.ends.map(|end| this.point_at(end));
            this.ends.push(ends);
        }
        this
    }

    /// The points on a side in order, with its ends, each with its share of the span.
    pub fn along(&self, side: usize) -> Vec<(f64, usize)> {
        let ends @ [from, to] = self.ends[side];
        let mut stops: Vec<_> = self.stops[side].iter().copied().filter(|stop| !ends.contains(&stop.1)).collect();
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops.dedup_by_key(|stop| stop.1);
        [(0.0, from)].into_iter().chain(stops).chain([(1.0, to)]).collect()
    }

    /// Gives each of two periodic sides the translates of the other's points.
    pub fn mirror(&mut self, sides: &[(ShapeId, Side)], [first, second]: [usize; 2]) {
        for (from, to) in [(first, second), (second, first)] {
            let shift = sub(sides[to].1.arc.ends[1], sides[from].1.arc.ends[0]);
            for (_, point) in self.stops[from].clone() {
                let (share, image) = sides[to].1.nearest(add(self.points[point], shift));
                let is_known =
                    |&(_, other): &(f64, usize)| distance(self.points[other], image) <= 200.0 * self.tolerance;
                if !self.along(to).iter().any(is_known) {
                    let point = self.point_at(image);
                    self.stops[to].push((share, point));
                    // The edge of a region may run along the side, and is then cut with it.
                    for (other, (_, side)) in sides.iter().enumerate().filter(|(_, own)| !is_boundary(own.0)) {
                        let (share, nearest) = side.nearest(image);
                        if distance(nearest, image) <= 2.0 * self.tolerance {
                            self.stops[other].push((share, point));
                        }
                    }
                }
            }
        }
    }

    /// The sides before `boundary` are those of the outline and the holes, which are known to be apart.
    fn add_meetings(&mut self, sides: &[(ShapeId, Side)], boundary: usize) {
        let pieces = sides
            .iter()
            .enumerate()
            .flat_map(|(side, own)| own.1.pieces().map(move |(shares, arc)| ((side, shares), arc)));
        let (places, arcs): (Vec<(usize, [f64; 2])>, Vec<Arc>) = pieces.unzip();
        let may_meet = |pair: [usize; 2]| {
            let [first, second] = pair.map(|piece| places[piece].0);
            second >= boundary && (sides[first].0 != sides[second].0 || matches!(sides[first].0, ShapeId::Slit(_)))
        };
        let mut meetings = Vec::new();
        find_meeting(&arcs, self.tolerance, may_meet, |meeting| {
            meetings.push(meeting);
            None::<()>
        });
        meetings.sort_by_key(|meeting| meeting.arcs);

        // Two sides that run together meet only where one of them ends.
        let sides_of = |meeting: &Meeting| meeting.arcs.map(|piece| places[piece].0);
        let together: HashSet<[usize; 2]> = meetings.iter().filter(|meeting| meeting.overlap).map(sides_of).collect();
        for meeting in &meetings {
            let (pair, tolerance) = (sides_of(meeting), self.tolerance);
            let is_end = |p: Point| {
                pair.iter().flat_map(|&side| sides[side].1.arc.ends).any(|end| distance(end, p) <= 2.0 * tolerance)
            };
            for &p in meeting.points.iter().filter(|&&p| !together.contains(&pair) || is_end(p)) {
                let point = self.point_at(arcs[meeting.arcs[0]].project(p));
                for piece in meeting.arcs {
                    let (side, [from, to]) = places[piece];
                    self.stops[side].push((from + (to - from) * arcs[piece].share_of(p), point));
                }
            }
        }
    }

    /// The point that is at `p`, which is a new one unless another is near.
    fn point_at(&mut self, p: Point) -> usize {
        let own @ [i, j] = square(p, self.tolerance);
        let around = (-2..=2).flat_map(|di| (-2..=2).map(move |dj| [i + di, j + dj]));
        let near = around.filter_map(|square| self.squares.get(&square)).flatten().copied();
        near.filter(|&point| distance(self.points[point], p) <= 2.0 * self.tolerance).min().unwrap_or_else(|| {
            self.squares.entry(own).or_default().push(self.points.len());
            self.points.push(p);
            self.points.len() - 1
        })
    }
}

fn square(p: Point, width: f64) -> [i64; 2] {
    p.map(|x| (x / width).floor() as i64)
}
