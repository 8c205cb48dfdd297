//! The meshes of a study on the page: as many as take a second or two, and more on request.

use crate::labs::plane::Session;
use crate::labs::plane::study::coarser_mesh;
use crate::labs::{Observer, Report, Unobserved};
use crate::message::{Message, Refusal};
use crate::scene::{MeshSpec, Scene, Study};

/// Degrees of freedom on the finest mesh that is quick: to solve on, and to find eigenvalues on.
const QUICK: [f64; 2] = [30_000.0, 13_000.0];
/// No mesh is made beyond this many, which keeps within the limits for every element.
const MOST: f64 = 900_000.0;

impl Session {
    /// Runs the scene's study on levels that start from its own mesh, or from a coarser one if few would be quick.
    pub fn ladder(&mut self, scene: &Scene, further: u32, observer: &mut dyn Observer) -> Result<Report, Refusal> {
        let quick = QUICK[usize::from(scene.study.conditioning || scene.study.poincare)];
        let (mesh, first) = first_rung(scene, quick / 64.0)?;
        // Three levels are worth a longer wait, as fewer show no trend.
        let allowed = |level: i32| if level < 3 { 3.0 * quick } else { quick };
        let dofs = |level: i32| first * 4_f64.powi(level);
        let levels = (1..).take_while(|&level| dofs(level) <= allowed(level)).count() as u32 + 1;
        let most = (1..).take_while(|&level| dofs(level) <= MOST).count() as u32 + 1;
        let study =
            Study { levels: Some(levels.saturating_add(further).min(most)), adapt: None, ..scene.study.clone() };
        self.solve(&Scene { mesh, study, ..scene.clone() }, &mut WithLevels(observer))
    }
}

/// The scene's mesh, coarsened towards `wanted` degrees of freedom, and about how many it then has.
fn first_rung(scene: &Scene, wanted: f64) -> Result<(MeshSpec, f64), Refusal> {
    let unrefined = Scene { mesh: MeshSpec { refine: 0, ..scene.mesh.clone() }, ..scene.clone() };
    let job = Session::default().begin(&unrefined, 0, false, &mut Unobserved)?;
    let dofs = |triangles: usize| triangles as f64 * job.task.method.element.dofs_per_triangle();
    let (mut mesh, mut triangles) = (job.origin.spec.clone(), job.origin.mesh.triangles.len());
    while mesh.refine < scene.mesh.refine && dofs(4 * triangles) <= wanted {
        (mesh.refine, triangles) = (mesh.refine + 1, 4 * triangles);
    }
    while dofs(triangles) > wanted {
        let mut spec = mesh.clone();
        let Some(coarser) = coarser_mesh(&job, &mut spec, triangles) else { break };
        (mesh, triangles) = (spec, coarser.triangles.len());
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
