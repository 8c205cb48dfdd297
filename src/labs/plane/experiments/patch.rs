//! The patch test: given the boundary values of a linear u, the method must return u.

use std::rc::Rc;

use common::figure::significant_or_zero;
use common::formula::{Formula, Scope, Variables};
use common::geometry::{Point, sub};
use common::message::{Refusal, msg};
use common::picture::Overlay;
use common::report::{PatchTest, Report, is_linear};
use common::scene::{ElementKind, PlaneScene};
use serde_json::{Value, json};

use super::overlay::{MAX_ITEMS, closed_outline};
use crate::fem::dirichlet::fixed_dofs;
use crate::fem::function::range;
use crate::fem::plane::problem::{Condition, Operator, Problem};
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::element;
use crate::labs::plane::session::{Plane, Solution};
use crate::labs::plane::stages::Stages;
use crate::labs::plane::{PlaneProblem, Session};
use crate::labs::{Observer, Unobserved};

const FIELD: &str = "study.patch";

/// A deviation is put down to the solver within this share of u's range, and to round-off within this of its size.
const TOLERANCE: [f64; 2] = [1e-8, 1e-11];

const SMALL_PATCH: usize = 100;

/// Tests the scene's element on its mesh, whatever the scene's own equation is.
pub struct Patch {
    u: Formula,
    /// x and y. By linearity, if these pass then every linear function does.
    coordinates: [Formula; 2],
}

impl Experiment<Plane> for Patch {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.patch.is_some()
    }

    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        let scope = Scope { variables: Variables::Plane, parameters: &scene.parameters };
        let parse = |text: &str| Formula::parse(text, FIELD, &scope);
        let u = parse(scene.study.patch.as_ref().map_or("", |text| &text.0))?;
        if !is_linear(&u) {
            return Err(Refusal::new(FIELD, msg!("patch.not-linear")));
        }
        Ok(Self { u, coordinates: [parse("x")?, parse("y")?] })
    }

    fn on_own_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        let mesh = &solution.solved.space.mesh;
        // The three problems share one factorisation.
        let mut stages = Stages::default();
        let mut test = |u: Formula| {
            // Derived data are read at the nodes, and typed ones on the arc beside them.
            let laplace = Problem::uniform(
                Operator::constant(1.0, 0.0),
                Formula::constant(0.0),
                Condition::Dirichlet(u.derived()),
            );
            let solved =
                stages.solve(&Rc::new(laplace), &problem.method, std::slice::from_ref(mesh), &mut Unobserved)?;
            let u_h = solved.u.ok_or_else(|| Refusal::new(FIELD, msg!("patch.singular")))?;
            Ok::<_, Refusal>(compare(&u_h.space.nodes(), &u_h.values, &u, mesh.bounds().center()))
        };
        let mut own = test(self.u.clone())?;
        for (coordinate, centre) in self.coordinates.iter().zip(mesh.bounds().center()) {
            own.passed_by_all &= test(coordinate.clone() - Formula::constant(centre))?.passed;
        }
        report.patch = Some(own);
        Ok(())
    }

    fn draw(&self, _: &PlaneProblem, solution: &Solution, overlay: &mut Overlay) -> Result<(), Refusal> {
        let mesh = &solution.solved.space.mesh;
        overlay.nodes = nodes(solution).unwrap_or_default();
        if mesh.cell_count() <= SMALL_PATCH {
            overlay.outlines = (0..mesh.cell_count()).map(|triangle| closed_outline(mesh, triangle)).collect();
        }
        Ok(())
    }
}

/// The deviation from the exact solution for each of 19 places of the nonconforming element's node along its edge.
pub struct EdgeNodeSweep;

impl Experiment<Plane> for EdgeNodeSweep {
    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn answer(&self, problem: &PlaneProblem, _: &mut Session, _: &mut dyn Observer) -> Result<Value, Refusal> {
        let (mut problem, mut session) = (problem.solution_only(), Session::default());
        let mut curve: Vec<Point> = Vec::new();
        for t in (1..20).map(|step| f64::from(step) / 20.0) {
            problem.method.element = element(ElementKind::CrouzeixRaviart, t);
            if let (Some(u_h), Some(u)) = (&session.solved(&problem, &mut Unobserved)?.u, &problem.exact) {
                let test = compare(&u_h.space.nodes(), &u_h.values, u, [0.0; 2]);
                curve.push([t, if test.passed { 0.0 } else { test.deviation }]);
            }
        }
        Ok(json!(curve))
    }
}

fn compare(nodes: &[Point], u_h: &[f64], u: &Formula, centre: Point) -> PatchTest {
    let exact: Vec<f64> = nodes.iter().map(|&node| u.at(node)).collect();
    let miss = |i: usize| (u_h[i] - exact[i]).abs();
    // Of nodes with equally small deviations, the most central is the most informative.
    let remoteness = |i: usize| sub(nodes[i], centre).map(f64::abs).iter().sum::<f64>();
    let [min, max] = range(&exact);
    let deviation = (0..nodes.len()).map(miss).fold(0.0, f64::max);
    let passed = deviation <= TOLERANCE[0] * (max - min) + TOLERANCE[1] * max.max(-min);
    let worst = (0..nodes.len()).filter(|&i| passed || miss(i) == deviation);
    let i = worst.min_by(|&i, &j| remoteness(i).total_cmp(&remoteness(j))).unwrap_or(0);
    let [u_h, u] = [u_h[i], exact[i]].map(|value| significant_or_zero(value, TOLERANCE[1] * max.max(-min)));
    PatchTest { passed, passed_by_all: passed, deviation, at: nodes[i], u_h: if passed { u } else { u_h }, u }
}

fn nodes(solution: &Solution) -> Option<Vec<(Point, f64, bool)>> {
    let u = solution.solved.u.as_ref().filter(|u| u.space.size <= MAX_ITEMS)?;
    let node = |(&at, &value): (&Point, &f64)| (at, significant_or_zero(value, solution.solved.round_off.value), false);
    let mut nodes: Vec<_> = u.space.nodes().iter().zip(&u.values).map(node).collect();
    fixed_dofs(&u.space, &solution.solved.bvp.dirichlet(&u.space.mesh))
        .into_iter()
        .for_each(|dof| nodes[dof as usize].2 = true);
    Some(nodes)
}
