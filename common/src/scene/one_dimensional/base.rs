//! The keys that the three one-dimensional labs share.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::IntervalStudy;
use crate::scene::check::{
    Checked, each_finite, finite, {self},
};
use crate::scene::{Condition, Sign, Text, View, is_default};

/// ∓(k u′)′ + b u′ + c u = f on an interval.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct IntervalScene {
    /// Named numbers that formulas may use.
    #[serde(skip_serializing_if = "is_default")]
    pub parameters: BTreeMap<String, f64>,
    /// If absent, the span of `mesh.points`, or else (0, 1).
    #[serde(skip_serializing_if = "is_default")]
    pub interval: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub equation: IntervalEquation,
    /// The exact solution, if it is known. With it, `"auto"` as f or as boundary data derives them.
    #[serde(skip_serializing_if = "is_default")]
    pub exact: Option<Text>,
    /// A function from which `"auto"` derives data in place of `exact`. Errors are not measured against it.
    #[serde(skip_serializing_if = "is_default")]
    pub derive_from: Option<Text>,
    /// The condition at the left end; u = 0 if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub left: Option<Condition>,
    /// The condition at the right end; u = 0 if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub right: Option<Condition>,
    #[serde(skip_serializing_if = "is_default")]
    pub mesh: IntervalMesh,
    /// Points at which to report u_h.
    #[serde(skip_serializing_if = "is_default")]
    pub probes: Vec<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub study: IntervalStudy,
    /// How the page shows the scene. It changes no result.
    #[serde(skip_serializing_if = "is_default")]
    pub view: View,
}

/// The coefficients of ∓(k u′)′ + b u′ + c u = f. An absent one is 1 for k and f, and 0 for b and c.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct IntervalEquation {
    #[serde(skip_serializing_if = "is_default")]
    pub sign: Sign,
    #[serde(skip_serializing_if = "is_default")]
    pub k: Option<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub b: Option<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub c: Option<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub f: Option<Text>,
}

/// Either `cells` equal cells or the vertices in `points`, and then each cell halved `refine` times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct IntervalMesh {
    #[serde(skip_serializing_if = "is_default")]
    pub cells: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub points: Vec<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub refine: u32,
}

impl IntervalScene {
    pub fn check(&self) -> Checked {
        check::parameters(&self.parameters)?;
        finite("interval", self.interval.as_slice().as_flattened())?;
        each_finite("probes", &self.probes, |x| x.is_finite())?;
        each_finite("mesh.points", &self.mesh.points, |x| x.is_finite())?;
        check::levels(self.study.levels)?;
        self.view.check()
    }

    /// Refuses lists that are too long to solve with. Such a scene still opens, so that it can be shortened.
    pub fn check_lengths(&self) -> check::Checked {
        check::length("probes", self.probes.len(), crate::scene::limits::LIST_ENTRIES)
    }
}
