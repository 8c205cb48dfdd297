//! Polygons and circles.

use std::f64::consts::{PI, TAU};

use super::{Bounds, Circle, Point, Shape, add, cross, distance, norm, orientation, scale, sub};

/// A side of a polygon, of non-zero length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    pub ends: [Point; 2],
    /// Side k runs from the k-th vertex as the user listed them, counted from 1, to the next.
    pub number: usize,
}

impl Shape {
    pub fn contains(&self, p: Point) -> bool {
        match self {
            Self::Polygon(vertices) => ring(vertices).map(|ends| winding(ends, p)).sum::<i32>() != 0,
            Self::Circle(circle) => distance(p, circle.center) <= circle.radius,
        }
    }

    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Polygon(vertices) => Bounds::of(vertices),
            Self::Circle(circle) => circle.bounds(),
        }
    }

    pub fn area(&self) -> f64 {
        match self {
            Self::Polygon(vertices) => signed_area(vertices).abs(),
            Self::Circle(circle) => PI * circle.radius * circle.radius,
        }
    }

    pub fn perimeter(&self) -> f64 {
        match self {
            Self::Polygon(vertices) => ring(vertices).map(|[a, b]| distance(a, b)).sum(),
            Self::Circle(circle) => TAU * circle.radius,
        }
    }

    /// The vertices of a polygon that looks like the shape. The first is not repeated at the end.
    pub fn outline(&self) -> Vec<Point> {
        const CHORDS: u32 = 180;
        match self {
            Self::Polygon(vertices) => vertices.clone(),
            Self::Circle(circle) => (0..CHORDS).map(|k| circle.at(TAU * f64::from(k) / f64::from(CHORDS))).collect(),
        }
    }

    /// A polygon's sides in the user's order, once neighbours within `tolerance` have merged. A circle has none.
    pub fn sides(&self, tolerance: f64) -> Vec<Side> {
        let Self::Polygon(vertices) = self else { return Vec::new() };
        let mut corners: Vec<(Point, usize)> = Vec::new();
        for (number, &p) in (1..).zip(vertices) {
            match corners.last_mut() {
                Some(last) if distance(last.0, p) <= tolerance => last.1 = number,
                _ => corners.push((p, number)),
            }
        }
        while corners.len() > 1 && distance(corners[0].0, corners[corners.len() - 1].0) <= tolerance {
            corners.pop();
        }
        let side = |(&(a, number), &(b, _))| Side { ends: [a, b], number };
        corners.iter().zip(corners.iter().cycle().skip(1)).map(side).collect()
    }
}

impl Circle {
    pub fn bounds(&self) -> Bounds {
        Bounds::of([self.center]).grown(self.radius)
    }

    pub fn at(&self, angle: f64) -> Point {
        add(self.center, scale([angle.cos(), angle.sin()], self.radius))
    }

    /// The point of the circle that is nearest to `p`.
    pub fn project(&self, p: Point) -> Point {
        let ray = sub(p, self.center);
        if norm(ray) == 0.0 { self.at(0.0) } else { add(self.center, scale(ray, self.radius / norm(ray))) }
    }
}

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
