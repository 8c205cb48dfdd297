//! An experiment: something that a lab computes on request, beyond the solution.
//!
//! A scene asks for an experiment by a key of its `study`, and the experiment then adds to the report. The page also
//! asks for one by its name in the lab's list, and shows what it draws and answers.

use common::message::Refusal;
use common::report::Report;

use super::Observer;
use crate::fem::plane::errors::TrueSolution;

/// The types that a lab shares with its experiments.
pub trait Lab {
    type Scene;
    /// The scene, read and checked.
    type Problem;
    /// The problem solved on one mesh.
    type Solution;
    /// What an experiment draws on.
    type Picture;
    /// What the lab keeps from one call to the next.
    type Session;
    /// What the page shows beside the picture.
    type Answer: Default;
}

/// Something that a lab computes on request. It implements [`Self::read`], and whichever other methods it needs.
pub trait Experiment<L: Lab> {
    /// Whether the scene's `study` asks for this experiment.
    fn is_asked(_scene: &L::Scene) -> bool
    where
        Self: Sized,
    {
        false
    }

    /// Reads and checks the keys of the scene that this experiment uses.
    fn read(scene: &L::Scene) -> Result<Self, Refusal>
    where
        Self: Sized;

    /// Adds to the report on one mesh. It is called for the mesh that the scene describes, and for each level of a
    /// convergence study. `coarser` has the reports on the levels before.
    fn on_every_mesh(
        &self,
        _problem: &L::Problem,
        _solution: &L::Solution,
        _coarser: &[Report],
        _report: &mut Report,
    ) -> Result<(), Refusal> {
        Ok(())
    }

    /// Adds to the report on the mesh that the scene describes, but not to the levels of a convergence study.
    fn on_own_mesh(
        &self,
        _problem: &L::Problem,
        _solution: &L::Solution,
        _report: &mut Report,
        _observer: &mut dyn Observer,
    ) -> Result<(), Refusal> {
        Ok(())
    }

    /// Called whenever a mesh's errors have been measured, against the exact or reference solution in `truth`.
    /// The plane lab measures them again each time its reference solution improves.
    fn after_errors(&self, _solution: &L::Solution, _truth: Option<TrueSolution>, _report: &mut Report) {}

    /// Called after the plane lab adds a level of a convergence study to the report.
    fn after_level(&self, _finest: &L::Solution, _report: &mut Report) {}

    /// Draws on the page's main picture.
    fn draw(&self, _problem: &L::Problem, _solution: &L::Solution, _picture: &mut L::Picture) -> Result<(), Refusal> {
        Ok(())
    }

    /// Computes what the page shows beside the picture.
    fn answer(
        &self,
        _problem: &L::Problem,
        _session: &mut L::Session,
        _observer: &mut dyn Observer,
    ) -> Result<L::Answer, Refusal> {
        Ok(L::Answer::default())
    }
}

pub type AnyExperiment<L> = Box<dyn Experiment<L>>;

/// An entry in a lab's list of experiments: a name, and how to read the experiment from a scene.
pub struct Entry<L: Lab> {
    pub name: &'static str,
    is_asked: fn(&L::Scene) -> bool,
    pub read: fn(&L::Scene) -> Result<AnyExperiment<L>, Refusal>,
}

impl<L: Lab> Entry<L> {
    pub const fn of<E: Experiment<L> + 'static>(name: &'static str) -> Self {
        Self { name, is_asked: E::is_asked, read: |scene| Ok(Box::new(E::read(scene)?)) }
    }
}

/// The experiments that a scene's `study` asks for, in the order of the list.
pub fn asked_for<L: Lab>(list: &[Entry<L>], scene: &L::Scene) -> Result<Vec<AnyExperiment<L>>, Refusal> {
    list.iter().filter(|entry| (entry.is_asked)(scene)).map(|entry| (entry.read)(scene)).collect()
}

/// The experiment of this name, or else the first.
pub fn named_or_first<'a, L: Lab>(list: &'a [Entry<L>], name: Option<&str>) -> &'a Entry<L> {
    list.iter().find(|entry| Some(entry.name) == name).unwrap_or(&list[0])
}
