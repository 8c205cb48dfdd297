//! A piece of a line, of a circle or of any other curve: a whole side of a domain, or one edge of a mesh.

use std::f64::consts::TAU;
use std::rc::Rc;

use super::typed_curve::TypedCurve;
use crate::geometry::{
    Bounds, Circle, Point, add, angle_between, cross, distance, dot, lerp, nearest_on_segment, norm, orientation,
    scale, squared_distance, sub,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Curve {
    Line,
    /// Its parameter is the angle.
    Circle(Circle),
    /// The polynomial that passes through these points at equal steps from 0 to 1.
    Polynomial(Rc<[Point]>),
    Typed(Rc<TypedCurve>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arc {
    pub curve: Curve,
    /// The curve's parameter at each end.
    pub span: [f64; 2],
    /// They are kept, so that two arcs which meet have exactly one point in common.
    pub ends: [Point; 2],
}

impl Arc {
    pub fn segment(ends: [Point; 2]) -> Self {
        Self { curve: Curve::Line, span: [0.0, 1.0], ends }
    }

    /// The shorter way round a circle between two of its points.
    pub fn on_circle(circle: Circle, ends @ [from, to]: [Point; 2]) -> Self {
        let (start, sweep) = (circle.angle_of(from), angle_between(sub(from, circle.center), sub(to, circle.center)));
        Self { curve: Curve::Circle(circle), span: [start, start + sweep], ends }
    }

    /// The arc of a circle from the first point to the last, through the other. It is straight if they are in line.
    pub fn through(points @ [from, via, to]: [Point; 3]) -> Self {
        let turn = orientation(from, via, to);
        if turn.abs() <= 1e-7 * squared_distance(from, to) || from == to {
            return Self::segment([from, to]);
        }
        let mut arc = Self::on_circle(Circle::through(points), [from, to]);
        if (arc.span[1] - arc.span[0]) * turn < 0.0 {
            arc.span[1] += TAU.copysign(turn);
        }
        arc
    }

    /// The polynomial through some points, at equal steps of its parameter.
    pub fn polynomial(points: &[Point]) -> Self {
        Self { curve: Curve::Polynomial(points.into()), span: [0.0, 1.0], ends: [points[0], points[points.len() - 1]] }
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.curve, Curve::Line)
    }

    pub fn reversed(&self) -> Self {
        Self { curve: self.curve.clone(), span: [self.span[1], self.span[0]], ends: [self.ends[1], self.ends[0]] }
    }

    /// The curve's parameter, a share of the way through the span.
    pub fn parameter(&self, share: f64) -> f64 {
        if share == 1.0 { self.span[1] } else { self.span[0] + (self.span[1] - self.span[0]) * share }
    }

    /// The point a share of the way through the span.
    pub fn point(&self, share: f64) -> Point {
        match &self.curve {
            _ if share == 0.0 || share == 1.0 => self.ends[share as usize],
            Curve::Line => lerp(self.ends[0], self.ends[1], share),
            Curve::Circle(circle) => circle.at(self.parameter(share)),
            Curve::Polynomial(points) => interpolate(points, self.parameter(share)),
            Curve::Typed(curve) => curve.at(self.parameter(share)),
        }
    }

    /// The piece between two shares of the span.
    pub fn part(&self, shares: [f64; 2]) -> Self {
        let (span, ends) = (shares.map(|share| self.parameter(share)), shares.map(|share| self.point(share)));
        Self { curve: self.curve.clone(), span, ends }
    }

    pub fn chord(&self) -> f64 {
        distance(self.ends[0], self.ends[1])
    }
}

/// For a short arc: one that turns little, and so is the graph of a function over its chord.
impl Arc {
    /// The point about a fraction of the way along, at an even pace. A typed curve's own pace may be anything.
    pub fn at(&self, fraction: f64) -> Point {
        match &self.curve {
            Curve::Circle(circle) if fraction == 0.5 => circle.project(lerp(self.ends[0], self.ends[1], 0.5)),
            _ => self.point(self.share_at(fraction)),
        }
    }

    /// The share of the span at which [`Self::at`] finds its point.
    pub fn share_at(&self, fraction: f64) -> f64 {
        if matches!(self.curve, Curve::Typed(_)) { self.share_over(fraction) } else { fraction }
    }

    /// The share of the span at the point of the arc that is level with `p`, or at the nearer end.
    pub fn share_of(&self, p: Point) -> f64 {
        match &self.curve {
            Curve::Line => self.fraction(p).clamp(0.0, 1.0),
            Curve::Circle(Circle { center, .. }) => {
                let angle = angle_between(sub(self.ends[0], *center), sub(p, *center));
                (angle / (self.span[1] - self.span[0])).clamp(0.0, 1.0)
            }
            _ => self.share_over(self.fraction(p)),
        }
    }

    /// The point of the arc that is level with `p`, or the nearer end. If `p` is close, that is its nearest point.
    pub fn project(&self, p: Point) -> Point {
        match (&self.curve, self.share_of(p)) {
            (Curve::Line, _) => nearest_on_segment(p, self.ends[0], self.ends[1]),
            (Curve::Circle(circle), share) if 0.0 < share && share < 1.0 => circle.project(p),
            (_, share) => self.point(share),
        }
    }

    pub fn distance_to(&self, p: Point) -> f64 {
        distance(p, self.project(p))
    }

    /// How far `p` is to the left of the arc, which is continued beyond its ends.
    pub fn height(&self, p: Point) -> f64 {
        match &self.curve {
            Curve::Line => self.height_over_chord(p),
            Curve::Circle(circle) => {
                (circle.radius - distance(p, circle.center)) * (self.span[1] - self.span[0]).signum()
            }
            _ => self.height_over_chord(p) - self.height_over_chord(self.project(p)),
        }
    }

    /// How far `p` is to the left of the chord.
    pub fn height_over_chord(&self, p: Point) -> f64 {
        cross(sub(self.ends[1], self.ends[0]), sub(p, self.ends[0])) / self.chord()
    }

    /// The fraction of the chord at the foot of the perpendicular from `p`.
    pub fn fraction(&self, p: Point) -> f64 {
        let [from, to] = self.ends;
        dot(sub(p, from), sub(to, from)) / squared_distance(from, to)
    }

    /// Whether `p` lies between the arc and its chord.
    pub fn cuts_off(&self, p: Point) -> bool {
        let is_near = (0.0..=1.0).contains(&self.fraction(p)) && self.height_over_chord(p).abs() < self.chord();
        !self.is_straight() && is_near && (self.height_over_chord(p) >= 0.0) != (self.height(p) >= 0.0)
    }

    /// The unit tangent at a fraction of the way along.
    pub fn tangent(&self, fraction: f64) -> Point {
        const STEP: f64 = 1e-3;
        let along = match &self.curve {
            Curve::Line => sub(self.ends[1], self.ends[0]),
            Curve::Circle(_) => {
                let (sine, cosine) = self.parameter(fraction).sin_cos();
                scale([-sine, cosine], self.span[1] - self.span[0])
            }
            _ => {
                // The slope of the parabola through three points nearby, all within the arc.
                let middle = fraction.clamp(STEP, 1.0 - STEP);
                let [before, here, after] = [middle - STEP, middle, middle + STEP].map(|t| self.at(t.min(1.0)));
                let bend = sub(sub(after, here), sub(here, before));
                add(scale(sub(after, before), 0.5), scale(bend, (fraction - middle) / STEP))
            }
        };
        scale(along, norm(along).recip())
    }

    /// The unit normal to the right, at the point of the arc that is level with `p`.
    pub fn normal(&self, p: Point) -> Point {
        let is_typed = matches!(self.curve, Curve::Typed(_));
        let [x, y] = self.tangent(if is_typed { self.fraction(p).clamp(0.0, 1.0) } else { self.share_of(p) });
        [y, -x]
    }

    /// The two arcs on either side of a point of this one.
    pub fn split_at(&self, p: Point) -> [Self; 2] {
        let ([from, to], middle) = (self.ends, self.parameter(self.share_of(p)));
        [([self.span[0], middle], [from, p]), ([middle, self.span[1]], [p, to])].map(|(span, ends)| Self {
            curve: self.curve.clone(),
            span,
            ends,
        })
    }

    /// `count` + 1 points along it, or only its ends if it is straight.
    pub fn points(&self, count: u32) -> impl Iterator<Item = Point> + use<'_> {
        let count = if self.is_straight() { 1 } else { count };
        (0..=count).map(move |step| self.at(f64::from(step) / f64::from(count)))
    }

    /// A box that surely holds it.
    pub fn reach(&self) -> Bounds {
        Bounds::of(self.ends).grown(if self.is_straight() { 0.0 } else { 0.15 * self.chord() })
    }

    /// The share of the span at which the arc passes over a fraction of its chord, by the Illinois method.
    fn share_over(&self, fraction: f64) -> f64 {
        if !(0.0 < fraction && fraction < 1.0) {
            return f64::from(fraction >= 1.0);
        }
        let precision = 1e-15 + Bounds::of(self.ends).round_off() / self.chord() / 4.0;
        let (mut old, mut new) = ((0.0, -fraction), (1.0, 1.0 - fraction));
        for _ in 0..100 {
            let share = (old.0 * new.1 - new.0 * old.1) / (new.1 - old.1);
            let miss = self.fraction(self.point(share)) - fraction;
            if miss.is_nan() || miss.abs() <= precision || share == new.0 {
                return share;
            }
            old = if miss * new.1 < 0.0 { new } else { (old.0, old.1 / 2.0) };
            new = (share, miss);
        }
        new.0
    }
}

/// Lagrange's formula. It is summed about the first point, so an offset costs no digits.
fn interpolate(points: &[Point], t: f64) -> Point {
    let steps = t * (points.len() - 1) as f64;
    let weight = |i: usize| {
        let others = (0..points.len()).filter(|&j| j != i);
        others.map(|j| (steps - j as f64) / (i as f64 - j as f64)).product::<f64>()
    };
    add(points[0], (1..points.len()).fold([0.0; 2], |sum, i| add(sum, scale(sub(points[i], points[0]), weight(i)))))
}
