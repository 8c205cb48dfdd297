//! One shape of a domain, as a chain of sides.

use std::f64::consts::{PI, TAU};

use super::arc::{Arc, Curve};
use super::side::Side;
use crate::geometry::{Bounds, Circle, Point, distance, signed_area, winding};

/// Each side starts where the one before ends. Except in a slit, the last ends where the first starts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contour {
    pub sides: Vec<Side>,
}

impl Contour {
    /// Anticlockwise from the right.
    pub fn circle(circle: Circle) -> Self {
        let arc = Arc { curve: Curve::Circle(circle), span: [0.0, TAU], ends: [circle.at(0.0); 2] };
        Self { sides: vec![Side::new(None, arc)] }
    }

    /// A polygon, or an open polyline. Neighbouring vertices within `tolerance` merge.
    pub fn through(vertices: &[Point], is_closed: bool, tolerance: f64) -> Self {
        let mut corners: Vec<(Point, usize)> = Vec::new();
        for (number, &p) in vertices.iter().enumerate() {
            match corners.last_mut() {
                Some(last) if distance(last.0, p) <= tolerance => last.1 = number,
                _ => corners.push((p, number)),
            }
        }
        if is_closed {
            while corners.len() > 1 && distance(corners[0].0, corners[corners.len() - 1].0) <= tolerance {
                corners.pop();
            }
            corners.extend(corners.first().copied().filter(|_| corners.len() > 1));
        }
        let side = |pair: &[(Point, usize)]| Side::new(Some(pair[0].1), Arc::segment([pair[0].0, pair[1].0]));
        Self { sides: corners.windows(2).map(side).collect() }
    }

    pub fn as_circle(&self) -> Option<Circle> {
        match self.sides[..] {
            [Side { number: None, arc: Arc { curve: Curve::Circle(circle), .. }, .. }] => Some(circle),
            _ => None,
        }
    }

    pub fn is_curved(&self) -> bool {
        self.sides.iter().any(|side| !side.arc.is_straight())
    }

    pub fn reversed(&self) -> Self {
        let mut sides: Vec<Side> = self.sides.iter().rev().map(Side::reversed).collect();
        if self.as_circle().is_some() {
            sides[0].arc.span = [0.0, -self.sides[0].arc.span[1]];
        }
        Self { sides }
    }

    /// The short arcs of all its sides.
    pub fn pieces(&self) -> impl Iterator<Item = Arc> + use<'_> {
        self.sides.iter().flat_map(|side| side.pieces().map(|(_, arc)| arc))
    }

    /// A polyline that looks like it.
    pub fn path(&self) -> Vec<Point> {
        let mut path: Vec<Point> = self.sides.iter().flat_map(Side::path).collect();
        path.dedup();
        path
    }

    pub fn bounds(&self) -> Bounds {
        match self.as_circle() {
            Some(circle) => circle.bounds(),
            None if self.is_curved() => Bounds::of(self.path()),
            None => Bounds::of(self.sides.iter().flat_map(|side| side.arc.ends)),
        }
    }

    /// Positive if it runs anticlockwise. It is exact only for a polygon or a circle.
    pub fn signed_area(&self) -> f64 {
        match self.as_circle() {
            Some(Circle { radius, .. }) => (PI * radius * radius).copysign(self.sides[0].arc.span[1]),
            None => signed_area(&self.path()),
        }
    }

    pub fn length(&self) -> f64 {
        self.sides.iter().map(Side::length).sum()
    }

    pub fn contains(&self, p: Point) -> bool {
        if let Some(circle) = self.as_circle() {
            return distance(p, circle.center) <= circle.radius;
        }
        self.pieces().filter(|arc| (winding(arc.ends, p) != 0) != arc.cuts_off(p)).count() % 2 == 1
    }
}
