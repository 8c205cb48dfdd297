//! A chart as a table of its points.

use super::{Cell, Chart, Ink, Series, Stroke, Table};
use crate::geometry::Point;
use crate::message::{Message, msg};

/// The most rows in a short table, unless its series are very many.
const MAX_ROWS: usize = 120;

impl Chart {
    /// A row for each point that is drawn.
    pub fn full_table(&self) -> Table {
        self.table(usize::MAX)
    }

    /// A table to read or print. A long series gives evenly spaced points and its extremes.
    pub fn short_table(&self) -> Table {
        self.table((MAX_ROWS / self.series.len().max(1)).clamp(4, 25))
    }

    /// The points of the data, without those of lines that only guide the eye.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.series.iter().filter(|series| !is_guide(series)).flat_map(|series| series.pieces.iter().flatten().copied())
    }

    fn table(&self, most: usize) -> Table {
        let data: Vec<_> = self.series.iter().filter(|series| !is_guide(series)).collect();
        let names: Vec<_> = data.iter().map(|series| self.name(series)).collect();
        let mut rows = Vec::new();
        for (index, (series, name)) in data.into_iter().zip(&names).enumerate() {
            let count = |names: &[Message]| names.iter().filter(|other| *other == name).count();
            let name = match count(&names) {
                1 => name.clone(),
                _ => msg!("figure.numbered", name = name.clone(), number = count(&names[..=index])),
            };
            let row = |[x, y]: Point| vec![Cell::Label(name.clone()), Cell::Number(x, 4), Cell::Number(y, 4)];
            rows.extend(telling_points(series, most).into_iter().map(row));
        }
        let head = vec![msg!("figure.series"), self.x.label.clone(), self.y.label.clone()];
        Table { title: self.title.clone(), head, rows }
    }

    /// A series that is not in the legend is named after the one that it accompanies, or else after the y axis.
    fn name(&self, series: &Series) -> Message {
        let same_ink =
            || self.series.iter().filter(|other| other.ink == series.ink).find_map(|other| other.label.clone());
        let (key, accompanied) = match (&series.label, series.stroke) {
            (Some(label), _) => return label.clone(),
            (None, Stroke::Rings) => ("figure.ringed", same_ink().filter(|_| series.pieces.concat().len() == 1)),
            (None, Stroke::Dots) => ("figure.dots", same_ink()),
            (None, Stroke::Thin) if same_ink().is_some() => ("figure.line", same_ink()),
            (None, _) => return self.y.label.clone(),
        };
        msg!(key, name = accompanied.unwrap_or_else(|| self.y.label.clone()))
    }
}

/// Whether a series only guides the eye: grey or black lines along an axis, which are not in the legend.
fn is_guide(series: &Series) -> bool {
    let is_rule = |piece: &Vec<Point>| matches!(piece[..], [a, b] if a[0] == b[0] || a[1] == b[1]);
    matches!((&series.label, series.stroke, series.ink), (None, Stroke::Thin | Stroke::Dashed, Ink::Plain | Ink::Muted))
        && series.pieces.iter().all(is_rule)
}

fn telling_points(series: &Series, most: usize) -> Vec<Point> {
    let points = series.pieces.iter().flatten().copied();
    let points: Vec<Point> = points.filter(|point| point.iter().all(|value| value.is_finite())).collect();
    if points.len() <= most {
        return points;
    }
    let by_value = |a: &usize, b: &usize| points[*a][1].total_cmp(&points[*b][1]);
    let mut chosen: Vec<usize> = (0..most - 2).map(|step| step * (points.len() - 1) / (most - 3)).collect();
    chosen.extend((0..points.len()).min_by(by_value).into_iter().chain((0..points.len()).max_by(by_value)));
    chosen.sort_unstable();
    chosen.dedup();
    chosen.into_iter().map(|index| points[index]).collect()
}
