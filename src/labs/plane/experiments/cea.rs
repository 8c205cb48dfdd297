//! Céa's lemma, |u − u_h|₁ ≤ (M/α) min |u − v_h|₁, with each of its hypotheses checked.

use super::findings::Cea;
use crate::fem::approximation::{
    best_approximation, cea_constant, energy, interpolant, is_pure_diffusion, takes_data_exactly,
};
use crate::fem::errors::{Truth, error_norms};
use crate::fem::function::Function;
use crate::fem::verification::Claim;
use crate::labs::Report;
use crate::labs::plane::{Solved, chosen_rule};
use crate::labs::report::{Norm, Warning};
use crate::message::msg;
use crate::scene::LoadRule;

/// `report` has the errors of `solved` against `truth`, as far as they can be vouched for.
pub fn cea(solved: &Solved, truth: Option<Truth>, report: &Report) -> Cea {
    let Some(u_h) = &solved.u else { return Cea { withheld: Some(because("no-error")), ..Cea::default() } };
    let (problem, error) = (&solved.problem, report.error(Norm::H1Seminorm));
    let truth = truth.filter(|_| error.is_some());
    let distance = |v: Option<Function>| Some(error_norms(&v?, truth?, problem).ok()?.h1_seminorm);
    let interpolation = distance(truth.and_then(|truth| interpolant(&solved.space, truth).ok()));
    let best = distance(truth.and_then(|truth| best_approximation(u_h, truth, problem)));

    let (crime, exact_data) = (crime(solved, truth), takes_data_exactly(&solved.space, problem));
    let constant = crime.map_or_else(|| constant(solved, exact_data), Err).and_then(|constant| {
        let (error, best) = error.zip(best).ok_or("no-error")?;
        // The lemma takes the integrals as exact. This shows where data too rough for the rules make them not so.
        let slack = if matches!(truth, Some(Truth::Exact(_))) { 1e-3 } else { 2e-2 };
        let round_off = 1e-9 * report.u.as_ref().map_or(0.0, |u| u.h1_seminorm + u_h.unit());
        if error <= (1.0 + slack) * constant * best + round_off { Ok(constant) } else { Err("quadrature") }
    });

    let is_minimum = solved.coercive && problem.operator.is_symmetric();
    let rule = chosen_rule(&solved.space, problem, solved.method.load_rule);
    let energy = is_minimum.then(|| energy(u_h, problem, &rule).ok()).flatten().map(|j| solved.ellipticity.sign * j);
    // J(u_h) − J(u) = ½ a(u − u_h, u − u_h)
    let competes = crime.is_none() && exact_data && constant != Err("quadrature");
    let least_energy = energy.zip(report.error(Norm::Energy)).filter(|_| competes).map(|(j, e)| j - e * e / 2.0);

    let (withheld, constant) = (constant.err().map(because), constant.ok());
    let bound = constant.zip(best).map(|(constant, best)| constant * best);
    Cea { interpolation, best, constant, bound, withheld, energy, least_energy }
}

/// Why u_h is not the Galerkin approximation of u in a subspace on which the form is coercive.
fn crime(solved: &Solved, truth: Option<Truth>) -> Option<&'static str> {
    let (space, problem) = (&solved.space, &solved.problem);
    let is_exact = match solved.method.load_rule {
        LoadRule::Auto => true,
        rule => problem.f.as_constant().is_some_and(|f| f == 0.0 || space.element.degree <= rule.degree()),
    };
    if !solved.coercive {
        Some("not-coercive")
    } else if !space.element.is_conforming() {
        Some("non-conforming")
    } else if space.mesh.parts.iter().any(|part| part.circle.is_some()) {
        Some("curved-boundary")
    } else if !is_exact {
        Some("load-rule")
    } else if matches!(truth, Some(Truth::Exact(u)) if Claim::new(u, problem, &space.mesh).fault().is_some()) {
        Some("not-a-solution")
    } else {
        None
    }
}

fn constant(solved: &Solved, exact_data: bool) -> Result<f64, &'static str> {
    let (space, problem) = (&solved.space, &solved.problem);
    if !is_pure_diffusion(space, problem) {
        if problem.conditions(&space.mesh).iter().any(|condition| condition.alpha().is_some()) {
            return Err("unknown-constant");
        }
        if !exact_data {
            return Err("boundary-data");
        }
    }
    cea_constant(space, &problem.operator, solved.ellipticity).ok_or("not-coercive")
}

fn because(code: &str) -> Warning {
    Warning::new(code, msg!(format!("cea.withheld.{code}")))
}
