//! The choices of the one-dimensional labs.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    #[serde(rename = "FD")]
    Differences,
    P1,
    P2,
    P3,
    #[serde(rename = "collocation")]
    Collocation,
    #[serde(rename = "subdomain")]
    Subdomain,
    #[serde(rename = "least-squares")]
    LeastSquares,
    #[serde(rename = "galerkin")]
    Galerkin,
}

/// The spaces of the mixed form: the flux's first, then u's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pair {
    #[serde(rename = "P1-P0")]
    P1P0,
    #[serde(rename = "P1-P1")]
    P1P1,
    #[serde(rename = "P2-P0")]
    P2P0,
}
