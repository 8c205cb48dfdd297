//! The patch test: given the boundary values of a linear u, the method must return u.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::fem::function::range;
use crate::fem::problem::{Condition, Problem};
use crate::figure::{Axis, Chart, Ink, Series, Stroke};
use crate::formula::{Formula, Scope, Variables};
use crate::geometry::{Point, sub};
use crate::labs::Unobserved;
use crate::labs::plane::stages::Stages;
use crate::labs::plane::{Session, Task};
use crate::mesh::Mesh;
use crate::message::{Refusal, msg};
use crate::scene::{self, Boundary, ElementKind, Equation, Scene, Study, Text};

const FIELD: &str = "study.patch";

/// A deviation is put down to the solver within this share of u's range, and to round-off within this of its size.
const TOLERANCE: [f64; 2] = [1e-8, 1e-11];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PatchTest {
    pub passed: bool,
    /// Whether every linear function passes. By linearity it is enough to try x and y.
    pub passed_by_all: bool,
    /// The greatest |u_h − u| over the nodes.
    pub deviation: f64,
    /// The node that has it.
    pub at: Point,
    pub u_h: f64,
    pub u: f64,
}

pub fn is_linear(u: &Formula) -> bool {
    !u.is_piecewise() && [0, 1].iter().all(|&axis| u.derivative(axis).as_constant().is_some())
}

impl Scene {
    /// Replaces the problem by −Δu = 0 with the boundary values of `u`. The domain, mesh and element stay.
    pub(crate) fn pose_patch_test(&mut self, u: Text) {
        self.equation = Equation { f: Some("0".into()), ..Equation::default() };
        self.boundary = vec![Boundary { on: "all".to_owned(), condition: scene::Condition::Dirichlet("auto".into()) }];
        self.exact = Some(u);
    }

    /// The u of the patch test, if that is the scene's problem.
    pub(crate) fn posed_patch_test(&self) -> Option<&Text> {
        let mut posed = Self::blank(self.lab);
        posed.pose_patch_test(self.exact.clone()?);
        self.exact.as_ref().filter(|_| self.equation == posed.equation && self.boundary == posed.boundary)
    }
}

impl PatchTest {
    /// Tests the scene's element on `mesh`, whatever the scene's own equation is.
    pub fn run(scene: &Scene, u: &Text, mesh: &Rc<Mesh>) -> Result<Self, Refusal> {
        let scope = Scope { variables: Variables::Plane, parameters: &scene.parameters };
        let linear = Formula::parse(&u.0, FIELD, &scope)?;
        if !is_linear(&linear) {
            return Err(Refusal::new(FIELD, msg!("patch.not-linear")));
        }
        let mut posed = scene.clone();
        posed.pose_patch_test(u.clone());
        // The three problems share one factorisation.
        let (mut task, mut stages) = (Task::new(&posed)?, Stages::default());
        let mut test = |u: Formula| {
            let boundary = vec![("all".to_owned(), Condition::Dirichlet(u.clone()))];
            task.problem = Rc::new(Problem { boundary, ..Problem::clone(&task.problem) });
            let solved = stages.solve(&task, std::slice::from_ref(mesh), &mut Unobserved)?;
            let u_h = solved.u.ok_or_else(|| Refusal::new(FIELD, msg!("patch.singular")))?;
            Ok::<_, Refusal>(Self::compare(&u_h.space.nodes(), &u_h.values, &u, mesh.bounds().center()))
        };
        let mut own = test(linear)?;
        own.passed_by_all = own.passed;
        for (name, centre) in ["x", "y"].into_iter().zip(mesh.bounds().center()) {
            own.passed_by_all &= test(Formula::parse(name, FIELD, &scope)? - Formula::constant(centre))?.passed;
        }
        Ok(own)
    }

    fn compare(nodes: &[Point], u_h: &[f64], u: &Formula, centre: Point) -> Self {
        let exact: Vec<f64> = nodes.iter().map(|&node| u.at(node)).collect();
        let miss = |i: usize| (u_h[i] - exact[i]).abs();
        // Of nodes that are equally right, the most central says the most.
        let remoteness = |i: usize| sub(nodes[i], centre).map(f64::abs).iter().sum::<f64>();
        let [min, max] = range(&exact);
        let deviation = (0..nodes.len()).map(miss).fold(0.0, f64::max);
        let passed = deviation <= TOLERANCE[0] * (max - min) + TOLERANCE[1] * max.max(-min);
        let worst = (0..nodes.len()).filter(|&i| passed || miss(i) == deviation);
        let i = worst.min_by(|&i, &j| remoteness(i).total_cmp(&remoteness(j))).unwrap_or(0);
        Self { passed, passed_by_all: passed, deviation, at: nodes[i], u_h: u_h[i], u: exact[i] }
    }
}

/// The deviation for each of 19 places of the nonconforming element's node along its edge.
pub fn sweep_edge_node(scene: &Scene) -> Result<Vec<Point>, Refusal> {
    let study = Study { errors: Some(false), ..Study::default() };
    let mut scene = Scene { element: ElementKind::CrouzeixRaviart, study, probes: Vec::new(), ..scene.clone() };
    let mut session = Session::default();
    let mut curve = Vec::new();
    for t in (1..20).map(|step| f64::from(step) / 20.0) {
        scene.edge_node = Some(t);
        session.solve(&scene, &mut Unobserved)?;
        let Some(shown) = session.shown() else { continue };
        if let (Some(u_h), Some(u)) = (&shown.solved.u, &shown.task.exact) {
            let test = PatchTest::compare(&u_h.space.nodes(), &u_h.values, u, [0.0; 2]);
            curve.push([t, if test.passed { 0.0 } else { test.deviation }]);
        }
    }
    Ok(curve)
}

pub fn sweep_chart(curve: &[Point], here: Option<Point>) -> Chart {
    let place = Axis { range: Some([0.0, 1.0]), ..Axis::linear(msg!("patch.place")) };
    let range = curve.iter().chain(&here).all(|point| point[1] == 0.0).then_some([0.0, 1.0]);
    Chart::new(msg!("patch.chart"), place, Axis { range, ..Axis::linear(msg!("patch.deviation")) })
        .with(Series::new(None, curve.to_vec(), Stroke::Line, Ink::Colour(0)))
        .with(Series::new(None, here.into_iter().collect(), Stroke::Rings, Ink::Colour(1)))
}
