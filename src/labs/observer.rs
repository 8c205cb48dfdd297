//! Following a long computation.

use common::message::Message;
use common::report::Report;
use serde_json::Value;

/// Follows a long computation.
pub trait Observer {
    /// A step of the computation has begun or advanced; `done` is the fraction of the whole job, from 0 to 1.
    fn progress(&mut self, _stage: Message, _done: f64) {}

    /// The report so far: after the solution, and again after each level or step of a study.
    fn partial(&mut self, _report: &Report) {}

    /// The answer so far of an experiment that does not answer with a report.
    fn partial_answer(&mut self, _answer: &Value) {}
}

/// An observer that ignores everything.
pub struct Unobserved;

impl Observer for Unobserved {}
