//! Errors, and the norms that they are measured in.

use serde::{Deserialize, Serialize};

use crate::message::{Message, msg};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Errors {
    #[serde(flatten)]
    pub norms: Norms,
    pub against: Against,
    /// The norms in which the error is too small to tell from round-off. They have no observed order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub round_off: Vec<Norm>,
}

impl Errors {
    /// Marks as round-off each error that is at most the `round_off` of its norm.
    pub fn new(norms: Norms, against: Against, round_off: impl Fn(Norm) -> f64) -> Self {
        let round_off = norms.0.iter().filter(|&(&norm, &error)| error <= round_off(norm)).map(|(&norm, _)| norm);
        Self { round_off: round_off.collect(), norms, against }
    }

    /// The error in this norm, unless it is only round-off.
    pub fn significant(&self, norm: Norm) -> Option<f64> {
        self.norms.get(norm).filter(|_| !self.round_off.contains(&norm))
    }
}

/// What the errors are measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Against {
    Exact,
    /// A reference solution: a discrete solution that is much more accurate than u_h.
    Reference,
}

/// One number for each norm that applies: errors, or their orders.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Norms(pub std::collections::BTreeMap<Norm, f64>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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

impl Norms {
    pub fn get(&self, norm: Norm) -> Option<f64> {
        self.0.get(&norm).copied()
    }
}

impl Norm {
    /// The catalogue key of the error in this norm. With `.short` added it is that of the norm's name alone.
    pub fn key(self) -> &'static str {
        match self {
            Self::L2 => "norm.l2",
            Self::H1Seminorm => "norm.h1",
            Self::Energy => "norm.energy",
            Self::MaxNodal => "norm.max-nodal",
            Self::FluxL2 => "norm.flux",
            Self::ConsistencyMax => "norm.consistency-max",
            Self::Consistency2 => "norm.consistency-2",
            Self::Consistency1 => "norm.consistency-1",
        }
    }

    pub fn short_name(self) -> Message {
        msg!(format!("{}.short", self.key()))
    }
}
