//! The problem that a one-dimensional scene states, read and checked, with what holds for it whatever the method: its
//! exact or reference solution, or why it has none.

use std::collections::BTreeMap;

use common::formula::Formula;
use common::geometry::{Grid, Point};
use common::message::{Message, Refusal, msg};
use common::report::{Against, Report, Status, Warning};
use common::scene::{IntervalScene, Sign};

use super::read::Reader;
use crate::fem::line::reference::{
    Reference, {self},
};
use crate::fem::line::resolution::Resonance;
use crate::fem::line::{Curve, Problem};

pub struct IntervalProblem {
    /// The boundary value problem, written so that its equation begins with −(k u′)′.
    pub bvp: Problem,
    /// The exact solution, or else a reference solution. Absent if errors are not wanted or there is neither.
    pub truth: Option<Curve>,
    /// Present if the problem may be close to a resonance.
    pub resonance: Option<Resonance>,
    pub probes: Vec<f64>,
    /// What turns f and the residual of `bvp` into those of the equation as it was typed: 1 or −1.
    pub sign: f64,
    /// The number of grids in the convergence study.
    pub levels: Option<u32>,
    pub reports_spectrum: bool,
    pub reports_system: bool,
    parameters: BTreeMap<String, f64>,
    /// What every report on this problem starts from.
    pub base_report: Report,
}
use crate::fem::line::{End, NORMALS};
use crate::fem::plane::claim::{Claim, ConditionAt, Fault};
use crate::fem::plane::problem::Operator;

/// What a problem is read for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Errors are measured against the scene's `exact`, with a warning if that does not solve the problem.
    Report,
    /// Figures must not draw a wrong `exact` as the true solution, so a reference solution takes its place.
    Figures,
}

impl IntervalProblem {
    pub fn read(scene: &IntervalScene, purpose: Purpose) -> Result<Self, Refusal> {
        let drops_wrong_exact = purpose == Purpose::Figures;
        let mut reader = Reader::new(&scene.parameters);
        let (bvp, mut exact) = reader.bvp(scene)?;
        let ellipticity = bvp.ellipticity();
        let base_report =
            Report { elliptic: ellipticity > 0.0, ellipticity, warnings: reader.warnings, ..Report::default() };
        let mut problem = Self {
            probes: probes(scene, bvp.interval())?,
            bvp,
            truth: None,
            resonance: None,
            sign: if scene.equation.sign == Sign::Plus { -1.0 } else { 1.0 },
            levels: scene.study.levels,
            reports_spectrum: scene.study.spectrum,
            reports_system: scene.study.line.system,
            parameters: scene.parameters.clone(),
            base_report,
        };
        if !problem.base_report.elliptic {
            problem.warn("not-elliptic", msg!("line.not-elliptic", least = ellipticity));
        }
        if let Some(cause) = exact.as_ref().and_then(|exact| mismatch(&problem.bvp, exact)) {
            exact = exact.filter(|_| !drops_wrong_exact);
            let key = if drops_wrong_exact { "line.exact-dropped" } else { "line.exact-mismatch" };
            problem.warn("exact-mismatch", msg!(key, cause = cause));
        }
        let needs_reference = scene.study.wants_errors() && exact.is_none();
        if let Some(x) = problem.bvp.pole_with_value() {
            problem.warn("value-at-pole", msg!("line.value-at-pole", x = x));
        }
        if let Some(x) = problem.bvp.pole_without_condition() {
            problem.base_report.status = Status::Singular;
            problem.warn("resonance", msg!("line.pole-sign", x = x));
        } else if needs_reference
            || (!problem.bvp.is_plainly_unique() && problem.base_report.elliptic)
            || problem.bvp.floats()
        {
            problem.examine(needs_reference)?;
        }
        if let Some(exact) = exact.filter(|_| scene.study.wants_errors() && problem.is_well_posed()) {
            problem.adopt(exact)?;
        }
        if problem.bvp.floats() && problem.is_well_posed() {
            problem.warn("up-to-a-constant", msg!("line.up-to-a-constant"));
        }
        Ok(problem)
    }

    /// Asks the reference solver whether the problem itself, on no mesh in particular, has just one solution.
    fn examine(&mut self, keep: bool) -> Result<(), Refusal> {
        let reference = reference::solve(&self.bvp)?;
        if self.base_report.elliptic {
            let found = if let Reference::Found(u) = &reference { Some(Curve::Piecewise(u.clone())) } else { None };
            self.resonance = Resonance::new(&self.bvp, found)?;
        }
        match reference {
            Reference::Found(u) if keep => {
                self.bvp.panels.grid = u.grid.clone();
                self.truth = Some(Curve::Piecewise(u));
            }
            Reference::Incompatible(defect) => {
                self.base_report.status = Status::Singular;
                self.warn("incompatible-data", msg!("line.incompatible-data", defect = defect * self.sign));
            }
            Reference::Resonant if self.base_report.elliptic && !self.bvp.is_plainly_unique() => {
                self.base_report.status = Status::Singular;
                self.warn("resonance", msg!("line.resonance"));
            }
            _ if keep => self.warn("no-reference", msg!("line.no-reference")),
            _ => {}
        }
        Ok(())
    }

    fn adopt(&mut self, exact: Formula) -> Result<(), Refusal> {
        let u = Curve::typed(exact);
        if !u.has_finite_energy(&self.bvp.panels) {
            self.warn("infinite-energy", msg!("line.infinite-energy"));
        }
        self.truth = Some(if self.bvp.floats() { u.less_its_mean(&self.bvp.panels)? } else { u });
        Ok(())
    }

    pub fn warn(&mut self, code: &str, message: Message) {
        self.base_report.warnings.push(Warning::new(code, message));
    }

    /// Reads another of the scene's formulas as a function on the interval.
    pub fn function(&mut self, text: &str, field: &str) -> Result<Formula, Refusal> {
        let mut reader = Reader::new(&self.parameters);
        let formula = reader.function(text, field, &mut self.bvp.panels)?;
        self.base_report.warnings.extend(reader.warnings);
        Ok(formula)
    }

    pub fn parse(&self, text: &str, field: &str) -> Result<Formula, Refusal> {
        Reader::new(&self.parameters).parse(text, field)
    }

    pub fn is_well_posed(&self) -> bool {
        self.base_report.status == Status::Solved
    }

    pub fn against(&self) -> Against {
        if matches!(self.truth, Some(Curve::Typed { .. })) { Against::Exact } else { Against::Reference }
    }

    /// The exact or reference solution, if its higher derivatives can be trusted.
    pub fn smooth_truth(&self) -> Option<&Curve> {
        let Problem { k, b, c, f, panels, .. } = &self.bvp;
        self.truth.as_ref().filter(|u| match u {
            Curve::Typed { value, .. } => panels.are_smooth() && !value.is_piecewise(),
            Curve::Piecewise(_) => panels.are_smooth() && ![k, b, c, f].into_iter().any(Formula::is_piecewise),
        })
    }
}

fn probes(scene: &IntervalScene, [a, b]: [f64; 2]) -> Result<Vec<f64>, Refusal> {
    scene.check_lengths()?;
    let slack = 1e-12 * (b - a);
    let probe = |(i, x): (usize, f64)| match x {
        x if (a - slack..=b + slack).contains(&x) => Ok(x.clamp(a, b)),
        x => Err(Refusal::new(format!("probes.{i}"), msg!("line.outside", x = x, a = a, b = b))),
    };
    scene.probes.iter().copied().enumerate().map(probe).collect()
}

/// Why the formula given as exact is not this problem's solution.
fn mismatch(bvp: &Problem, u: &Formula) -> Option<Message> {
    let (zero, interval @ [a, b]) = (|| Formula::constant(0.0), bvp.interval());
    let operator =
        Operator { a: [[bvp.k.clone(), zero()], [zero(), zero()]], b: [bvp.b.clone(), zero()], c: bvp.c.clone() };
    let vertices: Vec<Point> = Grid::uniform(interval, 127).vertices.into_iter().map(|x| [x, 0.0]).collect();
    let cells: Vec<_> = vertices.windows(2).map(<[Point]>::to_vec).collect();
    let conditions = [0, 1].map(|side| {
        let (x, normal) = (interval[side], NORMALS[side]);
        let (p, q, g) = match bvp.ends[side] {
            End::Value(g) => (1.0, 0.0, g),
            End::Flux { alpha, g } => (alpha, 1.0, g),
        };
        let inside = x - normal * 32.0 * f64::EPSILON * a.abs().max(b.abs());
        ConditionAt { points: [[x, 0.0], [inside, 0.0]], normal: [normal, 0.0], p, q, g }
    });
    let claim = Claim::new(u, &operator, &bvp.f, &cells, &vertices);
    Some(match claim.fault(&conditions, |[x, _]| (a..=b).contains(&x))? {
        Fault::Condition([x, _]) => msg!("line.mismatch-end", x = x),
        Fault::Jump([x, _]) => msg!("line.mismatch-jump", x = x),
        _ => msg!("line.mismatch-equation"),
    })
}
