//! Several figures that are shown together.

use serde::{Deserialize, Serialize};

use super::round_off::is_flat;
use super::{Chart, Table};
use crate::geometry::Point;
use crate::message::{Message, msg};

/// Charts and tables that are shown together, in reading order. Their size is bounded, however fine the mesh.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub figures: Vec<Figure>,
    /// How many figures stand side by side.
    pub columns: usize,
    /// The points that may be dragged on the first chart, and what they are.
    pub handles: Vec<Point>,
    pub handle_kind: Option<HandleKind>,
    /// The points of u_h's graph at which the handles for nodal values lie before they are dragged.
    pub rest: Vec<Point>,
    /// A sentence that tells the student what to try.
    pub hint: Option<Message>,
    /// The basis of the residuals lab, as formulas.
    pub basis: Vec<String>,
    pub has_sawtooth: bool,
}

/// What the points that can be dragged on a chart stand for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum HandleKind {
    /// The inner vertices of the mesh.
    Vertices,
    NodalValues,
    /// The points of a difference quotient: x, x + h and x − h.
    Stencil,
    Collocation,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Chart(Chart),
    Table(Table),
    /// A linear system: each row has its name, its entries and its load.
    System {
        table: Table,
        /// The rows in the upper blocks of a saddle-point matrix.
        first_block: usize,
    },
    Note(Message),
    /// Why a figure is missing: its title, and the cause.
    Missing(Message, Message),
}

impl Sheet {
    pub fn new(columns: usize, figures: impl IntoIterator<Item = Figure>) -> Self {
        Self { figures: figures.into_iter().collect(), columns, ..Self::default() }
    }

    pub fn with_handles(self, handle_kind: HandleKind, handles: Vec<Point>) -> Self {
        let hint = match handle_kind {
            HandleKind::Vertices => msg!("line.hint.nodes"),
            HandleKind::NodalValues => msg!("line.hint.values"),
            HandleKind::Stencil => msg!("line.hint.stencil"),
            HandleKind::Collocation => msg!("residuals.hint"),
        };
        Self { handles, handle_kind: Some(handle_kind), hint: Some(hint), ..self }
    }

    /// Puts handles along the bottom of the first chart, if there is one.
    pub fn with_handles_on_axis(mut self, handle_kind: HandleKind, x: &[f64]) -> Self {
        let Some(Figure::Chart(chart)) = self.figures.first_mut() else { return self };
        let flat = || {
            chart.series.iter().flat_map(|series| series.pieces.iter().flatten()).next().map_or(0.0, |point| point[1])
        };
        let around = |level: f64| [-1.0, 1.0].map(|side| level + side * level.abs().max(1.0));
        let range = chart.y.range.or_else(|| heights([&*chart])).unwrap_or_else(|| around(flat()));
        chart.y.range = Some(range);
        self.with_handles(handle_kind, x.iter().map(|&x| [x, range[0]]).collect())
    }
}

/// A range of y that holds the data of all the charts, with a margin. `None` if the data are one constant.
pub fn heights<'a>(charts: impl IntoIterator<Item = &'a Chart>) -> Option<[f64; 2]> {
    let points = charts.into_iter().flat_map(|chart| &chart.series).flat_map(|series| series.pieces.iter().flatten());
    let [low, high] = points.fold([f64::MAX, f64::MIN], |[low, high], point| [low.min(point[1]), high.max(point[1])]);
    let margin = 0.06 * (high - low);
    (!is_flat([low, high])).then_some([low - margin, high + margin])
}
