//! What the mesh experiments add to a report, each on request by a key of `study`.

mod cut;
mod estimate;
mod flux;
mod overlay;
mod patch;
mod quality;
#[cfg(test)]
mod tests;

use super::{Job, Solved};
use crate::labs::Report;
use crate::message::Refusal;

pub use cut::Cut;
pub use estimate::{EstimateFacts, Rates, USUAL_BULK};
pub use flux::Flux;
pub use overlay::{FirstMesh, Overlay};
pub use patch::{PatchTest, is_linear, sweep_chart, sweep_edge_node};
pub use quality::MeshQuality;

/// A singular problem has a mesh to judge, but no solution to look into.
pub(super) fn add(job: &Job, solved: &Solved, report: &mut Report) -> Result<(), Refusal> {
    let (study, mesh) = (&job.scene.study, &solved.space.mesh);
    report.quality = study.quality.then(|| MeshQuality::of(mesh));
    report.patch = study.patch.as_ref().map(|u| PatchTest::run(job.scene, u, mesh)).transpose()?;
    study.cut.map(|ends| cut::check(ends, mesh)).transpose()?;
    let Some(u) = &solved.u else { return Ok(()) };
    if study.estimate {
        report.estimate = EstimateFacts::of(solved, study.bulk())?;
    }
    if study.flux {
        report.flux = Some(Flux::of(u, &solved.problem, &job.scene.probes)?);
    }
    // Where u_h is fixed only up to a constant, the exact solution need not lie anywhere near it.
    let exact = job.task.exact.as_ref().filter(|_| solved.floating.is_empty());
    report.cut = study.cut.map(|ends| Cut::along(ends, u, exact)).transpose()?;
    Ok(())
}
