//! How the mesh is to be made.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::geometry::{Circle, Point};
use crate::scene::{Shared, is_default};

/// How to make the mesh.
/// One of `size`, `grid` and `points` makes the first mesh; the other keys then change it, in this order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PlaneMesh {
    #[serde(skip_serializing_if = "is_default")]
    pub size: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub grid: Option<[u32; 2]>,
    /// Shifts every other row of the grid by half a cell.
    #[serde(skip_serializing_if = "is_default")]
    pub stagger: bool,

    #[serde(skip_serializing_if = "is_default")]
    pub points: Shared<Vec<Point>>,
    #[serde(skip_serializing_if = "is_default")]
    pub triangles: Shared<Vec<[u32; 3]>>,
    /// Named parts of a listed mesh's boundary, each as edges between `points`.
    #[serde(skip_serializing_if = "is_default")]
    pub names: Shared<BTreeMap<String, Vec<[u32; 2]>>>,
    /// Vertices of the first mesh that were dragged.
    #[serde(skip_serializing_if = "is_default")]
    pub moved: Vec<MovedVertex>,
    /// The circles that the refining brush has painted, in order: each bisects the triangles that it touches.
    #[serde(skip_serializing_if = "is_default")]
    pub brush: Vec<Circle>,
    #[serde(skip_serializing_if = "is_default")]
    pub refine: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct MovedVertex {
    pub vertex: u32,
    pub to: Point,
}

impl PlaneMesh {
    /// Undoes one refinement, or else doubles h. A listed mesh cannot be coarsened.
    pub fn coarsened(&self) -> Option<Self> {
        match self.refine {
            0 => self.scaled(2.0),
            refine => Some(Self { refine: refine - 1, ..self.clone() }),
        }
    }

    /// The first mesh made again with edges about `factor` times as long, if that gives another mesh.
    pub fn scaled(&self, factor: f64) -> Option<Self> {
        let cells = |count: u32| (f64::from(count) / factor).round().max(1.0) as u32;
        let (size, grid) = (self.size.map(|size| size * factor), self.grid.map(|grid| grid.map(cells)));
        ((size, grid) != (self.size, self.grid)).then(|| Self { size, grid, moved: Vec::new(), ..self.clone() })
    }

    /// A mesh with about `share` times as many triangles, for use where the full one would be too slow.
    pub fn thinned(&self, mut share: f64) -> Self {
        let mut mesh = self.clone();
        while mesh.refine > 0 && share < 0.5 {
            mesh.refine -= 1;
            share *= 4.0;
        }
        if share < 0.5 { mesh.scaled(share.powf(-0.5)).unwrap_or(mesh) } else { mesh }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refinements_are_undone_before_the_first_mesh_changes() {
        let mesh = PlaneMesh { grid: Some([20, 1]), refine: 1, ..PlaneMesh::default() };
        assert_eq!(mesh.coarsened().unwrap().grid, Some([20, 1]));
        assert_eq!(mesh.thinned(1.0 / 16.0), PlaneMesh { grid: Some([10, 1]), ..PlaneMesh::default() });
        assert_eq!(PlaneMesh { grid: Some([1, 1]), ..PlaneMesh::default() }.coarsened(), None);
    }
}
