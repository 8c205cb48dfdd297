//! A residuals scene, read and checked, and its solution by one method.

use common::figure::{Figure, Sheet};
use common::formula::Formula;
use common::message::{Refusal, msg};
use common::report::{DenseSystem, Report, Warning};
use common::scene::{MAX_BASIS_FUNCTIONS, ResidualsMethod, ResidualsScene, StandardBasis};

use crate::fem::line::residuals::{
    Doubt, Equations, Singular, Weights, {self},
};
use crate::fem::line::trial::{
    Trial, {self},
};
use crate::fem::line::{Curve, Grid, resolution, values};
use crate::labs::experiment::Lab;
use crate::labs::one_dimensional::{IntervalProblem, Purpose, RoundOff, measure};

const MOST_POINTS: usize = 1000;
/// The largest basis resolves about as much as a mesh of this many cells.
const EQUIVALENT_CELLS: usize = 2 * MAX_BASIS_FUNCTIONS;

/// The residuals lab, as its experiments see it.
pub struct Residuals;

impl Lab for Residuals {
    type Scene = ResidualsScene;
    type Problem = ResidualsProblem;
    type Solution = Attempts;
    type Picture = Sheet;
    type Session = ();
    type Answer = Vec<Figure>;
}

/// Each method with its result. One that cannot use the basis must not hide the others.
pub type Attempts = Vec<(ResidualsMethod, Result<Run, Refusal>)>;

pub struct ResidualsProblem {
    pub base: IntervalProblem,
    pub method: ResidualsMethod,
    pub trial: Trial,
    /// The basis functions as formulas.
    pub basis_texts: Vec<String>,
    is_typed: bool,
    pub collocation_points: Vec<f64>,
    /// The weight of least squares.
    pub weight: Formula,
}

/// One method's result.
pub struct Run {
    pub equations: Equations,
    /// Absent when there is no unique solution.
    pub u_n: Option<Formula>,
    pub round_off: RoundOff,
    pub report: Report,
}

/// The basis functions as text: those typed in the scene, or else those of its ready-made basis.
fn basis_texts(scene: &ResidualsScene, problem: &IntervalProblem) -> Result<Vec<String>, Refusal> {
    let (family, size) = (scene.family(), scene.basis_size());
    let field = if scene.basis.is_empty() { "family" } else { "basis" };
    if !(1..=MAX_BASIS_FUNCTIONS).contains(&size) {
        return Err(Refusal::new(field, msg!("residuals.size", limit = MAX_BASIS_FUNCTIONS)));
    }
    match family {
        _ if !scene.basis.is_empty() && scene.family.is_some() => {
            Err(Refusal::new("family", msg!("residuals.basis-or-family")))
        }
        _ if !scene.basis.is_empty() => Ok(scene.basis.iter().map(|text| text.0.clone()).collect()),
        StandardBasis::Polynomial(_) => Ok(trial::polynomials(&problem.bvp, size)),
        StandardBasis::Sine(_) => Ok(trial::waves(&problem.bvp, size)),
    }
}

/// The key of the scene that a refusal of this basis function names.
fn basis_field(is_typed: bool, index: usize) -> String {
    if is_typed { format!("basis.{index}") } else { "family".to_owned() }
}

impl ResidualsProblem {
    pub fn read(scene: &ResidualsScene, purpose: Purpose) -> Result<Self, Refusal> {
        scene.check()?;
        let mut problem = IntervalProblem::read(&scene.base, purpose)?;
        let (basis_texts, is_typed) = (basis_texts(scene, &problem)?, !scene.basis.is_empty());
        let mut basis = Vec::new();
        for (index, text) in basis_texts.iter().enumerate() {
            let field = basis_field(is_typed, index);
            let phi = problem.function(text, &field)?;
            values(&phi, &problem.bvp.interval())?;
            problem.bvp.panels.resolve(&phi.derivative(0));
            if let Some(x) = problem.bvp.panels.jump(&phi) {
                return Err(Refusal::new(field, msg!("residuals.discontinuous", index = index + 1, x = x)));
            }
            if problem.bvp.panels.square_diverges(&phi.derivative(0)) {
                return Err(Refusal::new(field, msg!("residuals.infinite-energy", index = index + 1)));
            }
            if is_typed {
                problem.bvp.panels.resolve(&phi.derivative(0).derivative(0));
            }
            basis.push(phi);
        }
        let weight = problem.function(scene.weight.as_ref().map_or("1", |text| &text.0), "weight")?;
        let finest = Grid::uniform(problem.bvp.interval(), EQUIVALENT_CELLS);
        if let Some((name, x)) = resolution::unresolved_feature(&problem.bvp, &finest, 1) {
            problem.warn("unresolved-data", msg!("residuals.unresolved-data", name = name, x = x));
        }
        let trial = Trial::new(&problem.bvp, basis, &problem.parse("x", "basis")?);
        let (method, collocation_points) = (scene.method(), scene.collocation_points());
        let problem = Self { base: problem, method, trial, basis_texts, is_typed, collocation_points, weight };
        problem.check_ends(true)?;
        Ok(problem)
    }

    pub fn try_every_method(&self) -> Attempts {
        ResidualsMethod::ALL.map(|method| (method, self.run(method))).into()
    }

    /// Refuses a basis that breaks the boundary conditions: those on u if `on_value`, and otherwise those on the flux.
    fn check_ends(&self, on_value: bool) -> Result<(), Refusal> {
        let bvp = &self.base.bvp;
        for side in (0..2).filter(|&side| bvp.ends[side].is_value() == on_value) {
            if let Some(index) = self.trial.breaks(bvp, side) {
                let x = bvp.interval()[side];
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
                return Err(Refusal::new(basis_field(self.is_typed, index), message));
            }
        }
        Ok(())
    }

    /// Where the flux of a trial function jumps: the residual holds a Dirac delta there.
    fn flux_jump(&self) -> Option<f64> {
        let bvp = &self.base.bvp;
        self.trial.basis.iter().chain([&self.trial.lift]).find_map(|phi| bvp.panels.jump(&bvp.flux(phi)))
    }

    /// Refuses a basis function for which the integrals of this method are infinite.
    fn check_integrable(&self, method: ResidualsMethod) -> Result<(), Refusal> {
        let (bvp, basis) = (&self.base.bvp, &self.trial.basis);
        let refusal = |index, message| Err(Refusal::new(basis_field(self.is_typed, index), message));
        for side in (0..2).filter(|&side| bvp.pole(side).is_some()) {
            if let Some(index) = self.trial.breaks(bvp, side) {
                return refusal(index, msg!("residuals.not-flat", index = index + 1, x = bvp.interval()[side]));
            }
        }
        let power = match method {
            ResidualsMethod::Subdomain => 1,
            ResidualsMethod::LeastSquares => 2,
            ResidualsMethod::Collocation | ResidualsMethod::Galerkin => return Ok(()),
        };
        match basis.iter().position(|phi| bvp.panels.power_diverges(&bvp.flux(phi).derivative(0), power)) {
            Some(index) => refusal(index, msg!("residuals.not-integrable", index = index + 1)),
            None => Ok(()),
        }
    }

    fn weights(&self, method: ResidualsMethod) -> Result<Weights, Refusal> {
        let (bvp, size) = (&self.base.bvp, self.trial.basis.len());
        if method != ResidualsMethod::Galerkin {
            self.check_ends(false)?;
            if let Some(x) = self.flux_jump() {
                return Err(Refusal::new("method", msg!("residuals.flux-jumps", x = x)));
            }
        }
        self.check_integrable(method)?;
        match method {
            ResidualsMethod::Collocation => {
                let (points, [a, b]) = (self.collocation_points.clone(), bvp.interval());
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
            ResidualsMethod::LeastSquares => match bvp.panels.range(&self.weight) {
                [least, most] if most > 0.0 && least >= -1e-12 * most => Ok(Weights::LeastSquares(self.weight.clone())),
                _ => Err(Refusal::new("weight", msg!("residuals.weight-sign"))),
            },
            ResidualsMethod::Subdomain => Ok(Weights::Subdomain),
            ResidualsMethod::Galerkin => Ok(Weights::Galerkin),
        }
    }

    /// The round-off in each coefficient, for this much in u_N.
    pub fn coefficient_round_off(&self, value: f64) -> Vec<f64> {
        self.trial.basis.iter().map(|phi| value / self.base.bvp.panels.typical(phi)).collect()
    }

    /// L u − f, with the sign of the equation as it was typed.
    pub fn residual(&self, u: &Formula) -> Formula {
        let bvp = &self.base.bvp;
        (Formula::constant(self.base.sign) * (bvp.operator(u) - bvp.f.clone())).named("equation")
    }

    pub fn run(&self, method: ResidualsMethod) -> Result<Run, Refusal> {
        let (problem, size) = (&self.base, self.trial.basis.len());
        let equations = residuals::solve(&problem.bvp, &self.trial, &self.weights(method)?)?;
        let mut report = Report { unknowns: size, ..problem.base_report.clone() };
        if problem.reports_system {
            report.line.linear_system = Some(dense(&equations));
        }
        if problem.reports_spectrum {
            let matrix = &equations.matrix;
            let square = if matrix.is_square() { matrix.clone() } else { matrix.tr_mul(matrix) };
            let entries: Vec<_> =
                square.iter().enumerate().map(|(n, &a)| ((n % size) as u32, (n / size) as u32, a)).collect();
            report.spectrum = Some(measure::spectrum(size, &entries)?);
        }
        let (mut u_n, mut round_off) = (None, RoundOff::default());
        match &equations.coefficients {
            Ok(coefficients) if problem.is_well_posed() => {
                let measured = self.measure(&mut report, coefficients)?;
                (u_n, round_off) = (Some(measured.0), measured.1);
            }
            Err(Singular::Dependent(index)) => {
                let message = msg!("residuals.dependent", index = index + 1);
                measure::mark_singular(&mut report, Warning::new("dependent-basis", message));
            }
            _ => measure::mark_singular(&mut report, Warning::new("singular", msg!("residuals.blind"))),
        }
        if let Some(doubt) = equations.doubt.filter(|_| u_n.is_some()) {
            report.line.coefficients.clear();
            report.warnings.push(doubt_warning(doubt));
        }
        Ok(Run { equations, u_n, round_off, report })
    }

    fn measure(&self, report: &mut Report, coefficients: &[f64]) -> Result<(Formula, RoundOff), Refusal> {
        let bvp = &self.base.bvp;
        let whole = Grid::uniform(bvp.interval(), 1);
        let mut u_n = self.trial.combine(coefficients);
        if bvp.floats() {
            let mean = bvp.panels.integral(&whole, |x| values(&u_n, x))? / bvp.length();
            u_n = (u_n - Formula::constant(mean)).named("basis");
        }
        // Powers of x are nearly dependent: beyond a few, each one about doubles the round-off.
        let (curve, factor) = (Curve::typed(u_n.clone()), (coefficients.len() as f64 - 4.0).exp2().max(1.0));
        let round_off = RoundOff::amplified(&self.base, &whole, &curve, factor);
        // There are no nodes, so extremes are taken over many equally spaced points.
        measure::solution(report, &self.base, &curve, &whole, &whole.split(1200).vertices, &round_off)?;
        report.line.coefficients = coefficients.to_vec();
        if self.flux_jump().is_none() {
            let residual = self.residual(&u_n);
            let is_finite = ![&bvp.f, &bvp.flux(&u_n).derivative(0)].iter().any(|g| bvp.panels.square_diverges(g));
            report.line.residual_l2 =
                is_finite.then(|| measure::l2(bvp, &whole, |x| values(&residual, x))).transpose()?;
        }
        Ok((u_n, round_off))
    }
}

fn doubt_warning(doubt: Doubt) -> Warning {
    let message = match doubt {
        Doubt::RoundOff => msg!("residuals.ill-conditioned"),
        Doubt::LeftOut { first, count } => msg!("residuals.indistinct", index = first + 1, count = count),
    };
    Warning::new("ill-conditioned-basis", message)
}

pub fn dense(equations: &Equations) -> DenseSystem {
    let matrix = equations.matrix.row_iter().map(|row| row.iter().copied().collect()).collect();
    DenseSystem { matrix, load: equations.load.as_slice().to_vec() }
}
