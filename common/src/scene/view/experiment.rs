//! How the page shows the plane's experiments on convergence, conditioning and spectra.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::scene::{EdgeShape, ElementKind, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct ExperimentView {
    /// For each experiment, how many levels the user has asked for beyond those that are quick to solve.
    #[serde(skip_serializing_if = "is_default")]
    pub further: BTreeMap<String, u32>,
    /// The chart on show. An experiment that has no such chart shows its first.
    #[serde(skip_serializing_if = "is_default")]
    pub plot: Option<Plot>,
    #[serde(skip_serializing_if = "is_default")]
    pub against_unknowns: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub pinned: Vec<Pinned>,
    /// Whether the colours show the experiment's eigenfunction. If absent, the experiment decides.
    #[serde(skip_serializing_if = "is_default")]
    pub mode: Option<bool>,
    /// The parameter that is swept; the first if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub parameter: Option<String>,
}

/// The quantity that an experiment's chart shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Plot {
    H1,
    L2,
    Errors,
    Energy,
    Stiffness,
    Mass,
    Iterations,
    Inverse,
    Eigenvalues,
    Negative,
    Size,
}

/// An earlier convergence study, kept on the chart for comparison.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Pinned {
    pub element: ElementKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub edges: EdgeShape,
    /// h, the unknowns, and the errors in L² and H¹, with 0 for one that was not measured.
    pub levels: Vec<[f64; 4]>,
}
