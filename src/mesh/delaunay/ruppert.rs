//! Ruppert's Delaunay refinement. A bad triangle gets a new vertex at the centre of its circumcircle, unless that
//! would encroach on a link of the outline (lie in the circle that has it as diameter): then the link is split.
//!
//! Spade has a refinement of its own, but it bounds areas and not edges, and it splits a chord off its curve.

use std::collections::VecDeque;

use common::contour::Arc;
use common::geometry::{Point, add, cross, distance, dot, lerp, orientation, scale, squared_distance, sub, triangle};
use common::message::{Place, Refusal, msg};
use spade::Triangulation as _;
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};

use super::corners::Corners;
use super::size::Size;
use super::triangulation::{Edge, Triangulation, corners, sides};
use super::{FIELD, too_fine};

/// sin 28°, for the least angle allowed. Above 30° refinement may never end.
const LEAST_SINE: f64 = 0.469_471_562_785_890_8;

/// The height, over its base, of an isosceles triangle whose apex angle is just above the least allowed.
const GREATEST_HEIGHT: f64 = 1.9;

/// The most curves that may touch one another at a point, each inside the next.
const MOST_IN_THE_WAY: usize = 64;

/// Why refinement stopped.
#[derive(PartialEq)]
pub enum Ending {
    Finished,
    /// A new vertex would have encroached on the lattice's core, which is not in the triangulation to be changed.
    ReachedCore,
}

struct Refinement<'a, 'b> {
    triangulation: &'a mut Triangulation<'b>,
    corners: Corners,
    size: &'a Size,
    /// Shorter edges are lost in the round-off of their coordinates.
    resolution: f64,
    /// Links that are encroached on, each with the point at which it ended at the time.
    links: Vec<[usize; 2]>,
    /// Bad triangles, each as an edge and the vertices that it had at the time.
    triangles: VecDeque<(FixedDirectedEdgeHandle, [FixedVertexHandle; 3])>,
}

/// Refines until no triangle is too large or too thin.
pub fn refine(triangulation: &mut Triangulation, size: &Size, max_triangles: usize) -> Result<Ending, Refusal> {
    let (unit, bounds, corners) = (triangulation.unit, triangulation.bounds, Corners::of(&triangulation.outline));
    let (resolution, links, triangles) = (4.0 * bounds.round_off() / unit, Vec::new(), VecDeque::new());
    let mut work = Refinement { triangulation, corners, size, resolution, links, triangles };
    work.triangulation.triangles().into_iter().try_for_each(|edge| work.inspect(edge))?;
    while work.triangulation.triangle_count() <= max_triangles {
        if let Some(then @ [link, _]) = work.links.pop() {
            if work.as_now(link) == then {
                work.split(link, 0)?;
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

impl Refinement<'_, '_> {
    fn as_now(&self, link: usize) -> [usize; 2] {
        [link, self.triangulation.outline.links[link].ends[1]]
    }

    fn is_long(&self, [a, b, c]: [Point; 3]) -> Result<bool, Refusal> {
        let is_exceeded = |ends| self.size.is_exceeded_by(ends, self.triangulation.unit);
        Ok(is_exceeded([a, b])? || is_exceeded([b, c])? || is_exceeded([c, a])?)
    }

    /// Notes what is wrong with the triangle on the left of an edge.
    fn inspect(&mut self, edge: FixedDirectedEdgeHandle) -> Result<(), Refusal> {
        let edge = self.triangulation.cdt.directed_edge(edge);
        for (link, side) in sides(edge).into_iter().filter_map(|side| Some((Triangulation::link_of(side)?, side))) {
            let [a, b, apex] = corners(side);
            if encroaches(apex, a, b) {
                self.links.push(self.as_now(link));
            }
        }
        let points = corners(edge);
        let (long, [r, s, t]) = (self.is_long(points)?, triangle::squared_sides(points));
        // The least angle lies between the two longest sides.
        let thin = (2.0 * triangle::area(points) / LEAST_SINE).powi(2) < (r * s).max(s * t).max(t * r);
        if long || thin {
            let shortest = shortest_side(edge);
            if long || !self.is_in_corner(shortest) {
                self.triangles.push_back((shortest.fix(), vertices(shortest)));
            }
        }
        Ok(())
    }

    /// Whether the triangle on the left of its `shortest` side is thin because a corner is sharp.
    fn is_in_corner(&self, shortest: Edge) -> bool {
        let spans_wedge = match [shortest.from(), shortest.to()].map(|end| end.data().on_outline) {
            [Some(a), Some(b)] => self.corners.spans_wedge(&self.triangulation.outline, [a as usize, b as usize]),
            _ => false,
        };
        spans_wedge || (shortest.next().is_constraint_edge() && shortest.prev().is_constraint_edge())
    }

    /// Inspects the triangles around a new vertex, anticlockwise from `first` until a link or full circle.
    fn inspect_fan(&mut self, first: FixedDirectedEdgeHandle) -> Result<(), Refusal> {
        let mut edge = first;
        loop {
            self.inspect(edge)?;
            let next = self.triangulation.cdt.directed_edge(edge).ccw();
            edge = next.fix();
            if edge == first || next.is_constraint_edge() {
                return Ok(());
            }
        }
    }

    /// `depth` is how many other links are waiting for this one to be out of their way.
    fn split(&mut self, link: usize, depth: usize) -> Result<(), Refusal> {
        let (outline, unit) = (&self.triangulation.outline, self.triangulation.unit);
        let arc = &outline.links[link].arc;
        if arc.chord() / unit < self.resolution {
            return Err(too_fine(arc.ends[0]));
        }
        let point = match self.corners.acute_end(outline, link) {
            Some(0) => on_shell(arc),
            Some(_) => on_shell(&arc.reversed()),
            None => arc.at(0.5),
        };
        let cuts = outline.with_twin(link, point);
        if let Some(other) = cuts.iter().find_map(|&(link, point)| self.triangulation.link_in_the_way(link, point)) {
            // The other link is the chord of a curve that passes outside this one, and moves out of the way when split.
            if outline.links[other].arc.is_straight() || depth > MOST_IN_THE_WAY {
                return Err(too_fine(point));
            }
            self.links.push(self.as_now(link));
            return self.split(other, depth + 1);
        }
        for (&(first, _), second) in cuts.iter().zip(self.triangulation.split(&cuts)?) {
            let (ahead, behind) =
                (self.triangulation.segments(second).next(), self.triangulation.segments(first).nth(1));
            let spokes = [ahead, behind].map(|spoke| spoke.map(|spoke| spoke.fix()));
            spokes.into_iter().flatten().try_for_each(|spoke| self.inspect_fan(spoke))?;
        }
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
            spoke.into_iter().try_for_each(|edge| self.inspect_fan(edge))?;
        } else if self.is_long(points)?
            || !encroached.iter().any(|&link| self.corners.is_shortest(&self.triangulation.outline, link))
        {
            self.triangles.push_back((shortest, vertices(edge)));
            let encroached: Vec<_> = encroached.into_iter().map(|link| self.as_now(link)).collect();
            self.links.extend(encroached);
        }
        Ok(Ending::Finished)
    }
}

/// The point of an arc whose distance from its start is a power of two. So the two sides of an acute corner are cut at
/// equal distances from it. Otherwise each cut would encroach on the other side, for ever.
fn on_shell(arc: &Arc) -> Point {
    let radius = 2f64.powi((arc.chord() / 2.0).log2().round() as i32);
    let mut fraction = radius / arc.chord();
    for _ in 0..if arc.is_straight() { 0 } else { 8 } {
        fraction *= radius / distance(arc.ends[0], arc.at(fraction));
    }
    arc.at(fraction)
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
