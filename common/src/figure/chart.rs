//! What a chart holds. Its ranges and ticks follow from the data unless an axis fixes them.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::message::Message;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub title: Message,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Reference triangles on a log–log chart.
    pub slopes: Vec<Slope>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: Message,
    pub log: bool,
    pub range: Option<[f64; 2]>,
}

/// One curve or set of points in a chart, with its label and style.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    /// A series with no label stays out of the legend.
    pub label: Option<Message>,
    /// Polylines, not joined to one another, so that jumps show.
    pub pieces: Vec<Vec<Point>>,
    pub stroke: Stroke,
    pub ink: Ink,
}

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stroke {
    Line,
    Thin,
    Dashed,
    Dots,
    LineAndDots,
    /// A large ring round each point: "you are here".
    Rings,
    /// A line with the area down to zero shaded.
    Area,
    /// A histogram: bars centred on equally spaced points.
    Bars,
    /// Arrows up from zero, for Dirac weights.
    Stems,
}

/// The colour of a series. The theme, light or dark, decides the exact shade.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ink {
    /// The text colour, for exact solutions.
    Plain,
    Muted,
    /// The nth colour of a palette that is safe for colour blindness.
    Colour(usize),
}

/// A triangle that shows a reference slope, drawn beside one of the chart's series.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slope {
    pub order: f64,
    pub series: usize,
}

impl Chart {
    pub fn new(title: Message, x: Axis, y: Axis) -> Self {
        Self { title, x, y, series: Vec::new(), slopes: Vec::new() }
    }

    pub fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Puts a reference slope beside the series that was added last.
    pub fn with_slope(mut self, order: f64) -> Self {
        self.slopes.extend(self.series.len().checked_sub(1).map(|series| Slope { order, series }));
        self
    }
}

impl Axis {
    pub fn linear(label: Message) -> Self {
        Self { label, log: false, range: None }
    }

    pub fn log(label: Message) -> Self {
        Self { label, log: true, range: None }
    }
}

impl Series {
    pub fn new(label: impl Into<Option<Message>>, points: Vec<Point>, stroke: Stroke, ink: Ink) -> Self {
        Self { label: label.into(), pieces: vec![points], stroke, ink }
    }
}
