//! Céa's lemma, |u − u_h|₁ ≤ (M/α) min |u − v_h|₁, with each of its hypotheses checked.

use common::figure::significant_or_zero;
use common::message::{Refusal, msg};
use common::report::{Cea, Norm, Report, Warning};
use common::scene::{LoadRule, PlaneScene};

use crate::fem::function::Function;
use crate::fem::plane::approximation::{
    best_approximation, cea_constant, energy, interpolant, is_pure_diffusion, takes_data_exactly,
};
use crate::fem::plane::errors::{TrueSolution, error_norms};
use crate::fem::plane::verification::fault_in_plane;
use crate::labs::experiment::Experiment;
use crate::labs::plane::Solved;
use crate::labs::plane::session::{Plane, Solution};

pub struct CeasLemma;

impl Experiment<Plane> for CeasLemma {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.cea
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn after_errors(&self, solution: &Solution, truth: Option<TrueSolution>, report: &mut Report) {
        report.cea = Some(cea(&solution.solved, truth, report));
    }
}

/// The terms of Céa's lemma. `truth` is the exact or reference solution, and `report` has those errors of `solved` that
/// could be measured reliably.
fn cea(solved: &Solved, truth: Option<TrueSolution>, report: &Report) -> Cea {
    let Some(u_h) = &solved.u else { return Cea { withheld: Some(because("no-error")), ..Cea::default() } };
    let (bvp, error) = (&solved.bvp, report.error(Norm::H1Seminorm));
    let truth = truth.filter(|_| error.is_some());
    let distance = |v: Option<Function>| Some(error_norms(&v?, truth?, bvp).ok()?.h1_seminorm);
    let interpolation = distance(truth.and_then(|truth| interpolant(&solved.space, truth).ok()));
    let best = distance(truth.and_then(|truth| best_approximation(u_h, truth, bvp)));

    let (variational_crime, exact_data) = (variational_crime(solved, truth), takes_data_exactly(&solved.space, bvp));
    let constant = variational_crime.map_or_else(|| constant(solved, exact_data), Err).and_then(|constant| {
        let (error, best) = error.zip(best).ok_or("no-error")?;
        // The lemma takes the integrals as exact. This shows where data too rough for the rules make them not so.
        let slack = if matches!(truth, Some(TrueSolution::Exact(_))) { 1e-3 } else { 2e-2 };
        let round_off = 1e-9 * report.u.as_ref().map_or(0.0, |u| u.h1_seminorm + u_h.unit());
        if report.is_round_off(Norm::H1Seminorm) || error <= (1.0 + slack) * constant * best + round_off {
            Ok(constant)
        } else {
            Err("quadrature")
        }
    });

    let is_minimum = solved.coercive && bvp.is_symmetric();
    let energy = is_minimum.then(|| energy(u_h, bvp, solved.method.load_quadrature()).ok()).flatten();
    // For a constant u_h with no load, the energy is the square of a gradient that is all round-off.
    let energy = energy.map(|j| significant_or_zero(solved.ellipticity.sign * j, solved.round_off.estimate.powi(2)));
    // J(u_h) − J(u) = ½ a(u − u_h, u − u_h)
    let competes = variational_crime.is_none() && exact_data && constant != Err("quadrature");
    let energy_error = report.error(Norm::Energy).map(|_| report.significant_error(Norm::Energy).unwrap_or(0.0));
    let least_energy = energy.zip(energy_error).filter(|_| competes).map(|(j, e)| j - e * e / 2.0);

    let (withheld, constant) = (constant.err().map(because), constant.ok());
    let bound = constant.zip(best).map(|(constant, best)| constant * best);
    Cea { interpolation, best, constant, bound, withheld, energy, least_energy }
}

/// Why u_h is not the Galerkin approximation of u in a subspace on which the form is coercive.
fn variational_crime(solved: &Solved, truth: Option<TrueSolution>) -> Option<&'static str> {
    let (space, bvp) = (&solved.space, &solved.bvp);
    let is_exact = match solved.method.load_rule {
        LoadRule::Auto => true,
        rule => bvp
            .materials
            .iter()
            .all(|own| own.f.as_constant().is_some_and(|f| f == 0.0 || space.degree() <= rule.degree())),
    };
    if !solved.coercive {
        Some("not-coercive")
    } else if !bvp.sources.is_empty() {
        Some("point-source")
    } else if !space.element().is_conforming() {
        Some("non-conforming")
    } else if space.mesh.has_arcs() {
        Some("curved-boundary")
    } else if !is_exact {
        Some("load-rule")
    } else if matches!(truth, Some(TrueSolution::Exact(u)) if fault_in_plane(u, bvp, &space.mesh).is_some()) {
        Some("not-a-solution")
    } else {
        None
    }
}

fn constant(solved: &Solved, exact_data: bool) -> Result<f64, &'static str> {
    let (space, bvp) = (&solved.space, &solved.bvp);
    if !is_pure_diffusion(space, bvp) {
        if !bvp.is_clamped(&space.mesh) {
            return Err("unknown-constant");
        }
        if !exact_data {
            return Err("boundary-data");
        }
    }
    cea_constant(space, bvp, solved.ellipticity).ok_or("not-coercive")
}

fn because(code: &str) -> Warning {
    Warning::new(code, msg!(format!("cea.withheld.{code}")))
}
