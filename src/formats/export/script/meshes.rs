//! The mesh as a script states it: a grid where it is one, and otherwise number by number.

use common::geometry::{Bounds, sub};
use common::message::{Refusal, msg};

use super::labels::Labels;
use super::statement::Statement;
use super::{Plane, filled};
use crate::mesh::Mesh;

/// Beyond this a script would be tens of megabytes long.
const MOST_LISTED: usize = 200_000;

/// A structured mesh of a rectangle, which a script can make without listing its points.
pub struct Grid {
    pub cells: [u32; 2],
    pub bounds: Bounds,
    /// Of the bottom, right, top and left sides.
    pub labels: [usize; 4],
}

/// The grid that the mesh is, if each of its sides has one condition. Any other mesh must be short enough to list.
pub fn as_grid(plane: &Plane, statement: &Statement) -> Result<Option<Grid>, Refusal> {
    let (spec, mesh) = (plane.mesh_keys, &plane.space().mesh);
    let is_plain = !spec.stagger && spec.moved.is_empty() && spec.brush.is_empty() && !plane.is_adapted;
    let grid = spec.grid.filter(|_| is_plain && is_only_outline(mesh, statement)).and_then(|cells| {
        let cells = cells.map(|count| count << spec.refine);
        Some(Grid { cells, bounds: mesh.bounds(), labels: side_labels(mesh, &statement.labels)? })
    });
    if grid.is_none() && mesh.cell_count() > MOST_LISTED {
        return Err(Refusal::new("mesh", msg!("export.long-mesh", count = mesh.cell_count(), limit = MOST_LISTED)));
    }
    Ok(grid)
}

fn side_labels(mesh: &Mesh, labels: &Labels) -> Option<[usize; 4]> {
    let mut sides = [None; 4];
    for &(edge, label) in &labels.edges {
        let [from, to] = mesh.segment(&edge);
        let [dx, dy] = sub(to, from);
        let side = if dx.abs() > dy.abs() { 2 * usize::from(dx < 0.0) } else { 1 + 2 * usize::from(dy < 0.0) };
        if *sides[side].get_or_insert(label) != label {
            return None;
        }
    }
    Some(sides.map(Option::unwrap_or_default))
}

/// Whether the problem needs nothing of the domain but its outline: no materials, slits or data on inner curves.
pub fn is_only_outline(mesh: &Mesh, statement: &Statement) -> bool {
    !statement.has_materials && !mesh.has_slits() && statement.labels.edges.len() == mesh.boundary.len()
}

/// Records, several to a line, with a wider gap between them than within them.
pub fn rows(records: impl Iterator<Item = String>) -> Vec<String> {
    filled(records.map(|record| record + " ")).into_iter().map(|line| line.trim_end().to_owned()).collect()
}
