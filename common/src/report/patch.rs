//! The outcome of a patch test.

use serde::{Deserialize, Serialize};

use crate::figure::{Axis, Chart, Ink, Series, Stroke};
use crate::formula::Formula;
use crate::geometry::Point;
use crate::message::msg;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct PatchTest {
    pub passed: bool,
    /// Whether every linear function passes. By linearity it is enough to try x and y.
    pub passed_by_all: bool,
    /// The greatest |u_h − u| over the nodes.
    pub deviation: f64,
    /// The node at which the deviation is greatest.
    pub at: Point,
    pub u_h: f64,
    pub u: f64,
}

/// The deviation against the place of the nonconforming element's node, with a ring at the present place.
pub fn edge_node_chart(curve: &[Point], here: Option<Point>) -> Chart {
    let place = Axis { range: Some([0.0, 1.0]), ..Axis::linear(msg!("patch.place")) };
    let range = curve.iter().chain(&here).all(|point| point[1] == 0.0).then_some([0.0, 1.0]);
    Chart::new(msg!("patch.chart"), place, Axis { range, ..Axis::linear(msg!("patch.deviation")) })
        .with(Series::new(None, curve.to_vec(), Stroke::Line, Ink::Colour(0)))
        .with(Series::new(None, here.into_iter().collect(), Stroke::Rings, Ink::Colour(1)))
}

/// Whether a formula can be the solution of a patch test.
pub fn is_linear(u: &Formula) -> bool {
    !u.is_piecewise() && [0, 1].iter().all(|&axis| u.derivative(axis).as_constant().is_some())
}
