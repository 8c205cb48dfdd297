//! Finding many points in a mesh of triangles, each near the one before, as those of another mesh's quadrature are.

use common::geometry::{Point, cross, dot, scale, sub};

use super::geometry::Geometry;
use crate::mesh::Coordinates;

/// A point that is more triangles away than this is looked up afresh.
const MAX_STEPS: usize = 24;

/// Finds each point by walking from the last one's triangle to its neighbours.
pub struct Tracker<'a> {
    geometry: &'a Geometry,
    here: Straight,
}

/// A triangle without its bend.
struct Straight {
    triangle: usize,
    origin: Point,
    /// The rows of B⁻¹.
    inverse: [Point; 2],
}

impl<'a> Tracker<'a> {
    pub fn new(geometry: &'a Geometry) -> Self {
        Self { geometry, here: Straight::new(geometry, 0) }
    }

    /// As [`Geometry::locate`].
    pub fn locate(&mut self, p: Point) -> (usize, Coordinates) {
        let Some(lambda) = self.walk(p) else {
            let (triangle, lambda) = self.geometry.locate(p);
            self.here = Straight::new(self.geometry, triangle);
            return (triangle, lambda);
        };
        let triangle = self.here.triangle;
        match self.geometry.bend(triangle).map(|_| self.geometry.coordinates(triangle, p)) {
            None => (triangle, lambda),
            Some(curved) if self.geometry.mesh.interfaces.is_empty() || curved.iter().all(|&l| l >= 0.0) => {
                (triangle, curved)
            }
            Some(_) => self.geometry.locate(p),
        }
    }

    /// Crosses the side that `p` is furthest beyond, until it is beyond none. `None` if the boundary is in the way.
    fn walk(&mut self, p: Point) -> Option<Coordinates> {
        for _ in 0..MAX_STEPS {
            let [s, t] = self.here.inverse.map(|row| dot(row, sub(p, self.here.origin)));
            let lambda @ [l0, l1, l2, _] = [1.0 - s - t, s, t, 0.0];
            if l0 > -1e-12 && l1 > -1e-12 && l2 > -1e-12 {
                return Some(lambda);
            }
            let side = if l0 < l1 && l0 < l2 { 0 } else { 1 + usize::from(l2 < l1) };
            self.here = Straight::new(self.geometry, self.geometry.neighbours()[self.here.triangle][side]? as usize);
        }
        None
    }
}

impl Straight {
    #[inline]
    fn new(geometry: &Geometry, triangle: usize) -> Self {
        let [a, b, c] = geometry.mesh.corners(triangle);
        let (p, q) = (sub(b, a), sub(c, a));
        let factor = cross(p, q).recip();
        Self { triangle, origin: a, inverse: [scale([q[1], -q[0]], factor), scale([-p[1], p[0]], factor)] }
    }
}
