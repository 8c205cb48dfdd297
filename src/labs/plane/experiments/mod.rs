//! Experiments on convergence, conditioning and the loss of ellipticity. `docs/experiments.md` describes them.

mod cea;
mod conditioning;
pub mod figures;
pub mod findings;
mod ladder;
mod modes;
mod prediction;
#[cfg(test)]
mod tests;

use super::meshes::plane_points;
use super::{Job, Solved};
use crate::fem::characteristics::characteristics;
use crate::labs::report::Warning;
use crate::labs::{Observer, Report};
use crate::message::{Refusal, msg};

pub use cea::cea;
pub use modes::mode;
pub use prediction::compare_with_prediction;

/// Adds what is asked of the scene's own mesh alone.
pub(super) fn add_to_scene(
    job: &Job,
    solved: &Solved,
    report: &mut Report,
    observer: &mut dyn Observer,
) -> Result<(), Refusal> {
    let study = &job.scene.study;
    if study.prediction {
        report.prediction = Some(prediction::predict(&job.task, solved, study.levels.map_or(0, |levels| levels - 1)));
        compare_with_prediction(solved, report);
    }
    if study.characteristics {
        report.characteristics = characteristics(&solved.problem.operator, &solved.space);
    }
    match &study.sweep {
        Some(sweep) => modes::add_sweep(job, sweep, report, observer),
        None => Ok(()),
    }
}

/// Adds what is asked of every mesh. `coarser` are the levels before this one.
pub(super) fn add_to_level(job: &Job, solved: &Solved, coarser: &[Report], report: &mut Report) -> Result<(), Refusal> {
    let (study, probes) = (&job.scene.study, plane_points(&job.scene.probes, "probes")?);
    if study.conditioning {
        report.conditioning = conditioning::conditioning(solved, coarser.last());
    }
    if study.poincare {
        report.poincare = modes::poincare(&solved.space, &probes, coarser);
    }
    if study.modes {
        report.modes = modes::near_zero(solved, &probes);
    }
    let is_missing = (study.conditioning && report.conditioning.is_none())
        || (study.poincare && report.poincare.is_none())
        || (study.modes && report.modes.is_none());
    if is_missing {
        report.warnings.push(Warning::new("no-spectrum", msg!("study.no-eigenvalues")));
    }
    Ok(())
}
