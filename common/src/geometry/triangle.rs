//! One triangle, given by its corners.

use crate::geometry::{Circle, Point, add, cross, distance, scale, squared_distance, sub};

/// The signed area: positive if the corners run anticlockwise, as they do in a mesh.
#[inline]
pub fn area([a, b, c]: [Point; 3]) -> f64 {
    cross(sub(b, a), sub(c, a)) / 2.0
}

/// The squared lengths of the sides opposite each corner.
#[inline]
pub fn squared_sides([a, b, c]: [Point; 3]) -> [f64; 3] {
    [squared_distance(b, c), squared_distance(c, a), squared_distance(a, b)]
}

/// h_K, the longest side.
pub fn diameter(corners: [Point; 3]) -> f64 {
    let [a, b, c] = squared_sides(corners);
    a.max(b).max(c).sqrt()
}

/// h_K/ρ_K, which is √3 for an equilateral triangle and more for any other.
pub fn shape_ratio(corners: [Point; 3]) -> f64 {
    diameter(corners) / (2.0 * inscribed_circle(corners).radius)
}

/// The angle opposite the longest side, in radians.
pub fn greatest_angle(corners: [Point; 3]) -> f64 {
    let [a, b, c] = squared_sides(corners);
    (4.0 * area(corners).abs()).atan2(a + b + c - 2.0 * a.max(b).max(c))
}

/// The inscribed circle, whose diameter is ρ_K.
pub fn inscribed_circle([a, b, c]: [Point; 3]) -> Circle {
    let perimeter = distance(b, c) + distance(c, a) + distance(a, b);
    let offset = add(scale(sub(b, a), distance(c, a) / perimeter), scale(sub(c, a), distance(a, b) / perimeter));
    Circle { center: add(a, offset), radius: 2.0 * area([a, b, c]).abs() / perimeter }
}

/// The weights of the corners that give `p`. They sum to 1, and none is negative inside the triangle.
pub fn barycentric([a, b, c]: [Point; 3], p: Point) -> [f64; 3] {
    let whole = area([a, b, c]);
    let (at_b, at_c) = (area([a, p, c]) / whole, area([a, b, p]) / whole);
    [1.0 - at_b - at_c, at_b, at_c]
}

/// Whether the triangle is degenerate or inverted: its signed area is negative, or too small to compute with.
pub fn is_flat(corners: [Point; 3]) -> bool {
    area(corners) <= 1e-14 * diameter(corners).powi(2)
}
