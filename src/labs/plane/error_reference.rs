//! What errors are measured against: the exact solution or, without one, a reference solution.
//! That is a much more accurate finite element solution, which all the meshes of a study share.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::{Rc, Weak};

use common::formula::Formula;
use common::message::{Refusal, msg};
use common::report::{Against, Errors, Norm, Norms, Warning};

use super::meshes::FirstMesh;
use super::problem::PlaneProblem;
use super::stages::Solved;
use crate::fem::element::Element;
use crate::fem::function::Function;
use crate::fem::geometry::Geometry;
use crate::fem::plane::errors::{ErrorNorms, TrueSolution, aligned, error_norms};
use crate::fem::plane::problem::Problem;
use crate::fem::plane::reference::{Accuracy, Reference};
use crate::fem::plane::sampling::point_of_infinite_energy;
use crate::fem::plane::triangle::lagrange;
use crate::mesh::Mesh;

/// The error of the reference solution as a fraction of the error of u_h, in L² and H¹: the aim, and the most accepted.
/// The two errors are nearly orthogonal, so a fraction of a third changes the measured error by about 5%.
const AIM: Accuracy = [0.08, 0.2];
const ACCEPTED: Accuracy = [0.3, 0.4];

/// The aim and the most accepted for the maximum error, whose estimate errs on the high side.
const AT_POINTS: [f64; 2] = [0.3, 0.6];

/// A reference solution has up to eight times the degrees of freedom of u_h, within these bounds.
const DOFS: [f64; 2] = [40_000.0, 250_000.0];
const MAX_SOLVES: usize = 10;

/// Measures errors against the exact solution, or against a reference solution that it refines as needed.
pub struct ErrorReference {
    bvp: Rc<Problem>,
    exact: Option<Formula>,
    first_mesh: Rc<FirstMesh>,
    reference: Option<Reference>,
    solves: usize,
    /// Whether the exact solution's gradient is not square integrable, once that has been asked.
    has_infinite_energy: OnceCell<bool>,
    /// What has been measured against the present reference.
    measured: Vec<(Weak<Solved>, ErrorNorms)>,
}

impl ErrorReference {
    pub fn reusing<'a>(
        known: &'a mut Option<Self>,
        problem: &PlaneProblem,
        first_mesh: &Rc<FirstMesh>,
    ) -> &'a mut Self {
        known.take_if(|error_reference| !error_reference.serves(problem, first_mesh));
        known.get_or_insert_with(|| Self {
            bvp: problem.bvp.clone(),
            exact: problem.exact.clone(),
            first_mesh: first_mesh.clone(),
            reference: None,
            solves: 0,
            has_infinite_energy: OnceCell::new(),
            measured: Vec::new(),
        })
    }

    pub fn serves(&self, problem: &PlaneProblem, first_mesh: &Rc<FirstMesh>) -> bool {
        self.bvp == problem.bvp && self.exact == problem.exact && Rc::ptr_eq(&self.first_mesh, first_mesh)
    }

    pub fn truth(&self) -> Option<TrueSolution<'_>> {
        self.exact
            .as_ref()
            .map(TrueSolution::Exact)
            .or(self.reference.as_ref().map(|reference| TrueSolution::Reference(&reference.u)))
    }

    /// Refines the reference solution until it can measure the errors of `solved`, or reaches its size limit.
    pub fn prepare_for(&mut self, solved: &Rc<Solved>) -> Result<(), Refusal> {
        let Some(u) = &solved.u else { return Ok(()) };
        if self.exact.is_some() || !solved.converges {
            return Ok(());
        }
        if self.solves == 0 {
            // The scene's own mesh may have been chosen to follow a jump, so it is kept if it can be afforded.
            let jumps = self.bvp.inner_data().any(Formula::is_piecewise);
            self.start_from(self.first_mesh.at_most(if jumps { 25_000 } else { 3_000 }), solved.coercive);
        }
        self.refine_reference_for(solved, u)
    }

    /// The errors of u_h in the norms that can be measured reliably, and a warning if any cannot.
    pub fn errors(&mut self, solved: &Rc<Solved>) -> Result<(Option<Errors>, Option<Warning>), Refusal> {
        let Some(u) = &solved.u else { return Ok((None, None)) };
        let warning = |message| Some(Warning::new("no-reference", message));
        if self.exact.is_none() && !solved.converges {
            return Ok((None, warning(msg!("plane.no-reference-not-elliptic"))));
        }
        let Some(errors) = self.norms(solved)? else { return Ok((None, warning(msg!("plane.no-reference")))) };
        // At a resonance there may be no solution, and the reference is then huge however small its residual.
        let is_resonant = solved.report.warnings.iter().any(|warning| warning.code == "near-singular")
            || (!solved.coercive && solved.report.u.as_ref().is_some_and(|u| u.l2 > 0.0 && errors.l2 > 100.0 * u.l2));
        if self.exact.is_none() && is_resonant {
            return Ok((None, warning(msg!("plane.no-reference-resonant"))));
        }
        if self.reference.as_ref().is_some_and(|reference| reference.misses_diffusion(&self.bvp)) {
            return Ok((None, warning(msg!("plane.no-reference"))));
        }
        let has_source = !self.bvp.sources_by_effect(&solved.space.geometry).0.is_empty();
        let jumps = has_source || self.is_outside_h1(solved);
        let (mut l2, mut h1, mut nodal) = (true, !jumps && !self.has_infinite_energy(), true);
        if let Some(reference) = &self.reference {
            let (accuracy, accepted) = (reference.accuracy(), tolerance(u, errors, ACCEPTED));
            (l2, h1) = (accuracy[0] <= accepted[0], accuracy[1] <= accepted[1] && !jumps);
            let at_points = reference.pointwise_accuracy().max(accuracy[0] / root_area(solved));
            let accepted = (AT_POINTS[1] * errors.max_nodal).max(1e-11 * u.unit());
            nodal = solved.report.unknowns == 0 || (l2 && !jumps && at_points <= accepted);
        }
        let all = [
            (Norm::L2, errors.l2, l2),
            (Norm::H1Seminorm, errors.h1_seminorm, h1),
            (Norm::Energy, errors.energy, h1 && solved.coercive),
            (Norm::MaxNodal, errors.max_nodal, nodal),
        ];
        let kept = all.into_iter().filter(|&(_, error, trusted)| trusted && error.is_finite());
        let norms = Norms(kept.map(|(norm, error, _)| (norm, error)).collect());
        let warning = match (l2, h1) {
            (true, true) if nodal => self.polygons_differ().then(|| warning(msg!("plane.series-reference"))).flatten(),
            (true, false) if has_source => Some(Warning::new("infinite-energy", msg!("plane.source-energy"))),
            (true, false) if jumps => warning(msg!("plane.no-reference-jump")),
            (true, false) if self.exact.is_some() => {
                Some(Warning::new("infinite-energy", msg!("line.infinite-energy")))
            }
            (false, false) => warning(msg!("plane.no-reference")),
            _ => warning(msg!("plane.no-reference-for-some")),
        };
        let against = if self.exact.is_some() { Against::Exact } else { Against::Reference };
        let round_off = solved.round_off.in_norms(&norms, against);
        Ok(((!norms.0.is_empty()).then(|| Errors::new(norms, against, round_off)), warning))
    }

    /// u_h, ready to compare with the exact or reference solution.
    /// If it is determined only up to a constant, it is shifted to match that solution.
    pub fn comparable<'a>(&self, solved: &'a Solved) -> Result<Option<Cow<'a, Function>>, Refusal> {
        let (Some(u), Some(truth)) = (&solved.u, self.truth()) else { return Ok(None) };
        if solved.null_space.is_empty() {
            return Ok(Some(Cow::Borrowed(u)));
        }
        Ok(Some(Cow::Owned(aligned(u, &solved.null_space, truth, &self.bvp)?)))
    }

    fn recall(&self, solved: &Rc<Solved>) -> Option<ErrorNorms> {
        self.measured.iter().find(|(other, _)| other.as_ptr() == Rc::as_ptr(solved)).map(|&(_, errors)| errors)
    }

    fn norms(&mut self, solved: &Rc<Solved>) -> Result<Option<ErrorNorms>, Refusal> {
        self.measured.retain(|(other, _)| other.strong_count() > 0);
        if let Some(errors) = self.recall(solved) {
            return Ok(Some(errors));
        }
        let (Some(u), Some(truth)) = (self.comparable(solved)?, self.truth()) else { return Ok(None) };
        let errors = error_norms(&u, truth, &self.bvp)?;
        self.measured.push((Rc::downgrade(solved), errors));
        Ok(Some(errors))
    }

    /// Whether the reference solution is on the last of a series of meshes that do not cover quite the same ground.
    fn polygons_differ(&self) -> bool {
        let Some(last) = self.first_mesh.finer.last().filter(|last| self.exact.is_none() && !last.has_arcs()) else {
            return false;
        };
        (last.quality().area / self.first_mesh.mesh.quality().area - 1.0).abs() > 1e-9
    }

    fn has_infinite_energy(&self) -> bool {
        let is_found =
            |u| point_of_infinite_energy(u, &self.bvp, &Geometry::new(self.first_mesh.for_verification(), 1)).is_some();
        *self.has_infinite_energy.get_or_init(|| self.exact.as_ref().is_some_and(is_found))
    }

    /// Whether u itself jumps on the boundary. A smooth exact solution does not, whatever data it is set beside.
    fn is_outside_h1(&self, solved: &Solved) -> bool {
        let Some(exact) = self.exact.as_ref().filter(|_| !solved.conflicts.is_empty()) else {
            return !solved.conflicts.is_empty();
        };
        let slopes = [0, 1].map(|axis| exact.derivative(axis));
        solved.conflicts.iter().any(|conflict| slopes.iter().any(|slope| !slope.at(conflict.point).is_finite()))
    }

    fn start_from(&mut self, mut mesh: Rc<Mesh>, coercive: bool) {
        while mesh.cell_count() < 300 {
            mesh = Rc::new(mesh.refine());
        }
        let affordable = |element: &Element| element.dofs_per_triangle() * mesh.cell_count() as f64 <= DOFS[1];
        let element = [3, 2].into_iter().map(lagrange).find(affordable);
        self.reference = element.and_then(|element| Reference::new(mesh, element, &self.bvp, coercive));
        self.solves = 1;
        self.measured.clear();
    }

    fn refine_reference_for(&mut self, solved: &Rc<Solved>, u: &Function) -> Result<(), Refusal> {
        let max_dofs = (8.0 * solved.space.size as f64).clamp(DOFS[0], DOFS[1]);
        // A poor reference overstates the error, and so the accuracy needed seems too low.
        // Measure again after improving it.
        while let Some(errors) = self.norms(solved)? {
            // Nodal values can be far more accurate than u_h between the nodes, and then need a
            // more accurate reference.
            let l2 = (errors.max_nodal * root_area(solved)).max(errors.l2 / 4.0).min(errors.l2);
            let nodal = errors.max_nodal.max(0.1 * l2 / root_area(solved)).max(1e-10 * u.unit());
            let [h1_seminorm, nodal] = if solved.conflicts.is_empty() && self.bvp.sources.is_empty() {
                [errors.h1_seminorm, nodal]
            } else {
                [f64::INFINITY; 2]
            };
            let (wanted, solves) = (tolerance(u, ErrorNorms { l2, h1_seminorm, ..errors }, AIM), self.solves);
            while self.improve(wanted, AT_POINTS[0] * nodal, max_dofs, solved.coercive) {}
            if self.solves == solves {
                break;
            }
        }
        Ok(())
    }

    /// Replaces the reference solution by a better one if it is not accurate enough. Returns whether it did.
    fn improve(&mut self, wanted: Accuracy, at_points: f64, max_dofs: f64, coercive: bool) -> bool {
        let Some(reference) = &self.reference else { return false };
        let accuracy = reference.accuracy();
        let enough =
            accuracy[0] <= wanted[0] && accuracy[1] <= wanted[1] && reference.pointwise_accuracy() <= at_points;
        if enough || self.solves >= MAX_SOLVES {
            return false;
        }
        // Aiming at half the wanted error saves solving again for the next level.
        let Some(mesh) = reference.better_mesh(&self.bvp, wanted.map(|error| error / 2.0), at_points / 3.0, max_dofs)
        else {
            return false;
        };
        let Some(better) = Reference::new(Rc::new(mesh), reference.u.space.element().clone(), &self.bvp, coercive)
        else {
            self.solves = MAX_SOLVES;
            return false;
        };
        self.reference = Some(better);
        self.solves += 1;
        self.measured.clear();
        true
    }
}

/// The error allowed in the reference solution: the fractions `shares` of u_h's errors, but no less than round-off.
fn tolerance(u: &Function, errors: ErrorNorms, shares: Accuracy) -> Accuracy {
    let floor = 1e-12 * u.unit();
    [
        (shares[0] * errors.l2).max(floor * u.space.mesh.bounds().diameter()),
        (shares[1] * errors.h1_seminorm).max(100.0 * floor),
    ]
}

fn root_area(solved: &Solved) -> f64 {
    solved.report.mesh.as_ref().and_then(|mesh| mesh.area).unwrap_or(0.0).sqrt()
}
