//! The flux q = −A∇u_h.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::geometry::Point;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Flux {
    /// q at each of the scene's probes.
    pub probes: Vec<Point>,
    /// ∫ q·n over each named part of the boundary, and over `all` of it. Inner curves with Dirichlet data count too.
    pub outflow: BTreeMap<String, f64>,
    /// What the equation gives for ∫ div q. The whole outflow tends to it as the mesh is refined.
    pub source: f64,
}
