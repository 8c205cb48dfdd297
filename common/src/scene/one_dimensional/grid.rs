//! The interval and the grid that a one-dimensional scene describes.

use super::IntervalScene;
use crate::geometry::Grid;
use crate::message::{Refusal, msg};
use crate::scene::limits;

pub const DEFAULT_CELLS: u32 = 8;

impl IntervalScene {
    /// The scene's interval; failing that, the span of its listed points; failing that, (0, 1).
    pub fn checked_ends(&self) -> Result<[f64; 2], Refusal> {
        let ([a, b], field) = match (self.interval, &self.mesh.points[..]) {
            (Some(interval), _) => (interval, "interval"),
            (None, &[first, .., last]) => ([first, last], "mesh.points"),
            _ => return Ok([0.0, 1.0]),
        };
        if a >= b {
            return Err(Refusal::new(field, msg!("line.interval-order")));
        }
        if !(1e-50..=1e50).contains(&(b - a)) || b - a < 1e-10 * a.abs().max(b.abs()) {
            return Err(Refusal::new(field, msg!("line.interval-scale")));
        }
        Ok([a, b])
    }

    /// The scene's grid.
    /// It is refused if, with `per_cell` unknowns a cell, it would be too large.
    pub fn grid(&self, per_cell: usize) -> Result<Grid, Refusal> {
        let (mesh, interval) = (&self.mesh, self.checked_ends()?);
        let (cells, field) = match (mesh.cells, mesh.points.len()) {
            (Some(0), 0) => return Err(Refusal::new("mesh.cells", msg!("line.no-cells"))),
            (cells, 0) => (cells.unwrap_or(DEFAULT_CELLS) as usize, "mesh.cells"),
            (None, 1) => return Err(Refusal::new("mesh.points", msg!("line.no-cells"))),
            (None, points) => (points - 1, "mesh.points"),
            (Some(_), _) => return Err(Refusal::new("mesh", msg!("line.cells-or-points"))),
        };
        let refine = f64::from(mesh.refine);
        for (field, halvings) in [(field, 0.0), ("mesh.refine", refine)] {
            if cells as f64 * halvings.exp2() * per_cell as f64 > limits::UNKNOWNS as f64 {
                return Err(Refusal::new(field, msg!("line.too-many-unknowns", limit = limits::UNKNOWNS)));
            }
        }
        // A study stops at the limit.
        let room = (limits::UNKNOWNS as f64 / (cells * per_cell) as f64).log2().floor();
        let halvings = room.min(refine + f64::from(self.study.levels.unwrap_or(1).saturating_sub(1)));
        let first = if mesh.points.is_empty() { Grid::uniform(interval, cells) } else { self.listed_grid(interval)? };
        let least = |x: f64| (16.0 * f64::EPSILON * x.abs()).max(1e-40 * first.length()) * halvings.exp2();
        if let Some(ends) = first.vertices.windows(2).find(|ends| ends[1] - ends[0] < least(ends[1])) {
            return Err(Refusal::new(field, msg!("line.cell-too-narrow", x = ends[0])));
        }
        Ok(first.split(1 << mesh.refine))
    }

    fn listed_grid(&self, [a, b]: [f64; 2]) -> Result<Grid, Refusal> {
        let mut vertices = self.mesh.points.clone();
        let last = vertices.len() - 1;
        for (index, end) in [(0, a), (last, b)] {
            if (std::mem::replace(&mut vertices[index], end) - end).abs() > 1e-9 * (b - a) {
                return Err(Refusal::new("mesh.points", msg!("line.points-span", a = a, b = b)));
            }
        }
        match (1..=last).find(|&i| vertices[i] <= vertices[i - 1]) {
            Some(i) => Err(Refusal::new(format!("mesh.points.{i}"), msg!("line.points-order", x = vertices[i]))),
            None => Ok(Grid { vertices }),
        }
    }

    /// The ends of the interval, even if they would be refused.
    pub fn ends(&self) -> [f64; 2] {
        self.checked_ends().unwrap_or(self.interval.unwrap_or([0.0, 1.0]))
    }
}
