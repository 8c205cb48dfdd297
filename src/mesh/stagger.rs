//! A grid with every other row shifted by half a cell.
//! When its cells are flat it has angles near 180°, whereas a plain grid keeps its right angles.

use std::collections::HashMap;

use super::triangles::side_ends;
use super::{Face, Mesh};

/// A row's vertices from left to right, each with its distance from the left side in half cells.
type Row = Vec<(u32, u32)>;

impl Mesh {
    /// This `nx` × `ny` grid, with the vertices of every other inner row moved to the middles of the cells.
    pub(super) fn staggered(&self, [nx, ny]: [u32; 2]) -> Self {
        let mut points = self.points().to_vec();
        let mut row = |j: u32| -> Row {
            let first = j * (nx + 1);
            let mut row: Row = (0..=nx).map(|i| (first + i, 2 * i)).collect();
            if j % 2 == 1 && j < ny {
                // The two ends stay on the boundary, so the row needs one more vertex.
                row.insert(nx as usize, (points.len() as u32, 2 * nx));
                points.push(self.midpoint([first + nx - 1, first + nx]));
                (first + 1..first + nx).for_each(|v| points[v as usize] = self.midpoint([v - 1, v]));
                row[1..=nx as usize].iter_mut().for_each(|(_, half_cells)| *half_cells -= 1);
            }
            row
        };
        let mut triangles = Vec::new();
        let mut lower = row(0);
        for upper in (1..=ny).map(row) {
            join_rows(&lower, &upper, &mut triangles);
            lower = upper;
        }

        let mut boundary = self.boundary.clone();
        let place_of: HashMap<_, _> = boundary.iter().map(|edge| self.ends(edge)).zip(0..).collect();
        for (t, side) in (0..triangles.len()).flat_map(|t| [0, 1, 2].map(|side| (t, side))) {
            if let Some(&place) = place_of.get(&side_ends(triangles[t], side)) {
                boundary[place] = Face::new(t, side, self.boundary[place].part);
            }
        }
        Self::of_triangles(points, triangles, boundary, self.parts.clone())
    }
}

/// Fills the strip between two rows from left to right, always by the shorter diagonal.
fn join_rows(lower: &Row, upper: &Row, triangles: &mut Vec<[u32; 3]>) {
    let (mut i, mut k) = (0, 0);
    while i + 1 < lower.len() || k + 1 < upper.len() {
        let rising = upper.get(k + 1).map_or(u32::MAX, |next| next.1.abs_diff(lower[i].1));
        let falling = lower.get(i + 1).map_or(u32::MAX, |next| next.1.abs_diff(upper[k].1));
        if rising <= falling {
            triangles.push([lower[i].0, upper[k + 1].0, upper[k].0]);
            k += 1;
        } else {
            triangles.push([lower[i].0, lower[i + 1].0, upper[k].0]);
            i += 1;
        }
    }
}
