//! A line scene, read and checked, and its solution by one method on one grid.

use common::figure::{Figure, Sheet};
use common::geometry::Grid;
use common::message::{Refusal, msg};
use common::report::{Report, Warning};
use common::scene::{LineMethod, LineScene};

use super::stability;
use crate::fem::line::{Curve, Piecewise, System, differences, elements};
use crate::labs::experiment::Lab;
use crate::labs::one_dimensional::{IntervalProblem, Purpose, RoundOff, add_mesh_warnings, measure};

/// The line lab, as its experiments see it.
pub struct Line;

impl Lab for Line {
    type Scene = LineScene;
    type Problem = LineProblem;
    type Solution = Run;
    type Picture = Sheet;
    type Session = ();
    type Answer = Vec<Figure>;
}

pub struct LineProblem {
    pub base: IntervalProblem,
    pub grid: Grid,
    /// The main method, and then any that are drawn beside it.
    pub methods: Vec<LineMethod>,
}

/// The result of solving by one method on one grid.
pub struct Run {
    pub method: LineMethod,
    pub system: System,
    /// Absent when there is no unique solution.
    pub u_h: Option<Piecewise>,
    pub round_off: RoundOff,
    pub report: Report,
}

impl AsRef<Report> for Run {
    fn as_ref(&self) -> &Report {
        &self.report
    }
}

impl Run {
    pub fn finite_element_solution(&self) -> Option<&Piecewise> {
        self.u_h.as_ref().filter(|_| self.method != LineMethod::Differences)
    }
}

impl LineProblem {
    pub fn read(scene: &LineScene, methods: Vec<LineMethod>, purpose: Purpose) -> Result<Self, Refusal> {
        scene.base.check()?;
        let grid = scene.base.grid(methods.iter().map(|method| method.degree()).max().unwrap_or(1))?;
        Ok(Self { base: IntervalProblem::read(&scene.base, purpose)?, grid, methods })
    }

    pub fn method(&self) -> LineMethod {
        self.methods[0]
    }

    /// Solves by one method on the scene's own grid.
    pub fn solve_by(&self, method: LineMethod) -> Result<Run, Refusal> {
        run(&self.base, &self.grid, method)
    }
}

pub fn run(problem: &IntervalProblem, grid: &Grid, method: LineMethod) -> Result<Run, Refusal> {
    let system = match method {
        LineMethod::Differences => differences::assemble(&problem.bvp, grid)?,
        _ => elements::assemble(&problem.bvp, grid, method.degree())?,
    };
    let mut report = measure::discretisation(problem, grid, &system, &system.free().collect::<Vec<_>>())?;
    add_mesh_warnings(&mut report, &problem.bvp, grid, method.degree());
    let solved = problem.is_well_posed().then(|| system.solve()).flatten();
    let u_h = solved.map(|solved| Piecewise::new(grid, method.degree(), solved.x));
    let mut round_off = RoundOff::default();
    match &u_h {
        Some(u_h) => {
            let curve = Curve::Piecewise(u_h.clone());
            round_off = RoundOff::new(problem, grid, &curve);
            measure::solution(&mut report, problem, &curve, grid, &u_h.nodes(), &round_off)?;
            if method == LineMethod::Differences {
                stability::add_to(&mut report, problem, grid, &system, &round_off)?;
            }
        }
        None => measure::mark_singular(&mut report, Warning::new("singular", msg!("line.singular"))),
    }
    Ok(Run { method, system, u_h, round_off, report })
}
