//! The residuals lab: four ways to choose the coefficients of a few global functions.

pub mod figures;

use super::Report;
use super::interval::{Case, DenseSystem, edit, measure};
use super::report::Warning;
use crate::fem::line::residuals::{self, Equations, Singular, Weights};
use crate::fem::line::trial::{self, Trial};
use crate::fem::line::{Curve, Grid, values};
use crate::formula::Formula;
use crate::message::{Refusal, msg};
use crate::scene::{Family, Method, Scene};

pub const MOST_FUNCTIONS: usize = 12;
pub const DEFAULT_FAMILY: Family = Family::Polynomial(2);
const MOST_POINTS: usize = 1000;

/// The problem with its trial functions.
struct Setting<'a> {
    case: Case<'a>,
    trial: Trial,
    /// The weight of least squares.
    weight: Formula,
}

/// One method's result.
struct Run {
    equations: Equations,
    /// Absent when there is no unique solution.
    u_n: Option<Formula>,
    report: Report,
}

pub fn solve(scene: &Scene) -> Result<Report, Refusal> {
    let mut report = Setting::new(Case::read(scene)?)?.run(method(scene))?.report;
    if scene.study.levels.is_some() || scene.mesh != Default::default() {
        report.warnings.push(Warning::new("no-mesh", msg!("residuals.no-mesh")));
    }
    Ok(report)
}

fn method(scene: &Scene) -> Method {
    scene.method.unwrap_or(Method::Galerkin)
}

/// The basis as text: the scene's own, or its family's.
fn basis_texts(case: &Case) -> Result<Vec<String>, Refusal> {
    let scene = case.scene;
    let family = scene.family.unwrap_or(DEFAULT_FAMILY);
    let (Family::Polynomial(size) | Family::Sine(size)) = family;
    let (size, field) = if scene.basis.is_empty() { (size, "family") } else { (scene.basis.len(), "basis") };
    if !(1..=MOST_FUNCTIONS).contains(&size) {
        return Err(Refusal::new(field, msg!("residuals.size", limit = MOST_FUNCTIONS)));
    }
    match family {
        _ if !scene.basis.is_empty() && scene.family.is_some() => {
            Err(Refusal::new("family", msg!("residuals.basis-or-family")))
        }
        _ if !scene.basis.is_empty() => Ok(scene.basis.iter().map(|text| text.0.clone()).collect()),
        Family::Polynomial(_) => Ok(trial::polynomials(&case.problem, size)),
        Family::Sine(_) => Ok(trial::waves(&case.problem, size)),
    }
}

/// The field to blame for a basis function.
fn basis_field(scene: &Scene, index: usize) -> String {
    if scene.basis.is_empty() { "family".to_owned() } else { format!("basis.{index}") }
}

impl<'a> Setting<'a> {
    fn new(mut case: Case<'a>) -> Result<Self, Refusal> {
        let scene = case.scene;
        let mut basis = Vec::new();
        for (index, text) in basis_texts(&case)?.iter().enumerate() {
            let field = basis_field(scene, index);
            let phi = case.function(text, &field)?;
            values(&phi, &case.problem.interval())?;
            case.problem.panels.resolve(&phi.derivative(0));
            if let Some(x) = case.problem.panels.jump(&phi) {
                return Err(Refusal::new(field, msg!("residuals.discontinuous", index = index + 1, x = x)));
            }
            basis.push(phi);
        }
        let weight = case.function(scene.weight.as_ref().map_or("1", |text| &text.0), "weight")?;
        let trial = Trial::new(&case.problem, basis, &case.parse("x", "basis")?);
        let setting = Self { case, trial, weight };
        setting.check_ends(true)?;
        Ok(setting)
    }

    /// Refuses a basis that breaks the conditions on the value, or else those on the flux.
    fn check_ends(&self, on_value: bool) -> Result<(), Refusal> {
        let problem = &self.case.problem;
        for side in (0..2).filter(|&side| problem.ends[side].is_value() == on_value) {
            if let Some(index) = self.trial.breaks(problem, side) {
                let x = problem.interval()[side];
                let message = if on_value {
                    msg!(
                        "residuals.breaks-value",
                        index = index + 1,
                        x = x,
                        value = self.trial.basis[index].at([x, 0.0])
                    )
                } else {
                    msg!("residuals.breaks-flux", index = index + 1, x = x)
                };
                return Err(Refusal::new(basis_field(self.case.scene, index), message));
            }
        }
        Ok(())
    }

    /// Where the flux of a trial function jumps: the residual holds a Dirac delta there.
    fn flux_jump(&self) -> Option<f64> {
        let problem = &self.case.problem;
        self.trial.basis.iter().chain([&self.trial.lift]).find_map(|phi| problem.panels.jump(&problem.flux(phi)))
    }

    fn weights(&self, method: Method) -> Result<Weights, Refusal> {
        let (problem, size) = (&self.case.problem, self.trial.basis.len());
        if method != Method::Galerkin {
            self.check_ends(false)?;
            if let Some(x) = self.flux_jump() {
                return Err(Refusal::new("method", msg!("residuals.flux-jumps", x = x)));
            }
        }
        match method {
            Method::Collocation => {
                let (points, [a, b]) = (edit::points(self.case.scene), problem.interval());
                if !(size..=MOST_POINTS).contains(&points.len()) {
                    return Err(Refusal::new(
                        "points",
                        msg!("residuals.point-count", size = size, limit = MOST_POINTS),
                    ));
                }
                match points.iter().position(|x| !(a..=b).contains(x)) {
                    Some(i) => {
                        Err(Refusal::new(format!("points.{i}"), msg!("line.outside", x = points[i], a = a, b = b)))
                    }
                    None => Ok(Weights::Collocation(points)),
                }
            }
            Method::LeastSquares => match problem.panels.range(&self.weight) {
                [least, most] if most > 0.0 && least >= -1e-12 * most => Ok(Weights::LeastSquares(self.weight.clone())),
                _ => Err(Refusal::new("weight", msg!("residuals.weight-sign"))),
            },
            Method::Subdomain => Ok(Weights::Subdomain),
            _ => Ok(Weights::Galerkin),
        }
    }

    /// L u − f, with the sign of the equation as it was typed.
    fn residual(&self, u: &Formula) -> Formula {
        let problem = &self.case.problem;
        (Formula::constant(self.case.sign()) * (problem.operator(u) - problem.f.clone())).named("equation")
    }

    fn run(&self, method: Method) -> Result<Run, Refusal> {
        let (case, size) = (&self.case, self.trial.basis.len());
        let equations = residuals::solve(&case.problem, &self.trial, &self.weights(method)?)?;
        let mut report = Report { unknowns: size, ..case.outline.clone() };
        if case.scene.study.line.system {
            report.line.linear_system = Some(dense(&equations));
        }
        if case.scene.study.spectrum {
            let matrix = &equations.matrix;
            let square = if matrix.is_square() { matrix.clone() } else { matrix.tr_mul(matrix) };
            let entries: Vec<_> =
                square.iter().enumerate().map(|(n, &a)| ((n % size) as u32, (n / size) as u32, a)).collect();
            report.spectrum = Some(measure::spectrum(size, &entries)?);
        }
        let mut u_n = None;
        match &equations.coefficients {
            Ok(coefficients) if case.is_well_posed() => u_n = Some(self.measure(&mut report, coefficients)?),
            Err(Singular::Dependent(index)) => {
                let message = msg!("residuals.dependent", index = index + 1);
                measure::mark_singular(&mut report, Warning::new("dependent-basis", message));
            }
            _ => measure::mark_singular(&mut report, Warning::new("singular", msg!("residuals.blind"))),
        }
        Ok(Run { equations, u_n, report })
    }

    fn measure(&self, report: &mut Report, coefficients: &[f64]) -> Result<Formula, Refusal> {
        let problem = &self.case.problem;
        let whole = Grid::uniform(problem.interval(), 1);
        let mut u_n = self.trial.combine(coefficients);
        if problem.floats() {
            let mean = problem.panels.integral(&whole, |x| values(&u_n, x))? / problem.length();
            u_n = (u_n - Formula::constant(mean)).named("basis");
        }
        // There are no nodes, so extremes are taken over many equally spaced points.
        measure::solution(report, &self.case, &Curve::typed(u_n.clone()), &whole, &whole.split(1200).vertices)?;
        report.line.coefficients = coefficients.to_vec();
        if self.flux_jump().is_none() {
            let residual = self.residual(&u_n);
            report.line.residual_l2 = Some(measure::l2(problem, &whole, |x| values(&residual, x))?);
        }
        Ok(u_n)
    }
}

fn dense(equations: &Equations) -> DenseSystem {
    let matrix = equations.matrix.row_iter().map(|row| row.iter().copied().collect()).collect();
    DenseSystem { matrix, load: equations.load.as_slice().to_vec() }
}

#[cfg(test)]
mod tests;
