//! Whether a problem is so near an eigenvalue that its discrete solution depends on the mesh. Then the operator has a
//! mode whose eigenvalue μ is no further from 0 than the error that the mesh makes in it.

use std::rc::Rc;

use super::errors::TrueSolution;
use super::problem::Problem;
use super::subdomain::Subdomain;
use super::system::{Assembled, MASS, matrix_of};
use super::triangle::lagrange;
use crate::fem::Inputs;
use crate::fem::assembly::integrate;
use crate::fem::constraints::Constraints;
use crate::fem::function::Function;
use crate::fem::norms::measures;
use crate::fem::space::Space;
use crate::fem::system::System;
use crate::form::{dot, grad, known};
use crate::linalg::{Csr, vector};

/// A richer space is solved on, to see how μ moves, if it has at most this many degrees of freedom.
const AFFORDABLE: f64 = 40_000.0;
/// μ depends on the mesh if it moves by this share of itself.
const UNSETTLED: f64 = 0.25;

/// The operator's mode whose eigenvalue is nearest to 0, when that eigenvalue depends on the mesh.
pub struct Resonance {
    /// M v, for the mode v of unit L² norm.
    weights: Vec<f64>,
    mass: Csr,
    /// Whether the eigenvalue seems to tend to 0, so that the problem itself has no unique solution.
    is_exact: bool,
}

struct Mode {
    eigenvalue: f64,
    v: Function,
    mass: Csr,
}

impl Resonance {
    pub fn find(space: &Rc<Space>, problem: &Problem, system: &mut System) -> Option<Self> {
        let start = vector::noise(0).take(space.size).map(|x| x - 0.25).collect();
        let mode = Mode::nearest_to_zero(space, system, start)?;
        let (slope, diffusion) = (measures(&mode.v).ok()?.h1_seminorm, diffusion_energy(&mode.v, problem)?);
        let (distance, resolution) = ((mode.eigenvalue / diffusion).abs(), slope * space.mesh.quality().h);
        // Even beside a re-entrant corner, the relative error of an eigenvalue is below this.
        if distance.is_nan() || distance > (0.5 * resolution.powf(4.0 / 3.0)).min(0.3) {
            return None;
        }
        let movement = match richer_eigenvalue(&mode, problem) {
            Some(better) => (better - mode.eigenvalue).abs() / better.abs(),
            // The error of an eigenvalue of a smooth mode, from the dispersion of waves on a uniform mesh.
            None => resolution.powi(2 * space.degree() as i32) / [12.0, 720.0, 1e5][space.degree() - 1] / distance,
        };
        let mut weights = vec![0.0; space.size];
        mode.mass.mul(&mode.v.values, &mut weights);
        (movement > UNSETTLED).then_some(Self { weights, mass: mode.mass, is_exact: movement > 2.0 })
    }

    /// Whether the mode makes up much of u_h, or could be added to it at will.
    pub fn spoils(&self, u: &Function) -> bool {
        let scaled: Vec<f64> = u.values.iter().map(|value| value / u.unit()).collect();
        let mut product = vec![0.0; scaled.len()];
        self.mass.mul(&scaled, &mut product);
        self.is_exact || vector::dot(&self.weights, &scaled).abs() > 0.3 * vector::dot(&product, &scaled).sqrt()
    }
}

impl Mode {
    /// Inverse iteration: v ← K⁻¹ M v.
    fn nearest_to_zero(space: &Rc<Space>, system: &mut System, mut v: Vec<f64>) -> Option<Self> {
        const STEPS: usize = 4;
        let mass = matrix_of(MASS, space, &Constraints::new(space.size, []))?;
        let (mut load, mut eigenvalue) = (vec![0.0; space.size], 0.0);
        mass.mul(&v, &mut load);
        for _ in 0..STEPS {
            v = system.solve(load.clone(), vec![0.0; space.size]).ok()?;
            eigenvalue = vector::dot(&v, &load).recip();
            let greatest = vector::max_norm(&v);
            vector::scale(&mut v, greatest.recip());
            mass.mul(&v, &mut load);
            let shrink = vector::dot(&v, &load).sqrt().recip();
            [&mut v, &mut load].into_iter().for_each(|values| vector::scale(values, shrink));
        }
        eigenvalue.is_finite().then(|| Self { eigenvalue, v: Function { space: space.clone(), values: v }, mass })
    }
}

/// ∫ A∇v·∇v
fn diffusion_energy(v: &Function, problem: &Problem) -> Option<f64> {
    let (known, inputs) = (known(0, 0), Inputs { functions: &[v], ..Inputs::NONE });
    let on_own = |own: &Subdomain| {
        let dx = own.dx().with_data(own.operator.diffusion());
        Some(integrate(&v.space, [dot(&own.operator.flux(&known), &grad(&known, 2))], &dx, inputs).ok()?[0])
    };
    problem.subdomains(&v.space.mesh).iter().map(on_own).sum()
}

/// The same mode's eigenvalue with the next degree, or for the highest degree on a finer mesh.
fn richer_eigenvalue(mode: &Mode, problem: &Problem) -> Option<f64> {
    let space = &mode.v.space;
    let (element, growth) = if space.degree() < 3 { (lagrange(space.degree() + 1), 1.0) } else { (lagrange(3), 4.0) };
    if element.dofs_per_triangle() * growth * space.cells().len() as f64 > AFFORDABLE {
        return None;
    }
    let mesh = if growth > 1.0 { Rc::new(space.mesh.refine()) } else { space.mesh.clone() };
    let richer = Rc::new(Space::new(mesh, element, true));
    // If even that matrix is singular, the eigenvalue is 0 to within round-off.
    let Ok(mut system) = Assembled::new(&richer, problem).ok()?.factorise(&richer, false, None) else {
        return Some(0.0);
    };
    let start = TrueSolution::Reference(&mode.v).values(&richer.nodes());
    Some(Mode::nearest_to_zero(&richer, &mut system, start)?.eigenvalue)
}
