//! The scene of the mixed lab.

use serde::{Deserialize, Serialize};

use super::IntervalScene;
use crate::scene::is_default;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct MixedScene {
    #[serde(flatten, skip_deserializing)]
    pub base: IntervalScene,
    /// P1-P0 if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub pair: Option<Pair>,
}

/// The spaces of the mixed form: the flux's first, then u's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub enum Pair {
    #[serde(rename = "P1-P0")]
    P1P0,
    #[serde(rename = "P1-P1")]
    P1P1,
    #[serde(rename = "P2-P0")]
    P2P0,
}

impl MixedScene {
    pub fn pair(&self) -> Pair {
        self.pair.unwrap_or(Pair::P1P0)
    }
}

impl Pair {
    pub const ALL: [Self; 3] = [Self::P1P0, Self::P1P1, Self::P2P0];

    pub fn name(self) -> &'static str {
        ["P1–P0", "P1–P1", "P2–P0"][self as usize]
    }

    pub fn degrees(self) -> [usize; 2] {
        [[1, 0], [1, 1], [2, 0]][self as usize]
    }
}
