//! How the page shows a scene. Nothing here changes a report.

mod camera;
mod experiment;
mod inspect;
mod line;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::check::{Checked, between, finite, length, require};
use super::is_default;
use crate::formula::quoted;
use crate::message::msg;

pub use camera::*;
pub use experiment::*;
pub use inspect::*;
pub use line::*;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// The name of the experiment on show beside the picture; the error norms if absent.
    #[serde(skip_serializing_if = "is_default")]
    pub question: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub line: LineView,
    #[serde(skip_serializing_if = "is_default")]
    pub inspect: InspectView,
    #[serde(skip_serializing_if = "is_default")]
    pub experiment: ExperimentView,
    /// The least and greatest value on each parameter's slider.
    #[serde(skip_serializing_if = "is_default")]
    pub sliders: BTreeMap<String, [f64; 2]>,
    #[serde(skip_serializing_if = "is_default")]
    pub field: Field,
    /// The field that the question would show, if the user has chosen `field` in its place.
    #[serde(skip_serializing_if = "is_default")]
    pub declined_field: Option<Field>,
    #[serde(skip_serializing_if = "is_default")]
    pub hide_mesh: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub hide_level_lines: bool,
    /// Whether the cut along a line charts f too.
    #[serde(skip_serializing_if = "is_default")]
    pub cut_source: bool,
    /// Present when the field is shown as a surface.
    #[serde(skip_serializing_if = "is_default")]
    pub surface: Option<Orbit>,
    /// Absent when the picture is fitted to the domain.
    #[serde(skip_serializing_if = "is_default")]
    pub window: Option<Window>,
    /// Shows the same problem with A = 1 beside this one, on the same mesh.
    #[serde(skip_serializing_if = "is_default")]
    pub compare: bool,
    /// The chart or table that is shown large, in the picture's place.
    #[serde(skip_serializing_if = "is_default")]
    pub enlarged: Option<String>,
    /// Whether the side panels are put away. If absent, they are so only for two pictures on a small projector.
    #[serde(skip_serializing_if = "is_default")]
    pub whole_screen: Option<bool>,
}

impl View {
    pub(super) fn check(&self) -> Checked {
        /// Far more than the page ever stores.
        const MOST_ENTRIES: usize = 100;
        length("view.line.overlay", self.line.overlay.len(), MOST_ENTRIES)?;
        length("view.experiment.pinned", self.experiment.pinned.len(), MOST_ENTRIES)?;
        for (index, pinned) in self.experiment.pinned.iter().enumerate() {
            length(&format!("view.experiment.pinned.{index}.levels"), pinned.levels.len(), MOST_ENTRIES)?;
        }
        for (name, &[low, high]) in &self.sliders {
            let field = format!("view.sliders.{}", quoted(name.chars()));
            require(low < high && (high - low).is_finite(), &field, || msg!("scene.slider"))?;
        }
        if let Some(orbit) = self.surface {
            finite("view.surface.azimuth", &[orbit.azimuth])?;
            require(orbit.elevation.abs() <= 90.0, "view.surface.elevation", || between(-90.0, 90.0))?;
        }
        if let Some(window) = self.window {
            finite("view.window.center", &window.center)?;
            require(window.width > 0.0 && window.width.is_normal(), "view.window.width", || msg!("scene.positive"))?;
        }
        Ok(())
    }
}

/// What the colours show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
    /// The error swings between the nodes of every element, so its level lines would only scribble over it.
    pub fn has_level_lines(self) -> bool {
        self != Self::Error
    }

    /// The catalogue key of its name.
    pub fn key(self) -> &'static str {
        match self {
            Self::Solution => "shown.solution",
            Self::Mesh => "shown.bare-mesh",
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
