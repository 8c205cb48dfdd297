//! Finite elements on the reference triangle, written in barycentric coordinates λ₀, λ₁, λ₂.
//!
//! Side r is opposite vertex r, and runs from vertex r + 1 to vertex r + 2.

mod crouzeix_raviart;
mod jet;
mod p1;
mod p2;
mod p3;

pub use crouzeix_raviart::CROUZEIX_RAVIART;
pub use jet::Jet;
pub use p1::P1;
pub use p2::P2;
pub use p3::P3;

pub type Barycentric = [f64; 3];

pub const BARYCENTRE: Barycentric = [1.0 / 3.0; 3];
pub const VERTICES: [Barycentric; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// The most nodes that an element has.
pub const MAX_NODES: usize = 10;

/// Every basis function at one point, with its gradient on the reference triangle. Spare places hold zero.
pub type Basis = [Jet; MAX_NODES];

/// Nodes are numbered vertices first, then along sides 0, 1 and 2, then inside.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub name: &'static str,
    pub degree: usize,
    pub per_vertex: usize,
    pub per_side: usize,
    pub inside: usize,
    /// How far along each side its node lies, for an element with one node a side.
    pub side_node: [f64; 3],
    functions: fn(&Element, [Jet; 3], &mut Basis),
}

impl Element {
    #[inline]
    pub fn size(&self) -> usize {
        3 * self.per_vertex + 3 * self.per_side + self.inside
    }

    /// Whether its functions are continuous from one triangle to the next.
    pub fn is_conforming(&self) -> bool {
        self.per_vertex > 0
    }

    /// About how many degrees of freedom each triangle of a large mesh brings.
    pub fn dofs_per_triangle(&self) -> f64 {
        (self.per_vertex + 3 * self.per_side + 2 * self.inside) as f64 / 2.0
    }

    pub fn basis(&self, lambda: Barycentric) -> Basis {
        let mut phi = Basis::default();
        self.write_basis(lambda, &mut phi);
        phi
    }

    /// As [`Self::basis`], into a table that is used again and again.
    #[inline]
    pub fn write_basis(&self, lambda: Barycentric, phi: &mut Basis) {
        (self.functions)(self, Jet::coordinates(lambda), phi);
    }

    /// Where basis function `i` is 1 and the others are 0.
    pub fn node(&self, i: usize) -> Barycentric {
        match i.checked_sub(3 * self.per_vertex) {
            None => VERTICES[i],
            Some(side) if self.per_side == 1 => on_side(side, self.side_node[side]),
            Some(j) if j < 3 * self.per_side => {
                on_side(j / self.per_side, (j % self.per_side + 1) as f64 / (self.per_side + 1) as f64)
            }
            Some(_) => BARYCENTRE,
        }
    }

    /// The nodes on a side, its ends included.
    pub fn nodes_on(&self, side: usize) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(move |&i| self.node(i)[side] == 0.0)
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        (self.name, self.side_node) == (other.name, other.side_node)
    }
}

/// The point at the fraction `t` of the way along a side.
pub fn on_side(side: usize, t: f64) -> Barycentric {
    let mut lambda = [0.0; 3];
    lambda[(side + 1) % 3] = 1.0 - t;
    lambda[(side + 2) % 3] = t;
    lambda
}

/// The point moved by the fraction `step` of its way to the barycentre.
pub fn inwards(lambda: Barycentric, step: f64) -> Barycentric {
    lambda.map(|l| l + step * (1.0 / 3.0 - l))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_basis_is_nodal_reproduces_its_polynomials_and_has_the_right_gradients() {
        let skewed = Element { side_node: [0.2, 0.8, 0.3], ..CROUZEIX_RAVIART };
        for element in [P1, P2, P3, CROUZEIX_RAVIART, skewed] {
            let nodes = 0..element.size();
            for (i, j) in nodes.clone().flat_map(|i| nodes.clone().map(move |j| (i, j))) {
                let kronecker = f64::from(u8::from(i == j));
                assert!((element.basis(element.node(j))[i].value - kronecker).abs() < 1e-14, "{element:?}");
            }
            let at = |x: f64, y: f64| element.basis([1.0 - x - y, x, y]);
            let (x, y, h) = (0.23, 0.41, 1e-6);
            // Degree 0 is the partition of unity.
            for degree in 0..=element.degree as i32 {
                let p = |[_, x, y]: Barycentric| (0.3 + x - 2.0 * y).powi(degree);
                let sum: f64 = nodes.clone().map(|i| p(element.node(i)) * at(x, y)[i].value).sum();
                assert!((sum - p([0.0, x, y])).abs() < 1e-13, "{element:?}");
            }
            for i in nodes {
                let along_x = (at(x + h, y)[i].value - at(x - h, y)[i].value) / (2.0 * h);
                let along_y = (at(x, y + h)[i].value - at(x, y - h)[i].value) / (2.0 * h);
                let [dx, dy] = at(x, y)[i].gradient;
                assert!((dx - along_x).abs() + (dy - along_y).abs() < 1e-8, "{element:?}");
            }
        }
    }
}
