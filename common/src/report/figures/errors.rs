//! A report's levels as a chart and a table.

use crate::figure::{Axis, Cell, Chart, Ink, Series, Stroke, Table};
use crate::message::msg;
use crate::report::{Norm, Report};

impl Report {
    /// The error in this norm, as every table shows it.
    pub fn error_cell(&self, norm: Norm) -> Cell {
        Cell::number(self.error(norm)).unless_round_off(self.is_round_off(norm))
    }

    /// Whether only the L² error is finite, and falls as h under uniform refinement.
    pub(super) fn has_point_source(&self) -> bool {
        self.warnings.iter().any(|warning| warning.message.key == "plane.source-energy")
    }

    /// The errors against h, each norm with its reference slope if it has one, and the scene's own mesh ringed.
    pub fn error_chart(&self, norms: &[(Norm, Option<f64>)]) -> Chart {
        let mut chart = Chart::new(msg!("errors.chart"), Axis::log(msg!("symbol.h")), Axis::log(msg!("errors.axis")));
        for (index, &(norm, slope)) in norms.iter().enumerate() {
            let point = |level: &Report| Some([level.h()?, level.significant_error(norm)?]);
            if self.curve(point).is_empty() && point(self).is_none() {
                continue;
            }
            let ink = Ink::Colour(index);
            chart = chart.with(Series::new(norm.short_name(), self.curve(point), Stroke::LineAndDots, ink));
            if let Some(order) = slope {
                chart = chart.with_slope(if self.has_point_source() { 1.0 } else { order });
            }
            chart = chart.with(Series::new(None, point(self).into_iter().collect(), Stroke::Rings, ink));
        }
        chart
    }

    /// A row for each level: h, the unknowns, and each norm's error and observed order.
    pub fn convergence_table(&self, norms: &[Norm]) -> Table {
        let mut head = vec![msg!("symbol.h"), msg!("errors.unknowns")];
        head.extend(norms.iter().flat_map(|norm| [norm.short_name(), msg!("errors.order")]));
        let row = |level: &Report| {
            let errors = norms.iter().flat_map(|&norm| [level.error_cell(norm), Cell::order(level.order_in(norm))]);
            [Cell::number(level.h()), Cell::Count(level.unknowns)].into_iter().chain(errors).collect()
        };
        Table { title: msg!("errors.table"), head, rows: self.levels.iter().map(row).collect() }
    }

    /// The observed orders alone, from each level to the next.
    pub fn order_table(&self, norms: &[Norm]) -> Table {
        let head = [msg!("symbol.h")].into_iter().chain(norms.iter().map(|norm| norm.short_name())).collect();
        let row = |level: &Report| {
            let order =
                |&norm| if level.is_round_off(norm) { Cell::round_off() } else { Cell::order(level.order_in(norm)) };
            [Cell::number(level.h())].into_iter().chain(norms.iter().map(order)).collect()
        };
        Table { title: msg!("errors.orders"), head, rows: self.levels.iter().skip(1).map(row).collect() }
    }
}
