//! Checks that a domain is valid: its curves neither cross nor touch, and every hole is inside the outline.

use super::{
    Bounds, BoxTree, Circle, Domain, Point, Shape, cross, crossing, distance, distance_to_segment, dot, lerp,
    nearest_on_segment, orientation, squared_distance, sub,
};
use crate::message::{Message, Place, Refusal, msg};

/// The most vertices in a domain, a circle counting as one.
pub const MAX_VERTICES: usize = 10_000;

/// A side of a polygon, or a whole circle.
#[derive(Clone, Copy)]
enum Curve {
    Segment([Point; 2]),
    Circle(Circle),
}

impl Domain {
    /// Refuses what cannot be meshed, with a [`Place`] that shows where.
    pub fn check(&self) -> Result<(), Refusal> {
        self.shapes().enumerate().try_for_each(|(index, shape)| check_numbers(index, shape))?;
        let bounds = self.bounds();
        let is_point = matches!(self.outer, Shape::Polygon(_)) && bounds.size() == [0.0; 2];
        if !is_point && !bounds.is_computable() {
            return Err(Refusal::new("domain.outer", msg!("domain.scale")));
        }
        let tolerance = self.tolerance();
        let mut curves = Vec::new();
        for (index, shape) in self.shapes().enumerate() {
            curves.extend(curves_of(index, shape, tolerance)?.into_iter().map(|curve| (index, curve)));
            if curves.len() > MAX_VERTICES {
                return Err(Refusal::new("domain", msg!("domain.too-many-vertices", limit = MAX_VERTICES)));
            }
        }
        check_apart(&curves, tolerance / 10.0)?;
        self.check_holes()
    }

    /// Since no two shapes meet, one point of a hole tells where all of it lies.
    fn check_holes(&self) -> Result<(), Refusal> {
        let bounds: Vec<Bounds> = self.holes.iter().map(Shape::bounds).collect();
        let tree = BoxTree::new(bounds.len(), |k| bounds[k]);
        for (k, hole) in self.holes.iter().enumerate() {
            let p = match hole {
                Shape::Polygon(vertices) => vertices[0],
                Shape::Circle(circle) => circle.at(0.0),
            };
            if !self.outer.contains(p) {
                return Err(refuse_shape(k + 1, hole, msg!("domain.hole-outside", hole = k + 1)));
            }
            let around = |other: usize| {
                (other != k && bounds[other].contains(p) && self.holes[other].contains(p)).then_some(other)
            };
            if let Some(other) = tree.find(Bounds::of([p]), around) {
                return Err(refuse_shape(k + 1, hole, msg!("domain.hole-nested", hole = k + 1, other = other + 1)));
            }
        }
        Ok(())
    }
}

fn check_numbers(index: usize, shape: &Shape) -> Result<(), Refusal> {
    let usable = |p: &Point| p.iter().all(|x| x.abs() <= 1e120);
    let fault = match shape {
        Shape::Polygon(vertices) if vertices.len() < 3 => "domain.too-few-vertices",
        Shape::Polygon(vertices) if !vertices.iter().all(usable) => "domain.not-finite",
        Shape::Circle(circle) if !usable(&circle.center) || !usable(&[circle.radius; 2]) => "domain.not-finite",
        Shape::Circle(circle) if circle.radius <= 0.0 => "domain.radius",
        _ => return Ok(()),
    };
    Err(Refusal::new(field(index), msg!(fault, shape = title(index))))
}

/// The curves of a shape that has an area.
fn curves_of(index: usize, shape: &Shape, tolerance: f64) -> Result<Vec<Curve>, Refusal> {
    let sides = shape.sides(tolerance);
    let flat = match shape {
        Shape::Circle(circle) if circle.radius > 10.0 * tolerance => return Ok(vec![Curve::Circle(*circle)]),
        Shape::Circle(_) => true,
        Shape::Polygon(vertices) => sides.len() < 3 || in_line(vertices, tolerance),
    };
    if flat {
        return Err(refuse_shape(index, shape, msg!("domain.no-area", shape = title(index))));
    }
    Ok(sides.iter().map(|side| Curve::Segment(side.ends)).collect())
}

fn in_line(vertices: &[Point], tolerance: f64) -> bool {
    let a = vertices[0];
    let farther = |b: Point, &p: &Point| if squared_distance(a, p) > squared_distance(a, b) { p } else { b };
    let b = vertices.iter().fold(a, farther);
    vertices.iter().all(|&p| orientation(a, b, p).abs() <= tolerance * distance(a, b))
}

/// Refuses two curves that come within `gap`, except at the vertex that consecutive sides share.
fn check_apart(curves: &[(usize, Curve)], gap: f64) -> Result<(), Refusal> {
    let bounds: Vec<Bounds> = curves.iter().map(|(_, curve)| curve.bounds().grown(gap)).collect();
    let tree = BoxTree::new(curves.len(), |k| bounds[k]);
    for (k, &(shape, curve)) in curves.iter().enumerate() {
        let meeting = tree.find(bounds[k], |j| {
            if j >= k || !bounds[j].meets(&bounds[k]) {
                return None;
            }
            let closes = (j == 0 || curves[j - 1].0 != shape) && curves.get(k + 1).is_none_or(|next| next.0 != shape);
            let point = match (curves[j], curve) {
                ((other, Curve::Segment([a, b])), Curve::Segment([_, c])) if other == shape && j + 1 == k => {
                    fold(a, b, c, gap)
                }
                ((other, Curve::Segment([b, c])), Curve::Segment([a, _])) if other == shape && closes => {
                    fold(a, b, c, gap)
                }
                ((_, other), _) => curve.meets(other, gap),
            };
            point.map(|point| (curves[j], point))
        });
        if let Some(((other_shape, other), point)) = meeting {
            let message = if other_shape == shape {
                msg!("domain.meets-itself", shape = title(shape), point = point)
            } else {
                msg!("domain.shapes-meet", shape = title(shape), other = title(other_shape), point = point)
            };
            let place = Place::Plane { points: vec![point], paths: vec![other.path(), curve.path()] };
            return Err(Refusal::new(field(shape), message).at(place));
        }
    }
    Ok(())
}

/// Where the path `a`, `b`, `c` runs back over itself.
fn fold(a: Point, b: Point, c: Point, gap: f64) -> Option<Point> {
    let turns_back = dot(sub(a, b), sub(c, b)) > 0.0;
    [(c, a), (a, c)].into_iter().find(|&(p, end)| turns_back && distance_to_segment(p, b, end) <= gap).map(|(p, _)| p)
}

impl Curve {
    fn bounds(self) -> Bounds {
        match self {
            Self::Segment(ends) => Bounds::of(ends),
            Self::Circle(circle) => circle.bounds(),
        }
    }

    fn path(self) -> Vec<Point> {
        match self {
            Self::Segment(ends) => ends.to_vec(),
            Self::Circle(circle) => closed_path(&Shape::Circle(circle)),
        }
    }

    /// A point where the curves cross or come within `gap`.
    fn meets(self, other: Self, gap: f64) -> Option<Point> {
        match (self, other) {
            (Self::Segment(s), Self::Segment(t)) if is_to_one_side(t, s, gap) => None,
            (Self::Segment(s), Self::Segment(t)) => crossing(s, t).or_else(|| {
                let touching = |ends: [Point; 2], [a, b]: [Point; 2]| {
                    ends.into_iter().find(|&p| distance_to_segment(p, a, b) <= gap)
                };
                touching(s, t).or_else(|| touching(t, s))
            }),
            (Self::Segment(ends), Self::Circle(circle)) | (Self::Circle(circle), Self::Segment(ends)) => {
                segment_meets_circle(ends, circle, gap)
            }
            (Self::Circle(first), Self::Circle(second)) => circles_meet(first, second, gap),
        }
    }
}

/// Whether both `ends` are well clear of the line through `a` and `b`, on the same side. This settles most pairs.
fn is_to_one_side(ends: [Point; 2], [a, b]: [Point; 2], gap: f64) -> bool {
    let along = sub(b, a);
    let (p, q) = (cross(along, sub(ends[0], a)), cross(along, sub(ends[1], a)));
    let margin = 2.0 * gap * (along[0].abs() + along[1].abs());
    (p > margin && q > margin) || (p < -margin && q < -margin)
}

fn segment_meets_circle([a, b]: [Point; 2], circle: Circle, gap: f64) -> Option<Point> {
    let Circle { center, radius } = circle;
    let near = nearest_on_segment(center, a, b);
    let far = if distance(a, center) > distance(b, center) { a } else { b };
    if distance(near, center) > radius + gap || distance(far, center) < radius - gap {
        return None;
    }
    // |near + t (far − near) − center| = radius
    let length = distance(near, far);
    let along = dot(sub(near, center), sub(far, near)) / length;
    let step = (along * along + radius * radius - squared_distance(near, center)).max(0.0).sqrt() - along;
    Some(if length > 0.0 { lerp(near, far, (step / length).clamp(0.0, 1.0)) } else { near })
}

fn circles_meet(first: Circle, second: Circle, gap: f64) -> Option<Point> {
    let (r, s, d) = (first.radius, second.radius, distance(first.center, second.center));
    if d > r + s + gap || d < (r - s).abs() - gap {
        return None;
    }
    let [x, y] = sub(second.center, first.center);
    let cosine = if d > 0.0 { (r * r + d * d - s * s) / (2.0 * r * d) } else { 1.0 };
    Some(first.at(y.atan2(x) + cosine.clamp(-1.0, 1.0).acos()))
}

fn refuse_shape(index: usize, shape: &Shape, message: Message) -> Refusal {
    Refusal::new(field(index), message).at(Place::Plane { points: Vec::new(), paths: vec![closed_path(shape)] })
}

fn closed_path(shape: &Shape) -> Vec<Point> {
    let mut path = shape.outline();
    path.extend(path.first().copied());
    path
}

fn field(index: usize) -> String {
    if index == 0 { "domain.outer".to_owned() } else { format!("domain.holes.{}", index - 1) }
}

fn title(index: usize) -> Message {
    if index == 0 { msg!("domain.the-outline") } else { msg!("domain.the-hole", number = index) }
}
