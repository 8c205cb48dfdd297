//! Reading a finite element function at many points, each near the one before, as another mesh's quadrature does.

use common::geometry::{Point, dot, sub};

use super::cells::combine;
use super::element::{Barycentric, Basis, Jet};
use super::function::{Function, Nodal};
use super::map::Jacobian;

/// A point that is more triangles away than this is looked up afresh.
const MAX_STEPS: usize = 24;

/// Finds each point by walking from the last one's triangle to its neighbours.
pub struct Tracker<'a> {
    u: &'a Function,
    neighbours: Vec<[Option<u32>; 3]>,
    here: Straight,
    /// The last triangle that was read, with the values at its nodes.
    read: (usize, Nodal),
    phi: Basis,
}

/// A triangle without its bend.
struct Straight {
    triangle: usize,
    origin: Point,
    jacobian: Jacobian,
}

impl<'a> Tracker<'a> {
    pub fn new(u: &'a Function) -> Self {
        let (phi, read) = (Basis::default(), (0, u.nodal(u.space.dofs(0))));
        Self { u, neighbours: u.space.mesh.neighbours(), here: Straight::new(u, 0), read, phi }
    }

    /// As [`Function::at`].
    pub fn at(&mut self, p: Point) -> Jet {
        let (u, space) = (self.u, &self.u.space);
        let Some(lambda) = self.walk(p) else {
            let (triangle, lambda) = space.locate(p);
            self.here = Straight::new(u, triangle);
            return u.on(triangle, lambda);
        };
        let triangle = self.here.triangle;
        if space.is_bent(triangle) {
            return u.on(triangle, space.map(triangle).pull_back(&space.element, p, lambda));
        }
        if self.read.0 != triangle {
            self.read = (triangle, u.nodal(space.dofs(triangle)));
        }
        space.element_on(triangle).write_basis(lambda, &mut self.phi);
        combine(&self.read.1, &self.phi, &self.here.jacobian)
    }

    /// Crosses the side that `p` is furthest beyond, until it is beyond none. `None` if the boundary is in the way.
    fn walk(&mut self, p: Point) -> Option<Barycentric> {
        for _ in 0..MAX_STEPS {
            let lambda @ [l0, l1, l2] = self.here.coordinates(p);
            if l0 > -1e-12 && l1 > -1e-12 && l2 > -1e-12 {
                return Some(lambda);
            }
            let side = if l0 < l1 && l0 < l2 { 0 } else { 1 + usize::from(l2 < l1) };
            self.here = Straight::new(self.u, self.neighbours[self.here.triangle][side]? as usize);
        }
        None
    }
}

impl Straight {
    #[inline]
    fn new(u: &Function, triangle: usize) -> Self {
        let [a, b, c] = u.space.mesh.corners(triangle);
        Self { triangle, origin: a, jacobian: Jacobian::of_columns(sub(b, a), sub(c, a)) }
    }

    #[inline]
    fn coordinates(&self, p: Point) -> Barycentric {
        let ([first, second], offset) = (self.jacobian.inverse, sub(p, self.origin));
        let (s, t) = (dot(first, offset), dot(second, offset));
        [1.0 - s - t, s, t]
    }
}
