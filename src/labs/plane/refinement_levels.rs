//! The meshes of a study on the page: as many as take a second or two, and more on request.

use common::message::{Message, Refusal};
use common::report::Report;
use common::scene::PlaneMesh;

use super::problem::PlaneProblem;
use super::session::Plane;
use crate::labs::experiment::AnyExperiment;
use crate::labs::plane::Session;
use crate::labs::plane::study::coarser_mesh;
use crate::labs::{Observer, Unobserved};

/// The most degrees of freedom on which it is quick to solve, and on which it is quick to find eigenvalues.
const QUICK: [f64; 2] = [30_000.0, 13_000.0];
/// No mesh has more degrees of freedom than this, which keeps within the limits for every element.
const MOST: f64 = 900_000.0;

impl Session {
    /// Runs a study on levels that start from the problem's own mesh, or from a coarser one if few would be quick.
    pub(super) fn solve_on_quick_levels(
        &mut self,
        problem: &PlaneProblem,
        experiments: Vec<AnyExperiment<Plane>>,
        needs_eigenvalues: bool,
        further: u32,
        observer: &mut dyn Observer,
    ) -> Result<Report, Refusal> {
        let quick = QUICK[usize::from(needs_eigenvalues)];
        let (mesh, first) = coarsest_level(problem, quick / 64.0)?;
        // Three levels are worth a longer wait, as fewer show no trend.
        let allowed = |level: i32| if level < 3 { 3.0 * quick } else { quick };
        let dofs = |level: i32| first * 4_f64.powi(level);
        let levels = (1..).take_while(|&level| dofs(level) <= allowed(level)).count() as u32 + 1;
        let most = (1..).take_while(|&level| dofs(level) <= MOST).count() as u32 + 1;

        let series = problem.mesh.spec.finer.len() as u32;
        let (levels, most) = if series > 0 { (series + 1, most.max(series + 1)) } else { (levels, most) };
        let levels = Some(levels.saturating_add(further).min(most));
        let problem = PlaneProblem { levels, adapt: None, ..problem.on_mesh(&mesh)? };
        self.solve_problem(problem, experiments, &mut WithLevels(observer))
    }
}

/// The problem's mesh, coarsened towards `wanted` degrees of freedom, and about how many it then has.
fn coarsest_level(problem: &PlaneProblem, wanted: f64) -> Result<(PlaneMesh, f64), Refusal> {
    let unrefined = PlaneProblem { refine: 0, ..problem.solution_only() };
    let run = Session::default().begin(unrefined, Vec::new(), &mut Unobserved)?;
    let dofs = |triangles: usize| triangles as f64 * run.problem.method.element.dofs_per_triangle();
    let (mut mesh, mut triangles) = (run.first_mesh.recipe.spec.clone(), run.first_mesh.mesh.cell_count());
    while mesh.refine < problem.refine && mesh.finer.is_empty() && dofs(4 * triangles) <= wanted {
        (mesh.refine, triangles) = (mesh.refine + 1, 4 * triangles);
    }
    while dofs(triangles) > wanted {
        let mut spec = mesh.clone();
        let Some(coarser) = coarser_mesh(&run, &mut spec, triangles) else { break };
        (mesh, triangles) = (spec, coarser.cell_count());
    }
    Ok((mesh, dofs(triangles)))
}

/// Passes on a partial report only once it has a level to show.
struct WithLevels<'a>(&'a mut dyn Observer);

impl Observer for WithLevels<'_> {
    fn progress(&mut self, stage: Message, done: f64) {
        self.0.progress(stage, done);
    }

    fn partial(&mut self, report: &Report) {
        if !report.levels.is_empty() {
            self.0.partial(report);
        }
    }
}
