//! One solve on one mesh: make the space, assemble, solve, measure.
//! The space and the matrix are kept for the next call.

use std::cell::OnceCell;
use std::rc::Rc;

use common::figure::significant_or_zero;
use common::geometry::triangle;
use common::message::{Message, Refusal, msg};
use common::report::{ConflictFacts, MeshFacts, Report, SolutionFacts, SolverFacts, StageTimes, Status, Warning};
use common::scene::round_to;
use web_time::Instant;

use super::problem::{Method, PlaneProblem};
use super::round_off::RoundOff;
use super::warnings::{self, conflict_facts};
use crate::fem::function::{Function, range};
use crate::fem::norms::measures;
use crate::fem::null_space::NullSpace;
use crate::fem::plane::conflicts::{Conflict, conflicts};
use crate::fem::plane::ellipticity::Ellipticity;
use crate::fem::plane::estimator::Estimate;
use crate::fem::plane::problem::Problem;
use crate::fem::plane::pure_neumann::load_with_slack;
use crate::fem::plane::resolution::{
    CONVECTION_DOMINATED, Unresolved, mesh_peclet, misses_growth, unresolved_coefficients, unresolved_data,
};
use crate::fem::plane::resonance::Resonance;
use crate::fem::plane::sampling::check_data;
use crate::fem::plane::system::{Assembled, lifting, load};
use crate::fem::plane::triangle::lagrange;
use crate::fem::quadrature::Rule;
use crate::fem::space::Space;
use crate::fem::system::System;
use crate::labs::{Observer, Unobserved};
use crate::linalg::{Failure, memory};
use crate::mesh::Mesh;

/// Coefficients are examined on the finest mesh of a hierarchy that has at most this many triangles.
const SAMPLED_TRIANGLES: usize = 30_000;

/// A report lists at most this many points where the Dirichlet data take two values.
const LISTED_CONFLICTS: usize = 100;

/// The outcome of one solve.
pub struct Solved {
    pub bvp: Rc<Problem>,
    pub method: Method,
    pub space: Rc<Space>,
    /// Absent when the problem is singular.
    pub u: Option<Function>,
    pub round_off: RoundOff,
    pub null_space: Rc<NullSpace>,
    pub ellipticity: Ellipticity,
    pub coercive: bool,
    /// Whether finer solutions are better ones: the equation is elliptic, except perhaps on the boundary.
    pub converges: bool,
    pub conflicts: Vec<Conflict>,
    /// The report on this solve, without errors, probes or studies.
    pub report: Report,
    estimate: OnceCell<Result<Estimate, Refusal>>,
}

/// The space and the factorised matrix of the last solve, which the next one reuses if they still apply.
#[derive(Default)]
pub struct Stages {
    space: Option<(Rc<Space>, bool, MeshFacts)>,
    matrix: Option<Factorised>,
}

/// All that depends on the operator but not on f and g.
struct Factorised {
    bvp: Rc<Problem>,
    ellipticity: Ellipticity,
    coercive: bool,
    converges: bool,
    null_space: Rc<NullSpace>,
    /// The largest |b| on the pieces of the null space.
    speed: f64,
    unknowns: usize,
    unresolved: Vec<Unresolved>,
    peclet: f64,
    resonance: Option<Resonance>,
    system: Result<System, Failure>,
}

/// Why there is no solution.
enum Obstacle {
    Matrix(Failure),
    IncompatibleData(f64),
}

impl Solved {
    /// The residual estimate of the error. `None` if the problem is singular.
    pub fn estimate(&self) -> Result<Option<&Estimate>, Refusal> {
        let Some(u) = &self.u else { return Ok(None) };
        self.estimate
            .get_or_init(|| Estimate::new(u, &self.bvp).map(|estimate| estimate.weighted(&self.space.mesh, &self.bvp)))
            .as_ref()
            .map(Some)
            .map_err(Refusal::clone)
    }

    /// The estimate, unless it is only round-off.
    pub fn significant_estimate(&self) -> Result<Option<&Estimate>, Refusal> {
        Ok(self.estimate()?.filter(|estimate| !estimate.is_round_off() && estimate.total() > self.round_off.estimate))
    }

    /// The triangles to refine next, the worst first.
    pub fn marked(&self, bulk: f64) -> Result<Vec<u32>, Refusal> {
        // An estimate that is all round-off would refine at random.
        let estimate = self.significant_estimate()?;
        Ok(estimate.map_or_else(Vec::new, |estimate| estimate.mark(&self.space.mesh, bulk)))
    }
}

impl Stages {
    /// Solves on the last mesh of `hierarchy`, each of whose meshes is the one before refined.
    pub fn solve(
        &mut self,
        bvp: &Rc<Problem>,
        method: &Method,
        hierarchy: &[Rc<Mesh>],
        observer: &mut dyn Observer,
    ) -> Result<Solved, Refusal> {
        let (mut clock, mut times) = (Instant::now(), StageTimes::default());
        let (space, mesh) = self.space(&hierarchy[hierarchy.len() - 1], method);
        times.mesh = lap(&mut clock);

        observer.progress(msg!("plane.assembling"), 0.2);
        check_data(&space, bvp)?;
        let lifting = lifting(&space, bvp)?;
        let load = load(&space, bvp, method.load_quadrature())?;
        times.assembly = lap(&mut clock);
        let matrix = match self.matrix.take().filter(|matrix| matrix.bvp.has_same_matrix(bvp)) {
            Some(matrix) => matrix,
            None => Factorised::new(&space, bvp, hierarchy, &mut times, observer)?,
        };
        let matrix = self.matrix.insert(matrix);

        clock = Instant::now();
        observer.progress(msg!("plane.solving"), 0.6);
        let outcome = matrix.solve(&space, bvp, load, lifting)?;
        times.solve += lap(&mut clock);

        observer.progress(msg!("plane.measuring"), 0.9);
        let Factorised { ellipticity, coercive, converges, unknowns, .. } = *matrix;
        let conflicts = conflicts(&space, bvp);
        let mut report = Report {
            mesh: Some(mesh),
            unknowns,
            elliptic: ellipticity.holds(),
            ellipticity: ellipticity.nu,
            conflicts: listed(&conflicts),
            warnings: warnings::of_problem(&space, bvp, ellipticity, &conflicts),
            ..Report::default()
        };
        let mut u = match outcome {
            Ok(values) => Some(Function { space: space.clone(), values }),
            Err(obstacle) => {
                report.warnings.extend(matrix.explain(obstacle)?);
                report.status = Status::Singular;
                None
            }
        };
        let area = report.mesh.as_ref().and_then(|mesh| mesh.area).unwrap_or(0.0);
        let is_iterative = matrix.solver_facts(times).is_some_and(|solver| solver.iterations > 0);
        let round_off = u.as_ref().map(|u| RoundOff::new(u, bvp, area, is_iterative)).unwrap_or_default();
        if let Some(u) = u.as_mut().filter(|u| u.values.iter().all(|value| value.abs() < round_off.value)) {
            u.values.fill(0.0);
        }
        report.u = u.as_ref().map(|u| facts(u, &round_off)).transpose()?;
        if let Some((u, facts)) = u.as_ref().zip(report.u.as_ref()) {
            let mut unresolved = matrix.unresolved.clone();
            unresolved.extend(unresolved_data(&space, bvp, ellipticity.nu.abs() * facts.h1_seminorm));
            let is_resonant = matrix.resonance.as_ref().is_some_and(|resonance| resonance.spoils(u));
            report.warnings.extend(warnings::of_mesh(unknowns, &unresolved, matrix.peclet, is_resonant));
            if matrix.peclet <= CONVECTION_DOMINATED && misses_growth(&space, bvp, matrix.peclet) {
                report.warnings.push(Warning::new("convection-dominated", msg!("line.upstream-growth")));
            }
            report.unresolved = unresolved.iter().map(|feature| feature.point).collect();
        }
        if u.is_some() && !matrix.null_space.is_empty() {
            report.warnings.push(Warning::new("up-to-a-constant", msg!("plane.up-to-a-constant")));
        }
        times.measures = lap(&mut clock);
        report.solver = matrix.solver_facts(times);

        let (bvp, null_space) = (bvp.clone(), matrix.null_space.clone());
        Ok(Solved {
            bvp,
            method: method.clone(),
            space,
            u,
            round_off,
            null_space,
            ellipticity,
            coercive,
            converges,
            conflicts,
            report,
            estimate: OnceCell::new(),
        })
    }

    pub fn factorise_ahead(&mut self) {
        let system = self.matrix.as_mut().and_then(|matrix| matrix.system.as_mut().ok());
        if let Some(solver) = system.and_then(|system| system.solver.as_mut()) {
            solver.factorise_ahead();
        }
    }

    fn space(&mut self, mesh: &Rc<Mesh>, method: &Method) -> (Rc<Space>, MeshFacts) {
        if let Some((space, curved, facts)) = &self.space
            && Rc::ptr_eq(&space.mesh, mesh)
            && (space.element(), *curved) == (&method.element, method.curved)
        {
            return (space.clone(), facts.clone());
        }
        *self = Self::default();
        let space = Rc::new(Space::new(mesh.clone(), method.element.clone(), method.curved));
        let quality = mesh.quality();
        let facts = MeshFacts {
            triangles: mesh.cell_count(),
            vertices: mesh.vertex_count(),
            h: quality.h,
            min_angle: Some(quality.min_angle),
            area: Some(quality.area + area_of_bends(&space)),
            ..MeshFacts::default()
        };
        self.space = Some((space.clone(), method.curved, facts.clone()));
        (space, facts)
    }
}

impl Factorised {
    fn new(
        space: &Rc<Space>,
        bvp: &Rc<Problem>,
        hierarchy: &[Rc<Mesh>],
        times: &mut StageTimes,
        observer: &mut dyn Observer,
    ) -> Result<Self, Refusal> {
        let mut clock = Instant::now();
        let assembled = Assembled::new(space, bvp)?;
        if !assembled.matrix.unknowns.values.iter().all(|entry| entry.is_finite()) {
            return Err(overflow());
        }
        let sampled = hierarchy.iter().rfind(|mesh| mesh.cell_count() <= SAMPLED_TRIANGLES).unwrap_or(&hierarchy[0]);
        let sampled = Space::new(sampled.clone(), lagrange(1), false);
        let ellipticity = Ellipticity::of(bvp, &sampled);
        let coercive = ellipticity.makes_coercive(bvp, &sampled);
        let converges = ellipticity.holds_inside(bvp, &sampled);
        let (unresolved, peclet) = (unresolved_coefficients(space, bvp, ellipticity.nu.abs()), mesh_peclet(space, bvp));
        times.assembly += lap(&mut clock);

        observer.progress(msg!("plane.solving"), 0.4);
        let (null_space, speed) = (assembled.constraints.null_space.clone(), assembled.speed);
        let unknowns = assembled.constraints.unknowns + null_space.pins.len();
        let mut system = assembled.factorise(space, coercive, Some(&hierarchy[..hierarchy.len() - 1]));
        let may_resonate = ellipticity.holds() && !coercive && null_space.is_empty() && peclet <= 1.0;
        let resonance =
            system.as_mut().ok().filter(|_| may_resonate).and_then(|system| Resonance::find(space, bvp, system));
        times.solve += lap(&mut clock);
        Ok(Self {
            bvp: bvp.clone(),
            ellipticity,
            coercive,
            converges,
            null_space,
            speed,
            unknowns,
            unresolved,
            peclet,
            resonance,
            system,
        })
    }

    fn solve(
        &mut self,
        space: &Space,
        bvp: &Problem,
        load: Vec<f64>,
        lifting: Vec<f64>,
    ) -> Result<Result<Vec<f64>, Obstacle>, Refusal> {
        if !load.iter().all(|entry| entry.is_finite()) {
            return Err(overflow());
        }
        let system = match &mut self.system {
            Ok(system) => system,
            Err(failure) => return Ok(Err(Obstacle::Matrix(*failure))),
        };
        if !self.null_space.is_empty() {
            let peclet = if self.speed > 0.0 { self.speed / self.ellipticity.nu.abs() } else { 0.0 };
            if let Err(obstacle) = check_compatibility(system, load_with_slack(space, bvp, peclet)?) {
                return Ok(Err(obstacle));
            }
        }
        Ok(system.solve(load, lifting).map_err(Obstacle::Matrix))
    }

    fn explain(&self, obstacle: Obstacle) -> Result<Vec<Warning>, Refusal> {
        let singular = |message: Message| Warning::new("singular", message);
        Ok(match obstacle {
            Obstacle::Matrix(Failure::TooLarge { fitting }) => return Err(too_large(self.unknowns, fitting)),
            Obstacle::Matrix(Failure::Overflow) => return Err(overflow()),
            Obstacle::Matrix(_) if !self.ellipticity.holds() => vec![singular(msg!("plane.singular-not-elliptic"))],
            Obstacle::Matrix(_) if !self.coercive && !self.bvp.is_damped(self.ellipticity.sign) => {
                vec![singular(msg!("plane.singular-resonant"))]
            }
            Obstacle::Matrix(_) => vec![singular(msg!("plane.singular-round-off"))],
            Obstacle::IncompatibleData(excess) => {
                let cause = if self.speed > 0.0 {
                    msg!("plane.incompatible-convection")
                } else {
                    msg!("plane.incompatible", excess = excess.abs())
                };
                vec![Warning::new("incompatible-data", cause), singular(msg!("plane.singular-floating"))]
            }
        })
    }

    fn solver_facts(&self, milliseconds: StageTimes) -> Option<SolverFacts> {
        let solver = self.system.as_ref().ok()?.solver.as_ref()?;
        Some(SolverFacts { method: solver.method().to_owned(), iterations: solver.iterations(), milliseconds })
    }
}

/// Checks the compatibility condition of a pure Neumann problem, as far as this mesh can tell.
fn check_compatibility(system: &mut System, [load, slack]: [Vec<f64>; 2]) -> Result<(), Obstacle> {
    let excess = system.imbalance(&load).map_err(Obstacle::Matrix)?;
    let allowed = system.imbalance(&slack).map_err(Obstacle::Matrix)?;
    let worst = excess.into_iter().zip(allowed).find(|(excess, allowed)| excess.abs() > allowed.abs());
    worst.map_or(Ok(()), |(excess, _)| Err(Obstacle::IncompatibleData(excess)))
}

/// The area that the curved triangles have beyond that of the straight ones.
fn area_of_bends(space: &Space) -> f64 {
    let (geometry, rule) = (&space.geometry, Rule::of_degree(space.mesh.reference, 2 * space.degree() - 2));
    let gain = |cell: usize| {
        let terms =
            rule.points.iter().zip(&rule.weights).map(|(&lambda, w)| w * geometry.jacobian(cell, lambda).determinant());
        terms.sum::<f64>() / 2.0 - triangle::area(space.mesh.corners(cell))
    };
    geometry.curved_cells().map(gain).sum()
}

fn facts(u: &Function, round_off: &RoundOff) -> Result<SolutionFacts, Refusal> {
    let ([min, max], measures) = (range(&u.values), measures(u)?);
    if !(measures.integral + measures.l2 + measures.h1_seminorm + (max - min)).is_finite() {
        return Err(overflow());
    }
    let (integral, l2, h1_seminorm) =
        (measures.integral, measures.l2, significant_or_zero(measures.h1_seminorm, round_off.seminorm));
    // Adding 0 turns −0 into 0.
    Ok(SolutionFacts { min: min + 0.0, max: max + 0.0, integral, l2, h1_seminorm })
}

/// The conflicts in the Dirichlet data that a report lists. Those with an infinite value are left out.
fn listed(conflicts: &[Conflict]) -> Vec<ConflictFacts> {
    let finite = conflicts.iter().filter(|conflict| conflict.values.iter().all(|value| value.is_finite()));
    finite.take(LISTED_CONFLICTS).map(conflict_facts).collect()
}

fn too_large(unknowns: usize, fitting: Option<usize>) -> Refusal {
    let message = match fitting.map(|fitting| round_to(fitting as f64, 2) as usize) {
        None => msg!("plane.too-large"),
        Some(fitting) if memory::is_shared() => msg!("plane.too-large.shared", count = unknowns, fitting = fitting),
        Some(fitting) => msg!("plane.too-large.fitting", count = unknowns, fitting = fitting),
    };
    Refusal::new("mesh", message)
}

/// Whether a coarser mesh would not have been refused.
pub fn is_too_large(refusal: &Refusal) -> bool {
    refusal.message.key.starts_with("plane.too-large")
}

fn overflow() -> Refusal {
    Refusal::new("equation", msg!("report.overflow"))
}

/// Milliseconds since the clock was last read.
pub fn lap(clock: &mut Instant) -> f64 {
    let start = std::mem::replace(clock, Instant::now());
    (*clock - start).as_secs_f64() * 1e3
}

/// Solves on the last mesh of `hierarchy`, and keeps no matrix.
pub fn solve_once(problem: &PlaneProblem, hierarchy: &[Rc<Mesh>]) -> Result<Rc<Solved>, Refusal> {
    Stages::default().solve(&problem.bvp, &problem.method, hierarchy, &mut Unobserved).map(Rc::new)
}
