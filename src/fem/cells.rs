//! The loop over triangles that every integral uses. It hands out each triangle with its quadrature points, and the
//! values there of the formulas asked for. Those are evaluated for a block of triangles at once, which is far quicker.
//! Where they have a feature that is finer than a triangle, that triangle gets a rule of its own.

use common::formula::Formula;
use common::geometry::{Point, triangle};
use common::message::Refusal;

use super::element::{Basis, Jet};
use super::map::{Jacobian, Map};
use super::quadrature::{Rule, Subdivider};
use super::sampling::values_at;
use super::space::Space;

const POINTS_PER_BLOCK: usize = 1024;

/// A triangle, with `K` formulas evaluated at its quadrature points.
pub struct Cell<'a, const K: usize> {
    pub triangle: usize,
    pub dofs: &'a [u32],
    pub map: Map<'a>,
    pub rule: &'a Rule,
    /// Whether `rule` is this triangle's own, and not the one that was asked for.
    pub is_subdivided: bool,
    bases: &'a [Basis],
    data: &'a [[f64; K]],
}

pub struct QuadraturePoint<'a, const K: usize> {
    /// Its place in the rule.
    pub index: usize,
    /// The area that it stands for.
    pub dx: f64,
    pub phi: &'a Basis,
    pub jacobian: Jacobian,
    pub data: [f64; K],
}

impl<const K: usize> Cell<'_, K> {
    #[inline(always)]
    pub fn points(&self) -> impl Iterator<Item = QuadraturePoint<'_, K>> {
        let first = self.map.jacobian(&self.bases[0]);
        let points = self.bases.iter().zip(&self.rule.weights).zip(self.data).enumerate();
        points.map(
            #[inline(always)]
            move |(index, ((phi, weight), &data))| {
                let jacobian = if self.map.bend.is_some() { self.map.jacobian(phi) } else { first };
                QuadraturePoint { index, dx: 0.5 * weight * jacobian.determinant, phi, jacobian, data }
            },
        )
    }

    /// One point that stands for the whole of a straight triangle, with the mean of each formula.
    #[inline(always)]
    pub fn averaged(&self) -> QuadraturePoint<'_, K> {
        let mut means = [0.0; K];
        for (weight, data) in self.rule.weights.iter().zip(self.data) {
            (0..K).for_each(|k| means[k] += weight * data[k]);
        }
        let (phi, jacobian) = (&self.bases[0], self.map.jacobian(&self.bases[0]));
        QuadraturePoint { index: 0, dx: 0.5 * jacobian.determinant, phi, jacobian, data: means }
    }

    #[inline]
    pub fn position(&self, point: &QuadraturePoint<K>) -> Point {
        self.map.point(self.rule.points[point.index], point.phi)
    }
}

impl<const K: usize> QuadraturePoint<'_, K> {
    /// ∇φᵢ
    #[inline]
    pub fn gradient(&self, i: usize) -> Point {
        self.jacobian.gradient(self.phi[i].gradient)
    }

    /// The function with these values at the triangle's nodes, and its gradient.
    #[inline(always)]
    pub fn evaluate(&self, nodal: &[f64]) -> Jet {
        combine(nodal, self.phi, &self.jacobian)
    }
}

/// Σ uᵢ φᵢ and its gradient in the plane.
#[inline(always)]
pub fn combine(nodal: &[f64], phi: &Basis, jacobian: &Jacobian) -> Jet {
    let mut sum = nodal[0] * phi[0];
    for i in 1..nodal.len() {
        sum = sum + nodal[i] * phi[i];
    }
    Jet { value: sum.value, gradient: jacobian.gradient(sum.gradient) }
}

/// Visits `triangles` in order. A formula that is not finite at a quadrature point is refused.
///
/// A `visit` that is marked `#[inline(always)]` is compiled apart for linear elements, with its loops unrolled.
pub fn for_each_cell<const K: usize>(
    space: &Space,
    triangles: impl Iterator<Item = usize>,
    rule: &Rule,
    formulas: [&Formula; K],
    visit: impl FnMut(&Cell<K>),
) -> Result<(), Refusal> {
    for_each_cell_resolving(space, triangles, rule, formulas, &formulas, visit)
}

/// As [`for_each_cell`], with triangles subdivided for the features of `resolved` rather than those of `formulas`.
pub fn for_each_cell_resolving<const K: usize>(
    space: &Space,
    mut triangles: impl Iterator<Item = usize>,
    rule: &Rule,
    formulas: [&Formula; K],
    resolved: &[&Formula],
    mut visit: impl FnMut(&Cell<K>),
) -> Result<(), Refusal> {
    let own_rules = OwnRules::new(space, rule, resolved);
    let tables = space.tabulate(&rule.points);
    let per_cell = rule.points.len();
    let per_block = POINTS_PER_BLOCK.div_ceil(per_cell);
    let mut samples = Samples::new(formulas, per_block * per_cell);
    let mut block = Vec::with_capacity(per_block);
    let (connectivity, nodes) = (space.connectivity(), space.element.size());
    loop {
        block.clear();
        block.extend(triangles.by_ref().take(per_block));
        if block.is_empty() {
            return Ok(());
        }
        samples.evaluate(space, &block, rule, &tables[0])?;
        for (&triangle, data) in block.iter().zip(samples.data.chunks_exact(per_cell)) {
            let (dofs, bases) = (&connectivity[nodes * triangle..], &tables[space.orientation(triangle)]);
            if let Some(rules) = own_rules.as_ref().filter(|rules| rules.is_near_feature[triangle])
                && rules.visit(triangle, formulas, &mut visit)
            {
                continue;
            }
            if nodes == 3 {
                let map = Map { corners: space.mesh.corners(triangle), bend: None };
                visit(&Cell { triangle, dofs: &dofs[..3], map, rule, is_subdivided: false, bases, data });
            } else {
                let (dofs, map) = (&dofs[..nodes], space.map(triangle));
                visit(&Cell { triangle, dofs, map, rule, is_subdivided: false, bases, data });
            }
        }
    }
}

/// Visits only the triangles in which the formula has a feature.
pub fn for_each_rough_cell(space: &Space, formula: &Formula, mut visit: impl FnMut(&Cell<1>)) {
    let formulas = [formula];
    let Some(rules) = OwnRules::new(space, &Rule::of_degree(2), &formulas) else { return };
    for triangle in space.triangles().filter(|&triangle| rules.is_near_feature[triangle]) {
        rules.visit(triangle, formulas, &mut visit);
    }
}

/// Makes rules for the triangles in which some formulas have features.
struct OwnRules<'a> {
    space: &'a Space,
    subdivider: Subdivider<'a>,
    on_pieces: Rule,
    is_near_feature: Vec<bool>,
    limit: usize,
}

/// One triangle's rule, with the basis and the formulas at its points.
struct OwnRule<const K: usize> {
    rule: Rule,
    bases: Vec<Basis>,
    data: Vec<[f64; K]>,
}

impl<'a> OwnRules<'a> {
    /// `None` if `rule` will do on every triangle.
    fn new(space: &'a Space, rule: &Rule, formulas: &'a [&'a Formula]) -> Option<Self> {
        let degree =
            rule.degree_on_pieces.filter(|_| formulas.iter().any(|formula| formula.as_constant().is_none()))?;
        let subdivider = Some(Subdivider::new(formulas, space.mesh.true_bounds(), &space.mesh.points));
        let subdivider = subdivider.filter(|subdivider| !subdivider.is_smooth())?;
        let is_near = |t: usize| subdivider.is_near_feature(&space.mesh.corners(t), space.is_bent(t));
        let is_near_feature: Vec<bool> = space.triangles().map(is_near).collect();
        let limit = Subdivider::limit(is_near_feature.iter().filter(|&&is_near| is_near).count());
        Some(Self { space, subdivider, on_pieces: Rule::of_degree(degree), is_near_feature, limit })
    }

    /// Visits the triangle if it has a rule of its own, and says whether it has. Kept out of the loop over plain cells,
    /// which it would slow.
    #[cold]
    #[inline(never)]
    fn visit<const K: usize>(&self, triangle: usize, formulas: [&Formula; K], visit: &mut dyn FnMut(&Cell<K>)) -> bool {
        let Some(OwnRule { rule, bases, data }) = &self.on(triangle, formulas) else { return false };
        let (dofs, map) = (self.space.dofs(triangle), self.space.map(triangle));
        visit(&Cell { triangle, dofs, map, rule, is_subdivided: true, bases, data });
        true
    }

    /// `None` if the triangle needs no rule of its own. Also if a formula is not finite at a point of that rule, which
    /// comes nearer to the boundary than a curved element is true to it.
    fn on<const K: usize>(&self, triangle: usize, formulas: [&Formula; K]) -> Option<OwnRule<K>> {
        let (space, corners) = (self.space, self.space.mesh.corners(triangle));
        let bent = |p: Point| space.point(triangle, triangle::barycentric(corners, p));
        let pieces = self.subdivider.pieces(&corners, space.is_bent(triangle).then_some(&bent), self.limit);
        let rule = (pieces.len() > 1).then(|| self.on_pieces.on_pieces(corners, &pieces))?;
        let (element, map) = (space.element_on(triangle), space.map(triangle));
        let bases: Vec<Basis> = rule.points.iter().map(|&lambda| element.basis(lambda)).collect();
        let points: Vec<Point> = rule.points.iter().zip(&bases).map(|(&lambda, phi)| map.point(lambda, phi)).collect();
        let values = formulas.map(|formula| values_at(formula, &points));
        let data: Vec<[f64; K]> = (0..points.len()).map(|q| values.each_ref().map(|values| values[q])).collect();
        let is_finite = !data.is_empty() && data.as_flattened().iter().all(|value| value.is_finite());
        is_finite.then_some(OwnRule { rule, bases, data })
    }
}

/// Writes the coordinates of the quadrature points of each triangle in turn.
fn positions(space: &Space, block: &[usize], rule: &Rule, bases: &[Basis], x: &mut [f64], y: &mut [f64]) {
    let count = rule.points.len();
    let inside = rule.points.iter().all(|lambda| lambda[0] != 0.0);
    for ((&triangle, x), y) in block.iter().zip(x.chunks_exact_mut(count)).zip(y.chunks_exact_mut(count)) {
        let (map, places) = (space.map(triangle), x.iter_mut().zip(y).zip(&rule.points));
        if inside && map.bend.is_none() {
            places.for_each(|((x, y), &lambda)| [*x, *y] = map.affine(lambda));
        } else {
            places.zip(bases).for_each(|(((x, y), &lambda), phi)| [*x, *y] = map.point(lambda, phi));
        }
    }
}

/// The values of some formulas at the quadrature points of a block. Constants are filled in once.
struct Samples<'a, const K: usize> {
    /// Each distinct formula that varies, with the places where it is wanted.
    varying: Vec<(&'a Formula, Vec<usize>)>,
    data: Vec<[f64; K]>,
    x: Vec<f64>,
    y: Vec<f64>,
    values: Vec<f64>,
}

impl<'a, const K: usize> Samples<'a, K> {
    fn new(formulas: [&'a Formula; K], capacity: usize) -> Self {
        let mut varying: Vec<(&Formula, Vec<usize>)> = Vec::new();
        for (k, formula) in formulas.into_iter().enumerate().filter(|(_, formula)| formula.as_constant().is_none()) {
            match varying.iter_mut().find(|(other, _)| *other == formula) {
                Some((_, places)) => places.push(k),
                None => varying.push((formula, vec![k])),
            }
        }
        let data = vec![formulas.map(|formula| formula.as_constant().unwrap_or(0.0)); capacity];
        Self { varying, data, x: vec![0.0; capacity], y: vec![0.0; capacity], values: vec![0.0; capacity] }
    }

    fn evaluate(&mut self, space: &Space, block: &[usize], rule: &Rule, bases: &[Basis]) -> Result<(), Refusal> {
        if self.varying.is_empty() {
            return Ok(());
        }
        positions(space, block, rule, bases, &mut self.x, &mut self.y);
        let count = block.len() * rule.points.len();
        for (formula, places) in &self.varying {
            formula.try_eval(&self.x[..count], &self.y[..count], &mut self.values[..count])?;
            for &k in places {
                self.data.iter_mut().zip(&self.values).for_each(|(data, &value)| data[k] = value);
            }
        }
        Ok(())
    }
}
