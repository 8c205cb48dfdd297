//! The mesh as a script states it: a grid where it is one, and otherwise number by number.

use std::collections::BTreeSet;

use common::geometry::{Bounds, Circle, Point, cross, sub};
use common::message::{Refusal, msg};

use super::{Plane, filled};
use crate::mesh::Mesh;

/// Beyond this a script would be tens of megabytes long.
const MOST_LISTED: usize = 200_000;

/// An outline of more sides is no easier to read than the mesh itself.
const MOST_BORDERS: usize = 100;

/// A structured mesh of a rectangle, which a script can make without listing its points.
pub struct Grid {
    pub cells: [u32; 2],
    pub bounds: Bounds,
    /// Of the bottom, right, top and left sides.
    pub labels: [usize; 4],
}

/// A side or a circle of the domain, with the domain on its left.
pub struct Border {
    pub curve: Curve,
    pub edges: usize,
    pub label: usize,
}

/// The shape of a [`Border`].
pub enum Curve {
    Segment([Point; 2]),
    Circle { circle: Circle, is_hole: bool },
}

/// The grid that the mesh is, if each of its sides has one condition. Any other mesh must be short enough to list.
pub fn as_grid(plane: &Plane, labels: &[usize]) -> Result<Option<Grid>, Refusal> {
    let (spec, mesh) = (plane.mesh_keys, &plane.space().mesh);
    let is_plain = !spec.stagger && spec.moved.is_empty() && spec.brush.is_empty() && !plane.is_adapted;
    let grid = spec.grid.filter(|_| is_plain).and_then(|cells| {
        let cells = cells.map(|count| count << spec.refine);
        Some(Grid { cells, bounds: mesh.bounds(), labels: side_labels(mesh, labels)? })
    });
    if grid.is_none() && mesh.cell_count() > MOST_LISTED {
        return Err(Refusal::new("mesh", msg!("export.long-mesh", count = mesh.cell_count(), limit = MOST_LISTED)));
    }
    Ok(grid)
}

fn side_labels(mesh: &Mesh, labels: &[usize]) -> Option<[usize; 4]> {
    let mut sides = [0; 4];
    for edge in &mesh.boundary {
        let ([from, to], label) = (mesh.segment(edge), labels[edge.part as usize]);
        let [dx, dy] = sub(to, from);
        let side = if dx.abs() > dy.abs() { 2 * usize::from(dx < 0.0) } else { 1 + 2 * usize::from(dy < 0.0) };
        if ![0, label].contains(&std::mem::replace(&mut sides[side], label)) {
            return None;
        }
    }
    Some(sides)
}

/// The outline of a drawn domain, for a package that can mesh it anew.
pub fn borders(plane: &Plane, labels: &[usize]) -> Option<Vec<Border>> {
    let mesh = &plane.space().mesh;
    if !plane.mesh_keys.triangles.is_empty() || mesh.parts.len() > MOST_BORDERS {
        return None;
    }
    let border = |(part, &label): (usize, &usize)| {
        let edges: Vec<_> = mesh.boundary.iter().filter(|edge| edge.part as usize == part).collect();
        let curve = match mesh.true_edge(edges.first()?).curve {
            common::contour::Curve::Circle(circle) => {
                let [from, to] = mesh.segment(edges.first()?).map(|p| sub(p, circle.center));
                Curve::Circle { circle, is_hole: cross(from, to) < 0.0 }
            }
            _ => {
                let [starts, ends] =
                    [0, 1].map(|k| edges.iter().map(|edge| mesh.ends(edge)[k]).collect::<BTreeSet<_>>());
                let vertices = [starts.difference(&ends).next()?, ends.difference(&starts).next()?];
                Curve::Segment(vertices.map(|&vertex| mesh.points()[vertex as usize]))
            }
        };
        Some(Border { curve, edges: edges.len(), label })
    };
    labels.iter().enumerate().map(border).collect()
}

/// Records, several to a line, with a wider gap between them than within them.
pub fn rows(records: impl Iterator<Item = String>) -> Vec<String> {
    filled(records.map(|record| record + " ")).into_iter().map(|line| line.trim_end().to_owned()).collect()
}
