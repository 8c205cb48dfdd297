//! The orders that theory predicts: k in H¹ and k + 1 in L², less whatever the problem or the method takes away.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use std::collections::HashSet;

use common::formula::Formula;
use common::geometry::{Point, distance, norm, triangle};
use common::message::{Message, Refusal, msg, number};
use common::report::{Norm, Norms, Prediction, Report, Warning};
use common::scene::{LoadRule, PlaneScene};

use crate::fem::plane::claim::Fault;
use crate::fem::plane::corners::{Corner, corners, inner_corners};
use crate::fem::plane::problem::{Condition, is_zero};
use crate::fem::plane::smoothness::{Lens, Roughness};
use crate::fem::plane::subdomain::Subdomain;
use crate::fem::plane::verification::Verification;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::exact_solution;
use crate::labs::plane::session::{Plane, Solution};
use crate::labs::plane::{PlaneProblem, Solved};
use crate::mesh::{Face, Mesh};

const NORMS: [Norm; 2] = [Norm::L2, Norm::H1Seminorm];
/// Observed orders this near to the predicted ones need no explaining.
const NEAR: f64 = 0.15;
/// The codes of the reasons that come from the observed orders.
const OBSERVED: [&str; 4] = ["round-off", "convection", "slower", "faster"];

pub struct PredictedOrders;

impl Experiment<Plane> for PredictedOrders {
    fn is_asked(scene: &PlaneScene) -> bool {
        scene.study.prediction
    }

    fn read(_: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self)
    }

    fn on_own_mesh(
        &self,
        problem: &PlaneProblem,
        solution: &Solution,
        report: &mut Report,
        _: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        report.prediction = Some(predict(problem, solution, problem.levels.map_or(0, |levels| levels - 1)));
        compare_with_prediction(&solution.solved, report);
        Ok(())
    }

    fn after_level(&self, finest: &Solution, report: &mut Report) {
        compare_with_prediction(&finest.solved, report);
    }
}

/// A cause that limits the orders of convergence in L² and H¹. A limit of 0 means that no order is predicted.
struct Limit {
    code: &'static str,
    message: Message,
    orders: [f64; 2],
    certain: bool,
    point: Option<Point>,
}

impl Limit {
    fn new(code: &'static str, orders: [f64; 2]) -> Self {
        Self { code, message: msg!(format!("prediction.{code}")), orders, certain: true, point: None }
    }

    /// A cause that makes the predicted orders uncertain without lowering them.
    fn doubt(code: &'static str) -> Self {
        Self::new(code, [f64::INFINITY; 2]).unsure()
    }

    /// For a solution like rˢ at a point where the adjoint problem's is like r^`dual`.
    fn of_point(code: &'static str, s: f64, dual: f64) -> Self {
        Self::new(code, [s + dual.min(1.0), s]).with("exponent", s)
    }

    fn unsure(self) -> Self {
        Self { certain: false, ..self }
    }

    fn with(self, name: &'static str, value: f64) -> Self {
        Self { message: self.message.with(name, number::brief(value, 3)), ..self }
    }

    fn at(self, point: Point) -> Self {
        Self { message: self.message.with("point", point), point: Some(point), ..self }
    }
}

/// The predicted orders. `refinements` is how often the study will refine the mesh of the solution.
fn predict(problem: &PlaneProblem, solution: &Solution, refinements: u32) -> Prediction {
    let solved = &solution.solved;
    let k = solved.space.degree() as f64;
    let mut limits = limits(problem, solution, &surveyed_mesh(solved, refinements));
    let orders = limits.iter().fold([k + 1.0, k], |least, limit| [0, 1].map(|i| least[i].min(limit.orders[i])));
    // Of the limits that lower an order, report only those that decide it, and each kind once.
    let decides =
        |limit: &Limit| (0..2).any(|i| limit.orders[i] <= orders[i] + 1e-6 && (i == 1 || orders[0] <= k + 0.99));
    limits.retain(|limit| limit.orders[1].is_infinite() || decides(limit));
    let points = limits.iter().filter_map(|limit| limit.point).take(50).collect();
    let certain = limits.iter().all(|limit| limit.certain);
    limits.dedup_by_key(|limit| limit.code);
    if limits.is_empty() {
        let code = if problem.exact.is_some() { "smooth" } else { "regular" };
        limits.push(Limit::new(code, orders).with("l2", k + 1.0).with("h1", k));
    }
    let order = Norms(NORMS.into_iter().zip(orders).filter(|&(_, order)| order > 0.02).collect());
    let reasons = limits.into_iter().take(3).map(|limit| Warning::new(limit.code, limit.message)).collect();
    Prediction { order, certain, reasons, points }
}

/// The mesh on which to look for jumps and singularities, which may be a refinement of the solved one.
/// A jump may lie along the edges of a later level only, and a few large triangles would all touch a corner.
fn surveyed_mesh(solved: &Solved, refinements: u32) -> Rc<Mesh> {
    let mut refinements = if solved.bvp.inner_data().any(Formula::is_piecewise) { refinements } else { 0 };
    let mut mesh = solved.space.mesh.clone();
    while mesh.cell_count() < if refinements > 0 { 10_000 } else { 50 } {
        (mesh, refinements) = (Rc::new(mesh.refine()), refinements.saturating_sub(1));
    }
    mesh
}

fn limits(problem: &PlaneProblem, solution: &Solution, mesh: &Rc<Mesh>) -> Vec<Limit> {
    let (solved, first) = (&solution.solved, &solution.first_mesh);
    let (space, bvp) = (&solved.space, &*solved.bvp);
    if !solved.ellipticity.holds() {
        return vec![Limit::new("not-elliptic", [0.0; 2])];
    } else if solved.u.is_none() {
        return vec![Limit::new("singular", [0.0; 2])];
    } else if space.element().edge_node != 0.5 {
        return vec![Limit::new("inconsistent", [0.0; 2])];
    } else if let Some(fault) =
        problem.exact.as_ref().and_then(|u| exact_solution::fault(u, bvp, first, mesh, problem.finest_level()))
    {
        let code = if matches!(fault, Fault::Polygon(_)) { "listed-polygon" } else { "not-a-solution" };
        return vec![Limit::new(code, [0.0; 2]).at(fault.point())];
    }

    let survey = Survey { solved, mesh, corners: corners(mesh, bvp, solved.ellipticity.sign) };
    let mut limits = survey.of_inner_data(problem.exact.is_some());
    let sources = bvp.sources_by_effect(&space.geometry).0;
    limits.extend(sources.iter().map(|source| Limit::of_point("point-source", 0.0, 1.0).at(source.at)));
    match &problem.exact {
        Some(u) => limits.extend(survey.of_exact(u, limits.is_empty())),
        None => limits.extend(survey.of_corners().chain(survey.of_inner_corners()).chain(survey.of_boundary_data())),
    }
    let (k, rule) = (space.degree(), solved.method.load_rule);
    let areas = [&first.mesh].into_iter().chain(first.finer.last()).map(|mesh| mesh.quality().area);
    let polygons_differ = !first.finer.is_empty()
        && !mesh.has_arcs()
        && matches!(areas.collect::<Vec<_>>()[..], [a, b] if (a / b - 1.0).abs() > 1e-9);
    let has_chords = k > 1 && (polygons_differ || (!solved.method.curved && mesh.has_arcs()));
    let has_curved_interface =
        mesh.interfaces.iter().any(|edge| mesh.arc_of(edge).is_some()) && bvp.materials.len() > 1;
    let misses_chords = |u| has_curved_interface || Verification::new(u, bvp, mesh).broken_condition(false).is_some();
    if has_chords && problem.exact.as_ref().is_none_or(misses_chords) {
        limits.push(Limit::new("straight-edges", [2.0, 1.5]));
    }
    if rule != LoadRule::Auto && rule.degree() < k && !bvp.materials.iter().all(|material| is_zero(&material.f)) {
        limits.push(Limit::new("load-rule", [2.0, 1.0]).with("degree", rule.degree() as f64));
    }
    if !solved.coercive {
        limits.push(Limit::doubt("not-coercive"));
    }
    limits
}

/// Looks over an elliptic problem for what makes its solution less than smooth.
struct Survey<'a> {
    solved: &'a Solved,
    mesh: &'a Mesh,
    corners: Vec<Corner>,
}

impl Survey<'_> {
    fn degree(&self) -> f64 {
        self.solved.space.degree() as f64
    }

    fn lens<'a>(&'a self, formula: &'a Formula) -> Lens<'a> {
        Lens::new(formula, self.solved.space.element(), self.mesh)
    }

    /// The roughest place in some triangles. The search comes only near it, so the point is rounded.
    fn search(&self, formula: &Formula, triangles: impl Iterator<Item = usize>) -> Option<Roughness> {
        if formula.as_constant().is_some() {
            return None;
        }
        let found = self.lens(formula).search(triangles.map(|triangle| self.mesh.corners(triangle)).collect())?;
        let grain = 10_f64.powf(self.mesh.bounds().diameter().log10().floor() - 3.0);
        Some(Roughness { point: found.point.map(|x| (x / grain).round() * grain + 0.0), ..found })
    }

    /// The limits due to jumps in the coefficients and f.
    /// Milder roughness matters only through u, so it is ignored if u `is_known`.
    fn of_inner_data(&self, is_known: bool) -> Vec<Limit> {
        // A jump along the curve between two regions is inside the triangles on its chords, but is fitted all the same.
        let interfaces = [self.mesh.interfaces.clone(), self.mesh.opposites(&self.mesh.interfaces)].concat();
        let bent: HashSet<usize> =
            interfaces.iter().filter(|edge| self.mesh.arc_of(edge).is_some()).map(|edge| edge.cell()).collect();
        let limit = |own: &Subdomain, index: usize, formula: &Formula| {
            let is_diffusion = index < 4;
            let needed = self.degree() - if is_diffusion { 0.25 } else { 1.25 };
            match self.search(formula, own.cells().filter(|cell| !bent.contains(cell))) {
                // A derived f is as rough as u, which is examined itself. Where it is 0, its round-off looks like jumps.
                _ if is_known && index == 7 && !bent.is_empty() && !formula.is_typed() => None,
                Some(Roughness { point, exponent }) if exponent.abs() < 0.25 && formula.is_piecewise() => {
                    Some(match is_diffusion {
                        true => Limit::new("interface", [1.0, 0.5]).at(point),
                        false => Limit::new("jump-in-source", [1.0, 1.0]).unsure().at(point),
                    })
                }
                _ if is_known => None,
                Some(Roughness { point, exponent }) if exponent < needed => Some(Limit::doubt("rough-data").at(point)),
                None if formula.is_piecewise() && needed > 0.0 => Some(Limit::doubt("fitted-jump")),
                _ => None,
            }
        };
        let (bvp, mut limits) = (&self.solved.bvp, Vec::new());
        for own in bvp.subdomains(self.mesh) {
            limits.extend(
                bvp.materials[own.index].data().enumerate().filter_map(|(index, formula)| limit(&own, index, formula)),
            );
        }
        limits
    }

    /// Where materials meet at a corner, the exponent depends on their contrast, and is not worked out.
    fn of_inner_corners(&self) -> Option<Limit> {
        let (mesh, bvp) = (self.mesh, &self.solved.bvp);
        let subdomains = bvp.subdomains(mesh);
        let has_one_a = subdomains
            .iter()
            .all(|own| (0..4).all(|i| is_zero(&(own.operator.diffusion()[i] - subdomains[0].operator.diffusion()[i]))));
        let conditions = bvp.conditions(mesh);
        let is_fixed_inside = mesh.interfaces.iter().any(|edge| conditions[edge.part as usize].is_some());
        // A jump in f or c alone leaves u in H², which is all that degree 1 needs.
        let vertex = inner_corners(mesh, bvp)
            .into_iter()
            .next()
            .filter(|_| !has_one_a || is_fixed_inside || self.degree() > 1.0)?;
        Some(Limit::doubt("inner-corner").at(mesh.points()[vertex as usize]))
    }

    fn of_boundary_data(&self) -> Vec<Limit> {
        let (bvp, entries) = (&self.solved.bvp, self.solved.bvp.entries(self.mesh));
        let rough = |(entry, (_, condition)): (usize, &(String, Condition))| {
            let edges = || {
                self.mesh
                    .boundary
                    .iter()
                    .chain(&self.mesh.interfaces)
                    .filter(|edge| entries[edge.part as usize] == Some(entry))
            };
            let (data, needed) = match condition {
                Condition::Dirichlet(g) => (vec![g], self.degree() + 0.25),
                Condition::Natural { alpha, g, .. } => (vec![alpha, g], self.degree() - 0.75),
            };
            data.into_iter().filter(|g| g.as_constant().is_none()).find_map(|g| {
                let found = self.search(g, edges().map(|edge| edge.cell()));
                // A piecewise formula may break at a vertex, which no one triangle sees.
                let unseen = (g.is_piecewise() && edges().next().is_some()).then(|| Limit::doubt("piecewise-data"));
                let found = found.filter(|found| found.exponent < needed);
                found.map(|found| Limit::doubt("rough-data").at(found.point)).or(unseen)
            })
        };
        let jump = |point: Point| {
            let corner = self.corners.iter().find(|corner| distance(corner.point, point) == 0.0);
            Limit::of_point("boundary-jump", 0.0, corner.map_or(1.0, |corner| corner.dual)).at(point)
        };
        match self.solved.conflicts.is_empty() {
            true => bvp.boundary.iter().enumerate().find_map(rough).into_iter().collect(),
            false => self.solved.conflicts.iter().map(|conflict| jump(conflict.point)).collect(),
        }
    }

    fn of_corners(&self) -> impl Iterator<Item = Limit> {
        let matters = |corner: &&Corner| corner.certain || corner.exponent < self.degree();
        self.corners.iter().filter(matters).map(|corner| {
            let code = match corner.exponent.fract() == 0.0 {
                true if corner.certain => "logarithm",
                true => "possible-logarithm",
                false => corner_code(corner),
            };
            Limit { certain: corner.certain, ..at_corner(code, corner, corner.exponent) }
        })
    }

    /// The limits due to the exact solution's singularities, measured on u itself: it may be
    /// smoother than a corner allows.
    fn of_exact(&self, u: &Formula, search_elsewhere: bool) -> Vec<Limit> {
        let mut fans: BTreeMap<u32, Vec<[Point; 3]>> = self.corners.iter().map(|c| (c.vertex, Vec::new())).collect();
        let (mut at_origin, mut others) = (Vec::new(), Vec::new());
        // A kink along a curve between materials lies within the triangles on its chords, and the mesh follows it.
        let curved: Vec<Face> =
            self.mesh.interfaces.iter().copied().filter(|edge| self.mesh.arc_of(edge).is_some()).collect();
        let on_curve: BTreeSet<usize> = curved.iter().chain(&self.mesh.opposites(&curved)).map(Face::cell).collect();
        for (index, vertices) in self.mesh.triangles().iter().enumerate() {
            let corners = self.mesh.corners(index);
            vertices.iter().for_each(|vertex| fans.get_mut(vertex).into_iter().for_each(|fan| fan.push(corners)));
            if triangle::barycentric(corners, [0.0; 2]).iter().all(|&lambda| lambda > -1e-9) {
                at_origin.push(corners);
            } else if !on_curve.contains(&index) && !vertices.iter().any(|vertex| fans.contains_key(vertex)) {
                others.push(index);
            }
        }

        let lens = self.lens(u);
        let of_corner = |corner: &Corner| {
            let s = lens.exponent_at(corner.point, &fans[&corner.vertex])?;
            Some(match (s - corner.exponent).abs() < 0.02 && corner.exponent.fract() != 0.0 {
                true => at_corner(corner_code(corner), corner, corner.exponent),
                false => at_corner("singular-point", corner, tidy(s, 0.02)),
            })
        };
        let mut limits: Vec<_> = self.corners.iter().filter_map(of_corner).collect();
        // The origin is where r and θ are singular.
        if self.corners.iter().all(|corner| norm(corner.point) > 0.0) {
            let s = lens.exponent_at([0.0; 2], &at_origin);
            limits.extend(s.map(|s| Limit::of_point("singular-point", tidy(s, 0.02), 1.0).at([0.0; 2])));
        }
        let elsewhere = search_elsewhere.then(|| self.search(u, others.into_iter())).flatten();
        limits.extend(elsewhere.map(|Roughness { point, exponent }| {
            let s = tidy(exponent, 0.15);
            Limit::new("rough-solution", [(2.0 * s - 1.0).min(s + 0.5), s - 0.5]).with("exponent", s).unsure().at(point)
        }));
        limits
    }
}

fn corner_code(corner: &Corner) -> &'static str {
    if corner.mixed {
        "mixed-corner"
    } else if corner.angle > std::f64::consts::PI {
        "re-entrant-corner"
    } else {
        "corner"
    }
}

fn at_corner(code: &'static str, corner: &Corner, exponent: f64) -> Limit {
    let [angle, stretched] = [corner.angle, corner.stretched].map(f64::to_degrees);
    let size = if (angle - stretched).abs() < 0.5 { msg!("prediction.angle") } else { msg!("prediction.stretched") };
    let size = size.with("angle", angle).with("stretched", stretched);
    let limit = Limit::of_point(code, exponent, corner.dual).at(corner.point);
    Limit { message: limit.message.with("angle", size), ..limit }
}

/// A measured exponent: the multiple of ½ within `doubt` of it, or else it to two decimals.
fn tidy(exponent: f64, doubt: f64) -> f64 {
    let half = (2.0 * exponent).round() / 2.0;
    if (exponent - half).abs() < doubt { half + 0.0 } else { (100.0 * exponent).round() / 100.0 }
}

/// Ends the prediction's reasons with why the last level departs from it, if it does. `finest` is that level.
fn compare_with_prediction(finest: &Solved, report: &mut Report) {
    let Some(mut prediction) = report.prediction.take() else { return };
    prediction.reasons.retain(|reason| !OBSERVED.contains(&reason.code.as_str()));
    let found = departure(&prediction, finest, report.levels.last().unwrap_or(report));
    prediction.reasons.extend(found.map(|limit| Warning::new(limit.code, limit.message)));
    report.prediction = Some(prediction);
}

fn departure(prediction: &Prediction, finest: &Solved, level: &Report) -> Option<Limit> {
    let gaps =
        NORMS.map(|norm| level.order_in(norm).zip(prediction.order.get(norm)).map_or(0.0, |(seen, due)| seen - due));
    let [slower, faster] = [gaps.iter().any(|&gap| gap < -NEAR), gaps.iter().any(|&gap| gap > NEAR)];
    if NORMS.iter().any(|&norm| level.is_round_off(norm)) {
        return Some(Limit::doubt("round-off"));
    }
    let mesh = &finest.space.mesh;
    let speed =
        |cell: usize| norm(finest.bvp.material(mesh, cell).operator.b.each_ref().map(|b| b.at(mesh.corners(cell)[0])));
    let speeds = finest.space.cells().step_by(mesh.cell_count().div_ceil(2000)).map(speed);
    let peclet =
        speeds.filter(|speed| speed.is_finite()).fold(0.0, f64::max) * level.h()? / 2.0 / finest.ellipticity.nu;
    match (slower, faster) {
        (false, false) => None,
        _ if peclet > 1.0 => Some(Limit::doubt("convection").with("peclet", peclet)),
        (true, _) => Some(Limit::doubt("slower")),
        (false, true) => Some(Limit::doubt("faster")),
    }
}
