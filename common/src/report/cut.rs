//! u_h along a line.

use serde::{Deserialize, Serialize};

use crate::figure::{Axis, Chart, Ink, Series, Stroke};
use crate::geometry::Point;
use crate::message::msg;
use crate::scene::is_default;

/// The graph of u_h along a straight line through the domain.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Cut {
    /// The length of the whole line, including any parts outside the domain.
    pub length: f64,
    /// The greatest jump of u_h at an edge that the line crosses.
    pub jump: f64,
    /// Polylines of [distance from the first end, u_h]. A new one begins after each gap and each jump.
    pub pieces: Vec<Vec<Point>>,
    /// The same for the exact solution.
    #[serde(skip_serializing_if = "is_default")]
    pub exact: Vec<Vec<Point>>,
    /// The same for f, without any point sources. Where f jumps, two points have one distance.
    pub source: Vec<Vec<Point>>,
}

impl Cut {
    /// f has units of its own, and so a chart of its own over the same distances.
    pub fn source_chart(&self) -> Chart {
        let f = Series { label: None, pieces: self.source.clone(), stroke: Stroke::Line, ink: Ink::Colour(1) };
        Chart::new(msg!("cut.source-chart"), self.distances(), Axis::linear(msg!("shown.source"))).with(f)
    }

    fn distances(&self) -> Axis {
        Axis { range: Some([0.0, self.length]), ..Axis::linear(msg!("cut.distance")) }
    }

    pub fn chart(&self) -> Chart {
        let curve = |label, pieces: &[Vec<Point>], stroke, ink| Series {
            label: Some(label),
            pieces: pieces.to_vec(),
            stroke,
            ink,
        };
        let mut chart = Chart::new(msg!("cut.chart"), self.distances(), Axis::linear(msg!("shown.solution")));
        if !self.exact.is_empty() {
            chart = chart.with(curve(msg!("cut.exact"), &self.exact, Stroke::Thin, Ink::Plain));
        }
        chart.with(curve(msg!("shown.solution"), &self.pieces, Stroke::Line, Ink::Colour(0)))
    }
}
