//! The boundary of a domain, cut into short segments.

use std::f64::consts::TAU;

use common::geometry::{Circle, Domain, Point, Shape, Side, cross, distance, dot, lerp, shape_name, signed_area, sub};

use crate::mesh::Part;

/// The fewest chords on a circle. A chord then leaves its arc at 7.5° at most, which any triangle has room for.
pub const LEAST_CHORDS: usize = 24;

#[derive(Default)]
pub struct Outline {
    pub points: Vec<Point>,
    /// The segment that starts at each point, with the domain on its left.
    pub links: Vec<Link>,
    pub parts: Vec<Part>,
}

/// A segment of the boundary, from one point of the outline to the point `next`.
#[derive(Clone, Copy)]
pub struct Link {
    pub next: usize,
    pub part: u32,
    /// Whether it starts at an acute corner of the domain.
    pub acute: bool,
}

impl Outline {
    pub fn new(domain: &Domain, spacing: f64) -> Self {
        let mut outline = Self::default();
        let tolerance = domain.tolerance();
        for (index, shape) in domain.shapes().enumerate() {
            let first = outline.points.len();
            match shape {
                Shape::Polygon(vertices) => {
                    let mut sides = shape.sides(tolerance);
                    if (signed_area(vertices) > 0.0) != (index == 0) {
                        sides.reverse();
                        sides.iter_mut().for_each(|side| side.ends.reverse());
                    }
                    outline.add_polygon(index, &sides, spacing);
                }
                Shape::Circle(circle) => outline.add_circle(index, *circle, spacing, &domain.holes),
            }
            if let Some(last) = outline.links.last_mut() {
                last.next = first;
            }
        }
        outline
    }

    pub fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.points.iter().zip(&self.links).map(|(&p, link)| [p, self.points[link.next]])
    }

    fn add_polygon(&mut self, shape: usize, sides: &[Side], spacing: f64) {
        for (before, side) in sides.iter().cycle().skip(sides.len() - 1).zip(sides) {
            let [a, b] = side.ends;
            let (forth, back) = (sub(b, a), sub(before.ends[0], a));
            let acute = cross(forth, back) > 0.0 && dot(forth, back) > 0.0;
            let pieces = (distance(a, b) / spacing).ceil().max(1.0);
            self.parts.push(Part::side(shape, side.number));
            (0..pieces as usize).for_each(|k| self.push(lerp(a, b, k as f64 / pieces), acute && k == 0));
        }
    }

    fn add_circle(&mut self, shape: usize, circle: Circle, spacing: f64, holes: &[Shape]) {
        // A multiple of four puts vertices on the axes, so the mesh has the circle's bounds.
        let chords = ((TAU * circle.radius / spacing).ceil() as usize).max(LEAST_CHORDS).next_multiple_of(4);
        let step = TAU / chords as f64;
        self.parts.push(Part { names: vec![shape_name(shape)], circle: Some(circle) });
        if shape > 0 {
            (0..chords).for_each(|k| self.push(circle.at(-step * k as f64), false));
        } else {
            let mut obstacles: Vec<Circle> = holes.iter().flat_map(discs_spanning).collect();
            obstacles.retain(|disc| distance(disc.center, circle.center) + disc.radius > clearance(circle, step));
            (0..chords).for_each(|k| self.add_outer_arc(circle, step * k as f64, step, &obstacles));
        }
    }

    /// Halves the arc until its chords cut off no part of a hole.
    fn add_outer_arc(&mut self, circle: Circle, start: f64, sweep: f64, obstacles: &[Circle]) {
        let middle = start + sweep / 2.0;
        let (outwards, limit) = ([middle.cos(), middle.sin()], clearance(circle, sweep));
        let in_the_way = |disc: &Circle| dot(sub(disc.center, circle.center), outwards) + disc.radius > limit;
        let obstacles: Vec<Circle> = obstacles.iter().copied().filter(in_the_way).collect();
        if obstacles.is_empty() || sweep < 1e-7 {
            self.push(circle.at(start), false);
        } else {
            [start, middle].into_iter().for_each(|start| self.add_outer_arc(circle, start, sweep / 2.0, &obstacles));
        }
    }

    fn push(&mut self, point: Point, acute: bool) {
        self.points.push(point);
        self.links.push(Link { next: self.points.len(), part: self.parts.len() as u32 - 1, acute });
    }
}

/// How far from the centre a hole may reach towards a chord: it keeps as far from the chord as the arc is.
fn clearance(circle: Circle, sweep: f64) -> f64 {
    circle.radius * (2.0 * (sweep / 2.0).cos() - 1.0)
}

/// Discs with the same convex hull as the shape.
fn discs_spanning(shape: &Shape) -> Vec<Circle> {
    match shape {
        Shape::Polygon(vertices) => vertices.iter().map(|&center| Circle { center, radius: 0.0 }).collect(),
        Shape::Circle(circle) => vec![*circle],
    }
}
