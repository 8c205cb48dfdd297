//! What is selected in the inspectors, the plane's views of the steps of the method.
//! `docs/scene.md` describes every key.

use serde::{Deserialize, Serialize};

use super::Orbit;
use crate::geometry::Point;
use crate::scene::{ElementKind, Text, is_default};

/// The selections of the inspectors. An absent one defaults to a node or triangle near the middle of the domain.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct InspectView {
    #[serde(skip_serializing_if = "is_default")]
    pub node: Option<Pick>,
    /// Where the node's basis function is seen from.
    #[serde(skip_serializing_if = "is_default")]
    pub orbit: Option<Orbit>,
    #[serde(skip_serializing_if = "is_default")]
    pub triangle: Option<Pick>,

    /// A row and a column, as `numbering` counts them.
    #[serde(skip_serializing_if = "is_default")]
    pub entry: Option<[Pick; 2]>,
    /// Moves `entry` to a stored one close by, since a pointer cannot aim at one entry among thousands.
    #[serde(skip_serializing_if = "is_default")]
    pub snap: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub numbering: Numbering,
    #[serde(skip_serializing_if = "is_default")]
    pub fill: bool,
    /// How many rows and columns are on show; all if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub span: Option<usize>,
    /// The first row and column on show. If absent, `entry` is in the middle.
    #[serde(skip_serializing_if = "is_default")]
    pub first: Option<[usize; 2]>,

    /// The last triangle that assembly has added: 0 for none, and the first if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub step: Option<Pick>,
    #[serde(skip_serializing_if = "is_default")]
    pub way: DirichletMethod,

    /// The triangle to interpolate and integrate on; the mesh's `triangle` if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub corners: Option<[Point; 3]>,
    #[serde(skip_serializing_if = "is_default")]
    pub function: Option<Text>,
    #[serde(skip_serializing_if = "is_default")]
    pub integrand: Option<Text>,

    /// Where the hanging node is along its edge, from 0 to 1. It is at the middle if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub hanging: Option<f64>,
    /// Whether the hanging node takes its value from the ends of its edge.
    #[serde(skip_serializing_if = "is_default")]
    pub tied: bool,
    /// The six nodes whose unisolvence is in question; those of P2 if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub nodes: Option<[Point; 6]>,
}

/// A node or a triangle: by its number, from 1, or as the nearest to a point, which outlasts a change of mesh.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Pick {
    Number(usize),
    At(Point),
}

/// An order of the unknowns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Numbering {
    #[default]
    Natural,
    Random,
    #[serde(rename = "reverse-cuthill-mckee")]
    ReverseCuthillMcKee,
    FillReducing,
}

/// How Dirichlet data enter the assembled system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum DirichletMethod {
    /// A fixed node's row becomes the identity's.
    #[default]
    Rows,
    /// A fixed node's row becomes the identity's, and its column moves to the load.
    Columns,
    /// Only the unknowns are kept, as the solver does.
    Unknowns,
}

impl InspectView {
    /// The function to interpolate. The default is the least power that the element does not reproduce.
    pub fn function(&self, element: ElementKind) -> &str {
        match (&self.function, element) {
            (Some(Text(text)), _) => text,
            (None, ElementKind::P1 | ElementKind::CrouzeixRaviart) => "x^2",
            (None, ElementKind::P2) => "x^3",
            (None, ElementKind::P3) => "x^4",
        }
    }

    pub fn integrand(&self) -> &str {
        self.integrand.as_ref().map_or("x^2 + x y", |Text(text)| text)
    }
}
