//! A polygon, a chain of sides or a slit, as vertices with a side after each. This is the form in which they are edited.

use super::domain::{CurveText, Parameters, Shape, ShapeSide};
use crate::contour::{Arc, Curve, Side};
use crate::geometry::{Bounds, Circle, Point, add, distance, lerp, scale, sub};
use crate::scene::{Text, tidy};

/// Points this near, as a share of their shape's size, differ only by the rounding of a formula's digits.
pub(super) const SAME_POINT: f64 = 1e-10;

#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    pub vertices: Vec<Point>,
    /// How the side after each vertex runs. The last vertex of an open chain has none.
    pub courses: Vec<Course>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Course {
    Straight,
    /// An arc of a circle through this point.
    Through(Point),
    Typed(CurveText),
}

impl Chain {
    /// `None` for a circle. The vertices at the ends of a typed curve are where its formulas put them.
    pub fn of(shape: &Shape, is_closed: bool, parameters: &Parameters) -> Option<Self> {
        let sides = match shape {
            Shape::Circle(_) => return None,
            Shape::Polygon(vertices) => {
                let courses = vec![Course::Straight; vertices.len().saturating_sub(usize::from(!is_closed))];
                return Some(Self { vertices: vertices.clone(), courses });
            }
            Shape::Sides(sides) => sides,
        };
        let read = |side: &ShapeSide| match side {
            ShapeSide::Line(ends) => (Course::Straight, Some(*ends)),
            &ShapeSide::Arc([from, via, to]) => (Course::Through(via), Some([from, to])),
            ShapeSide::Curve(text) => (Course::Typed(text.clone()), ends_of(text, parameters)),
        };
        let (courses, ends): (Vec<_>, Vec<_>) = sides.iter().map(read).unzip();
        let size = Bounds::of(ends.iter().flatten().flatten()).diameter();
        let vertex = |k: usize| {
            let before = (k + sides.len() - 1) % sides.len();
            let (start, end) = (ends[k].map(|ends| ends[0]), ends[before].map(|ends| ends[1]));
            // A formula places the vertex, unless it only rounds the point that its neighbour has.
            let is_same = start.zip(end).is_some_and(|(start, end)| distance(start, end) <= SAME_POINT * size);
            let is_typed = |side: usize| matches!(courses[side], Course::Typed(_));
            let takes_end = is_typed(if is_same { k } else { before });
            if takes_end { end.or(start) } else { start.or(end) }.unwrap_or_default()
        };
        Some(Self { vertices: (0..sides.len()).map(vertex).collect(), courses })
    }

    /// A polygon if every side is straight.
    pub fn into_shape(self) -> Shape {
        if self.courses.iter().all(|course| *course == Course::Straight) {
            return Shape::Polygon(self.vertices);
        }
        let side = |(side, course): (usize, &Course)| match (course, self.ends(side)) {
            (Course::Straight, ends) => ShapeSide::Line(ends),
            (&Course::Through(via), [from, to]) => ShapeSide::Arc([from, via, to]),
            (Course::Typed(text), _) => ShapeSide::Curve(text.clone()),
        };
        Shape::Sides(self.courses.iter().enumerate().map(side).collect())
    }

    pub fn ends(&self, side: usize) -> [Point; 2] {
        [self.vertices[side], self.vertices[(side + 1) % self.vertices.len()]]
    }

    /// The sides that meet at a vertex.
    fn sides_at(&self, vertex: usize) -> impl Iterator<Item = usize> + use<> {
        let (count, sides) = (self.vertices.len(), self.courses.len());
        [(vertex + count - 1) % count, vertex].into_iter().filter(move |&side| side < sides)
    }

    /// Whether a vertex is the end of a typed curve, and so is where the formulas put it.
    pub fn is_fixed(&self, vertex: usize) -> bool {
        self.sides_at(vertex).any(|side| matches!(self.courses[side], Course::Typed(_)))
    }

    /// Whether enough would be left of it without one vertex.
    pub fn can_lose(&self, vertex: usize) -> bool {
        let (count, at_vertex) = (self.vertices.len(), self.sides_at(vertex).collect::<Vec<_>>());
        let keeps_a_curve =
            (0..self.courses.len()).any(|side| !at_vertex.contains(&side) && self.courses[side] != Course::Straight);
        vertex < count && count > if self.courses.len() < count || keeps_a_curve { 2 } else { 3 }
    }

    /// A lone typed curve whose ends are apart is closed by a straight side, which goes when they meet again.
    pub(super) fn close(&mut self, parameters: &Parameters) {
        let ([Course::Typed(text)] | [Course::Typed(text), Course::Straight]) = &self.courses[..] else { return };
        let Some((curve, ends @ [from, to])) = text.read("", parameters).ok().zip(ends_of(text, parameters)) else {
            return;
        };
        let size = distance(from, curve.at(curve.range[0].midpoint(curve.range[1])));
        let count = if distance(from, to) > 1e-4 * size { 2 } else { 1 };
        self.courses.resize(count, Course::Straight);
        self.vertices = ends[..count].to_vec();
    }

    /// Arcs that end at the vertex keep their shape.
    pub(super) fn move_vertex(&mut self, vertex: usize, to: Point) {
        if vertex >= self.vertices.len() || self.is_fixed(vertex) {
            return;
        }
        let bulges: Vec<_> = self.sides_at(vertex).filter_map(|side| Some((side, self.bulge(side)?))).collect();
        self.vertices[vertex] = to;
        bulges.into_iter().for_each(|(side, bulge)| self.set_bulge(side, bulge));
    }

    /// A chain with a typed curve stays where it is.
    pub(super) fn shift(&mut self, by: Point) {
        if !self.courses.iter().any(|course| matches!(course, Course::Typed(_))) {
            let vias = self
                .courses
                .iter_mut()
                .filter_map(|course| if let Course::Through(via) = course { Some(via) } else { None });
            self.vertices.iter_mut().chain(vias).for_each(|point| *point = add(*point, by).map(tidy));
        }
    }

    /// Splits a side in two. Returns false for a typed curve, which stays whole.
    pub(super) fn insert_vertex(&mut self, side: usize, at: Point) -> bool {
        let halves = match self.courses.get(side) {
            Some(Course::Straight) => [Course::Straight, Course::Straight],
            Some(&Course::Through(via)) => {
                let [from, to] = self.ends(side);
                let whole = Side::new(None, Arc::through([from, via, to]));
                let share = whole.nearest(at).0;
                [share / 2.0, share.midpoint(1.0)].map(|share| Course::Through(whole.arc.point(share).map(tidy)))
            }
            _ => return false,
        };
        self.vertices.insert(side + 1, at);
        self.courses.splice(side..=side, halves);
        true
    }

    /// The two sides at the vertex become one straight side.
    pub(super) fn remove_vertex(&mut self, vertex: usize) {
        self.sides_at(vertex).for_each(|side| self.courses[side] = Course::Straight);
        self.courses.remove(vertex.min(self.courses.len() - 1));
        self.vertices.remove(vertex);
    }

    /// The middle of a side that is straight or an arc.
    pub fn middle(&self, side: usize) -> Point {
        match (&self.courses[side], self.ends(side)) {
            (&Course::Through(via), [from, to]) => Arc::through([from, via, to]).point(0.5),
            (_, [from, to]) => lerp(from, to, 0.5),
        }
    }

    /// How far the middle of an arc is to the right of its chord, in half chords. A semicircle has ±1.
    pub fn bulge(&self, side: usize) -> Option<f64> {
        let chord = Arc::segment(self.ends(side));
        let bulge = -2.0 * chord.height_over_chord(self.middle(side)) / chord.chord();
        matches!(self.courses[side], Course::Through(_)).then_some(bulge).filter(|bulge| bulge.is_finite())
    }

    pub fn set_bulge(&mut self, side: usize, bulge: f64) {
        let [from, to] = self.ends(side);
        let [x, y] = scale(sub(to, from), bulge / 2.0);
        self.courses[side] = Course::Through(add(lerp(from, to, 0.5), [y, -x]).map(tidy));
    }

    /// Formulas for a side as it now runs, to start typing from.
    pub fn as_typed(&self, side: usize) -> CurveText {
        let [from, to] = self.ends(side);
        let sum = |constant, factor, term| sum(constant, factor, term, distance(from, to));
        let arc = match &self.courses[side] {
            Course::Typed(text) => return text.clone(),
            Course::Straight => Arc::segment([from, to]),
            &Course::Through(via) => Arc::through([from, via, to]),
        };
        let t = arc.span.map(|t| Text(rounded(t, 1.0).to_string()));
        let curve = match arc.curve {
            Curve::Circle(circle) => {
                [(0, "cos(t)"), (1, "sin(t)")].map(|(axis, term)| sum(circle.center[axis], circle.radius, term))
            }
            _ => [0, 1].map(|axis| sum(from[axis], to[axis] - from[axis], "t")),
        };
        CurveText { curve, t }
    }
}

impl CurveText {
    pub fn of_circle(Circle { center, radius }: Circle) -> Self {
        let curve = [(0, "cos(t)"), (1, "sin(t)")].map(|(axis, term)| sum(center[axis], radius, term, radius));
        Self { curve, t: ["0".into(), "2π".into()] }
    }
}

/// The formula `constant + factor term`, as a person would type it for a shape of this size.
fn sum(constant: f64, factor: f64, term: &str, size: f64) -> Text {
    let (constant, weight) = (rounded(constant, size), rounded(factor, size).abs());
    let term = if weight == 1.0 { term.to_owned() } else { format!("{weight} {term}") };
    Text(match (constant, weight) {
        (_, 0.0) => constant.to_string(),
        (0.0, _) => format!("{}{term}", if factor < 0.0 { "-" } else { "" }),
        _ => format!("{constant} {} {term}", if factor < 0.0 { '-' } else { '+' }),
    })
}

/// To the twelfth digit of `size`.
fn rounded(value: f64, size: f64) -> f64 {
    let step = 10_f64.powf(size.log10().floor() - 11.0);
    if step > 0.0 { tidy((value / step).round() * step) + 0.0 } else { value }
}

fn ends_of(text: &CurveText, parameters: &Parameters) -> Option<[Point; 2]> {
    let curve = text.read("", parameters).ok()?;
    let [from, to] = curve.range.map(|t| curve.try_at(t).ok());
    let (ends, middle) = ([from?, to?], curve.at(curve.range[0].midpoint(curve.range[1])));
    // sin π is not quite 0.
    let round_off = 1e-14 * (distance(ends[0], middle) + distance(ends[0], ends[1]));
    Some(ends.map(|end| end.map(|x| if x.abs() < round_off { 0.0 } else { tidy(x) })))
}
