//! The scene: one problem as JSON. `docs/scene.md` describes every key.

mod boundary;
mod check;
mod coarsen;
pub mod edit;
mod equation;
pub mod examples;
mod experiment;
pub mod history;
mod inspect;
mod json;
pub mod limits;
mod line;
mod mesh;
mod mismatch;
mod read;
mod strict;
mod study;
#[cfg(test)]
mod tests;
mod view;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::geometry::{Domain, Point};

pub use boundary::*;
pub use equation::*;
pub use experiment::*;
pub use inspect::*;
pub use line::*;
pub use mesh::*;
pub use read::read_strictly;
pub use study::*;
pub use view::*;

pub const VERSION: u32 = 1;

/// One problem: what the page edits, a link carries and a file stores. Read one with [`Scene::from_json`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scene {
    pub(crate) version: u32,
    pub(crate) lab: Lab,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) parameters: BTreeMap<String, f64>,

    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) domain: Option<Domain>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) interval: Option<[f64; 2]>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) equation: Equation,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) exact: Option<Text>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) boundary: Vec<Boundary>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) left: Option<Condition>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) right: Option<Condition>,

    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) mesh: MeshSpec,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) element: ElementKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) edges: EdgeShape,
    /// Where the nonconforming element's node lies along its edge, from 0 to 1; the midpoint if absent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) edge_node: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) quadrature: LoadRule,

    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) method: Option<Method>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) basis: Vec<Text>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) family: Option<Family>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) points: Vec<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) weight: Option<Text>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) pair: Option<Pair>,

    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) probes: Vec<Site>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) study: Study,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) view: View,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Lab {
    Plane,
    Line,
    Residuals,
    Mixed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ElementKind {
    #[default]
    P1,
    P2,
    P3,
    #[serde(rename = "CR")]
    CrouzeixRaviart,
}

/// Whether P2 and P3 follow a circular boundary (isoparametric edges) or cut it with chords.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EdgeShape {
    #[default]
    Curved,
    Straight,
}

/// The quadrature rule for the load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LoadRule {
    #[default]
    Auto,
    Vertices,
    Barycentre,
    Midpoints,
}

impl LoadRule {
    /// The degree to which the rule is exact, whatever the element.
    pub fn degree(self) -> usize {
        match self {
            Self::Vertices | Self::Barycentre => 1,
            Self::Midpoints => 2,
            Self::Auto => 4,
        }
    }
}

/// A point of the line or of the plane.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Site {
    Line(f64),
    Plane(Point),
}

impl Scene {
    /// A scene with everything at its default, which for the plane leaves the domain to be given.
    pub(crate) fn blank(lab: Lab) -> Self {
        Self {
            version: VERSION,
            lab,
            parameters: BTreeMap::new(),
            domain: None,
            interval: None,
            equation: Equation::default(),
            exact: None,
            boundary: Vec::new(),
            left: None,
            right: None,
            mesh: MeshSpec::default(),
            element: ElementKind::default(),
            edges: EdgeShape::default(),
            edge_node: None,
            quadrature: LoadRule::default(),
            method: None,
            basis: Vec::new(),
            family: None,
            points: Vec::new(),
            weight: None,
            pair: None,
            probes: Vec::new(),
            study: Study::default(),
            view: View::default(),
        }
    }
}

/// Keys at their default are left out when a scene is written, which keeps files and links short.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
