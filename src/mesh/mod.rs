//! Meshes of triangles: making, refining and measuring them. `docs/method.md` states what they guarantee.

mod bisect;
mod delaunay;
mod edges;
mod grid;
mod listed;
mod locator;
mod moves;
mod quality;
mod refine;
mod stagger;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use std::sync::OnceLock;

use common::geometry::{Bounds, Circle, Point, shape_name};
use common::message::{Refusal, msg};

pub use edges::Edges;
pub use locator::Locator;

/// A conforming mesh: two triangles share a whole edge, a vertex or nothing.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub points: Vec<Point>,
    /// Anticlockwise.
    pub triangles: Vec<[u32; 3]>,
    pub boundary: Vec<BoundaryEdge>,
    pub parts: Vec<Part>,
    edges: OnceLock<Edges>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoundaryEdge {
    /// The domain is on the left of the way from the first to the second.
    pub ends: [u32; 2],
    pub triangle: u32,
    /// The edge is opposite this local vertex of the triangle.
    pub side: u8,
    pub part: u32,
}

/// Boundary edges that have the same names.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// Such as `outer` and `outer.2`. Every part is also in `all`.
    pub names: Vec<String>,
    /// The circle of which the edges are chords.
    pub circle: Option<Circle>,
}

impl Mesh {
    fn new(points: Vec<Point>, triangles: Vec<[u32; 3]>, boundary: Vec<BoundaryEdge>, parts: Vec<Part>) -> Self {
        Self { points, triangles, boundary, parts, edges: OnceLock::new() }
    }

    #[inline(always)]
    pub fn corners(&self, triangle: usize) -> [Point; 3] {
        let [a, b, c] = self.triangles[triangle];
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }

    /// The points at the ends of an edge.
    pub fn segment(&self, [a, b]: [u32; 2]) -> [Point; 2] {
        [self.points[a as usize], self.points[b as usize]]
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.boundary.iter().map(|edge| self.points[edge.ends[0] as usize]))
    }

    /// The box round the domain itself, whose circles bulge beyond their chords.
    pub fn true_bounds(&self) -> Bounds {
        self.parts
            .iter()
            .filter_map(|part| part.circle)
            .fold(self.bounds(), |bounds, circle| bounds.union(circle.bounds()))
    }

    /// The circle of which a boundary edge is a chord.
    pub fn circle_of(&self, edge: &BoundaryEdge) -> Option<Circle> {
        self.parts[edge.part as usize].circle
    }
}

impl BoundaryEdge {
    fn of(triangles: &[[u32; 3]], triangle: usize, side: usize, part: u32) -> Self {
        Self { ends: side_ends(triangles[triangle], side), triangle: triangle as u32, side: side as u8, part }
    }
}

impl Part {
    /// A polygon's side, for a shape counted as in `Domain::shapes`.
    fn side(shape: usize, number: usize) -> Self {
        Self { names: vec![shape_name(shape), format!("{}.{number}", shape_name(shape))], circle: None }
    }
}

/// The ends of the side opposite a local vertex, anticlockwise.
#[inline]
fn side_ends([a, b, c]: [u32; 3], side: usize) -> [u32; 2] {
    [[b, c], [c, a], [a, b]][side]
}

fn check_budget(field: &str, triangles: f64, limit: usize) -> Result<(), Refusal> {
    if triangles <= limit as f64 {
        return Ok(());
    }
    let message = msg!("mesh.too-many", limit = limit);
    let message =
        if triangles < 1e9 { message.with("count", triangles as usize) } else { message.with("count", triangles) };
    Err(Refusal::new(field, message))
}
