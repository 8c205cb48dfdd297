//! What Céa's lemma compares u_h with: the interpolant and the best approximation. Also its constant, and the energy.

use std::f64::consts::PI;
use std::rc::Rc;

use common::formula::Formula;
use common::geometry::norm;
use common::message::Refusal;

use super::ellipticity::Ellipticity;
use super::errors::{Error, TrueSolution};
use super::problem::{Condition, Operator, Problem, is_zero};
use super::sampling::inset;
use super::system::{Assembled, lifting, load, stiffness};
use super::triangle::{VERTICES, inwards, on_side};
use crate::fem::Inputs;
use crate::fem::assembly::assemble_vector;
use crate::fem::boundary_data::{SidePoint, value_or_limit};
use crate::fem::constraints::Constraints;
use crate::fem::evaluation::for_each_point;
use crate::fem::function::Function;
use crate::fem::space::Space;
use crate::form::{Quadrature, dot, grad, test};
use crate::linalg::vector;

/// Πu: the function of the space that equals u at every node.
pub fn interpolant(space: &Rc<Space>, truth: TrueSolution) -> Result<Function, Refusal> {
    let mut values = truth.at_nodes(space);
    if let TrueSolution::Exact(u) = truth {
        for (slot, &dof) in space.connectivity().iter().enumerate() {
            if !values[dof as usize].is_finite() {
                let (triangle, i) = (slot / space.per_cell, slot % space.per_cell);
                values[dof as usize] = value_or_limit(u, &space.geometry, triangle, space.node(triangle, i))?;
            }
        }
    }
    Ok(Function { space: space.clone(), values })
}

/// Of all functions with the Dirichlet values of u_h, the nearest to u in the H¹ seminorm. It is u_h + w, where
/// ∫ ∇w·∇v = ∫ ∇(u − u_h)·∇v for every test function v.
pub fn best_approximation(u_h: &Function, truth: TrueSolution, problem: &Problem) -> Option<Function> {
    let space = &u_h.space;
    let error = Error::new(u_h, truth, problem).ok()?;
    let form = error.integral_of(&dot(&grad(&error.e, 2), &grad(&test(0), 2)));
    let load = assemble_vector(space, &form, error.inputs()).ok()?;
    let mut system = Assembled::new(space, &laplacian(problem)).ok()?.factorise(space, true, Some(&[])).ok()?;
    let mut values = system.solve(load, vec![0.0; space.size]).ok()?;
    vector::add_scaled(&mut values, 1.0, &u_h.values);
    Some(Function { space: space.clone(), values })
}

/// −Δu = 0, with no data, and fixed where `problem` is.
fn laplacian(problem: &Problem) -> Problem {
    let zero = || Formula::constant(0.0);
    let plain = |(name, condition): &(String, Condition)| match condition {
        Condition::Dirichlet(_) => (name.clone(), Condition::Dirichlet(zero())),
        Condition::Natural { .. } => (name.clone(), Condition::Natural { alpha: zero(), g: zero(), flux: None }),
    };
    let (boundary, periodic) = (problem.boundary.iter().map(plain).collect(), problem.periodic.clone());
    Problem {
        boundary,
        periodic,
        ..Problem::uniform(Operator::constant(1.0, 0.0), zero(), Condition::Dirichlet(zero()))
    }
}

/// J(v) = a(v, v)/2 − ℓ(v), with this rule for the integral of f.
pub fn energy(v: &Function, problem: &Problem, quadrature: Quadrature) -> Result<f64, Refusal> {
    let space = &v.space;
    let mut product = vec![0.0; space.size];
    stiffness(space, problem, &Constraints::new(space.size, []))?.unknowns.mul(&v.values, &mut product);
    Ok(vector::dot(&product, &v.values) / 2.0 - vector::dot(&load(space, problem, quadrature)?, &v.values))
}

/// Whether the functions of the space can take the Dirichlet data exactly, between the nodes too.
pub fn takes_data_exactly(space: &Rc<Space>, problem: &Problem) -> bool {
    let Ok(values) = lifting(space, problem) else { return false };
    let g_h = Function { space: space.clone(), values };
    let tolerance = 1e-10 * g_h.unit();
    problem.dirichlet_edges(&space.mesh).into_iter().all(|(edge, g)| {
        let (triangle, trials) = (edge.cell(), [0.13, 0.41, 0.83].map(|t| on_side(edge.side(), t)));
        trials.iter().all(|&at| {
            (SidePoint::new(space.geometry.point(triangle, at), &space.mesh, edge).value(g) - g_h.on(triangle, at))
                .abs()
                <= tolerance
        })
    })
}

/// Whether a(u, v) is ∫ A∇u·∇v and no more, so that the H¹ seminorm bounds it both ways on all of H¹.
pub fn is_pure_diffusion(space: &Space, problem: &Problem) -> bool {
    let has_no_robin =
        problem.conditions(&space.mesh).iter().flatten().all(|condition| condition.alpha().is_none_or(is_zero));
    has_no_robin && problem.operators().all(|operator| !operator.has_convection() && is_zero(&operator.c))
}

/// M/α in the H¹ seminorm, for pure diffusion or for functions that vanish on the whole boundary. Those satisfy
/// Poincaré's inequality with the constant C of the bounding box, so that
/// M = max ‖A‖ + C max |b| + C² max |c| and α = ν + C² min(0, c − ½ div b).
pub fn cea_constant(space: &Space, problem: &Problem, ellipticity: Ellipticity) -> Option<f64> {
    let [width, height] = space.mesh.bounds().size();
    let poincare = (PI * width.recip().hypot(height.recip())).recip();
    let step = inset(&space.mesh);
    let (rules, mut greatest) =
        ([Quadrature::Auto, Quadrature::Points(VERTICES.map(|vertex| inwards(vertex, step)).into())], [0.0_f64; 4]);
    for (own, quadrature) in
        problem.subdomains(&space.mesh).iter().flat_map(|own| rules.clone().map(|rule| (own, rule)))
    {
        let ([a11, a12, a21, a22, b1, b2, c], reaction) = (own.operator.coefficients(), own.operator.reaction());
        let data = [a11, a12, a21, a22, b1, b2, c, &reaction];
        let dx = own.dx().with_data(data).by(quadrature);
        for_each_point(space, data.map(Formula::clone), &dx, Inputs::NONE, |point| {
            let [a11, a12, a21, a22, b1, b2, c, reaction] = point.values;
            let largest_singular_value = ((a11 + a22).hypot(a12 - a21) + (a11 - a22).hypot(a12 + a21)) / 2.0;
            let here = [largest_singular_value, norm([b1, b2]), c.abs(), -ellipticity.sign * reaction];
            greatest = std::array::from_fn(|i| greatest[i].max(here[i]));
        })
        .ok()?;
    }
    let [a, b, c, deficit] = greatest;
    let (continuity, coercivity) = (a + poincare * (b + poincare * c), ellipticity.nu - poincare * poincare * deficit);
    Some(continuity / coercivity).filter(|constant| coercivity > 0.0 && constant.is_finite())
}
