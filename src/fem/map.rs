//! The map from the reference triangle to a triangle of the mesh: affine, or isoparametric along a circle.

use common::geometry::{Circle, Point, add, cross, dot, lerp, norm, scale, sub};

use super::element::{BARYCENTRE, Barycentric, Basis, Element, Jet, MAX_NODES, VERTICES, on_side};

/// How far each node of a curved triangle lies from its place on the straight one.
pub type Bend = [Point; MAX_NODES];

/// x = Σ λᵣ cornerᵣ + Σ φᵢ bendᵢ
#[derive(Clone, Copy)]
pub struct Map<'a> {
    pub corners: [Point; 3],
    pub bend: Option<&'a Bend>,
}

/// The derivative B of the map at one point, in the form that integrals need.
#[derive(Clone, Copy)]
pub struct Jacobian {
    pub determinant: f64,
    /// The rows of B⁻¹.
    pub inverse: [Point; 2],
}

impl Map<'_> {
    /// The image of `lambda`, where the basis takes the values `phi`.
    #[inline(always)]
    pub fn point(&self, lambda: Barycentric, phi: &Basis) -> Point {
        let straight = self.straight_point(lambda);
        self.bend.map_or(straight, |bend| add(straight, displacement(bend, phi).0))
    }

    /// The image of `lambda` in the straight triangle.
    #[inline(always)]
    pub fn straight_point(&self, lambda: Barycentric) -> Point {
        // Starting from a corner of the point's own side keeps it exactly on a horizontal or vertical boundary.
        let [_, b, c] = self.corners;
        match lambda {
            [0.0, 0.0, _] => c,
            [0.0, _, t] => lerp(b, c, t),
            _ => self.affine(lambda),
        }
    }

    /// x = a + B x̂
    #[inline(always)]
    pub fn affine(&self, [_, s, t]: Barycentric) -> Point {
        let [a, b, c] = self.corners;
        add(lerp(a, b, s), scale(sub(c, a), t))
    }

    #[inline(always)]
    pub fn jacobian(&self, phi: &Basis) -> Jacobian {
        let [a, b, c] = self.corners;
        let (mut p, mut q) = (sub(b, a), sub(c, a));
        if let Some(bend) = self.bend {
            let (_, columns) = displacement(bend, phi);
            (p, q) = (add(p, columns[0]), add(q, columns[1]));
        }
        Jacobian::of_columns(p, q)
    }

    /// The point that is mapped to `x`, by Newton's method from its coordinates in the straight triangle.
    pub fn pull_back(&self, element: &Element, x: Point, straight: Barycentric) -> Barycentric {
        if self.bend.is_none() {
            return straight;
        }
        let mut lambda = straight;
        for _ in 0..12 {
            let phi = element.basis(lambda);
            let miss = sub(x, self.point(lambda, &phi));
            let [s, t] = self.jacobian(&phi).inverse.map(|row| dot(row, miss));
            lambda = [lambda[0] - s - t, lambda[1] + s, lambda[2] + t];
            if s.abs() + t.abs() < 1e-7 {
                return lambda;
            }
        }
        straight
    }

    /// Whether the bend turns some part of the triangle inside out, or nearly.
    pub fn folds(&self, element: &Element) -> bool {
        let straight = Map { bend: None, ..*self }.jacobian(&Basis::default()).determinant;
        let samples = VERTICES.into_iter().chain((0..3).map(|side| on_side(side, 0.5))).chain([BARYCENTRE]);
        samples.map(|lambda| self.jacobian(&element.basis(lambda))).any(|b| b.determinant < 0.02 * straight)
    }
}

/// Σ φᵢ bendᵢ, and its derivatives along the two reference axes. Few triangles are curved, so this stays out of line.
#[inline(never)]
fn displacement(bend: &Bend, phi: &Basis) -> (Point, [Point; 2]) {
    let (mut x, mut y) = (Jet::default(), Jet::default());
    for (&[dx, dy], &phi) in bend.iter().zip(phi) {
        (x, y) = (x + dx * phi, y + dy * phi);
    }
    ([x.value, y.value], [[x.gradient[0], y.gradient[0]], [x.gradient[1], y.gradient[1]]])
}

impl Jacobian {
    #[inline(always)]
    pub fn of_columns(p: Point, q: Point) -> Self {
        let determinant = cross(p, q);
        let factor = determinant.recip();
        Self { determinant, inverse: [scale([q[1], -q[0]], factor), scale([-p[1], p[0]], factor)] }
    }

    /// ∇φ = B⁻ᵀ ∇̂φ
    #[inline]
    pub fn gradient(&self, reference: Point) -> Point {
        add(scale(self.inverse[0], reference[0]), scale(self.inverse[1], reference[1]))
    }

    /// The outward unit normal of a side, and the side's length for a unit step along the reference side.
    pub fn normal(&self, side: usize) -> (Point, f64) {
        let inward = self.gradient(Jet::COORDINATE_GRADIENTS[side]);
        let size = norm(inward);
        (scale(inward, -size.recip()), size * self.determinant)
    }
}

/// Moves the nodes of one side onto a circle, at equal angles.
pub fn bend_side(bend: &mut Bend, element: &Element, corners: [Point; 3], side: usize, circle: Circle) {
    let [from, to] = [1, 2].map(|k| sub(corners[(side + k) % 3], circle.center));
    let angle = cross(from, to).atan2(dot(from, to));
    for i in element.nodes_on(side).filter(|&i| i >= 3) {
        let t = element.node(i)[(side + 2) % 3];
        let along = |t: f64| (t * angle).sin() / angle.sin() - t;
        bend[i] = add(scale(from, along(1.0 - t)), scale(to, along(t)));
        if element.inside > 0 {
            // With a quarter of each move, a quadratic bend stays quadratic inside. Without it P3 loses order.
            let centre = element.size() - 1;
            bend[centre] = add(bend[centre], scale(bend[i], 0.25));
        }
    }
}
