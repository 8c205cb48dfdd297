//! The hypotheses of Galerkin's method, measured on V_h in the norm of H¹: the constants of coercivity and continuity,
//! and the consistency error of each rule for the load.

use std::rc::Rc;

use common::figure::{Axis, Cell, Chart, Figure, Ink, Series, Sheet, Stroke, Table};
use common::message::{Message, Refusal, msg};
use common::scene::{LoadRule, PlaneMesh, PlaneScene};
use serde_json::{Map, Value, json};

use super::matrices::unknowns;
use crate::fem::constraints::Constraints;
use crate::fem::plane::system::{lifting, load, matrix_of, stiffness};
use crate::form::Quadrature;
use crate::labs::experiment::Experiment;
use crate::labs::plane::Solved;
use crate::labs::plane::problem::{Method, PlaneProblem};
use crate::labs::plane::session::{Plane, Session};
use crate::labs::{Observer, Unobserved};
use crate::linalg::vector::dot;
use crate::linalg::{Csr, Direct, eigen};

/// The most unknowns on the scene's own mesh. A finer one is added only to a mesh with under a quarter of these.
const MOST_UNKNOWNS: usize = 8_000;

/// V_h on one mesh, with the matrix G of the inner product of H¹.
struct Level {
    solved: Rc<Solved>,
    constraints: Constraints,
    gram: Csr,
    factors: Direct,
}

impl Level {
    fn new(solved: Rc<Solved>) -> Option<Self> {
        let constraints = unknowns(&solved)?;
        let gram = matrix_of([1.0, 1.0], &solved.space, &constraints)?;
        Some(Self { factors: Direct::definite(&gram).ok()??, solved, constraints, gram })
    }

    fn h(&self) -> f64 {
        self.solved.report.h().unwrap_or(f64::NAN)
    }

    fn load(&self, quadrature: Quadrature) -> Result<Vec<f64>, Refusal> {
        Ok(self.constraints.restrict(&load(&self.solved.space, &self.solved.bvp, quadrature)?))
    }

    /// The supremum of ℓ(v)/‖v‖₁ over V_h, which is √(Fᵀ G⁻¹ F).
    fn dual_norm(&self, functional: &[f64]) -> f64 {
        let mut representative = functional.to_vec();
        self.factors.solve(&mut representative);
        dot(functional, &representative).max(0.0).sqrt()
    }

    /// α is the least eigenvalue of (S + Sᵀ)/2 against G, and γ the greatest of [0 S; Sᵀ 0] against [G 0; 0 G].
    fn constants(&self) -> Option<[f64; 2]> {
        let matrix = stiffness(&self.solved.space, &self.solved.bvp, &self.constraints).ok()?.unknowns;
        let size = matrix.size();
        let built = |size, from: &Csr, entries: &dyn Fn(u32, u32, f64) -> [(u32, u32, f64); 2]| {
            Csr::from_triplets(
                size,
                &from.entries().flat_map(|(i, j, value)| entries(i as u32, j as u32, value)).collect::<Vec<_>>(),
            )
        };
        let part =
            |sign: f64| built(size, &matrix, &|i, j, value| [(i, j, sign * value / 2.0), (j, i, sign * value / 2.0)]);
        let alpha = -eigen::largest(&part(-1.0), Some(&self.gram)).ok()?;
        let gamma = match self.solved.bvp.is_symmetric() {
            true => eigen::largest(&matrix, Some(&self.gram)).ok()?.max(-alpha),
            false => {
                let n = size as u32;
                let blocks = built(2 * size, &matrix, &|i, j, value| [(i, n + j, value), (n + j, i, value)]);
                eigen::largest(
                    &blocks,
                    Some(&built(2 * size, &self.gram, &|i, j, value| [(i, j, value), (n + i, n + j, value)])),
                )
                .ok()?
            }
        };
        Some([if alpha.abs() < 1e-10 * gamma { 0.0 } else { alpha }, gamma])
    }
}

/// The scene's own mesh, and up to two refinements.
fn levels(problem: &PlaneProblem, session: &mut Session, observer: &mut dyn Observer) -> Result<Vec<Level>, Refusal> {
    let mut all = vec![session.solved(problem, observer)?];
    if all[0].report.unknowns > MOST_UNKNOWNS {
        return Err(Refusal::new("mesh", msg!("galerkin.too-large", limit = MOST_UNKNOWNS)));
    }
    while all.len() < 3 && problem.adapt.is_none() && 4 * all[all.len() - 1].report.unknowns < MOST_UNKNOWNS {
        let mesh = PlaneMesh { refine: problem.refine + all.len() as u32, ..problem.mesh.spec.clone() };
        all.push(Session::default().solved(&problem.solution_only().on_mesh(&mesh)?, &mut Unobserved)?);
    }
    let levels = all.into_iter().map(Level::new).collect::<Option<_>>();
    levels.ok_or_else(|| Refusal::new("mesh", msg!("galerkin.no-unknowns")))
}

fn with_figures(mut numbers: Value, figures: Vec<Figure>) -> Value {
    numbers["sheet"] = json!(Sheet::new(1, figures));
    numbers
}

pub struct Constants;

impl Experiment<Plane> for Constants {
    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn answer(
        &self,
        problem: &PlaneProblem,
        session: &mut Session,
        observer: &mut dyn Observer,
    ) -> Result<Value, Refusal> {
        let levels = levels(problem, session, observer)?;
        let found: Option<Vec<[f64; 2]>> = levels.iter().map(Level::constants).collect();
        let found = found.ok_or_else(|| Refusal::new("equation", msg!("study.no-eigenvalues")))?;
        let (own, [alpha, gamma]) = (&levels[0], found[0]);
        let load_norm = own.dual_norm(&own.load(own.solved.method.load_quadrature())?);
        let is_homogeneous = lifting(&own.solved.space, &own.solved.bvp)?.iter().all(|&value| value == 0.0);
        let size = own.solved.report.u.as_ref().filter(|_| is_homogeneous).map(|u| u.l2.hypot(u.h1_seminorm));
        let if_coercive = |value: f64| (alpha > 0.0).then_some(value);

        let facts = [
            ("galerkin.alpha", Some(alpha)),
            ("galerkin.gamma", Some(gamma)),
            ("galerkin.ratio", if_coercive(gamma / alpha)),
            ("galerkin.load-norm", Some(load_norm)),
            ("galerkin.bound", size.and(if_coercive(load_norm / alpha))),
            ("galerkin.size", size),
        ];
        let rows = facts
            .into_iter()
            .filter_map(|(key, value)| Some(vec![Cell::Label(msg!(key)), Cell::Number(value?, 4)]))
            .collect();
        let mut figures = vec![Figure::Table(Table {
            title: msg!("galerkin.constants"),
            head: vec![msg!("line.quantity"), msg!("line.value")],
            rows,
        })];
        let row = |(level, constants): (&Level, &[f64; 2])| {
            [Cell::number(level.h())].into_iter().chain(constants.map(|value| Cell::Number(value, 4))).collect()
        };
        let head = ["symbol.h", "galerkin.alpha-short", "galerkin.gamma-short"].map(Message::new).into();
        let finer = Table { title: msg!("galerkin.finer"), head, rows: levels.iter().zip(&found).map(row).collect() };
        figures.extend((levels.len() > 1).then_some(Figure::Table(finer)));
        figures.push(Figure::Note(msg!(if alpha > 0.0 { "galerkin.coercive" } else { "galerkin.not-coercive" })));
        Ok(with_figures(
            json!({"coercivity": alpha, "continuity": gamma, "load_norm": load_norm, "solution_norm": size}),
            figures,
        ))
    }
}

pub struct Consistency;

const RULES: [(LoadRule, &str); 4] = [
    (LoadRule::Vertices, "vertices"),
    (LoadRule::Barycentre, "barycentre"),
    (LoadRule::Midpoints, "midpoints"),
    (LoadRule::Auto, "auto"),
];

impl Experiment<Plane> for Consistency {
    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn answer(
        &self,
        problem: &PlaneProblem,
        session: &mut Session,
        observer: &mut dyn Observer,
    ) -> Result<Value, Refusal> {
        let levels = levels(problem, session, observer)?;
        let errors = levels.iter().map(consistency_errors).collect::<Result<Vec<_>, _>>()?;
        let mut chart = Chart::new(
            msg!("galerkin.consistency"),
            Axis::log(msg!("symbol.h")),
            Axis::log(msg!("galerkin.dual-norm")),
        );
        let (mut rows, mut sizes, mut orders) = (Vec::new(), Map::new(), Map::new());
        for (k, (_, name)) in RULES.into_iter().enumerate() {
            let label = msg!(format!("galerkin.rule.{name}"));
            let points: Vec<_> = levels
                .iter()
                .zip(&errors)
                .map(|(level, errors)| [level.h(), errors[k]])
                .filter(|point| point[1] > 0.0)
                .collect();
            let order = points.last_chunk().map(|[coarse, fine]| (coarse[1] / fine[1]).log(coarse[0] / fine[0]));
            rows.push(vec![
                Cell::Label(label.clone()),
                Cell::number(errors[0][k]).unless_round_off(errors[0][k] == 0.0),
                Cell::order(order),
            ]);
            sizes.insert(name.into(), json!(errors[0][k]));
            orders.insert(name.into(), json!(order));
            chart
                .series
                .extend((!points.is_empty()).then(|| Series::new(label, points, Stroke::LineAndDots, Ink::Colour(k))));
        }
        let head = ["galerkin.rule", "galerkin.dual-norm", "galerkin.order"].map(Message::new).into();
        let table = Figure::Table(Table { title: msg!("galerkin.rules"), head, rows });
        let chart = (levels.len() > 1 && !chart.series.is_empty()).then_some(Figure::Chart(chart));
        let figures =
            [table].into_iter().chain(chart).chain([Figure::Note(msg!("galerkin.consistency-note"))]).collect();
        Ok(with_figures(json!({"errors": sizes, "orders": orders}), figures))
    }
}

/// The norm of ℓ − ℓ_h for each rule, or 0 where that is round-off. A rule of far higher degree stands for ℓ.
fn consistency_errors(level: &Level) -> Result<Vec<f64>, Refusal> {
    let exact = level.load(Quadrature::Degree(2 * level.solved.space.degree() + 14))?;
    let round_off = 1e-12 * level.dual_norm(&exact.iter().map(|entry| entry.abs()).collect::<Vec<_>>());
    let error = |&(load_rule, _): &(LoadRule, &str)| {
        let by_rule = level.load(Method { load_rule, ..level.solved.method.clone() }.load_quadrature())?;
        let error =
            level.dual_norm(&exact.iter().zip(by_rule).map(|(exact, by_rule)| exact - by_rule).collect::<Vec<_>>());
        Ok(if error <= round_off { 0.0 } else { error })
    };
    RULES.iter().map(error).collect()
}
