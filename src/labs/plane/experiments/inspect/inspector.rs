//! What the inspectors of a solved problem share as experiments.

use std::marker::PhantomData;

use common::message::Refusal;
use common::scene::{InspectView, PlaneScene};
use serde::Serialize;
use serde_json::{Value, json};

use super::inspected::Inspected;
use crate::labs::Observer;
use crate::labs::experiment::Experiment;
use crate::labs::plane::problem::PlaneProblem;
use crate::labs::plane::session::{Plane, Session};

/// What an inspector shows of a solved problem.
pub trait Inspection: Serialize + Sized {
    /// What it keeps from one selection to the next.
    type Cache: Default + 'static;

    fn inspect(inspected: &Inspected, view: &InspectView, cache: &mut Self::Cache) -> Result<Self, Refusal>;
}

/// The experiment that answers with the facts `F` about the scene's selection.
pub struct Inspector<F> {
    view: InspectView,
    facts: PhantomData<F>,
}

impl<F: Inspection> Experiment<Plane> for Inspector<F> {
    fn read(scene: &PlaneScene) -> Result<Self, Refusal> {
        Ok(Self { view: scene.view.inspect.clone(), facts: PhantomData })
    }

    fn answer(
        &self,
        problem: &PlaneProblem,
        session: &mut Session,
        observer: &mut dyn Observer,
    ) -> Result<Value, Refusal> {
        let solved = session.solved(problem, observer)?;
        Ok(json!(F::inspect(&Inspected::new(&solved), &self.view, session.cached())?))
    }
}
