//! A problem with everything that holds for it whatever the method: its true solution, or why it has none.

use super::mesh::abscissae;
use super::read::Reader;
use crate::fem::line::reference::{self, Reference};
use crate::fem::line::{Curve, Problem};
use crate::formula::Formula;
use crate::labs::Report;
use crate::labs::report::{Against, Status, Warning};
use crate::message::{Message, Refusal, msg};
use crate::scene::{Scene, Sign};

pub struct Case<'a> {
    pub scene: &'a Scene,
    pub problem: Problem,
    /// The exact solution or the reference. Absent if errors are not wanted or there is nothing to measure against.
    pub truth: Option<Curve>,
    pub probes: Vec<f64>,
    /// What every report on this problem starts from.
    pub outline: Report,
}

impl<'a> Case<'a> {
    pub fn read(scene: &'a Scene) -> Result<Self, Refusal> {
        Self::new(scene, false)
    }

    /// For pictures, which must not draw as the truth an exact solution that the student's edits have left behind.
    pub fn read_to_draw(scene: &'a Scene) -> Result<Self, Refusal> {
        Self::new(scene, true)
    }

    fn new(scene: &'a Scene, drops_wrong_exact: bool) -> Result<Self, Refusal> {
        let mut reader = Reader::new(scene);
        let (problem, mut exact) = reader.problem()?;
        let ellipticity = problem.ellipticity();
        let outline =
            Report { elliptic: ellipticity > 0.0, ellipticity, warnings: reader.warnings, ..Report::default() };
        let mut case = Self { scene, probes: probes(scene, problem.interval())?, problem, truth: None, outline };
        if !case.outline.elliptic {
            case.warn("not-elliptic", msg!("line.not-elliptic", least = ellipticity));
        }
        if let Some(cause) = exact.as_ref().and_then(|exact| mismatch(&case.problem, exact)) {
            exact = exact.filter(|_| !drops_wrong_exact);
            let key = if drops_wrong_exact { "line.exact-dropped" } else { "line.exact-mismatch" };
            case.warn("exact-mismatch", msg!(key, cause = cause));
        }
        let needs_reference = scene.study.wants_errors() && exact.is_none();
        if needs_reference || (!case.problem.is_plainly_unique() && case.outline.elliptic) || case.problem.floats() {
            case.examine(needs_reference)?;
        }
        if let Some(exact) = exact.filter(|_| scene.study.wants_errors() && case.is_well_posed()) {
            case.adopt(exact)?;
        }
        if case.problem.floats() && case.is_well_posed() {
            case.warn("up-to-a-constant", msg!("line.up-to-a-constant"));
        }
        Ok(case)
    }

    /// Asks the reference solver whether the problem itself, on no mesh in particular, has just one solution.
    fn examine(&mut self, keep: bool) -> Result<(), Refusal> {
        match reference::solve(&self.problem)? {
            Reference::Found(u) if keep => {
                self.problem.panels.grid = u.grid.clone();
                self.truth = Some(Curve::Piecewise(u));
            }
            Reference::Incompatible(defect) => {
                self.outline.status = Status::Singular;
                self.warn("incompatible-data", msg!("line.incompatible-data", defect = defect * self.sign()));
            }
            Reference::Resonant if self.outline.elliptic && !self.problem.is_plainly_unique() => {
                self.outline.status = Status::Singular;
                self.warn("resonance", msg!("line.resonance"));
            }
            _ if keep => self.warn("no-reference", msg!("line.no-reference")),
            _ => {}
        }
        Ok(())
    }

    fn adopt(&mut self, exact: Formula) -> Result<(), Refusal> {
        let u = Curve::typed(exact);
        if !u.has_finite_energy(&self.problem.panels) {
            self.warn("infinite-energy", msg!("line.infinite-energy"));
        }
        self.truth = Some(if self.problem.floats() { u.less_its_mean(&self.problem.panels)? } else { u });
        Ok(())
    }

    pub fn warn(&mut self, code: &str, message: Message) {
        self.outline.warnings.push(Warning::new(code, message));
    }

    /// Reads another of the scene's formulas as a function on the interval.
    pub fn function(&mut self, text: &str, field: &str) -> Result<Formula, Refusal> {
        let mut reader = Reader::new(self.scene);
        let formula = reader.function(text, field, &mut self.problem.panels)?;
        self.outline.warnings.extend(reader.warnings);
        Ok(formula)
    }

    pub fn parse(&self, text: &str, field: &str) -> Result<Formula, Refusal> {
        Reader::new(self.scene).parse(text, field)
    }

    pub fn is_well_posed(&self) -> bool {
        self.outline.status == Status::Solved
    }

    /// What turns f and the residual of `problem` into those of the equation as it was typed.
    pub fn sign(&self) -> f64 {
        if self.scene.equation.sign == Sign::Plus { -1.0 } else { 1.0 }
    }

    pub fn against(&self) -> Against {
        if matches!(self.truth, Some(Curve::Typed { .. })) { Against::Exact } else { Against::Reference }
    }

    /// The true solution, if its higher derivatives can be trusted.
    pub fn smooth_truth(&self) -> Option<&Curve> {
        let Problem { k, b, c, f, panels, .. } = &self.problem;
        self.truth.as_ref().filter(|u| match u {
            Curve::Typed { value, .. } => panels.are_smooth() && !value.is_piecewise(),
            Curve::Piecewise(_) => panels.are_smooth() && ![k, b, c, f].into_iter().any(Formula::is_piecewise),
        })
    }
}

fn probes(scene: &Scene, [a, b]: [f64; 2]) -> Result<Vec<f64>, Refusal> {
    let slack = 1e-12 * (b - a);
    let probe = |(i, x): (usize, f64)| match x {
        x if (a - slack..=b + slack).contains(&x) => Ok(x.clamp(a, b)),
        x => Err(Refusal::new(format!("probes.{i}"), msg!("line.outside", x = x, a = a, b = b))),
    };
    abscissae(&scene.probes).into_iter().enumerate().map(probe).collect()
}

/// Why the formula given as exact is not this problem's solution.
fn mismatch(problem: &Problem, u: &Formula) -> Option<Message> {
    const TOLERANCE: f64 = 1e-5;
    let panels = &problem.panels;
    if let Some(side) = (0..2).find(|&side| !problem.meets_condition(u, side, problem.condition(side).2, TOLERANCE)) {
        return Some(msg!("line.mismatch-end", x = problem.interval()[side]));
    }
    let flux = problem.flux(u);
    if let Some(x) = panels.jump(u).or_else(|| panels.jump(&flux)) {
        return Some(msg!("line.mismatch-jump", x = x));
    }
    let size =
        panels.typical(&problem.f) + panels.typical(&flux.derivative(0)) + panels.typical(&flux) / problem.length();
    let residual = panels.typical(&(problem.operator(u) - problem.f.clone()));
    (residual > TOLERANCE * size).then(|| msg!("line.mismatch-equation"))
}
