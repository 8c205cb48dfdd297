//! How the page shows a scene. Nothing here changes a report.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::is_default;
use crate::geometry::Point;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// The question on show beside the picture; the error norms if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub question: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub line: super::LineView,
    #[serde(skip_serializing_if = "is_default")]
    pub inspect: super::InspectView,
    #[serde(skip_serializing_if = "is_default")]
    pub experiment: super::ExperimentView,
    /// The least and greatest value on each parameter's slider.
    #[serde(skip_serializing_if = "is_default")]
    pub sliders: BTreeMap<String, [f64; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub field: Field,
    #[serde(skip_serializing_if = "is_default")]
    pub hide_mesh: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub hide_level_lines: bool,
    /// Present when the field is shown as a surface.
    #[serde(skip_serializing_if = "is_default")]
    pub surface: Option<Orbit>,
    /// Absent when the picture is fitted to the domain.
    #[serde(skip_serializing_if = "is_default")]
    pub window: Option<Window>,
    /// Shows the same problem with A = 1 beside this one, on the same mesh.
    #[serde(skip_serializing_if = "is_default")]
    pub compare: bool,
}

/// What the colours show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Field {
    #[default]
    Solution,
    /// Nothing: the mesh alone.
    Mesh,
    /// The basis function of the node with this number.
    Basis(usize),
    Error,
    Gradient,
    Source,
    /// h_K/ρ_K
    Shape,
    /// η_K
    Estimate,
    /// The first eigenfunction of the Laplacian that vanishes on the boundary.
    FirstMode,
    /// The operator's eigenfunction whose eigenvalue is nearest to zero.
    NullMode,
}

impl Field {
    /// The catalogue key of its name.
    pub fn key(self) -> &'static str {
        match self {
            Self::Solution => "shown.solution",
            Self::Mesh => "shown.mesh",
            Self::Basis(_) => "shown.basis",
            Self::Error => "shown.error",
            Self::Gradient => "shown.gradient",
            Self::Source => "shown.source",
            Self::Shape => "quality.field",
            Self::Estimate => "adapt.indicator",
            Self::FirstMode => "shown.first-mode",
            Self::NullMode => "shown.null-mode",
        }
    }
}

/// Where the surface is seen from, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Orbit {
    pub azimuth: f64,
    pub elevation: f64,
}

impl Default for Orbit {
    fn default() -> Self {
        Self { azimuth: -35.0, elevation: 30.0 }
    }
}

/// The square of the plane that the picture must contain.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Window {
    pub center: Point,
    pub width: f64,
}
