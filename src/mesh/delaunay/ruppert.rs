//! Ruppert's Delaunay refinement. A bad triangle gets a new vertex at the centre of its circumcircle, unless that
//! would encroach on a boundary segment (lie in the circle that has it as diameter): then the segment is split.
//!
//! Spade has a refinement of its own, but it bounds areas and not edges, and it splits a chord off its circle.

use std::collections::VecDeque;

use common::geometry::{Point, add, cross, distance, dot, lerp, orientation, scale, squared_distance, sub, triangle};
use common::message::{Place, Refusal, msg};
use spade::Triangulation as _;
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};

use super::triangulation::{Edge, Triangulation, corners, sides};
use super::{FIELD, too_fine};

/// sin 28°, for the least angle allowed. Above 30° refinement may never end.
const LEAST_SINE: f64 = 0.469_471_562_785_890_8;

/// The height, over its base, of an isosceles triangle whose apex angle is just above the least allowed.
const GREATEST_HEIGHT: f64 = 1.9;

/// Why refinement stopped.
#[derive(PartialEq)]
pub enum Ending {
    Finished,
    /// A new vertex would have encroached on the lattice's core, which is not in the triangulation to be changed.
    ReachedCore,
}

struct Refinement<'a> {
    triangulation: &'a mut Triangulation,
    size: f64,
    /// Shorter edges are lost in the round-off of their coordinates.
    resolution: f64,
    /// Boundary segments that are encroached on, each with the one that followed it at the time.
    segments: Vec<[usize; 2]>,
    /// Bad triangles, each as an edge and the vertices that it had at the time.
    triangles: VecDeque<(FixedDirectedEdgeHandle, [FixedVertexHandle; 3])>,
}

/// Refines until no triangle is too large or too thin. `size` is in units of `triangulation.unit`.
pub fn refine(triangulation: &mut Triangulation, size: f64, max_triangles: usize) -> Result<Ending, Refusal> {
    let (unit, bounds) = (triangulation.unit, triangulation.bounds);
    let mut work = Refinement {
        triangulation,
        size,
        resolution: 4.0 * bounds.round_off() / unit,
        segments: Vec::new(),
        triangles: VecDeque::new(),
    };
    work.triangulation.triangles().into_iter().for_each(|edge| work.inspect(edge));
    while work.triangulation.triangle_count() <= max_triangles {
        if let Some([link, next]) = work.segments.pop() {
            if work.triangulation.links()[link].next == next {
                work.split(link)?;
            }
        } else if let Some((edge, then)) = work.triangles.pop_front() {
            if vertices(work.triangulation.cdt.directed_edge(edge)) == then
                && work.improve(edge)? == Ending::ReachedCore
            {
                return Ok(Ending::ReachedCore);
            }
        } else {
            return Ok(Ending::Finished);
        }
    }
    let latest = work.triangulation.cdt.vertices().next_back().map(|vertex| scale(vertex.position().into(), unit));
    let place = Place::Plane { points: latest.into_iter().collect(), paths: Vec::new() };
    Err(Refusal::new(FIELD, msg!("mesh.too-narrow", limit = max_triangles)).at(place))
}

impl Refinement<'_> {
    /// Notes what is wrong with the triangle on the left of an edge.
    fn inspect(&mut self, edge: FixedDirectedEdgeHandle) {
        let edge = self.triangulation.cdt.directed_edge(edge);
        for (link, side) in sides(edge).into_iter().filter_map(|side| Some((Triangulation::link_of(side)?, side))) {
            let [a, b, apex] = corners(side);
            if encroaches(apex, a, b) {
                self.segments.push([link, self.triangulation.links()[link].next]);
            }
        }
        let points = corners(edge);
        let [r, s, t] = triangle::squared_sides(points);
        let long = r.max(s).max(t) > self.size * self.size;
        // The least angle lies between the two longest sides.
        let thin = (2.0 * triangle::area(points) / LEAST_SINE).powi(2) < (r * s).max(s * t).max(t * r);
        if long || thin {
            let shortest = shortest_side(edge);
            let in_corner = shortest.next().is_constraint_edge() && shortest.prev().is_constraint_edge();
            if long || !in_corner {
                self.triangles.push_back((shortest.fix(), vertices(shortest)));
            }
        }
    }

    /// Inspects the triangles around a new vertex, anticlockwise from `first` until the boundary or full circle.
    fn inspect_fan(&mut self, first: FixedDirectedEdgeHandle) {
        let mut edge = first;
        loop {
            self.inspect(edge);
            let next = self.triangulation.cdt.directed_edge(edge).ccw();
            edge = next.fix();
            if edge == first || next.is_constraint_edge() {
                return;
            }
        }
    }

    fn split(&mut self, link: usize) -> Result<(), Refusal> {
        let triangulation = &mut *self.triangulation;
        let Some([a, b, _]) = triangulation.segment(link).map(corners) else { return Ok(()) };
        let (length, unit) = (distance(a, b), triangulation.unit);
        if length < self.resolution {
            return Err(too_fine(scale(a, unit)));
        }
        // The two sides of an acute corner are cut at equal distances from it.
        // Otherwise each cut would encroach on the other side, for ever.
        let shell = 2f64.powi((length / 2.0).log2().round() as i32) / length;
        let links = triangulation.links();
        let point = match triangulation.parts[links[link].part as usize].circle {
            Some(circle) => scale(circle.project(scale(lerp(a, b, 0.5), unit)), 1.0 / unit),
            None if links[link].acute => lerp(a, b, shell),
            None if links[links[link].next].acute => lerp(b, a, shell),
            None => lerp(a, b, 0.5),
        };
        let second = triangulation.split(link, point)?;
        triangulation.segment(second).map(|edge| edge.fix()).into_iter().for_each(|edge| self.inspect_fan(edge));
        Ok(())
    }

    /// Breaks up the triangle on the left of `shortest`, its shortest side.
    fn improve(&mut self, shortest: FixedDirectedEdgeHandle) -> Result<Ending, Refusal> {
        let edge = self.triangulation.cdt.directed_edge(shortest);
        let points @ [a, b, _] = corners(edge);
        if distance(a, b) < self.resolution {
            return Err(too_fine(scale(a, self.triangulation.unit)));
        }
        let centre = off_centre(points);
        let Some(encroached) = encroached_by(centre, edge) else { return Ok(Ending::ReachedCore) };
        if encroached.is_empty() {
            let vertex = self.triangulation.insert(centre, edge.from().fix())?;
            let spoke = self.triangulation.cdt.vertex(vertex).out_edge().map(|edge| edge.fix());
            spoke.into_iter().for_each(|edge| self.inspect_fan(edge));
        } else {
            self.triangles.push_back((shortest, vertices(edge)));
            self.segments.extend(encroached.into_iter().map(|link| [link, self.triangulation.links()[link].next]));
        }
        Ok(Ending::Finished)
    }
}

fn vertices(edge: Edge) -> [FixedVertexHandle; 3] {
    sides(edge).map(|side| side.from().fix())
}

fn shortest_side(edge: Edge) -> Edge {
    sides(edge).into_iter().min_by(|s, t| s.length_2().total_cmp(&t.length_2())).unwrap_or(edge)
}

pub fn encroaches(p: Point, a: Point, b: Point) -> bool {
    dot(sub(a, p), sub(b, p)) < -1e-9 * squared_distance(a, b)
}

/// The circumcentre, or a point nearer to the shortest side `a`–`b` if that already makes a good triangle on it
/// (Üngör's off-centre), which grades a mesh with fewer vertices.
fn off_centre([a, b, c]: [Point; 3]) -> Point {
    let cotangent = dot(sub(a, c), sub(b, c)) / cross(sub(b, a), sub(c, a)).abs();
    let [x, y] = sub(b, a);
    add(lerp(a, b, 0.5), scale([-y, x], (cotangent / 2.0).min(GREATEST_HEIGHT)))
}

/// The links that a new vertex at `p` would encroach on or lie beyond. They are among the sides of the triangles that
/// it would replace: those whose circumcircle holds it, starting with the one on the left of `edge`.
/// `None` if one of those sides is on the rim of the core, and so is no link.
fn encroached_by(p: Point, edge: Edge) -> Option<Vec<usize>> {
    let mut links = Vec::new();
    let mut rim = sides(edge).to_vec();
    while let Some(side) = rim.pop() {
        let across = side.rev();
        let [b, a, c] = corners(across);
        if side.is_constraint_edge() {
            if encroaches(p, a, b) || orientation(a, b, p) <= 0.0 {
                links.push(Triangulation::link_of(side)?);
            }
        } else if in_circumcircle([b, a, c], p) {
            rim.extend([across.next(), across.prev()]);
        }
    }
    Some(links)
}

pub fn in_circumcircle([a, b, c]: [Point; 3], p: Point) -> bool {
    let [a, b, c, p] = [a, b, c, p].map(|[x, y]| robust::Coord { x, y });
    robust::incircle(a, b, c, p) > 0.0
}
