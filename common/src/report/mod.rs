//! What solving a scene gives. `docs/scene.md` describes every key.

mod adaptivity;
mod cut;
mod estimated;
pub mod figures;
mod flux;
mod norms;
mod one_dimensional;
mod patch;
mod quality;
mod theory;
mod warning;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::geometry::Point;
use crate::scene::is_default;

pub use adaptivity::*;
pub use cut::*;
pub use flux::*;
pub use norms::*;
pub use one_dimensional::*;
pub use patch::*;
pub use quality::*;
pub use theory::*;
pub use warning::*;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
    pub line: IntervalResults,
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
    pub rates: Option<Rates>,
    #[serde(skip_serializing_if = "is_default")]
    pub estimate: Option<EstimateFacts>,
    #[serde(skip_serializing_if = "is_default")]
    pub quality: Option<MeshQuality>,
    #[serde(skip_serializing_if = "is_default")]
    pub flux: Option<Flux>,
    #[serde(skip_serializing_if = "is_default")]
    pub cut: Option<Cut>,
    #[serde(skip_serializing_if = "is_default")]
    pub patch: Option<PatchTest>,
    #[serde(skip_serializing_if = "is_default")]
    pub conflicts: Vec<ConflictFacts>,

    #[serde(skip_serializing_if = "is_default")]
    pub levels: Vec<Report>,
    pub warnings: Vec<Warning>,
}

/// Whether the problem has a unique solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Solved,
    Singular,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct SolutionFacts {
    pub min: f64,
    pub max: f64,
    pub integral: f64,
    pub l2: f64,
    pub h1_seminorm: f64,
}

/// A point of the boundary where the Dirichlet data take two values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct ConflictFacts {
    pub at: Point,
    pub values: [f64; 2],
}

/// The extreme eigenvalues of the matrix, and how many of its eigenvalues are negative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Spectrum {
    pub min: f64,
    pub max: f64,
    pub negative: usize,
    /// Absent when the matrix is singular.
    #[serde(default, skip_serializing_if = "is_default")]
    pub condition: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct SolverFacts {
    /// The linear solver that was used. Its name for display is the message `solver.<method>`.
    pub method: String,
    #[serde(skip_serializing_if = "is_default")]
    pub iterations: usize,
    pub milliseconds: StageTimes,
}

/// The milliseconds spent on each step of a solve. A step whose result was reused counts as 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct StageTimes {
    pub mesh: f64,
    pub assembly: f64,
    pub solve: f64,
    pub measures: f64,
}

impl Report {
    pub fn h(&self) -> Option<f64> {
        Some(self.mesh.as_ref()?.h)
    }

    /// One point for each level that has both coordinates.
    pub fn curve(&self, point: impl Fn(&Report) -> Option<Point>) -> Vec<Point> {
        self.levels.iter().filter_map(point).collect()
    }

    pub fn order_in(&self, norm: Norm) -> Option<f64> {
        self.order.as_ref()?.get(norm)
    }

    pub fn error(&self, norm: Norm) -> Option<f64> {
        self.errors.as_ref()?.norms.get(norm)
    }

    /// The error in this norm, unless it is only round-off.
    pub fn significant_error(&self, norm: Norm) -> Option<f64> {
        self.errors.as_ref()?.significant(norm)
    }

    pub fn is_round_off(&self, norm: Norm) -> bool {
        self.errors.as_ref().is_some_and(|errors| errors.round_off.contains(&norm))
    }

    /// The orders since a mesh whose h is `ratio` times this one's. An error that is round-off on either has none.
    pub fn orders_since(&self, coarse: &Report, ratio: f64) -> Option<Norms> {
        let order = |&norm| {
            Some((norm, (coarse.significant_error(norm)? / self.significant_error(norm)?).log2() / ratio.log2()))
        };
        let orders = self.errors.as_ref()?.norms.0.keys().filter_map(order);
        Some(Norms(orders.filter(|(_, order)| order.is_finite()).collect()))
    }

    /// Adds the report on a mesh of half the last one's size, with the orders that the two show.
    pub fn push_level(&mut self, mut level: Report) {
        level.order = self.levels.last().and_then(|coarse| level.orders_since(coarse, 2.0));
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
