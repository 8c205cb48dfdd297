//! The methods of the line lab and of the residuals lab.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub enum LineMethod {
    #[serde(rename = "FD")]
    Differences,
    P1,
    P2,
    P3,
}

impl LineMethod {
    pub const ALL: [Self; 4] = [Self::Differences, Self::P1, Self::P2, Self::P3];

    /// The method's name in a scene's JSON.
    pub fn name(self) -> &'static str {
        ["FD", "P1", "P2", "P3"][self as usize]
    }

    /// The degree of u_h between the vertices. The values of finite differences are joined by straight lines.
    pub fn degree(self) -> usize {
        [1, 1, 2, 3][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum ResidualsMethod {
    Collocation,
    Subdomain,
    LeastSquares,
    Galerkin,
}

impl ResidualsMethod {
    pub const ALL: [Self; 4] = [Self::Collocation, Self::Subdomain, Self::LeastSquares, Self::Galerkin];

    /// The method's name in a scene's JSON.
    pub fn name(self) -> &'static str {
        ["collocation", "subdomain", "least-squares", "galerkin"][self as usize]
    }
}
