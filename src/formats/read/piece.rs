//! The lines and curves of a drawing, and the sides of a scene that they become.

use std::f64::consts::{FRAC_PI_2, TAU};

use common::geometry::{Bounds, Circle, Point, add, distance, distance_to_segment, dot, lerp, norm, scale};
use common::scene::{CurveText, Shape, ShapeSide, Text};

#[derive(Clone, PartialEq)]
pub struct Piece {
    pub ends: [Point; 2],
    pub course: Course,
}

/// How a piece gets from one end to the other.
#[derive(Clone, PartialEq)]
pub enum Course {
    Straight,
    /// A cubic Bézier curve with these two control points.
    Bezier([Point; 2]),
    /// center + axes[0] cos t + axes[1] sin t, for t between the two angles.
    Elliptical {
        center: Point,
        axes: [Point; 2],
        angles: [f64; 2],
    },
}

impl Piece {
    pub fn line(ends: [Point; 2]) -> Self {
        Self { ends, course: Course::Straight }
    }

    /// It is a line if the control points are on one.
    pub fn bezier([from, first, second, to]: [Point; 4]) -> Self {
        let is_straight =
            [first, second].iter().all(|&p| distance_to_segment(p, from, to) <= 1e-9 * distance(from, to));
        Self { ends: [from, to], course: if is_straight { Course::Straight } else { Course::Bezier([first, second]) } }
    }

    pub fn is_straight(&self) -> bool {
        self.course == Course::Straight
    }

    pub fn reversed(&self) -> Self {
        let course = match self.course {
            Course::Straight => Course::Straight,
            Course::Bezier([first, second]) => Course::Bezier([second, first]),
            Course::Elliptical { center, axes, angles: [from, to] } => {
                Course::Elliptical { center, axes, angles: [to, from] }
            }
        };
        Self { ends: [self.ends[1], self.ends[0]], course }
    }

    /// Its image under an affine map, which is given by what it does to points and to vectors.
    pub fn mapped(&self, point: impl Fn(Point) -> Point, vector: impl Fn(Point) -> Point) -> Self {
        let course = match self.course {
            Course::Straight => Course::Straight,
            Course::Bezier(controls) => Course::Bezier(controls.map(&point)),
            Course::Elliptical { center, axes, angles } => {
                Course::Elliptical { center: point(center), axes: axes.map(vector), angles }
            }
        };
        Self { ends: self.ends.map(point), course }
    }

    /// The vertices of a polyline along it, without the last. A curve takes `steps` for each quarter of a turn or so.
    pub fn vertices(&self, steps: usize) -> impl Iterator<Item = Point> {
        let count = match self.course {
            Course::Straight => 1,
            Course::Bezier(_) => steps,
            Course::Elliptical { angles: [from, to], .. } => steps * ((to - from).abs() / FRAC_PI_2).round() as usize,
        };
        let count = if self.is_straight() { count } else { count.max(steps) };
        [self.ends[0]].into_iter().chain((1..count).map(move |k| self.at(k as f64 / count as f64)))
    }

    fn at(&self, share: f64) -> Point {
        let [from, to] = self.ends;
        match self.course {
            Course::Straight => lerp(from, to, share),
            Course::Bezier([first, second]) => {
                let [a, b, c] = [(from, first), (first, second), (second, to)].map(|(p, q)| lerp(p, q, share));
                lerp(lerp(a, b, share), lerp(b, c, share), share)
            }
            Course::Elliptical { center, axes: [u, v], angles: [start, end] } => {
                let (sin, cos) = (start + share * (end - start)).sin_cos();
                add(center, add(scale(u, cos), scale(v, sin)))
            }
        }
    }

    fn circle(&self) -> Option<Circle> {
        let Course::Elliptical { center, axes: [u, v], .. } = self.course else { return None };
        let is_round = (dot(u, u) - dot(v, v)).abs().max(dot(u, v).abs()) <= 1e-12 * dot(u, u);
        is_round.then(|| Circle { center, radius: norm(u) })
    }

    fn side(&self) -> ShapeSide {
        let [from, to] = self.ends;
        let curve = |terms: &[(Point, &str)], range: [f64; 2]| {
            let t = range.map(|t| Text(if t == TAU { "2π".to_owned() } else { t.to_string() }));
            ShapeSide::Curve(CurveText { curve: [0, 1].map(|axis| formula(terms, axis)), t })
        };
        match self.course {
            Course::Straight => ShapeSide::Line(self.ends),
            Course::Bezier([first, second]) => {
                let terms = [(from, "*(1-t)^3"), (first, "*3t*(1-t)^2"), (second, "*3t^2*(1-t)"), (to, "*t^3")];
                curve(&terms, [0.0, 1.0])
            }
            Course::Elliptical { .. } if self.circle().is_some() && from != to => {
                ShapeSide::Arc([from, self.at(0.5), to])
            }
            Course::Elliptical { center, axes: [u, v], angles } => {
                curve(&[(center, ""), (u, "*cos(t)"), (v, "*sin(t)")], angles)
            }
        }
    }
}

/// Roughly, for a curve.
pub fn bounds<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> Bounds {
    Bounds::of(pieces.into_iter().flat_map(|piece| piece.vertices(4).chain([piece.ends[1]])))
}

/// The shape of a closed chain.
pub fn shape(pieces: &[Piece]) -> Shape {
    match (pieces, pieces.first().and_then(Piece::circle)) {
        ([_], Some(circle)) => Shape::Circle(circle),
        _ if pieces.iter().all(Piece::is_straight) => {
            Shape::Polygon(pieces.iter().map(|piece| piece.ends[0]).collect())
        }
        _ => Shape::Sides(pieces.iter().map(Piece::side).collect()),
    }
}

/// One coordinate of a sum of points, each times a function of t.
fn formula(terms: &[(Point, &str)], axis: usize) -> Text {
    let terms = terms.iter().filter(|(point, _)| point[axis] != 0.0);
    let terms: Vec<String> = terms.map(|(point, factor)| format!("{}{factor}", point[axis])).collect();
    Text(if terms.is_empty() { "0".to_owned() } else { terms.join(" + ").replace("+ -", "- ") })
}
