//! Vectors and segments of the plane.

use super::Point;

#[inline]
pub fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline]
pub fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub fn scale(p: Point, factor: f64) -> Point {
    [p[0] * factor, p[1] * factor]
}

#[inline]
pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline]
pub fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline]
pub fn norm(p: Point) -> f64 {
    dot(p, p).sqrt()
}

#[inline]
pub fn distance(a: Point, b: Point) -> f64 {
    norm(sub(a, b))
}

#[inline]
pub fn squared_distance(a: Point, b: Point) -> f64 {
    dot(sub(a, b), sub(a, b))
}

/// The point a fraction `t` of the way from `a` to `b`.
#[inline]
pub fn lerp(a: Point, b: Point, t: f64) -> Point {
    add(a, scale(sub(b, a), t))
}

/// The angle from `a` to `b`, from −π to π.
pub fn angle_between(a: Point, b: Point) -> f64 {
    cross(a, b).atan2(dot(a, b))
}

pub fn nearest_on_segment(p: Point, a: Point, b: Point) -> Point {
    let length2 = squared_distance(a, b);
    if length2 == 0.0 { a } else { lerp(a, b, (dot(sub(p, a), sub(b, a)) / length2).clamp(0.0, 1.0)) }
}

pub fn distance_to_segment(p: Point, a: Point, b: Point) -> f64 {
    distance(p, nearest_on_segment(p, a, b))
}

/// Positive if `a`, `b`, `c` turn anticlockwise, and zero if they are in line. The sign is exact.
pub fn orientation(a: Point, b: Point, c: Point) -> f64 {
    let [a, b, c] = [a, b, c].map(|[x, y]| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

/// Where two segments cross, each passing strictly between the ends of the other.
pub fn crossing([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Point> {
    let opposite = |s: f64, t: f64| (s > 0.0 && t < 0.0) || (s < 0.0 && t > 0.0);
    let (at_a, at_b) = (orientation(c, d, a), orientation(c, d, b));
    (opposite(at_a, at_b) && opposite(orientation(a, b, c), orientation(a, b, d)))
        .then(|| lerp(a, b, at_a / (at_a - at_b)))
}
