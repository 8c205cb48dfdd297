//! The shapes of the triangles.

use serde::{Deserialize, Serialize};

use crate::figure::{Axis, Chart, Ink, Series, Stroke};
use crate::geometry::Point;
use crate::message::msg;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct MeshQuality {
    /// The greatest h_K/ρ_K.
    pub regularity: f64,
    /// The least h_K over the greatest.
    pub quasi_uniformity: f64,
    /// In degrees.
    pub max_angle: f64,
    /// The corners of a triangle that has the greatest h_K/ρ_K.
    pub worst: [Point; 3],
    pub histogram: Histogram,
}

/// `counts[i]` triangles have h_K/ρ_K between `edges[i]` and `edges[i + 1]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Histogram {
    pub edges: Vec<f64>,
    pub counts: Vec<usize>,
}

impl MeshQuality {
    /// The last bar is ringed, since one bad triangle among thousands would not show.
    pub fn chart(&self) -> Chart {
        let Histogram { edges, counts } = &self.histogram;
        let bar = |(ends, &count): (&[f64], &usize)| [(ends[0] * ends[1]).sqrt(), count as f64];
        let bars: Vec<Point> = edges.windows(2).zip(counts).map(bar).collect();
        let last = bars.iter().rfind(|bar| bar[1] > 0.0).copied();
        let range = edges.first().zip(edges.last()).map(|(&from, &to)| [from, to]);
        let ratio = Axis { range, ..Axis::log(msg!("quality.ratio")) };
        Chart::new(msg!("quality.histogram"), ratio, Axis::linear(msg!("quality.triangles")))
            .with(Series::new(None, bars, Stroke::Bars, Ink::Colour(0)))
            .with(Series::new(None, last.into_iter().collect(), Stroke::Rings, Ink::Colour(1)))
    }
}
