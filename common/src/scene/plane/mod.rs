//! The scene of the plane lab.

mod chain;
mod check;
mod conditions;
mod contours;
mod domain;
#[cfg(test)]
mod domain_tests;
mod edit;
mod equation;
mod material;
mod mesh;
mod renumbering;
mod study;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Boundary, EdgeShape, ElementKind, LoadRule, Text, View, is_default};
use crate::formula::{Formula, Scope, Variables};
use crate::geometry::Point;

pub use chain::*;
pub use conditions::*;
pub use domain::*;
pub use edit::*;
pub use equation::*;
pub use material::*;
pub use mesh::*;
pub use renumbering::*;
pub use study::*;

/// ∓div(A∇u) + b·∇u + c u = f on a domain of the plane.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PlaneScene {
    /// Named numbers that formulas may use.
    #[serde(skip_serializing_if = "is_default")]
    pub parameters: BTreeMap<String, f64>,
    /// Not needed with a listed mesh.
    #[serde(skip_serializing_if = "is_default")]
    pub domain: Option<Domain>,
    #[serde(skip_serializing_if = "is_default")]
    pub equation: PlaneEquation,
    /// Later entries override earlier ones, key by key.
    #[serde(skip_serializing_if = "is_default")]
    pub materials: Vec<Material>,
    #[serde(skip_serializing_if = "is_default")]
    pub sources: Vec<PointSource>,
    /// The exact solution, if it is known. With it, `"auto"` as f or as boundary data derives them.
    #[serde(skip_serializing_if = "is_default")]
    pub exact: Option<Text>,
    /// A function from which `"auto"` derives data in place of `exact`. Errors are not measured against it.
    #[serde(skip_serializing_if = "is_default")]
    pub derive_from: Option<Text>,
    /// Later entries override earlier ones. Elsewhere u = 0.
    #[serde(skip_serializing_if = "is_default")]
    pub boundary: Vec<Boundary>,
    #[serde(skip_serializing_if = "is_default")]
    pub mesh: PlaneMesh,
    #[serde(skip_serializing_if = "is_default")]
    pub element: ElementKind,
    #[serde(skip_serializing_if = "is_default")]
    pub edges: EdgeShape,
    /// Where the nonconforming element's node lies along its edge, from 0 to 1; the midpoint if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub edge_node: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub quadrature: LoadRule,
    /// Points at which to report u_h.
    #[serde(skip_serializing_if = "is_default")]
    pub probes: Vec<Point>,
    #[serde(skip_serializing_if = "is_default")]
    pub study: PlaneStudy,
    /// How the page shows the scene. It changes no result.
    #[serde(skip_serializing_if = "is_default")]
    pub view: View,
}

impl PlaneScene {
    /// The scene with A = 1 and no lower-order terms, to typeset the comparison. It is not for solving, since data that
    /// are derived from `exact` would change with the operator.
    pub fn with_laplacian(&self) -> Self {
        let equation = PlaneEquation { a: None, b: None, c: None, ..self.equation.clone() };
        let materials =
            self.materials.iter().map(|own| Material { a: None, b: None, c: None, ..own.clone() }).collect();
        Self { equation, materials, ..self.clone() }
    }

    /// The problem alone: without probes, and with no study but adaptivity, which chooses the mesh.
    pub fn without_studies(&self) -> Self {
        let study = PlaneStudy { adapt: self.study.adapt.clone(), ..PlaneStudy::default() };
        Self { study, probes: Vec::new(), ..self.clone() }
    }

    /// The same scene, asking for no error norms.
    pub fn without_errors(mut self) -> Self {
        self.study.errors = Some(false);
        self
    }

    /// The f that `"auto"` stands for. `None` if there is nothing to derive it from, or a formula cannot be read.
    pub fn derived_source(&self) -> Option<Formula> {
        let scope = Scope { variables: Variables::Plane, parameters: &self.parameters };
        let u = self.derive_from.as_ref().or(self.exact.as_ref())?;
        self.equation.apply(&Formula::parse(&u.0, "exact", &scope).ok()?, &scope)
    }
}
