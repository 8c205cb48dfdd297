//! The error u − u_h in the norms of the theory.

use common::formula::{Formula, Side};
use common::geometry::{Point, angle_between};
use common::message::Refusal;

use super::corners::{inner_corners, successive_edges};
use super::problem::{Operator, Problem, is_zero};
use super::sampling::check_vertices;
use super::triangle::inwards;
use crate::fem::Inputs;
use crate::fem::assembly::{add_by_cell, integrate};
use crate::fem::boundary_data::{SidePoint, values_at};
use crate::fem::degree::generous_degree;
use crate::fem::evaluation::along;
use crate::fem::function::Function;
use crate::fem::null_space::NullSpace;
use crate::fem::space::Space;
use crate::form::{Form, Measure, Quadrature, dot, grad, known, parameter};
use crate::mesh::{Locator, Mesh};

/// A point that is moved this share of the way to the centre of its triangle is found on its own side of a slit.
pub const OFF_A_SLIT: f64 = 1e-7;

/// What stands for u.
#[derive(Clone, Copy)]
pub enum TrueSolution<'a> {
    Exact(&'a Formula),
    /// A much better discrete solution, on any mesh of the domain.
    Reference(&'a Function),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ErrorNorms {
    pub l2: f64,
    /// Taken triangle by triangle.
    pub h1_seminorm: f64,
    /// √|a(e, e)|, which is a norm only if the form is coercive.
    pub energy: f64,
    pub max_nodal: f64,
}

/// The error e = u − u_h, ready to be integrated.
pub struct Error<'a> {
    pub e: Formula,
    /// The known functions that `e` is written in.
    pub functions: Vec<&'a Function>,
    /// Each triangle is in one of these, which comes with its operator.
    measures: Vec<(Measure, &'a Operator)>,
}

impl TrueSolution<'_> {
    /// The values at some points, finite or not.
    pub fn values(&self, points: &[Point]) -> Vec<f64> {
        match self {
            Self::Exact(u) => values_at(u, points),
            // Too few to pay for a table of neighbours.
            Self::Reference(u) if points.len() < 100 => points.iter().map(|&p| u.at(p)).collect(),
            Self::Reference(u) => along(u, points),
        }
    }

    /// The values at the nodes of a space. On the boundary, they are from the node's own side of any jump.
    pub fn at_nodes(&self, space: &Space) -> Vec<f64> {
        let (mesh, mut values) = (&space.mesh, self.values(&space.nodes()));
        let exact = if let Self::Exact(u) = self { Some(u.derived()) } else { None };
        for edge in mesh.boundary.iter().filter(|edge| exact.as_ref().map_or(mesh.is_on_slit(edge), Formula::may_jump))
        {
            for i in space.element().dofs_on(edge.side()) {
                let at = |inset: f64| space.geometry.point(edge.cell(), inwards(space.node(edge.cell(), i), inset));
                values[space.dofs(edge.cell())[i] as usize] = match &exact {
                    Some(u) => SidePoint::new(at(0.0), mesh, edge).value(u),
                    None => self.values(&[at(OFF_A_SLIT)])[0],
                };
            }
        }
        values
    }
}

pub fn error_norms(u_h: &Function, truth: TrueSolution, problem: &Problem) -> Result<ErrorNorms, Refusal> {
    let (space, unit) = (&u_h.space, u_h.unit());
    let error = Error::new(u_h, truth, problem)?;
    let (e, inputs) =
        (parameter(0) * &error.e, Inputs { functions: &error.functions, parameters: &[unit.recip()], ..Inputs::NONE });
    let gradient = grad(&e, 2);
    let mut sums = [0.0; 3];
    for (dx, operator) in &error.measures {
        let energy = dot(&operator.flux(&e), &gradient) + operator.reaction() * e.squared();
        let integrals = integrate(space, [e.squared(), dot(&gradient, &gradient), energy], dx, inputs)?;
        sums.iter_mut().zip(integrals).for_each(|(sum, integral)| *sum += integral);
    }
    let [l2, h1, mut energy] = sums;
    for side in problem.natural_sides(&space.mesh) {
        let weight = side.reaction();
        if !is_zero(&weight) {
            let ds = side.ds.by(Quadrature::Degree(generous_degree(space) + 2));
            // On a slit, the exact solution is read from this lip.
            let e = if matches!(truth, TrueSolution::Exact(_)) { e.on(Side::Plus) } else { e.clone() };
            energy += integrate(space, [weight * e.squared()], &ds, inputs).map_or(f64::NAN, |[integral]| integral);
        }
    }
    // `max` passes over a node where the formula is 0/0.
    let at_nodes = truth.at_nodes(space);
    let max_nodal = at_nodes.iter().zip(&u_h.values).map(|(u, u_h)| (u - u_h).abs()).fold(0.0, f64::max);
    let reach = 1e-9 * space.geometry.bounds().diameter();
    let has_node_at_source =
        !problem.sources.is_empty() && space.nodes().iter().any(|&node| problem.distance_to_source(node) <= reach);
    let max_nodal = if has_node_at_source { f64::INFINITY } else { max_nodal };
    Ok(ErrorNorms {
        l2: unit * l2.sqrt(),
        h1_seminorm: unit * h1.sqrt(),
        energy: unit * energy.abs().sqrt(),
        max_nodal,
    })
}

/// u_h plus, on each piece of the null space, the constant that brings it closest to u.
pub fn aligned(
    u_h: &Function,
    null_space: &NullSpace,
    truth: TrueSolution,
    problem: &Problem,
) -> Result<Function, Refusal> {
    let (space, error) = (&u_h.space, Error::new(u_h, truth, problem)?);
    let (mut by_cell, mut by_piece) = (vec![0.0; space.cells().len()], vec![0.0; null_space.pins.len()]);
    add_by_cell(space, &error.integral_of(&error.e), error.inputs(), &mut by_cell)?;
    for (cell, integral) in by_cell.into_iter().enumerate() {
        if let Some(piece) = null_space.piece(space.dofs(cell)[0]) {
            by_piece[piece] += integral;
        }
    }
    let mut raised = u_h.clone();
    null_space.raise(&mut raised.values, &by_piece);
    Ok(raised)
}

impl<'a> Error<'a> {
    pub fn new(u_h: &'a Function, truth: TrueSolution<'a>, problem: &'a Problem) -> Result<Self, Refusal> {
        let space = &u_h.space;
        let mut rough = singular_vertices(&space.mesh, problem);
        let mut dx = Measure::cells();
        let (u, functions) = match truth {
            TrueSolution::Exact(u) => {
                let reach = 1e-6 * space.geometry.bounds().diameter();
                check_vertices(u, space, space.cells(), f64::INFINITY, |p| problem.distance_to_source(p) <= reach)?;
                dx = dx.with_data([u]);
                for slope in grad(u, 2).into_iter().filter(|slope| slope.as_constant().is_none()) {
                    rough
                        .iter_mut()
                        .zip(values_at(&slope, space.mesh.points()))
                        .for_each(|(rough, v)| *rough |= !v.is_finite());
                    dx.data.push(slope.named("exact"));
                }
                (u.clone(), vec![u_h])
            }
            TrueSolution::Reference(u) => (known(1, 0), vec![u_h, u]),
        };

        // Degree 2k + 2 integrates the leading term of the squared error. Large triangles need more, and those at a
        // rough vertex a graded rule. A reference is good to a few per cent only, and dear to read.
        let (count, few) = (space.cells().len(), if matches!(truth, TrueSolution::Exact(_)) { 20_000 } else { 2_000 });
        let degree = generous_degree(space) + if count < few { 2 } else { 0 };
        let is_hard = |&cell: &usize| count < 100 || space.mesh.vertices(cell).iter().any(|&v| rough[v as usize]);
        let mut measures = Vec::new();
        for own in problem.subdomains(&space.mesh) {
            let mut dx = dx.clone();
            // A reference solution changes quickly where the data do.
            dx.resolved.extend(matches!(truth, TrueSolution::Reference(_)).then(|| own.f.clone()));
            let dx = dx.with_data(own.operator.diffusion()).with_data([&own.operator.reaction()]);
            let (hard, easy) = own.cells().partition(is_hard);
            measures.push((dx.clone().by(Quadrature::Degree(degree)).within(easy), own.operator));
            measures.push((dx.by(Quadrature::Graded(degree.max(8))).within(hard), own.operator));
        }
        Ok(Self { e: u - known(0, 0), functions, measures })
    }

    /// The integral over the domain of something that holds the error.
    pub fn integral_of(&self, integrand: &Formula) -> Form {
        self.measures.iter().map(|(dx, _)| integrand.clone() * dx.clone()).sum()
    }

    pub fn inputs(&self) -> Inputs<'_> {
        Inputs { functions: &self.functions, ..Inputs::NONE }
    }
}

/// Marks the vertices where ∇u is apt to be unbounded: re-entrant corners, changes of condition, the corners of
/// materials, and those of a triangle that holds a point source.
pub fn singular_vertices(mesh: &Mesh, problem: &Problem) -> Vec<bool> {
    let entries = problem.entries(mesh);
    let mut singular = vec![false; mesh.vertex_count()];
    for [before, after] in successive_edges(mesh, problem) {
        let turn = angle_between(mesh.true_edge(&before).tangent(1.0), mesh.true_edge(&after).tangent(0.0));
        singular[mesh.ends(&after)[0] as usize] |=
            turn < -0.2 || entries[before.part as usize] != entries[after.part as usize];
    }
    inner_corners(mesh, problem).into_iter().for_each(|vertex| singular[vertex as usize] = true);
    let locator = (!problem.sources.is_empty()).then(|| Locator::new(mesh));
    for (locator, source) in
        locator.iter().flat_map(|locator| problem.sources.iter().map(move |source| (locator, source)))
    {
        mesh.triangles()[locator.nearest(mesh, source.at).0]
            .iter()
            .for_each(|&vertex| singular[vertex as usize] = true);
    }
    singular
}
