//! The page's edits to the keys that all one-dimensional scenes share. Each leaves a scene that can be solved.

use super::grid::DEFAULT_CELLS;
use super::{IntervalMesh, IntervalScene, Nudge};
use crate::geometry::{Grid, Point};
use crate::scene::{round_to, tidy};

impl IntervalScene {
    /// Moves the interval to (a, b), and with it every position on it, including those in `points`.
    pub(in crate::scene) fn stretch(&mut self, [a, b]: [f64; 2], points: &mut [f64]) {
        let [old_a, old_b] = self.ends();
        let stretch = (b - a) / (old_b - old_a);
        let line = &mut self.study.line;
        line.nudges.clear();
        line.quotients.iter_mut().for_each(|quotients| quotients.step *= stretch);
        let stencil = line.quotients.iter_mut().map(|quotients| &mut quotients.at);
        for x in self.mesh.points.iter_mut().chain(&mut self.probes).chain(points).chain(stencil) {
            *x = (a + (*x - old_a) * stretch).max(a).min(b);
        }
        self.interval = Some([a, b]);
    }

    /// Makes the exact solution the solution, by deriving f and the data at both ends from it.
    pub fn derive_data(&mut self) {
        (self.equation.f, self.derive_from) = (Some("auto".into()), None);
        for end in [&mut self.left, &mut self.right] {
            *end.get_or_insert_default().data_mut() = "auto".into();
        }
    }

    /// Rounds a dragged position to about a thousandth of the interval, so that scenes stay readable.
    pub(super) fn snap(&self, x: f64) -> f64 {
        let [a, b] = self.ends();
        let step = 10_f64.powf((b - a).log10().floor() - 3.0);
        tidy((x / step).round() * step).max(a).min(b)
    }

    pub fn cell_count(&self) -> f64 {
        let first = self.mesh.points.len().checked_sub(1).unwrap_or(self.mesh.cells.unwrap_or(DEFAULT_CELLS) as usize);
        first as f64 * f64::from(self.mesh.refine).exp2()
    }

    /// Replaces the mesh by equal cells.
    pub fn set_cells(&mut self, cells: f64) {
        self.interval = Some(self.ends());
        self.mesh = IntervalMesh { cells: Some(cells.round().max(1.0) as u32), ..IntervalMesh::default() };
        self.study.line.nudges.clear();
    }

    pub fn coarsen(&mut self) {
        match (self.mesh.refine, self.mesh.points.is_empty()) {
            (0, true) => self.set_cells(self.cell_count() / 2.0),
            (0, false) => self.change_vertices(|grid| *grid = grid.coarsened()),
            _ => self.mesh.refine -= 1,
        }
    }

    fn change_vertices(&mut self, change: impl FnOnce(&mut Grid)) {
        let Ok(before) = self.grid(1) else { return };
        let mut grid = before.clone();
        change(&mut grid);
        if grid != before {
            self.mesh = IntervalMesh { points: grid.vertices, ..IntervalMesh::default() };
            self.study.line.nudges.clear();
        }
    }

    /// Moves an inner vertex towards x. It stops short of its neighbours.
    pub fn move_vertex(&mut self, index: usize, x: f64) {
        let x = self.snap(x);
        self.change_vertices(|grid| {
            if (1..grid.cells()).contains(&index) {
                let (low, high) = (grid.vertices[index - 1], grid.vertices[index + 1]);
                let gap = (0.004 * grid.length()).min((high - low) / 4.0);
                grid.vertices[index] = x.clamp(low + gap, high - gap);
            }
        });
    }

    pub fn add_vertex(&mut self, x: f64) {
        let x = self.snap(x);
        self.change_vertices(|grid| {
            let cell = grid.locate(x, 0);
            if (x - grid.vertices[cell]).min(grid.vertices[cell + 1] - x) > 1e-4 * grid.length() {
                grid.vertices.insert(cell + 1, x);
            }
        });
    }

    pub fn remove_vertex(&mut self, index: usize) {
        self.change_vertices(|grid| _ = (1..grid.cells()).contains(&index).then(|| grid.vertices.remove(index)));
    }

    /// Perturbs u_h so that it has `value` at one node. `rest` is that node's point on the unperturbed graph.
    pub fn nudge_value(&mut self, rest: Point, value: f64) {
        let nudges = &mut self.study.line.nudges;
        nudges.retain(|nudge| nudge.at != rest[0]);
        nudges.push(Nudge { at: rest[0], by: round_to(value - rest[1], 3) });
    }

    /// Moves a point of the difference quotients' stencil. The first point sets x, and the other two set the step.
    pub fn move_stencil(&mut self, index: usize, x: f64) {
        let (x, [a, b]) = (self.snap(x), self.ends());
        let quotients = self.study.line.quotients.get_or_insert_default();
        match index {
            0 => quotients.at = x,
            _ => quotients.step = round_to((x - quotients.at).abs().max(1e-3 * (b - a)), 3),
        }
    }
}
