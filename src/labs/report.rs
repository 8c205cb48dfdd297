//! What solving a scene gives. `docs/scene.md` describes every key.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::plane::experiments::findings::{Cea, Conditioning, Modes, Poincare, Prediction, SweepStep};
use super::plane::findings;
use crate::geometry::Point;
use crate::message::Message;
use crate::scene::is_default;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Report {
    pub status: Status,
    #[serde(skip_serializing_if = "is_default")]
    pub mesh: Option<MeshFacts>,
    pub unknowns: usize,
    /// Absent when the problem is singular.
    #[serde(skip_serializing_if = "is_default")]
    pub u: Option<SolutionFacts>,
    pub probes: Vec<f64>,
    #[serde(flatten)]
    pub line: super::interval::Findings,
    #[serde(skip_serializing_if = "is_default")]
    pub errors: Option<Errors>,
    /// The observed orders since the level before.
    #[serde(skip_serializing_if = "is_default")]
    pub order: Option<Norms>,
    pub elliptic: bool,
    pub ellipticity: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub spectrum: Option<Spectrum>,
    #[serde(skip_serializing_if = "is_default")]
    pub prediction: Option<Prediction>,
    #[serde(skip_serializing_if = "is_default")]
    pub cea: Option<Cea>,
    #[serde(skip_serializing_if = "is_default")]
    pub conditioning: Option<Conditioning>,
    #[serde(skip_serializing_if = "is_default")]
    pub poincare: Option<Poincare>,
    #[serde(skip_serializing_if = "is_default")]
    pub modes: Option<Modes>,
    #[serde(skip_serializing_if = "is_default")]
    pub sweep: Vec<SweepStep>,
    #[serde(skip_serializing_if = "is_default")]
    pub characteristics: Vec<Vec<Point>>,
    #[serde(skip_serializing_if = "is_default")]
    pub solver: Option<SolverFacts>,
    /// Each mesh of an adaptive study, from the first to the one reported on.
    #[serde(skip_serializing_if = "is_default")]
    pub adapt: Vec<AdaptStep>,
    #[serde(skip_serializing_if = "is_default")]
    pub rates: Option<findings::Rates>,
    #[serde(skip_serializing_if = "is_default")]
    pub estimate: Option<findings::EstimateFacts>,
    #[serde(skip_serializing_if = "is_default")]
    pub quality: Option<findings::MeshQuality>,
    #[serde(skip_serializing_if = "is_default")]
    pub flux: Option<findings::Flux>,
    #[serde(skip_serializing_if = "is_default")]
    pub cut: Option<findings::Cut>,
    #[serde(skip_serializing_if = "is_default")]
    pub patch: Option<findings::PatchTest>,
    #[serde(skip_serializing_if = "is_default")]
    pub conflicts: Vec<ConflictFacts>,

    #[serde(skip_serializing_if = "is_default")]
    pub levels: Vec<Report>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Solved,
    Singular,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct MeshFacts {
    #[serde(skip_serializing_if = "is_default")]
    pub triangles: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub cells: usize,
    pub vertices: usize,
    pub h: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub min_angle: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub area: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SolutionFacts {
    pub min: f64,
    pub max: f64,
    pub integral: f64,
    pub l2: f64,
    pub h1_seminorm: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Errors {
    #[serde(flatten)]
    pub norms: Norms,
    pub against: Against,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Against {
    Exact,
    /// A much better discrete solution.
    Reference,
}

/// One number for each norm that applies: errors, or their orders.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Norms(pub std::collections::BTreeMap<Norm, f64>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Norm {
    L2,
    H1Seminorm,
    Energy,
    MaxNodal,
    FluxL2,
    ConsistencyMax,
    #[serde(rename = "consistency_2")]
    Consistency2,
    #[serde(rename = "consistency_1")]
    Consistency1,
}

/// A point of the boundary where the Dirichlet data take two values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConflictFacts {
    pub at: Point,
    pub values: [f64; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AdaptStep {
    pub unknowns: usize,
    pub triangles: usize,
    /// The residual estimate η of the error in energy.
    pub estimate: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub errors: Option<Errors>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spectrum {
    pub min: f64,
    pub max: f64,
    pub negative: usize,
    /// Absent when the matrix is singular.
    #[serde(default, skip_serializing_if = "is_default")]
    pub condition: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SolverFacts {
    /// Its name in the catalogue is `solver.<method>`.
    pub method: String,
    #[serde(skip_serializing_if = "is_default")]
    pub iterations: usize,
    pub milliseconds: StageTimes,
}

/// A stage that was reused takes no time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StageTimes {
    pub mesh: f64,
    pub assembly: f64,
    pub solve: f64,
    pub measures: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    pub code: String,
    pub message: Message,
}

impl Warning {
    pub fn new(code: &str, message: Message) -> Self {
        Self { code: code.to_owned(), message }
    }
}

impl Norms {
    pub fn get(&self, norm: Norm) -> Option<f64> {
        self.0.get(&norm).copied()
    }
}

impl Report {
    pub fn error(&self, norm: Norm) -> Option<f64> {
        self.errors.as_ref()?.norms.get(norm)
    }

    /// Adds the report on a mesh of half the last one's size, with the orders that the two show.
    pub fn push_level(&mut self, mut level: Report) {
        if let (Some(coarse), Some(fine)) = (self.levels.last(), &level.errors) {
            let order = |(&norm, &error): (&Norm, &f64)| Some((norm, (coarse.error(norm)? / error).log2()));
            let orders = fine.norms.0.iter().filter_map(order).filter(|(_, order)| order.is_finite());
            level.order = Some(Norms(orders.collect()));
        }
        self.levels.push(level);
    }

    /// `None` if any number has overflowed, which JSON would write as null.
    pub fn to_value(&self) -> Option<Value> {
        fn is_finite(value: &Value) -> bool {
            match value {
                Value::Array(items) => items.iter().all(is_finite),
                Value::Object(map) => map.values().all(is_finite),
                _ => !value.is_null(),
            }
        }
        serde_json::to_value(self).ok().filter(is_finite)
    }
}
