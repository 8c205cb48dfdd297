//! A number that is followed from level to level, as a curve and as a column of a table.

use crate::figure::{Cell, Ink, Series, Stroke, Table};
use crate::message::{Message, msg};
use crate::report::Report;

/// A number that each level may have, with the key of its name.
#[derive(Clone, Copy)]
pub struct Quantity(pub &'static str, pub fn(&Report) -> Option<f64>);

impl Quantity {
    pub fn against_h(self, report: &Report, stroke: Stroke, ink: Ink) -> Option<Series> {
        let points = report.curve(|level| Some([level.h()?, self.1(level)?.abs()]));
        (!points.is_empty()).then(|| Series::new(msg!(self.0), points, stroke, ink))
    }
}

/// A row for each level: h, then each quantity that some level has.
pub fn level_table(title: Message, report: &Report, quantities: &[Quantity], digits: usize) -> Table {
    let present = || quantities.iter().filter(|quantity| report.levels.iter().any(|level| quantity.1(level).is_some()));
    let row = |level: &Report| {
        let cells = present().map(|quantity| quantity.1(level).map_or(Cell::Empty, |x| Cell::Number(x, digits)));
        [Cell::number(level.h())].into_iter().chain(cells).collect()
    };
    let head = [msg!("symbol.h")].into_iter().chain(present().map(|quantity| msg!(quantity.0))).collect();
    Table { title, head, rows: report.levels.iter().map(row).collect() }
}

/// A dashed line at height `y`, as wide as `curve`.
pub fn level_line(label: Message, curve: &[[f64; 2]], y: f64) -> Series {
    Series::new(label, curve.iter().map(|&[x, _]| [x, y]).collect(), Stroke::Dashed, Ink::Plain)
}
