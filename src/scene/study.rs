//! What to compute beyond the solution.

use serde::{Deserialize, Serialize};

use super::is_default;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Study {
    #[serde(skip_serializing_if = "is_default")]
    pub levels: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub errors: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub spectrum: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub adapt: Option<Adapt>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Adapt {
    pub max_unknowns: usize,
}

impl Study {
    pub fn wants_errors(&self) -> bool {
        self.errors != Some(false)
    }
}
