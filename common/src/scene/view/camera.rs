//! Where the picture is seen from.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;

/// Where the surface is seen from, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Window {
    pub center: Point,
    pub width: f64,
}
