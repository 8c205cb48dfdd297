//! Polygons.

use super::{Point, cross, orientation, sub};

/// Positive if the vertices run anticlockwise. It is summed about the first of them, so an offset costs no digits.
pub fn signed_area(vertices: &[Point]) -> f64 {
    ring(vertices).map(|[a, b]| cross(sub(a, vertices[0]), sub(b, vertices[0]))).sum::<f64>() / 2.0
}

/// A segment's share in the winding number about `p`: ±1 if it crosses the ray from `p` to the right.
pub fn winding([a, b]: [Point; 2], p: Point) -> i32 {
    match (a[1] <= p[1], b[1] <= p[1]) {
        (true, false) if orientation(a, b, p) > 0.0 => 1,
        (false, true) if orientation(a, b, p) < 0.0 => -1,
        _ => 0,
    }
}

fn ring(vertices: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}
